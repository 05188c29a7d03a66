import re
from xml.etree import ElementTree

import pytest
from scipy.stats import poisson

from midyear.outputs.report.canvas import HALF, VERMILION, draw, shortened
from midyear.outputs.report.charts import Curves, Ranking, funnel_limits
from midyear.outputs.report.number import Number
from midyear.outputs.report.wording import interval_of, listed, value_of


def parts(chart, name):
    return [
        e for e in ElementTree.fromstring(draw(chart, HALF, "chart")).iter() if e.tag.endswith("}" + name)
    ]


def test_a_point_sits_at_its_value_on_the_labelled_axis():
    chart = Ranking("Rate", [("High", Number(75, 60, 100)), ("Low", Number(20, 10, 55))], 50, "Overall")
    ticks = {text.text: float(text.get("x")) for text in parts(chart, "text")}
    *_, point = sorted(
        (use for use in parts(chart, "use") if VERMILION in use.get("style")), key=lambda u: float(u.get("y"))
    )
    assert 100 * (float(point.get("x")) - ticks["0"]) / (ticks["100"] - ticks["0"]) == pytest.approx(
        75, abs=0.05
    )


def test_a_line_does_not_bridge_a_hidden_value():
    values = [Number(5), Number(6), Number(None, hidden=True), Number(8), Number(9)]
    chart = Curves("Year", "Rate", {year: str(year) for year in range(5)}, {"All": values})
    [line] = [path for path in parts(chart, "path") if "stroke-width: 1.4" in path.get("style", "")]
    assert re.findall("[ML]", line.get("d")) == ["M", "L", "M", "L"]
    assert len(parts(chart, "use")) == 4


@pytest.mark.parametrize("observed", [3, 20, 150])
def test_the_funnel_runs_where_the_exact_test_turns(observed):
    import numpy as np

    (upper_x, upper_y), (lower_x, lower_y) = funnel_limits(0.05, 200)
    assert poisson.sf(observed - 1, np.interp(observed, upper_x * upper_y, upper_x)) == pytest.approx(
        0.025, rel=0.02
    )
    assert poisson.cdf(observed, np.interp(observed, lower_x * lower_y, lower_x)) == pytest.approx(
        0.025, rel=0.02
    )


def test_long_labels_keep_the_end_that_tells_them_apart():
    short = shortened("Metropolitan Borough of Aldermere and the Isles, ward 17", 100)
    assert short.startswith("Metro") and short.endswith("ward 17") and len(short) < 32


def test_an_interval_that_touches_the_reference_is_no_difference():
    assert [Number(2, lower, 3).against(1) for lower in (0.99, 1, 1.01)] == [0, 0, 1]
    assert [Number(2, 1, upper).against(Number(5, 3, 7)) for upper in (2.9, 3)] == [-1, 0]
    assert Number(9).against(1) == 0


def test_numbers_keep_their_released_digits():
    assert value_of(Number(0.00042, 0.0003, 0.0006, decimals=1)) == "0.00042"
    assert interval_of(Number(-1.5, -2.25, 0.0, decimals=1)) == "−2.25 to 0.0"
    assert interval_of(Number(1.1, 0.964, 12, figures=3)) == "0.964–12.0"
    assert [value_of(n) for n in (Number(1200, decimals=1), Number(None, hidden=True), Number(None))] == [
        "1,200.0",
        "*",
        "–",
    ]
    assert listed(list("ABCDE"), 3) == "A, B and 3 others"
