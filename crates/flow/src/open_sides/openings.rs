//! What lies beyond each face of the open sides, as the state at t = 0 tells it.

use tensio_discretization::cell_mean;
use tensio_mesh::{
    BoundaryKind, CellIndex, Face, FaceField, Grid, Recall, Side, SideRecord, kernel,
};
use tensio_phasefield::{Beyond, Interface, Phase, padded};

use crate::boundaries::VelocityBoundaries;
use crate::hydrostatic::Hydrostatic;
use crate::mixture::Mixture;
use crate::open_sides::cut_drops::CutDrops;

/// What lies beyond one face of an open side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening<const D: usize> {
    /// The cell above the face.
    index: CellIndex<D>,
    /// The side's own hydrostatic pressure less the solver's, for a gravity of 1 along each axis.
    pub head: [f64; D],
    /// The inner fraction H of the fluid that enters.
    pub entering: f64,
    /// H of the fluid around any drop or thread that the side cuts.
    pub ambient: f64,
    /// The far field's velocity, u_far.
    pub velocity: [f64; D],
    /// The pressure on the face, less the solver's hydrostatic one.
    pub pressure: f64,
    /// The share of the shear stress that the side bears here.
    pub shear_weight: f64,
}

#[derive(Clone, Debug)]
pub(super) struct OpenSide<const D: usize> {
    pub side: Side,
    /// Whether it meets another open side.
    pub has_corner: bool,
    /// Whether it cuts a drop or a cap at the start, or a thread that is not leaving.
    guesses: bool,
    /// For each of the block's faces on the side.
    pub openings: Vec<Opening<D>>,
    pub drops: CutDrops<D>,
    /// The side's own column, and each opening's [`FarField`], for the grids to come.
    column: Hydrostatic<D>,
    record: SideRecord<D, 5>,
}

/// [`Opening::entering`], [`Opening::ambient`] and the three components of [`Opening::velocity`].
type FarField = [f64; 5];

impl<const D: usize> Opening<D> {
    /// `column` is the side's own, and `hydrostatic` the solver's.
    fn new(
        side: Side,
        face: Face<D>,
        far: FarField,
        column: &Hydrostatic<D>,
        hydrostatic: &Hydrostatic<D>,
    ) -> Self {
        let (c, [entering, ambient, velocity @ ..]) = (side.cell(face, 0), far);
        let head = |axis: usize| match axis == side.axis {
            true => 0.0,
            false => column.head(axis, c) - hydrostatic.head(axis, c),
        };
        Self {
            index: CellIndex::new(face.above()),
            head: std::array::from_fn(head),
            entering,
            ambient,
            velocity: padded(velocity),
            pressure: 0.0,
            shear_weight: 0.0,
        }
    }

    #[inline(always)]
    pub(super) fn face(&self, grid: &Grid<D>, side: Side) -> Face<D> {
        self.index.cell(grid).lower(side.axis)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct OpenSides<const D: usize>(pub(super) Vec<OpenSide<D>>);

impl<const D: usize> OpenSides<D> {
    /// The far field is the present state beside each side.
    pub(crate) fn new(
        grid: &Grid<D>,
        interface: &Interface<D>,
        mixture: &Mixture<D>,
        boundaries: &VelocityBoundaries<D>,
        hydrostatic: &Hydrostatic<D>,
        velocity: &FaceField<D>,
    ) -> Self {
        let is_open = |side: &Side| grid.boundary(*side) == BoundaryKind::Open;
        let open = |side: Side| {
            let column = Hydrostatic::new(grid, interface, mixture, &[side]);
            let (beyond, reservoir) = (interface.beyond(side), boundaries.reservoir(side));
            let far_field = |(number, face): (usize, Face<D>)| -> FarField {
                let entering = reservoir.map(|r| r.fluid).or(interface.fluid_beyond(side, number));
                let ambient = match beyond {
                    Beyond::Thread { ambient } if reservoir.is_none() => Some(ambient),
                    _ => entering,
                };
                let c = side.cell(face, 0);
                let far_velocity = |axis: usize| match axis == side.axis {
                    true => velocity[face],
                    false => cell_mean(velocity, c, axis),
                };
                let [u, v, w] = padded::<D, 3>(std::array::from_fn(far_velocity));
                let share = |fluid: Option<Phase>| fluid.map_or(mixture.fraction.at(c), Phase::phi);
                [share(entering), share(ambient), u, v, w]
            };
            let far: Vec<FarField> = grid.faces_on(side).enumerate().map(far_field).collect();
            let opening = |(face, &far)| Opening::new(side, face, far, &column, hydrostatic);
            let openings = grid.faces_on(side).zip(&far).map(opening).collect();
            let has_corner = Side::all(D).any(|other| other.axis != side.axis && is_open(&other));
            let is_leaving = |ambient: Phase| {
                let flux = |f: Face<D>| {
                    let share = (mixture.fraction.at(side.cell(f, 0)) - ambient.phi()).abs();
                    share * grid.area_weight(f) * side.outward() * velocity[f]
                };
                grid.team().total(grid.faces_on(side).map(flux).sum()) > 0.0
            };
            let guesses = interface.cuts_drop(side)
                || match beyond {
                    Beyond::Cap { .. } => reservoir.is_none(),
                    Beyond::Thread { ambient } => reservoir.is_none() && !is_leaving(ambient),
                    _ => false,
                };
            let (drops, record) =
                (CutDrops::new(grid, side), SideRecord::new(grid, side, far.into_iter()));
            OpenSide { side, has_corner, guesses, openings, drops, column, record }
        };
        Self(Side::all(D).filter(is_open).map(open).collect())
    }

    /// `hydrostatic` is already on the new `grid`.
    pub(crate) fn regrid(&mut self, grid: &Grid<D>, hydrostatic: &Hydrostatic<D>) {
        for OpenSide { side, openings, drops, column, record, .. } in &mut self.0 {
            column.regrid(grid);
            let faces = grid.faces_on(*side).zip(record.recall(grid, Recall::Linear));
            *openings = faces
                .map(|(face, far)| Opening::new(*side, face, far, column, hydrostatic))
                .collect();
            *drops = CutDrops::new(grid, *side);
        }
    }

    #[inline(always)]
    pub(super) fn each_face(
        &self,
        grid: &Grid<D>,
        mut visit: impl FnMut(Side, Face<D>, &Opening<D>),
    ) {
        for OpenSide { side, openings, .. } in &self.0 {
            side.unrolled::<D>(kernel!(|side: Side| {
                for opening in openings {
                    visit(side, opening.face(grid, side), opening);
                }
            }));
        }
    }

    /// H of the fluid that enters through the block's face `number` on `side`, if that side is open.
    pub(crate) fn entering(&self, side: Side, number: usize) -> Option<f64> {
        self.0.iter().find(|open| open.side == side).map(|open| open.openings[number].entering)
    }

    /// The sides that must guess the pressure in what they cut at the start.
    pub(crate) fn guessing(&self) -> impl Iterator<Item = Side> {
        self.0.iter().filter(|open| open.guesses).map(|open| open.side)
    }
}
