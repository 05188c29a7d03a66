"""Results that are all but impossible are pointed out, and clean data raise nothing."""

import datetime
import itertools
import re

import numpy as np
import pytest

YEARS = range(2018, 2023)
AREAS = ("Oak", "Elm", "Yew")
POPULATION = "year,area,population\n" + "".join(f"{y},{a},50000\n" for y in YEARS for a in AREAS)


def table(**series):
    """A row for each count that is not None, by condition_area and year."""
    rows = [
        f"{year},{name.replace('_', ',')},{count}\n"
        for name, counts in series.items()
        for year, count in zip(YEARS, counts, strict=True)
        if count is not None
    ]
    return "year,condition,area,count\n" + "".join(rows)


_ = None
USUAL = {f"Flu_{area}": (60, 55, 70, 58, 64) for area in AREAS}
MUMPS = {f"Mumps_{area}": (_, _, _, 40, 45) for area in AREAS}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("series", "said"),
    [
        (dict.fromkeys(USUAL, (60, 55, _, 58, 64)), ["No cases in 2020"]),
        (dict.fromkeys(USUAL, (60, 55, 1, 58, 64)), ["Hardly any cases in 2020"]),
        (USUAL | {"Flu_Elm": (60, 55, 70, 58, _)}, ["No cases for area Elm in 2022"]),
        (USUAL | {"Flu_Elm": (_,) * 5}, ["No cases for area Elm in 2018", "area Elm in 2019 to 2022"]),
        (USUAL | {"Mumps_Oak": (40, 45, _, 42, 39)}, ["No cases of 'Mumps' in 2020"]),
        (
            USUAL | {"Parotitis_Oak": (40, 45, 41, _, _), "Mumps_Oak": (_, _, _, 40, 45)},
            ["No cases of 'Mumps' in 2018", "'Mumps' in 2019 to 2020; 'Parotitis' in 2021 to 2022"],
        ),
        (dict.fromkeys(USUAL, (60, 55, 0, 58, 64)), []),
        (USUAL | MUMPS, []),
        (USUAL | {"Measles_Oak": (_, _, 300, _, _)}, []),
        ({"Measles_Oak": (1, _, 300, 2, 1), "Measles_Elm": (_, 1, 2, _, _)}, []),
    ],
    ids="year stray place never condition renamed stated-zero new-disease outbreak local-outbreak".split(),
)
def test_absent_rows(project, series, said):
    found = (
        project.write(population=POPULATION, cases=table(**series)).run("crude_rates").warning("absent-cases")
    )
    assert [*filter(None, re.split(r", where.*\[cases\]\.(?: The same holds for )?|\.$", found))] == said


def test_a_year_in_the_old_coding_is_noted(project):
    project.write(
        '[conditions]\nStroke = { codes = ["I60-I69"] }\nAny = { codes = ["*"] }',
        population=POPULATION,
        cases="year,condition,count\n2018,436,90\n2019,I64,85",
    ).run("crude_rates")
    assert project.rows("select condition, year from crude_rates where note is not null") == [
        ("Stroke", 2018)
    ]


@pytest.mark.slow
def test_a_month_without_reports(project):
    days = [datetime.date(2020, 1, 1) + datetime.timedelta(n) for n in range(366)]
    cases = "event_date\n" + "".join(f"{day}\n" for day in days if day.month != 5)
    project.write(population=POPULATION, cases=cases).run("crude_rates", "meta.freshness")
    assert "between 2020-04-30 and 2020-06-01" in project.warning("absent-days")


@pytest.mark.slow
def test_a_population_that_jumps(project):
    population = POPULATION.replace("2020,Elm,50000", "2020,Elm,5000")
    project.write(population=population, cases=table(**USUAL)).run("crude_rates")
    assert "area Elm goes from 50000 in 2019 to 5000 in 2020" in project.warning("population-jump")


@pytest.mark.slow
@pytest.mark.parametrize(("age", "is_warned"), [(70, True), (90, False)])
def test_more_cases_than_people(project, age, is_warned):
    population = "year,age,population\n2020,0,9000\n2020,65,30\n2020,85,30"
    project.write(population=population, cases=f"year,age,count\n2020,{age},35").run("crude_rates")
    assert bool(project.warning("impossible-rate")) == is_warned


@pytest.mark.slow
@pytest.mark.parametrize("is_list", [False, True])
@pytest.mark.parametrize(
    ("piled", "top_band", "is_warned"),
    [(90, 95, True), (90, 90, False), (99, 90, True)],
    ids=["top", "open", "99"],
)
def test_cases_piled_on_one_age(project, piled, top_band, is_warned, is_list):
    population = "year,age,population\n" + "".join(f"2020,{age},9000\n" for age in range(0, top_band + 1, 5))
    counts = {age: 60 if age == piled else 8 for age in range(80, piled + 1)}
    if is_list:
        cases = "year,age\n" + "".join(f"2020,{age}\n" * count for age, count in counts.items())
    else:
        cases = "year,age,count\n" + "".join(f"2020,{age},{count}\n" for age, count in counts.items())
    assert (
        bool(project.write(population=population, cases=cases).run("crude_rates").warning("top-coded-age"))
        == is_warned
    )


def clean_project(project, seed):
    """Poisson counts of diseases from very rare to common, as a table of counts or as lists, in one file or several."""
    draw = np.random.default_rng(seed)
    years, areas = range(2012, 2012 + draw.integers(1, 9)), [f"Area {n}" for n in range(draw.integers(1, 8))]
    sizes = {area: 10 ** draw.uniform(2, 3.5) for area in areas}
    strata = list(itertools.product(years, areas, "FM", range(0, 90, 5)))
    people = {
        stratum: round(sizes[stratum[1]] * 1.01 ** (stratum[0] - 2012) * draw.uniform(0.9, 1.1))
        for stratum in strata
    }
    is_list, files = seed % 2, {}
    for condition in ["A37", "A15.0", "C34.9"][: draw.integers(1, 4)]:
        rate, growth = 10 ** draw.uniform(-5.5, -2.7), draw.uniform(0.9, 1.1)
        risks = {area: draw.lognormal(0, 0.3) for area in areas}
        for (year, area, sex, age), count in people.items():
            count = draw.poisson(count * rate * risks[area] * growth ** (year - 2012))
            rows = files.setdefault(
                ["all", year, area, draw.integers(2) if is_list else condition][seed // 2 % 4], []
            )
            if is_list:
                days = (
                    datetime.date(year, 1, 1) + datetime.timedelta(int(n))
                    for n in draw.integers(365, size=count)
                )
                rows += [f"{day},{condition},{area},{sex},{age + draw.integers(5)}\n" for day in days]
            elif count:
                rows.append(f"{year},{condition},{area},{sex},{age}-{age + 4},{count}\n")
    header = "event_date,condition,area,sex,age\n" if is_list else "year,condition,area,sex,age_group,count\n"
    files.setdefault("all", []).append(
        "2012-06-01,A37,Area 0,F,89\n" if is_list else "2012,A38,Area 0,F,0-4,1\n"
    )
    for name, rows in files.items():
        project.file(f"cases/{name}.csv", header + "".join(rows))
    rows = "".join(f"{y},{a},{s},{age},{n}\n" for (y, a, s, age), n in people.items())
    return project.write(
        f"[rates]\nyears = [2012, {years[-1]}]", population=f"year,area,sex,age,population\n{rows}"
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(16), 115])  # in the last, one area has half the people by chance
def test_clean_random_projects_raise_no_warning(project, seed):
    clean_project(project, seed).run("crude_rates", "meta.freshness")
    assert project.warnings == ""


@pytest.mark.slow
def test_an_age_band_that_falls_silent(project):
    population = "year,age,population\n" + "".join(
        f"{year},{age},9000\n" for year in YEARS for age in (0, 65)
    )
    rows = [f"{year},{age},80\n" for year in YEARS for age in (30, 70) if (year, age) != (2020, 70)]
    project.write(population=population, cases="year,age,count\n" + "".join(rows)).run("crude_rates")
    assert "age band from 65 in 2020" in project.warning("absent-cases")
    assert project.rows("select year from crude_rates where note is not null") == [(2020,)]


@pytest.mark.slow
@pytest.mark.parametrize("row", ["2020-{:02}-01", "2020,{}"], ids=["dates", "month column"])
@pytest.mark.parametrize(("count", "is_warned"), [(40, True), (2, False)])
def test_a_year_that_lacks_some_of_its_months(project, row, count, is_warned):
    header = "year,month" if "," in row else "event_date"
    cases = f"{header},count\n" + "".join(
        f"{row.format(month)},{count}\n" for month in range(1, 13) if month != 6
    )
    found = project.write(population=POPULATION, cases=cases).run("crude_rates").warning("absent-days")
    assert ("11 of its 12 months" in found) == is_warned


@pytest.mark.slow
def test_a_place_that_stops_in_mid_year(project):
    days = [datetime.date(2019, 1, 1) + datetime.timedelta(n) for n in range(731)]
    rows = [
        f"{day},{area}\n"
        for day in days
        for area in AREAS
        if area != "Elm" or day < datetime.date(2020, 7, 1)
    ]
    project.write(population=POPULATION, cases="event_date,area\n" + "".join(rows)).run("weekly_counts")
    assert project.warning("absent-days").startswith("In 2020, area Elm has no case for 26 weeks")


@pytest.mark.slow
def test_a_list_of_codes_that_covers_little_of_the_old_coding(project):
    cases = "year,condition,count\n2018,431,9\n2018,436,80\n2019,I61,10\n2019,I64,75"
    project.write('[conditions]\nStroke = { codes = ["431", "I60-I69"] }', population=POPULATION, cases=cases)
    assert "from 9 to 85" in project.run("crude_rates").warning("coding-change")
    assert project.rows("select year from crude_rates where note is not null") == [(2018,)]


@pytest.mark.slow
def test_a_count_that_is_a_code(project):
    project.write(population=POPULATION, cases=table(Flu_Oak=(20, 9999, 22, 19, 21))).run("crude_rates")
    assert "line 3: a count of 9999" in project.warning("stand-in-count")
