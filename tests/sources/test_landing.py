import pytest

from midyear import ConfigError, DataError
from midyear.readers import limits
from midyear.sources.labels import gather

POPULATION = "year,area,population\n2021,North,1000\n2021,South,3000"
CASES = "year,area\n2021,North"


def crude(landing, config="", **sources):
    """Each area's (cases, people) in 2021, and those of all."""
    landing.write(config, **{"cases": CASES, "population": POPULATION, **sources}).land()
    found = landing.rows("""
        select coalesce(area, 'All'), sum("count"), sum(population)
        from (from landed.cases union all by name from landed.population)
        where set_aside is null and year = 2021 group by rollup (area)""")
    return {area: (cases, people) for area, cases, people in found}


def refusal(landing, config="", **sources):
    with pytest.raises((DataError, ConfigError)) as caught:
        crude(landing, config, **sources)
    return str(caught.value)


def test_years_across_the_columns_with_coded_totals(landing):
    config = r"""
        [sources.population]
        columns = { area = "NAME" }
        where = "LEVEL = '040' and AGE <> '999'"
        values = { sex = { "0" = "Total", "1" = "Male", "2" = "Female" } }
        unpivot = { into = "year", pattern = 'EST(\d{4})' }
    """
    population = """
        LEVEL,NAME,SEX,AGE,BASE2020,est2020,est2021
        010,Nation,0,0,1,30,33
        040,North,0,0,1,30,33
        040,North,1.0,0,1,10,11
        040,North,2,0,1,20,22
        040,North,2,999,1,20,22
    """
    assert crude(landing, config, population=population)["All"] == (1, 33)
    assert "totals-differ" not in landing.codes
    assert dict(landing.rows("from intermediate.population_tally")) == {
        "used": 4,
        "total_row": 2,
        "left_out_by_where": 4,
    }


def test_a_file_for_each_sex_with_ages_across_the_columns(landing):
    config = "".join(
        f'[[sources.population]]\npath = "{sex}.csv"\nconstants = {{ year = 2021, sex = "{sex}" }}\n'
        "unpivot = { into = 'age', pattern = '^(\\d+)$' }\n"
        for sex in "fm"
    )
    table = "Mid-2021 estimates\n\nArea,All ages,0,1,2\nNorth,{},{},2,3\n\n1. Figures may be revised"
    landing.file("f.csv", table.format(6, 1)).file("m.csv", table.format(15, 10))
    assert crude(landing, config)["North"] == (1, 21)


def test_a_file_that_two_entries_read_alike_counts_once(landing):
    config = '[[sources.cases]]\npath = "cases.csv"\n[[sources.cases]]\npath = "c*.csv"'
    assert crude(landing, config)["All"] == (1, 4000)


@pytest.mark.parametrize(
    ("population", "people"),
    [('year,area,population\n2021,North,"1,000"', 1000), ("year;area;population\n2021;North;12.500", 12500)],
)
def test_the_separator_of_fields_settles_the_thousands_of_a_population(landing, population, people):
    assert crude(landing, population=population)["All"] == (1, people)


def test_a_population_is_never_assumed_to_have_three_decimals(landing):
    population = "year,area,population\n2021,North,12.500"
    assert "decimal" in refusal(landing, population=population)
    assert crude(landing, '[sources.population]\ndecimal = ","', population=population)["All"] == (1, 12500)


def test_a_column_of_many_numbers_is_still_checked_in_full(landing, monkeypatch):
    monkeypatch.setattr(gather, "MOST_NUMBERS", 3)
    rows = "year,area,population\n2021,North,1.125\n" + "".join(f"2021,a{n},{n}.5\n" for n in range(20))
    assert crude(landing, population=rows)["All"] == (1, 201.125)
    assert "line 23, population '-2': a negative" in refusal(landing, population=rows + "2021,z,-2")


def test_codes_that_gained_a_decimal_point_still_match(landing):
    assert crude(landing, cases="year,area\n2021,7.0", population="year,area,population\n2021,7,9")["7"] == (
        1,
        9,
    )


def test_a_row_without_a_figure_is_warned_of(landing):
    landing.write(cases=CASES, population=POPULATION, births="year,area,births\n2021,North,n/a\n2021,South,4")
    assert "want of a figure: 1, first at births.csv, line 2" in landing.land().warning("no-figure")


def test_a_row_with_too_many_fields_is_rejected_unseen(landing):
    cases = "year,area,count\n2021,North,1,000\n2021,South,2"
    assert crude(landing, "max_rejected = 0.5", cases=cases)["All"] == (2, 4000)
    [(line, value, reason)] = landing.rows("select line, bad_value, problem from intermediate.cases_rejects")
    assert (line, value) == (2, None)
    assert "more fields" in reason


@pytest.mark.parametrize(
    ("sources", "said"),
    [
        (
            {"cases": "year,area\n2021,Nroth"},
            "line 2, area 'Nroth': is not in the population. Did you mean 'North'?",
        ),
        (
            {"cases": "year,area\n2021,1001", "population": "year,area,population\n2021,01001,9"},
            "leading zeros",
        ),
        ({"cases": "year,area\n2021,NA"}, "`values`"),
        ({"cases": "Onset date,area\n2021-01-05,North"}, "Its headers are: Onset date, area."),
        ({"cases": "Onset date,area\n2021-01-05,North"}, 'columns = { event_date = "Onset date" }'),
        ({"cases": "year,age_group\n2021,0-4\n2021,05-Sep"}, "line 3, age_group '05-Sep': this looks like"),
        ({"cases": "event_date\n2021-01-05\n03/04/2021"}, "line 3, event_date '03/04/2021': nothing in"),
        ({"cases": "year,sex\n2021,1"}, "`values`"),
    ],
)
def test_messages_find_the_cause(landing, sources, said):
    assert said in refusal(landing, **sources)


@pytest.mark.parametrize(
    "cases",
    [
        "P123456,Jane Roe,2021-01-05,North\nP2,John Doe,2021-01-06,South",
        'event_date,name,area\n"2021-01-05,Jane Roe,North"',
        "event_date,birth_date\n2021-01-05,31/12/56",
    ],
)
def test_messages_show_no_record_or_identifier(landing, cases):
    message = refusal(landing, cases=cases)
    assert "cases.csv" in message
    assert not any(private in message for private in ("Jane", "P123456", "31/12/56"))


def test_a_count_under_another_name_is_pointed_out(landing):
    crude(landing, cases="year,area,Deaths\n2021,North,7")
    assert "each row counts once" in landing.warning("missing-column")
    assert 'columns = { count = "Deaths" }' in landing.warning("missing-column")


def test_labels_that_differ_by_a_full_stop_are_pointed_out(landing):
    crude(landing, cases="year,area,condition\n2021,North,Flu\n2021,North,Flu.")
    assert "'Flu.' is kept apart from 'Flu'" in landing.warning("similar-labels")


def test_a_column_with_too_many_labels_is_refused(landing, monkeypatch):
    monkeypatch.setattr(limits, "LABELS", 1)
    assert "identifier" in refusal(landing)


def test_a_cohort_by_an_identifier_is_refused(landing):
    landing.write(
        '[cohort]\nby = ["badge"]', cohort="badge,time\n" + "".join(f"b{i},1\n" for i in range(10_001))
    )
    with pytest.raises(DataError, match=r"badge has over 10,000.*identifier"):
        landing.land()


@pytest.mark.slow
def test_a_config_with_too_many_strata_is_refused(project):
    ids = range(15_000)
    cases = "year,area,condition\n" + "".join(f"2021,p{i},c{i}\n" for i in ids)
    population = "year,area,population\n" + "".join(f"2021,p{i},1\n" for i in ids)
    with pytest.raises(DataError, match="limit of 200,000,000 strata"):
        project.write(cases=cases, population=population).run("crude_rates")
