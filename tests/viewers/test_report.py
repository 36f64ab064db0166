"""Each kind of report, loaded in headless Chromium and used as a reader would use it."""

import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import Locator, Page, expect

from pages import load
from runs import HERE, Runs, call, read_columns, read_rows

ALL_VIEWS = ["The interface", "The flow", "Coverage along the interface"]
# The runs that have frames, and the pictures that their slider moves.
VIEWS = {
    "planar": ALL_VIEWS,
    "axisymmetric": ALL_VIEWS,
    "3d": ALL_VIEWS,
    "straddling": ALL_VIEWS,
    "soluble": ALL_VIEWS,
    "following": ALL_VIEWS,
    "clean": ["The interface", "The flow"],
    "no_interface": ["The flow"],
    "no_interface_3d": ["The flow"],
    "failed": ALL_VIEWS,
    "running": ALL_VIEWS,
    "interrupted": ALL_VIEWS,
}
SWEEPS = {
    "sweep_one_key": ["completed"] * 3,
    "sweep_two_keys": ["completed"] * 4,
    "sweep_failed": ["completed", "failed"],
    "sweep_regimes": ["completed"] * 6,
    "sweep_3d": ["completed"] * 2,
    "sweep_outdated": ["completed", "completed", "outdated"],
}
REPORTS = [*VIEWS, "case_alone", "synthetic_refined", "synthetic_refined_3d", *SWEEPS]

# Axes and their labels are grey, so only data make a pixel of a strong colour.
# Chromium warns if the page's own canvas is read twice, so a copy is read.
NAME_BLANK_FIGURES = """canvases => canvases.filter(canvas => {
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let coloured = 0;
    for (let at = 0; at < data.length && coloured < 30; at += 4) {
        const [red, green, blue, alpha] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
        if (alpha > 128 && Math.max(red, green, blue) - Math.min(red, green, blue) > 60) coloured++;
    }
    return coloured < 30;
}).map(canvas => canvas.ariaLabel)"""


def figure(page: Page, name: str) -> Locator:
    return page.get_by_role("img", name=name, exact=True)


def picture(canvas: Locator) -> str:
    """A digest of its pixels."""
    return hashlib.sha256(canvas.evaluate("canvas => canvas.toDataURL()").encode()).hexdigest()


def number(text: str) -> float:
    """Reads what formatNumber writes."""
    plain = text.replace("×10", "e").translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789"))
    return float(plain)


def time_shown(page: Page) -> float:
    return number(page.locator("output").inner_text().removeprefix("t = "))


def frame_times(out: Path) -> list[float]:
    *whole_lines, _ = (out / "frames.jsonl").read_text().split("\n")
    return [json.loads(line)["time"] for line in whole_lines]


def assert_each_choice_has_its_own_picture(menu: Locator, canvas: Locator) -> None:
    choices = menu.locator("option").all_inner_texts()
    pictures = set()
    for choice in choices:
        menu.select_option(choice)
        pictures.add(picture(canvas))
    assert len(pictures) == len(choices) > 1, choices


@pytest.mark.parametrize("name", [*VIEWS, *SWEEPS])
def test_every_figure_is_drawn_on_a_desk_and_on_a_phone(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    for width in [1280, 390]:
        page.set_viewport_size({"width": width, "height": 900})
        page.wait_for_function(
            "() => [...document.querySelectorAll('canvas')].every(c => c.width === c.clientWidth)"
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("canvas").count() >= 3
        assert page.locator("canvas").evaluate_all(NAME_BLANK_FIGURES) == []
    assert not re.search(r"\b(undefined|null|object Object)\b", page.inner_text("main"))


@pytest.mark.parametrize("name", VIEWS)
def test_the_slider_moves_the_time_and_every_view(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    times = frame_times(runs[name])
    assert page.locator(".bar + .grid canvas").count() == len(VIEWS[name])
    # Otherwise a colour bar that changes would pass for a picture that does.
    page.get_by_label("one scale for all frames").check()

    def pictures() -> list[str]:
        return [picture(figure(page, view)) for view in VIEWS[name]]

    assert time_shown(page) == pytest.approx(times[-1], rel=1e-3)
    last = pictures()

    slider = page.get_by_role("slider")
    slider.click(position={"x": 2, "y": 8})
    assert time_shown(page) == 0
    first = pictures()
    assert set(first).isdisjoint(last)

    slider.press("ArrowRight")
    assert time_shown(page) == pytest.approx(times[1], rel=1e-3)
    assert set(pictures()).isdisjoint(first)

    slider.press("End")
    assert pictures() == last


@pytest.mark.parametrize("name", ["planar", "axisymmetric", "3d"])
def test_the_last_frame_unpacks_to_interface_csv(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    contour = page.evaluate("readFrame(pageData().frames.at(-1), pageData().axes.length).contour")
    table = read_columns(runs[name] / "interface.csv")
    unpacked = np.column_stack([*contour["position"], contour["gamma"]])
    exact = np.column_stack(
        [table[column] for column in ["x", "y", "z", "gamma"] if column in table]
    )
    assert_allclose(unpacked, exact, atol=1e-4)


def test_a_profile_goes_on_across_a_periodic_side(page: Page, runs: Runs) -> None:
    load(page, runs["straddling"])
    profiles = page.evaluate(
        "arcProfiles(readFrame(pageData().frames.at(-1), 2).contour, pageData().axes)"
    )
    drops = read_columns(runs["straddling"] / "drops.csv")
    assert_allclose([line["x"][-1] for line in profiles], drops["area"][-2:], rtol=1e-3)
    assert all(np.isfinite(line["y"][:-1]).all() for line in profiles)


def test_play_steps_through_the_frames_and_pause_holds_one(page: Page, runs: Runs) -> None:
    page.clock.install(time=0)
    load(page, runs["planar"])
    page.clock.pause_at(3600)
    times, frame_milliseconds = frame_times(runs["planar"]), page.evaluate("FRAME_MILLISECONDS")

    page.get_by_role("button", name="Play").click()
    page.clock.run_for(3 * frame_milliseconds)
    page.get_by_role("button", name="Pause").click()
    page.clock.run_for(3 * frame_milliseconds)
    assert time_shown(page) == pytest.approx(times[2], rel=1e-3)

    page.get_by_role("button", name="Play").click()
    page.clock.run_for(len(times) * frame_milliseconds)
    assert time_shown(page) == times[-1]
    expect(page.locator(".bar button")).to_have_text("Play")


def test_the_address_names_a_frame(page: Page, runs: Runs) -> None:
    load(page, runs["planar"], "#frame=3")
    times = frame_times(runs["planar"])
    assert time_shown(page) == pytest.approx(times[3], rel=1e-3)
    load(page, runs["planar"], "#frame=999")
    expect(page.locator("output")).to_have_text("t = 0.5")


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("planar", ["speed", "pressure"]),
        ("3d", ["speed", "pressure"]),
        ("soluble", ["speed", "pressure", "concentration"]),
    ],
)
def test_the_menus_change_the_flow(page: Page, runs: Runs, name: str, fields: list[str]) -> None:
    load(page, runs[name], "#frame=2")
    flow = figure(page, "The flow")
    assert page.get_by_label("Field").locator("option").all_inner_texts() == fields
    for menu in ["Field", "Marks"]:
        assert_each_choice_has_its_own_picture(page.get_by_label(menu), flow)
    before = picture(flow)
    page.get_by_label("one scale for all frames").check()
    assert picture(flow) != before


@pytest.mark.parametrize("name", ["planar", "axisymmetric", "3d"])
def test_each_view_has_a_choice_of_region(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name], "#frame=2")
    for view in ["The interface", "The flow"]:
        card = page.locator(".card", has=figure(page, view))
        assert_each_choice_has_its_own_picture(card.get_by_label("Region"), figure(page, view))


def test_without_an_interface_there_is_no_region_to_choose(page: Page, runs: Runs) -> None:
    load(page, runs["no_interface"])
    expect(page.get_by_role("combobox")).to_have_count(2)
    expect(page.get_by_label("Region")).to_have_count(0)


@pytest.mark.parametrize("name", ["axisymmetric", "3d"])
def test_the_mirror_image_can_be_taken_away(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    before = picture(figure(page, "The interface"))
    page.get_by_label("mirror").uncheck()
    assert picture(figure(page, "The interface")) != before


def test_dragging_turns_a_surface_until_it_is_let_go(page: Page, runs: Runs) -> None:
    load(page, runs["3d"])
    surface = figure(page, "The interface")
    before = picture(surface)
    surface.hover(position={"x": 200, "y": 200})
    page.mouse.down()
    surface.hover(position={"x": 280, "y": 230})
    page.mouse.up()
    turned = picture(surface)
    assert turned != before
    surface.hover(position={"x": 100, "y": 100})
    assert picture(surface) == turned


def test_a_chart_tells_the_value_under_the_pointer(page: Page, runs: Runs) -> None:
    load(page, runs["planar"])
    chart, readout = figure(page, "Deformation"), page.locator(".readout:visible")
    # The deformation grows, so its curve ends in the upper right corner.
    chart.hover(position={"x": chart.evaluate("canvas => canvas.clientWidth") - 14, "y": 20})
    value, time = readout.inner_text().splitlines()
    last = read_columns(runs["planar"] / "series.csv")["deformation"][-1]
    assert number(value.removeprefix("deformation: ")) == pytest.approx(last, rel=1e-4)
    assert time == "t = 0.5"
    page.locator("h1").hover()
    expect(readout).to_have_count(0)


def test_the_title_and_the_case_are_shown_as_typed(page: Page, runs: Runs) -> None:
    load(page, runs["planar"])
    expect(page.locator("h1")).to_have_text("Shear </script> & <b>Γ</b>")
    page.locator("summary", has_text="case.ron").click()
    assert page.inner_text("pre") == (runs["planar"] / "case.ron").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "status", "phrase"),
    [
        ("planar", "completed", "Planar, 60 × 40 cells · t = 0.5"),
        ("straddling", "completed", "2 drops at t = 0.5"),
        ("following", "completed", "The picture moves with the box"),
        ("failed", "failed", "boundaries.top.velocity"),
        ("interrupted", "interrupted", "it was interrupted. It reached t = "),
        ("running", "unfinished", "it is still going or was killed. It reached t = "),
        ("case_alone", "unfinished", "It has recorded nothing yet."),
    ],
)
def test_the_page_tells_how_the_run_went(
    page: Page, runs: Runs, name: str, status: str, phrase: str
) -> None:
    load(page, runs[name])
    expect(page.locator(".status")).to_have_text(status)
    expect(page.locator("main")).to_contain_text(phrase, use_inner_text=True)


@pytest.mark.parametrize("name", SWEEPS)
def test_a_sweep_lists_its_members_and_links_to_them(page: Page, runs: Runs, name: str) -> None:
    load(page, runs[name])
    statuses, members = SWEEPS[name], read_rows(runs[name] / "summary.csv")
    completed = f"{statuses.count('completed')} of {len(statuses)} runs completed"
    expect(page.locator(".facts")).to_contain_text(completed)
    expect(page.locator("td .status")).to_have_text(statuses)
    expect(page.locator("td .error")).to_have_count(statuses.count("failed"))
    expect(page.locator(".bar .swatch")).to_have_count(len(statuses))
    for member, status in zip(members, statuses, strict=True):
        page.get_by_role("link", name=member["directory"], exact=True).click()
        expect(page.locator(".facts .status")).to_have_text(status.replace("outdated", "completed"))
        assert page.inner_text("output").startswith("t = ")
        page.go_back()


def test_a_sweep_shows_the_warnings_of_its_members(page: Page, runs: Runs) -> None:
    load(page, runs["sweep_one_key"])
    expect(page.locator(".facts")).to_contain_text("1 with warnings")
    # Only the first drop has too few cells.
    expect(page.locator("tr", has=page.locator(".warning"))).to_contain_text("radius=0.7")
    expect(page.locator("td .warning").first).to_contain_text("cells per radius")


def test_the_data_have_the_types_that_the_scripts_declare(runs: Runs, tmp_path: Path) -> None:
    """tsc refuses a literal with a field that is missing, undeclared or of another type."""
    for name in REPORTS:
        kind = "SweepPage" if name in SWEEPS else "RunPage"
        html = (runs[name] / "report.html").read_text(encoding="utf-8")
        (data,) = re.findall(r'<script id="data"[^>]*>(.*?)</script>', html)
        (tmp_path / f"{name}.js").write_text(
            f"export default /** @satisfies {{{kind}}} */ ({data});"
        )
    assets = HERE / "../../crates/io/src/report/assets"
    project = {"extends": str(HERE / "tsconfig.json"), "include": ["*.js", f"{assets}/*.js"]}
    (tmp_path / "tsconfig.json").write_text(json.dumps(project))
    call(["tsc", "--project", str(tmp_path)])
