"""With 600 trials, the standard error of a 95% coverage is 0.9%."""

import coverage_trials as trials
import pytest
from pytest import approx

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("trial", "settings"),
    [
        (trials.by_age, {"people": 200_000}),
        (trials.inequality, {"cases": 300}),
        (trials.smoothing, {"areas": 100, "expected": 50}),
    ],
)
def test_limits_cover_the_truth(project, trial, settings):
    shares = trial(project, 600, **settings)
    assert shares == dict.fromkeys(shares, approx(0.95, abs=0.025))


def test_a_straight_trend_is_covered_and_seldom_said_to_turn(project):
    shares = trials.joinpoints(project, 600, years=10, turn=0)
    assert shares.pop("share turned") < 0.05
    assert shares == dict.fromkeys(shares, approx(0.95, abs=0.025))
