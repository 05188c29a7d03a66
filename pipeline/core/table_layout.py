"""How the report prints a table: what a header says under `report:`. docs/models.md describes each line."""

import re
from dataclasses import dataclass
from typing import NamedTuple

LAYOUT_KEYS = ("section", "caption", "unit", "footnote", "rows", "columns", "beside")
PLACE = re.compile(r"table(?: for each (\w+))?")
FIELD = re.compile(r"(\w+)(?: *\* *(\d+(?:\.\d+)?))?(?: as (.+))?")


class Field(NamedTuple):
    name: str
    heading: str = ""
    scale: float = 1


@dataclass(frozen=True, kw_only=True)
class TableLayout:
    is_placed: bool = False  # if not, it is printed only beside another table, or by a section's own code
    each: str = ""  # the column whose every label gets a table
    section: str = ""
    caption: str = ""
    unit: str = ""
    footnote: str = ""
    rows: tuple[Field, ...] = ()
    columns: tuple[Field, ...] = ()
    beside: tuple[str, ...] = ()


def read_layout(report: str) -> TableLayout:
    """The first line says where the table goes, and each of the others is `key: value`."""
    first, *lines = report.split("\n")
    place = PLACE.fullmatch(first.strip())
    said = {key.strip(): text.strip() for key, _, text in (line.partition(":") for line in lines)}
    return TableLayout(
        is_placed=bool(place),
        each=(place and place[1] or "").lower(),
        section=said.get("section", ""),
        caption=said.get("caption", ""),
        unit=said.get("unit", ""),
        footnote=said.get("footnote", ""),
        rows=_fields(said.get("rows", "")),
        columns=_fields(said.get("columns", "")),
        beside=tuple(re.findall(r"\w+", said.get("beside", "").lower())),
    )


def _fields(text: str) -> tuple[Field, ...]:
    """An item that cannot be read becomes a name that no column has, which the run then warns of."""
    items = {item: FIELD.fullmatch(item) for item in map(str.strip, text.split(";")) if item}
    return tuple(
        Field(parts[1].lower(), parts[3] or "", float(parts[2] or 1)) if parts else Field(item)
        for item, parts in items.items()
    )
