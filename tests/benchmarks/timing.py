"""Timing whole processes beside their baselines, and printing the figures."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import duckdb

NO_RECORDS = "keep_records = false\n"


class Measure(NamedTuple):
    seconds: float
    gigabytes: float
    said: str


def measure(line, **environment):
    """Time a process and read its peak resident memory."""
    with tempfile.TemporaryFile("w+") as said, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, line)), stdout=said, stderr=errors, env=os.environ | environment
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        said.seek(0), errors.seek(0)
        if status:
            sys.exit(f"{line} failed:\n{errors.read()}")
        return Measure(
            seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9, said.read()
        )


class Bench:
    def __init__(self, folder, rows, repeats):
        self.folder, self.rows, self.repeats = folder, rows, repeats
        self.output, self.r_output = folder / "output", folder / "r"
        self.r_output.mkdir()

    def project(self, kind, rows=None, name="project"):
        folder = self.folder / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        # In a process of its own, since a child's peak memory starts from its parent's.
        call = f"projects.{kind.__name__}(pathlib.Path({str(folder)!r}), {rows or self.rows})"
        script = f"import pathlib, projects; print({call})"
        self.config = subprocess.check_output(
            [sys.executable, "-c", script], text=True, cwd=Path(__file__).parent
        )
        self.data = folder

    def once(self, arguments, settings="", **environment):
        (self.data / "midyear.toml").write_text(settings + self.config)
        shutil.rmtree(self.output, ignore_errors=True)
        return measure(
            [sys.executable, "-m", "midyear", "run", self.data, "--output", self.output, *arguments],
            **environment,
        )

    def midyear(self, label, arguments, settings=""):
        runs = [self.once(arguments, settings) for _ in range(self.repeats)]
        memory = None if "spark" in arguments else [run.gigabytes for run in runs]  # Java's is not ours
        show(label, [run.seconds for run in runs], memory)

    def against_r(self, label, scripts, tables, after_each=lambda: None):
        """The peers and both of our runs take turns, so that a ratio compares runs on an equally busy machine.

        `scripts` has each peer's script and packages. Returns the runs of those that are installed.
        """
        lines = {peer: r_command(*script, self.data, self.r_output) for peer, script in scripts.items()}
        theirs, kept, withheld = {peer: [] for peer, line in lines.items() if line}, [], []
        for _ in range(self.repeats):
            kept.append(self.once(tables))
            for peer, runs in theirs.items():
                runs.append(measure(lines[peer]))
            withheld.append(self.once(tables, NO_RECORDS))
            after_each()
        peers = {peer: [run.seconds for run in runs] for peer, runs in theirs.items()}
        for peer, runs in theirs.items():
            show(f"{label} in {peer}", peers[peer], [run.gigabytes for run in runs])
        for name, runs in [("", kept), (", keep_records = false", withheld)]:
            show(label + name, [run.seconds for run in runs], [run.gigabytes for run in runs], peers)
        return theirs

    def row(self, sql):
        with duckdb.connect(str(self.output / "warehouse.duckdb"), read_only=True) as db:
            return db.execute(sql).fetchone()


def r_command(script, packages, *arguments):
    found = shutil.which("Rscript")
    libraries = [found, "-e", "; ".join(f"library({package})" for package in packages)]
    if found and not subprocess.run(libraries, capture_output=True).returncode:
        return [found, Path(__file__).with_name(script), *arguments]
    print(f"R with {' and '.join(packages)} is not installed, so {script} is skipped")
    return None


def show(label, seconds, gigabytes=None, peers=None):
    """The median time, the highest peak of memory, and the median and range of the ratios to each peer's times."""
    text = f"{label:<58}{median(seconds):7.1f} s  " + (f"{max(gigabytes):5.2f} GB" if gigabytes else " " * 8)
    for peer, peer_seconds in (peers or {}).items():
        ratios = [ours / theirs for ours, theirs in zip(seconds, peer_seconds, strict=True)]
        text += f"  {median(ratios):5.2f} × {peer}" + f" ({min(ratios):.2f} to {max(ratios):.2f})" * (
            len(ratios) > 1
        )
    print(text.rstrip(), flush=True)


def in_turns(bench, peer, works):
    """Each work beside the first, round by round."""
    rounds = [[work() for work in works.values()] for _ in range(bench.repeats)]
    for place, (label, runs) in enumerate(zip(works, zip(*rounds, strict=True), strict=True)):
        baseline = {peer: [first.seconds for first, *_ in rounds]} if place else {}
        show(label, [run.seconds for run in runs], peers=baseline)
