//! The tiles that a state calls for, and the levels that follow from them.

use tensio_mesh::{Audience, Levels, Team, Tile};
use tensio_phasefield::TAPER;

use crate::setup::stored::{first, three};

/// Cells around a tile, on its own level. The first must be there until the next review, in which time
/// nothing moves by more than two cells. A new grid has the second, so that it lasts for a while.
#[derive(Clone, Copy)]
struct Margins {
    needed: usize,
    wanted: usize,
}

/// Around the profile, the margin holds the band.
const PROFILE: Margins = Margins { needed: 2, wanted: 6 };
/// Around a neck, a tip or a film, it holds the taper of the profile's thickness.
const FEATURE: Margins = Margins { needed: TAPER, wanted: TAPER + 6 };

/// Tiles that should exist. A rank lists those that its own leaves call for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Demand<const D: usize> {
    pub profile: Vec<Tile<D>>,
    pub features: Vec<Tile<D>>,
    /// These need no margin.
    pub bulk: Vec<Tile<D>>,
    /// These are worth keeping, but not worth a new grid.
    pub welcome: Vec<Tile<D>>,
    /// These are no longer wanted, but cannot go yet.
    pub lingering: Vec<Tile<D>>,
    pub interface_level: usize,
    /// See [`Features::curved_share`](tensio_phasefield::Features::curved_share).
    pub curved_share: f64,
}

impl<const D: usize> Demand<D> {
    /// Adds tiles that the interface passes through, on its own level or a finer one.
    pub(crate) fn add_interface(&mut self, tiles: impl IntoIterator<Item = Tile<D>>) {
        for tile in tiles {
            let list = if tile.level > self.interface_level {
                &mut self.features
            } else {
                &mut self.profile
            };
            list.push(tile);
        }
    }

    /// The demand of all ranks.
    pub(crate) fn shared(mut self, team: &Team) -> Self {
        let Self { profile, features, bulk, welcome, lingering, .. } = &mut self;
        for tiles in [profile, features, bulk, welcome, lingering] {
            if team.size() > 1 {
                let own: Vec<(usize, [usize; 3])> =
                    tiles.iter().map(|t| (t.level, three(t.index))).collect();
                let all = team.gather(own, Audience::All).into_iter().flatten();
                *tiles = all.map(|(level, index)| Tile { level, index: first(index) }).collect();
            }
            tiles.sort_unstable();
            tiles.dedup();
        }
        self
    }

    /// The levels that the state needs, made from `bare` ones.
    pub(crate) fn needed(&self, bare: Levels<D>) -> Levels<D> {
        self.with(
            bare,
            &[(&self.profile, PROFILE.needed), (&self.features, FEATURE.needed), (&self.bulk, 0)],
        )
    }

    /// Those that a new grid should have.
    pub(crate) fn wanted(&self, bare: Levels<D>) -> Levels<D> {
        let Self { profile, features, bulk, welcome, .. } = self;
        self.with(
            bare,
            &[(profile, PROFILE.wanted), (features, FEATURE.wanted), (bulk, 0), (welcome, 0)],
        )
    }

    /// The nearest to the `wanted` levels that can follow the `present` ones.
    pub(crate) fn attainable(&self, wanted: Levels<D>, present: &Levels<D>) -> Levels<D> {
        let mut levels = self.with(wanted, &[(&self.lingering, 0)]);
        levels.limit_change_from(present);
        self.with(levels, &[])
    }

    /// `levels` with these tiles, each list with its margin, and nested.
    pub(crate) fn with(&self, mut levels: Levels<D>, lists: &[(&[Tile<D>], usize)]) -> Levels<D> {
        for &(tiles, margin) in lists {
            tiles.iter().for_each(|&tile| levels.require(tile, margin));
        }
        levels.nest(|level| if level > self.interface_level { TAPER } else { 0 });
        levels
    }
}
