"""What a thesaurus loader provides."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from rulec.lexicon import Entry


@dataclass
class Thesaurus:
    """Entries with unique ids, in the thesaurus's own order, and where they came from."""

    name: str  # "jmdict", or a file's name without its folder, so that equal inputs give equal tables
    format: str
    entries: Iterable[Entry]  # may be read once only
    notice: str = ""  # the licence, which compiled tables inherit
    skipped: list[tuple[int, str]] = field(default_factory=list)
    """(line, reason) of each row that could not be used. Complete once `entries` has been read."""
    files: list[str] = field(default_factory=list)
    """The files that it is read from, which no output may replace."""
