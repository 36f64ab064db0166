//! The cells that an interface needs: where it lies, and where it is sharply curved or close to itself
//! or to a wall. What lies in solids is ignored.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tensio_discretization::{cell_gradient, dot, interpolate_near, unit};
use tensio_mesh::{Audience, Cell, Grid, REACH, Side, Tile};

use crate::interface::{BAND_THRESHOLD, Interface, entrances};
use crate::sides::far_field::Gate;
use crate::vector::{difference, length, padded};

/// A level stays until the feature has grown by this factor beyond the size that called for it. Chosen, so
/// that noise does not switch it on and off.
const HYSTERESIS: f64 = 1.3;
/// Two surfaces face each other if the cosine of the angle between them exceeds this. Chosen: a drop that
/// meets a wall at more than 45 degrees forms no film.
const FACING: f64 = 0.7;
/// Where `|grad psi|` is below this, as between two interfaces, it has no direction.
const MIN_SLOPE: f64 = 0.3;
/// Within so many cells of a side that fluid crosses, the curvature is that of the ghosts.
const SIDE_MARGIN: isize = 3;
/// The search across a gap advances by this many cells.
const STRIDE: f64 = 2.0;
/// The curvature is measured over this many cells to each side. A shear layer leaves ripples of a hundredth of a
/// cell. Over one cell they would pass for a feature, and each new level would make more of them.
const CHORD: f64 = REACH as f64;

/// What the necks, tips and films of an interface call for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Features<const D: usize> {
    /// The tiles beyond the interface's level. Each rank lists those of its own leaves.
    pub tiles: Vec<Tile<D>>,
    /// The share of the whole interface that is too sharply curved for its own level.
    pub curved_share: f64,
}

/// A point of the interface, or of a solid's surface.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Sample {
    point: [f64; 3],
    normal: [f64; 3],
}

/// The samples of all ranks, by the leaf that they lie in.
type ByLeaf<const D: usize> = FxHashMap<Option<Tile<D>>, Vec<Sample>>;

/// What the search across a gap can meet.
struct Surfaces<const D: usize> {
    interface: ByLeaf<D>,
    /// Their normals point into the fluid.
    solids: ByLeaf<D>,
}

impl<const D: usize> Interface<D> {
    /// The tiles that must exist for the whole profile, and what enters through the `gates`, to lie on the
    /// interface's level; or to come one level nearer to that. Each rank lists those of its own leaves.
    pub fn profile_tiles(&self, grid: &Grid<D>, gates: &[Gate<D>]) -> Vec<Tile<D>> {
        let (phi, level) = (&self.phi, self.grading.level());
        let mut leaves: Vec<Tile<D>> = Vec::new();
        for (tile, cells) in grid.leaves() {
            let cells = cells.filter(|&c| grid.is_in_fluid(c));
            let [least, most] =
                cells.fold([1.0, 0.0], |[a, b]: [f64; 2], c| [a.min(phi[c]), b.max(phi[c])]);
            leaves.extend((most > BAND_THRESHOLD && least < 1.0 - BAND_THRESHOLD).then_some(tile));
        }
        leaves.extend(entrances(grid, phi, gates).map(|c| grid.tile_of(c)));
        let Some(levels) = grid.levels() else { return Vec::new() };
        let (fine, coarse): (Vec<Tile<D>>, Vec<Tile<D>>) =
            leaves.iter().partition(|t| t.level >= level);
        let fine = fine.into_iter().map(|tile| tile.ancestor(level));
        fine.chain(coarse.into_iter().flat_map(|tile| levels.children(tile))).collect()
    }

    /// What it takes for the interface's least radius of curvature, and each film or gap, to span `cells` cells
    /// of one of the `levels`; or to come one level nearer to that. All ranks must call it.
    pub fn features(
        &self,
        grid: &Grid<D>,
        cells: f64,
        levels: RangeInclusive<usize>,
    ) -> Features<D> {
        let mut tiles = Vec::new();
        let mut ask = |c: Cell<D>, size: f64| {
            let level = self.level_for(grid, c, size / cells);
            tiles.extend(self.tile_for(grid, c, level.max(*levels.start()).min(*levels.end())));
            level
        };
        // Each cut cell weighs a power of two, so these sums are exact in any order.
        let [mut curved, mut whole] = [0.0; 2];
        let mut own: Vec<(Cell<D>, Sample)> = Vec::new();
        for (_, leaf) in grid.leaves() {
            // In each leaf, the cell nearest to the interface for each of the main directions of its normal.
            let mut nearest: [Option<Cell<D>>; 6] = [None; 6];
            for c in leaf.filter(|&c| self.is_cut(grid, c)) {
                // Nearer to a solid the chord would end in it. The cells there are the finest anyway.
                let has_room = grid.solids().is_none_or(|solids| solids.distance().at(c) > CHORD);
                let curvature = if has_room { self.largest_curvature(grid, c) } else { 0.0 };
                let level = ask(c, curvature.recip());
                let weight = 0.5f64.powi((grid.level(c) * (D - 1)) as i32);
                curved += weight * f64::from(level > self.grading.level());
                whole += weight;
                let held = &mut nearest[main_direction(cell_gradient(grid, &self.psi, c))];
                *held = Some(
                    held.filter(|&held| self.psi[held].abs() < self.psi[c].abs()).unwrap_or(c),
                );
            }
            own.extend(nearest.into_iter().flatten().map(|c| (c, self.sample(grid, c))));
        }
        let samples: Vec<Sample> = own.iter().map(|&(_, sample)| sample).collect();
        let surfaces = Surfaces { interface: by_leaf(grid, samples), solids: solid_samples(grid) };
        for (c, sample) in own {
            let reach = 2.0 * HYSTERESIS * cells * grid.cell_size(c);
            let gaps =
                [1.0, -1.0].map(|way| gap(grid, &surfaces, sample, way, grid.cell_size(c), reach));
            ask(c, gaps[0].min(gaps[1]));
        }
        tiles.dedup();
        let [curved, whole] = [curved, whole].map(|area| grid.team().total(area));
        Features { tiles, curved_share: curved / whole.max(f64::MIN_POSITIVE) }
    }

    /// This rank's leaves that cannot be coarsened yet, since the profile on them is too thin.
    pub fn thin_leaves(&self, grid: &Grid<D>) -> Vec<Tile<D>> {
        self.grading.taper.as_ref().map_or(Vec::new(), |taper| taper.thin_leaves(grid))
    }

    /// Whether the interface passes between a cell in the fluid and one of its neighbours, nearer to the cell.
    fn is_cut(&self, grid: &Grid<D>, c: Cell<D>) -> bool {
        let psi = &self.psi;
        let is_across =
            |next: Cell<D>| (psi[next] > 0.0) != (psi[c] > 0.0) && psi[next].abs() >= psi[c].abs();
        let is_inside = |side: Side| {
            let index = grid.domain_index(c, side.axis);
            let gap = if side.outward() < 0.0 {
                index
            } else {
                grid.domain_count(c, side.axis) - 1 - index
            };
            gap >= SIDE_MARGIN || !grid.boundary(side).is_crossed()
        };
        psi[c].abs() < grid.cell_size(c)
            && grid.is_in_fluid(c)
            && (0..D).any(|axis| is_across(c.shift(axis, -1)) || is_across(c.shift(axis, 1)))
            && Side::all(D).all(is_inside)
    }

    fn sample(&self, grid: &Grid<D>, c: Cell<D>) -> Sample {
        let (centre, normal) =
            (grid.position(c), unit(cell_gradient(grid, &self.psi, c), MIN_SLOPE));
        let point: [f64; D] = std::array::from_fn(|a| centre[a] - self.psi[c] * normal[a]);
        Sample { point: padded(point), normal: padded(normal) }
    }

    /// The largest principal curvature of the level of psi through a cell, in magnitude. It is taken from the
    /// sagitta of a [`CHORD`].
    fn largest_curvature(&self, grid: &Grid<D>, c: Cell<D>) -> f64 {
        let (slope, h) = (cell_gradient(grid, &self.psi, c), grid.cell_size(c));
        let (n, scale) = (
            unit(slope, f64::MIN_POSITIVE.sqrt()),
            (CHORD * h).powi(2) * length(slope).max(MIN_SLOPE),
        );
        let along = |t: [f64; D]| {
            let end = |way: f64| interpolate_near(&self.psi, c, t.map(|t| way * CHORD * t));
            (end(-1.0) - 2.0 * self.psi[c] + end(1.0)) / scale
        };
        if D == 2 {
            let hoop = n[0] * grid.hoop::<f64, _>(c) / h;
            return along(padded([-n[1], n[0]])).abs().max(hoop.abs());
        }
        // Two tangents, and the eigenvalues of the second fundamental form in them.
        let n: [f64; 3] = padded(n);
        let s = if n[0].abs() < 0.5 { [0.0, -n[2], n[1]] } else { [-n[1], n[0], 0.0] };
        let s = unit(s, f64::MIN_POSITIVE.sqrt());
        let t: [f64; 3] = std::array::from_fn(|a| {
            n[(a + 1) % 3] * s[(a + 2) % 3] - n[(a + 2) % 3] * s[(a + 1) % 3]
        });
        let diagonal: [f64; 3] = std::array::from_fn(|a| FRAC_1_SQRT_2 * (s[a] + t[a]));
        let [ss, tt, both] = [s, t, diagonal].map(|tangent| along(padded(tangent)));
        0.5 * ((ss + tt).abs() + (ss - tt).hypot(2.0 * both - ss - tt))
    }

    /// The coarsest level whose cells are no larger than `size`, or the one that `c` keeps by [`HYSTERESIS`].
    fn level_for(&self, grid: &Grid<D>, c: Cell<D>, size: f64) -> usize {
        let level_for = |size: f64| (grid.spacing() / size).log2().ceil() as usize;
        let kept = level_for(size / HYSTERESIS)
            .min(self.grading.taper.as_ref().map_or(0, |taper| taper.goal_level(c)));
        level_for(size).max(kept)
    }

    /// The tile at `c` on `level`, if that lies beyond the interface's own. It is at most one level finer than
    /// the cell, and than the profile there.
    fn tile_for(&self, grid: &Grid<D>, c: Cell<D>, level: usize) -> Option<Tile<D>> {
        let own = grid.tile_of(c);
        let child = |a: usize| 2 * grid.domain_index(c, a) as usize / Tile::<D>::CELLS;
        let tile = match level > own.level && self.grading.allows_finer(grid, c) {
            true => Tile { level: own.level + 1, index: std::array::from_fn(child) },
            false => own.ancestor(level.min(own.level)),
        };
        (tile.level > self.grading.level()).then_some(tile)
    }
}

/// One of `2 D` numbers, for the axis along which a vector is longest and its sign there.
fn main_direction<const D: usize>(vector: [f64; D]) -> usize {
    let axis = (0..D).max_by(|&a, &b| vector[a].abs().total_cmp(&vector[b].abs())).unwrap_or(0);
    2 * axis + usize::from(vector[axis] > 0.0)
}

/// Gathers each rank's `own` samples.
fn by_leaf<const D: usize>(grid: &Grid<D>, own: Vec<Sample>) -> ByLeaf<D> {
    let mut by_leaf = ByLeaf::default();
    for sample in grid.team().gather(own, Audience::All).concat() {
        by_leaf.entry(grid.leaf_at(padded(sample.point))).or_default().push(sample);
    }
    by_leaf
}

/// In each leaf, a point of the solids' surface for each of the main directions of its normal.
fn solid_samples<const D: usize>(grid: &Grid<D>) -> ByLeaf<D> {
    let Some(solids) = grid.solids() else { return ByLeaf::default() };
    let (distance, h) = (solids.distance(), grid.finest_spacing());
    let mut own: Vec<Sample> = Vec::new();
    for (_, leaf) in grid.leaves() {
        let mut nearest: [Option<Cell<D>>; 6] = [None; 6];
        for c in leaf.filter(|&c| distance[c].abs() < 1.0) {
            let held = &mut nearest[main_direction(solids.normal(c))];
            *held =
                Some(held.filter(|&held| distance[held].abs() < distance[c].abs()).unwrap_or(c));
        }
        own.extend(nearest.into_iter().flatten().map(|c| {
            let (centre, normal) = (grid.position(c), solids.normal(c));
            let point: [f64; D] =
                std::array::from_fn(|a| centre[a] - distance.at(c) * h * normal[a]);
            Sample { point: padded(point), normal: padded(normal) }
        }));
    }
    by_leaf(grid, own)
}

/// The distance from a sample, along its normal or against it, to an interface or a wall that faces it.
/// Infinite if there is none within `reach`. `h` is the size of the cells there. A solid hides what lies
/// behind it.
fn gap<const D: usize>(
    grid: &Grid<D>,
    surfaces: &Surfaces<D>,
    sample: Sample,
    way: f64,
    h: f64,
    reach: f64,
) -> f64 {
    let (start, normal): ([f64; D], [f64; D]) = (padded(sample.point), padded(sample.normal));
    let direction = normal.map(|n| way * n);
    let to_side = |side: Side| {
        let (kind, cosine) = (grid.boundary(side), side.outward() * direction[side.axis]);
        let distance = (grid.side_position(side) - start[side.axis]).abs();
        let is_seen = cosine > FACING && !grid.is_periodic(side.axis) && !kind.is_crossed();
        is_seen.then_some(if kind.is_mirror() { 2.0 * distance } else { distance })
    };
    let leaf_after = |step: usize, stride: f64| {
        grid.leaf_at(std::array::from_fn(|a| {
            start[a] + step as f64 * STRIDE * stride * direction[a]
        }))
    };
    let offset = |other: &Sample| difference(grid.nearest_image(padded(other.point), start), start);
    let to_facing = |step: usize| {
        let facing = surfaces.interface.get(&leaf_after(step, h))?.iter();
        let facing = facing.filter(|other| dot(other.normal, sample.normal) < -FACING);
        let ahead = |other: &Sample| dot(offset(other), direction);
        facing.map(ahead).filter(|&distance| distance > 0.0).reduce(f64::min)
    };
    // How far the ray goes to the tangent plane of a solid's sample, if it meets that near the sample, and the
    // cosine of the angle there.
    let finest = grid.finest_spacing();
    let hit = |wall: &Sample| {
        let cosine = -dot(padded(wall.normal), direction);
        let run = -dot(offset(wall), padded(wall.normal)) / cosine;
        let miss = length(difference(direction.map(|x| run * x), offset(wall)));
        (cosine > 0.0 && run > 0.0 && miss < (D * Tile::<D>::CELLS) as f64 * finest)
            .then_some((run, cosine))
    };
    let to_solid = |step: usize| {
        let hits = surfaces.solids.get(&leaf_after(step, finest))?.iter().filter_map(hit);
        hits.min_by(|one, other| one.0.total_cmp(&other.0))
    };
    let steps = |stride: f64| 0..=(reach / (STRIDE * stride)).ceil() as usize;
    let solid: Option<(f64, f64)> = grid.solids().and_then(|_| steps(finest).find_map(to_solid));
    let is_in_sight = |distance: &f64| solid.is_none_or(|(run, _)| *distance < run);
    let film = solid.and_then(|(run, cosine)| (cosine > FACING).then_some(run * cosine));
    let others = Side::all(D).filter_map(to_side).chain(steps(h).find_map(to_facing));
    others.filter(is_in_sight).chain(film).fold(f64::INFINITY, f64::min)
}
