"""Small cases that give no warning, and the installed command."""

import subprocess
import sysconfig
from pathlib import Path

import numpy as np

import tensio

COMMAND = Path(sysconfig.get_path("scripts"), "tensio")

# A laden drop off the centre of an oblong box, so that no two axes can be mistaken.
DROP = """Case(
    version: 1,
    domain: (geometry: Planar, lower: [-2, -1.5], upper: [3, 2], cells: [50, 35]),
    boundaries: (
        left: Periodic, right: Periodic, bottom: NoSlip, top: MovingWall(velocity: [1, 0]),
    ),
    fluids: Dimensionless(reynolds: 1, weber: 0.5),
    surfactant: (initial: "0.4 + 0.1 * x", peclet: 1, equation_of_state: Linear(elasticity: 0.2)),
    initial: (shapes: [Sphere(center: [0.5, 0.25], radius: 1)]),
    time: (end: 0.1),
    output: (series_every: 0.05, fields_every: 0.05),
)"""

# A sphere in the flow (y, 2 z, 3 x).
SPHERE = """Case(
    version: 1,
    domain: (
        geometry: Cartesian3d,
        lower: [-1.5, -1.6, -1.7], upper: [1.5, 1.6, 1.7], cells: [30, 32, 34],
    ),
    boundaries: (left: Open, right: Open, bottom: Open, top: Open, back: Open, front: Open),
    flow: Prescribed(velocity: ["y", "2 * z", "3 * x"]),
    initial: (shapes: [Sphere(center: [0, 0, 0], radius: 0.9)]),
    time: (end: 0.01),
    output: (series_every: 0.01, fields_every: 0.01),
)"""

# With these, the drop's run lasts for minutes.
ENDLESS = {"time.end": 1e4, "output.series_every": 1, "output.fields_every": 0}
# With these, it fails at t = 0.06.
DOOMED = {"boundaries.top": 'MovingWall(velocity: ["sqrt(0.06 - t)", 0])'}


def command(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def drop_file() -> str:
    Path("drop.ron").write_text(DROP)
    return "drop.ron"


def assert_same(
    one: tensio.Table | tensio.Fields | tensio.Interface,
    other: tensio.Table | tensio.Fields | tensio.Interface,
) -> None:
    """Both have the same arrays and attributes, to the bit."""
    np.testing.assert_equal((list(one), dict(one)), (list(other), dict(other)))
    np.testing.assert_equal(vars(one), vars(other))
