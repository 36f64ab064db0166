//! What a caller of `Simulation::step` can rely on.

use tensio::Simulation;

use crate::{SCHEMES, simulation};

fn advance(simulation: &mut Simulation, until: f64) {
    while simulation.time() < until {
        simulation.step(until).unwrap();
    }
}

#[test]
fn two_runs_in_one_process_agree() {
    for scheme in SCHEMES {
        let mut first = simulation(&[scheme]);
        let start = first.measure();
        advance(&mut first, 0.2);
        assert_ne!(first.measure().get("centroid_x"), start.get("centroid_x"));

        // The second is measured at every step, and takes turns with a different case.
        let mut second = simulation(&[scheme]);
        let mut other = simulation(&[scheme, "domain.cells=[24,24]", "surfactant=None"]);
        while second.time() < 0.2 {
            second.step(0.2).unwrap();
            second.measure();
            other.step(10.0).unwrap();
        }
        assert_eq!(first.measure(), second.measure(), "{scheme}");
    }
}

#[test]
fn a_clone_goes_on_like_its_original() {
    for scheme in SCHEMES {
        let mut original = simulation(&[scheme]);
        advance(&mut original, 0.1);
        let mut clone = original.clone();
        advance(&mut original, 0.2);
        advance(&mut clone, 0.2);
        assert_eq!(original.measure(), clone.measure(), "{scheme}");
    }
}

#[test]
fn steps_land_on_the_time_asked_for_and_stop_there() {
    let mut simulation = simulation(&[]);
    for until in [1e-3, 0.1, 0.1 + 1e-9, 1.0 / 3.0] {
        advance(&mut simulation, until);
        assert_eq!(simulation.time(), until);
        let steps = simulation.steps();
        simulation.step(until).unwrap();
        assert_eq!(simulation.steps(), steps);
    }
}

#[test]
fn a_very_short_step_does_not_disturb_the_flow() {
    for scheme in SCHEMES {
        let [plain, interrupted] = [&[0.1, 0.2][..], &[0.1, 0.1 + 1e-9, 0.2]].map(|stops| {
            let mut simulation = simulation(&[scheme]);
            stops.iter().for_each(|&until| advance(&mut simulation, until));
            simulation.measure()
        });
        for column in ["max_speed", "velocity_x", "gamma_max"] {
            let (one, other) = (plain.get(column).unwrap(), interrupted.get(column).unwrap());
            assert!((one - other).abs() < 0.01, "{scheme} {column}: {one} and {other}");
        }
    }
}
