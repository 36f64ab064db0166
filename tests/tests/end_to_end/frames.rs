//! A velocity for the inner fluid, and a box that follows it.

use tensio_tests::{Run, assert_near};

use crate::{PERIODIC, boxed_drop};

fn thrown(density_ratio: f64) -> Run {
    let run = boxed_drop().set("boundaries", PERIODIC).set("fluids.density_ratio", density_ratio);
    run.set("fluids.viscosity_ratio", 0.02).set("initial.inner_velocity", "[0.5, -1]")
}

#[test]
fn the_inner_fluid_starts_with_the_velocity_that_was_asked_for() {
    for ratio in [0.001, 1.0, 1000.0] {
        let series = thrown(ratio).steps(1, 1e-3).series();
        assert_near("x", series.first("velocity_x"), 0.5, 0.015);
        assert_near("y", series.first("velocity_y"), -1.0, 0.03);
    }
}

#[test]
fn a_following_box_gives_the_results_of_a_fixed_one() {
    let fixed = thrown(0.1).series();
    let following = thrown(0.1).set("frame", "Following(axes: [X, Y])").series();
    following.assert_conserved("following");
    for column in ["velocity_x", "velocity_y", "centroid_x", "centroid_y", "deformation"] {
        assert_near(column, following.distance(column, &fixed), 0.0, 0.01);
    }
}

#[test]
fn a_followed_drop_falls_far_beyond_its_first_box() {
    let (speed, end) = (4.03, 2e-3);
    let outcome = Run::case("raindrop")
        .cells([24, 72])
        .set("initial.shapes.0.radius", 1e-3)
        .until(end)
        .complete();
    let series = outcome.table("series.csv");
    assert_near(
        "place",
        series.last("centroid_y"),
        -speed * end - 4.9 * end * end,
        0.005 * speed * end,
    );
    assert_near("volume", series.last("volume") / series.first("volume"), 1.0, 0.01);
    assert_near("outline", outcome.table("interface.csv").first("y"), -speed * end, 1.1e-3);
}

#[test]
fn drag_does_not_depend_on_the_sign_of_a_negligible_gravity() {
    let [up, down] = [1e-6, -1e-6].map(|gravity| {
        let run = Run::case("raindrop").cells([24, 72]).set("fluids.gravity.1", gravity);
        let series = run.set("initial.inner_velocity", "[0, -1]").until(0.03).series();
        series.last("velocity_y") - series.at("velocity_y", 0.02)
    });
    assert_near("loss of speed", up / down, 1.0, 0.03);
}

#[test]
fn a_drop_that_the_leading_side_cuts_is_not_fed() {
    let run = Run::case("raindrop").cells([48, 144]).set("initial.inner_velocity", "[0, -1]");
    for shape in [
        "Sphere(center: [0, -2.3e-3], radius: 0.5e-3)",
        "Capsule(from: [0, -2.3e-3], to: [0, -2e-3], radius: 0.5e-3)",
        r#"Implicit("0.5e-3 - hypot(x, y + 2.3e-3)")"#,
    ] {
        let outcome = run.clone().set("initial.shapes.0", shape).until(0.002).complete();
        let series = outcome.table("series.csv");
        assert_near(shape, series.largest("phase_mass") / series.first("phase_mass"), 1.0, 1e-6);
        assert!(outcome.summary()["warnings"].to_string().contains("reaches boundaries.bottom"));
    }
}

#[test]
fn an_open_side_and_a_hydrostatic_reservoir_agree_while_the_box_moves() {
    let open = Run::case("raindrop").cells([24, 72]).set("initial.shapes.0.radius", 1e-3);
    let open = open.set("fluids.outer.density", 800).set("initial.inner_velocity", "[0, -0.1]");
    let reservoir = r#"Reservoir(pressure: "800 * 9.81 * (6.5e-3 - y)", fluid: Outer)"#;
    let [given, far] = [open.clone().set("boundaries.right", reservoir), open]
        .map(|run| run.until(0.05).series().last("velocity_y"));
    assert_near("speed", given / far, 1.0, 0.01);
}

#[test]
fn a_box_meets_a_stratified_solution_where_it_stood() {
    let run = Run::case("raindrop").cells([24, 72]).set("initial.shapes.0.radius", 1e-3);
    let solution = r#"(initial: 0, diffusivity: 1e-9, soluble: (phase: Outer, initial: "1 - 100 * y",
        diffusivity: 1e-7, adsorption: 0, desorption: 0, saturation: 1e-6))"#;
    let run = run.set("output.probes", r#"[Point(name: "ahead", at: [2.8e-3, -2e-3])]"#);
    let series = run.set("surfactant", solution).until(2e-3).series();
    let height = series.last("centroid_y") - 2e-3;
    assert_near("met", series.last("ahead_concentration"), 1.0 - 100.0 * height, 0.02);
}

#[test]
fn a_resumed_run_does_not_miss_the_shape_that_its_box_has_left_behind() {
    let run = Run::case("raindrop").cells([48, 144]).until(0.002).complete();
    let resumed = run.folder.resume().set("time.end", 0.0021).complete();
    assert!(!resumed.stderr.contains("outside the domain"), "{}", resumed.stderr);
}

#[test]
fn a_wall_cannot_lie_across_the_path() {
    let outcome = boxed_drop().set("frame", "Following(axes: [Y])").attempt();
    outcome.assert_ends(2, &["boundaries.bottom", "moves along Y"]);
}
