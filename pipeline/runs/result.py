"""What a run reports back."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple


class Revision(NamedTuple):
    condition: str
    year: int
    previous_cases: int | None  # None is a total that contains a masked count
    cases: int | None


@dataclass
class RunResult:
    warehouse: Path
    tables: list[str] = field(default_factory=list)
    attrition: dict[str, dict[str, int]] = field(default_factory=dict)  # source, then reason
    warnings: list[str] = field(default_factory=list)  # the messages of those that are not accepted
    report: Path | None = None
    seconds: float = 0.0
    run_id: int = 0
    revisions: list[Revision] = field(default_factory=list)
    alerts: list[dict[str, Any]] = field(default_factory=list)  # rows of weekly_counts, the strongest first
    warning_codes: list[str] = field(default_factory=list)  # one for each of `warnings`
    bulletin: Path | None = None
    unreleased: list[str] = field(default_factory=list)  # lines for the console on labels that are left out
