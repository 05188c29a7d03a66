"""What the report must not claim, and what it must own up to."""

import datetime

from report_support import content_of, findings

YEARS = (2020, 2021, 2022)


def population(ages=(0, 50), areas="A"):
    return "year,area,age,population\n" + "".join(
        f"{year},{area},{age},5000\n" for year in YEARS for area in areas for age in ages
    )


def said(project, section="All cases"):
    return " ".join(findings(content_of(project.run()), section))


def test_three_years_that_happen_to_line_up_are_no_trend(project):
    project.write(population=population(), cases="year,age,count\n2020,60,20\n2021,60,21\n2022,60,22")
    assert "no clear trend" in said(project) and "chance in the counts" in said(project)
    assert project.rows("select ci_lower > 0, beyond_chance from trends") == [(True, False)]


def test_rounding_makes_no_difference_real(project):
    # 13 and 14 cases have lower limits of 6.9 and 7.7, but 15 one of 8.4, against the 8 expected.
    rows = "".join(f"2022,{area},60,{n}\n" for area, n in zip("ABCDE", (13, 13, 14, 0, 0), strict=True))
    project.write(
        '[release]\nmethod = "round"',
        population=population(areas="ABCDE"),
        cases=f"year,area,age,count\n{rows}",
    )
    assert "higher" not in said(project)


def test_unknown_ages_and_a_population_of_adults_are_said_beside_the_rate(project):
    project.write(population=population(ages=(25, 50)), cases="year,age,count\n2022,60,60\n2022,,40")
    text = said(project)
    assert "among people aged 25 and over" in text and "leaves out 40 cases of unknown age" in text
    assert "too low: 40.0% of its cases are of unknown age" in project.warnings


def test_reports_that_stop_mid_year_make_the_year_provisional(project):
    days = (datetime.date(2022, 1, 1) + datetime.timedelta(n) for n in range(95))
    project.write(population=population(), cases="event_date,age\n" + "".join(f"{day},60\n" for day in days))
    assert "The reports stop in April 2022" in content_of(project.run()).provisional


def test_a_clear_rate_ratio_in_a_cohort_is_a_finding(project):
    project.write(
        '[cohort]\nby = ["jab"]\nreference = { jab = "no" }',
        cohort="entry_date,exit_date,jab,outcome,count\n"
        + "".join(
            f"2020-01-01,2021-01-01,{row}\n" for row in ("no,flu,100", "no,,100", "yes,flu,50", "yes,,150")
        ),
    )
    assert "yes against no gave an adjusted rate ratio of 0.500" in said(project, "Flu in the cohort")


def test_a_condition_without_codes_is_reported(project):
    project.write(
        "[conditions]\nOld = { ages = [50, 120] }",
        population=population(),
        cases="year,age,count\n2022,60,30",
    )
    assert "30 cases in 2022 among people aged 50 and over" in said(project, "Old")
