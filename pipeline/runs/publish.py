"""Putting a finished warehouse, report and bulletin in place of the last ones."""

import itertools
import os
import shutil
from contextlib import suppress
from pathlib import Path

from ..core.errors import DataError
from ..outputs.bulletin import BULLETIN_FILE
from . import disk
from .history import History, Run
from .options import WAREHOUSE_FILE
from .rejects import REJECTS_FILE
from .result import RunResult

PREVIOUS_FILE = "warehouse-previous.duckdb"


def publish(result: RunResult, run: Run, history: History) -> list[str]:
    """Move the result's files from the scratch folder to the output, and return any warnings.

    The warehouse's rename decides the run.
    """
    output = history.output
    target = output / WAREHOUSE_FILE
    disk.mark(result.warehouse)  # so that it is known to be untouched even if the history is lost
    warnings = disk.prepare(result.warehouse, target, private=bool(run.keep_records))
    if result.report:
        warnings += disk.prepare(result.report, output / result.report.name)
    if result.bulletin:  # it shows small counts too
        warnings += disk.prepare(result.bulletin, result.warehouse)
    run.fingerprint = disk.fingerprint(result.warehouse)
    history.save()
    try:
        _swap(result, history, warnings)
    except PermissionError as error:
        kept = _waiting(target)
        _rescue(kept, history)
        disk.replace(result.warehouse, kept)
        raise DataError(
            f"{target} cannot be replaced ({error.strerror}); a program probably has it open. "
            f"The new warehouse is {kept}. Close the program and run again."
        ) from error
    result.warehouse = target
    if result.report:
        result.report = _publish_page(result.report, output / result.report.name, warnings)
    if result.bulletin:
        result.bulletin = _publish_page(result.bulletin, output / BULLETIN_FILE, warnings)
    with suppress(OSError):
        if "bulletin" not in run.details:  # an earlier run's would pass for this one's
            (output / BULLETIN_FILE).unlink(missing_ok=True)
        (output / REJECTS_FILE).unlink(missing_ok=True)
        warnings += _rescue(_waiting(target), history)
        _waiting(target).unlink(missing_ok=True)
    return warnings


def _waiting(target: Path) -> Path:
    return target.with_stem(f"{target.stem}-new")


def _log_of(warehouse: Path) -> Path:
    """DuckDB keeps a writer's latest changes here, and applies them to whichever file has the name."""
    return warehouse.with_name(f"{warehouse.name}.wal")


def is_edited(warehouse: Path, history: History) -> bool:
    is_untouched = history.builder_of(warehouse) or disk.is_marked(warehouse)
    return warehouse.exists() and (_log_of(warehouse).exists() or not is_untouched)


def _edited_name(history: History) -> Path:
    names = (history.output / f"warehouse-edited-{number}.duckdb" for number in itertools.count(1))
    return next(path for path in names if not path.exists() and not _log_of(path).exists())


def _kept_note(old: Path, kept: Path) -> str:
    return f"{old.name} may hold changes that no run made, so it is kept as {kept.name}."


def _rescue(old: Path, history: History, *, always: bool = False) -> list[str]:
    """Move a file that is about to be discarded out of the way, if someone has written to it."""
    if not (is_edited(old, history) or (always and old.exists())):
        return []
    kept = _edited_name(history)
    disk.replace(old, kept)
    if _log_of(old).exists():
        disk.replace(_log_of(old), _log_of(kept))
    return [_kept_note(old, kept)]


def _swap(result: RunResult, history: History, warnings: list[str]) -> None:
    """The old warehouse gets a second name before it loses its first, so there is a warehouse at every moment."""
    target, previous = history.output / WAREHOUSE_FILE, history.output / PREVIOUS_FILE
    log = _log_of(target)
    edited = is_edited(target, history)
    kept = _edited_name(history) if edited or log.exists() else previous
    second_name = result.warehouse.with_name(PREVIOUS_FILE)
    if target.exists():
        _link(target, second_name)
    if edited:
        disk.replace(second_name, kept)
    try:
        if log.exists():
            disk.replace(log, _log_of(kept))
        # A connection opened before the last run still logs under this name, but writes to the previous file.
        warnings += _rescue(previous, history, always=_log_of(kept).exists())
        disk.replace(result.warehouse, target)
    except OSError:
        if kept != previous:
            if _log_of(kept).exists():
                disk.replace(_log_of(kept), log)
            kept.unlink(missing_ok=True)
        raise
    if edited:
        warnings.append(_kept_note(target, kept))
    elif second_name.exists():
        try:
            disk.replace(second_name, previous)
        except OSError as error:
            warnings.append(f"{PREVIOUS_FILE} could not be brought up to date: {error.strerror}.")


def _link(old: Path, name: Path) -> None:
    try:
        os.link(old, name)
    except OSError:  # a file system without hard links
        shutil.copy2(old, name)
        disk.prepare(name, old)


def _publish_page(new: Path, target: Path, warnings: list[str]) -> Path | None:
    """The warehouse is already in place, so trouble here cannot fail the run."""
    try:
        disk.replace(new, target)
    except OSError as error:
        warnings.append(f"{target.name} cannot be replaced ({error.strerror}), so it is out of date.")
        with suppress(OSError):
            return new.replace(_waiting(target))
        return None
    with suppress(OSError):
        _waiting(target).unlink(missing_ok=True)
    return target
