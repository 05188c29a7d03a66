"""A small region of synthetic towns, whose cases can be released in several ways."""

import datetime
from itertools import product

import numpy as np
from support import Project

AGES = (0, 20, 40, 60, 75)
YEARS = (2019, 2020, 2021)
SIZES = {"Ash": 9, "Box": 5, "Elm": 3, "Fir": 2, "Oak": 1.5, "Yew": 1}
CONFIG = """
rates.by = ["town", "sex"]
rates.age_breaks = [0, 20, 40, 60, 75]
rates.pooled_years = [3]
rates.standards = ["esp2013"]
"""


def drawn(seed):
    """The population's rows, and a row for each case."""
    random, people, cases = np.random.default_rng(seed), [], []
    for year, (town, size), sex, (age, share, rate) in product(
        YEARS, SIZES.items(), "FM", zip(AGES, (3, 3, 3, 2, 1), (2e-4, 3e-4, 1e-3, 4e-3, 9e-3), strict=True)
    ):
        size = round(400 * size * share * random.uniform(0.8, 1.2))
        people.append(f"{year},{town},{sex},{age},{size}")
        for _ in range(random.poisson(size * rate * (1.5 if town == "Box" else 1))):
            day = datetime.date(year, 1, 1) + datetime.timedelta(int(random.integers(365)))
            cases.append(f"{day},{town},{sex},{age + random.integers(10)}")
    return people, cases


def released(folder, method, people, cases, *select, config=CONFIG, secret="a test's secret"):
    project = Project(folder).write(
        f'{config}release.method = "{method}"',
        population="\n".join(["year,town,sex,age,population", *people]),
        cases="\n".join(["event_date,town,sex,age", *cases]),
    )
    return project.file("release.secret", secret).run(*select)
