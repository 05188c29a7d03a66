"""Choosing the year, and putting the sections in order."""

import datetime

from ..errors import ConfigError
from ..warning import catalogue
from .content import Report
from .house import House
from .released import Released
from .sections.cohort import cohort_sections
from .sections.conditions import Condition
from .sections.edition import Edition
from .sections.methods import methods
from .sections.quality import data_quality
from .sections.studies import study_sections
from .sections.summary import key_findings
from .wording import HIDDEN, MISSING, UNRELIABLE, day, paragraphs, span


def compose(data: Released, house: House, year: int | None = None) -> Report:
    as_of = data.run.get("as_of") or datetime.date.today()
    edition = Edition(data, _choose_year(data, year, as_of), house.settings)
    conditions = [Condition(edition, name) for name in edition.conditions]
    others = [*cohort_sections(edition), *study_sections(edition)]
    covered = data.years.get(edition.year) if _is_yearly(data) else None
    provisional = ""
    if covered and not covered.complete:
        provisional = (
            f"The data for {edition.year} cover only {day(covered.first_day)} to {day(covered.last_day)}. "
            "Rates allow for the shorter time but not for the seasons, and late reports may change them."
        )
    for caveat, (first, last) in edition.silences().items():
        if first <= edition.year <= last:
            provisional = f"{provisional} {caveat}".strip()
    if any("touches" in catalogue()["codes"].get(code, {}) for code in data.warnings().values()):
        provisional = f"{provisional} Some figures are in doubt: see Data quality.".strip()
    return Report(
        title=house.title,
        edition=f"Annual report {edition.year}" if covered else f"Results as of {day(as_of)}",
        year=edition.year,
        provisional=provisional,
        organisation=house.settings.organisation or "",
        logo=house.logo,
        introduction=paragraphs(house.settings.introduction),
        level=edition.level,
        marks={
            HIDDEN: "Hidden to protect confidentiality.",
            UNRELIABLE: "Unreliable: few events or a wide interval.",
            MISSING: "Cannot be computed, or rests on a hidden count.",
        },
        sections=[
            key_findings(edition, conditions, others),
            *(condition.section() for condition in conditions),
            *others,
            *data_quality(edition),
            *methods(edition),
        ],
    )


def _is_yearly(data: Released) -> bool:
    return bool(data.years) and any(
        data.distinct(table, "condition") for table in ("crude_rates", "occurrence")
    )


def _choose_year(data: Released, asked: int | None, as_of: datetime.date) -> int:
    """The latest complete year, or else the latest. Results that are not by year take the as-of date's."""
    years = list(data.years) if _is_yearly(data) else []
    if asked is None:
        return max([year for year in years if data.years[year].complete] or years, default=as_of.year)
    if asked not in (years or [as_of.year]):
        covered = (
            f"It covers {span(years[0], years[-1])}"
            if years
            else "It has no results by year; leave out --year"
        )
        raise ConfigError(f"--year: the warehouse has nothing for {asked}. {covered}.")
    return asked
