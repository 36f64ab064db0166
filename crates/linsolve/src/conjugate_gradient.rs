//! The preconditioned conjugate gradient method for `A x = b`.
//!
//! With the residual r and the preconditioned residual z, each iteration is
//!
//! `p = z + beta p`, `x += alpha p`, `r -= alpha A p`,
//!
//! where `alpha = r . z / p . A p`, and beta is `r . z` over its value in the last iteration.

use tensio_mesh::{
    Field, Grid, Largest, Location, Real, Region, Scratch, Site, Team, Total, kernel,
};

use crate::error::SolveError;

/// A symmetric matrix, positive definite or semi-definite, given by its stencil.
pub trait Operator<L: Location, const D: usize, T: Real>: Sync {
    /// The sites of the unknowns.
    fn unknowns(&self) -> &Region<L, D>;
    /// Fills every site that [`Operator::apply`] reads and that is not an unknown, for homogeneous
    /// boundary conditions.
    fn fill_ghosts(&self, x: &mut Field<L, D, T>);
    /// One entry of the product with `x`. Mark it `#[inline(always)]`.
    fn apply(&self, x: &Field<L, D, T>, site: Site<L, D>) -> T;
    /// What turns a residual into the error that the tolerance bounds.
    fn error_scale(&self, site: Site<L, D>) -> T;
    /// Hands to `add` the terms of the product that [`Operator::apply`] leaves out, since they are no part
    /// of a stencil, such as those across the seams of a refined grid. Returns whether any rank can have
    /// such terms.
    fn apply_irregular(&self, _x: &Field<L, D, T>, _add: &mut dyn FnMut(Site<L, D>, f64)) -> bool {
        false
    }
}

/// A symmetric positive definite approximation to the inverse of an [`Operator`].
pub trait Preconditioner<L: Location, const D: usize, T: Real>: Sync {
    /// Whether each entry of the result follows from that entry of the residual alone. Such a
    /// preconditioner is never prepared.
    const IS_LOCAL: bool;
    /// Does the work on `residual`, which holds anything at sites that are not unknowns. It may
    /// set those, and leave values in `scratch`.
    fn prepare(&mut self, residual: &mut Field<L, D, T>, scratch: &mut Field<L, D, T>);
    /// One entry of the result, given those of the prepared residual and of the scratch field.
    fn solution(&self, residual: T, scratch: T, site: Site<L, D>) -> T;
}

/// Division by the diagonal; the field holds one over it.
#[derive(Clone, Copy, Debug)]
pub struct Jacobi<'a, L, const D: usize, T>(pub &'a Field<L, D, T>);

impl<L: Location, const D: usize, T: Real> Preconditioner<L, D, T> for Jacobi<'_, L, D, T> {
    const IS_LOCAL: bool = true;

    fn prepare(&mut self, _: &mut Field<L, D, T>, _: &mut Field<L, D, T>) {}

    #[inline(always)]
    fn solution(&self, residual: T, _: T, site: Site<L, D>) -> T {
        residual * self.0[site]
    }
}

/// The method's work space, on loan from a grid.
#[derive(Debug)]
pub struct ConjugateGradient<'a, L: Location, const D: usize, T: Real = f64> {
    residual: Scratch<'a, L, D, T>,
    direction: Scratch<'a, L, D, T>,
    product: Scratch<'a, L, D, T>,
    team: &'a Team,
    most_iterations: usize,
    restart: usize,
}

impl<'a, L: Location, const D: usize, T: Real> ConjugateGradient<'a, L, D, T> {
    /// A solver that gives up after `most_iterations`.
    pub fn new(grid: &'a Grid<D>, most_iterations: usize) -> Self {
        let field = || grid.scratch();
        let team = grid.team();
        Self {
            residual: field(),
            direction: field(),
            product: field(),
            team,
            most_iterations,
            restart: usize::MAX,
        }
    }

    /// Forgets the search direction after every so many `iterations`. That keeps the method converging on a
    /// matrix that is only nearly symmetric.
    pub fn restart_every(&mut self, iterations: usize) {
        self.restart = iterations.max(1);
    }

    /// Sets the residual `b - A x` of the first guess, and returns its largest error.
    pub fn start(
        &mut self,
        operator: &impl Operator<L, D, T>,
        residual: impl Fn(Site<L, D>) -> T + Sync,
    ) -> f64 {
        let step = kernel!(|site, _| {
            let r = residual(site);
            (r, Largest(r.magnitude() * operator.error_scale(site)))
        });
        operator.unknowns().sweep(&mut self.residual, step).0.wide()
    }

    /// Takes the [irregular terms](Operator::apply_irregular) of the first guess from the residual that
    /// was [started](ConjugateGradient::start) without them, in multiples of `unit`. Returns the largest
    /// error anew, if there are any.
    pub(crate) fn complete_start<O: Operator<L, D, T> + Operator<L, D, f64>>(
        &mut self,
        operator: &O,
        x: &Field<L, D>,
        unit: f64,
    ) -> Option<f64> {
        let residual = &mut *self.residual;
        let take = &mut |site, term: f64| residual[site] = T::of(residual.at(site) - term / unit);
        Operator::<L, D, f64>::apply_irregular(operator, x, take).then(|| {
            let error = kernel!(
                |s| residual[s].magnitude() * Operator::<L, D, T>::error_scale(operator, s)
            );
            Operator::<L, D, T>::unknowns(operator).largest(error).wide()
        })
    }

    /// Sets the residual of the first guess `x`, whose ghosts it fills, for the right side `b`.
    /// Returns the largest error that a guess of zero would have, then that of `x`.
    pub fn start_from(
        &mut self,
        operator: &impl Operator<L, D, T>,
        x: &mut Field<L, D, T>,
        b: impl Fn(Site<L, D>) -> T + Sync,
    ) -> [f64; 2] {
        operator.fill_ghosts(x);
        let step = kernel!(|site, _| {
            let (b, scale) = (b(site), operator.error_scale(site));
            let r = b - operator.apply(x, site);
            (r, (Largest(b.magnitude() * scale), Largest(r.magnitude() * scale)))
        });
        let (Largest(cold), Largest(warm)) = operator.unknowns().sweep(&mut self.residual, step);
        [cold.wide(), warm.wide()]
    }

    /// The residual that the last solution left.
    #[inline(always)]
    pub fn residual(&self) -> &Field<L, D, T> {
        &self.residual
    }

    /// Improves the guess `x` given to [`ConjugateGradient::start`] at least once, and until no
    /// error exceeds `tolerance`. Returns the number of iterations. The ghosts of `x` go stale.
    pub fn solve(
        &mut self,
        operator: &impl Operator<L, D, T>,
        preconditioner: &mut impl Preconditioner<L, D, T>,
        x: &mut Field<L, D, T>,
        tolerance: f64,
    ) -> Result<usize, SolveError> {
        self.solve_scaled(operator, preconditioner, x, T::of(1.0), tolerance)
    }

    /// [`ConjugateGradient::solve`] for a residual and a tolerance that are in multiples of
    /// `unit`, and an `x` that may have more digits than the work space.
    pub(crate) fn solve_scaled<X: Real, P: Preconditioner<L, D, T>>(
        &mut self,
        operator: &impl Operator<L, D, T>,
        preconditioner: &mut P,
        x: &mut Field<L, D, X>,
        unit: X,
        tolerance: f64,
    ) -> Result<usize, SolveError> {
        let Self { residual, direction, product, team, most_iterations, restart } = self;
        let (residual, direction, product) = (&mut **residual, &mut **direction, &mut **product);
        let unknowns = operator.unknowns();
        let (mut rz, mut last_rz, mut worst) = (0.0, f64::INFINITY, f64::INFINITY);
        for iteration in 1..=*most_iterations {
            preconditioner.prepare(residual, product);
            let (m, r, scratch) = (&*preconditioner, &*residual, &*product);
            let z = kernel!(|s| m.solution(r[s], scratch[s], s));
            // A local preconditioner lets the last update find `r . z` in the same pass.
            if iteration == 1 || !P::IS_LOCAL {
                rz = unknowns.sum(kernel!(|s| r[s] * z(s))).wide();
            }
            if !rz.is_finite() {
                return Err(SolveError::NotFinite);
            }
            let (beta, is_fresh) = (T::of(rz / last_rz), (iteration - 1) % *restart == 0);
            unknowns.update(
                direction,
                kernel!(|s, old| z(s) + if is_fresh { T::default() } else { beta * old }),
            );
            operator.fill_ghosts(direction);
            let p = &*direction;
            let Total(mut pap) = unknowns.sweep(
                product,
                kernel!(|s, _| {
                    let ap = operator.apply(p, s);
                    (ap, Total(p[s] * ap))
                }),
            );
            let mut irregular = 0.0;
            let add = &mut |site, term: f64| {
                product[site] = T::of(product.at(site) + term);
                irregular += p.at(site) * term;
            };
            if operator.apply_irregular(p, add) {
                pap = pap + T::of(team.total(irregular));
            }
            if rz == 0.0 || pap == T::default() {
                return Ok(iteration);
            }
            let (alpha, ap) = (T::of(rz / pap.wide()), &*product);
            let step_length = unit * X::of(alpha.wide());
            let step = kernel!(|s, x: X, r: T| {
                let r = r - alpha * ap[s];
                let error = Largest(r.magnitude() * operator.error_scale(s));
                let rz = if P::IS_LOCAL { r * m.solution(r, r, s) } else { T::default() };
                (x + step_length * X::of(p[s].wide()), r, (error, Total(rz)))
            });
            let (Largest(error), Total(next_rz)) = unknowns.sweep_pair(x, residual, step);
            (worst, last_rz, rz) = (error.wide(), rz, next_rz.wide());
            if worst <= tolerance && rz.is_finite() {
                return Ok(iteration);
            }
        }
        Err(SolveError::Stalled { iterations: *most_iterations, excess: worst / tolerance })
    }
}
