import pytest

from midyear import DataError

CONFIG = '[rates]\nreference = "reference_rates"\n'
POPULATION = "year,age,population\n2021,0,1000\n2021,1,100\n2021,2,200\n2021,5,50"


def expected(project, reference, config=""):
    project.write(CONFIG + config, population=POPULATION, cases="year,age\n2021,3", reference_rates=reference)
    return project.run("smr").value("select expected from smr")


@pytest.mark.slow
def test_rates_finer_than_the_bands_meet_the_population_at_its_own_ages(project):
    assert expected(project, "age,rate\n0,0.001\n1,0.02\n2,0.03\n5,0.1") == pytest.approx(1 + 2 + 6 + 5)


@pytest.mark.slow
def test_rates_finer_than_the_population_are_refused(project):
    with pytest.raises(DataError, match="2-4 spans several rows"):
        expected(project, "age,rate\n0,0.001\n2,0.02\n3,0.03\n5,0.1")


@pytest.mark.slow
def test_a_forgotten_unit(project):
    unit = "[sources.reference_rates]\nper = 100000"
    with pytest.raises(DataError, match="line 2: the rate does not agree"):
        expected(project, "age,count,population,rate\n0,2,1000,200")
    assert expected(project, "age,count,population,rate\n0,2,1000,200", unit) == pytest.approx(2.7)
    expected(project, "age,rate\n0,200")
    assert project.warning("reference-unit")
    expected(project, "age,rate\n0,200", unit)
    assert not project.warning("reference-unit")
