"""Engines that run the SQL models."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ConfigError

if TYPE_CHECKING:
    from ..runs.options import RunOptions
    from ..settings import Settings
    from .backend import Backend


@contextmanager
def open_backend(options: "RunOptions", settings: "Settings", scratch: Path) -> Iterator["Backend"]:
    if options.engine == "spark":
        from .spark.backend import SparkBackend

        with closing(SparkBackend(options, settings.engine, scratch)) as backend:
            yield backend
    elif options.engine == "duckdb":
        from .backend import Backend

        yield Backend(settings.engine, scratch)
    else:
        raise ConfigError(f"Unknown engine '{options.engine}'. Choose duckdb or spark.")
