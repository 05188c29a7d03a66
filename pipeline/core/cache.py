"""Keeping, between runs, what depends only on code and settings. A run never needs it."""

import hashlib
import marshal
import os
import sys
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache, wraps
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar
from uuid import uuid4

from platformdirs import user_cache_path

SECONDS_KEPT = 30 * 86_400
Value = TypeVar("Value")


def kept(*modules: str) -> Callable[[Callable[..., Value]], Callable[..., Value]]:
    """For a function of texts, whose result `marshal` can write. It holds until one of the modules changes."""

    def decorate(function: Callable[..., Value]) -> Callable[..., Value]:
        @lru_cache(maxsize=8192)
        @wraps(function)
        def remembered(*texts: str) -> Value:
            key = repr((function.__name__, _versions(function.__module__, *modules), texts))
            name = hashlib.sha256(key.encode()).hexdigest()
            with suppress(OSError, RuntimeError, zlib.error):  # zlib's checksum finds a damaged entry
                return marshal.loads(zlib.decompress((_folder() / name).read_bytes()))
            value = function(*texts)
            with suppress(OSError, RuntimeError):
                _write(name, zlib.compress(marshal.dumps(value), 1))  # type: ignore[arg-type]
            return value

        return remembered

    return decorate


@cache
def _versions(*modules: str) -> list[object]:
    """As Python judges its own compiled files, and without importing the modules."""
    files = [spec.origin for name in modules if (spec := find_spec(name)) and spec.origin]
    return [sys.version, *((file, os.path.getsize(file), os.path.getmtime(file)) for file in files)]


@cache
def _folder() -> Path:
    """Entries are run as code, so no other account may write there. RuntimeError if the account has no home."""
    folder = user_cache_path("midyear", appauthor=False)
    if not folder.is_absolute():
        raise RuntimeError
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    found = folder.stat()
    if os.name == "posix" and (found.st_uid != os.getuid() or found.st_mode & 0o022):
        raise PermissionError
    return folder


def _write(name: str, content: bytes) -> None:
    _prune()
    draft = _folder() / uuid4().hex
    draft.write_bytes(content)
    draft.replace(draft.with_name(name))


@cache
def _prune() -> None:
    for entry in _folder().iterdir():
        with suppress(OSError):
            if entry.stat().st_mtime < time.time() - SECONDS_KEPT:
                entry.unlink()
