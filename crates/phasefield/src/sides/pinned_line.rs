//! The slope of psi at a side on which a rim holds the contact line.
//!
//! psi is zero on the rim. A distance s from it along the side, it is therefore
//!
//! `s psi' - s^2 psi'' / 2`, with `psi'' = -k cos^2 theta` for an interface of curvature k.
//!
//! Near the rim, the outward slope is the one that leads from the first cell to this value on the side,
//! so a cap that stands on the rim is at rest. Further out, `s psi'` would amplify every ripple of psi.
//! The levels there are kept parallel to the interface, as for a [contact angle](super::contact_angle).

use tensio_mesh::{Cell, CellField, Face, Grid, Recall, Side, SideRecord};

use super::line_means::{
    InterfaceView, LineMean, LineMeans, MIN_SLOPE_ALONG, psi_on_side, slope_along,
};
use crate::vector::length;
use crate::walls::slope::MAX_CORRECTION;

/// The slope passes from the rim's to that of parallel levels by a Gaussian of this width, in cells.
/// Chosen: a wider one lets more ripples be amplified, and a narrower one pins fewer faces.
const RIM_WIDTH: f64 = 2.5;

#[derive(Clone, Debug)]
pub(crate) struct PinnedLine<const D: usize> {
    side: Side,
    /// s, for each of the block's faces on the side.
    pub rim_distance: Vec<f64>,
    record: SideRecord<D, 1>,
    /// Their value is cos theta, as the cells inside the domain have it now.
    observed: LineMeans<D>,
    /// Their value is the cos theta that would make psi zero on the rim.
    required: LineMeans<D>,
}

impl<const D: usize> PinnedLine<D> {
    pub(crate) fn new(grid: &Grid<D>, side: Side, rim_distance: Vec<f64>) -> Self {
        let means = || LineMeans::new(grid, side);
        let record = SideRecord::new(grid, side, rim_distance.iter().map(|&s| [s]));
        Self { side, rim_distance, record, observed: means(), required: means() }
    }

    /// Pinned where the interface now meets `side`, if it does.
    pub(crate) fn where_it_meets(
        grid: &Grid<D>,
        view: InterfaceView<D>,
        side: Side,
    ) -> Option<Self> {
        let (mut line, psi) = (Self::new(grid, side, Vec::new()), view.psi);
        line.observe(grid, view);
        let rim_distance = |face: Face<D>| {
            let level = psi[side.cell(face, 0)] + 0.5 * rise_over_a_cell(side, psi, face);
            Parabola::at(grid, side, face, &line.observed, |c| psi[c]).distance(level)
        };
        let rim_distance: Vec<f64> = grid.faces_on(side).map(rim_distance).collect();
        let meets =
            grid.faces_on(side).zip(&rim_distance).any(|(f, s)| s.abs() < grid.cell_size(f));
        grid.team().any(meets).then(|| Self::new(grid, side, rim_distance))
    }

    pub(super) fn regrid(&mut self, grid: &Grid<D>) {
        self.rim_distance = self.record.recall(grid, Recall::Linear).into_flattened();
        [self.observed, self.required] = [(); 2].map(|()| LineMeans::new(grid, self.side));
    }

    fn observe(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        let cosine = |_, f: Face<D>| rise_over_a_cell(self.side, view.psi, f) / grid.cell_size(f);
        self.observed.measure(grid, view, cosine);
    }

    /// Measures the curvature, and both the observed and the required angle, at the contact line.
    pub(super) fn measure(&mut self, grid: &Grid<D>, view: InterfaceView<D>) {
        self.observe(grid, view);
        let Self { side, rim_distance, observed, required, .. } = self;
        let cosine = |number: usize, face: Face<D>| {
            slope_to_rim(grid, *side, face, rim_distance[number], observed, |c| view.psi[c])
        };
        required.measure(grid, view, cosine);
    }

    /// The outward slope of `psi` at `face`, which is the block's face `number` on the side.
    pub(super) fn slope(
        &self,
        grid: &Grid<D>,
        number: usize,
        face: Face<D>,
        psi: impl Fn(Cell<D>) -> f64,
    ) -> f64 {
        let s = self.rim_distance[number];
        let LineMean { bend, value: cosine } = self.required.at(grid, face);
        let correction = bend * psi_on_side(self.side, face, &psi);
        let parallel = cosine + correction.clamp(-MAX_CORRECTION, MAX_CORRECTION);
        let pinned = slope_to_rim(grid, self.side, face, s, &self.observed, psi);
        let nearness = (-(s / (RIM_WIDTH * grid.cell_size(face))).powi(2)).exp();
        (parallel + nearness * (pinned - parallel)).clamp(-1.0, 1.0)
    }
}

/// psi on the side, as a function of the distance s from the rim: `s (linear + s quadratic)`.
#[derive(Clone, Copy)]
struct Parabola {
    /// `psi'`.
    linear: f64,
    /// `-psi'' / 2`.
    quadratic: f64,
}

impl Parabola {
    /// With the derivatives that `psi` has at `face`.
    fn at<const D: usize>(
        grid: &Grid<D>,
        side: Side,
        face: Face<D>,
        observed: &LineMeans<D>,
        psi: impl Fn(Cell<D>) -> f64,
    ) -> Self {
        let LineMean { bend, value: cosine } = observed.at(grid, face);
        let max_bend = MAX_CORRECTION / grid.cell_size(face);
        let slope = length(slope_along(grid, side, side.cell(face, 0), psi));
        Self {
            linear: slope.max(MIN_SLOPE_ALONG),
            quadratic: 0.5 * bend.clamp(-max_bend, max_bend) * cosine,
        }
    }

    fn level(self, s: f64) -> f64 {
        s * (self.linear + s * self.quadratic)
    }

    /// The inverse of [`Parabola::level`], in the form that also holds for a straight line.
    fn distance(self, level: f64) -> f64 {
        let Self { linear, quadratic } = self;
        2.0 * level / (linear + (linear * linear + 4.0 * quadratic * level).max(0.0).sqrt())
    }
}

/// The outward slope that gives `psi` the parabola's value at a face which lies `s` from the rim.
fn slope_to_rim<const D: usize>(
    grid: &Grid<D>,
    side: Side,
    face: Face<D>,
    s: f64,
    observed: &LineMeans<D>,
    psi: impl Fn(Cell<D>) -> f64,
) -> f64 {
    let level = Parabola::at(grid, side, face, observed, &psi).level(s);
    ((level - psi(side.cell(face, 0))) / (0.5 * grid.cell_size(face))).clamp(-1.0, 1.0)
}

/// h times the outward slope of psi at `face`, from the three cells inside it.
fn rise_over_a_cell<const D: usize>(side: Side, psi: &CellField<D>, face: Face<D>) -> f64 {
    let [first, second, third] = [0, 1, 2].map(|layer| psi[side.cell(face, layer)]);
    2.0 * first - 3.0 * second + third
}
