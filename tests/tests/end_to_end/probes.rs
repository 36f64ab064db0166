//! `Neck`, `Extent` and `Inclination`, against shapes whose measures are known.

use std::f64::consts::PI;

use tensio_tests::{Run, Table, assert_near};

const WALLS: &str = "left: Slip, right: Slip, bottom: Slip, top: Slip";

/// The first row for a shape with the coverage `0.3 + 0.1 y`. No grid is centred on its shape.
fn measured(domain: &str, sides: &str, shape: &str) -> Table {
    let at_rest = if domain.contains("3d") { "[0, 0, 0]" } else { "[0, 0]" };
    Run::sections(&format!(
        r#"domain: ({domain}), boundaries: ({sides}), flow: Prescribed(velocity: {at_rest}),
        surfactant: (initial: "0.3 + 0.1 * y", diffusivity: 0), initial: (shapes: [{shape}]),
        time: (end: 1e-9, step: 1e-9),
        output: (series_every: 1e-9, probes: [Neck(name: "n"), Extent(name: "e"), Inclination(name: "i")])"#
    ))
    .series()
}

#[track_caller]
fn assert_first(series: &Table, expected: &[(&str, f64)], tolerance: f64) {
    for &(column, value) in expected {
        assert_near(column, series.first(column), value, tolerance);
    }
}

#[test]
fn the_neck_of_a_thread_is_found_in_every_geometry() {
    // Two necks, of which the one at y = 0.87 is the narrower.
    let radius = "0.6 - 0.2 * cos(pi * (y - 0.87)) - 0.05 * cos(pi * (y - 0.87) / 2)";
    let box_2d = "lower: [0, -2], upper: [1.5, 2], cells: [24, 64]";
    let thread = format!("Implicit(\"x < {radius}\")");
    for (geometry, left) in [("Axisymmetric", "Axis"), ("Planar", "Symmetry")] {
        let sides = format!("left: {left}, right: Slip, bottom: Periodic, top: Periodic");
        let series = measured(&format!("geometry: {geometry}, {box_2d}"), &sides, &thread);
        assert_first(&series, &[("n", 0.35), ("n_x", 0.35)], 1e-4);
        assert_first(&series, &[("n_y", 0.87), ("n_gamma", 0.387)], 2e-3);
    }
    let series = measured(
        "geometry: Cartesian3d, lower: [-1.03, -2, 0], upper: [0.97, 2, 1], cells: [24, 48, 12]",
        "left: Slip, right: Slip, bottom: Slip, top: Slip, back: Symmetry, front: Slip",
        &format!("Implicit(\"hypot(x, z) < {radius}\")"),
    );
    assert_first(&series, &[("n", 0.35)], 3e-3);
    assert_first(&series, &[("n_y", 0.87)], 0.5 / 12.0);
}

#[test]
fn a_neck_on_a_mirror_counts_and_a_tip_or_a_cut_end_does_not() {
    let domain = "geometry: Axisymmetric, lower: [0, 0], upper: [1.5, 2.5], cells: [24, 40]";
    let cut_drop = "Sphere(center: [0, 0.8], radius: 1)";
    let on = |bottom: &str| {
        measured(domain, &format!("left: Axis, right: Slip, bottom: {bottom}, top: Slip"), cut_drop)
    };
    // The corner is rounded over about a cell.
    assert_first(&on("Symmetry"), &[("n", 0.6), ("n_y", 0.0)], 0.05);
    assert_first(&on("Slip"), &[("n", 0.0), ("n_y", 0.0), ("n_gamma", 0.0)], 0.0);
}

#[test]
fn a_tilted_ellipse_has_its_angle_axes_and_bounds_across_a_periodic_side() {
    let domain = "geometry: Planar, lower: [0, -1.5], upper: [4, 1.5], cells: [96, 72]";
    for degrees in [30.0, -72.0] {
        let (sin, cos) = f64::sin_cos(degrees * PI / 180.0);
        let ellipse = |x: &str| {
            format!(
                "(({cos} * {x} + {sin} * (y - 0.1)) / 1.2)^2 + (({cos} * (y - 0.1) - {sin} * {x}) / 0.6)^2 < 1"
            )
        };
        let shape = format!("Implicit(\"{} or {}\")", ellipse("(x - 0.23)"), ellipse("(x - 4.23)"));
        let series =
            measured(domain, "left: Periodic, right: Periodic, bottom: Slip, top: Slip", &shape);
        assert_first(&series, &[("i", degrees)], 0.02);
        assert_first(&series, &[("i_major", 1.2), ("i_minor", 0.6), ("n", 0.0)], 1e-3);
        let [wide, high] = [f64::hypot(1.2 * cos, 0.6 * sin), f64::hypot(1.2 * sin, 0.6 * cos)];
        let bounds = [
            ("e_min_x", 0.23 - wide),
            ("e_max_x", 0.23 + wide),
            ("e_min_y", 0.1 - high),
            ("e_max_y", 0.1 + high),
        ];
        assert_first(&series, &bounds, 5e-5);
    }
}

#[test]
fn an_ellipsoid_has_its_semi_axes_when_revolved_or_mirrored() {
    let series = measured(
        "geometry: Axisymmetric, lower: [0, 0], upper: [1.5, 1.5], cells: [37, 37]",
        "left: Axis, right: Slip, bottom: Symmetry, top: Slip",
        "Ellipsoid(center: [0, 0], radii: [0.7, 1.1])",
    );
    let expected = [
        ("i", 90.0),
        ("i_major", 1.1),
        ("i_minor", 0.7),
        ("e_max_x", 0.7),
        ("e_max_y", 1.1),
        ("e_min_y", 0.0),
        ("n", 0.0),
    ];
    assert_first(&series, &expected, 1e-3);

    let series = measured(
        "geometry: Cartesian3d, lower: [-1.27, -1.22, 0], upper: [1.23, 1.28, 1], cells: [40, 40, 16]",
        &format!("{WALLS}, back: Symmetry, front: Slip"),
        r#"Implicit("(x + y)^2 / 2 / 1.1^2 + (x - y)^2 / 2 / 0.6^2 + z^2 / 0.8^2 < 1")"#,
    );
    assert_first(&series, &[("i", 45.0)], 0.05);
    assert_first(
        &series,
        &[("i_major", 1.1), ("i_middle", 0.8), ("i_minor", 0.6), ("e_max_z", 0.8), ("n", 0.0)],
        4e-3,
    );
}

#[test]
fn without_an_interface_they_are_zero() {
    let series =
        measured("geometry: Planar, lower: [0, 0], upper: [1, 1], cells: [8, 8]", WALLS, "");
    assert_first(&series, &[("n", 0.0), ("e_max_x", 0.0), ("i", 0.0), ("i_major", 0.0)], 0.0);
}
