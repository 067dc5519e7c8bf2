"""A few lines of the text for each thing that a page shows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rulec.reports.context import in_context
from rulec.reports.counting.columns import Ints, LinkedWords

_CONTEXT = 20  # characters on either side
_TRIES = 4  # for each example that is wanted, in a batch, since lines repeat

ExampleLine = tuple[str, ...]
"""Plain and marked text in turn: before, the word, after. A pair has five pieces."""


class ExampleLines:
    """The first few different lines of each thing. Memory grows with the things, and not with the text."""

    def __init__(self, each: int = 2) -> None:
        self._each = each
        self._kept: dict[int, list[ExampleLine]] = {}
        self._complete = np.zeros(0, np.int64)

    def of(self, thing: int) -> Sequence[ExampleLine]:
        return self._kept.get(thing, ())

    def add(self, words: LinkedWords, things: Ints, word: Ints, partner: Ints | None = None) -> None:
        """Occurrences in the order of the text: any number for the thing, and the place of its word in `words`.

        For a pair, `partner` has the place of the other word.
        """
        wanted = np.flatnonzero(~np.isin(things, self._complete))
        wanted = wanted[np.argsort(things[wanted], kind="stable")]
        # A thing takes one example from a line, and then only its first few lines are looked at.
        is_new = (np.diff(things[wanted], prepend=-1) != 0) | (np.diff(words.line[word[wanted]], prepend=-1) != 0)
        wanted = wanted[is_new]
        turns = np.arange(len(wanted)) - np.searchsorted(things[wanted], things[wanted])
        wanted = wanted[turns < _TRIES * self._each]
        columns = things[wanted], word[wanted], (word if partner is None else partner)[wanted]
        complete = []
        for thing, one, other in np.column_stack(columns).tolist():
            kept = self._kept.setdefault(thing, [])
            if len(kept) < self._each and (example := _example(words, *sorted((one, other)))) not in kept:
                kept.append(example)
                complete += [thing] * (len(kept) == self._each)
        self._complete = np.append(self._complete, np.array(complete, np.int64))


def _example(words: LinkedWords, first: int, last: int) -> ExampleLine:
    before, marked, after = _around(words, first)
    if first == last:
        return before, marked, after
    last_before, last_marked, last_after = _around(words, last)
    line, start, end = words.lines[words.line[first]], int(words.end[first]), int(words.start[last])
    if words.line[first] == words.line[last] and end - start <= 2 * _CONTEXT:
        between = in_context(line, start, end, 0)[1] if start < end else ""
    else:
        between = f"{after.removesuffix('…')} … {last_before.removeprefix('…')}"
    return before, marked, between, last_marked, last_after


def _around(words: LinkedWords, at: int) -> tuple[str, str, str]:
    """With … where the line goes on."""
    line, start, end = words.lines[words.line[at]], int(words.start[at]), int(words.end[at])
    before, marked, after = in_context(line, start, end, 2 * _CONTEXT)
    return "…" * (len(before) > _CONTEXT) + before[-_CONTEXT:], marked, after[:_CONTEXT] + "…" * (len(after) > _CONTEXT)
