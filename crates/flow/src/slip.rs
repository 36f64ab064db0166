//! Navier slip on the walls of the box.
//!
//! With the slip length l, the velocity reaches the wall's own at that distance beyond it. The stress is then
//! `mu (u - u_wall) / (h / 2 + l)`: that of no slip, with the viscosity on the wall times `h / (h + 2 l)`.

use tensio_mesh::{BoundaryKind, Edge, Grid, Profile, Side};

/// Per axis, that factor on each of its two sides, and 1 between them.
#[derive(Clone, Debug)]
pub(crate) struct SideSlip<const D: usize>([Profile; D]);

impl<const D: usize> SideSlip<D> {
    pub(crate) fn new(grid: &Grid<D>, slip_length: &dyn Fn(Side) -> f64) -> Self {
        Self(std::array::from_fn(|axis| {
            Profile::of_layers(grid, axis, |faces| {
                let h = grid.spacing() * 0.5f64.powi(faces.level as i32);
                let mut ends = Side::pair(axis).into_iter().zip([0, faces.count as isize]);
                let wall = ends.find(|&(side, index)| {
                    index == faces.index && grid.boundary(side) == BoundaryKind::Wall
                });
                wall.map_or(1.0, |(side, _)| h / (h + 2.0 * slip_length(side)))
            })
        }))
    }

    /// The factor of the viscosity on an edge.
    #[inline(always)]
    pub(crate) fn at(&self, e: Edge<D>) -> f64 {
        let [a, b] = e.axes();
        self.0[a].at::<f64, _, D>(a, e) * self.0[b].at::<f64, _, D>(b, e)
    }
}
