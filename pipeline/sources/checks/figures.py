"""Signs in a file that its figures are not in the unit that we read them in: a header, a title or a column of units."""

import re
from collections.abc import Iterator

from ...core.engine import Engine
from ...core.names import header_key
from ...core.warning import RunWarning
from ..opening.schema import AGE_UNIT
from ..opening.source import Part, Source

SCALES = {
    1_000: r"thousands?|tausend|tsd|milliers|en miles|ths|(?<![\d,.])'?000'?s?|(?:x ?|× ?|in |\()1[ ,.]?000s?|1,?000s",
    1_000_000: r"millions?|millionen|millones",
}
CUMULATIVE = r"cumul|(?<![a-z])cum(?![a-z])|running.?total|kumul|acumul"
RATE = r"(?<![a-z])rates?(?![a-z])|(?-i:Rate)|ratio(?!n)|percent|%|(?<![a-z])per(?![a-z])|inzidenz|taux|tasa"
POWERS = {"3": "UNIT_MULT 3, thousands", "6": "UNIT_MULT 6, millions"}  # as SDMX gives them
UNIT_HEADERS = ("unit", "units", "uom", "scalarfactor", "unitofmeasure")


def _scale_in(text: str, *, in_prose: bool = False) -> int | None:
    text = text.lower().replace("_", " ").replace("’", "'")
    text = re.sub(r"per (\w+ ){0,2}[\w,.]+|standard million", "", text)
    before = r"(?:\(|\b[ie]n |\bunits?: ?|^)" if in_prose else r"(?<![a-z])"
    if in_prose:  # Thousand Oaks is a town
        text = re.sub(r"(thousand|million) (?!persons|people|inhabitants|residents)[a-z]", "", text)
    for scale, words in SCALES.items():
        if re.search(rf"{before}(?:{words})(?![\w]|[,. ]\d| of )", text):
            return scale
    return None


def _texts(engine: Engine, part: Part, figure: str) -> Iterator[tuple[str, bool]]:
    """Whatever may give the unit, and whether it is prose."""
    places = [part.positions[figure]] if figure in part.positions else list(part.wide)
    yield from ((part.text.headers[place], False) for place in places)
    yield from ((part.text.descriptions[place], False) for place in places if part.text.descriptions)
    if part.schema.name == "population":  # beside cases, a title's unit is as likely to be the population's
        yield from ((note, True) for note in part.text.notes)
    for place, header in enumerate(part.text.headers):
        if header_key(header) in (*UNIT_HEADERS, "unitmult") and part.counted:
            units = f"select distinct c{place} from {part.cells} where {part.where.sql} limit 20"
            words = POWERS if header_key(header) == "unitmult" else {}
            yield from ((words.get(unit, unit or ""), False) for (unit,) in engine.fetch(units))


def about_figures(engine: Engine, source: Source) -> Iterator[RunWarning]:
    figure = source.figure
    if not figure or source.name == "standards":  # whose weights have no unit
        return
    for part in source.parts:
        if figure in part.options.derive or part.options.multiply or figure not in part.given:
            continue
        header = part.text.headers[part.positions[figure]].strip() if figure in part.positions else figure
        for text, in_prose in _texts(engine, part, figure):
            if scale := _scale_in(text, in_prose=in_prose):
                yield RunWarning(
                    "unscaled-figures",
                    f"{part.text.name}: {text.strip()[:80]!r} says that {figure} is in "
                    f"{'thousands' if scale == 1_000 else 'millions'}, but it is read as it stands. Set "
                    f"multiply = {scale} under [sources.{source.name}].",
                )
                break
        if source.is_fractional and re.search(RATE, header, re.I):
            message = (
                f"{part.text.name}: the fractions under {header!r} are added up as cases. Check `count`."
            )
            yield RunWarning("rates-as-counts", message)
        if source.name == "cases" and re.search(CUMULATIVE, header, re.I):
            yield RunWarning(
                "running-totals",
                f"{part.text.name}: the header {header!r} says that the counts are cumulative, but they are added up. "
                "Map `count` to a column of new cases.",
            )


def about_units(source: Source, time_unit: str) -> Iterator[RunWarning]:
    """A header such as Age (months) names a unit of time other than the one in use."""
    for part in source.parts:
        for name, in_use, setting, section in (
            ("age", "years", "constants.age_unit", f"sources.{source.name}"),
            ("time", time_unit, "time_unit", "cohort"),
        ):
            if name not in part.positions or (name == "age" and AGE_UNIT in part.given):
                continue
            header = part.text.headers[part.positions[name]].strip()
            named = set(re.findall("(year|month|week|day)s", header.lower()))
            if len(named) == 1 and (unit := f"{named.pop()}s") != in_use:
                advice = f'{setting} = "{unit}" under [{section}]'
                yield RunWarning(
                    "unit-of-time",
                    f"{part.text.name}: {header!r} is read as {in_use}. If it is in {unit}, set {advice}.",
                )
