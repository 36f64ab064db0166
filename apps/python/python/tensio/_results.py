"""An output directory, read back."""

import html
import json
import operator
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import Fields, Floats, Interface, Table
from ._case import StrPath
from ._errors import InputError, warn
from ._files import (
    holds_leaves,
    read_fields,
    read_index,
    read_interface,
    read_leaves,
    read_table,
    reading,
)
from ._leaves import Leaves
from ._simulation import Simulation


class Run:
    """The results in an output directory. The tables are read at once, and snapshots on demand."""

    directory: Path
    case: str
    """The text of the case as it was run, with its defaults filled in."""
    summary: dict[str, Any]
    """`summary.json`: how the run ended and what it cost."""
    series: Table
    """`series.csv`: a row for each output time."""
    drops: Table
    """`drops.csv`: a row for each drop at those times."""
    budget: Table | None
    """`budget.csv`: momentum and energy; `None` if the flow is prescribed."""
    tracks: Table | None
    """`tracks.csv`: each drop under a lasting identity; `None` if there is no such file."""
    times: Floats
    """The time of each snapshot; empty unless the case sets `output.fields_every`."""

    def __init__(self, directory: StrPath) -> None:
        self.directory = Path(directory).absolute()
        if not (summary := self.directory / "summary.json").is_file():
            problem = "holds no run" if self.directory.is_dir() else "is no directory"
            raise InputError(
                f"{Path(directory)}: this {problem}\n"
                "  help: give the output directory of one run, or of one member of a sweep"
            )
        with reading(summary):
            self.summary = json.loads(summary.read_bytes())
            is_growing = self.summary["status"] != "completed"

        def table(name: str) -> Table:
            return read_table(self.directory / name, is_growing=is_growing)

        self.case = self._text("case.ron")
        self._first_row = self._read_first_row()
        self.series, self.drops = table("series.csv"), table("drops.csv")
        self.budget, self.tracks = (
            table(name) if (self.directory / name).exists() else None
            for name in ("budget.csv", "tracks.csv")
        )
        # All that the first index lists is in the second too.
        self._fields = read_index(self.directory / "fields.pvd")
        self._interfaces = read_index(self.directory / "interface.pvd")[: len(self._fields)]
        self.times = np.array([time for time, _ in self._fields])

    @property
    def status(self) -> str:
        """`completed`, `interrupted`, `failed`, or `running`, which a killed run keeps."""
        return str(self.summary["status"])

    @property
    def warnings(self) -> list[str]:
        """What may spoil the results."""
        return list(self.summary.get("warnings", []))

    def fields(self, index: int = -1, *, level: int = 0) -> Fields:
        """The fields of a snapshot; negative indices count from the last.

        Of a run without snapshots, -1 gives the state at its last checkpoint. A refined
        grid is given on the cells of `level`, as in `Leaves.on_level`.
        """
        snapshot = self._snapshot(self._fields, index)
        if level != 0 or (snapshot and holds_leaves(snapshot[1])):
            return self.leaves(index).on_level(level)
        return read_fields(*snapshot) if snapshot else self._last_state().fields()

    def leaves(self, index: int = -1) -> Leaves:
        """Every cell of a refined run's snapshot, with the same indices as `fields`."""
        snapshot = self._snapshot(self._fields, index)
        if not snapshot or not holds_leaves(snapshot[1]):
            raise InputError(
                f"{self.directory}: the run has no snapshot of a refined grid, so no levels\n"
                "  help: use `fields()`, or run with `refinement` and `output.fields_every`"
            )
        return read_leaves(*snapshot)

    def interface(self, index: int = -1) -> Interface:
        """The interface of a snapshot, with the same indices as `fields`."""
        snapshot = self._snapshot(self._interfaces, index)
        return read_interface(*snapshot) if snapshot else self._last_state().interface()

    def _snapshot(self, listed: list[tuple[float, Path]], index: int) -> tuple[float, Path] | None:
        """The time and the file; `None` stands for the checkpoint."""
        self._require_same_run()
        if -len(listed) <= operator.index(index) < len(listed):
            return listed[index]
        if listed:
            raise IndexError(f"there is no snapshot {index}; the run has {len(listed)}")
        if index != -1:
            raise IndexError(
                "the run wrote no snapshots; index -1 gives its last state, and "
                "`output.fields_every` asks for earlier ones"
            )
        return None

    def _last_state(self) -> Simulation:
        if not any(self.directory.glob("checkpoint*.bin")):
            raise InputError(
                f"{self.directory}: the run left no snapshot and no checkpoint\n"
                "  help: set output.fields_every, and run it again"
            )
        return Simulation.from_checkpoint(self.directory)

    def _require_same_run(self) -> None:
        """The same case and start give the same results; others must not pass for this run's."""
        is_same_start = self._read_first_row().startswith(self._first_row)
        if self._text("case.ron") != self.case or not is_same_start:
            raise InputError(
                f"{self.directory}: the run here was replaced or extended after it was loaded\n"
                "  help: load it again, or give each run a directory of its own"
            )

    def _read_first_row(self) -> bytes:
        """With the header, and as far as it has been written."""
        path = self.directory / "series.csv"
        with reading(path), path.open("rb") as file:
            return file.readline() + file.readline()

    def _text(self, name: str) -> str:
        with reading(self.directory / name):
            return (self.directory / name).read_text(encoding="utf-8-sig", errors="replace")

    def __fspath__(self) -> str:
        return str(self.directory)

    def __repr__(self) -> str:
        return f"<tensio.Run in {self.directory}, {self.status} at t = {self.summary['t']:g}>"

    def _repr_html_(self) -> str | None:
        """The report, held whole in the notebook. Without one, a notebook shows the `repr`."""
        try:
            self._require_same_run()
            page = html.escape(self._text("report.html"))
        except InputError:
            return None
        return (
            '<iframe title="Tensio report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 800px; border: 0" srcdoc="{page}"></iframe>'
        )


def load(directory: StrPath) -> Run:
    """Reads the output directory of a run, whether or not that has completed."""
    run = Run(directory)
    if run.status != "completed":
        warn(f"{run.directory}: the run has not completed; its status is `{run.status}`")
    return run
