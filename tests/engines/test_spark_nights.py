"""Two nights on Spark."""

import pytest

pytestmark = pytest.mark.spark


def test_a_place_that_falls_is_flagged(project, spark):
    def night(in_yew):
        population = "year,area,population\n2020,Oak,9000\n2020,Yew,9000"
        cases = f"event_date,area,count\n2020-03-01,Oak,900\n2020-03-02,Yew,{in_yew}"
        return project.write(population=population, cases=cases).run(spark=spark, as_of="2021-01-01")

    night(60)
    assert "Yew in 2020 from 60 to 20" in night(20).warning("reports-gone")
    assert project.rows("select area from crude_rates where note like '%gone%' order by 1") == [
        ("All",),
        ("Yew",),
    ]
