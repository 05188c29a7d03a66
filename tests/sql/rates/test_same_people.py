"""The cases and the population cover the same people and the same time."""

import pytest

HIERARCHY = '[rates]\nby = [["region", "county"]]'
TOTALS = "select year, person_years from crude_rates where {} = 'All' order by year"


def test_a_county_that_moves_counts_once_and_takes_its_cases_with_it(project):
    project.write(
        HIERARCHY,
        population="""
            date,region,county,population
            2020-07-01,Hill,Oak,100
            2020-07-01,Hill,Elm,200
            2020-07-01,Vale,Yew,400
            2023-07-01,Hill,Oak,100
            2023-07-01,Vale,Elm,230
            2023-07-01,Vale,Yew,400
        """,
        cases="year,county\n2020,Elm\n2021,Elm\n2022,Elm\n2023,Elm",
    ).run("crude_rates")
    assert project.rows(TOTALS.format("region")) == [(2020, 700), (2021, 710), (2022, 720), (2023, 730)]
    elm = project.rows("select region, cases from crude_rates where county = 'Elm' order by year")
    assert elm == [("Hill", 1), ("Hill", 1), ("Vale", 1), ("Vale", 1)] and project.warnings == ""


@pytest.mark.slow
def test_namesakes_in_two_regions_stay_two_places(project):
    population = "year,region,county,population\n2020,Hill,Oak,100\n2020,Vale,Oak,200\n2021,Hill,Oak,100"
    project.write(HIERARCHY, population=population, cases="year,region,county\n2021,Vale,Oak").run(
        "crude_rates"
    )
    assert project.rows(TOTALS.format("region")) == [(2021, 300)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "cases", ["year,area\n2020,Oak\n2021,Yew", "year\n2020\n2021"], ids=["by area", "in all"]
)
def test_places_that_are_redrawn_are_not_carried(project, cases):
    population = "year,area,population\n2020,Oak,100\n2020,Elm,200\n2020,Fir,50\n2021,Yew,310\n2021,Fir,50"
    project.write(population=population, cases=cases).run("crude_rates")
    assert project.rows("select year, max(person_years) from crude_rates group by 1 order by 1") == [
        (2020, 350),
        (2021, 360),
    ]
    assert "Elm" in project.warning("places-redrawn") and not project.warning("population-gaps")


def test_a_year_between_the_old_places_and_the_new_has_no_population(project):
    population = (
        "date,area,population\n2020-01-01,Oak,100\n2021-01-01,Oak,100\n2022-01-01,Yew,100\n2023-01-01,Yew,100"
    )
    project.write(population=population, cases="year\n2020\n2021\n2022").run("crude_rates")
    assert project.rows("select person_years from crude_rates order by year") == [(100,), (None,), (100,)]


BORDER = "Year,population\n1958,100\n1959-,102\n1959+,120\n1960,124"


@pytest.mark.slow
def test_each_year_beside_a_border_change_keeps_to_one_territory(project):
    config = '[sources.population]\ncolumns = { date = "Year" }\n'
    project.write(config, population=BORDER, cases="year\n1958\n1959").run("crude_rates")
    assert project.rows("select person_years from crude_rates order by year") == [
        pytest.approx((101,)),
        (122,),
    ]
    assert project.warnings == ""
    project.write(config + """where = "Year <> '1959-'"\nvalues.date = { "1959+" = "1959" }""").run(
        "crude_rates"
    )
    assert "1958 is the mean of two territories" in project.warning("territory-changed")


PEOPLE = "year,state,area,sex,age,population\n" + "".join(
    f"2020,{place},{sex},{age},900\n" for place in ("N,Oak", "S,Elm") for sex in "FM" for age in (0, 15, 65)
)
CASES = "year,state,area,sex,age,kind,count\n" + "".join(
    f"2020,{place},{sex},{age},{kind},3\n"
    for place in ("N,Oak", "S,Elm") for sex in "FM" for age in (5, 40, 70) for kind in "ab"
)  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(
    ("where", "config", "said"),
    [
        ("area = 'Oak'", "", "every case of area Elm (cases: 36)"),
        ("state = 'N'", "", "every case of area Elm"),
        ("state = 'N'", '[rates]\nby = ["sex"]', "chooses rows by 'state'"),
        ("sex = 'F'", '[rates]\nby = ["area"]', "every case of sex Male"),
        ("cast(age as int) >= 15", "", "every case of age under 40 (cases: 24)"),
        ("kind = 'a'", "", None),
        ("area <> 'Test'", "", None),
        ("area = 'Oak'", "[sources.population]\nwhere = \"area = 'Oak'\"", None),
        ("sex = 'F'", '[conditions]\nAny = { sex = "F" }', None),
        ("cast(age as int) >= 15", "[conditions]\nAny = { ages = [15, 120] }", None),
    ],
)
def test_a_filter_on_the_cases_alone(project, where, config, said):
    project.write(f'[sources.cases]\nwhere = "{where}"\n{config}', population=PEOPLE, cases=CASES).run(
        "crude_rates"
    )
    found = project.warning("one-sided-filter")
    assert said in found if said else not found
    assert project.value("select bool_or(note like '%same people%') is true from crude_rates") == bool(said)


@pytest.mark.slow
def test_a_filter_on_the_population_alone(project):
    config = """[sources.population]\nwhere = "area = 'Oak'"\n[rates]\nby = ["sex"]"""
    project.write(config, population=PEOPLE, cases=CASES).run("crude_rates")
    assert "sources.population.where chooses rows by 'area'" in project.warning("one-sided-filter")


@pytest.mark.slow
def test_deaths_at_ages_with_no_population_are_counted_and_noted(project):
    project.write(
        population="year,age_group,population\n2020,0-74,900\n2020,75+,Not Applicable",
        cases="year,age_group,count\n2020,0-74,5\n2020,75+,61",
    ).run("crude_rates")
    assert "every rate: 61." in project.warning("ages-not-covered")
    assert "ages 0-74 only" in project.value("select note from crude_rates")


THREE_YEARS = "year,population\n2018,900\n2019,900\n2020,900"
POOLED = '[sources.population]\nvalues.year = { 2018 = "2019", 2020 = "2019" }\nrepeated = "sum"'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("labels", "config", "is_warned"),
    [
        (["2018-2020"], "", True),
        (["2018", "2019"], "", True),
        (["2019/20"], "", False),
        (["2018-20"], POOLED, False),
    ],
)
def test_several_years_of_cases_need_as_many_years_of_people(project, labels, config, is_warned):
    mapped = ", ".join(f'"{label}" = "2019"' for label in labels)
    cases = "year,count\n" + "".join(f"{label},9\n" for label in labels)
    project.write(
        f"[sources.cases]\nvalues.year = {{ {mapped} }}\n{config}", population=THREE_YEARS, cases=cases
    )
    assert bool(project.run("crude_rates").warning("years-merged")) == is_warned


@pytest.mark.slow
@pytest.mark.parametrize(
    ("label", "footer", "config", "days"),
    [
        ("2020 (partial)", "", "", None),
        ("2020 (Jan-Mar)", "", "", None),
        ("2020 (partial)", "", "[cases]\ncovers = [2019-01-01, 2020-01-31]", 31),
        ("2020", '\n"---"\n"1. Deaths occurring through March 31, 2020 as of May 3, 2020."', "", 91),
        ("2020 (provisional)", "", "", 366),
        ("2020 (52 weeks)", "", "", 366),
        ("2020 (Q1)", "\n2020 (Q2-Q4),30", "", 366),
    ],
)
def test_a_partial_year_never_gets_a_whole_year_of_people(project, label, footer, config, days):
    cases = f"year,count\n2019,40\n{label},10{footer}"
    project.write(f"{config}\n[rates]\npooled_years = [2]", population=THREE_YEARS, cases=cases).run(
        "crude_rates"
    )
    found = project.rows("select person_years from crude_rates where year = 2020 order by years_pooled")
    assert found == [(days and pytest.approx(before + 900 * days / 366),) for before in (0, 900)]
    assert bool(project.warning("partial-year")) == (days != 366 and not config)


@pytest.mark.slow
@pytest.mark.parametrize(("first_band", "is_warned"), [("15-64", True), ("0-64", False)])
def test_a_wonder_export_without_its_zero_rows(project, first_band, is_warned):
    footer = '"---"\n"Show Zero Values: False"'
    export = f"year,age_group,count,population\n2020,{first_band},30,900\n2020,65+,40,300\n{footer}"
    project.write('[sources.population]\npath = "cases.csv"', cases=export).run("crude_rates")
    assert bool(project.warning("zero-rows-omitted")) == is_warned


@pytest.mark.slow
def test_a_country_among_its_rounded_regions(project):
    population = "year,area,population\n2020,Erewhon,90200\n2020,Oak,41000\n2020,Elm,32000\n2020,Yew,17000"
    assert "'Erewhon'" in project.write(population=population, cases="year\n2020").run("crude_rates").warning(
        "unmarked-total"
    )


@pytest.mark.slow
def test_a_country_among_its_regions_in_a_column_that_is_not_read(project):
    cases = "year,region,count\n2020,Erewhon,75\n2020,Oak,41\n2020,Elm,34"
    assert "'Erewhon'" in project.write(population=THREE_YEARS, cases=cases).run("crude_rates").warning(
        "unmarked-total"
    )


@pytest.mark.slow
def test_a_closed_reference_gives_no_expectation_for_other_ages(project):
    project.write(
        '[rates]\nreference = "reference_rates"\n[conditions]\nAll = {}\nOld = { ages = [65, 120] }',
        population="year,age,population\n2020,0,900\n2020,65,100",
        cases="year,age\n2020,70",
        reference_rates="year,age_group,rate\n2010,65+,0.02",
    ).run("smr")
    assert project.rows("select expected, note like '%distant year%' from smr order by condition") == [
        (None, True),
        (2, True),
    ]
    assert "does not cover the age band 0-64" in project.warning("reference-ages")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "after"),
    [("Oak,800 Elm,200", "Oak,1010"), ("Oak,1000", "Oak,790 Elm,220"), ("Oak,800 Elm,200", "Oak,810")],
    ids=["absorbed", "split off", "merely missing"],
)
def test_a_place_that_is_absorbed_or_split_off_counts_once(project, before, after):
    rows = [
        f"{year},{place}\n" for year, places in ((2020, before), (2021, after)) for place in places.split()
    ]
    project.write(population="year,area,population\n" + "".join(rows), cases="year,area\n2020,Oak\n2021,Oak")
    assert project.run("crude_rates").rows(TOTALS.format("area")) == [(2020, 1000), (2021, 1010)]


def test_a_place_that_lacks_a_sex_is_noted(project):
    population = "year,area,sex,population\n2020,Oak,F,2000\n2020,Oak,M,2000\n2020,Elm,F,2000"
    project.write(population=population, cases="year,area,sex,count\n2020,Oak,F,9\n2020,Elm,M,8").run(
        "crude_rates"
    )
    assert "Elm has only 1 of 2" in project.warning("population-incomplete")
    assert "in Elm are in strata that have no population: 8" in project.warning("cases-without-people")
    assert project.rows("select area from crude_rates where sex = 'All' and note is null") == [("Oak",)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("where", "is_warned"), [("event_date < '2020-07'", True), ("event_date >= '2020'", False)]
)
def test_a_filter_that_keeps_part_of_a_year(project, where, is_warned):
    cases = "event_date\n2019-05-05\n2020-02-02\n2020-09-09"
    project.write(f'[sources.cases]\nwhere = "{where}"', population=THREE_YEARS, cases=cases).run(
        "crude_rates"
    )
    assert bool(project.warning("one-sided-filter")) == is_warned


@pytest.mark.slow
def test_a_span_of_years_under_a_constant(project):
    project.write(
        "[sources.cases]\nconstants.year = 2019", population=THREE_YEARS, cases="period,count\n2018-2020,9"
    )
    assert "3 years' figures" in project.run("crude_rates").warning("years-merged")
