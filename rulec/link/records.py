"""What the linker gives back."""

from __future__ import annotations

from typing import Any, NamedTuple


class MatchedEntry(NamedTuple):
    """An entry of the thesaurus, as a candidate for one match."""

    id: str
    headword: str
    reading: str
    pos: str
    classes: tuple[str, ...]
    class_names: tuple[str, ...]  # one for each class, empty where it has no name
    confidence: float
    reasons: tuple[str, ...]
    glosses: tuple[str, ...]  # empty unless the linker was loaded with `glosses=True`

    def to_dict(self, *, reasons: bool = False) -> dict[str, Any]:
        record = {"id": self.id, "headword": self.headword, "reading": self.reading, "pos": self.pos}
        extra: dict[str, Any] = {"classes": list(self.classes)}
        if any(self.class_names):
            extra["class_names"] = list(self.class_names)
        extra["confidence"] = self.confidence
        if reasons:
            extra["reasons"] = list(self.reasons)
        if self.glosses:
            extra["glosses"] = list(self.glosses)
        return record | extra


class Match(NamedTuple):
    """`text[start:end]` and its entries, best first."""

    start: int
    end: int
    surface: str
    via: str | None  # exact, spelling, split, merge, informal or override; None if there are no entries
    entries: tuple[MatchedEntry, ...]
    base: str  # the base form of the analyzer's word: for a split, of the whole word
    pos: str  # the analyzer's, coarse
    label: str  # name, number, unknown, mimetic, or empty
    repair: str  # the informal rule that was applied, or empty
    inner: tuple[Match, ...]  # the words inside a merge

    def to_dict(self, *, reasons: bool = False, inner: bool = False) -> dict[str, Any]:
        """The record that `rulec lookup --format jsonl` prints."""
        record: dict[str, Any] = {"start": self.start, "end": self.end, "surface": self.surface, "via": self.via}
        record["entries"] = [entry.to_dict(reasons=reasons) for entry in self.entries]
        if self.label:
            record["label"] = self.label
        if self.repair:
            record["repair"] = self.repair
        if inner and self.inner:
            record["inner"] = [match.to_dict(reasons=reasons) for match in self.inner]
        return record
