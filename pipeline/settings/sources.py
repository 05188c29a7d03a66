"""[sources.*]: where a source's files are and how to read them."""

import re
from typing import Literal

from pydantic import Field, PositiveFloat, PositiveInt, field_validator

from .base import ColumnName, Section, Text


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
    table: str | None = None
    sheet: Text | None = None
    encoding: str | None = None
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
