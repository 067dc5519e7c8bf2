"""Matches as a flat table, with a row for each entry of each match."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import tee
from typing import Any

from rulec.formats.inputs import Line
from rulec.formats.offsets import in_utf16
from rulec.formats.style import Linked, Style, is_utf16
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Match, MatchedEntry

_MATCH = ("start", "end", "surface", "via", "label")
_ENTRY = ("rank", "id", "headword", "reading", "pos", "classes", "class_names", "confidence")
IN_CONTEXT = ("sense", "class", "usual", "inflection", "inflection_end")
"""In TSV these follow every other column, so that no older column has moved."""


def match_rows(linker: Linker, texts: Iterable[str] | str, *, offsets: str = "codepoints") -> Iterator[dict[str, Any]]:
    """The rows of `lookup --format tsv`, ready for `pandas.DataFrame`. `line` counts the texts from 1.

    Numbers stay numbers, and an empty cell is None. `offsets` is codepoints or utf16.
    """
    utf16, selection = is_utf16(offsets), engine_of(linker).settings.selection
    style = Style("tsv", reasons=selection.why, glosses=selection.glosses)
    names = ["line", *columns(style), *IN_CONTEXT]
    given, to_link = tee([texts] if isinstance(texts, str) else texts)
    for number, (text, matches) in enumerate(zip(given, linker.link_many(to_link), strict=True), 1):
        linked = Linked(Line(number, text), matches)
        for row in rows(style, in_utf16(linked).matches if utf16 else matches):
            yield {name: None if cell == "" else cell for name, cell in zip(names, [number, *row], strict=True)}


def columns(style: Style) -> list[str]:
    return [*_MATCH, *_ENTRY, *["reasons"] * style.reasons, *["glosses"] * style.glosses]


def rows(style: Style, matches: Iterable[Match], label: str = "") -> Iterator[list[object]]:
    """The cells of `columns` and then those of `IN_CONTEXT`."""
    for match in matches:
        place = [match.start, match.end, match.surface, match.via or "", label or match.label]
        inflection = ["|".join(match.inflection.steps), match.inflection.end] if match.inflection else ["", ""]
        for rank, entry in enumerate(match.entries, 1):
            meaning = [entry.sense or "", entry.class_ or "", entry.usual or ""]
            yield [*place, rank, *_entry(style, entry), *meaning, *inflection]
        if not match.entries:
            yield [*place, *[""] * (len(columns(style)) + len(IN_CONTEXT) - len(place))]
        if style.inner:
            yield from rows(style, match.inner, "inner")


def _entry(style: Style, entry: MatchedEntry) -> list[object]:
    classes = "|".join(entry.classes), "|".join(entry.class_names) if any(entry.class_names) else ""
    extra = [" ".join(entry.reasons)] * style.reasons + [" | ".join(entry.glosses)] * style.glosses
    return [entry.id, entry.headword, entry.reading, entry.pos, *classes, entry.confidence, *extra]
