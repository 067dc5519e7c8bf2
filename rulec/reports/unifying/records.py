"""What `unify` gives back."""

from __future__ import annotations

from typing import Any, NamedTuple, Self


class _PlaceFields(NamedTuple):
    line: int  # counted from 1
    start: int
    end: int
    surface: str
    replacement: str


class Place(_PlaceFields):
    """Programs unpack the tuple, so the later fields are attributes, as in `Match`."""

    certain: bool = True  # else it is a suggestion, and the text keeps its spelling
    context: tuple[str, str] = ("", "")  # the text that a reader sees before and after it
    doubt: str = ""  # why a suggestion is not certain

    def _replace(self, **fields: Any) -> Self:
        attributes = {name: fields.pop(name, getattr(self, name)) for name in ("certain", "context", "doubt")}
        copy = super()._replace(**fields)
        vars(copy).update(attributes)
        return copy


class Variants(NamedTuple):
    """The spellings of one word."""

    id: str  # empty if the thesaurus lacks the word
    preferred: str
    counts: dict[str, int]  # for each spelling, the preferred one first
    places: list[Place]  # the certain changes and the suggestions, in the order of the text


class Unified(NamedTuple):
    variants: list[Variants]  # those with most places first
    lines: list[str]  # the text with the certain changes
