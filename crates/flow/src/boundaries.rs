//! What the sides of the domain do to the velocity and the pressure.

use tensio_discretization::Patch;
use tensio_mesh::{
    Across, AtFace, BoundaryKind, Chamber, Face, FaceField, Ghost, Grid, Interpolation, Profile,
    Real, Region, Side, SideValues, Wall,
};
use tensio_phasefield::Phase;

use crate::slip::SideSlip;
use crate::solids::friction::{WallFace, wall_faces};

/// A net inflow below this share of what the fastest could bring through one face is rounding.
const ROUNDING: f64 = 1e-6;

/// An open side whose pressure is given.
#[derive(Clone, Debug)]
pub(crate) struct Reservoir {
    side: Side,
    pub fluid: Phase,
    /// For each of the block's faces on the side.
    pub pressures: Vec<f64>,
}

/// The velocities of the walls and inflows, which are zero until they are set, and the pressures of
/// the reservoirs.
#[derive(Clone, Debug)]
pub struct VelocityBoundaries<const D: usize> {
    given: Vec<(Side, [SideValues; D])>,
    reservoirs: Vec<Reservoir>,
    /// The largest component that any side has, in any block.
    speed: f64,
    /// The same over the scale of its cell.
    crossing_speed: f64,
    /// The faces whose velocity is an unknown.
    free: Region<AtFace, D>,
    /// Per axis, the share of a face's cell that lies inside the domain.
    share: [Profile; D],
    /// Per axis, 0 on a side that is not periodic and 1 elsewhere.
    inside: [Profile; D],
    /// Per axis, 0 on an open side and 1 elsewhere.
    not_open: [Profile; D],
    slip: SideSlip<D>,
    wall_faces: Vec<WallFace<D>>,
}

impl<const D: usize> VelocityBoundaries<D> {
    /// The boundaries of `grid`, to whose walls and solids the fluids stick.
    pub fn new(grid: &Grid<D>) -> Self {
        Self::with_slip(grid, &|_| 0.0)
    }

    /// The same with Navier's condition: the fluids slide along a wall at its `slip_length` times their rate of
    /// shear.
    pub fn with_slip(grid: &Grid<D>, slip_length: &dyn Fn(Wall) -> f64) -> Self {
        let given = Side::all(D)
            .filter(|&side| {
                grid.ends_at(side)
                    && matches!(grid.boundary(side), BoundaryKind::Wall | BoundaryKind::Inflow)
            })
            .map(|side| {
                (side, std::array::from_fn(|component| SideValues::new(grid, side, component)))
            })
            .collect();
        let free = grid.free_faces(|side| grid.boundary(side) == BoundaryKind::Open);
        let free = if grid.solids().is_some() { free.part(&|f| grid.is_open(f)) } else { free };
        let on_sides = |value: &dyn Fn(Side) -> f64| {
            std::array::from_fn(|axis| {
                Profile::of_layers(grid, axis, |faces| {
                    let ends = [0, faces.count as isize];
                    let end =
                        ends.iter().position(|&end| end == faces.index && !grid.is_periodic(axis));
                    end.map_or(1.0, |end| value(Side::pair(axis)[end]))
                })
            })
        };
        Self {
            given,
            reservoirs: Vec::new(),
            speed: 0.0,
            crossing_speed: 0.0,
            slip: SideSlip::new(grid, &|side| slip_length(Wall::Side(side))),
            wall_faces: wall_faces(grid, free.sites(), &|body| slip_length(Wall::Solid(body))),
            free,
            share: on_sides(&|_| 0.5),
            inside: on_sides(&|_| 0.0),
            not_open: on_sides(&|side| f64::from(grid.boundary(side) != BoundaryKind::Open)),
        }
    }

    /// Sets every wall and inflow to `velocity(side, component, position)`.
    ///
    /// With no open side, what enters must leave. The sampled velocities miss that balance slightly,
    /// so the flow through each face is scaled to restore it. Returns the imbalance that was
    /// removed, as a share of all flow in and out; positive is a net inflow.
    pub fn set(&mut self, grid: &Grid<D>, velocity: impl Fn(Side, usize, [f64; D]) -> f64) -> f64 {
        let (mut net, mut gross) = (0.0, 0.0);
        let is_open = |side: Side| grid.boundary(side) == BoundaryKind::Open;
        let has_way_out = match grid.solids() {
            Some(solids) => {
                solids.chambers().iter().flat_map(|it| &it.sides).any(|&side| is_open(side))
            }
            None => Side::all(D).any(is_open),
        };
        if !has_way_out {
            for side in Side::all(D).filter(|&side| grid.boundary(side) == BoundaryKind::Inflow) {
                for face in grid.faces_on(side) {
                    let area = grid.area_weight(face) * grid.apertures().at(face);
                    let flow = area * velocity(side, side.axis, grid.position(face));
                    (net, gross) = (net - side.outward() * flow, gross + flow.abs());
                }
            }
        }
        let [net, gross] = [net, gross].map(|flow| grid.team().total(flow));
        let imbalance = if gross > 0.0 { net / gross } else { 0.0 };
        for (side, components) in &mut self.given {
            for (component, values) in components.iter_mut().enumerate() {
                let correction =
                    if component == side.axis { side.outward() * imbalance } else { 0.0 };
                values.sample(grid, |position| {
                    let value = velocity(*side, component, position);
                    value + correction * value.abs()
                });
                values.make_superficial(grid);
            }
        }
        let largest = self.given.iter().flat_map(|(_, values)| values).map(SideValues::largest);
        self.speed = grid.team().largest(largest.fold(0.0, f64::max));
        self.crossing_speed = self.speed;
        if grid.is_refined() {
            let all = self.given.iter().flat_map(|(_, values)| values);
            let largest = all.map(|values| values.largest_per_scale(grid)).fold(0.0, f64::max);
            self.crossing_speed = grid.team().largest(largest);
        }
        imbalance
    }

    /// As [`VelocityBoundaries::set`], but the flow through each face of an inflow is the mean of
    /// `velocity` over that face. So a hole need not end where a cell does.
    pub fn set_with_mean_inflow(
        &mut self,
        grid: &Grid<D>,
        velocity: impl Fn(Side, usize, [f64; D]) -> f64,
    ) -> f64 {
        self.set(grid, |side, component, centre| {
            let value = |point: [f64; D]| velocity(side, component, point);
            let is_flow = component == side.axis && grid.boundary(side) == BoundaryKind::Inflow;
            if is_flow { Patch::new(grid, side, centre).mean(value) } else { value(centre) }
        })
    }

    /// An inflow that feeds a chamber between solids, from which as much cannot leave. No flow is then possible.
    pub fn trapped_inflow(&self, grid: &Grid<D>) -> Option<Side> {
        let (solids, kind) = (grid.solids()?, |side: &Side| grid.boundary(*side));
        let is_trapped = |(number, chamber): (usize, &Chamber<D>)| {
            let mut inflows =
                chamber.sides.iter().filter(|side| kind(side) == BoundaryKind::Inflow);
            let has_way_out = chamber.sides.iter().any(|side| kind(side) == BoundaryKind::Open);
            inflows.clone().next().filter(|_| !has_way_out)?;
            let given = &mut *grid.scratch_faces();
            self.apply(grid, given, 0);
            let inflow = |side: &Side| {
                let own = grid
                    .faces_on(*side)
                    .filter(|&f| solids.chamber_of(side.cell(f, 0)) == Some(number));
                grid.team()
                    .total(own.map(|f| -side.outward() * grid.area_weight(f) * given[f]).sum())
            };
            let net: f64 = inflows.clone().map(inflow).sum();
            let face = grid.cells().largest(|c| grid.area_weight(c)) * self.speed;
            inflows.find(|side| net.abs() > ROUNDING * face && inflow(side) * net > 0.0).copied()
        };
        solids.chambers().iter().enumerate().find_map(is_trapped)
    }

    /// Makes an open side a reservoir of `fluid` at `pressure(position)`, in place of a far field.
    /// Do so before the flow starts; afterwards only the pressure can change.
    pub fn set_reservoir(
        &mut self,
        grid: &Grid<D>,
        side: Side,
        fluid: Phase,
        pressure: impl Fn([f64; D]) -> f64,
    ) {
        let known = self.reservoirs.iter().position(|reservoir| reservoir.side == side);
        let reservoir = match known {
            Some(number) => &mut self.reservoirs[number],
            None => self.reservoirs.push_mut(Reservoir { side, fluid, pressures: Vec::new() }),
        };
        reservoir.pressures.clear();
        reservoir.pressures.extend(grid.faces_on(side).map(|face| pressure(grid.position(face))));
    }

    pub(crate) fn reservoir(&self, side: Side) -> Option<&Reservoir> {
        self.reservoirs.iter().find(|reservoir| reservoir.side == side)
    }

    /// The open sides that are not reservoirs.
    pub(crate) fn far_fields(&self, grid: &Grid<D>) -> Vec<Side> {
        let is_open = |side: &Side| grid.boundary(*side) == BoundaryKind::Open;
        Side::all(D).filter(is_open).filter(|&side| self.reservoir(side).is_none()).collect()
    }

    /// The largest velocity component on the walls and inflows.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The speed at which cells of level 0 would be crossed as often as those on the walls and inflows are.
    pub fn crossing_speed(&self) -> f64 {
        self.crossing_speed
    }

    /// Imposes the boundaries on a velocity, and fills `depth` ghost layers.
    pub fn apply(&self, grid: &Grid<D>, velocity: &mut FaceField<D>, depth: usize) {
        self.apply_across(grid, velocity, depth, Interpolation::Conservative.into());
    }

    /// The same for a velocity that is known only on the [free](VelocityBoundaries::free) faces.
    pub(crate) fn complete(&self, grid: &Grid<D>, velocity: &mut FaceField<D>, depth: usize) {
        self.apply_across(grid, velocity, depth, Interpolation::Conservative.with_seam_faces());
    }

    /// Fills the ghosts of an earlier velocity, which keeps what the walls and inflows gave it then.
    pub(crate) fn pass_on(&self, grid: &Grid<D>, velocity: &mut FaceField<D>, depth: usize) {
        grid.fill_ghosts(velocity, depth, |side, component| {
            let is_given = self.given.iter().any(|(given, _)| *given == side);
            if is_given { Ghost::Kept } else { at_rest(grid, side, component) }
        });
    }

    fn apply_across(
        &self,
        grid: &Grid<D>,
        velocity: &mut FaceField<D>,
        depth: usize,
        across: Across,
    ) {
        grid.fill_ghosts_across(velocity, depth, across, |side, component| {
            match self.given.iter().find(|(given, _)| *given == side) {
                Some((_, values)) => Ghost::Given(&values[component]),
                None => at_rest(grid, side, component),
            }
        });
    }

    pub(crate) fn free(&self) -> &Region<AtFace, D> {
        &self.free
    }

    #[inline(always)]
    pub(crate) fn share<T: Real>(&self, f: Face<D>) -> T {
        self.share[f.axis()].at(f.axis(), f)
    }

    pub(crate) fn slip(&self) -> &SideSlip<D> {
        &self.slip
    }

    pub(crate) fn wall_faces(&self) -> &[WallFace<D>] {
        &self.wall_faces
    }

    pub(crate) fn inside(&self) -> &[Profile; D] {
        &self.inside
    }

    pub(crate) fn not_open(&self) -> &[Profile; D] {
        &self.not_open
    }
}

/// How a velocity component continues beyond a side that does not move.
pub(crate) fn at_rest<const D: usize>(
    grid: &Grid<D>,
    side: Side,
    component: usize,
) -> Ghost<'static> {
    match grid.boundary(side) {
        BoundaryKind::Wall | BoundaryKind::Inflow => Ghost::Odd,
        BoundaryKind::Open => Ghost::Even,
        _ if component == side.axis => Ghost::Odd,
        _ => Ghost::Even,
    }
}
