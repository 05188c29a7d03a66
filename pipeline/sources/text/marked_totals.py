"""Rows that a file marks as totals by some sign other than a label in one of our columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...core.engine import Engine
from ...core.names import literal, table_ident
from ...readers.text import fold
from ..opening.source import Part
from ..values.spellings import special_words, words_for


def marks_totals(kind: str | None, *, counted: bool) -> bool:
    """Whether Total is a label that a column of this kind can hold."""
    return kind in ("label", "sex", "age", "year") or (kind == "date" and counted)


def closing_total(part: Part) -> list[int]:
    """The line of a last row that sums a list of people, with Total where an identifier or a date belongs."""
    line, cells = part.text.last_row or (0, [])
    place, first = next(((i, cell) for i, cell in enumerate(cells) if cell.strip()), (0, ""))
    kind = next((c.kind for c in part.schema.columns if part.positions.get(c.name) == place), None)
    if not part.schema.records or marks_totals(kind, counted=part.counted):
        return []
    has_gaps = len(cells) < len(part.text.headers) or not all(map(str.strip, cells))
    is_total = re.fullmatch(r"(grand )?totals?:?", fold(first)) and (kind == "id" or has_gaps)
    return [line] if is_total else []


def totals_in(
    engine: Engine, parts: Sequence[Part], places: list[int], condition: str, join: str
) -> list[str]:
    """Tests for total rows that are marked in a column that we do not otherwise read, as WONDER's Notes."""
    if not places:
        return []
    # Only the words for a total leave the engine: another column may hold anything, identifiers included.
    words = literal(words_for("total"))
    marks = [
        f"case when lower(trim(c{i})) in ({words}) or c{i} like '% Total' then c{i} else '' end"
        for i in places
    ]
    found, files = defaultdict(list), defaultdict(list)
    kept = f"from {table_ident(parts[0].table)}{join} where {parts[0].where.sql}"
    for number, *labels in engine.fetch(f"select distinct file_number, {', '.join(marks)} {kept}"):
        found[number].append(labels)
    for part in parts:
        for place, seen in zip(places, map(set, zip(*found[part.number], strict=True)), strict=False):
            for test in _tests(engine, part, place, seen) if "" in seen else ():
                files[test].append(part.number)
    tests = []
    for test, numbers in files.items():
        # A condition whose every row has the mark has no parts: All causes may be its second name.
        whole = f"max({condition}) <> '' and bool_and(coalesce({test}, false))"
        own = engine.fetch(f"select {condition} {kept} group by 1 having {whole}")
        spared = f" and {condition} not in ({literal(sorted(own))})" if own else ""
        tests.append(f"file_number in ({literal(numbers)}) and {test}{spared}")
    return tests


def _tests(engine: Engine, part: Part, place: int, labels: set[str]) -> Iterator[str]:
    subtotals = {label for label in labels if fold(label) not in special_words()}
    if totals := labels - subtotals - {""}:
        yield f"c{place} in ({literal(sorted(totals))})"
    # A pivot table writes North Total under North, and leaves the next cell empty.
    if subtotals and place + 1 < len(part.text.headers):
        stems = literal(label.removesuffix(" Total") for label in subtotals)
        if found := engine.fetch(
            f"select distinct c{place} || ' Total' from {part.cells} where c{place} in ({stems})"
        ):
            yield f"c{place} in ({literal(sorted(found))}) and coalesce(c{place + 1}, '') = ''"
