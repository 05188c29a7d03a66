"""Reading a GeoJSON file."""

import json
import math
from contextlib import suppress

import pytest

from midyear.core.errors import ConfigError
from midyear.outputs.maps import ON_SCREEN, outlines, read_map
from midyear.settings.report import MapFile


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def area(name, *rings):
    return {"properties": {"NAME": name}, "geometry": {"type": "Polygon", "coordinates": rings}}


@pytest.fixture
def read(tmp_path):
    def read_file(content, areas=("A",)):
        if content is not None:
            text = content if isinstance(content, str) else json.dumps({"features": content})
            (tmp_path / "map.json").write_text(text, encoding="utf-8-sig")
        shapes, warnings = read_map(tmp_path, "county", MapFile(path="map.json", property="NAME"), areas)
        return shapes and outlines(shapes, ON_SCREEN), warnings

    return read_file


def width_over_height(outlines):
    rings = [ring for outline in outlines.values() for polygon in outline.polygons for ring in polygon]
    east, north = ([at for ring in rings for at in ring[axis]] for axis in (0, 1))
    return (max(east) - min(east)) / (max(north) - min(north))


@pytest.mark.parametrize(
    "features",
    [
        [area("A", box(10, 59.5, 12, 60.5))],  # at 60° a degree of longitude is half as long
        [area("A", box(179.5, -0.5, 180, 0.5)), area("A", box(-180, -0.5, -179.5, 0.5))],
        [area("A", box(400_000, 100_000, 450_000, 150_000))],  # metres
        [area("A", box(0, 0, 1, 1)), area("Elsewhere", box(40, 0, 41, 1))],
    ],
)
def test_a_square_of_land_stays_square(read, features):
    assert width_over_height(read(features)[0]) == pytest.approx(1, abs=0.005)


def test_a_detailed_outline_is_made_light_and_keeps_its_hole(read):
    circle = [[math.cos(i * math.tau / 20_000), math.sin(i * math.tau / 20_000)] for i in range(20_000)]
    [[outer, hole]] = read([area("A", circle, box(-0.2, -0.2, 0.2, 0.2))])[0]["A"].polygons
    assert 50 < len(outer[0]) < 200 and len(hole[0]) == 5
    assert all(
        math.hypot(x - 2000, y - 2000) == pytest.approx(2000, abs=2) for x, y in zip(*outer, strict=True)
    )


def test_numbers_match_as_labels_and_doubtful_matches_are_named(read):
    names = (37001, 37003.0, "Newtown", "Isles", "Isles")
    features = [area(name, box(x, 0, x + 1, 1)) for x, name in enumerate(names)]
    features.append({"properties": {"NAME": "Lost"}, "geometry": None})
    outlines, warnings = read(features, ["37001", "37003", "Newtown", "Newtown", "Isles", "Lost"])
    assert list(outlines) == ["37001", "37003", "Isles"]
    assert [warning.rpartition(" ")[2] for warning in warnings] == ["'Lost'.", "'Newtown'.", "'Isles'."]


def test_a_file_that_matches_nothing_shows_what_it_has(read):
    outlines, warnings = read([area("A County", box(0, 0, 1, 1))])
    assert not outlines and warnings[-1].endswith("gives no map. Its shapes are 'A County'.")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "cannot be read: No such file"),
        ('{"features": [', "is not GeoJSON: .*line 1 column 15"),
        ('{"type": "Topology"}', "is not a GeoJSON FeatureCollection"),
        ([area("B", box(0, 0, 1, 1)), area("A", [[0, 0], [1, "x"]])], "feature 2 is broken"),
        ([area("A", box(0, 0, math.inf, 1))], "feature 1 is broken"),
        pytest.param('{"features": ' + "[" * 100_000, "nested", id="deep"),
        ([7], "feature 1 is broken"),
        (
            [{**area("A", box(0, 0, 1, 1)), "properties": {"NAMES": "A"}}],
            "property 'NAME'. Did you mean 'NAMES'",
        ),
        ([{**area("A"), "geometry": {"type": "Point", "coordinates": [0, 0]}}], "has no polygon"),
    ],
)
def test_a_broken_file_is_named_with_its_cause(read, content, cause):
    with pytest.raises(ConfigError, match=f"report.maps.county: 'map.json'.*{cause}"):
        read(content)


@pytest.mark.parametrize(("properties", "label"), [(None, "6"), ({"NAME": "A"}, "6"), ({"id": "B"}, "B")])
def test_the_label_may_be_the_id_of_the_feature(tmp_path, properties, label):
    feature = area("A", box(0, 0, 1, 1)) | {"id": 6, "properties": properties}
    (tmp_path / "map.json").write_text(json.dumps({"features": [feature]}))
    shapes, warnings = read_map(tmp_path, "county", MapFile(path="map.json", property="id"), [label])
    assert (list(shapes), warnings) == ([label], [])


def test_a_collection_is_drawn_as_its_polygons(read):
    def collection(*geometries):
        return {"type": "GeometryCollection", "geometries": geometries}

    line = {"type": "LineString", "coordinates": [[0, 0], [0, 50]]}
    islands = {"type": "MultiPolygon", "coordinates": [[box(1, 0, 1.5, 1)], [box(1.75, 0, 2, 1)]]}
    land = collection(area("A", box(0, 0, 0.5, 1))["geometry"], line, collection(islands))
    features = [area("A") | {"geometry": land}, area("B") | {"geometry": collection(line)}]
    outlines, [warning] = read(features, ["A", "B"])
    assert len(outlines["A"].polygons) == 3 and warning.endswith("'B'.")
    assert width_over_height(outlines) == pytest.approx(2, abs=0.005)


@pytest.mark.parametrize("depth", [300, 450])
def test_collections_nested_without_end_are_drawn_or_refused(read, depth):
    square = json.dumps(area("A", box(0, 0, 1, 1))["geometry"])
    nested = '{"type": "GeometryCollection", "geometries": [' * depth + square + "]}" * depth
    with suppress(ConfigError):
        assert read(f'{{"features": [{{"properties": {{"NAME": "A"}}, "geometry": {nested}}}]}}')[0]


def test_a_file_past_the_limit_is_not_read(read, tmp_path):
    with (tmp_path / "map.json").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(ConfigError, match="200,000,000 bytes, the limit"):
        read(None)
