"""Users' labels stay text in every format."""

import csv
import io
import zipfile
from xml.etree import ElementTree

import pytest
from report_support import Page, pdf_text, sheets, written
from support import Project

from midyear.outputs.report.fonts import fallback_fonts, without_a_font

CONDITION = '<script>x</script> #emph[a] *b* $c^2$ {{ 7 * 7 }} "d"'
AREAS = ["=1+1", "$x_1$ \\frac", "<b>&amp;</b>", "<r><t>a</t></r>", "@SUM(A1)", "Ἀθῆναι Київ", "Bell\x07x"]


@pytest.fixture(scope="module")
def marked_up(tmp_path_factory):
    def table(header, rows):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([header.split(), *rows])
        return text.getvalue()

    return (
        Project(tmp_path_factory.mktemp("labels"))
        .write(
            "title = '<i>=Title</i> #[x]'\n[report]\norganisation = '=A1 </style>'\nintroduction = '<img src=x> _y_'",
            cases=table(
                "condition year area count", [(CONDITION, 2020, a, 20 + i) for i, a in enumerate(AREAS)]
            ),
            population=table("year area population", [(2020, area, 1000) for area in AREAS]),
        )
        .run()
    )


@pytest.mark.slow
def test_in_the_page_and_its_charts(marked_up, tmp_path):
    path = written(marked_up, tmp_path, "html")
    page = Page(path)
    assert not {tag for tag, _ in page.tags} & {"script", "b", "i", "img", "r"}
    assert all(text in page.text for text in [CONDITION, "<i>=Title</i>", "=A1 </style>", "<img src=x>"])
    source = path.read_text(encoding="utf-8")
    chart = ElementTree.fromstring(source[source.index("<svg") : source.index("</svg>") + 6])
    assert set(chart.itertext()) >= {*AREAS[:-1], "Bell x"}


@pytest.mark.slow
def test_in_the_pdf(marked_up, tmp_path):
    text = " ".join(pdf_text(written(marked_up, tmp_path, "pdf")).split())
    assert all(label in text for label in [CONDITION, "<i>=Title</i> #[x]", "<img src=x> _y_"])
    assert all(text.count(area) >= 2 for area in AREAS[:5])  # in the chart and in the table


def test_in_the_workbook(marked_up, tmp_path):
    path = written(marked_up, tmp_path, "xlsx")
    assert {row[2].strip() for row in sheets(path)["By area"][4:]} >= set(AREAS[:-1])
    with zipfile.ZipFile(path) as book:
        parts = [ElementTree.fromstring(book.read(name)) for name in book.namelist() if name.endswith(".xml")]
    assert not [element for part in parts for element in part.iter() if element.tag.endswith("}f")]


def test_letters_that_no_font_has_are_found(monkeypatch):
    from matplotlib import font_manager

    find = font_manager.findSystemFonts
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda paths=None: find(paths) if paths else [])
    assert without_a_font("Київ القاهرة 東京", [fallback_fonts()[0].parent]) == ["京", "東"]
