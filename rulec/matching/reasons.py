"""The declared reasons for and against a link, from `data/reasons.tsv`."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.table.records import Spelling

Reasons = tuple[str, ...]


class Reason(NamedTuple):
    trust: float
    shown: bool  # the others hold for so many links that they would explain nothing
    meaning: str


class Proposal(NamedTuple):
    spelling: Spelling
    via: str
    reasons: Reasons


@cache
def declared() -> dict[str, Reason]:
    rows = data_rows("reasons.tsv")
    return {row["reason"]: Reason(float(row["trust"]), bool(row["shown"]), row["meaning"]) for row in rows}


@lru_cache(maxsize=50_000)
def trust(reasons: Reasons) -> float:
    """Above 0 if a rule with these reasons is sound. An undeclared reason raises KeyError."""
    table = declared()
    return sum([table[reason].trust for reason in reasons])


def shown(reasons: Iterable[str]) -> Reasons:
    """A table of format 1 has reasons that are no longer declared, and they are all shown."""
    table = declared()
    return tuple([reason for reason in dict.fromkeys(reasons) if reason not in table or table[reason].shown])


def standing(spelling: Spelling) -> Reasons:
    """What speaks for an entry whatever the word."""
    grades = min(spelling.commonness // 60, 1) + bool(spelling.commonness), spelling.frequency // 10
    return _standing(spelling.profile.marks, *grades, spelling.senses.bit_length())


@lru_cache(maxsize=20_000)
def _standing(marks: frozenset[str], commonness: int, zipf: int, senses: int) -> Reasons:
    # Each grade has the reasons of those below it too, so that their weights add up to a curve.
    return (
        *sorted(marks),
        *("common", "very-common")[:commonness],
        *("zipf-2", "zipf-3", "zipf-4", "zipf-5")[: max(0, zipf - 1)],
        *("senses-2", "senses-4", "senses-8")[: senses - 1],
    )
