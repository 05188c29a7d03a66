"""Expected values are from R: epiR's epi.2by2, epitools and mantelhaen.test, or where marked a numeric delta method."""

import itertools

import pytest
from pytest import approx
from support import first_quick

from midyear import DataError
from midyear.core.notes import note_codes

HEADER = "study,design,stratum,exposed_cases,exposed_total,unexposed_cases,unexposed_total\n"
STRATA = ["young,12,80,9,150", "middle,30,95,14,110", "old,5,20,0,31", "empty,0,0,0,0", "Total,47,195,23,291"]
ODDS_RATIO = (3.70035252644, 2.16149726351, 6.33477962294)
ODDS_RATIO_MH = (3.44294127019, 1.99758651627, 5.93408320161)
EXPECTED = {
    "cohort": {
        "risk_ratio": (3.04949832776, 1.91626479619, 4.85289928066),
        "risk_ratio_mh": (2.80330544566, 1.76702913741, 4.44730720921),
        "risk_difference": (0.161987840338, 0.0944257876227, 0.229549893054),
        "number_needed_to_treat": (6.17330287206, 4.35635140882, 10.5903273372),
        "odds_ratio": ODDS_RATIO,
        "odds_ratio_mh": ODDS_RATIO_MH,
        "attributable_fraction_exposed": (0.672077209914, 0.478151452771, 0.793937614987),
        "attributable_fraction_population": (0.451251840943, 0.247492306694, 0.599838586705),
    },
    "Case control": {
        "odds_ratio": ODDS_RATIO,
        "odds_ratio_mh": ODDS_RATIO_MH,
        "attributable_fraction_exposed": tuple(1 - 1 / ratio for ratio in ODDS_RATIO),
        "attributable_fraction_population": (0.489978678038, 0.281721066003, 0.637854130835),
    },
    "person_time": {
        "rate_ratio": (3.04949832776, 1.85192481339, 5.02149978433),
        "rate_ratio_mh": (2.80330544566, 1.69980570087, 4.62318806064),
        "rate_difference": (0.161987840338, 0.085885780602, 0.238089900075),
        "attributable_fraction_exposed": (0.672077209914, 1 - 1 / 1.85192481339, 1 - 1 / 5.02149978433),
        "attributable_fraction_population": (0.451251840943, 0.232977869180, 0.607410881682),  # delta
    },
}


def measures(project, where, columns="estimate, ci_lower, ci_upper"):
    return {
        name: tuple(rest)
        for name, *rest in project.rows(f"select measure, {columns} from associations where {where}")
    }


def test_each_design_gives_its_own_measures_and_no_others(project):
    lines = [f"{design},{design},{stratum}" for design in EXPECTED for stratum in STRATA]
    project.write(two_by_two=HEADER + "\n".join(lines)).run("associations")
    for design, expected in EXPECTED.items():
        found = measures(project, f"study = '{design}' and estimate is not null")
        assert found == {name: approx(values) for name, values in expected.items()}
    assert project.value("select rows from meta.attrition where reason = 'total row'") == 3


def test_a_protective_exposure(project):
    project.write(
        '[measures]\ngood_outcomes = ["cure"]',
        two_by_two=HEADER + "vaccine,cohort,,10,1000,40,1000\nCure,cohort,,3,10,2,10\nrisk,cohort,,3,10,2,10",
    ).run("associations")
    vaccine = measures(project, "study = 'vaccine'")
    assert vaccine["prevented_fraction_population"] == approx(
        (0.375, 0.281100856253, 0.456634489834)
    )  # delta
    assert vaccine["prevented_fraction_exposed"] == approx(
        tuple(1 - vaccine["risk_ratio"][i] for i in (0, 2, 1))
    )
    assert vaccine["attributable_fraction_exposed"] == (None, None, None)
    assert project.noted(
        "select study, ci_upper is null, note from associations where measure = 'number_needed_to_treat' order by 1"
    ) == [
        ("Cure", True, {"benefit", "difference_may_be_zero"}),
        ("risk", True, {"harm", "difference_may_be_zero"}),
        ("vaccine", False, {"benefit"}),
    ]


def test_every_pattern_of_zero_cells_gives_a_value_or_a_note(project):
    lines = [
        f"{design} {a}{b}{c}{d},{design},only,{a},{a + b},{c},{c + d}"
        for design in ("cohort", "case-control", "person-time")
        for a, b, c, d in itertools.product((0, 3), repeat=4)
    ]
    lines += ["hidden,cohort,1,Suppressed,10,2,10", "unstated,cohort,1,Not Stated,10,2,10"]
    lines += ["hidden,cohort,2,1,10,2,10", "unstated,cohort,2,1,10,2,10"]
    project.write(two_by_two=HEADER + "\n".join(lines)).run("associations")
    assert (
        project.rows("from associations where estimate + ci_lower + ci_upper is null and note is null") == []
    )
    assert project.rows("from associations where measure like '%ratio%' and estimate = 0") == []
    assert project.noted(
        "select estimate, note from associations where study = 'cohort 3303' and measure = 'risk_ratio'"
    ) == [(None, {"zero_unexposed_cases"})]
    assert measures(project, "study = 'cohort 3303'")["risk_difference"][0] == 0.5
    assert measures(project, "study = 'cohort 3033'")["risk_ratio"][0] == 2
    assert project.noted(
        "select distinct estimate, note from associations where study in ('hidden', 'unstated')"
    ) == [(None, {"masked_count"})]


@pytest.mark.parametrize(
    ("lines", "message"),
    first_quick(
        [
            ("s,survey,,1,2,1,2", "design 'survey': is not cohort"),
            ("s,cohort,,3,2,1,2", "exposed_cases '3': is more than exposed_total"),
            ("s,cohort,,1,2,1,2.5", "not a whole number of people"),
            ("s,person-time,,1,0,1,2", "is zero, though there are cases"),
            ("s,cohort,a,1,2,1,2\ns,case-control,b,1,2,1,2", "line 3.*differs from the first row"),
            ("s,cohort,a,1,2,1,2\ns,cohort,,1,2,1,2", "line 3, stratum: is blank"),
            ("s,cohort,,1,2,1,2\ns,cohort,,1,2,1,2", "line 3.*repeats"),
        ]
    ),
)
def test_rows_that_make_no_table_stop_the_run(project, lines, message):
    with pytest.raises(DataError, match=message):
        project.write(two_by_two=HEADER + lines).run("associations")


def test_a_cohort_is_compared_within_age_and_period(project):
    """The strata of STRATA again, as people followed for the same 365 days."""
    lines = ["birth_date,entry_date,exit_date,exposed,outcome,count"]
    for born, stratum in zip((1980, 1960, 1940), STRATA, strict=False):
        a, n1, c, n0 = map(int, stratum.split(",")[1:])
        for level, outcome, count in [
            ("Yes", 1, a),
            ("Yes", 0, n1 - a),
            ("No", 1, c),
            ("No", 0, n0 - c),
            ("", 1, 2),
        ]:
            lines.append(f"{born}-01-01,2001-01-01,2002-01-01,{level},{outcome},{count}")
    project.write('[cohort]\nby = ["exposed"]\nreference = { exposed = "no" }', cohort="\n".join(lines))
    found = measures(project.run("associations"), "(study, exposed, unexposed) = ('exposed', 'Yes', 'No')")
    for name in ("rate_ratio", "rate_ratio_mh", "attributable_fraction_population"):
        assert found[name] == approx(EXPECTED["person_time"][name])
    assert found["rate_difference"][0] == approx(0.161987840338 * 365.25 / 365)
    assert found["risk_ratio"] == approx(EXPECTED["cohort"]["risk_ratio"])
    assert project.rows("select distinct exposed from associations") == [("Yes",)]
    assert project.value("select note from associations where measure = 'risk_ratio'") is None


@pytest.mark.slow
def test_a_changing_exposure_has_no_risks_and_an_absent_reference_is_warned_of(project):
    project.write(
        '[cohort]\nby = ["dose", "sex"]\nreference = { dose = "nil", sex = "F" }',
        cohort="person_id,sex,entry_date,exit_date,outcome\n1,F,2001-01-01,2003-01-01,1\n2,M,2001-01-01,2002-01-01,0",
        exposures="person_id,date,dose\n1,2000-01-01,low\n1,2002-01-01,high",
    ).run("associations")
    assert project.noted("select distinct design, note from associations where study = 'dose'") == [
        ("person-time", {"nobody_unexposed"})
    ]
    assert "dose = 'nil'" in project.warning("reference-level-absent")
    difference, note = measures(project, "unexposed = 'Female'", "estimate, note")["risk_difference"]
    assert difference == -1 and "ignores_losses" in note_codes(note)
