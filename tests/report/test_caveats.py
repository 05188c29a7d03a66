"""What the report must not claim, and what it must own up to."""

import datetime

import pytest
from report_support import blocks, content_of, findings

from midyear.core.notes import note_words
from midyear.outputs.report.content import Table

pytestmark = pytest.mark.slow
YEARS = (2020, 2021, 2022)


def population(ages=(0, 50), areas="A"):
    return "year,area,age,population\n" + "".join(
        f"{year},{area},{age},5000\n" for year in YEARS for area in areas for age in ages
    )


def test_years_that_happen_to_line_up_are_no_trend_but_a_clear_rate_ratio_is_a_finding(project, snapshot):
    """The condition has no codes, and the jab halves the rate of flu."""
    people = ("no,flu,100", "no,,100", "yes,flu,50", "yes,,150")
    project.write(
        '[conditions]\nOld = { ages = [50, 120] }\n[cohort]\nby = ["jab"]\nreference = { jab = "no" }',
        population=population(),
        cases="year,age,count\n2020,60,20\n2021,60,21\n2022,60,22",
        cohort="entry_date,exit_date,jab,outcome,count\n"
        + "".join(f"2020-01-01,2021-01-01,{row}\n" for row in people),
    ).run()
    assert project.rows("select ci_lower > 0, beyond_chance from trends") == [(True, False)]
    report = content_of(project)
    [(_, crude, adjusted)] = blocks(report, "Flu in the cohort", Table)[1].rows
    assert crude.value == adjusted.value == 0.5
    snapshot("chance_trend_and_clear_ratio", report)


def test_rounding_makes_no_difference_real(project, snapshot):
    # 13 and 14 cases have lower limits of 6.9 and 7.7, but 15 one of 8.4, against the 8 expected.
    rows = "".join(f"2022,{area},60,{n}\n" for area, n in zip("ABCDE", (13, 13, 14, 0, 0), strict=True))
    project.write(
        '[release]\nmethod = "round"',
        population=population(areas="ABCDE"),
        cases=f"year,area,age,count\n{rows}",
    )
    report = content_of(project.run())
    assert "higher" not in " ".join(findings(report, "All cases"))
    snapshot("rounded_counts", report)


def test_unknown_ages_and_a_population_of_adults_are_said_beside_the_rate(project, snapshot):
    project.write(population=population(ages=(25, 50)), cases="year,age,count\n2022,60,60\n2022,,40")
    snapshot("unknown_ages", content_of(project.run()))
    assert "40.0%" in project.warning("unknown-ages")


def test_reports_that_stop_mid_year_make_the_year_provisional(project, snapshot):
    days = (datetime.date(2022, 1, 1) + datetime.timedelta(n) for n in range(95))
    project.write(population=population(), cases="event_date,age\n" + "".join(f"{day},60\n" for day in days))
    snapshot("reports_stop", content_of(project.run()))


def test_a_doubt_is_said_beside_the_figures_that_rest_on_it(project):
    rows = [
        (y, a, c) for y in YEARS for a in "ABC" for c in ("Flu", "Mumps") if (y, a, c) != (2022, "C", "Flu")
    ]
    cases = "year,area,condition,age,count\n" + "".join(f"{y},{a},{c},60,{80 + y % 3}\n" for y, a, c in rows)
    report = content_of(project.write(population=population(areas="ABC"), cases=cases).run())
    flu, mumps = (" ".join(findings(report, name)) for name in ("Flu", "Mumps"))
    assert "; in doubt)" in flu and note_words("absent-cases") in flu and "doubt" not in mumps
    assert note_words("absent-cases") in " ".join(findings(report, "Key findings")) and report.provisional
