//! Loops over regions, and the functions that vectorise in them.

use tensio_mesh::BoundaryKind::Wall;
use tensio_mesh::{CellField, EdgeField, FaceField, Region, Total, exp, kernel, ln};

use crate::{noise, unit_grid};

#[test]
fn a_loop_visits_each_site_once() {
    let grid = unit_grid([131, 23, 29], [Wall; 3]);
    let mut visits: EdgeField<3> = EdgeField::new(&grid);
    let Total(count) = grid.edges().sweep(&mut visits, kernel!(|_, old| (old + 1.0, Total(1.0))));
    assert_eq!(count, f64::from(132 * 24 * 29 + 132 * 23 * 30 + 131 * 24 * 30));
    assert!(grid.edges().sites().all(|e| visits[e] == 1.0));
}

#[test]
fn a_loop_keeps_to_its_region() {
    let grid = unit_grid([9, 7], [Wall; 2]);
    let mut field = CellField::new(&grid);
    Region::boxed(&grid, |_, axis| [2..5, 3..7][axis].clone()).fill(&mut field, kernel!(|_| 1.0));
    for c in grid.cells().sites() {
        assert_eq!(field[c], f64::from((2..5).contains(&c.index(0)) && c.index(1) >= 3));
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let grid = unit_grid([701, 433], [Wall; 2]);
    let mut q = CellField::sampled(&grid, |x| noise(x) * exp(9.0 * noise([x[1], x[0]])));
    grid.mirror(&mut q, 1);
    let compute = || {
        let mut jumps = FaceField::new(&grid);
        grid.faces().fill(&mut jumps, kernel!(|f| q[f.above()] - 0.3 * q[f.below()]));
        let values: Vec<f64> = grid.faces().sites().map(|f| jumps[f]).collect();
        (
            grid.faces().sum(kernel!(|f| jumps[f])),
            grid.faces().largest(kernel!(|f| jumps[f])),
            values,
        )
    };
    let [one, two, three] = [1, 2, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(compute)
    });
    assert!(one == two && one == three);
    let (sum, largest, values) = one;
    assert_eq!(largest, values.iter().copied().fold(0.0, f64::max));
    assert!((sum - values.iter().sum::<f64>()).abs() < 1e-10 * largest);
}

#[test]
fn the_logarithm_has_14_digits() {
    assert_eq!(ln(1.0), 0.0);
    let near_one = (500..2000).map(|i| f64::from(i) * 1e-3);
    for x in (-3000..3000).map(|i| 1.2345f64.powi(i)).chain(near_one) {
        assert!((ln(x) - x.ln()).abs() < 2e-14 * x.ln().abs().max(1.0), "{x}");
    }
}

#[test]
fn the_exponential_has_12_digits() {
    assert_eq!(exp(0.0), 1.0);
    for x in (-10_000..=10_000).map(|i| 0.07 * f64::from(i)) {
        assert!((exp(x) / x.exp() - 1.0).abs() < 1e-12, "{x}");
    }
}
