"""A refined run's report in Chromium, and its snapshots in VTK.

The directories are those of the example `refined` of tensio-io: a bubble of radius 1 about
[0, t, 0], in which the pressure is y and the flow is Hill's vortex.
"""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import Locator, Page, expect
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import (
    vtkCellCenters,
    vtkCellDataToPointData,
    vtkConnectivityFilter,
    vtkContourFilter,
)
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

from pages import Drawing, card, download, load
from runs import Floats, Runs, read_columns

REFINED = {"synthetic_refined": 2, "synthetic_refined_3d": 3}
SNAPSHOTS = ["fields_00000.vtu", "fields_00001.pvtu", "fields_00002.pvtu"]
FINEST_COLOUR = "#e0731d"


def read_grid(path: Path) -> vtkUnstructuredGrid:
    is_split = path.suffix == ".pvtu"
    reader = vtkXMLPUnstructuredGridReader() if is_split else vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid: vtkUnstructuredGrid = reader.GetOutput()
    return grid


@pytest.mark.usefixtures("vtk_has_no_complaint")
@pytest.mark.parametrize("snapshot", SNAPSHOTS)
@pytest.mark.parametrize("name", REFINED)
def test_the_leaves_fill_the_tank_and_hold_their_own_values(
    runs: Runs, name: str, snapshot: str
) -> None:
    grid, dimensions = read_grid(runs[name] / "fields" / snapshot), REFINED[name]
    sizes, centres = vtkCellSizeFilter(), vtkCellCenters()
    for step in (sizes, centres):
        step.SetInputData(grid)
        step.Update()
    data = sizes.GetOutput().GetCellData()
    size = vtk_to_numpy(data.GetArray("Area" if dimensions == 2 else "Volume"))
    assert_allclose(size, 0.5 ** (dimensions * vtk_to_numpy(data.GetArray("level"))))
    assert size.sum() == pytest.approx(16 * 32 ** (dimensions - 1))
    places = vtk_to_numpy(centres.GetOutput().GetPoints().GetData())
    assert_allclose(vtk_to_numpy(data.GetArray("pressure")), places[:, 1])
    assert data.GetArray("velocity").GetNumberOfComponents() == 3


@pytest.mark.usefixtures("vtk_has_no_complaint")
@pytest.mark.parametrize("name", REFINED)
def test_the_contour_of_phi_is_one_piece_of_the_unit_sphere(runs: Runs, name: str) -> None:
    at_points, contour = vtkCellDataToPointData(), vtkContourFilter()
    at_points.SetInputData(read_grid(runs[name] / "fields" / SNAPSHOTS[0]))
    at_points.Update()
    at_points.GetOutput().GetPointData().SetActiveScalars("phi")
    contour.SetInputData(at_points.GetOutput())
    contour.SetValue(0, 0.5)
    pieces = vtkConnectivityFilter()
    pieces.SetInputConnection(contour.GetOutputPort())
    pieces.SetExtractionModeToAllRegions()
    pieces.Update()
    assert pieces.GetNumberOfExtractedRegions() == 1
    points = vtk_to_numpy(contour.GetOutput().GetPoints().GetData())
    # The error is of the order of the square of the finest cell, 1/16.
    assert_allclose(np.linalg.norm(points, axis=1), 1, atol=0.004)


def finest_outline(view: Locator) -> Floats:
    """The pixels at both ends of each edge."""
    from_svg = Drawing(view)
    assert [f"level {level}" for level in range(1, 5)] == [
        text for text in from_svg.texts if text.startswith("level")
    ]
    return max(from_svg.strokes(FINEST_COLOUR), key=len).reshape(-1, 2, 2)


@pytest.mark.parametrize("name", REFINED)
def test_the_levels_are_outlined_on_request_and_mirrored(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    expect(page.locator(".facts")).to_contain_text("cells and 4 finer levels")
    expect(page.locator(".facts")).to_contain_text("cells on average")
    flow = card(page, "Flow")
    flow.get_by_label("Region").select_option("follow the interface")
    assert Drawing(flow).strokes(FINEST_COLOUR) == []

    page.get_by_label("levels").check()
    edges = finest_outline(flow)
    x = edges[..., 0]
    middle = (x.min() + x.max()) / 2
    assert_allclose(np.sort(x - middle, axis=None), np.sort(middle - x, axis=None), atol=0.02)
    assert not np.any(np.all(np.abs(x - middle) < 0.1, axis=1)), "an edge lies on the mirror"

    # The band of the finest level meets the mirror above the bubble and below it.
    page.get_by_label("mirror").uncheck()
    assert len(finest_outline(flow)) == len(edges) / 2 + 2


def test_a_uniform_run_offers_no_levels(page: Page, runs: Runs) -> None:
    load(page, runs["planar"])
    expect(page.get_by_label("levels")).to_have_count(0)
    expect(page.locator(".facts")).not_to_contain_text("average")


def test_the_flow_comes_from_the_finest_slice_at_each_place(page: Page, runs: Runs) -> None:
    load(page, runs["synthetic_refined"])
    columns = read_columns(download(card(page, "Flow"), "CSV"))
    # Three slices of 32 x 64 samples, of which the next hides 8 x 16 and 12 x 24.
    assert len(columns["x"]) == 3 * 32 * 64 - 8 * 16 - 12 * 24
    assert_allclose(columns["pressure"], columns["y"], atol=32 / 4096)
    # The speed at the vortex's centre, which only the finest slice comes so near.
    assert columns["speed"].max() == pytest.approx(2.5, abs=0.005)


@pytest.mark.parametrize("title", ["Interface", "Flow"])
def test_the_wheel_zooms_and_a_drag_moves_until_a_double_click(
    page: Page, runs: Runs, title: str
) -> None:
    load(page, runs["synthetic_refined"])
    page.get_by_label("levels").check()
    view = card(page, title)
    canvas = view.locator("canvas")
    first = finest_outline(view)

    def zoom_in() -> Floats:
        canvas.hover()
        page.keyboard.down("Control")
        page.mouse.wheel(0, -30)
        page.keyboard.up("Control")
        return finest_outline(view)

    # Only a zoomed figure is printed with the proportions that it has on the screen.
    close, closer = zoom_in(), zoom_in()
    assert np.ptp(closer[..., 1]) > 1.2 * np.ptp(close[..., 1])

    canvas.drag_to(
        canvas, source_position={"x": 200, "y": 200}, target_position={"x": 240, "y": 200}
    )
    shift = finest_outline(view) - closer
    assert shift[..., 0].min() > 10
    assert_allclose(shift[..., 1], 0, atol=0.02)

    canvas.dblclick()
    assert_allclose(finest_outline(view), first)
