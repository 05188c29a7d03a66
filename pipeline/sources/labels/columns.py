"""Reading each column of a source: its labels are gathered, given a meaning, and turned into SQL."""

from collections.abc import Iterator
from dataclasses import replace

from ...core.engine import Engine
from ...core.names import ident, literal
from ...core.warning import RunWarning
from ..opening.schema import WEEK, Column
from ..opening.source import Source
from ..values.numbers import NEGATIVE
from ..values.parsed import REJECTED, UNKNOWN, Labels, Meaning
from .code_lists import typed_lists
from .gather import gather, keyed_labels
from .identifiers import typed_identifier
from .meanings import NO_FIGURE, Interpreter
from .typed import by_key, typed


def read_columns(engine: Engine, source: Source, population: Source | None, nets: bool) -> None:
    """Fill in each entry's `labels` and `typed`. `nets` lets negative counts through, as corrections."""
    keys = {entry.number: keyed_labels(engine, source, entry) for entry in source.scanned}
    for number, column in enumerate(source.schema.columns):
        name = column.name
        entries = [entry for entry in source.scanned if name in entry.given]
        if column.kind == "id" or not entries:
            for entry in entries:
                entry.typed[name] = typed_identifier(engine, entry, column)
            continue
        for entry in (entry for entry in entries if name not in entry.labels):
            entry.labels[name] = gather(engine, source, entry, column, keys[entry.number].get(name, ()))
        known = _known_labels(engine, population, column)
        interpreter = Interpreter(source, column, [entry.labels[name] for entry in entries], known)
        for entry in entries:
            labels, lookup = entry.labels[name], f"raw.{source.name}_{entry.number}_labels_{number}"
            meanings = {text: interpreter.meaning(parsed) for text, parsed in labels.parsed.items()}
            if nets:
                meanings |= {text: Meaning(m.value) for text, m in meanings.items() if m.problem == NEGATIVE}
            if name == "event_date" and entry.given >= {WEEK, "year"}:
                source.warnings.extend(_spare_unread_weeks(source, labels, meanings))
            if column.several:
                result = typed_lists(engine, entry, meanings, lookup)
            else:
                result = typed(engine, column, labels.sql, meanings, lookup)
            if name in keys[entry.number]:
                result = by_key(engine, entry, column, result, f"{lookup}_keys")
            entry.typed[name] = replace(result, meanings=meanings)


def _known_labels(engine: Engine, other: Source | None, column: Column) -> list[str]:
    if not other or column.kind not in ("label", "sex") or column.name not in other.given:
        return []
    name = ident(column.name)
    found = engine.fetch(
        f"select distinct {name} from landed.{ident(other.name)} "
        f"where coalesce(set_aside, {literal(NO_FIGURE)}) = {literal(NO_FIGURE)} and {name} is not null"
    )
    return sorted(label for (label,) in found if label != UNKNOWN)


def _spare_unread_weeks(source: Source, labels: Labels, meanings: dict[str, Meaning]) -> Iterator[RunWarning]:
    """A row whose week cannot be read still has its year, so its meaning becomes no date."""
    if unread := [label for label, meaning in meanings.items() if meaning.set_aside == REJECTED]:
        count = sum(labels.rows[label] for label in unread)
        yield RunWarning(
            "unread-weeks",
            f"{source.name}: rows that count in their year but in no week: {count:,}. "
            f"The first is {source.shown('week', unread[0])}: {meanings[unread[0]].problem}.",
        )
        meanings |= dict.fromkeys(unread, Meaning())
