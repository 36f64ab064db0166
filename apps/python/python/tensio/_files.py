"""Reading the CSV and VTK files that Tensio writes; not every file in those formats."""

import csv
import io
from base64 import b64decode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from ._arrays import Fields, Floats, Interface, Table
from ._errors import InputError
from ._leaves import Leaves

VTK_TYPES = {"Float64": "<f8", "UInt64": "<i8", "Int32": "<i4", "UInt8": "u1"}
# A VTK array begins with its size in bytes, in this many bytes.
HEADER = 8


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns whatever is wrong with the file into an error that names it."""
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from error
    except (ValueError, LookupError, csv.Error, ElementTree.ParseError) as error:
        raise InputError(f"{path}: damaged, or not as Tensio wrote it: {error}") from error


def read_table(path: Path, *, is_growing: bool) -> Table:
    """A file that `is_growing` may end within a row, which is then left out."""
    with reading(path):
        text = path.read_text(encoding="utf-8-sig")
        whole = text[: text.rfind("\n") + 1] if is_growing else text
        rows = (row for row in csv.reader(io.StringIO(whole)) if row)
        return Table((name, _column(name, cells, path)) for name, *cells in zip(*rows, strict=True))


def _column(name: str, cells: Sequence[str], path: Path) -> NDArray[Any]:
    """Only counts are written without a point or an exponent."""
    if (path.name, name) == ("tracks.csv", "parents"):
        return np.array(cells, dtype=str)
    if cells:
        with suppress(ValueError, OverflowError):
            return np.array([int(cell) for cell in cells], dtype=np.int64)
    return np.array([float(cell or "nan") for cell in cells])


def read_index(path: Path) -> list[tuple[float, Path]]:
    """The time and the file of each snapshot in a `.pvd` file; none if there is no such file."""
    if not path.exists():
        return []
    with reading(path):
        entries = [entry.attrib for entry in ElementTree.parse(path).iter("DataSet")]
        # The fields of a run that has gained levels have the interface as a second part.
        own = [entry for entry in entries if entry.get("part", "0") == "0"]
        return [(float(entry["timestep"]), path.parent / entry["file"]) for entry in own]


def read_fields(time: float, path: Path) -> Fields:
    """A `.vti` file, or a `.pvti` file and the pieces that it joins."""
    with reading(path):
        image = ElementTree.parse(path).getroot()[0]
        cells = [span.stop for span in _spans(image.attrib["WholeExtent"])]
        arrays: dict[str, Floats] = {}
        for piece in image.iter("Piece"):
            if source := piece.get("Source"):
                with reading(path.parent / source):
                    _paste(ElementTree.parse(path.parent / source).getroot()[0][0], cells, arrays)
            else:
                _paste(piece, cells, arrays)
        origin, spacing = (map(float, image.attrib[key].split()) for key in ("Origin", "Spacing"))
        axes = zip(origin, spacing, cells, strict=False)
        centres = [lower + (np.arange(count) + 0.5) * h for lower, h, count in axes]
        return Fields(time, centres, arrays.items())


def _spans(extent: str) -> list[slice]:
    """The cells along each axis that has any."""
    ends = [int(end) for end in extent.split()]
    return [slice(*pair) for pair in zip(ends[::2], ends[1::2], strict=True) if pair[1] > pair[0]]


def _paste(piece: ElementTree.Element, cells: list[int], arrays: dict[str, Floats]) -> None:
    """Copies a piece's values into the arrays of the whole grid."""
    spans = _spans(piece.attrib["Extent"])
    counts = [span.stop - span.start for span in spans]
    for element in piece.iter("DataArray"):
        # In the file a cell's components vary fastest, and then x, y and z.
        values = np.moveaxis(_values(element).reshape([-1, *counts], order="F"), 0, -1)
        values = values[..., 0] if values.shape[-1] == 1 else values[..., : len(cells)]
        if (name := element.attrib["Name"]) not in arrays:
            arrays[name] = np.full([*cells, *values.shape[len(cells) :]], np.nan, order="F")
        arrays[name][tuple(spans)] = values


def holds_leaves(path: Path) -> bool:
    """Whether a snapshot is that of a refined grid."""
    return path.suffix in {".vtu", ".pvtu"}


def read_leaves(time: float, path: Path) -> Leaves:
    """A `.vtu` file, or a `.pvtu` file and the pieces that it joins."""
    with reading(path):
        parts = []
        for piece in ElementTree.parse(path).iter("Piece"):
            if source := piece.get("Source"):
                with reading(path.parent / source):
                    parts.append(_cells(ElementTree.parse(path.parent / source).getroot()[0][0]))
            else:
                parts.append(_cells(piece))
        arrays = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        lower, upper = arrays.pop("lower"), arrays.pop("upper")
        dimensions = np.count_nonzero(upper[0] > lower[0])
        for name, values in arrays.items():
            arrays[name] = values[:, 0] if values.shape[1] == 1 else values[:, :dimensions]
        return Leaves(time, lower[:, :dimensions], upper[:, :dimensions], arrays)


def _cells(piece: ElementTree.Element) -> dict[str, NDArray[Any]]:
    """The corners `lower` and `upper` and the arrays of a piece, with a row for each cell."""

    def arrays(part: str) -> dict[str, NDArray[Any]]:
        return {
            array.attrib["Name"]: _values(array).reshape(
                -1, int(array.attrib["NumberOfComponents"])
            )
            for array in piece.iterfind(f"{part}/DataArray")
        }

    points, cells = arrays("Points")["Points"], arrays("Cells")
    corners, ends = cells["connectivity"][:, 0], cells["offsets"][:, 0]
    # A cell's first corner is its lowest, and its last is its highest.
    starts = ends - np.diff(ends, prepend=0)
    bounds = {"lower": points[corners[starts]], "upper": points[corners[ends - 1]]}
    return bounds | arrays("CellData")


def read_interface(time: float, path: Path) -> Interface:
    """A `.vtp` file, which has lines in two dimensions and polygons in three."""
    with reading(path):
        piece = ElementTree.parse(path).getroot()[0][0]
        arrays = {array.attrib["Name"]: _values(array).copy() for array in piece.iter("DataArray")}
        points, corners = arrays["Points"].reshape(-1, 3), arrays["connectivity"]
        curves: list[tuple[int, int]] = []
        if piece.find("Polys") is None:
            # A curve's points are consecutive.
            ends = pairwise([0, *arrays["offsets"]])
            curves = [(int(corners[first]), int(corners[end - 1]) + 1) for first, end in ends]
            points, corners = points[:, :2], corners[:0]
        triangles = corners.reshape(-1, 3)
        return Interface(time, points, arrays["gamma"], arrays["sigma"], curves, triangles)


def _values(array: ElementTree.Element) -> NDArray[Any]:
    data = b64decode(array.text or "")
    if int.from_bytes(data[:HEADER], "little") != len(data) - HEADER:
        raise ValueError(f"the array {array.get('Name')} has the wrong length")
    return np.frombuffer(memoryview(data)[HEADER:], dtype=VTK_TYPES[array.attrib["type"]])
