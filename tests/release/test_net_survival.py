"""A released estimate is taken to give its deaths exactly. No small count may then follow, by linear programming."""

import datetime
import random
from collections import Counter
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

pytestmark = pytest.mark.slow  # whole runs

AGES = {"child": 5, "15-44": 30, "45-54": 50, "55-64": 60, "65-74": 70, "75+": 80}
WITHIN = {"All": set(AGES), "Standardised": set(AGES) - {"child"}, **{name: {name} for name in AGES}}
TIMES, BREAKS, YEARS = (1, 3, 5), (0, 2, 4, 6), range(6)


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


@pytest.mark.parametrize("seed", range(2))
def test_no_small_count_of_deaths_can_be_worked_out(project, seed):
    draw, cells = random.Random(seed), list(product(("Female", "Male"), AGES, YEARS))
    deaths = {
        cell: draw.choice([0, 0, 0, 0, 1] if "child" in cell else [0, 2, 12, 15, 20, 30]) for cell in cells
    }
    write(project, deaths)

    def among(sex, ages, start, end):
        return np.array(
            [sex in (s, "All") and a in WITHIN[ages] and start <= y < end for s, a, y in cells], float
        )

    shown = project.rows(
        "select sex, age_group, 0, time from release.net_survival where survival is not null "
        "union select sex, 'All', time_from, time_to from release.life_table where events is not null "
        "union select sex, 'All', time_from, time from release.survival where events is not null "
        "union select sex, 'All', 0, 6 from release.cohort_risks where events is not null"
    )
    assert len(shown) > 30
    truth, known = np.array(list(deaths.values())), np.array([among(*row) for row in shown])
    agrees = LinearConstraint(known, known @ truth, known @ truth)
    spans = {*combinations((0, *TIMES), 2), *pairwise(range(7))}
    small = [
        (row, target)
        for row in product(("Female", "Male", "All"), WITHIN, spans)
        if 0 < (target := among(*row[:2], *row[2])) @ truth < 10
    ]
    assert len(small) > 20
    for row, target in small:
        least, most = (milp(sign * target, constraints=agrees) for sign in (1, -1))
        assert not most.success or -most.fun - least.fun >= 1 - 1e-6, row
    assert project.value("select count(at_risk) from release.net_survival") == 0
    hidden = Counter(
        project.rows(
            "select sex, time from release.net_survival where estimator = 'ederer2' "
            "and suppression is not null and age_group not in ('All', 'Standardised')"
        )
    )
    standardised = project.rows(
        "select sex, time from release.net_survival where age_group = 'Standardised' and survival is not null"
    )
    assert standardised and all(hidden[key] != 1 for key in standardised)


def test_few_patients_at_risk_hide_their_estimate_and_the_standardised_one(project):
    deaths = dict.fromkeys(product(("Female", "Male"), AGES, range(5)), 20)
    write(project, deaths, lambda sex, ages: 3 if (sex, ages) == ("Male", "75+") else 200)
    assert project.rows(
        "select distinct sex, age_group, time, suppression, survival, se from release.net_survival "
        "where suppression is not null order by all"
    ) == [("Male", "75+", 5, "primary", None, None), ("Male", "Standardised", 5, "complementary", None, None)]


def test_few_deaths_between_a_time_and_a_break_of_the_life_table_hide_one_of_the_two(project):
    deaths = dict.fromkeys(product(("Female", "Male"), AGES, (0, 2, 3, 4, 5)), 20)
    write(project, deaths | {("Female", "75+", 1): 3, ("Male", "75+", 1): 20})
    by_one_year = project.value(
        "select count(survival) from release.net_survival where sex = 'Female' and age_group = 'All' and time = 1"
    )
    by_two = project.value("select events from release.life_table where sex = 'Female' and time_to = 2")
    assert (by_one_year, by_two) in [(0, 123), (2, None)]
