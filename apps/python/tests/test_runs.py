"""Whole runs, and their output directories read back."""

import html
import os
import pickle
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scenes import DOOMED, DROP, SPHERE, assert_same, drop_file

import tensio

SOLUBLE = {
    "surfactant.soluble": "(phase: Outer, initial: 1, diffusivity: 1, adsorption: 1, "
    "desorption: 1, saturation: 0.5)"
}
# A water drop of 20 micrometres in air, in a box that follows it.
FALLING = {
    "domain": "(geometry: Axisymmetric, lower: [0, -8e-5], upper: [6.2e-5, 6.6e-5], "
    "cells: [31, 73])",
    "boundaries": "(left: Axis, right: Slip, bottom: Open, top: Open)",
    "fluids": "Physical(inner: (density: 998, viscosity: 1e-3), outer: (density: 1.2, "
    "viscosity: 1.8e-5), surface_tension: 0.072, gravity: [0, -9.81])",
    "frame": "Following(axes: [Y])",
    "surfactant": None,
    "initial": "(shapes: [Sphere(center: [0, 0], radius: 2e-5)], inner_velocity: [0, -1])",
    "time.end": 2e-6,
    "output": {"series_every": 1e-6, "fields_every": 1e-6},
}


def test_tracks_name_the_parents_of_a_merger(tmp_path: Path) -> None:
    settings = {"domain.cells": [24, 48], "time.end": 2, "output.fields_every": 0}
    with pytest.warns(tensio.TensioWarning):
        run = tensio.run(tensio.example("merging_drops"), out=tmp_path / "out", set=settings)
    assert run.tracks is not None
    assert sorted(set(run.tracks["track"])) == [0, 1, 2]
    assert [sorted(parents.split()) for parents in run.tracks["parents"] if parents] == [["0", "1"]]


def test_the_tables_go_straight_into_pandas() -> None:
    run = tensio.run(DROP, "here")
    assert run.budget is not None
    for name, table in [("series", run.series), ("drops", run.drops), ("budget", run.budget)]:
        expected = pd.read_csv(f"here/{name}.csv")
        pd.testing.assert_frame_equal(pd.DataFrame(table), expected, check_exact=True)
    assert list(run.series["t"]) == list(run.times) == [0, 0.05, 0.1]
    assert (run.status, run.warnings, run.summary["cells"]) == ("completed", [], 50 * 35)
    with pytest.raises(KeyError, match="no deform; choose from t, step"):
        run.series["deform"]


@pytest.mark.parametrize(
    ("case", "settings"),
    [(DROP, SOLUBLE), (DROP, FALLING), (DROP, {"initial.shapes": []}), (SPHERE, {})],
    ids=["soluble", "falling", "empty", "three_dimensions"],
)
@pytest.mark.filterwarnings("ignore::tensio.TensioWarning")
def test_snapshots_and_the_checkpoint_hold_what_a_simulation_has(
    case: str, settings: tensio.Settings
) -> None:
    run, simulation = tensio.run(case, set=settings), tensio.Simulation(case, settings)
    assert len(run.times) > 1
    for index, time in enumerate(run.times):
        simulation.step(time)
        assert_same(run.fields(index), simulation.fields())
        assert_same(run.interface(index - len(run.times)), simulation.interface())
        assert simulation.measure() == {name: rows[index] for name, rows in run.series.items()}
    with pytest.raises(IndexError, match=f"the run has {len(run.times)}"):
        run.fields(len(run.times))

    bare = tensio.run(case, set={**settings, "output.fields_every": 0})
    assert_same(bare.fields(), run.fields())
    assert_same(bare.interface(-1), run.interface(-1))
    with pytest.raises(IndexError, match="fields_every"):
        bare.fields(0)


@pytest.mark.skipif("TENSIO_MPI" not in os.environ, reason="set TENSIO_MPI to that program")
def test_the_pieces_of_a_run_on_several_ranks_are_joined() -> None:
    launch = ["mpirun", "--oversubscribe", "--allow-run-as-root", "-n", "4"]
    arguments = ["run", drop_file(), "--out", "split", "--threads", "1", "--quiet"]
    subprocess.run([*launch, os.environ["TENSIO_MPI"], *arguments], check=True)
    assert len(list(Path("split/fields").glob("fields_00002_*.vti"))) == 4
    split, whole = tensio.load("split").fields(), tensio.run("drop.ron").fields()
    np.testing.assert_equal(split.coordinates, whole.coordinates)
    for name, values in whole.items():
        np.testing.assert_allclose(split[name], values, atol=1e-4, err_msg=name)
    assert_same(tensio.Simulation.from_checkpoint("split").fields(), split)


def test_no_run_is_replaced_without_force() -> None:
    first, second = tensio.run(drop_file()), tensio.run("drop.ron")
    assert (first.directory, second.directory) == (
        Path.cwd() / "out/drop",
        Path.cwd() / "out/drop_2",
    )
    with pytest.raises(tensio.InputError, match="already holds files"):
        tensio.run("drop.ron", out="out/drop")
    third = tensio.run("drop.ron", set={"time.end": 0.05}, force=True, threads=1)
    assert (third.directory, third.summary["threads"]) == (first.directory, 1)
    assert (first.series["t"][-1], third.series["t"][-1]) == (0.1, 0.05)
    with pytest.raises(tensio.InputError, match="replaced"):
        first.fields(0)


def test_a_refused_run_leaves_no_directory() -> None:
    with pytest.raises(tensio.CaseError, match="memory"):
        tensio.run(DROP, set={"domain.cells": [5_000_000, 3_500_000]})
    with pytest.raises(tensio.InputError, match="threads"):
        tensio.run(DROP, threads=0)
    assert not list(Path().glob("out/*"))


def test_an_extended_run_is_the_longer_one() -> None:
    extended = tensio.resume(tensio.run(DROP), {"time.end": 0.2})
    assert_same(extended.series, tensio.run(DROP, set={"time.end": 0.2}).series)


def test_a_run_starts_from_another_and_outlives_it() -> None:
    def continuation(weber: float) -> tensio.Run:
        seed = tensio.run(DROP, "seed", {"fluids.weber": weber}, force=True)
        settings = {"initial.from": seed, "time.end": 1, "time.stop_when": "t > 0.17"}
        return tensio.run(DROP, "next", {**settings, "output.fields_every": 0}, force=True)

    replaced, run = continuation(0.4), continuation(0.5)
    shutil.rmtree("seed")
    assert (run.series["t"][0], run.fields().time) == (0.1, 0.2)
    with pytest.raises(tensio.InputError, match="replaced"):
        replaced.fields()


def test_a_failed_run_keeps_its_output() -> None:
    with pytest.raises(tensio.RunError, match="likely cause") as caught:
        tensio.run(DROP, set=DOOMED)
    error = pickle.loads(pickle.dumps(caught.value))
    with pytest.warns(tensio.TensioWarning, match="failed"):
        run = tensio.load(error.directory)
    assert (run.summary["error"], run.fields().time) == (str(error), 0.05)


def test_a_runs_warnings_reach_python_once_each() -> None:
    with pytest.warns(tensio.TensioWarning) as caught:
        run = tensio.run(DROP, set={"domain.cells": [10, 7]})
    assert sorted(str(warning.message) for warning in caught) == sorted(run.warnings)
    assert any(warning.startswith("at t = ") for warning in run.warnings)


def test_a_killed_runs_half_row_is_left_out() -> None:
    summary = tensio.run(DROP, "here").directory / "summary.json"
    summary.write_text(summary.read_text().replace("completed", "running"))
    os.truncate("here/series.csv", Path("here/series.csv").stat().st_size - 9)
    with pytest.warns(tensio.TensioWarning, match="running"):
        assert list(tensio.load("here").series["t"]) == [0, 0.05]


@pytest.mark.parametrize("name", ["series.csv", "summary.json", "fields/fields_00002.vti"])
def test_a_damaged_file_is_named(name: str) -> None:
    os.truncate(tensio.run(DROP, "here").directory / name, 300)
    with pytest.raises(tensio.InputError, match=f"{name}: damaged"):
        tensio.load("here").fields()


def test_a_directory_without_a_run_is_refused() -> None:
    for directory, problem in [(".", "holds no run"), ("nowhere", "is no directory")]:
        with pytest.raises(tensio.InputError, match=problem):
            tensio.load(directory)


def test_a_notebook_gets_the_whole_report() -> None:
    run = tensio.run(DROP)
    shown = run._repr_html_() or ""
    assert shown.startswith("<iframe ")
    source = shown.split('srcdoc="')[1].split('"')[0]
    assert html.unescape(source) == (run.directory / "report.html").read_text()


def test_results_pass_between_processes() -> None:
    run = pickle.loads(pickle.dumps(tensio.run(DROP)))
    for result in (run.series, run.fields(), run.interface()):
        assert_same(pickle.loads(pickle.dumps(result)), result)
