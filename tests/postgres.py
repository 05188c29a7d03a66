"""A PostgreSQL server of the tests' own, on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import closing, contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

INITDB = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
MISSING = (
    None
    if INITDB and find_spec("psycopg")
    else "needs midyear[postgres] and a server: apt-get install postgresql"
)


@contextmanager
def running():
    """The role `reader` needs its password, and has every right, so that only Midyear keeps it from writing."""
    import psycopg

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    user = "nobody" if os.name == "posix" and os.geteuid() == 0 else None  # it will not run as root
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            line = [Path(INITDB).with_name(program), "-D", f"{folder}/data", *arguments]
            subprocess.run(line, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

        run("initdb", "--username=owner", "--auth=trust", "--no-sync", "--encoding=UTF8", "--locale=C")
        rules = "host all owner 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
        Path(folder, "data/pg_hba.conf").write_text(rules)
        options = f"-h 127.0.0.1 -p {port} -k '' -F -c datestyle=German"
        run("pg_ctl", "--wait", "--log=log", "-o", options, "start")
        try:
            connect = partial(
                psycopg.connect, f"postgresql://owner@127.0.0.1:{port}/postgres", autocommit=True
            )
            with closing(connect()) as owner:
                owner.execute("create role reader login superuser password 'p@ss/w:rd%41'")
                yield SimpleNamespace(
                    sql=owner.execute,
                    cursor=owner.cursor,
                    connect=connect,
                    port=port,
                    password="p@ss/w:rd%41",
                )
        finally:
            run("pg_ctl", "--wait", "--mode=immediate", "stop")
