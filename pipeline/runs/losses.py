"""Holding a dataset's reports against the baseline's, to find those that are gone."""

from collections import Counter
from datetime import date, timedelta

from ..core.resources import shipped_toml
from ..core.warning import Scope
from ..settings.nightly import NightlySection

COUNTS = "intermediate.feed_counts"
LIMITS = shipped_toml("sql", "thresholds")["reports_gone"]
OF_ROWS = ("file", "report_date", "event_date")  # the other kinds count cases
Counts = Counter[tuple[str, str, int]]  # by the kind, label and year of that table


def _days(counts: Counts, kind: str = "event_date") -> list[date]:
    days = [date.fromisoformat(day) for own, day, _ in counts if own == kind and day]
    return sorted(days) or [date(1000, 1, 1)]


def _rows(counts: Counts, first: str = "", end: str = "9") -> int:
    return sum(n for (kind, day, _), n in counts.items() if kind == "event_date" and first <= day < end)


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if names[3:] else "")


def comparable(before: Counts, now: Counts, passed: timedelta) -> Counts:
    """A rolling extract drops as many days as it gains. They are left out, and so are the cases of their year."""
    old, new = _days(before), _days(now)
    start = str(min(new[0], old[0] + max(passed, new[-1] - old[-1])))
    rolled = {key for key in before if key[0] == "event_date" and "" < key[1] < start}
    is_rolling = 2 * sum(before[key] for key in rolled) > _rows(before - now)
    judged = {(kind, year) for kind, _, year in now if not is_rolling or year > max(rolled)[2]}
    return Counter(
        {k: before[k] for k in before.keys() - rolled if k[0] in OF_ROWS or (k[0], k[2]) in judged}
    )


def find(
    before: Counts, now: Counts, changed: list[str], limits: NightlySection
) -> tuple[str, list[Scope], bool]:
    """What is gone, in words, which are empty if nothing is; what that touches; and whether it is the newest reports.
    `changed` has the files that are no longer there as they were, under any name."""

    def exceeds(fall: float, whole: float, share: float = limits.max_fall) -> bool:
        return fall > max(limits.tolerated_fall, share * whole)

    lost, found = before - now, []
    short = [name for name in changed if lost["file", name, 0]]
    gone, held = _rows(lost), sum(before["file", name, 0] for name in short or changed)
    # Rows that only move to another file stay on their days. New rows hide a loss in a file, but not on those days.
    from_files = min(gone, sum(lost["file", name, 0] for name in short))
    recent, end = (str(_days(before)[-1] + timedelta(1 - days)) for days in (LIMITS["recent_days"], 0))
    if (
        (short and (from_files == held or exceeds(from_files, held)))
        or exceeds(_rows(before, end=recent) - _rows(now, end=recent), held, LIMITS["small_share"])
        or exceeds(_rows(before, recent) - _rows(now, recent, end), _rows(before, recent))
    ):
        found.append(f"{gone:,} or more of the rows are gone")
    was, newest = (_days(counts, "report_date")[-1] for counts in (before, now))
    if newest < was:
        found.append(f"the newest report moved back from {was} to {newest}")
    fallen = [key for key in lost if key[0] not in OF_ROWS and exceeds(lost[key], before[key])]
    fallen.sort(key=lambda key: (now[key] / before[key], key))
    fallen = [
        key for key in fallen if key[0] == fallen[0][0]
    ]  # the others follow from the kind that fell most
    if falls := [
        f"{k[0]} {k[1]} in {k[2] or 'earlier years'} from {before[k]:.0f} to {now[k]:.0f}" for k in fallen
    ]:
        found.append(f"the cases fell for {_some(falls)}")
    if fallen and sum(lost[key] for key in fallen) >= gone:
        touched = [key for key in lost if key[0] == fallen[0][0]]
        scopes = [
            Scope(label, year or None) if kind == "condition" else Scope(None, year or None, kind, label)
            for kind, label, year in touched
        ]
    else:
        scopes = [
            Scope(year=year or None)
            for year in {k[2] for k in lost if k[0] == "event_date" or k in fallen} or [0]
        ]
    words = f"{_some(short or changed)}: {'; '.join(found)}" if found and changed else ""
    return words, scopes, newest < was and gone > limits.tolerated_fall
