"""How `init` proposes to read one table as one source."""

import re
from dataclasses import dataclass, field
from typing import Any

from ...core.names import header_key
from ..opening.schema import SourceSchema
from .names import says, words_in
from .sample import Sample

ANY_ROW = ("id", "rowid", "recordid")  # headers that number rows, and do not say of what


@dataclass(eq=False)
class Proposal:
    schema: SourceSchema
    sample: Sample
    columns: dict[str, str]  # ours: their header
    recipe: str | None = None  # its title
    adds_up: str | None = None  # headers whose labels, the recipe says, are different people
    dataset: str | None = None
    is_sized: bool = False  # nothing names its source, but its size beside the other tables leaves no doubt
    unpivot: dict[str, str] | None = None
    constants: dict[str, str] = field(default_factory=dict)
    derive: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    where: list[str] = field(default_factory=list)  # tests that a row must all pass
    options: dict[str, Any] = field(default_factory=dict)  # any other keys
    # What could not be settled, each with the setting to fill in, if there is one.
    questions: dict[str, str | None] = field(default_factory=dict)

    def ask(self, question: str, setting: str | None = None) -> None:
        self.questions[question] = setting

    @property
    def name(self) -> str:
        return self.schema.name

    @property
    def unpivoted(self) -> list[str]:
        """Our columns that `unpivot` fills."""
        return [self.unpivot["into"], self.schema.number or ""] if self.unpivot else []

    @property
    def given(self) -> frozenset[str]:
        dated = ["event_date"] if "week" in self.columns else []
        return frozenset([*self.columns, *self.constants, *self.derive, *self.unpivoted, *dated])

    @property
    def across(self) -> list[str]:
        """The headers that are unpivoted."""
        return [
            h for h in self.sample.headers if self.unpivot and re.search(self.unpivot["pattern"], h, re.I)
        ]

    @property
    def read(self) -> list[str]:
        """The other headers that fill a column of ours."""
        derived = (h for sql in self.derive.values() for h in self.sample.places_read(sql, self.unpivoted))
        return list(dict.fromkeys([*self.columns.values(), *derived]))

    @property
    def spare(self) -> list[str]:
        taken = {*self.read, *self.across}
        return [header for header in self.sample.headers if header not in taken]

    @property
    def named(self) -> bool:
        """Whether the file's name suggests the source."""
        name = self.sample.name
        return f"_{self.name}_" in f"_{'_'.join(words_in(name))}_" or says(name, f"{self.name}_file")

    @property
    def figures(self) -> list[str]:
        """The headers of its counts."""
        return [*filter(None, [self.columns.get(self.schema.number or "")]), *self.across]

    @property
    def is_personal(self) -> bool:
        own = (self.columns.get(name, "id") for name in ("case_id", "person_id", "birth_date"))
        return any(header_key(header) not in ANY_ROW for header in own)

    def labels(self, header: str) -> list[str]:
        """Those on the rows that it keeps."""
        return self.sample.filled(header, self.where)
