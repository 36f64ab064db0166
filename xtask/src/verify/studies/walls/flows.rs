//! One fluid past solids.

use std::f64::consts::PI;

use super::super::prelude::*;

pub const STUDY: Study = Study {
    name: "solid_flows",
    title: "Solids: flows of one fluid",
    about: "The cylinder in a channel is Schaefer and Turek's case 2D-1 at 32 cells per diameter, with Nabh's \
            values. The channel has a slope of 1/2. The arrays are square and cubic, with Stokes flow, and the \
            bodies stand off the grid's symmetry. The cylinders' grids have at least 128 cells along a side \
            and 12 across the narrowest gap; the spheres' have 48 along a side (96 under --full).",
    body,
};

const TUREK: &str = "Schaefer and Turek";
/// The solid fraction, and the force over the viscosity and the superficial speed (Sangani and Acrivos 1982).
const CYLINDERS: [(f64, f64); 5] =
    [(0.05, 15.56), (0.3, 102.9), (0.5, 532.55), (0.7, 1.352e4), (0.75, 1.263e5)];
/// The same over Stokes's drag (Zick and Homsy 1982). The last spheres touch.
const SPHERES: [(f64, f64); 4] = [(0.027, 2.008), (0.125, 4.292), (0.343, 15.4), (PI / 6.0, 42.1)];

fn superficial_speed(output: &Output) -> f64 {
    output.budget.series("momentum_x").last()
}

/// An array with this `drag` on a unit box, until its flow is steady.
fn array(fraction: f64, radius: f64, drag: f64) -> Run {
    let end = (14.0 / drag).max(0.05);
    Run::of("checks/array_of_cylinders")
        .label(format!("{fraction:.3}"))
        .set("solids.0.shape.radius", radius)
        .set("time.end", end)
        .set("time.step", end / 150.0)
        .set("output.series_every", end / 5.0)
}

fn body(sheet: &mut Sheet) {
    let cylinder = sheet.run(Run::of("checks/cylinder_in_channel").set("time.end", 6).takes(12.0));
    let last = |column: &str| cylinder.series(column).last();
    sheet.check(
        "cylinder at Re = 20: drag coefficient",
        500.0 * last("drag_x"),
        WithinPercent(1.0, 5.579_535),
        TUREK,
    );
    sheet.check("its lift coefficient", 500.0 * last("drag_y"), Within(0.001, 0.010_619), TUREK);
    let difference = last("front_pressure") - last("back_pressure");
    sheet.check("its difference in pressure", difference, WithinPercent(2.0, 0.117_52), TUREK);

    let channel = |across: u32, slip: f64| {
        let run = Run::of("checks/tilted_channel").label(across).cells(4 * across, 2 * across);
        run.set("solids.0.slip_length", slip)
    };
    let mut curves = Vec::new();
    for (name, slip) in [("tilted channel", 0.0), ("with slip", 0.02)] {
        let error = |across: u32| {
            let speed = superficial_speed(sheet.run(channel(across, slip)));
            (f64::from(across), (speed / (1.0 / 48.0 + slip / 4.0) - 1.0).abs())
        };
        let errors: Curve = [16, 32, 64].map(error).into_iter().collect();
        sheet.check(
            format!("{name}: error of the flow rate at 32 cells across"),
            errors.at(32.0),
            Percent(0.5),
            EXACT,
        );
        sheet.check(format!("{name}: order"), -errors.exponent(), Within(0.1, 2.0), EXACT);
        curves.push((name, errors));
    }
    let plot =
        sheet.plot("Tilted channel", "cells across", "error of the flow rate").scales(Log, Log);
    curves.into_iter().for_each(|(name, errors)| _ = plot.marks(name, errors));

    for (fraction, drag) in CYLINDERS {
        let radius = (fraction / PI).sqrt();
        let cells = (12.0 / (1.0 - 2.0 * radius)).max(128.0).ceil() as u32;
        let output = sheet.run(array(fraction, radius, drag).cells(cells, cells));
        let name = format!("cylinders that fill {fraction}: drag");
        sheet.check(
            name,
            superficial_speed(output).recip(),
            WithinPercent(2.0, drag),
            "Sangani and Acrivos",
        );
    }
    let cells = sheet.quick_or_full(48, 96);
    for (fraction, factor) in SPHERES {
        let radius = (0.75 * fraction / PI).cbrt();
        let run = array(fraction, radius, 6.0 * PI * radius * factor)
            .grid(&[0.0; 3], &[1.0; 3], cells)
            .set("domain.geometry", "Cartesian3d")
            .set("boundaries.back", "Periodic")
            .set("boundaries.front", "Periodic")
            .set("solids.0.shape.center", "[0.503,0.509,0.496]")
            .set("forcing.body_force", "[1,0,0]")
            .takes(3.0 * (f64::from(cells) / 48.0).powi(3));
        let measured = (6.0 * PI * radius * superficial_speed(sheet.run(run))).recip();
        sheet.check(
            format!("spheres that fill {fraction:.3}: drag"),
            measured,
            WithinPercent(2.0, factor),
            "Zick and Homsy",
        );
    }

    let [coarse, fine] = [32, 128].map(|per_diameter: u32| {
        let run = Run::of("checks/cylinder_in_channel")
            .label(per_diameter)
            .cells(22 * per_diameter, 33 * per_diameter / 8);
        sheet.run(run.set("time.end", 1.6 / f64::from(per_diameter))).pressure_iterations()
    });
    sheet.check(
        "pressure iterations per step, 128 over 32 cells per diameter",
        fine / coarse,
        AtMost(1.0),
        "multigrid",
    );
}
