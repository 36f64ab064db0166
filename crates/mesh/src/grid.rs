//! The grid: its extent, its sides and its metric.

use std::f64::consts::TAU;

use crate::boundary::{BoundaryKind, End, Side};
use crate::field::CellField;
use crate::kernel;
use crate::layout::Layout;
use crate::profile::Profile;
use crate::real::Real;
use crate::region::Region;
use crate::site::{AtCell, AtEdge, AtFace, Cell, Face, Location, Site};

/// What the grid's axes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Geometry {
    /// x and y.
    Planar,
    /// r and z.
    Axisymmetric,
    /// x, y and z.
    Cartesian3d,
}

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
}

/// A uniform grid of square cells with `D` axes.
#[derive(Clone, Debug)]
pub struct Grid<const D: usize> {
    geometry: Geometry,
    lower: [f64; D],
    spacing: f64,
    layout: Layout<D>,
    boundaries: [[BoundaryKind; 2]; D],
    /// At cell centres, then between them.
    radial: [Radial; 2],
    /// 1 at even indices along the first axis, else 0.
    evenness: Profile,
    cells: Region<AtCell, D>,
    corners: Region<AtCell, D>,
    faces: Region<AtFace, D>,
    edges: Region<AtEdge, D>,
}

/// The metric along the first axis.
#[derive(Clone, Debug)]
struct Radial {
    weight: Profile,
    inverse_weight: Profile,
    hoop: Profile,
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
        let layout = Layout::new(cells).filter(|_| !cells.contains(&0)).ok_or(GridError::Cells)?;
        Ok(Self::assemble(geometry, lower, spacing, layout, boundaries))
    }

    fn assemble(
        geometry: Geometry,
        lower: [f64; D],
        spacing: f64,
        layout: Layout<D>,
        boundaries: [[BoundaryKind; 2]; D],
    ) -> Self {
        let revolved = geometry == Geometry::Axisymmetric;
        let radial = [0.5, 0.0].map(|shift: f64| {
            let radius = |i: isize| lower[0] / spacing + i as f64 + shift;
            let inverse = |r: f64| if r == 0.0 { 0.0 } else { 1.0 / r };
            let weight = |i: isize| if revolved { radius(i).abs() } else { 1.0 };
            let hoop = |i: isize| if revolved { inverse(radius(i)) } else { 0.0 };
            Radial {
                weight: Profile::over(layout.extent(0), weight),
                inverse_weight: Profile::over(layout.extent(0), |i| inverse(weight(i))),
                hoop: Profile::over(layout.extent(0), hoop),
            }
        });
        let (cells, faces, edges) =
            (Region::whole(layout), Region::whole(layout), Region::whole(layout));
        let corners = Region::of_ranges(layout, |_, axis| 0..layout.cells()[axis] + 1);
        let evenness = Profile::over(layout.extent(0), |i| f64::from(i % 2 == 0));
        Self {
            geometry,
            lower,
            spacing,
            layout,
            boundaries,
            radial,
            evenness,
            cells,
            corners,
            faces,
            edges,
        }
    }

    /// A grid with the same corner and sides whose cells are `factor` times as wide, and whose
    /// last cells along each axis are cut short by the side.
    #[must_use]
    pub fn coarsened(&self, factor: usize) -> Self {
        self.with_counts(factor, self.counts().map(|count| count.div_ceil(factor)))
    }

    /// `counts` may not exceed this grid's.
    pub(crate) fn with_counts(&self, factor: usize, counts: [usize; D]) -> Self {
        let layout = Layout::new(counts).expect("a smaller grid can be addressed");
        let spacing = self.spacing * factor as f64;
        Self::assemble(self.geometry, self.lower, spacing, layout, self.boundaries)
    }

    /// What the axes mean.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// The cell size h.
    #[inline(always)]
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The number of cells along each axis.
    #[inline(always)]
    pub fn counts(&self) -> [usize; D] {
        self.layout.cells()
    }

    /// The corner with the smallest coordinates.
    pub fn lower(&self) -> [f64; D] {
        self.lower
    }

    /// The domain's length along `axis`.
    pub fn length(&self, axis: usize) -> f64 {
        self.spacing * self.counts()[axis] as f64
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
    pub fn nearest_image(&self, point: [f64; D], near: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| {
            let periods = ((point[axis] - near[axis]) / self.length(axis)).round();
            point[axis] - if self.is_periodic(axis) { periods * self.length(axis) } else { 0.0 }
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

    /// The cells whose lower corners are all the vertices: one more along each axis.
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

    /// The cell with this index.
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
            self.lower[axis] + (site.index(axis) as f64 + shift) * self.spacing
        })
    }

    /// The metric weight: r/h when axisymmetric, else 1. A cell's volume is its weight times
    /// [`Grid::unit_volume`], and a face's area is that over h.
    #[inline(always)]
    pub fn weight<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        if D == 3 { T::of(1.0) } else { self.radial(site).weight.at(0, site) }
    }

    /// One over [`Grid::weight`]; zero on the axis.
    #[inline(always)]
    pub fn inverse_weight<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        if D == 3 { T::of(1.0) } else { self.radial(site).inverse_weight.at(0, site) }
    }

    /// The factor of the hoop terms: h/r when axisymmetric, else zero; zero on the axis.
    #[inline(always)]
    pub fn hoop<T: Real, L: Location>(&self, site: Site<L, D>) -> T {
        if D == 3 { T::of(0.0) } else { self.radial(site).hoop.at(0, site) }
    }

    #[inline(always)]
    fn radial<L: Location>(&self, site: Site<L, D>) -> &Radial {
        &self.radial[usize::from(site.is_staggered(0))]
    }

    /// 1 if the cell has this colour, else 0.
    #[inline(always)]
    pub fn has_colour<T: Real>(&self, cell: Cell<D>, colour: Colour) -> T {
        let mut row = colour as isize;
        for axis in 1..D {
            row += cell.index(axis);
        }
        self.evenness.at(0, cell.shift(0, row & 1))
    }

    /// The volume of a cell of weight 1.
    pub fn unit_volume(&self) -> f64 {
        let revolution =
            if self.geometry == Geometry::Axisymmetric { TAU * self.spacing } else { 1.0 };
        revolution * self.spacing.powi(D as i32)
    }

    /// The integral of a field over the domain.
    pub fn integral(&self, field: &CellField<D>) -> f64 {
        self.unit_volume() * self.cells.sum(kernel!(|c| self.weight::<f64, _>(c) * field[c]))
    }

    /// The net amount that `flux` carries out of the domain, per unit time, through those of
    /// `faces` that lie on a side that is not periodic.
    pub fn outflow(&self, faces: &Region<AtFace, D>, flux: impl Fn(Face<D>) -> f64) -> f64 {
        let mut total = 0.0;
        for side in Side::all(D).filter(|side| !self.is_periodic(side.axis)) {
            for face in faces.on_side(side) {
                total += side.outward() * self.weight::<f64, _>(face) * flux(face);
            }
        }
        total * self.unit_volume() / self.spacing
    }

    #[inline(always)]
    pub(crate) fn layout(&self) -> Layout<D> {
        self.layout
    }
}
