"""Simulated years of cases at known rates: 95% limits must cover the truth about 95% of the time."""

import numpy as np
import pytest

pytestmark = pytest.mark.slow

TRIALS = 2000  # each trial is a condition; the standard error of a 95% coverage is 0.5%
BANDS = ["0-19", "20-39", "40-59", "60-79", "80+"]
STANDARD = np.array([30, 30, 22, 14, 4]) / 100
PEOPLE = {"Old": np.array([8, 10, 14, 16, 6]) * 1000, "Young": np.array([60, 70, 35, 15, 3]) * 1000}
BASE = np.array([10, 20, 80, 300, 900]) / 100_000
RISK = {"Old": 1.3, "Young": 1.0}
ADJUSTED = RISK["Old"] * STANDARD @ BASE * 100_000


def simulate(project, settings, *tables):
    draw = np.random.default_rng(1953)
    cases = [
        f"T{trial},2020,{area},{band},{count}"
        for area, people in PEOPLE.items()
        for trial, counts in enumerate(draw.poisson(people * BASE * RISK[area], (TRIALS, len(BANDS))))
        for band, count in zip(BANDS, counts, strict=True)
    ]

    def by_band(header, columns):
        rows = [
            f"{start}{band},{n}" for start, ns in columns.items() for band, n in zip(BANDS, ns, strict=True)
        ]
        return "\n".join([header, *rows])

    project.write(
        f'[rates]\nstandards = ["standard.csv"]\n{settings}',
        cases="\n".join(["condition,year,area,age_group,count", *cases]),
        population=by_band("year,area,age_group,population", {f"2020,{a},": n for a, n in PEOPLE.items()}),
        standard=by_band("age_group,population", {"": STANDARD}),
        reference_rates=by_band("condition,age_group,rate", {f"T{t},": BASE.round(6) for t in range(TRIALS)}),
    ).run(*tables)


def coverage(project, table, truth):
    return project.value(
        f"select avg(({truth} between ci_lower and ci_upper)::int) from {table} where area = 'Old'"
    )


@pytest.mark.parametrize("interval", ["fay-feuer", "tiwari", "dobson", "normal"])
def test_adjusted_limits_cover_the_true_rate(project, interval):
    simulate(project, f'interval = "{interval}"', "adjusted_rates")
    assert 0.935 <= coverage(project, "adjusted_rates", ADJUSTED) <= 0.975


def test_crude_smr_and_ratio_limits_cover_the_truth(project):
    simulate(project, 'reference = "reference_rates"', "crude_rates", "smr", "rate_ratios")
    old, young = PEOPLE["Old"], PEOPLE["Young"]
    crude = RISK["Old"] * old @ BASE / old.sum() * 100_000
    # The whole region contains the area, so this coverage depends on the covariance term.
    whole = STANDARD @ (BASE * (RISK["Old"] * old + young) / (old + young)) * 100_000
    for table, truth in [("crude_rates", crude), ("smr", RISK["Old"]), ("rate_ratios", ADJUSTED / whole)]:
        assert 0.935 <= coverage(project, table, truth) <= 0.975, table
