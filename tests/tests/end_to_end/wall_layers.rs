//! Walls whose boundary layer is thinner than a cell.

use tensio_tests::{Run, assert_near};

const WATER_AND_AIR: &str = "fluids: Physical(
    inner: (density: 998, viscosity: 1e-3),
    outer: (density: 1.2, viscosity: 1.8e-5),
    surface_tension: 0.072,
)";

#[test]
fn a_stagnation_flow_does_not_outrun_its_outer_stream() {
    for wall in ["NoSlip", "Inflow(velocity: [0, 0])"] {
        for rate in [10.0, 100.0] {
            let stream = format!(r#"["{rate} * x", "-{rate} * y"]"#);
            let run = Run::sections(&format!(
                r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.16, 0.16], cells: [16, 16]),
                boundaries: (left: Symmetry, bottom: {wall},
                    right: Inflow(velocity: {stream}), top: Inflow(velocity: {stream})),
                {WATER_AND_AIR},
                initial: (velocity: {stream}),
                time: (end: {}),
                output: (probes: [Point(name: "first", at: [0.04, 0.005])])"#,
                10.0 / rate
            ));
            let series = run.set("fluids.outer", "(density: 998, viscosity: 1e-3)").series();
            // Hiemenz's layer displaces 0.648 sqrt(nu / rate), at most 2% of this cell.
            assert_near(wall, series.last("first_velocity_x") / (0.04 * rate), 0.99, 0.012);
        }
    }
}

#[test]
fn a_floor_does_not_drive_a_broken_dam() {
    let run = Run::sections(&format!(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.3, 0.15], cells: [80, 40]),
        boundaries: (left: Slip, right: Slip, bottom: NoSlip, top: Slip),
        {WATER_AND_AIR},
        initial: (shapes: [Implicit("min(0.057 - x, 0.114 - y)")]),
        time: (end: 0.19)"#
    ));
    let budget = run.set("fluids.gravity", "[0, -9.81]").complete().table("budget.csv");
    assert_near("energy gained", budget.last("residual") / budget.last("kinetic"), 0.0, 0.003);
}

#[test]
fn a_drop_that_slides_on_a_wall_has_its_own_velocity() {
    let run = Run::sections(&format!(
        "domain: (geometry: Planar, lower: [0, 0], upper: [0.16, 0.08], cells: [32, 16]),
        boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: Slip),
        {WATER_AND_AIR},
        initial: (shapes: [Sphere(center: [0.08, 0], radius: 0.04)], velocity: [1, 0]),
        time: (end: 0.002)"
    ));
    assert_near("velocity", run.series().first("velocity_x"), 1.0, 1e-9);
}
