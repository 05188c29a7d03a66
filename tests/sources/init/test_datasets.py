import tomllib

import pytest
from harness import empty_engine

from midyear.sources.init.scaffold import write_project

LIST = "event_date,sex\n2021-03-04,F"


def proposed(project, files):
    for name, text in {"population": "year,population\n2021,1000", **files}.items():
        project.file(f"{name}.csv", text)
    write_project(project.folder, lambda _: empty_engine())
    config = tomllib.loads((project.folder / "midyear.toml").read_text(encoding="utf-8"))
    entries = config["sources"]["cases"]
    return config, entries if isinstance(entries, list) else [entries]


@pytest.mark.parametrize(
    ("names", "datasets"),
    [
        (["deaths_2020", "deaths_2021", "tumours"], ["mortality", "mortality", "incidence"]),
        (["cases/admissions", "cases/mortality"], ["admissions", "mortality"]),
        (["deaths_2020", "deaths_2021"], [None, None]),
        (["cases/drop_1", "cases/late_cases"], [None]),
    ],
)
@pytest.mark.slow
def test_each_kind_of_event_is_a_dataset(project, names, datasets):
    config, entries = proposed(project, dict.fromkeys(names, LIST))
    assert [entry.get("dataset") for entry in entries] == datasets
    assert config.get("datasets") == ({"mortality": {"deaths": True}} if any(datasets) else None)
    assert not any("unsettled" in entry for entry in entries)


def test_a_dataset_that_no_name_settles_is_a_question(project):
    files = {"a": "year,deaths\n2021,3", "b": LIST, "death_registrations": LIST}
    _, entries = proposed(project, files)
    for entry, dataset in zip(entries, ["mortality", "incidence", "mortality"], strict=True):
        assert entry["dataset"] == dataset and f"the dataset '{dataset}'" in entry["unsettled"][0]


@pytest.mark.parametrize(
    ("cases", "asked"),
    [
        ("year,count\n2019/20,3\n2020/21,4", True),
        ("Season,count\n1999-2000,3", True),
        ("year,count\n2011-11,3\n2011-12,4", False),
        ("year,count\n2015-2019,3", False),
    ],
)
def test_split_years_are_asked_about(project, cases, asked):
    _, [entry] = proposed(project, {"cases": cases})
    assert any("year_starts" in question for question in entry.get("unsettled", ())) == asked


def test_datasets_of_different_shapes_are_each_tried(project):
    project.file("population.csv", "year,population\n2021,1000").file("tumours.csv", LIST)
    project.file("deaths.csv", "year,count\n2021,3")
    said = write_project(project.folder, lambda _: empty_engine())
    assert [line.strip() for line in said[4:7:2]] == ["3 cases in 2021", "1 cases in 2021"]
    assert said[-1].startswith("If the totals are right")
