import pytest

from midyear import DataError

POPULATION = "LEVEL,year,population\n10,2020,900\n40,2020,900"


def test_a_where_that_keeps_no_population_shows_the_values(landing):
    with pytest.raises(DataError, match="keeps no row.\n  LEVEL has '10', '40'"):
        landing.write("sources.population.where = \"level = '040'\"", population=POPULATION).land()


def test_of_people_it_shows_only_common_values(landing):
    cases = "year,name,site\n" + "".join(f"2020,Smith{i},{'lab' if i else 'home'}\n" for i in range(6))
    config = "sources.cases.where = \"name = 'x' and site = 'x'\""
    landing.write(config, cases=cases, population="year,population\n2020,9").land()
    said = landing.warning("where-keeps-nothing")
    assert "site has 'lab' and others" in said
    assert "Smith" not in said


def test_nor_an_identifier_in_a_list_that_has_counts(landing):
    config = "sources.cases.where = \"case_id = 'x'\""
    landing.write(config, cases="case_id,year,count\nP77,2020,1", population="year,population\n2020,9")
    assert "case_id has values that are not shown" in landing.land().warning("where-keeps-nothing")


def test_a_fault_on_an_unpivoted_line_is_shown_once(landing):
    config = "sources.population.unpivot = { into = 'year', pattern = '^2' }"
    with pytest.raises(DataError) as refusal:
        landing.write(config, population="age,2019,2020,2021\n0+,1,2,3\nadult,1,2,3").land()
    assert str(refusal.value).count("line 3") == 1
