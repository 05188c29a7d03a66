import csv

import pytest
from given_facts import run_on_strata
from scipy import stats
from support import first_quick

from midyear import DataError
from midyear.core.resources import shipped

BY_SEX = {
    "population": """
        year,area,sex,age_group,population
        2020,A,F,0-49,3000
        2020,A,F,50+,1000
        2020,A,M,0-49,1000
        2020,A,M,50+,500
        2020,B,F,0-49,1000
        2020,B,F,50+,1000
        2020,B,M,0-49,1000
        2020,B,M,50+,1000
    """,
    "cases": """
        year,area,sex,age,count
        2020,A,F,10,3
        2020,A,F,60,10
        2020,A,M,10,4
        2020,A,M,60,20
        2020,B,M,60,8
    """,
    "standard": "age_group,population\n0-49,3\n50+,1",
}


def test_the_standards_add_up_to_their_published_totals():
    with (shipped("config") / "standard_populations.csv").open() as file:
        totals = {}
        for row in csv.DictReader(file):
            totals[row["standard"]] = totals.get(row["standard"], 0) + float(row["weight"])
    assert len(totals) == 10
    assert totals["us2000"] == 274_633_642
    assert totals["us2000_million"] == 1_000_000
    assert totals["who2000"] == 100_035
    assert totals["segi1960"] == totals["esp1976"] == totals["esp2013"] == 100_000


@pytest.mark.slow
def test_a_flat_rate_is_unchanged_by_every_standard(project):
    names = [
        "us2000",
        "us2000_million",
        "who2000",
        "segi1960",
        "esp1976",
        "esp2013",
        "canada2011",
        "canada2021",
    ]
    names += ["australia2001", "nordic2000"]
    project.write(
        f"[rates]\nstandards = {names}",
        population="year,age,population\n"
        + "\n".join(f"2020,{age},{1000 * (age + 1)}" for age in range(101)),
        cases="year,age,count\n" + "\n".join(f"2020,{age},{age + 1}" for age in range(101)),
    ).run("adjusted_rates")
    assert dict(project.rows("select standard, rate from adjusted_rates")) == pytest.approx(
        dict.fromkeys(names, 100)
    )


def test_bands_collapse_to_those_that_data_and_standard_share(project):
    strata = [(0, 4, 100), (5, 4, 300), (10, 5, 500)]
    run_on_strata(
        project, "", strata, "adjusted_rates", config="rates.per = 1000", standard={0: 2, 10: 1, 40: 5}
    )
    assert project.value("select rate from adjusted_rates") == pytest.approx(2 / 8 * 20 + 6 / 8 * 10)


@pytest.mark.slow
def test_infants_join_the_next_band_when_the_standard_does_not_part_them(project):
    project.write(
        '[rates]\nstandards = ["standard.csv"]\nper = 1000',
        population="year,age,population\n2020,0,100\n2020,1,300\n2020,15,500",
        cases="year,age,count\n2020,0,6\n2020,7,2\n2020,50,5",
        standard="age,population\n0,1\n5,2\n15,5",
    ).run("adjusted_rates")
    assert project.value("select rate from adjusted_rates") == pytest.approx(3 / 8 * 20 + 5 / 8 * 10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bands", "message"),
    [(["0-44", "45+"], "0-44 and the band 30-59"), (["15-29", "30+"], "15-29 and the band 0-29")],
)
def test_bands_that_cannot_nest_are_named(project, bands, message):
    project.write(
        '[rates]\nstandards = ["standard.csv"]',
        population="year,age_group,population\n" + "\n".join(f"2020,{band},100" for band in bands),
        cases="year,age\n2020,20",
        standard="age_group,population\n0-29,1\n30-59,1\n60+,1",
    )
    with pytest.raises(DataError, match=message):
        project.run("adjusted_rates")


@pytest.mark.slow
def test_without_ages_there_is_a_crude_rate_and_no_adjusted_one(project):
    project.write(population=BY_SEX["population"], cases="year,area\n2020,A").run()
    assert project.value("select count(rate) from crude_rates") == 3
    assert project.rows("select count(rate), count(note) from adjusted_rates") == [(0, 3)]
    assert project.value("select count(rate) from specific_rates") == 0
    assert project.value("select count(smr) from smr") == 0


def test_the_share_of_unknown_ages_is_noted(project):
    run_on_strata(project, "", [(0, 7, 6000), (50, 0, 3500), (None, 1, None)], "adjusted_rates")
    assert project.noted("select note[:6], note from adjusted_rates") == [("12.5% ", {"unknown_ages"})]


@pytest.mark.parametrize("by", first_quick(['["area", "sex"]', '["area"]']))
def test_adjusting_for_sex_weights_the_sexes_equally(project, by):
    config = f'[rates]\nby = {by}\nper = 1000\nstandards = ["standard.csv"]\nadjust_for_sex = true'
    project.write(config, **BY_SEX).run("adjusted_rates", "rate_ratios")
    women, men = 0.75 * 1 + 0.25 * 10, 0.75 * 4 + 0.25 * 40
    rates = [rate for (rate,) in project.rows("select rate from adjusted_rates where area = 'A'")]
    assert rates == pytest.approx([(women + men) / 2, women, men] if "sex" in by else [(women + men) / 2])


def test_rounded_specific_rates_carry_into_the_variance(project):
    config = "[rates]\nper = 1000\nround_specific_rates = 0"
    run_on_strata(
        project, "", [(0, 4, 3000), (50, 9, 700)], "adjusted_rates", config=config, standard={0: 3, 50: 1}
    )
    assert project.rows("select rate, se * se from adjusted_rates") == [
        pytest.approx((0.75 * 1 + 0.25 * 13, 0.75**2 / 4 + (0.25 * 13) ** 2 / 9))
    ]


def test_confidence_sets_the_limits(project):
    run_on_strata(project, "", [(0, 10, 1000)], "crude_rates", config="[rates]\nconfidence = 0.9\nper = 1000")
    # Garwood's 90% limits for a count of 10, as tabulated.
    assert project.rows("select ci_lower, ci_upper from crude_rates") == [
        pytest.approx((5.425, 16.962), abs=1e-3)
    ]


def test_an_smr_is_expected_by_age_and_sex_and_tested_exactly(project):
    project.write('[rates]\nper = 1000\nreference = { area = "a" }', **BY_SEX).run("smr")
    expected = 1 + 10 + 4 + 40
    assert project.rows(
        "select expected, p_value, indirect_rate from smr where area = 'B' and sex = 'All'"
    ) == [pytest.approx((expected, 2 * stats.poisson.cdf(8, expected), 8 / expected * 37 / 5.5))]


def test_a_reference_that_is_not_in_the_population_is_named(project):
    with pytest.raises(DataError, match="area = C.* matches no group"):
        project.write('[rates]\nreference = { area = "C" }', **BY_SEX).run("smr")


@pytest.mark.parametrize(
    ("reference", "smr"),
    first_quick(
        [("", 4 / 3), ('county = "All"', 8 / 5), ('county = "Oak"', 8 / 12), ('region = "West"', 8 / 7)]
    ),
)
def test_a_reference_within_a_hierarchy(project, reference, smr):
    counties = {("East", "Ash"): 8, ("East", "Elm"): 2, ("West", "Oak"): 12, ("West", "Yew"): 2}
    strata = [(*county, 0, cases, 100) for county, cases in counties.items()]
    config = f'[rates]\nby = [["region", "county"]]\nreference = {{ {reference} }}'
    run_on_strata(project, "region,county", strata, "smr", config=config)
    assert project.value("select smr from smr where county = 'Ash'") == pytest.approx(smr)


def test_external_rates_hold_until_the_next_age_and_year(project):
    project.write(
        '[sources.reference_rates]\nper = 1000\n[rates]\nreference = "reference_rates"\npooled_years = [2]',
        population="year,age,population\n2019,0,1000\n2019,20,1000\n2019,50,1000\n2020,0,1000\n2020,20,1000\n2020,50,1000",
        cases="year,age\n2019,5\n2020,5",
        reference_rates="year,age,rate\n2010,0,1\n2010,50,10\n2020,0,2\n2020,50,20",
    ).run("smr")
    assert project.rows("select year, years_pooled, expected, indirect_rate from smr") == [
        (2019, 1, pytest.approx(12), None),
        (2020, 1, pytest.approx(24), None),
        (2020, 2, pytest.approx(36), None),
    ]


@pytest.mark.slow
def test_finer_external_bands_are_pooled_only_from_counts(project):
    config = '[rates]\nby = []\nper = 1000\nreference = "reference_rates"'
    project.write(config, **BY_SEX, reference_rates="age,count,population\n0,1,100\n20,3,300\n50,6,100").run(
        "smr"
    )
    expected = 6000 * 0.01 + 3500 * 0.06
    assert project.rows("select expected, indirect_rate from smr") == [
        pytest.approx((expected, 45 / expected * 20))
    ]
    with pytest.raises(DataError, match="0-49 spans several rows"):
        project.write(config, reference_rates="age,rate\n0,0.1\n20,0.2\n50,0.3").run("smr")


@pytest.mark.slow
@pytest.mark.parametrize(("band", "age", "rate"), [("0+", "40", 2000), ("Total", "Total", None)])
def test_a_lone_age_band_has_all_of_the_weight(project, band, age, rate):
    project.write(
        population=f"year,age_group,population\n2020,{band},100", cases=f"year,age,count\n2020,{age},2"
    )
    assert project.run("adjusted_rates").value("select rate from adjusted_rates") == pytest.approx(rate)
    assert bool(project.warning("wide-age-bands")) == (rate is not None)
