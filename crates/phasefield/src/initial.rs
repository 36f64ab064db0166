//! The interface at t = 0, and what is inferred from it to lie [`Beyond`] the sides.

use tensio_mesh::{BoundaryKind, CellField, Face, Grid, Side};

use crate::grading::Grading;
use crate::interface::{BAND_THRESHOLD, Interface};
use crate::phase::Phase;
use crate::profile::Thickness;
use crate::shapes::{Shape, add_shapes};
use crate::sides::beyond::{Beyond, Outside, Role};

/// This many eps from a shape, phi is within 1e-8 of 0 or 1.
pub const PROFILE_REACH: f64 = 19.0;
/// An interface is a cap if this share of its curvature runs across the side. Chosen between a
/// cylinder's 0 and a sphere's 1/2.
const CAP_SHARE: f64 = 0.3;
/// How far beyond a side its levels are taken, in cells: more than the error of a flat interface's
/// distance.
const LEVEL_OFFSET: f64 = 1e-6;
/// The floor of sin^2 theta, by which the curvature across a side is divided. Chosen.
const MIN_SINE_SQUARED: f64 = 0.1;

impl<const D: usize> Interface<D> {
    /// The equilibrium profile around the zero level of `distance`, which is positive inside.
    pub fn new(grid: &Grid<D>, thickness: Thickness, distance: &CellField<D>) -> Self {
        let mut interface = Self::at_equilibrium(grid, on_finest(grid, thickness), distance);
        for (side, role) in roles(grid, |_| false) {
            let levels = levels_on(grid, distance, side);
            interface.outsides.push(interface.infer_outside(grid, side, role, &levels, &levels));
        }
        interface
    }

    /// As [`Interface::new`], for an interface that is already under way: a drop that a far field cuts
    /// is leaving, and does not go on beyond it. See [`Interface::of_shapes_within`] for `is_far_field`.
    pub fn under_way(
        grid: &Grid<D>,
        thickness: Thickness,
        distance: &CellField<D>,
        is_far_field: impl Fn(Side) -> bool,
    ) -> Self {
        Self::graded_under_way(grid, on_finest(grid, thickness), distance, is_far_field)
    }

    /// [`Interface::under_way`] with a thickness that may vary.
    pub fn graded_under_way(
        grid: &Grid<D>,
        grading: Grading<D>,
        distance: &CellField<D>,
        is_far_field: impl Fn(Side) -> bool,
    ) -> Self {
        let mut interface = Self::at_equilibrium(grid, grading, distance);
        for (side, role) in roles(grid, is_far_field) {
            let levels = levels_on(grid, distance, side);
            let outside = interface.infer_outside(grid, side, role, &levels, &levels);
            let is_drop = outside.may_cut_drop();
            interface.outsides.push(if is_drop {
                interface.without_drop(grid, &outside, &levels)
            } else {
                outside
            });
        }
        interface
    }

    /// The equilibrium profile around the union of `shapes`.
    pub fn of_shapes(grid: &Grid<D>, thickness: Thickness, shapes: &[Shape<D>]) -> Self {
        Self::of_shapes_within(grid, thickness, shapes, |_| false)
    }

    /// As [`Interface::of_shapes`], but an inflow for which `is_far_field` holds stands for more of
    /// the same fluids, as an open side does, and not for a nozzle.
    pub fn of_shapes_within(
        grid: &Grid<D>,
        thickness: Thickness,
        shapes: &[Shape<D>],
        is_far_field: impl Fn(Side) -> bool,
    ) -> Self {
        Self::graded(grid, on_finest(grid, thickness), shapes, is_far_field)
    }

    /// [`Interface::of_shapes_within`] with a thickness that may vary.
    pub fn graded(
        grid: &Grid<D>,
        grading: Grading<D>,
        shapes: &[Shape<D>],
        is_far_field: impl Fn(Side) -> bool,
    ) -> Self {
        let (sides, usual) =
            (roles(grid, is_far_field), PROFILE_REACH * grading.reference().epsilon());
        // On a finer level the profile is thinner, but in a taper up to twice its own thickness.
        let reach = &|h: f64| usual * (2.0 * h / grading.spacing(grid)).min(1.0);
        let is_on_nozzle = |shape: &Shape<D>| {
            sides.iter().any(|&(side, role)| role == Role::Inlet && shape.straddles(grid, side))
        };
        let (free_drops, continued): (Vec<&Shape<D>>, Vec<&Shape<D>>) =
            shapes.iter().partition(|shape| shape.is_drop(grid) && !is_on_nozzle(shape));
        // Work space, because a new field would be freed before the run's fields are allocated. glibc
        // would then serve those from its heap, where they take a tenth more memory at 128^3 cells.
        let mut distance = grid.scratch_cells();
        distance.set_all(f64::NEG_INFINITY);
        add_shapes(grid, &mut distance, &continued, reach);
        let continued: Vec<Vec<f64>> =
            sides.iter().map(|&(side, _)| levels_on(grid, &distance, side)).collect();
        add_shapes(grid, &mut distance, &free_drops, reach);

        let mut interface = Self::at_equilibrium(grid, grading, &distance);
        for (&(side, role), continued) in sides.iter().zip(&continued) {
            let all = levels_on(grid, &distance, side);
            let mut outside = interface.infer_outside(grid, side, role, continued, &all);
            // If no shape reaches far beyond the side, the cap belongs to a drop, such as one given
            // by a formula. A drop is not continued.
            if outside.may_cut_drop()
                && !grid.team().any(shapes.iter().any(|shape| shape.extends_beyond(grid, side)))
            {
                outside = interface.without_drop(grid, &outside, &all);
            }
            interface.outsides.push(outside);
        }
        distance.set_all(0.0);
        interface
    }

    /// What lies beyond a side if the drop with these `levels` ends there.
    fn without_drop(&self, grid: &Grid<D>, outside: &Outside<D>, levels: &[f64]) -> Outside<D> {
        let nothing = vec![f64::NEG_INFINITY; levels.len()];
        self.infer_outside(grid, outside.side, outside.role, &nothing, levels)
    }

    /// Infers what lies beyond `side`. `continued` has the [levels](levels_on) of the shapes that may
    /// go on there, and `all` has those of every shape.
    fn infer_outside(
        &self,
        grid: &Grid<D>,
        side: Side,
        role: Role,
        continued: &[f64],
        all: &[f64],
    ) -> Outside<D> {
        let open = || {
            let faces = grid.faces_on(side).zip(continued.iter().zip(all));
            faces.filter_map(|(face, levels)| grid.is_open(face).then_some(levels))
        };
        let has_fluid =
            |is_inner: bool| grid.team().any(open().any(|(&own, _)| (own > 0.0) == is_inner));
        let sole_fluid = match [has_fluid(true), has_fluid(false)] {
            [true, true] => None,
            [true, false] => Some(Phase::Inner),
            [false, _] => Some(Phase::Outer),
        };
        let (faces, tail) =
            (|| continued.iter().zip(all), self.thickness().distance(BAND_THRESHOLD));
        // Where only a free drop is near, the outer fluid lies beyond the face.
        let pure: Vec<Option<Phase>> = faces()
            .map(|(&own, &any)| sole_fluid.or((own < tail && any > own).then_some(Phase::Outer)))
            .collect();
        let cuts_drop = grid.team().any(open().any(|(&own, &any)| own <= 0.0 && any > 0.0));
        let beyond = sole_fluid.map_or_else(|| self.continuation(grid, side, &pure), Beyond::Pure);
        Outside::new(grid, side, role, beyond, cuts_drop, pure)
    }

    /// Tells layers, threads and caps apart by the mean curvature where the interface meets `side`,
    /// leaving out the `pure` faces. An interface whose radius exceeds the side's width is a layer's.
    fn continuation(&self, grid: &Grid<D>, side: Side, pure: &[Option<Phase>]) -> Beyond {
        let (psi, mut sums) = (self.psi(), [0.0; 3]);
        for (face, _) in grid.faces_on(side).zip(pure).filter(|(_, fluid)| fluid.is_none()) {
            let [near, middle, far] = [0, 1, 2].map(|layer| psi[side.cell(face, layer)]);
            let (share, h) = (self.density_step(side.cell(face, 1)), grid.cell_size(face));
            let weight = share * (1.0 - share);
            if weight > 0.0 && grid.is_open(face) {
                // The curvature in the plane of n and the side's normal is `-psi'' / (1 - psi'^2)`.
                let slope = (far - near) / (2.0 * h);
                let across = (2.0 * middle - near - far)
                    / (h * h * (1.0 - slope * slope).max(MIN_SINE_SQUARED));
                let terms = [1.0, self.curvature_at(grid, side.cell(face, 1)), across];
                sums = std::array::from_fn(|k| sums[k] + weight * terms[k]);
            }
        }
        grid.team().total_each(&mut sums);
        let [weight, kappa, across] = sums;
        let width = (0..D).filter(|&a| a != side.axis).map(|a| grid.length(a)).fold(0.0, f64::max);
        let ambient = if kappa > 0.0 { Phase::Outer } else { Phase::Inner };
        if kappa.abs() * width <= weight {
            Beyond::Layers
        } else if across / kappa < CAP_SHARE {
            Beyond::Thread { ambient }
        } else {
            Beyond::Cap { ambient }
        }
    }
}

/// One thickness, for an interface on the finest level.
fn on_finest<const D: usize>(grid: &Grid<D>, thickness: Thickness) -> Grading<D> {
    Grading::uniform(grid, thickness, grid.levels().map_or(0, |levels| levels.finest()))
}

/// The sides that fluid crosses, with their roles. An open one is always a far field.
fn roles<const D: usize>(grid: &Grid<D>, is_far_field: impl Fn(Side) -> bool) -> Vec<(Side, Role)> {
    let role = |side: Side| match grid.boundary(side) == BoundaryKind::Open || is_far_field(side) {
        true => (side, Role::FarField),
        false => (side, Role::Inlet),
    };
    Side::all(D).filter(|&side| grid.boundary(side).is_crossed()).map(role).collect()
}

/// The distance on each of the block's faces on `side`. It is taken just beyond them, so that an
/// interface which lies on the side does not leave its sign to rounding.
fn levels_on<const D: usize>(grid: &Grid<D>, distance: &CellField<D>, side: Side) -> Vec<f64> {
    let level = |face: Face<D>| {
        let [first, second] = [0, 1].map(|layer| distance[side.cell(face, layer)]);
        let rise = first - second;
        if rise.is_finite() { first + (0.5 + LEVEL_OFFSET) * rise } else { first }
    };
    grid.faces_on(side).map(level).collect()
}
