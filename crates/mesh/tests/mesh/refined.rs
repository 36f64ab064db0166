//! Refined grids: their leaves, their ghosts, their seams and the change from one to another.

use tensio_mesh::{
    BoundaryKind, CellField, Face, FaceField, Ghost, Grid, Interpolation, Regridding, Side, Tile,
};

use crate::{noise, revolved_grid, unit_grid};

/// `base` with two more levels around the tile of level 2 that has this index along every axis.
fn refined<const D: usize>(base: &Grid<D>, index: usize) -> Grid<D> {
    let mut levels = base.bare_levels();
    levels.require(Tile { level: 2, index: [index; D] }, 4);
    levels.nest(|_| 0);
    let blocks = base.blocks_for(&levels, &|_| 1.0);
    base.refined(levels, &blocks).unwrap()
}

fn volume<const D: usize>(grid: &Grid<D>) -> f64 {
    grid.integral(&CellField::sampled(grid, |_| 1.0))
}

fn outflow<const D: usize>(grid: &Grid<D>, u: &FaceField<D>, c: tensio_mesh::Cell<D>) -> f64 {
    let through = |f: Face<D>| grid.area_weight(f) * u[f];
    (0..D).map(|axis| through(c.upper(axis)) - through(c.lower(axis))).sum()
}

#[test]
fn the_leaves_fill_an_odd_domain_once() {
    for base in [unit_grid([23, 17], [BoundaryKind::Periodic; 2]), revolved_grid(0.5, [21, 19])] {
        for index in [0, 9, 16] {
            let grid = refined(&base, index);
            assert!((volume(&grid) / volume(&base) - 1.0).abs() < 1e-13);
            assert_eq!(grid.cells().count(), grid.cell_count());
            assert_eq!(grid.finest_spacing(), 0.25 * base.spacing());
        }
    }
}

/// The largest error of the ghosts beside the leaves, after they are filled from `exact`.
fn ghost_error<const D: usize>(
    grid: &Grid<D>,
    how: Interpolation,
    exact: impl Fn([f64; D]) -> f64,
) -> f64 {
    let mut field = CellField::new(grid);
    field.set_all(f64::NAN);
    grid.cells().sites().for_each(|c| field[c] = exact(grid.position(c)));
    grid.fill_ghosts_across(&mut field, 3, how, |_, _| Ghost::Kept);
    let mut errors = Vec::new();
    let mut check = |seam: tensio_mesh::SeamFace<D>| {
        let ghosts = (1..=3).map(|layer| seam.side.cell(seam.face, -layer));
        errors.extend(ghosts.map(|c| (field[c] - exact(grid.position(c))).abs()));
    };
    grid.seams().each_fine(&mut check);
    grid.seams().each_coarse(&mut check);
    errors.into_iter().max_by(f64::total_cmp).expect("a seam")
}

#[test]
fn ghosts_across_a_seam_are_exact_for_polynomials() {
    fn check<const D: usize>(grid: &Grid<D>) {
        let linear = |x: [f64; D]| 1.0 + 0.3 * x[0] - 0.7 * x[D - 1] + 0.1 * x[0] * x[1];
        let cubic = |x: [f64; D]| linear(x) + 0.01 * x[0].powi(3) - 0.02 * x[1] * x[D - 1].powi(2);
        assert!(ghost_error(grid, Interpolation::Conservative, linear) < 1e-12);
        assert!(ghost_error(grid, Interpolation::Cubic, cubic) < 1e-11);
        assert!(ghost_error(grid, Interpolation::Constant, |_| 2.5) < 1e-14);
        assert!(ghost_error(grid, Interpolation::Constant, linear) > 0.1);
    }
    check(&refined(&unit_grid([33, 30], [BoundaryKind::Wall; 2]), 15));
    check(&refined(&unit_grid([28, 29, 28], [BoundaryKind::Wall; 3]), 13));
}

#[test]
fn matched_fluxes_cancel_between_the_levels() {
    let grid = refined(&revolved_grid(0.5, [21, 19]), 3);
    let mut flux = FaceField::new(&grid);
    grid.faces().sites().for_each(|f| flux[f] = noise(grid.position(f)));
    grid.fill_ghosts(&mut flux, 0, |_: Side, _| Ghost::Odd);
    let total =
        |flux: &FaceField<2>| grid.cells().sites().map(|c| outflow(&grid, flux, c)).sum::<f64>();
    assert!(total(&flux).abs() > 0.1);
    grid.seams().match_fluxes(&mut flux);
    assert!(total(&flux).abs() < 1e-11);
}

#[test]
fn a_regridding_keeps_the_integral_and_a_velocity_free_of_divergence() {
    let base = revolved_grid(0.5, [21, 19]);
    let (old, new) = (refined(&base, 3), refined(&base, 6));
    let regridding = Regridding::new(&old, &new);
    for how in [Interpolation::Constant, Interpolation::Conservative] {
        let mut field = CellField::sampled(&old, |x| 2.0 + noise(x));
        let before = old.integral(&field);
        regridding.carry(&mut field, how);
        assert!((new.integral(&field) / before - 1.0).abs() < 1e-13);
    }

    // The flux through a face is the difference of a stream function between its ends.
    let stream = |[r, z]: [f64; 2]| r * r * (r + 0.7 * z).sin();
    let mut u = FaceField::new(&old);
    for f in old.faces().sites() {
        let end = |way: f64| {
            let mut point = old.position(f);
            point[1 - f.axis()] += 0.5 * way * old.cell_size(f);
            stream(point)
        };
        let sign = if f.axis() == 0 { -1.0 } else { 1.0 };
        u[f] = if old.area_weight(f) > 0.0 {
            sign * (end(1.0) - end(-1.0)) / old.area_weight(f)
        } else {
            0.0
        };
    }
    regridding.carry_velocity(&mut u);
    assert!(new.levels() != old.levels());
    assert!(new.cells().sites().all(|c| outflow(&new, &u, c).abs() < 1e-11));
}
