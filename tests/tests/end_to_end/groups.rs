//! The dimensionless groups that `tensio check` prints and the report shows.

use tensio_tests::{Run, assert_near};

use crate::{boxed_drop, fact, report};

/// Each value to the four digits that are printed, and each with its definition.
#[track_caller]
fn assert_groups(run: &Run, groups: &[(&str, f64, &str)]) {
    let report = report(run);
    for &(label, value, definition) in groups {
        assert_near(&format!("{label} in\n{report}"), fact(&report, label), value, 1e-3 * value);
        let line = report.lines().find(|line| line.starts_with(label)).unwrap();
        assert!(line.contains(definition), "{line}");
    }
}

#[test]
fn groups_that_the_case_gives_are_echoed() {
    let shear = Run::case("shear_drop");
    assert!(report(&shear).starts_with("shear_drop.ron is valid"));
    let given = [
        ("cells per R", 32.0, "R / h"),
        ("Reynolds number", 10.0, "as given"),
        ("Weber number", 0.25, "as given"),
        ("capillary number", 0.025, "We / Re"),
        ("Peclet number", 10.0, "as given"),
    ];
    assert_groups(&shear.set("fluids.weber", 0.25), &given);
    let weak = [("Reynolds number", 0.05, "as given"), ("capillary number", 0.05, "We / Re")];
    assert_groups(&Run::case("weak_shear_3d"), &weak);
    let viscous = Run::case("weak_shear_3d").set("fluids.viscosity_ratio", 0.1);
    assert_groups(&viscous, &[("outer fluid's Ca", 0.005, "mu_out")]);
}

#[test]
fn a_sheared_drop_has_the_groups_of_the_shear_rate_and_the_continuous_fluid() {
    let fluids = "Physical(inner: (density: 9, viscosity: 7), outer: (density: 2, viscosity: 3), surface_tension: 5)";
    // The walls are 4 apart, and their speeds differ by 6.
    let run = (Run::case("shear_drop").set("fluids", fluids).set("initial.shapes.0.radius", 0.5))
        .set("boundaries.top.velocity", "[4, 0]");
    let groups = [
        ("speed scale", 0.75, "shear rate, 1.5"),
        ("Reynolds number", 2.0 * 1.5 * 0.25 / 3.0, "rho_out"),
        ("capillary number", 3.0 * 1.5 * 0.5 / 5.0, "mu_out"),
    ];
    assert_groups(&run, &groups);
    assert_groups(
        &run.set("boundaries", "(left: Periodic, right: Periodic, bottom: Slip, top: Slip)"),
        &[("speed scale", 0.5, "velocity gradient, 1")],
    );
}

#[test]
fn a_stretched_drop_has_the_groups_of_the_strain_rate() {
    let flow = r#"Inflow(velocity: ["-0.005 * x", "0.01 * y"])"#;
    let run = Run::case("extension").set("boundaries.right", flow).set("boundaries.top", flow);
    assert_groups(&run, &[("capillary number", 0.01 / 1.25, "mu_out")]);
}

#[test]
fn a_bubble_has_the_groups_of_the_liquid() {
    // Hysing et al. give Re = 35 and Eo = 10, on the diameter and the liquid's density.
    let groups = [
        ("Reynolds number", 35.0 / 8f64.sqrt(), "rho_out"),
        ("Bond number", 0.9 * 10.0 / 4.0, "g R^2"),
        ("Ohnesorge number", 10.0 / (1000.0f64 * 24.5 * 0.25).sqrt(), "mu_out"),
        ("density ratio", 10.0, "rho_out / rho_in"),
    ];
    assert_groups(&Run::case("rising_bubble"), &groups);
}

#[test]
fn a_raindrop_has_the_reynolds_number_of_the_air_and_the_ohnesorge_number_of_the_water() {
    let groups = [
        ("Reynolds number", 1.2 * 4.03 * 0.5e-3 / 1.8e-5, "rho_out"),
        ("inner fluid's We", 998.0 * 4.03 * 4.03 * 0.5e-3 / 0.072, "rho_in"),
        ("Ohnesorge number", 1e-3 / (998.0f64 * 0.072 * 0.5e-3).sqrt(), "mu_in"),
    ];
    assert_groups(&Run::case("raindrop"), &groups);
    assert_groups(&Run::case("checks/drop_in_wind"), &[("speed scale", 1.0, "between the fluids")]);
}

#[test]
fn a_slight_inflow_does_not_set_the_speed_of_a_drop_that_moves_faster() {
    let breeze = Run::case("raindrop").set("boundaries.bottom", "Inflow(velocity: [0, 0.001])");
    assert_groups(&breeze, &[("speed scale", 4.03, "between the fluids")]);
    assert_groups(&Run::case("settling_drop"), &[("speed scale", 0.036 / 3.0, "g R^2")]);
    assert_groups(&Run::case("migration"), &[("speed scale", 0.1, "grad sigma")]);
}

#[test]
fn an_implicit_thread_and_an_implicit_drop_have_their_own_radius() {
    let with = |domain: &str, sides: &str, level: &str| {
        report(&Run::file(&format!(
            "Case(version: 1, domain: {domain}, boundaries: {sides}, time: (end: 1), \
             fluids: Dimensionless(reynolds: 1, weber: 1), initial: (shapes: [Implicit({level:?})]))"
        )))
    };
    let revolved = |level| {
        let domain = "(geometry: Axisymmetric, lower: [0, -2], upper: [3, 2], cells: [33, 44])";
        with(domain, "(left: Axis, right: Slip, bottom: Slip, top: Slip)", level)
    };
    let solid = |level| {
        let domain =
            "(geometry: Cartesian3d, lower: [-2, -2, -2], upper: [2, 2, 2], cells: [41, 41, 41])";
        with(
            domain,
            "(left: Slip, right: Slip, bottom: Slip, top: Slip, back: Slip, front: Slip)",
            level,
        )
    };
    let shapes = [
        revolved("1 - x"),
        revolved("1 - hypot(x, y)"),
        solid("1 - hypot(x, y)"),
        solid("1 - hypot(hypot(x, y), z)"),
    ];
    for report in shapes {
        assert_near(&report, fact(&report, "length scale R"), 1.0, 0.01);
        assert!(!report.contains("cells per radius"), "{report}");
    }
    assert!(revolved("0.5 - x").contains("cells per radius"));
}

#[test]
fn a_peclet_number_in_si_units_is_doubted() {
    let bubble = |surfactant| report(&Run::case("bubble_in_water").set("surfactant", surfactant));
    assert!(bubble("(initial: 0.5, peclet: 100)").contains("means a diffusivity of 0.01"));
    assert!(!bubble("(initial: 0.5, diffusivity: 0.01)").contains("means a diffusivity"));
    assert!(!report(&Run::case("shear_drop")).contains("means a diffusivity"));
}

#[test]
fn a_drop_left_alone_has_no_reynolds_number() {
    let fluids = "Physical(inner: (density: 4, viscosity: 0.1), outer: (density: 1, viscosity: 1), surface_tension: 1)";
    let run = boxed_drop().set("fluids", fluids);
    assert_groups(&run, &[("Ohnesorge number", 0.05, "mu_in")]);
    assert!(!report(&run).contains("Reynolds"));
}

#[test]
fn a_jet_into_an_empty_box_takes_its_scales_from_the_hole() {
    let inlet = r#"Inflow(velocity: [0, -1], inner: "(1 - x) * max(t - 1, 0)")"#;
    let jet = Run::case("checks/plug_jet").set("boundaries.top", inlet).set("initial.shapes", "[]");
    for run in
        [jet.clone(), jet.set("domain.geometry", "Planar").set("boundaries.left", "Symmetry")]
    {
        let report = report(&run);
        assert_near("R", fact(&report, "length scale R"), 1.0, 0.01);
        assert_near("We", fact(&report, "Weber number"), 50.0, 0.5);
    }
}

#[test]
fn the_summary_holds_what_check_prints() {
    let run = boxed_drop().set("fluids.weber", 0.25).steps(1, 0.01);
    let weber = run.complete().summary()["parameters"]["Weber number We"].clone();
    assert!(weber.as_str().is_some_and(|text| text.starts_with("0.25 (as given")), "{weber}");
    assert!(fact(&report(&run), "time step") > 0.0 && fact(&report(&run), "memory") > 0.0);
}

#[test]
fn the_surfactant_is_stated_with_its_elasticity_and_marangoni_number() {
    // Over a circle about the origin, this coverage has the mean 0.6.
    let langmuir =
        r#"(initial: "0.6 + 0.1 * x", peclet: 8, equation_of_state: Langmuir(elasticity: 0.2))"#;
    let run = boxed_drop().set("surfactant", langmuir).set("fluids.viscosity_ratio", 2);
    let text = report(&run);
    assert!(text.contains("0.6 + 0.1 * x") && text.contains("1 + 0.2 ln(1 - Gamma)"), "{text}");
    // E Gamma / (1 - Gamma), and that over the outer fluid's Ca of 0.2.
    let groups = [
        ("surface diffusivity", 0.125, "D_surface"),
        ("Gibbs elasticity", 0.3, "d sigma / d Gamma"),
        ("Marangoni number", 1.5, "larger viscosity"),
    ];
    assert_groups(&run, &groups);
    let text = report(&run.set("surfactant.marangoni", false));
    assert!(text.contains("left out") && !text.contains("Marangoni number"), "{text}");
}

#[test]
fn a_solution_is_stated_with_its_langmuir_number() {
    let surfactant = "(initial: 0.25, diffusivity: 1, soluble: (
        phase: Inner, initial: 3, diffusivity: 0.5, adsorption: 2, desorption: 4, saturation: 0.1,
    ))";
    let groups = [
        ("initial coverage", 0.25, "Gamma"),
        ("bulk concentration", 3.0, "inner fluid"),
        ("bulk diffusivity", 0.5, "D_bulk"),
        ("adsorption rate", 2.0, "C"),
        ("desorption rate", 4.0, "Gamma"),
        ("saturation", 0.1, "per area"),
        ("Langmuir number", 1.5, "adsorption C / desorption"),
    ];
    assert_groups(&boxed_drop().set("surfactant", surfactant), &groups);
}
