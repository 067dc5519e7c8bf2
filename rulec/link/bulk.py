"""The scanner for many texts at once. It gives the same spans, but does the work for each token in numpy.

Words, runs of words and merges are still the scanner's own objects. Here each also has a number, and what the hot
loop needs of it lies in arrays, which stay in the processor's cache as scattered objects do not.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rulec.analyzers.base import Tokenizer
from rulec.lexicon import Morpheme
from rulec.link.choice import best_merges
from rulec.link.columns import Columns
from rulec.link.findings import Span
from rulec.link.preparing import Piece
from rulec.link.scanner import END, Run, Scanner, WordNode
from rulec.memo import Memo

Numbers = NDArray[np.int64]

_UNBOUNDED = 1 << 62  # the scanner's load bounds these caches
_WIDE = 1 << 24  # more than any number here, so that two make one key
_ROLES = 32
_FILTER_BITS = 22
_SPREAD = 2_654_435_761


class BulkScanner:
    def __init__(self, scanner: Scanner, tokenizer: Tokenizer) -> None:
        self._scanner, self._tokenizer = scanner, tokenizer
        self._age: int | None = None  # the scanner's, as long as the numbers agree with it

    def _start_afresh(self) -> None:
        self._roles: dict[str, int] = {}
        self._paths: list[tuple[WordNode | Run, tuple[WordNode, ...]]] = []  # by number: each node, and its words
        self._nodes = Columns(
            morpheme=object,
            length=np.int32,
            role=np.uint8,
            letter=np.uint8,
            initial=np.int32,
            unsettled=bool,
            takes_any=bool,
            ends=bool,
            first_span=np.int32,
            spans=np.int32,
        )
        self._spans = Columns(start=np.int32, end=np.int32, finding=object)
        self._merges = Columns(worth=np.int64, first_span=np.int32, spans=np.int32)
        self._merges.add(0, 0, 0)  # none
        self._numbered: dict[int, int] = {}
        # Which node can go on with which character. It may say so wrongly, but never fails to.
        self._filter = np.zeros(1 << _FILTER_BITS, bool)
        self._unfiltered: list[tuple[int, str]] = []
        self._of_morpheme = Memo(self._number_word, _UNBOUNDED).__getitem__
        self._of_code = Memo[Hashable, int](self._number_code, _UNBOUNDED).__getitem__
        self._of_step = Memo(self._number_run, _UNBOUNDED).__getitem__
        self._of_setting = Memo(self._number_merge, _UNBOUNDED).__getitem__
        self._end = self._of_morpheme(END)  # 0, which also stands for no run

    def scan(self, placed: Sequence[Piece]) -> list[list[Span]]:
        """The spans of each piece, before it is restored."""
        self._scanner.forget_if_full()
        if self._age != self._scanner.age:
            self._start_afresh()
        self._age = None  # Ctrl-C may leave a row half added
        pieces = [piece.text for piece in placed]
        # An end lies between the pieces, and on both sides of them all.
        numbered = [self._end]
        for codes in self._tokenizer.codes(pieces):
            numbered += map(self._of_code, codes)
            numbered.append(self._end)
        words, morphemes = self._revised(np.array(numbered), pieces)
        self._settle(words, morphemes)
        spans = self._placed_spans(words, [piece.offset for piece in placed], *self._best_merges(words))
        self._age = self._scanner.age
        return spans

    def _placed_spans(
        self, words: Numbers, offsets: Sequence[int], firsts: Numbers, stops: Numbers, merges: Numbers
    ) -> list[list[Span]]:
        lengths = self._nodes["length"][words]
        ends = np.flatnonzero(words == self._end)
        starts = np.cumsum(lengths, dtype=np.int64)
        starts += np.repeat(np.array([*offsets, 0]) - starts[ends], np.diff(ends, append=len(words))) - lengths

        first_span, count = self._nodes["first_span"][words], self._nodes["spans"][words]
        merged = np.zeros(len(words), np.int8)
        merged[firsts] = 1
        merged[stops] -= 1
        count[np.cumsum(merged) > 0] = 0
        first_span[firsts], count[firsts] = self._merges["first_span"][merges], self._merges["spans"][merges]

        before = np.cumsum(count) - count
        owners = np.repeat(np.arange(len(words)), count)
        numbers = (first_span - before)[owners] + np.arange(len(owners))
        start, end, finding = (self._spans[name][numbers] for name in ("start", "end", "finding"))
        at = starts[owners]
        spans = list(zip((at + start).tolist(), (at + end).tolist(), finding.tolist(), strict=True))
        return [spans[first:stop] for first, stop in pairwise(before[ends].tolist())]

    def _revised(self, words: Numbers, pieces: Sequence[str]) -> tuple[Numbers, list[Morpheme]]:
        """The words once they are repaired, and the gaps between them are filled."""
        morphemes, letters = self._nodes["morpheme"][words].tolist(), self._nodes["letter"][words].tobytes().decode()
        ends = np.flatnonzero(words == self._end)
        covered = np.diff(np.cumsum(self._nodes["length"][words])[ends]).tolist()
        parts: list[Numbers] = []
        done, revise = 0, self._tokenizer.revised
        for piece, (end, stop), length in zip(pieces, pairwise(ends.tolist()), covered, strict=True):
            analyzed = morphemes[end + 1 : stop]
            revised = revise(piece, analyzed, letters[end + 1 : stop])
            if revised is not analyzed or length != len(piece):
                filled = self._scanner.with_skipped(piece, revised)
                parts += words[done : end + 1], np.array(list(map(self._of_morpheme, filled)), np.int64)
                done = stop
        if not parts:
            return words, morphemes
        words = np.concatenate([*parts, words[done:]])
        return words, self._nodes["morpheme"][words].tolist()

    def _settle(self, words: Numbers, morphemes: Sequence[Morpheme]) -> None:
        settle = self._scanner.context.settle
        for at in np.flatnonzero(self._nodes["unsettled"][words]).tolist():
            if (word := settle(morphemes, at)) is not morphemes[at]:
                words[at] = self._of_morpheme(word)

    def _best_merges(self, words: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        """The first word, the stop and the number of each merge that is made."""
        firsts, stops, merges = self._possible_merges(words)
        order = np.lexsort((stops, firsts))
        firsts, stops, merges = firsts[order], stops[order], merges[order]
        overlaps = firsts[1:] < np.maximum.accumulate(stops)[:-1]
        chosen = np.ones(len(merges), bool)
        chosen[1:] &= ~overlaps
        chosen[:-1] &= ~overlaps
        rivals = np.flatnonzero(~chosen)
        columns = firsts[rivals], stops[rivals], self._merges["worth"][merges[rivals]], rivals
        contest: list[tuple[int, int, int, int]] = list(zip(*(column.tolist() for column in columns), strict=True))
        chosen[[place for _, _, place in best_merges(contest)]] = True
        return firsts[chosen], stops[chosen], merges[chosen]

    def _possible_merges(self, words: Numbers) -> tuple[Numbers, ...]:
        """Walk the trie from every word at once, a word further each round."""
        role, initial = (self._nodes[name][words].astype(np.int64) for name in ("role", "initial"))
        firsts, nodes, size = np.arange(len(words) - 1), words[:-1], 1
        found = [(firsts[:0],) * 3]
        while len(firsts):
            going = self._may_go_on(nodes, initial[firsts + size])
            firsts, nodes = firsts[going], nodes[going]
            nodes = _mapped(self._of_step, nodes * _WIDE + words[firsts + size])
            firsts, nodes, size = firsts[nodes > 0], nodes[nodes > 0], size + 1
            whole = self._nodes["ends"][nodes]
            first = firsts[whole]
            merges = _mapped(self._of_setting, (nodes[whole] * _ROLES + role[first - 1]) * _ROLES + role[first + size])
            found.append((first[merges > 0], first[merges > 0] + size, merges[merges > 0]))
        return tuple(map(np.concatenate, zip(*found, strict=True)))

    def _may_go_on(self, nodes: Numbers, initials: Numbers) -> NDArray[np.bool_]:
        if self._unfiltered:
            numbers, texts = zip(*self._unfiltered, strict=True)
            chars = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint32)
            self._filter[_slots(np.repeat(numbers, list(map(len, texts))), chars.astype(np.int64))] = True
            self._unfiltered.clear()
        going: NDArray[np.bool_] = self._filter[_slots(nodes, initials)] | self._nodes["takes_any"][nodes]
        return going

    def _number_code(self, code: Hashable) -> int:
        self._scanner.load += 3
        return self._of_morpheme(self._tokenizer.decode(code))

    def _number_word(self, morpheme: Morpheme) -> int:
        word = self._scanner.word(morpheme)
        role = self._roles.setdefault(word.role, len(self._roles))
        letter, initial = ord(self._tokenizer.letter(morpheme)), ord(word.initial or "\0")
        columns = morpheme, word.length, role, letter, initial, word.unsettled, self._file(word, (word,)), False
        return self._nodes.add(*columns, self._number_spans(word.spans), len(word.spans))

    def _number_run(self, step: int) -> int:
        (node, words), (_, (word,)) = self._paths[step // _WIDE], self._paths[step % _WIDE]
        self._scanner.load += 2
        if word.initial not in node.following or not (run := self._scanner.grow(node, word)):
            return 0
        takes_any = self._file(run, (*words, word))
        return self._nodes.add(None, 0, 0, 0, 0, False, takes_any, run.outcomes is not None, 0, 0)

    def _file(self, node: WordNode | Run, words: tuple[WordNode, ...]) -> bool:
        """Note the node that gets the next number. True if the filter cannot hold what may follow it."""
        self._paths.append((node, words))
        if isinstance(node.following, str) and node.following:
            self._unfiltered.append((self._nodes.size, node.following + "\0"))
        return not isinstance(node.following, str)

    def _number_merge(self, setting: int) -> int:
        rest, after = divmod(setting, _ROLES)
        number, before = divmod(rest, _ROLES)
        run, words = self._paths[number]
        assert isinstance(run, Run)
        roles = list(self._roles)
        if not (outcome := self._scanner.outcome(run, words, (roles[before], roles[after]))):
            return 0
        if id(outcome) not in self._numbered:  # most settings share one, and the run keeps it alive
            worth, spans = outcome
            self._numbered[id(outcome)] = self._merges.add(worth, self._number_spans(spans), len(spans))
        return self._numbered[id(outcome)]

    def _number_spans(self, spans: Sequence[Span]) -> int:
        """The number of the first."""
        for span in spans:
            self._spans.add(*span)
        return self._spans.size - len(spans)


def _mapped(function: Callable[[int], int], keys: Numbers) -> Numbers:
    return np.fromiter(map(function, keys.tolist()), np.int64, len(keys))


def _slots(nodes: Numbers, chars: Numbers) -> Numbers:
    return (nodes * _SPREAD + chars) & ((1 << _FILTER_BITS) - 1)
