"""`midyear report`, and a project's own logo, words and templates."""

import shutil

import pytest
from report_support import Page, pdf_text, written
from support import Project, command

from midyear import ConfigError

pytestmark = pytest.mark.slow
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle cx="4" cy="4" r="4"/></svg>'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    sources = {
        "cases": "condition,year,count\nFlu,2019,40\nFlu,2020,50",
        "population": "year,population\n2020,1000",
    }
    return Project(tmp_path_factory.mktemp("built")).write(**sources).run()


@pytest.fixture
def small(built, project):
    shutil.copytree(built.folder, project.folder, dirs_exist_ok=True)
    project.result = built.result
    return project


def test_it_writes_the_year_and_format_asked_for(small):
    small.write("[report.commentary]\nFlue = 'A mild winter.'")
    done = command("report", small.folder, "--year", "2019", "--format", "xlsx")
    assert "no condition or outcome 'Flue'. Did you mean 'Flu'?" in done.stderr
    assert (done.returncode, done.stdout) == (0, f"Wrote {small.folder / 'output/report-2019.xlsx'}\n")
    assert not list((small.folder / "output").glob(".reporting-*"))


def test_a_year_with_no_data_and_a_missing_warehouse_are_refused(small):
    done = command("report", small.folder, "--year", "1999")
    assert done.returncode == 2 and "nothing for 1999. It covers 2019–2020" in done.stderr
    shutil.rmtree(small.folder / "output")
    done = command("report", small.folder)
    assert done.returncode == 2 and "`midyear run` builds it" in done.stderr


def test_a_broken_template_names_its_line_and_leaves_the_last_report(small):
    small.file("output/report-2020.html", "the last good report")
    small.file("templates/report.html", "<p>\n{{ report.titel }}")
    done = command("report", small.folder)
    assert done.returncode == 2 and "report.html, line 2" in done.stderr and "titel" in done.stderr
    assert (small.folder / "output/report-2020.html").read_text() == "the last good report\n"


def test_the_config_and_templates_shape_the_report(small, tmp_path):
    config = """
        [report]
        organisation = "Isles Health"
        logo = "logo.svg"
        introduction = "First.\\n\\nSecond."
        nouns = { Flu = "admissions" }
        commentary = { Flu = "A hard winter." }
    """
    small.write(config).file("logo.svg", LOGO).file("templates/custom.css", ":root { --brand: purple; }")
    small.file(
        "templates/report.html",
        '{% extends "midyear/report.html" %}{% block footer %}Our footer{% endblock %}',
    )
    path = written(small, tmp_path, "html")
    page = Page(path)
    words = ("Isles Health", "Second.", "50 admissions", "A hard winter.")
    assert all(text in page.text for text in (*words, "Our footer"))
    assert [a["src"][:26] for tag, a in page.tags if tag == "img"] == ["data:image/svg+xml;base64,"]
    assert "--brand: purple" in path.read_text(encoding="utf-8")
    text = pdf_text(written(small, tmp_path, "pdf"))
    assert all(word in text for word in words)
    small.file("templates/report.typ", '#json("report.json").organisation has its own template')
    assert pdf_text(written(small, tmp_path, "pdf")).strip() == "Isles Health has its own template"


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ('logo = "absent.png"', "report.logo: there is no file 'absent.png'"),
        ('logo = "cases.csv"', "is not a PNG, JPEG or SVG"),
        ('templates = "absent"', "report.templates: there is no folder"),
        ('templates = "."', "a folder of their own"),
    ],
)
def test_wrong_settings_are_named(small, tmp_path, setting, message):
    with pytest.raises(ConfigError, match=message):
        written(small.write(f"[report]\n{setting}"), tmp_path, "html")
