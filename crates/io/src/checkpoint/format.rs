//! The constants of the format.

/// The version whose regions have no gaps.
pub(super) const PACKED: u32 = 1;
/// The version whose header lists where the regions start.
pub(super) const LISTED: u32 = 2;
/// The version whose header also holds the layout of a refined grid.
pub(super) const REFINED: u32 = 3;
/// The newest version.
pub(super) const VERSION: u32 = REFINED;
/// The last bytes of a region.
pub(super) const MARK: [u8; 4] = *b"DONE";
/// The length of a region's checksum and mark.
pub(super) const TRAILER: u64 = 8;
/// The largest page of the usual systems: 64 KiB, on some ARM and POWER machines.
pub(super) const PAGE: u64 = 1 << 16;
