"""The project's maps, matched to the areas of a warehouse."""

from collections.abc import Mapping
from pathlib import Path

from ...core.errors import ConfigError, did_you_mean
from ...core.names import ident
from ...settings import CONFIG_FILE
from ...settings.report import MapFile
from ..maps import Outline, Shapes, read_map
from .released import TOTAL, UNKNOWN, Released

Maps = Mapping[str, Mapping[str, Outline]]  # by column, and then by area


def read_maps(
    project: Path, files: Mapping[str, MapFile], data: Released
) -> tuple[dict[str, Shapes], list[str]]:
    """The shapes of each column that has some, and any warnings."""
    hierarchies = [*data.dimensions("rates"), *data.dimensions("cohort")]
    paths = {column: levels[: levels.index(column) + 1] for levels in hierarchies for column in levels}
    maps, warnings = {}, []
    for column, file in files.items():
        if column not in paths:
            raise ConfigError(
                f"{CONFIG_FILE}: report.maps: '{column}' is not a `by` column.{did_you_mean(column, paths)}"
            )
        places = {
            tuple(row.values())
            for table in ("denominators", "person_time")
            if set(paths[column]) <= set(data.columns.get(table, ()))
            for row in data.rows(table, select=", ".join(map(ident, paths[column])), grouped=True)
        }
        areas = sorted(str(path[-1]) for path in places if path[-1] not in (TOTAL, UNKNOWN, None))
        shapes, faults = read_map(project, column, file, areas)
        warnings += faults
        if shapes:
            maps[column] = shapes
    return maps, warnings
