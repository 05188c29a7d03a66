"""Temporary folders, and who may read what is made in them."""

import os
import re
import secrets
import shlex
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path

# On Windows, Python gives a folder of exactly this mode an owner-only access list, and ignores any other mode.
OWNER_ONLY = 0o700
# These commands do not hold the run's lock. Each locks its own folder, so one that is not locked was left by a kill.
SELF_LOCKING = (".exporting-", ".exploring-", ".reporting-", ".compiling-", ".surveying-")


def private_folder(parent: Path, prefix: str) -> AbstractContextManager[Path]:
    """For files that never leave it, such as copies of records. Only its owner can enter."""
    return _temporary(parent, prefix, OWNER_ONLY)


def draft_folder(parent: Path, prefix: str) -> AbstractContextManager[Path]:
    """For files that will be renamed into `parent`.

    On Windows a file takes its access list from the folder that it is made in, and keeps it through a rename.
    So there this folder inherits the list of `parent`, which one from `tempfile` would not.
    """
    return _temporary(parent, prefix, 0o777 if sys.platform == "win32" else OWNER_ONLY)


@contextmanager
def _temporary(parent: Path, prefix: str, mode: int) -> Iterator[Path]:
    from filelock import FileLock

    for left in parent.glob(".*-????????") if prefix.startswith(".") else ():
        with suppress(OSError):
            if left.name.startswith(SELF_LOCKING):
                FileLock(left / ".lock", fallback_to_soft=False).acquire(timeout=0).lock.release()
                remove_folder(left)
    folder = parent / f"{prefix}{secrets.token_hex(4)}"
    with ExitStack() as stack:
        folder.mkdir(mode)
        stack.callback(remove_folder, folder)
        if prefix in SELF_LOCKING:
            with suppress(OSError):  # where nothing can be locked, nothing is cleared
                stack.enter_context(FileLock(folder / ".lock", fallback_to_soft=False))
        yield folder


def remove_folder(folder: Path) -> None:
    """Remove as much of it as can be."""

    def force(_function: object, path: str, _error: object) -> None:
        if sys.platform == "win32":  # which will not delete a file marked read-only
            with suppress(OSError):
                os.chmod(path, stat.S_IWRITE)
                os.unlink(path)

    shutil.rmtree(folder, onerror=force)


def no_locks(folder: Path, cause: str) -> str:
    """The message for a folder on a file system that cannot lock."""
    return (
        f"{folder} is on a file system that cannot lock files ({cause}), and Midyear needs locks to keep runs "
        "and readers apart. Use a folder on a local disk (`midyear run --output DIR`), or have locking turned "
        "on for this share."
    )


def for_shell(folder: Path) -> str:
    if sys.platform != "win32":
        return shlex.quote(str(folder))
    return str(folder) if re.fullmatch(r"[\w.:\\-]+", str(folder)) else f'"{folder}"'
