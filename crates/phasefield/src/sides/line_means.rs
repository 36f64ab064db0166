//! Weighted means along a contact line, handed to the faces of the side around it.
//!
//! The ghosts need the curvature of the interface at the line. It cannot be measured on the levels of
//! psi further out: on one side of the line, their nearest point of the interface lies beyond the wall.

use tensio_discretization::dot;
use tensio_mesh::{Band, Cell, CellField, Face, Grid, Side, SideTable};

use crate::grading::Grading;

/// The means reach this many cells each way along the side. Chosen; the band reaches about 10 cells
/// from the interface.
const SPAN: isize = 14;
/// The floor of the slope of psi along the side, where we divide by it. The slope is sin theta, so
/// the floor acts below about 15 degrees. Chosen.
pub(crate) const MIN_SLOPE_ALONG: f64 = 0.25;

/// What the sides see of an interface.
#[derive(Clone, Copy)]
pub(crate) struct InterfaceView<'a, const D: usize> {
    pub band: &'a Band<D>,
    pub psi: &'a CellField<D>,
    pub grading: &'a Grading<D>,
}

/// The means at one face. Both are zero far from any contact line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LineMean {
    /// `k cos theta`, for an interface of curvature k that meets the side at the angle theta.
    pub bend: f64,
    /// The mean of the quantity that was given to [`LineMeans::measure`].
    pub value: f64,
}

#[derive(Clone, Debug)]
pub(super) struct LineMeans<const D: usize> {
    side: Side,
    /// For each face, three sums over the contact line nearby: of a weight, and of the weight times
    /// each part of a [`LineMean`].
    sums: SideTable<D, 3>,
    /// Work space for smoothing `sums`.
    smoothed: Vec<[f64; 3]>,
}

impl<const D: usize> LineMeans<D> {
    pub(super) fn new(grid: &Grid<D>, side: Side) -> Self {
        let sums = SideTable::new(grid, side);
        Self { side, smoothed: sums.entries.clone(), sums }
    }

    /// Averages the bend and `value(number, face)` where the interface meets the side. `number`
    /// counts the block's faces on that side.
    pub(super) fn measure(
        &mut self,
        grid: &Grid<D>,
        InterfaceView { band, psi, grading }: InterfaceView<D>,
        value: impl Fn(usize, Face<D>) -> f64,
    ) {
        let side = self.side;
        let sample = |(number, face): (usize, Face<D>)| {
            let [first, second] = [0, 1].map(|layer| side.cell(face, layer));
            // The weight is a bump around the contact line, twice as wide as the density's step.
            let step = grading.at(first).density_step(0.25 * (psi[first] + psi[second]));
            let weight = step * (1.0 - step);
            // Towards the side, the slope along it grows at the relative rate k cos theta.
            let [near, far] = [first, second].map(|c| slope_along(grid, side, c, |c| psi[c]));
            let along: [f64; D] = std::array::from_fn(|a| 0.5 * (near[a] + far[a]));
            let change = (dot(near, along) - dot(far, along)) / grid.cell_size(face);
            let bend = change / dot(along, along).max(MIN_SLOPE_ALONG * MIN_SLOPE_ALONG);
            (face, [weight, weight * bend, weight * value(number, face)])
        };
        let faces = grid.faces_on(side).enumerate().filter(|&(_, face)| band.touches(face));
        self.sums.gather(grid, faces.map(sample));
        for axis in (0..D).filter(|&axis| axis != side.axis) {
            self.smooth_along(axis);
        }
    }

    /// Spreads the sums over [`SPAN`] faces each way, with weights that fall quadratically.
    fn smooth_along(&mut self, axis: usize) {
        self.smoothed.fill([0.0; 3]);
        for (number, entry) in
            self.sums.entries.iter().enumerate().filter(|(_, entry)| entry[0] > 0.0)
        {
            for steps in -SPAN..=SPAN {
                let share = ((SPAN + 1 - steps.abs()) as f64).powi(2);
                self.sums.each_neighbour(number, axis, steps, &mut |next| {
                    self.smoothed[next] =
                        [0, 1, 2].map(|k| self.smoothed[next][k] + share * entry[k]);
                });
            }
        }
        std::mem::swap(&mut self.sums.entries, &mut self.smoothed);
    }

    /// The means near a face on the side.
    pub(super) fn at(&self, grid: &Grid<D>, face: Face<D>) -> LineMean {
        let [weight, bend, value] = self.sums.entries[self.sums.number(grid, face)];
        if weight > 0.0 {
            LineMean { bend: bend / weight, value: value / weight }
        } else {
            LineMean::default()
        }
    }
}

/// The part of the gradient that lies along `side`.
pub(super) fn slope_along<const D: usize>(
    grid: &Grid<D>,
    side: Side,
    c: Cell<D>,
    psi: impl Fn(Cell<D>) -> f64,
) -> [f64; D] {
    std::array::from_fn(|a| {
        let difference =
            if a == side.axis { 0.0 } else { psi(c.shift(a, 1)) - psi(c.shift(a, -1)) };
        difference / (2.0 * grid.cell_size(c))
    })
}

/// psi on a face of `side`, extrapolated linearly from the two cells inside it.
pub(super) fn psi_on_side<const D: usize>(
    side: Side,
    face: Face<D>,
    psi: impl Fn(Cell<D>) -> f64,
) -> f64 {
    1.5 * psi(side.cell(face, 0)) - 0.5 * psi(side.cell(face, 1))
}
