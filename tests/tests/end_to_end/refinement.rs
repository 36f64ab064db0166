//! Runs on a grid that refines itself.

use std::f64::consts::PI;

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Folder, Outcome, Run, assert_near};

use crate::resume::assert_resumes_at;
use crate::{LANGMUIR, boxed_drop};

fn grids(outcome: &Outcome) -> u64 {
    outcome.summary()["iterations"]["grids"].as_u64().unwrap()
}

#[test]
fn a_grid_that_changes_keeps_the_masses_and_the_answer() {
    for (name, scene) in scenes::all_refinable() {
        let (outcome, uniform) = (scenes::refined(scene.clone()).complete(), scene.series());
        let series = outcome.table("series.csv");
        assert!(grids(&outcome) > 0, "{name}");
        series.assert_conserved(name);
        assert_eq!(series.last("drops"), uniform.last("drops"), "{name}");
        // Finer cells see a row sooner what an inlet brings.
        let (drops, expected) = (series.column("drops"), uniform.column("drops"));
        let rows: Vec<usize> =
            (0..drops.len()).filter(|&row| drops[row] == expected[row]).collect();
        assert!(rows.len() + usize::from(name == "fed") >= drops.len(), "{name}");
        for column in ["volume", "area", "interface_surfactant", "gamma_max"] {
            for &row in &rows {
                let [ours, theirs] = [&series, &uniform].map(|table| table.column(column)[row]);
                assert_near(
                    &format!("{name} {column}"),
                    ours,
                    theirs,
                    0.05 * uniform.largest(column),
                );
            }
        }
    }
}

#[test]
fn an_interface_on_the_finest_level_gives_the_answer_of_the_finest_grid() {
    let coarse = Run::case("rising_bubble").until(1.0);
    let uniform = coarse.clone().cells([32, 128]).series();
    let outcome = coarse.cells([8, 32]).set("refinement.levels", 2).complete();
    for column in ["centroid_y", "velocity_y", "deformation"] {
        assert_near(column, outcome.table("series.csv").distance(column, &uniform), 0.0, 2e-4);
    }
    let [mean, peak] =
        ["mean_cells", "peak_cells"].map(|key| outcome.summary()[key].as_f64().unwrap());
    assert!(grids(&outcome) > 0 && mean < peak && peak < 32.0 * 128.0, "{mean} {peak}");
}

#[test]
fn a_refined_run_continues_bit_for_bit() {
    for (name, scene) in scenes::all_refinable() {
        assert_resumes_at(name, &scenes::refined(scene), 7.0 * STEP, 1);
    }
}

#[test]
fn a_uniform_run_can_go_on_with_levels() {
    for (name, scene) in scenes::all_refinable() {
        let scene = scene.set("time.step", STEP / 3.0);
        let always_refined = scenes::refined(scene.clone()).series();
        let begun = scene.until(4.0 * STEP).complete();
        let resumed = begun.folder.resume().set("refinement", scenes::STRIPES);
        let outcome = resumed.set("time.end", 12.0 * STEP).complete();
        let series = outcome.table("series.csv");
        assert!(grids(&outcome) > 1, "{name}");
        series.assert_conserved(name);
        for column in ["volume", "gamma_max", "kinetic_energy"] {
            let (what, expected) = (format!("{name} {column}"), always_refined.last(column));
            assert_near(&what, series.last(column), expected, 0.03 * expected);
        }
    }
}

#[test]
fn a_refined_run_can_go_on_with_more_levels() {
    let run = ellipse().cells([24, 24]).set("refinement.interface_level", 1);
    let run = run.set("time.step", 0.005).set("output.fields_every", 1).until(0.3);
    let straight = run.clone().set("refinement.levels", 3).series();
    let begun = run.set("refinement.levels", 1).until(0.02).complete();
    let outcome = begun.folder.resume().set("refinement.levels", 3).set("time.end", 0.3).complete();
    let series = outcome.table("series.csv");
    series.assert_conserved("ellipse");
    let last = outcome.snapshots("fields").pop().unwrap();
    assert!(last.counts("level").into_iter().max() > Some(1));
    assert_near("shape", series.last("deformation"), straight.last("deformation"), 0.005);
}

/// An ellipse whose tips have a radius of 0.16, which is two cells of level 0.
fn ellipse() -> Run {
    boxed_drop()
        .set("initial.shapes", "[Ellipsoid(center: [0, 0], radii: [1.4, 0.47])]")
        .set("surfactant", LANGMUIR)
        .set("refinement", "(levels: 2, interface_level: 0, cells_per_radius: 6)")
}

#[test]
fn sharp_tips_get_finer_cells_and_lose_them_again() {
    let outcome =
        ellipse().set("fluids.reynolds", 2).until(6.0).set("output.fields_every", 6).complete();
    outcome.table("series.csv").assert_conserved("ellipse");
    let [first, last] = &outcome.snapshots("fields")[..] else { panic!("two snapshots") };
    let (levels, centres) = (first.counts("level"), first.cell_centres());
    let area: f64 = levels.iter().map(|&level| 0.25f64.powi(level as i32) / 144.0).sum();
    assert_near("area of the leaves", area, 16.0, 1e-9);
    let finest: Vec<_> = centres.iter().zip(&levels).filter(|(_, level)| **level == 2).collect();
    assert!(!finest.is_empty() && finest.iter().all(|([x, ..], _)| x.abs() > 0.6));
    assert_eq!(last.counts("level"), [0; 48 * 48]);
}

/// A water drop in air, whose poles need the finer level once in each period of 24 ms.
fn ringing_drop() -> Run {
    Run::sections(
        "domain: (geometry: Axisymmetric, lower: [0, 0], upper: [3.75e-3, 3.75e-3], cells: [18, 18]),
        refinement: (levels: 2, interface_level: 1),
        boundaries: (left: Axis, right: Slip, bottom: Slip, top: Slip),
        fluids: Physical(
            inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072,
        ),
        initial: (shapes: [Ellipsoid(center: [0, 0], radii: [1.72e-3, 2.7e-3])]),
        time: (end: 0.13), output: (series_every: 2e-4)",
    )
}

#[test]
fn a_level_that_is_called_for_in_every_period_does_not_pump_a_drop() {
    let [varying, fine] = [1, 2].map(|level| {
        let series = ringing_drop().set("refinement.interface_level", level).series();
        let peak = |from: f64| {
            let rows = series.column("t").iter().zip(series.column("kinetic_energy"));
            let period = rows.filter(|(time, _)| (from..from + 0.025).contains(time));
            period.map(|(_, &energy)| energy).fold(0.0, f64::max)
        };
        peak(0.105) / peak(0.03)
    });
    assert_near("energy left after three periods", varying, fine, 0.005);
}

#[test]
fn a_level_that_is_kept_stays_through_a_resume() {
    assert_resumes_at("ringing", &ringing_drop().until(0.05), 0.033, 1);
}

#[test]
fn a_film_between_two_drops_gets_finer_cells() {
    let run = boxed_drop()
        .cells([96, 48])
        .set("domain", "(geometry: Planar, lower: [-4, -2], upper: [4, 2], cells: [96, 48])")
        .set(
            "initial.shapes",
            "[Sphere(center: [-1.1, 0], radius: 1), Sphere(center: [1.1, 0], radius: 1)]",
        )
        .set("refinement", "(levels: 2, interface_level: 0, cells_per_radius: 8)");
    let outcome = run.steps(2, 1e-3).set("output.fields_every", 1).complete();
    let snapshot = &outcome.snapshots("fields")[0];
    let leaves = snapshot.cell_centres().into_iter().zip(snapshot.counts("level"));
    let finest: Vec<f64> = leaves.filter(|(_, level)| *level == 2).map(|([x, ..], _)| x).collect();
    assert!(!finest.is_empty() && finest.iter().all(|x| x.abs() < 1.0));
    assert_eq!(outcome.table("series.csv").last("drops"), 2.0);
}

/// A raindrop of 2 mm in its wind, with 16 cells per radius on level 3 and three more levels to spare.
fn raindrop() -> Run {
    Run::case("raindrop")
        .set("parameters.R", 1e-3)
        .set("parameters.speed", 6.5)
        .cells([12, 36])
        .set("refinement", "(levels: 6, interface_level: 3)")
        .until(1e-4)
}

#[test]
fn the_ripples_that_a_wind_leaves_are_no_features() {
    let outcome = raindrop().set("output.fields_every", 1e-4).complete();
    let last = outcome.snapshots("fields").pop().unwrap();
    assert_eq!(last.counts("level").into_iter().max(), Some(3));
    assert!(outcome.table("series.csv").largest("deformation") < 0.005);
    outcome.assert_ends(0, &["boundary layer", "raise refinement.interface_level"]);
}

#[test]
fn a_drop_that_passes_to_finer_levels_in_a_wind_keeps_its_shape_and_its_speed() {
    let finer = r#""5 * (t > 0 and x < 1.3e-3 and abs(y) < 2e-3)""#;
    let run = raindrop().set("refinement.least_level", finer).set("output.series_every", 2e-5);
    let outcome = run.until(2e-4).set("output.fields_every", 2e-4).complete();
    let (series, last) = (outcome.table("series.csv"), outcome.snapshots("fields").pop().unwrap());
    assert_eq!(last.counts("level").into_iter().max(), Some(5));
    assert_eq!(series.largest("drops"), 1.0);
    assert!(series.largest("deformation") < 0.005);
    // Gravity alone would add 0.002 m/s.
    assert_near("speed", series.last("velocity_y"), -6.5, 0.003);
}

/// A laden hemisphere of water spreads too far, and its line recedes.
#[test]
fn a_wedge_that_recedes_leaves_no_wisp_on_the_wall() {
    let run = Run::sections(
        "domain: (geometry: Axisymmetric, lower: [0, 0], upper: [5.5e-4, 3.5e-4], cells: [11, 7]),
        refinement: (levels: 3, interface_level: 2),
        boundaries: (left: Axis, right: Open, bottom: NoSlip, top: Open),
        contact_angles: (bottom: 30),
        fluids: Physical(
            inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, viscosity: 1.8e-5),
            surface_tension: 0.072,
        ),
        surfactant: (initial: 0.5, diffusivity: 5e-10, equation_of_state: Langmuir(elasticity: 0.2)),
        initial: (shapes: [Sphere(center: [0, 0], radius: 2e-4)]),
        time: (end: 4e-3)",
    );
    let series = run.series();
    // A hundredth of the capillary speed.
    assert!(series.last("max_speed") < 0.006);
    // The cap of 30 degrees that has the hemisphere's volume has this many times its area.
    let cosine = 30f64.to_radians().cos();
    let area = (2.0 / (2.0 - 3.0 * cosine + cosine.powi(3))).powf(2.0 / 3.0) * (1.0 - cosine);
    assert_near("coverage", series.last("gamma_min"), 0.5 / area, 0.003);
}

#[test]
fn a_sphere_has_no_neck_where_it_changes_its_level() {
    for edge in [0.1, 0.45] {
        let refinement = format!(r#"(levels: 1, interface_level: 0, least_level: "x > {edge}")"#);
        let run = Run::case("sphere_diffusion")
            .set("refinement", refinement)
            .set("output.probes", r#"[Neck(name: "neck")]"#);
        assert_eq!(run.steps(1, 1e-4).series().largest("neck"), 0.0, "{edge}");
    }
}

#[test]
fn the_number_of_threads_changes_no_digit() {
    let run = ellipse().cells([160, 160]).set("refinement.cells_per_radius", 24);
    let run = run.set("refinement.least_level", r#""x < 500 * t - 2""#).steps(20, 1e-4);
    let [one, two] = [1, 2].map(|threads| run.clone().threads(threads).complete());
    assert!(grids(&two) > 0);
    for file in ["series.csv", "interface.csv"] {
        assert_eq!(one.text(file), two.text(file), "{file}");
    }
}

#[test]
fn the_units_change_nothing() {
    let [twin, small] = [1.0, 1e-5].map(|length: f64| {
        let [side, a, b] = [2.0, 1.4, 0.47].map(|multiple| multiple * length);
        let run = ellipse()
            .set("domain.lower", format!("[-{side}, -{side}]"))
            .set("domain.upper", format!("[{side}, {side}]"))
            .set("initial.shapes.0.radii", format!("[{a}, {b}]"))
            .set("surfactant.peclet", 10.0 / length.sqrt())
            .set("fluids.reynolds", 10.0 / length.sqrt());
        run.steps(40, 2e-3 * length.powf(1.5)).series()
    });
    for column in ["deformation", "gamma_max"] {
        assert_near(column, small.last(column), twin.last(column), 1e-5);
    }
}

#[test]
fn converge_refines_every_level() {
    let run = Run::case("sphere_diffusion").cells([8, 16]).set("refinement.levels", 1).until(0.4);
    let outcome = run.call_in(&Folder::new(), "converge").complete();
    crate::converge::assert_holds(&outcome, "gamma_max", 0.5 + 0.5 * f64::exp(-0.8), 5e-3);
}

#[cfg(target_os = "linux")]
#[test]
fn a_grid_that_outgrows_the_memory_ends_with_a_checkpoint() {
    let run = boxed_drop()
        .cells([256, 256])
        .set("flow", "Prescribed(velocity: [0, 0])")
        .set("refinement", r#"(levels: 5, interface_level: 0, least_level: "5 * (t > 0)")"#)
        .set("time.step", 0.01)
        .set("output.series_every", 1);
    let outcome = run.call().after("ulimit -d 150000").attempt();
    outcome.assert_ends(1, &["memory", "checkpoint"]);
    let time = outcome.summary()["t"].as_f64().unwrap();
    let resumed = outcome.folder.resume().set("time.end", time + 0.01).complete();
    assert_near("start", resumed.start_time(), time, 1e-3);
    resumed.table("series.csv").assert_conserved("resumed");
}

#[test]
fn rows_can_follow_the_steps() {
    let run = boxed_drop()
        .set("time.step", 0.02)
        .set("output.series_every", 0.5)
        .set("output.series_steps", 10);
    assert_eq!(run.series().column("step"), [0.0, 10.0, 20.0, 25.0, 30.0, 40.0, 50.0]);
    assert_eq!(run.clone().set("time.stop_when", "t > 0.1").series().last("step"), 10.0);
    run.set("output.series_steps", 0).attempt().assert_ends(2, &["output.series_steps"]);
}

#[test]
fn shapes_that_hide_between_coarse_cells_start_with_their_own_volume() {
    let film = r#"Polygon(points: [[-0.3, 0.075], [0.3, 0.075], [0.3, 0.095], [-0.3, 0.095]])"#;
    for (shape, area) in [
        ("Sphere(center: [0.17, 0.08], radius: 0.02)", PI * 4e-4),
        (r#"Implicit("hypot(x - 0.17, y - 0.08) < 0.02")"#, PI * 4e-4),
        (film, 0.012),
    ] {
        let run = boxed_drop()
            .set("initial.shapes", format!("[{shape}]"))
            .set("refinement", "(levels: 6, interface_level: 0)");
        let series = run.steps(1, 1e-6).series();
        assert_near(shape, series.first("volume") / area, 1.0, 0.01);
        assert_near(shape, series.first("phase_mass") / area, 1.0, 0.03);
    }
}

#[test]
fn a_narrow_inlet_gets_cells_of_its_own() {
    let inlet = r#"Inflow(velocity: [0, "abs(x - 0.1) < 0.05"], inner: "abs(x - 0.1) < 0.05")"#;
    let run = boxed_drop()
        .set("initial.shapes", "[]")
        .set("boundaries.bottom", inlet)
        .set("boundaries.top", "Open")
        .set("refinement", "(levels: 4, interface_level: 0, cells_per_radius: 8)");
    let series = run.until(0.1).series();
    assert_near("inflow", series.last("phase_mass"), 0.01, 3e-4);
    assert_near("volume", series.last("volume"), 0.01, 5e-4);
}

#[test]
fn a_layer_thinner_than_a_coarse_cell_is_refined() {
    let run = boxed_drop()
        .set("refinement", r#"(levels: 3, interface_level: 0, least_level: "3 * (y < -1.98)")"#);
    let outcome = run.steps(1, 1e-4).set("output.fields_every", 1).complete();
    assert_eq!(outcome.snapshots("fields")[0].counts("level").into_iter().max(), Some(3));
}

#[test]
fn a_refined_run_is_no_start_for_another() {
    let source = boxed_drop().set("refinement.levels", 1).steps(1, 1e-3).complete();
    let run = boxed_drop().set("initial.from", source.directory().display());
    run.attempt().assert_ends(2, &["initial.from", "refined grid"]);
    run.set("refinement.levels", 1).attempt().assert_ends(2, &["initial.from", "refined run"]);
}

#[test]
fn threads_change_no_digit_in_three_dimensions() {
    let run = scenes::refined(scenes::large_sessile()).cells([46, 22, 26]).steps(3, STEP / 8.0);
    let [one, two] = [1, 2].map(|threads| run.clone().threads(threads).complete());
    assert_eq!(one.text("series.csv"), two.text("series.csv"));
}
