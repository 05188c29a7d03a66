"""Landing the sources as a run would, to show what each file comes to and what would go wrong."""

import datetime
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...core.engine import Engine
from ...core.errors import MidyearError, plural
from ...core.names import ident
from ...core.warning import without_examples
from ...settings import Settings
from ..landing.accounting import tally
from ..landing.fractions import allowing_fractions
from ..landing.land import land
from ..opening.source import Source
from ..project import open_project

MOST_NAMED = 3
# Warnings that may show a wrong guess, although they put no note on a result.
MISREADINGS = ("missing-column", "no-figure")


@dataclass
class Trial:
    totals: dict[tuple[str, str | None, int], str] = field(default_factory=dict)  # by source, dataset, entry
    doubts: list[str] = field(default_factory=list)  # each could change a number
    remarks: list[str] = field(default_factory=list)
    failed: bool = False


def _cases(engine: Engine, source: Source, rows: str) -> Iterator[str]:
    """Of the cases, or of the births."""
    year = "coalesce(year(event_date), year)" if "event_date" in source.given else "year"
    figure = ident(source.schema.number or "")
    total = f"coalesce(sum({figure}), 0)"
    [(cases, first, last)] = engine.fetch(f"select {total}, min({year}), max({year}) {rows}")
    yield (
        f"{cases:,.0f} {source.name}"
        + (f" in {first}" if first else "")
        + (f" to {last}" if last != first else "")
    )
    # One year's figure is the easiest to check, and conditions may overlap.
    condition = "condition" if "condition" in source.given else "''"
    latest = engine.fetch(
        f"select {condition}, {total} {rows} and {year} = {last or 0} group by 1 order by 2 desc, 1"
    )
    if latest[1:] or last != first:
        largest = ", ".join(f"{name} {count:,.0f}".strip() for name, count in latest[:MOST_NAMED])
        yield f"{f'in {last}' if last != first else 'most'}: {largest}" + (
            f" and {plural(len(latest) - MOST_NAMED, 'other')}" if latest[MOST_NAMED:] else ""
        )


def _people(engine: Engine, rows: str) -> Iterator[str]:
    when = 'coalesce(cast("date" as varchar), cast(year as varchar))'
    found = engine.fetch(
        f"select {when}, sum(population) {rows} and population is not null group by 1 order by 1"
    )
    last, people = found[-1] if found else ("any year", 0)
    yield f"{people:,.0f} people {'on' if '-' in last else 'in'} {last}"
    if found[1:]:
        yield f"figures from {found[0][0]}"


def _total(engine: Engine, source: Source, entry: int) -> str:
    rows = f"from landed.{ident(source.name)} where entry = {entry} and set_aside is null"
    if source.entries[entry].repeated == "same" and not source.schema.records:
        rows = f"from (select distinct * exclude (record, file, line) {rows}) where true"

    def count(what: str) -> int:
        return engine.fetch(f"select {what} {rows}")[0][0]

    if source.name == "population":
        facts = list(_people(engine, rows))
    elif source.name in ("cases", "births"):
        facts = list(_cases(engine, source, rows))
    else:
        return plural(count("count(*)"), "row")
    if "area" in source.given:
        facts.append(plural(count("count(distinct nullif(area, 'Unknown'))"), "area"))
    if "case_id" in source.given and (repeats := count("count(case_id) - count(distinct case_id)")):
        facts.append(f"{repeats:,} of them repeat a case_id, and a run counts each case once")
    if masked := count(f"count(*) - count({ident(source.schema.number or '')})"):
        facts.append(plural(masked, "masked figure"))
    return "; ".join(facts)


def _areas_without_cases(engine: Engine) -> Iterator[str]:
    counted = "select count(distinct area) from landed.{} where set_aside is null and area <> 'Unknown'"
    [(with_cases,)], [(populated,)] = (engine.fetch(counted.format(name)) for name in ("cases", "population"))
    if 0 < with_cases < populated:
        yield (
            f"The cases are in {with_cases:,} of the population's {populated:,} areas. The others count as having "
            "none: if the cases do not cover them, leave them out of the population with `where`."
        )


def try_out(
    trial: Trial, engine: Engine, folder: Path, settings: Settings, scratch: Path, guessed: Collection[str]
) -> None:
    """Adds to `trial`. `guessed` are the sources that follow no recipe."""
    try:
        project = allowing_fractions(engine, open_project(folder, settings, datetime.date.today(), scratch))
        sources = project.sources
        warnings = [warning for warning in project.warnings if warning.code != "file-not-read"]
        for name, source in sources.items():
            land(engine, source, sources, settings)
            for i, entry in enumerate(source.entries):
                trial.totals[name, entry.dataset, i] = _total(engine, source, i)
            found = tally(engine, source, f"landed.{name}", None, settings.max_rejected)
            warnings += [replace(warning, source=name) for warning in found]
    except MidyearError as error:
        trial.failed = True
        trial.remarks.append(f"A run would stop: {error}")
        trial.doubts.append("A trial of this config failed. With this line deleted, `midyear run` says why.")
        return
    for warning in warnings:
        is_doubt = "touches" in warning.kind or (warning.code in MISREADINGS and warning.source in guessed)
        (trial.doubts if is_doubt else trial.remarks).append(
            f"[{warning.code}] {without_examples(warning.message).rstrip(':')}"
        )
    if all(name in sources and "area" in sources[name].given for name in ("cases", "population")):
        trial.remarks += _areas_without_cases(engine)
