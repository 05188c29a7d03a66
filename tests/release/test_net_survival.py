"""Net survival's deaths are never printed, so its estimates are in steps, and need enough of them."""

import datetime
from itertools import product

import pytest
from support import Project

pytestmark = pytest.mark.slow  # whole runs

AGES = {"child": 5, "15-44": 30, "45-54": 50, "55-64": 60, "65-74": 70, "75+": 80}
BREAKS, TIMES = (0, 2, 4, 6), (1, 3, 5)


def write(project, deaths, survivors=lambda sex, ages: 200):
    """All enter on one day. Deaths, by sex, age group and year of follow-up, fall in the middle of the year."""
    rows = [
        (sex, ages, datetime.date(2000 + year, 7, 1), "death", n) for (sex, ages, year), n in deaths.items()
    ]
    rows += [
        (sex, ages, "2007-01-01", "alive", survivors(sex, ages))
        for sex in ("Female", "Male")
        for ages in AGES
    ]
    lines = (
        f"{sex},{2000 - AGES[ages]}-01-01,2000-01-01,{left},{how},{n}" for sex, ages, left, how, n in rows
    )
    return project.write(
        f'[cohort]\nby = ["sex"]\nlife_table_breaks = {list(BREAKS)}\nage_breaks = [0]\nperiod_breaks = [2000]\n'
        f'net_survival = {{ times = {list(TIMES)}, standard = "icss1" }}',
        cohort="\n".join(["sex,birth_date,entry_date,exit_date,outcome,count", *lines]),
        reference_rates="age,rate\n0,0.001",
    ).run()


def test_a_step_spans_more_than_one_death_and_less_than_the_error(project):
    write(project, dict.fromkeys(product(("Female", "Male"), AGES, range(5)), 20))
    found = project.rows("""
        select exact.survival, exact.se, exact.at_risk, shown.survival, shown.at_risk from net_survival as exact
        join release.net_survival as shown using (sex, estimator, age_group, time)""")
    assert len(found) == 3 * 2 * 7 * 3
    for survival, error, at_risk, printed, printed_at_risk in found:
        step = max(step for step in (0.002, 0.005, 0.01, 0.02) if step <= error)
        assert step > 2 * survival / at_risk
        assert (printed, printed_at_risk) == (pytest.approx(round(survival / step) * step), None)


def test_few_patients_at_risk_or_few_deaths_hide_an_estimate(project):
    deaths = dict.fromkeys(product(("Female", "Male"), AGES, range(5)), 20)
    deaths |= {("Female", "15-44", 0): 4, ("Female", "45-54", 0): 0}
    write(project, deaths, lambda sex, ages: 3 if (sex, ages) == ("Male", "75+") else 200)
    assert project.rows(
        "select distinct sex, age_group, time, suppression, survival, se from release.net_survival "
        "where suppression is not null order by all"
    ) == [
        ("Female", "15-44", 1, "primary", None, None),
        ("Female", "45-54", 1, "complementary", None, None),
        ("Male", "75+", 5, "primary", None, None),
    ]


def test_the_deaths_of_those_outside_the_standard_cannot_be_had_by_subtraction(tmp_path):
    def released(children):
        deaths = dict.fromkeys(product(("Female", "Male"), list(AGES)[1:], range(5)), 20)
        project = write(Project(tmp_path / str(children)), deaths | {("Female", "child", 0): children})
        return project.rows(
            "select age_group, time, survival, se from release.net_survival where sex = 'Female'"
        )

    assert released(2) in (released(1), released(3))
