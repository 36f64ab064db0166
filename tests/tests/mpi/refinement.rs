//! A refined grid on several ranks.

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Outcome, assert_near};

/// The flow agrees to the solvers' tolerance. Near a seam the contour depends on the level from which a rank
/// interpolates it: by 0.04 cells where that seam meets the nozzle's rim.
#[track_caller]
fn assert_close(what: &str, outcome: &Outcome, expected: &Outcome) {
    for file in ["series.csv", "drops.csv"] {
        outcome.table(file).assert_agrees(&format!("{what}, {file}"), &expected.table(file), 5e-3);
    }
    let [ours, theirs] = [outcome, expected].map(|run| run.table("series.csv"));
    for column in ["max_speed", "kinetic_energy"] {
        assert_near(what, ours.distance(column, &theirs), 0.0, 1e-6 * theirs.largest(column));
    }
    outcome.table("series.csv").assert_conserved(what);
    let [cells, expected] =
        [outcome, expected].map(|run| run.summary()["mean_cells"].as_f64().unwrap());
    assert_near(what, cells, expected, 0.0);
}

#[test]
fn ranks_agree_as_the_grid_changes() {
    for ((name, scene), ranks) in
        scenes::all_refinable().into_iter().zip([2, 3].into_iter().cycle())
    {
        let run = scenes::refined(scene);
        assert_close(name, &run.call().ranks(ranks).complete(), &run.complete());
    }
}

#[test]
fn the_same_number_of_ranks_continues_bit_for_bit() {
    let run = scenes::refined(scenes::falling()).set("output.checkpoint_every", 7.0 * STEP);
    let straight = run.call().ranks(2).complete();
    let expected = straight.files().results();
    straight.folder.remove("results/checkpoint.bin");
    let resumed = straight.folder.resume().ranks(2).complete();
    assert_near("start", resumed.start_time(), 7.0 * STEP, STEP);
    resumed.files().results().assert_same("resumed", &expected);
}

#[test]
fn a_refined_run_passes_through_other_numbers_of_ranks() {
    let run = scenes::refined(scenes::nozzle());
    let folder = run.clone().until(4.0 * STEP).complete().folder;
    folder.resume().set("time.end", 8.0 * STEP).ranks(3).complete();
    let last = folder.resume().set("time.end", 12.0 * STEP).ranks(2).complete();
    assert_close("passed on", &last, &run.complete());
}

#[test]
fn a_uniform_run_gains_levels_on_any_number_of_ranks() {
    let run = scenes::falling().set("time.step", STEP / 3.0).until(4.0 * STEP);
    let [one, three] = [1, 3].map(|ranks| {
        let folder = run.call().ranks(2).complete().folder;
        let resumed = folder.resume().set("refinement", scenes::STRIPES);
        resumed.set("time.end", 12.0 * STEP).ranks(ranks).complete()
    });
    assert_close("gained", &three, &one);
}

#[test]
fn a_refined_run_with_solids_passes_through_other_numbers_of_ranks() {
    let run = scenes::refined(scenes::obstructed());
    let run =
        run.set("domain.upper", "[11, 6.25]").cells([54, 28]).set("refinement.interface_level", 1);
    let folder = run.clone().until(4.0 * STEP).call().ranks(2).complete().folder;
    let last = folder.resume().set("time.end", 12.0 * STEP).ranks(3).complete();
    assert_close("passed on", &last, &run.complete());
}
