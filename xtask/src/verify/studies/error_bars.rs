//! The error bars of `tensio converge`, against results that are known.

use std::f64::consts::{PI, TAU};

use super::prelude::*;
use super::{adsorption, capillary_wave, expanding_circle, rising_bubble};
use crate::exact::radial_bath::RadialBath;
use crate::exact::young::Migration;

pub const STUDY: Study = Study {
    name: "error_bars",
    title: "Error bars",
    about: "`tensio converge` on the verification's own cases, starting from grids that are two to four \
            times coarser than theirs. Each row is the true error of the value that it gives, over the error \
            that it states; up to 1, the truth lies within the bar. A reference's own uncertainty is \
            first taken off the true error.",
    body,
};

/// A column in the last row, as it should be.
struct Known {
    column: &'static str,
    value: f64,
    uncertainty: f64,
}

fn exactly(column: &'static str, value: f64) -> Known {
    Known { column, value, uncertainty: 0.0 }
}

fn body(sheet: &mut Sheet) {
    let mut shares = Vec::new();
    for (label, run, source, known) in cases() {
        let output = sheet.run(run.converged());
        for Known { column, value, uncertainty } in known {
            let bar = output.bar(column);
            let excess = (bar.value - value).abs() - uncertainty;
            let share = if excess < 0.0 { 0.0 } else { excess / bar.error };
            sheet.check(format!("{label}: {column}"), share, AtMost(1.0), source);
            shares.push((bar.error / value.abs(), (bar.value / value - 1.0).abs()));
        }
    }
    let shares: Curve = shares.into_iter().collect();
    sheet
        .plot("True error against the bar", "stated relative error", "true relative error")
        .scales(Log, Log)
        .dots("a result", shares)
        .over("the edge of the bar", [(1e-6, 1e-6), (1e-1, 1e-1)].into_iter().collect::<Curve>());
}

fn cases() -> Vec<(&'static str, Run, &'static str, Vec<Known>)> {
    let gamma = expanding_circle::exact(1.0);
    let circle = vec![
        exactly("gamma_min", gamma),
        exactly("gamma_max", gamma),
        exactly("area", TAU * 1.5 / 4.0),
    ];

    let decayed = 0.5 * f64::exp(-2.0 * 0.4);
    let sphere = vec![
        exactly("gamma_min", 0.5 - decayed),
        exactly("gamma_max", 0.5 + decayed),
        exactly("volume", 4.0 * PI / 3.0),
        exactly("interface_surfactant", TAU),
    ];

    // The pressure's mean over the box of 2 by 4 is zero.
    let jump = 1.0 + 0.2 * f64::ln(0.5);
    let laplace = vec![
        exactly("inside_pressure", jump * (1.0 - PI / 16.0)),
        exactly("outside_pressure", -jump * PI / 16.0),
    ];

    // At this slope the second harmonic, which linear theory lacks, is a few percent of the amplitude;
    // at a tenth of it, a few tenths of a percent.
    let amplitude = 0.1 * capillary_wave::FIRST_AMPLITUDE;
    let height = amplitude * capillary_wave::WAVE.amplitude(1.0);
    let wave = vec![Known {
        column: "left",
        value: 0.5 + height,
        uncertainty: TAU * amplitude * amplitude,
    }];

    let coverage =
        RadialBath { far_radius: 0.0, kinetics: adsorption::LANGMUIR }.coverage(0.25, 5).at(0.25);
    let adsorbed =
        vec![exactly("gamma_max", coverage), exactly("interface_surfactant", TAU * coverage)];

    let shear = Table::reference("shear_surfactant");
    let sharp = |column| Known { column, value: shear.series(column).at(2.0), uncertainty: 6e-4 };
    let sheared = ["deformation", "gamma_min", "gamma_max"].map(sharp).into();

    let rise =
        vec![Known { column: "centroid_y", value: rising_bubble::CENTROID, uncertainty: 3e-4 }];
    let swim = vec![exactly(
        "velocity_y",
        Migration { viscosity_ratio: 1.0, tension_gradient: -0.1 }.velocity(),
    )];
    let carried = vec![exactly("velocity_x", 1.0), exactly("area", TAU)];

    let until = |case, end: f64| Run::of(case).set("time.end", end);
    vec![
        ("expanding circle", Run::of("expanding_circle").cells(64, 64), "Gamma0 R0/R", circle),
        ("diffusion on a sphere", until("sphere_diffusion", 0.4).cells(24, 48), EXACT, sphere),
        ("resting drop", until("resting_drop", 2.0).cells(24, 48), "Laplace", laplace),
        (
            "capillary wave",
            until("capillary_wave", 1.0).cells(12, 48).set("parameters.amplitude", amplitude),
            "Prosperetti",
            wave,
        ),
        ("adsorption", until("adsorbing_sphere", 0.25).cells(16, 16), "radial solution", adsorbed),
        ("drop in shear", until("shear_drop", 2.0).cells(144, 48).takes(2.0), SHARP, sheared),
        ("rising bubble", Run::of("rising_bubble").cells(24, 96).takes(2.0), "Hysing et al.", rise),
        ("migration", Run::of("migration").cells(36, 84).takes(6.0), "Young et al.", swim),
        ("carried drop", Run::of("carried_drop").cells(40, 40), "Galilean invariance", carried),
    ]
}
