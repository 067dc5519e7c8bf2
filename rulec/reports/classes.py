"""Semantic classes in text: how often each occurs, and where. A match counts for the classes of its first entry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from rulec.errors import InputError
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import MatchedEntry
from rulec.memo import Memo
from rulec.progress import T
from rulec.reports.context import in_context
from rulec.reports.hierarchy import Hierarchy, at_depth, lineage

_CACHED = 100_000


class ClassCount(NamedTuple):
    id: str
    name: str
    words: int  # that are in this class, and perhaps in others too
    weight: float  # a word in n classes gives 1/n to each
    share: float  # the weight, as a percentage of the document's words that have a class


class Occurrence(NamedTuple):
    line: int
    start: int
    end: int
    before: str
    surface: str
    after: str
    id: str
    headword: str
    classes: tuple[str, ...]  # those of the entry's classes that are the one sought, or below it


def count_classes(
    linker: Linker, documents: Iterable[Iterable[str] | str], *, depth: int | None = None
) -> Iterator[list[ClassCount]]:
    """The classes of each document, which is a text or its lines, heaviest first. `depth` 1 is the top level."""
    if depth is not None and depth < 1:
        raise InputError(f"the depth is {depth}", "Give 1 or more, or None for the classes themselves")
    hierarchy, linker = _hierarchy(linker), showing(linker, top=1, unlinked=False, glosses=False)
    groups = Memo[MatchedEntry, dict[str, str]](lambda e: dict(at_depth(c, depth) for c in hierarchy.of(e)), _CACHED)

    def count(lines: Iterable[str]) -> list[ClassCount]:
        entries = Counter(entry for line in lines for found in linker.link(line) for entry in found.entries)
        words: Counter[tuple[str, str]] = Counter()
        weights: dict[tuple[str, str], float] = {}
        for entry, times in entries.items():
            for group in groups[entry].items():
                words[group] += times
                weights[group] = weights.get(group, 0) + times / len(groups[entry])
        total = sum(weights.values())
        rows = [ClassCount(*key, words[key], round(w, 3), round(100 * w / total, 3)) for key, w in weights.items()]
        return sorted(rows, key=lambda row: (-row.weight, row.id))

    return (count([document] if isinstance(document, str) else document) for document in _many(documents))


def find_class(linker: Linker, lines: Iterable[str] | str, name: str, *, context: int = 20) -> Iterator[Occurrence]:
    """Every match in or below the class that has this id or name, with `context` characters on either side."""
    hierarchy, linker = _hierarchy(linker), showing(linker, top=1, unlinked=False, glosses=False)
    if not name or not any(name in chain(*lineage(own)) for own in hierarchy):
        known = dict.fromkeys(label for own in set(hierarchy) for label in chain(*lineage(own)) if name in label)
        near = ", ".join(islice(sorted(filter(None, known), key=lambda label: (len(label), label)), 8))
        remedy = f"Try {near}" if near else "Give an id or a name that `rulec classes` prints"
        raise InputError(f"the thesaurus has no class {name!r}", remedy)
    wanted = Memo[MatchedEntry, tuple[str, ...]](
        lambda entry: tuple(own.id for own in hierarchy.of(entry) if name in chain(*lineage(own))), _CACHED
    )
    return (
        Occurrence(number, start, end, *in_context(line, start, end, context), entry.id, entry.headword, wanted[entry])
        for number, line in enumerate(_many(lines), 1)
        for start, end, _, _, entries, *_ in linker.link(line)
        for entry in entries
        if wanted[entry]
    )


def _many(items: Iterable[T] | str) -> Iterable[T | str]:
    return [items] if isinstance(items, str) else items


def _hierarchy(linker: Linker) -> Hierarchy:
    hierarchy = Hierarchy(linker)
    if next(iter(hierarchy), None) is None:
        problem = f"the thesaurus {linker.info['thesaurus']['name']} has no semantic classes"
        raise InputError(
            problem, "Compile a table from one that has, such as 分類語彙表 or WordNet", engine_of(linker).table.path
        )
    return hierarchy
