import random

import pytest
from support import Project, command

from midyear import DataError
from midyear.sources.labels import columns

POPULATION = "year,population\n2020,1000"


def test_the_column_is_whole_unless_a_count_in_use_is_not(project):
    config = "sources.cases.where = \"kind = 'deaths'\""
    for counts, expected in ((("3.00", "4"), (7, "BIGINT")), (("0.1", "0.2"), (0.3, "DOUBLE"))):
        cases = "year,kind,count\n2020,rate,1.5\n2020,deaths,{}\n2020,deaths,{}".format(*counts)
        project.write(config, cases=cases, population=POPULATION).run("crude_rates")
        assert project.rows("select cases, typeof(cases) from crude_rates") == [expected]


def test_three_decimals_may_be_thousands(landing):
    landing.write(cases="year,count\n2020,1.234\n2020,987", population=POPULATION)
    with pytest.raises(DataError, match="not a whole number"):
        landing.land()
    assert landing.write('sources.cases.decimal = "."').land().added_up() == 988.234


def test_whole_counts_are_gathered_once(landing, monkeypatch):
    gathered, gather = [], columns.gather
    monkeypatch.setattr(columns, "gather", lambda *given: gathered.append(given[3].name) or gather(*given))
    assert landing.write(cases="year,count\n2020,3\n2020,Suppressed\n2020,4").land().added_up() == 7
    assert gathered == ["year"]


def test_rates_taken_for_counts_are_flagged(landing):
    landing.write(
        'sources.cases.columns.count = "Crude Rate"', cases="year,Crude Rate\n2020,1.5", population=POPULATION
    )
    assert landing.land().warning("rates-as-counts")


@pytest.mark.slow
def test_a_tenth_of_the_cases_in_a_tenth_of_the_people_gives_the_same_rates(tmp_path):
    draw = random.Random(4)
    cells = [
        (f"{year},{area},{sex},{age}", draw.choice([0, 7, 33, 218, 1251]), draw.randrange(50_000, 90_000))
        for year in (2019, 2020, 2021)
        for area in "ABC"
        for sex in "FM"
        for age in ("0-44", "45-64", "65+")
    ]

    def run(name, scale):
        return (
            Project(tmp_path / name)
            .write(
                "rates.pooled_years = [3]",
                cases="\n".join(
                    ["year,area,sex,age_group,count", *(f"{key},{n / scale}" for key, n, _ in cells)]
                ),
                population="\n".join(
                    ["year,area,sex,age_group,population", *(f"{key},{n / scale}" for key, _, n in cells)]
                ),
            )
            .run(report=scale > 1)
        )

    whole, tenth = run("whole", 1), run("tenth", 10)
    for table, figures in (
        ("crude_rates", "rate, cases / person_years"),
        ("adjusted_rates", "rate"),
        ("smr", "smr, observed / expected"),
    ):
        select = f"select {figures} from {table} order by year, years_pooled, area::text, sex::text"
        assert sum(tenth.rows(select), ()) == pytest.approx(sum(whole.rows(select), ()))
    total = "select cases from release.crude_rates where years_pooled = 3 and area = 'All' and sex = 'All'"
    assert tenth.value(total) == sum(n for _, n, _ in cells) / 10
    assert tenth.value("select min(cases) from release.specific_rates where cases > 0") >= 10
    assert "round(sum(cases), 6)" in command("compile", tenth.folder, "intermediate.group_strata").stdout


@pytest.mark.slow
def test_a_small_fraction_cannot_be_had_by_subtraction(tmp_path):
    cases = "year,area,count\n2020,A,0.4\n2020,B,20.35\n2020,C,500.1"
    project = Project(tmp_path).write(
        cases=cases, population="year,area,population\n2020,A,9000\n2020,B,9000\n2020,C,9000"
    )
    shown = project.run().rows("select area, cases from release.crude_rates order by 1")
    assert shown == [("A", None), ("All", 520.85), ("B", None), ("C", 500.1)]
    project.write(cases=cases.replace("500.1", "500.3")).run()
    assert project.rows("select previous_cases, cases from meta.revisions") == [(520.85, 521.05)]
