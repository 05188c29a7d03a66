import pytest

from midyear import ConfigError, DataError

POPULATION = "year,sex,age,population\n" + "\n".join(
    f"2021,{sex},{age},100" for sex in "FM" for age in range(0, 90, 5)
)
PLACES = """
    year,region,county,population
    2021,East,Ash,100
    2021,East,Elm,100
    2021,West,Elm,100
    2021,West,Oak,100
"""


def totals(project):
    return project.rows("select condition, cases, person_years from crude_rates where sex = 'All'")


def test_codes_match_by_prefix_and_range_and_may_overlap(project):
    codes = ["C32.9", "c33", "C34.9", "C349", "C35", "Cholera", "D48.1", "COVID-19"]
    project.write(
        """
        [conditions]
        Lung = { codes = ["C33-C34"] }
        Neoplasms = { codes = ["C00-D48"] }
        Covid = { codes = ["COVID-19"] }
        """,
        population=POPULATION,
        cases="condition,year,sex,age\n" + "\n".join(f"{code},2021,F,50" for code in codes),
    ).run("crude_rates")
    assert totals(project) == [("Covid", 1, 3600), ("Lung", 3, 3600), ("Neoplasms", 6, 3600)]
    assert project.result.attrition["cases"]["meets no condition"] == 1


def test_sex_and_age_limit_the_cases_and_the_denominator(project):
    project.write(
        '[conditions]\nCervix = { codes = ["C53"], sex = "Female", ages = [25, 64] }',
        population=POPULATION,
        cases="""
            condition,year,sex,age
            C53,2021,F,24
            C53,2021,F,25
            C53,2021,F,64
            C53,2021,F,65
            C53,2021,M,40
            C53,2021,,40
        """,
    ).run("crude_rates", "adjusted_rates")
    assert totals(project) == [("Cervix", 2, 800)]
    assert project.rows("select distinct sex from crude_rates order by 1") == [("All",), ("Female",)]
    # WHO 2000 weights at 25-29 and 60-64, over those of 25 to 64.
    weights = [7930, 7610, 7150, 6590, 6040, 5370, 4550, 3720]
    assert project.value("select rate from adjusted_rates where sex = 'All'") == pytest.approx(
        (weights[0] + weights[-1]) / sum(weights) * 1000
    )
    assert ": 1" in project.warning("condition-unknowns")


@pytest.mark.slow
def test_an_age_limit_inside_a_wide_band_clips_that_band(project):
    project.write(
        "[conditions]\nAdults = { ages = [20, 69] }\n[rates]\nage_breaks = [0, 45]",
        population=POPULATION,
        cases="year,sex,age\n2021,F,20",
    ).run("specific_rates")
    assert project.rows("select age_group, cases, person_years from specific_rates where sex = 'All'") == [
        ("20-44", 1, 1000),
        ("45-69", 0, 1000),
    ]
    assert project.warning("wide-age-bands")


@pytest.mark.slow
def test_an_age_limit_cannot_split_a_band_of_the_population(project):
    project.write(
        "[conditions]\nAdults = { ages = [18, 64] }", population=POPULATION, cases="year,age\n2021,20"
    )
    with pytest.raises(DataError, match="15-19 cannot be split at 18"):
        project.run("crude_rates")


def test_a_limit_that_the_files_cannot_honour_is_refused(project):
    project.write('[conditions]\nX = { sex = "F" }', population="year,population\n2021,5", cases="year\n2021")
    with pytest.raises(ConfigError, match="conditions.X.sex needs population with a column sex"):
        project.run()


@pytest.mark.slow
def test_age_is_completed_years_and_a_leap_day_birthday_falls_on_1_march(project):
    project.write(
        population=POPULATION,
        cases="""
            event_date,birth_date
            2021-02-28,1976-02-29
            2021-03-01,1976-02-29
            2021-06-09,2020-06-10
            2021-06-10,2020-06-10
        """,
    ).run("staging.cases")
    assert project.rows("select age from staging.cases order by line") == [(44,), (45,), (0,), (1,)]


def test_a_county_takes_its_region_unless_that_is_in_doubt(project):
    project.write(
        'max_rejected = 0.5\n[rates]\nby = [["region", "county"]]',
        population=PLACES,
        cases="""
            year,region,county
            2021,,ash
            2021,West,Elm
            2021,West,
            2021,,
            2021,,Elm
            2021,East,Oak
        """,
    ).run("crude_rates")
    assert project.rows("select region, county, cases, person_years from crude_rates where cases > 0") == [
        ("All", "All", 4, 400),
        ("East", "All", 1, 200),
        ("East", "Ash", 1, 100),
        ("Unknown", "All", 1, None),
        ("Unknown", "Unknown", 1, None),
        ("West", "All", 2, 200),
        ("West", "Elm", 1, 100),
        ("West", "Unknown", 1, None),
    ]
    [(_, ambiguous), (_, misplaced)] = project.rows("select line, reason from meta.rejects")
    assert "more than one region" in ambiguous and "not in that region" in misplaced


@pytest.mark.slow
def test_a_sex_that_the_population_lacks_counts_in_the_total_only(project):
    project.write(population=POPULATION, cases="year,sex,age\n2021,F,3\n2021,Intersex,3").run("crude_rates")
    assert project.rows("select sex, cases, rate is null from crude_rates") == [
        ("All", 2, False),
        ("Female", 1, False),
        ("Intersex", 1, True),
        ("Male", 0, False),
    ]


def test_a_hidden_count_makes_its_totals_unknown(project):
    project.write(population=POPULATION, cases="year,sex,age,count\n2021,F,3,Suppressed\n2021,M,3,12").run(
        "crude_rates", "adjusted_rates"
    )
    assert project.rows("select sex, cases from crude_rates") == [
        ("All", None),
        ("Female", None),
        ("Male", 12),
    ]
    assert project.rows("select sex from adjusted_rates where rate is null") == [("All",), ("Female",)]


@pytest.mark.slow
def test_a_cell_absent_from_an_export_that_hides_small_counts_is_unknown(project):
    export = '"Notes"\t"Sex"\t"Age Group"\t"Year"\tCount\n' + "".join(
        f'\t"{sex}"\t"{band}"\t"2021"\t{count}\n'
        for sex, band, count in [("Female", "0-44", 20), ("Female", "45+", 30), ("Male", "45+", 40)]
    )
    project.write(population=POPULATION).file(
        "cases.txt", f'{export}"---"\n"Show Suppressed: False"\n'.encode()
    )
    project.run("crude_rates", "specific_rates")
    assert project.rows("select sex, cases from crude_rates") == [
        ("All", None),
        ("Female", 50),
        ("Male", None),
    ]
    assert project.rows("select cases from specific_rates where sex = 'All'") == [(None,), (70,)]


@pytest.mark.slow
def test_a_by_column_may_be_a_keyword_or_have_spaces(project):
    project.write(
        '[rates]\nby = ["Health District", "group"]',
        population="year,Health District,group,population\n2021,A,x,100",
        cases="year,health-district,GROUP\n2021,a,X",
    ).run()
    assert project.rows('select health_district, "group", rate from crude_rates limit 1') == [
        ("A", "All", 1000)
    ]


@pytest.mark.slow
def test_a_last_age_of_120_means_and_over(project):
    config = '[conditions]\nOld = { codes = ["*"], ages = [65, 120] }'
    project.write(config, population=POPULATION, cases="year,sex,age\n2021,F,64\n2021,F,65\n2021,M,121")
    assert totals(project.run("crude_rates")) == [("Old", 2, 1000)]


def counts(project, codes, rows):
    cases = "year,sex,condition,count\n" + "".join(f"2021,F,{row}\n" for row in rows.split("|"))
    project.write(f"[conditions]\nChosen = {{ codes = {codes} }}", population=POPULATION, cases=cases)
    return totals(project.run("crude_rates"))[0][1]


@pytest.mark.slow
def test_all_causes_is_not_added_to_its_details(project):
    assert counts(project, ["*"], "All causes,35|Cancer,10|Heart,20") == 35
    assert "'All causes'" in project.warning("all-causes-rows")
    assert counts(project, ["*"], "ALL,35|AML,10") == 45


@pytest.mark.slow
def test_rows_that_count_a_range_of_codes(project):
    assert counts(project, ["C00-D48"], "C00-C97,5|D00-D48,2|D50-D89,1|COVID-19,8") == 7
    for narrower in ("C00-C14", "C34", "C50-D48"):
        with pytest.raises(DataError, match="'C00-C97', which is only partly within"):
            counts(project, [narrower], "C00-C97,5")
    with pytest.raises(DataError, match="counts for 'C00-C97' and for 'C34' within it"):
        counts(project, ["C"], "C00-C97,5|C34,2")


RANGES = ["C81-86", "D81_D86", '"K81, K82, K86"']


def each_counts_its_row(project, definitions):
    """One run for several conditions whose codes lie far apart."""
    config = "[conditions]\n" + "".join(
        f"c{n} = {{ codes = {codes} }}\n" for n, (codes, _) in enumerate(definitions)
    )
    rows = "".join(f"2021,F,{code},{5 + n}\n" for n, (_, code) in enumerate(definitions))
    project.write(config, population=POPULATION, cases=f"year,sex,condition,count\n{rows}").run("crude_rates")
    return [cases for _, cases, _ in totals(project)] == [5 + n for n in range(len(definitions))]


@pytest.mark.slow
def test_other_ways_to_write_a_range(project):
    assert each_counts_its_row(
        project, list(zip([["C81-C96"], ["D81-D96"], ["K81-K96"]], RANGES, strict=True))
    )


@pytest.mark.slow
@pytest.mark.parametrize("code", RANGES)
def test_a_range_written_in_another_way_is_not_split(project, code):
    with pytest.raises(DataError, match="only partly within"):
        counts(project, ["C81", "D81", "K81"], f"{code},5")


@pytest.mark.slow
def test_rows_that_no_definition_splits(project):
    definitions = [
        (["C34", "C32", "C33"], "C32-C34"),
        (["C53_C54"], "C53_C54"),
        (["A15-A19"], "A17.0+G01"),
        (["B20"], '"B20,J18"'),
        (["H5"], "H5-N1"),
    ]
    assert each_counts_its_row(project, definitions)


@pytest.mark.slow
def test_years_may_be_counted_at_different_levels(project):
    def yearly(codes, rows):
        cases = "year,condition,count\n" + rows.replace("|", "\n")
        population = "year,population\n2019,900\n2020,900"
        project.write(f"[conditions]\nChosen = {{ codes = {codes} }}", population=population, cases=cases)
        return project.run("crude_rates").rows("select cases from crude_rates order by year")

    assert yearly(["*"], "2019,All causes,9|2020,Heart,3|2020,Cancer,4") == [(9,), (7,)]
    assert yearly(["C33-C34"], "2019,C33-C34,9|2020,C33,3|2020,C34,4") == [(9,), (7,)]
    with pytest.raises(DataError, match="takes the rows for all causes, but 2020 has none"):
        yearly(["*"], "2019,All causes,9|2019,Heart,2|2020,Heart,3")
