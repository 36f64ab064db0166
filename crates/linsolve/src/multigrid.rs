//! A multigrid V-cycle with a red-black Gauss-Seidel smoother, in single precision.
//!
//! The equation is `sum over faces of k (x - x beyond the face) = b`, with `x = 0` beyond the
//! sides. Levels halve any cell counts, rounding up, down to a single cell. The cycle is
//! symmetric, so it can precondition conjugate gradients.

use tensio_mesh::{
    AtCell, Cell, CellField, Colour, FaceField, Ghost, Grid, Real, kernel, sum_axes,
};

use crate::conjugate_gradient::Preconditioner;
use crate::transfer::{Coarsening, Widths, prolong, restrict};

/// Over-relaxation improves the smoothing of a red-black sweep (Yavneh 1996).
const RELAXATION: f32 = 1.15;

/// The sweeps before the coarse correction, after a first one on the red cells. Those after
/// it are the same in reverse.
const SWEEPS: [Colour; 3] = [Colour::Black, Colour::Red, Colour::Black];

/// The left side of the equation at one cell.
#[inline(always)]
pub(crate) fn conducted<const D: usize, T: Real>(
    k: &FaceField<D, f32>,
    x: &CellField<D, T>,
    c: Cell<D>,
) -> T {
    sum_axes::<D, T>(kernel!(|a| {
        T::of(k[c.lower(a)].wide()) * (x[c] - x[c.shift(a, -1)])
            + T::of(k[c.upper(a)].wide()) * (x[c] - x[c.shift(a, 1)])
    }))
}

/// One level's unknowns.
#[derive(Clone, Debug)]
struct Level<const D: usize> {
    grid: Grid<D>,
    /// The relaxation factor over the diagonal.
    gain: CellField<D, f32>,
    x: CellField<D, f32>,
    b: CellField<D, f32>,
    scratch: CellField<D, f32>,
}

impl<const D: usize> Level<D> {
    fn new(grid: Grid<D>) -> Self {
        let [gain, x, b, scratch] = std::array::from_fn(|_| CellField::new(&grid));
        Self { grid, gain, x, b, scratch }
    }

    fn set_gain(&mut self, k: &FaceField<D, f32>) {
        let relaxation = if self.grid.cells().count() == 1 { 1.0 } else { RELAXATION };
        self.grid.cells().fill(
            &mut self.gain,
            kernel!(|c: Cell<D>| {
                let diagonal = sum_axes::<D, f32>(kernel!(|a| k[c.lower(a)] + k[c.upper(a)]));
                if diagonal > 0.0 { relaxation / diagonal } else { 0.0 }
            }),
        );
    }

    fn wrap(&mut self) {
        if (0..D).any(|axis| self.grid.is_periodic(axis)) {
            self.grid.fill_ghosts(&mut self.x, 1, |_, _| Ghost::Kept);
        }
    }

    /// A red sweep from `x = 0`.
    fn start(&mut self) {
        let Self { grid, gain, x, b, .. } = self;
        grid.cells().fill(x, kernel!(|c| grid.has_colour::<f32>(c, Colour::Red) * gain[c] * b[c]));
    }

    /// Computing both colours and keeping one vectorises better than striding over one.
    fn smooth(&mut self, k: &FaceField<D, f32>, colour: Colour) {
        self.wrap();
        let Self { grid, gain, x, b, scratch } = self;
        grid.cells().fill(
            scratch,
            kernel!(|c: Cell<D>| {
                let change = gain[c] * (b[c] - conducted(k, x, c));
                x[c] + grid.has_colour::<f32>(c, colour) * change
            }),
        );
        std::mem::swap(x, scratch);
    }

    fn pass_residual(&mut self, k: &FaceField<D, f32>, coarse: &mut Self) {
        self.wrap();
        let Self { grid, x, b, scratch, .. } = self;
        grid.cells().fill(scratch, kernel!(|c| b[c] - conducted(k, x, c)));
        restrict((grid, scratch), (&coarse.grid, &mut coarse.b));
    }
}

/// The conductances of every level, the finest first.
#[derive(Clone, Debug)]
pub(crate) struct Conductances<const D: usize> {
    pub levels: Vec<FaceField<D, f32>>,
    coarsenings: Vec<Coarsening<D>>,
}

/// The levels, the finest first.
#[derive(Clone, Debug)]
pub(crate) struct Multigrid<const D: usize> {
    levels: Vec<Level<D>>,
}

impl<const D: usize> Multigrid<D> {
    pub(crate) fn new(grid: &Grid<D>) -> (Self, Conductances<D>) {
        let mut levels = vec![Level::new(grid.clone())];
        let mut coarsenings = Vec::new();
        let mut widths = Widths::finest(grid);
        while let Some(fine) = levels.last().filter(|level| level.grid.cells().count() > 1) {
            levels.push(Level::new(fine.grid.coarsened(2)));
            let coarse = widths.coarsened();
            coarsenings.push(Coarsening::new(grid, &widths, &coarse));
            widths = coarse;
        }
        let faces = levels.iter().map(|level| FaceField::new(&level.grid)).collect();
        (Self { levels }, Conductances { levels: faces, coarsenings })
    }

    /// Derives the coarse conductances, and every diagonal, from the finest conductances.
    pub(crate) fn coarsen(&mut self, k: &mut Conductances<D>) {
        for (fine, coarsening) in k.coarsenings.iter().enumerate() {
            let (finer, coarser) = k.levels.split_at_mut(fine + 1);
            coarsening.conductances(
                (&self.levels[fine].grid, &finer[fine]),
                (&self.levels[fine + 1].grid, &mut coarser[0]),
            );
        }
        for (level, k) in self.levels.iter_mut().zip(&k.levels) {
            level.set_gain(k);
        }
    }
}

fn cycle<const D: usize>(levels: &mut [Level<D>], conductances: &[FaceField<D, f32>]) {
    let ([level, coarser @ ..], [k, coarser_k @ ..]) = (levels, conductances) else { return };
    level.start();
    let Some(coarse) = coarser.first_mut() else { return };
    for colour in SWEEPS {
        level.smooth(k, colour);
    }
    level.pass_residual(k, coarse);
    cycle(coarser, coarser_k);
    prolong(&coarser[0].x, (&level.grid, &mut level.x));
    for colour in SWEEPS.into_iter().rev().chain([Colour::Red]) {
        level.smooth(k, colour);
    }
}

/// One V-cycle from zero, for residuals of about `scale`.
pub(crate) struct VCycle<'a, const D: usize> {
    finest: &'a mut [Level<D>],
    conductances: &'a Conductances<D>,
    scale: f64,
}

impl<'a, const D: usize> VCycle<'a, D> {
    pub(crate) fn new(multigrid: &'a mut Multigrid<D>, k: &'a Conductances<D>, scale: f64) -> Self {
        Self { finest: &mut multigrid.levels, conductances: k, scale }
    }
}

impl<const D: usize> Preconditioner<AtCell, D, f64> for VCycle<'_, D> {
    fn prepare(&mut self, residual: &CellField<D>) {
        let Level { grid, b, .. } = &mut self.finest[0];
        let scale = self.scale.recip();
        grid.cells().fill(b, kernel!(|c| (scale * residual[c]) as f32));
        cycle(self.finest, &self.conductances.levels);
    }

    #[inline(always)]
    fn solution(&self, _: f64, c: Cell<D>) -> f64 {
        self.scale * f64::from(self.finest[0].x[c])
    }
}
