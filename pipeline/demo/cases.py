"""The demo's deaths and notifications: Poisson draws at the true rates, with the errors of a real feed."""

import datetime
import math
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from . import region
from .region import Stratum

DEATHS = "case_id condition event_date report_date age sex county".split()
NOTIFICATIONS = [*DEATHS, "status", "end_date", "death_date"]
Report = dict[str, Any]
# On top of the true rates, for the weekly alerts to find: the code, counties, ages, first day, days and cases of each.
OUTBREAKS = (
    # In a school, and from a dairy.
    ("A37.9", ["Kestrel"], (10, 15), datetime.date(2024, 10, 7), 21, 40),
    ("A04.5", ["Ironford", "Kestrel", "Millrace", "Osier"], (5, 70), datetime.date(2025, 6, 26), 21, 110),
)


def _day_in_year(draw: random.Random, cause: dict[str, str], year: int) -> datetime.date:
    new_year = datetime.date(year, 1, 1)
    length = (datetime.date(year + 1, 1, 1) - new_year).days
    swing, peak = float(cause["seasonal_swing"]), int(cause["peak_day"])
    while True:
        day = draw.randrange(length)
        if draw.random() * (1 + swing) <= 1 + swing * math.cos(2 * math.pi * (day - peak) / length):
            return new_year + datetime.timedelta(day)


def _on_a_weekday(day: datetime.date) -> datetime.date:
    return day + datetime.timedelta({5: 2, 6: 1}.get(day.weekday(), 0))


def _report(draw: random.Random, cause: dict[str, str], stratum: Stratum, day: datetime.date) -> Report:
    report = {
        "condition": cause["code"],
        "event_date": day,
        "report_date": _on_a_weekday(day + datetime.timedelta(1 + round(draw.gammavariate(2, 2.5)))),
        "age": draw.randrange(stratum.age_from, stratum.age_to),
        "sex": stratum.sex[0],
        "county": stratum.county,
        "status": "confirmed",
        "end_date": day,
        "death_date": day,
    }
    if days_ill := float(cause["mean_days_ill"]):
        end = day + datetime.timedelta(round(draw.gammavariate(4, days_ill / 4)))
        report |= {
            "status": "confirmed" if draw.random() < 0.85 else "probable",
            "end_date": end,
            "death_date": end if draw.random() < float(cause["fatality"]) else None,
        }
    return report


def _true_reports(draw: random.Random) -> Iterator[Report]:
    # NumPy promises that this generator's stream never changes, so the demo is the same everywhere.
    poisson = np.random.RandomState(region.SEED).poisson
    people = {stratum: region.population(stratum) for stratum in region.strata()}
    for cause in region.parameters("causes"):
        counts = poisson([region.true_rate(cause, stratum) * size for stratum, size in people.items()])
        for stratum, count in zip(people, counts, strict=True):
            for _ in range(count):
                yield _report(draw, cause, stratum, _day_in_year(draw, cause, stratum.year))


def _outbreak_reports(draw: random.Random) -> Iterator[Report]:
    causes = {cause["code"]: cause for cause in region.parameters("causes")}
    for code, counties, ages, start, days, cases in OUTBREAKS:
        people = [int(region.counties()[county]["population"]) for county in counties]
        for county in draw.choices(counties, people, k=cases):
            stratum = Stratum(start.year, county, draw.choice(region.SEXES), *ages)
            yield _report(draw, causes[code], stratum, start + datetime.timedelta(draw.randrange(days)))


def _with_errors(draw: random.Random, reports: list[Report]) -> list[Report]:
    # Laboratory notifications arrive with gaps; death certificates do not.
    notifications = [report for report in reports if report["condition"] == "A04.5"]
    for column in ("age", "sex", "county"):
        for report in draw.sample(notifications, 25):
            report[column] = None
    for report in draw.sample(reports, 40):
        report["county"] = (report["county"] or "").upper()
    later = datetime.timedelta(14)
    probable = [report for report in reports if report["status"] == "probable"]
    confirmations = [
        report | {"status": "confirmed", "report_date": report["report_date"] + later}
        for report in draw.sample(probable, 300)
    ]
    faults: list[Report] = [{"status": "discarded"}] * 60
    faults += [{"event_date": "2021-02-30"}, {"age": -3}, {"county": "Kestral"}, {"event_date": None}]
    extras = [draw.choice(probable) | fault | {"case_id": f"X{i:05}"} for i, fault in enumerate(faults)]
    return [*reports, *confirmations, *extras]


def _as_known(report: Report) -> Report:
    """An illness that has yet to end has no end date."""
    return report if report["end_date"] <= region.AS_OF else report | {"end_date": None, "death_date": None}


def write(folder: Path) -> None:
    draw = random.Random(region.SEED)
    reports = sorted([*_true_reports(draw), *_outbreak_reports(draw)], key=lambda r: r["report_date"])
    reports = [report for report in reports if report["report_date"] <= region.AS_OF]
    for number, report in enumerate(reports, start=1):
        report["case_id"] = f"S{number:06}"
    reports = sorted(_with_errors(draw, reports), key=lambda report: report["report_date"])
    reports = [_as_known(report) for report in reports if report["report_date"] <= region.AS_OF]
    illnesses = {cause["code"] for cause in region.parameters("causes") if float(cause["mean_days_ill"])}
    for name, header, is_illness in [("deaths", DEATHS, False), ("notifications", NOTIFICATIONS, True)]:
        own = (report for report in reports if (report["condition"] in illnesses) == is_illness)
        region.write_csv(
            folder / f"{name}.csv", header, ([report[column] for column in header] for report in own)
        )
