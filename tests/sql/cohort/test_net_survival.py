import csv
import datetime
import math
import random
import shutil
import subprocess
from collections import defaultdict

import pytest
from net_survival_twin import ICSS1, YEAR, Patient, age_group, age_on, coverage, net_survival, simulate
from support import first_quick

from midyear import ConfigError
from midyear.demo import cohort as demo_cohort

FIRST_DAY = datetime.date(2000, 1, 1)
HEADER = "sex,birth_date,entry_date,exit_date,outcome,count\n"
FLAT = "age,rate\n0,0.02"
PP = "from net_survival where estimator = 'pohar-perme'"


def day(number):
    return FIRST_DAY + datetime.timedelta(number)


def rate_of(sex, age, year):
    """A table for 2000 to 2003 that stops at 90, and has nothing for an unknown sex."""
    if sex and age < 90:
        return math.exp((age - 100) / 10) * (1.5 if sex == "M" else 1) * (1 - (min(year, 2003) - 2000) / 10)
    return None


RATES = "sex,year,age_group,rate\n" + "\n".join(
    f"{sex},{year},{age}-{age},{rate_of(sex, age, year)}"
    for sex in "FM"
    for year in range(2000, 2004)
    for age in range(90)
)


def awkward_cohort(seed, shift=0, opens=0, closes=10**6):
    """The rows of a cohort, and each patient's time at risk between two days."""
    draw, rows, patients = random.Random(seed), [], []
    for person in range(250):
        sex, entry = (
            draw.choices(["F", "M", ""], (9, 9, 1))[0],
            draw.choice([0, 366, *draw.sample(range(1500), 6)]),
        )
        birth = draw.choices(
            [day(entry - draw.randrange(33500)), datetime.date(1940, 2, 29), datetime.date(1930, 1, 1), ""],
            (20, 1, 1, 1),
        )[0]
        spans = [(entry, entry + draw.choice([0, 365, 1461, *draw.sample(range(1, 2500), 7)]))]
        if spans[0][1] > entry and draw.random() < 0.2:
            back = spans[0][1] + draw.randrange(2, 400)
            spans.append((back, back + draw.randrange(1, 900)))
        died = draw.random() < 0.5
        for first, last in spans:
            outcome = "death" if died and last == spans[-1][1] else "alive"
            rows.append(f"{person},{sex},{birth},{day(first)},{day(last)},{outcome}")
        stretches = [
            (max(first, opens) - entry, min(last + shift, closes) - entry)
            for first, last in spans
            if first < closes and (last + shift > opens or first >= opens)
        ]
        if birth and stretches:
            patients.append(
                Patient(sex, birth, day(entry), stretches, died and spans[-1][1] + shift <= closes)
            )
    return "\n".join(["person_id,sex,birth_date,entry_date,exit_date,outcome", *rows]), patients


@pytest.mark.parametrize(
    ("settings", "window", "times", "unit", "period"),
    first_quick(
        [
            ("", (), [0.1, 1, 4, 30], YEAR, None),
            ('time_unit = "months"', (), [6, 30.5], YEAR / 12, [2001, 2003]),
            (
                'time_unit = "days"\nexit_day = "included"\nstart = 2001-01-01\nend = 2004-12-31',
                (1, 366, 1827),
                [365, 1000],
                1,
                None,
            ),
        ]
    ),
)
def test_it_agrees_with_a_plain_twin(project, settings, window, times, unit, period):
    cohort, patients = awkward_cohort(len(settings), *window)
    asked = f'times = {times}, standard = "icss1"' + (f", period = {period}" if period else "")
    config = f'[cohort]\nby = ["sex"]\n{settings}\nnet_survival = {{ {asked} }}'
    project.write(config, cohort=cohort, reference_rates=RATES).run("net_survival")
    for label, sexes in {"All": ("F", "M", ""), "Male": ("M",), "Unknown": ("",)}.items():
        chosen = [patient for patient in patients if patient.sex in sexes]
        expected = net_survival(chosen, rate_of, [time * unit for time in times], period or (0, 9999))
        found = project.rows(
            f"select estimator, age_group, time, survival, se from net_survival "
            f"where sex = '{label}' and survival is not null"
        )
        assert len(found) > 15 or label == "Unknown"
        assert {(e, ages, time * unit): (s, se) for e, ages, time, s, se in found} == {
            key: pytest.approx(value, rel=1e-9) for key, value in expected.items()
        }
    assert project.value("select count(*) from net_survival where survival is null and note is null") == 0


POPEPI = """
suppressMessages({library(popEpi); library(Epi)})
d <- read.csv("cohort.csv"); rates <- read.csv("reference_rates.csv")
for (name in c("birth_date", "entry_date", "exit_date")) d[[name]] <- as.numeric(as.Date(d[[name]])) / 365.25
x <- Lexis(entry = list(fot = 0, age = entry_date - birth_date), duration = exit_date - entry_date,
           entry.status = 0L, exit.status = as.integer(outcome == "death"), data = d, notes = FALSE)
x$ages <- cut(x$age, c(15, 45, 55, 65, 75, Inf), right = FALSE)
for (method in c("pp", "e2")) for (model in c(fot ~ 1, fot ~ adjust(ages))) {
  s <- survtab(model, data = x, breaks = list(fot = seq(0, 5, 1 / 12)), relsurv.method = method,
               pophaz = data.frame(age = rates$age, haz = rates$rate),
               weights = if (length(all.vars(model)) > 1) list(ages = c(7, 12, 23, 29, 29)))
  name <- paste0("r.", method, if (length(all.vars(model)) > 1) ".as")
  cat(unlist(as.data.frame(s)[60, paste0(name, c("", ".lo", ".hi"))]), "\\n")
}
"""


@pytest.mark.slow
def test_it_agrees_with_popepi(project):
    installed = ["Rscript", "-e", "quit(status = !nzchar(system.file(package = 'popEpi')))"]
    if not shutil.which("Rscript") or subprocess.run(installed).returncode:
        pytest.skip("R's popEpi is not installed")
    simulate(project, patients=1000, cohorts=1, times=[5]).file("peer.R", POPEPI).run("net_survival")
    said = subprocess.check_output(["Rscript", "peer.R"], cwd=project.folder, text=True)
    assert project.rows(
        "select survival, ci_lower, ci_upper from net_survival where sample = 'All' "
        "and age_group in ('All', 'Standardised') order by estimator desc, age_group"
    ) == [pytest.approx(tuple(map(float, line.split())), abs=1e-3) for line in said.splitlines()]


@pytest.mark.slow
def test_the_limits_cover_the_truth_about_as_often_as_they_claim(project):
    simulate(project, patients=300, cohorts=300, times=[3]).run("net_survival")
    for curve in [("pohar-perme", "All"), ("pohar-perme", "Standardised"), ("ederer2", "Standardised")]:
        share, cohorts = coverage(project, *curve, 3)
        assert cohorts == 300 and 0.915 < share < 0.985  # 95%, give or take 2.8 standard errors


def test_the_demos_limits_cover_its_true_net_survival(demo):
    """Each patient's excess is the disease's, and that of lung cancer from dust, taken at the middle of each year."""
    read = datetime.date.fromisoformat
    workers, exposures = (
        csv.DictReader((demo.folder / f"{n}.csv").read_text().splitlines()) for n in ("cohort", "exposures")
    )
    dust, truths = defaultdict(list), defaultdict(list)
    for row in exposures:
        dust[row["person_id"]].append((read(row["date"]), row["dust"]))
    for worker in workers:
        birth, entry = read(worker["birth_date"]), read(worker["entry_date"])
        excess = (
            5 * [rate for age, rate in demo_cohort.DISEASE_RATES.items() if age <= age_on(birth, entry)][-1]
        )
        for middle in (entry + datetime.timedelta((year + 0.5) * YEAR) for year in range(5)):
            sex, band = {"F": "Female", "M": "Male"}[worker["sex"]], min(age_on(birth, middle) // 5 * 5, 90)
            rates = demo_cohort._regional_rates()[middle.year, sex, band]
            level = [level for date, level in dust[worker["person_id"]] if date <= middle][-1]
            excess += (demo_cohort.LUNG_CANCER_RATIO[level] - 1) * sum(
                r for code, r in rates.items() if "C34" in code
            )
        for ages in ("All", age_group(age_on(birth, entry))):
            truths[ages].append(math.exp(-excess))
    truth = {ages: sum(each) / len(each) for ages, each in truths.items()}
    truth["Standardised"] = sum(share * truth[ages] for ages, share in ICSS1.items())
    rows = demo.rows(
        f"select age_group, ci_lower, ci_upper {PP} and outcome = 'All deaths' and sex = 'All' and time = 5"
    )
    missed = [ages for ages, lower, upper in rows if not lower < truth[ages] < upper]
    assert len(rows) == 7 and len(missed) <= 1 and not {"All", "Standardised"} & set(missed)


def run(project, rows, asked="times = [1]", settings="", reference_rates=FLAT, **sources):
    config = f"[cohort]\n{settings}\nnet_survival = {{ {asked} }}"
    return project.write(
        config, cohort=HEADER + "\n".join(rows), reference_rates=reference_rates, **sources
    ).run("net_survival")


@pytest.mark.slow
def test_a_death_on_the_day_of_entry_counts_and_an_anniversary_completes_the_year(project):
    run(
        project,
        ["F,1950-01-01,2001-01-01,2001-01-01,death,1", "F,1950-01-01,2001-01-01,2002-01-01,alive,99"],
        "times = [1, 2]",
    )
    assert project.noted("select at_risk, survival, note from net_survival where estimator = 'ederer2'") == [
        (99, pytest.approx(math.exp(0.02 - 1 / 99)), {"outlive_reference"}),
        (0, None, {"empty_month"}),
    ]
    # Above 1 the limits are on the log scale, where one death among 99 has an error of 1 / 99.
    limits = project.rows(
        "select ln(ci_lower / survival), ln(ci_upper / survival) from net_survival where estimator = 'ederer2'"
    )
    assert limits[0] == pytest.approx((-1.959964 / 99, 1.959964 / 99))


@pytest.mark.slow
@pytest.mark.parametrize(("standard", "youngest"), [("icss1", 0.07), ("icss2", 0.28), ("icss3", 0.6)])
def test_the_standard_leaves_out_children_and_needs_every_age_group(project, standard, youngest):
    rows = [f"F,{2001 - age}-01-01,2001-01-01,2003-01-01,alive,1" for age in (14, 45, 55, 65, 75)]
    rows += ["F,1986-01-01,2001-01-01,2002-01-01,alive,1"]
    run(project, rows, f'times = [1, 2], standard = "{standard}"', reference_rates="age,rate\n0,0.1\n45,0")
    first, second = project.noted(
        f"select at_risk, survival, ci_lower, note {PP} and age_group = 'Standardised'"
    )
    assert first[:3] == (5, pytest.approx(youngest * math.exp(0.1) + 1 - youngest), None)
    assert {"needs_deaths_and_survivors", "unstandardised_patients"} <= first[3]
    assert second == (4, None, None, {"age_group_without_estimate"})
    assert project.value(f"select at_risk {PP} and age_group = 'All' and time = 1") == 6


@pytest.mark.slow
def test_only_death_from_any_cause_has_net_survival(project):
    rows = [f"F,1950-01-01,2001-01-01,2003-01-01,{outcome},1" for outcome in ("cancer", "stroke", "unlisted")]
    run(project, rows, settings='outcomes = { cancer = ["cancer"], death = ["cancer", "stroke"] }')
    cancer, death = project.noted(f"select at_risk, survival, note {PP}")
    assert cancer == (None, None, {"rival_outcomes"})
    assert death[:2] == (3, pytest.approx(math.exp(0.02))) and "unlisted_outcomes" in death[2]
    assert not project.warning("no-net-survival")
    run(project, rows, settings='outcomes = { cancer = ["cancer"] }\ncompeting = ["stroke"]')
    assert project.value(f"select survival {PP}") is None and "'cancer'" in project.warning("no-net-survival")


@pytest.mark.slow
def test_a_recurrent_event_has_none_and_does_not_end_follow_up(project):
    project.write(
        "[cohort]\nnet_survival = { times = 1 }",
        cohort="person_id,birth_date,entry_date,exit_date,outcome\n1,1950-01-01,2001-01-01,2003-01-01,death",
        events="person_id,event_date,outcome\n1,2001-03-01,fall",
        reference_rates=FLAT,
    ).run("net_survival")
    death, fall = project.noted(f"select survival, note {PP}")
    assert death[0] == pytest.approx(math.exp(0.02))
    assert fall == (None, {"recurrent_outcome"})


@pytest.mark.slow
def test_the_projects_own_rates_serve(project):
    project.write(
        "[cohort]\nnet_survival = { times = [1] }",
        population="year,age,population\n2001,0,1000",
        cases="condition,year,age,count\ndeath,2001,50,30",
        cohort=HEADER + "F,1950-01-01,2001-01-01,2003-01-01,death,1",
    ).run("net_survival")
    assert project.value(f"select survival {PP}") == pytest.approx(math.exp(0.03))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rates", "has_estimate", "note"),
    [
        ("age,rate\n0,900", False, "impossible_survivors"),
        ("age,rate\n0,5", True, "heavy_weights"),
        ("year,age,rate\n1980,0,0.02", True, "stretched_reference"),
        ("age_group,rate\n0-51,0.02", False, "unrated_follow_up"),
        ("condition,age,rate\nstroke,0,0.02", False, "unrated_outcome"),
    ],
)
def test_doubtful_reference_rates_are_noted(project, rates, has_estimate, note):
    run(project, ["F,1949-07-01,2001-01-01,2003-01-01,death,1"], reference_rates=rates)
    [(survival, said)] = project.noted(f"select survival, note {PP}")
    assert (survival is not None) == has_estimate and note in said


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("net_survival = true", "must be a table"),
        ("net_survival = {}", "times"),
        ("net_survival = { times = [5, 1] }", "ascending"),
        ("net_survival = { times = [0] }", "greater than 0"),
        ("net_survival = { times = [365] }", "365 years is over 100 years"),
        ('net_survival = { times = [1], standard = "esp2013" }', "icss1"),
        ("net_survival = { times = [1], period = 2020 }", "the first and the last year"),
        ("net_survival = { times = [1], period = [2020, 2010] }", "in that order"),
        ("end = 2005-01-01\nnet_survival = { times = [1], period = [2010, 2012] }", "outside the study"),
    ],
)
def test_bad_settings_are_refused(project, settings, message):
    with pytest.raises(ConfigError, match=f"(?s)net_survival.*{message}"):
        project.write(f"[cohort]\n{settings}").run("net_survival")


@pytest.mark.parametrize(
    ("sources", "message"),
    [
        ({"cohort": HEADER + "F,1950-01-01,2001-01-01,2003-01-01,death,1"}, "death rates"),
        ({"cohort": "time,outcome\n1,death", "reference_rates": FLAT}, "entry_date and exit_date"),
        (
            {"cohort": "entry_date,exit_date,outcome\n2001-01-01,2003-01-01,1", "reference_rates": FLAT},
            "birth_date",
        ),
    ],
)
def test_files_that_cannot_give_it_are_refused(project, sources, message):
    with pytest.raises(ConfigError, match=f"net_survival needs .*{message}"):
        project.write("[cohort]\nnet_survival = { times = [1] }", **sources).run("net_survival")
