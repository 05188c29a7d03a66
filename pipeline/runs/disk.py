"""Replacing files so that a crash leaves the old one or the new one, with the old one's readers."""

import hashlib
import os
import shutil
import stat
import sys
import tempfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..core.folders import draft_folder, private_folder, remove_folder

SCRATCH_PREFIX = ".building-"
RETRY_SECONDS = (0.1, 0.4, 1.5, 3, 5)
ACL = "system.posix_acl_access"


@contextmanager
def scratch_folders(output: Path) -> Iterator[tuple[Path, Path]]:
    """A folder for the files that a run will publish, and a private one for all else that it writes."""
    with draft_folder(output, SCRATCH_PREFIX) as drafts, private_folder(drafts, "") as scratch:
        yield drafts, scratch


@contextmanager
def built_elsewhere(draft: Path, output: Path) -> Iterator[Path]:
    """A private place in the system's temporary folder for a file, which is copied to `draft` once it is whole."""
    # The name stands for the output folder, whose lock is held, so any others like it are a killed run's.
    prefix = f"midyear-{hashlib.sha256(bytes(output.resolve())).hexdigest()[:16]}-"
    temporary = Path(tempfile.gettempdir())
    for path in temporary.glob(f"{prefix}*"):
        remove_folder(path)
    with private_folder(temporary, prefix) as folder:
        yield folder / draft.name
        shutil.copyfile(folder / draft.name, draft)


def clear_leftovers(output: Path) -> None:
    """Call only while holding the lock."""
    for path in output.glob(f"{SCRATCH_PREFIX}*"):
        remove_folder(path)


def fingerprint(path: Path) -> str | None:
    """Changes with any write and survives a rename. The file is not opened: closing it again would drop the
    locks of a connection in this process."""
    try:
        found = path.stat()
    except FileNotFoundError:
        return None
    return f"{found.st_size}:{found.st_mtime_ns}"


def _marked_time(found: os.stat_result) -> int:
    tenths = found.st_mtime_ns // 10**8  # of a second. Windows keeps six more digits.
    return tenths * 10**8 + zlib.crc32(f"{found.st_size}:{tenths}".encode()) % 10**6 * 100


def mark(path: Path) -> None:
    """End its time of change with a checksum. That needs no room on the disk, and any write undoes it."""
    with suppress(OSError):
        os.utime(path)
        os.utime(path, ns=(_marked_time(path.stat()),) * 2)


def is_marked(path: Path) -> bool:
    return path.exists() and (found := path.stat()).st_mtime_ns == _marked_time(found)


def prepare(new: Path, like: Path, *, private: bool = False) -> list[str]:
    """Put `new` on disk and give it the permissions of `like`. Returns any warning.

    Where there is no such file the umask decides, except that a private file is closed to other users.
    """
    with new.open("r+b") as file:
        os.fsync(file.fileno())
    if sys.platform == "win32":  # permissions come from the folder
        return []
    if not like.exists():
        if private:
            _chmod(new, new.stat().st_mode & ~stat.S_IRWXO)
        return []
    old = like.stat()
    for owner in (old.st_uid, -1):  # only root may give a file away
        with suppress(OSError):
            os.chown(new, owner, old.st_gid)
            break
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(new, ACL, os.getxattr(like, ACL))
    if new.stat().st_gid == old.st_gid:
        _chmod(new, old.st_mode)
        return []
    # Another group must not get the old group's rights.
    _chmod(new, old.st_mode & ~stat.S_IRWXG | (old.st_mode & stat.S_IRWXO) << 3)
    return [f"{like.name} lost its group ({old.st_gid}), since the account that runs Midyear is not in it."]


def _chmod(path: Path, mode: int) -> None:
    with suppress(OSError):  # some shares have no modes
        path.chmod(stat.S_IMODE(mode))


def replace(new: Path, target: Path) -> None:
    """Rename, and keep trying for a while if that is refused, as Windows does while the target is open."""
    for pause in RETRY_SECONDS:
        try:
            os.replace(new, target)
            break
        except PermissionError:
            time.sleep(pause)
    else:
        os.replace(new, target)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def write(target: Path, content: bytes, *, like: Path, private: bool = False) -> None:
    with draft_folder(target.parent, SCRATCH_PREFIX) as drafts:
        new = drafts / target.name
        new.write_bytes(content)
        prepare(new, like, private=private)
        replace(new, target)
