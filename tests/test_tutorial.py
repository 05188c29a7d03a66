"""The tutorial's commands print what the page shows, and its figures follow from its two files."""

import os
import re
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import tutorial_data
from scipy.stats import gamma

DOCS = Path(__file__).parent.parent / "docs"
PAGE = (DOCS / "tutorial.md").read_text(encoding="utf-8")
# Eurostat's 2013 standard, added up into the population's bands.
WEIGHTS = pd.Series({"0-44": 0.54, "45-54": 0.14, "55-64": 0.125, "65-74": 0.105, "75+": 0.09})


def commands_in(block):
    """Each command after a `$`, which may go on within quotes, and the output shown under it."""
    return re.findall(r'^\$ ((?:"[^"]*"|[^"\n])+)\n((?:(?!\$ ).*\n)*)', block, re.MULTILINE)


@pytest.mark.slow
def test_the_commands_print_what_the_page_shows(tmp_path, strata):
    folder = tmp_path / "clone"
    folder.mkdir()
    (folder / "docs").symlink_to(DOCS)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    config, commands_run = "", 0
    for language, block in re.findall(r"```(console|toml)\n(.*?)```", PAGE, re.DOTALL):
        if language == "toml":  # the first replaces init's draft, and the second is added to it
            config += block
            (folder / "midyear.toml").write_text(config, encoding="utf-8")
        for command, shown in commands_in(block):
            commands_run += 1
            if command.startswith("cd "):
                folder = (folder / command.removeprefix("cd ")).resolve()
                continue
            done = subprocess.run(
                command, shell=True, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
            )
            assert done.returncode == 0, done.stderr
            # `…` stands for part of one line.
            assert re.fullmatch(re.escape(shown).replace("…", ".*"), done.stdout), f"{command}\n{done.stdout}"
    assert commands_run == PAGE.count("\n$ ")

    with duckdb.connect(folder / "output/warehouse.duckdb", read_only=True) as db:
        released = db.sql(
            "select age_group, cases from release.specific_rates "
            "where year = 2023 and area = 'Seacombe' and sex = 'All'"
        ).fetchall()
    for band, count in released:  # whatever the secret
        true = strata.cases[2023, "Seacombe", band]
        assert true - 3 < 10 if count is None else count >= 10 and abs(count - true) <= 3

    [finding] = re.findall(r"^> (.*)", PAGE, re.MULTILINE)
    assert finding in (folder / "output/report-2023.html").read_text(encoding="utf-8")
    # The page says of every file whether to publish it.
    listed = re.findall(
        r"`([\w.-]+)/?`", "".join(re.findall(r"^\|([^|]*)\| (?:Yes|\*\*No)", PAGE, re.MULTILINE))
    )
    assert {path.name for path in (folder / "output").iterdir()} - {".lock"} == set(listed)


@pytest.fixture(scope="module")
def strata():
    """Cases and people by year, district and age band, straight from the files."""
    cases, people = (pd.read_csv(DOCS / f"tutorial/{name}.csv") for name in ("cases", "population"))
    cases["year"] = cases.onset_date.str[:4].astype(int)
    cases["age_group"] = pd.cut(cases.age, [0, 44, 54, 64, 74, 120], labels=WEIGHTS.index).astype(str)
    keys = ["year", "district", "age_group"]
    counted = people[people.district != "Wrenshire"].groupby(keys)[["population"]].sum()
    return counted.assign(cases=cases.groupby(keys).size()).fillna(0)


def shown(label):
    """The figures of each row of output that starts with `label`."""
    rows = re.findall(rf"^{re.escape(label)}((?: +[\d.]+(?!\S))+)", PAGE, re.MULTILINE)
    return [[float(figure) for figure in row.split()] for row in rows]


def six_digits(*figures):
    return pytest.approx(list(figures), rel=5e-6)


def adjusted(bands):
    """The directly adjusted rate, with Fay and Feuer's limits."""
    weights = 1e5 * WEIGHTS / bands.population
    rate, variance = (weights * bands.cases).sum(), (weights**2 * bands.cases).sum()
    high, high_variance = rate + weights.max(), variance + weights.max() ** 2
    lower = gamma.ppf(0.025, rate**2 / variance, scale=variance / rate)
    return rate, lower, gamma.ppf(0.975, high**2 / high_variance, scale=high_variance / high)


def in_steps(bands):
    """The rate to the 1-2-5 step under its standard error, with limits whole steps away."""
    rate, lower, upper = adjusted(bands)
    error = ((1e5 * WEIGHTS / bands.population) ** 2 * bands.cases).sum() ** 0.5
    step = max(step for step in (1, 2, 5, 10, 20, 50) if step <= error)
    return [step * (round(rate / step) + round((figure - rate) / step)) for figure in (rate, lower, upper)]


def test_the_yearly_rates_before_and_after_the_cure(strata):
    years = strata.groupby("year").sum()
    for year in (2022, 2023):
        people, cases = years.loc[year]
        assert shown(str(year)) == [six_digits(cases, people, 1e5 * cases / people)]
    people, cases = years.loc[2024]
    half = people * 182 / 366
    assert shown("2024") == [six_digits(cases, time, 1e5 * cases / time) for time in (people, half)]
    assert f"has {people:,.0f} people, not {2 * people:,.0f}" in PAGE
    assert f"{people:,.0f} people gave {half:,.0f} person-years" in PAGE


def test_the_districts_rates_and_the_key_finding(strata):
    for district in ("Millbrook", "Oakridge", "Seacombe"):
        bands = strata.loc[2023, district]
        people, cases = bands.sum()
        assert shown(district) == [six_digits(cases, 1e5 * cases / people, *adjusted(bands)), in_steps(bands)]
    county = strata.loc[2023].groupby("age_group").sum()
    assert shown("All") == [in_steps(county)]
    finding = "{:.0f} cases in 2023, an age-adjusted rate of {} per 100,000 (95% CI {} to {})"
    assert finding.format(county.cases.sum(), *in_steps(county)) in PAGE


def test_the_worksheet_its_check_by_hand_and_its_release(strata):
    bands = strata.loc[2023, "Seacombe"]
    rates = 1e5 * bands.cases / bands.population
    terms = rates * WEIGHTS
    for band, (people, cases) in bands.iterrows():
        worksheet = six_digits(cases, people, rates[band], WEIGHTS[band], terms[band])
        assert shown(band) == [worksheet]
    people, cases = bands.loc["75+"]
    assert f"{cases:.0f} / {people:,.0f} × 100,000 = {rates['75+']:,.1f}" in PAGE
    assert f"{rates['75+']:,.1f} × 0.09 = {terms['75+']:.1f}" in PAGE
    assert f"{' + '.join(f'{term:.2f}' for term in terms)} ≈ {terms.sum():.1f}" in PAGE
    assert f"the {cases:.0f} is now between {cases - 3:.0f}\nand {cases + 3:.0f}," in PAGE


def test_the_files_are_those_that_the_script_draws():
    for name, text in tutorial_data.files().items():
        assert (DOCS / "tutorial" / name).read_text(encoding="utf-8") == text
