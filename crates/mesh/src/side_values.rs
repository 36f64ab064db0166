//! Given values on a side of the domain, such as the velocity of a wall.

use crate::boundary::Side;
use crate::end::End;
use crate::grid::Grid;
use crate::layout::{Layout, PADDING, indices};

/// The values of one velocity component on one side.
#[derive(Clone, Debug)]
pub struct SideValues {
    side: Side,
    component: usize,
    /// For each block that reaches the side, one for each place in a stored layer normal to it.
    pub(crate) values: Vec<Vec<f64>>,
}

impl SideValues {
    /// Zero on `side`, at the places where the faces normal to axis `component` meet it.
    pub fn new<const D: usize>(grid: &Grid<D>, side: Side, component: usize) -> Self {
        let zeros = |block: &Layout<D>| {
            let is_there = grid.tiling().is_none() || block.touches(side.axis, side.end);
            vec![0.0; usize::from(is_there) * block.stored().len() / block.extent(side.axis)]
        };
        Self { side, component, values: grid.storage().blocks.iter().map(zeros).collect() }
    }

    /// Sets each value to `value(position)`. Ghosts wrap, or take the nearest value inside.
    pub fn sample<const D: usize>(&mut self, grid: &Grid<D>, value: impl Fn([f64; D]) -> f64) {
        for layout in &grid.storage().blocks {
            self.sample_block(grid, layout, &value);
        }
    }

    fn sample_block<const D: usize>(
        &mut self,
        grid: &Grid<D>,
        layout: &Layout<D>,
        value: impl Fn([f64; D]) -> f64,
    ) {
        let Side { axis: normal, end } = self.side;
        let (block, h) = (layout.addressing().block, grid.spacing() * layout.addressing().scale);
        let plane = std::array::from_fn(|a| if a == normal { 1 } else { layout.extent(a) });
        for (slot, stored) in self.values[block].iter_mut().zip(indices([0; D], plane)) {
            *slot = value(std::array::from_fn(|axis| {
                let (count, stored) = (layout.domain[axis], layout.offset[axis] + stored[axis]);
                let index = if grid.is_periodic(axis) {
                    (stored + (count - 1) * PADDING) % count
                } else {
                    stored.saturating_sub(PADDING)
                };
                let cells = match (axis == normal, end) {
                    (true, End::Lower) => 0.0,
                    (true, End::Upper) => count as f64,
                    _ if axis == self.component => index.min(count) as f64,
                    _ => index.min(count - 1) as f64 + 0.5,
                };
                grid.lower()[axis] + cells * h
            }));
        }
    }

    /// Multiplies each value by the aperture of the nearest face of its component, if the grid has solids.
    pub fn make_superficial<const D: usize>(&mut self, grid: &Grid<D>) {
        let (Some(solids), Side { axis: normal, end }) = (grid.solids(), self.side) else { return };
        for (values, layout) in self.values.iter_mut().zip(&grid.storage().blocks) {
            let apertures = &solids.aperture().component(self.component)[layout.stored()];
            let plane = std::array::from_fn(|a| if a == normal { 1 } else { layout.extent(a) });
            for (value, mut stored) in values.iter_mut().zip(indices([0; D], plane)) {
                stored[normal] = match end {
                    End::Lower => PADDING,
                    End::Upper => {
                        layout.extent(normal) - PADDING - usize::from(self.component != normal)
                    }
                };
                let position: usize = (0..D).map(|axis| stored[axis] * layout.stride(axis)).sum();
                *value *= f64::from(apertures[position]);
            }
        }
    }

    /// The largest absolute value over the [scale](crate::Site::scale) of its cell, on this rank.
    pub fn largest_per_scale<const D: usize>(&self, grid: &Grid<D>) -> f64 {
        let blocks = self.values.iter().zip(&grid.storage().blocks);
        let scaled = blocks
            .flat_map(|(values, block)| values.iter().map(|v| v.abs() / block.addressing().scale));
        scaled.fold(0.0, f64::max)
    }

    /// The largest absolute value on this rank.
    pub fn largest(&self) -> f64 {
        self.values.iter().flatten().fold(0.0, |largest, value| value.abs().max(largest))
    }
}
