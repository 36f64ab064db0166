"""Opening a report, and saving and reading its figures."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from playwright.sync_api import Locator, Page

from runs import Floats

SVG = "{http://www.w3.org/2000/svg}"


def load(page: Page, out: Path, fragment: str = "") -> None:
    page.goto((out / "report.html").as_uri() + fragment)


def card(page: Page, title: str) -> Locator:
    return page.locator(".card", has=page.get_by_role("heading", name=title, exact=True))


def download(card: Locator, kind: str) -> Path:
    # Chromium ignores downloads that follow one another faster than ten a second.
    card.page.wait_for_timeout(110)
    with card.page.expect_download() as saved:
        card.get_by_role("button", name=kind, exact=True).click()
    assert saved.value.suggested_filename.endswith(f".{kind.lower()}")
    return saved.value.path()


class Drawing:
    """A card's figure, downloaded as SVG."""

    def __init__(self, card: Locator) -> None:
        self.file = download(card, "SVG")
        self.root = ElementTree.parse(self.file).getroot()
        self.texts = ["".join(text.itertext()) for text in self.root.iter(f"{SVG}text")]
        self.paths = list(self.root.iter(f"{SVG}path"))

    def strokes(self, colour: str) -> list[Floats]:
        """The points of each line of this colour."""
        return [points(path) for path in self.paths if path.get("stroke") == colour]

    def markers(self, colour: str) -> Floats:
        """The centres of the polygons of this colour."""
        filled = [path for path in self.paths if path.get("fill") == colour]
        return np.array([points(path).mean(axis=0) for path in filled])


def points(path: ElementTree.Element) -> Floats:
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.attrib["d"]), dtype=float)
