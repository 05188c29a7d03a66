"""Inequality and smoothed SMRs."""

import numpy as np
import pytest
from given_facts import run_on_strata
from pytest import approx
from scipy import stats

from midyear import ConfigError, DataError

RANKED = '[measures]\ninequality = { fifth = ["Rich", "middle", "Poor"] }\n'
GROUPS = [("North", "Rich", 60, 50_000), ("North", "Middle", 45, 30_000), ("North", "Poor", 40, 20_000)]
GROUPS += [("South", "Rich", 22, 10_000), ("South", "Poor", 90, 30_000)]


def write(project, config, groups=GROUPS):
    def table(column, place):
        return f"year,area,fifth,age_group,{column}\n" + "\n".join(
            f"2020,{g[0]},{g[1]},0,{g[place]}" for g in groups
        )

    return project.write(config, cases=table("count", 2), population=table("population", 3))


def on_strata(project, config, groups, table, by='["area", "fifth"]'):
    rows = [(area, fifth, 0, cases, people) for area, fifth, cases, people in groups]
    return run_on_strata(project, "area,fifth", rows, table, config=f"[rates]\nby = {by}\n{config}")


def line_through(cases, people):
    shares = np.array(people) / sum(people)
    slope, start = np.polyfit(
        shares.cumsum() - shares / 2, 1e5 * np.array(cases) / people, 1, w=np.sqrt(shares)
    )
    return approx((slope, (start + slope) / start))


@pytest.mark.parametrize("by", ['["area", "fifth"]', '[["area", "fifth"]]'])
def test_the_indices_are_those_of_a_weighted_line_in_each_area_and_overall(project, by):
    on_strata(project, RANKED, GROUPS, "inequality", by)
    assert project.rows("select sii, rii from inequality order by area") == [
        line_through([82, 45, 130], [60_000, 30_000, 50_000]),
        line_through([60, 45, 40], [50_000, 30_000, 20_000]),
        line_through([22, 90], [10_000, 30_000]),
    ]
    assert project.rows("select distinct fifth, dimension from inequality") == [("All", "fifth")]
    assert project.codes("select note from inequality where area = 'South'") == {"some_ranks_empty"}


def test_indices_that_the_data_cannot_bear_are_null(project):
    counts = {"a": (0, 0, 0), "b": (1, 2, 60), "c": (5, None, 9), "d": (2, 3, 5)}
    groups = [
        (a, f, n, 1000)
        for a, ns in counts.items()
        for f, n in zip(("Rich", "Middle", "Poor"), ns, strict=True)
    ]
    on_strata(project, RANKED, groups, "inequality")
    assert project.noted(
        "select sii is null, rii is null, rii_upper is null, note from inequality where area <> 'All' order by area"
    ) == [
        (True, True, True, {"no_ranked_cases"}),
        (False, True, True, {"line_below_zero"}),
        (True, True, True, {"rank_without_rate"}),
        (False, False, True, {"first_rank_may_be_zero"}),
    ]


@pytest.mark.slow
def test_a_group_without_a_rank_is_left_out_with_a_warning(project):
    write(project, '[rates]\nby = ["fifth"]\n' + RANKED.replace('"middle", ', "")).run("inequality")
    assert project.rows("select sii, rii from inequality") == [line_through([82, 130], [60_000, 50_000])]
    assert "fifth 'Middle' has no rank" in project.warning("groups-unranked")
    assert "groups-unranked" in project.codes("select note from inequality")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "error", "message"),
    [
        ("Poor", "Pour", DataError, "the population has no fifth called 'Pour'"),
        ("{ fifth", "{ tenth", ConfigError, "'tenth' is not among the `by` columns"),
        ("Poor", "rich", ConfigError, "none repeated"),
    ],
)
def test_a_slip_in_the_ranks_is_refused(project, right, wrong, error, message):
    with pytest.raises(error, match=f"measures.inequality.*{message}"):
        write(project, '[rates]\nby = ["fifth"]\n' + RANKED.replace(right, wrong)).run("inequality")


def areas(counts, fifth="Rich"):
    return [(f"a{i:03}", fifth, n, 1000 * (1 + i % 3)) for i, n in enumerate(counts)]


def smoothed(project, counts, config=""):
    rows = [(area, 0, cases, people) for area, _, cases, people in areas(counts)]
    return run_on_strata(project, "area", rows, "smoothed_smr", config=f'[rates]\nby = ["area"]\n{config}')


def test_each_level_and_reference_is_smoothed_on_its_own(project):
    counts = np.random.default_rng(5).poisson(np.random.default_rng(6).gamma(3, 4, (2, 12)))
    on_strata(project, "", areas(counts[0]) + areas(counts[1], "Poor"), "smoothed_smr")
    for fifth, observed in (("Rich", counts[0]), ("Poor", counts[1]), ("All", counts.sum(axis=0))):
        expected = observed.sum() * (1 + np.arange(12) % 3) / 24
        variance = np.average((observed / expected - 1) ** 2, weights=expected) - 1 / expected.mean()
        posterior = stats.gamma(observed + 1 / variance, scale=1 / (expected + 1 / variance))
        found = project.rows(
            f"select smr, ci_lower, ci_upper from smoothed_smr where fifth = '{fifth}' order by area"
        )
        assert np.transpose(found) == approx(np.array([posterior.mean(), *posterior.interval(0.95)]))


def test_areas_that_differ_only_by_chance_get_no_limits_and_nine_are_too_few(project):
    smoothed(project, [5, 10, 15] * 4)
    assert project.noted("select distinct round(smr, 9), ci_lower, note from smoothed_smr") == [
        (1, None, {"no_prior_variance"})
    ]
    assert smoothed(project, range(9)).rows("from smoothed_smr") == []


def test_one_area_with_every_case_leaves_limits_that_hold_the_estimate(project):
    smoothed(project, [900] + [0] * 299)
    assert project.value("select count(*) from smoothed_smr where smr between ci_lower and ci_upper") == 300


@pytest.mark.slow
def test_a_masked_area_leaves_the_variation_unknown(project):
    write(project, '[rates]\nreference = "reference_rates"', areas(["Suppressed", *range(10, 32, 2)]))
    project.file("reference_rates.csv", "age_group,rate\n0,0.01").run("smoothed_smr")
    assert project.value("select count(smr) from smoothed_smr") == 0
    assert "masked_peer" in project.codes("select note from smoothed_smr where area = 'a005'")


def test_the_reference_itself_is_not_smoothed(project):
    smoothed(project, [10, *range(30, 85, 5)], 'reference = { area = "a000" }')
    assert project.noted("select area, note from smoothed_smr where smr is null") == [
        ("a000", {"is_reference"})
    ]


@pytest.mark.slow
def test_cases_of_unknown_rank_are_noted(project):
    write(project, f'[rates]\nby = ["fifth"]\n{RANKED}')
    with (project.folder / "cases.csv").open("a") as file:
        file.write("2020,North,,0,43\n")
    assert project.run("inequality").noted("select note[:6], note from inequality") == [
        ("14.3% ", {"many_unranked_cases"})
    ]
