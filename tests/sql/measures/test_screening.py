"""Expected values are from epiR's epi.tests, or where marked a numeric delta method in R."""

import itertools

from pytest import approx

HEADER = "study,true_positive,false_positive,false_negative,true_negative\n"


def test_validity_and_agreement(project):
    project.write("[measures]\nscreening_prevalence = [0.01]", screening=HEADER + "t,90,40,10,860").run(
        "screening"
    )
    found = project.rows("select measure, estimate, ci_lower, ci_upper from screening")
    assert {name: tuple(values) for name, *values in found} == {
        "sensitivity": approx((0.9, 0.82563433849509, 0.9447708629393)),
        "specificity": approx((0.9555555555556, 0.94004554823201, 0.9671932069695)),
        "ppv": approx((0.6923076923077, 0.60840189177110, 0.7651744308464)),
        "npv": approx((0.9885057471264, 0.97897174735851, 0.9937447464860)),
        "prevalence": approx((0.1, 0.08290944359310, 0.1201519631953)),
        "apparent_prevalence": approx((0.13, 0.11056377462484, 0.1522680266545)),
        "positive_likelihood_ratio": approx((20.25, 14.85382306248092, 27.6065291928630)),
        "negative_likelihood_ratio": approx((0.1046511627907, 0.05811795033830, 0.1884420529233)),
        "kappa": approx((0.754901960784, 0.690212515682, 0.819591405887)),  # delta
        "ppv_at_prevalence": approx((0.169811320755, 0.130463981467, 0.218049806513)),  # delta
        "npv_at_prevalence": approx((0.998944033791, 0.998100161178, 0.999413294422)),  # delta
    }


def test_every_pattern_of_zero_cells_gives_a_value_or_a_note(project):
    lines = [f"s{''.join(cells)},{','.join(cells)}" for cells in itertools.product("07", repeat=4)]
    project.write(
        "[measures]\nscreening_prevalence = [0.01, 0.5]",
        screening=HEADER + "\n".join([*lines, "h,Suppressed,1,1,3"]),
    ).run("screening")
    assert project.rows("from screening where estimate + ci_lower + ci_upper is null and note is null") == []
    assert project.rows("from screening where ci_lower = ci_upper") == []
    perfect = dict(project.rows("select measure, estimate from screening where study = 's7007'"))
    assert (perfect["kappa"], perfect["ppv_at_prevalence"], perfect["positive_likelihood_ratio"]) == (
        1,
        1,
        None,
    )
    assert project.rows(
        "select measure from screening where study = 'h' and estimate is not null order by 1"
    ) == [
        ("npv",),
        ("specificity",),
    ]
