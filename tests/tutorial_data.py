"""Draws the tutorial's synthetic files. `python tests/tutorial_data.py` rewrites them in docs/tutorial/."""

import datetime
import random
from itertools import product
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "docs/tutorial"
YEARS = range(2019, 2025)
LAST_DAY = datetime.date(2024, 6, 30)  # the cases stop in mid-year, which the run warns of
# Each band's ages, and its strokes per 100,000 person-years.
BANDS = {
    "0-44": (range(25, 45), 15),
    "45-54": (range(45, 55), 130),
    "55-64": (range(55, 65), 280),
    "65-74": (range(65, 75), 600),
    "75+": (range(75, 96), 1400),
}
# Each district's relative risk, and its people of one sex in each band. Seacombe is old but healthy.
DISTRICTS = {
    "Millbrook": (1.45, [27000, 5600, 4400, 2900, 2100]),
    "Oakridge": (1.0, [13000, 3300, 3000, 2300, 1900]),
    "Seacombe": (0.8, [8000, 2700, 3300, 3600, 3900]),
}
SEXES = {"F": 0.9, "M": 1.1}


def files():
    draw = random.Random(1).random  # the one method that Python keeps the same in every version
    population, strokes = [], []
    for year, sex, (place, band) in product(YEARS, SEXES, enumerate(BANDS)):
        ages, rate = BANDS[band]
        county = 0
        for district, (risk, sizes) in DISTRICTS.items():
            people = round(sizes[place] * (1 + 0.004 * place * (year - 2019)) * (0.99 + 0.02 * draw()))
            population.append((year, district, sex, band, people))
            county += people
            for _ in range(people):
                if draw() < rate / 1e5 * risk * SEXES[sex]:
                    day = datetime.date(year, 1, 1) + datetime.timedelta(int(365 * draw()))
                    strokes.append((day, district, sex, ages[int(len(ages) * draw())]))
        # A total that looks like one more district, which `init` asks about.
        population.append((year, "Wrenshire", sex, band, county))
    cases = [(day, "Stroke", *person) for day, *person in sorted(strokes) if day <= LAST_DAY]
    return {
        "cases.csv": csv("onset_date,diagnosis,district,sex,age", cases),
        "population.csv": csv("year,district,sex,age_group,population", sorted(population)),
    }


def csv(header, rows):
    return "".join(f"{line}\n" for line in [header, *(",".join(map(str, row)) for row in rows)])


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, text in files().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
