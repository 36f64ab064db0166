"""Small runs of the real programs, each made once for all the tests that look at it."""

import csv
import os
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).parent
WORKSPACE = HERE.parent.parent

PATIENCE_SECONDS = 300
FAILED, INTERRUPTED = 1, 130

# The ranks share one machine, perhaps with fewer cores, and need no network.
MPIRUN = (
    "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader"
    " --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1"
)

SOLUBLE = (
    "surfactant.soluble=(phase: Outer, initial: 1, diffusivity: 0.1,"
    " adsorption: 2, desorption: 1, saturation: 0.5)"
)
FOLLOWING = ["frame=Following(axes: [Y])", "boundaries.bottom=Open", "boundaries.top=Open"]
NO_INTERFACE = ["initial=()", "surfactant=None"]
# The wall's speed is not a number after t = 0.3.
FAILING_SPEED = '"2 * sqrt(1 - t / 0.3)"'

Floats = NDArray[np.float64]


def program(variable: str, name: str) -> str:
    """The program that an environment variable names, or else the one that `cargo test` built."""
    path = WORKSPACE / (os.environ.get(variable) or f"target/debug/{name}")
    assert path.is_file(), f"there is no {path}: build it, or set {variable}"
    return str(path)


def tensio(ranks: int = 1) -> list[str]:
    if ranks == 1:
        return [program("TENSIO", "tensio")]
    return [*MPIRUN.split(), "-n", str(ranks), program("TENSIO_MPI", "tensio-mpi")]


def call(command: Sequence[str], status: int = 0) -> None:
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=False
    )
    assert done.returncode == status, done.stdout + done.stderr


def arguments(out: Path, case: str, settings: Sequence[str] = ()) -> list[str]:
    changes = [f"--set={setting}" for setting in settings]
    return [str(HERE / "cases" / f"{case}.ron"), f"--out={out}", "--threads=1", *changes]


def run(
    out: Path, case: str, settings: Sequence[str] = (), *, ranks: int = 1, status: int = 0
) -> None:
    call([*tensio(ranks), "run", *arguments(out, case, settings)], status)


def sweep(out: Path, variations: Sequence[str], status: int = 0, case: str = "planar") -> None:
    varied = [f"--vary={variation}" for variation in variations]
    call([*tensio(), "sweep", *arguments(out, case), *varied], status)


def converge(out: Path) -> None:
    call([*tensio(), "converge", *arguments(out, "planar", ["time.end=0.1"])])


def sweep_again_with_another_case(out: Path) -> None:
    sweep(out, ["fluids.weber=10"])
    changed = arguments(out, "planar", ["fluids.reynolds=5"])
    call([*tensio(), "sweep", *changed, "--vary=fluids.weber=0.1,1"])


def start_long_run(out: Path) -> subprocess.Popen[bytes]:
    """Returns once two frames are whole, which is a fortieth of the way."""
    settings = ["time.end=4", "time.step=0.0001"]
    command = [*tensio(), "run", *arguments(out, "planar", settings), "--quiet"]
    process = subprocess.Popen(command)
    frames = out / "frames.jsonl"
    while not (frames.exists() and frames.read_bytes().count(b"\n") >= 2):
        assert process.poll() is None, "the run ended before its second frame"
        time.sleep(0.01)
    return process


def report_while_running(out: Path) -> None:
    with start_long_run(out) as process:
        try:
            # Paused, so that its files stay those that the report was made from.
            process.send_signal(signal.SIGSTOP)
            os.waitpid(process.pid, os.WUNTRACED)
            call([*tensio(), "report", str(out)])
        finally:
            process.kill()


def interrupt(out: Path) -> None:
    with start_long_run(out) as process:
        process.terminate()
        assert process.wait() == INTERRUPTED


def report_case_alone(out: Path) -> None:
    out.mkdir()
    shutil.copy(HERE / "cases" / "planar.ron", out / "case.ron")
    call([*tensio(), "report", str(out)])


def resume_on_ranks(out: Path) -> None:
    """Leaves series that list both whole and split snapshots."""
    run(out, "planar", ["time.end=0.25"])
    call([*tensio(ranks=2), "resume", str(out), "--threads=1", "--set=time.end=0.5"])


def write_refined_example(out: Path, *choices: str) -> None:
    call([program("TENSIO_REFINED_EXAMPLE", "examples/refined"), str(out), *choices])


def write_solids_example(out: Path, choice: str) -> None:
    call([program("TENSIO_SOLIDS_EXAMPLE", "examples/solids"), str(out), choice])


RECIPES: dict[str, Callable[[Path], None]] = {
    "planar": partial(run, case="planar"),
    "axisymmetric": partial(run, case="axisymmetric"),
    "3d": partial(run, case="three_dimensions"),
    "prescribed": partial(run, case="prescribed"),
    "straddling": partial(run, case="prescribed", settings=["initial.shapes.1.center.0=5.2"]),
    "soluble": partial(run, case="axisymmetric", settings=[SOLUBLE]),
    "following": partial(run, case="axisymmetric", settings=FOLLOWING),
    "clean": partial(run, case="planar", settings=["surfactant=None"]),
    "no_interface": partial(run, case="planar", settings=NO_INTERFACE),
    "no_interface_3d": partial(run, case="three_dimensions", settings=NO_INTERFACE),
    "failed": partial(
        run, case="planar", settings=[f"boundaries.top.velocity.0={FAILING_SPEED}"], status=FAILED
    ),
    "running": report_while_running,
    "interrupted": interrupt,
    "case_alone": report_case_alone,
    "converge": converge,
    "sweep_one_key": partial(sweep, variations=["initial.shapes.0.radius=0.7,1,1.1"]),
    "sweep_two_keys": partial(sweep, variations=["fluids.weber=1,2", "surfactant.initial=0.2,0.6"]),
    "sweep_failed": partial(
        sweep, variations=[f"boundaries.top.velocity.0=2,{FAILING_SPEED}"], status=FAILED
    ),
    # The second drop overlaps the first, unless its centre is at 4.4.
    "sweep_regimes": partial(
        sweep,
        case="prescribed",
        variations=["initial.shapes.1.center.0=2,2.6,4.4", "domain.cells=[64,32],[96,48]"],
    ),
    "sweep_3d": partial(
        sweep, case="three_dimensions", variations=["initial.shapes.0.radius=0.9,1.1"]
    ),
    "sweep_outdated": sweep_again_with_another_case,
    "resting": partial(run, case="resting"),
    "synthetic_refined": write_refined_example,
    "synthetic_refined_3d": lambda out: write_refined_example(out, "3d"),
    "synthetic_solids": partial(write_solids_example, choice="planar"),
    "synthetic_solids_axisymmetric": partial(write_solids_example, choice="axisymmetric"),
    "synthetic_solids_3d": partial(write_solids_example, choice="3d"),
    "synthetic_solids_sweep": partial(write_solids_example, choice="sweep"),
    "mpi_planar": partial(run, case="planar", ranks=4),
    "mpi_soluble": partial(run, case="axisymmetric", settings=[SOLUBLE], ranks=3),
    "mpi_3d": partial(run, case="three_dimensions", ranks=4),
    "mpi_resumed": resume_on_ranks,
}


class Runs:
    """The output directory of each recipe, made when it is first asked for."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.made: set[str] = set()

    def __getitem__(self, name: str) -> Path:
        out = self.folder / name
        if name not in self.made:
            shutil.rmtree(out, ignore_errors=True)
            RECIPES[name](out)
            self.made.add(name)
        return out


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_columns(path: Path) -> dict[str, Floats]:
    rows = read_rows(path)
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}
