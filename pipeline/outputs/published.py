"""The rows that may leave the warehouse, and what every output says of how they are protected."""

from ..core.names import ident
from ..core.notes import has_note, note_codes, note_text
from ..engines.duckdb.engine import Connection
from ..settings.release import ReleaseSection

# A spreadsheet runs text that starts like a formula, also after leading white space. Both SQL and JavaScript use this.
FORMULA = r"^([\t\r\n]|[\s\p{Z}]*[=+\-@＝＋－＠])"

REASONS = ("hidden_primary", "hidden_complementary")  # why a row is hidden, which stays in the warehouse
SAID_ONCE = ("in_steps", "hidden_count")  # notes that the methods and the marks stand for
COUNTS_MOVED = {
    "round": "Counts may not add up, since they are rounded to the nearest 5 to protect confidentiality.",
    "perturb": "Counts may not add up, since they are moved at random by up to 3 to protect confidentiality.",
}
NONE_SMALL = "No count is hidden for being small."
IN_STEPS = (
    "A rate or other figure that could give a count away is worked out from the published counts, or hidden, or "
    "rounded to about its standard error, which is about a quarter of the width of a 95% interval."
)
OUTDATED = (
    "An earlier version of Midyear built this warehouse, and its rates can give hidden counts away. "
    "Run `midyear run` again before you publish."
)


def is_outdated(db: Connection) -> bool:
    """Whether the release has its figures in full. This column came with their rounding to standard errors."""
    return not db.fetch(
        "from duckdb_columns() where schema_name = 'release' and column_name = 'withheld_rows'"
    )


def protection(release: ReleaseSection, outdated: bool = False) -> str:
    """What was done to the figures, in lay words."""
    small = f"Counts from 1 to {release.threshold - 1} are hidden, and so are some zeros"
    hidden = {
        "suppress": f"{small} and larger counts, from which they could be worked out. The counts shown are exact, "
        "but may not add up to a total that includes hidden ones.",
        "round": f"{small}." if release.threshold > 1 else NONE_SMALL,
        "perturb": f"Any that is then under {release.threshold} is hidden, zeros too.",
    }[release.method]
    if release.method == "suppress" and release.threshold == 1:
        return NONE_SMALL
    return f"{COUNTS_MOVED.get(release.method, '')} {hidden} {'' if outdated else IN_STEPS}".strip()


def remarks(note: str | None) -> list[str]:
    """The pieces of a row's note that are worth printing beside it."""
    return [piece for piece in (note or "").split("; ") if piece and note_codes(piece).isdisjoint(SAID_ONCE)]


def published_rows(db: Connection, table: str) -> str:
    """A release table with all its hidden rows alike. A project's model may have copied a hidden row's note."""
    gives_reason = " or ".join(has_note("note", code) for code in REASONS)
    alike = {
        "suppression": "case when suppression is not null then 'hidden' end",
        "note": f"if({gives_reason}, {note_text('hidden')}, note)",
    }
    if table == "suppression_summary":
        alike = dict.fromkeys(["primary_rows", "complementary_rows"], "cast(null as bigint)")
    columns = [
        f"{alike.get(name.lower(), ident(name))} as {ident(name)}" for name in db.columns(f"release.{table}")
    ]
    return f"(select {', '.join(columns)} from release.{ident(table)})"
