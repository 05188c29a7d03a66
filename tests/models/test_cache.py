"""The cache spares work, and a run is the same whatever state it is in."""

import os
import time

import pytest

from midyear.core import cache
from midyear.models import parsing, templates


def forget():
    """As a new process would."""
    for function in (cache._folder, cache._prune, cache._versions, parsing._described, templates._compiled):
        function.cache_clear()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path / "cache" / "midyear")
    forget()
    yield tmp_path / "cache" / "midyear"
    forget()


@pytest.fixture
def shout(folder, tmp_path, monkeypatch):
    """Calls a kept function in a new process, and gives its answer and whether it had to work that out."""
    (tmp_path / "a_library.py").write_text("")
    monkeypatch.syspath_prepend(tmp_path)

    def shout(text):
        calls = []

        def upper(text):
            calls.append(text)
            return text.upper()

        upper.__module__ = "a_library"
        forget()
        return cache.kept()(upper)(text), bool(calls)

    return shout


def test_an_answer_holds_until_the_code_changes(shout, tmp_path):
    assert [shout("a"), shout("a"), shout("b")] == [("A", True), ("A", False), ("B", True)]
    (tmp_path / "a_library.py").write_text("# a new release")
    assert shout("a") == ("A", True)


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-3], lambda b: b[:5] + bytes([b[5] ^ 1]) + b[6:]]
)
def test_a_damaged_entry_is_made_again(shout, folder, damage):
    shout("some words")
    [entry] = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [shout("some words"), shout("some words")] == [("SOME WORDS", True), ("SOME WORDS", False)]


def test_a_folder_that_others_may_write_is_not_trusted(shout, folder):
    shout("a")
    folder.chmod(0o777)
    assert shout("a") == ("A", True)


def test_old_entries_go_when_a_new_one_comes(shout, folder):
    shout("a")
    [old] = folder.iterdir()
    os.utime(old, (0, time.time() - 31 * 86_400))
    shout("b")
    assert (old.exists(), len(list(folder.iterdir()))) == (False, 1)


@pytest.mark.slow
def test_a_run_needs_no_cache_and_leaves_no_data_in_one(project, folder):
    def rate(cases):
        forget()
        project.write(
            cases=f"case_id,year,count\nPATIENT7,2020,{cases}", population="year,population\n2020,1000"
        )
        return project.run("crude_rates").value("select rate from crude_rates")

    folder.parent.write_text("a file, so no folder can be made")
    assert rate(5) == pytest.approx(500)
    folder.parent.unlink()
    assert rate(6) == pytest.approx(600)
    entries = set(folder.iterdir())
    assert rate(7) == pytest.approx(700)
    assert set(folder.iterdir()) == entries != set()
    assert not any(b"PATIENT7" in cache.zlib.decompress(entry.read_bytes()) for entry in entries)


def test_a_new_as_of_date_needs_no_new_entry(folder):
    first, second = (parsing.parse(f"select x from t where day < date '2025-01-0{n}';", "f") for n in (1, 2))
    assert (first.inputs, first.columns, first.end) == ({"main.t"}, ("x",), 45)
    assert (second, len(list(folder.iterdir()))) == (first, 1)
