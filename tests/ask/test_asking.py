import json

import numpy as np
import pytest
from scipy import special
from support import Project, command

import midyear

pytestmark = pytest.mark.slow  # whole runs

ODD = 'O\'Neil, "East"); --'
POPULATION = "\n".join(
    f'{year},"{area.replace(chr(34), 2 * chr(34))}",{age},1000'
    for year in (2020, 2021)
    for area in ("North", "South", ODD)
    for age in ("0-0", "1-39", "40-64", "65+")
)
CASES = "year,ages,age,count\n2020,North,50,40\n2021,South,50,20\n2021,South,70,3\n2021,South,,2"


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    """Its one `by` column has the name of a parameter, and it keeps no records."""
    config = 'keep_records = false\nrates = { by = ["ages"], confidence = 0.9 }'
    return (
        Project(tmp_path_factory.mktemp("asked"))
        .write(config, cases=CASES, population=f"year,ages,age_group,population\n{POPULATION}")
        .run()
    )


def shell(project, *options):
    return command("rates", "All cases", "--project", project.folder, "--format", "json", *options)


def test_gamma_quantiles_agree_with_scipy(asked):
    shapes = np.r_[np.exp(np.random.default_rng(0).uniform(-5, 36, 3000)), 1:200]
    rows = asked.rows(
        f"select poisson_lower(n), poisson_upper(n) from unnest({shapes.tolist()}::double[]) as t(n)"
    )
    expected = np.c_[special.gammaincinv(shapes, 0.05), special.gammaincinv(shapes + 1, 0.95)]
    assert np.array(rows) == pytest.approx(expected, rel=1e-6, abs=0)
    assert asked.rows("select poisson_lower(count(*) - 1), poisson_upper(null), poisson_upper(-1)") == [
        (0, None, None)
    ]


def test_the_shell_and_python_ask_the_same(asked):
    [row] = json.loads(
        shell(asked, "--years", "2020-2021", "--ages", "40-64", "--where", "ages=North,South").stdout
    )
    assert (row["ages"], row["cases"], row["person_years"], row["crude_rate"]) == (
        "North + South",
        60,
        4000,
        1500,
    )
    assert row["note"].startswith("cases of unknown age are left out: 2")
    frame = midyear.rates(
        asked.folder, "All cases", years=range(2020, 2022), ages=(40, 64), where={"ages": ["North", "South"]}
    )
    assert frame.to_dict("records") == [row]


def test_a_small_count_gets_a_note_and_a_worksheet_its_terms(asked):
    rows = json.loads(
        shell(asked, "--ages", "40+", "--by", "year", "--worksheet", "--standard", "esp2013").stdout
    )
    # The European standard has 33,500 people aged 40 to 64, and 19,500 older.
    found = [(row["year_from"], row["age_group"], row["cases"], "small" in str(row["note"])) for row in rows]
    assert found == [
        (2020, "40-64", 40, False), (2020, "65+", 0, False), (2021, "40-64", 20, False), (2021, "65+", 3, True),
    ]  # fmt: skip
    assert rows[3]["contribution"] == pytest.approx(19_500 / 53_000 * 100)


def test_a_label_stays_text(asked):
    assert [row["ages"] for row in json.loads(shell(asked, "--where", f"ages={ODD}").stdout)] == [ODD]


def test_a_standard_that_does_not_fit_leaves_the_crude_rate(asked):
    [(crude, adjusted, note)] = asked.rows(
        "select crude_rate, adjusted_rate, note from rates('All cases', ages := [1, 64])"
    )
    assert (crude, adjusted, "does not fit" in note) == (500, None, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--years", "2019-2021"], "no year 2019. The years are 2020 to 2021"),
        (["--years", "2021-2020"], "the first and the last"),
        (["--years", "lately"], "--years takes a number"),
        (["--ages", "45-64"], "cut the band 40-64. The bands are 0, 1-39, 40-64, 65+"),
        (["--ages", "65-84"], "cut the band 65+"),
        (["--where", "ages=North,Suth"], "no ages 'Suth'. Choose from: South"),
        (["--where", "county=North"], "The rates are by: ages"),
        (["--by", "sex"], "group_by cannot take 'sex'"),
        (["--standard", "esp"], "no standard 'esp'"),
        (["--standard", "who2000", "--ages", "1-64"], "do not nest"),
    ],
)
def test_a_fault_is_named_with_the_choices(asked, options, message):
    refused = shell(asked, *options)
    assert (refused.returncode, message in refused.stderr) == (2, True), refused.stderr


def test_a_fault_shows_however_little_of_the_result_is_used(asked):
    for call in (
        "rates('Flu')",
        "worksheet('All cases', by_ages := ['North', 'x'])",
        "rates('All cases', by_ages := [])",
        "rates('All cases', years := [2020, null])",
    ):
        with pytest.raises(Exception, match="Choose from|takes"):
            asked.rows(f"select count(*) from {call} where cases > 0")


def test_a_label_says_whom_a_rate_is_for(project):
    project.write(
        'conditions.Cervix = { codes = ["*"], sex = "Female" }',
        cases="year,area,sex\n2020,A,F\n2020,,F",
        population="year,area,sex,population\n2020,A,F,100\n2020,A,M,300",
    ).run("rates")
    call = "rates('Cervix', sex := ['Female', 'Male'], area := ['A', 'Unknown'])"
    [(sex, people, note)] = project.rows(f"select sex, person_years, note from {call}")
    assert (sex, people, "Unknown group" in note) == ("Female", 100, True)


def test_a_warehouse_without_the_functions_says_so(project):
    project.write(population="year,population\n2020,1").run()
    with pytest.raises(midyear.ConfigError, match="has no rates"):
        midyear.rates(project.folder, "All cases")
    assert project.value("select poisson_upper(0)") == pytest.approx(-np.log(0.025))
