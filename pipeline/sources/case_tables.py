"""Two small tables about the landed cases, which need their labels parsed: their codes, and their partial years."""

import datetime
import re

from ..engines.base import Engine
from ..models.columns import rows
from ..names import literal
from .code_lists import split_codes
from .source import Source
from .values import fold, parse_dates
from .values.codes import is_icd9_external, parse_codes
from .values.dates import month_numbers

_PARTIAL = re.compile(
    r"partial|\bpart\b|incomplete|to date|ytd|so far|through|until|\b[qh]\d|quarter|half|months|week"
)
_WONDER_END = re.compile(r"occurring through (\w+ \d+, \d{4})")


def create_codes(engine: Engine, table: str, source: Source) -> None:
    """A row for each range of each code."""
    import pyarrow as pa

    labels = "select distinct condition as code from landed.cases where condition is not null"
    if source.schema.column("condition").several:
        labels = f"select distinct listed.code from ({labels}) as lists {split_codes('lists.code')}"
    found = []
    for (label,) in engine.fetch(labels):
        codes = parse_codes(label, counted="count" in source.given)
        facts = (len(codes.ranges), codes.is_qualified, is_icd9_external(label))
        found += [(label, codes.plain, first, last, *facts) for first, last in codes.ranges]
    types = dict.fromkeys(("code", "plain", "first_code", "last_code"), pa.string())
    types |= {"ranges": pa.int32(), "is_qualified": pa.bool_(), "is_icd9": pa.bool_()}
    arrays = [pa.array([row[i] for row in found], kind) for i, kind in enumerate(types.values())]
    engine.load(table, pa.table(arrays, names=list(types)))


def _is_partial(label: str) -> bool:
    words = re.findall(r"[^\W\d_]+", key := fold(label))
    months = [month_numbers()[word] for word in words if word in month_numbers()]
    is_whole_span = len(months) == 2 and (months[1] - months[0]) % 12 == 11
    return bool(_PARTIAL.search(key) or (len(months) == 2 and not is_whole_span))


def create_partial_years(engine: Engine, table: str, source: Source) -> None:
    """The years that a label or WONDER's footer marks as partial, with their last day where the footer gives it."""
    labelled = {year: label for label, year in source.years.items() if _is_partial(label)}
    found: dict[int, tuple[str, datetime.date | None]] = {
        year: (f"labelled '{label}'", None) for year, label in labelled.items()
    }
    for part in source.parts:
        stated = _WONDER_END.search(" ".join(part.text.notes))
        end = parse_dates([stated[1]])[0].value if stated else None
        if end and end < datetime.date(end.year, 12, 31) and end.year in source.years.values():
            in_use = f"set_aside is null and year = {end.year} and file = {literal(part.text.name)}"
            if engine.fetch(f"select 1 from landed.cases where {in_use} limit 1"):
                found[end.year] = (
                    f"ended by the footer of {part.text.name}",
                    max(end, found.get(end.year, ("", end))[1] or end),
                )
    listed = [(year, *facts) for year, facts in found.items()]
    engine.create(table, rows(listed, year="integer", marked_by="varchar", last_day="date"))
