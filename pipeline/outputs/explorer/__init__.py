"""The explorer: the catalogue as a menu, the published rows as packed pieces, and a page that draws them."""

from pathlib import Path

from ...core.errors import ConfigError
from ...engines.duckdb.engine import read_warehouse
from ...settings import Settings
from ..maps import ON_SCREEN, outlines
from ..published import OUTDATED
from ..report.mapped import read_maps
from ..report.released import Released
from .menu import describe_project, describe_table, describe_topic
from .page import write_page
from .pieces import Pieces, pack_topics


def write_explorer(
    project: Path, settings: Settings, warehouse: Path, drafts: Path
) -> tuple[Path, list[str]]:
    """Write the explorer into `drafts`, and give the path of its file or folder, and any warnings.

    `settings` supplies the title and [report]. All else comes from the run that built the warehouse.
    """
    pieces = Pieces()
    with read_warehouse(warehouse) as db:
        data = Released(db)
        if not data.catalogue:
            raise ConfigError(
                f"{warehouse} has no catalogue of released tables, since an earlier version of Midyear built it. "
                "Run `midyear run` again."
            )
        shapes, warnings = read_maps(project, settings.report.maps, data)
        drawn = {column: outlines(areas, ON_SCREEN) for column, areas in shapes.items()}
        maps = {
            column: pieces.add([{"area": area, **outline._asdict()} for area, outline in areas.items()])
            for column, areas in drawn.items()
        }
        tables = {name: describe_table(db, data, name) for name in data.catalogue}
        topics = pack_topics(db, tables, list(data.definitions), pieces)
    if not topics:
        raise ConfigError(f"{warehouse} has no released rows to explore.")
    topics = [topic | describe_topic(settings, data, topic) for topic in topics]
    menu = {**describe_project(settings, data), "tables": tables, "topics": topics, "maps": maps}
    return write_page(menu, pieces, drafts), warnings + [OUTDATED] * data.is_outdated
