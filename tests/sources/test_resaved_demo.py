"""The demo's files give the same rates however they are saved."""

import gzip
import shutil
from contextlib import closing

import pandas as pd
import pyreadstat
import pytest
from harness import InMemory

from midyear.demo.project import write_demo

pytestmark = pytest.mark.slow

SOURCES = {"cases": "notifications", "population": "population"}
CONFIG = """
cases.statuses = ["confirmed", "probable"]
conditions = { Campylobacteriosis.codes = ["A04.5"], Pertussis.codes = ["A37"], Tuberculosis.codes = ["A15-A19"] }
rates.by = [["district", "county"], "sex"]
"""
DATES = ["event_date", "report_date", "end_date", "death_date"]


def with_dates(frame, write):
    """Rewrites each real date, and leaves the demo's deliberately bad ones as they are."""

    def rewritten(text):
        day = pd.to_datetime(text, format="%Y-%m-%d", errors="coerce")
        return text if pd.isna(day) else write(day)

    found = {name: {text: rewritten(text) for text in set(frame[name])} for name in DATES if name in frame}
    return frame.assign(**{name: frame[name].map(texts).astype(object) for name, texts in found.items()})


def with_figures(frame, write):
    names = [name for name in ("year", "population") if name in frame]
    return frame.assign(**{name: [write(name, int(text)) for text in frame[name]] for name in names})


def european(frame, stem):
    frame = with_dates(frame, lambda day: f"{day:%d.%m.%Y}")
    frame = with_figures(frame, lambda name, n: n if name == "year" else f"{n:,}".replace(",", "."))
    text = frame.rename(columns=lambda name: name.replace("_", " ").title()).to_csv(sep=";", index=False)
    text = f"Übersicht;;\n\n{text};;;\nQuelle: erfunden\n".replace("\n", "\r\n")
    stem.with_suffix(".csv").write_bytes(text.encode("cp1252"))


def unicode_text(frame, stem):
    frame = with_dates(frame, lambda day: f"{day.month}/{day.day}/{day.year} 11:30 PM")
    frame.replace({"F": "female", "M": "MALE"}).to_csv(
        stem.with_suffix(".txt"), sep="\t", index=False, encoding="utf-16"
    )


def packed(frame, stem):
    frame = with_dates(frame, lambda day: f"{day:%d%b%Y}".upper()).assign(remark='two\r"lines"')
    text = frame.to_csv(sep="|", index=False, quoting=1, lineterminator="\r")
    stem.with_suffix(".csv.gz").write_bytes(gzip.compress(text.encode("utf-8-sig")))


def workbook(frame, stem):
    frame = with_figures(with_dates(frame, lambda day: day.date()), lambda _, n: float(n))
    frame.to_excel(stem.with_suffix(".xlsx"), index=False, startrow=3, startcol=1, engine="xlsxwriter")


def parquet(frame, stem):
    frame = with_dates(frame, lambda day: str((day - pd.Timestamp("1899-12-30")).days))
    with_figures(frame, lambda _, n: float(n)).to_parquet(stem.with_suffix(".parquet"))


def stata(frame, stem):
    frame = with_figures(with_dates(frame, lambda day: f"{day:%Y%m%d}"), lambda _, n: float(n))
    pyreadstat.write_dta(frame, str(stem.with_suffix(".dta")))


def aligned(frame, stem):
    rows = [frame.columns, *frame.replace("", '""').itertuples(index=False)]
    lines = ["  ".join(cell.rjust(16) for cell in row) for row in rows]
    stem.with_suffix(".txt").write_text("Synthetic data, 2020\n\n" + "\n".join(lines), encoding="utf-8")


def plain(frame, stem):
    frame.to_csv(stem.with_suffix(".csv"), index=False)


def tables(folder, frames, save, config):
    project = InMemory(folder)
    shutil.copy(config, folder)
    for name, frame in frames.items():
        save(frame, folder / name)
    project.run("crude_rates")
    with closing(project):
        return [project.rows(f"from {table} order by all") for table in ("crude_rates", "meta.attrition")]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original") / "demo"
    write_demo(folder)
    frames = {
        name: pd.read_csv(folder / f"{file}.csv", dtype=str, keep_default_na=False)
        for name, file in SOURCES.items()
    }
    year = max(frames["population"].year)  # one year of the demo keeps the test quick
    frames["population"] = frames["population"][frames["population"].year == year]
    frames["cases"] = frames["cases"][frames["cases"].event_date.str.startswith(year)][::5]
    config = folder / "midyear.toml"
    config.write_text(CONFIG)
    return frames, config, tables(folder.parent / "plain", frames, plain, config)


def test_the_plain_tables_hold_the_cases_in_the_file(original):
    frames, _, (rates, attrition) = original
    latest = frames["cases"].sort_values("report_date").drop_duplicates("case_id", keep="last")
    counted = latest[latest.status.isin(["confirmed", "probable"]) & (latest.condition == "A04.5")]
    counted = counted[~counted.case_id.str.startswith("X")]  # the generator's faulty rows
    [cases] = [row[6] for row in rates if row[0] == "Campylobacteriosis" and row[2:6] == (1, *["All"] * 3)]
    assert cases == len(counted) > 20
    assert ("cases", "read", len(frames["cases"])) in attrition


@pytest.mark.parametrize("save", [european, unicode_text, packed, workbook, parquet, stata, aligned])
def test_the_tables_are_identical(original, save, tmp_path):
    frames, config, expected = original
    assert tables(tmp_path, frames, save, config) == expected
