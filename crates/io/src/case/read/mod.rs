//! From bytes to a valid [`Case`](super::Case).
//!
//! The bytes are decoded and parsed into a tree that remembers where each value was written.
//! Overrides edit the tree, serde gives it its types, in which formulas of the parameters become
//! numbers, and the result is validated.

mod advice;
mod brackets;
mod context;
mod decode;
mod difference;
pub(super) mod expressions;
mod files;
mod load;
mod outline;
mod overrides;
mod points;
mod quoted;
mod scanner;
mod stl;
mod syntax;
mod tree;
mod typed;

pub use overrides::Override;
