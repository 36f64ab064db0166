//! Slip, hysteresis, varying angles and fully wetted walls.

use tensio_tests::{Run, assert_near};

use crate::{channel, report};

/// Half a circle of viscous liquid on the bottom, at 12 cells per radius.
fn sessile() -> Run {
    Run::sections(
        r#"domain: (geometry: Planar, lower: [-2.5, 0], upper: [2.5, 2], cells: [60, 24]),
        boundaries: (left: Periodic, right: Periodic, bottom: NoSlip, top: Slip),
        fluids: Physical(inner: (density: 1, viscosity: 0.3), outer: (density: 0.1, viscosity: 0.03), surface_tension: 1),
        initial: (shapes: [Sphere(center: [0, 0], radius: 1)]),
        time: (end: 6),
        output: (probes: [Extent(name: "drop")])"#,
    )
}

#[test]
fn slip_adds_its_length_times_the_shear_to_a_channel() {
    let run = channel().set("forcing.body_force", "[1, 0]").set("time.step", 0.01).until(3.0);
    let series = run.set("slip_lengths", "(bottom: 0.1, top: 0.1)").series();
    assert_near("speed", series.last("centre_velocity_x"), 0.125 + 0.05, 5e-4);
}

#[test]
fn a_held_drop_goes_with_its_wall_in_any_frame() {
    let held = sessile()
        .set("contact_lines.bottom", "(advancing: 130, receding: 50)")
        .set("fluids.gravity", "[0.3, 0]");
    let at_rest = held.series();
    assert_near("line", at_rest.last("centroid_x"), at_rest.at("centroid_x", 4.2), 2e-3);
    let carried = held
        .set("boundaries.bottom", "MovingWall(velocity: [0.15, 0])")
        .set("initial.velocity", "[0.15, 0]");
    for frame in ["Fixed", "Following(axes: [X])"] {
        let series = carried.clone().set("frame", frame).series();
        assert_near(frame, series.last("centroid_x"), at_rest.last("centroid_x") + 0.9, 0.02);
    }
}

#[test]
fn a_drop_climbs_a_gradient_of_wetting_on_a_side_as_on_a_solid() {
    let angle = r#""90 - 15 * x""#;
    let on_side = sessile().set("contact_angles.bottom", angle).series();
    let solid = format!("[(shape: Box(lower: [-3, -1], upper: [3, 0]), contact_angle: {angle})]");
    let on_solid =
        sessile().set("domain.lower", "[-2.5, -0.5]").cells([60, 30]).set("solids", solid).series();
    assert!(on_side.last("centroid_x") > 0.5);
    assert_near("place", on_solid.last("centroid_x") / on_side.last("centroid_x"), 1.0, 0.02);
}

#[test]
fn a_fully_wetted_wall_keeps_its_film_under_a_heavy_drop() {
    let heavy = sessile()
        .set("domain.upper", "[2.5, 2.5]")
        .cells([60, 30])
        .set("fluids.gravity", "[0, -1]")
        .until(30.0);
    let heavy = heavy.set("initial.shapes.0.center", "[0, 1.25]");
    let floor = r#"[(shape: Implicit("0.03 - y"), contact_angle: 180)]"#;
    let on_solid =
        heavy.clone().set("domain.lower", "[-2.5, -0.5]").cells([60, 36]).set("solids", floor);
    for (run, wall) in [(heavy.set("contact_angles.bottom", 180), 0.0), (on_solid, 0.03)] {
        let series = run.series();
        assert_near("film in cells", 12.0 * (series.last("drop_min_y") - wall), 1.2, 0.5);
        assert_near("speed", series.last("max_speed"), 0.0, 0.01);
    }
}

#[test]
fn angles_and_lengths_that_the_grid_cannot_honour_draw_warnings() {
    assert!(report(&sessile().set("contact_angles.bottom", 5)).contains("flatter than 20"));
    assert!(
        report(&sessile().set("contact_lines.bottom", "(microscopic_length: 0.05)"))
            .contains("microscopic_length")
    );
    assert!(report(&sessile().set("contact_angles.bottom", 0)).contains("draw a film"));
    assert!(report(&sessile().set("slip_lengths.bottom", 50)).contains("check its units"));
    assert!(!report(&sessile().set("contact_angles.bottom", 180)).contains("warning"));
}

#[test]
fn water_that_recedes_at_a_flat_angle_leaves_no_speck() {
    // A cap of 30 degrees on a wall of 45.
    let series = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [0.0035, 0.0015], cells: [84, 36]),
        boundaries: (left: Symmetry, right: Slip, bottom: NoSlip, top: Open),
        contact_angles: (bottom: 45),
        fluids: Physical(inner: (density: 1000, viscosity: 1e-3), outer: (density: 1.2, viscosity: 1.8e-5), surface_tension: 0.072),
        initial: (shapes: [Sphere(center: [0, -0.0051], radius: 0.005889)]),
        time: (end: 0.06)"#,
    )
    .series();
    assert_eq!(series.largest("drops"), 1.0);
    assert!(series.last("max_speed") < 0.1, "{}", series.last("max_speed"));
}
