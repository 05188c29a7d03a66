"""How one run differs from the next."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Any

OUTPUT_FOLDER = "output"
WAREHOUSE_FILE = "warehouse.duckdb"


@dataclass(frozen=True)
class RunOptions:
    select: tuple[str, ...] = ()
    as_of: datetime.date | None = None
    output: Path | None = None
    report: bool = True
    engine: str = "duckdb"
    spark: Any = None  # an existing SparkSession
    accept_fall: bool = False
    threads: int | None = None  # these two override [engine]
    memory_limit: str | None = None
    new_secret: bool = False


def output_folder(project: Path, output: Path | None = None) -> Path:
    return output or project / OUTPUT_FOLDER
