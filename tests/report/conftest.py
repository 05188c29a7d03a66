import os
from pathlib import Path

import pytest
from report_support import content_of, outline, written


@pytest.fixture(scope="session")
def demo_page(demo, tmp_path_factory):
    return written(demo, tmp_path_factory.mktemp("page"), "html")


@pytest.fixture(scope="session")
def demo_report(demo):
    return content_of(demo)


@pytest.fixture
def snapshot():
    """Compares what a report says with snapshots/NAME.txt. `REWRITE_SNAPSHOTS=1 pytest tests/report` rewrites those."""

    def compare(name, report):
        path = Path(__file__).with_name("snapshots") / f"{name}.txt"
        if os.environ.get("REWRITE_SNAPSHOTS"):
            path.write_text(outline(report), encoding="utf-8")
        assert outline(report) == path.read_text(encoding="utf-8")

    return compare
