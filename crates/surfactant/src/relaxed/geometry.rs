//! The coefficients of the surfactant's equation over one step: the interface's area per volume at
//! both ends of the step, and its shape and velocity in the middle.

use tensio_discretization::{cell_gradient, edge_mean, face_gradient, jump, mean, unit, upwind5};
use tensio_mesh::{
    Archive, AtCell, AtFace, Cell, CellField, Face, FaceField, Grid, Interpolation, Largest, REACH,
    Scratch, Share, kernel, sum_axes,
};
use tensio_phasefield::{Carrier, Interface, LocalThickness};

use super::weighting::Weighting;
use crate::stencils::{max_face_ratio, room, steepness};

/// The cap on [`StepCoefficients::delta_correction`], over the face's delta. A larger correction comes
/// from a tail that the flow has torn, or from old values beyond the band. The value is chosen.
const MAX_CORRECTION: f64 = 0.2;
/// A widening profile moves its tails no faster beyond this many eps, and fades where the slope of psi is below
/// this. Both are chosen.
const WIDENING_REACH: f64 = 7.0;
const LEAST_SLOPE: f64 = 0.5;

/// What is kept from step to step. Beyond the band each field keeps its last values, which the
/// stencils at the band's edge read.
#[derive(Clone, Debug)]
pub(super) struct SurfaceGeometry<const D: usize> {
    /// `|grad phi|` at the end of the step. Its integral across the interface is 1 even while
    /// the flow strains the profile.
    pub delta: CellField<D, f32>,
    /// psi in the middle of the step.
    pub midpoint_psi: CellField<D, f32>,
    /// The equilibrium profile's delta at that psi.
    pub equilibrium_delta: CellField<D, f32>,
    /// psi at the end of the step.
    final_psi: CellField<D, f32>,
    pub weighting: Weighting,
}

/// What is derived for one step, in the band and in work space.
pub(super) struct StepCoefficients<'a, const D: usize> {
    /// delta at the start of the step.
    pub initial_delta: Scratch<'a, AtCell, D, f32>,
    /// delta in the middle of the step; zero on the edge of the band.
    pub face_delta: Scratch<'a, AtFace, D, f32>,
    /// The velocity that carries the surfactant, `u + (phi - F) (n . grad u) / delta`. By parts, its
    /// mean over delta is the mean of u over the slope of the [`Weighting`]'s step F.
    pub velocity: Scratch<'a, AtFace, D, f32>,
    /// The face value of delta that would move the profile exactly, less the upwind one. The grid
    /// barely resolves delta, and without this a moving surfactant spreads wider than the interface.
    pub delta_correction: Scratch<'a, AtFace, D, f32>,
    /// A bound on the rate at which a diffusivity of 1 damps any mode.
    pub stiffness: f64,
    /// The same for a diffusivity that is the profile's [stretch](LocalThickness::stretch), over that bound.
    pub stiff_stretch: f64,
}

/// `|grad phi| = phi (1 - phi) |grad psi| / eps` at a cell, times the room that solids leave in it.
#[inline(always)]
fn area_density<const D: usize>(
    grid: &Grid<D>,
    interface: &Interface<D>,
    capacity: Share<AtCell, D>,
    c: Cell<D>,
) -> f32 {
    let slope = cell_gradient(grid, interface.psi(), c);
    let delta = interface.grading().at(c).delta(interface.phi()[c]) * steepness(slope);
    (room(capacity, c) * delta) as f32
}

impl<const D: usize> SurfaceGeometry<D> {
    pub(super) fn new(grid: &Grid<D>, interface: &Interface<D>, weighting: Weighting) -> Self {
        let (mut delta, mut psi) = (CellField::new(grid), CellField::new(grid));
        let capacity = grid.capacities();
        let start = kernel!(|c, _, _| (
            area_density(grid, interface, capacity, c),
            interface.psi()[c] as f32,
            ()
        ));
        grid.cells().sweep_pair(&mut delta, &mut psi, start);
        if grid.is_refined() {
            grid.mirror_across(&mut psi, REACH, Interpolation::Cubic);
        }
        Self {
            delta,
            final_psi: psi.clone(),
            midpoint_psi: psi,
            equilibrium_delta: CellField::new(grid),
            weighting,
        }
    }

    pub(super) fn archive(&mut self, archive: &mut dyn Archive) {
        self.delta.archive("sheet.delta", archive);
        self.midpoint_psi.archive("sheet.psi", archive);
        self.equilibrium_delta.archive("sheet.profile", archive);
        self.final_psi.archive("sheet.final_psi", archive);
    }

    /// Moves on to the step that `interface` has just taken, and derives its coefficients.
    pub(super) fn update<'a>(
        &mut self,
        grid: &'a Grid<D>,
        interface: &Interface<D>,
        carrier: Carrier<D>,
        widening: Option<&CellField<D, f32>>,
    ) -> StepCoefficients<'a, D> {
        let mut step = StepCoefficients {
            initial_delta: grid.scratch(),
            face_delta: grid.scratch(),
            velocity: grid.scratch(),
            delta_correction: grid.scratch(),
            stiffness: 0.0,
            stiff_stretch: 1.0,
        };
        self.shift_time_levels(grid, interface, &mut step.initial_delta);
        self.fill_faces(grid, interface, carrier.velocity, &mut step);
        if let Some(widening) = widening {
            self.add_widening(grid, interface, widening, &mut step.velocity);
        }
        (step.stiffness, step.stiff_stretch) = self.stiffness(grid, interface, &step);
        self.fill_delta_correction(grid, interface, &step.velocity, &mut step.delta_correction);
        step
    }

    /// Takes delta and psi from `interface`, and leaves the old delta in `initial_delta`.
    fn shift_time_levels(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        initial_delta: &mut CellField<D, f32>,
    ) {
        let Self { delta, midpoint_psi, final_psi, .. } = self;
        let (band, capacity) = (interface.band(), grid.capacities());
        let new_delta = kernel!(|c, old, _| (area_density(grid, interface, capacity, c), old, ()));
        band.cells().sweep_pair(delta, initial_delta, new_delta);
        let new_psi = kernel!(|c, old: f32, _| {
            let new = interface.psi()[c] as f32;
            (new, 0.5 * (old + new), ())
        });
        band.cells().sweep_pair(final_psi, midpoint_psi, new_psi);
        band.mirror_across(grid, delta, 1, Interpolation::Constant);
        band.mirror_across(grid, initial_delta, 1, Interpolation::Constant);
        interface.fill_distance_ghosts(grid, midpoint_psi);
    }

    /// Sets [`StepCoefficients::face_delta`], and [`StepCoefficients::velocity`] from the flow's `u`.
    fn fill_faces(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        u: &FaceField<D>,
        step: &mut StepCoefficients<D>,
    ) {
        let Self { delta, midpoint_psi: psi, weighting, .. } = self;
        let (band, grading) = (interface.band(), interface.grading());
        let initial_delta = &*step.initial_delta;
        let (conductance, clearance) = (grid.conductances(), grid.clearances());

        // phi - F, at the cells and the edges, where the derivatives of u lie.
        let (cell_excess, edge_excess) = (&mut *grid.scratch_cells(), &mut *grid.scratch_edges());
        let excess = kernel!(|thickness: LocalThickness, psi: f64| {
            (thickness.phase(psi) - weighting.step(thickness.reduced(psi))) as f32
        });
        let in_cell = kernel!(|c| excess(grading.at(c), psi.at(c)));
        band.cells().fill(cell_excess, in_cell);
        band.edges().fill(edge_excess, kernel!(|e| excess(grading.along(e), edge_mean(psi, e))));
        band.mirror_across(grid, cell_excess, 1, Interpolation::Constant);
        band.seams(grid).each_fine(|seam| cell_excess[seam.ghost()] = in_cell(seam.ghost()));

        let max_ratio = max_face_ratio(0.5 * grading.spacing(grid) / grading.reference().epsilon());
        let middle = kernel!(|c| 0.5 * (delta.at(c) + initial_delta.at(c)));
        band.faces().sweep_pair(
            &mut step.face_delta,
            &mut step.velocity,
            kernel!(|f: Face<D>, _, _| {
                let thickness = grading.on(f);
                let (phi, slope) = (thickness.phase(mean(psi, f)), face_gradient(grid, psi, f));
                let delta = thickness.delta(phi) * steepness(slope);
                // 2 h (phi - F) (grad psi . grad u).
                let shear = sum_axes::<D, f64>(kernel!(|b| {
                    let (lower, upper) = if b == f.axis() {
                        (cell_excess.at(f.below()), cell_excess.at(f.above()))
                    } else {
                        (edge_excess.at(f.lower_edge(b)), edge_excess.at(f.upper_edge(b)))
                    };
                    slope[b]
                        * (lower * (u[f] - u[f.shift(b, -1)]) + upper * (u[f.shift(b, 1)] - u[f]))
                }));
                let weighted = u[f]
                    + clearance.at(f) * shear * (0.5 / grid.cell_size(f))
                        / (steepness(slope) * delta);
                let delta = (conductance.at(f) * delta)
                    .min(max_ratio * middle(f.below()).min(middle(f.above())));
                // Nothing crosses the edge of the band, except with the flow through a side.
                let inside = f64::from(band.surrounds(f));
                let velocity = inside * weighted + f64::from(band.is_sealed(f)) * u[f];
                ((inside * delta) as f32, velocity as f32, ())
            }),
        );
    }

    /// Adds `psi n D ln(eps) / Dt`, so that the surfactant thins and widens together with the profile. Levelling
    /// alone would leave Gamma several percent off in a taper.
    fn add_widening(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        widening: &CellField<D, f32>,
        velocity: &mut FaceField<D, f32>,
    ) {
        let (band, psi) = (interface.band(), &self.midpoint_psi);
        let outwards = kernel!(|f: Face<D>| {
            let reach = WIDENING_REACH * interface.grading().on(f).epsilon();
            let n = unit(face_gradient(grid, psi, f), LEAST_SLOPE);
            mean(psi, f).min(reach).max(-reach) * n[f.axis()] * mean(widening, f)
        });
        let clearance = grid.clearances();
        let widened = kernel!(|f, u: f32| {
            let sum = u + (clearance.at(f) * outwards(f)) as f32;
            if band.surrounds(f) { sum } else { u }
        });
        band.faces().update(velocity, widened);
    }

    /// Gershgorin's bound on the eigenvalues of `div(delta grad Gamma) / delta`. It is taken for the
    /// symmetrised operator, whose entries off the diagonal, two per axis, are each about `1 / h^2`.
    fn stiffness(
        &self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        step: &StepCoefficients<D>,
    ) -> (f64, f64) {
        let (delta, initial_delta, face_delta) =
            (&self.delta, &*step.initial_delta, &*step.face_delta);
        let (Largest(bound), Largest(stretched)) =
            interface.band().cells().reduce(kernel!(|c: Cell<D>| {
                let through = kernel!(|f: Face<D>| grid.weight::<f64, _>(f) * face_delta.at(f));
                let faces =
                    sum_axes::<D, f64>(kernel!(|a| through(c.lower(a)) + through(c.upper(a))));
                let middle = 0.5 * (delta.at(c) + initial_delta.at(c));
                let bound = (faces * grid.inverse_weight::<f64, _>(c) + 2.0 * D as f64 * middle)
                    / delta.at(c).min(initial_delta.at(c))
                    * (c.scale() * c.scale()).recip();
                (Largest(bound), Largest(bound * interface.grading().at(c).stretch()))
            }));
        (bound / grid.spacing().powi(2), if bound > 0.0 { stretched / bound } else { 1.0 })
    }

    /// Sets [`StepCoefficients::delta_correction`] for this `velocity`.
    fn fill_delta_correction(
        &mut self,
        grid: &Grid<D>,
        interface: &Interface<D>,
        velocity: &FaceField<D, f32>,
        correction: &mut FaceField<D, f32>,
    ) {
        let Self { midpoint_psi: psi, equilibrium_delta, .. } = self;
        let (band, grading) = (interface.band(), interface.grading());
        band.cells().fill(
            equilibrium_delta,
            kernel!(|c| grading.at(c).delta(grading.at(c).phase(psi.at(c))) as f32),
        );
        band.mirror(grid, equilibrium_delta, REACH);
        band.faces().fill(
            correction,
            kernel!(|f| {
                let u = velocity.at(f);
                let exact = grading
                    .on(f)
                    .face_values(upwind5(psi, f, u), jump(psi, f), grid.cell_size(f))
                    .delta;
                // Beside a sealed side the upwind value reads a mirror image, so a large correction is
                // genuine there.
                let is_sealed = kernel!(|way: isize| band.is_sealed(f.shift(f.axis(), way)));
                let share =
                    if is_sealed(-1) | is_sealed(0) | is_sealed(1) { 1.0 } else { MAX_CORRECTION };
                let bound = share * exact.abs();
                (exact - upwind5(equilibrium_delta, f, u)).min(bound).max(-bound) as f32
            }),
        );
    }
}
