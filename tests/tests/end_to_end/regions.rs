//! Boxes, polygons, random drops and conditions as initial shapes.

use std::f64::consts::{PI, TAU};

use tensio_tests::{Run, Table, assert_near};

use crate::{PERIODIC, boxed_drop, report};

fn first_rows(run: Run, shape: &str) -> Table {
    run.set("initial.shapes", format!("[{shape}]")).steps(1, 1e-6).series()
}

#[test]
fn a_box_or_polygon_drawn_along_the_sides_is_a_pool() {
    let pool = first_rows(boxed_drop(), "Implicit(\"-0.3 - y\")");
    for sides in [
        "(left: Slip, right: Open, bottom: NoSlip, top: Slip)",
        "(left: Periodic, right: Periodic, bottom: Slip, top: Slip)",
    ] {
        for shape in [
            "Box(lower: [-2, -2], upper: [2, -0.3])",
            "Box(lower: [-9, -9], upper: [9, -0.3])",
            "Polygon(points: [[-2, -2], [2, -2], [2, -0.3], [-2, -0.3]])",
            "Implicit(\"y < -0.3\")",
        ] {
            let series = first_rows(boxed_drop().set("boundaries", sides), shape);
            assert_near(shape, series.first("phase_mass"), pool.first("phase_mass"), 1e-7);
            assert_near(shape, series.first("area"), 4.0, 1e-12);
            assert!(series.last("max_speed") < 1e-9, "{shape}");
        }
    }
}

#[test]
fn a_box_and_a_polygon_go_on_across_periodic_sides() {
    for shape in [
        "Box(lower: [1.2, 1.5], upper: [2.9, 2.6])",
        "Polygon(points: [[1.2, 1.5], [1.2, 2.6], [2.9, 2.6], [2.9, 1.5]])",
    ] {
        let series = first_rows(boxed_drop().set("boundaries", PERIODIC), shape);
        assert_eq!(series.first("drops"), 1.0);
        // The contour cuts each corner by less than half a cell's area.
        assert_near(shape, series.first("volume"), 1.7 * 1.1, 2.0 / 144.0);
        assert_near(shape, series.first("centroid_x"), 2.05 - 4.0, 3e-3);
    }
}

#[test]
fn a_half_outline_is_revolved_into_a_whole_body() {
    let run = boxed_drop()
        .set("domain", "(geometry: Axisymmetric, lower: [0, -2], upper: [2, 2], cells: [48, 96])")
        .set("boundaries.left", "Axis");
    let arc = (0..=400)
        .map(|k| f64::from(k) * PI / 400.0)
        .map(|angle| format!("[{}, {}]", angle.sin(), angle.cos()));
    let outline = first_rows(
        run.clone(),
        &format!("Polygon(points: [{}])", arc.collect::<Vec<_>>().join(",")),
    );
    let sphere = first_rows(run.clone(), "Sphere(center: [0, 0], radius: 1)");
    for column in ["volume", "area", "phase_mass"] {
        assert_near(column, outline.first(column) / sphere.first(column), 1.0, 3e-5);
    }
    let cone = first_rows(run, "Polygon(points: [[0, -1], [1.5, -1], [0, 1]])");
    assert_near("a cone", cone.first("volume") / (PI * 1.5 * 1.5 * 2.0 / 3.0), 1.0, 2e-3);
}

#[test]
fn a_condition_gives_the_very_shape_of_its_level_function() {
    let [condition, level] = ["x^2 + y^2 < 1", "1 - (x^2 + y^2)"]
        .map(|text| first_rows(boxed_drop(), &format!("Implicit(\"{text}\")")));
    condition.assert_agrees("a circle", &level, 0.0);
    // A jump has no slope to follow, and its zeros are found all the same.
    let jump = first_rows(boxed_drop(), "Implicit(\"sign(1 - x^2 - y^2)\")");
    assert_near("a circle from a jump", jump.first("volume"), PI, 0.03);
}

#[test]
fn the_interface_of_a_run_gives_its_body_back() {
    let quarter = boxed_drop()
        .set("domain.lower", "[0, 0]")
        .cells([40, 40])
        .set("domain.geometry", "Axisymmetric");
    let quarter = quarter.set("boundaries.left", "Axis").set("boundaries.bottom", "Symmetry");
    let source = quarter.clone().steps(1, 1e-6).complete();
    let again = first_rows(
        quarter,
        &format!("Points(file: {:?})", source.directory().join("interface.csv")),
    );
    assert_near("its volume", again.first("volume") / (2.0 * PI / 3.0), 1.0, 2e-3);
}

#[test]
fn a_thin_box_or_polygon_is_judged_by_its_thickness() {
    for film in [
        "Box(lower: [-1.5, -0.25], upper: [1.5, 0.25])",
        "Polygon([[-1.5, -0.25], [1.5, -0.25], [1.5, 0.25], [-1.5, 0.25]])",
    ] {
        let checked = report(&boxed_drop().set("initial.shapes.0", film));
        assert!(checked.contains("initial.shapes.0 has 3 cells per radius"), "{checked}");
    }
}

#[test]
fn random_drops_are_apart_and_whole() {
    let run = boxed_drop()
        .cells([160, 160])
        .set("boundaries.left", "Periodic")
        .set("boundaries.right", "Periodic");
    let series = first_rows(run, "Random(count: 30, radius: 0.2, seed: 7)");
    assert_eq!(series.first("drops"), 30.0);
    assert_near("their circumference", series.first("area") / (30.0 * TAU * 0.2), 1.0, 1e-3);
}
