"""The files of sql/sources/, which are filled in for each source as it lands."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from ..core.engine import Engine
from ..core.table import Audit
from ..core.warning import RunWarning
from ..models import audits, files, header, parsing
from ..models.templates import Renderer, Skipped
from ..settings import Settings


def render(name: str, **names: Any) -> str:
    [file] = (file for file in files.built_in_files() if file.path == f"sources/macros/{name}.sql")
    return Renderer(Settings(), names, []).render(file)


def run_audits(
    engine: Engine,
    settings: Settings,
    folder: str,
    names: Mapping[str, Any],
    each: Iterable[Mapping[str, Any]],
) -> Iterator[RunWarning]:
    """Run the audits of a folder once for `each` set of further names."""
    renderer = Renderer(settings, names, files.built_in_files())
    own = [file for file in files.built_in_files() if file.path.rpartition("/")[0] == folder]
    for further in each:
        renderer.names |= further
        for file in own:
            with suppress(Skipped):
                sql = renderer.render(file)
                is_blocking = header.read_header(sql, str(file)).get("severity") != "warning"
                columns = parsing.parse(sql, str(file)).columns
                audit = Audit(name=file.name, sql=sql, columns=columns, blocking=is_blocking, guards=None)
                yield from audits.run_audit(engine, audit)
