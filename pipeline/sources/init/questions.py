"""The guesses that could change a number. Each stops the run until the user has settled it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...core.names import header_key, ident
from ...settings.sources import SourceEntry
from ..checks.figures import RATE
from ..labels.meanings import ColumnParser
from ..opening.headers import unread_names
from ..opening.schema import missing_columns
from ..values.parsed import ColumnError
from .figures import count_columns, is_derived, is_fraction, is_plain, is_told, unread_figures
from .names import says, series_of, sex_in, split_year_in, words_in
from .proposal import ANY_ROW, Proposal

MOST_NAMED = 8
YEAR_END = re.compile(
    r"\b(1(st|er|\.| de)? (jan|enero)\w*|january 1\b|31(st|\.| de)? d[eéi][czs]\w*|december 31\b|31\.12\.)",
    re.IGNORECASE,
)


def _listed(headers: Sequence[str]) -> str:
    named = ", ".join(f"'{header}'" for header in headers[:MOST_NAMED])
    return f"{named}{' …' if headers[MOST_NAMED:] else ''} hold{'' if headers[1:] else 's'} figures"


def _about_rows(proposal: Proposal, *, alone: bool) -> Iterator[str]:
    """Whether a row of cases stands for one, or for a count."""
    columns, sample, is_personal = proposal.columns, proposal.sample, proposal.is_personal
    if "count" not in proposal.given and not is_personal and (figures := unread_figures(proposal)):
        yield (
            f"Each row is taken as one case, but {_listed(figures)}. If they are numbers of cases, map "
            "them to `count`, or use `unpivot`."
        )
    if (header := columns.get("count", "")) and header_key(header) != "count":
        labels = proposal.labels(header)
        numbers_rows = len(labels) > 2 and labels == [str(i) for i in range(1, len(labels) + 1)]
        if is_personal or numbers_rows or set(labels) == {"0", "1"}:
            yield f"'{header}' is added up as the cases, but each row may be one case. If so, delete columns.count."
        rivals = count_columns(proposal)
        is_part = rivals and says(rivals[0], "cases") and not is_plain(header, "cases")
        may_be_yearly = "total" in header.lower() and "event_date" in proposal.given
        if is_part or (rivals and (may_be_yearly or is_derived(proposal, header))):
            yield f"Only '{header}' is added up as the cases, but {_listed(rivals)} too. Is columns.count right?"
    if (header := columns.get("case_id", "")) and header_key(header) != "caseid":
        filled = [*proposal.where, f"{ident(header)} <> ''"]
        if sample.count(filled, [header]) < sample.count(filled) or (
            not alone and header_key(header) in ANY_ROW
        ):
            yield "Rows with one case_id count as one case, across files too. If it numbers people or rows, unmap it."
    if "status" in columns and len(proposal.labels(columns["status"])) > 1:
        yield "Every status counts unless [cases] statuses lists those that do."


def _about_figures(proposal: Proposal) -> Iterator[str]:
    """Whether a table's figures are numbers of the people that they are taken for."""
    name, header = proposal.name, proposal.columns.get(proposal.schema.number or "", "")
    is_vague = proposal.unpivot or (is_plain(header, "") and "count" not in header.lower())
    if is_vague and not (proposal.named or proposal.is_sized or is_told(proposal)):
        when = " at mid-year. Give a count on another day as `date`" if name == "population" else ""
        yield f"Nothing says what this file's figures count. They are taken as {name}{when}."
    cells = (cell for header in proposal.figures[:3] for cell in proposal.labels(header))
    remarks = (h for h in proposal.spare if not set(unread_names("remarks")).isdisjoint(words_in(h)))
    if unit := next(
        (label for h in remarks for label in proposal.labels(h) if re.search(RATE, label, re.I)), None
    ):
        yield f"The file speaks of '{unit[:60]}', but its figures are read as numbers of people."
    elif name == "cases" and any(map(is_fraction, cells)):
        yield "The counts have fractions. Are they numbers of cases, and not rates or means?"
    # The trial asks about the columns after a run, but takes those before it for identifiers.
    first = proposal.across[:1]
    for before in [h for h, after in pairwise(proposal.sample.headers) if [after] == first]:
        is_other = sex_in(before) or any(says(before, kind) for kind in ("any", "cases", "population"))
        if not is_other and before in count_columns(proposal):
            yield f"The figures under '{before}' are not read. If they count, widen the `unpivot` pattern."
    if "event_date" in proposal.unpivoted:
        [sums] = proposal.sample.sums(proposal.across, None, proposal.where)
        if sums == sorted(sums) and sums[0] < sums[-1]:
            yield "The figures never fall from one date to the next. If they are running totals, give new cases."
    titles = " ".join([proposal.sample.name, *proposal.sample.text.notes])
    if "sex" not in proposal.given and (sex := sex_in(" ".join(re.findall(r"[^\W_]{4,}", titles)))):
        yield f"The file speaks of one sex, but is read as both. If it is of one, set constants.sex = '{sex}'."
    day = YEAR_END.search(" ".join([titles, *proposal.sample.headers]))
    if day and name == "population" and "date" not in proposal.given:
        yield f"The file speaks of '{day[0]}', but is read as mid-year. Give a count on that day as `date`."


def _about_unread(proposal: Proposal) -> Iterator[str]:
    for name, others in (("age", {"age_group", "birth_date"}), ("sex", set())):
        for header in proposal.spare if proposal.given.isdisjoint({name, *others}) else ():
            is_summary = re.search(RATE, header, re.I) or says(header, "derived")
            if says(header, name) and not is_summary and len(proposal.labels(header)) > 1:
                yield f"No {name} is read. If '{header}' gives it, set columns.{name}."
                break


def _setting_for(column: str, message: str, labels: Sequence[str]) -> str | None:
    if "Set date_format" in message:
        return 'date_format = "%d/%m/%Y"'
    if "decimal" in message:
        return 'decimal = "."'
    pairs = ", ".join(f'"{code}" = "…"' for code in sorted(labels) if re.fullmatch(r"\w{1,2}", code))
    return f"values.sex = {{ {pairs} }}" if column == "sex" else None


def add_questions(proposal: Proposal, alike: Sequence[Proposal]) -> None:
    """`alike` are all the proposals for its source and dataset."""
    schema, sample = proposal.schema, proposal.sample
    for choices in missing_columns(schema, proposal.given):
        wanted = " or ".join(" and ".join(choice) for choice in choices)
        setting = 'constants.year = "2020"' if ("year",) in choices else f'columns.{choices[0][0]} = ""'
        found = unread_figures(proposal) if wanted == schema.number else []
        lack = f"No column looks like {wanted}" + (f", but {_listed(found)}" if found else "")
        proposal.ask(f"{lack}. Name it under `columns`, or give it in `constants`.", setting)
    years = proposal.labels(proposal.columns["year"]) if "year" in proposal.columns else proposal.spare
    if proposal.name == "cases" and (year := split_year_in(years)):
        proposal.ask(f"Years are written like {year}. Set their first day as year_starts under [rates].")
    options = SourceEntry(values=proposal.values, decimal=proposal.options.get("decimal"))
    for column in (
        column for column in schema.columns if column.name in proposal.columns and column.kind != "id"
    ):
        labels = sample.labels(header := proposal.columns[column.name], proposal.where)
        try:
            ColumnParser(column, options, delimiters={sample.text.delimiter}).parse(dict.fromkeys(labels, 1))
        except ColumnError as error:
            proposal.ask(f"{header}: {error}", _setting_for(column.name, str(error), labels))
    if not proposal.recipe and proposal.name in ("cases", "population", "births"):
        rows = _about_rows(proposal, alone=len(alike) == 1) if proposal.name == "cases" else ()
        figures = _about_figures(proposal) if schema.number in proposal.given else ()
        proposal.questions |= dict.fromkeys([*rows, *figures, *_about_unread(proposal)])
    # Parts of one table, such as a file for each year or sex, are checked for overlap by the run.
    kinds = {(p.recipe, series_of(p.sample.name), p.given, *p.columns.values()) for p in alike}
    if proposal is alike[-1] and len(kinds) > 1:
        proposal.ask(
            f"{len(alike)} tables are added together as {schema.name}. Remove any that does not belong"
            + (", or give each its own constants.condition or `dataset`." if schema.name == "cases" else ".")
        )
