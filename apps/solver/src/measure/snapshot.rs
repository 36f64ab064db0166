//! The fields and the interface, as the output files take them.

use std::path::Path;

use tensio_discretization::cell_mean;
use tensio_io::{Block, Connectivity, ContourPoint, FieldFile, Frame, ImageGrid, Quantity, Slice};
use tensio_mesh::{Cell, CellField, indices};
use tensio_phasefield::{Contour, OutlinePoint, padded};

use crate::model::solver::Solver;
use crate::setup::fluids;
use crate::setup::stored::three;

/// A ratio such as Gamma is shown where its denominator exceeds this. Further out, both of its terms
/// are mere traces.
pub(crate) const SHOWN: f64 = 1e-3;
/// A frame of the report samples the flow at about this many places.
const SAMPLES: f64 = 8000.0;

pub(crate) fn image<const D: usize>(solver: &Solver<D>) -> ImageGrid {
    let grid = &solver.grid;
    ImageGrid {
        origin: padded(grid.lower()),
        spacing: grid.spacing(),
        cells: three(grid.domain_counts()),
    }
}

pub(crate) fn blocks<const D: usize>(solver: &Solver<D>) -> Vec<Block> {
    let block = |cells: [std::ops::Range<usize>; D]| Block {
        offset: three(cells.each_ref().map(|cells| cells.start)),
        cells: three(cells.map(|cells| cells.len())),
    };
    solver.grid.blocks().map(block).collect()
}

/// What a snapshot of this case holds.
pub(crate) fn quantities<const D: usize>(solver: &Solver<D>) -> Vec<Quantity> {
    use Quantity::{Concentration, Gamma, GammaHat, Phi, Pressure, Velocity};
    let mut quantities = vec![Phi, Gamma, GammaHat, Pressure, Velocity];
    quantities.extend(solver.bulk().map(|_| Concentration));
    quantities
}

pub(crate) fn field_file<const D: usize>(solver: &Solver<D>, directory: &Path) -> FieldFile {
    FieldFile::new(directory, image(solver), &quantities(solver), &blocks(solver))
}

/// The dissolving fluid's share of a cell.
fn solvent<const D: usize>(solver: &Solver<D>, c: Cell<D>) -> f64 {
    solver.bulk().map_or(0.0, |bulk| bulk.solubility().phase.part(solver.interface.phi()[c], 1.0))
}

/// Fills one row of one quantity.
pub(crate) fn fields<const D: usize>(
    solver: &Solver<D>,
) -> impl Fn(Quantity, [usize; 2], &mut [f64]) {
    let (pressure, concentration) = (solver.pressure(), solver.concentration());
    let (phi, u) = (solver.interface.phi(), solver.motion.velocity());
    move |quantity, [j, k], values| {
        let index = |column: usize| std::array::from_fn(|axis| [column, j, k][axis]);
        let copy = |values: &mut [f64], field: &CellField<D>| {
            values.copy_from_slice(&field.row(0, index(0))[..values.len()]);
        };
        let hide = |values: &mut [f64], weight: &dyn Fn(Cell<D>) -> f64| {
            let is_faint =
                |(column, _): &(usize, _)| weight(solver.grid.cell(index(*column))) <= SHOWN;
            values.iter_mut().enumerate().filter(is_faint).for_each(|(_, value)| *value = 0.0);
        };
        match (quantity, &solver.surfactant, &concentration) {
            (Quantity::Phi, ..) => copy(values, phi),
            (Quantity::Pressure, ..) => copy(values, &pressure),
            (Quantity::GammaHat, Some(surfactant), _) => copy(values, surfactant.amount()),
            (Quantity::Gamma, Some(surfactant), _) => {
                copy(values, surfactant.coverage());
                hide(values, &|c| phi[c] * (1.0 - phi[c]));
            }
            (Quantity::Concentration, _, Some(concentration)) => {
                copy(values, concentration);
                hide(values, &|c| solvent(solver, c));
            }
            (Quantity::Velocity, ..) => {
                for (column, vector) in values.as_chunks_mut::<3>().0.iter_mut().enumerate() {
                    let c = solver.grid.cell(index(column));
                    *vector = padded::<D, 3>(std::array::from_fn(|axis| cell_mean(u, c, axis)));
                }
            }
            _ => values.fill(0.0),
        }
    }
}

pub(crate) fn outline<const D: usize>(
    solver: &Solver<D>,
    contour: &Contour<D>,
) -> tensio_io::Contour {
    let state = fluids::equation_of_state(&solver.case);
    let point = |&OutlinePoint { drop, position, value: gamma, .. }: &OutlinePoint<D>| {
        let sigma = match &solver.tension {
            Some(law) => law.at(position, solver.clock.time, gamma),
            None => state.as_ref().map_or(1.0, |state| state.relative_tension(gamma)),
        };
        ContourPoint { drop, position: padded(position), gamma, sigma }
    };
    let outline = contour.outline(|point| solver.coverage_at(point));
    tensio_io::Contour {
        points: outline.points.iter().map(point).collect(),
        connectivity: if D == 2 {
            Connectivity::Curves(outline.curves)
        } else {
            Connectivity::Triangles(outline.triangles)
        },
    }
}

/// The report's picture moves with the box, so this has the coordinates of t = 0.
pub(crate) fn report_frame<const D: usize>(solver: &Solver<D>) -> Frame {
    let (contour, grid) = (solver.contour(), &solver.grid);
    let middle = grid.lower()[D - 1] + 0.5 * grid.length(D - 1);
    let depth = if contour.drops().is_empty() { middle } else { contour.centroid()[D - 1] };
    let (mut contour, mut slice) = (outline(solver, &contour), slice(solver, depth));
    let [x, y, z]: [f64; 3] = padded(solver.frame.displacement());
    for ContourPoint { position, .. } in &mut contour.points {
        *position = [position[0] - x, position[1] - y, position[2] - z];
    }
    (slice.lower, slice.depth) = ([slice.lower[0] - x, slice.lower[1] - y], slice.depth - z);
    Frame { time: solver.clock.time, contour, slice }
}

/// Every few cells of the x-y plane, which in three dimensions lies at z = `depth`.
fn slice<const D: usize>(solver: &Solver<D>, depth: f64) -> Slice {
    let (grid, h, domain) = (&solver.grid, solver.grid.spacing(), solver.grid.domain_counts());
    let stride = ((domain[0] * domain[1]) as f64 / SAMPLES).sqrt().ceil() as usize;
    let counts = [0, 1].map(|axis| domain[axis].saturating_sub(stride / 2).div_ceil(stride).max(1));
    let layer = ((depth - grid.lower()[D - 1]) / h) as usize;
    let (pressure, concentration, u) =
        (solver.pressure(), solver.concentration(), solver.motion.velocity());
    let sample = |place: [usize; 2]| {
        let index: [usize; D] = std::array::from_fn(|axis| {
            let index = place.get(axis).map_or(layer, |sample| sample * stride + stride / 2);
            index.min(domain[axis] - 1).wrapping_sub(grid.offset()[axis])
        });
        if (0..D).any(|axis| index[axis] >= grid.counts()[axis]) {
            return [0.0; 4];
        }
        let c = grid.cell(index);
        let dissolved = concentration.as_ref().filter(|_| solvent(solver, c) > 0.5);
        [
            cell_mean(u, c, 0),
            cell_mean(u, c, 1),
            pressure[c],
            dissolved.map_or(f64::NAN, |field| field[c]),
        ]
    };
    let mut samples: Vec<[f64; 4]> = indices([0; 2], counts).map(sample).collect();
    grid.team().total_each(samples.as_flattened_mut());
    let column = |number: usize| samples.iter().map(|sample| sample[number]).collect();
    // An even stride has no middle cell.
    let shift = if stride.is_multiple_of(2) { 0.5 * h } else { 0.0 };
    Slice {
        lower: [0, 1].map(|axis| grid.lower()[axis] + shift),
        spacing: stride as f64 * h,
        counts,
        depth: if D == 3 { depth } else { 0.0 },
        velocity: samples.iter().map(|&[u, v, ..]| [u, v]).collect(),
        pressure: column(2),
        concentration: concentration.is_some().then(|| column(3)),
    }
}
