//! Body forces, accelerations, and the support of a periodic box's weight.

use tensio_tests::{Run, assert_near};

use crate::{PERIODIC, boxed_drop, channel};

#[test]
fn a_body_force_drives_poiseuille_flow() {
    let outcome = channel().set("forcing.body_force", "[8, 0]").complete();
    assert_near("speed", outcome.table("series.csv").last("centre_velocity_x"), 1.0, 3e-3);
    let budget = outcome.table("budget.csv");
    assert_near("residual", budget.largest("residual"), 0.0, 0.01 * budget.last("supplied"));
}

#[test]
fn a_shaken_periodic_box_moves_as_one_whatever_its_densities() {
    let run = boxed_drop().set("boundaries", PERIODIC).set("fluids.density_ratio", 0.001);
    let series = run.set("forcing.acceleration", r#"["cos(3 * t)", 0]"#).series();
    assert_near("velocity", series.error("velocity_x", |t| (3.0 * t).sin() / 3.0), 0.0, 3e-3);
}

#[test]
fn a_steady_acceleration_is_gravity() {
    let bubble = Run::case("rising_bubble").cells([16, 64]).until(1.0).set("time.step", 0.005);
    let pushed =
        bubble.clone().set("fluids.gravity", "[0, 0]").set("forcing.acceleration", "[0, -0.98]");
    assert_near("speed", pushed.series().distance("velocity_y", &bubble.series()), 0.0, 1e-4);
}

#[test]
fn a_supported_box_keeps_its_momentum_while_the_drop_falls() {
    let run = boxed_drop().set("boundaries", PERIODIC).set("fluids.density_ratio", 0.5);
    let outcome = run.set("fluids.froude", 1).set("forcing.balance_weight", true).complete();
    let speed = outcome.table("series.csv").last("velocity_y");
    assert!(speed < -0.1, "{speed}");
    assert_near("momentum", outcome.table("budget.csv").largest("momentum_y"), 0.0, -0.01 * speed);
}
