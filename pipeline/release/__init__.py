"""Tables fit to publish: small counts protected, measures rounded."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..engines.duck import DuckEngine
    from ..models.table import Table
    from ..project import Project


def build_release(db: "DuckEngine", project: "Project", tables: Sequence["Table"]) -> list["Table"]:
    """Create the release tables from the results in `db`, and describe them."""
    from .tables import release_tables

    return release_tables(db, project, tables)
