"""The semantic classes of entries, with their places in the thesaurus's hierarchy."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from rulec.errors import InputError
from rulec.lexicon import SemanticClass
from rulec.link.linker import Linker, engine_of
from rulec.link.records import MatchedEntry
from rulec.memo import Memo
from rulec.thesauri import wlsp

_LEVEL = re.compile(r"[-./]*[^-./]+")
_CACHED = 100_000
_EMPTY = "*"
_SUGGESTED = 8  # classes, for a name that is none


class _ClassPlace(NamedTuple):
    above: tuple[str, ...]  # the names of the classes above it
    is_lowest: bool

    def is_counted_at(self, depth: int | None) -> bool:
        level = len(self.above) + 1
        return level == depth or (self.is_lowest and (depth is None or level < depth))


class Hierarchy:
    def __init__(self, linker: Linker) -> None:
        self._index = engine_of(linker).table.index
        self._by_entry = Memo(self._of_id, _CACHED)
        self._labels = Memo(self._label, _CACHED)

    def of(self, entry: MatchedEntry) -> tuple[SemanticClass, ...]:
        """The class that is meant here, or all of the entry's if the table does not choose."""
        meant = (entry.class_,) if entry.class_ else entry.classes
        return tuple(self._by_entry[entry.id][class_id] for class_id in meant)

    def __iter__(self) -> Iterator[SemanticClass]:
        """Every class, once for each entry in it."""
        index = self._index
        return (index.classes[number] for at in range(len(index)) for number in index.listing(at).classes)

    def check_has(self, name: str) -> None:
        """It may be an id, or whatever a report calls a class."""
        if not any(name in labels(own) for own in self):
            near = {label for own in set(self) for label in chain(*lineage(own)) if label and name in label}
            nearest = ", ".join(sorted(near, key=lambda label: (len(label), label))[:_SUGGESTED])
            remedy = f"Try {nearest}" if near else "Give an id or a name that `rulec classes` prints"
            raise InputError(f"the thesaurus has no class {name!r}", remedy)

    def at_depth(self, own: SemanticClass, depth: int | None) -> tuple[str, str]:
        """The key of the class above this one at `depth`, and a name that no other there has: 作用 (体), 作用 (用)."""
        key, name = at_depth(own, depth)
        return key, name and self._labels[key, name, depth]

    def _label(self, named: tuple[str, str, int | None]) -> str:
        key, name, depth = named
        places = self._places[name]
        rivals = [place for other, place in places.items() if other != key and place.is_counted_at(depth)]
        if not rivals:
            return name
        shared = {above for rival in rivals for above in rival.above}
        return _qualified(name, next((above for above in places[key].above if above and above not in shared), key))

    @cached_property
    def _places(self) -> dict[str, dict[str, _ClassPlace]]:
        """The classes of every level, by name and then by key."""
        places: dict[str, dict[str, _ClassPlace]] = defaultdict(dict)
        for own in self._index.all_classes():
            keys, names = zip(*lineage(own), strict=True)
            for level, key in enumerate(keys):
                places[names[level]][key] = _ClassPlace(names[:level], key == own.id)
        return places

    def _of_id(self, entry_id: str) -> dict[str, SemanticClass]:
        index = self._index
        numbers = (number for at in index.listings_of(entry_id) for number in index.listing(at).classes)
        return {each.id: each for each in map(index.classes.__getitem__, numbers)}


def classes_of(linker: Linker) -> Hierarchy:
    hierarchy = Hierarchy(linker)
    if next(iter(hierarchy), None) is None:
        problem = f"the thesaurus {linker.info['thesaurus']['name']} has no semantic classes"
        remedy = "Compile a table from one that has, such as 分類語彙表 or WordNet"
        raise InputError(problem, remedy, engine_of(linker).table.path)
    return hierarchy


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


def labels(own: SemanticClass) -> Iterator[str]:
    """Whatever a report may call this class, or one above it."""
    above: list[str] = []
    for key, name in lineage(own):
        yield key
        if name:
            yield from (name, *(_qualified(name, each) for each in (*above, key)))
            above.append(name)


def _qualified(name: str, qualifier: str) -> str:
    return f"{name} ({qualifier})"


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
