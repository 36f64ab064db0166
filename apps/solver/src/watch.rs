//! Noticing that a run which has not diverged is no longer to be trusted.

use tensio_discretization::{cell_gradient, cell_mean, dot};
use tensio_flow::Fluids;
use tensio_io::{Boundary, Scheme};
use tensio_mesh::{Archive, Cell, End, Geometry, Side, kernel, sum_axes};
use tensio_phasefield::{Contour, Gate};

use crate::budget::Balance;
use crate::coupled_flow::CoupledFlow;
use crate::error::{Place, Short};
use crate::motion::Motion;
use crate::scales::norm;
use crate::setup;
use crate::solver::Solver;

/// The residual may rise by this share of the energy that has changed hands.
const ENERGY_TOLERANCE: f64 = 0.1;
/// And by this share of what was dissipated, which long steps overstate in a sudden stop.
const DISSIPATION_ERROR: f64 = 0.5;
/// And by what the measured energies can be in error: the surface energy by this many times
/// `sigma h^2 / R^2` per area, and the potential one by that many `|rho_in - rho_out| g h^2`.
const AREA_ERROR: f64 = 0.3;
const HEIGHT_ERROR: f64 = 0.1;
/// Where the interface ends on a side, its area is in doubt by a strip of this many cells.
const EDGE_ERROR: f64 = 2.0;
/// On a ridge of psi, it is in doubt by this many times the integral of delta.
const OVERLAP_ERROR: f64 = 4.0;
/// A ridge of psi that is lower than this many cells is a neck or a film about to break. Its
/// profiles overlap, so it is about five cells thick.
const THIN: f64 = 2.0;
/// It does not count within this many cells of a side that fluid crosses.
const DOORWAY: isize = 4;
/// On a ridge, `|grad psi|` is below this.
const RIDGE: f64 = 0.6;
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
}

impl Concern {
    const ALL: [Self; 4] = [Self::Energy, Self::Neck, Self::Film, Self::Drop];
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
    sightings: [Option<Sighting<D>>; 4],
    /// Which of them this process has logged.
    told: [bool; 4],
    /// The least that the residual, less its tolerance, has been. What the grid has dissipated
    /// earlier must not hide a later gain.
    least_excess: f64,
    peak_kinetic: f64,
    /// The most by which the measured energy has been in doubt.
    uncertainty: f64,
}

impl<const D: usize> Watch<D> {
    pub(crate) fn archive(&mut self, archive: &mut dyn Archive) {
        if !archive.has("watch.least_excess") {
            return;
        }
        archive.number("watch.least_excess", &mut self.least_excess);
        archive.number("watch.peak_kinetic", &mut self.peak_kinetic);
        archive.number("watch.uncertainty", &mut self.uncertainty);
        for (concern, sighting) in Concern::ALL.iter().zip(&mut self.sightings) {
            let name = |part: &str| format!("watch.{concern:?}.{part}").to_lowercase();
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

    /// Looks for a ridge of psi close to zero, between two interfaces or one and a wall.
    pub(crate) fn look_for_thin_parts(&mut self) {
        if self.clock.steps % STEPS_BETWEEN_LOOKS != 1 {
            return;
        }
        let (grid, psi, h) = (&self.grid, self.interface.psi(), self.grid.spacing());
        // What is entering or leaving has a ridge of its own, against its image beyond the side.
        let inside: [[isize; 2]; D] = std::array::from_fn(|axis| {
            let [lower, upper] = Side::pair(axis)
                .map(|side| isize::from(grid.boundary(side).is_crossed()) * DOORWAY);
            [lower, grid.domain_counts()[axis] as isize - upper]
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
                let is_ridge = (depth > 0.0) & (crests > 0.0) & (dot(slope, slope) < RIDGE * RIDGE);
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
            Side::all(D).filter(|&side| grid.boundary(side).is_crossed()).all(
                |Side { axis, end }| {
                    let at = grid.lower()[axis] + f64::from(end == End::Upper) * grid.length(axis);
                    (point[axis] - at).abs() > SMALL_DROP * h
                },
            )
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

    /// By how much the measured energy can be in error, with an interface of this `area`.
    fn uncertainty(&self, flow: &CoupledFlow<D>, area: f64) -> f64 {
        let Self { grid, interface, phase, scales, .. } = self;
        let (Fluids { inner, outer, gravity }, h) = (flow.fluids, grid.spacing());
        let (tension, weight) =
            (flow.stiffness.largest(), (inner.density - outer.density).abs() * norm(gravity));
        let smooth =
            (AREA_ERROR * tension / scales.length.powi(2) + HEIGHT_ERROR * weight) * h * h * area;

        let (thickness, phi) = (interface.thickness(), interface.phi());
        let has_edges = |side: &Side| {
            grid.boundary(*side).is_crossed() || setup::contact_angle(&self.case, *side) != 90.0
        };
        let edges: f64 = Side::all(D)
            .filter(has_edges)
            .flat_map(|side| grid.faces_on(side).map(move |f| (f, side.cell(f, 0))))
            .map(|(f, c)| grid.weight::<f64, _>(f) * thickness.delta(phi[c]))
            .sum();
        // Where the fluid inside a side is not the one that would enter, an interface lies unseen on it.
        // An inlet that chooses its fluid can lay one at any time.
        let unseen = |gate: &Gate<D>| match setup::side(&self.case, gate.side).boundary {
            Boundary::TwoFluidInflow { .. } => 1.0,
            _ => (phi[gate.cells(grid)[0]] - gate.value).abs(),
        };
        let unseen: f64 = phase
            .gates()
            .iter()
            .map(|gate| grid.weight::<f64, _>(gate.face(grid)) * unseen(gate))
            .sum();
        let speed = flow.solver.boundaries().speed().max(scales.ripple_speed);
        let per_unseen = tension + flow.fluids.largest().density * speed * speed * h;
        let on_sides = EDGE_ERROR * h * tension * edges + per_unseen * unseen;
        // Two interfaces act on each other well before their contours meet.
        let overlap = interface.band().cells().sum(kernel!(|c| {
            let slope = cell_gradient(grid, interface.psi(), c);
            f64::from(dot(slope, slope) < RIDGE * RIDGE)
                * grid.weight::<f64, _>(c)
                * thickness.delta(phi[c])
        }));
        smooth
            + OVERLAP_ERROR * tension * overlap * grid.unit_volume()
            + grid.team().total(on_sides) * grid.unit_volume() / h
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
        let (Some(balance), Motion::Solved(flow)) = (balance, &self.motion) else { return };
        // Without the Marangoni force the model itself conserves no energy, and the paper's scheme
        // does not tell what adsorption brings.
        let is_open_ended = self.case.surfactant.as_ref().is_some_and(|surfactant| {
            !surfactant.marangoni
                || (surfactant.soluble.is_some() && self.case.numerics.scheme == Scheme::Published)
        });
        if is_open_ended || self.watch.has_seen(Concern::Energy) {
            return;
        }
        self.watch.uncertainty = self.watch.uncertainty.max(self.uncertainty(flow, balance.area));
        self.watch.peak_kinetic = self.watch.peak_kinetic.max(balance.kinetic);
        let excess = balance.residual
            - DISSIPATION_ERROR * balance.dissipated.abs()
            - ENERGY_TOLERANCE * balance.exchanged;
        self.watch.least_excess = self.watch.least_excess.min(excess);
        let gain = excess - self.watch.least_excess;
        if gain > ENERGY_TOLERANCE * self.watch.peak_kinetic + self.watch.uncertainty {
            let (u, frame) = (self.motion.velocity(), self.frame.velocity);
            let speed =
                |c: Cell<D>| norm::<D>(std::array::from_fn(|a| cell_mean(u, c, a) - frame[a]));
            self.watch.sightings[Concern::Energy as usize] = self.sighting(gain, speed);
        }
    }
}
