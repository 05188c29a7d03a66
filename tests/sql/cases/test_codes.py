"""Several codes for one case, lists of codes by year, and codes that fit a condition only in part."""

import pytest
from support import first_quick

from midyear import ConfigError, DataError

POPULATION = "year,population\n1998,9000\n1999,9000"
DRUGS = '[conditions]\nOpioid = { codes = ["T40.0-T40.4"] }\nAlcohol = { codes = ["T51"] }\nAny = { codes = ["*"] }\n'
CERTIFICATES = [["X42", "T40.1", "t40.4"], ["T51.0", "T40.2"], ["I21"], []]
LAYOUTS = {
    "columns": (
        '[sources.cases]\ncolumns.condition = ["a", "b", "c"]',
        "year,a,b,c\n" + "".join(f"1999,{','.join([*codes, '', '', ''][:3])}\n" for codes in CERTIFICATES),
    ),
    "cell": (
        '[sources.cases]\ncode_separator = " "',
        "year,condition\n" + "".join(f"1999,{'  '.join(codes)}\n" for codes in CERTIFICATES),
    ),
    "rows": (
        "[cases]\nrow_per_code = true",
        "case_id,year,condition\n"
        + "".join(f"{i},1999,{c}\n" for i, codes in enumerate(CERTIFICATES) for c in codes or [""]),
    ),
}


def counts(project, config, cases):
    project.write(config, population=POPULATION, cases=cases).run("crude_rates")
    return dict(project.rows("select condition, sum(cases) from crude_rates group by 1"))


@pytest.mark.parametrize("layout", first_quick(LAYOUTS))
def test_a_case_counts_once_in_each_condition_that_any_of_its_codes_meets(project, layout):
    config, cases = LAYOUTS[layout]
    assert counts(project, DRUGS + config, cases) == {"Opioid": 2, "Alcohol": 1, "Any": 4}
    assert project.warnings == "" and project.result.attrition["cases"]["used"] == 4


@pytest.mark.slow
def test_without_conditions_each_code_is_one(project):
    config = '[sources.cases]\ncode_separator = "+"\nvalues.condition = { Influenza = "Flu" }'
    cases = "year,condition\n1999,Flu + RSV\n1999,Influenza+flu\n1999,RSV\n1999,Flu"
    assert counts(project, config, cases) == {"Flu": 3, "RSV": 2}


@pytest.mark.slow
def test_only_the_latest_report_gives_a_cases_codes(project):
    config = '[cases]\nrow_per_code = true\nstatuses = ["yes"]'
    cases = """
        case_id,year,report_date,condition,status
        1,1999,1999-03-01,Mumps,yes
        1,1999,1999-03-05,Flu,yes
        1,1999,1999-03-05,Covid,no
        1,1999,1999-03-05,RSV,yes
        2,1999,1999-03-05,Flu,yes
        2,1999,1999-03-05,,no
        3,1999,1999-03-05,Flu,yes
        3,1999,1999-03-05,RSV,yes
        3,1999,1999-03-05,Flu,no
    """
    assert counts(project, config, cases) == {"Flu": 1, "RSV": 2}
    assert project.result.attrition["cases"]["another code of the same case"] == 1


@pytest.mark.slow
def test_rows_of_one_case_do_not_overwrite_each_other_unremarked(project):
    assert counts(project, DRUGS, LAYOUTS["rows"][1])["Alcohol"] == 0
    assert "'Alcohol' loses: 1, the first at cases.csv, line 5" in project.warning("codes-overwritten")
    assert "Opioid" not in project.warning("codes-overwritten")


@pytest.mark.slow
def test_a_corrected_diagnosis_is_no_loss(project):
    cases = "case_id,year,report_date,condition\n1,1999,1999-03-01,Flu\n1,1999,1999-03-02,RSV"
    assert counts(project, "", cases) == {"RSV": 1} and project.warnings == ""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "is_warned"),
    [
        (["X42 T40.1"], True),
        (["Flu;RSV", "Flu", "RSV"], True),
        (["Flu;RSV", "RSV;Flu"], True),
        (["Hand; foot", "C34 Lung", "C50.9 8500/3", "HIV/AIDS", "HIV", "AIDS"], False),
    ],
)
def test_cells_that_hold_several_codes_are_pointed_out(project, cells, is_warned):
    counts(project, "", "year,condition\n" + "".join(f"1999,{cell}\n" for cell in cells))
    assert bool(project.warning("several-codes")) == is_warned and cells[0] not in project.warnings


@pytest.mark.slow
def test_each_list_of_codes_holds_from_its_year(project):
    cases = "year,condition,count\n1998,E8150,1\n1998,V43,20\n1999,V43,300\n1999,E840,4000\n1999,I21,1"
    config = '[conditions]\nRoad = { codes_by_year = { 1979 = ["E800-E848"], 1999 = ["V01-V99"] } }'
    assert counts(project, config, cases) == {"Road": 301} and not project.warning("icd-revisions")
    counts(project, '[conditions]\nRoad = { codes = ["E800-E848", "V01-V99"] }', cases)
    assert "E840, an ICD-10 code" in project.warning("icd-revisions")


@pytest.mark.slow
def test_a_dot_shows_the_revision(project):
    counts(
        project, '[conditions]\nGlands = { codes = ["E00-E90"] }', "year,condition\n1999,E815.0\n1999,E84.0"
    )
    assert "E815.0, an ICD-9 code" in project.warning("icd-revisions") and "E84.0" not in project.warnings


@pytest.mark.slow
def test_a_year_before_the_first_list_is_noted(project):
    config = '[rates]\nyears = [1998, 1999]\n[conditions]\nRoad = { codes_by_year = { 1999 = ["V01-V99"] } }'
    counts(project, config, "year,condition\n1998,E815\n1999,V43")
    assert project.noting("year-without-codes", "year", "crude_rates") == [(1998,)]


def test_a_condition_has_one_kind_of_list(project):
    with pytest.raises(ConfigError, match="not both"):
        counts(project, '[conditions]\nX = { codes = ["A"], codes_by_year = { 1999 = ["B"] } }', "year\n1999")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ranges", "is_whole"), [(["C50.0-C50.9", "C49.5-C51"], True), (["C50.0-C50.4", "C50.1"], False)]
)
def test_a_short_code_lies_inside_a_range_of_all_its_subdivisions(project, ranges, is_whole):
    config = "[conditions]\n" + "".join(
        f'X{n} = {{ codes = ["{codes}"] }}\n' for n, codes in enumerate(ranges)
    )
    found = counts(project, config, "year,condition,count\n1999,C50,1\n1999,C50.1,10")
    assert found == dict.fromkeys(["X0", "X1"], 11 if is_whole else 10)
    assert [name in project.warning("short-codes") for name in found] == [not is_whole] * 2


@pytest.mark.slow
def test_a_row_for_a_list_of_ranges_is_in_a_condition_that_holds_them_all(project):
    cases = 'year,condition,count\n1999,"I00-I09, I11, I20-I51",100\n1999,I10,7'
    config = '[conditions]\nHeart = { codes = ["I00-I09", "I11", "I20-I52"] }\nPressure = { codes = ["I10"] }'
    assert counts(project, config, cases) == {"Heart": 100, "Pressure": 7}
    with pytest.raises(DataError, match="only partly within"):
        counts(project, '[conditions]\nRheumatic = { codes = ["I00-I09"] }', cases)


@pytest.mark.slow
def test_a_list_as_python_writes_it(project):
    cases = """year,condition\n1999,"['T51.0', 'T40.2']"\n1999,[T40.1]"""
    assert counts(project, DRUGS + '[sources.cases]\ncode_separator = ","', cases) == {
        "Opioid": 2,
        "Alcohol": 1,
        "Any": 2,
    }


@pytest.mark.slow
def test_codes_that_have_lost_their_zeros(project):
    counts(project, '[conditions]\nCancer = { codes = ["140-208"] }', "year,condition\n1998,15.0\n1998,162.9")
    assert "such as 15.0" in project.warning("codes-lost-zeros")


@pytest.mark.slow
@pytest.mark.parametrize(
    "names", [["code", "label", "message"], ["group_id", "label_1"], ["grouped", "warnings"]]
)
def test_the_checks_allow_any_name_for_a_by_column(project, names):
    header, a, b = (",".join(cells) for cells in (names, "A" * len(names), "B" * len(names)))
    project.write(
        f"[rates]\nby = {names}\n{DRUGS}",
        population=f"year,{header},population\n1999,{a},900\n1999,{b},900",
        cases=f"event_date,{header},condition,count\n1999-05-05,{a},T40.1,3\n1999-05-05,{b},T51,4",
    ).run()
    total = " and ".join(f"{name} = 'All'" for name in names)
    assert project.value(f"select cases from crude_rates where condition = 'Any' and {total}") == 7
    for name in names:
        assert project.rows(f"select {name}, cases from rates('Any', {name} := 'B')") == [("B", 4)]
