"""An output folder on a file system that cannot lock, as on some NFS mounts."""

import errno
import os
import shutil
import subprocess
import sys

import pytest
from support import command, process

from midyear import DataError
from midyear.runs import lock

fcntl = pytest.importorskip("fcntl")
# DuckDB locks from C++, out of a mock's reach. 5 and 6 are Linux's F_GETLK and F_SETLK.
FAILING_FCNTL = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
int fcntl(int file, int command, void *argument) {
    if (command != 5 && command != 6)
        return ((int (*)(int, int, ...)) dlsym(RTLD_NEXT, "fcntl"))(file, command, argument);
    errno = atoi(getenv("LOCK_ERRNO"));
    return -1;
}
int fcntl64(int file, int command, void *argument) { return fcntl(file, command, argument); }
"""


def fail_with(monkeypatch, error):
    def flock(*_):
        raise error

    monkeypatch.setattr(fcntl, "flock", flock)


def is_explained(done, folder):
    return done.returncode == 1 and f"{folder} is on a file system that cannot lock files" in done.stderr


@pytest.mark.filterwarnings("error")  # filelock warns when it falls back to a soft lock
@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_run_and_status_say_so_and_nothing_is_built(small, monkeypatch, number):
    fail_with(monkeypatch, OSError(number, os.strerror(number)))
    for name in ("run", "status", "run"):
        done = command(name, small.folder)
        assert is_explained(done, small.output) and os.strerror(number) in done.stderr
    assert [path.name for path in small.output.iterdir()] == [".lock"]


def test_windows_has_a_code_of_its_own(tmp_path, monkeypatch):
    error = OSError(errno.EINVAL, "The request is not supported")
    error.winerror = 50
    fail_with(monkeypatch, error)
    with pytest.raises(DataError, match="cannot lock files"):
        lock.hold(tmp_path)


def test_another_fault_is_not_blamed_on_locks(small, monkeypatch):
    fail_with(monkeypatch, OSError(errno.EIO, "Input/output error"))
    said = command("run", small.folder).stderr
    assert "Input/output error" in said and "cannot lock" not in said


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and a C compiler")
@pytest.mark.slow
def test_duckdb_s_own_lock(small, tmp_path):
    library = tmp_path / "failing.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-xc", "-o", library, "-"], input=FAILING_FCNTL, text=True, check=True
    )
    small.run("denominators")

    def without_locks(number, *arguments):
        return process(*arguments, env={**os.environ, "LD_PRELOAD": str(library), "LOCK_ERRNO": str(number)})

    for number, arguments in [
        (errno.ENOLCK, ["query", "select 1", "--project", small.folder]),
        (errno.ENOSYS, ["export", small.folder]),
    ]:
        assert is_explained(without_locks(number, *arguments), small.output)
    run = without_locks(errno.EOPNOTSUPP, "run", small.folder, "--select", "denominators")
    assert run.returncode == 1 and "cannot lock files" in run.stderr and "--output" in run.stderr
