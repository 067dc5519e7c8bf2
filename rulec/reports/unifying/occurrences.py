"""Where each spelling is in a text, as rows of numbers. Python looks at each distinct use only once."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.files.documents.marked import MarkedLine, linked_text
from rulec.japanese.kana import HIRAGANA, KATAKANA
from rulec.link.linker import Linker
from rulec.parallel import batched
from rulec.reports.counting.columns import ColumnReader, Ints, LinkedWords, WordUse
from rulec.reports.linked import GRAMMAR_POS
from rulec.reports.unifying.choice import SpellingUse
from rulec.reports.unifying.spellings import Speller

# The analyzer cuts a foreign word that it does not know at random, so a whole run of such letters is one word.
_FOREIGN = re.compile(f"[{KATAKANA}ｦ-ｯｱ-ﾝ][{KATAKANA}ーｦ-ﾟ]{{2,}}|[A-Za-zＡ-Ｚａ-ｚ][A-Za-z0-9Ａ-Ｚａ-ｚ０-９]+")
_NO_USE = -1
_FACTS = 4
_DOUBTED = 50  # percent
_HIRAGANA = re.compile(f"[{HIRAGANA}]+").fullmatch
_BATCH = 90_000  # characters


class Naming(IntEnum):
    NONE = 0
    BESIDE_NAME = 1
    IN_NAME = 2


class WordPlace(NamedTuple):
    """One row. Its offsets are in the linked text."""

    passage: int
    start: int
    end: int
    form_end: int  # after its endings
    use: int  # its place in `SpellingFinder.uses`
    confidence: int  # in percent
    naming: int
    beside_shred: int  # 1 if it touches hiragana that are neither grammar nor surely a word


PASSAGE, START, USE = map(WordPlace._fields.index, ("passage", "start", "use"))
_LINE = 1 << 32  # A passage's number times this, plus an offset, orders the places of a text.


class PlaceRows:
    """The rows of one call of `SpellingFinder.rows`. They are too many to copy whenever some are dropped."""

    def __init__(self, rows: Ints) -> None:
        self._rows, self._uses = rows, rows[:, USE].copy()
        self._order = rows[:, PASSAGE].astype(np.int64) * _LINE + rows[:, START]

    def of_uses(self, is_wanted: NDArray[np.bool_]) -> Iterator[WordPlace]:
        """`is_wanted` has an item for each use."""
        return map(WordPlace._make, self._rows[np.append(is_wanted, False)[self._uses]].tolist())

    def drop(self, spans: Sequence[tuple[int, int, int]]) -> Ints:
        """Those that start in these spans, each a passage with a start and an end. Gives their uses."""
        bounds = np.searchsorted(self._order, [[at * _LINE + start, at * _LINE + end] for at, start, end in spans])
        inside = [at for first, stop in bounds.reshape(-1, 2).tolist() for at in range(first, stop)]
        dropped = self._uses[inside]
        self._uses[inside] = _NO_USE
        return dropped


class SpellingFinder:
    """With `keeps_links`, a word that is linked stays a word of its own inside a longer run of foreign letters."""

    def __init__(self, linker: Linker, speller: Speller, overruled: Container[str], *, keeps_links: bool) -> None:
        self._reader = ColumnReader(linker)
        self._speller, self._overruled, self._keeps_links = speller, overruled, keeps_links
        self._known = np.empty((0, _FACTS), np.int64)  # the facts of each of the reader's uses
        self.uses: list[SpellingUse] = []
        self.names: set[str] = set()  # whatever has been taken for one anywhere
        self._numbers: dict[SpellingUse, int] = {}
        self._runs: dict[str, int] = {}

    def rows(self, passages: Sequence[str]) -> Ints:
        """A `WordPlace` in each row, in order, for every word of the passages that has a spelling to compare."""
        found: list[Ints] = [np.empty((0, len(WordPlace._fields)), np.int32)]  # Half the width, as they are many.
        for numbers in batched(range(len(passages)), lambda at: len(passages[at]) + 1, _BATCH):
            batch = self._reader.words([passages[at] for at in numbers], numbers)
            new = np.array([self._facts(use) for use in batch.uses[len(self._known) :]], np.int64).reshape(-1, _FACTS)
            self._known = np.concatenate([self._known, new])
            found.append(self._batch_rows(batch, *self._known[batch.use].T))
        return np.concatenate(found)

    def _facts(self, use: WordUse) -> tuple[int, bool, bool, bool]:
        """Its number, and whether it is linked as a whole, a name, and a content word in hiragana."""
        spelled, entry, found = self._speller.linked(use), use.entry, use.found
        number = self._number(SpellingUse(spelled, entry.sense or entry.class_)) if spelled and entry else _NO_USE
        # Analyzers guess that a foreign word which they do not know is a name.
        is_guess = found.word.unknown and (entry or _FOREIGN.fullmatch(found.surface))
        is_name = found.label == "name" and not is_guess and not found.surface.isascii()
        is_bare = use.pos not in GRAMMAR_POS and bool(_HIRAGANA(found.surface))
        if is_name:
            self.names.add(found.surface)
        return number, bool(entry) and found.via != "split", is_name, is_bare

    def _number(self, use: SpellingUse) -> int:
        number = self._numbers.setdefault(use, len(self.uses))
        if number == len(self.uses):
            self.uses.append(use)
        return number

    def _batch_rows(self, batch: LinkedWords, use: Ints, is_linked: Ints, is_name: Ints, is_bare: Ints) -> Ints:
        """The lines are joined, so that one array can say something of each character."""
        texts = list(map(linked_text, batch.lines))
        origins = np.cumsum([1, *(len(text) + 1 for text in texts)])
        joined = "\n".join(["", *texts, ""])
        start, end, form_end = (origins[batch.line] + offsets for offsets in _in_linked_text(batch))
        linked = _Cover(len(joined), start[is_linked > 0], end[is_linked > 0])
        names = _Cover(len(joined), start[is_name > 0], end[is_name > 0])

        is_shred = (is_bare > 0) & (batch.confidence < _DOUBTED)
        shreds = _Cover(len(joined), start[is_shred], end[is_shred])

        runs = np.array([found.span() for found in _FOREIGN.finditer(joined)], np.int64).reshape(-1, 2)
        # A name reaches to the end of the run beside it: 東京ゲームショウ.
        near_names = names.within(runs[:, 0] - 1, runs[:, 1] + 1) > 0
        named_runs = _Cover(len(joined), *runs[near_names].T)
        covered = linked.within(*runs.T)
        is_word = covered == 0 if self._keeps_links else covered < runs[:, 1] - runs[:, 0]
        # Beside a name, the linker leaves even a listed word in pieces: ハード + ウエア.
        for at in np.flatnonzero(~is_word & (names.within(*runs.T) > 0)).tolist():
            first, stop = runs[at]
            is_word[at] = not self._keeps_links and self._is_cut_up(joined[first:stop])
        runs = runs[is_word]
        run_uses = np.array([self._run_number(joined[first:stop]) for first, stop in runs.tolist()], np.int64)
        use = np.where(_Cover(len(joined), *runs.T).within(start, end) > 0, _NO_USE, use)

        own = np.column_stack([start, end, form_end, use, batch.confidence])
        rows = np.concatenate([own, np.column_stack([runs, runs[:, 1], run_uses, np.full(len(runs), 100)])])
        kept = np.flatnonzero(rows[:, 3] != _NO_USE)
        rows = rows[kept[np.argsort(rows[kept, 0], kind="stable")]]
        start, end = rows[:, 0], rows[:, 1]
        naming = np.sign(names.within(start, end)) + np.sign(
            names.within(start - 1, end + 1) + named_runs.within(start, end)
        )
        beside_shred = np.sign(shreds.within(start - 1, start) + shreds.within(rows[:, 2], rows[:, 2] + 1))
        line = np.searchsorted(origins, start, side="right") - 1
        rows[:, :3] -= origins[line, None]
        return np.column_stack([batch.documents[line], rows, naming, beside_shred]).astype(np.int32)

    def _is_cut_up(self, run: str) -> bool:
        return run not in self.names and self._speller.is_listed(run)

    def _run_number(self, text: str) -> int:
        if text not in self._runs:
            is_kept = text in self._overruled
            self._runs[text] = _NO_USE if is_kept else self._number(SpellingUse(self._speller.unlinked(text)))
        return self._runs[text]


class _Cover:
    """The characters of a text that lie in some spans."""

    def __init__(self, size: int, starts: Ints, ends: Ints) -> None:
        depth = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(ends, minlength=size))
        self._before = np.concatenate([[0], np.cumsum(depth > 0)])

    def within(self, starts: Ints, ends: Ints) -> Ints:
        """How many of them each of these spans has."""
        return self._before[ends] - self._before[starts]  # type: ignore[no-any-return]


def _in_linked_text(batch: LinkedWords) -> Iterator[Ints]:
    """The starts, ends and ends of forms, as `MarkedLine.start_of` and `end_of` give them."""
    offsets = np.array([batch.start + 1, batch.end, batch.form_end])
    bounds = np.searchsorted(batch.line, range(len(batch.lines) + 1)).tolist()
    for line, first, stop in zip(batch.lines, bounds, bounds[1:], strict=False):
        if first < stop and isinstance(line, MarkedLine) and line.ends != range(1, len(line) + 1):
            offsets[:, first:stop] = np.searchsorted(line.ends, offsets[:, first:stop]) + 1
    offsets[0] -= 1
    return iter(offsets)
