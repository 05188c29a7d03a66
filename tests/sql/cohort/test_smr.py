"""Expected events, from reference_rates and from the project's own rates."""

import pytest
from scipy.stats import chi2

from midyear.demo.cohort import LUNG_CANCER_RATIO

OVERALL = "from cohort_smr where scale = 'All'"


def test_the_references_own_bands_are_used_and_its_edges_hold(project):
    project.write(
        '[cohort]\nby = ["sex"]\nage_breaks = [0]\nperiod_breaks = [1900]\nper = 100',
        cohort="""
        sex,birth_date,entry_date,exit_date,outcome
        F,1951-07-01,2001-01-01,2003-01-01,death
        M,1980-01-01,1990-01-01,1991-01-01,alive
        ,1950-01-01,2001-01-01,2002-01-01,death
        M,,2001-01-01,2002-01-01,death
        """,
        reference_rates="""
        sex,year,age,rate
        F,2001,40,0.01
        F,2001,50,0.02
        F,2002,40,0.04
        F,2002,50,0.08
        M,2001,40,0.16
        M,2001,50,0.32
        """,
    ).run("cohort_smr")
    woman, man = (181 * 0.01 + 184 * 0.02 + 365 * 0.08) / 365.25, 365 * 0.16 / 365.25
    rows = project.rows(
        f"select sex, observed, expected, unrated_person_years * 365.25, note is null {OVERALL}"
    )
    assert rows == [
        ("All", 1, pytest.approx(woman + man), pytest.approx(730), False),
        ("Female", 1, pytest.approx(woman), 0, True),
        ("Male", 0, pytest.approx(man), pytest.approx(365), False),
        ("Unknown", 1, None, pytest.approx(365), False),
    ]
    assert project.rows(f"select smr, ci_lower, ci_upper, excess_rate {OVERALL} and sex = 'Female'") == [
        pytest.approx(
            (
                1 / woman,
                chi2.ppf(0.025, 2) / 2 / woman,
                chi2.ppf(0.975, 4) / 2 / woman,
                100 * (1 - woman) / (730 / 365.25),
            )
        )
    ]
    assert "'death', person-years: 1.999; events: 2" in project.warning("time-unrated")


@pytest.mark.slow
def test_the_projects_own_rates_serve_the_outcome_of_the_same_name(project):
    project.write(
        '[rates]\nby = ["area", "sex"]\npooled_years = [2]',
        population="year,area,sex,age,population\n"
        + "\n".join(
            f"{y},{a},{s},{age},500" for y in (2001, 2002) for a in "AB" for s in "FM" for age in (0, 50)
        ),
        cases="""
        condition,year,area,sex,age,count
        Stroke,2001,A,F,20,1
        Stroke,2001,A,F,60,4
        Stroke,2001,B,F,60,6
        Stroke,2002,A,F,60,20
        Stroke,2002,A,M,60,70
        """,
        cohort="""
        sex,birth_date,entry_date,exit_date,outcome
        F,1951-01-01,2000-01-01,2004-01-01,stroke
        M,1940-01-01,2002-01-01,2003-01-01,fall
        """,
    ).run("cohort_smr")
    expected = (366 * 0.001 + 365 * 0.01 + 730 * 0.02 + 365 * 0.07) / 365.25
    assert project.rows(f"select outcome, observed, expected {OVERALL}") == [
        ("fall", 1, None),
        ("stroke", 1, pytest.approx(expected)),
    ]
    assert "outcome 'fall'" in project.warning("time-unrated")


@pytest.mark.slow
def test_the_projects_own_rates_end_where_its_population_does(project):
    project.write(
        population="year,age,population\n2001,0,100",
        cases="condition,year,age,count\ndeath,2003,55,10\ndeath,2006,55,30",
        cohort="birth_date,entry_date,exit_date,outcome\n1950-01-01,2006-01-01,2007-01-01,death",
    ).run("cohort_smr")
    assert project.rows(f"select observed, expected {OVERALL}") == [(1, pytest.approx(0.1 * 365 / 365.25))]


@pytest.mark.slow
def test_durations_have_an_expectation_only_if_the_rate_is_the_same_at_every_age(project):
    project.write(
        cohort="time,outcome\n2,a\n3,b",
        reference_rates="condition,age,rate\na,0,0.1\nb,0,0.1\nb,50,0.2",
    ).run("cohort_smr")
    assert project.rows(f"select outcome, expected {OVERALL}") == [("a", pytest.approx(0.5)), ("b", None)]


def test_the_demos_limits_cover_its_true_ratios(demo):
    rows = demo.rows(
        f"select dust, ci_lower, ci_upper {OVERALL} and outcome like 'Lung%' and sex = 'All' and dust <> 'All'"
    )
    assert {dust: lower < LUNG_CANCER_RATIO[dust] < upper for dust, lower, upper in rows} == dict.fromkeys(
        LUNG_CANCER_RATIO, True
    )


@pytest.mark.slow
def test_cases_without_a_stratum_never_make_an_expectation_of_zero(project):
    project.write(
        population="year,sex,age,population\n"
        + "".join(f"{y},{s},0,100\n" for y in (2001, 2002) for s in "FM"),
        cases="condition,year,sex,age,count\ndeath,2001,F,50,10\ndeath,2002,,50,30",
        cohort="sex,birth_date,entry_date,exit_date,outcome\nF,1950-01-01,2001-01-01,2003-01-01,death",
    ).run("cohort_smr")
    year = 365 / 365.25
    assert project.rows(f"select observed, expected, unrated_person_years {OVERALL}") == [
        pytest.approx((0, 0.1 * year, year))
    ]
    assert "person-years: 0.999" in project.warning("time-unrated")


@pytest.mark.slow
def test_time_outside_the_conditions_ages_has_no_reference_rate(project):
    def unrated(born):
        return (
            project.write(
                "[conditions]\ndeath = { ages = [0, 64] }",
                population="year,age,population\n2001,0,100\n2001,65,100",
                cases="year,age\n2001,50",
                cohort=f"birth_date,entry_date,exit_date,outcome\n{born}-01-01,2001-01-01,2002-01-01,death",
            )
            .run("cohort_smr")
            .value(f"select unrated_person_years {OVERALL}")
        )

    assert (unrated(1936), unrated(1937)) == (pytest.approx(365 / 365.25), 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reference", "warned"),
    [
        ("2000,0,0.1\n2000,50,0.2\n2001,0,0.1", True),
        ("2000,0-39,0.1\n2000,50+,0.2", True),
        ("2000,0-49,0.1\n2000,50-84,0.2", False),
    ],
)
def test_a_hole_in_the_reference_is_warned_of(project, reference, warned):
    project.write(cohort="time,outcome\n2,a", reference_rates=f"year,age,rate\n{reference}").run("cohort_smr")
    assert bool(project.warning("reference-gaps")) == warned


def test_own_rates_share_out_unknown_cases_in_proportion_to_the_known(project):
    """Women of 65+: 30 known, 30/40 of 8 ageless women, 30/50 of 10 sexless old and 30/80 of 16 with neither."""
    cases = [
        ("F", 20, 10),
        ("F", 70, 30),
        ("M", 20, 20),
        ("M", 70, 20),
        ("F", "", 8),
        ("", 70, 10),
        ("", "", 16),
    ]
    project.write(
        population="year,sex,age,population\n"
        + "".join(f"2001,{s},{a},1000\n" for s in "FM" for a in (0, 65)),
        cases="condition,year,sex,age,count\n" + "".join(f"death,2001,{s},{a},{n}\n" for s, a, n in cases),
        cohort="sex,birth_date,entry_date,exit_date,outcome\nF,1930-01-01,2001-01-01,2002-01-01,death",
    ).run("cohort_smr")
    assert project.value(f"select expected {OVERALL}") == pytest.approx(
        (30 + 6 + 6 + 6) / 1000 * 365 / 365.25
    )
    assert "34 cases of unknown age or sex" in project.warning("own-rates-shared")


REACHES = {
    "starts later": (["2001,40-49,0.1", "2001,50-59,0.2"], None, True),
    "ends sooner": (["2001,10-19,0.1", "2001,20-29,0.2"], None, True),
    "open top": (["2001,10,0.1", "2001,20,0.2"], 0.2, False),
    "bare first age": (["2001,40,0.1", "2001,50,0.2"], 0.1, True),
    "five years": (["1996,30-39,0.1"], 0.1, False),
    "six years": (["1995,30-39,0.1"], 0.1, True),
    "six ahead": (["2007,30-39,0.1"], 0.1, True),
}


@pytest.mark.slow
def test_how_far_reference_rates_reach(project):
    """Each outcome has a reference of its own. All seven people are at risk of it for the same 365 days."""
    project.write(
        cohort="birth_date,entry_date,exit_date,outcome\n"
        + "".join(f"1970-01-01,2001-01-01,2002-01-01,{name}\n" for name in REACHES),
        reference_rates="condition,year,age,rate\n"
        + "".join(f"{name},{row}\n" for name, (rows, *_) in REACHES.items() for row in rows),
    ).run("cohort_smr")
    assert {
        name: rest for name, *rest in project.rows(f"select outcome, expected, note is not null {OVERALL}")
    } == {
        name: [rate and pytest.approx(7 * rate * 365 / 365.25), is_noted]
        for name, (_, rate, is_noted) in REACHES.items()
    }
