"""The SQL files, built in and the project's own. A file's path says what it is."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from ..core.errors import ConfigError
from ..core.resources import shipped

SCHEMAS = ("staging", "intermediate", "meta")
BUILT_IN_SCHEMAS = ("facts", "release", "cells", "sums", "keys", "parts", "functions")
BLOCKS = ("if", "for", "macro", "call")
TEMPLATE_PART = re.compile(
    r"{%-?\s*(\w+).*?%}|{{.*?}}|{#.*?#}|--[^\n{]*"
    r"|\b(?:from|join) ((?:landed|staging|facts|intermediate|meta|main)\.\w+)(?![\w{])",
    re.DOTALL,
)


@dataclass(frozen=True)
class SqlFile:
    path: str  # within its sql folder
    text: str
    built_in: bool

    def __str__(self) -> str:
        return f"midyear/sql/{self.path}" if self.built_in else f"sql/{self.path}"

    @property
    def is_of_release(self) -> bool:
        return self.built_in and "release/" in self.path

    @cached_property
    def name(self) -> str:
        """`schema.table`, where the schema of a macro file is `macros` and that of an audit `audit`."""
        *folders, file = ["", *self.path.removesuffix(".sql").split("/")]
        if "macros" in folders:
            return f"macros.{file}"
        if "audits" in folders:
            return f"audit.{file}"
        schemas = SCHEMAS + BUILT_IN_SCHEMAS if self.built_in else SCHEMAS
        return f"{folders[-1] if folders[-1] in schemas else 'main'}.{file.lower()}"

    @cached_property
    def certain_inputs(self) -> list[str]:
        """Tables that a built-in template reads however it renders. They can rule it out before it is compiled."""
        depth, tables = 0, []
        for tag, table in TEMPLATE_PART.findall(self.text) if self.built_in else ():
            depth += (tag in BLOCKS) - (tag.startswith("end") and tag[3:] in BLOCKS)
            if table and not depth:
                tables.append(table)
        return tables


def _read(root: Path, *, built_in: bool) -> list[SqlFile]:
    files = []
    for path in sorted(root.rglob("[!.]*.sql"), key=Path.as_posix):
        relative = path.relative_to(root).as_posix()
        try:
            files.append(SqlFile(relative, path.read_text(encoding="utf-8-sig"), built_in))
        except UnicodeDecodeError as error:
            raise ConfigError(f"sql/{relative} is not UTF-8 text. Save it as UTF-8.") from error
    return files


@cache
def built_in_files() -> list[SqlFile]:
    return _read(shipped("sql"), built_in=True)


def sql_files(project: Path) -> list[SqlFile]:
    own = project / "sql"
    return built_in_files() + (
        [] if own.resolve() == shipped("sql").resolve() else _read(own, built_in=False)
    )
