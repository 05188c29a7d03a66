"""Reading a report back, in each of its formats."""

import datetime
import json
import shutil
import subprocess
from html.parser import HTMLParser
from itertools import product
from types import SimpleNamespace

import duckdb
import pytest
from python_calamine import CalamineWorkbook
from support import Project

from midyear.engines.duckdb.engine import read_warehouse
from midyear.models.catalogue import built_in_entries
from midyear.outputs.report import write_report
from midyear.outputs.report.branding import branding_of
from midyear.outputs.report.compose import compose
from midyear.outputs.report.content import Figure, Findings, Headlines, Paragraph, Table
from midyear.outputs.report.released import Released
from midyear.settings import load_settings


def content_of(project, year=None):
    branding = branding_of(project.folder, load_settings(project.folder))
    with read_warehouse(project.result.warehouse) as warehouse:
        return compose(Released(warehouse, built_in_entries), branding, year)


def written(project, folder, format, year=None):
    settings = load_settings(project.folder)
    return write_report(
        project.folder, settings, project.result.warehouse, folder, year, format, built_in_entries
    )[0]


def blocks(report, section, kind):
    [found] = [s for s in report.sections if s.title == section]
    return [block for block in found.blocks if isinstance(block, kind)]


def findings(report, section):
    return [finding.text for block in blocks(report, section, Findings) for finding in block.entries]


def figure(report, section, title):
    [found] = [f for f in blocks(report, section, Figure) if title in f.title]
    return found


def outline(report):
    """What the report says, as a snapshot has it: no table's rows, and nothing from "About the data"."""
    lines = [report.edition, *filter(None, [report.provisional and f"Provisional: {report.provisional}"])]
    for section in (section for section in report.sections if section.part != "About the data"):
        lines += ["", f"# {section.title}"]
        for block in section.blocks:
            match block:
                case Headlines(entries):
                    lines.append(" | ".join(map(" ".join, entries)))
                case Findings(entries):
                    lines += [f"- {f.subject}: {f.text}" if f.subject else f"- {f.text}" for f in entries]
                case Paragraph(text):
                    lines.append(text)
                case Figure(title, note, alt):
                    lines += [f"Figure: {title}", f"    {note}", f"    {alt}"]
                case Table():
                    details = filter(None, [block.unit, " | ".join(block.headings), block.note])
                    lines += [f"Table: {block.title}", *(f"    {detail}" for detail in details)]
    return "\n".join(lines) + "\n"


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }


def pdf_text(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext (poppler-utils) is not installed, so the PDF cannot be read back")
    return subprocess.run(
        ["pdftotext", "-layout", path, "-"], capture_output=True, check=True
    ).stdout.decode()


class Page(HTMLParser):
    """A web page's tags, its visible text, and its tables by (section, title)."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.tables, self.text = [], {}, ""
        self._open, self._section, self._rows = set(), "", []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._open.add(tag)
        if tag == "table":
            self._rows = self.tables[self._section, dict(attributes)["aria-label"]] = []
        elif tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")

    def handle_endtag(self, tag):
        self._open.discard(tag)

    def handle_data(self, data):
        if "style" not in self._open:
            self.text += data
        if {"h2", "bdi"} <= self._open:
            self._section = data
        if self._open & {"td", "th"}:
            self._rows[-1][-1] += data


REGISTRY = """
[cases]
covers = [2017-01-01, 2022-12-31]
[conditions]
"Lung (incidence)" = { codes = ["C34"] }
"Lung (mortality)" = { codes = ["C33"] }
[rates]
by = ["county"]
pooled_years = [3]
[measures]
excess_baseline = [2017, 2020]
"""


def run_registry(project):
    """Two conditions in two counties, with 20 to 26 cases each Wednesday, and 90 on 2 February 2022."""
    days = [datetime.date(2017, 1, 4) + datetime.timedelta(weeks=n) for n in range(313)]
    cases = [
        f"{code},{county},{day},60,{90 if str(day) == '2022-02-02' else 20 + n * n % 7}"
        for (n, day), code, county in product(enumerate(days), ("C33", "C34"), ("Ash", "Cedar"))
    ]
    people = [f"{y},{c},{age},50000" for y, c, age in product(range(2017, 2023), ("Ash", "Cedar"), (0, 50))]
    return project.write(
        REGISTRY,
        cases="\n".join(["condition,county,event_date,age,count", *cases]),
        population="\n".join(["year,county,age,population", *people]),
    ).run(as_of=datetime.date(2023, 6, 1))


def altered(project, folder, settings, sql=""):
    """A copy whose warehouse has these settings merged into its own, and is changed by the SQL."""
    copy = Project(shutil.copytree(project.folder, folder))
    copy.result = SimpleNamespace(warehouse=folder / "output/warehouse.duckdb")
    with duckdb.connect(copy.result.warehouse) as db:
        db.execute("update meta.settings set json = json_merge_patch(json, ?)", [json.dumps(settings)])
        db.execute(sql)
    return copy


FROM_JULY = {"rates": {"year_starts": "07-01"}}
# The deaths end in the middle of 2021.
TWO_DATASETS = (
    {
        "cases": {"covers": None},
        "conditions": {
            "Lung (incidence)": None,
            "Lung (mortality)": None,
            "Lung": {"codes": ["C33-C34"], "sex": "Male"},
        },
        "datasets": {
            "mortality": {"deaths": True, "weeks": "mmwr", "statuses": ["final"], "episode_days": 30}
        },
    },
    """
    create schema if not exists facts;
    create or replace table facts.conditions as
    from (values ('Lung (incidence)', 'incidence', false), ('Lung (mortality)', 'mortality', true))
        as given (condition, dataset, is_death);
    create or replace table facts.periods as
    select dataset, year, first_day as first_covered, last_day as last_covered, share_covered
    from meta.years, unnest(['incidence', 'mortality']) as given (dataset)
    where dataset = 'incidence' or year < 2022;
    update facts.periods set last_covered = '2021-06-30', share_covered = 0.5
    where dataset = 'mortality' and year = 2021;
    delete from release.crude_rates where condition = 'Lung (mortality)' and year = 2022;
    delete from release.adjusted_rates where condition = 'Lung (mortality)' and year = 2022;
    """,
)
GAPS = (
    {"cases": {"gaps": [{"county": "Cedar", "from": "2022-01-01", "to": "2022-12-31"}]}},
    """
    update release.crude_rates set cases = 0, rate = null, note = 'no reports were received in this period'
    where year = 2022 and (county = 'Cedar' or condition = 'Lung (mortality)');
    update release.crude_rates
    set note = 'reports are missing for part of this time, which is left out of the person-years'
    where year = 2022 and county = 'All' and condition = 'Lung (incidence)';
    update release.weekly_counts
    set cases = null, threshold = null, alert = null, note = 'no reports were received in all or part of this week'
    where week_year = 2022 and week in (10, 11);
    update release.weekly_counts set note = 'some places did not report in this week'
    where week_year = 2022 and week = 12;
    """,
)
