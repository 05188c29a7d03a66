import pytest


@pytest.fixture
def small(project):
    """The quickest full run: a population and nothing else. `people` tells one night's warehouse from the next."""

    def people(number):
        return project.write(population=f"year,population\n2020,{number}")

    project.people = people
    project.output = project.folder / "output"
    project.warehouse = project.output / "warehouse.duckdb"
    return people(100)
