"""Furigana as Anki's fields hold it: 白[しろ]い 猫[ねこ]. A reading covers all the text back to a space."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from rulec.link.records import Furigana

# Anki would take the text's own brackets for a reading, a sound or LaTeX.
_HARMLESS = str.maketrans("[]", "［］")
_RUN = re.compile(r"(?:^| )([^ \[]+)\[(.+?)\]")


def in_brackets(text: str, runs: Iterable[tuple[int, int, str]]) -> str:
    text, parts, done = text.translate(_HARMLESS), list[str](), 0
    for start, end, reading in runs:
        # An author may put one ruby over a name that has a space.
        parts += text[done:start], " " * bool(start), text[start:end].replace(" ", "\u00a0"), f"[{reading}]"
        done = end
    return "".join([*parts, text[done:]])


def runs_in(written: str) -> Iterator[Furigana]:
    """The runs that `in_brackets` was given."""
    added = 0
    for found in _RUN.finditer(written):
        start = found.start() - added
        yield Furigana(start, start + len(found[1]), found[2])
        added += len(found[0]) - len(found[1])
