//! Frames, and the pages of runs and sweeps.

mod charts;
mod frames;
mod members;
mod run;
mod support;
mod sweep;
