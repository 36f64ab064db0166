//! The interface at t = 0, and what it tells of the far field.

use tensio_mesh::{BoundaryKind, CellField, Grid, Side};

use crate::beyond::Beyond;
use crate::geometry::curvature;
use crate::interface::{CORE, Interface};
use crate::ledger::Phase;
use crate::profile::Thickness;
use crate::shapes::{Shape, add_shapes, signed_distance};

/// This many eps from a shape, phi is within 1e-8 of 0 or 1.
const TAIL: f64 = 19.0;
/// An interface is a cap if this share of its curvature runs across the side. A sphere has a half.
const CLOSING: f64 = 0.3;

impl<const D: usize> Interface<D> {
    /// The equilibrium profile around the zero level of `distance`, which is positive inside.
    pub fn new(grid: &Grid<D>, thickness: Thickness, distance: &CellField<D>) -> Self {
        let mut interface = Self::at_equilibrium(grid, thickness, distance);
        for side in open_sides(grid) {
            interface.far_fields.push((side, interface.continuation(grid, side)));
        }
        interface
    }

    /// The equilibrium profile around the union of `shapes`.
    pub fn of_shapes(grid: &Grid<D>, thickness: Thickness, shapes: &[Shape<D>]) -> Self {
        Self::of_shapes_within(grid, thickness, shapes, open_sides(grid))
    }

    /// As [`Interface::of_shapes`], with a far field beyond each of these sides, open or not.
    pub fn of_shapes_within(
        grid: &Grid<D>,
        thickness: Thickness,
        shapes: &[Shape<D>],
        far_fields: impl Iterator<Item = Side>,
    ) -> Self {
        let reach = TAIL * thickness.epsilon();
        let passes = |distance: &CellField<D>, side: Side, level: f64| {
            grid.team().any(grid.faces_on(side).any(|f| distance[side.cell(f, 0)] > level))
        };
        // First the shapes that may go on for ever, then the drops.
        let mut distance = signed_distance(grid, &[], reach);
        add_shapes(grid, &mut distance, shapes.iter().filter(|s| !s.is_drop(grid)), reach);
        let (continued, clear): (Vec<Side>, Vec<Side>) =
            far_fields.partition(|&side| passes(&distance, side, thickness.distance(CORE)));
        add_shapes(grid, &mut distance, shapes.iter().filter(|s| s.is_drop(grid)), reach);

        let mut interface = Self::at_equilibrium(grid, thickness, &distance);
        for side in continued {
            let goes_on = grid.team().any(shapes.iter().any(|s| s.extends_beyond(grid, side)));
            let beyond = match interface.continuation(grid, side) {
                Beyond::Cap { ambient: Phase::Outer } if !goes_on => Beyond::Drops,
                beyond => beyond,
            };
            interface.far_fields.push((side, beyond));
        }
        for side in clear {
            let is_cut = passes(&distance, side, 0.0);
            interface
                .far_fields
                .push((side, if is_cut { Beyond::Drops } else { Beyond::OuterFluid }));
        }
        interface
    }

    /// Judges by the curvature where the interface meets `side`. An interface whose radius exceeds
    /// the side's width is a surface between layers.
    fn continuation(&self, grid: &Grid<D>, side: Side) -> Beyond {
        let (psi, h, mut sums) = (self.psi(), grid.spacing(), [0.0; 3]);
        for face in grid.faces_on(side) {
            let [near, middle, far] = [0, 1, 2].map(|layer| psi[side.cell(face, layer)]);
            let share = self.thickness().density_step(middle);
            let weight = share * (1.0 - share);
            if weight > 0.0 {
                let slope = (far - near) / (2.0 * h);
                let across = (2.0 * middle - near - far) / (h * h * (1.0 - slope * slope).max(0.1));
                let terms = [1.0, curvature(grid, self, side.cell(face, 1)), across];
                sums = std::array::from_fn(|k| sums[k] + weight * terms[k]);
            }
        }
        grid.team().total_each(&mut sums);
        let [weight, bend, across] = sums;
        let width = (0..D).filter(|&a| a != side.axis).map(|a| grid.length(a)).fold(0.0, f64::max);
        let ambient = if bend > 0.0 { Phase::Outer } else { Phase::Inner };
        if bend.abs() * width <= weight {
            Beyond::Layers
        } else if across / bend < CLOSING {
            Beyond::Thread { ambient }
        } else {
            Beyond::Cap { ambient }
        }
    }
}

fn open_sides<const D: usize>(grid: &Grid<D>) -> impl Iterator<Item = Side> {
    Side::all(D).filter(|&side| grid.boundary(side) == BoundaryKind::Open)
}
