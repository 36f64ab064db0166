"""Showing how far a long computation has come."""

import sys
from collections.abc import Callable
from datetime import timedelta
from time import monotonic
from typing import TypeAlias

Progress: TypeAlias = bool | Callable[[float], object]
"""Whether to show progress, or a function to call with the simulated time instead."""

# Python regains control this often while the solver works, in milliseconds.
POLL = 100
# Nothing is shown of a computation that takes fewer seconds than this.
PATIENCE = 2.0
BAR_WIDTH = 24


class Meter:
    """A bar on a terminal and in a notebook, and otherwise a line for each tenth."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._began = monotonic()
        # The wall time and the simulated time of the first update.
        self._first: tuple[float, float] | None = None
        self._tenths = 0
        self._drawn = 0

    def update(self, time: float, end: float) -> None:
        if callable(self._progress):
            self._progress(time)
            return
        now = monotonic()
        then, start = self._first = self._first or (now, time)
        is_long = now - self._began >= PATIENCE
        if not (self._progress and is_long and start < time < end) or sys.stderr is None:
            return
        share = (time - start) / (end - start)
        left = timedelta(seconds=round(min((now - then) * (1 / share - 1), 1e9)))
        text = f"{int(100 * share):3}%  t = {time:.4g} of {end:.4g}, {left} remaining"
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            filled = int(BAR_WIDTH * share)
            self._draw(f"[{'#' * filled:{BAR_WIDTH}}] {text}")
        elif int(10 * share) > self._tenths:
            self._tenths = int(10 * share)
            print(f"tensio: {text}", file=sys.stderr, flush=True)

    def close(self) -> None:
        """Takes the bar off its line, until the next update."""
        if self._drawn:
            self._draw("", end="\r")

    def _draw(self, line: str, end: str = "") -> None:
        print(f"\r{line:{self._drawn or 1}}", end=end, file=sys.stderr, flush=True)
        self._drawn = len(line)
