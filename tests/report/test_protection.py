"""How protected figures are printed, and that their rounding changes no verdict."""

import random
from dataclasses import replace

import pytest
from report_support import altered, blocks, content_of, figure, findings, outline
from support import Project

from midyear.core.notes import note_words
from midyear.core.table import Estimate
from midyear.outputs.published import protection
from midyear.outputs.report.canvas import HALF, draw
from midyear.outputs.report.cohort_charts import Step, Survival
from midyear.outputs.report.content import Report, Section, Table
from midyear.outputs.report.layout import lay_out
from midyear.outputs.report.number import Number
from midyear.outputs.report.result import Result, Row
from midyear.outputs.report.sections.tables import row_notes
from midyear.outputs.report.wording import interval_of, value_of
from midyear.settings.release import ReleaseSection

IN_STEPS, HIDDEN_COUNT = note_words("in_steps"), note_words("hidden_count")


def row(value=None, lower=None, upper=None, rounding="rate", note=IN_STEPS, **counts):
    estimates = {"x": Estimate(column="x", lower="low", upper="high", rounding=rounding)}
    result = Result(counts=list(counts), estimates=estimates, fewest_steps=2.92)
    return Row(result, {"x": value, "low": lower, "high": upper, "note": note, **counts})


@pytest.mark.parametrize(
    ("given", "printed"),
    [
        ((58.0, 52.0, 64.0), "58 52–64"),
        ((5.0, 4.5, 6.0), "5.0 4.5–6.0"),
        ((1.2, 1.01, 1.4, "ratio"), "1.2 1.01–1.4"),
        ((0.7, 0.5, 0.99, "ratio"), "0.7 0.5–0.99"),
        ((1.0, 0.9, 1.1, "ratio"), "1.0 0.9–1.1"),
        ((0.0, -8.0, 8.0), "0 −8 to 8"),
        ((58.0, 52.0, 64.0, "rate", None), "58.0 52.0–64.0"),
    ],
)
def test_a_figure_in_steps_has_the_decimals_of_its_step(given, printed):
    number = row(*given).number()
    assert f"{value_of(number)} {interval_of(number)}" == printed


def test_a_column_leaves_room_for_the_decimals_that_a_figure_lacks():
    table = Table("", "", "", ["Rate"], [[Number(58)], [Number(7.5)], [Number(0.25)]])
    view = lay_out(Report("", "", 2021, "", "", [], "95%", [Section("", "", [table])]), lambda *_: None)
    assert [len(cell["room"]) for [cell] in view["sections"][0]["blocks"][0]["rows"]] == [3, 1, 0]


def test_a_withheld_figure_and_a_count_hidden_alone_are_hidden_but_no_other_blank_is():
    withheld = row(note=note_words("withheld").format(reason=note_words("reveals_ages")), cases=15)
    assert [value_of(withheld.number(column)) for column in ("x", "cases")] == ["*", "15"]
    lacking = row(note=f"partial year; {IN_STEPS}; {HIDDEN_COUNT}", events=None)
    assert [value_of(lacking.number(column)) for column in ("x", "events")] == ["–", "*"]
    assert row_notes([lacking]) == "Notes on some rows: partial year."


def test_rounding_makes_no_difference_between_two_rates_and_loses_no_plain_one():
    def released(rate, error):
        step = max(step for step in (1, 2, 5, 10) if step <= error)
        centre, margin = step * round(rate / step), step * round(1.96 * error / step)
        return row(centre, centre - margin, centre + margin).number()

    chance = random.Random(1)
    for _ in range(5000):
        errors, z, rate = (
            [chance.uniform(1, 15) for _ in "ab"],
            chance.uniform(0, 6),
            chance.uniform(200, 300),
        )
        difference = z * (errors[0] ** 2 + errors[1] ** 2) ** 0.5
        low, high = released(rate, errors[0]), released(rate + difference, errors[1])
        assert high.against(low) == -low.against(high) in ([0] if z < 1.96 else [1] if z > 4.7 else [0, 1])


def test_a_survival_curve_may_lack_its_first_points():
    hidden, shown = Number(None, hidden=True), Number(90, 85, 94)
    steps = [Step(0, 1, hidden, hidden), Step(1, 2, Number(80), shown), Step(2, 3, hidden, hidden)]
    late, whole = (
        draw(Survival("Years", {"All": curve}), HALF, "chart")
        for curve in (steps, [replace(steps[0], survival=shown), *steps[1:]])
    )
    assert late != whole and ">*<" in late and ">80<" in late


def test_each_method_is_described_as_it_is():
    suppress, rounded, perturb = (
        protection(ReleaseSection(method=m)) for m in ("suppress", "round", "perturb")
    )
    assert "from 1 to 9" in suppress and "shown are exact" in suppress
    assert "from 1 to 9" in rounded and "nearest 5" in rounded and "exact" not in rounded
    assert "up to 3" in perturb and "under 10 is hidden, zeros too" in perturb and "exact" not in perturb
    assert protection(ReleaseSection(threshold=1)) == "No count is hidden for being small."


def test_every_group_of_the_demo_is_ranked_on_the_side_of_its_unrounded_ratio(demo, demo_report):
    compared = []
    for condition in ("All deaths", "Ischaemic heart disease deaths", "Campylobacteriosis"):
        ranking = figure(demo_report, condition, "Age-adjusted rate by county")
        true = demo.rows(
            f"""select county, (round(ci_lower, 2) > 1)::int - (round(ci_upper, 2) < 1)::int from rate_ratios
            where condition = '{condition}' and year = 2024 and sex = 'All'
                and years_pooled = {3 if "2022" in ranking.title else 1}"""
        )
        compared += ranking.chart.sides
        assert ranking.chart.sides == [dict(true)[county] for county, _ in ranking.chart.rows]
    assert set(compared) == {-1, 0, 1}
    assert IN_STEPS not in outline(demo_report) and HIDDEN_COUNT not in outline(demo_report)


def test_pooled_years_do_not_conceal_the_demos_outbreak(demo_report):
    assert [text for text in findings(demo_report, "Pertussis") if "higher than overall in Kestrel" in text]


@pytest.fixture(scope="module")
def areas(tmp_path_factory):
    """A is twice the rest, and E a seventh. Women and men are alike."""
    counts = {"A": 100, "B": 50, "C": 50, "D": 50, "E": 7}
    cells = [(area, sex) for area in counts for sex in "FM"]
    project = Project(tmp_path_factory.mktemp("areas")).write(
        '[release]\nmethod = "round"',
        cases="year,area,sex,age,count\n" + "".join(f"2022,{a},{s},60,{counts[a]}\n" for a, s in cells),
        population="year,area,sex,age,population\n"
        + "".join(f"2022,{a},{s},{age},5000\n" for a, s in cells for age in (0, 50)),
    )
    return project.run()


@pytest.mark.slow
def test_a_group_whose_rate_is_withheld_is_judged_by_its_smr(areas, tmp_path):
    sql = "update release.adjusted_rates set rate = null, note = 'withheld: few' where area = 'E'"
    report = content_of(altered(areas, tmp_path / "copy", {}, sql))
    assert findings(report, "All cases")[2].endswith("higher than overall in A, and lower in E.")
    assert value_of(blocks(report, "All cases", Table)[-1].rows[-1][3]) == "*"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("male", "verdict"),
    [(100, "not clearly different"), (120, "too close to tell"), (130, "higher in males")],
)
def test_the_sexes_get_no_verdict_that_rounding_leaves_open(areas, tmp_path, male, verdict):
    # A step of 5 moves a limit by up to 5.
    sql = f"""update release.adjusted_rates set rate = if(sex = 'Male', {male}, 100), note = '{IN_STEPS}';
        update release.adjusted_rates set ci_lower = rate - 10, ci_upper = rate + if(rate > 100, 15, 10)"""
    assert verdict in findings(content_of(altered(areas, tmp_path / "copy", {}, sql)), "All cases")[1]


@pytest.mark.slow
def test_an_earlier_release_that_rounded_still_allows_for_the_count_in_an_smr(areas, tmp_path):
    def outside(name, sql):
        close = "update release.smr set observed = 15, smr = 1.9, ci_lower = 1.05, ci_upper = 3.1;"
        report = content_of(altered(areas, tmp_path / name, {}, close + sql))
        return figure(report, "All cases", "Funnel").alt.rpartition(": ")[2]

    assert outside("now", "") == "A, B, C, D and E."
    assert outside("earlier", "alter table release.suppression_summary drop withheld_rows") == "none."
