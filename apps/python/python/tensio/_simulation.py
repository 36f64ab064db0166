"""A case that advances under a script's control."""

import math
import operator
from contextlib import closing
from pathlib import Path

from . import _native
from ._arrays import Fields, Interface
from ._case import Case, Settings, StrPath, read, thread_count
from ._errors import InputError, warn
from ._progress import POLL, Meter, Progress


class Simulation:
    """A case in progress, from t = 0 or the end of its `initial.from`. It writes no files.

    `set` changes the case as `--set` does. The results do not depend on `threads`.
    """

    def __init__(
        self, case: Case, set: Settings | None = None, *, threads: int | None = None
    ) -> None:
        self._adopt(_native.Simulation.start(read(case, set), thread_count(threads)))

    @classmethod
    def from_checkpoint(cls, directory: StrPath, *, threads: int | None = None) -> "Simulation":
        """The state at the last checkpoint of a run. Nothing in its directory is changed."""
        simulation = cls.__new__(cls)
        solver = _native.Simulation.from_checkpoint(Path(directory), thread_count(threads))
        simulation._adopt(solver)
        return simulation

    def _adopt(self, solver: _native.Simulation) -> None:
        self._solver = solver
        for message in solver.warnings:
            warn(message)

    @property
    def time(self) -> float:
        """The simulated time."""
        return self._solver.clock()[0]

    @property
    def steps(self) -> int:
        """The number of time steps taken."""
        return self._solver.clock()[1]

    @property
    def end(self) -> float:
        """The case's `time.end`. A simulation may go beyond it."""
        return self._solver.end

    @property
    def warnings(self) -> list[str]:
        """What was doubtful at the start."""
        return self._solver.warnings

    def step(
        self, until: float | None = None, *, max_steps: int | None = None, progress: Progress = True
    ) -> None:
        """Advances to exactly the time `until`, by default the case's end, in as many time steps as
        that takes but no more than `max_steps`.

        After Ctrl-C the simulation stands at the end of a step, and can go on. After a `RunError`
        its state is of no use, and every method raises that error again.
        """
        until = self.end if until is None else until
        if not math.isfinite(until):
            raise InputError(f"`until` must be a finite time, but is {until}")
        if max_steps is not None and operator.index(max_steps) < 0:
            raise InputError(f"`max_steps` must be 0 or more, but is {max_steps}")
        if until < self.time and not math.isclose(until, self.time):
            warn("the simulation is already past `until`, which is a time and not a step's length")
        last_step = None if max_steps is None else self.steps + operator.index(max_steps)
        with closing(Meter(progress)) as meter:
            while self.time < until and self.steps != last_step:
                self._solver.advance(until, last_step, POLL)
                meter.update(self.time, until)

    def measure(self) -> dict[str, float]:
        """A row of `series.csv` for the present state."""
        return dict(self._solver.measure())

    def fields(self) -> Fields:
        """A copy of the present fields."""
        return Fields(**self._solver.fields())

    def interface(self) -> Interface:
        """The present interface."""
        return Interface(**self._solver.interface())

    def __repr__(self) -> str:
        return f"<tensio.Simulation at t = {self.time:g}, after {self.steps} steps>"
