"""Results as dictionaries of arrays, which pandas and `numpy.savez` take as they are."""

from collections.abc import Iterable, Sequence
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
AXES = "xyz"


class _Named(dict[str, NDArray[Any]]):
    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(f"there is no {name}; choose from {', '.join(self)}")

    def __repr__(self) -> str:
        return f"<tensio.{type(self).__name__} {self._extent()}: {', '.join(self)}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:  # noqa: ANN401
        """IPython would otherwise print every array, as it does for a plain dictionary."""
        printer.text(repr(self))

    def _extent(self) -> str:
        return f"of {len(next(iter(self.values()), ()))} rows"


class Table(_Named):
    """The columns of a CSV file, by name and in order. Counts are integers."""


class Fields(_Named):
    """The values at the cell centres at one time: `phi`, `gamma`, `gamma_hat`, `pressure`,
    `velocity` and, with a soluble surfactant, `concentration`.

    `fields["phi"][i, j]` lies at `fields.x[i]`, `fields.y[j]`, so an array's shape is the case's
    `domain.cells`. `velocity` has one more axis, with a component for each dimension.
    """

    time: float
    coordinates: tuple[Floats, ...]
    """For each axis, where the cell centres lie in the laboratory."""

    def __init__(
        self, time: float, coordinates: Sequence[Floats], arrays: Iterable[tuple[str, Floats]]
    ) -> None:
        super().__init__(arrays)
        self.time, self.coordinates = time, tuple(coordinates)

    @property
    def x(self) -> Floats:
        """The cell centres along the first axis, which is the radius when axisymmetric."""
        return self.coordinates[0]

    @property
    def y(self) -> Floats:
        """The cell centres along the second axis."""
        return self.coordinates[1]

    @property
    def z(self) -> Floats:
        """The cell centres along the third axis."""
        if len(self.coordinates) < len(AXES):
            raise AttributeError("there is no z in two dimensions; the axial coordinate is y")
        return self.coordinates[2]

    def _extent(self) -> str:
        cells = " x ".join(str(len(axis)) for axis in self.coordinates)
        return f"on {cells} cells at t = {self.time:g}"


class Interface(_Named):
    """The points of the phi = 0.5 contour at one time, in the columns `x`, `y`, (`z`,) `gamma` and
    `sigma`."""

    time: float
    points: Floats
    """The positions, with a row for each point."""
    curves: list[slice]
    """In two dimensions, the points of each curve. A closed one ends on its first position."""
    triangles: NDArray[np.int64]
    """In three, the numbers of each triangle's points, anticlockwise as seen from outside."""

    def __init__(
        self,
        time: float,
        points: Floats,
        gamma: Floats,
        sigma: Floats,
        curves: Iterable[tuple[int, int]],
        triangles: NDArray[np.int64],
    ) -> None:
        super().__init__(zip(AXES, points.T, strict=False), gamma=gamma, sigma=sigma)
        self.time, self.points, self.triangles = time, points, triangles
        self.curves = [slice(first, end) for first, end in curves]

    def _extent(self) -> str:
        return f"of {len(self.points)} points at t = {self.time:g}"
