//! The momentum equation, solved for a velocity u* that is not yet free of divergence:
//!
//! `rho (u* - explicit_rhs) = beta (viscous force - grad p + F + rho g)`,
//!
//! where beta is the implicit step. A time scheme supplies `explicit_rhs`, which holds the earlier
//! levels and the advection. u* is guessed by extrapolation, and the viscous solver finds the small
//! correction to that guess from the residual that it leaves.

use tensio_discretization::{Multistep, gradient};
use tensio_linsolve::SolveError;
use tensio_mesh::{
    Archive, CellField, Edge, Face, FaceField, Grid, Interpolation, Largest, REACH, Regridding,
    Solids, kernel,
};

use crate::boundaries::VelocityBoundaries;
use crate::hydrostatic::Hydrostatic;
use crate::mixture::Mixture;
use crate::open_sides::openings::OpenSides;
use crate::seam_force::seam_forces;
use crate::solids::advection::{close, continue_into, make_intrinsic, make_superficial};
use crate::solids::friction::add_walls;
use crate::viscosity::solver::ViscousSolver;
use crate::viscosity::system::{ViscousSystem, viscous_force};

/// Everything that the equation reads besides the velocity.
pub(crate) struct Terms<'a, const D: usize> {
    pub grid: &'a Grid<D>,
    pub mixture: &'a Mixture<D>,
    pub boundaries: &'a VelocityBoundaries<D>,
    pub hydrostatic: &'a Hydrostatic<D>,
    pub pressure: &'a CellField<D>,
    pub force: &'a FaceField<D, f32>,
    /// A further force per volume.
    pub uniform_force: [f64; D],
    pub open_sides: &'a OpenSides<D>,
    /// The velocity of the grid.
    pub frame: [f64; D],
    /// The scale of the velocity is at least this.
    pub least_speed: f64,
}

impl<const D: usize> Terms<'_, D> {
    /// `F - grad p + (rho - rho_far) g`, over the reference density. The hydrostatic pressure of the
    /// far field, whose density is rho_far, is no part of p.
    #[inline(always)]
    pub(crate) fn net_force(&self, f: Face<D>) -> f64 {
        let Self { grid, mixture, hydrostatic, pressure, force, .. } = self;
        let excess_density = mixture.density.at(f) - hydrostatic.density(f);
        (force.at(f) + self.uniform_force[f.axis()] - gradient(grid, pressure, f))
            * mixture.reference.density.recip()
            + excess_density * mixture.fluids.gravity[f.axis()]
    }

    /// Adds to `velocity` what the [forces on the seams](crate::seam_force), which [`Terms::net_force`] leaves
    /// out, do over a time of `step`.
    pub(crate) fn add_seam_forces(&self, step: f64, velocity: &mut FaceField<D>) {
        let Self { grid, mixture, hydrostatic, pressure, .. } = self;
        seam_forces(grid, mixture, hydrostatic, pressure, &mut |f, force| {
            velocity[f] += step * force / mixture.density.at(f);
        });
    }
}

/// The velocity that the viscosity acts on.
#[derive(Clone, Copy)]
pub(crate) enum ViscousTerm<'a, const D: usize> {
    /// u* itself.
    Implicit,
    /// A velocity at the middle of the step, which takes half of any correction to u*. This is its
    /// value for the guess, with one ghost layer.
    CrankNicolson(&'a FaceField<D>),
}

/// The velocity at the last two time levels.
#[derive(Clone, Debug)]
pub(crate) struct Momentum<const D: usize> {
    pub velocity: FaceField<D>,
    /// u(n-1). To save a field, a time scheme overwrites it with `explicit_rhs`.
    pub previous: FaceField<D>,
    /// Work space for an extrapolated velocity.
    pub guess: FaceField<D>,
    /// The scale of the velocity in the last step: its largest component at the start.
    pub speed: f64,
    viscous: ViscousSolver<D>,
}

impl<const D: usize> Momentum<D> {
    pub(crate) fn new(grid: &Grid<D>, velocity: FaceField<D>) -> Self {
        Self {
            velocity,
            previous: FaceField::new(grid),
            guess: FaceField::new(grid),
            speed: 0.0,
            viscous: ViscousSolver::new(grid),
        }
    }

    /// `boundaries` are those of the new grid.
    pub(crate) fn regrid(
        &mut self,
        regridding: &Regridding<D>,
        boundaries: &VelocityBoundaries<D>,
    ) {
        let grid = regridding.to();
        for velocity in [&mut self.velocity, &mut self.previous] {
            regridding.carry_velocity(velocity);
            boundaries.apply(grid, velocity, REACH);
        }
        self.guess = FaceField::new(grid);
        let mut last = std::mem::replace(&mut self.viscous, ViscousSolver::new(grid)).last;
        regridding.carry(&mut last, Interpolation::Conservative);
        self.viscous.last = last;
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.velocity.archive("velocity", archive);
        self.previous.archive("momentum.previous", archive);
        self.viscous.last.archive("momentum.correction", archive);
    }

    /// Between solids, turns both levels into the [intrinsic velocity](crate::solids), until the next
    /// [solve](Momentum::solve).
    pub(crate) fn prepare_for_advection(
        &mut self,
        grid: &Grid<D>,
        boundaries: &VelocityBoundaries<D>,
        step: Multistep,
    ) {
        let Some(solids) = grid.solids() else { return };
        for velocity in [&mut self.velocity, &mut self.previous] {
            make_intrinsic(solids, grid.finest_spacing() / step.step(), velocity);
            boundaries.pass_on(grid, velocity, REACH);
            continue_into(solids, velocity);
            boundaries.pass_on(grid, velocity, REACH);
        }
    }

    /// Sets the guess to the velocity extrapolated to the end of `step`, and finds its scale.
    pub(crate) fn extrapolate(&mut self, terms: &Terms<D>, step: Multistep) {
        let Self { velocity: u, previous, guess, .. } = self;
        let endpoint = step.endpoint();
        let extrapolated = kernel!(|f, _| (endpoint.of(u[f], previous[f]), Largest(u[f].abs())));
        self.speed = terms.boundaries.free().sweep(guess, extrapolated).0.max(terms.least_speed);
        for face in terms.grid.solids().map_or(&[][..], Solids::submerged_faces) {
            guess[face.site] = endpoint.of(u[face.site], previous[face.site]);
        }
        terms.boundaries.complete(terms.grid, guess, REACH);
    }

    /// Solves for u*, which becomes the velocity, once the guess and `explicit_rhs` are set.
    /// `acceleration` is a further, uniform one. Returns the number of viscous iterations.
    pub(crate) fn solve(
        &mut self,
        terms: &Terms<D>,
        step: Multistep,
        viscous_term: ViscousTerm<D>,
        acceleration: [f64; D],
    ) -> Result<usize, SolveError> {
        let Self { velocity: u, previous: explicit_rhs, guess, viscous, .. } = self;
        let &Terms { grid, mixture, boundaries, open_sides, frame, .. } = terms;
        let (beta, speed) = (step.implicit_step(), self.speed);
        if grid.solids().is_some() {
            make_superficial(grid, guess);
            make_superficial(grid, u);
            boundaries.pass_on(grid, u, 1);
        }
        let (strained, implicit_share) = match viscous_term {
            ViscousTerm::Implicit => {
                // Advection has changed the ghosts at the walls; the stress needs no slip there.
                boundaries.complete(grid, guess, 1);
                (&*guess, 1.0)
            }
            ViscousTerm::CrankNicolson(centred) => (centred, 0.5),
        };
        open_sides.add_inflow_advection(grid, guess, frame, beta, explicit_rhs);
        open_sides.add_shear(grid, mixture, u, beta, explicit_rhs);
        terms.add_seam_forces(beta, explicit_rhs);

        let stiffness = beta * mixture.reference.viscosity
            / (mixture.reference.density * grid.spacing().powi(2));
        let with_walls = grid.solids().map(|_| {
            let (walls, mut inertia) = (boundaries.wall_faces(), grid.scratch());
            add_walls(grid, walls, mixture, stiffness, guess, explicit_rhs, &mut inertia);
            inertia
        });
        let system = ViscousSystem {
            grid,
            mixture,
            density: with_walls.as_deref().unwrap_or(&mixture.density),
            boundaries,
            stiffness: (implicit_share * stiffness) as f32,
        };
        let residual = kernel!(|f: Face<D>| {
            let inertial = explicit_rhs[f] - guess[f] + beta * acceleration[f.axis()];
            let inviscid = mixture.density.at(f) * inertial + beta * terms.net_force(f);
            let transposed =
                kernel!(|e: Edge<D>, axis: usize| boundaries.not_open()[axis].at(axis, e));
            let viscous = viscous_force(grid, mixture, strained, f, transposed);
            (grid.weight::<f64, _>(f) * inviscid + stiffness * viscous) * speed.recip()
        });
        let correction = viscous.solve(&system, residual)?;
        // u* takes the place of the right side, and u(n) becomes the previous level.
        boundaries.free().fill(explicit_rhs, kernel!(|f| guess[f] + speed * correction.at(f)));
        std::mem::swap(u, explicit_rhs);
        close(grid, u);
        boundaries.complete(grid, u, 0);
        Ok(correction.iterations)
    }
}
