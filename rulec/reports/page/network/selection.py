"""Which pairs a network shows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rulec.reports.collocations.pairs import PairColumns
from rulec.reports.collocations.search import PairRanking, PairSearch

# They go with words of every subject, and would be the centre of every network.
_LIGHT_WORDS = ("する", "ある", "いる", "なる", "できる", "ない", "この", "その", "あの", "これ", "それ", "そう")
_SIGNIFICANT = 3.84  # the log-likelihood at which p < 0.05
_ENOUGH = 5  # With fewer significant pairs, as in a short text, the others are drawn too.
REPEATED = 2  # Any two collocates that share one sentence with the sought word would be joined otherwise.


class ShownPairs(NamedTuple):
    pairs: PairColumns
    listed: int  # how many of them are rows of the ranking; the rest join the collocates of the sought word
    least: float  # the log-likelihood that a pair needed
    commonest: int = 0  # how many items they were chosen among, if not among all
    left_out: Sequence[str] = ()


def among_commonest(search: PairSearch, ranking: PairRanking, nodes: int, edges: int, *, light: bool) -> ShownPairs:
    """The strongest pairs of all are mostly rare words that go with nothing else, so they make no network."""
    pairs = _at_least(search, ranking.pairs, least := _least(search, ranking))
    items = np.union1d(ranking.pairs.word, ranking.pairs.other)
    if len(items) > nodes:
        keys = search.items.keys
        by_frequency = sorted(items.tolist(), key=lambda item: (-search.counter.frequencies[item], keys[item][::-1]))
        kept = [item for item in by_frequency if light or keys[item][1] not in _LIGHT_WORDS][:nodes]
        inner = pairs.only(np.isin(pairs.word, kept) & np.isin(pairs.other, kept)).only(slice(edges))
        if len(inner.times):
            skipped = [keys[item][1] for item in by_frequency[: by_frequency.index(kept[-1])] if item not in kept]
            return ShownPairs(inner, len(inner.times), least, len(kept), list(dict.fromkeys(skipped)))
    return ShownPairs(pairs.only(slice(edges)), min(edges, len(pairs.times)), least)


def around_sought(search: PairSearch, ranking: PairRanking, nodes: int, edges: int) -> ShownPairs:
    """A word's own pairs make only a star. The pairs among its collocates show its contexts."""
    least = _least(search, ranking)
    own = _at_least(search, ranking.pairs, least).only(slice(min(nodes - 1, (edges + 1) // 2)))
    collocates = np.isin(np.arange(len(search.items.keys)), own.other)
    among = search.best(collocates, collocates, max(ranking.min_count, REPEATED), nodes**2).pairs
    among = _at_least(search, among, least).only(slice(edges - len(own.times)))
    return ShownPairs(PairColumns.joined([own, among]), len(own.times), least)


def _least(search: PairSearch, ranking: PairRanking) -> float:
    return _SIGNIFICANT if len(_at_least(search, ranking.pairs, _SIGNIFICANT).times) >= _ENOUGH else 0


def _at_least(search: PairSearch, pairs: PairColumns, log_likelihood: float) -> PairColumns:
    return pairs.only(search.scores(pairs)["log_likelihood"] >= log_likelihood)
