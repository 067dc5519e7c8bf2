"""The semantic classes of entries, with their places in the thesaurus's hierarchy."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rulec.lexicon import SemanticClass
from rulec.link.linker import Linker, engine_of
from rulec.link.records import MatchedEntry
from rulec.memo import Memo
from rulec.thesauri import wlsp

_LEVEL = re.compile(r"[-./]*[^-./]+")
_CACHED = 100_000
_EMPTY = "*"


class Hierarchy:
    def __init__(self, linker: Linker) -> None:
        self._index = engine_of(linker).table.index
        self._by_entry = Memo(self._of_id, _CACHED)

    def of(self, entry: MatchedEntry) -> tuple[SemanticClass, ...]:
        """The class that is meant here, or all of the entry's if the table does not choose."""
        meant = (entry.class_,) if entry.class_ else entry.classes
        return tuple(self._by_entry[entry.id][class_id] for class_id in meant)

    def __iter__(self) -> Iterator[SemanticClass]:
        """Every class, once for each entry in it."""
        index = self._index
        return (index.classes[number] for at in range(len(index)) for number in index.listing(at).classes)

    def _of_id(self, entry_id: str) -> dict[str, SemanticClass]:
        index = self._index
        numbers = (number for at in index.listings_of(entry_id) for number in index.listing(at).classes)
        return {each.id: each for each in map(index.classes.__getitem__, numbers)}


def lineage(own: SemanticClass) -> list[tuple[str, str]]:
    """The key and name of each class from the top down to this one.

    Those above it have no ids, so the names that lead to them are their keys: 体, 体-活動. A class with no
    path of names may show its place in its id: 2, 2.10, 2.10.3.
    """
    if len(path := [name for name in _levels(own) if name != _EMPTY]) > 1:
        above = [("-".join(path[:depth]), name) for depth, name in enumerate(path[:-1], 1)]
    else:
        above = [(own.id[: level.end()], "") for level in _LEVEL.finditer(own.id)][:-1]
    return [*above, (own.id, own.name)]


def at_depth(own: SemanticClass, depth: int | None) -> tuple[str, str]:
    """The class above this one at `depth`, counted from 1, or the class itself."""
    return lineage(own)[:depth][-1]


def subject_at(own: SemanticClass, depth: int) -> tuple[str, str]:
    """The same by meaning alone, without the POS (体, 用, 相, 他) by which 分類語彙表 divides first."""
    levels = _levels(own)
    if len(levels) < 2 or not wlsp.is_class(own._replace(path=levels)):
        return at_depth(own, depth)
    names = [name for name in levels[1:depth] if name != _EMPTY] or ["その他"]
    return "-".join(names), names[-1]


def _levels(own: SemanticClass) -> tuple[str, ...]:
    """A label such as 他-*-挨拶 is stored as one level, but it is two with an empty one between."""
    return tuple(level for name in own.path for level in re.split(r"-(\*)-", name))
