"""Columns that a file lacks, or has under a name that we do not read."""

from ...core.names import header_key
from ...core.warning import RunWarning
from ..opening.headers import likely_headers, other_names
from ..opening.schema import AGE_UNIT, WEEK, column_names
from ..opening.source import Source

# Optional columns that are worth a warning when a file seems to have them under another name.
WARN_IF_UNREAD = ("count", "sex", "age", "age_group", AGE_UNIT, "condition", "outcome")
ALTERNATIVES = (
    {"age", "age_group", "birth_date"},
    {"year", "date", "event_date", WEEK},
    {"rate", "count"},
    {"rate", "population"},
)
CONSEQUENCES = {
    "count": ", so each row counts once",
    "case_id": ", so its rows correct no others",
    "report_date": ", so --as-of goes by its events' dates",
}


def about_columns(source: Source) -> list[RunWarning]:
    """Warnings for a file that lacks a column whose absence changes the results without any other sign."""
    warnings: dict[str, str] = {}
    for *_, part in source.scans:
        spare = list(part.unread.values())
        repeats_a_label = len(set(part.wide.values())) < len(part.wide)
        if source.schema.records and repeats_a_label and not part.options.repeated:
            warnings["unpivot"] = (
                f"{part.text.name}: several columns unpivot to the same label, and are added up. If one is a total, "
                'narrow the pattern; if not, set repeated = "sum".'
            )
        for name, consequence in source.schema.unread:
            for header in (h for h in spare if header_key(h) in (header_key(name), *other_names(name))):
                warnings[name] = f"{part.text.name}: the column '{header.strip()}' is not read. {consequence}"
        for name in column_names(source.schema):
            if name in part.given or any(name in group and group & part.given for group in ALTERNATIVES):
                continue
            setting = f"[sources.{source.name}]"
            lacks = f"{part.text.name} has no {name} column{CONSEQUENCES.get(name, '')}"
            matters = name in WARN_IF_UNREAD or name in source.given
            if name in part.options.values and name not in source.given:
                warnings[name] = f"{setting} has `values` for {name}, but no file has that column."
            elif matters and (likely := likely_headers(source.schema, name, spare)):
                header = likely[0].strip()
                warnings[name] = (
                    f"{lacks}. If '{header}' is that column, set columns = {{ {name} = \"{header}\" }} under {setting}"
                    + (", in an entry for that file alone." if name in source.given else ".")
                )
            elif name in source.given and name != AGE_UNIT:
                warnings[name] = f"{lacks}. Other {source.name} files have one."
    codes = {"unpivot": "unpivot-repeats"}
    return [RunWarning(codes.get(name, "missing-column"), message) for name, message in warnings.items()]
