"""The stated gaps as a table, with each place in the population's spelling."""

from collections.abc import Sequence

from ...core.columns import cols, rows
from ...core.engine import Engine
from ...core.errors import ConfigError, did_you_mean
from ...readers.text import fold
from ...settings import CONFIG_FILE
from ...settings.cases import Gap
from ..values import parse_sexes


def create_gaps(
    engine: Engine, table: str, gaps: Sequence[Gap], by: Sequence[str], lacking: Sequence[str]
) -> None:
    """`in_<column>` is NULL for every label of that column. The cases have no column that is `lacking`."""
    found = engine.fetch(f"select distinct {cols(by)} from staging.population") if by else []
    places = [dict(zip(by, place, strict=True)) for place in found]
    listed = [(gap.first_day, gap.last_day, *_labels(gap, by, lacking, places)) for gap in gaps]
    types = {"gap_from": "date", "gap_to": "date"} | {f"in_{column}": "varchar" for column in by}
    engine.create(table, rows(listed, **types))


def _labels(
    gap: Gap, by: Sequence[str], lacking: Sequence[str], places: list[dict[str, str]]
) -> list[str | None]:
    setting = f"{CONFIG_FILE}: the gap from {gap.first_day} to {gap.last_day}"
    spelt: dict[str, str] = {}
    for column in gap.place.keys() - by:
        hint = did_you_mean(column, by) or f" The rates are by: {', '.join(by) or 'nothing'}."
        raise ConfigError(f"{setting}: '{column}' is not a `by` column.{hint}")
    for column in (column for column in by if column in gap.place):
        label = gap.place[column]
        if column in lacking:
            raise ConfigError(f"{setting}: the cases have no {column}, so none can be placed in it.")
        wanted = fold(
            parse_sexes([label])[0].value or label if column == "sex" and label.isalpha() else label
        )
        labels = sorted({place[column] for place in places})
        places = [place for place in places if fold(place[column]) == wanted]
        if not places:
            within = "".join(f" in {name} {value}" for name, value in spelt.items())
            hint = (
                did_you_mean(label, labels)
                or f" It has {', '.join(labels[:5])}{' and others' * (len(labels) > 5)}."
            )
            raise ConfigError(f"{setting}: the population has no {column} '{label}'{within}.{hint}")
        spelt[column] = places[0][column]
    return [spelt.get(column) for column in by]
