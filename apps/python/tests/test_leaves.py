"""The snapshots of a refined grid, read back."""

from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import ArrayLike
from scenes import DROP

import tensio

# Micrometre cells far from the origin. Of 2 x 1 cells, the right one is divided into four.
ORIGIN, H = np.array([0.3, -0.1, 0]), 1e-6 / 3
LEAVES = [(0, 0, 0), (1, 2, 0), (1, 3, 0), (1, 2, 1), (1, 3, 1)]
KINDS = {"Float64": "<f8", "Int32": "<i4"}


def element(name: str, kind: str, values: ArrayLike, components: int = 1) -> str:
    data = np.asarray(values, dtype=KINDS[kind]).tobytes()
    text = b64encode(len(data).to_bytes(8, "little") + data).decode()
    declared = f'type="{kind}" Name="{name}" NumberOfComponents="{components}"'
    return f"<DataArray {declared}>{text}</DataArray>"


def piece(numbers: list[int]) -> str:
    """The pressure is the leaf's number, and the velocity has its level and that number."""
    leaves = [LEAVES[number] for number in numbers]
    corners = [(0, 0), (1, 0), (0, 1), (1, 1)]
    points = [
        ORIGIN + H / 2**level * np.array([i + a, j + b, 0])
        for level, i, j in leaves
        for a, b in corners
    ]
    velocity = [[LEAVES[number][0], number, 0] for number in numbers]
    return (
        f"<Piece><Points>{element('Points', 'Float64', points, 3)}</Points><Cells>"
        + element("connectivity", "Int32", range(len(points)))
        + element("offsets", "Int32", range(4, len(points) + 1, 4))
        + "</Cells><CellData>"
        + element("pressure", "Float64", numbers)
        + element("velocity", "Float64", velocity, 3)
        + element("level", "Int32", [level for level, _, _ in leaves])
        + "</CellData></Piece>"
    )


def run_with_pieces(*pieces: list[int]) -> tensio.Run:
    """A run whose only snapshot holds these leaves of each rank."""
    out = tensio.run(DROP, set={"time.end": 1e-3, "output.fields_every": 1e-3}).directory

    def write(path: Path, content: str) -> None:
        path.write_text(f"<VTKFile><Grid>{content}</Grid></VTKFile>")

    for rank, numbers in enumerate(pieces):
        write(out / f"{rank}.vtu", piece(numbers))
    write(out / "all.pvtu", "".join(f'<Piece Source="{n}.vtu"/>' for n in range(len(pieces))))
    write(out / "fields.pvd", '<DataSet timestep="0.5" file="all.pvtu"/>')
    return tensio.load(out)


def test_the_leaves_of_all_ranks_make_one_table() -> None:
    leaves = run_with_pieces([], [0, 1], [2, 3, 4]).leaves()
    assert list(leaves) == ["x", "y", "size", "pressure", "velocity", "level"]
    assert_allclose((leaves["x"] - ORIGIN[0]) / H, [0.5, 1.25, 1.75, 1.25, 1.75])
    assert_allclose(leaves["size"] / H, [1, 0.5, 0.5, 0.5, 0.5])
    assert_array_equal(leaves["velocity"], np.stack([leaves["level"], range(5)], axis=1))
    assert leaves.time == 0.5


def test_a_uniform_grid_repeats_coarser_leaves_and_averages_finer_ones() -> None:
    run = run_with_pieces([4, 0, 1], [2, 3])
    assert_array_equal(run.fields()["pressure"], [[0], [2.5]])
    assert_array_equal(run.fields()["velocity"], [[[0, 0]], [[1, 2.5]]])
    assert_array_equal(run.fields()["level"], [[0], [1]])
    first = np.array([[0, 0], [0, 0], [1, 3], [2, 4]])
    assert_array_equal(run.fields(level=1)["pressure"], first)
    fields = run.fields(level=2)
    assert_array_equal(fields["velocity"][..., 1], np.kron(first, np.ones((2, 2))))
    assert_allclose((fields.y - ORIGIN[1]) / H, [0.125, 0.375, 0.625, 0.875])
    for level in (-1, 16):
        with pytest.raises(tensio.InputError, match="choose a level from 0 to 14"):
            run.fields(level=level)


@pytest.mark.parametrize("level", [0, 1])
def test_a_missing_leaf_is_not_made_up(level: int) -> None:
    with pytest.raises(tensio.InputError, match="do not fill"):
        run_with_pieces([0, 1, 3, 4]).fields(level=level)


def test_a_uniform_run_has_no_levels() -> None:
    run = tensio.run(DROP, set={"time.end": 1e-3, "output.fields_every": 1e-3})
    for ask in (run.leaves, lambda: run.fields(level=1)):
        with pytest.raises(tensio.InputError, match="no snapshot of a refined grid"):
            ask()


def test_a_run_that_gains_levels_has_snapshots_of_both_kinds() -> None:
    begun = tensio.run(DROP, set={"time.end": 1e-3, "output.fields_every": 1e-3})
    levels = {"refinement.levels": 1, "refinement.interface_level": 0}
    run = tensio.resume(begun, set={"time.end": 2e-3, **levels})
    assert_allclose(run.times, [0, 1e-3, 2e-3])
    assert_allclose(run.fields(2)["phi"], run.fields(1)["phi"], atol=0.05)
    assert_allclose(run.fields(2)["phi"].sum(), run.fields(1)["phi"].sum(), rtol=1e-6)
    assert run.leaves(2).time == run.interface(2).time == 2e-3
