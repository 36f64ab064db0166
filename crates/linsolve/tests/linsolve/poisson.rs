//! The Poisson solver against closed forms, and its convergence on growing grids.

use std::f64::consts::{PI, TAU};

use tensio_linsolve::Poisson;
use tensio_mesh::{BoundaryKind, CellField, Geometry, Grid, Team};

use crate::grid;

/// Iterations for eight digits, around a ball whose coefficient is `ratio` times that outside.
fn iterations<const D: usize>(grid: &Grid<D>, ratio: f32) -> usize {
    let centre: [f64; D] = std::array::from_fn(|a| 0.45 * grid.length(a));
    let distance = |x: [f64; D]| (0..D).map(|a| (x[a] - centre[a]).powi(2)).sum::<f64>().sqrt();
    let mut inside =
        CellField::sampled(grid, |x| 0.5 - 0.5 * ((distance(x) - 0.2) / grid.spacing()).tanh());
    grid.mirror(&mut inside, 1);
    let mut solver = Poisson::new(grid, |side| grid.boundary(side) == BoundaryKind::Open);
    solver.set_coefficient(grid, |f| {
        let share = 0.5 * (inside[f.below()] + inside[f.above()]) as f32;
        1.0 / (1.0 - share + share / ratio)
    });
    let source = CellField::sampled(grid, |x| (TAU * x[0]).cos() * (9.0 * x[1]).sin());
    solver.solve(grid, &mut CellField::new(grid), &source, 1e-8).unwrap()
}

/// `holds` must accept the iterations on four growing grids, for every kind of problem.
fn assert_iterations(holds: impl Fn([usize; 4]) -> bool) {
    use BoundaryKind::{Open, Periodic, Wall};
    use Geometry::{Axisymmetric, Planar};
    let mut failures = Vec::new();
    for (geometry, kind) in
        [(Planar, Wall), (Planar, Periodic), (Planar, Open), (Axisymmetric, Open)]
    {
        for ratio in [1.0, 1e3, 1e-3] {
            let counts = [[64, 64], [97, 61], [256, 256], [513, 389]]
                .map(|cells| iterations(&grid(geometry, cells, kind), ratio));
            if !holds(counts) {
                failures.push((geometry, kind, ratio, counts));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn sixteen_iterations_suffice_at_a_ratio_of_1000() {
    assert_iterations(|counts| counts.iter().all(|&n| n <= 16));
}

#[test]
fn iterations_do_not_grow_with_the_grid_at_a_ratio_of_1000() {
    assert_iterations(|counts| counts.iter().all(|&n| n <= counts[0] + 4));
}

#[test]
fn three_dimensions_converge_as_fast() {
    for cells in [[24, 24, 24], [49, 37, 43]] {
        let count = iterations(&grid(Geometry::Cartesian3d, cells, BoundaryKind::Wall), 1e3);
        assert!(count <= 16, "{count}");
    }
}

#[test]
fn iterations_do_not_grow_with_the_ranks() {
    fn assert_same<const D: usize>(whole: &Grid<D>) {
        let alone = iterations(whole, 1e3);
        for ranks in [2, 3, 8, 12] {
            let shared =
                Team::of_threads(ranks, |team| iterations(&whole.split(&team).unwrap(), 1e3));
            assert!(
                shared.iter().all(|&count| count.abs_diff(alone) <= 1),
                "{shared:?} for {alone}"
            );
        }
    }
    // Large enough for several split levels, whose cuts then fall on odd cells.
    assert_same(&grid(Geometry::Planar, [513, 389], BoundaryKind::Periodic));
    assert_same(&grid(Geometry::Axisymmetric, [420, 610], BoundaryKind::Open));
    assert_same(&grid(Geometry::Cartesian3d, [75, 68, 84], BoundaryKind::Wall));
}

/// The largest error for `x = exact`, which is zero on the open sides.
fn error<const D: usize>(
    grid: &Grid<D>,
    exact: impl Fn([f64; D]) -> f64,
    laplacian: impl Fn([f64; D]) -> f64,
) -> f64 {
    let source = CellField::sampled(grid, |x| -laplacian(x) * grid.spacing().powi(2));
    let mut x = CellField::new(grid);
    let mut solver = Poisson::new(grid, |side| grid.boundary(side) == BoundaryKind::Open);
    solver.solve(grid, &mut x, &source, 1e-13).unwrap();
    grid.cells().sites().map(|c| (x[c] - exact(grid.position(c))).abs()).fold(0.0, f64::max)
}

#[test]
fn the_solution_is_second_order_in_each_geometry() {
    fn wave<const D: usize>(x: [f64; D]) -> f64 {
        x.iter().map(|x| (PI * x).sin()).product()
    }
    let open = BoundaryKind::Open;
    let planar =
        |n| error(&grid(Geometry::Planar, [n; 2], open), wave, |x| -2.0 * PI * PI * wave(x));
    let solid =
        |n| error(&grid(Geometry::Cartesian3d, [n; 3], open), wave, |x| -3.0 * PI * PI * wave(x));
    let revolved = |n| {
        let exact = |[r, z]: [f64; 2]| (1.0 - r * r) * (PI * z).sin();
        let laplacian = |x: [f64; 2]| -4.0 * (PI * x[1]).sin() - PI * PI * exact(x);
        error(&grid(Geometry::Axisymmetric, [n; 2], open), exact, laplacian)
    };
    for ratio in [planar(17) / planar(34), solid(17) / solid(34), revolved(17) / revolved(34)] {
        assert!(ratio.log2() > 1.9, "order {}", ratio.log2());
    }
}

/// `base` with so many more levels around a point of the ball's surface.
fn refined(base: &Grid<2>, level: usize) -> Grid<2> {
    let mut levels = base.bare_levels();
    let index = [0.65, 0.45].map(|x| (x * (base.domain_counts()[0] << level) as f64) as usize / 4);
    levels.require(tensio_mesh::Tile { level, index }, 8);
    levels.nest(|_| 0);
    let blocks = base.blocks_for(&levels, &|_| 1.0);
    base.refined(levels, &blocks).unwrap()
}

#[test]
fn iterations_do_not_grow_with_the_levels() {
    let base = grid(Geometry::Planar, [37, 37], BoundaryKind::Open);
    for ratio in [1.0, 1e3, 1e-3] {
        let counts = [1, 4, 8].map(|level| iterations(&refined(&base, level), ratio));
        assert!(counts.iter().all(|&count| count <= 18 && count <= counts[0] + 5), "{counts:?}");
    }
}

#[test]
fn a_refined_grid_converges_at_first_order() {
    let errors = [32, 64, 128].map(|count| {
        let base = grid(Geometry::Planar, [count; 2], BoundaryKind::Open);
        let mut levels = base.bare_levels();
        let middle = tensio_mesh::indices([count / 16; 2], [count / 8; 2]);
        middle.for_each(|index| levels.cover(tensio_mesh::Tile { level: 0, index }));
        let blocks = base.blocks_for(&levels, &|_| 1.0);
        let (grid, k) = (base.refined(levels, &blocks).unwrap(), PI / base.length(0));
        let exact = |[x, y]: [f64; 2]| (k * x).sin() * (2.0 * k * y).sin();
        let source = CellField::sampled(&grid, |x| 5.0 * (k * grid.spacing()).powi(2) * exact(x));
        let mut x = CellField::new(&grid);
        Poisson::new(&grid, |_| true).solve(&grid, &mut x, &source, 1e-12).unwrap();
        grid.cells()
            .sites()
            .map(|c| (x[c] - exact(grid.position(c))).powi(2) * c.scale().powi(2))
            .sum::<f64>()
            .sqrt()
            / count as f64
    });
    assert!(
        errors[0] < 2e-3 && errors.windows(2).all(|pair| pair[0] > 1.8 * pair[1]),
        "{errors:?}"
    );
}
