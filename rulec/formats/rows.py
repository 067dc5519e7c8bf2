"""Matches as a flat table, with a row for each entry of each match."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any

from rulec.formats.inputs import Line
from rulec.formats.offsets import in_utf16
from rulec.formats.style import Linked, Style, is_utf16
from rulec.link.linker import Linker, engine_of
from rulec.link.records import ENTRY_FIELDS, MATCH_FIELDS, Field, Match, MatchedEntry

# No column may move, so each release's columns follow all that came before, and a new field's column comes last.
_FIRST = [
    "start",
    "end",
    "surface",
    "via",
    "label",
    "rank",
    "id",
    "headword",
    "reading",
    "pos",
    "classes",
    "class_names",
    "confidence",
    "reasons",
    "glosses",
]
IN_CONTEXT = ("sense", "class", "usual", "inflection", "inflection_end")
_OF_MATCH, _OF_ENTRY = ([field for field in own if field.in_table] for own in (MATCH_FIELDS, ENTRY_FIELDS))
_IN_ORDER = [field.name for field in sorted(_OF_MATCH + _OF_ENTRY, key=lambda field: field.column)]
LATER = tuple(name for name in _IN_ORDER if name not in (*_FIRST, *IN_CONTEXT))


def match_rows(linker: Linker, texts: Iterable[str] | str, *, offsets: str = "codepoints") -> Iterator[dict[str, Any]]:
    """The rows of `lookup --format tsv`, ready for `pandas.DataFrame`. `line` counts the texts from 1.

    Numbers stay numbers, and an empty cell is None. `offsets` is codepoints or utf16.
    """
    utf16, selection = is_utf16(offsets), engine_of(linker).settings.selection
    style = Style("tsv", reasons=selection.why, glosses=selection.glosses)
    names = [*columns(style), *IN_CONTEXT, *LATER]
    given, to_link = tee([texts] if isinstance(texts, str) else texts)
    for number, (text, matches) in enumerate(zip(given, linker.link_many(to_link), strict=True), 1):
        linked = Linked(Line(number, text), matches)
        for row in rows(style, in_utf16(linked).matches if utf16 else matches):
            yield {"line": number} | {name: None if row.get(name, "") == "" else row[name] for name in names}


def columns(style: Style) -> list[str]:
    """The first of them."""
    wanted = {"reasons": style.reasons, "glosses": style.glosses}
    return [name for name in _FIRST if wanted.get(name, True)]


def rows(style: Style, matches: Iterable[Match], label: str = "") -> Iterator[dict[str, object]]:
    """The cells by name. A match with no entry has a row without their cells."""
    for match in matches:
        own = _cells(_OF_MATCH, match) | {"label": label or match.label}
        yield from (own | _cells(_OF_ENTRY, entry) | {"rank": rank} for rank, entry in enumerate(match.entries, 1))
        if not match.entries:
            yield own
        if style.inner:
            yield from rows(style, match.inner, "inner")


def _cells(fields: Iterable[Field], record: Match | MatchedEntry) -> dict[str, object]:
    cells: dict[str, object] = {}
    for field in fields:
        value = field.value(record)
        cells[field.name] = field.separator.join(value) if isinstance(value, list) else "" if value is None else value
    return cells
