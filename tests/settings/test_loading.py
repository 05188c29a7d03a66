import pytest
from harness import run_model

from midyear import ConfigError
from midyear.settings import Settings


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("titel = 'x'", "unknown key 'titel'. Did you mean 'title'"),
        ("[rate]", "Did you mean 'rates'"),
        ("[rates]\nstandard = ['us2000']", "rates: unknown key 'standard'. Did you mean 'standards'"),
        ("[rates]\nstandards = ['us200']", "Did you mean 'us2000'"),
        ("[rates]\nstandards = ['mine.csv']", "mine.csv"),
        ("[rates]\nconfidence = 95", "rates.confidence: .*less than 1, not 95"),
        ("[rates]\ninterval = 'gamma'", "rates.interval: .*'fay-feuer'"),
        ("[rates]\nyears = [2020, 2010]", r"rates.years: must be \[first, last\]"),
        ("[rates]\nage_breaks = [0, 50, 50]", "rates.age_breaks: .*ascending"),
        ("[rates]\nby = ['year']", "'year' already has a meaning"),
        ("[rates]\nreference = { areas = 'A' }", "Did you mean 'area'"),
        ("[conditions]\nX = { codes = ['C34-C33'] }", "conditions.X.codes: the range 'C34-C33'"),
        ("[sources.case]", "Did you mean 'cases'"),
        ("[sources.cases]\ncolumns = { event_dat = 'year' }", "Did you mean 'event_date'"),
        ("[rates]\nper\u00a0= 100", "line 2, column 4.* no-break space"),
        ("title = \u201cRates\u201d", "left double quotation mark"),
        ("[cases]\ncovers = [2020, 2021]", "cases.covers: must be a date, such as"),
        ("[rates", "not valid TOML.*line 1"),
    ],
)
def test_a_mistake_in_the_config_is_named(project, config, message):
    project.write(config, cases="year,area\n2020,A", population="year,area,population\n2020,A,1")
    with pytest.raises(ConfigError, match=message):
        project.run()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.slow
def test_the_config_may_be_saved_by_notepad(project, encoding):
    project.write(cases="year\n2020", population="year,population\n2020,4")
    project.file("midyear.toml", "title = 'Zürich'\r\n[rates]\r\nper = 100\r\n".encode(encoding))
    assert project.run("crude_rates").value("select rate from crude_rates") == 25


def test_the_config_may_end_its_lines_with_a_carriage_return(project):
    project.write(cases="year\n2020", population="year,population\n2020,4")
    project.file("midyear.toml", b"[rates]\rper = 100\r")
    assert project.run("crude_rates").value("select rate from crude_rates") == 25


@pytest.mark.slow
def test_a_file_of_cases_may_be_called_events(project):
    project.write(
        '[sources.cases]\npath = "events.csv"', events="year\n2020", population="year,population\n2020,4"
    )
    assert project.run("crude_rates").value("select cases from crude_rates") == 1


def test_a_gap_is_read_back_from_the_warehouses_copy_of_the_settings():
    config = 'cases.gaps = [{ "Health District" = 7, from = 2020-03-02, to = 2020-05-10 }]'
    [(stored,)] = run_model("meta.settings", {}, config=config)
    [gap] = Settings.model_validate_json(stored).cases.gaps
    assert (gap.place, str(gap.first_day), str(gap.last_day)) == (
        {"health_district": "7"},
        "2020-03-02",
        "2020-05-10",
    )
