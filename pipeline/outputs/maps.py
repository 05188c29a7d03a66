"""A GeoJSON file of `[report] maps` as outlines that are ready to draw: matched to areas, projected and light."""

import json
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry import shape

from ..core.errors import ConfigError, did_you_mean
from ..settings import CONFIG_FILE
from ..settings.report import MapFile

SIZE = 4000  # the map's longer side, in whole units
ON_SCREEN, ON_A_PAGE = 2, 6  # how far a simplified outline may stray, in those units
MOST_NAMED = 20
MOST_BYTES = 200_000_000  # a file is parsed whole, which takes many times its size
Shapes = dict[str, list[shapely.Geometry]]


class Outline(NamedTuple):
    # Each polygon's rings, as [eastings, northings]. The outer one is first, and its holes run the other way round.
    polygons: list[list[list[list[int]]]]
    middle: list[int]  # a point inside it, for a label


def read_map(project: Path, column: str, file: MapFile, areas: Sequence[str]) -> tuple[Shapes, list[str]]:
    """The shapes of each area that has some, and any warnings. A label that two areas share is given twice."""
    place = f"{CONFIG_FILE}: report.maps.{column}: '{file.path}'"
    try:
        if (project / file.path).stat().st_size > MOST_BYTES:
            raise ConfigError(f"{place} is over {MOST_BYTES:,} bytes, the limit. Simplify its outlines.")
        features = _shapes((project / file.path).read_bytes(), file.property, place)
    except OSError as error:
        raise ConfigError(f"{place} cannot be read: {error.strerror}.") from error
    except RecursionError:
        raise ConfigError(f"{place} is not GeoJSON: it is nested hundreds of levels deep.") from None
    shapes = features | _loosely_matched(features, areas)
    uses = Counter(areas)
    matched = [area for area in uses if area in shapes and uses[area] == 1]
    faults = {
        f"has no shape whose {file.property} is": [area for area in uses if area not in shapes],
        "cannot tell apart the areas that share a label, so the map leaves out": [
            area for area in uses if uses[area] > 1
        ],
        "has several features, which are drawn as one area, for": [a for a in matched if len(shapes[a]) > 1],
    }
    warnings = [f"{place} {fault} {_named(names)}." for fault, names in faults.items() if names]
    if not matched:
        return {}, [*warnings, f"{place} gives no map. Its shapes are {_named(list(features))}."]
    return {area: shapes[area] for area in matched}, warnings


def outlines(shapes: Shapes, tolerance: float) -> dict[str, Outline]:
    """Projected and simplified. A run's check of the map needs only `read_map`."""
    whole = [shapely.multipolygons(shapely.get_parts(parts)) for parts in shapes.values()]
    drawn = shapely.normalize(shapely.simplify(shapely.transform(whole, _projected), tolerance))
    return dict(zip(shapes, map(_outline, drawn), strict=True))


def _named(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMED:,} more" if names[MOST_NAMED:] else ""
    return ", ".join(f"'{name}'" for name in names[:MOST_NAMED]) + more


def _loosely_matched(shapes: Shapes, areas: Sequence[str]) -> Shapes:
    """Maps often write a name in capitals, or a code as a number. Where that leaves no doubt, it matches."""

    def plain(label: str) -> str:
        return label.casefold().lstrip("0")

    labels = {plain(label): label for label in shapes}
    uses = Counter(map(plain, shapes)) + Counter(map(plain, set(areas)))
    return {
        area: shapes[labels[plain(area)]]
        for area in areas
        if plain(area) in labels and uses[plain(area)] == 2
    }


@lru_cache(maxsize=2)  # a run checks each map, and then draws it
def _shapes(content: bytes, key: str, place: str) -> Shapes:
    try:
        collection = json.loads(content)
    except ValueError as error:
        raise ConfigError(f"{place} is not GeoJSON: {error}.") from error
    if not isinstance(collection, dict) or not isinstance(collection.get("features"), list):
        raise ConfigError(f"{place} is not a GeoJSON FeatureCollection: it has no list of `features`.")
    shapes: Shapes = {}
    known: dict[str, object] = {}
    for number, feature in enumerate(collection["features"], 1):
        try:
            properties = {"id": feature["id"]} if "id" in feature else {}
            properties |= feature.get("properties") or {}
            known |= properties
            geometry = shape(feature["geometry"]) if feature["geometry"] else shapely.Polygon()
            if not np.isfinite(shapely.get_coordinates(geometry)).all():
                raise ValueError("a coordinate is not a number")
            if geometry.geom_type == "GeometryCollection":
                geometry = geometry.buffer(0)  # its polygons, without the lines and points
        except (AttributeError, LookupError, TypeError, ValueError, shapely.errors.ShapelyError) as error:
            raise ConfigError(f"{place}: feature {number} is broken: {error!r}.") from error
        label = properties.get(key)
        if label is not None and geometry.area:
            is_whole = isinstance(label, float) and label.is_integer()
            shapes.setdefault(str(int(label) if is_whole else label).strip(), []).append(geometry)
    if not shapes:
        hint = did_you_mean(key, known) or f" Its properties are: {', '.join(known) or 'none'}."
        raise ConfigError(f"{place} has no polygon with the property '{key}'.{'' if key in known else hint}")
    return shapes


def _projected(points: np.ndarray) -> np.ndarray:
    """Mercator's projection, which keeps shapes. Points that cannot be degrees are projected already."""
    east, north = points.T
    if np.abs(east).max() <= 360 and np.abs(north).max() <= 90:
        if np.ptp(east % 360) < np.ptp(east) - 1:  # the region lies across the date line
            east = east % 360
        points = np.column_stack([np.radians(east), np.arcsinh(np.tan(np.radians(north.clip(-85, 85))))])
    points = points - points.min(axis=0)
    return points * SIZE / points.max()


def _outline(area: shapely.MultiPolygon) -> Outline:
    def whole(geometry: shapely.Geometry) -> np.ndarray:
        return shapely.get_coordinates(geometry).round().astype(int)

    polygons = [[whole(ring).T.tolist() for ring in shapely.get_rings(p)] for p in shapely.get_parts(area)]
    return Outline(polygons, whole(area.point_on_surface())[0].tolist())
