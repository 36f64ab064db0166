//! A case's dimensionless groups, each with its definition.
//!
//! Groups that the case gives are echoed. The others are formed on the radius R, the speed U of what
//! is imposed, and the continuous or the denser fluid.

use tensio_flow::{Fluid, Fluids};
use tensio_io::Soluble;

use super::speed::{Reference, ReferenceFluid, reference_speed};
use super::subject::{Fact, Subject};
use crate::notation::Short;
use crate::setup::fluids::{equation_of_state, fluids, solved_fluids};
use crate::setup::imposed::norm;

/// A given Peclet number is taken for a mistake if the case's own differs by more than this factor.
const PECLET_MISMATCH: f64 = 10.0;

/// The groups, and what is doubtful in those that were given.
#[derive(Default)]
pub(super) struct Groups {
    pub facts: Vec<Fact>,
    pub warnings: Vec<String>,
}

impl Groups {
    fn add(&mut self, name: &'static str, value: f64, definition: &str) {
        if value.is_finite() {
            self.facts.push(Fact { name, text: format!("{} ({definition})", Short(value)) });
        }
    }
}

/// The length and the speed on which groups are formed.
#[derive(Clone, Copy)]
struct Units {
    length: f64,
    symbol: &'static str,
    speed: f64,
}

pub(super) fn groups<const D: usize>(subject: Subject<D>) -> Groups {
    let (case, radius, mut groups) = (subject.case, subject.radii.smallest, Groups::default());
    groups.add("length scale R", radius, "the smallest radius");
    groups.add("cells per R", radius / subject.spacing(), "R / h");
    let fluids = solved_fluids(case).map(|properties| fluids::<D>(&properties));
    let units = match (&case.fluids, fluids) {
        (
            Some(tensio_io::Fluids::Dimensionless {
                reynolds, weber, froude, viscosity_ratio, ..
            }),
            Some(_),
        ) => {
            groups.add(
                "speed scale U",
                1.0,
                "the case's unit of speed; its unit of length is L = 1",
            );
            groups.add("Reynolds number Re", *reynolds, "as given: rho_in U L / mu_in");
            groups.add("Weber number We", *weber, "as given: rho_in U^2 L / sigma");
            groups.add("capillary number Ca", weber / reynolds, "We / Re = mu_in U / sigma");
            if *viscosity_ratio != 1.0 {
                groups.add(
                    "outer fluid's Ca",
                    viscosity_ratio * weber / reynolds,
                    "mu_out U / sigma",
                );
            }
            groups.add(
                "Froude number Fr",
                froude.unwrap_or(f64::INFINITY),
                "as given: U^2 / (g L)",
            );
            Units { length: 1.0, symbol: "L", speed: 1.0 }
        }
        _ => {
            let reference = reference_speed(subject, fluids.as_ref());
            groups.add("speed scale U", reference.speed, &reference.definition);
            if let Some(fluids) = &fluids {
                add_flow_groups(&mut groups, fluids, subject.tension(), radius, &reference);
            }
            Units { length: radius, symbol: "R", speed: reference.speed }
        }
    };
    if let Some(fluids) = &fluids {
        add_material_groups(&mut groups, fluids, subject.tension(), radius);
    }
    if let Some(surfactant) = &case.surfactant {
        let Units { length, symbol, speed } = units;
        let peclet = speed * length / surfactant.diffusivity();
        match surfactant.peclet {
            Some(given) => groups.add("Peclet number Pe", given, "as given: 1 / D_surface"),
            None => groups.add("Peclet number Pe", peclet, &format!("U {symbol} / D_surface")),
        }
        if let (Some(given), Some(_)) = (surfactant.peclet, &fluids) {
            groups.warnings.extend(mistaken_peclet(given, peclet));
        }
        if let Some(elasticity) = gibbs_elasticity(subject).filter(|&elasticity| elasticity != 0.0)
        {
            let definition =
                "-Gamma (d sigma / d Gamma) / sigma_clean, at the mean initial coverage";
            groups.add("Gibbs elasticity E_G", elasticity, definition);
            if let Some(Fluids { inner, outer, .. }) = fluids.filter(|_| surfactant.marangoni) {
                let stress = inner.viscosity.max(outer.viscosity) * speed;
                let definition = "E_G sigma / (mu U), with the larger viscosity";
                groups.add(
                    "Marangoni number Ma",
                    elasticity * subject.tension() / stress,
                    definition,
                );
            }
        }
    }
    groups.add(
        "Cahn number Cn",
        subject.thickness().cahn() / radius,
        "the profile's width / (sqrt(2) R)",
    );
    if let Some(soluble) = case.soluble() {
        add_solubility_groups(&mut groups, soluble, units);
    }
    groups
}

/// -Gamma (d sigma / d Gamma) / sigma_clean at the mean initial coverage, by a central difference.
fn gibbs_elasticity<const D: usize>(Subject { case, solver, .. }: Subject<D>) -> Option<f64> {
    const SHARE: f64 = 1e-5;
    let state = equation_of_state(case)?;
    let given = case.surfactant.as_ref()?.initial.as_constant().filter(|_| solver.seed.is_none());
    let coverage = given.unwrap_or_else(|| {
        let contour = solver.contour();
        let loads = contour.surface_integrals(|point| solver.coverage_at(point));
        loads.iter().sum::<f64>() / contour.area()
    });
    let [below, above] =
        [-SHARE, SHARE].map(|share| state.relative_tension(coverage * (1.0 + share)));
    Some((below - above) / (2.0 * SHARE))
}

/// `peclet` is the inverse of the diffusivity, and so a Peclet number only in units where U R is 1.
fn mistaken_peclet(given: f64, actual: f64) -> Option<String> {
    (actual > 0.0 && (given / actual).max(actual / given) > PECLET_MISMATCH).then(|| {
        format!(
            "surfactant.peclet = {} means a diffusivity of {} in the case's units, which makes \
             U R / D_surface = {}; give surfactant.diffusivity instead",
            Short(given),
            Short(given.recip()),
            Short(actual)
        )
    })
}

/// The denser fluid, with its subscript.
fn denser<const D: usize>(&Fluids { inner, outer, .. }: &Fluids<D>) -> (Fluid, &'static str) {
    if inner.density > outer.density { (inner, "in") } else { (outer, "out") }
}

fn add_flow_groups<const D: usize>(
    groups: &mut Groups,
    fluids: &Fluids<D>,
    tension: f64,
    radius: f64,
    reference: &Reference,
) {
    let (fluid, x) = match reference.fluid {
        ReferenceFluid::Continuous => (fluids.outer, "out"),
        ReferenceFluid::Denser => denser(fluids),
        ReferenceFluid::None => return,
    };
    let speed = reference.speed;
    let reynolds = |fluid: Fluid| fluid.density * speed * radius / fluid.viscosity;
    let weber = |fluid: Fluid| fluid.density * speed * speed * radius / tension;
    groups.add("Reynolds number Re", reynolds(fluid), &format!("rho_{x} U R / mu_{x}"));
    groups.add("Weber number We", weber(fluid), &format!("rho_{x} U^2 R / sigma"));
    groups.add(
        "capillary number Ca",
        fluid.viscosity * speed / tension,
        &format!("mu_{x} U / sigma"),
    );
    // The gas decides a drop's drag, and the liquid its impact.
    if fluids.inner.density > fluid.density {
        groups.add("inner fluid's Re", reynolds(fluids.inner), "rho_in U R / mu_in");
        groups.add("inner fluid's We", weber(fluids.inner), "rho_in U^2 R / sigma");
    }
    groups.add("Froude number Fr", speed * speed / (norm(fluids.gravity) * radius), "U^2 / (g R)");
}

/// Those that need no speed.
fn add_material_groups<const D: usize>(
    groups: &mut Groups,
    fluids: &Fluids<D>,
    tension: f64,
    radius: f64,
) {
    let (&Fluids { inner, outer, gravity }, (fluid, x)) = (fluids, denser(fluids));
    let ohnesorge = fluid.viscosity / (fluid.density * tension * radius).sqrt();
    groups.add("Ohnesorge number Oh", ohnesorge, &format!("mu_{x} / sqrt(rho_{x} sigma R)"));
    if norm(gravity) > 0.0 {
        let bond =
            (inner.density - outer.density).abs() * norm(gravity) * radius * radius / tension;
        groups.add("Bond number Bo", bond, "|rho_in - rho_out| g R^2 / sigma");
    }
    groups.add("density ratio", outer.density / inner.density, "rho_out / rho_in");
    groups.add("viscosity ratio", outer.viscosity / inner.viscosity, "mu_out / mu_in");
}

fn add_solubility_groups(groups: &mut Groups, soluble: &Soluble, units: Units) {
    let Soluble { diffusivity, adsorption, desorption, saturation, .. } = *soluble;
    let Units { length, symbol, speed } = units;
    groups.add("bulk Peclet number", speed * length / diffusivity, &format!("U {symbol} / D_bulk"));
    groups.add("Biot number Bi", desorption * length / speed, &format!("desorption {symbol} / U"));
    groups.add(
        "Damkohler number Da",
        saturation * adsorption * length / diffusivity,
        &format!("saturation adsorption {symbol} / D_bulk"),
    );
    if let Some(concentration) = soluble.initial.as_constant() {
        groups.add(
            "Langmuir number",
            adsorption * concentration / desorption,
            "adsorption C / desorption",
        );
    }
    groups.add(
        "adsorption depth",
        saturation * adsorption / desorption,
        "saturation adsorption / desorption",
    );
}
