"""Cases and settings, in the forms that a script may give them."""

import operator
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._errors import InputError
from ._ron import to_ron

StrPath: TypeAlias = str | os.PathLike[str]
Case: TypeAlias = StrPath | Mapping[str, object]
"""The path of a case file, the text of one, or a dictionary with the same fields."""
Settings: TypeAlias = Mapping[str, object]
"""Changes to a case by dotted path, as with `--set`: `{"domain.cells": [128, 64]}`."""

MOST_THREADS = 1024


def examples() -> list[str]:
    """The names of the built-in cases."""
    return [name for name, _ in _native.examples()]


def example(name: str) -> str:
    """The text of a built-in case."""
    texts = dict(_native.examples())
    if (text := texts.get(name.removesuffix(".ron"))) is None:
        choices = ", ".join(texts)
        raise InputError(f'there is no example named "{name}"\n  help: choose from {choices}')
    return text


def file_of(case: Case) -> Path | None:
    """The file that `case` names; `None` if it is text or a dictionary."""
    if isinstance(case, Mapping):
        return None
    if not isinstance(case, str | os.PathLike):
        raise TypeError(f"a case is a path, text or a dictionary, not {type(case).__name__}")
    # Any case has a field within brackets. Unlike `Path`'s, this test takes names of any length.
    looks_like_text = isinstance(case, str) and re.search(r"\n|\(\s*\w+\s*:", case)
    return None if looks_like_text and not os.path.isfile(case) else Path(case)  # noqa: PTH113


def read(case: Case, settings: Settings | None) -> _native.Case:
    """The valid case that `settings` make of `case`."""
    changes = set_arguments(settings)
    if isinstance(case, Mapping):
        return _native.Case.parse("<dictionary>", to_ron({"version": 1, **case}), changes)
    if (file := file_of(case)) is not None:
        return _native.Case.load(file, changes)
    return _native.Case.parse("<text>", str(case), changes)


def set_arguments(settings: Settings | None) -> list[str]:
    """Each setting as KEY=VALUE."""
    if settings is None:
        return []
    if not isinstance(settings, Mapping) or not all(isinstance(key, str) for key in settings):
        raise TypeError('`set` is a dictionary of dotted paths, such as {"time.end": 5}')
    return [f"{key}={to_ron(value, key.split('.'))}" for key, value in settings.items()]


def thread_count(threads: int | None) -> int | None:
    """`threads`, within the range that the command allows."""
    if threads is not None and not 1 <= operator.index(threads) <= MOST_THREADS:
        raise InputError(f"`threads` must be from 1 to {MOST_THREADS}, but is {threads}")
    return threads
