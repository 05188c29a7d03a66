"""A condition's weekly curve for the year, with its alerts."""

from collections.abc import Sequence

from ..content import Figure
from ..result import Row, codes_of
from ..week_charts import Weeks
from ..wording import capital, counted, joined, listed, value_of
from .topic import Topic

MOSTLY_HIDDEN = 6  # hidden weeks to each bar, beyond which only an alert makes a chart worth drawing


def weekly_curve(topic: Topic) -> tuple[Figure | None, str]:
    """The figure, if it is worth drawing, and a sentence about any alerts."""
    weeks, noun = topic.weeks("weekly_counts"), topic.noun
    rows = list(weeks.values())
    cases = [row.number("cases") for row in rows]
    shown, hidden = sum(bool(count.value) for count in cases), sum(count.hidden for count in cases)
    alerts = [place for place, row in weeks.items() if row["alert"]]
    raised = _named([weeks[place] for place in alerts])
    seasonal = [row for row in rows if _is_seasonal(row)]
    finding = f"The weekly count raised {counted(len(alerts), 'alerts')}, in {raised}." if alerts else ""
    finding = joined(finding, _largest_excess(topic, seasonal))
    if not shown or (hidden > shown * MOSTLY_HIDDEN and not alerts):
        return None, finding
    thresholds = [row["threshold"] for row in rows]
    expected = [row["expected"] if _is_seasonal(row) else None for row in rows]
    peak, most = max(zip(rows, cases, strict=True), key=lambda pair: pair[1].value or 0)
    title = f"{capital(noun)} by week, {topic.context.period()}"
    alt = f"Bar chart of {noun} of {topic.name} by week. The most shown is {value_of(most)}, in week {peak['week']}."
    chart = Weeks(topic.week_axes(weeks), cases, thresholds, alerts, expected)
    worded = [Row(row.result, row | {"alert": "Yes" if row["alert"] else ""}) for row in rows]
    table, alt = topic.week_table(worded, title, "By week"), joined(alt, alerts and f"Alerts: {raised}.")
    return Figure(title, _caption(rows, seasonal), alt, chart, table, wide=True), finding


def _named(rows: Sequence[Row]) -> str:
    return f"{'week' if len(rows) == 1 else 'weeks'} {listed([str(row['week']) for row in rows], 10)}"


def _is_seasonal(row: Row) -> bool:
    """An older warehouse names no method."""
    return row.get("method") not in (None, "ears")


def _largest_excess(topic: Topic, seasonal: Sequence[Row]) -> str:
    known = [row for row in seasonal if row["alert"] and row["expected"] is not None]
    if not known or len(known) < sum(bool(row["alert"]) for row in seasonal):
        return ""
    row = max(known, key=lambda row: row["cases"] - row["expected"])
    cases, expected = topic.context.count(row["cases"], topic.noun), value_of(row.number("expected"))
    return f"Week {row['week']} had {cases}, against {expected} expected for the season."


def _caption(rows: Sequence[Row], seasonal: Sequence[Row]) -> str:
    by_ears = [row for row in rows if not _is_seasonal(row) and row["threshold"] is not None]
    if not seasonal:
        above = "the weeks before it"
    elif by_ears and by_ears[0]["week_start"] < seasonal[0]["week_start"]:
        above = f"the weeks before it or, from week {seasonal[0]['week']}, what is usual for the season"
    else:
        above = "what is usual for the season"
    silent, short = (
        [row for row in rows if code in codes_of(row)] for code in ("week_in_gap", "week_has_gap")
    )
    return joined(
        f"An alert marks a week well above {above}. It is a reason to look closer, and may be chance.",
        any(row["threshold"] is None and not row.number("threshold").gap for row in seasonal)
        and "A threshold that rests on hidden weeks is not shown.",
        silent and f"No reports were received in all or part of {_named(silent)}.",
        short and f"Some places did not report in {_named(short)}.",
    )
