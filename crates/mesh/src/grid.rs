//! The grid: its extent, its sides and its sites.

use std::sync::{Arc, OnceLock};

use crate::boundary::{BoundaryKind, Side};
use crate::end::End;
use crate::geometry::Geometry;
use crate::layout::{Layout, Storage};
use crate::partition::Partition;
use crate::pool::Pool;
use crate::profile::Profile;
use crate::radial::Radial;
use crate::real::Real;
use crate::refined::tiling::Tiling;
use crate::region::Region;
use crate::site::{AtCell, AtEdge, AtFace, Cell, Location, Site};
use crate::solids::bodies::Solids;

/// A colour of the chequerboard of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// That of the first cell.
    Red,
    /// That of its neighbours.
    Black,
}

/// Why a grid cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// The geometry has another number of axes.
    #[error("a {0:?} grid does not have {1} axes")]
    Dimensions(Geometry, usize),
    /// The cell size or the corner is not a usable number.
    #[error("the cell size must be positive and finite, and the corner finite")]
    Extent,
    /// An axis has no cells, or there are too many.
    #[error("every axis needs a cell, and the cells must fit in memory")]
    Cells,
    /// Only one side of this axis is periodic.
    #[error("axis {0} is periodic on one side only")]
    UnpairedPeriodic(usize),
    /// The axis of revolution is not where r = 0, or r is negative or periodic.
    #[error("an axisymmetric grid needs r >= 0, not periodic, and the Axis exactly where r = 0")]
    Axis,
    /// The domain cannot be cut into this many blocks.
    #[error("the cells cannot be cut into {0} blocks of at least 4 cells along each axis")]
    Ranks(usize),
    /// The levels of refinement, or their blocks, do not fit the domain.
    #[error("the levels are not nested, or their blocks do not hold each tile once")]
    Levels,
    /// The cells that solids cut would change.
    #[error("the solids' surface must stay on the finest level, and that level cannot change")]
    Solids,
}

/// A grid of square cells with `D` axes.
///
/// Once it is [split](Grid::split), its sites and fields are those of one rank's block, while its
/// corner, lengths and sides remain those of the whole domain.
///
/// Once it is [refined](Grid::refined), its sites are those of the leaves of all levels. Its spacing,
/// its counts and [`Grid::cell`] remain those of level 0.
#[derive(Clone, Debug)]
pub struct Grid<const D: usize> {
    geometry: Geometry,
    lower: [f64; D],
    spacing: f64,
    partition: Partition<D>,
    /// That of the first block, which is on level 0.
    layout: Layout<D>,
    storage: Arc<Storage<D>>,
    tiling: Option<Arc<Tiling<D>>>,
    /// The grids of the single levels from 1 on, once a multigrid has asked for them.
    single_levels: Arc<OnceLock<Vec<Self>>>,
    boundaries: [[BoundaryKind; 2]; D],
    /// At cell centres, then between them.
    radial: [Radial; 2],
    /// Along the block's first row, 1 at the red cells, else 0.
    is_red: Profile,
    // Shared with the clones that solvers keep.
    cells: Arc<Region<AtCell, D>>,
    corners: Arc<Region<AtCell, D>>,
    faces: Arc<Region<AtFace, D>>,
    edges: Arc<Region<AtEdge, D>>,
    pool: Pool,
    solids: Option<Arc<Solids<D>>>,
    /// A row of ones, which stands for the solids' fields if there are none.
    ones: Arc<[f32]>,
}

impl<const D: usize> Grid<D> {
    /// The grid with corner `lower` and `cells` cells of size `spacing`.
    pub fn new(
        geometry: Geometry,
        lower: [f64; D],
        spacing: f64,
        cells: [usize; D],
        boundary: impl Fn(Side) -> BoundaryKind,
    ) -> Result<Self, GridError> {
        if D != if geometry == Geometry::Cartesian3d { 3 } else { 2 } {
            return Err(GridError::Dimensions(geometry, D));
        }
        if !(spacing > 0.0 && spacing.is_finite() && lower.iter().all(|x| x.is_finite())) {
            return Err(GridError::Extent);
        }
        let boundaries = std::array::from_fn(|axis| Side::pair(axis).map(&boundary));
        let periodic = |axis: usize| boundaries[axis].map(|kind| kind == BoundaryKind::Periodic);
        if let Some(axis) = (0..D).find(|&axis| periodic(axis)[0] != periodic(axis)[1]) {
            return Err(GridError::UnpairedPeriodic(axis));
        }
        let revolved = geometry == Geometry::Axisymmetric;
        let on_axis = |side: Side| revolved && lower[0] == 0.0 && side == Side::pair(0)[0];
        if Side::all(D).any(|side| on_axis(side) != (boundary(side) == BoundaryKind::Axis))
            || (revolved && (lower[0] < 0.0 || periodic(0)[0]))
        {
            return Err(GridError::Axis);
        }
        Layout::new(cells).filter(|_| !cells.contains(&0)).ok_or(GridError::Cells)?;
        Ok(Self::of_block(geometry, lower, spacing, Partition::whole(cells), boundaries))
    }

    fn of_block(
        geometry: Geometry,
        lower: [f64; D],
        spacing: f64,
        partition: Partition<D>,
        boundaries: [[BoundaryKind; 2]; D],
    ) -> Self {
        let block = partition.block();
        let (offset, cells) = (block.each_ref().map(|cells| cells.start), block.map(|c| c.len()));
        let layout = Layout::of_box(partition.domain(), 0, offset, cells);
        let storage = Arc::new(Storage::new(vec![layout], cells.iter().product()));
        Self::of_storage(geometry, lower, spacing, partition, boundaries, storage, None)
    }

    /// This grid's domain and ranks, with the blocks of `tiling`.
    pub(crate) fn with_tiling(&self, tiling: Tiling<D>) -> Self {
        let Self { geometry, lower, spacing, boundaries, .. } = *self;
        let (partition, storage) = (self.partition.clone(), tiling.storage.clone());
        Self::of_storage(geometry, lower, spacing, partition, boundaries, storage, Some(tiling))
    }

    fn of_storage(
        geometry: Geometry,
        lower: [f64; D],
        spacing: f64,
        partition: Partition<D>,
        boundaries: [[BoundaryKind; 2]; D],
        storage: Arc<Storage<D>>,
        tiling: Option<Tiling<D>>,
    ) -> Self {
        let (layout, team) = (storage.blocks[0], &partition.team);
        let radial = [0.5, 0.0].map(|shift: f64| {
            Radial::new(geometry, &storage, |block, i| {
                let h = spacing * block.addressing().scale;
                lower[0] / h + (block.offset[0] as isize + i) as f64 + shift
            })
        });
        let is_red = |block: &Layout<D>, i: isize| {
            f64::from((block.offset.iter().sum::<usize>() as isize + i) % 2 == 0)
        };
        let (cells, corners, faces, edges) = match &tiling {
            Some(tiling) => {
                let none = Region::empty(&storage, team, 0);
                (tiling.own_sites(), none, tiling.own_sites(), tiling.own_sites())
            }
            None => (
                Region::whole(&storage, team),
                Region::of_ranges(&storage, team, |_, axis| 0..layout.cells()[axis] + 1),
                Region::whole(&storage, team),
                Region::whole(&storage, team),
            ),
        };
        Self {
            geometry,
            lower,
            spacing,
            layout,
            boundaries,
            radial,
            is_red: Profile::over(&storage, 0, &is_red),
            cells: cells.into(),
            corners: corners.into(),
            faces: faces.into(),
            edges: edges.into(),
            pool: Pool::default(),
            solids: None,
            ones: vec![1.0; layout.addressing().table_len].into(),
            partition,
            storage,
            tiling: tiling.map(Arc::new),
            single_levels: Arc::default(),
        }
    }

    /// One block as a uniform grid of its own, for this rank alone.
    pub(crate) fn of_layout(&self, block: &Layout<D>) -> Self {
        let partition = Partition::around(block.domain, block.offset, block.cells());
        let spacing = self.spacing * block.addressing().scale;
        Self::of_block(self.geometry, self.lower, spacing, partition, self.boundaries)
    }

    /// A grid with the same corner and sides whose cells are `factor` times as wide.
    pub(crate) fn with_partition(&self, factor: usize, partition: Partition<D>) -> Self {
        let spacing = self.spacing * factor as f64;
        Self::of_block(self.geometry, self.lower, spacing, partition, self.boundaries)
    }

    /// A grid with the same corner and sides whose cells are `factor` times as wide, and whose
    /// last cells along each axis are cut short by the side. A coarse cell belongs to the block
    /// that holds its first fine one.
    #[must_use]
    pub fn coarsened(&self, factor: usize) -> Self {
        self.with_partition(factor, self.partition.renumbered(|cell| cell.div_ceil(factor)))
    }

    /// What the axes mean.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// The cell size h, on level 0.
    #[inline(always)]
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The cell size at a site.
    #[inline(always)]
    pub fn cell_size<L: Location>(&self, site: Site<L, D>) -> f64 {
        self.spacing * site.scale()
    }

    /// The level of refinement of a site.
    pub fn level<L: Location>(&self, site: Site<L, D>) -> usize {
        self.storage.blocks[site.block()].level
    }

    /// The number of the block's cells along each axis.
    #[inline(always)]
    pub fn counts(&self) -> [usize; D] {
        self.layout.cells()
    }

    /// The number of the domain's cells along each axis.
    pub fn domain_counts(&self) -> [usize; D] {
        self.partition().domain()
    }

    /// A site's index in the domain, on its level.
    #[inline(always)]
    pub fn domain_index<L: Location>(&self, site: Site<L, D>, axis: usize) -> isize {
        self.storage.blocks[site.block()].offset[axis] as isize + site.index(axis)
    }

    /// The number of the domain's cells along `axis`, on a site's level.
    #[inline(always)]
    pub fn domain_count<L: Location>(&self, site: Site<L, D>, axis: usize) -> isize {
        self.storage.blocks[site.block()].domain[axis] as isize
    }

    /// The corner with the smallest coordinates.
    pub fn lower(&self) -> [f64; D] {
        self.lower
    }

    /// Moves the domain, with everything on it, so that `lower` is its corner. The radius of an
    /// axisymmetric grid stays as it is.
    pub fn move_to(&mut self, lower: [f64; D]) {
        let fixed = usize::from(self.geometry == Geometry::Axisymmetric);
        self.lower[fixed..].copy_from_slice(&lower[fixed..]);
    }

    /// The domain's length along `axis`.
    pub fn length(&self, axis: usize) -> f64 {
        self.spacing * self.domain_counts()[axis] as f64
    }

    /// The coordinate of a side of the domain, along its axis.
    pub fn side_position(&self, Side { axis, end }: Side) -> f64 {
        self.lower()[axis] + f64::from(end == End::Upper) * self.length(axis)
    }

    /// What lies beyond a side.
    pub fn boundary(&self, side: Side) -> BoundaryKind {
        self.boundaries[side.axis][usize::from(side.end == End::Upper)]
    }

    /// Whether the two sides normal to `axis` are joined.
    pub fn is_periodic(&self, axis: usize) -> bool {
        self.boundaries[axis][0] == BoundaryKind::Periodic
    }

    /// `point`, or its image across periodic sides, whichever is nearest to `near`.
    #[inline]
    pub fn nearest_image(&self, point: [f64; D], near: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| {
            let periods = || ((point[axis] - near[axis]) / self.length(axis)).round();
            point[axis] - if self.is_periodic(axis) { periods() * self.length(axis) } else { 0.0 }
        })
    }

    /// `point`, brought into the domain along its periodic axes.
    pub fn wrap(&self, point: [f64; D]) -> [f64; D] {
        self.nearest_image(point, std::array::from_fn(|a| self.lower[a] + 0.5 * self.length(a)))
    }

    /// All cells.
    pub fn cells(&self) -> &Region<AtCell, D> {
        &self.cells
    }

    /// The cells whose lower corners are all the vertices: one more along each axis. A refined grid
    /// has none.
    pub fn corners(&self) -> &Region<AtCell, D> {
        &self.corners
    }

    /// All faces, those on the sides included.
    pub fn faces(&self) -> &Region<AtFace, D> {
        &self.faces
    }

    /// All edges, those on the sides included.
    pub fn edges(&self) -> &Region<AtEdge, D> {
        &self.edges
    }

    /// The cell with this index in the block.
    ///
    /// # Panics
    /// If the index is beyond the first ghost on an upper side.
    #[inline(always)]
    pub fn cell(&self, index: [usize; D]) -> Cell<D> {
        Site::row(self.layout, 0, index, 1)(0)
    }

    /// The coordinates of a site.
    #[inline(always)]
    pub fn position<L: Location>(&self, site: Site<L, D>) -> [f64; D] {
        std::array::from_fn(|axis| {
            let shift = if site.is_staggered(axis) { 0.0 } else { 0.5 };
            self.lower[axis] + (self.domain_index(site, axis) as f64 + shift) * self.cell_size(site)
        })
    }

    #[inline(always)]
    pub(crate) fn radial<L: Location>(&self, site: Site<L, D>) -> &Radial {
        &self.radial[usize::from(site.is_staggered(0))]
    }

    /// 1 if the cell has this colour, else 0.
    #[inline(always)]
    pub fn has_colour<T: Real>(&self, cell: Cell<D>, colour: Colour) -> T {
        // The colours alternate, so every other row reads the table one cell further on.
        let mut row = colour as isize;
        for axis in 1..D {
            row += cell.index(axis);
        }
        self.is_red.at(0, cell.shift(0, row & 1))
    }

    /// The number, in the domain, of the block's first cell along each axis.
    #[inline(always)]
    pub fn offset(&self) -> [usize; D] {
        self.layout.offset
    }

    /// The solid bodies in the domain, if there are any.
    #[inline(always)]
    pub fn solids(&self) -> Option<&Solids<D>> {
        self.solids.as_deref()
    }

    pub(crate) fn set_solids(&mut self, solids: Solids<D>) {
        self.solids = Some(Arc::new(solids));
    }

    pub(crate) fn ones(&self) -> &[f32] {
        &self.ones
    }

    /// Whether a cell lies beyond a side that is neither periodic nor a mirror.
    #[inline]
    pub(crate) fn is_beyond_wall(&self, c: Cell<D>) -> bool {
        let ends = |kind: BoundaryKind| kind != BoundaryKind::Periodic && !kind.is_mirror();
        (0..D).any(|axis| {
            let (index, [lower, upper]) = (self.domain_index(c, axis), self.boundaries[axis]);
            (index < 0 && ends(lower)) || (index >= self.domain_count(c, axis) && ends(upper))
        })
    }

    /// A cell of this rank that was reached by shifts, as a site from which shifts reach as far again.
    pub(crate) fn recentred(&self, c: Cell<D>) -> Cell<D> {
        let index = std::array::from_fn(|axis| c.index(axis) as usize);
        Site::row(self.storage.blocks[c.block()], 0, index, 1)(0)
    }

    pub(crate) fn partition(&self) -> &Partition<D> {
        &self.partition
    }

    #[inline(always)]
    pub(crate) fn storage(&self) -> &Arc<Storage<D>> {
        &self.storage
    }

    /// The tiles of a refined grid.
    #[inline(always)]
    pub(crate) fn tiling(&self) -> Option<&Arc<Tiling<D>>> {
        self.tiling.as_ref()
    }

    pub(crate) fn single_levels_cell(&self) -> &OnceLock<Vec<Self>> {
        &self.single_levels
    }

    pub(crate) fn pool(&self) -> &Pool {
        &self.pool
    }

    #[inline(always)]
    pub(crate) fn layout(&self) -> Layout<D> {
        self.layout
    }
}
