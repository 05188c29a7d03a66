"""A reload during a run gives all the old cases or all the new ones, and never a part."""

import threading
import time
from contextlib import closing

import pytest
from postgres import MISSING, running

from midyear import DataError
from midyear.readers.database import Database

TABLES = """
    drop schema if exists public, hidden cascade;
    create schema public;
    create schema hidden;
    create table hidden.north as select date '2020-03-01' as event_date from generate_series(1, 100);
    create table hidden.south as select date '2020-03-01' as event_date from generate_series(1, 60);
    create table hidden.spare (event_date date);
    create view cases as select * from hidden.north union all select * from hidden.south;
    create materialized view stored as select * from cases;
    create table people as select 2020 as year, 1000 as population;
    create function listed() returns setof cases language plpgsql as 'begin return query select * from cases; end';
    grant usage on schema public to viewer;
    grant select on cases, stored, people to viewer;
"""
REFILL = "insert into hidden.{} select date '2020-03-01' from generate_series(1, 70)"
RELOADS = {
    "truncate": f"truncate hidden.south; {REFILL.format('south')}",
    "rewrite": f"""delete from hidden.south; {REFILL.format("south")};
        alter table hidden.south add salt float default random()""",
    "swap": f"""{REFILL.format("spare")};
        alter table hidden.south rename to old; alter table hidden.spare rename to south;
        create or replace view cases as select * from hidden.north union all select * from hidden.south""",
}


@pytest.fixture(scope="module")
def postgres():
    if MISSING:
        pytest.skip(f"PostgreSQL's tests: {MISSING}")
    with running() as server:
        server.sql("create role viewer login password 'sesame'")
        yield server


@pytest.fixture
def loader(postgres):
    postgres.sql(TABLES)
    with closing(postgres.connect()) as connection:
        yield connection


@pytest.fixture
def counted(project, postgres):
    def run(cases='table = "cases"'):
        database = f'database = "postgresql://viewer:sesame@127.0.0.1:{postgres.port}/postgres"'
        project.write(
            f'[sources.population]\n{database}\ntable = "people"\n[sources.cases]\n{database}\n{cases}'
        )
        return project.run("crude_rates").value("select cases from crude_rates")

    return run


def after_the_population(monkeypatch, postgres, loader, statements):
    """Start the statements once the population is read, and go on when they are done or wait for a lock."""
    read, thread = Database.read, threading.Thread(target=loader.execute, args=[statements])

    def read_then_reload(database, source, *rest):
        found = read(database, source, *rest)
        if source == "population":
            thread.start()
            while (
                thread.is_alive() and not postgres.sql("select 1 from pg_locks where not granted").fetchone()
            ):
                time.sleep(0.01)
        return found

    monkeypatch.setattr(Database, "read", read_then_reload)
    return thread


@pytest.mark.parametrize(
    ("cases", "reload"),
    [
        *(('table = "cases"', reload) for reload in RELOADS.values()),
        ('query = "with c as (select * from cases) select * from c order by 1 -- all"', RELOADS["truncate"]),
        ('table = "stored"', f"{RELOADS['truncate']}; refresh materialized view stored"),
    ],
    ids=[*RELOADS, "query", "refresh"],
)
def test_a_reload_waits_for_the_run(counted, postgres, loader, monkeypatch, cases, reload):
    thread = after_the_population(monkeypatch, postgres, loader, reload)
    assert counted(cases) == 160
    thread.join()
    assert postgres.sql("select count(*) from cases").fetchone() == (170,)


@pytest.mark.parametrize("reload", RELOADS)
def test_the_run_waits_for_a_reload_and_does_not_block_it(counted, loader, reload):
    loader.execute(f"begin; {RELOADS[reload]}")
    rest = "truncate people; insert into people values (2020, 1000); commit"
    (timer := threading.Timer(2, loader.execute, [rest])).start()
    assert counted() == 170
    timer.join()


@pytest.mark.parametrize("reload", RELOADS)
def test_a_reload_that_ends_between_the_snapshot_and_the_lock(counted, loader, monkeypatch, reload):
    query, pending = Database._query, [RELOADS[reload]]

    def list_then_reload(*arguments):
        found = query(*arguments)
        if pending:
            loader.execute(pending.pop())
        return found

    monkeypatch.setattr(Database, "_query", list_then_reload)
    assert counted() == 170


def test_a_reload_that_never_ends(counted, loader):
    loader.execute("begin; truncate hidden.south")
    with pytest.raises(DataError, match="sources.cases.*being reloaded"):
        counted('table = "cases"\ntimeout = 1')


def test_a_table_that_only_a_function_reads_stops_the_run(counted, postgres, loader, monkeypatch):
    assert counted('query = "select * from listed()"') == 160
    after_the_population(monkeypatch, postgres, loader, RELOADS["truncate"])
    with pytest.raises(DataError, match="being reloaded"):
        counted('query = "select * from listed()"')


def test_ordinary_work_does_not_disturb_a_run(counted, postgres, loader, monkeypatch):
    work = (
        f"{REFILL.format('south')}; analyze; create index on hidden.south (event_date); truncate hidden.spare"
    )
    after_the_population(monkeypatch, postgres, loader, work)
    assert counted('query = "select * from cases; -- every one"') == 160
