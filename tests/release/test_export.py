import csv
import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from support import Project, command

from midyear import ConfigError
from midyear.outputs import export

pytestmark = pytest.mark.slow  # whole runs

LABELS = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", 'North, "upper"', "Åland"]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    quoted = ['"' + label.replace('"', '""') + '"' for label in LABELS]
    counts = [3, 20, 30, 40, 50, 600]
    return (
        Project(tmp_path_factory.mktemp("export") / "it's here")
        .write(
            cases="year,age,area,count\n"
            + "\n".join(f"2020,0,{a},{n}" for a, n in zip(quoted, counts, strict=True)),
            population="year,age,area,population\n"
            + "\n".join(f"2020,{age},{a},5000" for a in quoted for age in (0, 65)),
        )
        .run()
    )


def read(project, table):
    with (project.folder / f"output/release/{table}.csv").open(encoding="utf-8", newline="") as file:
        return {row["area"]: row for row in csv.DictReader(file)}


def test_csv_has_no_formula_and_no_small_count(exported):
    assert command("export", exported.folder).returncode == 0
    rows = read(exported, "crude_rates")
    assert set(rows) == {"All", "'=1+1", "'+cmd", "'-2+3", "'@SUM(A1)", 'North, "upper"', "Åland"}
    assert (rows["'=1+1"]["cases"], rows["'=1+1"]["suppression"]) == ("", "hidden")
    assert rows["Åland"]["cases"] == "600"
    # A negative number is no formula. With equal populations, 40 cases are below the mean of 124.
    assert read(exported, "rate_ratios")["'@SUM(A1)"]["difference"].startswith("-")


def test_parquet_keeps_labels_and_replaces_the_earlier_export(exported):
    export.export_release(exported.result.warehouse, "csv")
    files = export.export_release(exported.result.warehouse, "parquet").files
    tables = exported.rows("select table_name from duckdb_tables() where schema_name = 'release'")
    assert {file.name for file in files} == {f"{table}.parquet" for (table,) in tables}
    assert set(pq.read_table(files[0].with_stem("crude_rates"))["area"].to_pylist()) == {"All", *LABELS}


def test_a_readme_says_what_the_run_did_to_the_counts(exported, demo, tmp_path):
    def readme(warehouse):
        return export.export_release(warehouse, "csv").files[0].with_name("README.txt").read_text("utf-8")

    assert "The counts shown are exact" in readme(exported.result.warehouse)
    perturbed = readme(Path(shutil.copy(demo.result.warehouse, tmp_path)))
    assert perturbed.startswith("Counts may not add up") and "exact" not in perturbed


def test_a_failed_export_leaves_the_last_one(exported, monkeypatch):
    folder = export.export_release(exported.result.warehouse, "csv").files[0].parent
    before = sorted(folder.iterdir())
    write = export._write

    def fail_late(db, table, *rest):
        if table == "smr":
            raise OSError("No space left on device")
        write(db, table, *rest)

    monkeypatch.setattr(export, "_write", fail_late)
    with pytest.raises(OSError, match="No space"):
        export.export_release(exported.result.warehouse, "parquet")
    assert sorted(folder.iterdir()) == before
    assert not list(folder.parent.glob(".exporting*"))


def test_needs_a_full_run(project):
    project.write(cases="year,count\n2020,5", population="year,population\n2020,100")
    assert command("export", project.folder).returncode == 2
    with pytest.raises(ConfigError, match="no release tables"):
        export.export_release(project.run("crude_rates").result.warehouse, "csv")


def test_no_hidden_row_of_the_demo_says_why(demo, tmp_path):
    shutil.copy(demo.result.warehouse, tmp_path)
    files = export.export_release(tmp_path / demo.result.warehouse.name, "parquet").files
    tables = {file.stem: pq.read_table(file).to_pandas() for file in files}
    summary = tables.pop("suppression_summary")
    assert summary[["primary_rows", "complementary_rows"]].isna().all(axis=None)
    hidden = pd.concat(table[table.suppression.notna()] for table in tables.values())
    assert len(hidden) == summary.hidden_rows.sum() > 0
    assert (set(hidden.suppression), hidden.note.nunique(), hidden.reliable.any()) == ({"hidden"}, 1, False)
    assert set(demo.rows("select distinct suppression from release.crude_rates")) == {
        ("primary",),
        ("complementary",),
        (None,),
    }


def test_reasons_come_with_a_warning(project):
    project.write(
        "[release]\ngive_reasons = true",
        cases="year,area,count\n2020,a,3\n2020,b,20\n2020,c,30",
        population="year,area,population\n2020,a,500\n2020,b,500\n2020,c,500",
    ).run()
    assert project.result.warning_codes == ["reasons-given"]
    assert "reasons-given" in command("export", project.folder).stderr
    assert [row["suppression"] for row in read(project, "crude_rates").values()] == [
        "",
        "primary",
        "complementary",
        "",
    ]


def test_the_warehouse_is_opened_once(exported, monkeypatch):
    """A run could replace it between two looks, and the files would then follow the wrong run's give_reasons."""
    opened, real = [], export.read_warehouse
    monkeypatch.setattr(export, "read_warehouse", lambda path: opened.append(path) or real(path))
    assert command("export", exported.folder).stderr == ""
    assert opened == [exported.result.warehouse]


def test_the_check_in_the_docs(exported, monkeypatch, capsys):
    page = (Path(__file__).parents[2] / "docs/release.md").read_text(encoding="utf-8")
    monkeypatch.chdir(export.export_release(exported.result.warehouse, "csv").files[0].parent)
    exec(page.partition("```python")[2].partition("```")[0], {})
    # The 3 is hidden with the 20.
    assert "2020 '=1+1 All from 0 to 23" in capsys.readouterr().out.splitlines()
