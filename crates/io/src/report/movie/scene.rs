//! The layout of a movie: the time above, the picture, and the colour bars below or beside it.

use super::camera::Camera;
use super::canvas::{Area, Canvas, Reading, Type};
use super::colour_bar::{ColourBar, Lie};
use super::colours::{INK, Rgb};
use super::levels::Legend;
use super::options::{MovieField, MovieOptions, MovieRegion};
use super::plane::Plane;
use super::ruler::Notation;
use super::scales::Scales;
use super::solids::Solids;
use super::space::{Space, Span};
use super::surface;
use crate::case::Case;
use crate::output::solids::Shell;
use crate::report::record::StoredFrame;

const DEFAULT_VIEW: [f64; 2] = [30.0, 20.0];
/// A picture that is wider than this, over its height, has its colour bars below it.
const WIDEST_BESIDE_BARS: f64 = 1.6;
/// The room for a picture with the bars below, and for one with the bars beside it.
const WIDE_ROOM: [f64; 2] = [900.0, 500.0];
const TALL_ROOM: [f64; 2] = [720.0, 600.0];
/// The least width, which leaves room for the time and keeps a tall movie within reason.
const LEAST_WIDTH: f64 = 340.0;
const PADDING: f64 = 16.0;
const HEADER: f64 = 56.0;
/// To the right of the picture, for the half of a number that stands beyond its corner.
const OVERHANG: f64 = 34.0;
const CLOCK: Type = Type { height: 18.0, colour: INK, reading: Reading::Across };

enum View {
    Plane(Plane),
    Surface(Camera),
}

/// What is the same in all frames.
pub(super) struct Scene {
    space: Space,
    solids: Solids,
    scales: Scales,
    view: View,
    picture: Area,
    bars: Vec<ColourBar>,
    legend: Option<Legend>,
    clock: Notation,
    /// The width and the height, in points.
    size: [f64; 2],
    /// Pixels per point.
    zoom: f64,
}

impl Scene {
    pub fn new(case: &Case, frames: &[StoredFrame], shell: &Shell, options: &MovieOptions) -> Self {
        let space = Space::new(case);
        let (field, region) = match (space.axes.len(), case.soluble()) {
            (3, _) => (MovieField::Blank, MovieRegion::Interface),
            (_, Some(_)) => (MovieField::Concentration, MovieRegion::Domain),
            (_, None) => (MovieField::Speed, MovieRegion::Domain),
        };
        let scales = Scales::new(case, frames, options.field.unwrap_or(field));
        let window = space.window(options.region.unwrap_or(region), frames);
        let solids = Solids::new(shell, &space, &window);
        let view = match window[..] {
            [x, y, z] => {
                View::Surface(Camera::new([x, y, z], options.view.unwrap_or(DEFAULT_VIEW)))
            }
            ref window => View::Plane(Plane::new(window)),
        };
        let aspect = match &view {
            View::Plane(plane) => plane.aspect(),
            View::Surface(camera) => camera.aspect(),
        };
        let (lie, room) = if aspect > WIDEST_BESIDE_BARS {
            (Lie::Level, WIDE_ROOM)
        } else {
            (Lie::Upright, TALL_ROOM)
        };
        let size = [room[0].min(room[1] * aspect), room[1].min(room[0] / aspect)];
        let ([left, below], right) = match &view {
            View::Plane(plane) => (plane.margins(&space, size), OVERHANG),
            View::Surface(_) => (surface::MARGINS, surface::MARGINS[0]),
        };
        let picture = Area { corner: [(PADDING + left).round(), HEADER], size };

        let [x, y] = picture.at([1.0, 0.0]);
        let mut corner = [x + right, y + below + PADDING];
        let bars = ColourBar::arrange(&scales.all(), lie, picture, &mut corner);
        corner[0] = corner[0].max(LEAST_WIDTH);
        let legend = (case.refinement().filter(|_| options.levels))
            .map(|refinement| Legend::arrange(refinement.levels, picture.corner[0], &mut corner));
        let size = corner.map(f64::ceil);
        let zoom = options.width.map_or(1.0, |width| f64::from(width) / size[0]);
        Self {
            space,
            solids,
            scales,
            view,
            picture,
            bars,
            legend,
            clock: clock(frames),
            size,
            zoom,
        }
    }

    /// The width and the height of each frame.
    pub fn pixels(&self) -> [usize; 2] {
        self.size.map(|points| (points * self.zoom).round() as usize)
    }

    pub fn draw(&self, frame: &StoredFrame) -> Vec<Rgb> {
        let Self { space, solids, scales, picture, .. } = self;
        let mut canvas = Canvas::new(self.pixels(), self.zoom);
        match &self.view {
            View::Plane(plane) => plane.draw(&mut canvas, *picture, space, solids, scales, frame),
            View::Surface(camera) => {
                surface::draw(camera, &mut canvas, *picture, space, solids, scales, frame)
            }
        }
        self.bars.iter().for_each(|bar| bar.draw(&mut canvas));
        self.legend.iter().for_each(|legend| legend.draw(&mut canvas));
        let factor = self.clock.factor().unwrap_or_default();
        let time = format!("t = {} {factor}", self.clock.digits(frame.time));
        canvas.text(&time, [picture.corner[0], 0.5 * HEADER], [1.0, 0.0], CLOCK);
        canvas.pixels
    }
}

/// With the digits to tell one frame's time from the next.
fn clock(frames: &[StoredFrame]) -> Notation {
    let times = Span::of(&mut frames.iter().map(|frame| frame.time));
    let gaps = Span::of(&mut frames.windows(2).map(|pair| pair[1].time - pair[0].time));
    let latest = times.map_or(0.0, Span::magnitude);
    // Two digits of the shortest gap; but no fewer than three in all, and no more than six.
    let step = gaps.map_or(latest, |gaps| 0.1 * gaps.min).min(1e-2 * latest).max(1e-5 * latest);
    Notation::new(latest, if step > 0.0 { step } else { 1.0 })
}
