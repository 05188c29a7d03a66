"""[sources.*]: where a source's files are and how to read them."""

import re
from typing import Literal

from pydantic import PositiveFloat, field_validator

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
    columns: dict[ColumnName, Text] = {}
    constants: dict[ColumnName, Text] = {}
    values: dict[ColumnName, dict[str, Text]] = {}
    where: str | None = None
    unpivot: Unpivot | None = None
    date_format: str | None = None
    decimal: Literal[".", ","] | None = None
    repeated: Literal["sum", "same"] | None = None
    per: PositiveFloat = 1.0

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
