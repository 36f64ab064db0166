//! Conjugate gradients on an operator of the caller's own.

use std::f64::consts::PI;

use tensio_linsolve::{ConjugateGradient, Jacobi, Operator, SolveError};
use tensio_mesh::{AtCell, BoundaryKind, Cell, CellField, Geometry, Ghost, Grid, Region};

/// `mass x - h^2 lap x`, with x = 0 on the sides.
struct Helmholtz {
    grid: Grid<2>,
    mass: CellField<2>,
}

impl Operator<AtCell, 2, f64> for Helmholtz {
    fn unknowns(&self) -> &Region<AtCell, 2> {
        self.grid.cells()
    }

    fn fill_ghosts(&self, x: &mut CellField<2>) {
        self.grid.fill_ghosts(x, 1, |_, _| Ghost::Odd);
    }

    fn apply(&self, x: &CellField<2>, c: Cell<2>) -> f64 {
        let around: f64 = (0..2).map(|a| x[c.shift(a, -1)] + x[c.shift(a, 1)]).sum();
        (self.mass[c] + 4.0) * x[c] - around
    }

    fn error_scale(&self, c: Cell<2>) -> f64 {
        1.0 / (self.mass[c] + 4.0)
    }
}

/// Solves for the right side of `exact`, and checks any solution. Returns the iterations.
fn recover(
    mass: fn([f64; 2]) -> f64,
    exact: fn([f64; 2]) -> f64,
    most_iterations: usize,
) -> Result<usize, SolveError> {
    let grid = &crate::grid(Geometry::Planar, [20, 20], BoundaryKind::Wall);
    let operator = Helmholtz { grid: grid.clone(), mass: CellField::sampled(grid, mass) };
    let inverse_diagonal = CellField::sampled(grid, |x| 1.0 / (mass(x) + 4.0));
    let (mut exact, mut x) = (CellField::sampled(grid, exact), CellField::new(grid));
    operator.fill_ghosts(&mut exact);
    let mut solver = ConjugateGradient::new(grid, most_iterations);
    solver.start(&operator, |c| operator.apply(&exact, c));
    let iterations = solver.solve(&operator, &mut Jacobi(&inverse_diagonal), &mut x, 1e-11)?;
    assert!(grid.cells().sites().all(|c| (x[c] - exact[c]).abs() < 1e-8));
    Ok(iterations)
}

fn rough([x, y]: [f64; 2]) -> f64 {
    (300.0 * x * y + x).sin()
}

#[test]
fn three_eigenvectors_take_three_iterations() {
    let modes = |[x, y]: [f64; 2]| {
        [2.0, 9.0, 17.0].iter().map(|k| (k * PI * x).sin() * (k * PI * y).sin()).sum()
    };
    assert_eq!(recover(|_| 0.5, modes, 100), Ok(3));
}

#[test]
fn the_diagonal_takes_out_a_contrast_of_a_million() {
    // The scaled spectrum lies within 1 +- 1/2, so each iteration gains a factor of 2 + sqrt 3.
    let iterations = recover(|[x, y]| 4.0 * 1e6f64.powf(x * y), rough, 100).unwrap();
    assert!(iterations <= 26, "{iterations}");
}

#[test]
fn a_zero_right_side_gives_zero() {
    assert!(recover(|_| 0.0, |_| 0.0, 100).is_ok());
}

#[test]
fn failures_are_reported() {
    let stalled = recover(|_| 0.0, rough, 5);
    assert!(matches!(stalled, Err(SolveError::Stalled { iterations: 5, excess }) if excess > 1.0));
    assert_eq!(recover(|_| 1.0, |[x, _]| (x - 0.5).sqrt(), 100), Err(SolveError::NotFinite));
}
