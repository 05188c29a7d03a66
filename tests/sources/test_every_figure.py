"""No figure is lost beside the unpivoted ones, and no whole is counted beside its parts."""

import pytest

from midyear import DataError
from midyear.core.warning import Scope

EVERYONE = "year,population\n2020,9000\n2021,9000"
AREAS = "year,area,population\n2021,Oak,4100\n2021,Elm,3300\n2021,Yew,1900"


def landed(landing, cases, config="", population=EVERYONE):
    return landing.write(f"[sources.cases]\n{config}", cases=cases, population=population).land()


def scopes(landing, code):
    return {scope for warning in landing.found if warning.code == code for scope in warning.scopes}


AGES = r"unpivot = { into = 'age_group', pattern = '^A(\d+-\d+)$' }"
SEXES = "unpivot = { into = 'sex', pattern = '^(Female|Male)' }"
YEARS = r"unpivot = { into = 'year', pattern = '^(\d{4})$' }"


@pytest.mark.parametrize(
    ("config", "headers", "cells", "lost"),
    [
        (AGES, "year,A0-39,A40-79,Not stated", "2021,10,20,3", "Not stated"),
        (AGES, "year,Age unknown,A0-39,A40-79", "2021,3,10,20", "Age unknown"),
        (AGES, "year,A0-39,A40-79,Total,Sin dato", "2021,10,20,33,3", "Sin dato"),
        (AGES, "year,A0-39,A40-79,A80+", "2021,10,20,90", "A80+"),
        (SEXES, "year,Female,Diverse,Male", "2021,10,2,20", "Diverse"),
        (SEXES, "year,Female cases,Male cases,Unknown cases", "2021,10,20,2", "Unknown cases"),
        (YEARS, "2019,2020,2021 (provisional)", '10,20,"1,040"', "2021 (provisional)"),
        (AGES, "year,A0-39,A40-79,Not stated", "2021,10,20,0", None),
        (AGES, "year,A0-39,A40-79,Under 18,Median age,Rate", "2021,10,20,4,21,7", None),
        (SEXES, "serial,year,Female,Male,Yhteensä,Per 1000,Area code", "1,2021,10,20,30,3,7", None),
        (SEXES, "year,Female,Male,Admitted female,Latest,Comment", "2021,10,20,3,1.5,late", None),
        (YEARS, "2020,2021,2021 rate,Change,BIRTHS2022,2020-2021", "10,20,3,10,4,30", None),
    ],
)
def test_a_column_that_the_pattern_leaves_out(landing, config, headers, cells, lost):
    said = landed(landing, f"{headers}\n{cells}", config).warning("columns-left-out")
    assert [repr(lost) in line for line in said.splitlines()] == ([True] if lost else [])


def test_a_column_that_another_entry_reads_is_not_left_out(landing):
    entry = "[[sources.cases]]\npath = 'cases.csv'\nunpivot = {{ into = 'year', pattern = '^({})' }}\n"
    config = entry.format(2020) + entry.format(2021)
    landing.write(config, cases="2020,2021\n10,20", population=EVERYONE).land()
    assert landing.added_up() == 30 and "columns-left-out" not in landing.codes


CUT = "derive.year = 'left(time, 4)'"


@pytest.mark.parametrize(
    ("config", "cases", "is_doubled"),
    [
        (CUT, "time,count\n2021,30\n2021-01,10\n2021-02,20\n2020-01,5", True),
        (CUT, "time,count\n2021,90\n202101,10\n202102,20", True),
        (CUT, "time,count\n2021-Q1,30\n2021-W01,10\n2021-W02,20", True),
        ("derive.year = 'right(time, 4)'", "time,count\nAnnual 2021,30\nJanuary 2021,10\nMay 2021,20", True),
        ("", "year,month,count\n2021,,30\n2021,9,10\n2021,10,20", True),
        ("", "year,period,count\n2021,2021,30\n2021,2021-1,10\n2021,2021-2,20", True),
        ("", "year,count\n2021,30\n2021 (Q1),10\n2021 (Q2),20", True),
        (CUT, "time,count\n2021,4\n2021-01,10\n2021-02,20", False),  # four are of unknown month
        (CUT, "time,count\n2020,30\n2021-01,10\n2021-02,20", False),
        (CUT, "time,sex,count\n2021,F,30\n2021-01,M,10\n2021-02,M,20", False),
        ("", "year,month,count\n2021,May,90\n2021,June,10\n2021,July,20", False),
    ],
)
def test_a_period_beside_its_parts(landing, config, cases, is_doubled):
    found = scopes(landed(landing, cases, config), "unmarked-total")
    assert found == ({Scope(year=2021)} if is_doubled else set())


@pytest.mark.parametrize("name", ["All causes", "Total"])
def test_a_condition_that_another_column_calls_a_total_is_kept(landing, name):
    rows = f"2021,{name},Any,a,50\n2021,{name},Any,b,40\n2021,{name},Any,Total,90\n2021,Falls,W00,a,7"
    landed(landing, f"year,name,condition,race,count\n{rows}")
    assert landing.added_up() == 97 and "totals-differ" not in landing.codes


@pytest.mark.parametrize(("national", "codes"), [(100, set()), (103, {"totals-differ"})])
def test_a_country_that_the_population_lacks_is_the_total(landing, national, codes):
    cases = f"year,area,count\n2021,Erewhon,{national}\n2021,Oak,50\n2021,Elm,30\n2021,Yew,20"
    assert landed(landing, cases, population=AREAS).added_up() == 100
    assert landing.codes == codes


@pytest.mark.parametrize("counts", [(102, 60, 40), (2, 1, 1)])
def test_a_misspelt_place_is_no_total(landing, counts):
    cases = "year,area,count\n2021,Oka,{}\n2021,Elm,{}\n2021,Yew,{}".format(*counts)
    with pytest.raises(DataError, match="is not in the population"):
        landed(landing, cases, population=AREAS)


@pytest.mark.parametrize(("largest", "is_warned"), [(101, True), (90, False)])
def test_a_country_among_its_regions_where_the_population_has_none(landing, largest, is_warned):
    landed(landing, f"year,area,count\n2021,Erewhon,{largest}\n2021,Oak,51\n2021,Elm,30\n2021,Yew,20")
    assert ("unmarked-total" in landing.codes) == is_warned


@pytest.mark.parametrize(
    ("header", "levels", "first", "messages"),
    [
        ("kind", ["National", "Region", "Region"], 9001, 1),
        ("SUMLEV", ["040", "050", "050"], 9001, 1),
        ("level", ["State", "County", "County"], 3335, 1),  # all its counties, and still one message
        ("kind", ["City", "County", "County"], 9001, 0),
        ("level", ["Urban", "Rural", "Rural"], 9001, 0),
        ("kind", ["District", "State", "State"], 701, 0),
    ],
)
def test_a_place_beside_some_of_its_parts(landing, header, levels, first, messages):
    rows = [f"2021,{level},A{n},{n}" for level, n in zip(levels, (first, 1111, 2224), strict=True)]
    landed(landing, "year\n2021", population="\n".join([f"year,{header},area,population", *rows]))
    assert len(landing.warning("unmarked-total").splitlines()) == messages


def test_a_total_that_differs_touches_only_the_rows_that_add_it_up(landing):
    rows = [
        f"{year},{condition},{sex},{count + ((year, condition, sex) == (2021, 'Flu', 'Total'))}"
        for year in (2020, 2021) for condition in ("Flu", "Mumps") for sex, count in (("F", 3), ("M", 4), ("Total", 7))
    ]  # fmt: skip
    landed(landing, "\n".join(["year,condition,sex,count", *rows]))
    assert scopes(landing, "totals-differ") == {Scope("Flu", 2021, "sex", "All")}


@pytest.mark.parametrize(
    ("figures", "differs"),
    [((4100, 3300, 7500), False), ((411, 332, 744), False), ((41.1, 33.2, 74.4), False),
     ((4100, 3300, 7800), True), ((411, 332, 750), True), ((100, 200, 400), True)],
)  # fmt: skip
def test_rounded_people_may_miss_their_total(landing, figures, differs):
    people = "year,sex,population\n2021,F,{}\n2021,M,{}\n2021,Total,{}".format(*figures)
    assert ("totals-differ" in landed(landing, "year\n2021", population=people).codes) == differs


def test_counts_rounded_to_five_may_miss_their_total(landing):
    rows = "".join(f"\n{year},F,5\n{year},M,10\n{year},Total,20" for year in range(2010, 2022))
    assert "totals-differ" not in landed(landing, f"year,sex,count{rows}").codes


@pytest.mark.parametrize(
    ("header", "figures", "where", "is_warned"),
    [
        ("sex", {"F": 50, "M": 50}, "= 'F'", True),
        ("sex", {"F": 50, "M": 50, "Both sexes": 100}, "= 'Both sexes'", False),
        ("sex", {"F": 50, "M": 50, "U": 9}, "<> 'U'", False),
        ("gender", {"1": 40, "2": 60}, "= '1'", True),
        ("gender", {"0": 100, "1": 40, "2": 60}, "= '0'", False),
        ("age_group", {"0-19": 20, "20+": 80}, "= '20+'", True),
        ("age_group", {"0-19": 20, "20+": 80, "65+": 15}, "<> '65+'", False),
        ("race", {"a": 20, "b": 80}, "= 'b'", True),
        ("area", {"Oak": 20, "Elm": 30, "Yew": 40}, "<> 'Oak'", True),
        ("area", {"Oak": 20, "Elm": 30, "Erewhon": 50}, "<> 'Erewhon'", False),
        ("area", {f"A{n}": 10 + n for n in range(20)}, "= 'A3'", False),
        ("variant", {"Low": 80, "Medium": 90}, "= 'Medium'", False),
    ],
)
@pytest.mark.parametrize(("source", "figure"), [("population", "population"), ("cases", "count")])
def test_a_filter_on_a_column_that_the_other_source_lacks(
    landing, source, figure, header, figures, where, is_warned
):
    rows = "".join(f"\n2021,{label},{n}" for label, n in figures.items())
    files = {"cases": "year\n2021", "population": EVERYONE, source: f"year,{header},{figure}{rows}"}
    landing.write(f'[sources.{source}]\nwhere = "{header} {where}"', **files).land()
    assert ("one-sided-filter" in landing.codes) == is_warned
