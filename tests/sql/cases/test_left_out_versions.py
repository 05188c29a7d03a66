"""A `where` that leaves out the latest version of a case."""

import pytest

POPULATION = "year,population\n2020,9000\n2021,9000"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "kept", "left_out", "is_warned"),
    [
        ("flag", "2021-03-01", "2021-03-02", True),
        ("flag", "25/03/2021", "02/04/2021", True),
        ("flag", "2021-03-01 09:00", "2021-03-01 17:00", True),
        ("deleted", "", "", True),
        ("flag", "2021-03-02", "2021-03-01", False),  # an old version is left out
        ("deleted", "25/03/2021", "02/03/2021", False),
        ("diagnosis_rank", "2021-03-01", "2021-03-01", False),
        ("flag", "2021-03-01", "2021-09-02", False),  # not yet known
    ],
)
def test_a_later_version_that_is_left_out(project, column, kept, left_out, is_warned):
    cases = f"case_id,year,report_date,{column}\na,2021,{kept},0\na,2021,{left_out},1\nb,2020,{kept},0"
    project.write(f"[sources.cases]\nwhere = \"{column} = '0'\"", cases=cases, population=POPULATION)
    assert bool(project.run("crude_rates", as_of="2021-06-30").warning("corrections-left-out")) == is_warned
    noted = project.rows("select year from crude_rates where note like '%latest version%'")
    assert noted == ([(2021,)] if is_warned else [])
