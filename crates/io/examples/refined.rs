//! Writes the output directory of a refined run without a solver: a bubble of radius 1 that rises
//! through a wide tank as Hill's vortex, with snapshots, frames and a report.
//!
//! ```text
//! cargo run -p tensio-io --example refined -- [DIR] [3d]
//! ```

use std::error::Error;
use std::f64::consts::PI;
use std::time::Instant;

use tensio_io::{
    Case, CellCounts, Connectivity, Contour, ContourPoint, Existing, FieldFile, Frame, FrameWriter,
    ImageGrid, LeafBox, LevelRect, OutputDir, Quantity, Slice, Start, Status, Summary,
    write_report,
};

const CASE: &str = r#"Case(
    version: 1,
    title: "Hill's vortex in a tank",
    domain: (geometry: Axisymmetric, lower: [0, -16], upper: [16, 16], cells: [16, 32]),
    refinement: (levels: 4),
    boundaries: (left: Axis, right: Slip, bottom: Slip, top: Slip),
    fluids: Dimensionless(reynolds: 10, weber: 1),
    surfactant: (initial: 0.5, peclet: 10),
    time: (end: 2),
)"#;
const IN_3D: [&str; 2] = [
    "domain=(geometry: Cartesian3d, lower: [0, -16, -16], upper: [16, 16, 16], cells: [16, 32, 32])",
    "boundaries=(left: Symmetry, right: Slip, bottom: Slip, top: Slip, back: Slip, front: Slip)",
];
const LEVELS: usize = 4;
const QUANTITIES: [Quantity; 3] = [Quantity::Phi, Quantity::Pressure, Quantity::Velocity];

/// The bubble's centre is at y = `time`, and the pressure is y.
fn value(quantity: Quantity, [x, y, z]: [f64; 3], time: f64) -> [f64; 3] {
    let (height, radius) = (y - time, x.hypot(z).hypot(y - time));
    let (along, outward) = match radius {
        ..1.0 => (2.5 - 3.0 * radius * radius + 1.5 * height * height, 1.5 * height),
        _ => (
            1.5 * height * height / radius.powi(5) - 0.5 / radius.powi(3),
            1.5 * height / radius.powi(5),
        ),
    };
    match quantity {
        Quantity::Velocity => [outward * x, along, outward * z],
        Quantity::Phi => [0.5 + 0.5 * (16.0 * (1.0 - radius)).tanh(); 3],
        _ => [y; 3],
    }
}

/// Where a tile's point lies, given in cells from its lower corner.
fn place(grid: ImageGrid, tile: LeafBox, index: [f64; 3]) -> [f64; 3] {
    let h = grid.spacing / f64::from(1 << tile.level);
    let index = |axis: usize| if tile.cells[axis] > 0 { index[axis] } else { 0.0 };
    [0, 1, 2].map(|axis| grid.origin[axis] + (tile.offset[axis] as f64 + index(axis)) * h)
}

/// The leaves, and the covered tiles that reach up from the plane z = 0. A tile is covered if its
/// middle is within a tile's width of the interface.
fn tiles(grid: ImageGrid, time: f64) -> (Vec<LeafBox>, Vec<LevelRect>) {
    let cells = grid.cells.map(|count| count.min(4));
    let within = |level: usize, first: [usize; 3], counts: [usize; 3]| {
        let along = move |a: usize| (first[a]..first[a] + counts[a].max(1)).step_by(4);
        let rows = along(2).flat_map(move |k| along(1).map(move |j| [j, k]));
        rows.flat_map(move |[j, k]| {
            along(0).map(move |i| LeafBox { level, offset: [i, j, k], cells })
        })
    };
    let (mut leaves, mut rects) = (Vec::new(), Vec::new());
    let mut waiting: Vec<LeafBox> = within(0, [0; 3], grid.cells).collect();
    while let Some(tile) = waiting.pop() {
        let [lower, [x, y, z], upper] = [0.0, 2.0, 4.0].map(|index| place(grid, tile, [index; 3]));
        if tile.level == LEVELS || (x.hypot(z).hypot(y - time) - 1.0).abs() > upper[0] - lower[0] {
            leaves.push(tile);
            continue;
        }
        let level = tile.level + 1;
        waiting.extend(within(level, tile.offset.map(|index| 2 * index), cells.map(|n| 2 * n)));
        let rect = LevelRect { level, lower: [lower[0], lower[1]], upper: [upper[0], upper[1]] };
        rects.extend((lower[2] == 0.0).then_some(rect));
    }
    (leaves, rects)
}

/// The flow within `reach` of the point [0, `middle`].
fn slice(middle: f64, reach: f64, time: f64) -> Slice {
    let (lower, spacing) = ([0.0, middle - reach], reach / 32.0);
    let samples = |quantity| {
        let at = |axis: usize, index: u32| lower[axis] + (f64::from(index) + 0.5) * spacing;
        Vec::from_iter(
            (0..32 * 64).map(|n| value(quantity, [at(0, n % 32), at(1, n / 32), 0.0], time)),
        )
    };
    let velocity = samples(Quantity::Velocity).iter().map(|&[u, v, _]| [u, v]).collect();
    let pressure = samples(Quantity::Pressure).iter().map(|sample| sample[0]).collect();
    Slice { lower, depth: 0.0, spacing, counts: [32, 64], velocity, pressure, concentration: None }
}

/// The half of the bubble with x > 0, as 41 points along each meridian.
fn interface(dimensions: usize, time: f64) -> Contour {
    let meridians: Vec<i32> = if dimensions == 3 { (-20..=20).collect() } else { vec![0] };
    let point = |meridian: i32, ring: i32| {
        let [(z, x), (height, across)] =
            [meridian, ring].map(|n| (PI * f64::from(n) / 40.0).sin_cos());
        let position = [across * x, time + height, across * z];
        ContourPoint { drop: 0, position, gamma: 0.5 - 0.2 * time * height, sigma: 1.0 }
    };
    let points =
        meridians.iter().flat_map(|&m| (-20..=20).map(move |ring| point(m, ring))).collect();
    let corners = (0..40 * 41).filter(|corner| corner % 41 < 40);
    let connectivity = match dimensions {
        3 => Connectivity::Triangles(
            corners.flat_map(|n| [[n, n + 1, n + 42], [n, n + 42, n + 41]]).collect(),
        ),
        _ => Connectivity::Curves(std::iter::once(0..41).collect()),
    };
    Contour { points, connectivity }
}

/// Each rank takes its share of the leaves.
fn write_snapshot(
    file: &FieldFile,
    number: usize,
    grid: ImageGrid,
    parts: &[&[LeafBox]],
) -> Result<(), Box<dyn Error>> {
    for (rank, leaves) in parts.iter().enumerate() {
        file.write_leaves(number, rank, leaves, |quantity, leaf, values| {
            for (n, cell) in values.chunks_mut(quantity.components()).enumerate() {
                let centre =
                    place(grid, leaves[leaf], [n % 4, n / 4 % 4, n / 16].map(|i| i as f64 + 0.5));
                cell.copy_from_slice(&value(quantity, centre, number as f64)[..cell.len()]);
            }
        })?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("out/refined".into());
    let is_3d = std::env::args_os().nth(2).is_some_and(|argument| argument == "3d");
    let settings = IN_3D.iter().filter(|_| is_3d).map(|setting| setting.parse());
    let case = Case::parse("tank", CASE, &settings.collect::<Result<Vec<_>, _>>()?)?;
    let (z, layers) = if is_3d { (-16.0, 32) } else { (0.0, 0) };
    let grid = ImageGrid { origin: [0.0, -16.0, z], spacing: 1.0, cells: [16, 32, layers] };

    let directory = OutputDir::create(path, Existing::Refuse)?;
    directory.write_case(&case)?;
    let mut paraview = directory.paraview(Start::Fresh)?;
    let mut frames = FrameWriter::create(directory.path())?;
    let (mut counts, start) = (Vec::new(), Instant::now());
    // Snapshot n is at t = n, and is written as if by n + 1 ranks.
    for number in 0..3 {
        let time = number as f64;
        let ((leaves, rects), contour) =
            (tiles(grid, time), interface(case.domain.cells.len(), time));
        let parts: Vec<&[LeafBox]> = leaves.chunks(leaves.len().div_ceil(number + 1)).collect();
        let file = FieldFile::refined(directory.path(), grid, &QUANTITIES, parts.len());
        write_snapshot(&file, number, grid, &parts)?;
        paraview.add(time, &file, &contour)?;
        let frame = Frame { time, contour, slice: slice(0.0, 16.0, time) };
        frames.write_with_levels(
            &frame,
            &rects,
            &[4.0, 1.5].map(|reach| slice(time, reach, time)),
        )?;
        counts.push(leaves.len() as u64 * if is_3d { 64 } else { 16 });
    }
    let (mean, peak) =
        (counts.iter().sum::<u64>() as f64 / 3.0, counts.into_iter().fold(0, u64::max));
    directory.write_summary_with(&summary(&case, start), CellCounts { mean, peak })?;
    println!("{}", write_report(directory.path())?.display());
    Ok(())
}

fn summary(case: &Case, start: Instant) -> Summary {
    Summary {
        status: Status::Completed,
        t: case.time.end,
        steps: 2,
        cells: case.domain.cell_count(),
        wall_seconds: start.elapsed().as_secs_f64(),
        threads: 1,
        ranks: 1,
        version: env!("CARGO_PKG_VERSION").into(),
        parameters: Vec::new(),
        warnings: Vec::new(),
        stage_seconds: Vec::new(),
        stage_bytes: Vec::new(),
        iterations: Vec::new(),
        messages: Vec::new(),
    }
}
