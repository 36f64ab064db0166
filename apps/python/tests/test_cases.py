"""A case as a path, text or dictionary, and `set`."""

from pathlib import Path

import numpy as np
import pytest
from scenes import DROP, command, drop_file

import tensio

DICTIONARY: dict[str, object] = {
    "domain": {
        "geometry": "Planar",
        "lower": (-2, -1.5),
        "upper": np.array([3.0, 2.0]),
        "cells": np.array([50, 35]),
    },
    "boundaries": {
        "left": "Periodic",
        "right": "Periodic",
        "bottom": {"NoSlip": None},
        "top": {"MovingWall": {"velocity": [1, 0]}},
    },
    "fluids": {"Dimensionless": {"reynolds": 1, "weber": np.float32(0.5), "froude": None}},
    "surfactant": {
        "initial": "0.4 + 0.1 * x",
        "peclet": np.int64(1),
        "equation_of_state": "Linear(elasticity: 0.2)",
        "marangoni": np.True_,
    },
    "initial": {"shapes": [{"Sphere": {"center": [0.5, 0.25], "radius": 1}}]},
    "time": {"end": 0.1},
    "output": {"series_every": 0.05, "fields_every": 0.05},
    "numerics": {},
}


def test_every_form_gives_the_case_that_the_command_runs() -> None:
    assert command("run", drop_file(), "--out", "command").returncode == 0
    forms: list[tensio.Case] = ["drop.ron", Path("drop.ron"), DROP, " ".join(DROP.split())]
    for case in [*forms, DICTIONARY]:
        run = tensio.run(case)
        for name in ("case.ron", "series.csv"):
            assert (run.directory / name).read_text() == Path("command", name).read_text()


@pytest.mark.parametrize(
    ("key", "value", "ron"),
    [
        ("fluids.weber", np.float64(1 / 3), "0.3333333333333333"),
        ("fluids.weber", "1 / 4", '"1 / 4"'),
        ("time.step", 5e-3, "0.005"),
        ("domain.cells", np.array([60, 42]), "[60,42]"),
        ("domain.cells", "[60, 42]", "[60,42]"),
        ("surfactant", None, "None"),
        ("surfactant", "None", "None"),
        ("surfactant.marangoni", False, "false"),
        ("numerics.capillary", "Fecsf", "Fecsf"),
        ("surfactant.equation_of_state", "Langmuir(elasticity: 0.1)", "Langmuir(elasticity: 0.1)"),
        ("surfactant.equation_of_state", {"Linear": {"elasticity": 0.5}}, "Linear(elasticity:0.5)"),
        ("surfactant.initial", "(3 + x) / 10", '"(3 + x) / 10"'),
        ("surfactant.initial", "max(0.3, x / 4)", '"max(0.3, x / 4)"'),
        ("surfactant.initial", '"0.3 + 0.1 * x"', '"0.3 + 0.1 * x"'),
        ("initial.velocity", ["y / 9", 0], '["y / 9", 0]'),
        ("initial.shapes.0", {"Implicit": "1 - hypot(x, y)"}, 'Implicit("1 - hypot(x, y)")'),
        ("contact_angles", {"top": 60}, "(top: 60)"),
        ("contact_angles", "(top: 60)", "(top: 60)"),
        ("title", "Drop(s) [é]", '"Drop(s) [é]"'),
        ("title", "None", '"None"'),
        ("title", 'a "b"\\\n', r'"a \"b\"\\\n"'),
    ],
)
@pytest.mark.filterwarnings("ignore::tensio.TensioWarning")
def test_a_python_value_sets_what_its_ron_does(key: str, value: object, ron: str) -> None:
    outcome = command("run", drop_file(), "--out", "command", "--set", f"{key}={ron}")
    assert outcome.returncode == 0, outcome.stderr
    assert tensio.run("drop.ron", set={key: value}).case == Path("command/case.ron").read_text()


def test_parameters_are_a_map_even_with_one_capitalised_name() -> None:
    shapes = [{"Sphere": {"center": [0.5, 0.25], "radius": "R"}}]
    case = {**DICTIONARY, "parameters": {"R": 1}, "initial": {"shapes": shapes}}
    changes: list[tuple[tensio.Settings, float]] = [
        ({}, 1),
        ({"parameters.R": 0.9}, 0.9),
        ({"parameters": {"R": "1.1"}}, 1.1),
    ]
    for settings, radius in changes:
        volume = tensio.Simulation(case, settings).measure()["volume"]
        assert volume == pytest.approx(np.pi * radius**2, rel=0.01)


def test_a_mistake_raises_the_commands_message() -> None:
    printed = command("run", drop_file(), "--set", "fluids.renolds=2").stderr
    with pytest.raises(tensio.CaseError, match="did you mean `reynolds`") as caught:
        tensio.run("drop.ron", set={"fluids.renolds": 2})
    assert (f"error: {caught.value}\n", caught.value.field) == (printed, "fluids.renolds")
    assert not Path("out").exists()


def test_a_missing_file_is_not_taken_for_text() -> None:
    with pytest.raises(tensio.CaseError, match=r"drop \(1\)\.ron: cannot read the file"):
        tensio.Simulation("drop (1).ron")


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 1j, {1}, {1: 2}, b"1", -1])
def test_a_useless_value_is_refused_by_its_field(value: object) -> None:
    with pytest.raises(tensio.CaseError, match=r"time\.end"):
        tensio.Simulation({**DICTIONARY, "time": {"end": value}})
    with pytest.raises(tensio.CaseError, match=r"time\.end"):
        tensio.Simulation(DROP, {"time.end": value})


def test_a_dictionary_that_holds_itself_is_refused() -> None:
    case: dict[str, object] = {}
    case["time"] = case
    with pytest.raises(tensio.CaseError, match="nested deeper"):
        tensio.Simulation(case)


def test_the_built_in_cases_are_the_commands() -> None:
    assert tensio.examples() == [row.split()[0] for row in command("example").stdout.splitlines()]
    assert tensio.example("shear_drop") == command("example", "shear_drop").stdout
    with pytest.raises(tensio.InputError, match="shear_drop"):
        tensio.example("shear")
