"""[sources.*]: where a source's rows are and how to read them."""

import re
from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from .base import ColumnName, Name, Section, Text

FOR_FILES = ("path", "member", "sheet", "encoding", "header", "positions", "row_names")
# Each key, and those that cannot stand beside it.
EXCLUDES = {
    "database": FOR_FILES,
    "table": ("query", "sheet", "header", "positions"),
    "query": ("sheet", "header", "positions"),
    "positions": ("header", "sheet", "row_names"),
}


class Unpivot(Section):
    into: ColumnName
    pattern: str

    @field_validator("pattern")
    @classmethod
    def _compiles(cls, pattern: str) -> str:
        try:
            re.compile(pattern)
        except re.error as error:
            raise ValueError(f"is not a regular expression: {error}") from error
        return pattern


class SourceEntry(Section):
    path: str | None = None
    dataset: Name | None = None
    member: str | None = None
    database: str | None = Field(default=None, repr=False)
    table: str | None = None
    query: str | None = None
    timeout: float = Field(default=600, gt=0, le=86_400)
    sheet: Text | None = None
    encoding: str | None = None
    header: list[Text] | None = Field(default=None, min_length=1)
    positions: dict[str, tuple[PositiveInt, PositiveInt]] | None = Field(default=None, min_length=1)
    columns: dict[ColumnName, Text | list[Text]] = {}
    derive: dict[ColumnName, str] = {}
    code_separator: str | None = Field(default=None, min_length=1)
    row_names: bool | None = None
    constants: dict[ColumnName, Text] = {}
    values: dict[ColumnName, dict[str, Text]] = {}
    where: str | None = None
    unpivot: Unpivot | None = None
    date_format: str | None = None
    decimal: Literal[".", ","] | None = None
    repeated: Literal["sum", "same"] | None = None
    multiply: PositiveInt | None = None
    per: PositiveFloat = 1.0
    unsettled: list[str] = []

    def headers_of(self, column: str) -> list[str]:
        """The headers that `columns` names for one of ours."""
        named = self.columns.get(column, [])
        return [named] if isinstance(named, str) else named

    @property
    def headers(self) -> list[str]:
        return [header for column in self.columns for header in self.headers_of(column)]

    @property
    def has_several_codes(self) -> bool:
        return bool(self.code_separator) or len(self.headers_of("condition")) > 1

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        for key, others in EXCLUDES.items():
            for other in others:
                if getattr(self, key) is not None and getattr(self, other) is not None:
                    raise ValueError(f"give {key} or {other}, not both")
        if self.database is not None and not (self.table or self.query):
            raise ValueError("a database needs a table or a query")
        return self

    @field_validator("path", "table")
    @classmethod
    def _is_no_address(cls, place: str) -> str:
        if re.match(r"[\w+]{2,}://", place):
            raise ValueError(
                "is an address. A database's goes under `database`; a download must be saved first"
            )
        return place

    @field_validator("positions")
    @classmethod
    def _first_then_last(cls, positions: dict[str, tuple[int, int]]) -> dict[str, tuple[int, int]]:
        for name, (first, last) in positions.items():
            if last < first:
                raise ValueError(f"{name} must be [first, last]: its last character, not its width")
        return positions

    @field_validator("columns")
    @classmethod
    def _one_header_each(cls, columns: dict[str, str | list[str]]) -> dict[str, str | list[str]]:
        for name, headers in columns.items():
            if isinstance(headers, list) and (name != "condition" or not headers):
                raise ValueError(f"{name} needs one header; only condition can have a list of them")
        return columns

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError) as error:
            raise ValueError(
                f"'{encoding}' is not an encoding. Examples: utf-8, cp1250, shift_jis"
            ) from error
        return encoding
