import pytest

from midyear import DataError

POPULATION = "year,population\n2020,1000"


def written(project, *drops, config=""):
    project.write(config, population=POPULATION)
    for number, drop in enumerate(drops, 1):
        project.file(f"cases/{number}.csv", drop)
    return project


def counted(project, *drops, config=""):
    return written(project, *drops, config=config).run("crude_rates").value("select cases from crude_rates")


def told_apart(landing, *drops, config=""):
    """The cases that a run would count: one for each identifier, and each row that has none."""
    cases = "select count(distinct case_id) + count(*) - count(case_id) from landed.cases"
    return written(landing, *drops, config=config).land().value(cases)


def listed(*ids):
    return "case_id,year\n" + "".join(f"{case},2020\n" for case in ids)


def test_a_missing_identifier_matches_no_other(project):
    missing = ["NA", "NULL", "Unknown", "nan", "-", " n/a ", "."]
    assert counted(project, listed(1, 1, *missing, *missing)) == 15


@pytest.mark.slow
def test_people_without_an_identifier_are_not_one_episode(project):
    cases = "person_id,event_date\nNA,2020-01-01\nNA,2020-01-02\n7,2020-01-03\n7,2020-01-04"
    assert counted(project, cases, config="[cases]\nepisode_days = 30") == 3


def test_values_names_a_stand_in(landing):
    config = '[sources.cases]\nvalues = { case_id = { "0" = "Unknown", old = "10" } }'
    assert told_apart(landing, listed(0, 0, 10, "old"), config=config) == 3


def test_an_identifier_written_as_a_float_is_the_same(landing):
    assert told_apart(landing, listed(101, 102, "a", "1.10"), listed("101.0", "102.0", "a.0", "1.1")) == 6


def test_identifiers_that_a_spreadsheet_rounded_are_refused(landing):
    assert told_apart(landing, listed("1e+05", "1e+05", "2.02001E+11")) == 2
    with pytest.raises(DataError, match=r"1.csv, line 3: case_id has been rounded") as caught:
        told_apart(landing, listed(1, "2.02001E+11", "2.02001E+11"))
    assert "2.02001" not in str(caught.value)


def test_lost_leading_zeros_are_warned_of(landing):
    assert told_apart(landing, listed("007", "008"), listed("009")) == 3
    assert "leading-zeros" not in landing.codes
    assert told_apart(landing, listed("007", "008"), listed("9", "8")) == 4
    assert "2.csv, line 3: case_id differs from one in cases/1.csv only by leading zeros" in landing.warning(
        "leading-zeros"
    )


@pytest.mark.slow
def test_numbering_that_starts_again_in_each_file(project):
    drops = [
        "case_id,event_date,age\n" + "".join(f"{n},2020-0{month}-01,{n * month}\n" for n in range(1, 5))
        for month in (1, 2)
    ]
    assert counted(project, *drops) == 4
    assert "4 of 4 superseded reports differ" in project.warnings
    assert counted(project, *drops, config='[sources.cases]\nconstants = { case_id = "" }') == 8


@pytest.mark.slow
def test_one_person_of_changing_sex_is_likely_a_stand_in(project):
    cases = "person_id,event_date,sex\n" + "".join(f"0,2020-01-0{n},{'FM'[n % 2]}\n" for n in range(1, 6))
    assert counted(project, cases, config="[cases]\nepisode_days = 30") == 1
    assert "4 of 4 reports that continue an episode differ in sex" in project.warnings


@pytest.mark.parametrize(
    ("column", "cell"),
    [("case_id", "1"), ("count", "2"), ("status", "confirmed"), ("report_date", "2020-05-05")],
)
def test_a_drop_that_lacks_a_column_of_the_others_is_warned_of(landing, column, cell):
    told_apart(landing, f"year,{column}\n2020,{cell}", f"year,renamed\n2020,{cell}")
    assert f"cases/2.csv has no {column} column" in landing.warning("missing-column")


@pytest.mark.slow
def test_an_old_file_delivered_again_undoes_no_correction(project):
    first, second = "case_id,year,count\n1,2020,1", "case_id,year,count\n1,2020,5"
    assert counted(project, first, second, second) == 5
    assert not project.warning("file-delivered-again")
    assert counted(project, first, second, first) == 5
    assert "3.csv has the same bytes" in project.warning("file-delivered-again")
