//! The preamble and the header, to and from bytes.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::codec::{CHECKSUM, Decoder, Encoder};
use super::error::CheckpointError;
use super::format::{LISTED, PACKED, REFINED, VERSION};
use super::inventory::Inventory;
use super::layout::{RefinedLayout, StoredPatch};
use super::placement;
use super::values::Precision;
use crate::output::Block;
use crate::output::origin::CHECKPOINT_MAGIC as MAGIC;

const PREAMBLE: usize = 24;

/// The bytes of the file that each block takes.
pub(super) type Regions = Vec<Range<u64>>;

/// What a file holds, and where.
#[derive(Debug)]
pub(super) struct Header {
    pub inventory: Inventory,
    pub layout: Option<RefinedLayout>,
    /// The number of values in each array of each region.
    pub array_lengths: Vec<usize>,
    pub regions: Regions,
}

/// The bytes that precede the first region, and where the regions go.
pub(super) fn encode(
    inventory: &Inventory,
    layout: Option<&RefinedLayout>,
) -> Result<(Vec<u8>, Regions), String> {
    let lengths = inventory.region_lengths(&array_lengths(inventory, layout)?)?;
    let mut header = Encoder::default();
    encode_inventory(&mut header, inventory);
    let (version, starts) = match layout {
        Some(layout) => {
            encode_layout(&mut header, layout);
            (REFINED, lengths.len())
        }
        // A single region needs no gap, so it is written in the version that every release reads.
        None if lengths.len() == 1 => (PACKED, 0),
        None => (LISTED, lengths.len()),
    };
    let end = PREAMBLE + header.0.len() + starts * size_of::<u64>() + CHECKSUM;
    let regions = placement::apart(end as u64, &lengths)?;
    header.0.extend(regions[..starts].iter().flat_map(|region| region.start.to_le_bytes()));

    let mut preamble = Encoder([&MAGIC[..], &version.to_le_bytes()].concat());
    preamble.counts(&[header.0.len()]);
    Ok(([preamble.sealed(), header.sealed()].concat(), regions))
}

/// The header at the start of a file of `file_length` bytes.
pub(super) fn read(
    mut file: impl Read,
    file_length: u64,
    path: &Path,
) -> Result<Header, CheckpointError> {
    let damaged = |problem: &str| CheckpointError::damaged(path, problem);
    let mut read = |length: usize| {
        let mut bytes = vec![0; length];
        file.read_exact(&mut bytes)
            .map(|()| bytes)
            .map_err(|cause| CheckpointError::io(path, cause))
    };

    if file_length < PREAMBLE as u64 {
        return Err(damaged("it is cut short"));
    }
    let preamble = read(PREAMBLE)?;
    if !preamble.starts_with(&MAGIC) {
        return Err(damaged("it does not begin as a checkpoint of Tensio does"));
    }
    let (version, length) = Decoder::unseal(&preamble)
        .and_then(decode_preamble)
        .ok_or_else(|| damaged("the checksum of its preamble is wrong"))?;
    match version {
        1..=VERSION => {}
        0 => return Err(damaged("there is no format 0")),
        _ => return Err(CheckpointError::Newer { path: path.into(), version }),
    }

    let end = length.checked_add(PREAMBLE + CHECKSUM).filter(|&end| end as u64 <= file_length);
    let end = end.ok_or_else(|| damaged("it is cut short"))?;
    let bytes = read(end - PREAMBLE)?;
    let bytes =
        Decoder::unseal(&bytes).ok_or_else(|| damaged("the checksum of its header is wrong"))?;
    let Decoded { inventory, layout, starts } =
        decode(bytes, version).ok_or_else(|| damaged("its header is malformed"))?;
    let array_lengths =
        array_lengths(&inventory, layout.as_ref()).map_err(|problem| damaged(&problem))?;
    let regions = inventory.region_lengths(&array_lengths).and_then(|lengths| match starts {
        Some(starts) => placement::listed(end as u64, &lengths, &starts),
        None => placement::packed(end as u64, &lengths),
    });
    Ok(Header {
        inventory,
        layout,
        array_lengths,
        regions: regions.map_err(|problem| damaged(&problem))?,
    })
}

/// Checks that the parts agree, and gives the number of values in the arrays of each region.
fn array_lengths(
    inventory: &Inventory,
    layout: Option<&RefinedLayout>,
) -> Result<Vec<usize>, String> {
    inventory.check()?;
    match layout {
        Some(layout) => layout.array_lengths(inventory),
        None => Ok(inventory.blocks.iter().map(|block| inventory.box_size(block)).collect()),
    }
}

fn encode_inventory(header: &mut Encoder, inventory: &Inventory) {
    header.text(&inventory.case);
    header.counts(&inventory.cells);
    header.counts(&[inventory.padding]);
    header.list(&inventory.blocks, |header, block| {
        header.counts(&block.offset);
        header.counts(&block.cells);
    });
    header.list(&inventory.numbers, |header, (name, value)| {
        header.text(name);
        header.0.extend(value.to_le_bytes());
    });
    header.list(&inventory.arrays, |header, (name, precision)| {
        header.text(name);
        header.0.push(precision.width());
    });
}

/// The layout must have been checked, so that its numbers fit.
fn encode_layout(header: &mut Encoder, layout: &RefinedLayout) {
    header.list(&layout.covered, |header, tiles| {
        header.list(tiles, |header, tile| header.indices(tile));
    });
    header.list(&layout.patches, |header, patch| {
        let StoredPatch { rank, level, offset: [i, j, k], cells: [columns, rows, layers] } = *patch;
        header.indices(&[rank, level, i, j, k, columns, rows, layers].map(|index| index as u32));
    });
}

/// The version, and the length of the header.
fn decode_preamble(mut bytes: Decoder) -> Option<(u32, usize)> {
    bytes.bytes::<{ MAGIC.len() }>()?;
    Some((u32::from_le_bytes(bytes.bytes()?), bytes.count()?))
}

/// A header as it stands in the file, before its parts are checked against each other.
struct Decoded {
    inventory: Inventory,
    layout: Option<RefinedLayout>,
    starts: Option<Vec<u64>>,
}

fn decode(mut bytes: Decoder, version: u32) -> Option<Decoded> {
    let inventory = decode_inventory(&mut bytes)?;
    let layout = if version == REFINED { Some(decode_layout(&mut bytes)?) } else { None };
    let start = |_| bytes.bytes().map(u64::from_le_bytes);
    let starts = match version {
        PACKED => None,
        _ => Some(inventory.blocks.iter().map(start).collect::<Option<_>>()?),
    };
    bytes.is_at_end().then_some(Decoded { inventory, layout, starts })
}

fn decode_inventory(bytes: &mut Decoder) -> Option<Inventory> {
    let precision = |[width]: [u8; 1]| {
        [Precision::Single, Precision::Double].into_iter().find(|each| each.width() == width)
    };
    Some(Inventory {
        case: bytes.text()?,
        cells: bytes.triple()?,
        padding: bytes.count()?,
        blocks: bytes.list(|rest| Some(Block { offset: rest.triple()?, cells: rest.triple()? }))?,
        numbers: bytes.list(|rest| Some((rest.text()?, f64::from_le_bytes(rest.bytes()?))))?,
        arrays: bytes.list(|rest| Some((rest.text()?, precision(rest.bytes()?)?)))?,
    })
}

fn decode_layout(bytes: &mut Decoder) -> Option<RefinedLayout> {
    let covered = bytes.list(|level| level.list(Decoder::indices))?;
    let patches = bytes.list(|rest| {
        let [rank, level, i, j, k, columns, rows, layers] = rest.indices()?.map(|n| n as usize);
        Some(StoredPatch { rank, level, offset: [i, j, k], cells: [columns, rows, layers] })
    })?;
    Some(RefinedLayout::new(covered, patches))
}
