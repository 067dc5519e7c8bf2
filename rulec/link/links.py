"""What the two loops, the plain one and its compiled twin, have in common: their methods and their results."""

from __future__ import annotations

from array import array
from typing import NamedTuple, Protocol

from rulec.link.records import Selection

WORD_SPAN, MERGE_SPAN, NAME_SPAN, UNKNOWN_SPAN = range(4)


class Pick(NamedTuple):
    """An entry that is picked for a span, with the option that does most to make it so."""

    listing: int
    meaning: int  # the index of its class or sense, or -1 if that is not known
    confidence: int  # in percent
    sense_confidence: int  # of the meaning given the entry, in percent
    runner_up: int  # the likeliest other meaning, or -1 if none has a real chance
    option: int  # the option's place in its choice; the other fields are the option's own
    ground: int
    spelling: int
    flags: int


class Endings(NamedTuple):
    """What may inflect the last word of a link."""

    stem: int  # words with the same `stem` inflect alike
    is_derived: bool  # the word is the entry's potential or short causative form
    words: tuple[int, ...]  # those after it that may be endings


class Link(NamedTuple):
    """Characters `start` to `end` of a piece, and their entries, best first."""

    start: int
    end: int
    first: int  # the place of its first word among the piece's numbers
    words: tuple[int, ...]  # their numbers
    kind: int  # of span; one word that is taken as it stands, such as 遅れ, is a merge
    place: int  # of the choice in a word's block, or of the form of a merge's last word
    picks: tuple[Pick, ...] = ()
    endings: Endings | None = None
    inner: tuple[Link, ...] = ()  # the words of a merge


class Scan(NamedTuple):
    letters: str  # the tokenizer's letter for each word
    ends: array[int]  # where each ends in the text
    misfits: list[int]  # the places of those that follow skipped text, or are a clump of symbols


class Loop(Protocol):
    """Words are numbers from a `Vocabulary`, and its boundary stands before and after each piece."""

    def number(self, outputs: list[str]) -> array[int]:
        """The words in an analyzer's output for each piece, which has a row for each word and then one more line."""

    def scan(self, numbers: array[int], text: str) -> Scan:
        """Finds the words in `text`, which has a line break for each boundary."""

    def link(self, numbers: array[int], selection: Selection) -> list[Link]:
        """The links of one piece, whose words must leave none of its text out."""
