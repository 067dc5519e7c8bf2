"""Matches as people read them in a terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.files.cells import padded, visible
from rulec.link.records import Furigana, Match, MatchedEntry

# Only the basic colours, which every terminal theme keeps legible. An exact match needs no attention.
_COLOURS = {"spelling": "32", "split": "36", "merge": "34", "informal": "35", "override": "33", None: "31"}
_BOLD, _FAINT = "1", "2"
_SURFACE_WIDTH, _VIA_WIDTH = 18, 10


def describe(entry: MatchedEntry) -> str:
    """The entry, with the class that is meant here before its other classes."""
    word = entry.usual or entry.headword
    notes = [entry.headword] * bool(entry.usual) + [entry.reading] * (entry.reading not in ("", word))
    named = sorted(_classes(entry), key=lambda each: each[0] != entry.class_)
    classes = "; ".join(f"{number} {name}".strip() for number, name in named)
    sense = f" sense {entry.sense}" if entry.sense else ""
    spelled = f"{word}【{'・'.join(notes)}】" if notes else f"{word} "
    return f"{spelled}{entry.pos} #{entry.id}{sense}{classes and f'  [{classes}]'}"


def _classes(entry: MatchedEntry) -> Iterator[tuple[str, str]]:
    for number, name in zip(entry.classes, entry.class_names, strict=True):
        yield number, "" if number.endswith(name) else name  # a class with no id of its own is known by its names


def _glosses(entry: MatchedEntry) -> list[str]:
    """The sense that is meant here comes first. Senses are numbered if there are several."""
    senses = []
    for number, (gloss, sense) in enumerate(zip(entry.glosses, entry.senses, strict=True), 1):
        tags = f" ({', '.join(sense.tags)})" if sense.tags else ""
        senses.append(f"{number}. {gloss}{tags}" if len(entry.glosses) > 1 else gloss + tags)
    return [senses.pop(entry.sense - 1), *senses] if entry.sense and senses else senses


def _with_furigana(text: str, furigana: Sequence[Furigana]) -> str:
    ends = [0, *(run.end for run in furigana)]
    return (
        "".join(f"{text[done : run.end]}({run.reading})" for done, run in zip(ends, furigana, strict=False))
        + text[ends[-1] :]
    )


class Readable(NamedTuple):
    reasons: bool = False
    inner: bool = False
    every_entry: bool = False  # else the best, and a count of the rest
    colour: bool = False

    def lines(self, text: str, matches: Iterable[Match], furigana: Sequence[Furigana] = ()) -> Iterator[str]:
        yield self._painted(visible(_with_furigana(text, furigana)), _BOLD) + "\n"
        for match in matches:
            yield from self._match(match, "  ")
            for inner in match.inner if self.inner else ():
                yield from self._match(inner, "    ")

    def _match(self, match: Match, indent: str) -> Iterator[str]:
        left = padded(indent + visible(match.surface), _SURFACE_WIDTH) + padded(match.via or "-", _VIA_WIDTH)
        left = self._painted(left, _COLOURS.get(match.via, ""))
        shown = match.entries if self.every_entry else match.entries[:1]
        hidden = len(match.entries) - len(shown)
        steps = " + ".join(match.inflection.steps) if match.inflection else ""
        label = "" if match.label == match.pos and not shown else match.label
        notes = ", ".join(filter(None, (steps, match.repair or label, f"+{hidden} more" if hidden else "")))
        notes = self._painted(notes and f"  ({notes})", _FAINT)
        if not shown:
            yield f"{left}{match.pos}{notes}\n"
        margin = " " * (_SURFACE_WIDTH + _VIA_WIDTH)
        for entry in shown:
            yield f"{left}{visible(describe(entry))}{notes}\n"
            why = [f"confidence {entry.confidence:.2f}: {', '.join(entry.reasons)}"] * self.reasons
            yield from (f"{margin}  {self._painted(visible(detail), _FAINT)}\n" for detail in (*why, *_glosses(entry)))
            left, notes = margin, ""

    def _painted(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour and code and text else text
