"""What the linker gives back."""

from __future__ import annotations

from typing import Any, NamedTuple, Self, TypeVar, cast

from rulec.lexicon import Morpheme, Sense

_Record = TypeVar("_Record")


class Selection(NamedTuple):
    """What the caller wants to see."""

    top: int | None = None
    unlinked: bool = False
    glosses: bool = False
    min_confidence: float = 0.0
    why: bool = False  # the first entry's reasons include the features of the context that decided
    findings: bool = False  # the matches are `Finding`s
    training: bool = False  # every span's context is asked
    in_context: bool = True  # else the text is only the left side of a rule that is being listed


class Inflection(NamedTuple):
    """The endings of a word that inflects."""

    end: int  # where the whole form stops, as an offset like `Match.end`
    steps: tuple[str, ...]  # in order: ("causative", "passive", "negative", "past")


class Furigana(NamedTuple):
    """How the run of kanji at `text[start:end]` is read there, in hiragana."""

    start: int
    end: int
    reading: str


# Programs unpack the next two tuples, so they cannot grow. Later fields are attributes, as in `os.stat_result`.


class _EntryFields(NamedTuple):
    id: str
    headword: str
    reading: str
    pos: str
    classes: tuple[str, ...]
    class_names: tuple[str, ...]  # one for each class, empty where it has no name
    confidence: float
    reasons: tuple[str, ...]
    glosses: tuple[str, ...]  # empty unless the linker was loaded with `glosses=True`


class MatchedEntry(_EntryFields):
    """An entry of the thesaurus, as a candidate for one match."""

    sense: int | None = None  # the one meant here, counted from 1, if the entry has several
    class_: str | None = None  # the one of `classes` that is meant here
    usual: str | None = None  # the usual spelling, where that is not `headword`
    senses: tuple[Sense, ...] = ()  # empty unless the linker was loaded with `glosses=True`

    def _replace(self, **fields: Any) -> Self:
        return _with_attributes(super()._replace(**fields), self)

    def to_dict(self, *, reasons: bool = False) -> dict[str, Any]:
        record: dict[str, Any] = {"id": self.id, "headword": self.headword, "reading": self.reading, "pos": self.pos}
        if self.usual:
            record["usual"] = self.usual
        record["classes"] = list(self.classes)
        if any(self.class_names):
            record["class_names"] = list(self.class_names)
        if self.sense:
            record["sense"] = self.sense
        if self.class_:
            record["class"] = self.class_
        record["confidence"] = self.confidence
        if reasons:
            record["reasons"] = list(self.reasons)
        if self.glosses:
            record["glosses"] = list(self.glosses)
        if self.senses:
            record["senses"] = [
                {"glosses": list(each.glosses), "pos": list(map(str, each.pos)), "tags": list(each.tags)}
                for each in self.senses
            ]
        return record


class _MatchFields(NamedTuple):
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


class Match(_MatchFields):
    """`text[start:end]` and its entries, best first."""

    inflection: Inflection | None = None

    def _replace(self, **fields: Any) -> Self:
        return _with_attributes(super()._replace(**fields), self)

    def to_dict(self, *, reasons: bool = False, inner: bool = False) -> dict[str, Any]:
        """The record that `rulec lookup --format jsonl` prints."""
        record: dict[str, Any] = {"start": self.start, "end": self.end, "surface": self.surface, "via": self.via}
        record["entries"] = [entry.to_dict(reasons=reasons) for entry in self.entries]
        if self.label:
            record["label"] = self.label
        if self.repair:
            record["repair"] = self.repair
        if self.inflection:
            record["inflection"] = {"end": self.inflection.end, "steps": list(self.inflection.steps)}
        if inner and self.inner:
            record["inner"] = [match.to_dict(reasons=reasons) for match in self.inner]
        return record


class Finding(Match):
    """A match with what reports need to know of its word."""

    word: Morpheme  # the analyzer's, or the words of a merge or a name as one
    part: int  # its place among the parts of a split

    @property
    def words(self) -> tuple[Finding, ...]:
        """The words inside a merge, or else just itself."""
        return cast("tuple[Finding, ...]", self.inner) or (self,)


def _with_attributes(copy: _Record, original: _Record) -> _Record:
    vars(copy).update(vars(original))
    return copy
