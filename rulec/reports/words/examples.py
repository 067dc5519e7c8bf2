"""The sentence that shows a word best to a learner, and that sentence as a flash card needs it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple, cast

import numpy as np

from rulec.files.documents.marked import BREAK, UNSEEN, shown_text
from rulec.files.documents.whole import DocumentLine
from rulec.formats.written_ruby import with_written_ruby_unseen
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Furigana
from rulec.parallel import BATCH_SIZE, batched
from rulec.reports.context import readable_span, without_ruby
from rulec.reports.counting.columns import LinkedWords, WordUse, grown
from rulec.reports.counting.items import Floats, Hits, WordItems
from rulec.reports.linked import CONTENT_POS
from rulec.reports.sentences import SPEAKER_DASHES, spliced
from rulec.reports.words.anki_furigana import in_brackets

# What counts against an example, where each other unknown word counts 1.
_DOUBT = 3.0  # times the chance that its entry or its sense is wrong
_NO_CONTEXT = 1.5  # It has no other content word: 茶碗である。
_FRAGMENT = 1.2  # It is a heading, or what is left beside a quotation: と云った。
_BEST_LENGTH, _OFF_BEST = 16, 0.015  # characters, and the cost of each more or less
_SHORT, _PAST_SHORT = 40, 0.1

_WIDTH = 50  # characters on either side of the word


class Excerpt(NamedTuple):
    """A sentence apart from its line, or enough of a very long one, with the place of a word in it."""

    line: str
    start: int
    end: int


class ShownExample(NamedTuple):
    example: tuple[str, str, str]
    example_furigana: str
    time: str


class BestExamples:
    """Keeps the sentence with the lowest cost so far for each item, which is a word in one sense."""

    def __init__(self, is_unknown: Callable[[WordUse], bool]) -> None:
        self._content = WordItems(CONTENT_POS, unlinked=True)
        self._is_unknown, self._unknown = is_unknown, np.zeros(0, bool)  # for each content word
        self._costs = np.zeros(0)
        self._excerpts: dict[int, Excerpt] = {}
        self.of = self._excerpts.__getitem__

    def add(self, batch: LinkedWords, hits: Hits, size: int) -> None:
        """There are `size` items by now."""
        costs = self._costs_of(batch)[hits.word]
        self._costs = grown(self._costs, size, np.inf)
        better = np.flatnonzero(costs < self._costs[hits.item])
        better = better[np.argsort(costs[better], kind="stable")]
        items, first = np.unique(hits.item[better], return_index=True)
        self._costs[items], words = costs[better[first]], hits.word[better[first]]
        places, copies = batch.sentences.places, dict[tuple[int, int, int], str]()
        columns = items, batch.sentences.of_word[words], batch.start[words], batch.form_end[words]
        for item, sentence, start, end in zip(*[column.tolist() for column in columns], strict=True):
            at, opening, close = places[sentence]
            _, start, end = readable_span(batch.lines[at], start, end)
            stretch = at, max(opening, start - 2 * _WIDTH), max(end, min(close, end + 2 * _WIDTH))
            if stretch not in copies:  # Its words share a copy, which is then read only once for furigana.
                copies[stretch] = _copy(batch.lines[at], *stretch[1:])
            self._excerpts[item] = Excerpt(copies[stretch], start - stretch[1], end - stretch[1])

    def _costs_of(self, batch: LinkedWords) -> Floats:
        """For each word, how poor an example of it its sentence is."""
        at, word, _ = self._content.hits(batch)
        size, new = len(self._content.keys), word >= len(self._unknown)
        first_uses = batch.use[at[new][np.unique(word[new], return_index=True)[1]]]
        judged = [self._is_unknown(batch.uses[use]) for use in first_uses.tolist()]
        self._unknown = np.append(self._unknown, np.array(judged, bool))
        places, sentence = batch.sentences
        is_unknown = self._unknown[word]
        different = np.unique((sentence[at] * size + word)[is_unknown]) // max(size, 1)
        unknown = np.bincount(different, minlength=len(places))[sentence]
        unknown[at[is_unknown]] -= 1  # Only the other words count.
        lacks_context = np.bincount(sentence[at], minlength=len(places)) < 2
        own = _NO_CONTEXT * lacks_context + _costs_of_form(batch)
        doubt = np.where(batch.confidence, 1 - batch.confidence * batch.sense_confidence / 10_000, 0)
        return unknown + own[sentence] + _DOUBT * doubt


def _copy(line: str, start: int, end: int) -> str:
    """Plain text needs no splicing, unless it has a line break, which must become a space."""
    is_plain = not isinstance(line, DocumentLine) and BREAK not in line[start:end]
    return line[start:end] if is_plain else spliced([(line, start, end)])


def _costs_of_form(batch: LinkedWords) -> Floats:
    """For each sentence."""
    places, sentence = batch.sentences
    shown = list(map(shown_text, batch.lines))
    texts = [shown[at][start:end].strip() for at, start, end in places]
    is_fragment = np.array([text[-1:] not in "。！？!?」』" or _open_quotations(text[1:-1]) != 0 for text in texts])
    for at in [at for at, text in enumerate(texts) if text.startswith(("と", "って"))]:
        # It follows a quotation, unless it starts with a word such as ところが.
        if (first := np.searchsorted(sentence, at)) < len(sentence):
            use = batch.uses[batch.use[first]]
            is_fragment[at] |= not (use.found.surface[0] == texts[at][0] and (use.entry or use.pos != "grammar"))
    lengths = np.array(list(map(len, texts)))
    costs = _OFF_BEST * abs(lengths - _BEST_LENGTH) + _PAST_SHORT * np.maximum(0, lengths - _SHORT)
    return cast("Floats", costs + _FRAGMENT * is_fragment)


def shown_examples(linker: Linker, excerpts: Sequence[Excerpt]) -> Iterator[ShownExample]:
    """Only the chosen sentences are read for furigana, so that work does not grow with the text."""
    read: dict[int, tuple[str, list[Furigana]]] = {}
    for lines in batched({id(each.line): each.line for each in excerpts}.values(), len, BATCH_SIZE):
        for line, furigana in zip(lines, engine_of(linker).furigana_batch(lines), strict=True):
            text = without_ruby(line, 0, len(line))
            runs = furigana if text == line else [Furigana(*_place(line, text, a, b), own) for a, b, own in furigana]
            read[id(line)] = with_written_ruby_unseen(text, runs), runs
    return (_shown(each, *read[id(each.line)]) for each in excerpts)


def _place(line: str, text: str, start: int, end: int) -> tuple[int, int]:
    """Where a span of the line is in its text, which lacks any ruby and labels."""
    return (start, end) if text == line else (len(without_ruby(line, 0, start)), len(without_ruby(line, 0, end)))


def _shown(excerpt: Excerpt, text: str, furigana: Sequence[Furigana]) -> ShownExample:
    start, end = _place(excerpt.line, text, excerpt.start, excerpt.end)
    if UNSEEN in text:
        seen = list(accumulate((character != UNSEEN for character in text), initial=0))
        furigana = [Furigana(seen[run.start], seen[run.end], run.reading) for run in furigana]
        text, start, end = text.replace(UNSEEN, ""), seen[start], seen[end]
    before, word, after = text[:start].lstrip(), text[start:end], text[end:].rstrip()
    if time := getattr(excerpt.line, "time", ""):
        before = before.lstrip(SPEAKER_DASHES).lstrip()
    # A sentence may be the first or the last of a quotation.
    if (unclosed := _open_quotations(before + after)) > 0:
        before = before.removeprefix("「")
    elif unclosed < 0:
        after = after.removesuffix("」")
    first, stop = start - min(len(before), _WIDTH), end + min(len(after), _WIDTH)
    before = "…" * (len(before) > _WIDTH) + text[first:start]
    after = text[end:stop] + "…" * (len(after) > _WIDTH)
    shift = len(before) - start
    runs = [(a + shift, b + shift, reading) for a, b, reading in furigana if first <= a and b <= stop]
    return ShownExample((before, word, after), in_brackets(before + word + after, runs), time)


def _open_quotations(text: str) -> int:
    return text.count("「") - text.count("」")
