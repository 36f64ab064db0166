//! The potential of a uniform charge in a grounded box that holds a disc of 1000 times the
//! permittivity. The number of iterations hardly depends on the grid.

use tensio_linsolve::Poisson;
use tensio_mesh::{BoundaryKind, CellField, Geometry, Grid, kernel};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for n in [50, 100, 200, 400] {
        let h = 2.0 / n as f64;
        let grid = Grid::new(Geometry::Planar, [-1.0; 2], h, [n; 2], |_| BoundaryKind::Wall)?;
        let mut poisson = Poisson::new(&grid, |_| true);
        poisson.set_coefficient(&grid, |face| {
            let [x, y] = grid.position(face);
            if x.hypot(y) < 0.4 { 1000.0 } else { 1.0 }
        });
        let (source, mut potential) = (CellField::sampled(&grid, |_| h * h), CellField::new(&grid));
        let iterations = poisson.solve(&grid, &mut potential, &source, 1e-6 * h * h)?;
        let peak = grid.cells().largest(kernel!(|c| potential[c]));
        println!("{n:>3} cells: peak {peak:.4} after {iterations} iterations");
    }
    Ok(())
}
