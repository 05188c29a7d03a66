"""The steps of the released survival curves.

A Kaplan–Meier table has a row for each time at which someone leaves, so nearly every row is one person. The
release joins the life table's intervals into steps in which neither the events nor the censored are few.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..engines.duck import DuckEngine
from ..models.columns import cols, rows, same


def create_steps(db: DuckEngine, groups: Sequence[str], threshold: int) -> None:
    """Create intermediate.survival_intervals, and intermediate.survival_steps that joins them up."""
    curve = cols("outcome", groups)
    db.create(
        "intermediate.survival_intervals",
        f"""
        with exits as (
            select
                {cols(curve, "time_from", "time_to", "at_risk", "entered", "events").of("life")},
                coalesce(sum(exits.censored), 0) as on_curve
            from main.life_table as life
            left join main.survival as exits on {same("exits", "life", curve)}
                and exits.time <= life.time_to and (exits.time > life.time_from or life.time_from = 0)
            group by all
        ),
        -- The life table decides, since it has people leave on an anniversary that the curve puts a little later.
        leaving as (
            select *, at_risk + entered - events - lead(at_risk) over (partition by {curve} order by time_from) as gone
            from exits
        )
        select
            {cols(curve, "time_from", "time_to", "at_risk", "events")},
            cast(coalesce(gone, sum(on_curve - coalesce(gone, 0)) over (partition by {curve})) as bigint) as censored
        from leaving""",
    )
    # Curves at one level of detail share their steps. If they did not, their differences would be small.
    levels = defaultdict(list)
    lists = ", ".join(f"list({c} order by time_from)" for c in ("time_from", "time_to", "events", "censored"))
    for outcome, *labels, starts, ends, events, censored in db.fetch(f"""
        select {curve}, {lists}
        from intermediate.survival_intervals group by all"""):
        levels[outcome, tuple(label == "All" for label in labels)].append(
            (labels, starts, ends, events, censored)
        )
    steps = []
    for (outcome, _), curves in levels.items():
        ranges = join_intervals(np.array([[events, censored] for *_, events, censored in curves]), threshold)
        for labels, starts, ends, *_ in curves:
            steps += [(outcome, *labels, starts[a], ends[b - 1]) for a, b in ranges]
    types = {**dict.fromkeys(curve, "varchar"), "time_from": "double", "time_to": "double"}
    db.create("intermediate.survival_steps", rows(steps, **types))


def join_intervals(counts: np.ndarray, threshold: int) -> list[tuple[int, int]]:
    """Ranges of intervals in which no curve has a small count, for counts by curve, kind and interval.

    A curve with too few events for two steps has no say, nor has a kind of count that is small in all.
    """
    counts = counts[counts[:, 0].sum(axis=1) >= 2 * threshold].reshape(-1, counts.shape[2])
    if not len(counts):
        return [(0, counts.shape[1])]
    counts = counts[counts.sum(axis=1) >= threshold]

    def fits(start: int, end: int) -> bool:
        sums = counts[:, start:end].sum(axis=1)
        return not ((sums > 0) & (sums < threshold)).any()

    ranges, start, last = [], 0, counts.shape[1]
    for end in range(1, last + 1):
        if end == last or (fits(start, end) and fits(end, last)):
            ranges.append((start, end))
            start = end
    return ranges
