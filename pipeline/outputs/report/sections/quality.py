"""Data quality: what was set aside, what is unknown, what was carried forward, revised or hidden."""

from collections import defaultdict

from ..content import Cell, Findings, Paragraph, Section, Table, findings_of, present
from ..number import Number
from ..released import TOTAL, UNKNOWN
from ..result import NO_ROW, Row
from ..wording import capital, joined, listed, spoken
from .context import Context

PART = "About the data"
MOST_OF_A_KIND = 10


def data_quality(context: Context) -> list[Section]:
    parts = (_warnings, _denominators, _attrition, _unknowns, _revisions, _hidden)
    blocks = present(*map(Paragraph, context.reporting_gaps()), *(part(context) for part in parts))
    return [Section("Data quality", PART, blocks)] if blocks else []


def _warnings(context: Context) -> Findings | None:
    by_code: dict[str, list[str]] = defaultdict(list)
    for summary, code in context.data.warnings().items():
        by_code[code].append(f"Warning: {summary}.")
    for sentences in by_code.values():
        if len(sentences) > MOST_OF_A_KIND:
            sentences[MOST_OF_A_KIND:] = ["The same holds for other groups."]
    return findings_of(text for sentences in by_code.values() for text in sentences)


def _attrition(context: Context) -> Table:
    by_source: dict[str, dict[str, Row]] = defaultdict(dict)
    for row in context.data.rows("attrition"):
        by_source[row["source"]][row["reason"]] = row
    rows: list[list[Cell]] = []
    for source, reasons in by_source.items():
        excluded = [reason for reason in reasons if reason not in ("read", "used")]
        steps = {"read": "Read", **{reason: f"Set aside: {reason}" for reason in excluded}, "used": "Used"}
        if not excluded and "read" in reasons:
            steps = {"read": "Read, and all used"}
        rows += [
            [capital(spoken(source)), step, reasons.get(reason, NO_ROW).number("rows")]
            for reason, step in steps.items()
        ]
    title, unit = "What became of the records", "Rows of the source files, all years"
    return Table(title, unit, "Records", ["Source", "Step", "Rows"], rows, note=context.counts_moved)


def _unknowns(context: Context) -> Table:
    data, now = context.data, {"year": context.year, "years_pooled": 1}
    totals = dict.fromkeys(context.by, TOTAL)
    found = {"age": data.rows("specific_rates", {**now, **totals, "age_group": UNKNOWN})}
    for coarsest, *_ in context.dimensions:
        found[spoken(coarsest)] = data.rows("crude_rates", {**now, **totals, coarsest: UNKNOWN})
    counts = {
        name: {row["condition"]: row.number("cases") for row in rows if row["cases"] != 0}
        for name, rows in found.items()
    }
    rows: list[list[Cell]] = [
        [condition, *(unknown.get(condition, Number(0)) for unknown in counts.values())]
        for condition in context.conditions
        if any(condition in unknown for unknown in counts.values())
    ]
    return Table(
        f"Missing details, {context.period()}",
        "Numbers that count in the totals but in no age band or group",
        "Missing details",
        ["Condition", *(f"Unknown {name}" for name in counts)],
        rows,
        note=joined(
            rows
            and data.shows("adjusted_rates", "rate")
            and "Adjusted rates leave out those of unknown age.",
            len(rows) < len(context.conditions) and "Other conditions have none missing.",
            context.counts_moved,
        ),
    )


def _denominators(context: Context) -> Paragraph | None:
    if not context.conditions:
        return None
    found = context.data.rows("denominators", select="distinct year, method, population is null as lacking")
    methods = {(row["year"], row["method"]) for row in found if not row["lacking"]}
    interpolated, carried = (
        listed([context.label(year) for year in context.years if (year, method) in methods], 12)
        for method in ("interpolated", "carried")
    )
    estimated = {year for year, _ in methods}
    lacking = listed([context.label(year) for year in context.years if year not in estimated], 12)
    text = joined(
        interpolated and f"Populations for {interpolated} were interpolated between estimates.",
        carried
        and f"Some or all populations for {carried} were carried over from the nearest estimate, so those "
        "rates will change when new estimates arrive.",
        lacking and f"No population is near enough to {lacking} to give rates.",
    )
    return Paragraph(text or "Every rate rests on a population estimate for its own year.")


def _revisions(context: Context) -> Table:
    run = context.data.run
    rows: list[list[Cell]] = [
        [row["condition"], context.year_cell(row["year"]), row.number("previous_cases"), row.number("cases")]
        for row in (context.data.rows("revisions", {"run_id": run["run_id"]}) if run else [])
        if row["year"] <= context.year
    ]
    headings = ["Condition", "Year", "Before", "Now"]
    return Table("Totals revised since the previous run", "Numbers in the year", "Revisions", headings, rows)


def _hidden(context: Context) -> Table:
    rows: list[list[Cell]] = [
        [
            capital(spoken(row["table_name"]).replace("smr", "SMR")),
            row.number("rows"),
            Number(row["primary_rows"] + row["complementary_rows"]),
            Number(round(row["share_hidden"] * 100, 1), decimals=1),
        ]
        for row in context.data.rows("suppression_summary")
        if row["primary_rows"] or row["complementary_rows"]
    ]
    unit = "Rows of the full tables behind this report, at every level of detail"
    headings, note = ["Table", "Rows", "Hidden", "Hidden, %"], "Other rows may have a figure hidden too."
    return Table("How much is hidden", unit, "Hidden rows", headings, rows, note=note)
