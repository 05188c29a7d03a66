"""The checks on totals and filters say the same on Spark."""

import pytest
from support import Project

pytestmark = pytest.mark.spark

TABLES = {
    "config": """
        [sources.cases]
        derive.year = "left(time, 4)"
        unpivot = { into = "sex", pattern = '^(Female|Male)$' }
        [sources.population]
        where = "age_group = '20+'"
    """,
    "population": """
        year,level,area,sex,age_group,population
        2021,State,Oak,F,20+,9000
        2021,County,Elm,F,20+,3100
        2021,County,Elm,F,0-19,800
        2021,County,Elm,Total,20+,3900
    """,
    "cases": """
        time,name,condition,area,Female,Male,Unknown
        2021,Falls,W00,Oak,30,0,2
        2021-01,Falls,W00,Oak,10,0,0
        2021-02,Falls,W00,Oak,20,0,0
        2021,All causes,Any,Elm,40,0,0
        2021,All causes,Any,Erewhon,100,0,0
    """,
}
VERSIONS = {
    "config": "[sources.cases]\nwhere = \"deleted = '0'\"",
    "population": "year,population\n2021,9000",
    "cases": "case_id,year,report_date,deleted\na,2021,25/03/2021,0\na,2021,02/04/2021,1",
}


@pytest.mark.parametrize(
    ("files", "codes"),
    [(TABLES, {"unmarked-total", "totals-differ", "one-sided-filter"}), (VERSIONS, {"corrections-left-out"})],
)
def test_both_engines_doubt_alike(tmp_path, spark, files, codes):
    duck, other = (
        Project(tmp_path / name).write(**files).run("crude_rates", **options)
        for name, options in (("duck", {}), ("spark", {"spark": spark}))
    )
    assert other.warnings == duck.warnings and codes <= set(other.result.warning_codes)
