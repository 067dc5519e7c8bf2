"""The vocabulary of a text: each entry with its count, the sense that is used most and an example."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from rulec.files.text import StrPath, each_path
from rulec.japanese.kana import to_hiragana
from rulec.link.known_words import KnownWords
from rulec.link.linker import Linker
from rulec.link.records import ExtendedTuple, MatchedEntry
from rulec.reports.counting.columns import Documents, LinkedWords, WordUse, linked_words
from rulec.reports.counting.items import Items, WordItems
from rulec.reports.counting.totals import Totals
from rulec.reports.keyness import keyness
from rulec.reports.linked import WordKey, check_positive
from rulec.reports.sentences import with_cues_joined
from rulec.reports.words.examples import BestExamples, Excerpt, shown_examples
from rulec.reports.words.ranks import Ranks

_EVERYDAY = 2000  # With no list of known words, examples are chosen for a reader who knows those up to this rank.


class _WordFields(NamedTuple):
    id: str  # empty for a word with no entry
    word: str  # its usual spelling
    reading: str
    pos: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.
    sense: int | None  # the commonest in the text, counted from 1, if the entry has several
    meaning: str  # that sense's definition, or else the name of its class
    written: tuple[str, ...]  # its dictionary form as the text spells it, commonest first
    confidence: float  # the mean of its links', or 0 if it has no entry
    example: tuple[str, str, str]  # a sentence with that sense: before the word, the word, and after it
    against_count: int | None = None
    log_likelihood: float | None = None
    log_ratio: float | None = None


class WordCount(ExtendedTuple, _WordFields):
    rank: int | None = None  # among the words of Japanese in general, from 1
    example_furigana: str = ""  # the sentence in Anki's notation: 白[しろ]い 猫[ねこ]
    time: str = ""  # when the example's subtitle appears: 00:12:03.500
    documents: int = 0  # that have it
    against_documents: int | None = None


class _Reader:
    """Who the list is for."""

    def __init__(self, linker: Linker, known: Iterable[StrPath]) -> None:
        lists = each_path(known)
        self.known, self.ranks, self._has_lists = KnownWords(linker, lists), Ranks(linker), bool(lists)

    def knows(self, use: WordUse) -> bool:
        return self._has_lists and (use.entry in self.known if use.entry else use.written in self.known.words)

    def stumbles_on(self, use: WordUse) -> bool:
        if self._has_lists or not use.entry:
            return not self.knows(use)
        return (self.ranks.of(use.entry) or math.inf) > _EVERYDAY


class _Meanings(Items[Hashable]):
    """A word with each reading and sense is an item of its own."""

    def __init__(self, words: WordItems) -> None:
        super().__init__()
        self._words = words

    def of(self, use: WordUse) -> list[Hashable]:
        return [_meaning(use)] if self._words.of(use) else []


def _meaning(use: WordUse) -> Hashable:
    entry = use.entry
    return (use.key, entry.reading, entry.sense, entry.class_) if entry else use.key


class _Corpus:
    """The words of one text, in the order in which they first occur."""

    def __init__(
        self, linker: Linker, lines: Documents, reader: _Reader, pos: Iterable[str] | str | None, unlinked: bool
    ) -> None:
        self._words = WordItems(pos, unlinked=unlinked)
        self._meanings = _Meanings(self._words)
        self._of_words, self._of_uses = Totals(), Totals()
        self._examples, self._ranks = BestExamples(reader.stumbles_on), reader.ranks
        self._uses: list[WordUse] = []
        for batch in linked_words(linker, with_cues_joined(lines), glosses=True):
            self._add(batch)
        self.size = int(self._of_words.counts.sum())
        totals = zip(self._of_words.counts.tolist(), self._of_words.documents.tolist(), strict=True)
        self.totals = dict(zip(self._words.keys, totals, strict=True))  # each word's count and documents
        self._counts, self._confidences = self._of_uses.counts.tolist(), self._of_uses.weights.tolist()
        self._by_word: dict[WordKey, list[int]] = {}
        for number in np.flatnonzero(self._of_uses.counts).tolist():
            self._by_word.setdefault(self._uses[number].key, []).append(number)

    def first_use(self, key: WordKey) -> WordUse:
        return self._uses[self._by_word[key][0]]

    def row(self, key: WordKey) -> tuple[WordCount, Excerpt]:
        """The row still lacks its example."""
        numbers, uses = self._by_word[key], self._uses
        meanings = [_meaning(uses[at]) for at in numbers]
        meaning = self._commonest(numbers, meanings)[0]
        meant = [at for at, own in zip(numbers, meanings, strict=True) if own == meaning]
        pos = self._commonest(meant, [uses[at].pos for at in meant])[0]
        written = tuple(self._commonest(numbers, [uses[at].written for at in numbers]))
        (count, documents), (_, _, entry, _, found) = self.totals[key], uses[meant[0]]
        confidence = round(sum([self._confidences[at] for at in numbers]) / count / 100, 2)
        reading = entry.reading if entry else to_hiragana(found.word.reading)
        sense, definition = (entry.sense, _definition(entry)) if entry else (None, "")
        row = WordCount(*key, reading, pos, count, sense, definition, written, confidence, ("", "", ""))
        row.rank, row.documents = self._ranks.of(entry) if entry else None, documents
        return row, self._examples.of(self._meanings.numbers[meaning])

    def _add(self, batch: LinkedWords) -> None:
        at, word, _ = self._words.hits(batch)
        self._of_words.add(len(self._words.keys), word, batch.document[at])
        self._of_uses.add(len(batch.uses), batch.use[at], weights=batch.confidence[at])
        self._examples.add(batch, self._meanings.hits(batch), len(self._meanings.keys))
        self._uses = batch.uses

    def _commonest(self, numbers: list[int], values: list[Any]) -> list[Any]:
        """The different values that these uses have, in order of their occurrences."""
        if len(values) == 1:
            return values
        counts = dict.fromkeys(values, 0)
        for number, value in zip(numbers, values, strict=True):
            counts[value] -= self._counts[number]
        return sorted(counts, key=counts.__getitem__)


def count_words(
    linker: Linker,
    lines: Documents,
    *,
    against: Documents | None = None,
    known: Iterable[StrPath] = (),
    pos: Iterable[str] | str | None = None,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
    unlinked: bool = False,
) -> list[WordCount]:
    """The entries of a text, commonest first, without the `known` words. Among those, a `Path` is a file of words.

    Each item of `lines` counts as one of a word's `documents`. It is a line, or else an iterable of lines.

    Names, numbers and grammar are left out unless `pos` asks for them. `unlinked` adds the words and names that have
    no entry. With another corpus as `against`, the list has the words of both, and those whose frequencies differ
    most surely come first.

    Of the words that a corpus has `min_count` times and that are among the `max_rank` commonest of Japanese, the
    first `limit` are given.
    """
    check_positive(min_count=min_count, max_rank=max_rank, limit=limit)
    reader, pos = _Reader(linker, known), pos if isinstance(pos, str) else tuple(pos or ())
    ours, theirs = (
        _Corpus(linker, text, reader, pos, unlinked) for text in (lines, () if against is None else against)
    )
    first_uses = {key: corpus.first_use(key) for corpus in (ours, theirs) for key in corpus.totals}
    entries = [use.entry for use in first_uses.values() if use.entry]
    reader.known.warn_of_misfits(entries, [word for entry_id, word in first_uses if not entry_id])
    rows: list[tuple[tuple[float, float], WordCount, Excerpt]] = []
    for key, use in first_uses.items():
        (count, documents), (other, other_documents) = ours.totals.get(key, (0, 0)), theirs.totals.get(key, (0, 0))
        if max(count, other) < min_count or reader.knows(use):
            continue
        # The sense and the example come from the corpus of which the word is typical.
        row, example = (ours if count and count * theirs.size >= other * ours.size else theirs).row(key)
        if against is not None:
            likelihood, ratio = keyness(count, ours.size, other, theirs.size)
            row = row._replace(count=count, against_count=other, log_likelihood=likelihood, log_ratio=ratio)
            row.documents, row.against_documents = documents, other_documents
        if (row.rank or math.inf) <= (max_rank or math.inf):
            rows.append((_order(row), row, example))
    rows = sorted(rows, key=itemgetter(0))[:limit]
    examples = shown_examples(linker, [example for _, _, example in rows])
    return [_with_example(row, *shown) for (_, row, _), shown in zip(rows, examples, strict=True)]


def _with_example(row: WordCount, example: tuple[str, str, str], furigana: str, time: str) -> WordCount:
    shown = WordCount(*row[:9], example, *row[10:])
    vars(shown).update(vars(row), example_furigana=furigana, time=time)
    return shown


def _order(row: WordCount) -> tuple[float, float]:
    """Of words that the text uses equally often, the commoner in Japanese is the one to learn first."""
    return -(row.count if row.log_likelihood is None else row.log_likelihood), row.rank or math.inf


def _definition(entry: MatchedEntry) -> str:
    if glosses := entry.glosses[entry.sense - 1 : entry.sense] if entry.sense else entry.glosses[:1]:
        return glosses[0]
    names = [name for own, name in zip(entry.classes, entry.class_names, strict=True) if entry.class_ in (own, None)]
    return "; ".join(filter(None, names))
