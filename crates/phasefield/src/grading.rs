//! The thickness of an interface, from place to place.
//!
//! Each cell takes the thickness that the [taper](crate::taper) has at the nearest point of the interface. If
//! eps varied along the normal too, the profile would be lopsided, and the level phi = 1/2 would lie off the
//! surface that encloses its volume by `(pi^2 / 3) eps n . grad eps`.

use tensio_discretization::{cell_gradient, interpolate_near, laplacian, unit};
use tensio_mesh::{
    Archive, AtCell, Band, Cell, CellField, Edge, Face, Factor, Grid, Interpolation, REACH, Region,
    Regridding, kernel, per_axis,
};

use crate::local_thickness::LocalThickness;
use crate::profile::Thickness;
use crate::taper::{Taper, smooth_step, stretch_on};

/// In time eps changes at most at the relaxation speed over this. Chosen: a profile that thins faster sheds specks
/// from its tails, and a slower one is late for a neck.
const SLOWNESS: f64 = 25.0;
/// Between these distances from the interface, in eps, a cell's thickness passes to the taper's at its own
/// place. Chosen: at the first, phi is within 1e-3 of 0 or 1.
const FAR_TAILS: [f64; 2] = [7.0, 11.0];
/// Below this slope of psi, as between two interfaces, the way to the nearest point is shortened.
const LEAST_SLOPE: f64 = 0.5;
/// While the profile relaxes over one cell, the stretch covers this share of the way to its goal, and diffuses by
/// this many cells squared over D. Both are chosen: a slower approach lags behind a moving interface. Where the goal is
/// the stretch itself a few cells away, a chequerboard grows unless `APPROACH + 2 SMOOTHING < 1`.
const APPROACH: f64 = 0.75;
const SMOOTHING: f64 = 0.1;
/// So many such passes bring a new stretch to rest.
const PASSES: usize = 30;
/// A cell may be refined once eps is at most this many times that of its level. Chosen.
const THIN_ENOUGH: f64 = 1.4;

/// The thickness of an interface, from place to place.
#[derive(Clone, Debug)]
pub struct Grading<const D: usize> {
    reference: Thickness,
    /// The level that has the reference thickness. Coarser ones have it too.
    level: usize,
    /// eps over the reference, and its inverse.
    stretch: Factor<D>,
    sharpness: Factor<D>,
    /// If the thickness varies.
    pub(crate) taper: Option<Taper<D>>,
}

impl<const D: usize> Grading<D> {
    /// The same `thickness` everywhere, for an interface on `level` of the grid.
    pub fn uniform(grid: &Grid<D>, thickness: Thickness, level: usize) -> Self {
        let (stretch, sharpness) = (Factor::one(grid), Factor::one(grid));
        Self { reference: thickness, level, stretch, sharpness, taper: None }
    }

    /// `thickness` on `level`, and half as much on each finer one.
    pub fn varying(grid: &Grid<D>, thickness: Thickness, level: usize) -> Self {
        let (mut grading, taper) = (Self::uniform(grid, thickness, level), Taper::new(grid, level));
        let mut stretch = CellField::new(grid);
        grid.cells().fill(&mut stretch, kernel!(|c| taper.eased.at(c)));
        (grading.stretch, grading.taper) = (Factor::varying(stretch), Some(taper));
        grading.complete(grid);
        grading
    }

    /// The thickness where the stretch is 1.
    #[inline(always)]
    pub fn reference(&self) -> Thickness {
        self.reference
    }

    /// The level that has that thickness.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The size of the cells on that level.
    pub fn spacing(&self, grid: &Grid<D>) -> f64 {
        grid.spacing() * 0.5f64.powi(self.level as i32)
    }

    /// The thickness on the level of a cell, away from any taper. It depends on the grid alone.
    pub fn nominal(&self, grid: &Grid<D>, c: Cell<D>) -> Thickness {
        self.reference.times(stretch_on(grid.level(c), self.level))
    }

    /// Whether the profile has thinned enough for a cell to be refined. One that is several times too thick for
    /// its cells breaks up.
    pub fn allows_finer(&self, grid: &Grid<D>, c: Cell<D>) -> bool {
        self.stretch.at(c) <= THIN_ENOUGH * stretch_on(grid.level(c), self.level)
    }

    /// The thickness in a cell.
    #[inline(always)]
    pub fn at(&self, c: Cell<D>) -> LocalThickness {
        let (stretch, sharpness) = (self.stretch.at(c), self.sharpness.at(c));
        LocalThickness { reference: self.reference, stretch, sharpness }
    }

    /// That on a face.
    #[inline(always)]
    pub fn on(&self, f: Face<D>) -> LocalThickness {
        self.between(f.below(), f.above())
    }

    /// That on an edge.
    #[inline(always)]
    pub fn along(&self, e: Edge<D>) -> LocalThickness {
        let [a, b] = e.axes();
        self.between(e.cell().shift(a, -1).shift(b, -1), e.cell())
    }

    #[inline(always)]
    fn between(&self, one: Cell<D>, other: Cell<D>) -> LocalThickness {
        let mean = kernel!(|factor: &Factor<D>| 0.5 * (factor.at(one) + factor.at(other)));
        let (stretch, sharpness) = (mean(&self.stretch), mean(&self.sharpness));
        LocalThickness { reference: self.reference, stretch, sharpness }
    }

    /// eps over the reference, if it varies.
    pub(crate) fn stretch(&self) -> Option<&CellField<D>> {
        self.stretch.field()
    }

    /// Whether the thickness may vary.
    pub fn varies(&self) -> bool {
        self.taper.is_some()
    }

    /// Gives each cell its thickness at once, for an interface at the zero level of `distance`.
    pub(crate) fn settle(&mut self, grid: &Grid<D>, distance: &CellField<D>) {
        if self.varies() {
            let (mut psi, far) =
                (CellField::new(grid), 2.0 * FAR_TAILS[1] * self.reference.epsilon());
            grid.cells().fill(&mut psi, kernel!(|c| distance[c].clamp(-far, far)));
            grid.mirror_across(&mut psi, 1, Interpolation::Cubic);
            (0..PASSES).for_each(|_| self.extend(grid, grid.cells(), &psi, f64::INFINITY));
        }
    }

    /// Changes the thickness as fast as a profile that relaxes over this `distance`, a speed times a step,
    /// can follow.
    pub(crate) fn advance(
        &mut self,
        grid: &Grid<D>,
        band: &Band<D>,
        psi: &CellField<D>,
        distance: f64,
    ) {
        if let Some(taper) = &mut self.taper {
            taper.advance(grid, distance / (SLOWNESS * self.reference.epsilon()));
            self.extend(grid, band.cells(), psi, distance);
        }
    }

    /// Lets the stretch approach that of the nearest point of the interface, for as long as the profile relaxes
    /// over `distance`. Set at once, it would feed on its own ripples, since psi and its normal depend on it.
    fn extend(
        &mut self,
        grid: &Grid<D>,
        cells: &Region<AtCell, D>,
        psi: &CellField<D>,
        distance: f64,
    ) {
        let (Some(Taper { eased, .. }), Some(old)) = (&self.taper, self.stretch.field()) else {
            return;
        };
        let mut next = grid.scratch_cells();
        grid.cells().fill(&mut next, kernel!(|c| eased.at(c)));
        cells.update(
            &mut next,
            kernel!(|c: Cell<D>, own: f64| {
                let (tail, reach) = (self.at(c).ramp(psi[c], FAR_TAILS), REACH as f64);
                if tail == 1.0 {
                    return own;
                }
                let n = unit(cell_gradient(grid, psi, c), LEAST_SLOPE);
                let cells = -psi[c] * grid.cell_size(c).recip();
                let offset = per_axis(kernel!(|a| n[a] * cells.clamp(-reach, reach)));
                // A cell whose stencil does not reach the interface learns from one that is nearer. That one lags, so
                // a sudden change between the two would put a kink into psi.
                let beyond = smooth_step(cells.abs() * reach.recip() - 1.0);
                let mut nearest = 0.0;
                if beyond < 1.0 {
                    nearest += (1.0 - beyond) * interpolate_near(eased, c, offset);
                }
                if beyond > 0.0 {
                    nearest += beyond * interpolate_near(old, c, offset);
                }
                nearest + tail * (own - nearest)
            }),
        );
        grid.cells().update(
            &mut next,
            kernel!(|c: Cell<D>, goal: f64| {
                let h = grid.cell_size(c);
                let smoothing = SMOOTHING / D as f64 * h * h * laplacian(grid, old, c);
                old[c] + (distance * h.recip()).min(1.0) * (APPROACH * (goal - old[c]) + smoothing)
            }),
        );
        self.stretch.change(|stretch| std::mem::swap(stretch, &mut next));
        self.complete(grid);
    }

    /// Fills the ghosts of the stretch, and derives the sharpness.
    fn complete(&mut self, grid: &Grid<D>) {
        self.stretch.change(|field| grid.mirror_across(field, REACH, Interpolation::Constant));
        if let Some(stretch) = self.stretch.field() {
            if self.sharpness.field().is_none() {
                self.sharpness = Factor::varying(CellField::new(grid));
            }
            self.sharpness.change(|sharpness| {
                grid.cells().fill(sharpness, kernel!(|c| stretch[c].recip()));
                grid.mirror_across(sharpness, REACH, Interpolation::Constant);
            });
        }
    }

    /// Takes the thickness to another grid.
    pub(crate) fn regrid(&mut self, regridding: &Regridding<D>) {
        let grid = regridding.to();
        self.sharpness = Factor::one(grid);
        let Some(taper) = &mut self.taper else {
            self.stretch = Factor::one(grid);
            return;
        };
        taper.regrid(regridding);
        self.stretch.change(|stretch| regridding.carry(stretch, Interpolation::Conservative));
        self.complete(grid);
    }

    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        if !archive.has("profile.stretch") {
            // The run has had one thickness so far.
            self.stretch.change(|field| field.set_all(1.0));
            self.sharpness.change(|field| field.set_all(1.0));
            return;
        }
        self.stretch.change(|field| field.archive("profile.stretch", archive));
        self.sharpness.change(|field| field.archive("profile.sharpness", archive));
        self.taper.iter_mut().for_each(|taper| taper.archive(archive));
    }
}
