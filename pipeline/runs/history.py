"""The record of every run. It lives beside the warehouse, so that no run has to open that."""

import datetime
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, TypeAdapter, create_model

from ..core.errors import ConfigError, DataError
from . import disk
from .options import WAREHOUSE_FILE

HISTORY_FILE = "history.json"
HISTORY_VERSION = 1
DETAILED_RUNS = 30
RUNNING, PUBLISHED, FAILED, INTERRUPTED = "running", "published", "failed", "interrupted"
Day = Annotated[str, AfterValidator(datetime.date.fromisoformat)]
# What a stored run must hold in its loosely typed fields, and in its details.
SHAPES: dict[str, Any] = {
    "totals": list[tuple[str, int, float | None]] | None,
    "revisions": list[tuple[str, int, float | None, float | None]],
    "newest_report": Day | None, "attrition": dict[str, dict[str, int]], "rejects_file": str, "secret": list[str],
    "warnings": list[str], "warning_codes": list[str], "alerts": list[dict[str, Any]], "alert_count": int,
    "alerting": dict[str, tuple[str, str]], "rejects": list[tuple[str, str | None, str | None, int]],
    "bulletin": dict[str, Any], "feeds": dict[str, tuple[int, dict[str, str], list[tuple[str, str, int, float]]]],
}  # fmt: skip


@dataclass
class Run:
    run_id: int
    started_at: Annotated[str, AfterValidator(datetime.datetime.fromisoformat)]  # UTC
    as_of: Day
    known_by: str = ""  # the as-of date, or the day of the run if that is earlier
    status: str = RUNNING
    seconds: float | None = None
    engine: str = "duckdb"
    selected: list[str] = field(default_factory=list)
    keep_records: bool | None = None
    versions: dict[str, str] = field(default_factory=dict)
    hashes: dict[str, str] = field(default_factory=dict)
    compared_with: int | None = None
    fall_accepted: bool = False
    revisions: list[Any] = field(default_factory=list)  # condition, year, previous_cases, cases
    fingerprint: str | None = None  # of the warehouse that it built
    exit_code: int | None = None
    error: str | None = None
    # The rest is dropped from older runs.
    totals: list[Any] | None = None  # condition, year, cases
    sizes: dict[str, float] = field(default_factory=dict)  # what the guard against a fall watches
    details: dict[str, Any] = field(default_factory=dict)  # for `status`, the bulletin and the secret's check


class History:
    def __init__(self, output: Path) -> None:
        self.output = output
        self.runs = _read(output / HISTORY_FILE)

    def settle(self) -> None:
        """Decide what became of a run that died. It had published if the warehouse is the file that it built."""
        for run in self.runs:
            if run.status == RUNNING:
                current = disk.fingerprint(self.output / WAREHOUSE_FILE)
                run.status = PUBLISHED if current and run.fingerprint == current else INTERRUPTED

    def begin(self, as_of: datetime.date, engine: str, selected: list[str]) -> Run:
        run = Run(
            run_id=self.runs[-1].run_id + 1 if self.runs else 1,
            started_at=f"{datetime.datetime.now(datetime.UTC):%Y-%m-%dT%H:%M:%SZ}",
            as_of=as_of.isoformat(),
            known_by=min(as_of, datetime.date.today()).isoformat(),
            engine=engine,
            selected=selected,
        )
        self.runs.append(run)
        self.save()
        return run

    def last_published(self) -> Run | None:
        return next((run for run in reversed(self.runs) if run.status == PUBLISHED), None)

    def last_with_secret(self) -> Run | None:
        return next((r for r in reversed(self.runs) if r.status == PUBLISHED and "secret" in r.details), None)

    def builder_of(self, warehouse: Path) -> Run | None:
        """The run that built this file, unless someone has written to it since."""
        found = disk.fingerprint(warehouse)
        return next((run for run in reversed(self.runs) if found and run.fingerprint == found), None)

    def baseline(self, run: Run) -> Run | None:
        """The full run that knew most, without knowing more than this one. So a look into the past is not
        compared with today, and tomorrow is not compared with it."""
        return next((other for other in reversed(self._baselines()) if other.known_by <= run.known_by), None)

    def looks_back(self, run: Run) -> bool:
        return any(other.known_by > run.known_by for other in self._baselines())

    def _baselines(self) -> list[Run]:
        full = (run for run in self.runs if run.status == PUBLISHED and run.totals is not None)
        return sorted(full, key=lambda run: (run.known_by, run.run_id))

    def save(self) -> None:
        detailed = [*self.runs[-DETAILED_RUNS:], *self._baselines()[-DETAILED_RUNS:], self.last_published()]
        kept = {run.run_id for run in (*detailed, self.last_with_secret()) if run}
        latest = [run.run_id for run in self._baselines()[-1:]]
        for run in self.runs:
            if run.status != RUNNING and run.run_id not in latest:  # so a look into the past finds none
                run.details.pop("feeds", None)
            if run.run_id not in kept:
                run.totals, run.sizes, run.details = None, {}, {}
        lines = ",\n".join(json.dumps(vars(run)) for run in self.runs)
        content = f'{{"version": {HISTORY_VERSION}, "runs": [\n{lines}\n]}}\n'
        path = self.output / HISTORY_FILE
        disk.write(path, content.encode(), like=path, private=True)


def _read(path: Path) -> list[Run]:
    try:
        stored = json.loads(path.read_bytes())
        if stored["version"] > HISTORY_VERSION:
            raise ConfigError(
                f"{path} was written by a later release of Midyear. Upgrade, or choose another --output."
            )
        runs = [Run(**run) for run in stored["runs"]]
        optional: Any = {key: (kind, None) for key, kind in SHAPES.items()}
        shapes: Any = create_model("Shapes", **optional)
        text = json.dumps([(vars(run), vars(run) | run.details) for run in runs], ensure_ascii=False)
        TypeAdapter(list[tuple[Run, shapes]]).validate_json(text.encode(errors="replace"), strict=True)
        return runs
    except FileNotFoundError:
        return []
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise DataError(f"{path} is damaged. Restore it, or delete it to start a new history.") from error
