//! Checkpoints.

mod damage;
mod refined;
mod rotation;
mod splits;

use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};
use tempfile::{TempDir, tempdir};
use tensio_io::{
    Block, BlockWriter, Checkpoint, CheckpointError, Existing, Inventory, OutputDir, Precision,
    Values,
};

/// [`small`] with the values of [`coordinates`], as the description of format 1 lays it out.
const VERSION_1: &[u8] = include_bytes!("version_1.bin");
/// The same in format 2, with gaps of 3 and 5 bytes before the two regions.
const VERSION_2: &[u8] = include_bytes!("version_2.bin");

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn fresh() -> (TempDir, OutputDir) {
    let scratch = tempdir().unwrap();
    let directory = OutputDir::create(scratch.path(), Existing::Refuse).unwrap();
    (scratch, directory)
}

fn small() -> Inventory {
    let numbers =
        [("t", 0.1), ("limit", f64::INFINITY), ("unset", f64::from_bits(0xfff8 << 48 | 0x123))];
    Inventory {
        case: "Case(title: \"é\")".into(),
        cells: [3, 2, 0],
        padding: 1,
        blocks: vec![
            Block { offset: [0; 3], cells: [1, 2, 0] },
            Block { offset: [1, 0, 0], cells: [2, 2, 0] },
        ],
        numbers: numbers.map(|(name, value)| (name.into(), value)).into(),
        arrays: vec![("single".into(), Precision::Single), ("double".into(), Precision::Double)],
    }
}

/// The cells of a padded box in order, counted from the first ghost cell of the grid.
fn cells_of(Block { offset, cells }: Block, padding: usize) -> Vec<[usize; 3]> {
    let along = |axis: usize| match cells[axis] {
        0 => 0..1,
        count => offset[axis]..offset[axis] + count + 2 * padding,
    };
    along(2).flat_map(|k| along(1).flat_map(move |j| along(0).map(move |i| [i, j, k]))).collect()
}

/// A value for each block and cell.
type Pattern = fn(usize, [usize; 3]) -> f32;

fn coordinates(_block: usize, [i, j, k]: [usize; 3]) -> f32 {
    (i + 100 * j + 10_000 * k) as f32
}

fn thirds(singles: &[f32]) -> Vec<f64> {
    singles.iter().map(|&value| f64::from(value) / 3.0).collect()
}

fn write_block(directory: &Path, inventory: &Inventory, block: usize, pattern: Pattern) {
    let cells = cells_of(inventory.blocks[block], inventory.padding);
    let mut singles: Vec<f32> = cells.into_iter().map(|cell| pattern(block, cell)).collect();
    let mut writer = BlockWriter::open(directory, inventory, block).unwrap();
    writer.write(Values::Single(&mut singles)).unwrap();
    writer.write(Values::Double(&mut thirds(&singles))).unwrap();
    writer.finish().unwrap();
}

/// Writes all blocks at once, each from its own thread.
fn save(directory: &OutputDir, inventory: &Inventory, pattern: Pattern) -> PathBuf {
    directory.begin_checkpoint(inventory).unwrap();
    std::thread::scope(|scope| {
        for block in 0..inventory.blocks.len() {
            scope.spawn(move || write_block(directory.path(), inventory, block, pattern));
        }
    });
    directory.commit_checkpoint().unwrap();
    directory.path().join("checkpoint.bin")
}

fn verified(path: &Path) -> Result<Checkpoint, CheckpointError> {
    let mut checkpoint = Checkpoint::open(path)?;
    (0..checkpoint.inventory().blocks.len()).try_for_each(|block| checkpoint.verify(block))?;
    Ok(checkpoint)
}

/// The single-precision array, once the other has been seen to agree with it.
fn load(checkpoint: &mut Checkpoint, block: Block) -> Vec<f32> {
    let length = cells_of(block, checkpoint.inventory().padding).len();
    let (mut singles, mut doubles) = (vec![f32::NAN; length], vec![f64::NAN; length]);
    checkpoint.read("double", block, Values::Double(&mut doubles)).unwrap();
    checkpoint.read("single", block, Values::Single(&mut singles)).unwrap();
    assert_eq!(doubles, thirds(&singles));
    singles
}

#[test]
fn both_formats_are_read_bit_for_bit() {
    for bytes in [VERSION_1, VERSION_2] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        let mut checkpoint = verified(file.path()).unwrap();
        assert_eq!(format!("{:?}", checkpoint.inventory()), format!("{:?}", small()));
        for (name, value) in small().numbers {
            assert_eq!(checkpoint.number(&name).unwrap().to_bits(), value.to_bits());
        }
        assert_eq!(load(&mut checkpoint, small().blocks[1])[..5], [1.0, 2.0, 3.0, 4.0, 101.0]);
    }
}

#[test]
fn no_two_blocks_are_written_on_one_page() {
    // Each of the 3 x 4 and 4 x 4 padded cells takes 12 bytes, and a trailer 8.
    let (first, second) = (12 * 12 + 8, 16 * 12 + 8);
    let (rest, regions) = VERSION_1.split_at(VERSION_1.len() - first - second);
    let starts = [rest.len() as u64 + 16, 1 << 16].map(u64::to_le_bytes);
    let header = [&rest[24..rest.len() - 4], starts.as_flattened()].concat();
    let sealed = |bytes: &[u8]| [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat();
    let mut expected = [&VERSION_2[..24], &sealed(&header), &regions[..first]].concat();
    expected.resize(1 << 16, 0);
    expected.extend(&regions[first..]);

    let (_scratch, directory) = fresh();
    assert!(std::fs::read(save(&directory, &small(), coordinates)).unwrap() == expected);
}

#[test]
fn one_block_is_written_in_format_1() {
    let (_scratch, directory) = fresh();
    let whole = Block { offset: [0; 3], cells: small().cells };
    let path = save(&directory, &Inventory { blocks: vec![whole], ..small() }, coordinates);
    assert_eq!(std::fs::read(&path).unwrap()[..12], VERSION_1[..12]);
    assert_eq!(load(&mut verified(&path).unwrap(), whole)[4..6], [4.0, 100.0]);
}

#[test]
fn asking_for_what_is_not_there_is_an_error() {
    let (_scratch, directory) = fresh();
    let mut checkpoint = verified(&save(&directory, &small(), coordinates)).unwrap();
    let block = small().blocks[0];
    let outside = Block { offset: [3, 0, 0], ..block };
    for (result, cause) in [
        (checkpoint.number("dt").map(drop), "no number `dt`"),
        (checkpoint.verify(2), "no block 2"),
        (checkpoint.read("phi", block, Values::Single(&mut [0.0; 12])), "no array `phi`"),
        (checkpoint.read("double", block, Values::Single(&mut [0.0; 12])), "precision"),
        (checkpoint.read("single", block, Values::Single(&mut [0.0; 13])), "12 values"),
        (checkpoint.read("single", outside, Values::Single(&mut [0.0; 12])), "not within"),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains("checkpoint.bin: ") && message.contains(cause), "{message}");
    }
}
