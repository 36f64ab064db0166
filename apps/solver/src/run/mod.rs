//! Whole runs: the time loop, its output and checkpoints, sweeps and convergence studies.

mod cadence;
pub(crate) mod control;
pub(crate) mod converge;
mod earlier;
mod frame_times;
mod last_state;
mod member;
mod recorder;
mod restart;
pub(crate) mod start;
mod summary;
pub(crate) mod sweep;
mod time_loop;
