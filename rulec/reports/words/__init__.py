"""The vocabulary of a text: each entry with its count, the sense that is used most and an example."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from operator import itemgetter
from typing import NamedTuple

from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.link.records import ExtendedTuple, MatchedEntry
from rulec.reports.counting.columns import Documents, WordUse
from rulec.reports.counting.items import Items, WordItems
from rulec.reports.keyness import keyness
from rulec.reports.linked import Names, WordKey, check_positive, each_name
from rulec.reports.sentences import with_cues_joined
from rulec.reports.words.choice import WordChoice
from rulec.reports.words.examples import BestExamples, Excerpt, shown_examples
from rulec.reports.words.totals import WordTotals, meaning_of


class _WordFields(NamedTuple):
    id: str  # empty for a word with no entry
    word: str  # its usual spelling
    reading: str
    pos: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.
    sense: int | None  # the commonest in the text, counted from 1, if the entry has several
    meaning: str  # that sense's definition, or else the name of its class
    written: tuple[str, ...]  # its dictionary form as the text spells it, commonest first
    confidence: float | None  # the mean of its links', if it has an entry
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


class _Meanings(Items[Hashable]):
    """A word with each reading and sense is an item of its own."""

    def __init__(self, words: WordItems) -> None:
        super().__init__()
        self._words = words

    def of(self, use: WordUse) -> list[Hashable]:
        return [meaning_of(self._words.as_counted(use))] if self._words.of(use) else []


class _Corpus(WordTotals):
    """It also keeps the best example of each meaning."""

    def __init__(self, linker: Linker, lines: Documents, choice: WordChoice, pos: Names, unlinked: bool) -> None:
        super().__init__(pos, unlinked)
        self._choice, self._meanings, self._examples = choice, _Meanings(self.items), BestExamples(choice.stumbles_on)
        for batch, _ in self.read(linker, with_cues_joined(lines)):
            self._examples.add(batch, self._meanings.hits(batch), len(self._meanings.keys))

    def row(self, key: WordKey) -> tuple[WordCount, Excerpt]:
        """The row still lacks its example."""
        label, use, written, confidence = self.summary(key)
        sense, definition = (use.entry.sense, _definition(use.entry)) if use.entry else (None, "")
        row = WordCount(*label, self.counts[key], sense, definition, written, confidence, ("", "", ""))
        row.rank, row.documents = self._choice.rank(use), self.documents[key]
        return row, self._examples.of(self._meanings.numbers[meaning_of(use)])


def count_words(
    linker: Linker,
    lines: Documents,
    *,
    against: Documents | None = None,
    known: Iterable[StrPath] = (),
    pos: Names = None,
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
    choice, pos = WordChoice(linker, known, max_rank), each_name(pos)
    ours = _Corpus(linker, lines, choice, pos, unlinked)
    theirs = _Corpus(linker, () if against is None else against, choice, pos, unlinked)
    rows: list[tuple[tuple[float, float], WordCount, Excerpt]] = []
    for key in choice.chosen(ours.first_uses() | theirs.first_uses()):
        count, other = ours.counts.get(key, 0), theirs.counts.get(key, 0)
        if max(count, other) < min_count:
            continue
        # The sense and the example come from the corpus of which the word is typical.
        row, example = (ours if count and count * theirs.size >= other * ours.size else theirs).row(key)
        if against is not None:
            likelihood, ratio = keyness(count, ours.size, other, theirs.size)
            row = row._replace(count=count, against_count=other, log_likelihood=likelihood, log_ratio=ratio)
            row.documents, row.against_documents = ours.documents.get(key, 0), theirs.documents.get(key, 0)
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
