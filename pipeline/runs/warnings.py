"""What becomes of a run's warnings: accepted, shown, or the reason to stop."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from ..core.errors import DataError
from ..core.warning import RunWarning, without_examples
from ..settings import Settings
from ..settings.warnings import WarningsSection
from .wording import warning_line

SHOWN_OF_A_CODE = 5
NAMED_IN_SUMMARY = 6


def shown(warnings: Iterable[RunWarning], rules: WarningsSection) -> list[RunWarning]:
    """Those that are not accepted, with only the first few of each code."""
    times: Counter[str] = Counter()
    kept = []
    for warning in dict.fromkeys(warnings):
        if not rules.accepts(warning):
            times[warning.code] += 1
            if times[warning.code] <= SHOWN_OF_A_CODE or not warning.built_in:
                kept.append(warning)
    cut = times - Counter(warning.code for warning in kept)
    return kept + [RunWarning(code, f"… and {count:,} more with this code.") for code, count in cut.items()]


def stop_if_asked(warnings: Iterable[RunWarning], rules: WarningsSection) -> None:
    if stopping := shown(filter(rules.stops, warnings), rules):
        raise DataError(
            "`stop` under [warnings] names these, so nothing was published. Mend the cause, or add the code to "
            "`accept` if it is harmless here.\n"
            + "\n".join(warning_line(w.code, w.message) for w in stopping)
        )


def table_rows(
    warnings: Sequence[RunWarning], settings: Settings, stray: Collection[str] = ()
) -> list[tuple[str, str, bool, str | None]]:
    """The rows of meta.warnings. The report prints their summaries, so those name no `stray` label."""
    return [
        (
            warning.code,
            warning.message if settings.keep_records else without_examples(warning.message),
            settings.warnings.accepts(warning),
            _summary(warning, stray),
        )
        for warning in dict.fromkeys(warnings)
    ]


def _summary(warning: RunWarning, stray: Collection[str]) -> str | None:
    """The note, and the conditions, groups and years that it is about."""
    named = [warning.source.replace("_", " ")] if warning.source else []
    for field in ("condition", "label", "year"):
        every = sorted({getattr(scope, field) for scope in warning.scopes} - {None})
        if values := [value for value in every if value not in stray][:NAMED_IN_SUMMARY]:
            named.append(", ".join(map(str, values)) + (" and others" if values != every else ""))
        elif every:
            named.append("a group that is not published")
    note = warning.public_note
    return f"{note} ({'; '.join(named)})" if note and named else note
