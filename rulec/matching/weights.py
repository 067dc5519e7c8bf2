"""Weighing the reasons for and against each candidate."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rulec.table.records import Spelling, Target
from rulec.text.data import data_rows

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


class Candidate(NamedTuple):
    spelling: Spelling
    via: str
    reasons: Reasons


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

    def judge(self, candidates: Iterable[Candidate]) -> tuple[Target, ...]:
        """The sound candidates, best first. Confidence is the chance of being sound times the share among them."""
        best: dict[int, tuple[float, float, Candidate]] = {}
        for candidate in candidates:
            trust, rank = self.weigh(candidate.reasons)
            listing = candidate.spelling.listing
            if trust > 0 and (listing not in best or rank > best[listing][0]):
                best[listing] = (rank, trust, candidate)
        if not best:
            return ()
        order = sorted(best.values(), key=lambda item: (-item[0], item[2].spelling.listing))
        odds = [math.exp(rank - order[0][0]) for rank, _, _ in order]
        total = sum(odds)
        return tuple(
            Target(
                c.spelling.listing, c.spelling.text, c.via, round(own / total / (1 + math.exp(-trust)), 2), _named(c)
            )
            for (_, trust, c), own in zip(order, odds, strict=True)
            if own == 1 or own / total >= _LEAST_SHARE or c.via in ("exact", "merge")
        )


def _named(candidate: Candidate) -> tuple[str, ...]:
    return tuple([reason for reason, amount in candidate.reasons.items() if amount and reason not in _UNREMARKABLE])
