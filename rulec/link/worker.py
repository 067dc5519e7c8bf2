"""Takes a batch of lines through the analyzer, repair and the loop. A worker is used by one thread at a time."""

from __future__ import annotations

import gc
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, cast

from rulec.analyzers import Tokenizer
from rulec.analyzers.base import place
from rulec.files.json_text import dumps
from rulec.lexicon import Morpheme, Token
from rulec.link import is_compiled
from rulec.link.columns import LinkKinds, LinkRows, PlainColumns
from rulec.link.describing import counter_cuts, gap, is_clump, is_quantity
from rulec.link.known_names import is_in_number, marked, words_of
from rulec.link.links import Loop, Scan
from rulec.link.matches import MatchMaker
from rulec.link.preparing import Piece
from rulec.link.records import EVERY_WORD, Furigana, Match, Selection
from rulec.link.rulebook import Rulebook
from rulec.link.templates import ALL_TEMPLATED, Templates
from rulec.link.vocabulary import BOUNDARY, Vocabulary
from rulec.memo import Memo
from rulec.table.layout import RUBY

if TYPE_CHECKING:
    from rulec.link.furigana import FuriganaReader
    from rulec.link.why import Explainer

MakeLoop = Callable[[Vocabulary], Loop]

MAX_VOCABULARY = 3_200_000
"""Integers in its records. Past this a worker forgets every word, so that its memory stays flat."""

_MAX_STRETCHES = 30_000
_LONGEST_REMEMBERED = 24  # words; longer stretches do not come again
_MAX_SELECTIONS = 8
_MAX_KINDS = 300_000


def default_loop(vocabulary: Vocabulary) -> Loop:
    if is_compiled():
        from rulec.link.compiled.loop import CompiledLoop

        return cast("Loop", CompiledLoop(vocabulary))
    from rulec.link.plain.loop import PlainLoop

    return PlainLoop(vocabulary)


def furigana_json(runs: Iterable[Furigana]) -> bytes:
    return dumps([run._asdict() for run in runs])


class Batch(NamedTuple):
    """Lines that are cut into words. The numbers hold only until the worker's next batch."""

    lines: Sequence[str]
    pieces: Sequence[Piece]
    owners: Sequence[int]  # the line of each piece
    numbers: array[int]  # of the words, with the boundary before and after each piece

    def by_piece(self) -> Iterator[tuple[int, Piece, array[int]]]:
        """Each piece's line, the piece, and its numbers with both boundaries."""
        first = 0
        for line, piece in zip(self.owners, self.pieces, strict=True):
            last = self.numbers.index(BOUNDARY, first + 1)
            yield line, piece, self.numbers[first : last + 1]
            first = last


class Worker:
    def __init__(
        self, rulebook: Rulebook, make_tokenizer: Callable[[], Tokenizer], make_loop: MakeLoop = default_loop
    ) -> None:
        self.rulebook, self._make_tokenizer, self._make_loop = rulebook, make_tokenizer, make_loop
        self._tokenizer: Tokenizer | None = None
        self._start_afresh()

    @property
    def tokenizer(self) -> Tokenizer:
        """It is made on first use, since text that is already cut needs none."""
        if self._tokenizer is None:
            self._tokenizer = self._make_tokenizer()
            self._start_afresh()
        return self._tokenizer

    def analyze(
        self, lines: Sequence[str], cut: Sequence[Sequence[Piece]], given: Iterable[Sequence[Morpheme]] | None = None
    ) -> Batch:
        """`cut` has the pieces of each line. `given` has the words of each piece, if they need no analyzing."""
        tokenizer = self.tokenizer if given is None else None  # Making it starts afresh, so that comes first.
        if self.vocabulary.size > MAX_VOCABULARY:
            self._start_afresh()
            gc.collect()  # The old caches refer to their owners, so nothing else would free them soon.
        pieces = [piece for own in cut for piece in own]
        owners = [line for line, own in enumerate(cut) for _ in own]
        texts = [piece.text for piece in pieces]
        text = "\n".join(["", *texts, ""])
        if tokenizer:
            outputs = tokenizer.outputs(texts)
            numbers = self.vocabulary.number(tokenizer.codes(texts)) if outputs is None else self.loop.number(outputs)
            numbers = self._with_rubies(self._revised(numbers, text), text, pieces)
        else:
            numbers = self.vocabulary.number(given or (), self.vocabulary.of_word)
        batch = Batch(lines, pieces, owners, self._filled(numbers, text, self.loop.scan(numbers, text)))
        if any(piece.names for piece in pieces):
            return self._with_names(batch, text, tokenizer.analyze if tokenizer else None)
        return batch

    def matches(self, batch: Batch, selection: Selection) -> Iterator[list[Match]]:
        """Those of each line."""
        maker, done, found = self._makers[selection], 0, list[Match]()
        for line, piece, numbers in batch.by_piece():
            for _ in range(done, line):
                yield found
                found = []
            explain = partial(self._explainer.features, numbers) if selection.why else None
            links = self.loop.link(numbers, selection)
            if selection.known_names and piece.names and not selection.unlinked:
                links = sorted(
                    [*links, *(each for each in self.loop.link(numbers, EVERY_WORD) if maker.known(piece, each))]
                )
            found += maker.matches(batch.lines[line], piece, links, explain)
            done = line
        for _ in range(done, len(batch.lines)):
            yield found
            found = []

    def json(self, batch: Batch, selection: Selection) -> list[bytes]:
        """The same as a JSON array for each line. The compiled loop can write these without making any `Match`."""
        if ALL_TEMPLATED and (write := getattr(self.loop, "json", None)):
            return list(write(batch, selection, Templates(self._makers[selection])))
        return [dumps([match.to_dict() for match in matches]) for matches in self.matches(batch, selection)]

    def furigana(self, batch: Batch, _: Selection) -> list[list[Furigana]]:
        """Those of each line. They do not depend on which links the caller wants to see."""
        lines: list[list[Furigana]] = [[] for _ in batch.lines]
        for line, piece, numbers in batch.by_piece():
            lines[line] += self._furigana(piece, numbers)
        return lines

    def json_and_furigana(self, batch: Batch, selection: Selection) -> list[tuple[bytes, bytes]]:
        """The compiled loop writes furigana from the same links as the matches, unless `min_confidence` hides some."""
        if not (ALL_TEMPLATED and (write := getattr(self.loop, "json", None))) or selection.min_confidence:
            return list(
                zip(self.json(batch, selection), map(furigana_json, self.furigana(batch, selection)), strict=True)
            )
        # Rubies and known names are laid over the other furigana, which only Python does.
        ready = {
            at: furigana_json(self._furigana(piece, numbers))[1:-1]
            for at, (_, piece, numbers) in enumerate(batch.by_piece())
            if piece.rubies or piece.names
        }
        return list(write(batch, selection, Templates(self._makers[selection]), self._reader, ready))

    def rows(self, batch: Batch, selection: Selection) -> LinkRows:
        if len(self._columns[selection][0]) > _MAX_KINDS:
            del self._columns[selection]
        kinds, writer = self._columns[selection]
        return LinkRows(writer.rows(batch, selection), kinds.findings())

    def _column_writer(self, selection: Selection) -> tuple[LinkKinds, PlainColumns]:
        kinds = LinkKinds(self._makers[selection])
        return kinds, getattr(self.loop, "columns", partial(PlainColumns, self.loop))(kinds)

    def _furigana(self, piece: Piece, numbers: array[int]) -> list[Furigana]:
        if not (piece.rubies or piece.names) and (read := getattr(self.loop, "furigana", None)):
            return cast("list[Furigana]", read(self._reader, piece, numbers))
        return self._reader.furigana(piece, numbers, self.loop.link(numbers, EVERY_WORD))

    def tokens(self, numbers: Sequence[int]) -> list[Token]:
        """The words of one piece, without its boundaries."""
        words = list(map(self.vocabulary.morpheme, numbers[1:-1]))
        return list(place(words, "".join([word.surface for word in words])))

    def _start_afresh(self) -> None:
        vocabulary = self.vocabulary = Vocabulary(self.rulebook, self._tokenizer)
        self.loop = self._make_loop(vocabulary)
        self._makers = Memo(partial(MatchMaker, vocabulary), _MAX_SELECTIONS)
        self._columns = Memo(self._column_writer, _MAX_SELECTIONS)
        self._stretches: dict[tuple[str, bytes], array[int] | None] = {}
        for name in "_explainer", "_reader":
            vars(self).pop(name, None)

    @cached_property
    def _reader(self) -> FuriganaReader:
        from rulec.link.furigana import FuriganaReader

        return FuriganaReader(self.vocabulary)

    @cached_property
    def _explainer(self) -> Explainer:
        from rulec.link.why import Explainer

        return Explainer(self.vocabulary)

    def _filled(self, numbers: array[int], text: str, scan: Scan) -> array[int]:
        """With a gap for any text that the analyzer skipped, and with clumps of symbols and counters cut apart."""
        filled, done, of_word = array("i"), 0, self.vocabulary.of_word
        for at in scan.misfits:
            word = self.vocabulary.morpheme(numbers[at])
            filled += numbers[done:at]
            if skipped := text[scan.ends[at - 1] : scan.ends[at] - len(word.surface)]:
                filled.append(of_word(gap(skipped)))
            done = at
            if is_clump(word):
                texts = ["".join(same) for _, same in groupby(word.surface)]
                filled.extend([of_word(word._replace(surface=each, base=each)) for each in texts])
                done += 1
            elif self.rulebook.table.full and not skipped and is_quantity(self.vocabulary.morpheme(filled[-1])):
                filled.extend(map(of_word, counter_cuts().get(word.surface, [word])))
                done += 1
        return filled + numbers[done:]

    def _revised(self, numbers: array[int], text: str) -> array[int]:
        """The words once the tokenizer has looked again at those that it suspects."""
        letters, ends, _ = self.loop.scan(numbers, text)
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
                changed = None if after is before else array("i", map(self.vocabulary.of_word, after))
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
        for first, stop, stretch in ruby_stretches(text, pieces, self.loop.scan(numbers, text).ends):
            words = with_rubies(stretch, list(map(self.vocabulary.morpheme, numbers[first:stop])))
            read += numbers[done:first]
            for start, end, word in place(words, stretch.text):
                has_ruby = any(start < ruby.end and ruby.start < end for ruby in stretch.rubies)
                read.append(self.vocabulary.of_marked((word, RUBY * has_ruby)))
            done = stop
        return read + numbers[done:]

    def _with_names(self, batch: Batch, text: str, analyze: Callable[[str], Sequence[Morpheme]] | None) -> Batch:
        """With marks on the words of each known name. A piece keeps only the uses that could be marked."""
        vocabulary, numbers, ends = self.vocabulary, batch.numbers, self.loop.scan(batch.numbers, text).ends
        named, pieces, done, origin = array("i"), [], 0, 1
        for piece in batch.pieces:
            kept = []
            for use in piece.names:
                places = words_of(use, text, ends, origin, with_honorific=bool(analyze))
                if not places or places.start < done:
                    continue
                before, *words, after = map(vocabulary.morpheme, numbers[places.start - 1 : places.stop + 1])
                if len(words) > 1 or not is_in_number(before, words[0], after):
                    flags = [vocabulary.marks.get(numbers[at], 0) for at in places]
                    if own := marked(use.name, list(zip(words, flags, strict=True)), analyze):
                        named += numbers[done : places.start] + array("i", map(vocabulary.of_marked, own))
                        done = places.stop
                        kept.append(use)
            pieces.append(piece._replace(names=tuple(kept)) if piece.names else piece)
            origin += len(piece.text) + 1
        return batch._replace(pieces=pieces, numbers=named + numbers[done:])
