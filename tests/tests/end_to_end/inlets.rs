//! Sides that choose the fluid which enters, or its pressure.

use tensio_tests::{Run, assert_near};

use crate::channel;

fn between(left: &str, right: &str) -> Run {
    channel().set("boundaries.left", left).set("boundaries.right", right)
}

#[test]
fn two_reservoirs_drive_poiseuille_flow() {
    let [high, low] =
        [21, 5].map(|pressure| format!("Reservoir(pressure: {pressure}, fluid: Outer)"));
    let series = between(&high, &low).series();
    assert_near("speed", series.last("centre_velocity_x"), 1.0, 3e-3);
    assert_near("pressure", series.last("centre_pressure"), 13.0, 1e-3);
}

#[test]
fn a_reservoir_lets_in_its_own_fluid() {
    let run = between("Reservoir(pressure: 2, fluid: Inner)", "Open");
    let series =
        run.set("boundaries.bottom", "Slip").set("boundaries.top", "Slip").until(1.4).series();
    // A plug of length 2 and density 1 gains speed at the rate 1.
    assert_near("entered", series.error("phase_mass", |t| 0.5 * t * t), 0.0, 0.01);
}

#[test]
fn an_inflow_lets_in_the_inner_fluid_while_its_formula_is_positive() {
    let run = between(r#"Inflow(velocity: [1, 0], inner: "(t - 0.2) * (0.9 - t)")"#, "Open");
    let outcome =
        run.set("boundaries.bottom", "Slip").set("boundaries.top", "Slip").until(1.5).complete();
    let series = outcome.table("series.csv");
    assert_eq!(outcome.summary()["warnings"].to_string(), "[]");
    let budget = outcome.table("budget.csv");
    assert_near("two fronts", budget.last("surface"), 2.0, 0.01);
    assert!(budget.column("residual").iter().all(|&residual| residual < 0.01));
    assert_near("slug", series.last("volume"), 0.7, 0.01);
    assert_near("its place", series.last("centroid_x"), 1.5 - 0.55, 0.02);
    assert_near(
        "balance",
        series.last("phase_mass") + series.last("phase_outflow"),
        series.first("phase_mass"),
        1e-11,
    );
}

#[test]
fn a_pool_stands_at_the_height_of_its_reservoirs_pressure() {
    let run = Run::case("checks/pool_between_open_sides").set("boundaries.left", "NoSlip");
    let run = run
        .set("boundaries.bottom", "Reservoir(pressure: 3, fluid: Inner)")
        .set("fluids.inner.viscosity", 0.3);
    // The air adds 0.001 for each unit of its depth.
    assert_near("level", run.until(80.0).series().last("volume"), (3.0 - 0.008) / 0.999, 0.005);
}

fn laden_plug_flow(shapes: &str) -> Run {
    let run = between("Inflow(velocity: [1, 0])", "Open").cells([96, 48]);
    let run = run.set("boundaries.bottom", "Slip").set("boundaries.top", "Slip");
    run.set("initial.velocity", "[1, 0]")
        .set("initial.shapes", shapes)
        .set("surfactant", "(initial: 0.5, diffusivity: 1e-3)")
}

#[test]
fn a_layer_enters_with_the_coverage_that_it_had() {
    let series = laden_plug_flow(r#"[Implicit("0.41 - y")]"#).until(3.0).series();
    assert_near("coverage", series.last("interface_surfactant") / series.last("area"), 0.5, 0.005);
}

#[test]
fn an_inflow_feeds_no_surfactant_to_a_drop_that_is_merely_near() {
    let drop = "Sphere(center: [0.24, 0.7], radius: 0.2)";
    let alone = laden_plug_flow(&format!("[{drop}]")).until(0.5).series();
    assert_near("alone", alone.last("surfactant_mass") / alone.first("surfactant_mass"), 1.0, 1e-9);
    let run = laden_plug_flow(&format!(r#"[{drop}, Implicit("0.2 - y")]"#));
    let beside = run.until(0.5).series();
    let kept = beside.last("surfactant_mass") / beside.first("surfactant_mass");
    assert_near("beside a layer", kept, 1.0, 0.005);
}

#[test]
fn an_inflows_formulas_need_no_meaning_beyond_its_edge() {
    let inlet = r#"Inflow(velocity: ["(y * (1 - y))^(1/7)", 0], inner: "0.35 - sqrt(y)")"#;
    let series = between(inlet, "Open").until(0.2).series();
    // The integral of the profile up to y = 0.35^2.
    assert_near("entered", series.last("phase_mass"), 0.2 * 0.0786, 5e-4);
}

#[test]
fn a_round_hole_lets_in_its_own_area_however_it_is_written() {
    for hole in ["0.25 - x^2 - z^2", "max(0, 0.5 - hypot(x, z))"] {
        let run = Run::sections(&format!(
            r#"domain: (geometry: Cartesian3d, lower: [-1, 0, -1], upper: [1, 1, 1], cells: [32, 16, 32]),
            boundaries: (left: Slip, right: Slip, back: Slip, front: Slip, top: Open,
                bottom: Inflow(velocity: [0, 1, 0], inner: "{hole}")),
            fluids: Dimensionless(reynolds: 10, weber: 10),
            initial: (velocity: [0, 1, 0]),
            time: (end: 0.2)"#
        ));
        let area = run.series().last("phase_mass") / 0.2;
        assert_near(hole, area / std::f64::consts::FRAC_PI_4, 1.0, 0.005);
    }
}
