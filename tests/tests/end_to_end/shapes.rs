//! The initial shapes, as the columns and the probes measure them.

use std::f64::consts::PI;

use tensio_tests::{Run, Table, assert_near};

use crate::boxed_drop;

fn planar(shapes: &str) -> Run {
    boxed_drop().cells([96, 96]).set("initial.shapes", format!("[{shapes}]")).steps(1, 1e-4)
}

fn revolved(shapes: &str) -> Run {
    planar(shapes)
        .set("domain", "(geometry: Axisymmetric, lower: [0, -2], upper: [2, 2], cells: [48, 96])")
        .set("boundaries.left", "Axis")
}

#[track_caller]
fn assert_measures(series: &Table, volume: f64, area: f64) {
    assert_near("volume", series.first("volume") / volume, 1.0, 2e-3);
    assert_near("area", series.first("area") / area, 1.0, 2e-3);
}

#[test]
fn sphere() {
    let shape = "Sphere(center: [0, 0.3], radius: 1)";
    assert_measures(&planar(shape).series(), PI, 2.0 * PI);
    let series = revolved(shape).series();
    assert_measures(&series, 4.0 * PI / 3.0, 4.0 * PI);
    assert_eq!(series.first("centroid_x"), 0.0);
    assert_near("centroid", series.first("centroid_y"), 0.3, 1e-4);
}

#[test]
fn ellipsoid() {
    let series = revolved("Ellipsoid(center: [0, 0], radii: [0.9, 1.5])").series();
    let eccentricity: f64 = 0.8;
    let area = 2.0 * PI * 0.9 * (0.9 + 1.5 * eccentricity.asin() / eccentricity);
    assert_measures(&series, 4.0 / 3.0 * PI * 0.81 * 1.5, area);
    assert_near("deformation", series.first("deformation"), 0.25, 1e-3);
}

#[test]
fn capsule() {
    let series = planar("Capsule(from: [-0.6, -0.8], to: [0.6, 0.8], radius: 0.5)").series();
    assert_measures(&series, 2.0 + PI / 4.0, 4.0 + PI);
    assert_near("deformation", series.first("deformation"), 0.5, 1e-3);
}

#[test]
fn an_implicit_shape_need_not_be_a_distance() {
    let implicit = planar(r#"Implicit("1000 * (1 - (x^2 + y^2)^2)")"#).series();
    assert_measures(&implicit, PI, 2.0 * PI);
    let sphere = planar("Sphere(center: [0, 0], radius: 1)").series();
    assert_near("phase mass", implicit.first("phase_mass"), sphere.first("phase_mass"), 1e-7);
}

#[test]
fn shapes_unite() {
    let apart = "Sphere(center: [-1, 0], radius: 0.5), Sphere(center: [1, 0], radius: 0.5)";
    let series = planar(apart).series();
    assert_measures(&series, PI / 2.0, 2.0 * PI);
    assert_eq!(series.first("drops"), 2.0);

    let overlapping = "Sphere(center: [-0.5, 0], radius: 1), Sphere(center: [0.5, 0], radius: 1)";
    let series = planar(overlapping).series();
    assert_near("volume", series.first("volume"), 4.0 * PI / 3.0 + 0.75f64.sqrt(), 0.01);
    assert_eq!(series.first("drops"), 1.0);
}

#[test]
fn a_crossing_probe_finds_the_last_crossing_and_its_coverage() {
    let probes = r#"[
        Crossing(name: "oblique", from: [0, 0], toward: [3, 4]),
        Crossing(name: "through", from: [-2, 0], toward: [1, 0]),
        Crossing(name: "miss", from: [0, 1.5], toward: [1, 0]),
    ]"#;
    let series = planar("Sphere(center: [0, 0], radius: 1)")
        .set("surfactant", r#"(initial: "0.5 + 0.25 * x", peclet: 10)"#)
        .set("output.probes", probes)
        .series();
    for (name, distance, gamma) in
        [("oblique", 1.0, 0.65), ("through", 3.0, 0.75), ("miss", 0.0, 0.0)]
    {
        assert_near(name, series.first(name), distance, 1e-4);
        assert_near(name, series.first(&format!("{name}_gamma")), gamma, 1e-3);
    }
    assert_near("gamma_min", series.first("gamma_min"), 0.25, 1e-3);
    assert_near("gamma_max", series.first("gamma_max"), 0.75, 1e-3);
    assert_near("on the contour", series.first("interface_surfactant"), PI, 5e-3);
    assert_near("in the field", series.first("surfactant_mass"), PI, 5e-3);
}

#[test]
fn a_point_probe_reads_phase_and_velocity() {
    let probes = r#"[Point(name: "in", at: [0.13, -0.2]), Point(name: "on", at: [0.6, 0.8])]"#;
    let series = planar("Sphere(center: [0, 0], radius: 1)")
        .set("flow", r#"Prescribed(velocity: ["1 - y", "2 * x"])"#)
        .set("output.probes", probes)
        .series();
    assert_near("inside", series.first("in_phi"), 1.0, 1e-6);
    assert_near("on the interface", series.first("on_phi"), 0.5, 0.01);
    assert_near("u", series.first("in_velocity_x"), 1.2, 1e-12);
    assert_near("v", series.first("in_velocity_y"), 0.26, 1e-12);
    assert_near("mean u", series.first("velocity_x"), 1.0, 1e-6);
}
