"""Files that share a layout, scanned as one table."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ...core.columns import rows
from ...core.engine import Engine, EngineError
from ...core.errors import ConfigError
from ...core.names import literal, table_ident
from ...core.text_table import TextTable
from ...settings import CONFIG_FILE
from ..opening.source import Part


def scan(
    engine: Engine,
    table: str,
    texts: Mapping[int, TextTable],
    places: Collection[int],
    dates: Collection[int] = (),
    labelled: Collection[int] = (),
) -> None:
    """As Engine.scan, with each file's key as `file_number`, its name as `file`, and its folders' columns."""
    first = next(iter(texts.values()))
    own = range(len(first.own_headers))
    cells, files = f"{table}_own", f"{table}_names"
    scanned = [replace(text, labelled=frozenset(labelled)) for text in texts.values()]
    engine.scan(cells, scanned, [i for i in own if i in places], [i for i in own if i in dates])
    types = {"file_number": "bigint", "file": "varchar"} | {f"c{i}": "varchar" for i in first.folder_cells}
    facts = [(number, text.name, *text.partitions) for number, text in texts.items()]
    if len(texts) == 1:  # every reader of a large file is spared the join
        constants = ", ".join(
            f"cast({literal(fact)} as {kind}) as {name}"
            for fact, (name, kind) in zip(*facts, types.items(), strict=True)
        )
        select = f"select *, {constants} from {table_ident(cells)}"
    else:
        engine.create(
            files, rows([(i, *fact) for i, fact in enumerate(facts)], file_index="integer", **types)
        )
        select = f"select * from {table_ident(cells)} join {table_ident(files)} using (file_index)"
    engine.create(table, select, view=True)


def texts_of(parts: Sequence[Part]) -> dict[int, TextTable]:
    return {part.number: part.text for part in parts}


def try_out(engine: Engine, setting: str, parts: Sequence[Part], aggregate: str, join: str = "") -> None:
    """Fail now, and by the names of the setting and the file, rather than in whichever model first reads the rows."""
    with suppress(EngineError):
        engine.fetch(f"select {aggregate} from {table_ident(parts[0].table)}{join}")
        return
    for part in parts:
        try:
            engine.fetch(f"select {aggregate} from {part.cells}{join}")
        except EngineError as error:
            detail = str(error).splitlines()[0] if error.in_sql else "A cell cannot be converted."
            raise ConfigError(
                f"{CONFIG_FILE}: sources.{setting} fails on {part.text.name}: {detail} "
                "Every column is text: quote numbers, or use try_cast."
            ) from error
