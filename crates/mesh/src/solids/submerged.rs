//! Finding the sites under a solid's surface, and the fluid above each.

use super::bodies::{Solids, Submerged};
use crate::grid::Grid;
use crate::layout::REACH;
use crate::site::{AtCell, AtFace, Cell, Face, Location, Site};

/// No stencil in the fluid reads a site that lies more cells than this under a surface.
const DEEPEST: f64 = 3.5;

/// The site of `site`'s kind that `is_fluid`, and lies nearest to half a cell above the surface.
fn submerged<L: Location, const D: usize>(
    site: Site<L, D>,
    depth: f64,
    normal: [f64; D],
    is_fluid: impl Fn(Site<L, D>) -> bool,
    reach: isize,
) -> Option<Submerged<L, D>> {
    let target = normal.map(|n| (depth + 0.5) * n);
    let (to_fluid, depth) = ([0; D], depth as f32);
    let found = Submerged { site, to_fluid, normal: normal.map(|n| n as f32), depth, is_dry: true };
    let corner = |bits: usize| -> [i8; D] {
        let step = |a: usize| target[a].floor() as isize + (bits >> a & 1) as isize;
        std::array::from_fn(|a| step(a).clamp(-reach, reach) as i8)
    };
    let miss = |steps: &[i8; D]| (0..D).map(|a| (f64::from(steps[a]) - target[a]).powi(2)).sum();
    let corners = (0..1 << D).map(corner).filter(|&steps| is_fluid(found.beside(steps)));
    let to_fluid = corners.min_by(|a, b| f64::total_cmp(&miss(a), &miss(b)))?;
    Some(Submerged { to_fluid, ..found })
}

impl<const D: usize> Grid<D> {
    /// Whether a cell's centre lies in the fluid, within the domain or its mirror images.
    #[inline]
    pub fn is_in_fluid(&self, c: Cell<D>) -> bool {
        self.solids().is_none_or(|solids| is_in_fluid(self, solids, c))
    }
}

#[inline]
fn is_in_fluid<const D: usize>(grid: &Grid<D>, solids: &Solids<D>, c: Cell<D>) -> bool {
    solids.distance[c] > 0.0 && solids.volume[c] > 0.0 && !grid.is_beyond_wall(c)
}

pub(super) fn submerged_cells<const D: usize>(
    grid: &Grid<D>,
    solids: &Solids<D>,
) -> Vec<Submerged<AtCell, D>> {
    let depth = |c: Cell<D>| -solids.distance.at(c);
    let find = |c: Cell<D>| {
        let is_fluid = |c| is_in_fluid(grid, solids, c);
        let found = submerged(c, depth(c), solids.normal(c), is_fluid, REACH as isize)?;
        Some(Submerged { is_dry: solids.volume[c] == 0.0, ..found })
    };
    grid.cells().sites().filter(|&c| (0.0..DEEPEST).contains(&depth(c))).filter_map(find).collect()
}

pub(super) fn submerged_faces<const D: usize>(
    grid: &Grid<D>,
    solids: &Solids<D>,
) -> Vec<Submerged<AtFace, D>> {
    let depth = |f: Face<D>| -0.5 * (solids.distance.at(f.below()) + solids.distance.at(f.above()));
    let is_open = |f: Face<D>| solids.aperture[f] > 0.0;
    let find =
        |f| submerged(f, depth(f).max(0.0), solids.normal_at_face(f), is_open, REACH as isize);
    grid.faces().sites().filter(|&f| !is_open(f) && depth(f) < DEEPEST).filter_map(find).collect()
}
