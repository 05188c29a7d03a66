"""The bulletin as one web page with no script."""

import datetime
from pathlib import Path

import jinja2

from ...engines.duckdb.engine import Connection
from ..report.wording import counted, day, printable, spoken
from .curve import curve
from .outbreaks import Curves, Row, series_key


def write_page(db: Connection, curves: Curves, facts: Row, path: Path) -> None:
    conditions = [
        name for (name,) in db.fetch("select distinct condition from meta.bulletin_weeks order by 1")
    ]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters |= {
        "day": lambda text: day(datetime.date.fromisoformat(text[:10])),
        "figure": _figure,
        "counted": counted,
        "spoken": spoken,
        "weeks": lambda series: curves[series_key(series)],
        "curve": curve,
    }
    environment.globals["no_count"] = "not known" if facts["has_gaps"] else "masked"
    totals = [{"condition": name, "group": {}} for name in conditions]
    path.write_text(
        environment.get_template("bulletin.html").render(**facts, totals=totals), encoding="utf-8"
    )


def _figure(value: float | None, decimals: int = 1) -> str:
    return "–" if value is None else f"{value:,.{decimals if value < 100 else 0}f}".removesuffix(".0")
