//! Solid bodies in the box.

use std::f64::consts::PI;

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Folder, Run, assert_near};

use crate::resume::assert_resumes_at;
use crate::{boxed_drop, channel, report};

const FORCE: &str = r#"[Force(name: "f")]"#;

/// [`scenes::obstructed`] in a larger box, with the same cells at the interface and the solids.
fn refined() -> Run {
    let run = scenes::obstructed().set("domain.upper", "[11, 6.25]").cells([54, 28]);
    run.set("refinement", "(levels: 1, tolerance: 0.02)").until(40.0 * STEP)
}

#[test]
fn nothing_enters_a_solid() {
    for (name, scene) in [("planar", scenes::obstructed()), ("3D", scenes::threaded())] {
        let outcome = scene.complete();
        outcome.table("series.csv").assert_conserved(name);
        let last = outcome.snapshots("fields").pop().unwrap();
        let solid = last.values("solid");
        assert!(solid.contains(&1.0) && solid.iter().any(|share| share.fract() > 0.0));
        for (array, width) in [("phi", 1), ("gamma_hat", 1), ("velocity", 3)] {
            let values = last.values(array);
            let inside = values.chunks(width).zip(&solid).filter(|&(_, &share)| share == 1.0);
            assert!(
                inside.flat_map(|(values, _)| values).all(|&value| value == 0.0),
                "{name}: {array}"
            );
        }
    }
}

#[test]
fn runs_with_solids_continue_bit_for_bit() {
    assert_resumes_at("planar", &scenes::obstructed(), 7.0 * STEP, 1);
    assert_resumes_at("3D", &scenes::threaded(), 7.0 * STEP, 2);
    assert_resumes_at("refined", &refined(), 23.0 * STEP, 1);
}

#[test]
fn a_refined_grid_gives_the_results_of_a_uniform_one() {
    let uniform = refined().set("refinement", "None").cells([108, 56]).series();
    let outcome = refined().complete();
    let (series, summary) = (outcome.table("series.csv"), outcome.summary());
    assert!(summary["mean_cells"].as_f64().unwrap() < 0.9 * 108.0 * 56.0);
    series.assert_conserved("refined");
    for column in ["centroid_x", "area", "gamma_max", "post_x"] {
        assert_near(column, series.last(column) / uniform.last(column), 1.0, 0.01);
    }
    outcome
        .folder
        .resume()
        .set("refinement.levels", 2)
        .attempt()
        .assert_ends(2, &["refinement.levels", "solids"]);
}

#[test]
fn a_submerged_body_feels_the_buoyancy_of_its_volume() {
    let fluids = "Physical(inner: (density: 2, viscosity: 1), outer: (density: 2, viscosity: 1), \
                  surface_tension: 0, gravity: [0, -3])";
    let still =
        boxed_drop().set("initial.shapes", "[]").set("fluids", fluids).set("output.probes", FORCE);
    let revolved = still
        .clone()
        .set("domain", "(geometry: Axisymmetric, lower: [0, -2], upper: [2, 2], cells: [24, 48])");
    let ball = "[(shape: Sphere(center: [0, 0.13], radius: 1))]";
    for (run, volume) in [(still, PI), (revolved.set("boundaries.left", "Axis"), 4.0 * PI / 3.0)] {
        let series = run.set("solids", ball).steps(3, 0.01).series();
        assert_near("buoyancy", series.last("f_y") / (6.0 * volume), 1.0, 0.005);
        assert_near("speed", series.largest("max_speed"), 0.0, 1e-8);
    }
}

#[test]
fn a_sliver_of_a_cell_does_not_shorten_the_step() {
    let steps = |floor: f64| {
        let solid =
            format!("[(shape: Box(lower: [-2, -2], upper: [2, {floor}]), contact_angle: 50)]");
        let series = boxed_drop().set("solids", solid).series();
        series.assert_conserved("sliver");
        series.last("step")
    };
    assert_near("steps", steps(-0.0004), steps(0.0), 1.0);
}

/// A closed prism over a square from 0 to 1, as text.
fn cube(without: usize) -> String {
    let corner = |bits: usize| format!("vertex {} {} {}\n", bits & 1, bits >> 1 & 1, bits >> 2);
    let faces =
        [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
    let triangles = faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).skip(without);
    let facet = |corners: [usize; 3]| {
        format!(
            "facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n",
            corners.map(corner).concat()
        )
    };
    format!("solid cube\n{}endsolid cube\n", triangles.map(facet).collect::<String>())
}

#[test]
fn a_surface_from_a_file_is_the_solid_that_it_bounds() {
    let with = |shape: &str| {
        let run =
            channel().set("forcing.body_force", "[1, 0]").set("output.probes", FORCE).until(0.1);
        run.set("solids", format!("[(shape: {shape})]"))
    };
    let expected = with("Box(lower: [0.71, 0.33], upper: [1.11, 0.73])").series();
    let (run, folder) =
        (with(r#"Stl(file: "cube.stl", scale: 0.4, offset: [0.71, 0.33])"#), Folder::new());
    folder.write("cube.stl", cube(1));
    run.call_in(&folder, "run").attempt().assert_ends(2, &["solids.0.shape", "closed"]);
    folder.write("cube.stl", cube(0));
    let series = run.call_in(&folder, "run").complete().table("series.csv");
    assert_near("force", series.last("f_x") / expected.last("f_x"), 1.0, 1e-4);
    folder.remove("cube.stl");
    folder.resume().set("time.end", 0.2).complete();
}

#[test]
fn a_sealed_pocket_is_named_and_holds_its_drop() {
    let shell = r#"[(shape: Implicit("0.15 - abs(hypot(x, y) - 1.6)"))]"#;
    let run =
        boxed_drop().set("solids", shell).set("boundaries.top", "Open").set("fluids.froude", 1);
    assert!(report(&run).contains("2 separate spaces"), "{}", report(&run));
    let probes = r#"[Point(name: "in", at: [0, 0]), Point(name: "out", at: [1.3, 0])]"#;
    let series = run.set("output.probes", probes).series();
    series.assert_conserved("pocket");
    assert_near("Laplace", series.last("in_pressure") - series.last("out_pressure"), 1.0, 0.01);
    assert_near("speed", series.last("max_speed"), 0.0, 2e-3);
}

#[test]
fn impossible_solids_are_refused_by_name() {
    let fed = boxed_drop()
        .set("boundaries.left", "Inflow(velocity: [1, 0])")
        .set("boundaries.right", "Open");
    for (solid, phrases) in [
        ("shape: Box(lower: [1.2, -2], upper: [1.6, 2])", ["boundaries.left.velocity", "seal off"]),
        ("shape: Box(lower: [1.8, -2], upper: [2, 2])", ["boundaries", "sides and solids close"]),
        ("shape: Box(lower: [-2, -2], upper: [-1.5, 2])", ["boundaries.left", "cover all"]),
        ("shape: Sphere(center: [30, 0], radius: 1)", ["solids.0.shape", "outside the box"]),
        ("shape: Sphere(center: [30, 0], radius: 1), fills: Outside", ["solids", "whole box"]),
        (
            r#"shape: Sphere(center: [1, 0], radius: 0.5), contact_angle: "200 * x""#,
            ["solids.0.contact_angle", "180"],
        ),
    ] {
        fed.clone().set("solids", format!("[({solid})]")).attempt().assert_ends(2, &phrases);
    }
}

#[test]
fn a_solid_that_is_too_thin_draws_a_warning() {
    let with_fin = |from: f64, to: f64| {
        let fin = format!(
            "[[1.2, -1.9], [1.9, -1.9], [1.9, -1], [{to}, -1], [{to}, 1], [{from}, 1], [{from}, -1], [1.2, -1]]"
        );
        report(&boxed_drop().set("solids", format!("[(shape: Polygon(points: {fin}))]")))
            .contains("two cells thick")
    };
    assert_eq!(
        [with_fin(1.47, 1.49), with_fin(1.44, 1.53), with_fin(1.4, 1.6)],
        [true, true, false]
    );
}

#[test]
fn a_shape_that_is_drawn_up_to_a_wall_lays_no_interface_on_it() {
    let plates = "[(shape: Box(lower: [-2, -2], upper: [-0.72, 0.03])), (shape: Box(lower: [0.72, -2], upper: [2, 0.03]))]";
    for liquid in ["lower: [-0.72, -2], upper: [0.72, -0.9]", "lower: [-2, -2], upper: [2, 0.03]"] {
        let run =
            boxed_drop().set("solids", plates).set("initial.shapes", format!("[Box({liquid})]"));
        let series = run.until(0.2).series();
        assert_near(liquid, series.last("phase_mass") / series.last("volume"), 1.0, 0.01);
        assert_near(liquid, series.last("area"), 1.44, 0.1);
        assert_eq!(series.largest("drops"), 1.0);
    }
}

#[test]
fn a_varying_inflow_past_a_solid_brings_in_one_fluid_alone() {
    let run = scenes::obstructed().set("initial.shapes", "[Box(lower: [-9, -9], upper: [9, 9])]");
    let last = run.set("surfactant", "None").complete().snapshots("fields").pop().unwrap();
    let wet =
        last.values("phi").into_iter().zip(last.values("solid")).filter(|&(_, solid)| solid < 1.0);
    wet.for_each(|(phi, _)| assert_near("phi", phi, 1.0, 5e-4));
}

#[test]
fn a_finer_run_takes_over_from_one_with_the_same_solids() {
    let coarse = scenes::obstructed().complete();
    let from = format!("{:?}", coarse.directory());
    let fine = scenes::obstructed()
        .cells([106, 54])
        .set("initial.from", from)
        .set("time.step", STEP / 3.0)
        .until(14.0 * STEP);
    let (before, after) = (coarse.table("series.csv"), fine.series());
    for (column, tolerance) in [("phase_mass", 1e-10), ("surfactant_mass", 1e-10), ("area", 0.02)] {
        assert_near(column, after.first(column) / before.last(column), 1.0, tolerance);
    }
    fine.set("solids.1.shape.radius", 0.4).attempt().assert_ends(2, &["solids", "initial.from"]);
}

#[test]
fn a_pool_rests_although_a_solid_hides_its_surface_from_an_open_side() {
    let series = Run::sections(
        "domain: (geometry: Planar, lower: [0, 0], upper: [0.0082, 0.0062], cells: [41, 31]),
        boundaries: (left: Open, right: Open, bottom: NoSlip, top: Open),
        solids: [(shape: Box(lower: [0.006, 0.0019], upper: [1, 0.0051]))],
        fluids: Physical(
            inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072, gravity: [0, -9.81],
        ),
        initial: (shapes: [Box(lower: [0, 0], upper: [1, 0.0037])]),
        time: (end: 0.05)",
    )
    .series();
    assert_near("speed", series.largest("max_speed"), 0.0, 1e-4);
}

#[test]
fn a_probe_in_a_solid_draws_a_warning() {
    let run = channel().set("solids", "[(shape: Sphere(center: [1, 0.5], radius: 0.2))]");
    assert!(report(&run).contains("output.probes.0 lies within a solid"));
    assert!(!report(&run.set("output.probes.0.at", "[1.2, 0.5]")).contains("warning"));
}

/// Water between two spheres, which starts as a cylinder.
fn bridge(angle: u32) -> Run {
    Run::sections(&format!(
        r#"domain: (geometry: Axisymmetric, lower: [0, -0.00053], upper: [0.00111, 0.00058], cells: [53, 53]),
        boundaries: (left: Axis, right: Open, bottom: Slip, top: Slip),
        solids: [
            (shape: Sphere(center: [0, 0.00115], radius: 0.001), contact_angle: {angle}),
            (shape: Sphere(center: [0, -0.00115], radius: 0.001), contact_angle: {angle}),
        ],
        fluids: Physical(inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, viscosity: 1.8e-5), surface_tension: 0.072),
        initial: (shapes: [Box(lower: [0, -0.001], upper: [0.0005, 0.001])]),
        time: (end: 0.015),
        output: (probes: [
            Force(name: "f", solid: 1), Crossing(name: "neck", from: [0, 0], toward: [1, 0]), Point(name: "in", at: [1e-4, 0]),
        ])"#
    ))
}

#[test]
fn a_bridge_pulls_with_the_force_through_its_neck_or_warns() {
    for angle in [20, 60] {
        let outcome = bridge(angle).complete();
        let series = outcome.table("series.csv");
        let neck = series.last("neck");
        let through_neck = PI * neck * (2.0 * 0.072 - neck * series.last("in_pressure"));
        assert_near("force", series.last("f_y") / through_neck, 1.0, 0.03);
        assert!(!outcome.stderr.contains("lies on a solid"), "{}", outcome.stderr);
    }
    // The recoil to this angle traps air under the water.
    assert!(bridge(140).complete().stderr.contains("lies on a solid"));
}

/// A bubble of radius 1 meets the flat underside of a wavy solid, which a periodic side cuts off.
fn under_a_periodic_side(height: f64, cells: [u32; 2], slip_length: f64) -> Run {
    let width = height * f64::from(cells[0]) / f64::from(cells[1]);
    Run::sections(&format!(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [{width}, {height}], cells: {cells:?}),
        boundaries: (left: Symmetry, right: Slip, bottom: Periodic, top: Periodic),
        solids: [(shape: Implicit("2.087 + 0.2 * sin(1.35 * x) - y"), contact_angle: 110, slip_length: {slip_length})],
        fluids: Physical(inner: (density: 1.2e-3, viscosity: 3.7e-5), outer: (density: 1, viscosity: 2e-3), surface_tension: 1),
        initial: (shapes: [Sphere(center: [2.6, 0.3536], radius: 1)], inner_velocity: [0, -0.436]),
        time: (end: 0.1)"#
    ))
}

#[test]
fn a_sliver_of_gas_on_a_slipping_wall_does_not_diverge() {
    let [sliver, wide] = [0.002, 0.1].map(|open| {
        let wall = format!("Box(lower: [-1, {}], upper: [9, 2])", open / 12.0);
        let run = under_a_periodic_side(52.0 / 12.0, [56, 52], 0.044).set("solids.0.shape", wall);
        // Frequent rows would shorten the step, and hide the fault.
        run.set("output.series_every", 0.05).series()
    });
    sliver.assert_conserved("sliver");
    assert_near("deformation", sliver.last("deformation"), wide.last("deformation"), 0.01);
}

#[test]
fn the_finest_level_follows_a_surface_on_a_periodic_side() {
    let refinement = r#"(levels: 1, interface_level: 0, least_level: "sin(x + y - t) > 0.9")"#;
    let run = under_a_periodic_side(62.0 / 13.0, [54, 62], 0.0).set("refinement", refinement);
    run.series().assert_conserved("refined");
}

#[test]
fn a_part_that_the_coarse_cells_miss_is_refused_until_it_is_a_solid_of_its_own() {
    // The first grid is fine everywhere, and finds that part.
    let refinement = r#"(levels: 2, least_level: "2 * (t < 0.01)")"#;
    let run = boxed_drop().set("domain.upper", "[10, 2]").cells([144, 48]).until(0.02);
    let with = |shape: &str| {
        run.clone().set("refinement", refinement).set("solids", format!("[(shape: {shape})]"))
    };
    with(r#"Implicit("2 * exp(-(((x - 7.04)^2 + (y - 0.04)^2) / 0.001)^4) - 1")"#)
        .attempt()
        .assert_ends(2, &["solids", "too small for the coarsest cells"]);
    with("Sphere(center: [7.04, 0.04], radius: 0.03)").complete();
}

/// A drop slides down a plane that is tilted by 0.7, towards an open side.
fn sliding(angle: f64) -> Run {
    let ((sin, cos), depth) = (0.7f64.sin_cos(), 1e-3 * angle.to_radians().cos());
    Run::sections(&format!(
        r#"domain: (geometry: Planar, lower: [-0.003, -0.0030123], upper: [0.003, 0.0029877], cells: [72, 72]),
        boundaries: (left: Open, right: Open, bottom: Open, top: Open),
        solids: [(shape: Implicit("{sin} * x - {cos} * y"), contact_angle: {angle})],
        fluids: Physical(
            inner: (density: 1000, viscosity: 0.03), outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072, gravity: {:?},
        ),
        initial: (shapes: [Sphere(center: {:?}, radius: 0.001)]),
        time: (end: 0.12)"#,
        [-50.0 * cos, -50.0 * sin],
        [depth * sin, -depth * cos],
    ))
}

#[test]
fn a_drop_leaves_through_the_corner_of_a_solid_and_an_open_side() {
    for angle in [90.0, 135.0] {
        let series = sliding(angle).series();
        series.assert_conserved("sliding");
        assert!(series.last("phase_mass") < 1e-3 * series.first("phase_mass"));
    }
}

#[test]
fn the_tip_of_a_wedge_is_not_taken_for_a_speck() {
    let outcome = sliding(45.0).set("output.series_every", 0.0012).until(0.024).complete();
    assert!(!outcome.stderr.contains("lies on a solid"), "{}", outcome.stderr);
}

#[test]
fn the_trace_of_a_buried_drop_draws_no_warning_of_energy() {
    let outcome = Run::sections(
        r#"domain: (geometry: Planar, lower: [0, 0], upper: [4.1, 4.8], cells: [41, 48]),
        boundaries: (left: Periodic, right: Periodic, bottom: Open, top: Open),
        solids: [(shape: Implicit("1.895 + 0.1866 * sin(2 * pi * x / 4.1) - y"), contact_angle: 70)],
        fluids: Physical(inner: (density: 1, viscosity: 8), outer: (density: 0.37, viscosity: 1), surface_tension: 1, gravity: [0, -2.4]),
        initial: (shapes: [Sphere(center: [2, 0.544], radius: 1)]),
        time: (end: 5)"#,
    )
    .complete();
    let warned = |phrase| outcome.stderr.contains(phrase);
    assert!(warned("no interface") && !warned("from nowhere"), "{}", outcome.stderr);
}
