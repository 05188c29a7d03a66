"""Signs in a file that its figures are not plain numbers of people: a header, a title or a column of units."""

import re
from collections.abc import Iterator

from ..engines.base import Engine
from ..names import header_key, table_ident
from ..warning import RunWarning
from .double_counting import figure_of
from .expressions import where_of
from .raw import scanned_table
from .source import Part, Source

SCALES = {
    1_000: r"thousands?|tausend|tsd|milliers|en miles|ths|(?<![\d,.])'?000'?s?|(?:x ?|× ?|in |\()1[ ,.]?000s?|1,?000s",
    1_000_000: r"millions?|millionen|millones",
}
UNIT_HEADERS = ("unit", "units", "uom", "scalarfactor", "unitofmeasure")


def _scale_in(text: str, *, in_prose: bool = False) -> int | None:
    text = re.sub(
        r"per (\w+ ){0,2}[\w,.]+|standard million", "", text.lower().replace("_", " ").replace("’", "'")
    )
    before = r"(?:\(|\bin |\bunits?: ?|^)" if in_prose else r"(?<![a-z])"
    found = (
        scale
        for scale, words in SCALES.items()
        if re.search(rf"{before}(?:{words})(?![\w]|[,. ]\d| of )", text)
    )
    return next(found, None)


def _texts(
    engine: Engine, source: Source, number: int, part: Part, figure: str
) -> Iterator[tuple[str, bool]]:
    """Whatever may give the unit, and whether it is prose."""
    places = [part.positions[figure]] if figure in part.positions else list(part.wide)
    yield from ((part.text.headers[place], False) for place in places)
    if source.name == "population":  # beside cases, a title's unit is as likely to be the population's
        yield from ((note, True) for note in part.text.notes)
    for place, header in enumerate(part.text.headers):
        if header_key(header) in UNIT_HEADERS and source.schema.number in part.given:
            rows = f"{table_ident(scanned_table(source, number))} where {where_of(source, part)[0]}"
            yield from (
                (unit or "", False)
                for (unit,) in engine.fetch(f"select distinct c{place} from {rows} limit 20")
            )


def about_figures(engine: Engine, source: Source) -> Iterator[RunWarning]:
    figure = figure_of(source)
    if not figure or source.name == "standards":  # whose weights have no unit
        return
    for number, part in enumerate(source.parts):
        if figure in part.options.derive or figure not in part.given:
            continue
        header = part.text.headers[part.positions[figure]].strip() if figure in part.positions else figure
        for text, in_prose in _texts(engine, source, number, part, figure):
            if scale := _scale_in(text, in_prose=in_prose):
                yield RunWarning(
                    "unscaled-figures",
                    f"{part.text.name}: {text.strip()[:80]!r} says that {figure} is in "
                    f"{'thousands' if scale == 1_000 else 'millions'}, but it is read as it stands. To scale it, set "
                    f"""derive = {{ {figure} = 'round(cast("{header}" as double) * {scale})' }} under """
                    f"[sources.{source.name}].",
                )
                break
        if source.name == "cases" and re.search(
            r"cumul|(?<![a-z])cum(?![a-z])|running.?total|kumul|acumul", header, re.I
        ):
            yield RunWarning(
                "running-totals",
                f"{part.text.name}: the header {header!r} says that the counts are cumulative, but they are added up. "
                "Map `count` to a column of new cases.",
            )
