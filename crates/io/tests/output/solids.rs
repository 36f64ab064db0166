//! The surface of solids, against closed forms.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Range;

use serde::Deserialize;
use tensio_io::{Existing, OutputDir, OutputError, SolidSurfaces};

use crate::{common, fresh, names, read, write};

type Point = [f64; 3];
type Depth<'a> = &'a dyn Fn(Point) -> f64;

#[derive(Deserialize)]
struct Stored {
    solid_points: Vec<Point>,
    curves: Vec<Range<usize>>,
    triangles: Vec<[usize; 3]>,
}

impl Stored {
    /// In the box from -2 to 2.
    fn new(dimensions: usize, depths: &[Depth], cell: f64) -> Self {
        let (_scratch, directory) = fresh();
        directory
            .write_solids(&SolidSurfaces::trace(dimensions, depths, [-2.0; 3], [2.0; 3], cell))
            .unwrap();
        serde_json::from_str(&read(&directory, "solids.json")).unwrap()
    }

    /// What each curve encloses on its left, the least first.
    fn areas(&self) -> Vec<f64> {
        let area = |curve: &Range<usize>| {
            let points = &self.solid_points[curve.clone()];
            assert_eq!(points.first(), points.last());
            points.windows(2).map(|p| 0.5 * (p[0][0] * p[1][1] - p[0][1] * p[1][0])).sum()
        };
        let mut areas: Vec<f64> = self.curves.iter().map(area).collect();
        areas.sort_by(f64::total_cmp);
        areas
    }

    /// What the triangles enclose. They must be closed.
    fn volume(&self) -> f64 {
        let mut balance: HashMap<[usize; 2], i32> = HashMap::new();
        for [a, b] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            *balance.entry([a.min(b), a.max(b)]).or_default() += if a < b { 1 } else { -1 };
        }
        assert!(balance.values().all(|&sum| sum == 0));
        let cone = |triangle: &[usize; 3]| -> f64 {
            let [a, b, c] = triangle.map(|point| self.solid_points[point]);
            let terms = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];
            terms.iter().map(|&(i, j, k)| a[i] * (b[j] * c[k] - b[k] * c[j]) / 6.0).sum()
        };
        self.triangles.iter().map(cone).sum()
    }

    fn distance_to(&self, [x, y, z]: Point) -> f64 {
        let distances =
            self.solid_points.iter().map(|p| (p[0] - x).hypot(p[1] - y).hypot(p[2] - z));
        distances.fold(f64::INFINITY, f64::min)
    }
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < tolerance);
    assert!(is_close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

/// A cube of side 2, turned about z.
fn cube([x, y, z]: Point) -> f64 {
    1.0 - (0.8 * x + 0.6 * y).abs().max((0.8 * y - 0.6 * x).abs()).max(z.abs())
}

#[test]
fn a_turned_square_keeps_its_corners() {
    let square = Stored::new(2, &[&cube], 0.11);
    assert_close(&square.areas(), &[4.0], 1e-3);
    assert!(square.solid_points.len() < 10);
    for [x, y] in [[0.2, 1.4], [-1.4, 0.2], [-0.2, -1.4], [1.4, -0.2]] {
        assert!(square.distance_to([x, y, 0.0]) < 2e-3);
    }
}

#[test]
fn outlines_are_closed_along_the_box_and_holes_run_backwards() {
    let outside = |[x, y, _]: Point| (x * x + y * y).powi(3) - 1.0;
    assert_close(&Stored::new(2, &[&outside], 0.05).areas(), &[-PI, 16.0], 1e-3);
    let (floor, wall) = (|[_, y, _]: Point| -1.0 - y, |[x, ..]: Point| x - 1.5);
    assert_close(&Stored::new(2, &[&floor, &wall], 0.125).areas(), &[5.5], 1e-3);
}

#[test]
fn a_speck_in_a_large_box_is_found() {
    let speck = |[x, y, z]: Point| 2e-3 - (x - 0.317).hypot(y + 1.213).hypot(z);
    assert_close(&Stored::new(2, &[&speck], 2e-4).areas(), &[4e-6 * PI], 3e-3);
    assert_close(&[Stored::new(3, &[&speck], 4e-4).volume()], &[32e-9 * PI / 3.0], 1e-2);
}

#[test]
fn a_turned_cube_keeps_its_corners_with_few_triangles() {
    let solid = Stored::new(3, &[&cube], 0.23);
    assert_close(&[solid.volume()], &[8.0], 3e-3);
    assert!(solid.triangles.len() < 300, "{}", solid.triangles.len());
    assert!(
        solid.distance_to([0.2, 1.4, 1.0]) < 1e-2 && solid.distance_to([-1.4, 0.2, -1.0]) < 1e-2
    );
}

#[test]
fn a_bored_block_is_closed_along_the_box() {
    let block = Stored::new(3, &[&|[x, y, _]| x * x + y * y - 1.0], 0.25);
    assert_close(&[block.volume()], &[64.0 - 4.0 * PI], 1e-3);
}

#[test]
fn a_foam_on_a_fine_grid_has_a_bounded_surface() {
    let foam = Stored::new(3, &[&|point| point.iter().map(|x| (3.0 * PI * x).sin()).sum()], 1e-3);
    assert!((10_000..=20_000).contains(&foam.triangles.len()), "{}", foam.triangles.len());
    assert_close(&[foam.volume()], &[32.0], 2e-2);
}

#[test]
fn a_depth_that_jumps_or_is_no_number_still_has_an_outline() {
    let step = |[x, y, _]: Point| if x.hypot(y) < 1.0 { 1.0 } else { f64::NAN };
    assert_close(&Stored::new(2, &[&step], 0.05).areas(), &[PI], 1e-2);
    assert!(Stored::new(3, &[], 0.5).solid_points.is_empty());
}

#[test]
fn a_new_run_removes_the_solids_of_the_last_but_not_the_users() {
    let ((_scratch, directory), case) = (fresh(), common::with(&[]).unwrap());
    directory.write_case(&case).unwrap();
    write(&directory, "series.csv", "t,step,dt,phase_mass,");
    directory.write_solids(&SolidSurfaces::trace(2, &[&cube], [-2.0; 3], [2.0; 3], 0.5)).unwrap();
    assert_eq!(names(&directory, ""), ["case.ron", "series.csv", "solids.json", "solids.vtp"]);
    let path = directory.path().to_owned();
    drop(directory);
    let directory = OutputDir::create_for_run(&path, Existing::Replace, &case).unwrap();
    assert_eq!(names(&directory, ""), ["case.ron"]);

    write(&directory, "series.csv", "t,step,dt,phase_mass,");
    write(&directory, "solids.vtp", "<VTKFile type=\"PolyData\"><PolyData/></VTKFile>");
    let refusal = OutputDir::check_replaceable(&path, &case);
    assert!(matches!(refusal, Err(OutputError::InTheWay { path }) if path.ends_with("solids.vtp")));
}
