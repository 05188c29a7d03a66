"""`reliable`, against NCHS's standards for rates and for proportions."""

import numpy as np
import pytest
from scipy.stats import beta, gamma
from support import Project

pytestmark = pytest.mark.slow  # whole runs


def meets_the_standard(x, n):
    width = beta.ppf(0.975, x + 1, n - x) - beta.ppf(0.025, x, n - x + 1)
    return bool(n >= 30 and 0 < x < n and width < 0.3 and (width <= 0.05 or width / (x / n) <= 1.3))


def test_proportions(project):
    shares = [
        (10, 20),
        (15, 30),
        (25, 50),
        (28, 29),
        (29, 30),
        (1, 200),
        (5, 100),
        (12, 100),
        (0, 500),
        (500, 500),
    ]
    project.write(
        "[rates]\nconfidence = 0.8\n[release]\nthreshold = 1",
        screening="study,true_positive,false_negative,false_positive,true_negative\n"
        + "".join(f"{x} of {n},{x},{n - x},40,60\n" for x, n in shares),
        cases="event_date,condition,death_date,count\n"
        + "".join(
            f"2020-03-01,{x} of {n},2020-04-01,{x}\n2020-03-01,{x} of {n},,{n - x}\n" for x, n in shares
        ),
        population="year,population\n2020,9000",
    ).run()
    expected = {f"{x} of {n}": meets_the_standard(x, n) for x, n in shares}
    assert [expected[name] for name in ("10 of 20", "15 of 30", "25 of 50", "1 of 200")] == [
        False,
        False,
        True,
        True,
    ]
    assert (
        dict(project.rows("select study, reliable from release.screening where measure = 'sensitivity'"))
        == expected
    )
    assert (
        dict(
            project.rows("select condition, reliable from release.occurrence where measure = 'case_fatality'")
        )
        == expected
    )


def test_survival_without_losses_is_a_plain_proportion(project):
    groups = {"a": (10, 20), "b": (15, 30), "c": (25, 50), "d": (5, 100)}
    project.write(
        '[cohort]\nby = ["arm"]\nlife_table_breaks = [0, 2]\n[release]\nthreshold = 1',
        cohort="arm,time,outcome,count\n"
        + "".join(f"{g},1,death,{x}\n{g},2,,{n - x}\n" for g, (x, n) in groups.items()),
    ).run()

    def marks(table, test="true"):
        return dict(project.rows(f"select arm, reliable from release.{table} where arm <> 'All' and {test}"))

    for table in ("survival", "life_table"):
        assert marks(table) == {g: meets_the_standard(n - x, n) for g, (x, n) in groups.items()}
    for measure in ("risk_ignoring_losses", "risk_actuarial", "risk_kaplan_meier"):
        assert marks("cohort_risks", f"measure = '{measure}'") == {
            g: meets_the_standard(*groups[g]) for g in groups
        }


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
def test_rates_go_by_95_per_cent_limits(tmp_path, confidence):
    # The old are few, so each of their cases weighs heavily.
    people, counts = (
        np.array([40000, 1000]),
        {"a": (9, 1), "b": (5, 9), "c": (60, 2), "d": (4, 5), "e": (300, 30)},
    )
    project = (
        Project(tmp_path)
        .write(
            f'[rates]\nconfidence = {confidence}\nstandards = ["esp2013"]\n[release]\nthreshold = 1',
            cases="year,condition,age,count\n"
            + "".join(f"2020,{c},30,{a}\n2020,{c},70,{b}\n" for c, (a, b) in counts.items()),
            population=f"year,age,population\n2020,0,{people[0]}\n2020,65,{people[1]}",
            two_by_two="study,design,exposed_cases,exposed_total,unexposed_cases,unexposed_total\nwide,cohort,10,1000,10,1000\nnarrow,cohort,20,1000,20,1000",
        )
        .run()
    )
    weights, expected = np.array([0.805, 0.195]) / people, {}
    for name, cases in counts.items():
        rate, variance, most = weights @ cases, weights**2 @ cases, weights.max()
        lower, upper = (
            gamma.ppf(p, m * m / v) * v / m
            for p, m, v in [(0.025, rate, variance), (0.975, rate + most, variance + most**2)]
        )
        expected[name] = sum(cases) >= 10 and upper - lower <= 1.6 * rate
    assert set(expected.values()) == {True, False}
    assert dict(project.rows("select condition, reliable from release.adjusted_rates")) == expected
    assert dict(project.rows("select condition, reliable from release.crude_rates")) == {
        c: sum(n) >= 10 for c, n in counts.items()
    }
    # Wald's 95% limits of a ratio of 1 are 0.42 to 2.39 with 10 cases a side, and 0.54 to 1.85 with 20.
    ratios = project.rows("select study, reliable from release.associations where measure = 'risk_ratio'")
    assert dict(ratios) == {"wide": False, "narrow": True}


def test_a_trend_with_limits_narrower_than_poisson_error(project):
    series = {"smooth": (20, 21, 22), "rough": (20, 30, 22)}
    project.write(
        cases="year,condition,age,count\n"
        + "".join(
            f"{2020 + n},{name},30,{count}\n"
            for name, counts in series.items()
            for n, count in enumerate(counts)
        ),
        population="year,age,population\n"
        + "".join(f"{y},{age},9000\n" for y in (2020, 2021, 2022) for age in (0, 65)),
    ).run()
    assert dict(project.rows("select condition, reliable from release.trends")) == {
        "smooth": False,
        "rough": True,
    }


def test_each_table_says_its_rule(demo):
    rules = dict(demo.rows("select table_name, comment from duckdb_columns() where column_name = 'reliable'"))
    for table, comment in demo.rows(
        "select table_name, comment from duckdb_tables() where schema_name = 'release'"
    ):
        assert table == "suppression_summary" or rules[table] in comment
    assert "160%" in rules["adjusted_rates"] and "130%" in rules["screening"] and "Poisson" in rules["trends"]
