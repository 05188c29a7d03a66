import random

import pytest
from support import command

from midyear import DataError

POPULATION = "year,area,sex,population\n" + "".join(f"2021,{a},{s},100\n" for a in "NS" for s in "FM")
PARTS = "year,area,sex,count\n2021,N,F,1\n2021,N,M,2\n2021,S,F,4\n2021,S,M,8\n"


def counted(landing, cases, population=POPULATION, config=""):
    landing.write(config, cases=cases, population=population).land()
    return landing.added_up()


def test_totals_that_agree_are_left_out_quietly(landing):
    totals = "2021,N,Both sexes,3\n2021,All,F,5\n2021,Total,Total,15\nTotal,,,15"
    assert counted(landing, PARTS + totals) == 15
    assert not landing.codes & {"totals-differ", "total-rows"}


@pytest.mark.parametrize(
    ("total", "said"),
    [
        ("2021,S,Total,13", "count 13, but its parts add up to 12"),
        ("Total,,,14", "count 14, but its parts add up to 15"),
        ("2022,N,Total,5", "count 5, but its parts add up to 0"),
    ],
)
def test_a_total_that_differs_is_warned_of(landing, total, said):
    assert counted(landing, PARTS + total) == 15
    assert f"cases.csv, line 6: a total row gives {said}" in landing.warning("totals-differ")


def test_subtotals_over_a_column_that_is_not_read(landing):
    rows = [
        "Notes,year,race,count",
        ",2021,a,1",
        ",2021,a,2",
        "Total,2021,a,3",
        ",2021,b,4",
        "Total,2021,b,4",
    ]
    cases = "\n".join([*rows, "Total,2021,,7", '"---"', '"Dataset: invented"']).replace(",", "\t")
    assert counted(landing, cases) == 7
    assert not landing.codes & {"totals-differ", "total-rows"}


def test_a_hidden_part_explains_a_larger_total(landing):
    counted(landing, "year,sex,count\n2021,F,Suppressed\n2021,M,20\n2021,Total,24")
    assert not landing.codes & {"totals-differ", "total-rows"}


def test_each_file_is_checked_against_its_own_total(landing):
    landing.file("in/1.csv", "event_date,count\n2021-01-05,2\nTotal,2").file(
        "in/2.csv", "event_date,count\n2021-01-06,3"
    )
    assert counted(landing, "", config='[sources.cases]\npath = "in"') == 5
    assert not landing.codes & {"totals-differ", "total-rows"}


@pytest.mark.parametrize("title", ["", "Cases\n"])
def test_the_sum_under_a_line_list_is_no_case(landing, title):
    assert counted(landing, title + "case_id,year\n1,2021\n2,2021\nTotal,2") == 2
    assert "total-rows" in landing.codes


def test_a_total_under_a_name_of_its_own_is_noticed(landing):
    population = "year,area,population\n2021,N,11\n2021,S,23\n2021,E,35\n2021,Erewhon,69"
    counted(landing, "year,area\n2021,N", population)
    assert "'Erewhon' equals all the others" in landing.warning("unmarked-total")


def test_overlapping_bands_of_counts_are_refused_by_name(landing):
    with pytest.raises(DataError, match="line 2: the age bands 0-4 and 0-14 overlap"):
        counted(landing, "year,age_group,count\n2021,0-4,1\n2021,15+,1\n2021,0-14,3")


def test_overlapping_bands_of_population_are_refused_by_name(project):
    project.write(
        cases="year\n2021", population="year,age_group,population\n2021,0-64,9\n2021,65+,5\n2021,85+,1"
    )
    with pytest.raises(DataError, match=r"65\+ and 85\+ overlap"):
        project.run("crude_rates")


def test_bands_may_differ_between_strata(landing):
    assert counted(landing, "year,area,age_group,count\n2021,N,0-4,1\n2021,S,0-14,3") == 4


@pytest.mark.parametrize("total", ["N,Both genders", "N,Total - Gender", "N Total,", "N,Female Total"])
def test_totals_as_pivot_tables_and_statistical_offices_name_them(landing, total):
    assert counted(landing, f"{PARTS}2021,{total},3") == 15


def test_one_person_of_sex_t_is_no_total(landing):
    assert counted(landing, "year,sex\n2021,F\n2021,T") == 2


def test_a_sex_that_equals_the_other_two_is_noticed(landing):
    counted(landing, "year,sex,count\n2021,F,11\n2021,M,12\n2021,Yhteensä,23")
    assert "'Yhteensä' equals all the others" in landing.warning("unmarked-total")
    counted(landing, "year,sex,count\n2021,F,11\n2021,M,23\n2021,X,12")
    assert "unmarked-total" not in landing.codes


def test_several_levels_of_area_in_one_column_are_noticed(landing):
    draw = random.Random(1)
    regions = [[draw.randrange(10**4, 10**5) for _ in range(4)] for _ in range(5)]

    def warnings(figures):
        rows = "".join(f"2021,A{n},{figure}\n" for n, figure in enumerate(figures))
        counted(landing, "year,area\n2021,A1", f"year,area,population\n{rows}")
        return landing.warning("unmarked-total")

    assert "5 values of area, such as 'A0'" in warnings([n for r in regions for n in (sum(r), *r)])
    assert "5 values of area, such as 'A4'" in warnings([n for r in regions for n in (*r, sum(r))])
    assert not warnings([n for region in regions for n in region])
    assert not warnings([1000, 1000, 2000] * 10)


def test_subtotals_of_a_level_that_is_not_read(landing):
    cases = "year,region,area,count\n2021,Up,N,1\n2021,Up,S,2\n2021,Up Total,,3\n2021,Lipid Total,N,4"
    assert counted(landing, cases) == 7
    population = "year,area,population\n2021,N,1\n2021,S,2\n2021,Up Total,3"
    counted(landing, "year\n2021", population)
    assert landing.added_up("population", "population") == 3


@pytest.mark.parametrize(("last", "warned"), [(17, True), (16, False)])
def test_a_sum_row_without_a_label(landing, last, warned):
    counted(landing, f"area,count\nN,4\nS,13\n,{last}", config="[sources.cases]\nconstants = { year = 2021 }")
    assert ("line 4: the last row has no label" in landing.warning("unmarked-total")) == warned


def test_a_total_operation_is_no_total_row(landing):
    population = 'year,area,population\n2021,"Gastrectomy, total",10\n2021,Hip total,20\n2021,Bypass,40'
    cases = 'year,area,operation,count\n2021,"Gastrectomy, total",Knee,1\n2021,Hip total,Knee Total,2'
    assert counted(landing, cases, population) == 3
    assert landing.added_up("population", "population") == 70


def test_figures_in_a_message_have_commas_and_twelve_digits(landing):
    cases = "year,sex,count\n2021,F,1234567.1\n2021,M,0.2\n2021,Total,1000\n2022,F,1\n2022,Total,2"
    counted(landing, cases)
    said = "count 1,000, but its parts add up to 1,234,567.3. Totals that differ from their parts: 2."
    assert said in landing.warning("totals-differ")


@pytest.mark.parametrize(("total", "warned"), [(4, False), (7, True)])
def test_a_total_of_unknown_age_covers_only_that_age(landing, total, warned):
    rows = "2021,F,0+,3\n2021,F,Unknown,1\n2021,M,Unknown,3"
    counted(landing, f"year,sex,age_group,count\n{rows}\n2021,Total,Unknown,{total}")
    assert ("totals-differ" in landing.codes) == warned


def test_a_file_of_totals_is_checked_against_the_others(landing):
    landing.file("in/1.csv", PARTS).file("in/2.csv", "year,area,sex,count\n2021,All,F,5\n2021,All,M,9")
    counted(landing, "", config='[sources.cases]\npath = "in"')
    assert "2.csv, line 3: a total row gives count 9, but its parts add up to 10" in landing.warning(
        "totals-differ"
    )


@pytest.mark.parametrize(
    ("years", "warned"),
    [
        ([(1002, 500, 301, 200)] * 2, True),
        ([(1202, 500, 301, 200), (802, 500, 301, 200)], False),  # half of the whole, but of neither year
        ([(450, 150, 300)], False),  # multiples of 150
        ([(451, 150, 301)], True),
    ],
)
def test_a_total_is_told_from_a_coincidence(landing, years, warned):
    rows = [f"{2020 + y},A{a},{n}" for y, figures in enumerate(years) for a, n in enumerate(figures)]
    counted(landing, "year\n2020", "\n".join(["year,area,population", *rows]))
    assert ("unmarked-total" in landing.codes) == warned


def test_each_unread_column_is_searched_for_a_total(landing):
    counted(landing, "year,ward,kind,batch,count\n2021,a,x,1,41\n2021,a,y,2,34\n2021,b,Both,3,75")
    [said] = landing.warning("unmarked-total").splitlines()
    assert "the kind 'Both' equals all the others added up, at 75." in said


def test_init_and_a_narrow_run_check_the_rows_too(project):
    project.file("population.csv", "year,area,population\n2021,N,11\n2021,S,23\n2021,Erewhon,34")
    assert "[unmarked-total]" in command("init", project.folder).stdout
    assert project.write().run("staging.population").warning("unmarked-total")
