"""A run on Spark: one session from reading the first header to writing the Spark schema."""

from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cached_property
from pathlib import Path

from ..core.engine import Engine, EngineError
from ..core.errors import ConfigError
from ..core.table import Table
from ..core.text_table import TextTable
from ..core.warning import RunWarning
from ..engines.spark import schema
from ..engines.spark.engine import SparkEngine
from ..engines.spark.failures import CANNOT_RUN, translated
from ..readers.layout import IsKnown
from ..readers.reader import Reader
from ..settings import CONFIG_FILE
from ..settings.engine import EngineSection
from ..settings.sources import FOR_FILES, SourceEntry
from .backend import Backend, without_records
from .options import RunOptions


class SparkReader(Reader):
    def __init__(self, backend: "SparkBackend") -> None:
        super().__init__()
        self._backend = backend

    def file(
        self,
        path: Path,
        name: str,
        entry: SourceEntry,
        is_known: IsKnown,
        scratch: Path,
        earlier: TextTable | None,
    ) -> TextTable:
        with suppress(OSError), path.open("rb") as file:
            if file.read(4) == b"PAR1":
                # The usual reader would turn the columns that it knows into text. Spark does that itself.
                return super().file(path, name, entry, lambda header: False, scratch, earlier)
        return super().file(path, name, entry, is_known, scratch, earlier)

    def catalogue_table(self, source: str, entry: SourceEntry) -> TextTable:
        setting, name = f"{CONFIG_FILE}: sources.{source}", str(entry.table)
        if for_files := [key for key in FOR_FILES if getattr(entry, key)]:
            raise ConfigError(f"{setting}: give table or {for_files[0]}, not both.")
        spark = self._backend.started.spark
        try:
            with translated():
                return TextTable(
                    name, tuple(spark.table(name).columns), Path(name), "catalogue", "", ordered=False
                )
        except EngineError as error:
            raise ConfigError(f"{setting}.table: {str(error).removeprefix(CANNOT_RUN)}") from None


class SparkBackend(Backend):
    def __init__(self, options: RunOptions, settings: EngineSection, scratch: Path) -> None:
        super().__init__(settings, scratch)
        self.reader = SparkReader(self)
        self._options = options
        self._records: list[Table] = []
        # A partial run, or a look at the past that is kept apart, must not replace the current results.
        self._aside = bool(options.select or (options.as_of and options.output))
        self._schema = None if self._aside else settings.spark_schema

    @cached_property
    def started(self) -> SparkEngine:
        """Not before it is needed, so that a fault in the config or the files is reported at once."""
        return SparkEngine(self._options.spark, self.scratch, self.settings)

    def engine(self) -> AbstractContextManager[Engine]:
        if self._schema:
            schema.prepare(self.started.spark, self._schema, outlives_run=self.started.outlives_run)
        return nullcontext(self.started)

    def for_warehouse(self, tables: list[Table], warnings: list[RunWarning]) -> list[Table]:
        self._records = [table for table in tables if table.records]
        why = "it stays on Spark and is not in the warehouse"
        tables = without_records(tables, self._options.select, why, warnings)
        if self.settings.spark_schema and not self._schema:
            message = (
                f"The Spark schema {self.settings.spark_schema} is left as it was by --select, "
                "and by --as-of with --output."
            )
            warnings.append(RunWarning("output-files", message))
        return tables

    def share(self, warehouse: Path) -> None:
        if self._schema:
            schema.write(self.started, self._schema, warehouse, self._records)

    def close(self) -> None:
        if "started" in vars(self):
            self.started.close()
