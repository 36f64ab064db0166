//! `initial.from`: the last state of another run, on this run's grid.

mod patches;
mod source;
mod state;
mod transfer;

pub(crate) use state::Seed;
pub(crate) use transfer::transfer;
