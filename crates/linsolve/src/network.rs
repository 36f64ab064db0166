//! The equations that multigrid solves, on every level:
//!
//! `sink x + sum over faces of k (x - x beyond the face) = b`, with `x = 0` beyond the sides.

use tensio_mesh::{Cell, Face, Grid, Profile, Side, kernel};

use crate::coefficients::Coefficients;
use crate::hierarchy::{hierarchy, is_gathered};
use crate::refined_levels::RefinedLevels;
use crate::transfer::{Coarsening, Widths, restrict};

/// How the coefficients of one level give those of the next.
#[derive(Clone, Debug)]
enum Transition<const D: usize> {
    /// The next level has half as many cells along each axis.
    Coarsen(Coarsening<D>),
    /// The next level is the same one, whole on every rank.
    Gather,
}

/// Cells joined by conductances, and if `SINK`, each also joined to zero.
#[derive(Clone, Debug)]
pub struct Network<const D: usize, const SINK: bool> {
    /// Per axis, the factor of a face's conductance: 1 inside, 0 on a closed side, and 2 on a fixed
    /// one, whose value lies only half a cell away.
    side_factor: [Profile; D],
    /// On a refined grid, its leaves and its levels above level 0.
    pub(crate) refined: Option<RefinedLevels<D>>,
    /// From level 0 down.
    pub(crate) levels: Vec<Coefficients<D>>,
    /// From each level to the next.
    transitions: Vec<Transition<D>>,
}

impl<const D: usize, const SINK: bool> Network<D, SINK> {
    /// A network that is held at zero on the fixed sides, and is closed on the others unless
    /// they are periodic. It conducts nothing until it is set.
    pub fn new(grid: &Grid<D>, is_fixed: impl Fn(Side) -> bool) -> Self {
        let side_factor = std::array::from_fn(|axis| {
            let [lower, upper] = Side::pair(axis).map(|side| 2.0 * f64::from(is_fixed(side)));
            Profile::of_layers(grid, axis, |faces| match faces.index {
                _ if grid.is_periodic(axis) => 1.0,
                0 => lower,
                index if index == faces.count as isize => upper,
                _ => 1.0,
            })
        });
        let levels: Vec<Coefficients<D>> = hierarchy(grid).map(Coefficients::new).collect();
        let mut widths = Widths::finest(grid);
        let transition = |pair: &[Coefficients<D>]| {
            if is_gathered(&pair[0].grid, &pair[1].grid) {
                return Transition::Gather;
            }
            let coarse = widths.coarsened();
            let fine = std::mem::replace(&mut widths, coarse);
            Transition::Coarsen(Coarsening::new(grid, &fine, &widths))
        };
        let transitions = levels.windows(2).map(transition).collect();
        let refined = grid.is_refined().then(|| RefinedLevels::new(grid));
        Self { side_factor, refined, transitions, levels }
    }

    /// The equations on the grid that the network was made for.
    #[inline(always)]
    pub(crate) fn finest(&self) -> &Coefficients<D> {
        self.refined.as_ref().map_or(&self.levels[0], |refined| &refined.leaves)
    }

    /// Sets the finest level, and derives the others. Without `SINK`, `sink` is not used.
    pub fn set(
        &mut self,
        conductance: impl Fn(Face<D>) -> f32 + Sync,
        sink: impl Fn(Cell<D>) -> f32 + Sync,
    ) {
        let Self { side_factor, refined, levels, transitions } = self;
        let finest = refined.as_mut().map_or(&mut levels[0], |refined| &mut refined.leaves);
        let factor = kernel!(|f: Face<D>| side_factor[f.axis()].at::<f32, _, D>(f.axis(), f));
        finest.grid.faces().fill(&mut finest.k, kernel!(|f| factor(f) * conductance(f)));
        if SINK {
            finest.grid.cells().fill(&mut finest.sink, sink);
        }
        if let Some(refined) = refined {
            refined.derive::<SINK>(&mut levels[0]);
        }
        for (number, transition) in transitions.iter().enumerate() {
            let [fine, coarse, ..] = &mut levels[number..] else { break };
            match transition {
                Transition::Coarsen(coarsening) => {
                    coarsening.conductances(&fine.grid, &mut fine.k, &coarse.grid, &mut coarse.k);
                }
                Transition::Gather => fine.grid.assemble_into(&fine.k, &coarse.grid, &mut coarse.k),
            }
            if SINK {
                restrict(&fine.grid, &mut fine.sink, &coarse.grid, &mut coarse.sink);
            }
        }
        levels.iter_mut().for_each(Coefficients::set_gain::<SINK>);
    }
}
