//! Water and air in SI units, where a small error in the water is a large one in the air.

use tensio_tests::{Run, assert_near};

/// `domain` and `boundaries` are the insides of those sections.
fn water_in_air(domain: &str, boundaries: &str, shape: &str, end: f64) -> Run {
    Run::sections(&format!(
        "domain: ({domain}),
        boundaries: ({boundaries}),
        fluids: Physical(
            inner: (density: 1000, viscosity: 1e-3),
            outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072,
            gravity: [0, -9.81],
        ),
        initial: (shapes: [{shape}]),
        time: (end: {end})"
    ))
}

#[test]
fn a_raindrop_falls_a_little_slower_than_in_a_vacuum() {
    let series = water_in_air(
        "geometry: Axisymmetric, lower: [0, 0], upper: [0.002, 0.016], cells: [24, 192]",
        "left: Axis, right: Open, bottom: Open, top: Open",
        "Sphere(center: [0, 0.0145], radius: 0.0008)",
        0.045,
    )
    .series();
    // At a Reynolds number below 50, the drag of a sphere takes about 1% of the speed.
    assert_near("share of free fall", -series.last("velocity_y") / (9.81 * 0.045), 0.985, 0.014);
}

#[test]
fn a_pool_stays_still_on_cells_as_large_as_the_capillary_length() {
    let series = water_in_air(
        "geometry: Planar, lower: [0, 0], upper: [0.1, 0.1], cells: [40, 40]",
        "left: NoSlip, right: NoSlip, bottom: NoSlip, top: Open",
        r#"Implicit("0.05 - y")"#,
        8.0,
    )
    .series();
    assert_near("largest speed", series.largest("max_speed"), 0.0, 1e-5);
}

#[test]
fn a_splash_through_an_open_top_brings_no_water_in() {
    let series = water_in_air(
        "geometry: Planar, lower: [0, 0], upper: [0.584, 0.438], cells: [64, 48]",
        "left: NoSlip, right: NoSlip, bottom: NoSlip, top: Open",
        r#"Implicit("min(0.146 - x, 0.292 - y)")"#,
        1.2,
    )
    .series();
    assert!(series.last("phase_outflow") > 0.01 * series.first("phase_mass"));
    assert_near("most water", series.largest("phase_mass") / series.first("phase_mass"), 1.0, 1e-4);
    assert_near("drift", series.drift("phase"), 0.0, 1e-11);
    // The column's potential energy is all that the flow can have.
    assert!(series.largest("kinetic_energy") < 1000.0 * 9.81 * 0.146 * 0.292 * 0.146);
}

#[test]
fn a_drop_that_an_open_side_cuts_is_neither_fed_nor_pumped() {
    let run = water_in_air(
        "geometry: Planar, lower: [0, 0], upper: [0.002, 0.003], cells: [24, 36]",
        "left: Symmetry, right: Slip, bottom: Open, top: Open",
        "Sphere(center: [0, 0.0002], radius: 0.001)",
        0.1,
    );
    for viscosity in [1e-3, 2.0] {
        let series = run.clone().set("fluids.inner.viscosity", viscosity).series();
        assert_near("most", series.largest("phase_mass") / series.first("phase_mass"), 1.0, 1e-4);
        assert_near("left", series.last("phase_mass") / series.first("phase_mass"), 0.0, 1e-3);
    }
}

#[test]
fn a_falling_thread_of_water_blows_no_wind_up_its_channel() {
    let series = water_in_air(
        "geometry: Axisymmetric, lower: [0, 0], upper: [0.003, 0.002], cells: [36, 24]",
        "left: Axis, right: Slip, bottom: Open, top: Open",
        r#"Implicit("0.001 - x")"#,
        0.002,
    )
    .series();
    // The air is only dragged along, so nothing outruns free fall by much.
    assert_near("fastest", series.last("max_speed") / (9.81 * 0.002), 1.0, 0.5);
}

#[test]
fn a_side_that_continues_a_pool_does_not_continue_a_drop_above_it() {
    let run = water_in_air(
        "geometry: Planar, lower: [0, 0], upper: [0.006, 0.006], cells: [48, 48]",
        "left: Open, right: Open, bottom: Slip, top: Slip",
        r#"Implicit("0.0015 - y"), Sphere(center: [0.0006, 0.004], radius: 0.001)"#,
        0.005,
    );
    let outcome =
        run.set("fluids.gravity", "[0, 0]").set("initial.velocity", "[0.5, 0]").complete();
    let series = outcome.table("series.csv");
    assert_near("water", series.largest("phase_mass") / series.first("phase_mass"), 1.0, 0.005);
    assert!(outcome.summary()["warnings"].to_string().contains("left is open and cuts a drop"));
}

#[test]
fn contact_lines_do_not_drive_a_slug_faster_than_poiseuille_flow() {
    let run = water_in_air(
        "geometry: Axisymmetric, lower: [0, 0], upper: [2.5e-4, 2e-3], cells: [10, 80]",
        "left: Axis, right: NoSlip, bottom: Periodic, top: Periodic",
        r#"Implicit("0.6e-3 - abs(y - 1e-3)")"#,
        0.05,
    );
    let poiseuille = 1000.0 * 9.81 * 2.5e-4 * 2.5e-4 / 8e-3;
    for angle in [60, 75] {
        let [fixed, following] = ["Fixed", "Following(axes: [Y])"].map(|frame| {
            let series =
                run.clone().set("contact_angles.right", angle).set("frame", frame).series();
            -series.last("velocity_y") / poiseuille
        });
        assert!((0.3..0.85).contains(&fixed), "{angle}: {fixed}");
        assert_near("frames", following / fixed, 1.0, 0.1);
    }
}

#[test]
fn a_drop_rides_on_a_belt() {
    let run = water_in_air(
        "geometry: Planar, lower: [-3e-3, 0], upper: [3e-3, 2e-3], cells: [72, 24]",
        "left: Periodic, right: Periodic, bottom: MovingWall(velocity: [0.1, 0]), top: Slip",
        "Sphere(center: [0, -4.104e-4], radius: 1.2e-3)",
        0.1,
    );
    let series = run.set("contact_angles.bottom", 70).set("initial.velocity", "[0.1, 0]").series();
    assert_near("speed", series.last("velocity_x"), 0.1, 1e-3);
}

#[test]
fn water_rests_on_the_paraboloid_of_a_rotating_bucket() {
    let run = water_in_air(
        "geometry: Axisymmetric, lower: [0, 0], upper: [0.02, 0.03], cells: [24, 36]",
        "left: Axis, right: NoSlip, bottom: NoSlip, top: Slip",
        r#"Implicit("0.01 + 400 * x^2 / 19.62 - y")"#,
        2.0,
    );
    let run = run.set("forcing.acceleration", r#"["400 * x", 0]"#);
    // The wall turns at 0.4 m/s.
    assert_near(
        "speed",
        run.set("contact_angles.right", 50.8).series().last("max_speed"),
        0.0,
        0.015,
    );
}

#[test]
fn a_uniform_stream_enters_undisturbed() {
    for inlet in ["", r#", inner: "0.00103^2 - y^2""#, r#", inner: "max(0, 0.00103 - y)""#] {
        let run = water_in_air(
            "geometry: Planar, lower: [0, 0], upper: [0.006, 0.002], cells: [72, 24]",
            &format!(
                "left: Inflow(velocity: [0.1, 0]{inlet}), right: Open, bottom: Slip, top: Slip"
            ),
            r#"Implicit("0.00103 - y")"#,
            0.02,
        );
        let run = run.set("initial.velocity", "[0.1, 0]");
        let series = run.set("surfactant", "(initial: 0.5, diffusivity: 1e-9)").series();
        assert_near("speed", series.last("max_speed"), 0.1, 2e-3);
        assert_near("least", series.last("gamma_min"), 0.5, 0.01);
        assert_near("most", series.last("gamma_max"), 0.5, 0.01);
    }
}

#[test]
fn no_surfactant_enters_at_a_rim_where_the_flow_stops() {
    let run = water_in_air(
        "geometry: Axisymmetric, lower: [0, 0], upper: [1e-3, 1.5e-3], cells: [16, 24]",
        r#"left: Axis, right: Open, top: Open,
        bottom: Inflow(velocity: [0, "0.1 * max(0, 1 - (x / 5e-4)^2)"])"#,
        "Sphere(center: [0, 0], radius: 5e-4)",
        0.008,
    );
    let series = run.set("surfactant", "(initial: 0.5, diffusivity: 1e-6)").series();
    assert_near(
        "kept",
        series.last("surfactant_mass") / series.first("surfactant_mass"),
        1.0,
        5e-3,
    );
}
