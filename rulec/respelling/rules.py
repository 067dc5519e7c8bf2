"""Tables of characters that may stand for others."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rulec.data import data_rows
from rulec.respelling import Replacement, context


class RespellingRule(NamedTuple):
    written: str
    meant: str
    pattern: re.Pattern[str]
    place: str  # where in its word it must turn out to be: start, inside, or anywhere if empty
    bonus: int  # added to what the change saves in path cost


class ProposedReplacement(NamedTuple):
    edit: Replacement
    place: str
    bonus: int


class Rules:
    """A row's `written` and `meant` are lists that go in pairs. A later row overrules an earlier one."""

    def __init__(self, table: str) -> None:
        self._by_initial: dict[str, list[RespellingRule]] = {}
        for row in data_rows(table):
            written, meant = row["written"].split(), row["meant"].split()
            before, after = context(row["before"]), context(row["after"])
            pattern = re.compile(f"(?<={before})(?:{'|'.join(written)})(?={after})")
            for old, new in zip(written, meant, strict=True):
                self._by_initial.setdefault(old[0], []).append(
                    RespellingRule(old, new, pattern, row["place"], int(row["bonus"] or 0))
                )
        self._initials = re.compile(f"[{''.join(self._by_initial)}]")

    def propose(self, text: str, start: int, end: int) -> list[ProposedReplacement]:
        """Every change that starts in `text[start:end]`, in order."""
        proposals = [
            ProposedReplacement(Replacement(at, at + len(rule.written), rule.meant), rule.place, rule.bonus)
            for at in map(re.Match.start, self._initials.finditer(text, max(0, start), end))
            for rule in self._by_initial[text[at]]
            if text.startswith(rule.written, at) and rule.pattern.match(text, at)
        ]
        return list({each.edit: each for each in proposals}.values())


def combinations(proposals: Sequence[ProposedReplacement], limit: int) -> Iterator[list[ProposedReplacement]]:
    """Up to `limit` sets of proposals that do not overlap, the smallest first."""

    def all_of_them() -> Iterator[list[int]]:
        chosen = [[at] for at in range(len(proposals))]
        while chosen:
            yield from chosen
            chosen = [
                [*some, at]
                for some in chosen
                for at in range(some[-1] + 1, len(proposals))
                if proposals[at].edit.start >= proposals[some[-1]].edit.end
            ]

    return ([proposals[at] for at in some] for some in islice(all_of_them(), limit))
