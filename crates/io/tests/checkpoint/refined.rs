//! Checkpoints of a refined grid.

use std::path::PathBuf;

use tensio_io::{
    BlockWriter, Checkpoint, Inventory, OutputDir, RefinedLayout, StoredPatch, Values,
};

use crate::damage::{header_end, is_damaged, open, resealed};
use crate::{VERSION_1, coordinates, fresh, save, small, thirds, verified};

/// Over the 3 x 2 cells of [`small`]: level 1 has 6 x 4 cells, and its right tile is covered.
fn layout() -> RefinedLayout {
    let patch = |rank, level, [i, j]: [usize; 2], [columns, rows]: [usize; 2]| StoredPatch {
        rank,
        level,
        offset: [i, j, 0],
        cells: [columns, rows, 0],
    };
    let patches = vec![
        patch(0, 0, [0, 0], [1, 2]),
        patch(1, 0, [1, 0], [2, 2]),
        patch(1, 1, [0, 0], [6, 4]),
        patch(0, 2, [8, 0], [4, 8]),
    ];
    RefinedLayout::new(vec![vec![[0, 0, 0]], vec![[1, 0, 0]]], patches)
}

/// With one layer of ghost cells.
const LENGTHS: [usize; 2] = [3 * 4 + 6 * 10, 4 * 4 + 8 * 6];

fn singles(rank: usize, length: usize) -> Vec<f32> {
    (0..length).map(|index| (1000 * rank + index) as f32).collect()
}

fn save_refined(
    directory: &OutputDir,
    inventory: &Inventory,
    layout: &RefinedLayout,
    lengths: &[usize],
) -> PathBuf {
    directory.begin_refined_checkpoint(inventory, layout).unwrap();
    for (rank, &length) in lengths.iter().enumerate().rev() {
        let mut writer =
            BlockWriter::open_refined(directory.path(), inventory, layout, rank).unwrap();
        let mut values = singles(rank, length);
        writer.write(Values::Single(&mut values)).unwrap();
        writer.write(Values::Double(&mut thirds(&values))).unwrap();
        writer.finish().unwrap();
    }
    directory.commit_checkpoint().unwrap();
    directory.path().join("checkpoint.bin")
}

fn saved_bytes() -> Vec<u8> {
    let (_scratch, directory) = fresh();
    std::fs::read(save_refined(&directory, &small(), &layout(), &LENGTHS)).unwrap()
}

#[test]
fn each_rank_reads_back_what_it_wrote() {
    let mut checkpoint = open(&saved_bytes()).unwrap();
    assert_eq!(checkpoint.layout(), Some(&layout()));
    for (rank, length) in LENGTHS.into_iter().enumerate() {
        assert_eq!(checkpoint.rank_length(rank).unwrap(), length);
        let (mut single, mut double) = (vec![0.0; length], vec![0.0; length]);
        checkpoint.read_rank("double", rank, Values::Double(&mut double)).unwrap();
        checkpoint.read_rank("single", rank, Values::Single(&mut single)).unwrap();
        assert_eq!((thirds(&single), single), (double, singles(rank, length)));
    }
}

#[test]
fn the_header_is_as_the_format_describes_it() {
    let counts = |counts: &[u64]| counts.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<u8>>();
    let indices = |all: &[u32]| all.iter().flat_map(|n| n.to_le_bytes()).collect::<Vec<u8>>();
    let mut expected = [
        VERSION_1[24..header_end(VERSION_1)].to_vec(),
        counts(&[2, 1]),
        indices(&[0, 0, 0]),
        counts(&[1]),
        indices(&[1, 0, 0]),
        counts(&[4]),
        indices(&[0, 0, 0, 0, 0, 1, 2, 0, 1, 0, 1, 0, 0, 2, 2, 0]),
        indices(&[1, 1, 0, 0, 0, 6, 4, 0, 0, 2, 8, 0, 0, 4, 8, 0]),
    ]
    .concat();
    expected.extend(counts(&[(24 + expected.len() + 16 + 4) as u64, 1 << 16]));
    let bytes = saved_bytes();
    assert_eq!((bytes[8], &bytes[24..header_end(&bytes)]), (3, &expected[..]));
    assert_eq!(bytes.len(), (1 << 16) + 12 * LENGTHS[1] + 8);
}

#[test]
fn one_rank_in_three_dimensions_holds_a_hundred_thousand_tiles() {
    let cells = [200, 200, 157];
    let blocks = vec![tensio_io::Block { offset: [0; 3], cells }];
    let tiles = (0..100_000).map(|n| [n % 50, n / 50 % 50, n / 2500]).collect();
    let corner = StoredPatch { rank: 0, level: 1, offset: [396, 396, 312], cells: [4, 4, 2] };
    let layout = RefinedLayout::new(vec![tiles, Vec::new()], vec![corner]);
    let (_scratch, directory) = fresh();
    let inventory = Inventory { cells, blocks, ..small() };
    let path = save_refined(&directory, &inventory, &layout, &[6 * 6 * 4]);
    assert!(verified(&path).unwrap().layout() == Some(&layout));
    assert!(path.metadata().unwrap().len() < 1_210_000);
}

#[test]
fn refined_and_uniform_checkpoints_do_not_pass_for_each_other() {
    let (_scratch, directory) = fresh();
    assert_eq!(verified(&save(&directory, &small(), coordinates)).unwrap().layout(), None);
    let mut checkpoint = open(&saved_bytes()).unwrap();
    let values = &mut [0.0; 12];
    for (result, cause) in [
        (checkpoint.read("single", small().blocks[0], Values::Single(values)), "refined grid"),
        (checkpoint.read_rank("single", 0, Values::Single(values)), "72 values"),
        (checkpoint.read_rank("single", 2, Values::Single(values)), "no block 2"),
        (checkpoint.read_rank("phi", 0, Values::Single(values)), "no array `phi`"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    directory.begin_refined_checkpoint(&small(), &layout()).unwrap();
    assert!(BlockWriter::open(directory.path(), &small(), 0).is_err());
    directory.begin_checkpoint(&small()).unwrap();
    assert!(BlockWriter::open_refined(directory.path(), &small(), &layout(), 0).is_err());
}

#[test]
fn a_layout_that_is_no_grid_is_refused() {
    type Change = fn(&mut RefinedLayout);
    let faults: [(Change, &str); 9] = [
        (|layout| layout.patches[0].rank = 2, "rank 2"),
        (|layout| layout.patches[3].offset[0] = 9, "not within"),
        (|layout| layout.patches[3].cells[2] = 1, "not within"),
        (|layout| layout.patches[3].offset[1] = usize::MAX, "not within"),
        (|layout| layout.patches[3].level = 17, "level 17"),
        (|layout| layout.covered[1].push([2, 0, 0]), "outside"),
        (|layout| layout.covered[1].push([0, 0, 1]), "outside"),
        (|layout| layout.covered[1].push([1, 0, 0]), "twice"),
        (|layout| layout.covered.push(vec![[1, 0, 0]]), "parent"),
    ];
    let (_scratch, directory) = fresh();
    for (change, cause) in faults {
        let mut layout = layout();
        change(&mut layout);
        let error = directory.begin_refined_checkpoint(&small(), &layout).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn damage_to_the_layout_is_found_and_no_layout_makes_the_reader_panic() {
    let bytes = saved_bytes();
    let is_whole = |checkpoint: Checkpoint| {
        (0..2).all(|rank| checkpoint.rank_length(rank).unwrap() == LENGTHS[rank])
    };
    for position in header_end(VERSION_1)..header_end(&bytes) {
        let mut flipped = bytes.clone();
        flipped[position] ^= 1;
        assert!(is_damaged(&flipped), "byte {position}");
        for index in [3, 1 << 31, u32::MAX] {
            let forged = open(&resealed(&bytes, position, &index.to_le_bytes()));
            assert!(forged.ok().is_none_or(is_whole), "{index} at byte {position}");
        }
    }
}
