"""The cells of a refined grid, and their values on a uniform one."""

import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import AXES, Fields, Floats, _Named
from ._errors import InputError

# More cells than this would take over 60 GB.
MOST_CELLS = 2**30


class Leaves(_Named):
    """The cells of a refined grid that no finer ones cover, at one time, with a row for each: its
    centre `x`, `y`, (`z`,) its side `size`, its `level`, and the arrays of `Fields`."""

    time: float

    def __init__(
        self, time: float, lower: Floats, upper: Floats, arrays: Mapping[str, NDArray[Any]]
    ) -> None:
        self.time, self._arrays = time, list(arrays)
        self._origin, levels = lower.min(axis=0), arrays["level"]
        lengths, coarsest = upper.max(axis=0) - self._origin, levels.argmin()
        # The difference of a cell's corners is rounded, but near enough to count the cells by.
        rough = np.ldexp(upper[coarsest] - lower[coarsest], levels[coarsest])
        self._counts = [round(count) for count in lengths / rough]
        self._spacing = float(lengths[0]) / self._counts[0]
        super().__init__(zip(AXES, (0.5 * (lower + upper)).T, strict=False))
        self.update(size=np.ldexp(self._spacing, -levels), **arrays)

    def on_level(self, level: int) -> Fields:
        """The fields on the uniform grid of a level. Each cell has the values of the leaf that
        holds it, or the mean by size of the finer leaves in it, and the finest of their levels."""
        dimensions = len(self._counts)
        most = (math.log2(MOST_CELLS) - math.log2(math.prod(self._counts))) // dimensions
        if not 0 <= operator.index(level) <= max(most, 0):
            raise InputError(
                f"the whole box cannot be held at level {level}\n"
                f"  help: choose a level from 0 to {max(most, 0):g}, or work with the leaves"
            )
        places = np.stack([self[name] for name in AXES[:dimensions]], axis=1)
        indices = ((places - self._origin) / self["size"][:, None]).astype(np.intp)
        rows = self._holding_rows(indices, level)
        finer = np.flatnonzero(self["level"] > level)
        depth = self["level"][finer] - level
        cells = tuple((indices[finer] >> depth[:, None]).T)
        shares = np.ldexp(1.0, -dimensions * depth)
        # The shares are powers of two, so their sums are exact.
        filled = (rows >= 0).astype(float)
        np.add.at(filled, cells, shares)
        if np.any(filled != 1):
            raise InputError("the snapshot is damaged: its cells do not fill the box")
        h = math.ldexp(self._spacing, -level)
        axes = zip(self._origin, rows.shape, strict=True)
        centres = [lower + (np.arange(count) + 0.5) * h for lower, count in axes]

        def on_cells(name: str) -> NDArray[Any]:
            own = self[name][finer]
            values: NDArray[Any] = self[name][rows]
            values[cells] = 0
            if np.issubdtype(own.dtype, np.integer):
                np.maximum.at(values, cells, own)
            else:
                np.add.at(values, cells, (own.T * shares).T)
            return values

        return Fields(self.time, centres, ((name, on_cells(name)) for name in self._arrays))

    def _holding_rows(self, indices: NDArray[np.intp], level: int) -> NDArray[np.intp]:
        """For each cell of a level, the row of the leaf that holds it, or -1 if there is none.
        `indices` place each leaf among the cells of its own level."""
        rows = np.full(self._counts, -1, dtype=np.intp)
        for own in range(level + 1):
            for axis in range(rows.ndim if own > 0 else 0):
                rows = rows.repeat(2, axis)
            leaves = np.flatnonzero(self["level"] == own)
            rows[tuple(indices[leaves].T)] = leaves
        return rows

    def _extent(self) -> str:
        return f"of {len(self['level'])} cells at t = {self.time:g}"
