//! The state of a case in progress, and its time step. Nothing here touches a file.

pub(crate) mod adaptation;
pub(crate) mod clock;
pub(crate) mod coupled_flow;
pub(crate) mod health;
pub(crate) mod motion;
pub(crate) mod simulation;
pub(crate) mod solver;
mod symptom;
pub(crate) mod timing;
