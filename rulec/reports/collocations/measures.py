"""How strongly two items go together, from a table of two by two. Each function takes columns of counts."""

from __future__ import annotations

import numpy as np

from rulec.reports.counting.columns import Ints
from rulec.reports.counting.items import Floats


def measures(count: Ints, own: Ints, other: Ints, total: int) -> dict[str, Floats]:
    """Of `total` cases, `own` have the one item, `other` have the other, and `count` have both."""
    return {
        "jaccard": np.round(count / (own + other - count), 6),
        "log_dice": np.round(14 + np.log2(2 * count / (own + other)), 3),
        "log_likelihood": np.round(_log_likelihood(count, own, other, total), 3) + 0.0,
    }


def _log_likelihood(count: Ints, own: Ints, other: Ints, total: int) -> Floats:
    """Dunning's G², with a minus sign if the two meet less often than by chance."""
    rows, columns = np.array([own, total - own], float), np.array([other, total - other], float)
    seen = np.array([[count, own - count], [other - count, total - own - other + count]], float)
    expected = rows[:, None] * columns / total
    ratios = np.divide(seen, expected, out=np.ones_like(seen), where=seen > 0)
    signed: Floats = np.copysign(2 * (seen * np.log(ratios)).sum(axis=(0, 1)), count - expected[0, 0])
    return signed
