//! Solids in a movie.

use std::f64::consts::PI;

use tempfile::TempDir;
use tensio_io::{Connectivity, Contour, MovieRegion, OutputDir, SolidSurfaces};

use crate::{FASTEST, Picture, Rgb, frame, pictures, point, run};

const SOLID: Rgb = [184, 188, 194];
const NO_VALUE: Rgb = [226, 229, 234];

fn add_solid(run: &TempDir, dimensions: usize, depth: &dyn Fn([f64; 3]) -> f64) {
    let solids =
        SolidSurfaces::trace(dimensions, &[depth], [0.0, -2.0, -2.0], [8.0, 2.0, 2.0], 0.25);
    OutputDir::reopen(run.path()).unwrap().write_solids(&solids).unwrap();
}

fn count(picture: &Picture, is_wanted: impl Fn(Rgb) -> bool) -> f64 {
    picture.pixels.iter().filter(|&&pixel| is_wanted(pixel)).count() as f64
}

#[test]
fn a_ring_is_grey_and_the_field_reaches_its_wall() {
    let ring = |[x, y, _]: [f64; 3]| 0.55 - ((x - 4.0).hypot(y) - 1.55).abs();
    let is_solid = |n: usize| ring([(n % 8) as f64 + 0.5, (n / 8) as f64 - 1.5, 0.0]) > 0.0;
    let mut frame = frame(0.0, &[], &|n| if is_solid(n) { f64::NAN } else { 1.0 });
    frame.slice.pressure = frame.slice.velocity.iter().map(|[u, _]| *u).collect();
    let run = run(&[], &[frame]);
    add_solid(&run, 2, &ring);
    let picture = &pictures(&run, |_| {})[0];
    // The box is 900 pixels long, and the line along a wall covers one of the solid's.
    let area = count(picture, |pixel| pixel == SOLID) / 112.5f64.powi(2);
    // The box cuts two segments of 0.086 off the ring.
    assert!((area / (3.41 * PI - 0.172) - 0.98).abs() < 0.02, "{area}");
    assert_eq!(count(picture, |pixel| pixel == NO_VALUE), 0.0);
    assert!(count(picture, |pixel| pixel == FASTEST) > 0.6 * 900.0 * 450.0);
}

#[test]
fn a_channel_hides_nothing_of_the_interface_in_it() {
    let corners = [[3.0, -0.5, 0.0], [5.0, -0.5, 0.0], [4.0, 0.8, 0.0]];
    let mut frame = frame(0.0, &[], &|_| 0.0);
    frame.contour = Contour {
        points: corners.map(|corner| point(corner, 0.0)).into(),
        connectivity: Connectivity::Triangles(vec![[0, 1, 2]]),
    };
    let settings = [
        "domain=(geometry: Cartesian3d, lower: [0, -2, -2], upper: [8, 2, 2], cells: [32, 16, 16])",
        "boundaries=(left: Open, right: Open, bottom: Slip, top: Slip, back: Slip, front: Slip)",
        "initial=()",
        "surfactant=None",
    ];
    let run = run(&settings, &[frame]);
    let counts = || {
        let picture = &pictures(&run, |options| options.region = Some(MovieRegion::Domain))[0];
        let is_blue = |[red, _, blue]: Rgb| blue.saturating_sub(red) > 50;
        [count(picture, is_blue), count(picture, |pixel| pixel != [255; 3])]
    };
    let bare = counts();
    add_solid(&run, 3, &|[_, y, z]| y.hypot(z) - 1.5);
    let walled = counts();
    assert!(
        (walled[0] / bare[0] - 1.0).abs() < 0.03 && walled[1] > 5.0 * bare[1],
        "{bare:?} {walled:?}"
    );
}
