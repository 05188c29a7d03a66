"""One entry's files as a single table of text under our column names."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from ...core.columns import union_all
from ...core.engine import Engine
from ...core.names import ident, literal, table_ident
from ...core.warning import RunWarning
from ..opening.expressions import over_cells
from ..opening.schema import CODE_JOIN
from ..opening.source import AGE_UNIT, WEEK, Entry, Part, Source, column_names
from ..values.dates import WEEK_OF_YEAR
from .empty_where import about_empty_where
from .marked_totals import closing_total, totals_in
from .scans import scan, texts_of, try_out

REJECTED = "rejected"
LEFT_OUT = "left_out_by_where"
TOTAL = "total_row"
DELIVERED_TWICE = "delivered_twice"
NO_TEXT = "cast(null as varchar)"
# The brackets and quotes of ['X42', 'T40.1'], as Parquet and Python write a list.
LIST_MARKS = r"""^ *\[|\] *$|\B['"]|['"]\B"""
WEEK_NUMBER = r"^[^0-9]*([0-9]{1,2})(?:[.]0)? *$"  # 7, W07 or KW 7
YEAR_AND_WEEK = r"^ *([0-9]{4})[-/ ]?([0-9]{2}) *$"  # 202007 or 2020-07, which elsewhere would be a month
# Suffixes of the two columns that a date is also offered in. No name of a user's has a double underscore.
ISO_DAY, NOT_ISO = "__day", "__rest"
KEY, LABELS = "__key", "__labels"  # likewise for a column that the engine has given keys
KEYED_KINDS = ("text", "label", "sex", "age", "year")
# `record` packs the file's number, the line and the unpivoted cell into one integer.
PER_FILE, PER_LINE = 2**44, 2**14
LINE_RECORD = f"file_number * {PER_FILE} + cast(line as bigint) * {PER_LINE}"


def first_of(branches: list[tuple[str, str]], kind: str = "varchar") -> str:
    """A CASE: the result of the first test that holds, or NULL."""
    cases = " ".join(f"when {test} then {result}" for test, result in branches)
    return f"case {cases} end" if cases else f"cast(null as {kind})"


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


def _codes(part: Part, first: str) -> str:
    cells = [first, *(f"c{place}" for place in part.more_codes)]
    if separator := part.options.code_separator:
        cells = [f"regexp_replace({cell}, {literal(LIST_MARKS)}, '', 'g')" for cell in cells]
        cells = [f"replace({cell}, {literal(separator)}, {literal(CODE_JOIN)})" for cell in cells]
    return f"concat_ws({literal(CODE_JOIN)}, {', '.join(cells)})"


def _week_label(part: Part, week: str, year: str) -> str:
    """A week's number joined to its year, for the parser of dates. Any other cell goes to it as it is."""
    recoded = [
        (f"trim({week}) = {literal(theirs)}", literal(ours))
        for theirs, ours in part.options.values.get(WEEK, {}).items()
    ]
    week = f"coalesce({first_of(recoded)}, {week})"
    number = f"regexp_extract({week}, {literal(WEEK_NUMBER)}, 1)"
    other = f"regexp_replace({week}, {literal(YEAR_AND_WEEK)}, '\\1-W\\2')"
    return f"case when {number} = '' then {other} else concat({year}, {literal(WEEK_OF_YEAR)}, {number}) end"


def _on_lines(parts: Sequence[Part], lines_of: Callable[[Part], Iterable[int]]) -> list[str]:
    """A test for these lines of each file, if there are any."""
    records = [part.number * PER_FILE + line * PER_LINE for part in parts for line in lines_of(part)]
    return [f"{LINE_RECORD} in ({literal(records)})"] if records else []


def _labelled(part: Part) -> dict[str, int]:
    """The places of the records' columns in which a cell alone is the label."""
    has_units = AGE_UNIT in part.given
    return {
        column.name: part.positions[column.name]
        for column in part.schema.columns
        if part.schema.records and column.kind in KEYED_KINDS and column.name in part.positions
        if not (column.several or (column.name == "age" and has_units))
    }


def _select(
    engine: Engine, parts: Sequence[Part], repeats: Collection[int], is_alone: bool
) -> tuple[str, bool]:
    """A scan's rows, and whether a column that is not ours marks some of them as totals."""
    part = parts[0]
    schema, options = part.schema, part.options
    kept, tested = part.where.sql, set(part.where.places)
    widening, unpivoted = _unpivoted(part)
    derived = {}
    for name, sql in options.derive.items():
        value, read = over_cells(f"{schema.name}.derive.{name}", sql, part.text, unpivoted)
        derived[name] = f"coalesce(case when {kept} then cast({value} as varchar) end, '')"
        tested |= read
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
    offered = engine.columns(part.table) if split or labelled else {}
    if options.where:
        try_out(engine, f"{schema.name}.where", parts, f"count(case when {kept} then 1 end)")
    for name, value in derived.items():
        try_out(engine, f"{schema.name}.derive.{name}", parts, f"max({value})", widening)
    reasons = []
    if repeated := [each.number for each in parts if each.number in repeats]:
        reasons.append((f"file_number in ({literal(repeated)})", DELIVERED_TWICE))
    reasons += [(test, REJECTED) for test in _on_lines(parts, lambda each: each.text.misshapen)]
    if options.where:
        reasons.append((f"not {kept}", LEFT_OUT))
    totals = totals_in(engine, parts, others) + _on_lines(parts, closing_total)
    reasons += [(test, TOTAL) for test in totals]

    cells = {name: f"coalesce(c{place}, '')" for name, place in part.positions.items()}
    cells |= {name: literal(value) for name, value in options.constants.items()} | unpivoted | derived
    if options.has_several_codes and "condition" in cells:
        cells["condition"] = _codes(part, cells["condition"])
    if WEEK in cells and "event_date" in part.given and "event_date" not in cells:
        cells["event_date"] = _week_label(part, cells[WEEK], cells.get("year", "''"))
    cells = {c.name: literal(c.default) for c in schema.columns if c.default} | cells
    columns = [
        f"{LINE_RECORD}{' + place' if widening else ''} as record",
        "file",
        "cast(line as bigint) as line",
        f"{first_of([(test, literal(reason)) for test, reason in reasons])} as dropped",
        *(f"{cells.get(name, NO_TEXT)} as {ident(name)}" for name in column_names(schema)),
    ]
    groups = [f"trim(c{place})" for place in part.unread_groups if place in others]
    columns.append(f"concat_ws(', ', {', '.join(groups or [literal('')])}) as unread_groups")
    period = part.unread_period[0] if part.unread_period else None
    columns.append(f"{f'trim(c{period})' if period in others else NO_TEXT} as unread_period")
    for name, place in dates.items():
        day, rest = "cast(null as date)", cells.get(name, NO_TEXT)
        if f"day{place}" in offered:
            day, rest = f"day{place}", f"rest{place}"
        columns.append(f"{day} as {ident(name + ISO_DAY)}, {rest} as {ident(name + NOT_ISO)}")
    for name, place in labelled.items():
        if f"key{place}" in offered:
            columns.append(f"key{place} as {ident(name + KEY)}, labels{place} as {ident(name + LABELS)}")
    return f"select {', '.join(columns)} from {table_ident(part.table)}{widening}", bool(totals)
