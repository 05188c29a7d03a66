"""Holding a dataset's reports against the baseline's, to find those that are gone."""

from collections import Counter
from datetime import date, timedelta

from ..core.resources import shipped_toml
from ..core.warning import Scope
from ..settings.nightly import NightlySection

COUNTS = "intermediate.feed_counts"
LIMITS = shipped_toml("sql", "thresholds")["reports_gone"]
OF_ROWS = ("file", "report_date", "event_date")  # the other kinds count cases
NO_DAY, EPOCH = date(1000, 1, 1), date(1900, 1, 1)
Counts = Counter[tuple[str, str, int]]  # by the kind, label and year of that table


def _days(counts: Counts, kind: str = "event_date") -> list[date]:
    days = [date.fromisoformat(day) for own, day, _ in counts if own == kind and day]
    return sorted(days) or [NO_DAY]


def _rows(counts: Counts, first: str = "", end: str = "9") -> int:
    return sum(n for (kind, day, _), n in counts.items() if kind == "event_date" and first <= day < end)


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if names[3:] else "")


def _day_of(year: int) -> str:
    """A period's first day, as text. One of the recent weeks is given as a negative year."""
    return str(EPOCH - timedelta(year)) if year < 0 else f"{year:04}-01-01"


def comparable(before: Counts, now: Counts, passed: timedelta) -> Counts:
    """A rolling extract drops as many days as it gains. They are left out, and so are the cases of their year."""
    old, new = _days(before), _days(now)
    start = str(min(new[0], old[0] + max(passed, new[-1] - old[-1])))
    rolled = {key for key in before if key[0] == "event_date" and "" < key[1] < start}
    is_rolling = 2 * sum(before[key] for key in rolled) > _rows(before - now)
    # Each January, another year of the places joins their earlier ones.
    years = {(kind, year) for kind, _, year in now}
    years |= {(kind, year) for kind, _, year in before if kind == "condition" and year >= 0}
    judged = {(kind, year) for kind, year in years if not is_rolling or _day_of(year) >= start}
    kept = (key for key in before.keys() - rolled if key[0] in OF_ROWS or (key[0], key[2]) in judged)
    return Counter({key: before[key] for key in kept})


def _exceeds(fall: float, whole: float, limits: NightlySection, share: float | None = None) -> bool:
    return fall > max(limits.tolerated_fall, (share or limits.max_fall) * whole)


def _lacks_rows(before: Counts, now: Counts, files: list[str], limits: NightlySection) -> bool:
    """Rows that only move to another file stay on their days. New rows hide a loss in a file, but not on those days."""
    lost, held = before - now, sum(before["file", name, 0] for name in files)
    from_files = min(_rows(lost), sum(lost["file", name, 0] for name in files))
    recent, end = (str(_days(before)[-1] + timedelta(1 - days)) for days in (LIMITS["recent_days"], 0))
    return (
        0 < from_files == held
        or _exceeds(from_files, held, limits)
        or _exceeds(_rows(before, end=recent) - _rows(now, end=recent), held, limits, LIMITS["small_share"])
        or _exceeds(_rows(before, recent) - _rows(now, recent, end), _rows(before, recent), limits)
    )


def _scope(kind: str, label: str, year: int) -> Scope:
    scope = Scope(condition=label) if kind == "condition" else Scope(by_column=kind, label=label)
    scope = scope._replace(first_day=date.fromisoformat(_day_of(year))) if year < 0 else scope
    return (Scope() if kind in OF_ROWS else scope)._replace(year=int(_day_of(year)[:4]) or None)


def find(
    before: Counts, now: Counts, files: list[str], limits: NightlySection
) -> tuple[str, set[Scope], bool]:
    """Words for anything that is gone from these changed files, what it touches, and whether they are cut short."""
    lost, found = before - now, []
    files = [name for name in files if lost["file", name, 0]] or files
    if _lacks_rows(before, now, files, limits):
        found.append(f"the rows fell by at least {_rows(lost):,}")
    was, newest = (_days(counts, "report_date")[-1] for counts in (before, now))
    if newest < was:
        found.append(f"the newest report moved back from {was} to {'none' if newest == NO_DAY else newest}")
    # A lost place lowers each condition too, so only the kind that fell furthest is named.
    fallen = sorted(k for k in lost if k[0] not in OF_ROWS and _exceeds(lost[k], before[k], limits))
    kind = min(fallen, key=lambda key: now[key] / before[key])[0] if fallen else ""
    fallen = [key for key in fallen if key[0] == kind]
    spans = {k: f"since {_day_of(k[2])}" if k[2] < 0 else f"in {k[2] or 'earlier years'}" for k in fallen}
    # Of a label's falls in recent weeks, one is enough.
    named = {(k[1], max(k[2], -1)): k for k in fallen}.values()
    falls = [f"{k[1]} {spans[k]} from {before[k]:.0f} to {now[k]:.0f}" for k in named]
    if falls:
        found.append(f"the cases fell for {kind} {_some(falls)}")
    touched = kind if sum(lost[key] for key in fallen) >= _rows(lost) else "event_date"
    scopes = {_scope(*key) for key in lost if key[0] == touched or key in fallen} or {Scope()}
    words = f"{_some(files)}: {'; '.join(found)}" if found and files else ""
    return words, scopes, newest < was and _rows(lost) > limits.tolerated_fall
