"""The measures that come as one row each: occurrence, association and screening."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..content import Block, Column, Finding, Findings, Paragraph, Section, Table, TableRow
from ..number import Number
from ..released import Row, codes_of, estimate
from ..wording import capital, spoken, with_interval
from .context import Context, any_shown

PER_CENT = 100
MOST_CONTRASTS = 4
BIRTHS = "Live births"
# Each measure's name, and what its estimate is multiplied by.
Names = dict[str, tuple[str, float]]
RATIOS: Names = {
    "rate_ratio_mh": ("Mantel–Haenszel rate ratio", 1),
    "risk_ratio_mh": ("Mantel–Haenszel risk ratio", 1),
    "odds_ratio_mh": ("Mantel–Haenszel odds ratio", 1),
    "rate_ratio": ("rate ratio", 1),
    "risk_ratio": ("risk ratio", 1),
    "odds_ratio": ("odds ratio", 1),
}
STRATIFIED: Names = {
    measure: (name if measure.endswith("_mh") else f"{name}, ignoring the strata", 1)
    for measure, (name, _) in RATIOS.items()
}
ASSOCIATIONS: Names = {
    **RATIOS,
    "risk_difference": ("Risk difference, percentage points", PER_CENT),
    "rate_difference": ("Rate difference, per 1,000 units of person-time", 1000),
    "attributable_fraction_exposed": ("Attributable fraction in the exposed, %", PER_CENT),
    "attributable_fraction_population": ("Attributable fraction in the population, %", PER_CENT),
    "prevented_fraction_exposed": ("Prevented fraction in the exposed, %", PER_CENT),
    "prevented_fraction_population": ("Prevented fraction in the population, %", PER_CENT),
}
SCREENING: Names = {
    "sensitivity": ("Sensitivity, %", PER_CENT),
    "specificity": ("Specificity, %", PER_CENT),
    "ppv": ("Positive predictive value, %", PER_CENT),
    "npv": ("Negative predictive value, %", PER_CENT),
    "prevalence": ("Prevalence, %", PER_CENT),
    "positive_likelihood_ratio": ("Likelihood ratio of a positive result", 1),
    "negative_likelihood_ratio": ("Likelihood ratio of a negative result", 1),
    "kappa": ("Agreement (kappa)", 1),
}


def _measure(row: Row | None, scale: float = 1) -> Number:
    is_coarse = row and "coarse" in codes_of(row)
    return replace(estimate(row, "estimate", scale), figures=0 if is_coarse else 3)


def _occurrence_names(context: Context) -> Names:
    per, size = context.per, context.settings.rates.per
    return {
        "point_prevalence": (f"Point prevalence, {per} people", size),
        "period_prevalence": (f"Prevalence over the year, {per} people", size),
        "lifetime_prevalence": (f"Lifetime prevalence, {per} people", size),
        "incidence_proportion": (f"Risk of onset in the year, {per} people", size),
        "cumulative_risk": ("Cumulative risk before age 75, %", PER_CENT),
        "mean_duration": ("Mean duration, years", 1),
        "case_fatality": ("Case fatality, %", PER_CENT),
        "proportionate_mortality": ("Share of all deaths, %", PER_CENT),
        "birth_rate": ("Births per 1,000 people a year", 1000),
        "infant_mortality": ("Infant deaths per 1,000 live births", 1000),
        "per_live_birth": ("Number per 100,000 live births", 100_000),
    }


def _measures(title: str, sheet: str, scope: dict[str, str], names: Names, found: list[Row]) -> list[Table]:
    """A table of the named measures that have a value."""
    by_measure = {row["measure"]: row for row in found if row["estimate"] is not None}
    rows: list[TableRow] = [
        {"Measure": capital(name), Column("Estimate", "estimate"): _measure(by_measure[measure], scale)}
        for measure, (name, scale) in names.items()
        if measure in by_measure
    ]
    unit = "Ratios have no unit; other measures name theirs"
    return [Table.of(title, unit, sheet, rows, scope=scope)] if rows else []


def other_measures(context: Context, condition: str) -> list[Table]:
    found = context.rows("occurrence", condition, year=context.year, years_pooled=1)
    found = [row for row in found if row["estimate"] or row["measure"] != "infant_mortality"]
    risks = context.rows("cumulative_risk", condition, year=context.year, years_pooled=1)
    found += [{**row, "measure": "cumulative_risk", "estimate": row["risk"]} for row in risks]
    title = f"Other measures, {context.period()}"
    return _measures(title, title, {"Condition": condition}, _occurrence_names(context), found)


def _rate_ratios(context: Context, outcome: str) -> dict[str, list[Number]]:
    """The crude and the adjusted ratio of each comparison within the cohort."""
    contrasts: dict[str, dict[str, Row]] = defaultdict(dict)
    for row in context.data.rows("associations", {"outcome": outcome}):
        label = f"{capital(spoken(row['study']))}: {row['exposed']} against {row['unexposed']}"
        contrasts[label][row["measure"]] = row
    return {
        label: [_measure(found.get(measure)) for measure in ("rate_ratio", "rate_ratio_mh")]
        for label, found in contrasts.items()
    }


def contrast_findings(context: Context, outcome: str) -> list[str]:
    clear = [
        f"{label} gave an adjusted rate ratio of {with_interval(adjusted, context.level, 0)}."
        for label, (_, adjusted) in _rate_ratios(context, outcome).items()
        if adjusted.against(1)
    ]
    return clear[:MOST_CONTRASTS]


def cohort_contrasts(context: Context, outcome: str) -> Iterator[Table]:
    ratios = _rate_ratios(context, outcome)
    if any_shown(ratio for pair in ratios.values() for ratio in pair):
        yield Table(
            "Rate ratios within the cohort",
            "Each group's rate over the reference group's",
            "Cohort rate ratios",
            [Column("Comparison"), Column("Crude", "estimate"), Column("Adjusted", "estimate")],
            [[label, *pair] for label, pair in ratios.items()],
            {"Outcome": outcome},
            "Adjusted: for age and period, by the Mantel–Haenszel method.",
        )


def study_sections(context: Context) -> Iterator[Section]:
    if BIRTHS not in context.conditions and (tables := other_measures(context, BIRTHS)):
        yield Section(
            "Births", "Other results", [replace(tables[0], title=f"Birth rate, {context.period()}")]
        )
    yield from _studies(context, "associations", "Exposures and outcomes", ASSOCIATIONS, _association)
    yield from _studies(context, "screening", "Screening tests", SCREENING, _validity)


def _studies(
    context: Context, table: str, title: str, names: Names, describe: Callable[[str, dict[str, Row]], str]
) -> Iterator[Section]:
    studies: dict[str, list[Row]] = defaultdict(list)
    for row in context.data.rows(table):
        if row.get("outcome") is None:
            studies[row["study"]].append(row)
    findings, tables, empty = [], [], []
    for study, rows in studies.items():
        # Beside a stratified estimate, differences and fractions that ignore the strata would mislead.
        stratified = any(row["measure"].endswith("_mh") for row in rows)
        found = _measures(study, title, {"Study": study}, STRATIFIED if stratified else names, rows)
        tables += found
        if text := describe(context.level, {row["measure"]: row for row in rows}):
            findings.append(Finding(text, study))
        if not found:
            hidden = any(row["suppression"] for row in rows)
            why = "are hidden to protect confidentiality" if hidden else "cannot be computed"
            empty.append(Paragraph(f"The results for {study} {why}."))
    blocks: list[Block] = [Findings(findings)] if findings else []
    blocks += [*tables, *empty]
    if blocks:
        yield Section(title, "Other results", blocks, [] if context.conditions else findings)


def _association(level: str, rows: dict[str, Row]) -> str:
    for measure, (name, _) in RATIOS.items():
        ratio = _measure(rows.get(measure))
        if ratio.lower is not None:
            sides = {1: "more common with", 0: "not clearly associated with", -1: "less common with"}
            side = sides[ratio.against(1)]
            return f"The outcome was {side} the exposure: the {name} was {with_interval(ratio, level, 0)}."
    return ""


def _validity(level: str, rows: dict[str, Row]) -> str:
    sensitivity, specificity = (_measure(rows.get(m), PER_CENT) for m in ("sensitivity", "specificity"))
    if sensitivity.value is None or specificity.value is None:
        return ""
    return (
        f"The test found {with_interval(sensitivity, level, 0, unit='%')} of the people with the condition, "
        f"and cleared {with_interval(specificity, level, 0, unit='%')} of those without it."
    )
