"""Two-phase flow with surfactant on the interface and Marangoni forces.

`run` takes a case to its end and writes an output directory, `load` reads one, and `resume`
continues one. A `Simulation` advances under your control, and writes nothing.

>>> import tensio
>>> run = tensio.run(tensio.example("shear_drop"), set={"domain.cells": [192, 64]})
>>> run.series["deformation"][-1]
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._case import Case, Settings, example, examples
from ._errors import CaseError, Error, InputError, RunError, TensioWarning
from ._native import VERSION

__version__: str = VERSION
__all__ = [
    "Case",
    "CaseError",
    "Error",
    "Fields",
    "InputError",
    "Interface",
    "Leaves",
    "Run",
    "RunError",
    "Settings",
    "Simulation",
    "Table",
    "TensioWarning",
    "example",
    "examples",
    "load",
    "resume",
    "run",
]

if TYPE_CHECKING:
    from ._arrays import Fields, Interface, Table
    from ._leaves import Leaves
    from ._results import Run, load
    from ._running import resume, run
    from ._simulation import Simulation
else:
    # These are imported when first used, so that the `tensio` command does not wait for NumPy.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for module in ("._arrays", "._leaves", "._simulation", "._results", "._running"):
                if found := getattr(import_module(module, __name__), name, None):
                    globals()[name] = found
                    return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
