"""A `Simulation`, step by step."""

import multiprocessing
import threading

import numpy as np
import pytest
from scenes import DOOMED, DROP, SPHERE, assert_same

import tensio


def test_a_step_arrives_unless_its_steps_are_limited() -> None:
    at_once, one_by_one = tensio.Simulation(DROP), tensio.Simulation(DROP)
    at_once.step(0.07)
    assert (at_once.time, at_once.measure()["t"]) == (0.07, 0.07)
    calls = 0
    while one_by_one.time < 0.07:
        one_by_one.step(0.07, max_steps=1)
        calls += 1
    assert calls == at_once.steps > 1
    assert one_by_one.measure() == at_once.measure()
    at_once.step()
    assert at_once.time == at_once.end == 0.1


def test_a_time_that_cannot_be_reached_is_not_passed_over() -> None:
    simulation = tensio.Simulation(DROP)
    simulation.step(0.02)
    with pytest.warns(tensio.TensioWarning, match="already past"):
        simulation.step(0.01)
    with pytest.raises(tensio.InputError, match="finite"):
        simulation.step(float("nan"))
    with pytest.raises(tensio.InputError, match="max_steps"):
        simulation.step(1, max_steps=-1)
    assert simulation.time == 0.02


def test_a_drop_at_rest_holds_the_laplace_pressure() -> None:
    simulation = tensio.Simulation(DROP, {"surfactant": None, "boundaries.top": "NoSlip"})
    simulation.step()
    fields = simulation.fields()
    assert (fields["phi"].shape, fields["velocity"].shape) == ((50, 35), (50, 35, 2))
    radius = np.hypot(fields.x[:, np.newaxis] - 0.5, fields.y - 0.25)
    inside, outside = radius < 0.5, radius > 1.5
    assert fields["phi"][inside].min() > 0.99
    assert fields["phi"][outside].max() < 0.01
    jump = fields["pressure"][inside].mean() - fields["pressure"][outside].mean()
    assert jump == pytest.approx(2, rel=0.01)


def test_the_interface_is_the_circle_with_its_coverage() -> None:
    interface = tensio.Simulation(DROP).interface()
    (curve,) = interface.curves
    x, y = interface.points[curve].T
    assert (x[0], y[0]) == (x[-1], y[-1])
    np.testing.assert_allclose(np.hypot(x - 0.5, y - 0.25), 1, atol=0.005)
    np.testing.assert_allclose(interface["gamma"], 0.4 + 0.1 * interface["x"], atol=0.005)
    np.testing.assert_allclose(interface["sigma"], 2 * (1 - 0.2 * interface["gamma"]))


def test_in_three_dimensions_the_axes_are_x_y_z_and_triangles_enclose_the_sphere() -> None:
    simulation = tensio.Simulation(SPHERE)
    fields, interface = simulation.fields(), simulation.interface()
    x, y, z = np.meshgrid(fields.x, fields.y, fields.z, indexing="ij")
    np.testing.assert_allclose(fields["velocity"], np.stack([y, 2 * z, 3 * x], axis=-1), atol=1e-12)
    volume = np.linalg.det(interface.points[interface.triangles]).sum() / 6
    assert volume == pytest.approx(4 / 3 * np.pi * 0.9**3, rel=0.02)


def test_fields_are_a_copy() -> None:
    simulation = tensio.Simulation(DROP)
    before = simulation.fields()
    simulation.fields()["phi"][:] = 0
    assert_same(simulation.fields(), before)


def test_after_a_failure_nothing_is_measured() -> None:
    simulation = tensio.Simulation(DROP, DOOMED)
    for call in (simulation.step, simulation.step, simulation.measure, simulation.fields):
        with pytest.raises(tensio.RunError, match=r"the run failed at t = 0\.0"):
            call()


def test_a_coarse_grid_draws_a_warning_at_the_callers_line() -> None:
    with pytest.warns(tensio.TensioWarning, match="cells per radius") as caught:
        simulation = tensio.Simulation(DROP, {"domain.cells": [20, 14]})
    assert [str(warning.message) for warning in caught] == simulation.warnings
    assert {warning.filename for warning in caught} == {__file__}


def test_threads_that_share_a_simulation_take_turns() -> None:
    shared, alone = tensio.Simulation(DROP), tensio.Simulation(DROP)
    threads = [threading.Thread(target=shared.step) for _ in range(3)]
    for thread in threads:
        thread.start()
    alone.step()
    for thread in threads:
        thread.join()
    assert shared.measure() == alone.measure()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_can_go_on() -> None:
    simulation = tensio.Simulation(DROP, threads=2)
    simulation.step(0.05)
    child = multiprocessing.get_context("fork").Process(target=simulation.step, daemon=True)
    child.start()
    child.join(timeout=120)
    assert child.exitcode == 0
