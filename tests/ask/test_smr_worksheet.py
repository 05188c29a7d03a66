"""smr_worksheet(), by hand and against the table."""

import itertools
import random

import duckdb
import pytest

PEOPLE = (
    "year,area,age_group,population\n2020,A,0-39,1000\n2020,A,40+,1000\n2020,B,0-39,3000\n2020,B,40+,1000"
)


def test_by_hand(project):
    """The region's rates are 8 in 4,000 and 32 in 2,000. Ten more cases of unknown age raise both by a quarter."""
    cases = "year,area,age_group,count\n2020,A,0-39,2\n2020,A,40+,20\n2020,A,Unknown,10\n2020,B,0-39,6\n2020,B,40+,12"
    project.write(population=PEOPLE, cases=cases).run("rates")
    assert project.rows(
        "select age_group, cases, person_years, reference_rate, expected from smr_worksheet('All cases', area := 'A')"
    ) == [
        ("0-39", 2, 1000, 250, 2.5),
        ("40+", 20, 1000, 2000, 20),
        ("Unknown", 10, None, None, None),
    ]
    both = "select sum(cases), sum(expected) from smr_worksheet('All cases', area := ['A', 'B'])"
    assert project.rows(both) == [(50, 50)]
    with pytest.raises(duckdb.Error, match="There is no area 'C'"):
        project.rows("from smr_worksheet('All cases', area := 'C')")


@pytest.mark.slow
@pytest.mark.parametrize(
    "reference",
    ["", 'reference = { county = "Ash" }', 'reference = { sex = "Female" }', 'reference = "reference_rates"'],
)
def test_it_adds_up_to_each_row_of_the_table(project, reference):
    draw, places = random.Random(1), [("North", "Ash"), ("North", "Birch"), ("South", "Cedar")]
    strata = list(itertools.product((2019, 2020), places, "FM", ("0-39", "40+")))
    people = [
        f"{year},{region},{county},{sex},{age},{draw.randrange(500, 5000)}"
        for year, (region, county), sex, age in strata
    ]
    cases = [f"{year},{county},{sex},{age},{draw.randrange(40)}" for year, (_, county), sex, age in strata]
    project.write(
        f'[rates]\nby = [["region", "county"], "sex"]\npooled_years = [2]\n{reference}',
        population="\n".join(["year,region,county,sex,age_group,population", *people]),
        cases="\n".join(
            ["year,county,sex,age_group,count", *cases, "2020,Unknown,F,40+,7", "2020,Ash,Unknown,Unknown,5"]
        ),
        **(
            {"reference_rates": "sex,age_group,rate\nF,0-39,0.001\nF,40+,0.01\nM,0-39,0.002\nM,40+,0.02"}
            if "rates" in reference
            else {}
        ),
    ).run("rates", "smr")
    rows = project.rows(
        "select year, years_pooled, region, county, sex, observed, expected from smr where year = 2020 "
        "and expected > 0 and county in ('All', 'Birch') and region <> 'South' and sex <> 'Male'"
    )
    assert len(rows) == 12
    for year, pooled, *labels, observed, expected in rows:
        asked = "".join(
            f", {name} := '{label}'" for name, label in zip(("region", "county", "sex"), labels, strict=True)
        )
        found = project.rows(
            f"select sum(cases), sum(expected) "
            f"from smr_worksheet('All cases', years := [{year - pooled + 1}, {year}]{asked})"
        )
        assert found == [(observed, pytest.approx(expected))]
