"""One entry's files as a single table of text under our column names. The SQL is in sql/sources/macros/."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.names import literal, table_ident
from ...core.warning import RunWarning
from ..opening.expressions import over_cells
from ..opening.schema import AGE_UNIT, CODE_JOIN, WORDS, column_names
from ..opening.source import Entry, Part, Source
from ..templates import render
from ..values.dates import WEEK_OF_YEAR
from .empty_where import about_empty_where
from .marked_totals import closing_total, totals_in
from .scans import scan, texts_of, try_out

LEFT_OUT, DELIVERED_TWICE = "left_out_by_where", "delivered_twice"
# Suffixes of the two columns that a date is also offered in. No name of a user's has a double underscore.
ISO_DAY, NOT_ISO = "__day", "__rest"
KEY, LABELS = "__key", "__labels"  # likewise for a column that the engine has given keys
# `record` packs the file's number, the line and the unpivoted cell into one integer.
PER_FILE, PER_LINE = 2**44, 2**14


def raw_entries(engine: Engine, source: Source) -> list[Entry]:
    """The files are scanned once, however often this is asked."""
    if not source.scanned:
        numbers = sorted({part.entry for part in source.parts})
        source.scanned.extend(_create_raw(engine, source, number) for number in numbers)
    return source.scanned


def _create_raw(engine: Engine, source: Source, entry: int) -> Entry:
    repeats = set(_delivered_again(source, entry))
    scans = [parts for parts in source.scans if parts[0].entry == entry]
    selects, marked = zip(*(_select(engine, parts, repeats, len(scans) == 1) for parts in scans), strict=True)
    about_empty_where(engine, source, entry)
    table = f"raw.{source.name}_{entry}"
    engine.create(table, union_all(list(selects)), view=True)
    given = [parts[0].given for parts in scans]
    anywhere, everywhere = frozenset.union(*given), frozenset.intersection(*given)
    return Entry(entry, source.entries[entry], table_ident(table), anywhere, everywhere, any(marked))


def _delivered_again(source: Source, entry: int) -> Iterator[int]:
    """The numbers of the entry's parts that repeat an earlier one."""
    seen, previous = set(), None
    for part in source.parts:
        reading = _content(part)
        if part.entry == entry and reading in seen:
            yield part.number
            if reading != previous and "case_id" in part.given and "report_date" not in part.given:
                message = (
                    f"{part.text.name} has the same bytes as an earlier file, so it undoes none of the corrections "
                    "between them. A report_date column would show which version is the latest."
                )
                source.warnings.append(RunWarning("file-delivered-again", message))
        seen.add(previous := reading)


def _content(part: Part) -> tuple[object, ...]:
    """What two deliveries of one file share. A folder named for the day of delivery makes no difference."""
    text = part.text
    in_use = {*part.places_read, *part.unread_groups}
    partitions = [cell for place, cell in text.folder_cells.items() if place in in_use]
    return text.sha256 or text.name, *partitions, part.options.model_dump_json(exclude={"path"})


def _unpivoted(part: Part) -> tuple[str, dict[str, str]]:
    """The join that gives a row for each unpivoted cell, and the two columns that it fills."""
    if not part.options.unpivot or not part.schema.number:
        return "", {}
    labels = ", ".join(f"({place}, {literal(label)})" for place, label in part.wide.items())
    picks = " ".join(f"when {place} then c{place}" for place in part.wide)
    figure = f"coalesce(case place {picks} end, '')"
    cells = {part.options.unpivot.into: "heading", part.schema.number: figure}
    return f" cross join (values {labels}) as wide(place, heading)", cells


def _labelled(part: Part) -> dict[str, int]:
    """The places of the records' columns in which a cell alone is the label."""
    return {
        column.name: part.positions[column.name]
        for column in part.schema.columns
        if part.schema.records and column.kind in (*WORDS, "age", "year") and column.name in part.positions
        if not (column.several or (column.name == "age" and AGE_UNIT in part.given))
    }


def _records(parts: Sequence[Part], lines_of: Callable[[Part], Iterable[int]]) -> list[int]:
    return [part.number * PER_FILE + line * PER_LINE for part in parts for line in lines_of(part)]


def _select(
    engine: Engine, parts: Sequence[Part], repeats: Collection[int], is_alone: bool
) -> tuple[str, bool]:
    """A scan's rows, and whether a column that is not ours marks some of them as totals."""
    part = parts[0]
    schema, options = part.schema, part.options
    kept, tested = part.where.sql, set(part.where.places)
    widening, unpivoted = _unpivoted(part)
    derived, reads = {}, {name: {place} for name, place in part.positions.items()}
    for name, sql in options.derive.items():
        value, reads[name] = over_cells(f"{schema.name}.derive.{name}", sql, part.text, unpivoted)
        derived[name] = f"coalesce(case when {kept} then cast({value} as varchar) end, '')"
        tested |= reads[name]
    others = list(part.unread) if part.counted else []
    dates = {c.name: part.positions.get(c.name) for c in schema.columns if c.kind == "date"}
    # A column is split only if no option and no other column depends on how its dates are spelt.
    split = {place for name, place in dates.items() if place is not None and name not in options.values}
    split -= tested | {place for name, place in part.positions.items() if name not in dates}
    labelled = _labelled(part) if is_alone else {}  # each scan has keys of its own
    scan(
        engine,
        part.table,
        texts_of(parts),
        {*part.places_read, *tested, *others},
        () if options.date_format else split,
        labelled.values(),
    )
    if options.where:
        try_out(engine, f"{schema.name}.where", parts, f"count(case when {kept} then 1 end)")
    for name, value in derived.items():
        try_out(engine, f"{schema.name}.derive.{name}", parts, f"max({value})", widening)
    cells = {name: f"coalesce(c{place}, '')" for name, place in part.positions.items()}
    cells |= {name: literal(value) for name, value in options.constants.items()} | unpivoted | derived
    condition = cells["condition"] if reads.get("condition") else "''"
    total_marks = totals_in(engine, parts, others, f"trim({condition})", widening)
    closing_totals = _records(parts, closing_total)
    select = render(
        "text_rows",
        part=part,
        table=table_ident(part.table),
        names=column_names(schema),
        cells=cells,
        widening=widening,
        dates=dates,
        labelled=labelled,
        offered=engine.columns(part.table) if split or labelled else {},
        line_record=f"file_number * {PER_FILE} + cast(line as bigint) * {PER_LINE}",
        repeated_files=[each.number for each in parts if each.number in repeats],
        misshapen=_records(parts, lambda each: each.text.misshapen),
        total_marks=total_marks,
        closing_totals=closing_totals,
        reads=reads,
        code_join=literal(CODE_JOIN),
        week_of_year=WEEK_OF_YEAR,
    )
    return select, bool(total_marks or closing_totals)
