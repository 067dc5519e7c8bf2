"""The chart of a corpus's classes, or of the key classes of two, with the words and lines behind each."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.link.linker import Linker
from rulec.reports.classes import ClassCount, ClassCounter, Group, KeyClass, Tally, class_counts, key_classes
from rulec.reports.hierarchy import lineage
from rulec.reports.keyness import keyness
from rulec.reports.linked import Lines, linked_lines
from rulec.reports.page.rendering import render

_SIGNIFICANT = 6.63  # the log-likelihood at which p < 0.01
_WORDS = 8  # for each class


class _ClassWord(NamedTuple):
    word: str
    times: int
    other_times: int
    examples: Sequence[tuple[str, str, str]]


class _ClassBar(NamedTuple):
    id: str
    name: str
    above: str  # the names of the classes above it
    size: float
    share: float
    other_share: float
    log_ratio: float
    words: list[_ClassWord]


def classes_page(
    linker: Linker,
    lines: Lines,
    path: StrPath,
    *,
    against: Lines | None = None,
    depth: int | None = None,
    pos: Iterable[str] | str | None = None,
    titles: tuple[str, str] = ("the text", "the other text"),
    listed: int = 20,
) -> Sequence[ClassCount | KeyClass]:
    """Write the page to `path`, and return the rows of `count_classes`, or with `against` those of `compare_classes`.

    `titles` name the two corpora, and `listed` is the number of classes that are charted for each.
    """
    check_writable(path, kind="html")
    counter = ClassCounter(linker, depth, pos)
    above = {own.id: " › ".join(filter(None, dict(lineage(own)[:-1]).values())) for own in set(counter.hierarchy)}
    ours = counter.tally(linked_lines(linker, lines), examples=True)
    theirs = {} if against is None else counter.tally(linked_lines(linker, against), examples=True)
    sides = ours, theirs
    totals = [sum(tally.weight for tally in side.values()) for side in sides]

    def bar(side: int, group: Group, size: float, shares: tuple[float, float], ratio: float = 0.0) -> _ClassBar:
        words = _words(sides[side][group], totals[side], sides[1 - side].get(group, Tally()), totals[1 - side])
        return _ClassBar(*group, above.get(group[0], ""), size, shares[side], shares[1 - side], ratio, words)

    rows: Sequence[ClassCount | KeyClass]
    if against is None:
        rows = counts = class_counts(ours)
        charts = [[bar(0, row[:2], row.share, (row.share, 0)) for row in counts[:listed]]]
    else:
        rows = keys = key_classes(ours, theirs)
        charts = [[], []]
        for row in keys:
            side = int(row.weight * totals[1] < row.against_weight * totals[0])
            if row.log_likelihood >= _SIGNIFICANT and len(charts[side]) < listed:
                charts[side].append(
                    bar(side, row[:2], row.log_likelihood, (row.share, row.against_share), row.log_ratio)
                )
    longest = max((each.size for chart in charts for each in chart), default=1)
    values = {"charts": charts, "longest": longest, "totals": totals, "significant": _SIGNIFICANT}
    write_text(path, render("classes.html", titles=titles, compared=against is not None, info=linker.info, **values))
    return rows


def _words(own: Tally, total: float, other: Tally, other_total: float) -> list[_ClassWord]:
    """Those that do most to make the class key, or with no other corpus the commonest."""

    def weight(word: str) -> float:
        if not other_total:
            return own.words[word]
        likelihood, ratio = keyness(own.words[word], total, other.words[word], other_total)
        return likelihood if ratio >= 0 else -likelihood

    chosen = sorted(own.words, key=weight, reverse=True)[:_WORDS]
    return [_ClassWord(word, own.words[word], other.words[word], own.examples[word]) for word in chosen]
