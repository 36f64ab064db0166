"""The figures of a run's report, as the files that it saves."""

import base64
import struct
import zlib

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from playwright.sync_api import Page

from pages import SVG, Drawing, card, download, load
from runs import Runs, read_columns, read_rows

FIRST_COLOUR = "#1f66b0"
POINTS_PER_MILLIMETRE = 72 / 25.4

# Renders both files at a quarter of the PNG's size, and gives the mean difference of their channels
# and the PNG's corner.
COMPARE = """async files => {
    const images = await Promise.all(files.map(async src => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        return image;
    }));
    const [width, height] = [images[0].width >> 2, images[0].height >> 2];
    const [png, svg] = images.map(image => {
        const whole = new OffscreenCanvas(images[0].width, images[0].height);
        whole.getContext("2d").drawImage(image, 0, 0, whole.width, whole.height);
        const context = new OffscreenCanvas(width, height).getContext("2d");
        context.imageSmoothingQuality = "high";
        context.drawImage(whole, 0, 0, width, height);
        return context.getImageData(0, 0, width, height).data;
    });
    const sum = png.reduce((sum, value, at) => sum + Math.abs(value - svg[at]), 0);
    const ink = png.reduce((sum, value) => sum + 255 - value, 0);
    return { mismatch: sum / ink, corner: [...png.slice(0, 4)] };
}"""


@pytest.mark.parametrize("name", ["soluble", "3d", "straddling", "sweep_regimes"])
def test_every_figure_saves_as_a_plain_svg_of_one_column(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    cards = page.locator(".card", has=page.locator("canvas")).all()
    assert len(cards) > 10
    for each in cards:
        drawing = Drawing(each)
        assert drawing.root.get("width") == "85mm"
        points = 85 * POINTS_PER_MILLIMETRE / float(drawing.root.attrib["viewBox"].split()[2])
        sizes = [float(text.attrib["font-size"]) for text in drawing.root.iter(f"{SVG}text")]
        assert len(sizes) >= 5
        assert min(sizes) * points >= 7, drawing.texts
        assert {text.get("fill") for text in drawing.root.iter(f"{SVG}text")} == {"#000000"}
        assert drawing.paths[0].get("fill") == "#ffffff"
        for node in drawing.root.iter():
            assert {"style", "class"}.isdisjoint(node.attrib)
            assert "NaN" not in node.get("d", "") + node.get("transform", "")
        is_raster = each.locator("h3").inner_text() in ["Flow", *["Interface"] * (name == "3d")]
        assert len(list(drawing.root.iter(f"{SVG}image"))) == is_raster
        assert len(read_rows(download(each, "CSV"))) > 1


@pytest.mark.parametrize(
    ("name", "title"),
    [("planar", "Energy"), ("planar", "Flow"), ("3d", "Interface"), ("sweep_two_keys", "Map")],
)
def test_the_png_is_the_svg_at_600_dpi(page: Page, runs: Runs, name: str, title: str) -> None:
    load(page, runs[name])
    png, svg = (download(card(page, title), kind).read_bytes() for kind in ["PNG", "SVG"])
    assert struct.unpack(">I", png[16:20]) == (round(85 / 25.4 * 600),)
    start = png.index(b"pHYs")
    across, up, unit, checksum = struct.unpack(">IIBI", png[start + 4 : start + 17])
    assert (across, up, unit) == (round(600 / 0.0254), round(600 / 0.0254), 1)
    assert checksum == zlib.crc32(png[start : start + 13])

    # The report itself may load no image.
    blank = page.context.new_page()
    files = [("png", png), ("svg+xml", svg)]
    found = blank.evaluate(
        COMPARE, [f"data:image/{kind};base64,{base64.b64encode(it).decode()}" for kind, it in files]
    )
    assert found["corner"] == [255] * 4
    assert found["mismatch"] < 0.15


@pytest.mark.parametrize(
    ("title", "file", "columns"),
    [
        ("Volume", "series.csv", ["t", "volume"]),
        ("Coverage Γ", "series.csv", ["t", "gamma_max", "gamma_min"]),
        ("Centroid", "series.csv", ["t", "centroid_y"]),
        ("Momentum", "budget.csv", ["t", "momentum_x", "momentum_y"]),
    ],
)
def test_a_chart_names_its_columns_and_saves_them_exactly(
    page: Page, runs: Runs, title: str, file: str, columns: list[str]
) -> None:
    load(page, runs["axisymmetric"])
    saved = read_columns(download(card(page, title), "CSV"))
    written = read_columns(runs["axisymmetric"] / file)
    assert list(saved) == columns
    names = {text.split(" (")[0] for text in Drawing(card(page, title)).texts}
    for column in columns:
        assert_array_equal(saved[column], written[column])
        assert column in names


def test_the_pictures_save_their_points_and_samples(page: Page, runs: Runs) -> None:
    load(page, runs["planar"])
    saved = read_columns(download(card(page, "Interface"), "CSV"))
    written = read_columns(runs["planar"] / "interface.csv")
    assert list(saved) == ["drop", "x", "y", "gamma"]
    for column, values in saved.items():
        assert_allclose(values, written[column], atol=1e-4)
    assert {"x", "y", "gamma"} <= set(Drawing(card(page, "Interface")).texts)

    last = read_rows(runs["planar"] / "series.csv")[-1]
    flow = read_columns(download(card(page, "Flow"), "CSV"))
    (probe,) = np.flatnonzero(np.hypot(flow["x"] - 1.55, flow["y"] - 0.85) < 1e-6)
    for column in ["velocity_x", "velocity_y", "pressure"]:
        assert flow[column][probe] == pytest.approx(float(last[f"probe_{column}"]), abs=2e-3)

    profile = read_columns(download(card(page, "Coverage along the interface"), "CSV"))
    assert profile["arc_length"][-1] == pytest.approx(float(last["area"]), rel=2e-3)
    assert profile["gamma"].max() == pytest.approx(float(last["gamma_max"]), abs=1e-3)


def test_curves_differ_in_grey(page: Page, runs: Runs) -> None:
    load(page, runs["planar"])
    drawing = Drawing(card(page, "Energy"))
    curves = [path for path in drawing.paths if path.get("stroke") not in [None, "#000000"]]
    looks = {
        (path.get("stroke-dasharray"), len(drawing.markers(path.attrib["stroke"])) > 0)
        for path in curves
    }
    assert len(looks) == len({path.get("stroke") for path in curves}) == 6


def test_a_resting_drop_looks_flat_until_it_is_magnified(page: Page, runs: Runs) -> None:
    load(page, runs["resting"])
    titles = ["Deformation", "Coverage Γ", "Volume", "Interface area", "tip", "Energy"]
    for title in [*titles, "Phase mass plus outflow", "Coverage along the interface"]:
        curve = Drawing(card(page, title)).strokes(FIRST_COLOUR)[0]
        # The axis is 208 long.
        assert np.ptp(curve[:, 1]) < 15, title
    card(page, "Volume").get_by_label("magnify").check()
    assert np.ptp(Drawing(card(page, "Volume")).strokes(FIRST_COLOUR)[0][:, 1]) > 150


def test_a_chart_may_have_markers_error_bars_and_log_axes(page: Page, runs: Runs) -> None:
    load(page, runs["case_alone"])
    curve = {"name": "value", "values": [100, 10, 1], "errors": [None, 9, None]}
    dataset = {"labels": [], "style": 0, "marks": "markers", "x": [1, 2, 4], "is_thinned": False}
    chart = {
        "title": "Order",
        "across": {"name": "h", "least_span": 0, "scale": "log"},
        "up": {"name": "value", "least_span": 0, "scale": "log"},
        "keys": [],
        "datasets": [{**dataset, "curves": [curve]}],
    }
    page.evaluate("chart => showPage(chartCard(chart))", chart)
    drawing = Drawing(card(page, "Order"))
    first, middle, last = drawing.markers(FIRST_COLOUR)
    assert_allclose(middle, (first + last) / 2, atol=0.02)
    assert drawing.strokes(FIRST_COLOUR)[0][1] == pytest.approx([middle[0], last[1]], abs=0.02)
    text = download(card(page, "Order"), "CSV").read_text()
    assert text == "h,value,value_error\n1,100,\n2,10,9\n4,1,\n"
