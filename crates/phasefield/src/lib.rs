//! Profile-preserving phase-field transport and interface geometry.
