"""Columns of figures that an `unpivot` pattern leaves out."""

import re
from collections.abc import Iterator

from ...core.engine import Engine
from ...core.names import table_ident
from ...core.warning import RunWarning, Scope
from ...readers.text import fold
from ..opening.headers import unread_names
from ..opening.source import Part, Source
from ..text.scans import scan, texts_of
from ..values import parse_ages, parse_sexes
from .figures import RATE

YEAR = r"\b(?:19|20)\d\d(?!\d)"


def _headers_left_out(source: Source, part: Part, into: str) -> Iterator[tuple[int, bool]]:
    """The place of each header that may belong with the unpivoted ones, and whether it plainly does."""
    readers = [other for other, *_ in source.scans if other.text.headers == part.text.headers]
    in_use = {place for other in readers for place in (*other.places_read, *other.where.places)}
    first, kind = min(part.wide), source.schema.column(into).kind
    before, _, after = part.text.headers[first].strip().partition(part.wide[first])
    # Of A60+ and Age unknown, beside A0-59, the labels are 60+ and unknown.
    affixes = (
        rf"(?i:^{into.partition('_')[0]}[ _:]+)|^{re.escape(before)}(?!(?<=[^\W_])[a-z])|{re.escape(after)}$"
    )
    other_sets = {*unread_names("other_figures"), *map(fold, part.wide.values())}
    for place in sorted(part.unread.keys() - in_use):
        label = re.sub(affixes, "", part.unread[place].strip())
        [parsed] = parse_ages([label]) if kind == "age" else parse_sexes([re.sub(r"\d", "#", label)])
        if kind == "age" and parsed.state == "ok":
            if not any(low <= parsed.value.age_from < (high or low + 1) for low, high in source.values(into)):
                yield place, True
        elif other_sets.isdisjoint(re.split(r"[\W_]+", fold(label))) and not re.search(RATE, label, re.I):
            is_sex = kind == "sex" and parsed.value in ("Female", "Male")
            if is_sex or parsed.state == "unknown" or (kind in ("year", "date") and re.search(YEAR, label)):
                yield place, True
            elif (
                place > first and parsed.state != "total" and (kind == "label" or not re.search(r"\d", label))
            ):
                yield place, False  # identifiers come before the figures


def about_wide_columns(engine: Engine, source: Source) -> Iterator[RunWarning]:
    """Under a header that says nothing, whole numbers may be a part if they are less than all that are read."""
    for parts in source.scans if source.figure == source.schema.number else ():
        part, table, unpivot = parts[0], f"{parts[0].table}_beside", parts[0].options.unpivot
        if not unpivot or not (found := dict(_headers_left_out(source, part, unpivot.into))):
            continue
        places = [*found, *part.wide]
        scan(engine, table, texts_of(parts), {*places, *part.where.places})
        cells = (rf"try_cast(regexp_replace(c{i}, '[,. ](\d\d\d)\b', '\1', 'g') as double)" for i in places)
        whole = ", ".join(f"case when max({cell} % 1) = 0 then sum({cell}) else 0 end" for cell in cells)
        [sums] = engine.fetch(f"select {whole} from {table_ident(table)} where {part.where.sql}")
        for (place, is_plain), figure in zip(found.items(), sums, strict=False):
            header = part.text.headers[place].strip()
            if figure > 0 and (is_plain or figure < sum(sums[len(found) :])):
                year = re.search(YEAR, header) if unpivot.into == "year" else None
                cure = "If it counts, widen the pattern, and use `values` for a label that cannot be read."
                message = f"{part.text.name}: `unpivot` leaves out {header!r}. {cure}"
                yield RunWarning("columns-left-out", message, (Scope(year=int(year[0]) if year else None),))
