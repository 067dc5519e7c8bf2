"""What a table holds, and how each record is written as text.

Fields are separated by tabs. A reader ignores fields after those that it knows, and format 1 lacks the last ones.
"""

from __future__ import annotations

from collections.abc import Iterable
from sys import intern
from typing import NamedTuple

from rulec.lexicon import Conjugation, Morpheme, Pos, Trait

SEPARATOR = "\x1f"  # between the items of one field


class Listing(NamedTuple):
    """An entry under one of its readings: the thing that a word is linked to."""

    id: str
    headword: str
    reading: str
    pos: str
    classes: tuple[int, ...] = ()  # numbers in the table's list of classes
    glosses: int = -1  # number in the table's glosses
    senses: int = 0  # how many it has
    usual: str = ""  # the usual spelling, where that is not the headword

    def encode(self) -> str:
        return "\t".join([*self[:4], " ".join(map(str, self.classes)), str(self.glosses), str(self.senses), self.usual])

    @classmethod
    def decode(cls, text: str) -> Listing:
        entry_id, headword, reading, pos, classes, glosses, senses, usual = (text + "\t0\t").split("\t")[:8]
        numbers = tuple(map(int, classes.split())) if classes else ()
        return tuple.__new__(cls, (entry_id, headword, reading, intern(pos), numbers, int(glosses), int(senses), usual))


class SpellingGrammar(NamedTuple):
    """The grammar of a spelling and the marks on it. A few hundred profiles serve a whole thesaurus."""

    pos: tuple[Pos, ...] = ()
    conjugations: frozenset[Conjugation] = frozenset()
    traits: frozenset[Trait] = frozenset()
    marks: frozenset[str] = frozenset()  # reasons that hold for every link through this spelling

    def encode(self) -> str:
        return "\t".join(" ".join(field) for field in (self.pos, *map(sorted, self[1:])))

    @classmethod
    def decode(cls, text: str) -> SpellingGrammar:
        pos, conjugations, traits, marks, *_ = (field.split() for field in text.split("\t"))
        return cls(
            tuple(map(Pos, pos)),
            frozenset(map(Conjugation, conjugations)),
            frozenset(map(Trait, traits)),
            frozenset(marks),
        )


class Spelling(NamedTuple):
    """One way to reach a listing."""

    listing: int
    text: str
    reading: str  # a reading key
    profile: SpellingGrammar
    commonness: int = 0  # of this spelling, 0 to 100
    frequency: int = 0  # of the entry's commonest spelling: ten times its Zipf value
    senses: int = 1
    pivot: str = ""  # the id of the same word in JMdict
    barred: int = 0  # a bit for each sense of the pivot that this spelling cannot have
    number: int = -1  # its place in the table


class Target(NamedTuple):
    """A listing that a word reaches whatever its context, and why."""

    listing: int
    spelling: str  # the thesaurus's
    via: str
    confidence: float
    reasons: tuple[str, ...]


class Part(NamedTuple):
    """`base[start:end]` of a word, with its targets, best first. Only a split has more than one part."""

    start: int
    end: int
    targets: tuple[Target, ...]


Resolution = tuple[Part, ...]


class Merge(NamedTuple):
    """The analyzer's words that together spell the targets."""

    words: tuple[str, ...]
    targets: tuple[Target, ...]


def word_key(word: Morpheme) -> str:
    """All that decides how a word links."""
    return "\t".join((word.base, word.reading, word.pos, " ".join(sorted(word.traits)), word.conjugation, word.curated))


def keyed_word(key: str) -> Morpheme:
    base, reading, pos, traits, conjugation, curated = key.split("\t")
    own_traits = frozenset(map(Trait, traits.split()))
    return Morpheme(base, base, reading, Pos(pos), "", own_traits, Conjugation(conjugation), False, curated)


def whole(word: Morpheme, targets: Iterable[Target]) -> Resolution:
    found = tuple(targets)
    return (Part(0, len(word.base), found),) if found else ()
