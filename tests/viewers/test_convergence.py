"""The page of a convergence study."""

from playwright.sync_api import Page, expect

from pages import Drawing, card, download, load
from runs import Runs, read_rows


def test_a_result_is_plotted_against_the_cell_size_with_its_bar(page: Page, runs: Runs) -> None:
    out = runs["converge"]
    load(page, out)
    rows = read_rows(out / "convergence.csv")
    for row in rows:
        expect(page.get_by_role("cell", name=row["column"], exact=True)).to_have_count(1)

    (mass,) = (row for row in rows if row["column"] == "phase_mass")
    plot = card(page, "phase_mass: converging")
    saved = read_rows(download(plot, "CSV"))
    expected = [mass[name] for name in ("coarse", "medium", "fine", "value")]
    assert [float(row["phase_mass"]) for row in saved] == [float(value) for value in expected]
    assert float(saved[-1]["phase_mass_error"]) == float(mass["error"])
    assert {"cell size", "phase_mass", "runs", "estimate"} <= set(Drawing(plot).texts)
