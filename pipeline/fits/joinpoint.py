"""Where to put the joinpoints of each series, and how many: weighted least squares, and NCI's weighted BIC.

A placement is a row of positions among the years, counted from 0. Every array's first axis is the series.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import NDArray

from . import Array

Placements = NDArray[np.int64]
FROM_END, APART = 2, 3  # the least distance of a joinpoint from either end, and from another
MOST_EXTENDED = 1000  # placements of one joinpoint fewer, which makes the search complete up to 26 years
PAIRS_AT_ONCE = 25_000  # of years, over the series that are fitted together


def fit(
    series_number: Array, year: Array, log_rate: Array, fit_weight: Array, most_joinpoints: Array
) -> dict[str, Array]:
    """A row for each segment of each series."""
    segments = [np.empty((0, 6))]
    for rows in _alike(series_number, year):
        years, y, w, most = year[rows[0]], log_rate[rows], fit_weight[rows], int(most_joinpoints[rows[0, 0]])
        placements = _best_placements(years, y, w, most)
        chosen = np.argmin([_weighted_bic(years, y, w, joins) for joins in placements], axis=0)
        tried_all = _can_try_all(len(years), most)
        for k in np.unique(chosen):
            these = chosen == k
            fitted, ends = (
                _fitted(years, y[these], w[these], placements[k][these]),
                _ends(years, placements[k][these]),
            )
            level, x = np.take_along_axis(fitted, ends, axis=1), years[ends]
            columns = (
                series_number[rows[these, :1]],
                x[:, :-1],
                x[:, 1:],
                level[:, :-1],
                np.diff(level) / np.diff(x),
            )
            segments.append(np.stack(np.broadcast_arrays(*columns, tried_all), axis=-1).reshape(-1, 6))
    names = ("series_number", "year_from", "year_to", "log_rate_from", "slope", "tried_all")
    return dict(zip(names, np.concatenate(segments).T, strict=True))


def _alike(series_number: Array, year: Array) -> Iterator[NDArray[np.int64]]:
    """The rows of series that have the same years, a few series at a time."""
    starts = defaultdict(list)
    _, firsts, lengths = np.unique(series_number, return_index=True, return_counts=True)
    for first, length in zip(firsts, lengths, strict=True):
        starts[length, year[first : first + length].tobytes()].append(first)
    for (length, _), found in starts.items():
        at_once = max(1, PAIRS_AT_ONCE // length**2)
        for block in range(0, len(found), at_once):
            yield np.add.outer(found[block : block + at_once], np.arange(length))


def _ends(years: Array, joins: Placements) -> Placements:
    return np.pad(joins, ((0, 0), (1, 1)), constant_values=(0, len(years) - 1))


def _fitted(years: Array, y: Array, w: Array, joins: Placements) -> Array:
    """Each year's value on the least-squares line that bends at the joinpoints."""
    bends = np.maximum(years[:, None] - years[_ends(years, joins)[:, None, :-1]], 0)
    design = np.pad(bends, ((0, 0), (0, 0), (1, 0)), constant_values=1)
    q, r = np.linalg.qr(design * np.sqrt(w)[..., None])
    return (design @ np.linalg.solve(r, q.mT @ (np.sqrt(w) * y)[..., None]))[..., 0]


def _sse(years: Array, y: Array, w: Array, joins: Placements) -> Array:
    """What is left of an exact fit is rounding error, which must not choose the model."""
    return np.maximum((w * (y - _fitted(years, y, w, joins)) ** 2).sum(axis=1), 1e-20 * w.sum(axis=1))


def _weighted_bic(years: Array, y: Array, w: Array, joins: Placements) -> Array:
    """A joinpoint costs from 2 parameters to 3, the more as the sharpest bend explains of the years around it."""
    n, k, ends = len(years), joins.shape[1], _ends(years, joins)
    ends[:, 0] = -1
    explained = np.zeros(len(y))
    for j in range(k):
        near = w * ((np.arange(n) > ends[:, [j]]) & (np.arange(n) <= ends[:, [j + 2]]))
        bent, straight = _sse(years, y, near, joins[:, [j]]), _sse(years, y, near, joins[:, :0])
        explained = np.maximum(explained, 1 - bent / straight)
    return np.log(_sse(years, y, w, joins) / n) + ((2 + explained) * k + 2) * np.log(n) / n


def _best_placements(years: Array, y: Array, w: Array, most: int) -> list[Placements]:
    """For each number of joinpoints from 0 to `most`, the placement with the least SSE."""
    n = len(years)
    # The bend at each year, and then y, less what a straight line explains of them; and their products.
    columns = np.concatenate(
        [np.tile(np.maximum(years[:, None] - years, 0), (len(y), 1, 1)), y[..., None]], axis=2
    )
    line, _ = np.linalg.qr(np.sqrt(w)[..., None] * np.column_stack([np.ones(n), years - years[0]]))
    columns *= np.sqrt(w)[..., None]
    columns -= line @ (line.mT @ columns)
    products = columns.mT @ columns
    best = [np.empty((len(y), 0), np.int64)]
    for k in range(1, most + 1):
        if _can_try_all(n, k):
            best.append(_with_one_more(products, _all_placements(n, k - 1)[None])[0])
        else:
            best.append(_by_exchange(products, best[-1], _some_placements(n, k)[:, 1:]))
    return best


def _with_one_more(products: Array, bases: Placements) -> tuple[Placements, Array]:
    """The best placement that adds a joinpoint to one of a series' bases, and how much it takes off the SSE."""
    n, series = products.shape[1] - 1, np.arange(len(products))
    # Cholesky's steps: what each joinpoint of a base explains of every column, beyond those before it.
    steps: list[Array] = []
    for join in np.moveaxis(bases, -1, 0):
        left = products[series[:, None], join]
        for step in steps:
            left -= step * np.take_along_axis(step, join[..., None], axis=2)
        steps.append(left / np.sqrt(np.take_along_axis(left, join[..., None], axis=2)))
    with_y = products[:, None, n] - sum(step * step[..., n:] for step in steps)
    squares = np.diagonal(products, axis1=1, axis2=2)[:, None] - sum(step * step for step in steps)
    places = np.arange(n + 1)
    is_free = (
        (places >= FROM_END) & (places < n - FROM_END) & (abs(places - bases[..., None]) >= APART).all(axis=2)
    )
    gains = np.divide(with_y**2, squares, out=np.full(with_y.shape, -np.inf), where=is_free)
    gains = (gains - with_y[..., n:]).reshape(len(products), -1)
    base, place = np.divmod(gains.argmax(axis=1), n + 1)
    kept = np.broadcast_to(bases, (len(products), *bases.shape[1:]))[series, base]
    return np.sort(np.column_stack([kept, place])), gains.max(axis=1)


def _by_exchange(products: Array, fewer: Placements, starts: Placements) -> Placements:
    """From the best of many placements, move one joinpoint anywhere and another a little, while that helps."""
    n = products.shape[1] - 1
    bases = np.concatenate([fewer[:, None], np.tile(starts, (len(fewer), 1, 1))], axis=1)
    joins, gain = _with_one_more(products, bases)
    k, moving = joins.shape[1], np.arange(len(joins))
    all_but_one = np.array(list(combinations(range(k), k - 1)))
    nudges = np.concatenate(
        [np.eye(k - 1, dtype=int) * by for by in (-2, -1, 1, 2)] + [np.zeros((1, k - 1), int)]
    )
    while len(moving):
        bases = joins[moving][:, all_but_one[:, None]]
        nudged = bases + nudges
        is_allowed = (
            np.diff(nudged, prepend=FROM_END - APART, append=n - 1 - FROM_END + APART) >= APART
        ).all(axis=-1)
        bases = np.where(is_allowed[..., None], nudged, bases).reshape(len(moving), -1, k - 1)
        found, more = _with_one_more(products[moving], bases)
        is_better = (more > gain[moving]) & (found != joins[moving]).any(axis=1)
        moving = moving[is_better]
        joins[moving], gain[moving] = found[is_better], more[is_better]
    return joins


def _slots(n: int, k: int) -> int:
    """Placements of k joinpoints are choices of k from this many, spaced out afterwards."""
    return n - 2 * FROM_END - (APART - 1) * (k - 1)


def _can_try_all(n: int, most: int) -> bool:
    return all(comb(_slots(n, k), k) <= MOST_EXTENDED for k in range(most))


@cache
def _all_placements(n: int, k: int) -> Placements:
    return (
        np.array(list(combinations(range(_slots(n, k)), k)), np.int64) + FROM_END + (APART - 1) * np.arange(k)
    )


@cache
def _some_placements(n: int, k: int) -> Placements:
    """A sample that is the same on every run."""
    drawn = np.random.RandomState(0).rand(MOST_EXTENDED // 4, _slots(n, k)).argsort()[:, :k]
    return np.sort(drawn) + FROM_END + (APART - 1) * np.arange(k)
