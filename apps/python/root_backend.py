"""Maturin's build of this folder, for the `pyproject.toml` at the repository's root."""

import os
from pathlib import Path

from maturin import *  # type: ignore[import-untyped]

# The hooks read the `pyproject.toml` of the working directory, and each has a process of its own.
os.chdir(Path(__file__).parent)
