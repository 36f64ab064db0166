"""Ctrl-C, progress, and the command's exit statuses."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

import pytest
from scenes import COMMAND, DOOMED, DROP, ENDLESS, assert_same, command, drop_file

import tensio
from tensio import _progress


def ctrl_c_once(is_under_way: Callable[[], bool]) -> None:
    """From another thread, which runs only if the solver has released the interpreter."""

    def press() -> None:
        while not is_under_way():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()


def test_an_interrupted_run_is_resumed_to_the_same_bits() -> None:
    ctrl_c_once(Path("here/series.csv").exists)
    with pytest.raises(KeyboardInterrupt, match=r"tensio\.resume\('here'\)"):
        tensio.run(DROP, "here", ENDLESS)
    with pytest.warns(tensio.TensioWarning, match="interrupted"):
        stopped = tensio.load("here")
    assert stopped.fields().time == stopped.summary["t"] > 0
    end = {"time.end": int(stopped.summary["t"]) + 2}
    assert_same(tensio.resume("here", end).series, tensio.run(DROP, set={**ENDLESS, **end}).series)


def test_an_interrupted_simulation_goes_on() -> None:
    simulation, other = tensio.Simulation(DROP, ENDLESS), tensio.Simulation(DROP, ENDLESS)
    times: list[float] = []
    ctrl_c_once(lambda: bool(times))
    with pytest.raises(KeyboardInterrupt):
        simulation.step(progress=times.append)
    assert 0 < times[0] <= simulation.time < simulation.end
    simulation.step(max_steps=3)
    other.step(max_steps=simulation.steps)
    assert simulation.measure() == other.measure()


@pytest.mark.parametrize("is_terminal", [False, True])
def test_only_a_long_computation_shows_progress(
    is_terminal: bool, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setattr(_progress, "monotonic", iter([0, 0, 1, 30]).__next__)
    meter = _progress.Meter(True)
    meter.update(1, 9)
    meter.update(2, 9)
    assert not capsys.readouterr().err
    meter.update(3, 9)
    start = "\r[######                  ]" if is_terminal else "tensio:"
    assert capsys.readouterr().err.rstrip() == f"{start}  25%  t = 3 of 9, 0:01:30 remaining"


def test_a_run_reports_its_progress_to_a_function() -> None:
    times: list[float] = []
    tensio.run(DROP, progress=times.append)
    assert times == sorted(times)
    assert times[-1] == 0.1


def test_the_command_has_the_programs_exit_statuses() -> None:
    assert command("--version").stdout == f"tensio {tensio.__version__}\n"
    assert command("check", drop_file()).returncode == 0
    doomed = [f"--set={key}={value}" for key, value in DOOMED.items()]
    assert command("run", "drop.ron", *doomed).returncode == 1
    assert [command(word, "missing.ron").returncode for word in ("run", "walk")] == [2, 2]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_command_with_a_checkpoint(number: signal.Signals) -> None:
    settings = [f"--set={key}={value}" for key, value in ENDLESS.items()]
    arguments = [str(COMMAND), "run", drop_file(), *settings]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        assert any("running" in line for line in process.stderr)
        process.send_signal(number)
        last_line = process.stderr.readlines()[-1]
    assert process.returncode == 130
    assert last_line.startswith("interrupted at t = ")
    assert Path("out/drop/checkpoint.bin").exists()


def test_the_command_does_not_import_numpy() -> None:
    script = "import sys, tensio.__main__; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
