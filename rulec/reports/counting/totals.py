"""Running totals for numbered items, whose number grows as the text is read."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rulec.reports.counting.columns import Ints, grown


class Totals:
    """For each item: its occurrences, their weight, and the documents that have it."""

    def __init__(self) -> None:
        self.counts, self.documents, self._latest = (np.zeros(0, np.int64) for _ in range(3))
        self.weights = np.zeros(0)

    def add(self, size: int, items: Ints, documents: Ints, weights: NDArray[np.float64] | None = None) -> None:
        """Occurrences, with the document of each, which must come in order. There are `size` items by now."""
        self.counts = grown(self.counts, size) + np.bincount(items, minlength=size)
        self.weights = grown(self.weights, size) + np.bincount(items, weights, size)
        self._latest = grown(self._latest, size, -1)
        document, item = np.divmod(np.unique(documents * size + items), max(size, 1))
        self.documents = grown(self.documents, size) + np.bincount(item[document > self._latest[item]], minlength=size)
        np.maximum.at(self._latest, item, document)
