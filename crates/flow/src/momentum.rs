//! The momentum equation, solved for a velocity that is not yet free of divergence.
//!
//! The new velocity is guessed by extrapolation. What that guess leaves of the equation, with the
//! latest pressure, is the right side of an implicit viscous correction.

use tensio_discretization::{Multistep, TimeWeights, gradient, relative_advection};
use tensio_linsolve::SolveError;
use tensio_mesh::{Archive, CellField, Edge, Face, FaceField, Grid, Largest, REACH, kernel};

use crate::advection::Advected;
use crate::boundaries::VelocityBoundaries;
use crate::hydrostatic::Hydrostatic;
use crate::mixture::Mixture;
use crate::open_sides::OpenSides;
use crate::viscosity::{ViscousSolver, ViscousSystem, viscous_force};
use crate::wall_layer::continue_smoothly;

/// Where in the step the terms beside the BDF2 derivative are centred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeScheme {
    /// At its end, like the derivative (SBDF2), with an incremental, rotational projection.
    /// Second order.
    Endpoint,
    /// At its middle (Adams-Bashforth and Crank-Nicolson), with a projection of the whole
    /// pressure, as in Hao et al. First order.
    Midpoint,
}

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
}

impl<const D: usize> Terms<'_, D> {
    /// Pressure, forces and buoyancy, over the reference density.
    #[inline(always)]
    pub(crate) fn forcing(&self, f: Face<D>) -> f64 {
        let Self { grid, mixture, hydrostatic, pressure, force, .. } = self;
        let excess_density = mixture.density.at(f) - hydrostatic.density(f);
        (force.at(f) + self.uniform_force[f.axis()] - gradient(grid, pressure, f))
            * mixture.reference.density.recip()
            + excess_density * mixture.fluids.gravity[f.axis()]
    }
}

/// The velocity at the last two time levels.
#[derive(Clone, Debug)]
pub(crate) struct Momentum<const D: usize> {
    pub velocity: FaceField<D>,
    pub previous: FaceField<D>,
    /// Work space for an extrapolated velocity.
    pub guess: FaceField<D>,
    /// The scale of the velocity in the last step: its largest component at the start.
    pub speed: f64,
    /// With [`TimeScheme::Midpoint`].
    previous_advection: Option<FaceField<D>>,
    viscous: ViscousSolver<D>,
}

impl<const D: usize> Momentum<D> {
    pub(crate) fn new(grid: &Grid<D>, velocity: FaceField<D>, scheme: TimeScheme) -> Self {
        let field = || FaceField::new(grid);
        Self {
            velocity,
            previous: field(),
            guess: field(),
            speed: 0.0,
            previous_advection: (scheme == TimeScheme::Midpoint).then(field),
            viscous: ViscousSolver::new(grid),
        }
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        self.velocity.archive("velocity", archive);
        self.previous.archive("momentum.previous", archive);
        self.viscous.last.archive("momentum.correction", archive);
        if let Some(advection) = &mut self.previous_advection {
            advection.archive("momentum.previous_advection", archive);
        }
    }

    /// Moves on to the next level. The scale of the velocity is at least `least_speed`. Returns the
    /// number of viscous iterations.
    pub(crate) fn advance(
        &mut self,
        terms: &Terms<D>,
        step: Multistep,
        least_speed: f64,
        advected: Option<Advected<D>>,
    ) -> Result<usize, SolveError> {
        let Self { velocity: u, previous, guess, previous_advection, viscous, .. } = self;
        let &Terms { grid, mixture, boundaries, frame, .. } = terms;
        let (history, endpoint, beta) = (step.history(), step.endpoint(), step.implicit_step());
        let free = boundaries.free();
        let recoil = advected.as_ref().map_or([0.0; D], |advected| advected.recoil);
        let extrapolated = kernel!(|f, _| (endpoint.of(u[f], previous[f]), Largest(u[f].abs())));
        let speed = free.sweep(guess, extrapolated).0.max(least_speed);
        self.speed = speed;
        boundaries.apply(grid, guess, REACH);

        // `previous` becomes the velocity that inertia alone would give.
        let mut lent;
        let (strained, implicit_share) = match previous_advection {
            None => {
                continue_smoothly(grid, frame, guess);
                let coasting = kernel!(|f, old| history.of(u[f], old)
                    - beta * relative_advection(grid, guess, frame, step.step(), f));
                free.update(previous, coasting);
                if let Some(advected) = advected {
                    let along_paths = kernel!(|f, known: f64, guess: f64| {
                        let (moved, impulse) =
                            (u[f] + advected.change.at(f), advected.impulse.at(f));
                        let blend = kernel!(|fixed: f64, weights: TimeWeights| {
                            fixed
                                + advected.weight(f) * (weights.of(moved, moved - impulse) - fixed)
                        });
                        (blend(known, history), blend(guess, endpoint), ())
                    });
                    advected.interface.band().faces().sweep_pair(previous, guess, along_paths);
                }
                boundaries.apply(grid, guess, 1);
                (&*guess, 1.0)
            }
            Some(previous_advection) => {
                let coasting = kernel!(|f, old, old_advection| {
                    let advection = relative_advection(grid, u, frame, 0.0, f);
                    (
                        history.of(u[f], old) - beta * step.midpoint().of(advection, old_advection),
                        advection,
                        (),
                    )
                });
                free.sweep_pair(previous, previous_advection, coasting);
                // Without the pressure in the equation, the viscosity acts on a velocity that
                // the pressure has not yet pushed back.
                let push = beta / mixture.reference.density;
                let unpushed = kernel!(|f| {
                    guess[f]
                        + push
                            * f64::from(mixture.specific_volume(f))
                            * gradient(grid, terms.pressure, f)
                });
                lent = grid.scratch_faces();
                let strained = &mut *lent;
                free.fill(strained, kernel!(|f| 0.5 * (unpushed(f) + u[f])));
                boundaries.apply(grid, strained, 1);
                (&*strained, 0.5)
            }
        };

        terms.open_sides.admit(grid, guess, frame, beta, previous);
        terms.open_sides.shear(grid, mixture, u, beta, previous);

        let stiffness = beta * mixture.reference.viscosity
            / (mixture.reference.density * grid.spacing().powi(2));
        let system = ViscousSystem {
            grid,
            mixture,
            boundaries,
            stiffness: (implicit_share * stiffness) as f32,
        };
        let residual = kernel!(|f: Face<D>| {
            let inertial = previous[f] - guess[f] + beta * recoil[f.axis()];
            let inviscid = mixture.density.at(f) * inertial + beta * terms.forcing(f);
            let transposed =
                kernel!(|e: Edge<D>, axis: usize| boundaries.not_open()[axis].at(axis, e));
            let viscous = viscous_force(grid, mixture, strained, f, transposed);
            (grid.weight::<f64, _>(f) * inviscid + stiffness * viscous) * speed.recip()
        });
        let correction = viscous.solve(&system, residual)?;
        free.fill(previous, kernel!(|f| guess[f] + speed * correction.at(f)));
        std::mem::swap(u, previous);
        boundaries.apply(grid, u, 0);
        Ok(correction.iterations)
    }
}
