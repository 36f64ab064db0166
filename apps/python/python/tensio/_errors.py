"""Exceptions and warnings. The compiled module raises them by these names."""

import inspect
import warnings
from pathlib import Path


class Error(Exception):
    """Any error of Tensio's, with the message that the command would print."""


class InputError(Error, ValueError):
    """Bad input, for which the command exits with status 2; nothing ran."""


class CaseError(InputError):
    """A case that cannot be read or run."""

    field: str
    """The dotted path of the field at fault; empty if the fault is not in one field."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class RunError(Error, RuntimeError):
    """A run that broke down or could not write, for which the command exits with status 1."""

    directory: Path | None = None
    """Where the output so far is kept; `None` for a `Simulation`."""


class TensioWarning(UserWarning):
    """Something that may spoil a result."""


def warn(message: str) -> None:
    """Warns at the line from which the package was called."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TensioWarning, stacklevel=level)
