"""Every span of some lines, with its options and every declared feature. None is scored."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import lru_cache, partial
from itertools import pairwise

from rulec.analyzers.base import place
from rulec.japanese.kana import reading_key
from rulec.lexicon import Morpheme
from rulec.link.furigana import FuriganaReader
from rulec.link.links import NAME_SPAN
from rulec.link.plain.attributes import Attributes, span_facts
from rulec.link.plain.scoring import eligible, situation_of
from rulec.link.plain.spans import Passage, Span, SpanFinder
from rulec.link.records import Selection
from rulec.link.vocabulary import Vocabulary
from rulec.link.worker import Batch, Worker
from rulec.ranking.features import FEATURES, MAX_COLUMNS
from rulec.readings.line import WordReader
from rulec.table import layout
from rulec.table.blocks import Option
from rulec.table.words import Word
from rulec.training.labels import SeenOption, SeenSpan

_SHORTEST = (4, 4, 3, 2)  # The more familiar a loanword is, the shorter it may be: トロピカル, ツアー, バス.
_CACHED = 100_000
_REACH = 4  # words; a run that starts further from a label is not looked for


class SpanViewer:
    """Its `seen` renders an engine's batches."""

    def __init__(self) -> None:
        self._attributes = Attributes(FEATURES.values())
        self._vocabulary: Vocabulary | None = None

    def seen(self, wanted: Mapping[str, Set[int]], worker: Worker, batch: Batch, _: Selection) -> list[list[SeenSpan]]:
        """For each line. Of a line that is in `wanted`, only the spans that have one of those characters."""
        if worker.vocabulary is not self._vocabulary:
            self._vocabulary, self._finder = worker.vocabulary, SpanFinder(worker.vocabulary)
            self._sounds = lru_cache(_CACHED)(partial(_sounds, FuriganaReader(worker.vocabulary)))
            self._options: dict[object, list[SeenOption]] = {}
        lines: list[list[SeenSpan]] = [[] for _ in batch.lines]
        for line, piece, numbers in batch.by_piece():
            passage, own = self._finder.passage(numbers), wanted.get(batch.lines[line])
            morphemes, starts = list(map(worker.vocabulary.morpheme, numbers)), passage.starts
            firsts: Iterable[int] = range(1, len(numbers) - 1)
            if own is not None:
                hits = [at for at in firsts if not own.isdisjoint(range(*piece.in_line(starts[at], starts[at + 1])))]
                firsts = sorted({first for at in hits for first in range(max(1, at - _REACH), at + 1)})
            for span in self._spans(passage, firsts):
                first, stop, choice = span.first, span.stop, span.choice
                start, end = starts[first], starts[stop]
                start, end = piece.in_line(start + choice.start, min(end, start + (choice.end or end)))
                if (own is None or not own.isdisjoint(range(start, end))) and (
                    options := self._options_of(worker, passage, span)
                ):
                    seen = SeenSpan(
                        span.kind,
                        start,
                        end,
                        morphemes[first:stop],
                        is_known=bool(span.evidence),
                        is_shredded=span.kind == NAME_SPAN and any(map(_is_shred, passage.words[first:stop])),
                        options=options,
                        attributes=partial(self._attributes_of, passage, span),
                        sounds=partial(
                            self._sounds,
                            tuple(morphemes[first:stop]),
                            choice[:2],
                            tuple([each.option for each in options]),
                        ),
                    )
                    lines[line].append(seen)
        return lines

    def _spans(self, passage: Passage, firsts: Iterable[int]) -> Iterator[Span]:
        for first in firsts:
            if passage.flags[first] & layout.STARTS_NAME:
                yield from self._finder.names(passage, first)
            yield from self._finder.parts(passage, first)
            yield from self._finder.merges(passage, first)

    def _options_of(self, worker: Worker, passage: Passage, span: Span) -> list[SeenOption]:
        """In the thesaurus's order, and not that of the weights. A fixed option leaves nothing to learn."""
        situation = situation_of(passage, span, in_context=True)
        key = span.kind, span.place, passage.numbers[span.first : span.stop], situation
        if key not in self._options:
            found = [_seen(worker, span.choice.options[at], keys) for at, keys in eligible(passage, span, situation)]
            is_fixed = any(each.option.flags & layout.FIXED for each in found)
            self._options[key] = [] if is_fixed else sorted(found, key=lambda each: each.option.spelling)
        return self._options[key]

    def _attributes_of(self, passage: Passage, span: Span) -> array[int]:
        facts, attributes = span_facts(passage, span), self._attributes
        return array(
            "i", attributes.own(passage, span, facts) + attributes.context(passage, span, facts, True, MAX_COLUMNS)
        )


def _sounds(
    reader: FuriganaReader, words: Sequence[Morpheme], part: tuple[int, int], options: Sequence[Option]
) -> list[str]:
    """The parts of a split get none, since they are read as their word is."""
    text, sounds = "".join([word.surface for word in words]), []
    reading = WordReader(text, list(place(words, text)), range(len(words)), (), reader.aligner)
    for option in options:
        link = reader.spelled(0, len(text), option.outputs[0].listing, option.spelling)
        runs = (link.reading and part == (0, 0) and reading.chosen(0, len(words), link)) or []
        between = [text[one[1] : other[0]] for one, other in pairwise(runs)]
        sounds.append(reading_key("".join([run[2] + kana for run, kana in zip(runs, [*between, ""], strict=False)])))
    return sounds


def _is_shred(word: Word) -> bool:
    return word.length < _SHORTEST[word.shape >> layout.FAMILIARITY_SHIFT & 3]


def _seen(worker: Worker, option: Option, keys: tuple[int, ...]) -> SeenOption:
    if option.spelling < 0:
        return SeenOption(option, keys, (), "", "", "", frozenset(), ())
    index, ground = worker.rulebook.table.index, worker.rulebook.grounds[option.ground]
    ids = tuple([index.entry_id(output.listing) for output in option.outputs])
    listing, reading = index.listing(option.outputs[0].listing), index.spelling(option.spelling).reading
    return SeenOption(option, keys, ids, listing.headword, listing.pos, reading, frozenset(ground), ground)
