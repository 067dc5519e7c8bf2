"""The chart of a corpus's classes, or of the key classes of two, with the words and lines behind each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.link.linker import Linker, engine_of
from rulec.reports.classes import ClassCount, ClassTotals, KeyClass, class_counts, key_classes
from rulec.reports.counting.columns import Documents, WordUse, linked_words
from rulec.reports.counting.items import ClassItems, ItemKey, Items
from rulec.reports.counting.totals import Totals
from rulec.reports.hierarchy import lineage
from rulec.reports.keyness import keyness
from rulec.reports.linked import Names, check_positive, each_name
from rulec.reports.page.example_lines import ExampleLine, ExampleLines
from rulec.reports.page.figures import ChartBar
from rulec.reports.page.rendering import counting_note, render, table_note
from rulec.reports.wording import percent

_SIGNIFICANT = 6.63  # the log-likelihood at which p < 0.01
_WORDS = 8  # for each class


class _ClassWord(NamedTuple):
    word: str
    counts: list[int]  # in each corpus
    examples: Sequence[ExampleLine]


class _ChartedClass(NamedTuple):
    row: ClassCount | KeyClass
    bar: ChartBar
    words: list[_ClassWord]
    all_words: int  # how many there were to choose from


class _ClassChart(NamedTuple):
    classes: list[_ChartedClass]
    candidates: int  # how many there were to choose from


def classes_page(
    linker: Linker,
    lines: Documents,
    path: StrPath,
    *,
    against: Documents | None = None,
    depth: int | None = None,
    pos: Names = None,
    titles: tuple[str, str] = ("the text", "the other text"),
    listed: int = 20,
    min_count: int = 1,
) -> Sequence[ClassCount | KeyClass]:
    """Write the page to `path`, and return the rows of `count_classes`, or with `against` those of `compare_classes`.

    `titles` name the two corpora, and `listed` is the number of classes that are charted for each.
    """
    check_writable(path, kind="html")
    check_positive(min_count=min_count)
    items = ClassItems(linker, depth, pos := each_name(pos))
    corpora = [_ClassedCorpus(linker, items, each) for each in ([lines] if against is None else [lines, against])]
    rows: Sequence[ClassCount | KeyClass]
    if against is None:
        rows = counts = class_counts(corpora[0].totals, min_count)
        charts = [_ClassChart([_common_class(row, corpora[0]) for row in counts[:listed]], len(counts))]
    else:
        rows = keys = key_classes(corpora[0].totals, corpora[1].totals, min_count)
        charts = [_key_chart(keys, corpora, side, listed) for side in (0, 1)]
    if titles[0] == titles[1]:
        titles = f"{titles[0]} (1)", f"{titles[1]} (2)"
    page = render(
        "classes.html",
        [linker],
        charts=charts,
        titles=titles,
        compared=against is not None,
        sizes=[corpus.size for corpus in corpora],
        present=len({class_id for corpus in corpora for class_id in corpus.words}),
        kept=len(rows),
        above=_names_above(linker),
        depth=depth,
        pos=pos,
        min_count=min_count,
        significant=_SIGNIFICANT,
        table=table_note(linker),
        counting=counting_note(any(corpus.has_shared_words for corpus in corpora)),
    )
    write_text(path, page)
    return rows


class _WordsInClasses(Items[ItemKey]):
    """Each key is the id of a class, and the usual spelling of a word that counts for it."""

    def __init__(self, classes: ClassItems) -> None:
        super().__init__()
        self._classes = classes

    def of(self, use: WordUse) -> Sequence[ItemKey]:
        return [(class_id, use.key[1]) for class_id, _ in self._classes.of(use)]


class _ClassedCorpus:
    """Its classes, with the words and lines behind them."""

    def __init__(self, linker: Linker, classes: ClassItems, documents: Documents) -> None:
        self.totals, self._examples = ClassTotals(classes), ExampleLines()
        items, word_totals = _WordsInClasses(classes), Totals()
        for batch in linked_words(linker, documents):
            self.totals.add(batch)
            hits = items.hits(batch)
            word_totals.add(len(items.keys), hits.item)
            self._examples.add(batch, hits.item, hits.word)
        self.size = round(self.totals.size)  # the words that have a class
        self.has_shared_words = bool(word_totals.counts.sum() > self.size)
        self._numbers = items.numbers
        self.words: dict[str, Counter[str]] = defaultdict(Counter)  # by class
        for (class_id, word), count in zip(items.keys, word_totals.counts.tolist(), strict=True):
            self.words[class_id][word] = count

    def examples(self, class_id: str, word: str) -> Sequence[ExampleLine]:
        return self._examples.of(self._numbers[class_id, word])


def _common_class(row: ClassCount, corpus: _ClassedCorpus) -> _ChartedClass:
    counts = corpus.words[row.id]
    words = [_ClassWord(word, [count], corpus.examples(row.id, word)) for word, count in counts.most_common(_WORDS)]
    return _ChartedClass(row, _bar(row, row.share, percent(row.share), words, f"{row.words:,}"), words, len(counts))


def _key_chart(rows: Sequence[KeyClass], corpora: Sequence[_ClassedCorpus], side: int, listed: int) -> _ClassChart:
    """The classes that are significantly commoner in the first corpus, if `side` is 0, or else in the second."""
    ours, theirs = corpora
    own = [
        row
        for row in rows
        if row.log_likelihood >= _SIGNIFICANT and side == (row.weight * theirs.size < row.against_weight * ours.size)
    ]
    return _ClassChart([_key_class(row, corpora, side) for row in own[:listed]], len(own))


def _key_class(row: KeyClass, corpora: Sequence[_ClassedCorpus], side: int) -> _ChartedClass:
    """Its evidence is the words that lean the same way, the surest first."""
    own, other = corpora[side], corpora[1 - side]
    counts, other_counts = own.words[row.id], other.words[row.id]
    leaning = [word for word in counts if counts[word] * other.size > other_counts[word] * own.size]
    leaning.sort(key=lambda word: -keyness(counts[word], own.size, other_counts[word], other.size)[0])
    words = [
        _ClassWord(word, [corpus.words[row.id][word] for corpus in corpora], own.examples(row.id, word))
        for word in leaning[:_WORDS]
    ]
    aside = f"{row.words:,} : {row.against_words:,} · LR {row.log_ratio:+.1f}"
    bar = _bar(row, row.log_likelihood, f"LL {row.log_likelihood:,.1f}", words, aside)
    return _ChartedClass(row, bar, words, len(leaning))


def _bar(row: ClassCount | KeyClass, size: float, value: str, words: Sequence[_ClassWord], aside: str) -> ChartBar:
    name, card = row.name or row.id, f"class-{row.id.encode(errors='replace').hex()}"  # An id may hold anything.
    return ChartBar(name, row.id if row.id != name else "", size, value, [each.word for each in words], aside, card)


def _names_above(linker: Linker) -> dict[str, str]:
    classes = engine_of(linker).table.index.all_classes()
    return {own.id: " › ".join(name for _, name in lineage(own)[:-1] if name) for own in classes}
