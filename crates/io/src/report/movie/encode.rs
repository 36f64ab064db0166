//! Pictures as a GIF or an animated PNG. Both repeat for ever.

use std::borrow::Cow;
use std::io;

use super::colours::Rgb;
use super::palette::{Palette, TRANSPARENT};
use crate::output::origin::MOVIE_MARK;
use crate::report::thin;

/// The last picture stays at least this long before the movie starts again.
const FINAL_SECONDS: f64 = 1.0;
/// A GIF's colours are chosen from this many of its pictures.
const SAMPLED_PICTURES: usize = 6;

/// The pictures of a movie, drawn on demand.
#[derive(Clone, Copy)]
pub(super) struct Reel<'a> {
    /// The width and the height, in pixels.
    pub size: [usize; 2],
    pub count: usize,
    pub fps: f64,
    /// The pixels of the picture with this number, row by row from the top.
    pub draw: &'a dyn Fn(usize) -> Vec<Rgb>,
}

impl Reel<'_> {
    /// How long a picture is shown, in whole ticks. The rounding errors do not add up.
    fn delay(&self, number: usize, ticks_per_second: f64) -> u16 {
        let start = |number: usize| (number as f64 * ticks_per_second / self.fps).round();
        let least = if number + 1 == self.count { FINAL_SECONDS * ticks_per_second } else { 0.0 };
        (start(number + 1) - start(number)).max(least) as u16
    }
}

/// One palette serves all pictures, so that no colour flickers.
pub(super) fn gif(reel: Reel) -> io::Result<Vec<u8>> {
    let mut palette = Palette::new(&mut thin::evenly(reel.count, SAMPLED_PICTURES).map(reel.draw));
    let [width, height] = reel.size.map(|pixels| pixels as u16);
    let mut encode = || {
        let mut file = gif::Encoder::new(Vec::new(), width, height, palette.table())?;
        file.set_repeat(gif::Repeat::Infinite)?;
        file.write_raw_extension(gif::Extension::Comment.into(), &[MOVIE_MARK.as_bytes()])?;
        let mut shown = vec![TRANSPARENT; reel.size[0] * reel.size[1]];
        for number in 0..reel.count {
            // What has not changed is left transparent, which compresses to almost nothing.
            let mut change = |(colour, shown): (Rgb, &mut u8)| {
                let index = palette.nearest(colour);
                if std::mem::replace(shown, index) == index { TRANSPARENT } else { index }
            };
            let changes = (reel.draw)(number).into_iter().zip(&mut shown).map(&mut change);
            file.write_frame(&gif::Frame {
                width,
                height,
                delay: reel.delay(number, 100.0),
                dispose: gif::DisposalMethod::Keep,
                transparent: (number > 0).then_some(TRANSPARENT),
                buffer: Cow::Owned(changes.collect()),
                ..gif::Frame::default()
            })?;
        }
        file.into_inner()
    };
    encode().map_err(io::Error::other)
}

pub(super) fn png(reel: Reel) -> io::Result<Vec<u8>> {
    const TICKS_PER_SECOND: u16 = 1000;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, reel.size[0] as u32, reel.size[1] as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_animated(reel.count as u32, 0)?;
    encoder.add_text_chunk("Comment".into(), MOVIE_MARK.into())?;
    let mut file = encoder.write_header()?;
    for number in 0..reel.count {
        file.set_frame_delay(reel.delay(number, TICKS_PER_SECOND.into()), TICKS_PER_SECOND)?;
        file.write_image_data((reel.draw)(number).as_flattened())?;
    }
    file.finish()?;
    Ok(bytes)
}
