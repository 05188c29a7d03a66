"""R's write.table gives each row a name, and the header no cell above it. Every value is then one column out."""

import re
from collections.abc import Sequence
from typing import Literal

from ...names import header_key
from ..values.dates import YEARS

Verdict = Literal["yes", "no", "perhaps", "either"]
_IDENTIFIER = re.compile(r".*(id|no|nr|num|number|key)|row|record|case|person|patient|index")


def has_row_names(headers: Sequence[str], rows: Sequence[Sequence[str]], first_line: str) -> Verdict:
    """Rows that all end in a blank cell may instead end in a spare separator. `first_line` is the first as written."""
    if not rows or any(len(cells) != len(headers) + 1 for cells in rows):
        return "no"
    names = [cells[0].strip() for cells in rows]
    if len(set(names)) < len(names):
        return "no"
    numbers = [int(name) for name in names if re.fullmatch(r"[1-9][0-9]*", name)]
    counts_up = numbers == list(range(1, len(names) + 1))
    # R quotes a row's name although it is a number, and quotes no other number.
    is_quoted = first_line.startswith('"') and len(numbers) == len(names)
    if any(cells[-1].strip() for cells in rows):
        return "yes" if is_quoted or counts_up else "no"
    if (
        is_quoted
        and re.search(r"\d", re.sub(r'"[^"]*"', "", first_line))
        and not _IDENTIFIER.fullmatch(header_key(headers[0]))
    ):
        return "yes"
    if len(numbers) < len(names) or _IDENTIFIER.fullmatch(header_key(headers[0])):
        return "no"
    if counts_up and len(names) > 1 and header_key(headers[0]) in ("age", "count", "population", "time"):
        return "either"
    return "no" if all(number in YEARS or number > 10**7 for number in numbers) else "perhaps"
