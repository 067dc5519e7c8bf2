"""The occurrences of some entries, each with the text around it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rulec.link.linker import Linker
from rulec.link.records import MatchedEntry
from rulec.reports.context import in_context
from rulec.reports.linked import Lines, linked_lines, pos_filter, with_pos


class Occurrence(NamedTuple):
    line: int
    start: int
    end: int
    before: str
    surface: str
    after: str
    id: str
    headword: str
    classes: tuple[str, ...]  # in the search for a class, only that one or those below it


def occurrences(
    linker: Linker,
    lines: Lines,
    classes_if_sought: Callable[[MatchedEntry], tuple[str, ...] | None],
    context: int,
    pos: Iterable[str] | str | None,
) -> Iterator[Occurrence]:
    wanted = pos_filter(pos)
    return (
        Occurrence(number, found.start, found.end, *in_context(line, *found[:2], context), *entry[:2], classes)
        for number, (line, findings) in enumerate(linked_lines(linker, lines, glosses=bool(pos)), 1)
        for found, own_pos in with_pos(findings)
        for entry in found.entries
        if wanted(own_pos) and (classes := classes_if_sought(entry)) is not None
    )
