//! `initial.from`.

use tensio_tests::scenes::{self, STEP};
use tensio_tests::{Folder, Outcome, Run, Table, assert_near};

const END: f64 = 12.0 * STEP;

/// `run`, going on from `source` for four short steps.
fn from(source: &Outcome, run: Run) -> Run {
    run.set("initial.from", source.directory().display())
        .until(END + STEP)
        .set("time.step", STEP / 4.0)
}

#[track_caller]
fn assert_masses_kept(what: &str, before: &Table, after: &Table) {
    assert_eq!(after.first("t"), before.last("t"), "{what}");
    for mass in ["phase_mass", "surfactant_mass"] {
        assert_near(&format!("{what}: {mass}"), after.first(mass) / before.last(mass), 1.0, 1e-13);
    }
    after.assert_conserved(what);
}

#[test]
fn both_masses_are_kept_on_finer_coarser_and_unrelated_grids() {
    for (name, run, unit, counts) in [
        ("sheared", scenes::sheared(), vec![5, 3], [7, 9, 18, 22]),
        ("falling", scenes::falling(), vec![3, 5], [5, 7, 14, 17]),
        ("spreading", scenes::spreading(), vec![33, 19], [1, 2, 3, 3]),
        ("nozzle", scenes::nozzle(), vec![17, 27], [1, 2, 3, 3]),
        ("followed", scenes::followed(), vec![33, 35], [1, 2, 3, 3]),
        ("fed", scenes::fed(), vec![5, 3], [7, 9, 18, 22]),
        ("carried", scenes::carried(), vec![23, 9], [2, 3, 6, 7]),
        ("sessile", scenes::sessile(), vec![15, 9, 10], [1, 2, 2, 2]),
    ] {
        let source = run.complete();
        let mut counts = counts.to_vec();
        counts.dedup();
        for count in counts {
            let cells = format!("{:?}", unit.iter().map(|unit| unit * count).collect::<Vec<_>>());
            let seeded = from(&source, run.clone())
                .set("domain.cells", &cells)
                .set("surfactant.initial", 0.01);
            assert_masses_kept(
                &format!("{name} on {cells}"),
                &source.table("series.csv"),
                &seeded.series(),
            );
        }
    }
}

#[test]
fn the_scheme_and_the_physics_may_change() {
    let source = scenes::sheared().scheme("Published").complete();
    let changed =
        from(&source, scenes::sheared()).set("fluids.weber", 3).set("initial.shapes", "[]");
    assert_masses_kept("to Enhanced", &source.table("series.csv"), &changed.series());
    let clean = changed.clone().set("surfactant", "None").complete();
    assert!(clean.stderr.contains("left behind"), "{}", clean.stderr);

    let source = scenes::sheared().set("surfactant", "None").complete();
    let covered = from(&source, scenes::sheared()).set("surfactant", scenes::SOLUBLE).complete();
    assert!(covered.stderr.contains("starts clean"), "{}", covered.stderr);
    let series = covered.table("series.csv");
    assert!(
        series.first("gamma_max") == 0.0
            && series.first("bulk_surfactant") > 0.0
            && series.last("gamma_min") > 0.0
    );
}

/// The reference is the same case, run on the fine grid all along.
#[test]
fn a_coarse_start_leads_to_the_fine_answer() {
    let on = |cells: [usize; 2]| {
        Run::case("shear_drop")
            .cells(cells)
            .set("domain.lower.0", -3)
            .set("domain.upper.0", 3)
            .until(2.0)
    };
    let coarse = on([72, 48]).until(1.0).complete();
    let fine = on([144, 96]).series();
    let seeded = on([144, 96]).set("initial.from", coarse.directory().display()).series();
    let coarse = coarse.table("series.csv");
    for column in ["deformation", "gamma_max", "gamma_min", "kinetic_energy"] {
        assert_near(column, seeded.first(column) / coarse.last(column), 1.0, 0.012);
        assert_near(column, seeded.last(column) / fine.last(column), 1.0, 0.012);
    }
}

#[test]
fn a_smaller_box_takes_its_part() {
    let source = scenes::falling().set("surfactant", scenes::INSOLUBLE);
    let (run, source) = (source.clone(), source.complete());
    let close = from(&source, run).set(
        "domain",
        "(geometry: Axisymmetric, lower: [0, -1.53], upper: [1.4, 1.62], cells: [28, 63])",
    );
    assert_masses_kept("around the drop", &source.table("series.csv"), &close.series());

    // The right one of two drops, and a tail of the other.
    let source = scenes::sheared().complete();
    let half = from(&source, scenes::sheared().set("output.probes", "[]")).set(
        "domain",
        "(geometry: Planar, lower: [1.7, -1.75], upper: [4.2, 1.625], cells: [40, 54])",
    );
    let (series, drops) = (half.series(), source.table("drops.csv"));
    let own = drops.column("volume").iter().rev().take(2).copied().fold(f64::INFINITY, f64::min);
    // The profile holds pi^3 h^2 / 6 more than the circle's area, and h goes from 1/8 to 1/16.
    let gain = std::f64::consts::PI.powi(3) / 6.0 * (1.0 / 64.0 - 1.0 / 256.0);
    assert_near("its volume", series.first("volume") / (own + gain), 1.0, 5e-3);
}

#[test]
fn a_following_box_goes_on_from_where_it_is() {
    let run = scenes::followed()
        .set("output.probes", r#"[Crossing(name: "top", from: [0.1, 0.2], toward: [0, 1])]"#);
    let source = run.complete();
    let before = source.table("series.csv");
    for frame in ["Following(axes: [X, Y])", "Fixed"] {
        let next = from(&source, run.clone()).set("frame", frame).complete();
        let last =
            run.clone().set("initial.from", next.directory().display()).until(2.0 * END).series();
        for (before, after) in
            [(&before, &next.table("series.csv")), (&next.table("series.csv"), &last)]
        {
            for column in ["centroid_x", "centroid_y", "velocity_y", "top"] {
                assert_near(column, after.first(column), before.last(column), 2e-3);
            }
        }
    }
}

#[test]
fn a_seeded_run_resumes_to_the_same_bits_without_its_source() {
    for run in [scenes::nozzle().cells([34, 54]), scenes::followed(), scenes::fed()] {
        let (source, folder) = (run.clone().set("time.step", STEP / 4.0).complete(), Folder::new());
        let seeded = from(&source, run);
        let whole = seeded.clone().until(END + 8.0 * STEP).complete();
        seeded.until(END + 4.0 * STEP).call_in(&folder, "run").complete();
        drop(source);
        let resumed = folder.resume().set("time.end", END + 8.0 * STEP).complete();
        // A checkpoint holds the scale of a forcing, which is sampled up to the end.
        let results =
            |outcome: &Outcome| outcome.files().results().without(&["frames", "checkpoint"]);
        results(&resumed).assert_same("a resumed run", &results(&whole));
    }
}

#[test]
fn what_cannot_be_taken_over_is_refused_by_name() {
    let source = scenes::sheared().complete();
    let seeded = from(&source, scenes::sheared());
    for (run, phrases) in [
        (seeded.clone().until(END), ["time.end", "already reached"]),
        (seeded.clone().set("domain.upper.0", 5.75).cells([46, 27]), ["domain", "reaches beyond"]),
        (seeded.clone().set("initial.from", "nowhere"), ["initial.from", "is not a directory"]),
        (seeded.clone().set("initial.from", "."), ["initial.from", "holds no checkpoint"]),
        (from(&source, scenes::falling()), ["initial.from", "same geometry"]),
    ] {
        run.attempt().assert_ends(2, &phrases);
    }
    let before = source.files();
    let over_itself = seeded.call_in(&source.folder, "run").with(&["--force"]).attempt();
    over_itself.assert_ends(2, &["is also the output directory"]);
    source.files().assert_same("the source", &before);
}
