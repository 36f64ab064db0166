//! Handing an amount from one grid to another, so that none is lost and none moves far.
//!
//! Overlapping patches cover the box. Their weights `w_k` are cubic B-splines, which sum to 1 everywhere.
//! Patch k collects `M_k = sum of w_k q dV` from the old cells, and hands it to the new ones in proportion
//! to `w_k g dV`, where g is the amount as interpolation gives it:
//!
//! `q_new = g * sum over k of w_k M_k / G_k`, with `G_k = sum of w_k g dV`.

use tensio_mesh::{Cell, CellField, Grid, indices};

/// The patches' spacing, in cells of the coarser grid. The old and the new profile differ in width, which
/// `M_k / G_k` feels as `(width / spacing)^2`.
const SPACING: f64 = 16.0;
/// A patch hands over no more than this many times `G_k`, and no less than its inverse. Beyond that it holds
/// only a tail of the profile, or a drop that the new grid has lost, and the rest goes to the whole box.
const MOST_RATIO: f64 = 2.0;

pub(super) struct Patches<'a, const D: usize> {
    grid: &'a Grid<D>,
    spacing: f64,
    counts: [usize; D],
    /// `M_k`.
    collected: Vec<f64>,
}

impl<'a, const D: usize> Patches<'a, D> {
    /// Empty ones, over the box of the new `grid`.
    pub(super) fn new(grid: &'a Grid<D>, old_spacing: f64) -> Self {
        let spacing = SPACING * grid.spacing().max(old_spacing);
        let counts: [usize; D] =
            std::array::from_fn(|axis| (grid.length(axis) / spacing) as usize + 4);
        Self { grid, spacing, counts, collected: vec![0.0; counts.iter().product()] }
    }

    /// The patches over `point`, each with its weight there.
    fn over(&self, point: [f64; D]) -> impl Iterator<Item = (usize, f64)> + use<D> {
        let place: [f64; D] = std::array::from_fn(|axis| {
            (point[axis] - self.grid.lower()[axis]).clamp(0.0, self.grid.length(axis))
                / self.spacing
        });
        let weights = place.map(|x| x.fract()).map(|s| {
            let inner = |s: f64| 4.0 + s * s * (3.0 * s - 6.0);
            [(1.0 - s).powi(3), inner(s), inner(1.0 - s), s.powi(3)].map(|weight| weight / 6.0)
        });
        let counts = self.counts;
        indices([0; D], [4; D]).map(move |offset| {
            let number =
                (0..D).fold(0, |number, a| number * counts[a] + place[a] as usize + offset[a]);
            (number, (0..D).map(|axis| weights[axis][offset[axis]]).product())
        })
    }

    /// Takes in the `amount` of an old cell at `point`.
    pub(super) fn collect(&mut self, point: [f64; D], amount: f64) {
        if amount != 0.0 {
            self.over(point).for_each(|(patch, weight)| self.collected[patch] += weight * amount);
        }
    }

    /// `q_new / g` in each cell, for the interpolated amount per volume `g`.
    pub(super) fn hand_over(&self, g: &CellField<D>) -> CellField<D> {
        let grid = self.grid;
        let holders = || grid.cells().sites().filter(|&c| g[c] != 0.0);
        let volume = |c: Cell<D>| grid.unit_volume() * grid.weight::<f64, _>(c);
        let mut offered = Self { collected: vec![0.0; self.collected.len()], ..*self };
        holders().for_each(|c| offered.collect(grid.position(c), g[c] * volume(c)));
        grid.team().total_each(&mut offered.collected);

        let pairs = || self.collected.iter().zip(&offered.collected);
        let ratio = |(m, g): (&f64, &f64)| {
            if *g > 0.0 { (m / g).clamp(MOST_RATIO.recip(), MOST_RATIO) } else { 0.0 }
        };
        let ratios: Vec<f64> = pairs().map(ratio).collect();
        let left_over: f64 = pairs().zip(&ratios).map(|((m, g), ratio)| m - ratio * g).sum();
        let whole_box = left_over / offered.collected.iter().sum::<f64>();

        let mut shares = CellField::new(grid);
        for c in holders() {
            let local: f64 =
                self.over(grid.position(c)).map(|(patch, weight)| weight * ratios[patch]).sum();
            shares[c] = local + whole_box;
        }
        shares
    }
}
