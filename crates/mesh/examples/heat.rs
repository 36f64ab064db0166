//! Explicit diffusion of a wave around a periodic box, written as one kernel.

use std::f64::consts::TAU;

use tensio_mesh::{BoundaryKind, CellField, Geometry, Grid, GridError, kernel, sum_axes};

fn main() -> Result<(), GridError> {
    let grid =
        Grid::new(Geometry::Planar, [0.0; 2], TAU / 64.0, [64, 64], |_| BoundaryKind::Periodic)?;
    let mut heat = CellField::sampled(&grid, |[x, y]| (x + y).cos());
    let mut next = CellField::new(&grid);
    let (steps, fourier) = (500, 0.2);
    for _ in 0..steps {
        grid.mirror(&mut heat, 1);
        grid.cells().fill(
            &mut next,
            kernel!(|c| {
                let bend = kernel!(|a| heat[c.shift(a, -1)] - 2.0 * heat[c] + heat[c.shift(a, 1)]);
                heat[c] + fourier * sum_axes::<2, f64>(bend)
            }),
        );
        std::mem::swap(&mut heat, &mut next);
    }
    let time = f64::from(steps) * fourier * grid.spacing().powi(2);
    let amplitude = grid.cells().largest(kernel!(|c| heat[c]));
    println!("amplitude {amplitude:.4}, exact {:.4}", (-2.0 * time).exp());
    Ok(())
}
