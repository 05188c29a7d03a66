"""The rate tables worked out again in plain Python, one group at a time, straight from the definitions."""

import itertools
import math
from dataclasses import dataclass

from scipy import stats

PER = 100_000
Z = stats.norm.ppf(0.975)


@dataclass
class Region:
    population: dict  # (year, area, sex, band): people
    cases: list  # (condition, year, area, sex, band or None, count)
    standard: dict  # band: weight
    years: range
    pooled: int
    interval: str
    reference: str  # an area, or All


def garwood(count):
    lower = stats.chi2.ppf(0.025, 2 * count) / 2 if count else 0
    return lower, stats.chi2.ppf(0.975, 2 * count + 2) / 2


def within(label, wanted):
    return wanted in ("All", label) or (wanted == "Known" and label != "Unknown")


def groups(region):
    """Every (condition, year, years_pooled, area, sex) that has a population or a case."""
    found = set()
    for condition, length, end in itertools.product(
        {c[0] for c in region.cases}, {1, region.pooled}, region.years
    ):
        if end - length + 1 < region.years[0]:
            continue
        places = {(area, sex) for _, area, sex, _ in region.population}
        places |= {(c[2], c[3]) for c in region.cases if c[0] == condition and end - length < c[1] <= end}
        for area, sex in places:
            found |= {(condition, end, length, a, s) for a in (area, "All") for s in (sex, "All")}
    return found


def count(region, group, band="any"):
    condition, end, length, area, sex = group
    return sum(
        n
        for c, year, a, s, b, n in region.cases
        if c == condition
        and end - length < year <= end
        and within(a, area)
        and within(s, sex)
        and band in ("any", b)
    )


def person_years(region, group, band="any"):
    _, end, length, area, sex = group
    if "Unknown" in group:
        return None
    return sum(
        n
        for (year, a, s, b), n in region.population.items()
        if end - length < year <= end and within(a, area) and within(s, sex) and band in ("any", b)
    )


def crude(region, group, band="any"):
    x, n = count(region, group, band), None if band is None else person_years(region, group, band)
    if not n:
        return x, n, None, None, None
    return x, n, *(value / n * PER for value in (x, *garwood(x)))


def terms(region, group):
    """(weight, cases) by band, or None if the group has no adjusted rate."""
    if not person_years(region, group) or 0 < count(region, group) == count(region, group, None):
        return None
    found = {}
    for band, weight in region.standard.items():
        x = count(region, group, band)
        if n := person_years(region, group, band) or x:
            found[band] = (weight / sum(region.standard.values()) / n * PER, x)
    return found


def adjusted(region, group):
    weighted = terms(region, group)
    if weighted is None:
        return None, None, None, None
    weights = [w for w, _ in weighted.values()]
    y = sum(w * x for w, x in weighted.values())
    v = sum(w * w * x for w, x in weighted.values())
    events = sum(x for _, x in weighted.values())

    def gamma(p, mean, variance):
        return stats.gamma.ppf(p, mean**2 / variance, scale=variance / mean) if mean else 0

    if region.interval == "normal":
        limits = (y - Z * math.sqrt(v), y + Z * math.sqrt(v))
    elif region.interval == "dobson":
        limits = [y + math.sqrt(v / events) * (x - events) for x in garwood(events)] if events else (0, None)
    elif region.interval == "tiwari":
        mean, mean_square = (sum(w**power for w in weights) / len(weights) for power in (1, 2))
        limits = (gamma(0.025, y, v), gamma(0.975, y + mean, v + mean_square))
    else:
        limits = (gamma(0.025, y, v), gamma(0.975, y + max(weights), v + max(weights) ** 2))
    return y, math.sqrt(v), *limits


def reference_of(region, group):
    """An area is set against the cases whose area is known, and the total against itself."""
    area = "Known" if region.reference == "All" and group[3] != "All" else region.reference
    return (*group[:3], area, group[4])


def unscaled_expected(region, group):
    expected = 0
    for sex, band in itertools.product(("Female", "Male"), region.standard):
        cell = (*group[:4], sex)
        if within(sex, group[4]) and (n := person_years(region, cell, band)):
            theirs = person_years(region, reference_of(region, cell), band)
            if not theirs:
                return None
            expected += n * count(region, reference_of(region, cell), band) / theirs
    return expected


def expected(region, group):
    if "Unknown" in group or (raw := unscaled_expected(region, group)) is None:
        return None
    reference = reference_of(region, group)
    if not count(region, reference):
        return raw
    own = unscaled_expected(region, reference)
    return raw * count(region, reference) / own if own else None


def ratio(region, group):
    reference = reference_of(region, group)
    (y1, se1, *_), (y0, se0, *_) = adjusted(region, group), adjusted(region, reference)
    if y1 is None or not y0:
        return None, None, None
    if y1 == 0:
        return 0, None, None
    covariance = 0
    if within(group[3], region.reference):
        theirs = terms(region, reference)
        covariance = sum(w * theirs[band][0] * x for band, (w, x) in terms(region, group).items())
    margin = Z * math.sqrt(max(0, (se1 / y1) ** 2 + (se0 / y0) ** 2 - 2 * covariance / (y1 * y0)))
    return y1 / y0, y1 / y0 * math.exp(-margin), y1 / y0 * math.exp(margin)
