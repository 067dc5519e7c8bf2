"""What `unify` gives back."""

from __future__ import annotations

from typing import NamedTuple

from rulec.link.records import ExtendedTuple


class _PlaceFields(NamedTuple):
    line: int  # counted from 1
    start: int
    end: int
    surface: str
    replacement: str


class Place(ExtendedTuple, _PlaceFields):
    certain: bool = True  # else it is a suggestion, and the text keeps its spelling
    context: tuple[str, str] = ("", "")  # the text that a reader sees before and after it
    doubt: str = ""  # why a suggestion is not certain


class Variants(NamedTuple):
    """The spellings of one word."""

    id: str  # empty if the thesaurus lacks the word
    preferred: str
    counts: dict[str, int]  # for each spelling, the preferred one first
    places: list[Place]  # the certain changes and the suggestions, in the order of the text


class Unified(NamedTuple):
    variants: list[Variants]  # those with most places first
    lines: list[str]  # the text with the certain changes
