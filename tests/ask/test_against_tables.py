"""rates() against the stored tables on random projects and settings, and against the twin where they have no row."""

import itertools
import random
from dataclasses import replace

import pytest
import rates_twin as twin

BANDS = {0: "0-14", 15: "15-44", 45: "45-64", 65: "65+"}
COUNTIES = {"Ash": "North", "Birch": "North", "Cedar": "South"}
FIGURES = """cases, person_years, crude_rate, crude_lower, crude_upper,
    adjusted_rate, adjusted_se, adjusted_lower, adjusted_upper"""
STORED = """
    select {keys}, c.cases, c.person_years, c.rate, c.ci_lower, c.ci_upper, a.rate, a.se, a.ci_lower, a.ci_upper, a.note
    from crude_rates as c join adjusted_rates as a using (condition, year, years_pooled{by})
    where condition = '{condition}' and standard = '{standard}'"""


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def random_project(project, seed):
    """Returns its `by` columns. The first seeds between them take every kind of setting."""
    draw = random.Random(seed)
    by = [[["district", "county"], "sex"], ["county"], [], ["sex", "county"]][seed % 4]
    counts = [1, 1, 2, 30, *draw.choice([[], [], [0.25], ["Suppressed"]])]
    places = [*COUNTIES] * 5 + ["Unknown"]
    cases = [
        (draw.choice(["A", "B"]), year, draw.choice(places), draw.choice("FFFMMMU"), age, draw.choice(counts))
        for year in (2010, 2011, 2012)
        for age in draw.choices([3, 20, 50, 70, 80, ""], k=draw.choice([4, 30]))
    ]
    people = [
        (year, district, county, sex, band, 0 if draw.random() < 0.1 else draw.randint(100, 9000))
        for year in draw.choice([(2010, 2011, 2012), (2010, 2011)])
        for (county, district), sex, band in itertools.product(COUNTIES.items(), "FM", BANDS.values())
    ]
    columns = [name for entry in by for name in ([entry] if isinstance(entry, str) else entry)]
    project.write(
        f"""
        sources.population.repeated = "sum"
        cases.covers = [2010-01-01, 2012-{draw.choice(["12-31", "06-30"])}]
        conditions.A.codes = ["A"]
        conditions.B = {{ codes = ["B"], sex = "Female", ages = [15, 64] }}
        [rates]
        by = {by}
        years = [2010, 2012]
        pooled_years = [3]
        standards = ["esp2013", "segi1960"]
        per = {draw.choice([1000, 100000])}
        confidence = {draw.choice([0.95, 0.8, 0.999])}
        interval = "{["fay-feuer", "tiwari", "dobson", "normal"][(seed + seed // 4) % 4]}"
        crude_interval = "{draw.choice(["exact", "normal"])}"
        adjust_for_sex = {str(seed % 3 != 2).lower()}
        {draw.choice(["", "round_specific_rates = 1"])}
        """,
        cases=table("condition,year,county,sex,age,count", cases),
        population=table("year,district,county,sex,age_group,population", people),
    ).run("rates", "specific_rates")
    return columns


def close(row):
    return tuple(pytest.approx(v, rel=1e-6, abs=1e-9) if isinstance(v, float) else v for v in row)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(8), 28, 36])
def test_every_stored_row_can_be_asked_for(project, seed):
    by, draw = random_project(project, seed), random.Random(seed)
    condition, standard, more = (
        "AB"[seed // 2 % 2],
        draw.choice(["esp2013", "segi1960"]),
        "".join(f", {c}" for c in by),
    )
    select = STORED.format(
        keys=f"year - years_pooled + 1, year{more}", by=more, condition=condition, standard=standard
    )
    stored = {row[: 2 + len(by)]: row[2 + len(by) :] for row in project.rows(select)}

    def asked(options, figures=f"{FIGURES}, note", function="rates", rest=""):
        call = f"{function}('{condition}', standard := '{standard}', {options})"
        rows = project.rows(f"select year_from, year_to{more}, {figures} from {call} {rest}")
        return {row[: 2 + len(by)]: row[2 + len(by) :] for row in rows}

    found = {}
    for size in range(len(by) + 2):
        for names in itertools.combinations(["year", *by], size):
            if "district" not in names or "county" not in names:
                found |= asked(f"group_by := {list(names)}")
    assert found.keys() == stored.keys()
    for key, row in found.items():
        assert row == close(stored[key]), key

    key = draw.choice([key for key in stored if "Unknown" not in key])
    labels = "".join(
        f", {name} := ['{label}']"
        for name, label in zip(by, key[2:], strict=True)
        if name != "district" or key[3] == "All"
    )
    options = f"years := [{key[0]}, {key[1]}]{labels}"
    assert asked(options) == {key: close(stored[key])}
    sums = asked(options, "sum(weight), sum(contribution)", "worksheet", "group by all")
    assert sums == {key: close((1.0, stored[key][5]))}
    same = " and ".join(
        [f"year = {key[1]}", *(f"{name} = '{label}'" for name, label in zip(by, key[2:], strict=True))]
    )
    [band] = project.rows(f"""
        select cases, person_years, rate, ci_lower, ci_upper from specific_rates
        where condition = '{condition}' and age_from = 45 and years_pooled = {key[1] - key[0] + 1} and {same}""")
    assert asked(f"{options}, ages := [45, 64]")[key][:5] == close(band)


@pytest.mark.parametrize("interval", ["fay-feuer", pytest.param("tiwari", marks=pytest.mark.slow)])
def test_a_choice_that_no_table_has_agrees_with_the_twin(project, interval):
    draw, years = random.Random(1), range(2010, 2014)
    population = {
        key: draw.randint(1, 5000) for key in itertools.product(years, COUNTIES, ["Female", "Male"], BANDS)
    }
    cases = [("A", *key, draw.choice([0, 1, 9])) for key in population]
    standard = {0: 5, 15: 7, 45: 3, 65: 1}
    project.write(
        f'rates = {{ standards = ["mine.csv"], interval = "{interval}" }}',
        population=table(
            "year,area,sex,age_group,population",
            [(*key[:3], BANDS[key[3]], n) for key, n in population.items()],
        ),
        cases=table("condition,year,area,sex,age,count", cases),
        mine=table("age_group,population", [(BANDS[band], weight) for band, weight in standard.items()]),
    ).run("rates")

    def is_chosen(year, area, sex, band):
        return area != "Birch" and band in (15, 45)

    region = twin.Region(population, cases, {15: 7, 45: 3}, years, 2, interval, "All")
    region = replace(
        region,
        population={key: n for key, n in population.items() if is_chosen(*key)},
        cases=[case for case in cases if is_chosen(*case[1:5])],
    )
    call = "rates('A', years := [2011, 2012], ages := [15, 64], area := ['Cedar', 'Ash'], group_by := 'sex')"
    groups = [("A", 2012, 2, "All", sex) for sex in ("Female", "Male")]
    assert project.rows(f"select area, sex, {FIGURES} from {call}") == [
        close(("Ash + Cedar", group[4], *twin.crude(region, group), *twin.adjusted(region, group)))
        for group in groups
    ]
