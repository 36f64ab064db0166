//! The outlines of a refined grid's levels, and their legend.

use super::canvas::{Canvas, Point};
use super::colours::{Rgb, level_colour};
use super::font::Lettering;
use super::ruler::{LABEL, NUMBERS};
use super::space::{Space, Span};
use crate::report::levels::LevelEdge;

pub(super) const OUTLINE_WIDTH: f64 = 1.6;
/// An edge within this share of the domain from a mirror lies on it.
const ON_MIRROR: f64 = 1e-9;

const TITLE: &str = "level";
const ROW: f64 = 24.0;
/// The length of an entry's line, the room after that, and the width of the whole entry.
const SAMPLE: f64 = 24.0;
const GAP: f64 = 7.0;
const PITCH: f64 = 64.0;

/// The edges and their mirror images in the x-y plane, as far as they lie in `window`, each as its
/// ends and its colour. An edge on a mirror is none, since the level goes on in the image.
pub(super) fn outlines(
    edges: &[LevelEdge],
    space: &Space,
    window: [Span; 2],
) -> Vec<([[f64; 2]; 2], Rgb)> {
    let mut lines = Vec::new();
    for &LevelEdge { level, axis, place, ends } in edges {
        let (across, along) = (&space.axes[axis], &space.axes[1 - axis]);
        let margin = ON_MIRROR * across.domain.extent();
        if across.mirror.is_some_and(|mirror| (place - mirror).abs() < margin) {
            continue;
        }
        for image in space.images.iter().filter(|image| !image[2]) {
            let place = if image[axis] { across.reflect(place) } else { place };
            let ends =
                if image[1 - axis] { [1, 0].map(|end| along.reflect(ends[end])) } else { ends };
            let ends = [ends[0].max(window[1 - axis].min), ends[1].min(window[1 - axis].max)];
            let is_shown = (window[axis].min - margin..=window[axis].max + margin).contains(&place);
            if is_shown && ends[0] < ends[1] {
                let ends = ends.map(|end| if axis == 0 { [place, end] } else { [end, place] });
                lines.push((ends, level_colour(level)));
            }
        }
    }
    lines
}

/// The colour of each level, in rows.
pub(super) struct Legend {
    /// The left end of the title, half way up.
    title: Point,
    /// The same of each level's line, from level 1.
    entries: Vec<Point>,
}

impl Legend {
    /// Sets it from `left`, below the bottom right `corner` of what there is so far. That corner is
    /// moved down to take it in.
    pub fn arrange(levels: usize, left: f64, corner: &mut Point) -> Self {
        let title = [left, corner[1] + 0.3 * ROW];
        let first = left + LABEL.height * Lettering::new(TITLE).width + 2.0 * GAP;
        let columns = (((corner[0] - first) / PITCH) as usize).max(1);
        let entry = |number: usize| {
            [first + (number % columns) as f64 * PITCH, title[1] + (number / columns) as f64 * ROW]
        };
        corner[1] += (levels.div_ceil(columns) as f64 + 0.3) * ROW;
        Self { title, entries: (0..levels).map(entry).collect() }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        canvas.text(TITLE, self.title, [1.0, 0.0], LABEL);
        for (level, &[x, y]) in (1..).zip(&self.entries) {
            canvas.line(&[[x, y], [x + SAMPLE, y]], 2.0 * OUTLINE_WIDTH, level_colour(level));
            canvas.text(&level.to_string(), [x + SAMPLE + GAP, y], [1.0, 0.0], NUMBERS);
        }
    }
}
