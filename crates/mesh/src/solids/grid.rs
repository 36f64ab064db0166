//! Giving a grid its solids, and what kernels read of them.

use std::sync::Arc;

use super::bodies::Solids;
use super::chambers::{chambers, number_chambers};
use super::cutting::Cuts;
use super::share::Share;
use super::small_cells::{capacities, conductances};
use super::submerged::{submerged_cells, submerged_faces};
use super::survey::{Cut, Survey};
use crate::field::{CellField, FaceField, Field};
use crate::grid::{Grid, GridError};
use crate::layout::REACH;
use crate::real::Real;
use crate::refined::interpolation::Interpolation;
use crate::refined::levels::Tile;
use crate::site::{AtCell, AtFace, Cell, Face, Location};
use crate::team::Audience;

/// The clearance rises from 0 to 1 between these distances from a wall, in cells. Chosen.
const CLEARING: [f32; 2] = [1.0, 3.0];

impl<const D: usize> Solids<D> {
    /// The point of the wall that is nearest to a cell beside it.
    pub fn foot(&self, grid: &Grid<D>, c: Cell<D>) -> [f64; D] {
        let (centre, normal) = (grid.position(c), self.normal(c));
        std::array::from_fn(|a| centre[a] - self.distance.at(c) * grid.cell_size(c) * normal[a])
    }
}

impl<const D: usize> Grid<D> {
    /// This grid with solid bodies in it. All ranks must call it.
    ///
    /// `bodies(point)` is positive in the solids and negative in the fluid, and gives the number of the body.
    /// `inside` is the signed distance to its zeros, out to [`WALL_RANGE`](crate::WALL_RANGE) of the finest
    /// cells. A refined grid must have its finest level that far from them, and hands its solids on to the
    /// grids that are [made from it](Grid::refined).
    pub fn with_solids(
        mut self,
        bodies: &dyn Fn([f64; D]) -> (f64, usize),
        inside: &CellField<D>,
    ) -> Self {
        let mut cuts = Cuts::new(&self, bodies, inside);
        number_chambers(&self, &mut cuts);
        let survey = self.survey(&cuts).map(Arc::new);
        self.set_solids(self.derive(cuts, survey));
        self
    }

    /// This refined grid with the solids of an `other`, if that has any.
    pub(crate) fn with_solids_of(mut self, other: &Self) -> Result<Self, GridError> {
        let Some(solids) = other.solids() else { return Ok(self) };
        let fits =
            |survey: &&Arc<Survey<D>>| self.levels().is_some_and(|levels| survey.fits(levels));
        let survey = solids.survey.as_ref().filter(fits).ok_or(GridError::Solids)?;
        let mut cuts = Cuts::blank(&self);
        for (leaf, cells) in self.leaves() {
            for (c, cut) in cells.zip(survey.cuts(leaf).iter().cycle()) {
                (cuts.distance[c], cuts.volume[c]) = (cut.distance, cut.volume);
                (cuts.body[c], cuts.chamber[c]) = (cut.body, cut.chamber);
                for axis in 0..D {
                    [cuts.aperture[c.lower(axis)], cuts.aperture[c.upper(axis)]] =
                        cut.apertures[axis];
                }
            }
        }
        self.set_solids(self.derive(cuts, Some(survey.clone())));
        Ok(self)
    }

    fn survey(&self, cuts: &Cuts<D>) -> Option<Survey<D>> {
        let levels = self.levels()?.clone();
        let cut = |c: Cell<D>| Cut {
            distance: cuts.distance[c],
            volume: cuts.volume[c],
            apertures: std::array::from_fn(|a| {
                [c.lower(a % D), c.upper(a % D)].map(|f| cuts.aperture[f])
            }),
            body: cuts.body[c],
            chamber: cuts.chamber[c],
        };
        let record = |(leaf, cells): (Tile<D>, _)| {
            let mut all: Vec<Cut> = Iterator::map(cells, cut).collect();
            all.truncate(if all.iter().all(|cut| *cut == all[0]) { 1 } else { all.len() });
            (leaf.level, leaf.index.to_vec(), all)
        };
        let own: Vec<(usize, Vec<usize>, Vec<Cut>)> = self.leaves().map(record).collect();
        let entry = |(level, index, cuts): (usize, Vec<usize>, Vec<Cut>)| {
            (Tile { level, index: std::array::from_fn(|axis| index[axis]) }, cuts)
        };
        let leaves =
            self.team().gather(own, Audience::All).into_iter().flatten().map(entry).collect();
        Some(Survey { levels, leaves })
    }

    fn derive(&self, mut cuts: Cuts<D>, survey: Option<Arc<Survey<D>>>) -> Solids<D> {
        cuts.fill_ghosts(self);
        let chambers = chambers(self, &cuts);
        let Cuts { distance, volume, aperture, body, chamber } = cuts;
        let has_wall = |c: &Cell<D>| {
            let is_whole = |a: usize| aperture[c.lower(a)] * aperture[c.upper(a)] == 1.0;
            volume[*c] > 0.0 && (volume[*c] < 1.0 || !(0..D).all(is_whole))
        };
        let wall_cells: Vec<Cell<D>> = self.cells().sites().filter(has_wall).collect();
        let cut_faces = self.faces().sites().filter(|&f| aperture[f].fract() > 0.0).collect();
        let capacity = capacities(self, &volume, &aperture, &wall_cells);
        let conductance = conductances(self, &capacity, &aperture, &wall_cells);
        let ([near, far], mut clearance) = (CLEARING, FaceField::new(self));
        for f in self.faces().sites() {
            let gap = 0.5 * (distance[f.below()] + distance[f.above()]);
            clearance[f] = aperture[f] * ((gap - near) / (far - near)).clamp(0.0, 1.0);
        }
        let mut solids = Solids {
            dry_cells: self.cells().part(&|c| volume[c] == 0.0),
            closed_faces: self.faces().part(&|f| aperture[f] == 0.0),
            distance,
            volume,
            aperture,
            body,
            chamber,
            capacity,
            conductance,
            clearance,
            wall_cells,
            cut_faces,
            submerged_cells: Vec::new(),
            submerged_faces: Vec::new(),
            chambers,
            survey,
        };
        solids.submerged_cells = submerged_cells(self, &solids);
        solids.submerged_faces = submerged_faces(self, &solids);
        solids
    }

    fn share<'a, L: Location>(
        &'a self,
        field: fn(&Solids<D>) -> &Field<L, D, f32>,
    ) -> Share<'a, L, D> {
        Share::new(self.solids().map(field), self.ones(), self.layout().len())
    }

    /// The open share of each face.
    pub fn apertures(&self) -> Share<'_, AtFace, D> {
        self.share(|solids| &solids.aperture)
    }

    /// The volume with which each cell holds a transported amount, over its whole volume. It is the fluid's
    /// share, but no less than the flow through a small cut cell demands. A dry cell has none.
    pub fn capacities(&self) -> Share<'_, AtCell, D> {
        self.share(|solids| &solids.capacity)
    }

    /// The aperture for an explicit diffusion, with which a small cut cell is no stiffer than a whole one.
    pub fn conductances(&self) -> Share<'_, AtFace, D> {
        self.share(|solids| &solids.conductance)
    }

    /// A weight for terms whose stencils must not reach a solid: 0 within a cell of one, and 1 beyond three.
    pub fn clearances(&self) -> Share<'_, AtFace, D> {
        self.share(|solids| &solids.clearance)
    }

    /// Whether a face is not closed by a solid.
    #[inline]
    pub fn is_open(&self, f: Face<D>) -> bool {
        self.solids().is_none_or(|solids| solids.aperture[f] > 0.0)
    }

    /// Whether a cell holds any fluid.
    #[inline]
    pub fn is_wet(&self, c: Cell<D>) -> bool {
        self.solids().is_none_or(|solids| solids.volume[c] > 0.0)
    }

    /// The integral of a field over the fluid, by the [capacities](Grid::capacities).
    pub fn fluid_integral(&self, field: &CellField<D>) -> f64 {
        let capacity = self.capacities();
        let amount = crate::kernel!(|c| self.weight::<f64, _>(c) * capacity.at(c) * field[c]);
        self.unit_volume() * self.cells().sum(amount)
    }

    /// Continues a field into the dry cells under the solids' surfaces, and fills all its ghosts. Without solids it
    /// does nothing.
    pub fn extend_into_solids<T: Real>(&self, field: &mut CellField<D, T>) {
        if let Some(solids) = self.solids() {
            self.mirror_across(field, REACH, Interpolation::Conservative);
            solids.extend(field);
            self.mirror_across(field, REACH, Interpolation::Conservative);
        }
    }
}
