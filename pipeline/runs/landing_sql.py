"""The SQL that lands a source, for people to read. It depends on the cells, so the source is landed to find it."""

import re

from ..core.names import literal, table_ident
from ..engines.duckdb.engine import DuckEngine
from ..engines.duckdb.paths import pattern_literal
from ..sources.landing.steps import landing_steps
from ..sources.project import Project

LEFT_OUT = "'…'"
HEADER = f"-- {LEFT_OUT} stands for cells of the files and what they mean, which could identify someone."
LOADING = ": `loading` is parsed in Python. In a large file's records, keys stand for the labels."
COPY = "<a working copy of the files>"
# Where cells reach the SQL. In these patterns \0 stands for a whole literal.
CELLS = {
    r"(?<!dropped) = \0 then cast\((?:date )?\S+ as ": f" = {LEFT_OUT} then cast({LEFT_OUT} as ",
    r"\(values .*?\) as given\(": f"(values ({LEFT_OUT})) as given(",
    r"from_json\(\0,": f"from_json({LEFT_OUT},",
}
TEXT = r"\0\d+\0"


def landing_sql(engine: DuckEngine, project: Project, table: str) -> str:
    """The query behind a table of `landed`, after those of whatever it reads."""
    steps = {step.name: step for step in landing_steps(project)}
    [landed] = {table, *steps[table].inputs} & {f"landed.{name}" for name in project.sources}
    other = project.sources[landed.partition(".")[2]].schema.labels_from
    if f"landed.{other}" in steps.keys() - engine.tables():
        steps[f"landed.{other}"].build(engine)
    before = engine.tables()
    for name in dict.fromkeys([landed, table]):
        steps[name].build(engine)
    shown: list[str] = []
    for name, select in reversed(engine.selects.items()):
        if name == table or any(table_ident(name) in reader for reader in shown):
            about = LOADING if "from loading" in select else ""
            shown.insert(0, f"-- {name}{about}\n{_without_cells(select, project).strip()};")
    for name in set(engine.tables()).difference(before):  # the next dataset uses the same names
        engine.drop(name)
        engine.selects.pop(name, None)
    return "\n\n".join([HEADER, *shown])


def _without_cells(sql: str, project: Project) -> str:
    """Each literal is first put aside, so that nothing within one is taken for SQL."""
    numbers: dict[str, int] = {}
    sql = re.sub(
        r"""("[^"]*")|'(?:[^']|'')*'""",
        lambda found: found[1] or f"\0{numbers.setdefault(found[0], len(numbers))}\0",
        sql,
    )
    texts = list(numbers)
    for pattern, elided in CELLS.items():
        sql = re.sub(pattern.replace(r"\0", TEXT), elided, sql)
    sql = re.sub(r"(when (?:(?!when ).)+? as \w+\) )\1+", r"\1", sql)
    names = {part.text.name for source in project.sources.values() for part in source.parts}
    own = {pattern_literal(project.folder / name): literal(name) for name in names}
    for paths in re.findall(rf"read_(?:csv|parquet)\(\[?((?:{TEXT}(?:, )?)+)", sql):
        for number in map(int, re.findall(r"\d+", paths)):
            texts[number] = own.get(texts[number], literal(COPY))
    return re.sub(TEXT, lambda found: texts[int(found[0][1:-1])], sql)
