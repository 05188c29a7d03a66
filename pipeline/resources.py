"""Where the folders that ship with the package are."""

from importlib.resources import files
from pathlib import Path


def shipped(folder: str) -> Path:
    """The installed `sql`, `config` or `fixtures` folder."""
    return Path(str(files(f"midyear.{folder}")))
