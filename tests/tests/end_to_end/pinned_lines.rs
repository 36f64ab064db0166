//! Water in air, held by the rim of an inlet through which nothing flows.

use tensio_tests::{Run, assert_near};

const RIM: f64 = 1e-3;

/// A cap that stands on the rim at this angle.
fn cap(degrees: f64) -> Run {
    let radius = RIM / degrees.min(90.0).to_radians().sin();
    Run::sections(&format!(
        r#"domain: (geometry: Axisymmetric, lower: [0, 0], upper: [1.625e-3, 2.5e-3], cells: [26, 40]),
        boundaries: (left: Axis, right: Slip, bottom: Inflow(velocity: [0, 0]), top: Open),
        fluids: Physical(
            inner: (density: 998, viscosity: 1e-3),
            outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072,
        ),
        initial: (shapes: [Sphere(center: [0, {}], radius: {radius})]),
        time: (end: 0.03),
        output: (series_every: 1e-4, probes: [Crossing(name: "top", from: [0, 0], toward: [0, 1])])"#,
        -radius * degrees.to_radians().cos()
    ))
}

#[test]
fn a_cap_of_any_angle_rests_on_its_rim() {
    for degrees in [30.0, 60.0, 90.0, 120.0, 150.0] {
        let outcome = cap(degrees).complete();
        assert_eq!(outcome.summary()["warnings"].to_string(), "[]");
        let series = outcome.table("series.csv");
        // The capillary speed is 0.27 m/s.
        assert_near(&format!("speed at {degrees}"), series.largest("max_speed"), 0.0, 0.008);
        assert_near("apex", series.error("top", |_| series.first("top")), 0.0, 0.003 * RIM);
    }
}

#[test]
fn a_pinned_hemisphere_rings_at_its_first_mode() {
    let kick = r#"[0, "-10 * exp(-((t - 0.003) / 0.001)^2)"]"#;
    let series = cap(90.0).set("forcing.acceleration", kick).until(0.05).series();
    let (t, velocity) = (series.column("t"), series.column("velocity_y"));
    let zeros: Vec<f64> = (100..t.len())
        .filter(|&k| velocity[k - 1] * velocity[k] < 0.0)
        .map(|k| t[k] - (t[k] - t[k - 1]) * velocity[k] / (velocity[k] - velocity[k - 1]))
        .collect();
    let omega =
        std::f64::consts::PI * (zeros.len() - 1) as f64 / (zeros[zeros.len() - 1] - zeros[0]);
    // The free modes n = 2, 4, ... keep the rim still if the sum of
    // (2n + 1) n P_n(0)^2 / (n (n - 1) (n + 2) - omega^2) is zero. Viscosity takes about 0.7% off its root.
    assert_near("omega", omega * (998.0 * RIM.powi(3) / 0.072).sqrt() / 4.4154, 0.993, 0.005);
}

#[test]
fn a_meniscus_too_flat_for_its_rim_draws_a_warning() {
    cap(10.0).until(1e-4).attempt().assert_ends(0, &["WARN", "less than 25 degrees"]);
}
