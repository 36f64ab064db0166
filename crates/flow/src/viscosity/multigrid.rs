//! A multigrid preconditioner for the viscous step, for when viscosity outweighs inertia.
//!
//! Each velocity component gets a cycle of its own, without the stress that couples it to the others.
//! Multigrid works on cells, so each face is treated as the cell above it. That misplaces the walls by
//! half a cell, which costs iterations but no accuracy, since this is only the preconditioner.

use tensio_linsolve::{Multigrid, Network, Preconditioner};
use tensio_mesh::{
    AtFace, BoundaryKind, Cell, End, Face, FaceField, Ghost, Grid, Interpolation, Profile, Side,
    kernel,
};

use crate::boundaries::at_rest;
use crate::viscosity::system::ViscousSystem;

/// A face in a solid is held at rest by this many conductances. Chosen: more would also hold the fluid that shares
/// a coarse cell with it.
const CLOSED_SINK: f32 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct ComponentCycles<const D: usize> {
    networks: [Network<D, true>; D],
    /// Per axis, 1 on an open upper side. A face there has no cell above it, so it shares the cell
    /// of the face below.
    on_open_end: [Profile; D],
    multigrid: Multigrid<D>,
}

/// Calls a method once per axis, with the axis as a constant.
macro_rules! for_each_axis {
    ($self:ident . $method:ident ($($argument:expr),*)) => {
        $self.$method::<0>($($argument),*);
        $self.$method::<1>($($argument),*);
        if const { D > 2 } {
            $self.$method::<2>($($argument),*);
        }
    };
}

impl<const D: usize> ComponentCycles<D> {
    pub(crate) fn new(grid: &Grid<D>) -> Self {
        let network = |component| {
            Network::new(grid, |side| matches!(at_rest(grid, side, component), Ghost::Odd))
        };
        let on_open_end = |axis: usize| {
            let is_open = grid.boundary(Side::pair(axis)[1]) == BoundaryKind::Open;
            Profile::of_layers(grid, axis, |faces| {
                f64::from(is_open && faces.index == faces.count as isize)
            })
        };
        Self {
            networks: std::array::from_fn(network),
            on_open_end: std::array::from_fn(on_open_end),
            multigrid: Multigrid::new(grid, 1..=1),
        }
    }

    /// Sets the coefficients from `system`, and returns its preconditioner.
    pub(crate) fn preconditioner<'a>(
        &'a mut self,
        system: &ViscousSystem<'a, D>,
        inverse_diagonal: &'a FaceField<D, f32>,
    ) -> impl Preconditioner<AtFace, D, f32> + use<'a, D> {
        for_each_axis!(self.set(system));
        Cycles { cycles: self, grid: system.grid, inverse_diagonal }
    }

    fn set<const A: usize>(&mut self, system: &ViscousSystem<D>) {
        let &ViscousSystem { grid, mixture, stiffness, .. } = system;
        let conductance = kernel!(|f: Face<D>| {
            let viscosity = if f.axis() == A {
                2.0 * mixture.cell_viscosity[f.below()]
            } else {
                mixture.edge_viscosity[f.lower_edge(A)]
            };
            stiffness * viscosity
        });
        let aperture = grid.apertures();
        let sink = kernel!(|c: Cell<D>| {
            let hoop: f32 = if A == 0 { grid.hoop(c.lower(A)) } else { 0.0 };
            let (f, viscous) = (c.lower(A), stiffness * mixture.cell_viscosity[c]);
            let inertia = system.density[f].max(mixture.density[f]) * grid.weight::<f32, _>(f);
            let closed = if aperture.at(f) == 0.0 { CLOSED_SINK * viscous } else { 0.0 };
            inertia + 2.0 * stiffness * mixture.cell_viscosity[c] * hoop * hoop + closed
        });
        self.networks[A].set(conductance, sink);
    }

    fn cycle<const A: usize>(
        &mut self,
        grid: &Grid<D>,
        residual: &FaceField<D, f32>,
        solution: &mut FaceField<D, f32>,
    ) {
        let (Self { networks, on_open_end, multigrid }, source) =
            (self, &mut *grid.scratch_cells());
        let on_open_end = kernel!(|f: Face<D>| on_open_end[A].at::<f32, _, D>(A, f));
        grid.cells().fill(
            source,
            kernel!(
                |c: Cell<D>| residual[c.lower(A)] + on_open_end(c.upper(A)) * residual[c.upper(A)]
            ),
        );
        multigrid.cycle(&networks[A], source);
        let x = multigrid.solution();
        grid.faces().fill_axis::<A, _>(
            solution,
            kernel!(|f: Face<D>| x[f.above()] + on_open_end(f) * x[f.below()]),
        );
    }
}

struct Cycles<'a, const D: usize> {
    cycles: &'a mut ComponentCycles<D>,
    grid: &'a Grid<D>,
    inverse_diagonal: &'a FaceField<D, f32>,
}

impl<const D: usize> Preconditioner<AtFace, D, f32> for Cycles<'_, D> {
    const IS_LOCAL: bool = false;

    fn prepare(&mut self, residual: &mut FaceField<D, f32>, solution: &mut FaceField<D, f32>) {
        let Self { cycles, grid, .. } = self;
        // A face on a wall is no unknown, but the cycle reads it as a cell, so it must be zero.
        // A coarse face of a seam may have no leaf above it. It is then shared among the fine cells there.
        grid.solids().inspect(|solids| solids.closed_faces().fill(residual, kernel!(|_| 0.0)));
        let across = Interpolation::Sum.with_seam_faces();
        grid.fill_ghosts_across(residual, 0, across, |side, component| {
            at_rest(grid, side, component)
        });
        for_each_axis!(cycles.cycle(grid, residual, solution));
        grid.seams().match_where(solution, |seam| seam.side.end == End::Upper);
    }

    #[inline(always)]
    fn solution(&self, residual: f32, solution: f32, f: Face<D>) -> f32 {
        let on_open_end: f32 = self.cycles.on_open_end[f.axis()].at(f.axis(), f);
        solution + on_open_end * self.inverse_diagonal[f] * residual
    }
}
