"""Matches without a position, so that each is worked out once and used wherever its word occurs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rulec.lexicon import Morpheme, Pos
from rulec.link.records import Match, MatchedEntry
from rulec.matching.guards import written
from rulec.matching.rulebook import Rulebook
from rulec.table.records import Target

_PLAIN = frozenset(["merge-compound", "merge-transparent-phrase", "merge-starts-with-number", "merge-honorific"])
_DERIVED = frozenset(["adjective-form", "verbal-noun", "split"])


class Finding:
    __slots__ = ("entries", "inner", "json", "part", "surface", "via", "word")

    def __init__(
        self,
        surface: str,
        word: Morpheme,
        via: str | None = None,
        entries: tuple[MatchedEntry, ...] = (),
        part: int = 0,
        inner: tuple[Span, ...] = (),
    ) -> None:
        self.surface, self.word, self.via, self.entries = surface, word, via, entries
        self.part = part  # its place among the parts of a split
        self.inner = inner  # from the start of a merge
        self.json = b""  # the JSON Lines writer keeps its template here

    @property
    def label(self) -> str:
        if self.word.repair.startswith("mimetic"):
            return "mimetic"
        if self.word.pos in (Pos.NAME, Pos.NUMBER):
            return self.word.pos.value
        return "unknown" if self.word.unknown and self.word.pos is not Pos.SYMBOL else ""

    def at(self, start: int, end: int) -> Match:
        word = self.word
        inner = tuple([found.at(start + s, start + e) for s, e, found in self.inner]) if self.inner else ()
        return Match(
            start, end, self.surface, self.via, self.entries, word.base, word.pos.value, self.label, word.repair, inner
        )


Span = tuple[int, int, Finding]


def placed(spans: Iterable[Span]) -> list[Match]:
    return [found.at(start, end) for start, end, found in spans]


class Selection(NamedTuple):
    """What the caller wants to see."""

    top: int | None = None
    unlinked: bool = False
    glosses: bool = False
    min_confidence: float = 0.0


class Finder:
    def __init__(self, rulebook: Rulebook, selection: Selection) -> None:
        self._rulebook, self._selection = rulebook, selection
        self._index = rulebook.table.index

    def word(self, word: Morpheme) -> tuple[Span, ...]:
        """The findings in one word, from its start."""
        surface = word.surface
        parts = self._rulebook.resolve(word)
        if len(parts) == 1 and parts[0].end - parts[0].start == len(word.base):
            if found := self._finding(surface, word, parts[0].targets):
                return ((0, len(surface), found),)
        elif parts and surface.startswith(word.base[: parts[-1].start]) and len(surface) > parts[-1].start:
            spans: list[Span] = []
            for start, end, targets in parts:
                end = len(surface) if end == len(word.base) else end  # the last part takes the inflection
                if found := self._finding(surface[start:end], word, targets, len(spans)):
                    spans.append((start, end, found))
            if spans:
                return tuple(spans)
        # A mimetic is worth showing even without an entry.
        if self._selection.unlinked or word.repair.startswith("mimetic"):
            return ((0, len(surface), Finding(surface, word)),)
        return ()

    def merge(
        self, words: Sequence[Morpheme], targets: tuple[Target, ...], inner: Iterable[Span]
    ) -> tuple[Span, ...] | None:
        """What stands in place of the words, from the start of the first; None if they stay as they are."""
        surface = "".join(word.surface for word in words)
        base = "".join(map(written, words[:-1])) + words[-1].base
        repair = next((word.repair for word in words if word.repair and not word.repair.startswith("mimetic")), "")
        listed = self._rulebook.overrides.listing(targets[0].listing).pos
        pos = Pos(listed) if listed else words[-1].pos
        word = Morpheme(surface, base, pos=pos, repair=repair)
        found = self._finding(surface, word, targets)
        if not found:
            # Below the least confidence. A compound's words are still right, but a phrase's are as doubtful as it is.
            if "merge" not in targets[0].reasons or not _PLAIN.isdisjoint(targets[0].reasons):
                return None
            if not self._selection.unlinked:
                return ()
            found = Finding(surface, word)
        found.inner = tuple(inner)
        return ((0, len(surface), found),)

    def lists(self, word: Morpheme) -> bool:
        """Whether a word is a headword under its own POS, and not only under a form derived from it."""
        reasons = [reason for part in self._rulebook.resolve(word)[:1] for reason in part.targets[0].reasons]
        return {"same-pos", "headword"}.issubset(reasons) and _DERIVED.isdisjoint(reasons)

    def confirm(self, word: Morpheme) -> float:
        """How well the table knows a word: 0 if not at all, and 1 for a common entry."""
        parts = self._rulebook.resolve(word)
        if len(parts) != 1:
            return 0.0
        reasons = parts[0].targets[0].reasons
        return 1.0 if "common" in reasons or "common-entry" in reasons else 0.5

    def _finding(self, surface: str, word: Morpheme, targets: Sequence[Target], part: int = 0) -> Finding | None:
        top, _, glosses, least = self._selection
        entries: dict[str, MatchedEntry] = {}
        for target in targets:
            if target.confidence < least or len(entries) == top:
                break
            listing = self._rulebook.overrides.listing(target.listing)
            if listing.id not in entries:
                classes = [self._index.classes[number] for number in listing.classes]
                entries[listing.id] = MatchedEntry(
                    listing.id,
                    surface if surface == listing.headword else listing.headword,  # one string less to keep
                    word.reading if word.reading == listing.reading else listing.reading,
                    listing.pos,
                    tuple([each.id for each in classes]),
                    tuple([each.name for each in classes]),
                    target.confidence,
                    target.reasons,
                    self._index.glosses(listing) if glosses else (),
                )
        if not entries:
            return None
        via = targets[0].via
        informal = word.repair and via != "override" and (via == "merge" or written(word) != word.surface)
        return Finding(surface, word, "informal" if informal else via, tuple(entries.values()), part)
