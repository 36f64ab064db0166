//! The levels and the finer slices of a refined run.

use tempfile::TempDir;
use tensio_io::{FrameWriter, LevelRect, MovieField, MovieOptions, Slice, write_movie};

use crate::{FASTEST, Picture, Rgb, frame, pictures, run};

const SECOND_LEVEL: Rgb = [0x23, 0x95, 0x6b];
const MIRRORED: [&str; 3] = [
    "refinement.levels=2",
    "initial=()",
    "boundaries=(left: Symmetry, right: Slip, bottom: Slip, top: Slip)",
];

/// Level 2 is the box [0, 2] x [-1, 1], against the mirror. The speed is 1, and 2 in a finer slice
/// over [1, 2] x [0, 1].
fn refined(settings: &[&str]) -> TempDir {
    let (run, frame) = (run(&[&MIRRORED, settings].concat(), &[]), frame(0.0, &[], &|_| 1.0));
    let tiles = [-1.0, 0.0].map(|y| LevelRect { level: 2, lower: [0.0, y], upper: [2.0, y + 1.0] });
    let first = LevelRect { level: 1, lower: [0.0, -1.5], upper: [3.0, 1.5] };
    let velocity = vec![[2.0, 0.0]; 32];
    let finer = Slice { lower: [1.0, 0.0], spacing: 0.125, velocity, ..frame.slice.clone() };
    let upper = Slice { lower: [1.0, 0.5], ..finer.clone() };
    let mut writer = FrameWriter::create(run.path()).unwrap();
    writer.write_with_levels(&frame, &[first, tiles[0], tiles[1]], &[finer, upper]).unwrap();
    run
}

/// A third more than the rows of the plot, so that `find` looks at those alone.
fn plot(picture: &Picture, rows: usize) -> Picture {
    Picture { width: picture.width, pixels: picture.pixels[..rows * 4 / 3 * picture.width].into() }
}

#[test]
fn the_outlines_and_the_finer_slices_are_mirrored_and_to_scale() {
    let run = refined(&[]);
    let wide = |options: &mut MovieOptions| (options.levels, options.width) = (true, Some(2000));
    let picture = plot(&pictures(&run, wide)[0], 560);
    let ((middle, size), (patches, reach)) = (picture.find(SECOND_LEVEL), picture.find(FASTEST));
    let unit = size[1] / 2.0;
    assert!((size[0] / unit - 4.0).abs() < 0.05, "{size:?}");
    assert!((reach[0] / unit - 4.0).abs() < 0.1 && (reach[1] / unit - 1.0).abs() < 0.1);
    assert!(
        (patches[0] - middle[0]).abs() <= 1.5 && (middle[1] - patches[1] - 0.5 * unit).abs() < 3.0
    );
    // No line parts the two tiles, or the level from its image; and the scale takes in both speeds.
    assert_eq!(picture.at([middle[0] + 0.5 * unit, middle[1]]), [0x8d, 0xd2, 0xca]);
    let mut on_mirror = (-80..80).map(|down| picture.at([middle[0], middle[1] + f64::from(down)]));
    assert!(on_mirror.all(|colour| colour != SECOND_LEVEL));

    let plain = &pictures(&run, |options| options.width = Some(2000))[0];
    assert!(!plain.pixels.contains(&SECOND_LEVEL) && plain.pixels.contains(&FASTEST));
}

#[test]
fn in_three_dimensions_the_outlines_lie_on_the_plane_of_the_field() {
    let run = refined(&[
        "domain=(geometry: Cartesian3d, lower: [0, -2, -2], upper: [8, 2, 2], cells: [16, 8, 8])",
        "boundaries.back=Slip",
        "boundaries.front=Slip",
    ]);
    let turned = |options: &mut MovieOptions| {
        (options.levels, options.width) = (true, Some(2000));
        (options.field, options.view) = (Some(MovieField::Speed), Some([60.0, 0.0]));
    };
    let (_, size) = pictures(&run, turned)[0].find(SECOND_LEVEL);
    assert!((size[0] / size[1] - 2.0 * 60_f64.to_radians().cos()).abs() < 0.03, "{size:?}");
}

#[test]
fn a_uniform_run_has_no_levels_to_show() {
    let mut options = MovieOptions::default();
    options.levels = true;
    let run = run(&[], &[frame(0.0, &[], &|_| 1.0)]);
    assert!(write_movie(run.path(), &options).unwrap_err().to_string().contains("no levels"));
}
