"""What changed since the baseline run, and the guards against a fall and against reports that are gone."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from ..core.errors import DataError
from ..core.names import literal
from ..core.warning import RunWarning
from ..engines.duckdb.engine import DuckEngine
from ..settings.nightly import NightlySection
from ..sources.project import Project
from . import losses
from .history import History, Run
from .inputs import reading_hash
from .result import Revision
from .withheld import alias_of


def revisions(before: list[Any], after: list[Any]) -> list[Revision]:
    """Totals are rows of condition, year and cases. One that is absent is zero."""
    old, new = ({(condition, year): cases for condition, year, cases in rows} for rows in (before, after))
    pairs = (Revision(*key, old.get(key, 0), new.get(key, 0)) for key in sorted(old.keys() | new.keys()))
    return [revision for revision in pairs if revision.previous_cases != revision.cases]


def check_feed(db: DuckEngine, project: Project, history: History, *, accept: bool) -> Iterator[RunWarning]:
    """Hold a dataset's counts against the baseline's, and keep them for the next run."""
    run, settings, key = history.runs[-1], project.settings, reading_hash(project)
    is_alone = len(settings.dataset_names) == 1
    own = "true" if is_alone else f"dataset = {literal(project.dataset)}"
    rows = db.fetch(f"select kind, label, year, amount from {losses.COUNTS} where {own}")
    now: losses.Counts = Counter({(kind, label, year): n for kind, label, year, n in rows})
    conditions = {label for kind, label, _ in now if kind == "condition"}
    files = {part.text.name: part.text.sha256[:16] for part in project.sources["cases"].parts}
    since, baseline, named = run.run_id, history.baseline(run), set(conditions)
    if baseline and baseline.as_of <= run.as_of and key in baseline.details.get("feeds", {}):
        last_run, last_files, counts = baseline.details["feeds"][key]
        named |= {name for name, *_ in baseline.totals or ()}
        names = {alias_of(name): name for name in named}
        before = Counter({(kind, names.get(label, label), year): n for kind, label, year, n in counts})
        before = losses.comparable(before, now, project.as_of - date.fromisoformat(baseline.as_of))
        hashes = set(files.values()) - {""}  # a table in Spark's catalogue has none
        changed = sorted(name for name in last_files if last_files[name] not in hashes)
        words, scopes, is_cut_short = losses.find(before, now, changed, settings.nightly)
        found = f"Reports that run {last_run} read are gone from {words}"
        if words and accept:
            run.fall_accepted = True
            yield RunWarning("fall-accepted", f"{found}, which --accept-fall allows.")
        elif words:
            message = f"{found}. Restore them, or if they are meant to go, run once with --accept-fall."
            if is_cut_short and settings.nightly.max_fall < 1:
                raise DataError(message)
            if not is_alone:
                scopes = {s._replace(condition=s.condition or name) for s in scopes for name in conditions}
            yield (warning := RunWarning("reports-gone", message, tuple(sorted(scopes, key=str))))
            if not settings.warnings.accepts(warning):  # tomorrow they are still missed
                since, files, now = last_run, last_files, before | now
    aliases = {} if settings.keep_records else {name: alias_of(name) for name in named}
    counts = [(kind, aliases.get(label, label), year, n) for (kind, label, year), n in now.items()]
    run.details.setdefault("feeds", {})[key] = since, files, counts


def compare(
    run: Run, history: History, limits: NightlySection, gone: Sequence[RunWarning] = (), *, accept: bool
) -> list[RunWarning]:
    """Record the run's revisions, and apply the guard. Returns its warnings."""
    baseline = history.baseline(run)
    if baseline is None:
        return []
    run.compared_with = baseline.run_id
    run.revisions = revisions(baseline.totals or [], run.totals or [])
    # An extract that overwrites corrected reports holds less of the past than it did at the time.
    return [] if history.looks_back(run) else check_fall(run, baseline, limits, gone, accept=accept)


def _in_all_datasets(sizes: dict[str, float]) -> dict[str, float]:
    added: dict[str, float] = defaultdict(int)
    for what, size in sizes.items():
        added[what.partition(" (")[0]] += size
    return added


def check_fall(
    run: Run, baseline: Run, limits: NightlySection, gone: Sequence[RunWarning] = (), *, accept: bool
) -> list[RunWarning]:
    """Stop a run whose data look truncated, or warn where a large fall is let through. A smaller one is in `gone`."""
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
                + "".join(f"\n{warning.message}" for warning in gone)
            )
    return warnings or list(gone)
