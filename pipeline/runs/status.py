"""The state of an output folder, read from its history alone."""

import datetime
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..outputs.bulletin import BULLETIN_FILE
from . import disk, lock
from .history import FAILED, HISTORY_FILE, PUBLISHED, RUNNING, History, Run
from .options import WAREHOUSE_FILE
from .publish import is_edited
from .result import Revision
from .wording import alert_lines, attrition_lines, revision_lines, warning_line

RUN_FIELDS = ("run_id", "started_at", "as_of", "status", "seconds", "selected", "exit_code", "error")
NO_BULLETIN = dict.fromkeys(["feed", "outbreaks", "outbreak_counts", "new_warnings", "new_rejects"])


def read_status(output: Path, runs_shown: int) -> dict[str, Any]:
    # Asking on both sides of the read keeps a run that starts or ends meanwhile from looking dead.
    running = lock.is_held(output)
    history = History(output)
    running = running or lock.is_held(output)
    if not running:
        history.settle()
    if disk.is_marked(output / HISTORY_FILE) and history.runs and history.runs[-1].status == PUBLISHED:
        at = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime((output / HISTORY_FILE).stat().st_mtime))
        why = f"It could not write to {output}. Check the free space and the permissions."
        history.runs += [Run(history.runs[-1].run_id + 1, at, at[:10], status=FAILED, exit_code=1, error=why)]
    last = next((run for run in reversed(history.runs) if run.status != RUNNING), None)
    published = history.last_published()
    warehouse = output / WAREHOUSE_FILE
    rejects = last and last.details.get("rejects_file")
    return {
        "ok": bool(last and last.status == PUBLISHED and warehouse.is_file()),
        "running": running,
        "warehouse": str(warehouse) if warehouse.is_file() else None,
        "bulletin": str(output / BULLETIN_FILE) if (output / BULLETIN_FILE).is_file() else None,
        "warehouse_edited": is_edited(warehouse, history),
        "last_run": last and _summary(last),
        "rejects_file": str(output / rejects) if rejects else None,
        "published": published and _publication(published),
        "runs": [_summary(run) for run in reversed(history.runs[-runs_shown:])],
    }


def _summary(run: Run) -> dict[str, Any]:
    return {name: getattr(run, name) for name in RUN_FIELDS}


def _publication(run: Run) -> dict[str, Any]:
    age = datetime.datetime.now(datetime.UTC) - datetime.datetime.fromisoformat(run.started_at)
    newest, attrition = run.details.get("newest_report"), run.details.get("attrition", {})
    warnings = run.details.get("warnings", [])
    return _summary(run) | {
        "age_hours": round(age.total_seconds() / 3600, 2),
        "newest_report": newest,
        "newest_report_age_days": newest
        and (datetime.date.today() - datetime.date.fromisoformat(newest)).days,
        "attrition": attrition,
        "rejected_rows": sum(reasons.get("rejected", 0) for reasons in attrition.values()),
        "compared_with": run.compared_with,
        "revisions": [Revision(*row)._asdict() for row in run.revisions],
        "alert_count": run.details.get("alert_count", 0),
        "alerts": run.details.get("alerts", []),
        **run.details.get("bulletin", NO_BULLETIN),
        "warnings": warnings,
        "warning_codes": run.details.get("warning_codes", [None] * len(warnings)),
        "versions": run.versions,
        "hashes": run.hashes,
    }


def status_lines(status: dict[str, Any]) -> Iterator[str]:
    last, published = status["last_run"], status["published"]
    if status["running"]:
        yield "A run is in progress."
    if not last:
        yield "No run has finished here yet."
        return
    if last["status"] == PUBLISHED:
        yield f"The last run ({last['run_id']}) published."
    else:
        yield f"The last run ({last['run_id']}) failed: {last['error'] or 'it was killed, or the machine stopped.'}"
    if not status["warehouse"]:
        yield "There is no warehouse."
    elif published:
        yield ""
        yield from _publication_lines(published, status["warehouse"])
    if status["bulletin"]:
        yield f"Bulletin: {status['bulletin']}"
    if status["warehouse_edited"]:
        yield (
            "Warning: the warehouse has been written to since it was published, so its figures may not be the "
            "run's. Close any read-write connection and run again."
        )
    yield f"\n{'Run':>5}  {'Started (UTC)':16}  {'As of':10}  {'Seconds':>7}  Status"
    for run in status["runs"]:
        started = run["started_at"][:16].replace("T", " ")
        seconds = "" if run["seconds"] is None else f"{run['seconds']:.1f}"
        selected = f" (only {' '.join(run['selected'])})" if run["selected"] else ""
        yield f"{run['run_id']:5}  {started}  {run['as_of']}  {seconds:>7}  {run['status']}{selected}"


def _publication_lines(run: dict[str, Any], warehouse: str) -> Iterator[str]:
    yield f"Warehouse: {warehouse}"
    yield f"Built by run {run['run_id']}, {run['age_hours']:.1f} hours ago, as of {run['as_of']}"
    if run["newest_report"]:
        yield f"Newest report: {run['newest_report']}, {run['newest_report_age_days']:,} days ago"
    yield from attrition_lines(run["attrition"])
    yield f"Rejected rows: {run['rejected_rows']:,}"
    yield from list(revision_lines([list(row.values()) for row in run["revisions"]])) or ["No revisions."]
    yield from list(alert_lines(run["alerts"], run["alert_count"])) or ["No current alerts."]
    yield from map(warning_line, run["warning_codes"], run["warnings"])
