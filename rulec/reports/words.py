"""The vocabulary of a text: each entry with its count, the sense that is used most and an example."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Self

from rulec.errors import InputError
from rulec.files.text import StrPath, each_path
from rulec.lexicon import GRAMMAR
from rulec.link.known_words import KnownWords
from rulec.link.linker import Linker
from rulec.link.records import Finding, MatchedEntry
from rulec.reports.examples import Excerpt, LinkedSentence, sentences, shown_examples
from rulec.reports.keyness import keyness
from rulec.reports.linked import CONTENT_POS, Lines, WordKey, linked_lines, pos_filter, with_pos, word_key
from rulec.reports.ranks import Ranks
from rulec.reports.sentences import with_cues_joined

_EVERYDAY = 2000  # With no list of known words, examples are chosen for a reader who knows those up to this rank.


class _WordFields(NamedTuple):
    id: str
    word: str  # its usual spelling
    reading: str
    pos: str
    count: int  # type: ignore[assignment]  # The column's name hides `tuple.count`.
    sense: int | None  # the commonest in the text, counted from 1, if the entry has several
    meaning: str  # that sense's definition, or else the name of its class
    written: tuple[str, ...]  # its dictionary form as the text spells it, commonest first
    confidence: float  # the mean of its links'
    example: tuple[str, str, str]  # a sentence with that sense: before the word, the word, and after it
    against_count: int | None = None
    log_likelihood: float | None = None
    log_ratio: float | None = None


class WordCount(_WordFields):
    """Programs unpack the tuple, so the later fields are attributes, as in `Match`."""

    rank: int | None = None  # among the words of Japanese in general, from 1
    example_furigana: str = ""  # the sentence in Anki's notation: 白[しろ]い 猫[ねこ]
    time: str = ""  # when the example's subtitle appears: 00:12:03.500

    def _replace(self, **fields: Any) -> Self:
        attributes = {name: fields.pop(name, getattr(self, name)) for name in ("rank", "example_furigana", "time")}
        copy = super()._replace(**fields)
        vars(copy).update(attributes)
        return copy


class _SenseUses:
    """The occurrences of a word with one reading and sense. Only the best example so far is kept."""

    example: Excerpt

    def __init__(self, entry: MatchedEntry, is_known: bool) -> None:
        self.entry, self.is_known = entry, is_known
        self.pos: Counter[str] = Counter()
        self.written: Counter[str] = Counter()
        self.count, self.confidence = 0, 0.0
        self._cost = math.inf

    def add(self, sentence: LinkedSentence, found: Finding, pos: str) -> None:
        self.count += 1
        if self.is_known:  # It gets no row, but counts in the size of its corpus.
            return
        self.pos[pos] += 1
        self.written[self.entry.headword if found.via == "split" else found.base] += 1
        self.confidence += found.entries[0].confidence
        if (cost := sentence.cost(found)) < self._cost:
            self.example, self._cost = sentence.excerpt(found), cost


class _Reader:
    """Who the list is for."""

    def __init__(self, linker: Linker, known: Iterable[StrPath]) -> None:
        lists = each_path(known)
        self.known, self.ranks, self._has_lists = KnownWords(linker, lists), Ranks(linker), bool(lists)
        self._known: dict[WordKey, bool] = {}
        self._everyday: dict[WordKey, bool] = {}

    def knows(self, found: Finding) -> bool:
        if (key := word_key(found)) not in self._known:
            self._known[key] = found.entries[0] in self.known if found.entries else found.base in self.known.words
        return self._known[key]

    def stumbles_on(self, found: Finding) -> bool:
        if self._has_lists or not found.entries:
            return not self.knows(found)
        if (key := word_key(found)) not in self._everyday:
            self._everyday[key] = (self.ranks.of(found.entries[0]) or math.inf) <= _EVERYDAY
        return not self._everyday[key]


def count_words(
    linker: Linker,
    lines: Lines,
    *,
    against: Lines | None = None,
    known: Iterable[StrPath] = (),
    pos: Iterable[str] | str | None = None,
    min_count: int = 1,
    max_rank: int | None = None,
    limit: int | None = None,
) -> list[WordCount]:
    """The entries of a text, commonest first, without the `known` words. Among those, a `Path` is a file of words.

    Names, numbers and grammar are left out unless `pos` asks for them. With the lines of another corpus as `against`,
    the list has the words of both, and those whose frequencies differ most surely come first.

    Of the words that a corpus has `min_count` times and that are among the `max_rank` commonest of Japanese, the
    first `limit` are given.
    """
    for name, value in ("min_count", min_count), ("max_rank", max_rank), ("limit", limit):
        if value is not None and value < 1:
            raise InputError(f"{name} is {value}", "Give 1 or more, or leave it out")
    wanted, reader = pos_filter(pos, CONTENT_POS), _Reader(linker, known)
    ours = _uses(linker, lines, wanted, reader)
    theirs = {} if against is None else _uses(linker, against, wanted, reader)
    reader.known.warn_of_misfits([uses[0].entry for uses in (ours | theirs).values()])
    total, their_total = (sum(map(_count, side.values())) for side in (ours, theirs))
    rows: list[tuple[WordCount, Excerpt]] = []
    for key in ours | theirs:
        count, other = _count(ours.get(key, ())), _count(theirs.get(key, ()))
        # The sense and the example come from the corpus of which the word is typical.
        uses = (ours if count and count * their_total >= other * total else theirs)[key]
        if uses[0].is_known or max(count, other) < min_count:
            continue
        row, example = _row(key, uses, reader.ranks)
        if against is not None:
            likelihood, ratio = keyness(count, total, other, their_total)
            row = row._replace(count=count, against_count=other, log_likelihood=likelihood, log_ratio=ratio)
        if (row.rank or math.inf) <= (max_rank or math.inf):
            rows.append((row, example))
    rows = sorted(rows, key=lambda each: _order(each[0]))[:limit]
    examples = shown_examples(linker, [example for _, example in rows])
    return [row._replace(**shown._asdict()) for (row, _), shown in zip(rows, examples, strict=True)]


def _uses(
    linker: Linker, lines: Lines, wanted: Callable[[str], bool], reader: _Reader
) -> dict[WordKey, list[_SenseUses]]:
    """In the order in which the words first occur."""
    senses: dict[tuple[WordKey, str, int | None, str | None], _SenseUses] = {}
    words: dict[WordKey, list[_SenseUses]] = {}
    lines = with_cues_joined([lines] if isinstance(lines, str) else lines)
    for line, findings in linked_lines(linker, lines, glosses=True, unlinked=True):
        notable = [found for found in findings if found.entries or found.pos not in GRAMMAR]  # for speed
        for sentence in sentences(line, with_pos(notable), reader.stumbles_on):
            for found, pos in sentence.words:
                if found.entries and wanted(pos):
                    entry = found.entries[0]
                    key = word_key(found), entry.reading, entry.sense, entry.class_
                    if (use := senses.get(key)) is None:
                        use = senses[key] = _SenseUses(entry, reader.knows(found))
                        words.setdefault(key[0], []).append(use)
                    use.add(sentence, found, pos)
    return words


def _count(uses: Iterable[_SenseUses]) -> int:
    return sum(use.count for use in uses)


def _row(key: WordKey, uses: list[_SenseUses], ranks: Ranks) -> tuple[WordCount, Excerpt]:
    """The row still lacks its example."""
    use = max(uses, key=lambda use: use.count)
    entry, count, pos = use.entry, _count(uses), use.pos.most_common(1)[0][0]
    written = tuple(spelling for spelling, _ in sum((each.written for each in uses), Counter[str]()).most_common())
    confidence = round(sum(each.confidence for each in uses) / count, 2)
    row = WordCount(*key, entry.reading, pos, count, entry.sense, _meaning(entry), written, confidence, ("", "", ""))
    return row._replace(rank=ranks.of(entry)), use.example


def _order(row: WordCount) -> tuple[float, float]:
    """Of words that the text uses equally often, the commoner in Japanese is the one to learn first."""
    return -(row.count if row.log_likelihood is None else row.log_likelihood), row.rank or math.inf


def _meaning(entry: MatchedEntry) -> str:
    glosses = entry.glosses[entry.sense - 1 : entry.sense] if entry.sense else entry.glosses[:1]
    names = [name for own, name in zip(entry.classes, entry.class_names, strict=True) if entry.class_ in (own, None)]
    return "".join(glosses) or "; ".join(filter(None, names))
