"""The rows that may leave the warehouse. The export and the explorer both read them here."""

from ..core.names import ident
from ..core.notes import has_note, note_text
from ..engines.duckdb.engine import Connection

# A spreadsheet runs text that starts like a formula, also after leading white space. Both SQL and JavaScript use this.
FORMULA = r"^([\t\r\n]|[\s\p{Z}]*[=+\-@＝＋－＠])"

REASONS = ("hidden_primary", "hidden_complementary")  # why a row is hidden, which stays in the warehouse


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
