//! The fields as arrays.

use ndarray::{Array1, Array4, ArrayD, ArrayViewD, Axis, s};
use tensio_io::Quantity;

use super::levels::base_means;
use super::snapshot::{self, Values};
use crate::model::simulation::{Simulation, with_solver};
use crate::model::solver::Solver;

/// The values at the cell centres at one time, as a snapshot holds them and under the same names.
///
/// An array's axes are x, y and in three dimensions z, so its shape is the case's `domain.cells`.
/// `velocity` has one more axis, with a component for each dimension. With refinement, each value is the
/// mean over the finer cells within that cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Fields {
    coordinates: Vec<Array1<f64>>,
    arrays: Vec<(&'static str, ArrayD<f64>)>,
}

impl Fields {
    /// One array, such as `phi`.
    pub fn get(&self, name: &str) -> Option<ArrayViewD<'_, f64>> {
        self.arrays.iter().find(|(known, _)| *known == name).map(|(_, array)| array.view())
    }

    /// The arrays' names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.arrays.iter().map(|(name, _)| *name)
    }

    /// For each axis, where the cell centres lie in the laboratory.
    pub fn coordinates(&self) -> &[Array1<f64>] {
        &self.coordinates
    }

    /// Each name and its array, without a copy.
    pub fn into_arrays(self) -> impl Iterator<Item = (&'static str, ArrayD<f64>)> {
        self.arrays.into_iter()
    }
}

impl Simulation {
    /// A copy of the present fields. Among several ranks all must ask, and each gets its own block.
    pub fn fields(&self) -> Fields {
        with_solver!(&self.0, solver => fields(solver))
    }
}

fn fields<const D: usize>(solver: &Solver<D>) -> Fields {
    let grid = &solver.grid;
    let centres = |axis: usize| {
        Array1::from_shape_fn(grid.counts()[axis], |index| {
            grid.lower()[axis] + ((grid.offset()[axis] + index) as f64 + 0.5) * grid.spacing()
        })
    };
    let (counts, values) = (grid.counts(), Values::new(solver));
    let array = |quantity: Quantity| {
        if !grid.is_refined() {
            return gather(quantity, &counts, snapshot::fields(solver));
        }
        let components = quantity.components();
        let means = base_means(grid, &|c| {
            let mut value = [0.0; 3];
            values.fill(quantity, [c].into_iter(), &mut value[..components]);
            value
        });
        gather(quantity, &counts, |_, [j, k], row| {
            let means = &means[(k * counts[1] + j) * counts[0]..];
            row.chunks_mut(components)
                .zip(means)
                .for_each(|(slot, mean)| slot.copy_from_slice(&mean[..components]));
        })
    };
    let named = |quantity: Quantity| (quantity.name(), array(quantity));
    Fields {
        coordinates: (0..D).map(centres).collect(),
        arrays: snapshot::quantities(solver).into_iter().map(named).collect(),
    }
}

/// Joins the rows along x, in which a snapshot is written, into an array with x as its first axis.
fn gather(
    quantity: Quantity,
    counts: &[usize],
    fill_row: impl Fn(Quantity, [usize; 2], &mut [f64]),
) -> ArrayD<f64> {
    let (columns, rows, layers) = (counts[0], counts[1], counts.get(2).copied().unwrap_or(1));
    let components = quantity.components();
    let mut array = Array4::zeros((layers, rows, columns, components));
    let values = array.as_slice_mut().expect("a new array is contiguous");
    for (number, row) in values.chunks_mut(columns * components).enumerate() {
        fill_row(quantity, [number % rows, number / rows], row);
    }
    // A snapshot's vectors have three components even in two dimensions.
    array.slice_collapse(s![.., .., .., ..components.min(counts.len())]);
    let mut array = array.permuted_axes([2, 1, 0, 3]).into_dyn();
    if components == 1 {
        array.index_axis_inplace(Axis(3), 0);
    }
    if counts.len() == 2 {
        array.index_axis_inplace(Axis(2), 0);
    }
    array
}
