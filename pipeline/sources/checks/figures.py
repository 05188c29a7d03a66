"""Signs in a file's headers, titles and columns of units that its figures are misread, or that some are not read."""

import re
from collections.abc import Iterator

from ...core.engine import Engine
from ...core.names import header_key, table_ident
from ...core.warning import RunWarning, Scope
from ...readers.text import fold
from ..opening.headers import unread_names
from ..opening.schema import AGE_UNIT
from ..opening.source import Part, Source
from ..text.scans import scan, texts_of
from ..values import parse_ages, parse_sexes

SCALES = {
    1_000: r"thousands?|tausend|tsd|milliers|en miles|ths|(?<![\d,.])'?000'?s?|(?:x ?|× ?|in |\()1[ ,.]?000s?|1,?000s",
    1_000_000: r"millions?|millionen|millones",
}
CUMULATIVE = r"cumul|(?<![a-z])cum(?![a-z])|running.?total|kumul|acumul"
RATE = r"(?<![a-z])rates?(?![a-z])|(?-i:Rate)|ratio(?!n)|percent|%|(?<![a-z])per(?![a-z])|inzidenz|taux|tasa"
YEAR = r"\b(?:19|20)\d\d(?!\d)"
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


def _headers_left_out(source: Source, part: Part, into: str) -> Iterator[tuple[int, bool]]:
    """The place of each header that may belong with the unpivoted ones, and whether it plainly does."""
    readers = [other for other, *_ in source.scans if other.text.headers == part.text.headers]
    in_use = {place for other in readers for place in (*other.places_read, *other.where.places)}
    first, kind = min(part.wide), source.schema.column(into).kind
    before, _, after = part.text.headers[first].strip().partition(part.wide[first])
    # Of A60+ and Age unknown, beside A0-59, the labels are 60+ and unknown.
    affixes = (
        rf"(?i:^{into.partition('_')[0]}[ _:]+)|^{re.escape(before)}(?!(?<=[^\W_])[a-z])|{re.escape(after)}$"
    )
    other_sets = {*unread_names("other_figures"), *map(fold, part.wide.values())}
    for place in sorted(part.unread.keys() - in_use):
        label = re.sub(affixes, "", part.unread[place].strip())
        [parsed] = parse_ages([label]) if kind == "age" else parse_sexes([re.sub(r"\d", "#", label)])
        if kind == "age" and parsed.state == "ok":
            if not any(low <= parsed.value.age_from < (high or low + 1) for low, high in source.values(into)):
                yield place, True
        elif other_sets.isdisjoint(re.split(r"[\W_]+", fold(label))) and not re.search(RATE, label, re.I):
            is_sex = kind == "sex" and parsed.value in ("Female", "Male")
            if is_sex or parsed.state == "unknown" or (kind in ("year", "date") and re.search(YEAR, label)):
                yield place, True
            elif (
                place > first and parsed.state != "total" and (kind == "label" or not re.search(r"\d", label))
            ):
                yield place, False  # identifiers come before the figures


def about_wide_columns(engine: Engine, source: Source) -> Iterator[RunWarning]:
    """Under a header that says nothing, whole numbers may be a part if they are less than all that are read."""
    for parts in source.scans if source.figure == source.schema.number else ():
        part, table, unpivot = parts[0], f"{parts[0].table}_beside", parts[0].options.unpivot
        if not unpivot or not (found := dict(_headers_left_out(source, part, unpivot.into))):
            continue
        places = [*found, *part.wide]
        scan(engine, table, texts_of(parts), {*places, *part.where.places})
        cells = (rf"try_cast(regexp_replace(c{i}, '[,. ](\d\d\d)\b', '\1', 'g') as double)" for i in places)
        whole = ", ".join(f"case when max({cell} % 1) = 0 then sum({cell}) else 0 end" for cell in cells)
        [sums] = engine.fetch(f"select {whole} from {table_ident(table)} where {part.where.sql}")
        for (place, is_plain), figure in zip(found.items(), sums, strict=False):
            header = part.text.headers[place].strip()
            if figure > 0 and (is_plain or figure < sum(sums[len(found) :])):
                year = re.search(YEAR, header) if unpivot.into == "year" else None
                cure = "If it counts, widen the pattern, and use `values` for a label that cannot be read."
                message = f"{part.text.name}: `unpivot` leaves out {header!r}. {cure}"
                yield RunWarning("columns-left-out", message, (Scope(year=int(year[0]) if year else None),))
