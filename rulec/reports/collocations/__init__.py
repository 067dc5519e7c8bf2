"""The words, or the semantic classes, that occur together."""

from __future__ import annotations

from rulec.link.linker import Linker
from rulec.reports.collocations.items import PairedItems
from rulec.reports.collocations.search import Collocation, PairSearch
from rulec.reports.collocations.units import Unit
from rulec.reports.counting.columns import Documents, linked_words
from rulec.reports.linked import Names


def collocations(
    linker: Linker,
    lines: Documents,
    *,
    word: str | None = None,
    class_: str | None = None,
    unit: str | None = None,
    window: int | None = None,
    depth: int | None = None,
    pos: Names = None,
    unlinked: bool = False,
    without: Names = (),
    min_count: int | None = None,
    sort: str = "log_likelihood",
    limit: int | None = None,
) -> list[Collocation]:
    """The pairs of content words that share a sentence, strongest first. Those that repel each other come last.

    `unit` may instead be "line", "window" (of `window` words on either side) or "row". Each item of `lines` is a row:
    a text, or several. With `depth`, the pairs are of classes. With `word` or `class_`, only its pairs are given.
    The words in `without` do not count.

    `min_count` is 3 unless given, or less if that leaves fewer than 10 pairs. `limit` is 100,000 unless given.
    """
    items = PairedItems(linker, word=word, class_=class_, depth=depth, pos=pos, unlinked=unlinked, without=without)
    search = PairSearch(items, Unit.named(unit, window), sort, min_count, limit)
    for words in linked_words(linker, lines, glosses=True):
        search.add(words)
    return search.rows(search.ranked().pairs)
