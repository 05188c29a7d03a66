"""Gathering the bulletin's facts, which the history keeps for `status` and for the next run to compare with."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..core.names import literal
from ..core.warning import without_examples
from ..engines.duckdb.engine import Connection, read_warehouse
from ..outputs.bulletin import BULLETIN_FILE
from ..outputs.bulletin.outbreaks import (
    Row,
    by_columns,
    curves_of,
    outbreaks_of,
    place_of,
    rows_of,
    series_key,
)
from ..outputs.bulletin.page import write_page
from ..settings import Settings
from ..settings.cases import CasesSection
from .history import Run
from .result import RunResult

USUAL_STALE_DAYS = 14
OUTBREAKS_KEPT = 100
# A warning is the same as last night's if only its dates and figures differ. A bare year is no figure.
FIGURES = re.compile(r"\d{4}-\d\d-\d\d|\b(?!(?:19|20)\d\d\b)\d[\d,.]*(?: \w+)?")


def write_bulletin(result: RunResult, run: Run, baseline: Run | None, settings: Settings) -> Path:
    """Write the page beside the draft warehouse."""
    this_year = settings.rates.year_of(datetime.date.fromisoformat(run.as_of))
    before = baseline.details if baseline else {}
    with read_warehouse(result.warehouse) as db:
        # A run from before the bulletin kept only its alerts.
        alerts = sorted(before.get("alerts", []), key=lambda alert: alert["week_start"])
        by, then = by_columns(db), baseline.as_of if baseline else ""
        alerted = {series_key(place_of(alert, by)): [then, alert["week_start"]] for alert in alerts}
        curves = curves_of(db)
        outbreaks, run.details["alerting"] = outbreaks_of(
            db, curves, before.get("alerting", alerted), run.as_of
        )
        run.details["rejects"] = db.fetch(
            "select source, column_name, reason, count(*) from meta.rejects group by all"
        )
        counts = Counter(outbreak["status"] for outbreak in outbreaks)
        facts = run.details["bulletin"] = {
            "feed": _feed(db, run, baseline, settings),
            "outbreaks": outbreaks[:OUTBREAKS_KEPT],
            "outbreak_counts": {status: counts[status] for status in ("new", "continuing", "likely")},
            "new_warnings": _new_warnings(run.details, before),
            "new_rejects": _new_rejects(run.details, before),
        }
        about_the_run = {
            **{name: getattr(run, name) for name in ("run_id", "started_at", "as_of", "compared_with")},
            "title": settings.title,
            "year_label": settings.rates.year_label,
            "has_gaps": any(settings.cases_of(name).gaps for name in settings.dataset_names),
            "level": f"{settings.rates.confidence * 100:g}%",
            # This year's totals grow every night, so a change to an earlier year is the news.
            "revisions": sorted(
                run.revisions, key=lambda r: (r[1] == this_year, -abs((r[3] or 0) - (r[2] or 0)))
            ),
            "warning_count": len(result.warnings),
            "rejected_rows": sum(row[-1] for row in run.details["rejects"]),
        }
        path = result.warehouse.with_name(BULLETIN_FILE)
        write_page(db, curves, facts | about_the_run, path)
    return path


def _feed(db: Connection, run: Run, baseline: Run | None, settings: Settings) -> Row:
    """With several datasets, the stalest of those that are dated and still running speaks for the feed."""
    limit = (
        USUAL_STALE_DAYS if settings.nightly.stale_after_days is None else settings.nightly.stale_after_days
    )
    feeds: list[Row] = [
        {"dataset": settings.dataset_names[0]}
        | row
        | {"is_stale": row["age_days"] is None or row["age_days"] > limit}
        for row in rows_of(db, "select * from meta.freshness order by all")
    ]
    dated = [feed for feed in feeds if feed["newest_report"]] or feeds[:1]
    running = [feed for feed in dated if _is_running(settings.cases_of(feed["dataset"]), run.as_of)] or dated
    stalest = max(running, key=lambda feed: feed["age_days"] or 0)
    return {name: stalest[name] for name in ("newest_report", "age_days", "is_stale")} | {
        "stale_after_days": limit,
        "datasets": feeds if len(feeds) > 1 else [],
        "is_unchanged": bool(baseline and baseline.hashes.get("inputs") == run.hashes["inputs"]),
        "not_judged": [week for feed in running for week in _not_judged(db, run.as_of, feed, settings)],
    }


def _is_running(cases: CasesSection, as_of: str) -> bool:
    return not cases.covers or str(cases.covers[1]) >= as_of


def _not_judged(db: Connection, as_of: str, feed: Row, settings: Settings) -> Iterator[Row]:
    """Each of the latest four weeks that has had reports, but in which an alert could have been missed."""
    today, cases = datetime.date.fromisoformat(as_of), settings.cases_of(feed["dataset"])
    this_week = today - datetime.timedelta((today.weekday() + (cases.weeks == "mmwr")) % 7)
    where = f" ({feed['dataset']})" if len(settings.dataset_names) > 1 else ""
    for start in (this_week - datetime.timedelta(weeks=back) for back in range(4)):
        [(listed, masked, unjudged)] = db.fetch(
            "select count(*), count(*) filter (cases is null), count(*) filter (threshold is null) "
            "from meta.bulletin_weeks left join facts.conditions using (condition) where "
            # A withheld condition has another name here, and so no dataset.
            f"week_start = {literal(start)} and (dataset = {literal(feed['dataset'])}) is not false"
        )
        if not listed and str(start) <= (feed["newest_report"] or as_of):
            reason = "the weekly counts do not reach it; see `years` and `covers`"
        elif any(
            gap.first_day <= start + datetime.timedelta(6) and start <= gap.last_day for gap in cases.gaps
        ):
            reason = "some places did not report, as `gaps` says"
        elif masked:
            reason = "a masked count leaves its group and totals unknown"
        elif unjudged:
            reason = "some series have no threshold"
        else:
            continue
        yield {"week_start": str(start), "reason": reason + where}


def _new_warnings(now: Row, before: Row) -> list[Row]:
    def gist(message: str) -> str:
        return FIGURES.sub("", without_examples(message))

    known = set(map(gist, before.get("warnings", [])))
    warnings = zip(now["warning_codes"], now["warnings"], strict=True)
    return [
        {"code": code, "message": without_examples(text)}
        for code, text in warnings
        if gist(text) not in known
    ]


def _new_rejects(now: Row, before: Row) -> list[Row]:
    """By how many each kind has grown."""
    old, new = (Counter({tuple(kind): rows for *kind, rows in d.get("rejects", [])}) for d in (before, now))
    grown = sorted((new - old).items(), key=lambda pair: (-pair[1], str(pair[0])))
    return [
        dict(zip(("source", "column", "reason", "rows"), (*kind, rows), strict=True)) for kind, rows in grown
    ]
