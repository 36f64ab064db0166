"""Whole runs."""

from contextlib import closing, suppress
from pathlib import Path

from . import _native
from ._case import Case, Settings, StrPath, file_of, read, set_arguments, thread_count
from ._errors import InputError, RunError, warn
from ._progress import POLL, Meter, Progress
from ._results import Run


def run(
    case: Case,
    out: StrPath | None = None,
    set: Settings | None = None,
    *,
    force: bool = False,
    threads: int | None = None,
    progress: Progress = True,
) -> Run:
    """Takes a case to its end and writes the output directory `out`, as `tensio run` does.

    `set` changes the case as `--set` does. `out` must hold no files, unless `force` allows an
    earlier run there to be replaced. By default it is `out/NAME`, after the case's file, or without
    `force` the first of that, `out/NAME_2`, `out/NAME_3` ... that does not exist.

    Ctrl-C writes a checkpoint, from which `resume` goes on, and raises `KeyboardInterrupt`.
    """
    valid, threads = read(case, set), thread_count(threads)
    default = Path("out", file.stem if (file := file_of(case)) else "case")
    is_new = out is None and not force
    directory = _new_directory(default) if is_new else Path(default if out is None else out)
    try:
        return _follow(_native.Job.run(valid, directory, bool(force), threads), directory, progress)
    except InputError:
        if is_new:
            with suppress(OSError):
                directory.rmdir()
        raise


def resume(
    directory: StrPath,
    set: Settings | None = None,
    *,
    threads: int | None = None,
    progress: Progress = True,
) -> Run:
    """Continues a run, or the one in a directory, from its last checkpoint.

    `set={"time.end": T}` extends it.
    """
    job = _native.Job.resume(Path(directory), set_arguments(set), thread_count(threads))
    return _follow(job, Path(directory), progress)


def _new_directory(first: Path) -> Path:
    """Making it is the test, so that runs which start together get one each."""
    directory, number = first, 1
    try:
        first.parent.mkdir(exist_ok=True)
        while True:
            with suppress(FileExistsError):
                directory.mkdir()
                return directory
            number += 1
            directory = first.with_name(f"{first.name}_{number}")
    except OSError as error:
        problem = f"{directory}: cannot write: {error.strerror}"
        raise InputError(f"{problem}\n  help: choose a directory with `out`") from error


def _follow(job: _native.Job, directory: Path, progress: Progress) -> Run:
    """Waits for the end of a run, and passes on its progress and its warnings."""
    with closing(Meter(progress)) as meter:
        try:
            while not _has_ended(job, directory, meter):
                pass
        except BaseException as cause:
            # Another Ctrl-C ends this wait, and leaves the checkpoint to be written meanwhile.
            job.interrupt()
            while not job.wait(POLL):
                pass
            if isinstance(cause, KeyboardInterrupt) and not cause.args:
                cause.args = (f"continue with tensio.resume({str(directory)!r})",)
            raise
    return Run(directory)


def _has_ended(job: _native.Job, directory: Path, meter: Meter) -> bool:
    try:
        has_ended = job.wait(POLL)
    except RunError as error:
        error.directory = directory.absolute()
        raise
    finally:
        for message in job.take_warnings():
            meter.close()
            warn(message)
    if (times := job.progress()) is not None:
        meter.update(*times)
    return has_ended
