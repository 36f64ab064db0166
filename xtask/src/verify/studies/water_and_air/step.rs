//! The automatic step, over the properties of both fluids.

use super::super::prelude::*;
use super::{AT_REST, FROM_NOWHERE};
use crate::exact::monolayer::Fluid;

pub const STUDY: Study = Study {
    name: "step",
    title: "Stability of the automatic step",
    about: "Spheres and slightly rippled flat layers rest for 30 capillary times, at R/h = 12, with the \
            automatic step and with a quarter of it. Oh is 0.001, 0.03, 1 or 100, formed with the \
            larger density and viscosity. Each of the two ratios is 0.001, 1 or 1000. The laden \
            interfaces are as elastic as they are tense. That makes 144 cases, of which every fifth \
            is run unless --full is given. The final speed is the largest in the last quarter, and \
            counts as at least 1e-5 of the capillary speed.",
    body,
};

const RATIOS: [f64; 3] = [1e-3, 1.0, 1e3];
const NEGLIGIBLE: f64 = 1e-5;
const SURFACTANT: &str = "(initial:0.5,diffusivity:0,equation_of_state:Linear(elasticity:1))";
const LAYER: &str = r#"[Implicit("1.02 + 1e-3 * cos(pi * x / 2) + 2e-4 * cos(3 * pi * x) - y")]"#;

/// With a radius, a tension and a larger density of 1.
#[derive(Clone)]
struct Rest {
    ohnesorge: f64,
    run: Run,
}

impl Rest {
    fn new(ohnesorge: f64, density_ratio: f64, viscosity_ratio: f64) -> Self {
        let fluid = |density: f64, viscosity: f64| Fluid {
            density: density.min(1.0),
            viscosity: ohnesorge * viscosity.min(1.0),
        };
        let run = Run::of("checks/viscous_drop_at_rest")
            .label(format!("Oh{ohnesorge}-{density_ratio}-{viscosity_ratio}"))
            .cells(24, 24)
            .fluids(
                fluid(density_ratio.recip(), viscosity_ratio.recip()),
                fluid(density_ratio, viscosity_ratio),
            )
            .set("time.end", Self::end(ohnesorge))
            .set("output.series_every", Self::end(ohnesorge) / 20.0);
        Self { ohnesorge, run }
    }

    /// Viscosity allows long steps, and an instability needs some hundreds to show.
    fn end(ohnesorge: f64) -> f64 {
        30.0 * (2.0 * ohnesorge).max(1.0)
    }

    fn variants(self) -> [Self; 4] {
        let flat = self.run.clone().planar().set("initial.shapes", LAYER);
        let laden = |run: &Run| {
            run.clone()
                .label("laden")
                .set("surfactant", SURFACTANT)
                .set("fluids.surface_tension", 2)
        };
        [laden(&self.run), laden(&flat), self.run, flat]
            .map(|run| Self { ohnesorge: self.ohnesorge, run })
    }

    /// Over the capillary speed.
    fn final_speed(&self, output: &Output) -> f64 {
        let end = Self::end(self.ohnesorge);
        let speed = output.series("max_speed").within(0.75 * end..=end).max();
        largest([speed * self.ohnesorge.max(1.0), NEGLIGIBLE])
    }
}

fn body(sheet: &mut Sheet) {
    let viscous = sheet.run(Run::of("checks/viscous_drop_at_rest")).series("max_speed").last();
    sheet.check("a viscous drop in air: final speed", viscous, AtMost(5e-4), AT_REST);

    let mut cases = Vec::new();
    for ohnesorge in [1e-3, 0.03, 1.0, 100.0] {
        for density_ratio in RATIOS {
            cases.extend(
                RATIOS
                    .into_iter()
                    .flat_map(|ratio| Rest::new(ohnesorge, density_ratio, ratio).variants()),
            );
        }
    }
    let (mut speeds, mut warnings) = (Vec::new(), 0.0);
    for case in cases.iter().step_by(sheet.quick_or_full(5, 1)) {
        let automatic = sheet.run(case.run.clone().takes(0.3));
        let shorter = sheet.run(case.run.clone().with_step_share(0.25));
        speeds.push((case.final_speed(shorter), case.final_speed(automatic)));
        warnings += automatic.warnings_of(FROM_NOWHERE);
    }
    let speeds: Curve = speeds.into_iter().collect();
    let ratio = speeds.map(|shorter, automatic| automatic / shorter).max();
    sheet.check(
        "final speed over that with a quarter of the step",
        ratio,
        AtMost(2.0),
        "a shorter step",
    );
    sheet.check("final speed over the capillary speed", speeds.max(), Percent(1.0), AT_REST);
    sheet.check("warnings that energy has appeared", warnings, Exactly(0.0), AT_REST);

    sheet
        .plot("Final speeds", "with a quarter of the step", "with the automatic step")
        .scales(Log, Log)
        .dots("cases", speeds)
        .over("equal", Curve::of(NEGLIGIBLE..=0.01, |speed| speed));
}
