"""A population in thousands that nothing labels, beside person-years and small places."""

import pytest
from support import first_quick


@pytest.mark.parametrize(
    ("first_age", "figures", "cases", "is_warned"),
    first_quick(
        [
            (0, [2104, 1873, 1391], 700, True),
            (0, [2104.317, 1873.052, 1391.4], 2, True),
            (0, [2104.3, 1873.1, 1391.4], 250, True),
            (0, [2104.32, 1873.17, 1391.45], 60, False),  # person-years
            (0, [2104.3333, 1873.6667, 1391.25], 60, False),  # a mean of years
            (0, [210, 187, 139], 70, False),  # an outbreak in a village
            (85, [2104, 873, 191], 600, False),  # deaths of the oldest
            (0, [2104000, 1873000, 1391000], 1500000, False),  # a pandemic
        ]
    ),
)
def test_a_population_in_thousands(project, first_age, figures, cases, is_warned):
    rows = [f"2020,{first_age + 5 * n},{figure}" for n, figure in enumerate(figures)]
    project.write(
        '[sources.population]\ndecimal = "."',
        population="\n".join(["year,age,population", *rows]),
        cases=f"year,age,count\n2020,{first_age},{cases}",
    ).run("crude_rates")
    assert bool(project.warning("population-unit")) == is_warned
    assert bool(project.value("select note from crude_rates")) == is_warned
