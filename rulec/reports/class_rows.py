"""The tables that `rulec classes` prints, each with its header first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, tee

from rulec.formats.inputs import Inputs
from rulec.link.linker import Linker
from rulec.reports.classes import Occurrence, count_classes, find_class

Rows = Iterator[Iterable[object]]


def count_rows(linker: Linker, sources: Sequence[Inputs], depth: int | None, per_line: bool) -> Rows:
    named: Iterable[tuple[tuple[object, ...], Iterable[str]]]
    if per_line:
        named = (((_name(source), line.number), [line.text]) for source in sources for line in source.lines())
    else:
        named = (((_name(source),), source.texts()) for source in sources)
    names, documents = tee(named)
    counts = count_classes(linker, (texts for _, texts in documents), depth=depth)
    yield ["document", *["line"] * per_line, "class", "name", "words", "weight", "share"]
    for (name, _), rows in zip(names, counts, strict=True):
        yield from [(*name, *row) for row in rows] or [(*name, "", "", 0, 0, 0)]


def occurrence_rows(linker: Linker, sources: Sequence[Inputs], sought: str, context: int) -> Rows:
    # One search for all the files; each line's place waits here until the search has moved on from it.
    place: list[object] = []

    def texts() -> Iterator[str]:
        for source in sources:
            for line in source.lines():
                place[:] = _name(source), line.number
                yield line.text

    found = find_class(linker, texts(), sought, context=context)
    return chain([["document", *Occurrence._fields]], ([*place, *row[1:-1], "|".join(row.classes)] for row in found))


def _name(source: Inputs) -> str:
    return "standard input" if source.files[0] == "-" else str(source.files[0])
