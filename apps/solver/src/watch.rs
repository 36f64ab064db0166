//! Noticing that a run which has not diverged is no longer to be trusted.

use tensio_discretization::{cell_gradient, cell_mean};
use tensio_mesh::{Archive, BoundaryKind, Cell, End, Geometry, Side, kernel, sum_axes};
use tensio_phasefield::{Beyond, Contour, Phase};

use crate::audit::{Audit, is_flat};
use crate::budget::Balance;
use crate::error::{Place, Short};
use crate::scales::norm;
use crate::solver::Solver;

/// A ridge of psi that is lower than this many cells is a neck or a film about to break. Its
/// profiles overlap, so it is about five cells thick.
const THIN: f64 = 2.0;
/// It does not count within this many cells of a side that fluid crosses.
const DOORWAY: isize = 4;
/// The flow moves an interface by about a cell in this many steps, at its fastest.
const STEPS_BETWEEN_LOOKS: u64 = 4;
/// A drop of fewer cells per radius is not resolved. It counts if it holds this share of the inner
/// fluid.
const SMALL_DROP: f64 = 4.0;
const TELLING_SHARE: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Concern {
    Energy,
    Neck,
    Film,
    Drop,
    HeldSide,
}

impl Concern {
    const ALL: [Self; 5] = [Self::Energy, Self::Neck, Self::Film, Self::Drop, Self::HeldSide];
}

/// The first occasion for a concern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting<const D: usize> {
    time: f64,
    place: [f64; D],
    /// The energy gained, or the cells across or per radius.
    size: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Watch<const D: usize> {
    sightings: [Option<Sighting<D>>; Concern::ALL.len()],
    /// Which of them this process has logged.
    told: [bool; Concern::ALL.len()],
    pub(crate) audit: Audit,
}

impl<const D: usize> Watch<D> {
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        if !archive.has("watch.least_excess") {
            return;
        }
        self.audit.archive(archive);
        for (concern, sighting) in Concern::ALL.iter().zip(&mut self.sightings) {
            let name = |part: &str| format!("watch.{concern:?}.{part}").to_lowercase();
            if !archive.has(&name("time")) {
                continue;
            }
            let mut stored =
                sighting.unwrap_or(Sighting { time: -1.0, place: [0.0; D], size: 0.0 });
            archive.number(&name("time"), &mut stored.time);
            archive.number(&name("size"), &mut stored.size);
            for (axis, x) in stored.place.iter_mut().enumerate() {
                archive.number(&name(&format!("place.{axis}")), x);
            }
            *sighting = (stored.time >= 0.0).then_some(stored);
        }
    }

    fn has_seen(&self, concern: Concern) -> bool {
        self.sightings[concern as usize].is_some()
    }

    fn warning(&self, concern: Concern) -> Option<String> {
        let Sighting { time, place, size } = self.sightings[concern as usize]?;
        let size = Short(size);
        let finding = match concern {
            Concern::Energy => format!(
                "an energy of {size} has appeared from nowhere, so the flow from then on is not to be \
                 trusted; see budget.csv, and raise domain.cells or shorten time.step"
            ),
            Concern::Neck => format!(
                "a neck or sheet of the inner fluid is down to {size} cells across, so the grid decides \
                 whether and when it breaks; compare with a finer grid"
            ),
            Concern::Film => format!(
                "a film or neck of the outer fluid is down to {size} cells across, so the grid decides \
                 whether and when it breaks; compare with a finer grid"
            ),
            Concern::Drop => format!(
                "a drop is down to {size} cells per radius, too few for its shape and its motion; raise \
                 domain.cells"
            ),
            Concern::HeldSide => {
                "the inner fluid reaches the side ahead of the following frame, which \
                 holds it back like a wall; enlarge the box"
                    .into()
            }
        };
        Some(format!("at t = {}, near {}: {finding}", Short(time), Place(&place)))
    }

    /// Every warning so far.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        Concern::ALL.into_iter().filter_map(|concern| self.warning(concern))
    }

    /// The warnings that have not yet been taken.
    pub(crate) fn take_news(&mut self) -> Vec<String> {
        let is_new = |concern: &Concern| !self.told[*concern as usize];
        let news =
            Concern::ALL.into_iter().filter(is_new).filter_map(|c| self.warning(c)).collect();
        self.told = self.sightings.map(|sighting| sighting.is_some());
        news
    }
}

impl<const D: usize> Solver<D> {
    fn sighting(&self, size: f64, badness: impl Fn(Cell<D>) -> f64) -> Option<Sighting<D>> {
        let place = self.worst_place(badness)?;
        Some(Sighting { time: self.clock.time, place: std::array::from_fn(|a| place[a]), size })
    }

    pub(crate) fn inspect_step(&mut self) {
        if self.clock.steps % STEPS_BETWEEN_LOOKS == 1 {
            self.look_for_thin_parts();
            self.look_at_held_sides();
        }
    }

    /// Looks for inner fluid that has come close to a side which a following frame holds.
    fn look_at_held_sides(&mut self) {
        let (grid, psi) = (&self.grid, self.interface.psi());
        let is_held = |&side: &Side| {
            grid.boundary(side) == BoundaryKind::Inflow
                && self.interface.is_far_field(side)
                && self.interface.beyond(side) == Beyond::Pure(Phase::Outer)
                && !self.interface.cuts_drop(side)
        };
        for side in Side::all(D).filter(is_held) {
            let layer = match side.end {
                End::Lower => 0,
                End::Upper => grid.domain_counts()[side.axis] as isize - 1,
            };
            let nearness = |c: Cell<D>| {
                let is_beside = grid.domain_index(c, side.axis) == layer;
                f64::from(is_beside) * (psi[c] + DOORWAY as f64 * grid.spacing())
            };
            let is_near = grid.faces_on(side).any(|f| nearness(side.cell(f, 0)) > 0.0);
            if !self.watch.has_seen(Concern::HeldSide) && grid.team().any(is_near) {
                self.watch.sightings[Concern::HeldSide as usize] = self.sighting(0.0, nearness);
            }
        }
    }

    /// Looks for a ridge of psi close to zero, between two interfaces or one and a wall.
    fn look_for_thin_parts(&mut self) {
        let (grid, psi, h) = (&self.grid, self.interface.psi(), self.grid.spacing());
        let counts = grid.domain_counts();
        // What is entering or leaving has a ridge of its own, against its image beyond the side.
        let inside: [[isize; 2]; D] = std::array::from_fn(|axis| {
            let [lower, upper] = Side::pair(axis)
                .map(|side| isize::from(grid.boundary(side).is_crossed()) * DOORWAY);
            [lower, counts[axis] as isize - upper]
        });
        for (concern, sign) in [(Concern::Neck, 1.0), (Concern::Film, -1.0)] {
            if self.watch.has_seen(concern) {
                continue;
            }
            // How far below the limit the ridge is, in cells; zero if there is none.
            let thinness = kernel!(|c: Cell<D>| {
                let (depth, slope) = (sign * psi[c], cell_gradient(grid, psi, c));
                let crests = sum_axes::<D, f64>(kernel!(|a| {
                    let before = depth - sign * psi[c.shift(a, -1)];
                    let after = depth - sign * psi[c.shift(a, 1)];
                    f64::from((before.min(after) >= 0.0) & (before + after > 0.25 * h))
                }));
                // Wisps of a profile's tail, which a receding contact line sheds, bound no film.
                let banks = sum_axes::<D, f64>(kernel!(|a: usize| {
                    let is_beyond = kernel!(|k: isize| {
                        let (index, count) = (grid.domain_index(c, a) + k, counts[a] as isize);
                        let is_real = grid.is_periodic(a) | ((index >= 0) & (index < count));
                        is_real & (sign * psi[c.shift(a, k)] < 0.0)
                    });
                    let within = kernel!(|k: isize| is_beyond(k) | is_beyond(-k));
                    f64::from(within(1) | within(2) | within(3))
                }));
                let is_ridge = (depth > 0.0) & (crests > 0.0) & (banks > 0.0) & is_flat(slope);
                let doorways = sum_axes::<D, f64>(kernel!(|a: usize| {
                    let index = grid.domain_index(c, a);
                    f64::from((index < inside[a][0]) | (index >= inside[a][1]))
                }));
                f64::from(is_ridge & (doorways == 0.0)) * (THIN - depth / h)
            });
            let worst = self.interface.band().cells().largest(thinness);
            if worst > 0.0 {
                // Two profiles that overlap lower the ridge by eps ln 2.
                let overlap = self.interface.thickness().epsilon() * 2f64.ln() / h;
                let across = (2.0 * (THIN - worst + overlap)).round();
                self.watch.sightings[concern as usize] = self.sighting(across, thinness);
            }
        }
    }

    /// A drop that is too small for the grid, and is not merely entering or leaving the box.
    pub(crate) fn small_drop(&self, contour: &Contour<D>) -> Option<Sighting<D>> {
        let (grid, h) = (&self.grid, self.grid.spacing());
        let dimensions = if grid.geometry() == Geometry::Planar { 2.0 } else { 3.0 };
        let is_inside = |point: [f64; D]| {
            Side::all(D)
                .filter(|&side| grid.boundary(side).is_crossed())
                .all(|side| (point[side.axis] - grid.side_position(side)).abs() > SMALL_DROP * h)
        };
        contour.drops().iter().find_map(|drop| {
            let size = dimensions * drop.volume / (drop.area * h);
            let counts = drop.volume > TELLING_SHARE * contour.volume() && is_inside(drop.centroid);
            (counts && size < SMALL_DROP).then_some(Sighting {
                time: self.clock.time,
                place: drop.centroid,
                size,
            })
        })
    }

    /// Takes note of what a row has measured.
    pub(crate) fn inspect_row(
        &mut self,
        balance: Option<&Balance<D>>,
        small_drop: Option<Sighting<D>>,
    ) {
        if !self.watch.has_seen(Concern::Drop) {
            self.watch.sightings[Concern::Drop as usize] = small_drop;
        }
        let balance = balance.filter(|_| !self.watch.has_seen(Concern::Energy));
        if let Some(gain) = balance.and_then(|balance| self.energy_from_nowhere(balance)) {
            let (u, frame) = (self.motion.velocity(), self.frame.velocity);
            let speed =
                |c: Cell<D>| norm::<D>(std::array::from_fn(|a| cell_mean(u, c, a) - frame[a]));
            self.watch.sightings[Concern::Energy as usize] = self.sighting(gain, speed);
        }
    }
}
