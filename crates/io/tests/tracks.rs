//! `tracks.csv`, from tables of drops whose histories are known.

mod common;

use std::f64::consts::PI;
use std::fs;

use tempfile::{TempDir, tempdir};
use tensio_io::write_tracks;

/// A drop at one time. Its `name` travels in the column `surfactant`, which no matching reads.
#[derive(Clone, Copy)]
struct Drop {
    name: u32,
    volume: f64,
    area: f64,
    at: [f64; 3],
    velocity: [f64; 3],
}

fn disc(name: u32, radius: f64, [x, y]: [f64; 2], [u, v]: [f64; 2]) -> Drop {
    let (volume, area) = (PI * radius * radius, 2.0 * PI * radius);
    Drop { name, volume, area, at: [x, y, 0.0], velocity: [u, v, 0.0] }
}

fn sphere(name: u32, radius: f64, at: [f64; 3], velocity: [f64; 3]) -> Drop {
    let area = 4.0 * PI * radius * radius;
    Drop { name, volume: area * radius / 3.0, area, at, velocity }
}

/// A run with these drops at t = 0, 1, ..., numbered from the lowest up.
fn run(settings: &[&str], times: Vec<Vec<Drop>>) -> TempDir {
    let (directory, case) = (tempdir().unwrap(), common::with(settings).unwrap());
    let axes = &["x", "y", "z"][..case.domain.cells.len()];
    let vector = |stem: &str| axes.iter().map(|axis| format!("{stem}_{axis},")).collect::<String>();
    let mut text =
        format!("t,drop,volume,area,{}{}surfactant\n", vector("centroid"), vector("velocity"));
    for (t, mut drops) in times.into_iter().enumerate() {
        drops.sort_by(|a, b| a.at[1].total_cmp(&b.at[1]).then(a.at[0].total_cmp(&b.at[0])));
        for (number, Drop { name, volume, area, at, velocity }) in drops.into_iter().enumerate() {
            let vectors = [&at[..axes.len()], &velocity[..axes.len()]].concat();
            let vectors: String = vectors.iter().map(|value| format!("{value},")).collect();
            text += &format!("{t},{number},{volume},{area},{vectors}{name}\n");
        }
    }
    fs::write(directory.path().join("case.ron"), case.to_ron()).unwrap();
    fs::write(directory.path().join("drops.csv"), text).unwrap();
    directory
}

struct Row {
    t: f64,
    name: u32,
    unwrapped_x: f64,
}

/// Checks that tracks and names correspond one to one. Returns the rows, and the names of each
/// drop that has parents with theirs.
#[track_caller]
fn follow(settings: &[&str], times: Vec<Vec<Drop>>) -> (Vec<Row>, Vec<(u32, Vec<u32>)>) {
    let directory = run(settings, times);
    let mut file =
        csv::Reader::from_path(write_tracks(directory.path()).unwrap().unwrap()).unwrap();
    let header = file.headers().unwrap().clone();
    let (mut names, mut rows, mut families) = (Vec::new(), Vec::new(), Vec::new());
    for record in file.records().map(Result::unwrap) {
        let text = |name: &str| &record[header.iter().position(|known| known == name).unwrap()];
        let number = |name: &str| text(name).parse::<f64>().unwrap();
        let (t, name, track) = (number("t"), number("surfactant") as u32, number("track") as usize);
        if track == names.len() {
            assert!(!names.contains(&name), "drop {name} got a new track at t = {t}");
            names.push(name);
        }
        assert_eq!(names[track], name, "at t = {t}");
        let parents =
            text("parents").split_whitespace().map(|track| names[track.parse::<usize>().unwrap()]);
        families.extend(
            Some((name, parents.collect::<Vec<_>>())).filter(|family| !family.1.is_empty()),
        );
        rows.push(Row { t, name, unwrapped_x: number("unwrapped_x") });
    }
    families.sort();
    (rows, families)
}

const OPEN: &str =
    "boundaries=(left: Inflow(velocity: [1, 0]), right: Open, bottom: Slip, top: Slip)";

#[test]
fn equal_drops_keep_their_tracks_as_they_pass_and_cross_periodic_sides() {
    // In one interval each moves to where the other was, or to just beside that.
    let x = |name: u32, t: f64| if name == 0 { 3.0 + 2.0 * t } else { 5.0 - 2.0 * t };
    let at = |t: f64| {
        let drop = |name, side: f64| {
            disc(name, 0.4, [x(name, t).rem_euclid(8.0), 0.45 * side], [2.0 * side, 0.0])
        };
        vec![drop(0, 1.0), drop(1, -1.0)]
    };
    let (rows, families) = follow(&[], (0..12).map(|t| at(t.into())).collect());
    assert!(families.is_empty() && rows.len() == 24);
    assert!(rows.iter().all(|row| (row.unwrapped_x - x(row.name, row.t)).abs() < 1e-12));
}

#[test]
fn a_drop_that_laps_the_box_between_rows_is_unwrapped_by_its_velocity() {
    let at = |t: f64| vec![disc(0, 1.0, [(1.0 + 19.0 * t).rem_euclid(8.0), 0.0], [19.5, 0.0])];
    let (rows, _) = follow(&[], (0..4).map(|t| at(t.into())).collect());
    assert_eq!(rows[3].unwrapped_x, 58.0);
}

#[test]
fn a_break_up_and_a_merger_begin_tracks_with_parents() {
    let still = |name, radius, x| disc(name, radius, [x, 0.0], [0.0; 2]);
    let thread = Drop { area: 9.0, ..still(0, 0.5, 7.9) };
    let bystander = disc(9, 0.4, [7.9, 1.0], [0.0; 2]);
    let pieces = vec![still(1, 0.4, 6.5), still(2, 0.295, 1.6), still(3, 0.04, 0.2), bystander];
    let merged = vec![Drop { area: 7.0, ..still(4, 0.497, 7.6) }, still(3, 0.035, 0.2), bystander];
    let (rows, families) = follow(&[], vec![vec![thread, bystander], pieces, merged]);
    assert_eq!(families, [(1, vec![0]), (2, vec![0]), (3, vec![0]), (4, vec![1, 2])]);
    assert_eq!(rows.iter().find(|row| row.name == 2).unwrap().unwrapped_x, 9.6);
}

#[test]
fn simultaneous_events_among_long_drops_of_like_volume_are_told_apart_by_their_centroids() {
    let long = |name, volume, x, y| Drop {
        volume,
        area: 5.0 * volume,
        ..disc(name, 1.0, [x, y], [0.0; 2])
    };
    // 0 and 1 merge into 3, while 2 breaks into 4 and 5. Of those, 3 and 4 could be either's.
    let before = vec![long(0, 3.0, 4.0, -1.0), long(1, 1.0, 1.0, -1.4), long(2, 4.8, 3.0, 0.0)];
    let after = vec![long(3, 4.0, 3.25, -1.1), long(4, 3.8, 2.5, 0.0), long(5, 1.0, 4.9, 0.0)];
    assert_eq!(follow(&[], vec![before, after]).1, [(3, vec![0, 1]), (4, vec![2]), (5, vec![2])]);
}

#[test]
fn a_drop_keeps_its_track_when_it_sheds_or_swallows_a_satellite() {
    let (main, satellite) =
        (disc(0, 1.0, [4.0, 0.0], [0.0; 2]), disc(1, 0.05, [5.2, 0.0], [0.0; 2]));
    let (_, families) = follow(&[], vec![vec![main], vec![main, satellite], vec![main]]);
    assert_eq!(families, [(0, vec![0, 1]), (1, vec![0])]);
}

#[test]
fn drops_of_a_train_enter_and_leave_without_parents() {
    // The part of a square of side 1 that lies in the box.
    let part = |name: u32, t: f64| {
        let front = 0.37 * t - 1.3 * f64::from(name) + 0.005;
        let (from, to) = ((front - 1.0).max(0.0), front.min(8.0));
        let drop = disc(name, 0.5, [0.5 * (from + to), 0.0], [0.37, 0.0]);
        (from < to).then_some(Drop { volume: to - from, area: 1.0 + 2.0 * (to - from), ..drop })
    };
    let at = |t: u32| (0..30).filter_map(|name| part(name, t.into())).collect();
    assert_eq!(follow(&[OPEN], (0..120).map(at).collect()).1, []);
}

#[test]
fn a_mirrored_thread_on_the_axis_breaks_up_in_si_units() {
    let settings = [
        "domain=(geometry: Axisymmetric, lower: [0, 0], upper: [60e-6, 480e-6], cells: [48, 384])",
        "boundaries=(left: Axis, right: Slip, bottom: Symmetry, top: Open)",
        "initial=()",
    ];
    let (radius, length) = (15e-6, 300e-6);
    let on_axis =
        |name, volume: f64, z| sphere(name, (0.75 * volume / PI).cbrt(), [0.0, z, 0.0], [0.0; 3]);
    let volume = PI * radius * radius * length;
    let thread = Drop { area: 2.0 * PI * radius * length, ..on_axis(0, volume, 0.0) };
    let pieces = vec![on_axis(1, 0.3 * volume, 0.0), on_axis(2, 0.7 * volume, 270e-6)];
    assert_eq!(follow(&settings, vec![vec![thread], pieces]).1, [(1, vec![0]), (2, vec![0])]);
}

#[test]
fn a_drop_is_followed_far_beyond_the_first_place_of_its_box() {
    let settings = [
        "boundaries=(left: Slip, right: Slip, bottom: Open, top: Open)",
        "frame=Following(axes: [Y])",
    ];
    let falling = |t: f64| vec![disc(0, 0.5, [4.0, -3.0 * t * t], [0.0, -6.0 * t])];
    assert_eq!(follow(&settings, (0..9).map(|t| falling(t.into())).collect()).1, []);
}

#[test]
fn thousands_of_equal_drops_are_followed_through_a_shear_in_three_dimensions() {
    let settings = [
        "domain=(geometry: Cartesian3d, lower: [0, 0, 0], upper: [20, 20, 20], cells: [200, 200, 200])",
        "boundaries=(left: Periodic, right: Periodic, bottom: Slip, top: Slip, back: Periodic, front: Periodic)",
        "initial=()",
    ];
    let x = |name: u32, t: f64| f64::from(name % 20) + 0.17 * f64::from(name / 20 % 20) * t;
    let drop = |name: u32, t: f64| {
        let (y, z) = (f64::from(name / 20 % 20), f64::from(name / 400));
        sphere(name, 0.35, [x(name, t) % 20.0, y + 0.5, z], [0.18 * y, 0.0, 0.0])
    };
    let at = |t: u32| (0..8000).map(|name| drop(name, t.into())).collect();
    let (rows, families) = follow(&settings, (0..4).map(at).collect());
    assert!(families.is_empty() && rows.len() == 32_000);
    assert!(rows.iter().all(|row| (row.unwrapped_x - x(row.name, row.t)).abs() < 1e-9));
}

#[test]
fn the_file_has_the_documented_columns_and_replaces_only_its_like() {
    let drop = Drop { volume: 3.0, area: 6.5, ..disc(7, 1.0, [4.0, 0.25], [1.0, 0.0]) };
    let directory =
        run(&[], vec![vec![drop], vec![Drop { at: [f64::NAN; 3], volume: f64::NAN, ..drop }]]);
    let path = directory.path().join("tracks.csv");
    for _ in 0..2 {
        assert_eq!(write_tracks(directory.path()).unwrap().as_ref(), Some(&path));
    }
    let expected = "t,track,drop,volume,area,centroid_x,centroid_y,velocity_x,velocity_y,surfactant,\
                    unwrapped_x,unwrapped_y,parents\n0.0,0,0,3.0,6.5,4.0,0.25,1.0,0.0,7.0,4.0,0.25,\n";
    assert!(fs::read_to_string(&path).unwrap().starts_with(expected));

    fs::write(&path, "t,track,x\n").unwrap();
    assert_eq!(write_tracks(directory.path()).unwrap(), None);
    assert_eq!(fs::read_to_string(&path).unwrap(), "t,track,x\n");
}
