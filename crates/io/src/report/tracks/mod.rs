//! `tracks.csv`: the rows of `drops.csv`, with a number that each drop keeps.
//!
//! It is made from `drops.csv` and the case alone, so a run keeps no state for it.

mod balance;
mod body;
pub(super) mod identity;
mod leftovers;
mod links;
mod matching;
mod neighbours;
mod write;

pub use write::write_tracks;
