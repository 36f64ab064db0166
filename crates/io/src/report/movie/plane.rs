//! A picture of a planar or an axisymmetric run.

use super::canvas::{Area, Canvas, Point, Segment};
use super::colours::{FAINT, INK, PAPER, RULE, SOLID};
use super::field::Field;
use super::levels::{OUTLINE_WIDTH, outlines};
use super::ruler::Ruler;
use super::scales::Scales;
use super::solids::Solids;
use super::space::{Space, Span};
use crate::output::Connectivity;
use crate::report::record::StoredFrame;

/// A box that is taller than this, over its width, is laid on its side.
const TALLEST_UPRIGHT: f64 = 3.0;
/// One that is longer than this, over its breadth, is stretched to the second ratio.
const LONGEST_TO_SCALE: f64 = 20.0;
const STRETCHED: f64 = 7.0;
const INTERFACE_WIDTH: f64 = 4.5;
const RIM_WIDTH: f64 = 0.9;
const WALL_WIDTH: f64 = 7.0;
const SOLID_WALL_WIDTH: f64 = 1.6;
const DASH_LENGTH: f64 = 7.0;
/// From each ruler's line to its numbers.
const OUTWARD: [[f64; 2]; 2] = [[0.0, 1.0], [-1.0, 0.0]];

pub(super) struct Plane {
    /// The axes that run across and up the picture, and what is shown of them.
    order: [usize; 2],
    spans: [Span; 2],
}

impl Plane {
    pub fn new(window: &[Span]) -> Self {
        let is_tall = window[1].extent() > TALLEST_UPRIGHT * window[0].extent();
        let order = if is_tall { [1, 0] } else { [0, 1] };
        Self { order, spans: order.map(|axis| window[axis]) }
    }

    fn is_stretched(&self) -> bool {
        self.spans[0].extent() > LONGEST_TO_SCALE * self.spans[1].extent()
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f64 {
        if self.is_stretched() {
            STRETCHED
        } else {
            self.spans[0].extent() / self.spans[1].extent()
        }
    }

    fn ruler(&self, space: &Space, size: [f64; 2], side: usize) -> Ruler {
        let note = if side == 1 && self.is_stretched() { ", stretched" } else { "" };
        let name = format!("{}{note}", space.axes[self.order[side]].name);
        Ruler::new(self.spans[side], &name, size[side])
    }

    /// The room that the rulers need to the left of a picture of this size, and below it.
    pub fn margins(&self, space: &Space, size: [f64; 2]) -> [f64; 2] {
        [1, 0].map(|side| self.ruler(space, size, side).depth(OUTWARD[side]))
    }

    pub fn draw(
        &self,
        canvas: &mut Canvas,
        area: Area,
        space: &Space,
        solids: &Solids,
        scales: &Scales,
        frame: &StoredFrame,
    ) {
        if let Some((field, scale)) = scales.field {
            let field = Field::new(&frame.slices, field);
            canvas.paint(area, &|point| {
                let shares = area.shares(point);
                // Swapping two axes is its own inverse.
                let place = self.order.map(|side| self.spans[side].at(shares[side]));
                scale.colour(field.at(space, place))
            });
        }
        self.draw_solids(canvas, area, solids);
        self.draw_sides(canvas, area, space);
        // Level by level, so that where two outlines coincide the finer lies on top.
        for outline in self.levels(area, space, frame).chunk_by(|a, b| a.colour == b.colour) {
            canvas.stroke(outline, OUTLINE_WIDTH, area);
        }
        let interface = self.interface(area, space, scales, frame);
        // A white rim sets it off from a field of its own colour.
        let rim: Vec<Segment> =
            interface.iter().map(|&segment| Segment { colour: PAPER, ..segment }).collect();
        canvas.stroke(&rim, INTERFACE_WIDTH + 2.0 * RIM_WIDTH, area);
        canvas.stroke(&interface, INTERFACE_WIDTH, area);
        canvas.outline(area, FAINT);
        for (side, end) in [[1.0, 0.0], [0.0, 1.0]].into_iter().enumerate() {
            let line = [area.at([0.0; 2]), area.at(end)];
            self.ruler(space, area.size, side).draw(canvas, line, OUTWARD[side]);
        }
    }

    fn interface(
        &self,
        area: Area,
        space: &Space,
        scales: &Scales,
        frame: &StoredFrame,
    ) -> Vec<Segment> {
        let Connectivity::Curves(curves) = &frame.contour.connectivity else { return Vec::new() };
        let mut segments = Vec::new();
        for pair in curves.iter().flat_map(|curve| frame.contour.points[curve.clone()].windows(2)) {
            let colour = match scales.coverage {
                Some(scale) => scale.colour(0.5 * (pair[0].gamma + pair[1].gamma)),
                // The report's blue would be lost on the speed's.
                None => INK,
            };
            for &image in &space.images {
                let ends =
                    [0, 1].map(|end| self.point(area, space.reflect(image, pair[end].position)));
                segments.push(Segment { ends, colour });
            }
        }
        segments
    }

    fn levels(&self, area: Area, space: &Space, frame: &StoredFrame) -> Vec<Segment> {
        let window = self.order.map(|side| self.spans[side]);
        let segment = |(ends, colour): ([[f64; 2]; 2], _)| Segment {
            ends: ends.map(|[x, y]| self.point(area, [x, y, 0.0])),
            colour,
        };
        outlines(&frame.levels, space, window).into_iter().map(segment).collect()
    }

    fn point(&self, area: Area, position: [f64; 3]) -> Point {
        area.at([0, 1].map(|side| self.spans[side].share(position[self.order[side]])))
    }

    fn draw_solids(&self, canvas: &mut Canvas, area: Area, solids: &Solids) {
        let point = |position: [f64; 3]| self.point(area, position);
        let outlines =
            solids.outlines.iter().map(|curve| curve.iter().copied().map(point).collect());
        canvas.fill(&outlines.collect::<Vec<Vec<Point>>>(), SOLID, area);
        let walls =
            solids.walls.iter().map(|ends| Segment { ends: ends.map(point), colour: FAINT });
        canvas.stroke(&walls.collect::<Vec<Segment>>(), SOLID_WALL_WIDTH, area);
    }

    /// Walls as thick lines, and mirrors as dashed ones.
    fn draw_sides(&self, canvas: &mut Canvas, area: Area, space: &Space) {
        for side in 0..2 {
            let axis = &space.axes[self.order[side]];
            let piece = |place: f64, along: [f64; 2], colour| {
                let share = self.spans[side].share(place);
                let ends = along
                    .map(|along| area.at(if side == 0 { [share, along] } else { [along, share] }));
                Segment { ends, colour }
            };
            for &wall in &axis.walls {
                canvas.stroke(&[piece(wall, [0.0, 1.0], FAINT)], WALL_WIDTH, area);
            }
            let Some(mirror) = axis.mirror else { continue };
            let dash = DASH_LENGTH / area.size[1 - side];
            for start in (0..=dash.recip() as usize).step_by(2).map(|number| number as f64 * dash) {
                canvas.stroke(&[piece(mirror, [start, start + dash], RULE)], 1.2, area);
            }
        }
    }
}
