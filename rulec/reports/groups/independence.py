"""Whether the share of respondents who use an item differs among groups, and the correction for testing many items."""

from __future__ import annotations

from collections.abc import Sequence
from math import erfc, exp, lgamma, log, sqrt
from typing import Literal, NamedTuple

import numpy as np

from rulec.reports.counting.columns import Ints
from rulec.reports.counting.items import Floats

CHI_SQUARE, FISHER, SIMULATED = "chi-square", "fisher", "fisher-simulated"

# Cochran's rule: chi-square needs every expected count to reach 1, and four fifths of them to reach 5.
_LEAST, _ENOUGH, _MOST_BELOW = 1, 5, 0.2
# Tables are drawn until so many were as unlikely as the real one, which gives p to about a tenth of itself.
_ROUNDS, _SETTLED = (1_999, 8_000, *[10_000] * 9), 100
_TIE = 1e-7  # Sums of logarithms that are this close are equal.


class RowTest(NamedTuple):
    chi_square: float
    p: float
    test: str


def independence_tests(table: Ints, sizes: Ints) -> list[RowTest]:
    """`table` has a row for each item, with the number in each group who use it. `sizes` are those of the groups."""
    used = table.sum(axis=1)
    share = (used / sizes.sum())[:, None]
    expected, variance = share * sizes, share * (1 - share) * sizes
    statistics = np.divide((table - expected) ** 2, variance, out=np.zeros(table.shape), where=variance > 0).sum(axis=1)
    cells = np.hstack([expected, sizes - expected]) + _TIE
    is_small = (cells < _LEAST).any(axis=1) | ((cells < _ENOUGH).mean(axis=1) > _MOST_BELOW)
    p = np.ones(len(table))
    p[~is_small] = [chi_square_p(each, len(sizes) - 1) for each in statistics[~is_small].tolist()]
    fisher = _Fisher(sizes)
    for total in np.unique(used[is_small]).tolist():
        rows = is_small & (used == total)
        p[rows] = (fisher.exact if len(sizes) == 2 else fisher.simulated)(table[rows], total)
    tests = np.where(is_small, FISHER if len(sizes) == 2 else SIMULATED, CHI_SQUARE)
    return list(map(RowTest, statistics.tolist(), p.tolist(), tests.tolist()))


def chi_square_p(statistic: float, degrees: int) -> float:
    """The upper tail, which is a finite sum when the degrees of freedom are a whole number."""
    if (half := statistic / 2) <= 0:
        return 1.0
    powers = (degrees / 2 - step for step in range(1, degrees // 2 + 1))
    terms = sum(exp(power * log(half) - half - lgamma(power + 1)) for power in powers)
    return min(1.0, terms + (erfc(sqrt(half)) if degrees % 2 else 0))


class _Fisher:
    """Sums the chances of the tables that are no likelier than a given one, among those with its totals."""

    def __init__(self, sizes: Ints) -> None:
        self._sizes = sizes
        self._log_factorials = np.array([lgamma(number + 1) for number in range(sizes.max() + 1)])

    def exact(self, rows: Ints, total: int) -> Floats:
        """For two groups."""
        first = np.arange(max(0, total - self._sizes[1]), min(total, self._sizes[0]) + 1)
        possible = np.sort(self._log_odds(np.column_stack([first, total - first])))
        chances = np.cumsum(np.exp(possible - possible[-1]))
        p: Floats = chances[np.searchsorted(possible, self._log_odds(rows) + _TIE) - 1] / chances[-1]
        return p

    def simulated(self, rows: Ints, total: int) -> Floats:
        """More groups have too many tables to list. The seed is the total, so other rows do not change a row's p."""
        random, observed = np.random.default_rng(total), self._log_odds(rows) + _TIE
        as_unlikely, drawn = np.ones(len(rows)), np.ones(len(rows))  # The real table counts as one.
        # The one takes time for each respondent who uses the item, and the other some ten times that for each group.
        method: Literal["count", "marginals"] = "count" if total < 10 * len(self._sizes) else "marginals"
        for size in _ROUNDS:
            if not (is_open := as_unlikely < _SETTLED).any():
                break
            tables = random.multivariate_hypergeometric(self._sizes, total, size, method)
            as_unlikely += is_open * np.searchsorted(np.sort(self._log_odds(tables)), observed)
            drawn += is_open * size
        return as_unlikely / drawn

    def _log_odds(self, tables: Ints) -> Floats:
        """The logarithm of each table's chance, less a constant."""
        odds: Floats = -(self._log_factorials[tables] + self._log_factorials[self._sizes - tables]).sum(axis=1)
        return odds


def false_discovery_rates(p: Sequence[float]) -> list[float]:
    """The adjusted p of Benjamini and Hochberg."""
    order, adjusted = np.argsort(p), np.ones(len(p))
    scaled = np.asarray(p)[order] * len(p) / np.arange(1, len(p) + 1)
    adjusted[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return list(adjusted.tolist())


def adjusted_residuals(row: Ints, sizes: Ints) -> Floats:
    """Haberman's: by how many standard errors each group is above what the others would lead one to expect."""
    share, parts = row.sum() / sizes.sum(), sizes / sizes.sum()
    error = np.sqrt(sizes * share * (1 - share) * (1 - parts))
    residuals: Floats = np.divide(row - sizes * share, error, out=np.zeros(len(row)), where=error > 0)
    return residuals
