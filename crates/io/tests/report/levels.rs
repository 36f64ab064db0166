//! The levels and the finer slices of a refined run's frames.

use std::collections::BTreeSet;
use std::fs;

use proptest::prelude::*;
use serde_json::Value;
use tempfile::tempdir;
use tensio_io::{Frame, FrameWriter, LevelRect, OutputError, Slice};

use crate::support::{assert_close, frame, integers, numbers};

fn stored(frame: &Frame, rects: &[LevelRect], finer: &[Slice]) -> Result<Value, OutputError> {
    let directory = tempdir().unwrap();
    FrameWriter::create(directory.path())?.write_with_levels(frame, rects, finer)?;
    Ok(serde_json::from_slice(&fs::read(directory.path().join("frames.jsonl")).unwrap()).unwrap())
}

/// Far from the origin, with an upper side that rounds differently from its neighbour's lower one.
const CORNER: f64 = 0.1;
const SIDE: f64 = 1e-6 / 3.0;

fn rect(level: usize, first: [i32; 2], size: [i32; 2]) -> LevelRect {
    let lower = first.map(|index| CORNER + f64::from(index) * SIDE);
    LevelRect { level, lower, upper: [0, 1].map(|axis| lower[axis] + f64::from(size[axis]) * SIDE) }
}

/// The edges of a level across an axis, each as its place and its ends, in units of [`SIDE`].
fn edges(record: &Value, level: usize, axis: usize) -> Vec<[i32; 3]> {
    let line = |axis: usize, number: usize| {
        let place = (numbers(&record["levels"]["lines"][axis])[number] - CORNER) / SIDE;
        assert!((place - place.round()).abs() < 1e-3, "{place}");
        place.round() as i32
    };
    let all = integers(&record["levels"]["edges"][level - 1][axis]);
    let (own, ends) = all.split_at(all.len() / 3);
    let edge = |(&number, ends): (&i64, &[i64])| {
        [(axis, number), (1 - axis, ends[0]), (1 - axis, ends[1])].map(|(a, n)| line(a, n as usize))
    };
    own.iter().zip(ends.chunks(2)).map(edge).collect()
}

#[test]
fn a_ring_of_tiles_is_stored_as_eight_edges() {
    let ring =
        (0..25).map(|n| [n % 5, n / 5]).filter(|tile| tile.contains(&0) || tile.contains(&4));
    let rects: Vec<LevelRect> = ring.map(|tile| rect(1, tile, [1, 1])).collect();
    let record = stored(&frame(0.0, [2, 1]), &rects, &[]).unwrap();
    for axis in 0..2 {
        assert_eq!(edges(&record, 1, axis), [[0, 0, 5], [1, 1, 4], [4, 1, 4], [5, 0, 5]]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_outline_parts_the_squares_of_its_level_from_the_coarser(
        given in prop::collection::vec((0..4_usize, [0..8, 0..8], [1..4, 1..4]), 1..20),
    ) {
        let rects: Vec<LevelRect> = given.iter().map(|&(l, first, size)| rect(l, first, size)).collect();
        let record = stored(&frame(0.0, [2, 1]), &rects, &[]).unwrap();
        let level_at = |square: [i32; 2]| {
            let holding = given.iter().filter(|(_, first, size)| {
                (0..2).all(|axis| (0..size[axis]).contains(&(square[axis] - first[axis])))
            });
            holding.map(|rect| rect.0).max().unwrap_or(0)
        };
        let finest = rects.iter().map(|rect| rect.level).max().unwrap();
        for (level, axis) in (1..=finest).flat_map(|level| [(level, 0), (level, 1)]) {
            let is_inside = |a: i32, b: i32| level_at(if axis == 0 { [a, b] } else { [b, a] }) >= level;
            let sides = (0..144).map(|n| (n / 12, n % 12));
            let expected: BTreeSet<_> = sides.filter(|&(a, b)| is_inside(a - 1, b) != is_inside(a, b)).collect();
            let found = edges(&record, level, axis).into_iter();
            let found = found.flat_map(|[a, from, to]| (from..to).map(move |b| (a, b)));
            prop_assert_eq!(found.collect::<BTreeSet<_>>(), expected);
        }
    }
}

#[test]
fn each_level_doubles_the_precision_of_the_interface() {
    let frame = frame(0.0, [2, 1]);
    let x: Vec<f64> = frame.contour.points.iter().map(|point| point.position[0]).collect();
    for (level, tolerance) in [(10, 2.0 / 65536.0 / 1024.0), (16, 1e-9)] {
        let record = stored(&frame, &[rect(level, [0, 0], [1, 1])], &[]).unwrap();
        assert_close(&numbers(&record["contour"]["position"][0]), &x, tolerance);
    }
}

#[test]
fn a_uniform_frame_has_neither_levels_nor_finer_slices() {
    let record = stored(&frame(0.0, [2, 1]), &[], &[]).unwrap();
    assert_eq!(Vec::from_iter(record.as_object().unwrap().keys()), ["contour", "slice", "time"]);
}

#[test]
fn a_bad_rectangle_or_finer_slice_is_refused() {
    let (frame, good) = (frame(0.0, [2, 1]), rect(1, [0, 0], [1, 1]));
    let nowhere = LevelRect { upper: [f64::NAN, 1.0], ..good };
    for rect in [nowhere, LevelRect { level: 17, ..good }, LevelRect { upper: good.lower, ..good }]
    {
        assert!(stored(&frame, &[good, rect], &[]).unwrap_err().to_string().contains("LevelRect"));
    }
    let short = Slice { counts: [3, 1], ..frame.slice.clone() };
    assert!(stored(&frame, &[good], &[short]).unwrap_err().to_string().contains("samples"));
}
