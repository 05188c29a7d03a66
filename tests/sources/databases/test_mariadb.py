import threading
import time
from contextlib import closing

import pytest
from mariadb_server import MISSING, running

from midyear import ConfigError, DataError
from midyear.readers import snapshots
from midyear.readers.database import Database

TABLES = """
    drop database if exists registry;
    create database registry;
    use registry;
    set sql_mode = '';
    create table reports (id int primary key, event_date date, end_date datetime, female bit(1), age bit(7));
    insert into reports values
        (1, '2020-03-04', '0000-00-00', 1, 49), (2, '2020-12-01', '2020-12-09', 0, 0),
        (3, '2020-12-01', null, null, 97);
    create table spare like reports;
    create view cases as select * from reports;
    create table census as select 2020 as year, 1000.125 as population;
    create view people as select * from census"""
BUSY = "select info, time from information_schema.processlist where user = 'reader' and command = 'Query'"


@pytest.fixture(scope="module")
def mariadb():
    if MISSING:
        pytest.skip(f"MariaDB's tests: {MISSING}")
    with running() as server:
        yield server


@pytest.fixture
def registry(project, mariadb, monkeypatch):
    mariadb.sql(TABLES)
    monkeypatch.setenv("REGISTRY_PASSWORD", mariadb.password)

    def run(cases='table = "cases"', user="reader", dialect="mysql"):
        address = f"{dialect}+pymysql://{user}:${{REGISTRY_PASSWORD}}@localhost/registry?unix_socket={mariadb.socket}"
        database = f'database = "{address}"'
        project.write(
            f'[sources.population]\n{database}\ntable = "people"\n[sources.cases]\n{database}\n{cases}'
        )
        return project.run("crude_rates", "staging.cases")

    return run


@pytest.mark.parametrize(
    ("dialect", "table"), [("mysql", "cases"), ("mariadb", "registry.CASES"), ("mysql", "reports")]
)
def test_an_account_that_may_only_select_reads_views_and_zero_dates(registry, dialect, table):
    project = registry(f'table = "{table}"', dialect=dialect)
    assert project.rows("select cases, person_years from crude_rates") == [(3, 1000.125)]
    assert project.rows("select end_date::text from staging.cases order by 1") == [
        ("2020-12-09",),
        (None,),
        (None,),
    ]


@pytest.mark.parametrize("bits", ["female, age", "max(female) as female, max(age) as age"])
def test_bits_are_numbers(registry, bits):
    query = f'query = "select event_date, {bits} from reports group by id"'
    project = registry(f"{query}\nwhere = \"female || '/' || age in ('1/49', '0/0', '/97')\"")
    assert project.value("select cases from crude_rates") == 3


@pytest.mark.parametrize("killed", [False, True])
def test_a_query_past_its_time_is_stopped_on_the_server(registry, mariadb, monkeypatch, killed):
    if killed:  # then nobody tells the server
        monkeypatch.setattr("midyear.readers.snapshots.AlchemySnapshot.interrupt", lambda _: None)
    else:
        monkeypatch.delitem(snapshots.BEFORE_READING, "mysql")
    with pytest.raises(DataError, match="not read within"):
        registry('query = "select sum(seq % 7) as year from seq_1_to_90000000000"\ntimeout = 3')
    deadline = time.monotonic() + 10  # the query itself would take many minutes
    while busy := mariadb.sql(BUSY):
        assert time.monotonic() < deadline, busy
        time.sleep(0.1)


@pytest.mark.parametrize(
    "reload",
    ["delete from reports", "truncate reports", "rename table reports to old, spare to reports"],
)
def test_all_the_sources_are_read_as_of_one_moment(registry, mariadb, monkeypatch, reload):
    read, waiting = (
        Database.read,
        "select 1 from information_schema.processlist where state like '%metadata lock'",
    )
    with closing(mariadb.connect(database="registry")) as loader:
        thread = threading.Thread(target=loader.query, args=[reload])

        def read_then_reload(database, source, *rest):
            found = read(database, source, *rest)
            if source == "population":
                thread.start()
                while thread.is_alive() and not mariadb.sql(waiting):
                    time.sleep(0.01)
            return found

        monkeypatch.setattr(Database, "read", read_then_reload)
        assert registry().rows("select cases, person_years from crude_rates") == [(3, 1000.125)]
        thread.join()
    assert mariadb.sql("select count(*) from cases") == [(0,)]


@pytest.mark.parametrize(
    "query", ["delete from reports returning *", "select 1; commit; delete from reports"]
)
def test_nothing_can_be_written(registry, mariadb, query):
    with pytest.raises((ConfigError, DataError), match="sources.cases, from localhost"):
        registry(f'query = "{query}"', user="writer")
    assert mariadb.sql("select count(*) from reports") == [(3,)]


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ('table = "peeple"', "Did you mean 'people'"),
        ('query = "select nothing from people"', "Unknown column 'nothing'"),
        ('query = "select * from mysql.user"', "denied"),
    ],
)
def test_a_wrong_query_is_a_fault_of_the_config(registry, cases, message):
    with pytest.raises(ConfigError, match=message):
        registry(cases)
