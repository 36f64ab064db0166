"""The results, the map and the shapes on a sweep's page."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import Page, expect

from pages import Drawing, card, download, load
from runs import Runs, read_columns, read_rows

FIRST_COLOUR, SECOND_COLOUR, FAILED_COLOUR = "#1f66b0", "#e0731d", "#c9382c"


def test_any_result_is_plotted_against_the_key(page: Page, runs: Runs) -> None:
    out = runs["sweep_one_key"]
    load(page, out)
    summary = read_rows(out / "summary.csv")
    expect(card(page, "Map")).to_have_count(0)
    page.get_by_label("Result", exact=True).first.select_option("volume")
    saved = read_rows(download(card(page, "Result"), "CSV"))
    assert [float(row["volume"]) for row in saved] == [float(row["volume"]) for row in summary]

    # The radii are 0.7, 1 and 1.1, and the volume goes with their squares.
    steps = np.diff(Drawing(card(page, "Result")).markers(FIRST_COLOUR), axis=0)
    assert_allclose(steps[0] / steps[1], [0.3 / 0.1, 0.51 / 0.21], rtol=0.01)

    page.get_by_label("Result", exact=True).first.select_option("gamma_min")
    page.get_by_label("Over the run").select_option("largest")
    saved = read_rows(download(card(page, "Result"), "CSV"))
    for row, member in zip(saved, summary, strict=True):
        series = read_columns(out / member["directory"] / "series.csv")
        assert float(row["max(gamma_min)"]) == series["gamma_min"].max()


def test_another_key_gives_a_curve_for_each_value(page: Page, runs: Runs) -> None:
    load(page, runs["sweep_two_keys"])
    assert Drawing(card(page, "Result")).texts[-3:] == ["surfactant.initial", "0.2", "0.6"]
    page.get_by_label("Against", exact=True).select_option("surfactant.initial")
    assert Drawing(card(page, "Result")).texts[-3:] == ["fluids.weber", "1", "2"]


def test_a_count_is_mapped_as_regimes(page: Page, runs: Runs) -> None:
    load(page, runs["sweep_regimes"])
    drawing = Drawing(card(page, "Map"))
    assert {"drops = 1", "drops = 2", "[64,32]", "[96,48]"} <= set(drawing.texts)
    # The last marker of each is the legend's.
    merged, apart = (drawing.markers(colour)[:-1] for colour in [FIRST_COLOUR, SECOND_COLOUR])
    assert (len(merged), len(apart)) == (4, 2)
    assert merged[:, 0].max() < apart[:, 0].min()


def test_a_failed_member_is_a_cross_and_no_point(page: Page, runs: Runs) -> None:
    load(page, runs["sweep_failed"])
    drawing = Drawing(card(page, "Result"))
    assert len(drawing.markers(FIRST_COLOUR)) == 1
    assert "failed" in drawing.texts
    assert len(drawing.strokes(FAILED_COLOUR)) == 4


def test_a_member_of_another_case_stays_off_the_curve(page: Page, runs: Runs) -> None:
    load(page, runs["sweep_outdated"])
    expect(page.locator("td .warning").last).to_contain_text("in fluids.reynolds")
    expect(page.get_by_label("log key")).to_be_checked()
    drawing = Drawing(card(page, "Result"))
    assert len(drawing.markers(FIRST_COLOUR)) == 2
    assert "outdated" in drawing.texts
    for title in ["Last shapes", "Deformation"]:
        assert "10 (outdated)" in Drawing(card(page, title)).texts
        assert read_rows(download(card(page, title), "CSV"))[-1]["status"] == "outdated"


@pytest.mark.parametrize(
    ("values", "is_log"),
    [([1, 2, 4, 8], True), ([1, 3, 5, 7, 9], False), ([0, 1, 10, 100], False), ([1, 10], False)],
)
def test_values_in_equal_ratios_get_a_log_axis(
    page: Page, runs: Runs, values: list[float], is_log: bool
) -> None:
    load(page, runs["sweep_one_key"])
    assert page.evaluate("values => callsForLog(values)", values) == is_log


@pytest.mark.parametrize("name", ["sweep_one_key", "sweep_3d"])
def test_each_shape_is_one_closed_curve_of_its_drop_s_area(
    page: Page, runs: Runs, name: str
) -> None:
    load(page, runs[name])
    rows = read_rows(download(card(page, "Last shapes"), "CSV"))
    for member in read_rows(runs[name] / "summary.csv"):
        radius = member["initial.shapes.0.radius"]
        own = [row for row in rows if row["initial.shapes.0.radius"] == radius]
        x, y = (np.array([float(row[axis]) for row in own]) for axis in "xy")
        assert (x[0], y[0]) == (x[-1], y[-1])
        area = abs(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2
        assert area == pytest.approx(np.pi * float(radius) ** 2, rel=0.03)
