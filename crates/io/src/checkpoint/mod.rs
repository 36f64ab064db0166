//! Checkpoints: the state of a run in one file. Any split into blocks can read that of a uniform
//! grid.
//!
//! # Format versions 1, 2 and 3
//!
//! Every later release must open all three. All numbers are little-endian. A *count* is a `u64`, an
//! *index* is a `u32`, a *text* is a count of bytes and then that much UTF-8, and a *list* is a count
//! and then that many items. A *checksum* is the CRC-32 of zlib, as a `u32`.
//!
//! The preamble is the same in every version. Its own checksum tells a newer version from a
//! damaged version number.
//!
//! | bytes | content |
//! |---|---|
//! | 0..8 | `TENSIOCP` |
//! | 8..12 | the version, a `u32` |
//! | 12..20 | the length of the header without its checksum, a count |
//! | 20..24 | the checksum of bytes 0..20 |
//!
//! The header follows, and holds the [`Inventory`].
//!
//! | part | content |
//! |---|---|
//! | case | a text |
//! | cells | 3 counts |
//! | padding | a count |
//! | blocks | a list of: the offset as 3 counts, the cells as 3 counts |
//! | numbers | a list of: the name as a text, the value as an `f64` |
//! | arrays | a list of: the name as a text, the bytes of one value (4 or 8) as a `u8` |
//! | covered | only in version 3: a list, by level, of lists of: a covered tile as 3 indices |
//! | patches | only in version 3: a list of: the rank, the level, the offset and the cells, as 1, 1, 3 and 3 indices |
//! | starts | from version 2 on: for each block, the position of its region in the file, as a count |
//! | checksum | of the parts above |
//!
//! Then comes one region for each block, in order, and the file ends with the last.
//!
//! | part | content |
//! |---|---|
//! | values | each array in order, over the block's padded box, with x fastest and z slowest |
//! | checksum | of the values |
//! | mark | `DONE`, which shows that the region was finished |
//!
//! In version 1 the regions follow the header and one another without gaps. In version 2 there may
//! be a gap before any of them, whose bytes mean nothing. The gaps keep what different processes
//! write on different pages of 64 KiB. The writer starts every region but the first on a new page;
//! a reader must not rely on that, as the blocks of one process could lie side by side. A
//! checkpoint of one block is written in version 1.
//!
//! Version 3 is for a refined grid, and for no other. Its header also holds the [`RefinedLayout`].
//! `cells` is level 0, and `blocks` has each rank's part of that level. The regions are placed as in
//! version 2, one for each rank. In a region, an array is the padded boxes of that rank's patches,
//! one after another in the order of `patches`.

mod codec;
mod error;
mod format;
mod header;
mod inventory;
mod layout;
mod placement;
mod reader;
mod rotation;
mod rows;
mod values;
mod writer;

pub use error::CheckpointError;
pub use inventory::Inventory;
pub use layout::{RefinedLayout, StoredPatch};
pub use reader::Checkpoint;
pub use values::{Precision, Values};
pub use writer::BlockWriter;
