"""What changed since the baseline run, and the guard against a fall."""

from collections import Counter
from typing import Any

from ..core.errors import DataError
from ..core.warning import RunWarning
from ..settings.nightly import NightlySection
from .history import History, Run
from .result import Revision


def revisions(before: list[Any], after: list[Any]) -> list[Revision]:
    """Totals are rows of condition, year and cases. One that is absent is zero."""
    old, new = ({(condition, year): cases for condition, year, cases in rows} for rows in (before, after))
    pairs = (Revision(*key, old.get(key, 0), new.get(key, 0)) for key in sorted(old.keys() | new.keys()))
    return [revision for revision in pairs if revision.previous_cases != revision.cases]


def compare(run: Run, history: History, limits: NightlySection, *, accept: bool) -> list[RunWarning]:
    """Record the run's revisions, and apply the guard. Returns its warnings."""
    baseline = history.baseline(run)
    if baseline is None:
        return []
    run.compared_with = baseline.run_id
    run.revisions = revisions(baseline.totals or [], run.totals or [])
    # An extract that overwrites corrected reports holds less of the past than it did at the time.
    return [] if history.looks_back(run) else check_fall(run, baseline, limits, accept=accept)


def _in_all_datasets(sizes: dict[str, int]) -> dict[str, int]:
    added: Counter[str] = Counter()
    for what, size in sizes.items():
        added[what.partition(" (")[0]] += size
    return added


def check_fall(run: Run, baseline: Run, limits: NightlySection, *, accept: bool) -> list[RunWarning]:
    """Stop a run whose data look truncated, or return a warning where a large fall is let through."""
    warnings = []
    earlier, later = baseline.sizes, run.sizes
    # If no dataset has kept its name, the same cases have been divided anew.
    if not any(what in later for what in earlier if what.startswith("cases")):
        earlier, later = _in_all_datasets(earlier), _in_all_datasets(later)
    for what, before in earlier.items():
        now = later.get(what, 0)
        if before - now <= limits.tolerated_fall or (before - now) / before <= limits.max_fall:
            continue
        fall = (
            f"The {what} fell from {before:,} to {now:,} ({1 - now / before:.1%}) since run {baseline.run_id}"
        )
        if accept:
            run.fall_accepted = True
            warnings.append(RunWarning("fall-accepted", f"{fall}, which --accept-fall allows."))
        elif run.hashes["inputs"] == baseline.hashes["inputs"]:
            cause = "The files are the same, so the config, models or dates explain it."
            warnings.append(RunWarning("fall-in-cases", f"{fall}. {cause}"))
        else:
            raise DataError(
                f"{fall}, more than max_fall = {limits.max_fall:g} under [nightly] allows. A file may be "
                "truncated or missing. If the fall is real, run once with --accept-fall."
            )
    return warnings
