"""Cases that are in none of the groups compared are in no comparator either."""

import pytest
from given_facts import run_on_strata
from report_support import content_of, findings

HIERARCHY = '[rates]\nby = [["region", "county"]]\n'
POPULATION = "year,region,county,age,population\n" + "".join(
    f"2020,{place},{age},5000\n"
    for place in ("Hill,Oak", "Hill,Elm", "Vale,Yew", "Vale,Fir")
    for age in (0, 65)
)


def cases(*unknown, each=30):
    known = [f",{county},70,{each}" for county in ("Oak", "Elm", "Yew", "Fir")]
    return "year,region,county,age,count\n" + "".join(f"2020,{row}\n" for row in [*known, *unknown])


@pytest.mark.slow
def test_each_level_is_set_against_the_cases_known_at_that_level(project):
    """Hill has 60 + 40 cases and Vale 60, so 80 are expected in each. The 100 with no region are in neither."""
    project.write(HIERARCHY, population=POPULATION, cases=cases("Hill,,70,40", ",,70,100")).run(
        "smr", "rate_ratios"
    )
    wanted = {
        ("All", "All"): 1,
        ("Hill", "All"): 1.25,
        ("Vale", "All"): 0.75,
        ("Hill", "Oak"): 1,
        ("Vale", "Yew"): 1,
    }
    for table, column in [("smr", "smr"), ("rate_ratios", "ratio")]:
        found = {row[:2]: row[2] for row in project.rows(f"select region, county, {column} from {table}")}
        assert {place: found[place] for place in wanted} == pytest.approx(wanted)
    assert project.value("select observed from smr where region = 'All'") == 260


@pytest.mark.slow
@pytest.mark.parametrize("config", ["", "[rates]\nadjust_for_sex = true"])
def test_the_sexes_are_set_against_the_cases_of_a_sex_that_has_people(project, config):
    project.write(
        config,
        population="year,sex,age,population\n"
        + "".join(f"2020,{s},{a},900\n" for s in "FM" for a in (0, 65)),
        cases="year,sex,age,count\n2020,F,70,30\n2020,M,70,10\n2020,,70,25\n2020,X,70,15",
    ).run("smr", "rate_ratios")
    both = (
        "select smr, ratio from smr join rate_ratios using (sex) where sex in ('Female', 'Male') order by sex"
    )
    assert project.rows(both) == [pytest.approx((1.5, 1.5)), pytest.approx((0.5, 0.5))]


def test_the_rate_among_known_groups_leaves_out_the_cases_of_no_group(project):
    """Of 20,000 young and 5,000 old, 10 and 50 fall ill. The standard has as many of each."""
    known = [(county, *band) for county in ("Oak", "Elm") for band in [(0, 5, 10_000), (65, 25, 2_500)]]
    strata, config = [*known, ("Unknown", 65, 40, None)], 'rates.by = ["county"]'
    run_on_strata(project, "county", strata, "known_rates", config=config, standard={0: 1, 65: 1})
    assert project.rows("select cases, left_out, crude_rate, rate from known_rates") == [
        pytest.approx((60, 40, 240, (50 + 1000) / 2))
    ]


@pytest.fixture(scope="module")
def published(shared_project):
    """One whole run, whose conditions have many or few cases of unknown county."""
    conditions = {"Many": cases(",,70,300"), "Few": cases(",,70,4"), "Rare": cases(",,70,4", each=300)}
    rows = [f"{name},{row}" for name, text in conditions.items() for row in text.splitlines()[1:]]
    header = "condition,year,region,county,age,count"
    return shared_project().write(HIERARCHY, population=POPULATION, cases="\n".join([header, *rows])).run()


@pytest.mark.slow
def test_the_report_does_not_call_every_group_lower_than_overall(published):
    assert published.rows(
        "select cases, left_out, crude_rate from known_rates where by_column = 'county' and condition = 'Many'"
    ) == [(120, 300, 300)]
    assert "no county differed clearly" in " ".join(findings(content_of(published), "Many"))
    assert "by county are too low in 2020: 300 of its 420" in published.warning("unknown-groups")


@pytest.mark.slow
@pytest.mark.parametrize(("condition", "each", "step"), [("Few", 30, 2), ("Rare", 300, 5)])
def test_released_expectations_do_not_give_away_a_few_unknown_cases(published, condition, each, step):
    """In full they would add up to the total less those 4. The step lies under each / √(4 × each + 4)."""

    def value(query):
        return published.value(f"{query} and condition = '{condition}'")

    assert value("select expected from smr where county = 'Oak'") == pytest.approx(each)
    shown = value("select distinct expected from release.smr where county not in ('All', 'Unknown')")
    assert shown % step == 0 and abs(shown - each) <= step / 2
    known = "from release.known_rates where by_column = 'county'"
    assert value(f"select [cases, left_out] {known}") == [None, None]
    assert published.codes(f"select note {known} and condition = '{condition}'") >= {"in_steps"}


@pytest.mark.slow
def test_a_rate_adjusted_for_sex_needs_a_case_with_a_sex(project):
    project.write(
        "[rates]\nadjust_for_sex = true",
        population="year,area,sex,age,population\n"
        + "".join(f"2020,{p},{s},{a},900\n" for p in "ABC" for s in "FM" for a in (0, 65)),
        cases="year,area,sex,age\n2020,A,F,70\n2020,B,,70",
    ).run("adjusted_rates")
    found = project.noted(
        "select rate > 0, note from adjusted_rates where sex = 'All' and area <> 'All' order by area"
    )
    assert [row[0] for row in found] == [True, None, False] and "every_sex_unknown" in found[1][1]
