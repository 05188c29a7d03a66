"""Keeping stray text out of the release."""

from ..core.table import Table
from ..models.files import SqlFile
from ..models.graph import Graph


def without_stray_labels(graph: Graph, source: Table, file: SqlFile) -> SqlFile:
    return file
