"""Text that few records hold, and which could be a name: what the release leaves out, and keep_records = false too."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ..core.columns import rows
from ..core.errors import MidyearError, plural
from ..core.names import ident, table_ident
from ..core.table import Table
from ..core.warning import RunWarning
from ..engines.duckdb.engine import DuckEngine
from ..readers.text import fold
from ..sources.datasets import suffix_of
from ..sources.definitions.cohort import CENSORING, LIKE_CENSORING
from ..sources.labels.known import known_labels
from ..sources.opening.schema import WORDS
from ..sources.project import Project
from .history import History
from .result import RunResult

STRAY_LABELS = "intermediate.stray_labels"
WITHHELD = "(withheld)"
TOKEN = re.compile(r"\w+|\S")
QUOTED_LENGTH = 60


def account_for_strays(
    db: DuckEngine, project: Project, release: Sequence[Table], result: RunResult
) -> set[str]:
    """Say what the release left out. A rare disease or exposure is ordinary, so only a sex raises a warning."""
    if not any(table.name == STRAY_LABELS for table in release):
        return set()
    found = db.fetch(f"select label_column, label_text, holders from {STRAY_LABELS} order by 1")
    few = f"fewer than {project.settings.release.threshold} cases or people"
    cure = "To publish a label, name it in the config, as under `values`."
    counts = Counter(column for column, _, holders in found if holders or column in ("condition", "outcome"))
    if sexes := counts.pop("sex", 0):
        message = (
            f"The release leaves out {plural(sexes, 'label')} of sex with {few}, who still count in its totals. "
            "The tables in `main` show which. Mend the cells, or map them with `values`, which also publishes them."
        )
        project.warnings.append(RunWarning("stray-labels", message))
    parts = [f"{plural(count, 'label')} of {column}" for column, count in counts.items()]
    for name in (table.name[8:] for table in release if table.schema == "release" and not table.built_in):
        if lost := db.count(f"main.{name}") - db.count(f"release.{name}"):
            parts.append(f"{plural(lost, 'row')} of {name}")
    if parts:
        result.unreleased.append(f"Not released, for labels with {few}: {'; '.join(parts)}. {cure}")
    return {label for _, label, _ in found}


class RareCells:
    """With keep_records = false, the cells that too few records hold and that nothing else knows. Otherwise none."""

    def __init__(self, project: Project) -> None:
        settings = project.settings
        texts: dict[str, str] = {}  # as a message may have it: as it is counted
        holders, known = Counter[str](), set[str]()
        self.labels: set[str] = set()
        self._starting: dict[str, list[tuple[str, bool]]] = defaultdict(list)
        if settings.keep_records or settings.release.threshold == 1:
            return
        known.update(known_labels(settings), CENSORING, LIKE_CENSORING)
        sources = [source for each in (project, *project.datasets) for source in each.sources.values()]
        for source in {id(source): source for source in sources}.values():
            if source.name == "population":
                known.update(*source.labels.values())
            if not source.schema.records:
                continue
            held = Counter[str]()
            for name, labels in (pair for entry in source.scanned for pair in entry.labels.items()):
                is_word = source.schema.column(name).kind in WORDS
                for cell, parsed in labels.parsed.items():
                    word = parsed.value if is_word and parsed.state == "ok" else cell
                    held[fold(word)] += labels.rows[cell]
                    texts |= dict.fromkeys([cell.strip(), word] if is_word else [], word)
            holders |= held | Counter({fold(word): cases for word, cases in source.words.items()})
            texts |= {repr(cell[:QUOTED_LENGTH]): cell for cell in source.quoted if cell.strip() not in texts}
        known_keys = set(map(fold, known))
        rare = {
            text
            for text, word in texts.items()
            if holders[fold(word)] < settings.release.threshold and fold(word) not in known_keys
        }
        suffixes = {"", *(suffix_of(settings, name) for name in settings.dataset_names)}
        self.labels = {text + suffix for text in rare for suffix in suffixes}
        # Without its quotation marks, a small number is as likely to be a count, a line or a year.
        spelt = {f"'{text}'" if re.fullmatch(r"\d{1,4}|\W*", text) else text for text in rare}
        spelt |= {form for text in spelt for form in (text[:QUOTED_LENGTH], repr(text)[1:-1])}
        # A longer text comes first, so that a rare 'Lung' leaves 'Lung cancer' whole.
        for text in sorted({*spelt, *known, *texts}, key=len, reverse=True):
            if first := TOKEN.match(text):
                self._starting[first[0]].append((text, text in spelt))

    def without(self, message: str) -> str:
        """Indented lines stay as they are, since only the console shows them. They gain the cells withheld."""
        if not self._starting:
            return message
        kept, found, end = "", [], 0
        for token in TOKEN.finditer(message):
            start = token.start()
            if start < end or message.startswith("  ", message.rfind("\n", 0, start) + 1):
                continue
            for text, is_rare in self._starting.get(token[0], ()):
                is_cut = len(text) < QUOTED_LENGTH and re.fullmatch(
                    r"\w\w", message[start + len(text) - 1 :][:2]
                )
                if message.startswith(text, start) and not is_cut:
                    kept += message[end:start] + (WITHHELD if is_rare else text)
                    found += [text] * is_rare
                    end = start + len(text)
                    break
        cells = "; ".join(" ".join(text.split()) for text in dict.fromkeys(found))
        return kept + message[end:] + (f"\n  Withheld from the output: {cells}" if found else "")

    def abridged(self, warning: RunWarning) -> RunWarning:
        message = self.without(warning.message)
        return (
            warning
            if message == warning.message
            else replace(warning, message=message, unabridged=warning.message)
        )

    def rename(self, db: DuckEngine, tables: Sequence[Table], history: History, result: RunResult) -> None:
        """Give each an alias in the history, and in the `meta` tables that the bulletin is made from."""
        if not self._starting:
            return
        names = {label: alias_of(label) for label in self.labels}
        alerting = sorted({cell for row in result.alerts for cell in row.values()} & self.labels)
        result.unreleased += [f"In the alerts, {names[label]} is {label}." for label in alerting]
        result.alerts = [{key: names.get(cell, cell) for key, cell in row.items()} for row in result.alerts]
        # A condition that has grown common is compared with what it had under its alias.
        now = {alias_of(name): name for name, *_ in history.runs[-1].totals or ()} | names
        now = {old: new for old, new in now.items() if new not in names}
        for run in history.runs:
            run.totals = run.totals and [(now.get(name, name), *rest) for name, *rest in run.totals]
            run.revisions = [(now.get(name, name), *rest) for name, *rest in run.revisions]
        for table in (table for table in tables if table.schema == "meta" and table.built_in):
            for column in map(ident, {"condition", "sex", "outcome"}.intersection(table.grain)):
                name = table_ident(table.name)
                held = db.fetch(f"select distinct {column} from {name}")
                if pairs := [(label, names[label]) for (label,) in held if label in names]:
                    aliases = rows(pairs, rare_text="varchar", alias="varchar")
                    db.execute(f"alter table {name} alter {column} type varchar")
                    db.execute(
                        f"update {name} set {column} = alias from ({aliases}) where {column} = rare_text"
                    )


def alias_of(label: str) -> str:
    """It is the same each night, so that runs can be compared."""
    return f"(withheld {hashlib.sha256(label.encode()).hexdigest()[:8]})"


@contextmanager
def from_failure(project: Project) -> Iterator[None]:
    """The history keeps a failed run's message."""
    try:
        yield
    except MidyearError as error:
        error.args = (RareCells(project).without(str(error)),)
        raise
