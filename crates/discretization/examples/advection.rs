//! Carries a bump once around a periodic box, with WENO5 and SSP Runge-Kutta stages.

use tensio_discretization::{divergence, ssp_stages, weno5};
use tensio_mesh::{BoundaryKind, CellField, FaceField, Geometry, Grid, GridError, REACH, kernel};

fn main() -> Result<(), GridError> {
    for n in [32, 64, 128] {
        let h = 2.0 / n as f64;
        let grid = Grid::new(Geometry::Planar, [-1.0; 2], h, [n; 2], |_| BoundaryKind::Periodic)?;
        let bump = CellField::sampled(&grid, |[x, y]| (-20.0 * (x * x + y * y)).exp());
        let (mut q, mut saved, mut flux) = (bump.clone(), bump.clone(), FaceField::new(&grid));
        // The velocity is (1, 1), and each step crosses one cell.
        for stage in (0..n).flat_map(|_| ssp_stages(h, 0.25 * h)) {
            if stage.saves() {
                saved.copy_from(&q);
            }
            grid.mirror(&mut q, REACH);
            grid.faces().fill(&mut flux, kernel!(|f| weno5(&q, f, 1.0, 1.0)));
            let rate = kernel!(|c| -divergence(&grid, c, kernel!(|f| flux[f])));
            grid.cells().update(&mut q, kernel!(|c, q| stage.advance(saved[c], q, rate(c))));
        }
        let error = grid.cells().largest(kernel!(|c| (q[c] - bump[c]).abs()));
        println!("{n:>3} cells: error {error:.1e}");
    }
    Ok(())
}
