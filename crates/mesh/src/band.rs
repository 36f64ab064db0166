//! The tiles near an interface, to which work on that interface is confined.

use std::ops::Range;

use crate::archive::Archive;
use crate::boundary::Side;
use crate::cover::Cover;
use crate::field::CellField;
use crate::ghosts::Ghost;
use crate::grid::Grid;
use crate::kernel;
use crate::layout::REACH;
use crate::real::Real;
use crate::refined::band_tiles::BandTiles;
use crate::refined::interpolation::Interpolation;
use crate::refined::seams::Seams;
use crate::region::Region;
use crate::site::{AtCell, AtEdge, AtFace, Cell, Face, Location};
use crate::uniform_tiles::UniformTiles;

/// The tiles of a band, on either kind of grid.
#[derive(Clone, Debug)]
enum Tiles<const D: usize> {
    Uniform(Box<UniformTiles<D>>),
    Refined(Box<BandTiles<D>>),
}

impl<const D: usize> Tiles<D> {
    fn cover<L: Location>(&self, grid: &Grid<D>, region: &mut Region<L, D>, cover: Cover) {
        match self {
            Self::Uniform(tiles) => tiles.cover(grid, region, cover),
            Self::Refined(tiles) => tiles.cover(region, cover),
        }
    }
}

/// A set of whole tiles that follows a feature of a field.
#[derive(Clone, Debug)]
pub struct Band<const D: usize> {
    tiles: Tiles<D>,
    /// 1 on the cells of the band, -1 beyond a sealed side, else 0.
    mask: CellField<D, f32>,
    sealed: Vec<Side>,
    cells: Region<AtCell, D>,
    faces: Region<AtFace, D>,
    edges: Region<AtEdge, D>,
    bulk: Region<AtCell, D>,
    /// On a uniform grid, the smallest box that holds the band's edges, and so all its sites.
    hull: [Range<usize>; D],
}

impl<const D: usize> Band<D> {
    /// The band that covers the whole grid.
    pub fn new(grid: &Grid<D>) -> Self {
        let (tiles, capacity) = match grid.tiling() {
            Some(tiling) => (Tiles::Refined(Box::new(BandTiles::new(tiling))), 0),
            None => {
                let tiles = Box::new(UniformTiles::new(grid));
                let capacity = tiles.most_spans(grid);
                (Tiles::Uniform(tiles), capacity)
            }
        };
        let mut band = Self {
            tiles,
            mask: CellField::new(grid),
            sealed: Vec::new(),
            hull: std::array::from_fn(|_| 0..0),
            cells: Region::empty(grid.storage(), grid.team(), capacity),
            faces: Region::empty(grid.storage(), grid.team(), capacity),
            edges: Region::empty(grid.storage(), grid.team(), capacity),
            bulk: Region::empty(grid.storage(), grid.team(), capacity),
        };
        band.rebuild(grid);
        band
    }

    /// The band that covers the whole of another `grid`, and is sealed at the same sides.
    #[must_use]
    pub fn on(&self, grid: &Grid<D>) -> Self {
        let mut band = Self { sealed: self.sealed.clone(), ..Self::new(grid) };
        band.fill_mask(grid);
        band
    }

    /// Makes the band the tiles that hold a value of `field` within `values`, and at least
    /// `margin` cells around them.
    pub fn follow(
        &mut self,
        grid: &Grid<D>,
        field: &CellField<D>,
        values: Range<f64>,
        margin: usize,
    ) {
        self.follow_with(grid, field, values, margin, std::iter::empty());
    }

    /// [`Band::follow`] for a band that also holds the `seeds`, whatever their values.
    pub fn follow_with(
        &mut self,
        grid: &Grid<D>,
        field: &CellField<D>,
        values: Range<f64>,
        margin: usize,
        mut seeds: impl Iterator<Item = Cell<D>>,
    ) {
        let is_new = match &mut self.tiles {
            Tiles::Uniform(tiles) => tiles.follow(grid, field, values, margin, &mut seeds),
            Tiles::Refined(tiles) => tiles.follow(field, values, margin, &mut seeds),
        };
        if is_new {
            self.rebuild(grid);
        }
    }

    /// Derives the regions and the mask from the chosen tiles.
    fn rebuild(&mut self, grid: &Grid<D>) {
        let Self { tiles, cells, faces, edges, bulk, hull, .. } = self;
        tiles.cover(grid, cells, Cover::Band);
        tiles.cover(grid, faces, Cover::Band);
        tiles.cover(grid, edges, Cover::Band);
        tiles.cover(grid, bulk, Cover::Bulk);
        match tiles {
            Tiles::Uniform(_) => *hull = edges.hull(),
            Tiles::Refined(tiles) => tiles.select_plans(),
        }
        self.fill_mask(grid);
    }

    fn fill_mask(&mut self, grid: &Grid<D>) {
        let Self { cells, bulk, mask, sealed, .. } = self;
        cells.fill(mask, kernel!(|_| 1.0));
        bulk.fill(mask, kernel!(|_| 0.0));
        grid.fill_ghosts_across(mask, 1, Interpolation::Constant, |side, _| {
            if sealed.contains(&side) { Ghost::Constant(-1.0) } else { Ghost::Even }
        });
    }

    /// Ends the band at this side of the domain: it no longer [surrounds](Band::surrounds) the
    /// faces there.
    pub fn seal(&mut self, grid: &Grid<D>, side: Side) {
        self.sealed.push(side);
        self.rebuild(grid);
    }

    /// Shows the state to `archive`.
    pub fn archive(&mut self, grid: &Grid<D>, archive: &mut dyn Archive) {
        self.mask.archive("band", archive);
        match &mut self.tiles {
            Tiles::Uniform(tiles) => tiles.restore(grid, &self.mask),
            Tiles::Refined(tiles) => tiles.restore(&self.mask),
        }
        self.rebuild(grid);
    }

    /// [`Grid::mirror`] for a field that changes only in the band. It passes over the ghosts that
    /// are out of the band's reach.
    pub fn mirror<T: Real>(&self, grid: &Grid<D>, field: &mut CellField<D, T>, depth: usize) {
        self.mirror_across(grid, field, depth, Interpolation::Conservative);
    }

    /// [`Band::mirror`] with this interpolation `between` levels. Only the cubic one reads outside the band.
    pub fn mirror_across<T: Real>(
        &self,
        grid: &Grid<D>,
        field: &mut CellField<D, T>,
        depth: usize,
        between: Interpolation,
    ) {
        let Tiles::Refined(tiles) = &self.tiles else {
            return grid.mirror_around(field, depth, &self.hull);
        };
        tiles.fill_ghosts(field, depth, between);
        for (block, _) in grid.storage().blocks.iter().zip(&tiles.is_reached).filter(|(_, is)| **is)
        {
            grid.fill_sides_of(block, field, depth, &|_, _| Ghost::Even);
        }
    }

    /// [`Band::mirror`], which also [extends](crate::Solids::extend) the field into any solids.
    pub fn extend<T: Real>(&self, grid: &Grid<D>, field: &mut CellField<D, T>, depth: usize) {
        if let Some(solids) = grid.solids() {
            self.mirror(grid, field, REACH);
            for cell in solids.submerged_cells().iter().filter(|c| c.is_dry && self.holds(c.site)) {
                field[cell.site] = field[cell.source()];
            }
        }
        self.mirror(grid, field, depth);
    }

    /// The seams that touch the band.
    pub fn seams<'a>(&'a self, grid: &'a Grid<D>) -> Seams<'a, D> {
        Seams::new(self.refined().map(|tiles| &tiles.seams), grid, grid)
    }

    /// On a refined grid, the faces on `side` of the ghosts that stand for cells of the band.
    pub fn ghost_faces_on(&self, side: Side) -> impl Iterator<Item = Face<D>> {
        self.refined().into_iter().flat_map(move |tiles| tiles.ghost_faces_on(side))
    }

    fn refined(&self) -> Option<&BandTiles<D>> {
        match &self.tiles {
            Tiles::Uniform(_) => None,
            Tiles::Refined(tiles) => Some(tiles),
        }
    }

    /// The cells of the band.
    pub fn cells(&self) -> &Region<AtCell, D> {
        &self.cells
    }

    /// Every face of a cell of the band, whichever block holds that cell.
    pub fn faces(&self) -> &Region<AtFace, D> {
        &self.faces
    }

    /// Every edge of a cell of the band.
    pub fn edges(&self) -> &Region<AtEdge, D> {
        &self.edges
    }

    /// The cells outside the band.
    pub fn bulk(&self) -> &Region<AtCell, D> {
        &self.bulk
    }

    /// Whether this block's part of the band touches a side of the domain.
    pub fn reaches(&self, grid: &Grid<D>, side: Side) -> bool {
        if let Some(tiles) = self.refined() {
            return tiles.reaches(side);
        }
        let cells = &self.hull[side.axis];
        let is_outermost = if side.outward() < 0.0 {
            cells.start == 0
        } else {
            cells.end > grid.counts()[side.axis]
        };
        grid.ends_at(side) && !cells.is_empty() && is_outermost
    }

    /// Whether this block's part of the band touches any side that fluid crosses.
    pub fn reaches_crossed_side(&self, grid: &Grid<D>) -> bool {
        Side::all(D).any(|side| grid.boundary(side).is_crossed() && self.reaches(grid, side))
    }

    /// Whether a cell is one of [`Band::cells`].
    #[inline(always)]
    pub fn holds(&self, c: Cell<D>) -> bool {
        self.mask[c] > 0.0
    }

    /// Whether `face` is one of [`Band::faces`].
    #[inline(always)]
    pub fn touches(&self, face: Face<D>) -> bool {
        self.mask[face.below()].max(self.mask[face.above()]) > 0.0
    }

    /// Whether one of [`Band::faces`] lies on a [sealed](Band::seal) side.
    #[inline(always)]
    pub fn is_sealed(&self, face: Face<D>) -> bool {
        self.mask[face.below()] * self.mask[face.above()] < 0.0
    }

    /// Whether the band lies on both sides of `face`. Fluxes that are zero on all other faces
    /// keep what they carry inside the band.
    #[inline(always)]
    pub fn surrounds(&self, face: Face<D>) -> bool {
        self.mask[face.below()] * self.mask[face.above()] > 0.0
    }
}
