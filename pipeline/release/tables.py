"""The release's part of the graph. Each result's header names its rule, and the rules are in sql/."""

import re
from dataclasses import replace
from functools import partial

from ..core.engine import Engine
from ..core.errors import ConfigError
from ..core.names import table_ident
from ..core.table import Model, Step, Table
from ..models.files import SqlFile
from ..models.graph import Graph
from ..models.header import column_comments
from ..models.templates import Skipped
from ..settings.release import ReleaseSection
from .batches import SIZES, VIEW_PREFIX
from .headers import COUNT_RULE, FOLLOW_RULE, refuse_unprotected
from .labels import without_stray_labels

RELEASE_LIST = "intermediate.release_list"
SECRET = "intermediate.release_secret"
TWINS, TWIN_PAIRS = "intermediate.twins", "intermediate.twin_pairs"
TREATMENTS = {
    "suppress": "others that would give them away",
    "round": "other counts rounded to 5",
    "perturb": "zeros too, after each count is moved by up to 3",
}
OWN_FILE = "own file"
RULE = re.compile(r"(\w+)\((.*)\)")


def add_release(graph: Graph, settings: ReleaseSection) -> None:
    """Headers are only glanced at here: a model that reads the release cannot be rendered before it."""
    names = [name for name, file in graph.files.items() if name[:5] == "main." and "release:" in file.text]
    # A table of the run itself has no header, so its file of rules is enough.
    names += [name for name in graph.makers if name[:5] == "meta." and f"release.{name[5:]}" in graph.files]
    sources = {name[5:]: name for name in names if name[5:] != "suppression_summary"}
    views: dict[str, list[str]] = {"keys": [], "cells": [], "sums": []}
    perturbs = settings.method == "perturb"
    for table, name in sources.items():
        graph.define(f"release.{table}", partial(_released, graph, name, settings))
        graph.define(VIEW_PREFIX + table, partial(_batch_view, graph, name))
        # The keys of its cases take the place of a table's cells and sums.
        for kind in ["keys"] if perturbs and f"keys.{table}" in graph.files else ["cells", "sums"]:
            if (view := f"{kind}.{table}") in graph.files or _has_own_counts(graph.files.get(name), perturbs):
                graph.define(view, partial(_view, graph, name, view))
                views[kind].append(view)
    if perturbs:
        graph.define(TWINS, partial(_twins, graph))
    else:
        graph.define(RELEASE_LIST, partial(_clearing, graph, views["cells"] + views["sums"], settings))
    graph.renderer.names["released_tables"] = lambda: [t for t in sources if graph.has(f"release.{t}")]
    graph.renderer.names["release_views"] = lambda kind: list(
        map(table_ident, filter(graph.get, views[kind]))
    )


def _has_own_counts(file: SqlFile | None, perturbs: bool) -> bool:
    """Counts that only follow another table's need no cells, unless they are to get noise."""
    text = file.text if file else ""
    return COUNT_RULE in text or perturbs and FOLLOW_RULE in text and "counts:" in text


def _calling(graph: Graph, source: Table, macro: str, arguments: str = "") -> SqlFile:
    """A template that only calls a shared rule. Messages name the model whose header asks for it."""
    call = f"{macro}({source.short_name!r}, {arguments})"
    return replace(graph.files[source.name], text=f"-- By the shared rule {macro}.\n{{{{ {call} }}}}")


def _released(graph: Graph, name: str, settings: ReleaseSection) -> Table:
    source, target = graph.need(name), f"release.{name.partition('.')[2]}"
    if source.built_in and (source.declared.release == OWN_FILE or source.schema == "meta"):
        file = graph.files[target]
    elif call := RULE.fullmatch(source.declared.release):
        refuse_unprotected(graph, source, *call.groups())
        file = _calling(graph, source, *call.groups())
    else:
        raise Skipped("its header names no release rule, such as count_with_measures()")
    model = graph.compile(target, without_stray_labels(graph, source, file))
    comments = {**model.comments, **source.comments, **column_comments(model.sql)}
    return replace(
        model,
        description=f"For publication, with counts from 1 to {settings.threshold - 1} hidden, and "
        f"{TREATMENTS[settings.method]}. {source.description} Reliable: {comments['reliable']}.",
        comments=comments,
        # This rule keeps each row, and sorts them before it adds their long notes.
        grain=() if source.declared.release.startswith(COUNT_RULE) else source.grain,
        after_results=True,
    )


def _view(graph: Graph, name: str, view: str) -> Table:
    """A table's keys, cells or sums: from its own file, or else as its header implies."""
    source, kind = graph.need(name), view.partition(".")[0]
    call = RULE.fullmatch(source.declared.release)
    if source.built_in and view in graph.files:
        file = graph.files[view]
    elif call and "cell=" not in call[2] and (call[1] == COUNT_RULE or source.declared.counts):
        refuse_unprotected(graph, source, *call.groups())
        file = _calling(graph, source, f"declared_{kind}")
    else:
        raise Skipped(f"{source.short_name} has no {kind} of its own")
    try:
        return replace(graph.compile(view, file), view=True, after_results=True)
    except Skipped as reason:  # without a sum, a count that it gives away would be printed
        raise ConfigError(f"{file} cannot protect {source.short_name}: {reason}.") from None


def _batch_view(graph: Graph, name: str) -> Table:
    sql = (
        f"-- The release narrows this to each batch of conditions in turn.\nselect * from {table_ident(name)}"
    )
    inputs = frozenset([graph.need(name).name])
    return Model(
        name=VIEW_PREFIX + name.partition(".")[2], inputs=inputs, sql=sql, view=True, after_results=True
    )


def _clearing(graph: Graph, views: list[str], settings: ReleaseSection) -> Table:
    inputs = {name: found for name in (SIZES, *views) if (found := graph.get(name))}

    def build(engine: Engine) -> None:
        from .cells import clear_cells

        clear_cells(engine, RELEASE_LIST, inputs, settings)

    return Step(name=RELEASE_LIST, inputs=frozenset(inputs), after_results=True, build=build)


def _twins(graph: Graph) -> Table:
    def build(engine: Engine) -> None:
        from .twins import join_twins

        join_twins(engine, TWINS, TWIN_PAIRS)

    return Step(name=TWINS, inputs=frozenset([graph.need(TWIN_PAIRS).name]), after_results=True, build=build)
