"""What the tests of the reports and of the VTK files share."""

import os
import re
import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, Page, sync_playwright
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

from runs import Runs


@pytest.fixture(scope="session")
def runs(tmp_path_factory: pytest.TempPathFactory) -> Runs:
    return Runs(tmp_path_factory.mktemp("runs", numbered=False))


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert path, "there is no chromium on the PATH: install it, or set CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A tab that fails its test if a script throws, the console complains or anything is loaded."""
    faults: list[str] = []
    with browser.new_context(offline=True, viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        requests: list[str] = []
        page.on("pageerror", lambda error: faults.append(error.stack or error.message))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        yield page
        # The answer comes after all events so far.
        page.evaluate("0")
    assert faults == []
    assert [url for url in requests if not re.fullmatch(r"file:.*/report\.html", url)] == []


@pytest.fixture
def vtk_has_no_complaint() -> Iterator[None]:
    """VTK raises nothing: it logs an error, and returns what it could read."""
    log = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(log)
    yield
    assert log.GetOutput() == ""
