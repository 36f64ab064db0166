//! Contours and features on grids with solids.

use std::f64::consts::PI;

use tensio_mesh::BoundaryKind::{Periodic, Symmetry, Wall};
use tensio_mesh::Geometry::{Axisymmetric, Cartesian3d, Planar};
use tensio_mesh::{CellField, Grid, Team, Tile};
use tensio_phasefield::{ContactLaw, Contour, Grading, Interface, Thickness};

use crate::{assert_near, grid, length, worst};

/// A signed distance, positive inside.
type Depth<'a, const D: usize> = &'a (dyn Fn([f64; D]) -> f64 + Sync);

fn field<const D: usize>(grid: &Grid<D>, value: impl Fn([f64; D]) -> f64) -> CellField<D> {
    let mut field = CellField::new(grid);
    grid.cells().sites().for_each(|c| field[c] = value(grid.position(c)));
    field
}

fn with_solid<const D: usize>(grid: Grid<D>, solid: Depth<D>) -> Grid<D> {
    let inside = field(&grid, solid);
    grid.with_solids(&|point| (solid(point), 0), &inside)
}

/// `grid` with one more level within seven of its finer cells of the `surfaces`.
fn refined<const D: usize>(grid: &Grid<D>, surfaces: &[Depth<D>]) -> Grid<D> {
    let (whole, mut levels) = (grid.unsplit(), grid.bare_levels());
    let is_near =
        |point: [f64; D]| surfaces.iter().any(|at| at(point).abs() < 3.5 * grid.spacing());
    let near = whole.cells().sites().filter(|&c| is_near(whole.position(c)));
    near.for_each(|c| levels.cover(whole.tile_of(c)));
    let blocks = grid.blocks_for(&levels, &|_| 1.0);
    grid.refined(levels, &blocks).unwrap()
}

/// psi is `drop` down to three cells under the solid's surface, and noise further down.
fn interface<const D: usize>(grid: &Grid<D>, solid: Depth<D>, drop: Depth<D>) -> Interface<D> {
    let h = grid.finest_spacing();
    let noise = |point: [f64; D]| h * point.iter().map(|x| (2.0 * x / h).sin()).sum::<f64>();
    let psi = field(grid, |point| if solid(point) < 3.0 * h { drop(point) } else { noise(point) });
    Interface::new(grid, Thickness::from_cahn(0.75 * h), &psi)
}

/// The same where the drop meets the solid at an angle with this `cosine`, by which psi is continued under the surface.
fn wetting<const D: usize>(
    grid: &Grid<D>,
    solid: Depth<D>,
    drop: Depth<D>,
    cosine: f64,
) -> Interface<D> {
    let mut interface = interface(grid, solid, drop);
    interface.set_solid_wetting(grid, move |_, _| ContactLaw::new(cosine.acos().to_degrees()));
    interface
}

fn ball<const D: usize>(centre: [f64; D], radius: f64) -> impl Fn([f64; D]) -> f64 + Sync {
    move |point| radius - length::<D>(std::array::from_fn(|a| point[a] - centre[a]))
}

fn dot<const D: usize>(u: [f64; D], v: [f64; D]) -> f64 {
    (0..D).map(|axis| u[axis] * v[axis]).sum()
}

/// The errors in the volume, the area, the centroid and the integral of the height, of the unit ball's cap
/// above the plane at `base` along `normal`.
fn cap_errors<const D: usize>(grid: Grid<D>, normal: [f64; D], base: f64) -> [f64; 4] {
    let (solid, drop) = (|point: [f64; D]| base - dot(point, normal), ball([0.0; D], 1.0));
    let (is_planar, rim) = (grid.geometry() == Planar, (1.0 - base * base).sqrt());
    let [volume, area, moment, height] = match is_planar {
        true => [base.acos() - base * rim, 2.0 * base.acos(), 2.0 * rim.powi(3) / 3.0, 2.0 * rim],
        false => [
            PI * (1.0 - base).powi(2) * (2.0 + base) / 3.0,
            2.0 * PI * (1.0 - base),
            PI * rim.powi(4) / 4.0,
            PI * rim * rim,
        ],
    };
    let grid = with_solid(grid, &solid);
    let contour = Contour::new(&grid, &wetting(&grid, &solid, &drop, base));
    let [cap] = contour.drops() else { panic!("{:?}", contour.drops()) };
    assert!(contour.points().all(|point| solid(point) < 1e-6));
    assert_near(contour.mean(contour.velocities(|_, x| x[1]))[1], cap.centroid[1], 1e-12);
    [
        cap.volume / volume - 1.0,
        cap.area / area - 1.0,
        worst((0..D).map(|axis| cap.centroid[axis] - normal[axis] * moment / volume)),
        contour.surface_integrals(|point| dot(point, normal))[0] / height - 1.0,
    ]
}

#[test]
fn a_cap_on_a_tilted_plane_is_second_order() {
    // Contact angles of 37, 90 and 143 degrees, and a wall through the cells' centres.
    for (normal, base) in
        [([0.6, 0.8], 0.8), ([0.28, 0.96], 0.0), ([-0.8, 0.6], -0.8), ([0.0, 1.0], 0.0625)]
    {
        for n in [8, 16, 32] {
            let errors = cap_errors(grid(Planar, n, Wall), normal, base);
            assert!(worst(errors.into_iter()) < 1.0 / (n * n) as f64, "{base} {n} {errors:?}");
        }
    }
}

#[test]
fn the_thin_rim_of_a_flat_cap_belongs_to_it() {
    for step in 0..12 {
        let (sin, cos) = (0.13 * f64::from(step)).sin_cos();
        // A contact angle of 18 degrees.
        assert!(cap_errors(grid(Planar, 24, Wall), [sin, cos], 0.95)[1].abs() < 1e-2);
    }
    cap_errors(grid(Cartesian3d, 8, Wall), [0.48, 0.64, 0.6], 0.85);
}

#[test]
fn a_cap_in_space_is_second_order() {
    for (base, n) in [(0.4, 5), (0.4, 10), (-0.6, 5), (-0.6, 10)] {
        let tilted = cap_errors(grid(Cartesian3d, n, Wall), [0.48, 0.64, 0.6], base);
        let revolved = cap_errors(grid(Axisymmetric, 3 * n, Wall), [0.0, 1.0], base);
        assert!(worst(tilted.into_iter()) < 1.0 / (n * n) as f64, "{n} {tilted:?}");
        assert!(worst(revolved.into_iter()) < 1.0 / (9 * n * n) as f64, "{n} {revolved:?}");
    }
}

#[test]
fn a_drop_on_a_cylinder_is_one_open_curve() {
    // Two unit circles, a radius apart, share a lens with corners of 120 degrees.
    let (solid, drop) = (ball([0.03, -0.45], 1.0), ball([0.03, 0.55], 1.0));
    let (lens, half_width) = (2.0 * PI / 3.0 - 0.75f64.sqrt(), 0.75f64.sqrt());
    for grid in [grid(Planar, 24, Wall), refined(&grid(Planar, 12, Wall), &[&solid, &drop])] {
        let grid = with_solid(grid, &solid);
        let contour = Contour::new(&grid, &wetting(&grid, &solid, &drop, 0.5));
        assert_eq!(contour.drops().len(), 1);
        assert_near(contour.volume(), PI - lens, 1e-3);
        assert_near(contour.area(), 4.0 * PI / 3.0, 1e-3);
        assert_near(contour.centroid()[1], (0.55 * PI - 0.05 * lens) / (PI - lens), 1e-3);
        let bounds = contour.bounds().unwrap().concat();
        (0..4).for_each(|k| assert_near(bounds[k], [-0.97, 0.05, 1.03, 1.55][k], 1e-3));
        let outline = contour.outline(|_| 0.0);
        assert_eq!(outline.curves.len(), 1);
        let ends = [outline.points[0], outline.points[outline.points.len() - 1]];
        for (end, x) in ends.iter().zip([half_width, -half_width]) {
            assert_near(length([end.position[0] - 0.03 - x, end.position[1] - 0.05]), 0.0, 1e-3);
        }
    }
}

#[test]
fn a_bead_on_a_fibre_has_no_neck_where_it_ends() {
    let (solid, drop) = (|[r, _]: [f64; 2]| 0.6 - r, ball([0.0, 0.1], 1.0));
    let grid = with_solid(grid(Axisymmetric, 24, Wall), &solid);
    let contour = Contour::new(&grid, &wetting(&grid, &solid, &drop, 0.6));
    assert_near(contour.volume(), PI * 1.6f64.powi(3) / 6.0, 2e-3);
    assert_near(contour.area(), 3.2 * PI, 5e-3);
    assert_eq!(contour.neck(), None);
}

#[test]
fn a_half_disc_has_the_moments_of_its_half() {
    let (solid, drop) = (|point| -dot(point, [-0.6, 0.8]), ball([0.0; 2], 1.0));
    let grid = with_solid(grid(Planar, 24, Wall), &solid);
    let contour = Contour::new(&grid, &interface(&grid, &solid, &drop));
    let ellipse = contour.equivalent_ellipsoid().unwrap();
    assert_near(ellipse.semi_axes[0], 1.0, 1e-3);
    assert_near(ellipse.semi_axes[1], (1.0 - 64.0 / (9.0 * PI * PI)).sqrt(), 1e-3);
    assert_near(ellipse.inclination(), 0.75f64.atan().to_degrees(), 0.05);
}

fn assert_plate_parts<const D: usize>(grid: Grid<D>, normal: [f64; D], shift: f64) {
    let h = grid.spacing();
    let solid = |point: [f64; D]| 1.5 * h - (dot(point, normal) - shift * h).abs();
    let grid = with_solid(grid, &solid);
    let contour = Contour::new(&grid, &interface(&grid, &solid, &ball([0.0; D], 1.0)));
    assert_eq!(contour.drops().len(), 2, "{normal:?} {shift}");
}

#[test]
fn a_plate_of_three_cells_parts_two_drops() {
    for shift in [0.0, 0.25, 0.5] {
        assert_plate_parts(grid(Planar, 8, Wall), [0.0, 1.0], shift);
        assert_plate_parts(grid(Planar, 8, Wall), [0.5f64.sqrt(); 2], shift);
        assert_plate_parts(grid(Cartesian3d, 4, Wall), [3f64.sqrt().recip(); 3], shift);
    }
}

#[test]
fn what_lies_just_under_a_wall_is_no_drop() {
    let solid = |[_, y]: [f64; 2]| 0.01 - y;
    let (hidden, free) = (ball([-1.0, -0.5], 0.49), ball([1.0, 1.0], 0.5));
    let grid = with_solid(grid(Planar, 16, Wall), &solid);
    let contour = Contour::new(&grid, &interface(&grid, &solid, &|x| hidden(x).max(free(x))));
    assert_eq!(contour.drops().len(), 1);
    assert_near(contour.surface_integrals(|_| 1.0)[0], PI, 3e-3);
}

#[test]
fn the_triangles_of_a_cap_are_open_only_along_the_wall() {
    let solid = |point| 0.2 - dot(point, [0.48, 0.64, 0.6]);
    let grid = with_solid(grid(Cartesian3d, 6, Wall), &solid);
    let outline =
        Contour::new(&grid, &interface(&grid, &solid, &ball([0.0; 3], 1.0))).outline(|_| 0.0);
    let mut edges: Vec<[usize; 2]> =
        outline.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    edges.sort_unstable();
    let mut rim = 0.0;
    for edge in edges.iter().filter(|&&[a, b]| edges.binary_search(&[b, a]).is_err()) {
        let [from, to] = edge.map(|point| outline.points[point].position);
        assert_near(solid(from), 0.0, 1e-6);
        rim += length::<3>(std::array::from_fn(|axis| to[axis] - from[axis]));
    }
    assert_near(rim / (2.0 * PI * 0.96f64.sqrt()), 1.0, 1e-2);
}

/// Wavy drops on a wavy floor, which cross blocks and sides.
fn assert_storage_changes_nothing<const D: usize>(coarse: &Grid<D>, fine: &Grid<D>) {
    let solid = |x: [f64; D]| 0.95 * (0.2 * (0.5 * PI * x[0]).cos() + 0.5 - x[1].abs());
    let drop = |x: [f64; D]| {
        let waves: f64 = (0..D).map(|a| (0.5 * PI * x[a] + 0.7 * a as f64).cos()).sum();
        0.4 * (waves - 0.3 * D as f64)
    };
    let measure = |grid: Grid<D>| {
        let grid = with_solid(grid, &solid);
        let contour = Contour::new(&grid, &interface(&grid, &solid, &drop));
        let numbers = contour.drops().iter().flat_map(|drop| [drop.volume, drop.area]);
        let outline = contour.outline(|_| 0.0);
        let counts = [outline.points.len(), outline.curves.len(), outline.triangles.len()];
        (numbers.collect::<Vec<f64>>(), counts)
    };
    let alone = measure(fine.clone());
    assert!(alone.0.len() >= 2);
    let split = Team::of_threads(3, |team| measure(fine.split(&team).unwrap()));
    let levels = Team::of_threads(2, |team| {
        measure(refined(&coarse.split(&team).unwrap(), &[&solid, &drop]))
    });
    for (numbers, counts) in [&split[0], &levels[0]] {
        assert_eq!((numbers.len(), counts), (alone.0.len(), &alone.1));
        numbers.iter().zip(&alone.0).for_each(|(&one, &other)| assert_near(one, other, 1e-6));
    }
}

#[test]
fn blocks_and_levels_find_the_same_drops() {
    for kind in [Periodic, Symmetry] {
        assert_storage_changes_nothing::<2>(&grid(Planar, 12, kind), &grid(Planar, 24, kind));
        assert_storage_changes_nothing::<3>(
            &grid(Cartesian3d, 4, kind),
            &grid(Cartesian3d, 8, kind),
        );
    }
}

/// The finer tiles that a flat interface calls for if its gaps must span `cells` cells, and its curved share.
fn features(solid: Depth<2>, drop: Depth<2>, cells: f64) -> (Vec<Tile<2>>, f64) {
    let grid = with_solid(refined(&grid(Planar, 16, Periodic), &[solid]), solid);
    let h = grid.finest_spacing();
    let noise = |[x, y]: [f64; 2]| h * (x / h).sin() * (y / h).sin();
    let psi = field(&grid, |point| if solid(point) < 3.0 * h { drop(point) } else { noise(point) });
    let grading = Grading::uniform(&grid, Thickness::from_cahn(1.5 * h), 0);
    let found =
        Interface::graded_under_way(&grid, grading, &psi, |_| false).features(&grid, cells, 0..=1);
    (found.tiles, found.curved_share)
}

#[test]
fn features_lie_in_the_fluid_alone() {
    // An interface that goes straight through a plate has none.
    let plate = |[_, y]: [f64; 2]| 0.4 - y.abs();
    assert_eq!(features(&plate, &|[x, _]| 1.01 - x.abs(), 6.0), (Vec::new(), 0.0));
    // A film on a solid is one if it is thinner than the cells asked for: here it spans 5.
    let film = |[_, y]: [f64; 2]| 0.4 + 5.0 / 16.0 + 0.001 - y.abs();
    assert_eq!(features(&plate, &film, 3.0).0, []);
    assert_ne!(features(&plate, &film, 6.0).0, []);
}
