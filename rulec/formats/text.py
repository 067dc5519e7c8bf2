"""Matches as people read them in a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulec.files.cells import padded, visible
from rulec.link.records import Match, MatchedEntry

# Only the basic colours, which every terminal theme keeps legible. An exact match needs no attention.
_COLOURS = {"spelling": "32", "split": "36", "merge": "34", "informal": "35", "override": "33", None: "31"}
_BOLD, _FAINT = "1", "2"
_SURFACE_WIDTH, _VIA_WIDTH = 18, 10


def describe(entry: MatchedEntry) -> str:
    reading = f"【{entry.reading}】" if entry.reading not in ("", entry.headword) else " "
    classes = "; ".join(f"{number} {name}".strip() for number, name in _classes(entry))
    return f"{entry.headword}{reading}{entry.pos} #{entry.id}{f'  [{classes}]' if classes else ''}"


def _classes(entry: MatchedEntry) -> Iterator[tuple[str, str]]:
    for number, name in zip(entry.classes, entry.class_names, strict=True):
        yield number, "" if number.endswith(name) else name  # a class with no id of its own is known by its names


class Readable(NamedTuple):
    reasons: bool = False
    inner: bool = False
    every_entry: bool = False  # else the best, and a count of the rest
    colour: bool = False

    def lines(self, text: str, matches: Iterable[Match]) -> Iterator[str]:
        yield self._painted(visible(text), _BOLD) + "\n"
        for match in matches:
            yield from self._match(match, "  ")
            for inner in match.inner if self.inner else ():
                yield from self._match(inner, "    ")

    def _match(self, match: Match, indent: str) -> Iterator[str]:
        left = padded(indent + visible(match.surface), _SURFACE_WIDTH) + padded(match.via or "-", _VIA_WIDTH)
        left = self._painted(left, _COLOURS.get(match.via, ""))
        shown = match.entries if self.every_entry else match.entries[:1]
        hidden = len(match.entries) - len(shown)
        label = "" if match.label == match.pos and not shown else match.label
        notes = ", ".join(filter(None, (match.repair or label, f"+{hidden} more" if hidden else "")))
        notes = self._painted(notes and f"  ({notes})", _FAINT)
        if not shown:
            yield f"{left}{match.pos}{notes}\n"
        margin = " " * (_SURFACE_WIDTH + _VIA_WIDTH)
        for entry in shown:
            yield f"{left}{visible(describe(entry))}{notes}\n"
            why = [f"confidence {entry.confidence:.2f}: {', '.join(entry.reasons)}"] * self.reasons
            yield from (f"{margin}  {self._painted(visible(detail), _FAINT)}\n" for detail in (*why, *entry.glosses))
            left, notes = margin, ""

    def _painted(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour and code and text else text
