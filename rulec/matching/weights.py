"""Weighing the reasons for and against each candidate."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.table.records import Spelling, Target

_LEAST_SHARE = 0.03  # a rule that explains less of a word than this is noise
_BACKGROUND = (
    "frequency",
    "no-frequency",
    "senses",
    "proper",
    "ordinary",
    "transparent",
    "opaque",
    "kana-for-common",
    "kana-for-rare",
)
_UNREMARKABLE = frozenset([*_BACKGROUND, *(f"merge-{name}" for name in _BACKGROUND)])

Reasons = dict[str, float]
"""Names from lexicons/reasons.tsv, each with how far it holds: mostly 1."""


class Proposal(NamedTuple):
    spelling: Spelling
    via: str
    reasons: Reasons


class Weighed(NamedTuple):
    """All that is kept of a candidate."""

    trust: float
    rank: float
    listing: int
    spelling: str
    via: str
    reasons: tuple[str, ...]


class Weights:
    """Each reason has two: `trust` in log odds that the rule is sound, and `rank` among the rules that are."""

    def __init__(self, table: Mapping[str, Sequence[float]]) -> None:
        self.table = table

    @classmethod
    def shipped(cls) -> Weights:
        return cls({row["reason"]: (float(row["trust"]), float(row["rank"])) for row in data_rows("reasons.tsv")})

    def weigh(self, reasons: Reasons) -> tuple[float, float]:
        """The trust and the rank. A table keeps the weights it was compiled with: later reasons count for nothing."""
        trust = rank = 0.0
        for reason, amount in reasons.items():
            if weights := self.table.get(reason):
                trust += weights[0] * amount
                rank += weights[1] * amount
        return trust, rank

    def weighed(self, candidate: Proposal) -> Weighed:
        spelling, via, reasons = candidate
        named = tuple([reason for reason, amount in reasons.items() if amount and reason not in _UNREMARKABLE])
        return Weighed(*self.weigh(reasons), spelling.listing, spelling.text, via, _shared(named))

    def adding(self, weighed: Weighed, reasons: tuple[str, ...]) -> Weighed:
        if not reasons:
            return weighed
        trust, rank = self.weigh(dict.fromkeys(reasons, 1))
        named = _shared(tuple(dict.fromkeys(weighed.reasons + reasons)))
        return Weighed(weighed.trust + trust, weighed.rank + rank, *weighed[2:5], named)


def judge(candidates: Iterable[Weighed]) -> tuple[Target, ...]:
    """The sound candidates, best first. Confidence is the chance of being sound times the share among them."""
    best: dict[int, Weighed] = {}
    for each in candidates:
        if each.trust > 0 and (each.listing not in best or each.rank > best[each.listing].rank):
            best[each.listing] = each
    if not best:
        return ()
    order = sorted(best.values(), key=lambda each: (-each.rank, each.listing))
    odds = [math.exp(each.rank - order[0].rank) for each in order]
    total = sum(odds)
    return tuple(
        [
            Target(listing, spelling, via, round(own / total / (1 + math.exp(-trust)), 2), reasons)
            for (trust, _, listing, spelling, via, reasons), own in zip(order, odds, strict=True)
            if own == 1 or own / total >= _LEAST_SHARE or via in ("exact", "merge")
        ]
    )


@lru_cache(maxsize=8192)
def _shared(reasons: tuple[str, ...]) -> tuple[str, ...]:
    return reasons
