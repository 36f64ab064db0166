//! SOR, multigrid and conjugate gradients on staggered grids.
