"""The methods, from the catalogue and the settings of the run, and the run's provenance."""

import datetime
from collections.abc import Iterator

from ....settings.cases import Gap
from ....settings.rates import Condition
from ...published import protection
from ..content import Block, Cell, Facts, Heading, Section, Table
from ..wording import ages_of, capital, counted, day, joined, listed, spoken
from .context import Context
from .quality import PART

Fact = tuple[str, str]
RELIABILITY = (
    "As in the standards of the US National Center for Health Statistics, a rate is marked unreliable if it rests on "
    "fewer than 10 events or its 95% interval is wider than 160% of it; a proportion, if its denominator is under 30 "
    "or its 95% interval is too wide. A trend is marked if it has few events, or an interval narrower than "
    "chance alone would give."
)
SOFTWARE = {"midyear": "Midyear", "python": "Python", "duckdb": "DuckDB", "scipy": "SciPy"}


def methods(context: Context) -> list[Section]:
    """Call after the other sections, since it describes the tables that they used."""
    facts = [*_counting(context), *_tables(context), *_differences(context), *_release(context)]
    blocks: list[Block] = [Facts(facts), *_definitions(context)]
    if provenance := list(_provenance(context)):
        blocks += [Heading("Provenance"), Facts(provenance)]
    return [Section("Methods", PART, blocks)]


def _counting(context: Context) -> Iterator[Fact]:
    if not context.conditions:
        return
    rates, datasets = context.settings.rates, context.data.datasets
    rules = {name: _rules(context, name) for name in datasets}
    statuses, episodes, dates = ("", "", "") if len(rules) > 1 else next(iter(rules.values()))
    yield (
        "What is counted",
        joined(
            statuses,
            context.ages and f"The population, and so every rate, is of people {context.ages}.",
            "Where several reports share a case number, the latest holds.",
            episodes,
            dates,
            rates.pooled_years
            and f"Charts and tables by age or group pool {' or '.join(map(str, rates.pooled_years))} years where "
            "that lets more rates be published. Their titles give the period.",
        ),
    )
    if len(rules) > 1:
        yield from ((f"The {spoken(name)} data", joined(*own)) for name, own in rules.items())
    if not rates.has_calendar_years:
        first, following = (context.first_day(context.year + years) for years in (0, 1))
        yield (
            "Years",
            f"Each year starts on {day(first).rpartition(' ')[0]}, so {context.period()} runs from {day(first)} to "
            f"{day(following - datetime.timedelta(1))}. A week belongs to the year that holds its fourth day.",
        )
    if gaps := [
        _gap(context, name, gap) for name in datasets for gap in context.settings.cases_of(name).gaps
    ]:
        left_out = "That time is left out of the person-years, and any cases dated in it are set aside."
        yield "Gaps in reporting", joined(*gaps, left_out)


def _rules(context: Context, dataset: str) -> tuple[str, str, str]:
    """Its statuses, its episodes and its dates."""
    cases, years = context.settings.cases_of(dataset), list(context.data.datasets[dataset].values())
    covers = cases.covers
    if not covers and years and len(context.data.datasets) > 1:
        covers = years[0].first_day, years[-1].last_day
    return (
        f"Reports count if their status is {listed(cases.statuses, 20).replace(' and ', ' or ')}."
        if cases.statuses
        else "Reports count whatever their status.",
        f"A report within {counted(cases.episode_days, 'days')} of the same person's previous one for the "
        "same condition is the same case."
        if cases.episode_days is not None
        else "",
        f"The data cover {day(covers[0])} to {day(covers[1])}." if covers else "",
    )


def _gap(context: Context, dataset: str, gap: Gap) -> str:
    place = listed([f"{spoken(column)} {label}" for column, label in gap.place.items()], 20)
    days = f"from {day(gap.first_day)} to {day(gap.last_day)}"
    return joined(
        f"No {context.of_dataset(dataset, 'reports')} were received", place and f"for {place}", f"{days}."
    )


def _tables(context: Context) -> Iterator[Fact]:
    """The method of each table that gave the report an estimate, as its header has it."""
    data = context.data
    for result in map(data.result, list(data.used)):
        if result.method and (not result.estimates or data.shows(result.name, result.main_figure)):
            yield result.title, joined(result.method, result.source and f"Source: {result.source}")


def _differences(context: Context) -> Iterator[Fact]:
    yield (
        "Differences",
        joined(
            f"A group is called higher or lower only if the {context.level} interval of its ratio to the overall rate "
            "(or, if its rate is hidden, to the number expected) excludes 1. With no such ratio, its own interval must "
            "exclude that rate. The sexes differ only if their intervals do not overlap. A ratio stands out only if "
            "its interval excludes 1; a trend, only if its interval excludes zero and the change is more than Poisson "
            "variation would give. A trend is said to have turned only if its change of slope passes both those tests.",
            "Ratios and trends are judged before rounding. Other differences must be too large for rounding to explain."
            if context.data.keeps_sides
            else "Each interval is first widened for the rounding of its count.",
            "No allowance is made for the number of comparisons, so a few will stand out by chance. No clear "
            "difference does not prove that there is none.",
        ),
    )


def _release(context: Context) -> Iterator[Fact]:
    release = context.settings.release
    is_open = release.method == "suppress" and not release.protect_unknown
    unknown = is_open and "Small counts of unknown age, sex or area have no such further protection."
    yield "Confidentiality", joined(protection(release, context.data.is_outdated), unknown)
    yield "Reliability", RELIABILITY


def _definitions(context: Context) -> Iterator[Table]:
    rows: list[list[Cell]] = [
        [
            name,
            _codes(context, rule) or name,
            ", ".join(filter(None, [rule.sex, ages_of(rule)]))
            or capital(f"everyone {context.ages or ''}".strip()),
        ]
        for name, rule in context.data.definitions.items()
        if name in context.conditions
    ]
    if rows:
        unit = "A code includes those that start with it, and conditions may overlap"
        yield Table(
            "Definitions of the conditions", unit, "Definitions", ["Condition", "Codes", "Population"], rows
        )


def _provenance(context: Context) -> Iterator[Fact]:
    run = context.data.run
    if not run:
        return
    started = run["started_at"]
    when = f"started on {day(started)} at {started:%H:%M} UTC, on the reports known by {day(run['as_of'])}"
    yield "Run", f"Number {run['run_id']}, {when}."
    versions = {c.removesuffix("_version"): v for c, v in run.items() if c.endswith("_version") and v}
    software = [f"{SOFTWARE.get(name, name)} {version}" for name, version in versions.items()]
    yield "Software", f"{listed(software, 20)}."
    for name, term in (("config", "Settings"), ("models", "Models"), ("inputs", "Input files")):
        if digest := run.get(f"{name}_hash"):
            yield term, f"SHA-256 {digest}"


def _codes(context: Context, rule: Condition) -> str:
    return "; ".join(
        (f"From {context.label(year)}: " if year else "") + ("Any" if codes == ["*"] else ", ".join(codes))
        for year, _, codes in rule.code_lists
    )
