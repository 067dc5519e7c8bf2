"""Takes a batch of lines through the analyzer, repair and the loop. A worker is used by one thread at a time."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from rulec.analyzers import Tokenizer
from rulec.analyzers.base import place
from rulec.lexicon import Morpheme
from rulec.link.details import Details
from rulec.link.loop import Loop
from rulec.link.output import Output
from rulec.link.preparing import Piece
from rulec.link.records import Selection
from rulec.link.rulebook import Rulebook
from rulec.link.vocabulary import Vocabulary

MAX_HEAP = 3_000_000
"""Integers. Past this a worker forgets every word, so that its memory stays flat."""

_MAX_STRETCHES = 30_000
_LONGEST_REMEMBERED = 24  # words; longer stretches do not come again


class Batch(NamedTuple):
    """Lines that the loop has linked. Its numbers hold only until the worker's next batch."""

    lines: Sequence[str]
    pieces: Sequence[Piece]
    owners: Sequence[int]  # the line of each piece
    words: Sequence[int]
    starts: Sequence[int]  # of each word, in the pieces with a line break before each
    results: Sequence[int]
    stops: Sequence[int]  # where the results of each piece stop
    trace: Sequence[int] | None


class Worker:
    def __init__(self, rulebook: Rulebook, make_tokenizer: Callable[[Rulebook], Tokenizer]) -> None:
        self.rulebook, self._make_tokenizer = rulebook, make_tokenizer
        self._tokenizer: Tokenizer | None = None
        self._start_afresh()

    @property
    def tokenizer(self) -> Tokenizer:
        """It is made on first use, since text that is already cut needs none."""
        if self._tokenizer is None:
            self._tokenizer = self._make_tokenizer(self.rulebook)
            self._start_afresh()
        return self._tokenizer

    def link(
        self,
        lines: Sequence[str],
        cut: Sequence[Sequence[Piece]],
        selection: Selection,
        *,
        inner: bool = True,
        given: Iterable[Sequence[Morpheme]] | None = None,
    ) -> Batch:
        """`cut` has the pieces of each line. `given` has the words of each piece, if they need no analyzing."""
        tokenizer = self.tokenizer if given is None else None
        if self.vocabulary.top > MAX_HEAP:
            self._start_afresh()
        pieces = [piece for own in cut for piece in own]
        owners = [line for line, own in enumerate(cut) for _ in own]
        texts = [piece.text for piece in pieces]
        text = "\n".join(["", *texts, ""])
        if tokenizer:
            if (outputs := tokenizer.outputs(texts)) is not None:
                numbers = self.vocabulary.number_rows(outputs, len(text))
            else:
                numbers = self.vocabulary.number(list(tokenizer.codes(texts)))
            numbers = self._with_rubies(self._revised(numbers, text), text, pieces)
        else:
            numbers = array("i", [self.vocabulary.boundary])
            for morphemes in given or ():
                numbers.extend([*map(self.vocabulary.add, morphemes), self.vocabulary.boundary])
        words, starts = self.vocabulary.placed(numbers, text)
        trace = array("i") if selection.why else None
        return Batch(
            lines, pieces, owners, words, starts, *self._loop.run(words, starts, selection, inner, trace), trace
        )

    def output(self, selection: Selection) -> Any:
        shown = selection.glosses, selection.why, selection.findings
        if shown not in self._outputs:
            self._outputs[shown] = Output(
                self.vocabulary, Details(self.rulebook, self.vocabulary, selection), selection
            )
        return self._outputs[shown]

    def _start_afresh(self) -> None:
        self.vocabulary = Vocabulary(self.rulebook, self._tokenizer)
        self._loop = Loop(self.vocabulary, self.rulebook)
        self._outputs: dict[object, Any] = {}
        self._stretches: dict[tuple[str, bytes], array[int] | None] = {}

    def _revised(self, numbers: array[int], text: str) -> array[int]:
        """The words once the tokenizer has looked again at those that it suspects."""
        letters, ends = self.vocabulary.letters(numbers), self.vocabulary.ends(numbers, text)
        if len(self._stretches) > _MAX_STRETCHES:
            self._stretches.clear()
        revised, done = array("i"), 0
        for first, stop in self.tokenizer.suspects(text, letters, ends):
            words = numbers[first:stop]
            stretch = text[ends[first - 1] : ends[stop] - 1 if letters[stop] == "\n" else ends[stop - 1]]
            key = stretch, words.tobytes()
            if key in self._stretches:
                changed = self._stretches[key]
            else:
                before = list(map(self.vocabulary.morpheme, words))
                after = self.tokenizer.revised(stretch, before, letters[first:stop])
                changed = None if after is before else array("i", map(self.vocabulary.add, after))
                if len(words) <= _LONGEST_REMEMBERED:
                    self._stretches[key] = changed
            if changed is not None:
                revised += numbers[done:first] + changed
                done = stop
        return revised + numbers[done:] if done else numbers

    def _with_rubies(self, numbers: array[int], text: str, pieces: Sequence[Piece]) -> array[int]:
        """The words under each ruby, read as it says."""
        if not any(piece.rubies for piece in pieces):
            return numbers
        from rulec.link.rubies import ruby_stretches, with_rubies

        read, done = array("i"), 0
        for first, stop, stretch in ruby_stretches(text, pieces, self.vocabulary.ends(numbers, text)):
            words = with_rubies(stretch, list(map(self.vocabulary.morpheme, numbers[first:stop])))
            read += numbers[done:first]
            for start, end, word in place(words, stretch.text):
                has_ruby = any(start < ruby.end and ruby.start < end for ruby in stretch.rubies)
                read.append(self.vocabulary.add_with_ruby(word) if has_ruby else self.vocabulary.add(word))
            done = stop
        return read + numbers[done:]
