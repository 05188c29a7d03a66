"""The methods, written from the settings of the run, and the run's provenance."""

from collections.abc import Iterator

from ...settings.rates import Condition
from ..content import Block, Cell, Column, Facts, Heading, Section, Table
from ..wording import ages_of, capital, counted, day, listed, per
from .edition import Edition, standard_name
from .quality import PART

Fact = tuple[str, str]
SOFTWARE = {"midyear": "Midyear", "python": "Python", "duckdb": "DuckDB", "scipy": "SciPy"}
INTERVALS = {
    "fay-feuer": "Fay and Feuer's gamma method",
    "tiwari": "Tiwari's modification of the gamma method",
    "dobson": "Dobson's method",
    "normal": "the normal approximation",
    "exact": "the exact method",
    "wilson": "Wilson's score method",
}


def methods(edition: Edition) -> list[Section]:
    facts = [
        *(_rates(edition) if edition.conditions else ()),
        *_cohort(edition),
        *_studies(edition),
        *_release(edition),
    ]
    blocks: list[Block] = [Facts(facts), *_definitions(edition)]
    if provenance := list(_provenance(edition)):
        blocks += [Heading("Provenance"), Facts(provenance)]
    return [Section("Methods", PART, blocks)]


def _joined(*sentences: object) -> str:
    return " ".join(str(sentence) for sentence in sentences if sentence)


def _rates(edition: Edition) -> Iterator[Fact]:
    cases, rates, data, level = edition.settings.cases, edition.settings.rates, edition.data, edition.level
    yield (
        "What is counted",
        _joined(
            f"Reports count if their status is {listed(cases.statuses, 20).replace(' and ', ' or ')}."
            if cases.statuses
            else "Reports count whatever their status.",
            edition.ages and f"The population, and so every rate, is of people {edition.ages}.",
            "Where several reports share a case number, the latest holds.",
            cases.episode_days is not None
            and f"A report within {counted(cases.episode_days, 'days')} of the same person's previous one for the "
            "same condition is the same case.",
            cases.covers and f"The data cover {day(cases.covers[0])} to {day(cases.covers[1])}.",
        ),
    )
    yield (
        "Crude rates",
        _joined(
            f"The number divided by the person-years, {edition.per}. Person-years are the mid-year population "
            f"times the share of the year covered. {level} confidence intervals (CI) are",
            "exact Poisson intervals."
            if rates.crude_interval == "exact"
            else "from the normal approximation.",
            rates.pooled_years
            and f"Charts and tables by age or group pool {' or '.join(map(str, rates.pooled_years))} years where "
            "that lets more rates be published. Their titles give the period.",
        ),
    )
    if data.shows("adjusted_rates", "rate"):
        yield (
            "Adjusted rates",
            _joined(
                f"Age-specific rates weighted by the {standard_name(edition.standard)}, "
                f"with intervals by {INTERVALS[rates.interval]}.",
                rates.age_breaks
                and f"The age bands start at {listed([str(age) for age in rates.age_breaks], 200)}.",
                rates.round_specific_rates is not None
                and f"Each rate is first rounded to {counted(rates.round_specific_rates, 'decimal places')}.",
                rates.adjust_for_sex and "Rates for both sexes together weight the sexes equally.",
                "Adjusted rates can be compared only with others on the same standard.",
            ),
        )
    compared = any(edition.is_compared(levels) for levels in edition.dimensions if levels != ["sex"])
    if compared and data.shows("smr", "smr"):
        yield (
            "Standardised ratios",
            (
                "The standardised mortality or incidence ratio (SMR or SIR) is the number observed over the number "
                f"expected at the specific rates of {edition.comparator()}. A ratio of 1 is as expected. Its interval "
                "and the limits of the funnel plots are exact Poisson."
            ),
        )
    if data.distinct("trends", "apc"):
        yield (
            "Trends",
            (
                "The annual percent change, from a weighted least-squares line through the logarithms of the adjusted "
                "rates. It needs three complete years and no rate of zero."
            ),
        )
    yield (
        "Differences",
        (
            f"A group is called higher or lower only if its whole {level} interval lies to that side of the overall "
            "rate; the sexes, only if their intervals do not overlap; a trend, only if its interval excludes zero "
            "and the change is more than Poisson variation would give. "
            + (
                "Cases of unknown group are left out of the overall rate, and of the expected numbers. "
                if edition.data.distinct("known_rates", "condition")
                else ""
            )
            + "Each interval is first widened for the rounding of its count. "
            * (edition.settings.release.method == "round")
            + "No allowance is made for the number of comparisons, so a few will stand out by chance. No clear "
            "difference does not prove that there is none."
        ),
    )
    if data.has("weekly_counts"):
        yield (
            "Weekly alerts",
            (
                f"Weeks are {cases.weeks.upper()} weeks. A week raises an alert if its count is more than "
                "3.09 standard deviations above the mean of the seven weeks from nine to three before it "
                "(EARS C2)."
            ),
        )


def _cohort(edition: Edition) -> Iterator[Fact]:
    cohort = edition.settings.cohort
    if not edition.data.has("cohort_rates"):
        return
    yield (
        "Cohort follow-up",
        _joined(
            f"Time at risk runs from the day of entry to the day of exit, which is {cohort.exit_day}.",
            cohort.start and f"The study starts on {day(cohort.start)}.",
            cohort.end and f"The study ends on {day(cohort.end)}.",
            cohort.lag_days
            and f"A change in exposure takes effect after {counted(cohort.lag_days, 'days')}.",
            "Only a person's first event counts."
            if cohort.washout_days == "forever"
            else cohort.washout_days
            and f"No one is at risk for {cohort.washout_days:,} days after an event.",
            f"Rates are {per(cohort.per)} person-years, with exact Poisson {edition.level} confidence intervals (CI).",
            edition.data.shows("cohort_smr", "expected")
            and "Expected events apply the reference population's specific rates to the cohort's time at "
            "risk. A ratio is called raised or lowered only if its interval excludes 1.",
        ),
    )
    if edition.data.has("survival"):
        yield (
            "Survival",
            (
                f"Kaplan–Meier estimates by {cohort.time_unit} since first entry, with Greenwood intervals on the "
                "log-log scale. Other outcomes are treated as censoring."
            ),
        )


def _studies(edition: Edition) -> Iterator[Fact]:
    data = edition.data
    if data.has("associations"):
        yield (
            "Associations",
            (
                f"Ratios have {edition.level} Wald intervals on the log scale. Mantel–Haenszel estimates pool the "
                "strata of a study; for a cohort, its ages and periods. An association alone does not show a cause."
            ),
        )
    if data.has("occurrence") or data.has("screening"):
        method = INTERVALS[edition.settings.rates.proportion_interval]
        yield "Proportions", f"Proportions have {edition.level} intervals by {method}."


def _release(edition: Edition) -> Iterator[Fact]:
    release = edition.settings.release
    small = f"Counts from 1 to {release.threshold - 1} are hidden, with the measures made from them."
    yield (
        "Confidentiality",
        _joined(
            small if release.threshold > 1 else "No count is hidden for being small.",
            "Other counts are rounded to the nearest 5 and rates come from the rounded counts, so parts may not add "
            "up to their totals."
            if release.method == "round"
            else release.threshold > 1
            and "So are other counts from which they could be found by adding and subtracting.",
            release.method == "suppress"
            and not release.protect_unknown
            and "Small counts of unknown age, sex or area have no such further protection.",
        ),
    )
    yield (
        "Reliability",
        (
            "A rate is marked unreliable if it rests on fewer than 10 events, "
            "or its interval is wider than 160% of the rate."
        ),
    )


def _definitions(edition: Edition) -> Iterator[Table]:
    rows: list[list[Cell]] = [
        [
            name,
            _codes(rule) or name,
            ", ".join(filter(None, [rule.sex, ages_of(rule)]))
            or capital(f"everyone {edition.ages or ''}".strip()),
        ]
        for name, rule in edition.settings.conditions.items()
        if name in edition.conditions
    ]
    if rows:
        columns = [Column("Condition"), Column("Codes"), Column("Population")]
        unit = "A code includes those that start with it, and conditions may overlap"
        yield Table("Definitions of the conditions", unit, "Definitions", columns, rows)


def _provenance(edition: Edition) -> Iterator[Fact]:
    run = edition.data.run
    if not run:
        return
    started = run["started_at"]
    yield (
        "Run",
        f"Number {run['run_id']}, started on {day(started)} at {started:%H:%M} UTC, "
        f"on the reports known by {day(run['as_of'])}.",
    )
    versions = {c.removesuffix("_version"): v for c, v in run.items() if c.endswith("_version") and v}
    yield (
        "Software",
        listed([f"{SOFTWARE.get(name, name)} {version}" for name, version in versions.items()], 20) + ".",
    )
    for name, term in (("config", "Settings"), ("models", "Models"), ("inputs", "Input files")):
        if digest := run.get(f"{name}_hash"):
            yield term, f"SHA-256 {digest}"


def _codes(rule: Condition) -> str:
    return "; ".join(
        (f"From {year}: " if year else "") + ("Any" if codes == ["*"] else ", ".join(codes))
        for year, _, codes in rule.code_lists
    )
