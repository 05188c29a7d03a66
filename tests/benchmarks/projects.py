"""Synthetic projects for the benchmark. Every value is a hash of the row's number, so they never vary."""

import duckdb

FIVE_YEAR_AGES = list(range(0, 90, 5))


def below(limit, salt):
    """SQL for a whole number from 0 to limit - 1, for the row numbered n."""
    return f"(hash(concat(n, '/{salt}')) % {limit})::int"


def save(folder, name, query):
    duckdb.sql("set enable_progress_bar = false")
    duckdb.sql(query).write_csv(str(folder / f"{name}.csv"))


def rates(folder, rows, areas=100, years=20):
    """A line list of 20 conditions, by area and sex."""
    first = 2024 - years
    save(
        folder,
        "cases",
        f"""select n as case_id, printf('D%02d', {below(20, "code")}) as condition,
            date '{first}-01-01' + {below(int(years * 365.25), "day")} as event_date, {below(95, "age")} as age,
            ['F', 'M'][1 + {below(2, "sex")}] as sex, printf('A%04d', {below(areas, "area")}) as area
        from range({rows}) as cases(n)""",
    )
    save(
        folder,
        "population",
        f"""select year, printf('A%04d', place) as area, sex, age,
            (2000 + hash(year, place, sex, age) % 30000) * 100 // {areas} as population
        from range({first}, 2024) as years(year), range({areas}) as places(place),
            unnest(['F', 'M']) as sexes(sex), unnest({FIVE_YEAR_AGES}) as ages(age)""",
    )
    return '[rates]\nby = ["area", "sex"]\nstandards = ["segi1960"]\n'


def untidy(folder, rows):
    """The same line list with day-first dates, timestamps, corrections, blank ages and a few bad rows."""
    config = rates(folder, rows)
    tidy = (folder / "cases.csv").rename(folder / "tidy.txt")
    save(
        folder,
        "cases",
        f"""select concat('CASE-', case_id - (case_id % 50 = 1)::int) as case_id, condition,
            if(case_id % 5000 = 7, '31/02/2010', strftime(event_date, '%d/%m/%Y')) as event_date,
            event_date + 3 + to_seconds(case_id % 86400) as report_date,
            if(case_id % 300 = 2, null, age) as age, sex, area
        from read_csv('{tidy}', types = {{sex: varchar}})""",
    )
    tidy.unlink()
    return config


def one_file(folder, rows):
    """The line list in order of date, with few cells, so that reading it is most of the work."""
    config = rates(folder, rows, areas=10, years=10)
    duckdb.sql(f"create table cases as from read_csv('{folder / 'cases.csv'}', all_varchar = true)")
    save(folder, "cases", "from cases order by event_date, case_id")
    return config


def _drops(folder, rows, files):
    config = one_file(folder, rows)
    header, *lines = (folder / "cases.csv").read_text().splitlines(keepends=True)
    (folder / "cases.csv").unlink()
    (folder / "cases").mkdir()
    for day in range(files):
        drop = lines[day * rows // files : (day + 1) * rows // files]
        (folder / "cases" / f"drop_{day:04}.csv").write_text("".join([header, *drop]))
    return config


def drops(folder, rows):
    return _drops(folder, rows, 1000)


def ten_years_of_drops(folder, rows):
    return _drops(folder, rows, 3650)


def titled(folder, rows):
    config, cases = one_file(folder, rows), folder / "cases.csv"
    cases.write_text(f"Notified cases\n\n{cases.read_text()}\nSource: a synthetic register of cases.\n")
    return config


def broken_lines(folder, rows):
    """One line in a thousand is empty, and as many have a line break in a quoted cell."""
    config, cases = one_file(folder, rows), folder / "cases.csv"
    lines = cases.read_text().splitlines()
    for i in range(500, rows, 1000):
        start, _, area = lines[i].rpartition(",")
        lines[i] = f'{start},"{area}\n"\n'
    cases.write_text("\n".join([*lines, ""]))
    return config


def six_rows(folder, _):
    (folder / "cases.csv").write_text(
        "condition,year,age_group,count\nflu,2020,0-39,12\nflu,2020,40-64,30\nflu,2020,65+,90\n"
    )
    (folder / "population.csv").write_text(
        "year,age_group,population\n2020,0-39,50000\n2020,40-64,30000\n2020,65+,20000\n"
    )
    return ""


def wide(folder, rows):
    return rates(folder, rows, areas=3000, years=10)


def cohort(folder, rows):
    """People followed for up to 27 years between 1990 and 2024."""
    save(
        folder,
        "cohort",
        f"""select n as person_id, ['F', 'M'][1 + {below(2, "sex")}] as sex,
            date '1925-01-01' + {below(21900, "birth")} as birth_date,
            date '1990-01-01' + {below(7300, "entry")} as entry_date,
            least(entry_date + 1 + {below(10000, "days")}, date '2024-12-31') as exit_date,
            ({below(5, "death")} = 0 and exit_date < date '2024-12-31')::int as outcome
        from range({rows}) as people(n)""",
    )
    return (
        f'[cohort]\nby = ["sex"]\nage_breaks = {FIVE_YEAR_AGES}\nperiod_breaks = {list(range(1990, 2025))}\n'
    )


def scales(folder, rows):
    """The same cohort on three scales (age, period, time since entry), with an exposure that changes."""
    config = cohort(folder, rows).replace('["sex"]', '["sex", "smoking"]')
    people = f"(select person_id as n, * from read_csv('{folder / 'cohort.csv'}'))"
    save(
        folder,
        "exposures",
        f"""select person_id, entry_date as date, ['no', 'yes'][1 + {below(2, "smokes")}] as smoking from {people}
        union all
        select person_id, entry_date + 1 + {below(5000, "quits")}, 'former'
        from {people} where {below(3, "changes")} = 0""",
    )
    return config + 'scales.follow_up = { origin = "entry_date", breaks = [0, 1, 5, 10, 20] }\n'
