from itertools import combinations, pairwise

import numpy as np
import pytest
from given_facts import run_on_strata
from pytest import approx
from scipy import stats
from support import first_quick


def fit(project, series, config="", more=()):
    """With one age band, the weight (rate / se)² is the count."""
    rows = [(name, 1970 + y, 0, n, 100_000) for name, counts in series.items() for y, n in enumerate(counts)]
    return run_on_strata(project, "condition,year", [*rows, *more], "joinpoint", "trends", config=config)


def least_squares(x, counts, joins):
    design = np.column_stack([x**0, *(np.maximum(x - start, 0) for start in (x[0], *joins))])
    root = np.sqrt(counts)
    b = np.linalg.lstsq(design * root[:, None], np.log(counts) * root)[0]
    return counts @ (np.log(counts) - design @ b) ** 2, b[1:].cumsum()


def plain_joinpoint(x, counts, most):
    """Every placement, fitted one at a time."""
    n, models = len(x), []
    for k in range(most + 1):
        placements = [p for p in combinations(range(2, n - 2), k) if all(b - a >= 3 for a, b in pairwise(p))]
        joins = list(
            min((x[list(p)] for p in placements), key=lambda joins: least_squares(x, counts, joins)[0])
        )
        ends, sharpest = [x[0] - 1, *joins, x[-1]], 0
        for before, join, after in zip(ends, joins, ends[2:], strict=False):
            near = (x > before) & (x <= after)
            bent, straight = (least_squares(x[near], counts[near], j)[0] for j in ([join], []))
            sharpest = max(sharpest, 1 - bent / straight)
        sse, slopes = least_squares(x, counts, joins)
        models.append((np.log(sse / n) + ((2 + sharpest) * k + 2) * np.log(n) / n, joins, slopes))
    _, joins, slopes = min(models, key=lambda model: model[0])
    spans = list(pairwise([x[0], *joins, x[-1]]))
    own = [(x >= a) & (x <= b) & ~np.isin(x, joins) for a, b in spans]
    df = n - 3 * len(joins) - 2
    scatter = sum(least_squares(x[years], counts[years], [])[0] for years in own) / df
    for (a, b), slope, years in zip(spans, slopes, own, strict=True):
        xx = np.cov(x[years], aweights=counts[years], ddof=0) * counts[years].sum()
        margin = stats.t.ppf(0.95, df) * np.sqrt(scatter / xx)
        yield a, b, *(100 * np.expm1([slope, slope - margin, slope + margin]))


@pytest.mark.parametrize(
    ("most", "config"), first_quick([(2, ""), (1, "max_joinpoints = 1"), (4, "max_joinpoints = 9")])
)
def test_random_series_with_a_gap_agree_with_a_plain_search(project, most, config):
    draw, years = np.random.default_rng(17), [*range(1990, 1998), *range(2008, 2012)]
    slopes = np.repeat(draw.normal(0, 0.08, (8, 4)), 6, axis=1)[:, :22]
    series = {f"s{i}": draw.poisson(400 * np.exp(row.cumsum())) for i, row in enumerate(slopes)}
    project.write(
        f"[rates]\nconfidence = 0.9\n[measures]\n{config}",
        population="year,age_group,population\n"
        + "\n".join(f"{y},0+,{100000 if y in years else 'Suppressed'}" for y in range(1990, 2012)),
        cases="condition,year,age_group,count\n"
        + "\n".join(f"{name},{1990 + y},0+,{n}" for name, ns in series.items() for y, n in enumerate(ns)),
    ).run("joinpoint", "crude_rates")
    used = [y for (y,) in project.rows("select distinct year from crude_rates where rate > 0 order by 1")]
    assert 12 <= len(used) <= 16
    most = min(most, (len(used) - 3) // 3)
    for name, counts in series.items():
        found = project.rows(
            f"select year_from, year_to, apc, ci_lower, ci_upper from joinpoint where condition = '{name}' order by 1"
        )
        expected = plain_joinpoint(np.array(used, float), counts[np.array(used) - 1990].astype(float), most)
        assert found == [approx(row) for row in expected]
    assert project.value("select max(joinpoints) from joinpoint") >= min(most, 2)


def test_a_long_series_has_its_true_turns_found_and_says_how(project):
    turns = [1977, 1985, 1991, 2000, 2008]
    slopes = np.array([0.05, -0.04, 0.06, -0.02, 0.04, -0.05])[np.searchsorted(turns, np.arange(1971, 2017))]
    counts = np.random.default_rng(3).poisson(40_000 * np.exp(np.append(0, slopes.cumsum())))
    fit(project, {"long": counts})
    assert project.rows("select year_from from joinpoint where turned order by 1") == [(y,) for y in turns]
    assert "best_found" in project.codes("select distinct note from joinpoint")


def test_with_no_joinpoint_it_is_the_trend(project):
    fit(project, {"a": [50, 61, 55, 70, 64, 80, 75, 91]}, "[measures]\nmax_joinpoints = 0")
    line = project.rows("select apc, ci_lower, ci_upper, p_value, apc, ci_lower, ci_upper from trends")
    assert project.rows(
        "select apc, ci_lower, ci_upper, p_value, aapc, aapc_lower, aapc_upper from joinpoint"
    ) == [approx(line[0])]


def test_a_turn_must_stand_out_from_poisson_error(project):
    shape = [10, 11, 12, 13, 14, 13, 12, 11, 10]
    fit(project, {"few": shape, "many": [100 * n for n in shape]})
    assert project.rows(
        "select condition, turned, beyond_chance from joinpoint where year_from = 1974 order by 1"
    ) == [
        ("few", False, False),
        ("many", True, True),
    ]


def test_an_exact_line_has_no_joinpoint_and_other_series_say_why_they_have_no_fit(project):
    fit(project, {"flat": [8] * 12, "doubling": [2**n for n in range(12)], "zero": [0] + [5] * 11})
    assert project.noted("select condition, joinpoints, apc, p_value, note from joinpoint order by 1") == [
        ("doubling", 0, approx(100), None, {"no_scatter"}),
        ("flat", 0, approx(0, abs=1e-9), None, {"no_scatter"}),
        ("zero", None, None, None, {"year_with_zero_rate"}),
    ]


def test_six_years_are_too_few(project):
    fit(project, {"a": [50, 61, 55, 70, 64, 80, 75]}, "[measures]\ntrend_years = [1971, 1976]")
    assert project.rows("from joinpoint") == []


def test_a_year_with_many_unknown_ages_is_noted(project):
    fit(project, {"a": [50, 61, 55, 70, 64, 80, 75]}, more=[("a", 1976, None, 30, None)])
    for table in ("joinpoint", "trends"):
        assert "trend_lacks_ages" in project.codes(f"select distinct note from {table}")
