//! The fields and the interface, as the output files take them.

use std::path::Path;

use tensio_io::{
    Block, Connectivity, ContourPoint, FieldFile, Frame, ImageGrid, LevelRect, OutputError,
    Quantity, Slice, SolidSurfaces,
};
use tensio_mesh::{AtCell, AtFace, Cell, CellField, FaceField, Scratch, Share, indices};
use tensio_phasefield::{Contour, OutlinePoint, padded};

use super::levels::{Plane, leaf_boxes};
use crate::model::solver::Solver;
use crate::setup::fluids;
use crate::setup::solids::Bodies;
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
    quantities.extend(solver.grid.solids().map(|_| Quantity::Solid));
    quantities
}

pub(crate) fn field_file<const D: usize>(solver: &Solver<D>, directory: &Path) -> FieldFile {
    match solver.grid.is_refined() {
        true => FieldFile::refined(
            directory,
            image(solver),
            &quantities(solver),
            solver.grid.team().size(),
        ),
        false => FieldFile::new(directory, image(solver), &quantities(solver), &blocks(solver)),
    }
}

/// Writes this rank's piece of snapshot `number`.
pub(crate) fn write_fields<const D: usize>(
    solver: &Solver<D>,
    file: &FieldFile,
    number: usize,
) -> Result<(), OutputError> {
    let (grid, rank) = (&solver.grid, solver.grid.team().rank());
    if !grid.is_refined() {
        return file.write(number, rank, fields(solver));
    }
    let values = Values::new(solver);
    file.write_leaves(number, rank, &leaf_boxes(grid), |quantity, leaf, filled| {
        let cells = grid.leaf(leaf).into_iter().flat_map(|(_, cells)| cells);
        values.fill(quantity, cells, filled);
    })
}

/// A component of the velocity of the fluid in a cell: its mean over the open parts of the two faces.
#[inline(always)]
pub(super) fn fluid_velocity<const D: usize>(
    aperture: Share<AtFace, D>,
    u: &FaceField<D>,
    c: Cell<D>,
    axis: usize,
) -> f64 {
    let (lower, upper) = (c.lower(axis), c.upper(axis));
    (u[lower] + u[upper]) / (aperture.at(lower) + aperture.at(upper)).max(f64::MIN_POSITIVE)
}

/// The dissolving fluid's share of a cell.
fn solvent<const D: usize>(solver: &Solver<D>, c: Cell<D>) -> f64 {
    solver.bulk().map_or(0.0, |bulk| bulk.solubility().phase.part(solver.interface.phi()[c], 1.0))
}

/// The quantities of a snapshot.
pub(super) struct Values<'a, const D: usize> {
    solver: &'a Solver<D>,
    pressure: Scratch<'a, AtCell, D>,
    concentration: Option<CellField<D>>,
}

impl<'a, const D: usize> Values<'a, D> {
    pub(super) fn new(solver: &'a Solver<D>) -> Self {
        Self { solver, pressure: solver.pressure(), concentration: solver.concentration() }
    }

    /// Sets `values` to the components of one quantity in each of the `cells`.
    pub(super) fn fill(
        &self,
        quantity: Quantity,
        cells: impl Iterator<Item = Cell<D>>,
        values: &mut [f64],
    ) {
        let Self { solver, pressure, concentration } = self;
        let (phi, u) = (solver.interface.phi(), solver.motion.velocity());
        let aperture = solver.grid.apertures();
        let shown = |weight: f64, value: f64| if weight <= SHOWN { 0.0 } else { value };
        match (quantity, &solver.surfactant, concentration) {
            (Quantity::Phi, ..) => each(cells, values, |c| [phi[c]]),
            (Quantity::Solid, ..) => each(cells, values, |c| {
                [solver.grid.solids().map_or(0.0, |it| 1.0 - it.volume().at(c))]
            }),
            (Quantity::Pressure, ..) => each(cells, values, |c| [pressure[c]]),
            (Quantity::GammaHat, Some(surfactant), _) => {
                each(cells, values, |c| [surfactant.amount()[c]])
            }
            (Quantity::Gamma, Some(surfactant), _) => {
                each(cells, values, |c| [shown(phi[c] * (1.0 - phi[c]), surfactant.coverage()[c])]);
            }
            (Quantity::Concentration, _, Some(field)) => {
                each(cells, values, |c| [shown(solvent(solver, c), field[c])])
            }
            (Quantity::Velocity, ..) => {
                each(cells, values, |c| {
                    padded::<D, 3>(std::array::from_fn(|axis| fluid_velocity(aperture, u, c, axis)))
                });
            }
            _ => values.fill(0.0),
        }
    }

    /// What a frame of the report shows in a cell: two velocities, the pressure and the concentration.
    fn in_frame(&self, c: Cell<D>) -> [f64; 4] {
        if !self.solver.grid.is_in_fluid(c) {
            return [f64::NAN; 4];
        }
        let dissolved = self.concentration.as_ref().filter(|_| solvent(self.solver, c) > 0.5);
        let (u, aperture) = (self.solver.motion.velocity(), self.solver.grid.apertures());
        [
            fluid_velocity(aperture, u, c, 0),
            fluid_velocity(aperture, u, c, 1),
            self.pressure[c],
            dissolved.map_or(f64::NAN, |field| field[c]),
        ]
    }

    /// `view` with these samples of [`Values::in_frame`].
    fn slice(&self, view: Slice, samples: &[[f64; 4]]) -> Slice {
        let column = |number: usize| samples.iter().map(|sample| sample[number]).collect();
        Slice {
            velocity: samples.iter().map(|&[u, v, ..]| [u, v]).collect(),
            pressure: column(2),
            concentration: self.concentration.is_some().then(|| column(3)),
            ..view
        }
    }
}

#[inline(always)]
fn each<const D: usize, const N: usize>(
    cells: impl Iterator<Item = Cell<D>>,
    values: &mut [f64],
    value: impl Fn(Cell<D>) -> [f64; N],
) {
    values.as_chunks_mut::<N>().0.iter_mut().zip(cells).for_each(|(slot, c)| *slot = value(c));
}

/// Fills one row of one quantity, on a uniform grid.
pub(crate) fn fields<const D: usize>(
    solver: &Solver<D>,
) -> impl Fn(Quantity, [usize; 2], &mut [f64]) {
    let (grid, quantities) = (&solver.grid, Values::new(solver));
    move |quantity, [j, k], values| {
        let cell = |column: usize| grid.cell(std::array::from_fn(|axis| [column, j, k][axis]));
        quantities.fill(quantity, (0..grid.counts()[0]).map(cell), values);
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

/// The surfaces of the case's solids, to be drawn.
pub(crate) fn solids<const D: usize>(solver: &Solver<D>) -> SolidSurfaces {
    let (grid, bodies) = (&solver.grid, Bodies::new(&solver.case, &solver.grid));
    let depth = |point: [f64; 3]| bodies.deepest(padded(point)).0;
    let upper: [f64; D] = std::array::from_fn(|axis| grid.lower()[axis] + grid.length(axis));
    SolidSurfaces::trace(D, &[&depth], padded(grid.lower()), padded(upper), grid.finest_spacing())
}

/// A frame of the report, with what a refined grid adds to it.
pub(crate) struct ReportFrame {
    pub frame: Frame,
    pub levels: Vec<LevelRect>,
    /// Slices of smaller parts of the box.
    pub closer: Vec<Slice>,
}

/// The report's picture moves with the box, so this has the coordinates of t = 0.
pub(crate) fn report_frame<const D: usize>(solver: &Solver<D>) -> ReportFrame {
    let (contour, grid, values) = (solver.contour(), &solver.grid, Values::new(solver));
    let middle = grid.lower()[D - 1] + 0.5 * grid.length(D - 1);
    let depth = if contour.drops().is_empty() { middle } else { contour.centroid()[D - 1] };
    let (mut levels, mut slices) = match grid.levels().map(|levels| Plane { grid, levels, depth }) {
        Some(plane) => {
            let rectangles = plane.rectangles();
            let views = plane.views(&rectangles, solver.interface.grading().level(), SAMPLES);
            let filled = |view: Slice| {
                values.slice(view.clone(), &plane.sample(&view, &|c| values.in_frame(c)))
            };
            (rectangles, views.into_iter().map(filled).collect())
        }
        None => (Vec::new(), vec![slice(&values, depth)]),
    };
    let mut contour = outline(solver, &contour);
    let [x, y, z]: [f64; 3] = padded(solver.frame.displacement());
    for ContourPoint { position, .. } in &mut contour.points {
        *position = [position[0] - x, position[1] - y, position[2] - z];
    }
    let back = |point: [f64; 2]| [point[0] - x, point[1] - y];
    slices
        .iter_mut()
        .for_each(|slice| (slice.lower, slice.depth) = (back(slice.lower), slice.depth - z));
    levels
        .iter_mut()
        .for_each(|rect| (rect.lower, rect.upper) = (back(rect.lower), back(rect.upper)));
    ReportFrame {
        frame: Frame { time: solver.clock.time, contour, slice: slices.remove(0) },
        levels,
        closer: slices,
    }
}

/// Every few cells of a uniform grid's x-y plane, which in three dimensions lies at z = `depth`.
fn slice<const D: usize>(values: &Values<D>, depth: f64) -> Slice {
    let grid = &values.solver.grid;
    let (h, domain) = (grid.spacing(), grid.domain_counts());
    let stride = ((domain[0] * domain[1]) as f64 / SAMPLES).sqrt().ceil() as usize;
    let counts = [0, 1].map(|axis| domain[axis].saturating_sub(stride / 2).div_ceil(stride).max(1));
    let layer = ((depth - grid.lower()[D - 1]) / h) as usize;
    let sample = |place: [usize; 2]| {
        let index: [usize; D] = std::array::from_fn(|axis| {
            let index = place.get(axis).map_or(layer, |sample| sample * stride + stride / 2);
            index.min(domain[axis] - 1).wrapping_sub(grid.offset()[axis])
        });
        let is_own = (0..D).all(|axis| index[axis] < grid.counts()[axis]);
        if is_own { values.in_frame(grid.cell(index)) } else { [0.0; 4] }
    };
    let mut samples: Vec<[f64; 4]> = indices([0; 2], counts).map(sample).collect();
    grid.team().total_each(samples.as_flattened_mut());
    // An even stride has no middle cell.
    let shift = if stride.is_multiple_of(2) { 0.5 * h } else { 0.0 };
    let view = Slice {
        lower: [0, 1].map(|axis| grid.lower()[axis] + shift),
        spacing: stride as f64 * h,
        counts,
        depth: if D == 3 { depth } else { 0.0 },
        velocity: Vec::new(),
        pressure: Vec::new(),
        concentration: None,
    };
    values.slice(view, &samples)
}
