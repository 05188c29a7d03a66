"""Reference rates in the wrong unit or for the wrong cause, beside true ratios that are extreme."""

import math

import pytest
from support import first_quick

OVERALL = "from cohort_smr where scale = 'All'"
YEARS = 731 / 365.25
NET = "net_survival = { times = [1] }\n"
SMRS = '[rates]\nreference = "reference_rates"\n'


def life_table(written=lambda rate: rate):
    """A death rate of 0.04 at 75, which doubles every eight years."""
    return "age,rate\n" + "\n".join(
        f"{age},{written(0.04 * 2 ** ((age - 75) / 8)):.14f}" for age in range(0, 100, 5)
    )


def cohort(born=1925, **endings):
    """A thousand people, each followed for two years within one band of the life table."""
    endings["alive"] = 1000 - sum(endings.values())
    rows = [f"{born}-01-01,2000-01-01,2002-01-01,{value},{count}" for value, count in endings.items()]
    return "\n".join(["birth_date,entry_date,exit_date,outcome,count", *rows])


WRONG_UNITS = [
    pytest.param(lambda rate: rate / 12, id="monthly"),
    pytest.param(lambda rate: rate / 365.25, id="daily", marks=pytest.mark.slow),
    pytest.param(lambda rate: math.exp(-rate), id="survival", marks=pytest.mark.slow),
    pytest.param(lambda rate: rate * 100, id="percent", marks=pytest.mark.slow),
    pytest.param(lambda rate: rate * 1000, id="per 1,000", marks=pytest.mark.slow),
    pytest.param(lambda rate: rate / 100_000, id="per wrongly set", marks=pytest.mark.slow),
]


@pytest.mark.parametrize("written", WRONG_UNITS)
def test_net_survival_and_its_smr_need_a_life_table(project, written):
    project.write(f"[cohort]\n{NET}", cohort=cohort(fatal=80), reference_rates=life_table(written))
    project.run("cohort_smr", "net_survival")
    assert project.rows(f"select observed, smr {OVERALL}") == [(80, None)]
    assert "no_life_table" in project.codes(f"select note {OVERALL}")
    assert project.noting("no_life_table", "survival", "net_survival") == [(None,), (None,)]
    assert project.warning("no-net-survival")


@pytest.mark.parametrize("written", WRONG_UNITS)
def test_a_cohorts_smr_of_deaths_in_another_unit_is_flagged_once(project, written):
    project.write(cohort=cohort(dead=80), reference_rates=life_table(written)).run("cohort_smr")
    assert project.result.warning_codes == ["reference-unit"]
    assert project.value(f"select note {OVERALL}")


@pytest.mark.parametrize(
    ("people", "reference", "smr", "is_flagged"),
    first_quick(
        [
            (cohort(nasal=53), "age,rate\n0,0.00001\n60,0.0001", 53 / 0.1, False),
            (cohort(nasal=53), "age,rate\n0,0.0000001\n60,0.000001", 53 / 0.001, True),
            (cohort(nasal=2), "age,rate\n0,0.01\n60,0.3", 2 / 300, True),
            (cohort(born=1995, dead=200), life_table(), 200 / (40 * 2 ** (-70 / 8)), False),
            (cohort(dead=4), "age,rate\n0,0.0001\n60,0.002", 4 / 2, False),
        ]
    ),
    ids=["nickel", "a hundredfold", "per 1,000", "children with cancer", "deaths of one cause"],
)
def test_true_extremes_are_told_from_false_ones(project, people, reference, smr, is_flagged):
    project.write(cohort=people, reference_rates=reference).run("cohort_smr")
    assert project.value(f"select smr {OVERALL}") == pytest.approx(smr / YEARS)
    assert project.result.warning_codes == ["reference-unit"] * is_flagged


@pytest.mark.parametrize(
    ("outcomes", "served"),
    first_quick(
        [
            ('lung = ["a"], nasal = ["b"]', []),
            ('lung = ["a"], either = ["a", "b"]', ["either"]),
            ('deaths = ["a"], transplant = ["b"]', ["deaths"]),
        ]
    ),
)
def test_one_table_serves_one_outcome(project, outcomes, served):
    config = f"[cohort]\noutcomes = {{ {outcomes} }}"
    project.write(config, cohort=cohort(a=60, b=20), reference_rates=life_table()).run("cohort_smr")
    rows = project.rows(f"select outcome, expected {OVERALL} and smr is not null")
    assert rows == [(name, pytest.approx(40 * YEARS)) for name in served]
    assert set(project.result.warning_codes) == {"time-unrated"}


@pytest.mark.parametrize(("early", "is_warned"), first_quick([(3, False), (300, True)]))
def test_a_little_time_at_a_distant_years_rate_is_only_noted(project, early, is_warned):
    people = f"{cohort(dead=80)}\n1915-01-01,1990-01-01,1991-01-01,alive,{early}"
    project.write(cohort=people, reference_rates="year,age,rate\n2000,0,0.04").run("cohort_smr")
    assert project.result.warning_codes == ["reference-stretched"] * is_warned
    assert project.codes(f"select note {OVERALL}") == {"stretched_reference"}


def population_smrs(project, reference, config=SMRS, **cases):
    return project.write(
        config,
        population="year,age,population\n"
        + "\n".join(f"2020,{a},{10000 * (a == 75)}" for a in range(0, 100, 5)),
        cases="year,age,condition,count\n" + "\n".join(f"2020,75,{name},{n}" for name, n in cases.items()),
        reference_rates=reference,
    ).run("smr" if config else "crude_rates", "staging.reference_rates")


@pytest.mark.parametrize("written", WRONG_UNITS)
def test_a_populations_smr_in_another_unit_is_flagged_once(project, written):
    population_smrs(project, life_table(written), Ill=400)
    assert project.result.warning_codes == ["reference-unit"]


@pytest.mark.parametrize(
    ("conditions", "served"),
    first_quick(
        [
            ("", []),
            ('Lung = { codes = ["C34"] }\nAny = { codes = ["*"] }', ["Any"]),
            ('Lung = { codes = ["C34"] }\nOld = { codes = ["C34"], ages = [75, 120] }', ["Lung", "Old"]),
        ]
    ),
)
def test_one_table_serves_one_cause(project, conditions, served):
    population_smrs(project, life_table(), f"{SMRS}[conditions]\n{conditions}", C34=300, I21=100)
    rows = project.rows("select condition, expected from smr where smr is not null order by condition::text")
    assert rows == [(name, pytest.approx(400)) for name in served]
    assert set(project.result.warning_codes) == ({"reference-lacks-condition"} if len(served) < 2 else set())


def test_reference_rates_that_nothing_uses_are_pointed_out(project):
    assert population_smrs(project, life_table(), "", Ill=400).result.warning_codes == ["file-not-read"]


@pytest.mark.parametrize(("other", "is_flagged"), first_quick([("stroke", True), ("emigrated", False)]))
def test_one_cause_against_a_life_table_is_told_from_a_healthy_cohort(project, other, is_flagged):
    people = cohort(**{"x": 20, other: 60})
    project.write('[cohort]\noutcomes.x = ["x"]', cohort=people, reference_rates=life_table()).run(
        "cohort_smr"
    )
    assert bool(project.warning("reference-unit")) == is_flagged


def test_one_cause_of_a_population_against_a_life_table(project):
    population_smrs(project, life_table(), SMRS + '[conditions]\nHeart = { codes = ["I"] }', C34=300, I21=100)
    assert project.warning("reference-unit")


@pytest.mark.slow
def test_every_code_keeps_the_table_when_it_takes_the_rows_for_all_causes(project):
    config = SMRS + '[conditions]\nLung = { codes = ["C34"] }\nAny = { codes = ["*"] }'
    population_smrs(project, life_table(), config, **{"C34": 30, "All causes": 400})
    assert project.rows("select condition, smr from smr where smr is not null") == [("Any", pytest.approx(1))]
