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
