"""A run from start to finish."""

import datetime
import re
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from pathlib import Path

from ..core.errors import ConfigError, DataError, MidyearError
from ..core.warning import RunWarning, Scope, without_examples
from ..engines.duckdb.paths import can_write_database_in
from ..models.build import Progress
from ..outputs.report import write_latest_report
from ..settings import CONFIG_FILE, Settings, load_settings
from ..sources.project import Project, open_project
from . import disk, inputs, lock, warnings
from .backend import Backend
from .bulletin import write_bulletin
from .history import FAILED, HISTORY_FILE, INTERRUPTED, PUBLISHED, History, Run
from .options import WAREHOUSE_FILE, RunOptions, output_folder
from .publish import PREVIOUS_FILE, publish
from .result import RunResult
from .warehouse import build_warehouse

ALERTS_KEPT = 200


def run_project(folder: Path, options: RunOptions, progress: Progress = lambda *_: None) -> RunResult:
    started = time.perf_counter()
    output = output_folder(folder, options.output)
    if not (folder / CONFIG_FILE).is_file() and not (output / HISTORY_FILE).is_file():
        load_settings(folder)  # raises, and leaves nothing in a folder that never was a project
    if output.is_file():
        raise ConfigError(f"{output} is a file, but the output needs a folder. Choose one with --output.")
    try:
        output.mkdir(parents=True, exist_ok=True)
        with lock.hold(output):
            disk.clear_leftovers(output)
            history = History(output)
            history.settle()
            _refuse_partial_over_full(options, history)
            run = history.begin(options.as_of or datetime.date.today(), options.engine, list(options.select))
            try:
                result = _build_and_publish(folder, options, run, history, progress)
                run.status, run.exit_code = PUBLISHED, 0
            except BaseException as error:
                _note_failure(error, run, history)
                raise
            finally:
                run.seconds = time.perf_counter() - started
                with suppress(OSError):  # History.settle works the outcome out from the files
                    history.save()
    except OSError as error:
        disk.mark(output / HISTORY_FILE)  # tells `status` of a failure that could not be recorded
        raise DataError(_explained(error, output)) from error
    result.seconds = run.seconds
    return result


def _refuse_partial_over_full(options: RunOptions, history: History) -> None:
    warehouse = history.output / WAREHOUSE_FILE
    if options.select and warehouse.exists():
        builder = history.builder_of(warehouse)
        if not (builder and builder.selected):
            raise ConfigError(
                f"--select builds only some tables, so it will not replace the full warehouse in {history.output}. "
                "Give it another folder with --output."
            )


def _build_and_publish(
    folder: Path, options: RunOptions, run: Run, history: History, progress: Progress
) -> RunResult:
    run.versions = inputs.versions()
    settings = _with_limits(load_settings(folder), options)
    run.keep_records = settings.keep_records
    run.hashes = {"config": inputs.config_hash(folder), "models": inputs.models_hash(folder)}
    watch = inputs.Watch(folder, settings)
    with (
        disk.scratch_folders(history.output) as (drafts, scratch),
        closing(_backend(options, settings, scratch)) as backend,
    ):
        with watch.blamed(), _warehouse_place(drafts, history.output) as place:
            as_of = datetime.date.fromisoformat(run.as_of)
            project = open_project(folder, settings, as_of, scratch, backend.reader)
            project.warnings.extend(_about_the_run(run, history, settings))
            watch.add(project)
            run.hashes["inputs"] = inputs.inputs_hash(project)
            result = build_warehouse(project, options, backend, place, history, progress)
        result.warehouse = drafts / WAREHOUSE_FILE
        watch.check()
        if options.report and not options.select:
            result.report = write_latest_report(folder, settings, result.warehouse, drafts)
        backend.share(result.warehouse)
        _note_result(result, run, project)
        if not options.select and "meta.bulletin_weeks" in result.tables:
            result.bulletin = write_bulletin(result, run, history.baseline(run), settings)
        project.warnings.extend(RunWarning("output-files", text) for text in publish(result, run, history))
        _note_result(result, run, project)
    return result


def _warehouse_place(drafts: Path, output: Path) -> AbstractContextManager[Path]:
    draft = drafts / WAREHOUSE_FILE
    return nullcontext(draft) if can_write_database_in(drafts) else disk.built_elsewhere(draft, output)


def _backend(options: RunOptions, settings: Settings, scratch: Path) -> Backend:
    if options.engine == "spark":
        from .spark_backend import SparkBackend

        return SparkBackend(options, settings.engine, scratch)
    if options.engine != "duckdb":
        raise ConfigError(f"Unknown engine '{options.engine}'. Choose duckdb or spark.")
    return Backend(settings.engine, scratch)


def _about_the_run(run: Run, history: History, settings: Settings) -> Iterator[RunWarning]:
    if run.as_of > run.known_by:
        first, final = (
            settings.rates.year_of(datetime.date.fromisoformat(day[:10])) for day in (run.known_by, run.as_of)
        )
        yield RunWarning(
            "future-as-of",
            f"The as-of date, {run.as_of}, is after today. Time that has not yet passed counts as "
            "person-years, so a rate that includes it is too low.",
            tuple(Scope(year=year) for year in range(first, final + 1)),
        )
    last = history.last_published()
    if last and last.keep_records and not run.keep_records:
        yield RunWarning(
            "output-files",
            f"keep_records is now false, but {PREVIOUS_FILE} holds records until the next run replaces it.",
        )


def _with_limits(settings: Settings, options: RunOptions) -> Settings:
    if options.memory_limit and not re.fullmatch(r"[\d.]+ ?[KMGT]i?B?", options.memory_limit, re.IGNORECASE):
        raise ConfigError(f"The memory limit '{options.memory_limit}' is not a size such as 4GB.")
    given = {"threads": options.threads, "memory_limit": options.memory_limit}
    engine = settings.engine.model_copy(update={name: limit for name, limit in given.items() if limit})
    return settings.model_copy(update={"engine": engine})


def _for_history(message: str, run: Run) -> str:
    return without_examples(message) if run.keep_records is False else message


def _note_result(result: RunResult, run: Run, project: Project) -> None:
    shown = warnings.shown(project.warnings, project.settings.warnings)
    result.warnings = [warning.message for warning in shown]
    result.warning_codes = [warning.code for warning in shown]
    run.details |= {
        "attrition": result.attrition,
        "warnings": [_for_history(warning, run) for warning in result.warnings],
        "warning_codes": result.warning_codes,
        "alerts": result.alerts[:ALERTS_KEPT],
        "alert_count": len(result.alerts),
    }


def _note_failure(error: BaseException, run: Run, history: History) -> None:
    history.settle()
    if run.status == PUBLISHED:  # stopped just after the rename
        return
    # DuckDB reports a signal that arrives during a query as a RuntimeError.
    if not isinstance(error, Exception) or str(error) == "Query interrupted":
        run.status, run.error = INTERRUPTED, "It was stopped before it finished."
        return
    if isinstance(error, MidyearError):
        run.exit_code, message = error.exit_code, str(error)
    elif isinstance(error, OSError):
        run.exit_code, message = 1, _explained(error, history.output)
    else:  # its text could quote a record
        run.exit_code, message = 1, f"An unexpected {type(error).__name__}; the run's log has the details."
    run.status, run.error = FAILED, _for_history(message, run)


def _explained(error: OSError, output: Path) -> str:
    return f"{error.filename or output}: {error.strerror or error}. Nothing was published."
