"""Writing the release tables as files."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

from ..core.errors import ConfigError
from ..core.folders import draft_folder
from ..core.names import ident, literal
from ..engines.duckdb.engine import Connection, read_warehouse
from ..engines.duckdb.paths import path_literal
from ..settings.release import ReleaseSection
from .published import FORMULA, is_outdated, protection, published_rows

EXPORT_FOLDER, README = "release", "README.txt"
HIDDEN_CELLS = (
    "A hidden figure is an empty cell, never 0. The columns `suppression` and `note` say which are hidden."
)


class Export(NamedTuple):
    files: list[Path]  # the tables
    with_reasons: bool
    is_outdated: bool


def export_release(warehouse: Path, format: str) -> Export:
    """Replace the folder `release` beside the warehouse with a file for each release table, and a README."""
    target = warehouse.parent / EXPORT_FOLDER
    with read_warehouse(warehouse) as db:
        listed = db.fetch(
            "select table_name from duckdb_tables() where database_name = current_database() "
            "and schema_name = 'release' order by table_name"
        )
        if not listed:
            raise ConfigError(
                f"{warehouse} has no release tables. `midyear run` without --select builds them."
            )
        release, outdated = _release_settings(db), is_outdated(db)
        with draft_folder(warehouse.parent, ".exporting-") as drafts:
            fresh = drafts / "new"
            fresh.mkdir()
            for (table,) in listed:
                rows = f"release.{ident(table)}" if release.give_reasons else published_rows(db, table)
                _write(db, table, rows, fresh / f"{table}.{format}", format)
            (fresh / README).write_text(
                f"{protection(release, outdated)}\n\n{HIDDEN_CELLS}\n", encoding="utf-8"
            )
            replace_folder(target, fresh, drafts / "old")
    return Export(sorted(target.glob(f"*.{format}")), release.give_reasons, outdated)


def _release_settings(db: Connection) -> ReleaseSection:
    """Those of the run that built the warehouse."""
    if not db.fetch("from duckdb_tables() where schema_name = 'meta' and table_name = 'settings'"):
        return ReleaseSection()
    [(settings,)] = db.fetch("select json from meta.settings")
    return ReleaseSection.model_construct(**json.loads(settings).get("release", {}))


def _write(db: Connection, table: str, rows: str, path: Path, format: str) -> None:
    columns = [
        f"if(regexp_matches({ident(name)}, {literal(FORMULA)}), '''' || {ident(name)}, {ident(name)}) as {ident(name)}"
        if format == "csv" and kind == "varchar"
        else ident(name)
        for name, kind in db.columns(f"release.{table}").items()
    ]
    select = f"select {', '.join(columns)} from {rows}"
    db.execute(f"copy ({select}) to {path_literal(path)} (format {format})")


def replace_folder(target: Path, fresh: Path, old: Path) -> None:
    """Swap whole folders, so that no reader sees old files and new ones together."""
    if target.is_symlink() or target.is_file():
        raise ConfigError(f"{target} is a file or a link, and Midyear needs that name for a folder.")
    if target.exists():
        shutil.copymode(target, fresh)
        target.rename(old)
    try:
        fresh.rename(target)
    except BaseException:
        if old.exists():
            old.rename(target)
        raise
