"""A cohort whose results can be worked out on paper."""

import math

import pytest
from report_support import blocks, content_of, figure, findings
from support import Project

from midyear.outputs.report.content import Table

pytestmark = pytest.mark.slow
# All enter on 1 January 2000, aged 50. Of each group's 200, so many die on 1 July of each of three years.
DEATHS = {"no": 10, "yes": 40}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    people = []
    for smoking, deaths in DEATHS.items():
        exits = [f"{year}-07-01,death" for year in (2000, 2001, 2002) for _ in range(deaths)]
        exits += ["2004-01-01,alive"] * (200 - len(exits))
        people += [f"1950-01-01,2000-01-01,{exit},{smoking}" for exit in exits]
    project = Project(tmp_path_factory.mktemp("cohort")).write(
        '[cohort]\nby = ["smoking"]\nage_breaks = [50, 52]\nlife_table_breaks = [0, 1, 2, 3]\n'
        "net_survival = { times = [1, 3, 9] }\n"
        '[warnings]\naccept = ["absent-events"]',  # nobody dies in 2003
        cohort="\n".join(["birth_date,entry_date,exit_date,outcome,smoking", *people]),
        reference_rates="age,rate\n0,0.04",
    )
    return content_of(project.run(report=True, as_of="2026-12-25"))


SECTION = "Death in the cohort"


def test_its_findings(report, snapshot):
    snapshot("cohort", report)


def test_rates_and_ratios_by_exposure(report):
    rows = {row[0]: row[1:] for row in blocks(report, SECTION, Table)[0].rows}
    for smoking, deaths in DEATHS.items():
        years = (deaths * (182 + 547 + 912) + (200 - 3 * deaths) * 1461) / 365.25
        events, person_years, rate, _, smr = (n.value for n in rows[f"Smoking: {smoking}"])
        assert (events, person_years) == (3 * deaths, round(years))
        assert (rate, smr) == (round(1000 * events / years, 1), round(events / (0.04 * years), 2))


def test_survival_with_the_numbers_at_risk(report):
    curve = figure(report, SECTION, "Survival by smoking").chart.curves["yes"]
    assert [(s.start, s.at_risk.value, s.survival.value) for s in curve[:3]] == [
        (0, 200, 80),
        (1, 160, 60),
        (2, 120, 40),
    ]


def test_the_lexis_map_puts_the_time_on_the_diagonal(report):
    chart = figure(report, SECTION, "Lexis diagram: person-years").chart
    cells = {(chart.periods[x], chart.ages[y]): n.value for (x, y), n in chart.cells.items()}
    assert list(cells) == [("2000", "50–51"), ("2001", "50–51"), ("2002", "52+"), ("2003", "52+")]
    assert cells["2003", "52+"] == 250  # the survivors, for a year each


def test_net_survival_is_reported_at_the_longest_time_with_an_estimate(report):
    [table] = [t for t in blocks(report, SECTION, Table) if t.title == "Net survival"]
    numbers = {row[0]: row[1:] for row in table.rows}
    rows = {label: [n.value for n in own] for label, own in numbers.items()}
    for label, deaths in {"All ages": 25, "Smoking: no": 10, "Smoking: yes": 40}.items():
        # All are of one age, so weights cancel. Those who die are at risk for their share of that month.
        excess = [
            deaths / (200 - year * deaths + deaths * (day * 12 / 365.25 % 1)) - 0.04
            for year, day in enumerate((182, 547, 912), 1)
        ]
        expected = [100 * math.exp(-sum(excess[:years])) for years in (1, 3)]
        for number, true, years in zip(numbers[label], expected, (1, 3), strict=False):
            if number.hidden and deaths * years < 20:  # too few to hide in the rounding
                continue
            # A step is under the standard error, so the nearest is within half of that.
            assert number.value == pytest.approx(true, abs=(number.upper - number.lower) / 3.92 / 2)
        assert rows[label][2] is None
    assert f" {rows['All ages'][1]:g}% " in findings(report, SECTION)[1]
    ranking = figure(report, SECTION, "Net survival at 3 years").chart
    assert [(label, n.value) for label, n in ranking.rows] == [
        (k, rows[k][1]) for k in ("Smoking: no", "Smoking: yes")
    ]
