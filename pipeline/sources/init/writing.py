"""Proposals as the text of a midyear.toml."""

import json
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from ...core.names import header_key
from .names import DEATHS
from .proposal import Proposal

OPENING = """\
# Written by `midyear init`. A run stops while anything is listed under `unsettled`: see to it, then delete it.
title = "Annual rates"
# keep_records = false    # publish no person-level row
# max_rejected = 0.01     # a larger share of bad rows stops the run
"""
FOR_TEMPLATES = """\
# cases.csv (a row for each case) and population.csv are found by their names. To read another file:
# [sources.cases]
# path = "exports/*.xlsx"
# columns = { event_date = "Onset date", area = "County" }
"""
USUAL_BY = '# by = ["area", "sex"]       # the default, where both sources have them'
FOR_RATES = """\
[cases]
{weeks}# statuses = ["confirmed", "probable"]
# covers = [2020-01-01, 2024-06-30]    # if the data start or stop in mid-year

[rates]
{by}
# standards = ["who2000"]    # or us2000, esp2013, a file of your own …
# per = 100000
# year_starts = "07-01"      # month and day, for years such as 2019/20

[warnings]                   # signs that a file is not what it was taken for; `accept` lets one through
stop = ["running-totals", "overlapping-counts", "overlapping-extracts", "unrelated-corrections"]
"""
FOR_DATED_CASES = """\
[nightly]
alerts = "farrington"        # allows for seasons; a series with under four years of history keeps "ears"
"""
FOR_COHORT = """\
[cohort]
# by = ["sex"]               # any columns of the cohort or of its exposures
# age_breaks = [0, 40, 60, 80]
"""
FOR_RELEASE = """\
[release]
method = "perturb"           # adds noise to published counts; back up release.secret, and never share or commit it
"""


def _quoted(text: str) -> str:
    """As a literal string where escapes would make SQL or a pattern hard to read."""
    if set(text) & set('\\"\n') and text.replace("\n", "").isprintable() and "'''" not in text:
        return f"'''\n{text}'''" if "\n" in text else f"'''{text}'''" if "'" in text else f"'{text}'"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(
        printable, 110, initial_indent="# ", subsequent_indent="#   ", break_on_hyphens=False
    )


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (
            f"{key if re.fullmatch('[a-z_]+', key) else _quoted(key)} = {_toml(item)}"
            for key, item in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return _quoted(value) if isinstance(value, str) else json.dumps(value)


def _unsettled(questions: dict[str, str | None]) -> list[str]:
    listed = [f"    {_quoted(question)}," for question in questions]
    return ["unsettled = [", *listed, "]", *(f"# {s}" for s in questions.values() if s)] if questions else []


def _entry(proposal: Proposal, *, alone: bool, asking: bool) -> str:
    sample, table = proposal.sample, f"sources.{proposal.name}"
    lines = [f"[{table}]" if alone else f"[[{table}]]", *_comment(proposal.recipe or "")]
    keys = [header_key(header) for header in sample.headers]
    renamed = {
        ours: theirs
        for ours, theirs in proposal.columns.items()
        if header_key(ours) != header_key(theirs) or keys.count(header_key(theirs)) > 1
    }
    settings = sample.reading | {"dataset": proposal.dataset}
    tables: dict[str, dict[str, Any]] = {
        "columns": renamed,
        "constants": proposal.constants,
        "derive": proposal.derive,
        "values": proposal.values,
    }
    settings |= {f"{key}.{ours}": value for key, values in tables.items() for ours, value in values.items()}
    settings |= {"where": " and ".join(proposal.where), "unpivot": proposal.unpivot, **proposal.options}
    if not any(warning.code == "encoding-guessed" for warning in sample.text.warnings):
        settings.pop("encoding", None)  # the publisher's own, but the file has been saved again
    lines += [f"{key} = {_toml(value)}" for key, value in settings.items() if value]
    if by_name := [ours for ours in proposal.columns if ours not in renamed]:
        lines += _comment(f"Found by name: {', '.join(by_name)}")
    if spare := proposal.spare:
        lines += _comment(f"Not read: {', '.join(spare[:30])}{' …' if spare[30:] else ''}")
    return "\n".join(lines + _unsettled(proposal.questions if asking else {})) + "\n"


def config_text(proposals: Sequence[Proposal], by: Sequence[str], questions: Sequence[str] | None) -> str:
    """`questions` are about the whole project. None leaves out the proposals' own too, for a trial."""
    sources = [proposal.name for proposal in proposals]
    sections = [OPENING + "".join(f"{line}\n" for line in _unsettled(dict.fromkeys(questions or ())))]
    sections += [_entry(p, alone=sources.count(p.name) == 1, asking=questions is not None) for p in proposals]
    if any(proposal.dataset == DEATHS for proposal in proposals):
        sections.append(f"[datasets.{DEATHS}]\ndeaths = true\n")
    if not proposals:
        sections.append(FOR_TEMPLATES)
    if not proposals or "cases" in sources:
        is_mmwr = any("mmwr" in proposal.columns.get("week", "").lower() for proposal in proposals)
        sections.append(
            FOR_RATES.format(
                weeks='weeks = "mmwr"\n' if is_mmwr else "", by=f"by = {_toml(list(by))}" if by else USUAL_BY
            )
        )
    if not proposals or any(p.name == "cases" and "event_date" in p.given for p in proposals):
        sections.append(FOR_DATED_CASES)
    if "cohort" in sources:
        sections.append(FOR_COHORT)
    return "\n".join([*sections, FOR_RELEASE]).encode(errors="replace").decode()
