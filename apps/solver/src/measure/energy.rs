//! The energy of the interface and of gravity, and the rates at which the surroundings change them.

use tensio_discretization::{
    cell_gradient, cell_mean, dot, face_gradient, mean, transverse_mean, unit,
};
use tensio_flow::Fluids;
use tensio_mesh::{BoundaryKind, Cell, Face, Side, kernel};
use tensio_phasefield::Contour;
use tensio_surfactant::FreeEnergy;

use super::footprint::Footprint;
use crate::model::coupled_flow::CoupledFlow;
use crate::model::solver::Solver;
use crate::setup::imposed::norm;
use crate::setup::input::vector;
use crate::setup::wetting::Wetting;

/// The interface's forces and its surfactant lie within this many eps of it.
const RANGE: f64 = 7.0;
/// A rate of change is a difference over this share of a step.
const INSTANT: f64 = 1e-3;

/// Energies, or their rates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Transfers {
    pub dissipated: f64,
    pub supplied: f64,
    /// By gravity along periodic axes, where it has no potential.
    pub released: f64,
    /// The magnitudes of all that was supplied or released.
    pub exchanged: f64,
}

impl Transfers {
    /// These energies after `rates` have acted for a `time`.
    pub(crate) fn after(self, time: f64, rates: Self) -> Self {
        Self {
            dissipated: self.dissipated + time * rates.dissipated,
            supplied: self.supplied + time * rates.supplied,
            released: self.released + time * rates.released,
            exchanged: self.exchanged + time * rates.exchanged,
        }
    }
}

/// A solved flow's state, with what its energies need.
pub(crate) struct Energies<'a, const D: usize> {
    pub solver: &'a Solver<D>,
    pub flow: &'a CoupledFlow<D>,
    /// If a surfactant changes the tension.
    pub free_energy: Option<&'a FreeEnergy>,
}

impl<const D: usize> Energies<'_, D> {
    /// The present rates of transfer.
    pub(crate) fn rates(&self) -> Transfers {
        let (Solver { grid, clock, .. }, flow) = (self.solver, &self.flow.solver);
        let (gravity, step) = (self.flow.fluids.gravity, clock.last_step);
        // Diffusion along the interface dissipates. With a bulk it cannot be told from adsorption.
        let chemical = step.map_or(0.0, |step| self.chemical_work() / step);
        let [adsorbed, diffused] =
            if self.solver.bulk().is_some() { [chemical, 0.0] } else { [0.0, -chemical] };
        let supplies = [
            flow.side_power(grid, gravity),
            flow.forcing_power(grid, gravity),
            self.side_power(),
            step.map_or(0.0, |step| self.tension_power(step)),
            adsorbed,
        ];
        let periodic =
            std::array::from_fn(|axis| f64::from(grid.is_periodic(axis)) * gravity[axis]);
        let released = flow.weight_power(grid, periodic);
        Transfers {
            dissipated: flow.dissipation(grid) + diffused,
            supplied: supplies.iter().sum(),
            released,
            exchanged: released.abs() + supplies.map(f64::abs).iter().sum::<f64>(),
        }
    }

    fn clean_tension(&self, point: [f64; D], time: f64) -> f64 {
        let clean = self.solver.tension.as_ref().map_or(0.0, |law| law.clean.at(point, time));
        if clean.is_finite() { clean } else { 0.0 }
    }

    /// The free energy per area, over the clean tension.
    fn relative_energy(&self, gamma: f64) -> f64 {
        self.free_energy.map_or(1.0, |energy| energy.per_area(gamma))
    }

    fn coverage(&self, c: Cell<D>) -> f64 {
        self.solver.surfactant.as_ref().map_or(0.0, |surfactant| surfactant.surface_coverage()[c])
    }

    /// The free energy of the interface that has entered through the sides since `footprint` last saw it.
    pub(crate) fn entered(&self, footprint: &mut Footprint) -> f64 {
        let Solver { grid, interface, clock, .. } = self.solver;
        footprint.follow(grid, interface, |side, f| {
            self.clean_tension(grid.position(f), clock.time)
                * self.relative_energy(self.coverage(side.cell(f, 0)))
        })
    }

    /// The free energy of the interface, and that of the walls, which is `-sigma cos theta` per area
    /// that the inner fluid wets. There sigma is the interface's mean `tension` at the start.
    pub(crate) fn surface(&self, contour: &Contour<D>, tension: f64) -> f64 {
        let Solver { case, grid, interface, clock, .. } = self.solver;
        let per_area = |point: [f64; D]| {
            self.clean_tension(point, clock.time)
                * self.relative_energy(self.solver.coverage_at(point))
        };
        let mut wetted = 0.0;
        let sides = Side::all(D).map(|side| (side, Wetting::of_side(case, side)));
        for (side, wetting) in sides.filter(|(_, wetting)| !wetting.is_neutral()) {
            let share = |f: Face<D>| {
                grid.area_weight(f)
                    * grid.apertures().at(f)
                    * interface.grading().on(f).density_step(mean(interface.psi(), f))
            };
            let cosine = |f: Face<D>| wetting.at(grid.position(f)).cosine();
            wetted += match wetting.plain_angle() {
                Some(angle) => {
                    angle.to_radians().cos() * grid.faces_on(side).map(share).sum::<f64>()
                }
                None => grid.faces_on(side).map(|f| cosine(f) * share(f)).sum::<f64>(),
            };
        }
        if let Some(solids) = grid.solids() {
            let all = Wetting::of_solids(case);
            for &c in solids.wall_cells() {
                let (foot, area) = (solids.foot(grid, c), norm(solids.wall_area(c)));
                let rise = dot(solids.normal(c), cell_gradient(grid, interface.psi(), c));
                let psi = interface.psi()[c] - solids.distance().at(c) * grid.cell_size(c) * rise;
                let share =
                    grid.area_weight(c) * area * interface.grading().at(c).density_step(psi);
                wetted += all[solids.body(c)].at(foot).cosine() * share;
            }
        }
        let walls = -tension * grid.team().total(wetted) * grid.unit_volume() / grid.spacing();
        contour.surface_integrals(per_area).iter().sum::<f64>() + walls
    }

    /// `-(rho_in - rho_out) g . x`, along the axes that are not periodic, with x counted from the
    /// box's lower corner at t = 0.
    fn potential_per_volume(&self) -> impl Fn([f64; D]) -> f64 + Sync + use<D> {
        let (Solver { case, grid, .. }, Fluids { inner, outer, gravity }) =
            (self.solver, &self.flow.fluids);
        let slope: [f64; D] = std::array::from_fn(|axis| {
            f64::from(!grid.is_periodic(axis)) * (outer.density - inner.density) * gravity[axis]
        });
        let level = dot(slope, vector(&case.domain.lower));
        kernel!(move |point: [f64; D]| dot(slope, point) - level)
    }

    /// The potential energy of the inner fluid, less that of the outer fluid which it displaces.
    pub(crate) fn potential(&self) -> f64 {
        let (grid, phi) = (&self.solver.grid, self.solver.interface.phi());
        let per_volume = self.potential_per_volume();
        let capacity = grid.capacities();
        let at = kernel!(|c| grid.weight::<f64, _>(c)
            * capacity.at(c)
            * phi[c]
            * per_volume(grid.position(c)));
        grid.unit_volume() * grid.cells().sum(at)
    }

    /// The potential energy that enters through the sides per time, the surface energy that slides in
    /// along the interface, and the power of the tension where a side cuts it. What the interface's
    /// normal motion brings is [counted apart](Energies::entered).
    fn side_power(&self) -> f64 {
        let Solver { grid, interface, phase, motion, frame, clock, .. } = self.solver;
        let (u, psi) = (motion.velocity(), interface.psi());
        let per_volume = self.potential_per_volume();
        let (mut gates, mut power) = (phase.gates().iter(), 0.0);
        for side in Side::all(D).filter(|&side| grid.boundary(side).is_crossed()) {
            for f in grid.faces_on(side) {
                let (a, point, gate) = (side.axis, grid.position(f), gates.next());
                let thickness = interface.grading().on(f);
                let crossing = u[f] - frame.velocity()[a];
                let entering =
                    gate.filter(|_| side.outward() * crossing < 0.0).map(|gate| gate.value);
                let mut flux =
                    entering.unwrap_or(mean(interface.phi(), f)) * per_volume(point) * crossing;
                if grid.is_open(f) && mean(psi, f).abs() < RANGE * thickness.epsilon() {
                    let (gamma, slope) =
                        (self.coverage(side.cell(f, 0)), face_gradient(grid, psi, f));
                    let delta =
                        thickness.delta(thickness.phase(mean(psi, f))) * dot(slope, slope).sqrt();
                    let energy =
                        self.clean_tension(point, clock.time) * self.relative_energy(gamma);
                    let tension = self
                        .solver
                        .tension
                        .as_ref()
                        .map_or(0.0, |law| law.at(point, clock.time, gamma));
                    // The stress is `sigma delta (I - nn)`. A contact line on an inflow does not move.
                    let n = unit(slope, 0.5);
                    let normal = dot(n, std::array::from_fn(|b| transverse_mean(u, f, b)));
                    let moves = f64::from(grid.boundary(side) == BoundaryKind::Open);
                    let along = u[f] - moves * normal * n[a];
                    let frame_along = frame.velocity()[a] - moves * dot(n, frame.velocity()) * n[a];
                    flux += delta * (energy * (along - frame_along) - tension * along);
                }
                power -= side.outward() * grid.area_weight(f) * flux;
            }
        }
        grid.team().total(power) * grid.unit_volume() / grid.spacing()
    }

    /// The power of whatever makes the clean tension vary, such as heat: the integral over the
    /// interface of the rate at which it changes for the moving fluid.
    fn tension_power(&self, step: f64) -> f64 {
        let Solver { grid, interface, motion, tension, clock, .. } = self.solver;
        if tension.as_ref().is_none_or(|law| law.clean.formula.as_constant().is_some()) {
            return 0.0;
        }
        let (psi, instant) = (interface.psi(), INSTANT * step);
        let at = |c: Cell<D>| {
            let (thickness, h) = (interface.grading().at(c), grid.cell_size(c));
            let rise =
                thickness.density_step(psi[c] + 0.5 * h) - thickness.density_step(psi[c] - 0.5 * h);
            if rise == 0.0 {
                return 0.0;
            }
            let point = grid.position(c);
            let moved =
                std::array::from_fn(|a| point[a] + instant * cell_mean(motion.velocity(), c, a));
            let change = self.clean_tension(moved, clock.time + instant)
                - self.clean_tension(point, clock.time);
            grid.weight::<f64, _>(c) * grid.capacities().at(c) * rise / h
                * self.relative_energy(self.coverage(c))
                * change
                / instant
        };
        grid.unit_volume() * interface.band().cells().sum(at)
    }

    /// What diffusion and adsorption added to the interface's free energy in the last step.
    fn chemical_work(&self) -> f64 {
        let Solver { grid, interface, surfactant, clock, .. } = self.solver;
        let diffused = surfactant.as_ref().and_then(|surfactant| surfactant.diffused());
        let Some((diffused, energy)) = diffused.zip(self.free_energy) else { return 0.0 };
        let at = |c: Cell<D>| {
            if interface.psi()[c].abs() > RANGE * interface.grading().at(c).epsilon() {
                return 0.0;
            }
            let potential = self.clean_tension(grid.position(c), clock.time)
                * energy.chemical_potential(self.coverage(c));
            grid.weight::<f64, _>(c) * potential * diffused.at(c)
        };
        grid.unit_volume() * interface.band().cells().sum(at)
    }
}
