"""A folder of files that share a layout is one scan, and each row still knows its file and line."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from midyear import ConfigError

POPULATION = "year,population\n2020,1000"
PLACES = "select cast(file as varchar), line, case_id from staging.cases order by record"


def drops(project, config="", **files):
    for name, text in files.items():
        path = project.folder / "cases" / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
    return project.write(f"max_rejected = 1\n{config}", population=POPULATION)


def scans(project):
    return [len(parts) for parts in project.opened.sources["cases"].scans]


def test_rows_keep_their_files_and_lines(project):
    drops(
        project,
        a="case_id,year\n1,2020\n\n2,20x0\n3,2020",
        b="year,case_id\n2020,4\n",
        c="case_id,year\n",
        d='Cases of 4 May\n\ncase_id,year\n"5\n5",2020\n6,2020\nSource: the register\n',
        e="case_id,year\r\n7,2020\r\n",
        f="case_id,year\n8,2020\nTotal,1\n",
        g="case_id,year\n8,2020\nTotal,1\n",
    ).run("staging.cases")
    assert scans(project) == [6, 1]
    assert [(file[6], *rest) for file, *rest in project.rows(PLACES)] == [
        ("a", 2, "1"),
        ("a", 5, "3"),
        ("b", 2, "4"),
        ("d", 4, "5\n5"),
        ("d", 6, "6"),
        ("e", 2, "7"),
        ("f", 2, "8"),
    ]
    assert project.rows("select file, line from meta.rejects") == [("cases/a.csv", 4)]
    counted = project.result.attrition["cases"]
    assert (counted["same file delivered twice"], counted["total row"]) == (2, 1)


def test_a_header_that_moves_or_shifts_is_found_again(project):
    files = {
        "a": "case_id,year\n1,2020\n",
        "b": "A,title\ncase_id,year\n2,2020\n",
        "c": 'case_id,year\n"1",3,2020\n',
    }
    drops(project, **files).run("staging.cases")
    assert [row[1:] for row in project.rows(PLACES)] == [(2, "1"), (3, "2"), (2, "3")]


def test_a_mark_of_totals_is_judged_in_each_file(project):
    """Where every row says Total, it is a label like any other."""
    drops(
        project, a="year,count,kind\n2020,5,Total\n", b="year,count,kind\n2020,1,x\n2020,2,y\n2020,3,Total\n"
    )
    assert project.run("crude_rates").value("select cases from crude_rates") == 8


def test_a_failing_where_names_the_file_with_the_cell(project):
    files = {name: f"year,n\n2020,{cell}\n" for name, cell in zip("abc", "1x3", strict=True)}
    with pytest.raises(ConfigError, match="fails on cases/b.csv"):
        drops(project, 'sources.cases.where = "cast(n as int) > 0"', **files).run("staging.cases")


def test_folders_give_each_file_its_own_cells(project):
    drops(project, **{"sex=F/a": "year\tn\n2020\t1\n2020\t2\n", "sex=M/a": "year\tn\n2020\t3\n"}).run(
        "staging.cases"
    )
    assert scans(project) == [2]
    assert project.rows("select sex, count(*) from staging.cases group by 1 order by 1") == [
        ("Female", 2),
        ("Male", 1),
    ]


@pytest.mark.parametrize(("other", "together"), [("n", [2, 1]), ("file_index", [1, 1, 1])])
def test_parquet_files_are_scanned_together_if_their_types_agree(project, other, together):
    (project.folder / "cases").mkdir()
    for name, ids in {"a": [1, 2], "b": ["x"], "c": [3]}.items():
        table = pa.table({"case_id": ids, "year": [2020] * len(ids), other: [9] * len(ids)})
        pq.write_table(table, project.folder / "cases" / f"{name}.parquet")
    drops(project).run("staging.cases")
    assert scans(project) == together
    found = [(file[6], *rest) for file, *rest in project.rows(PLACES)]
    assert found == [("a", 1, "1"), ("a", 2, "2"), ("b", 1, "x"), ("c", 1, "3")]
