"""The tables that the cases' files hold, among which the audits look for copies."""

from itertools import pairwise

from ...core.columns import rows
from ...core.engine import Engine
from ...core.names import header_key
from .headers import unread_names
from .source import Source


def case_tables(cases: Source) -> list[tuple[str, int, int, bool, str]]:
    """Each table of cases: its file, its first line, the line past its last, whether we know all that tells its rows
    apart, and its columns.

    A header that stands again starts another. Entries whose rows are said to be parts to add up are left out.
    """
    tables = []
    for part in {part.text.name: part for part in cases.parts if part.options.repeated != "sum"}.values():
        known = {*part.unread_groups, *(part.unread_period or ())[:1]}
        others = {header_key(header) for place, header in part.unread.items() if place not in known}
        is_read_whole = others <= {"", *unread_names("remarks")} and not part.options.values
        tables += [
            (part.text.name, first, end, is_read_whole, " ".join(sorted(part.given)))
            for first, end in pairwise([0, *part.text.repeated_headers, 2**40])
        ]
    return tables


def create_case_tables(engine: Engine, table: str, source: Source) -> None:
    types = {"file": "varchar", "first_line": "bigint", "end_line": "bigint"}
    engine.create(table, rows(case_tables(source), **types, is_read_whole="boolean", table_columns="varchar"))
