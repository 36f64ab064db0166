"""Solids in a report in Chromium, and their surface in VTK.

The directories are those of the example `solids` of tensio-io: a channel of radius 2.2 in a box of
3, with a round post of radius 1 and a block of 1 by 0.6 by 1.2. The half with x < 0 is an image.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import Page
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from pages import Drawing, card, load, points
from runs import Runs

RUNS = ["synthetic_solids", "synthetic_solids_axisymmetric", "synthetic_solids_3d"]
GREY = "#b8bcc2"


@pytest.mark.parametrize("name", RUNS)
def test_the_flow_shows_the_section_of_the_solids_and_its_image(
    page: Page, runs: Runs, name: str
) -> None:
    load(page, runs[name])
    (path,) = [path for path in Drawing(card(page, "Flow")).paths if path.get("fill") == GREY]
    corners = points(path)
    ends = np.cumsum([loop.count(",") for loop in path.attrib["d"].split("M")[1:-1]])
    areas = [
        np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2
        for x, y in (loop.T for loop in np.split(corners, ends))
    ]
    unit = np.ptp(corners[:, 0]) / 6
    assert_allclose(
        np.sort(np.abs(areas)) / unit**2, np.repeat([0.6, np.pi / 2, 4.8], 2), rtol=0.01
    )


def test_a_sweep_outlines_the_walls_of_each_member(page: Page, runs: Runs) -> None:
    load(page, runs["synthetic_solids_sweep"])

    def walls() -> int:
        paths = Drawing(card(page, "Last shapes")).paths
        return len({path.get("stroke") for path in paths if path.get("stroke-width") == "3"})

    assert walls() == 2
    page.get_by_label("centre").check()
    assert walls() == 0


@pytest.mark.usefixtures("vtk_has_no_complaint")
@pytest.mark.parametrize("name", RUNS)
def test_vtk_reads_the_surface_without_colouring_it(runs: Runs, name: str) -> None:
    reader = vtkXMLPolyDataReader()
    assert reader.CanReadFile(str(runs[name] / "solids.vtp"))
    reader.SetFileName(str(runs[name] / "solids.vtp"))
    reader.Update()
    surface = reader.GetOutput()
    assert surface.GetPointData().GetScalars() is None
    numbers = vtk_to_numpy(surface.GetPointData().GetArray("solid"))
    post = vtk_to_numpy(surface.GetPoints().GetData())[numbers == 1]
    assert_allclose(np.linalg.norm(post[post[:, 0] > 0] - [0, -1.5, 0], axis=1), 1, atol=0.01)
    if name.endswith("3d"):
        mass = vtkMassProperties()
        mass.SetInputData(surface)
        volume = 108 - 3 * np.pi * 2.2**2 + 2 * np.pi / 3 + 0.72
        assert mass.GetVolume() == pytest.approx(volume, rel=2e-3)
    else:
        assert surface.GetNumberOfLines() == 3
