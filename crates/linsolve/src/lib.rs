//! SOR, multigrid and conjugate gradients on staggered grids.
//!
//! The solvers know no physics, and work on a split or refined grid as on a whole, uniform one;
//! [`Biharmonic`] needs a uniform one.
//!
//! - [`Poisson`] solves a Poisson equation whose coefficient may jump.
//! - [`ConjugateGradient`] solves any symmetric positive definite [`Operator`].
//! - [`Multigrid`] cycles on a [`Network`] of conductances, to precondition them.
//! - [`Biharmonic`] solves the fourth-order equation of a semi-implicit Cahn-Hilliard step by SOR.
//! - [`least_squares`] fits a small dense system.
//!
//! On the unit square with `q = 0` on the sides, `-lap q = 2 pi^2 sin(pi x) sin(pi y)` has the solution
//! `sin(pi x) sin(pi y)`. The error is second order, about `(pi h)^2 / 12`:
//!
//! ```
//! use std::f64::consts::PI;
//!
//! use tensio_linsolve::Poisson;
//! use tensio_mesh::{BoundaryKind, CellField, Geometry, Grid, kernel};
//!
//! let h = 1.0 / 32.0;
//! let grid = Grid::new(Geometry::Planar, [0.0; 2], h, [32; 2], |_| BoundaryKind::Wall)?;
//! let mode = |[x, y]: [f64; 2]| (PI * x).sin() * (PI * y).sin();
//! let source = CellField::sampled(&grid, |point| 2.0 * (PI * h).powi(2) * mode(point));
//!
//! let mut solution = CellField::new(&grid);
//! Poisson::new(&grid, |_| true).solve(&grid, &mut solution, &source, 1e-10)?;
//!
//! let error = grid.cells().largest(kernel!(|c| (solution[c] - mode(grid.position(c))).abs()));
//! assert!((error / ((PI * h).powi(2) / 12.0) - 1.0).abs() < 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coefficients;
mod conjugate_gradient;
mod dense;
mod error;
mod hierarchy;
mod multigrid;
mod network;
mod poisson;
mod refined_levels;
mod sor;
mod transfer;

pub use conjugate_gradient::{ConjugateGradient, Jacobi, Operator, Preconditioner};
pub use dense::least_squares;
pub use error::SolveError;
pub use multigrid::Multigrid;
pub use network::Network;
pub use poisson::Poisson;
pub use sor::Biharmonic;
