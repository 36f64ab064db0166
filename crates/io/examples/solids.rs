//! Writes the output directory of a run with solids without a solver: a drop on a round post, in a channel
//! that also holds a tilted block, with a frame, a report and a movie.
//!
//! ```text
//! cargo run -p tensio-io --example solids -- [DIR] [axisymmetric | 3d | sweep]
//! ```

use std::error::Error;
use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use tensio_io::{
    Case, Connectivity, Contour, ContourPoint, Existing, Frame, FrameWriter, Member, MovieOptions,
    OutputDir, Override, Slice, SolidSurfaces, write_movie, write_report, write_sweep,
};

const CASE: &str = r#"Case(
    version: 1,
    title: "A drop in a channel",
    domain: (geometry: Planar, lower: [0, -3], upper: [3, 3], cells: [24, 48]),
    boundaries: (left: Symmetry, right: NoSlip, bottom: Open, top: Open),
    fluids: Dimensionless(reynolds: 10, weber: 1),
    time: (end: 1),
)"#;
const REVOLVED: [&str; 2] = ["domain.geometry=Axisymmetric", "boundaries.left=Axis"];
const IN_3D: [&str; 2] = [
    "domain=(geometry: Cartesian3d, lower: [0, -3, -3], upper: [3, 3, 3], cells: [12, 24, 24])",
    "boundaries=(left: Symmetry, right: NoSlip, bottom: Open, top: Open, back: NoSlip, front: NoSlip)",
];
const CHANNEL_RADIUS: f64 = 2.2;
const POST_HEIGHT: f64 = -1.5;

/// The channel's depth is no distance.
fn channel([x, _, z]: [f64; 3]) -> f64 {
    x * x + z * z - CHANNEL_RADIUS * CHANNEL_RADIUS
}

fn block([x, y, z]: [f64; 3]) -> f64 {
    let (along, across) = (0.8 * (x - 1.2) + 0.6 * (y - 1.8), 0.8 * (y - 1.8) - 0.6 * (x - 1.2));
    (0.5 - along.abs()).min(0.3 - across.abs()).min(0.6 - z.abs())
}

/// The part of a sphere of the post's `radius` that lies above the post, whose centre it has on its surface.
fn interface(dimensions: usize, radius: f64) -> Contour {
    let meridians: Vec<i32> = if dimensions == 3 { (-10..=10).collect() } else { vec![0] };
    let point = |meridian: i32, ring: i32| {
        let (z, x) = (PI * f64::from(meridian) / 20.0).sin_cos();
        let (height, across) = (PI * f64::from(ring - 5) / 30.0).sin_cos();
        let position =
            [radius * across * x, POST_HEIGHT + radius * (1.0 + height), radius * across * z];
        ContourPoint { drop: 0, position, gamma: 0.0, sigma: 1.0 }
    };
    let points = meridians.iter().flat_map(|&m| (0..=20).map(move |ring| point(m, ring))).collect();
    let corners = (0..20 * 21).filter(|corner| corner % 21 < 20);
    let connectivity = match dimensions {
        3 => Connectivity::Triangles(
            corners.flat_map(|n| [[n, n + 1, n + 22], [n, n + 22, n + 21]]).collect(),
        ),
        _ => Connectivity::Curves(std::iter::once(0..21).collect()),
    };
    Contour { points, connectivity }
}

/// A parabolic stream, in which the pressure is -y.
fn slice(depths: &[&dyn Fn([f64; 3]) -> f64]) -> Slice {
    let (lower, spacing) = ([0.0, -3.0], 0.125);
    let place = |n: u32| [n % 24, n / 24].map(|index| (f64::from(index) + 0.5) * spacing);
    let places = (0..24 * 48).map(place).map(|[x, y]| [x + lower[0], y + lower[1], 0.0]);
    let is_solid = |point: [f64; 3]| depths.iter().any(|depth| depth(point) > 0.0);
    let sample = |point: [f64; 3]| match is_solid(point) {
        true => ([f64::NAN; 2], f64::NAN),
        false => ([0.0, -channel(point)], -point[1]),
    };
    let (velocity, pressure) = places.map(sample).unzip();
    Slice { lower, depth: 0.0, spacing, counts: [24, 48], velocity, pressure, concentration: None }
}

fn write_run(path: &Path, settings: &[&str], radius: f64) -> Result<(), Box<dyn Error>> {
    let settings: Vec<Override> =
        settings.iter().map(|setting| setting.parse()).collect::<Result<_, _>>()?;
    let case = Case::parse("channel", CASE, &settings)?;
    let post = |[x, y, z]: [f64; 3]| radius - x.hypot(z).hypot(y - POST_HEIGHT);
    let depths: [&dyn Fn([f64; 3]) -> f64; 3] = [&channel, &post, &block];

    let directory = OutputDir::create(path, Existing::Refuse)?;
    directory.write_case(&case)?;
    let (dimensions, cell) = (case.domain.cells.len(), case.domain.cell_size());
    directory.write_solids(&SolidSurfaces::trace(
        dimensions,
        &depths,
        [0.0, -3.0, -3.0],
        [3.0; 3],
        cell,
    ))?;
    let frame = Frame { time: 0.0, contour: interface(dimensions, radius), slice: slice(&depths) };
    FrameWriter::create(path)?.write(&frame)?;
    println!("{}", write_report(path)?.display());
    println!("{}", write_movie(path, &MovieOptions::default())?.display());
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).unwrap_or("out/solids".into()));
    match std::env::args().nth(2).as_deref() {
        Some("axisymmetric") => write_run(&path, &REVOLVED, 1.0),
        Some("3d") => write_run(&path, &IN_3D, 1.0),
        Some("sweep") => {
            let radii = ["0.7", "1"];
            for radius in radii {
                write_run(&path.join(radius), &[], radius.parse()?)?;
            }
            let members = radii.map(|radius| Member {
                directory: radius.into(),
                values: vec![radius.into()],
                error: None,
            });
            Ok(write_sweep(&path, "Two posts", &["radius".into()], &members)?)
        }
        _ => write_run(&path, &[], 1.0),
    }
}
