"""A MariaDB server of the tests' own, on a socket in a private folder."""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

SERVER = shutil.which("mariadbd") or shutil.which("mariadbd", path="/usr/sbin")
MISSING = (
    None
    if SERVER and find_spec("pymysql")
    else "needs midyear[mariadb] and a server: apt-get install mariadb-server"
)


@contextmanager
def running():
    """The account `reader` may only select, and `writer` has every right."""
    import pymysql

    with tempfile.TemporaryDirectory() as folder:
        socket = f"{folder}/socket"
        options = ["--no-defaults", f"--datadir={folder}/data", "--innodb-log-file-size=8M"]
        options += ["--user=root"] if os.geteuid() == 0 else []
        install = [
            "mariadb-install-db",
            *options,
            "--auth-root-authentication-method=normal",
            "--skip-test-db",
        ]
        subprocess.run(install, check=True, capture_output=True)
        options += ["--skip-networking", f"--socket={socket}", f"--log-error={folder}/log"]

        connect = partial(pymysql.connect, unix_socket=socket, user="root", autocommit=True)

        def sql(statements):
            with owner.cursor() as cursor:
                for statement in statements.split(";"):
                    cursor.execute(statement)
                return list(cursor.fetchall())

        with subprocess.Popen([SERVER, *options], stderr=subprocess.DEVNULL) as server:
            try:
                while not Path(socket).exists():
                    assert server.poll() is None, Path(folder, "log").read_text()
                    time.sleep(0.1)
                with closing(connect()) as owner:
                    sql("""
                        grant select on registry.* to reader@localhost identified by 'open sesame';
                        grant all on registry.* to writer@localhost identified by 'open sesame'""")
                    yield SimpleNamespace(sql=sql, connect=connect, socket=socket, password="open sesame")
            finally:
                server.kill()
