//! A connected part of the inner fluid on one rank, and where it goes on.

use serde::{Deserialize, Serialize};

/// Names a node in the whole domain.
pub(super) type Key = [u64; 3];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Part {
    /// The key of its first node.
    pub seed: Key,
    pub volume: f64,
    pub area: f64,
    pub moment: [f64; 3],
    /// Whether any of it lies outside the solids.
    pub is_in_fluid: bool,
    /// Per axis, whether it touches a mirror at the lower, and at the upper end.
    pub mirrored: [[bool; 2]; 3],
    pub links: Vec<Link>,
}

/// A node that a part shares with one of another rank, or in a periodic image.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Link {
    pub node: Key,
    /// How many periods further on the part sees the node, along each axis.
    pub winding: [i32; 3],
}
