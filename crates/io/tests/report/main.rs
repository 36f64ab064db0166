//! Frames, and the pages of runs and sweeps.

mod charts;
mod frames;
mod levels;
mod members;
mod run;
mod solids;
mod support;
mod sweep;
