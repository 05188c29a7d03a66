"""The figures that several sections draw, each with the note that explains its marks."""

from collections.abc import Mapping

from ..charts import MOST_LABELLED, Curves, Ranking
from ..content import Figure, Table
from ..number import Number
from ..wording import gap_note, joined, listed, value_of
from .context import Context


def curves_figure(
    context: Context, title: str, alt: str, chart: Curves, data: Table | None = None, note: str = ""
) -> Figure:
    numbers = [number for series in chart.series.values() for number in series]
    unreliable = any(n.value is not None and not n.reliable for n in numbers)
    hollow = joined(unreliable and "an unreliable figure", chart.partial and "an incomplete year", by=" or ")
    marks = joined(
        f"Shading is the {context.level} confidence interval.",
        hollow and f"An open point is {hollow}.",
        any(n.hidden for n in numbers) and "Hidden figures leave gaps.",
        gap_note(numbers),
    )
    return Figure(title, joined(marks, note), alt, chart, data)


def groups_figure(
    context: Context,
    title: str,
    axis: str,
    groups: Mapping[str, Number],
    caveat: str = "",
    expected: float | None = None,
) -> Figure | None:
    """A cohort's groups, in the order given."""
    shown = [(label, n) for label, n in groups.items() if n.value is not None]
    if not 2 <= len(shown) <= MOST_LABELLED:
        return None
    note = joined(
        f"Lines are {context.level} confidence intervals.",
        caveat,
        any(not n.reliable for _, n in shown) and "An open point is unreliable.",
        len(shown) < len(groups) and "Groups without an estimate to show are left out.",
    )
    values = listed([f"{label}, {value_of(n)}" for label, n in shown], MOST_LABELLED)
    return Figure(title, note, f"{title}. {axis}: {values}.", Ranking(axis, shown, expected, "As expected"))
