//! Which drops of one time became which of the next.
//!
//! Both sets are carried to the time half way between, each drop with its own velocity, so a drop
//! meets itself there to second order. Their volumes are then accounted for in four rounds, from the
//! strongest evidence to the weakest:
//!
//! 1. Drops of like volume that meet are paired.
//! 2. Several drops are the parts of one if together they have its volume and its centroid.
//! 3. A drop that is left over joins a larger one of the other time that could hold it and has
//!    volume to spare. That finds a drop that grows or shrinks fast, as it does across an open side,
//!    and one that breaks and merges at once.
//! 4. A satellite, whose volume is lost in the error of its host's, joins the nearest that could
//!    hold it.

use super::body::{Body, Habitat};
use super::matching::{Link, Matching};
use super::{balance, leftovers};

/// The links between the drops of two times that are `span` apart.
pub(super) fn links(times: [&[Body]; 2], span: f64, habitat: &Habitat) -> Vec<Link> {
    let mut matching = Matching::new(times, span, habitat);
    let pairs = matching.near_pairs();
    balance::pair_alike(&mut matching, &pairs);
    balance::join_parts(&mut matching, &pairs);
    leftovers::lodge(&mut matching, &pairs);
    matching.links
}
