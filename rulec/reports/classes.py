"""Semantic classes in text: how often each occurs, and where. A match counts for the class that is meant there."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, groupby, islice, tee
from typing import NamedTuple

from rulec.errors import InputError
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Finding, MatchedEntry
from rulec.memo import Memo
from rulec.reports.concordance import Occurrence, occurrences
from rulec.reports.context import in_context
from rulec.reports.hierarchy import Hierarchy, at_depth, lineage
from rulec.reports.keyness import keyness
from rulec.reports.linked import Lines, linked_lines, pos_filter, with_pos

_CACHED = 100_000
_EXAMPLES, _CONTEXT = 2, 20  # for each word of a class, and characters on either side

Group = tuple[str, str]
"""The id and name of a class, at the depth that is counted."""


class ClassCount(NamedTuple):
    id: str
    name: str
    words: int  # that count for this class
    weight: float  # the same, except that a table that chooses no class gives 1/n to each of a word's n classes
    share: float  # the weight, as a percentage of the document's words that have a class


class KeyClass(NamedTuple):
    id: str
    name: str
    words: int
    weight: float
    share: float
    against_words: int
    against_weight: float
    against_share: float
    log_likelihood: float
    log_ratio: float  # positive if the class is commoner in the text than in the one that it is compared against


@dataclass
class Tally:
    """What one text has of one class."""

    weight: float = 0.0
    words: Counter[str] = field(default_factory=Counter)  # by usual spelling
    examples: dict[str, list[tuple[str, str, str]]] = field(default_factory=dict)


class ClassCounter:
    def __init__(self, linker: Linker, depth: int | None, pos: Iterable[str] | str | None) -> None:
        if depth is not None and depth < 1:
            raise InputError(f"the depth is {depth}", "Give 1 or more, or None for the classes themselves")
        self.hierarchy, self._depth, self._wanted = _hierarchy(linker), depth, pos_filter(pos)
        self._groups = Memo(self._groups_of, _CACHED)

    def tally(self, linked: Iterable[tuple[str, list[Finding]]], *, examples: bool = False) -> dict[Group, Tally]:
        tallies: dict[Group, Tally] = defaultdict(Tally)
        for line, findings in linked:
            for found, pos in with_pos(findings):
                entry = found.entries[0]
                word = entry.usual or entry.headword
                groups = self._groups[entry, entry.class_] if self._wanted(pos) else ()
                for tally in map(tallies.__getitem__, groups):
                    tally.weight += 1 / len(groups)
                    tally.words[word] += 1
                    if examples and len(kept := tally.examples.setdefault(word, [])) < _EXAMPLES:
                        example = in_context(line, found.start, found.end, _CONTEXT)
                        kept += [example] * (example not in kept)
        return dict(tallies)

    def _groups_of(self, key: tuple[MatchedEntry, str | None]) -> tuple[Group, ...]:
        """The key has the chosen class too, since entries that differ only in that are equal."""
        return tuple(dict(at_depth(own, self._depth) for own in self.hierarchy.of(key[0])).items())


def count_classes(
    linker: Linker,
    documents: Iterable[Iterable[str] | str],
    *,
    depth: int | None = None,
    pos: Iterable[str] | str | None = None,
) -> Iterator[list[ClassCount]]:
    """The classes of each document, which is a text or its lines, heaviest first. `depth` 1 is the top level."""
    counter = ClassCounter(linker, depth, pos)
    # Short documents are linked in batches together. An empty line starts each, so that an empty one has its turn.
    numbered, lines = tee(
        (number, line)
        for number, document in enumerate([documents] if isinstance(documents, str) else documents)
        for line in chain([""], [document] if isinstance(document, str) else document)
    )
    linked = zip(numbered, linked_lines(linker, (line for _, line in lines)), strict=True)
    by_document = groupby(linked, key=lambda pair: pair[0][0])
    return (class_counts(counter.tally(line for _, line in own)) for _, own in by_document)


def compare_classes(
    linker: Linker, lines: Lines, against: Lines, *, depth: int | None = None, pos: Iterable[str] | str | None = None
) -> list[KeyClass]:
    """The classes of two corpora. Those whose frequencies differ most surely come first."""
    counter = ClassCounter(linker, depth, pos)
    return key_classes(counter.tally(linked_lines(linker, lines)), counter.tally(linked_lines(linker, against)))


def find_class(
    linker: Linker, lines: Lines, name: str, *, context: int = 20, pos: Iterable[str] | str | None = None
) -> Iterator[Occurrence]:
    """Every match in or below the class that has this id or name, with `context` characters on either side."""
    hierarchy = _hierarchy(linker)
    if not name or not any(name in chain(*lineage(own)) for own in hierarchy):
        known = dict.fromkeys(label for own in set(hierarchy) for label in chain(*lineage(own)) if name in label)
        near = ", ".join(islice(sorted(filter(None, known), key=lambda label: (len(label), label)), 8))
        remedy = f"Try {near}" if near else "Give an id or a name that `rulec classes` prints"
        raise InputError(f"the thesaurus has no class {name!r}", remedy)
    below = Memo[tuple[MatchedEntry, str | None], tuple[str, ...]](
        lambda key: tuple(own.id for own in hierarchy.of(key[0]) if name in chain(*lineage(own))), _CACHED
    )
    return occurrences(linker, lines, lambda entry: below[entry, entry.class_] or None, context, pos)


def class_counts(tallies: dict[Group, Tally]) -> list[ClassCount]:
    figures = _figures(tallies)
    rows = [ClassCount._make(group + figures(group)) for group in tallies]
    return sorted(rows, key=lambda row: (-row.weight, row.id))


def key_classes(ours: dict[Group, Tally], theirs: dict[Group, Tally]) -> list[KeyClass]:
    total, their_total = _total(ours), _total(theirs)
    figures, their_figures = _figures(ours), _figures(theirs)
    rows = []
    for group in ours | theirs:
        own, other = figures(group), their_figures(group)
        rows.append(KeyClass._make(group + own + other + keyness(own[1], total, other[1], their_total)))
    return sorted(rows, key=lambda row: (-row.log_likelihood, row.id))


def _total(tallies: dict[Group, Tally]) -> float:
    return sum(tally.weight for tally in tallies.values())


def _figures(tallies: dict[Group, Tally]) -> Callable[[Group], tuple[int, float, float]]:
    total = _total(tallies) or 1

    def figures(group: Group) -> tuple[int, float, float]:
        tally = tallies.get(group) or Tally()
        return tally.words.total(), round(tally.weight, 3), round(100 * tally.weight / total, 3)

    return figures


def _hierarchy(linker: Linker) -> Hierarchy:
    hierarchy = Hierarchy(linker)
    if next(iter(hierarchy), None) is None:
        problem = f"the thesaurus {linker.info['thesaurus']['name']} has no semantic classes"
        raise InputError(
            problem, "Compile a table from one that has, such as 分類語彙表 or WordNet", engine_of(linker).table.path
        )
    return hierarchy
