//! `budget.csv`.

use std::f64::consts::PI;

use tensio_tests::{Run, assert_near, scenes};

use crate::{LANGMUIR, boxed_drop, channel};

#[test]
fn it_has_a_row_at_each_time_of_the_series_and_is_in_the_report() {
    let outcome = scenes::sessile().complete();
    let budget = outcome.table("budget.csv");
    let header =
        "t,momentum_x,momentum_y,momentum_z,kinetic,surface,potential,dissipated,supplied,residual";
    assert_eq!(budget.names().join(","), header);
    assert_eq!(budget.column("t"), outcome.table("series.csv").column("t"));
    assert!(outcome.text("report.html").contains("dissipated"));
}

#[test]
fn a_decaying_shear_wave_dissipates_its_kinetic_energy() {
    let run = channel().set("initial.velocity", r#"["sin(pi * y)", 0]"#).until(0.2);
    let budget = run.complete().table("budget.csv");
    let decay = |t: f64| (-PI * PI * t).exp();
    assert_near("momentum", budget.error("momentum_x", |t| 4.0 / PI * decay(t)), 0.0, 3e-3);
    assert_near("kinetic", budget.error("kinetic", |t| 0.5 * decay(2.0 * t)), 0.0, 1e-3);
    assert_near("heat", budget.error("dissipated", |t| 0.5 - 0.5 * decay(2.0 * t)), 0.0, 3e-3);
}

#[test]
fn a_relaxing_drop_dissipates_its_surface_energy() {
    let drop = boxed_drop().cells([96, 96]).until(3.0);
    let drop = drop.set("initial.shapes.0", "Ellipsoid(center: [0, 0], radii: [1.4, 0.8])");
    for run in [drop.clone(), drop.set("surfactant", LANGMUIR)] {
        let budget = run.complete().table("budget.csv");
        let released = budget.first("surface") - budget.last("surface");
        assert!(released > 0.2, "{released}");
        assert_near("residual", budget.largest("residual"), 0.0, 0.04 * released);
    }
}

#[test]
fn a_rising_bubble_releases_the_work_of_its_buoyancy() {
    let outcome = Run::case("rising_bubble").cells([32, 128]).complete();
    let (series, budget) = (outcome.table("series.csv"), outcome.table("budget.csv"));
    let work = 900.0 * 0.98 * series.first("volume") * (series.last("centroid_y") - 0.5);
    assert_near(
        "released",
        budget.first("potential") - budget.last("potential"),
        work,
        0.02 * work,
    );
    assert_near("residual", budget.largest("residual"), 0.0, 0.02 * work);
}

#[test]
fn a_flat_surface_that_leaves_takes_its_energy_along() {
    let run = channel().set("boundaries.left", "Inflow(velocity: [1, 0])");
    let run = run.set("boundaries.right", "Open").set("boundaries.bottom", "Slip");
    let run = run.set("boundaries.top", "Slip").set("initial.velocity", "[1, 0]");
    let run = run.set("initial.shapes", r#"[Implicit("1.5 - x")]"#).until(1.0);
    let budget = run.set("output.series_every", 0.01).complete().table("budget.csv");
    assert_near("left", budget.first("surface") - budget.last("surface"), 1.0, 1e-6);
    assert_near("residual", budget.error("residual", |_| 0.0), 0.0, 0.01);
}
