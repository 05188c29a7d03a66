"""Which tables a project has, what each reads, and the order to build them in."""

import tomllib
from collections.abc import Iterable, Iterator
from graphlib import TopologicalSorter
from pathlib import Path

from ..errors import ConfigError, did_you_mean
from ..project import Project
from ..resources import shipped
from ..warning import RunWarning, as_code
from . import parsing
from .table import Audit, Model, Table
from .templates import Renderer, Skipped, read_sql

MODEL_SCHEMAS = ("staging", "intermediate", "meta")
# Results that came after the first release, which no other model reads. A project may already have the name.
NEWER_TABLES = ("main.known_rates",)


def full_name(table: str) -> str:
    return table.lower() if "." in table else f"main.{table.lower()}"


def _sql_files(project: Project) -> Iterator[tuple[Path, tuple[str, ...], str, bool]]:
    """Each file with its folders, its name for messages, and whether it is built in."""
    for root, built_in in ((shipped("sql"), True), (project.folder / "sql", False)):
        if not built_in and root.resolve() == shipped("sql").resolve():
            continue
        for path in sorted(root.rglob("[!.]*.sql")):
            relative = path.relative_to(root)
            yield path, relative.parts[:-1], f"{'midyear/' * built_in}sql/{relative.as_posix()}", built_in


def _may_apply(template: str, built: set[str]) -> bool:
    """An audit that guards a table has its inputs built for it. Any other waits for them."""
    guarded = parsing.guarded_table(template)
    return full_name(guarded) in built if guarded else built.issuperset(parsing.certain_inputs(template))


class Graph:
    """Models are rendered when first asked for, so a narrow --select pays only for what it builds."""

    def __init__(self, project: Project, engine: str) -> None:
        self.skipped: dict[str, str] = {}  # table: why
        self._tables: dict[str, Table] = {}
        self._files: dict[str, tuple[Path, str, bool]] = {}
        self._audit_files: list[tuple[Path, str, bool]] = []
        self._audits: dict[Path, Model | None] = {}  # None when skipped
        self._rendering: list[str] = []
        self._renderer = Renderer(project, engine, self.has)
        macros: dict[bool, list[tuple[Path, str]]] = {True: [], False: []}
        for path, folders, shown_as, built_in in _sql_files(project):
            if "macros" in folders:
                macros[built_in].append((path, shown_as))
            elif "audits" in folders:
                self._audit_files.append((path, shown_as, built_in))
            else:
                schema = folders[-1] if folders and folders[-1] in MODEL_SCHEMAS else "main"
                name = f"{schema}.{path.stem.lower()}"
                if name in NEWER_TABLES and name in self._files and self._files[name][2]:
                    message = (
                        f"{shown_as} takes the place of the built-in {path.stem}. Rename it to have both."
                    )
                    project.warnings.append(RunWarning("model-replaces-built-in", message))
                elif name in self._files:
                    raise ConfigError(
                        f"{shown_as} and {self._files[name][1]} both define {name}. Rename one."
                    )
                self._files[name] = (path, shown_as, built_in)
        self._renderer.add_macros(macros[True])
        self._renderer.add_macros(macros[False], own=True)
        self._glossary = {name: f"The group's {name}; 'All' in a total" for name in self._group_columns()}
        self._glossary |= tomllib.loads((shipped("sql") / "glossary.toml").read_text(encoding="utf-8"))

    def _group_columns(self) -> list[str]:
        return [*self._renderer.names["by"], *self._renderer.names["settings"].cohort.by]

    def add(self, table: Table) -> None:
        self._tables[table.name] = table

    def model_names(self, *, own: bool = False) -> list[str]:
        return [name for name, (_, _, built_in) in self._files.items() if not (own and built_in)]

    def own_warning_codes(self) -> list[str]:
        return [as_code(path.stem) for path, _, built_in in self._audit_files if not built_in]

    def knows(self, name: str) -> bool:
        return name in self._files or name in self._tables or name in self.skipped

    def has(self, table: str) -> bool:
        return self.knows(full_name(table)) and self.get(full_name(table)) is not None

    def hint(self, name: str) -> str:
        return did_you_mean(
            name.removeprefix("main."), (n.removeprefix("main.") for n in [*self._files, *self._tables])
        )

    def get(self, name: str) -> Table | None:
        """None when the table is skipped."""
        if name not in self._tables and name not in self.skipped:
            if name in self._rendering:
                circle = [*self._rendering[self._rendering.index(name) :], name]
                raise ConfigError(f"Models read each other in a cycle: {self._describe(circle)}.")
            self._rendering.append(name)
            try:
                self._tables[name] = self._compile(name, *self._files[name], audit=False)
            except Skipped as reason:
                self.skipped[name] = str(reason)
            finally:
                self._rendering.pop()
        return self._tables.get(name)

    def audits(self, built: set[str]) -> Iterator[Model]:
        """The audits that may apply when these tables are built."""
        for path, shown_as, built_in in self._audit_files:
            if path not in self._audits and (not built_in or _may_apply(read_sql(path, shown_as), built)):
                self._audits[path] = self._compile_audit(path, shown_as, built_in)
            if audit := self._audits.get(path):
                yield audit

    def _compile_audit(self, path: Path, shown_as: str, built_in: bool) -> Model | None:
        try:
            return self._compile(f"audit.{path.stem}", path, shown_as, built_in, audit=True)
        except Skipped:
            return None

    def ordered(self, wanted: Iterable[str]) -> list[Table]:
        """These tables and all that they read, inputs first."""
        inputs: dict[str, list[str]] = {}
        waiting = sorted(wanted, reverse=True)
        while waiting:
            name = waiting.pop()
            if name not in inputs and (table := self.get(name)):
                inputs[name] = sorted(table.inputs)
                waiting += inputs[name]
        return [self._tables[name] for name in TopologicalSorter(inputs).static_order()]

    def _describe(self, names: list[str]) -> str:
        return " → ".join(self._files[name][1] for name in names)

    def _compile(self, name: str, path: Path, file: str, built_in: bool, *, audit: bool) -> Model:
        template = read_sql(path, file)
        for table in parsing.certain_inputs(template) if built_in else ():
            if self.knows(table) and not self.get(table):
                raise Skipped(self.skipped[table])
        if built_in and (test := parsing.opening_skip(template)):
            self._renderer.render(test, file)  # raises before the whole template is compiled
        sql = self._renderer.render(template, file, own=not built_in)
        query = parsing.parse_select(sql, file)
        inputs = parsing.tables_read(query)
        for table in sorted(inputs):
            if not self.knows(table):
                raise ConfigError(
                    f"{file} reads an unknown table, {table.removeprefix('main.')}.{self.hint(table)}"
                )
        read = [self.get(table) for table in sorted(inputs)]
        if None in read:
            raise Skipped(next(self.skipped[table] for table in sorted(inputs) if table in self.skipped))
        if (repeated := parsing.repeated_column(query)) in self._group_columns():
            raise ConfigError(
                f"{file} has a column of its own called '{repeated}', so a `by` column cannot have that name. "
                "Give yours another under `columns`."
            )
        header = parsing.read_header(sql, file)
        inherited = "yes" if any(table and table.records for table in read) else "no"
        model = Model(
            name=name,
            description=header.description or f"Built by {file}",
            comments=self._glossary | parsing.column_comments(sql),
            grain=header.grain,
            records=header.choices.get("records", inherited) == "yes",
            reads_records=inherited == "yes",
            inputs=inputs,
            file=file,
            sql=parsing.without_semicolon(sql),
            view=header.choices.get("stored") == "view",
            built_in=built_in,
        )
        if not audit:
            return model
        blocking = header.choices.get("severity") != "warning"
        guards = header.guards and full_name(header.guards)
        if guards and not self.knows(guards):
            raise ConfigError(f"{file} guards an unknown table, {header.guards}.{self.hint(guards)}")
        return Audit(**vars(model), blocking=blocking, columns=tuple(query.named_selects), guards=guards)
