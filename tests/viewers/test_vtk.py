"""The files for ParaView, read by Kitware's VTK and compared with the run's CSV files."""

from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkDataSet, vtkFieldData, vtkImageData, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkCellCenters, vtkCellDataToPointData, vtkProbeFilter
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPImageDataReader, vtkXMLPolyDataReader

from runs import Floats, Runs, read_columns

TIMES = [0, 0.25, 0.5]
ARRAYS = {"phi": 1, "gamma": 1, "gamma_hat": 1, "pressure": 1, "velocity": 3}


@dataclass(frozen=True)
class Domain:
    """What a file in cases/ says. A flat axis has no cells."""

    lower: tuple[float, float, float]
    cells: tuple[int, int, int]
    spacing: float
    probe: tuple[float, float, float]
    is_revolved: bool = False

    def weights(self, points: Floats) -> Floats:
        """What turns lengths and areas in the plane into the areas and volumes they stand for."""
        return 2 * np.pi * points[:, 0] if self.is_revolved else np.ones(len(points))


PLANAR = Domain((-1.9, -2, 0), (60, 40, 0), 0.1, (1.55, 0.85, 0))
REVOLVED = Domain((0, -2, 0), (24, 48, 0), 0.1, (0.65, 0.75, 0), is_revolved=True)
SPATIAL = Domain((-2, -1.75, 0), (36, 28, 16), 0.125, (0.8125, 0.5625, 0.4375))
DOMAINS = {
    "planar": PLANAR,
    "axisymmetric": REVOLVED,
    "3d": SPATIAL,
    "prescribed": Domain((0, 0, 0), (64, 32, 0), 0.1, (3.45, 2.05, 0)),
    "soluble": REVOLVED,
    "following": REVOLVED,
    "clean": PLANAR,
    "no_interface": PLANAR,
    "no_interface_3d": SPATIAL,
    "mpi_planar": PLANAR,
    "mpi_soluble": REVOLVED,
    "mpi_3d": SPATIAL,
    "mpi_resumed": PLANAR,
}
WITHOUT_INTERFACE = [name for name in DOMAINS if name.startswith("no_interface")]
WITH_INTERFACE = [name for name in DOMAINS if name not in WITHOUT_INTERFACE]

pytestmark = pytest.mark.usefixtures("vtk_has_no_complaint")


def listed(index: Path) -> list[Path]:
    """The files of a series. The reader of .pvd is part of ParaView, and not of VTK."""
    root = ElementTree.parse(index).getroot()
    assert (root.tag, root.get("type")) == ("VTKFile", "Collection")
    entries = root.findall("Collection/DataSet")
    assert [float(entry.attrib["timestep"]) for entry in entries] == TIMES
    return [index.parent / entry.attrib["file"] for entry in entries]


def read_image(path: Path) -> vtkImageData:
    reader = vtkXMLPImageDataReader() if path.suffix == ".pvti" else vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    image: vtkImageData = reader.GetOutput()
    return image


def read_surface(path: Path) -> vtkPolyData:
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    surface: vtkPolyData = reader.GetOutput()
    return surface


@dataclass(frozen=True)
class Snapshot:
    """Both files of one time, and that time's row of series.csv."""

    image: vtkImageData
    surface: vtkPolyData
    row: dict[str, float]


def snapshots(out: Path) -> list[Snapshot]:
    series = read_columns(out / "series.csv")
    files = zip(TIMES, listed(out / "fields.pvd"), listed(out / "interface.pvd"), strict=True)
    found = []
    for time, image, surface in files:
        (number,) = np.flatnonzero(np.isclose(series["t"], time))
        row = {name: float(column[number]) for name, column in series.items()}
        found.append(Snapshot(read_image(image), read_surface(surface), row))
    return found


def values(array: vtkDataArray) -> Floats:
    return np.array(vtk_to_numpy(array), dtype=np.float64)


def components(data: vtkFieldData) -> dict[str, int]:
    arrays = [data.GetArray(number) for number in range(data.GetNumberOfArrays())]
    return {array.GetName(): array.GetNumberOfComponents() for array in arrays}


def in_cells(data: vtkDataSet, name: str) -> Floats:
    return values(data.GetCellData().GetArray(name))


def at_points(data: vtkDataSet, name: str) -> Floats:
    return values(data.GetPointData().GetArray(name))


def points_of(surface: vtkPolyData) -> Floats:
    return values(surface.GetPoints().GetData())


def cell_centres(image: vtkImageData) -> Floats:
    centres = vtkCellCenters()
    centres.SetInputData(image)
    centres.Update()
    return points_of(centres.GetOutput())


def surface_integral(surface: vtkPolyData, integrand: Floats) -> float:
    """Over the segments or the triangles, of what is given at their corners."""
    points, total = points_of(surface), 0.0
    for number in range(surface.GetNumberOfCells()):
        cell = surface.GetCell(number)
        corners = [cell.GetPointId(corner) for corner in range(cell.GetNumberOfPoints())]
        edges = np.diff(points[corners], axis=0)
        if cell.GetCellDimension() == 1:
            means = (integrand[corners][1:] + integrand[corners][:-1]) / 2
            total += np.linalg.norm(edges, axis=1) @ means
        else:
            total += np.linalg.norm(np.cross(*edges)) / 2 * integrand[corners].mean()
    return total


@pytest.mark.parametrize("name", DOMAINS)
def test_fields_lie_on_the_grid_of_the_case(runs: Runs, name: str) -> None:
    domain = DOMAINS[name]
    for snapshot in snapshots(runs[name]):
        image = snapshot.image
        assert image.GetDimensions() == tuple(count + 1 for count in domain.cells)
        assert image.GetSpacing() == pytest.approx([domain.spacing] * 3, rel=1e-14)
        if name != "following":
            assert image.GetBounds()[::2] == domain.lower
        solution = {"concentration": 1} if "soluble" in name else {}
        assert components(image.GetCellData()) == ARRAYS | solution
        assert components(image.GetPointData()) == {}


def test_a_following_box_rises_with_its_drop(runs: Runs) -> None:
    first, _, last = snapshots(runs["following"])
    rise = last.row["centroid_y"] - first.row["centroid_y"]
    assert rise > REVOLVED.spacing
    assert first.image.GetOrigin() == REVOLVED.lower
    assert_allclose(np.subtract(last.image.GetOrigin(), REVOLVED.lower), [0, rise, 0], rtol=0.2)


@pytest.mark.parametrize("name", DOMAINS)
def test_fields_add_up_to_the_series(runs: Runs, name: str) -> None:
    domain = DOMAINS[name]
    for snapshot in snapshots(runs[name]):
        image, row = snapshot.image, snapshot.row
        volumes = domain.spacing ** image.GetDataDimension() * domain.weights(cell_centres(image))
        adsorbed = row["surfactant_mass"] - row.get("bulk_surfactant", 0)
        speeds = np.linalg.norm(in_cells(image, "velocity"), axis=1)
        assert in_cells(image, "phi") @ volumes == pytest.approx(row["phase_mass"], rel=1e-12)
        assert in_cells(image, "gamma_hat") @ volumes == pytest.approx(adsorbed, rel=1e-12)
        assert speeds.max() == pytest.approx(row["max_speed"], rel=1e-12)


@pytest.mark.parametrize("name", DOMAINS)
def test_the_cell_at_the_probe_holds_its_values(runs: Runs, name: str) -> None:
    domain = DOMAINS[name]
    for snapshot in snapshots(runs[name]):
        image, row = snapshot.image, snapshot.row
        # A probe moves with the box.
        place = np.add(domain.probe, image.GetOrigin()) - domain.lower
        (cell,) = np.flatnonzero(np.linalg.norm(cell_centres(image) - place, axis=1) < 1e-9)
        velocity = [row.get(f"probe_velocity_{axis}", 0) for axis in "xyz"]
        assert_allclose(in_cells(image, "velocity")[cell], velocity, atol=1e-10)
        for array in ["phi", "pressure", *(["concentration"] if "soluble" in name else [])]:
            assert in_cells(image, array)[cell] == pytest.approx(row[f"probe_{array}"], abs=1e-10)


@pytest.mark.parametrize("name", WITH_INTERFACE)
def test_the_interface_adds_up_to_the_series(runs: Runs, name: str) -> None:
    for snapshot in snapshots(runs[name]):
        surface, row = snapshot.surface, snapshot.row
        assert components(surface.GetPointData()) == {"gamma": 1, "sigma": 1}
        gamma, weights = at_points(surface, "gamma"), DOMAINS[name].weights(points_of(surface))
        # The series divides the facets of a surface into other triangles than the file does, and
        # weighs a revolved segment at its middle.
        tolerance = 1e-3 if "3d" in name else 1e-12
        assert surface_integral(surface, weights) == pytest.approx(row["area"], rel=tolerance)
        amount = surface_integral(surface, weights * gamma)
        assert amount == pytest.approx(row["interface_surfactant"], rel=1e-3)
        assert (gamma.min(), gamma.max()) == pytest.approx((row["gamma_min"], row["gamma_max"]))
        # Each case has a clean tension of 1, and a linear equation of state or none.
        elasticity = 0 if name == "prescribed" else 0.4
        assert_allclose(at_points(surface, "sigma"), 1 - elasticity * gamma, rtol=1e-12)


@pytest.mark.parametrize("name", WITH_INTERFACE)
def test_the_interface_lies_where_phi_is_a_half(runs: Runs, name: str) -> None:
    for snapshot in snapshots(runs[name]):
        at_corners, probe = vtkCellDataToPointData(), vtkProbeFilter()
        at_corners.SetInputData(snapshot.image)
        probe.SetInputData(snapshot.surface)
        probe.SetSourceConnection(at_corners.GetOutputPort())
        probe.Update()
        sampled = probe.GetOutput()
        assert at_points(sampled, "vtkValidPointMask").all()
        # A shift of half a cell would change phi by 0.15.
        assert_allclose(at_points(sampled, "phi"), 0.5, atol=0.07)
        assert_allclose(
            at_points(sampled, "gamma"), at_points(snapshot.surface, "gamma"), rtol=0.02
        )


@pytest.mark.parametrize("name", WITH_INTERFACE)
def test_the_last_interface_is_that_of_interface_csv(runs: Runs, name: str) -> None:
    surface = snapshots(runs[name])[-1].surface
    table = read_columns(runs[name] / "interface.csv")
    points = np.column_stack([table["x"], table["y"], table.get("z", 0 * table["x"])])
    assert_array_equal(points_of(surface), points)
    assert_array_equal(at_points(surface, "gamma"), table["gamma"])


def test_a_periodic_side_cuts_only_the_segments_that_cross_it(runs: Runs) -> None:
    last = snapshots(runs["straddling"])[-1]
    assert last.surface.GetNumberOfLines() == 3
    points = points_of(last.surface)
    # The curves end at the centres of the first and the last column of cells.
    left, right = (np.sort(points[np.isclose(points[:, 0], x, 0, 1e-9), 1]) for x in [0.05, 6.35])
    drawn = surface_integral(last.surface, np.ones(len(points)))
    assert drawn + np.hypot(0.1, left - right).sum() == pytest.approx(last.row["area"], rel=1e-3)


@pytest.mark.parametrize("name", WITHOUT_INTERFACE)
def test_without_an_interface_its_files_are_empty(runs: Runs, name: str) -> None:
    for snapshot in snapshots(runs[name]):
        assert (snapshot.surface.GetNumberOfPoints(), snapshot.surface.GetNumberOfCells()) == (0, 0)


@pytest.mark.parametrize(("name", "ranks"), [("planar", 4), ("soluble", 3), ("3d", 4)])
def test_mpi_pieces_join_to_the_fields_of_one_process(runs: Runs, name: str, ranks: int) -> None:
    joined = listed(runs[f"mpi_{name}"] / "fields.pvd")[-1]
    split, whole = read_image(joined), snapshots(runs[name])[-1].image
    for array in components(whole.GetCellData()):
        assert_allclose(in_cells(split, array), in_cells(whole, array), atol=1e-4, err_msg=array)

    pieces = [read_image(path) for path in joined.parent.glob(f"{joined.stem}_*.vti")]
    assert len(pieces) == ranks
    centres = np.concatenate([cell_centres(piece) for piece in pieces])
    assert_allclose(centres[np.lexsort(centres.round(9).T)], cell_centres(whole), atol=1e-12)


def test_mpi_continues_the_series_of_one_process(runs: Runs) -> None:
    files = listed(runs["mpi_resumed"] / "fields.pvd")
    assert [file.suffix for file in files] == [".vti", ".vti", ".pvti"]
