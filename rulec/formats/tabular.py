"""Matches for spreadsheets: TSV with a row for each entry, and CSV with a row for each text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rulec.files.cells import csv_row, tsv_row
from rulec.formats.jsonl import matches_json
from rulec.formats.rows import IN_CONTEXT, LATER, columns, rows
from rulec.formats.style import Linked, Style


def header_row(style: Style) -> bytes:
    if style.format == "tsv":
        passed = [f"input_{name}" for name in style.header]
        return tsv_row(["line", *columns(style), *passed, *IN_CONTEXT, *style.source_names, *LATER]).encode()
    before = [f"{style.into}_{name}" for name in ("headwords", "ids", "classes")]
    after = [f"{style.into}_{name}" for name in ("sense", "class", "usual")]
    return csv_row([*(style.header or ["text"]), *before, style.into, *after, *style.source_names]).encode()


def csv_rows(style: Style, linked: Linked) -> Iterator[str]:
    line, best = linked.line, [match.entries[0] for match in linked.matches if match.entries]
    yield csv_row(
        [
            *(line.record if style.header else [line.text]),
            _listed(entry.headword for entry in best),
            _listed(entry.id for entry in best),
            _listed(" ".join(entry.classes) for entry in best),
            matches_json(style, linked.matches).decode(),
            _listed(str(entry.sense or "") for entry in best),
            _listed(entry.class_ or "" for entry in best),
            _listed(entry.usual or entry.headword for entry in best),
            *style.source(line),
        ]
    )


def tsv_rows(style: Style, linked: Linked) -> Iterator[str]:
    line, first = linked.line, columns(style)
    passed, source = line.record if style.header else (), style.source(line)
    # A record that passes through must not be lost for having no match.
    for row in rows(style, linked.matches) if linked.matches or not passed else [{}]:
        before, after, last = ([row.get(name, "") for name in names] for names in (first, IN_CONTEXT, LATER))
        yield tsv_row([line.number, *before, *passed, *after, *source, *last])
        # The text comes once, or the output would grow with the square of its length.
        passed = ["" if style.from_json or cell == line.text else cell for cell in passed]


def _listed(items: Iterable[str]) -> str:
    listed = list(items)
    return "|".join(listed) if any(listed) else ""
