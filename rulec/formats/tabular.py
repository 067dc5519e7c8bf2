"""Matches for spreadsheets: TSV with a row for each entry, and CSV with a row for each text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rulec.files.cells import csv_row, tsv_row
from rulec.formats.inputs import Line
from rulec.formats.lookup import Style, matches_json
from rulec.link.records import Match, MatchedEntry

_MATCH = ("start", "end", "surface", "via", "label")
_ENTRY = ("rank", "id", "headword", "reading", "pos", "classes", "class_names", "confidence")


def header_row(style: Style) -> bytes:
    if style.format == "csv":
        added = [f"{style.into}_{name}" for name in ("headwords", "ids", "classes")]
        return csv_row([*(style.header or ["text"]), *added, style.into]).encode()
    return tsv_row(["line", *_tsv_columns(style), *(f"input_{name}" for name in style.header)]).encode()


def csv_rows(style: Style, line: Line, matches: list[Match]) -> Iterator[str]:
    best = [match.entries[0] for match in matches if match.entries]
    summary = [entry.headword for entry in best], [entry.id for entry in best], [" ".join(e.classes) for e in best]
    added = ["|".join(items) if any(items) else "" for items in summary]
    yield csv_row([*(line.record if style.header else [line.text]), *added, matches_json(style, matches).decode()])


def tsv_rows(style: Style, line: Line, matches: list[Match]) -> Iterator[str]:
    width, passed = len(_tsv_columns(style)), line.record if style.header else ()
    # A record that passes through must not be lost for having no match.
    for cells in _cells(style, matches) if matches or not passed else [[]]:
        yield tsv_row([line.number, *cells, *[""] * (width - len(cells)), *passed])
        # The text comes once, or the output would grow with the square of its length.
        passed = ["" if style.from_json or cell == line.text else cell for cell in passed]


def _tsv_columns(style: Style) -> list[str]:
    return [*_MATCH, *_ENTRY, *["reasons"] * style.reasons, *["glosses"] * style.glosses]


def _cells(style: Style, matches: Iterable[Match], label: str = "") -> Iterator[list[object]]:
    for match in matches:
        place: list[object] = [match.start, match.end, match.surface, match.via or "", label or match.label]
        yield from [[*place, rank, *_entry(style, entry)] for rank, entry in enumerate(match.entries, 1)] or [place]
        if style.inner:
            yield from _cells(style, match.inner, "inner")


def _entry(style: Style, entry: MatchedEntry) -> list[object]:
    names = "|".join(entry.class_names) if any(entry.class_names) else ""
    extra = [" ".join(entry.reasons)] * style.reasons + [" | ".join(entry.glosses)] * style.glosses
    return [
        entry.id,
        entry.headword,
        entry.reading,
        entry.pos,
        "|".join(entry.classes),
        names,
        entry.confidence,
        *extra,
    ]
