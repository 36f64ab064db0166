//! The key to a colour scale.

use super::canvas::{Area, Canvas, Point};
use super::colours::FAINT;
use super::ruler::Ruler;
use super::scales::ColourScale;

const THICKNESS: f64 = 16.0;
const LONGEST: f64 = 380.0;
/// The share of its part of the picture's side that a bar takes, at most.
const FILL: f64 = 0.8;
/// After a bar's label.
const PADDING: f64 = 18.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lie {
    /// Below the picture.
    Level,
    /// To its right.
    Upright,
}

impl Lie {
    /// The axis of the canvas along which a bar runs, and the direction of its numbers.
    fn directions(self) -> (usize, [f64; 2]) {
        match self {
            Self::Level => (0, [0.0, 1.0]),
            Self::Upright => (1, [1.0, 0.0]),
        }
    }
}

pub(super) struct ColourBar {
    scale: ColourScale,
    lie: Lie,
    area: Area,
    ruler: Ruler,
}

impl ColourBar {
    /// Sets bars end to end along a side of `picture`, beyond the bottom right `corner` of what
    /// there is so far. That corner is moved to take them in.
    pub fn arrange(
        scales: &[ColourScale],
        lie: Lie,
        picture: Area,
        corner: &mut Point,
    ) -> Vec<Self> {
        let (along, outward) = lie.directions();
        let (across, start) = (1 - along, corner[1 - along].round());
        let part = picture.size[along] / scales.len() as f64;
        let length = LONGEST.min(FILL * part);
        let mut bars = Vec::new();
        for (number, &scale) in scales.iter().enumerate() {
            let mut area = Area { corner: [start; 2], size: [THICKNESS; 2] };
            area.corner[along] =
                picture.corner[along] + (number as f64 + 0.5) * part - 0.5 * length;
            area.size[along] = length;
            let ruler = Ruler::new(scale.span, scale.name, length);
            corner[across] = corner[across].max(start + THICKNESS + ruler.depth(outward) + PADDING);
            bars.push(Self { scale, lie, area, ruler });
        }
        bars
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let Self { scale, area, .. } = *self;
        let (along, outward) = self.lie.directions();
        // The second share is 0 on the side of the numbers.
        let place = |length: f64, breadth: f64| match self.lie {
            Lie::Level => area.at([length, breadth]),
            Lie::Upright => area.at([1.0 - breadth, length]),
        };
        canvas.paint(area, &|point| scale.map.at(area.shares(point)[along]));
        canvas.outline(area, FAINT);
        self.ruler.draw(canvas, [place(0.0, 0.0), place(1.0, 0.0)], outward);

        // An end that some values pass is pointed.
        let tip = 0.8 * THICKNESS / area.size[along];
        for (is_exceeded, [end, tip]) in
            scale.is_exceeded.into_iter().zip([[0.0, -tip], [1.0, 1.0 + tip]])
        {
            if is_exceeded {
                canvas.line(&[place(end, 0.0), place(tip, 0.5), place(end, 1.0)], 1.2, FAINT);
            }
        }
    }
}
