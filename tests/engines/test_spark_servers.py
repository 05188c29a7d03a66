"""Runs on a Spark that is not Midyear's own: separate processes, on this machine's loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest
from both_engines import differences
from support import Project, process

pytestmark = pytest.mark.spark

LOOPBACK = "127.0.0.1"
PATIENCE_SECONDS = 900
# The tests end before the optimising compiler would pay for itself.
QUICK_JAVA = "-XX:TieredStopAtLevel=1"
FILES = {
    "cases": "year,area,count\n2020,North,12\n2020,South,30\n2021,North,7\n2021,South,41",
    "population": "year,area,population\n2020,North,900\n2020,South,2000\n2021,North,950\n2021,South,2100",
}


def free_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


@pytest.fixture
def start(tmp_path):
    """Starts one of Spark's servers in a folder of its own, and waits until its log says `ready`."""
    import pyspark

    home = Path(pyspark.__file__).parent
    # A master and a worker have no switch for their web pages. SPARK_LOCAL_IP keeps those to loopback.
    options = f"{QUICK_JAVA} -Dspark.master.rest.enabled=false -Dspark.ui.killEnabled=false"

    def stop(server):
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)  # its group holds a worker's executors too
        server.wait()

    def started(name, java_class, *arguments, ready):
        folder = tmp_path / name
        folder.mkdir()
        environment = os.environ | {
            "SPARK_HOME": str(home),
            "SPARK_LOCAL_IP": LOOPBACK,
            "SPARK_LOCAL_DIRS": str(folder),
            "SPARK_DAEMON_JAVA_OPTS": options,
            "PYSPARK_PYTHON": sys.executable,
        }
        line = [home / "bin/spark-class", f"org.apache.spark.deploy.{java_class}", *arguments]
        log = folder / "log"
        with log.open("w") as out:
            server = subprocess.Popen(
                line, cwd=folder, env=environment, stdout=out, stderr=out, start_new_session=True
            )
        running.callback(stop, server)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while ready not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)

    with ExitStack() as running:
        yield started


def assert_same_as_on_duckdb(engine_settings, folder):
    """The limits of a crude rate need the workers' Python, as well as their SQL."""
    on_duckdb = Project(folder / "duckdb").write(**FILES).run("crude_rates")
    on_spark = Project(folder / "spark").write(engine_settings, **FILES)
    # A process of its own, since this one may be running the other tests' Spark.
    done = process(
        "run", on_spark.folder, "--engine", "spark", "--select", "crude_rates", timeout=PATIENCE_SECONDS
    )
    assert done.returncode == 0, done.stderr
    north = on_spark.value("select rate from crude_rates where area = 'North' and year = 2020")
    assert north == pytest.approx(1e5 * 12 / 900)
    warehouse = on_spark.folder / "output/warehouse.duckdb"
    assert differences(on_duckdb.result.warehouse, warehouse, ["staging.cases"]) == {}


def test_a_standalone_master_with_two_workers(start, tmp_path):
    port, workers = free_port(), ("worker-1", "worker-2")
    master = f"spark://{LOOPBACK}:{port}"
    on_loopback = ("--host", LOOPBACK, "--webui-port", "0")
    start("master", "master.Master", *on_loopback, "--port", str(port), ready="New state: ALIVE")
    for name in workers:
        resources = ("--cores", "1", "--memory", "1g", "--work-dir", tmp_path / name / "work")
        start(
            name,
            "worker.Worker",
            *on_loopback,
            *resources,
            master,
            ready="Successfully registered with master",
        )
    events = tmp_path / "events"
    events.mkdir()
    settings = f"""
        [engine]
        master = "{master}"
        [engine.spark]
        spark.driver.extraJavaOptions = "{QUICK_JAVA}"
        spark.executor.extraJavaOptions = "{QUICK_JAVA}"
        spark.cores.max = 2
        spark.scheduler.minRegisteredResourcesRatio = "1.0"
        spark.scheduler.maxRegisteredResourcesWaitingTime = "{PATIENCE_SECONDS}s"
        spark.eventLog = {{ enabled = true, dir = "{events.as_uri()}", compress = false, rolling.enabled = false }}
    """
    assert_same_as_on_duckdb(settings, tmp_path)

    [log] = events.glob("app-*")
    tasks = [json.loads(line) for line in log.read_text().splitlines() if '"SparkListenerTaskEnd"' in line]
    busy = {task["Task Info"]["Executor ID"] for task in tasks if not task["Task Info"]["Failed"]}
    for name in workers:
        # A worker makes a folder for each executor that it starts, named by the executor's id.
        assert busy & {executor.name for executor in (tmp_path / name).glob("work/app-*/*")}, name


def test_a_spark_connect_server(start, tmp_path):
    port = free_port()
    settings = {
        "spark.master": "local[2]",
        "spark.ui.enabled": "false",
        "spark.driver.host": LOOPBACK,
        "spark.driver.extraJavaOptions": QUICK_JAVA,
        "spark.connect.grpc.binding.address": LOOPBACK,
        "spark.connect.grpc.binding.port": port,
    }
    start(
        "server",
        "SparkSubmit",
        *(f"--conf={key}={value}" for key, value in settings.items()),
        "--class=org.apache.spark.sql.connect.service.SparkConnectServer",
        "spark-internal",
        ready="Spark Connect server started",
    )
    assert_same_as_on_duckdb(f'[engine]\nconnect = "sc://{LOOPBACK}:{port}"', tmp_path)
