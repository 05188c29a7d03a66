from itertools import product

import farrington_twin as twin
from scipy import stats


def test_count_quantile_agrees_with_scipys_discrete_quantiles_from_tiny_means_to_huge(project):
    asked = list(product((0.025, 0.55, 0.99, 0.999999), (0.001, 0.3, 5, 944.5, 80_000), (1, 1.001, 1.5, 40)))
    edges = {
        (0.99, 0, 0): 0,
        (0.99, 1e-20, 2e-20): 0,
        (0.95, 5, 2): 9,  # less variance than a Poisson count is taken as Poisson
        (0.95, 5, 7.5): 10,  # as in the tests of R's surveillance
        (0.95, "null", 1): None,
        (0.95, 5, "null"): None,
    }
    wanted = {(p, mean, mean * ratio): twin.limit(p, mean, ratio) for p, mean, ratio in asked} | edges
    for p, mean, size in product([0.025, 0.975], [1e-7, 0.02, 0.7, 12, 900, 3e6], [0.1, 2, 1000]):
        wanted[p, mean, mean + mean * mean / size] = stats.nbinom.ppf(p, size, size / (size + mean))
    values = ", ".join(f"({n}, {p}::double, {m}::double, {v}::double)" for n, (p, m, v) in enumerate(wanted))
    model = "select n, {{ count_quantile('p', 'm', 'v') }} as q from staging.population, "
    model += f"(values {values}) as asked(n, p, m, v)"
    project.write(population="year,population\n2020,1").file("sql/quantiles.sql", model).run("quantiles")
    assert [q for (q,) in project.rows("select q from quantiles order by n")] == list(wanted.values())
