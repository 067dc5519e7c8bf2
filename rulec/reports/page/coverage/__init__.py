"""The coverage report as a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rulec.errors import InputError
from rulec.files.atomic import check_writable, write_text
from rulec.files.text import StrPath
from rulec.link.linker import Linker, engine_of
from rulec.reports.context import readable
from rulec.reports.coverage import KINDS, Coverage, Texts, level, measure, named_lines
from rulec.reports.page.coverage.parts import Panel, excerpt, new_words
from rulec.reports.page.rendering import render

if TYPE_CHECKING:
    from rulec.segment import Segmenter

_KEPT = 1_000_000
"""Characters from the start of the text, for the sample and the search for new words."""


def coverage_page(
    linkers: Linker | Sequence[Linker],
    lines: Texts,
    path: StrPath,
    *,
    title: str = "",
    listed: int = 20,
    segmenter: Segmenter | None = None,
    known: Iterable[StrPath] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
) -> list[Coverage]:
    """Write the page to `path`, with the linkers side by side, and return the coverage of each.

    `title` names the text, and `listed` is the length of each list. With a `segmenter` the page has new words too.
    With `known`, it starts with the reader's level, as in `coverage`.
    """
    linkers = [linkers] if isinstance(linkers, Linker) else list(linkers)
    if not linkers:
        raise InputError("there is no table to report on", "Give at least one linker")
    check_writable(path, kind="html")
    text = _SampledLines(named_lines(lines))
    results = measure(linkers, text, known=known, usage=True, workers=workers, scheduler=scheduler)
    sample = excerpt(text.start)
    panels = [Panel(*each, sample, listed) for each in zip(_names(linkers), linkers, results, strict=True)]
    has_overrides = any(panel.record["count"]["override"] for panel in panels)
    values = {
        "title": title,
        "text": text,
        "panels": panels,
        "kinds": [kind for kind in KINDS if kind != "override" or has_overrides],
        "new_words": segmenter and [new_words(segmenter, linker, text.start, listed) for linker in linkers],
        "level": None if known is None else level,
    }
    write_text(path, render("coverage.html", linkers, **values))
    return results


class _SampledLines:
    """Passes the named lines on, counting them and keeping the first."""

    def __init__(self, lines: Iterable[tuple[str, str]]) -> None:
        self._source = lines
        self.start: list[str] = []
        self.lines = self.characters = self.kept = 0

    def __iter__(self) -> Iterator[tuple[str, str]]:
        for name, line in self._source:
            self.lines += 1
            self.characters += len(text := readable(line))
            if text and self.kept < _KEPT:
                self.start.append(text[: _KEPT - self.kept])
                self.kept += len(self.start[-1])
            yield name, line


def _names(linkers: Sequence[Linker]) -> list[str]:
    names = [Path(engine_of(linker).settings.path).name.removesuffix(".rulec") for linker in linkers]
    return [f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)]
