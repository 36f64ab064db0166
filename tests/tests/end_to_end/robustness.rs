//! Situations in which two-phase solvers are known to misbehave.

use std::f64::consts::PI;

use tensio_tests::{Run, SCHEMES, assert_near};

use crate::{LANGMUIR, PERIODIC, boxed_drop};

#[test]
fn prime_cell_counts_work_at_a_density_ratio_of_1000() {
    let run = boxed_drop()
        .set(
            "domain",
            "(geometry: Planar, lower: [-3, -2], upper: [3.0625, 1.8125], cells: [97, 61])",
        )
        .set("boundaries", "(left: Periodic, right: Periodic, bottom: NoSlip, top: Open)")
        .set(
            "fluids",
            "Dimensionless(reynolds: 10, weber: 1, density_ratio: 0.001, viscosity_ratio: 0.01)",
        )
        .set("surfactant", LANGMUIR)
        .set("output.probes", r#"[Point(name: "in", at: [0, 0])]"#)
        .steps(50, 0.002);
    for (scheme, tolerance) in [("Enhanced", 0.005), ("Published", 0.05)] {
        let series = run.clone().scheme(scheme).series();
        assert_near(scheme, series.last("in_pressure"), 1.0 + 0.2 * 0.5f64.ln(), tolerance);
        assert_near(scheme, series.drift("phase"), 0.0, 1e-11);
    }
}

#[test]
fn an_interface_tangent_to_a_grid_line_stays_smooth_under_tiny_steps() {
    let h = 1.0 / 12.0;
    // Tangent to a line of faces, and to a line of cell centres.
    for radius in [1.0, 1.0 + 0.5 * h] {
        for scheme in SCHEMES {
            let outcome = boxed_drop()
                .set("initial.shapes.0.radius", radius)
                .set("surfactant", LANGMUIR)
                .set("time", "(end: 2e-5, step: 1e-7)")
                .scheme(scheme)
                .complete();
            let contour = outcome.table("interface.csv");
            for (x, y) in contour.column("x").iter().zip(contour.column("y")) {
                assert_near(scheme, x.hypot(*y), radius, 0.05 * h);
            }
            assert_near(scheme, outcome.table("series.csv").largest("max_speed"), 0.0, 1e-4);
        }
    }
}

#[test]
fn no_false_bubbles_appear_on_the_axis() {
    let run = Run::case("filament").cells([50, 80]).until(5.0).set(
        "output.probes",
        r#"[Point(name: "core", at: [0, 0.2]), Point(name: "wake", at: [0, 3.8])]"#,
    );
    for scheme in SCHEMES {
        let outcome = run.clone().scheme(scheme).complete();
        let series = outcome.table("series.csv");
        assert_eq!(series.error("drops", |_| 1.0), 0.0, "{scheme}");
        assert_near(scheme, series.error("core_phi", |_| 1.0), 0.0, 0.05);
        assert_near(scheme, series.largest("wake_phi"), 0.0, 0.05);
        // A bubble within the drop would meet the axis twice more.
        let contour = outcome.table("interface.csv");
        assert_eq!(contour.column("x").iter().filter(|&&r| r == 0.0).count(), 1, "{scheme}");
    }
}

#[test]
fn a_resting_drop_of_six_cells_per_radius_does_not_dissolve() {
    let run = boxed_drop()
        .set("domain", "(geometry: Planar, lower: [0, 0], upper: [4, 4], cells: [24, 24])")
        .set("boundaries", "(left: Symmetry, right: Slip, bottom: Symmetry, top: Slip)")
        .set("output.series_every", 1)
        .until(30.0);
    for (scheme, tolerance) in [("Enhanced", 0.01), ("Published", 0.05)] {
        let series = run.clone().scheme(scheme).series();
        let volume = series.first("volume");
        assert_near(scheme, series.error("volume", |_| volume) / volume, 0.0, tolerance);
    }
}

#[test]
fn a_case_without_an_interface_is_a_single_phase_flow() {
    let vortex = r#"(velocity: ["sin(pi * x / 2) * cos(pi * y / 2)", "-cos(pi * x / 2) * sin(pi * y / 2)"])"#;
    let run = boxed_drop().set("boundaries", PERIODIC).set("initial", vortex);
    for scheme in SCHEMES {
        for surfactant in ["None", LANGMUIR] {
            let outcome = run.clone().set("surfactant", surfactant).scheme(scheme).complete();
            let series = outcome.table("series.csv");
            let error = series.error("kinetic_energy", |t| 4.0 * (-0.1 * PI * PI * t).exp());
            assert_near(scheme, error, 0.0, 0.01);
            for column in ["volume", "area", "drops", "deformation", "surfactant_mass"] {
                assert_eq!(series.largest(column), 0.0, "{column}");
            }
            assert_eq!(outcome.text("interface.csv").lines().count(), 1);
        }
    }
}

#[test]
fn a_laden_drop_rests_at_every_step_near_a_change_in_the_number_of_stages() {
    let surfactant = "(initial: 0.5, diffusivity: 0, equation_of_state: Linear(elasticity: 0.63))";
    let run = Run::case("checks/viscous_drop_at_rest")
        .set("domain.geometry", "Planar")
        .set("boundaries.left", "Symmetry")
        .set("fluids.inner.viscosity", 0.3)
        .set("fluids.outer", "(density: 1, viscosity: 0.0015)")
        .set("fluids.surface_tension", 1.46)
        .set("surfactant", surfactant)
        .set("output.series_every", 10)
        .until(10.0);
    for step in 0..8 {
        let series = run.clone().set("time.step", 0.024 + 5e-4 * f64::from(step)).series();
        assert_near("speed", series.last("max_speed"), 0.0, 3e-4);
    }
}
