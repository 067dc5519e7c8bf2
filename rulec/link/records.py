"""What the linker gives back, and the fields that every output takes from it."""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple, Self, cast

from rulec.lexicon import Morpheme, Sense


class Selection(NamedTuple):
    """What the caller wants to see."""

    top: int | None = None
    unlinked: bool = False
    glosses: bool = False
    min_confidence: float = 0.0
    why: bool = False  # the first entry's reasons include the features of the context that decided
    findings: bool = False  # the matches are `Finding`s
    in_context: bool = True  # else the text is only the left side of a rule that is being listed
    inner: bool = True  # a merge has its words
    known_names: bool = False  # these are matches even without `unlinked`

    @property
    def least_percent(self) -> int:
        return math.ceil(100 * self.min_confidence - 1e-9)


EVERY_WORD = Selection(top=1, unlinked=True, inner=False)


class Inflection(NamedTuple):
    """The endings of a word that inflects."""

    end: int  # where the whole form stops, as an offset like `Match.end`
    steps: tuple[str, ...]  # in order: ("causative", "passive", "negative", "past")


class Furigana(NamedTuple):
    """How the run of kanji at `text[start:end]` is read there, in hiragana."""

    start: int
    end: int
    reading: str


class ExtendedTuple:
    """Programs unpack a released tuple, so it cannot grow. Its later fields are attributes, as in `os.stat_result`."""

    def _replace(self, **fields: Any) -> Self:
        named: Any = super()
        later = {name: fields.pop(name) for name in list(fields) if name not in named._fields and hasattr(self, name)}
        copy: Self = named._replace(**fields)
        vars(copy).update(vars(self), **later)
        return copy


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


class MatchedEntry(ExtendedTuple, _EntryFields):
    """An entry of the thesaurus, as a candidate for one match."""

    sense: int | None = None  # the one meant here, counted from 1, if the entry has several
    class_: str | None = None  # the one of `classes` that is meant here
    sense_confidence: float | None = None  # the chance that `sense` or `class_` is right, if the entry is
    usual: str | None = None  # the usual spelling, where that is not `headword`
    senses: tuple[Sense, ...] = ()  # empty unless the linker was loaded with `glosses=True`
    _runner_up: int = -1  # the index of the likeliest other sense or class, for the reading page

    def to_dict(self, *, reasons: bool = False) -> dict[str, Any]:
        record = {name: value for name, get, always in _ENTRY_JSON if (value := get(self)) or always}
        if not reasons:
            del record["reasons"]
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


class Match(ExtendedTuple, _MatchFields):
    """`text[start:end]` and its entries, best first."""

    inflection: Inflection | None = None
    reasons: tuple[str, ...] = ()  # with `why`, what the document or the overrides say of a name

    def to_dict(self, *, reasons: bool = False, inner: bool = False) -> dict[str, Any]:
        """The record that `rulec lookup --format jsonl` prints."""
        record = {name: value for name, get, always in _MATCH_JSON if (value := get(self)) or always}
        record["entries"] = [entry.to_dict(reasons=reasons) for entry in self.entries]
        if not reasons:
            record.pop("reasons", None)
        if inner and self.inner:
            record["inner"] = [match.to_dict(reasons=reasons) for match in self.inner]
        return record


class Finding(Match):
    """A match with what reports need to know of its word."""

    word: Morpheme  # the analyzer's, or the words of a merge or a name as one
    morphemes: tuple[Morpheme, ...]  # the words of a merge, or else just `word`
    part: int = 0  # its place among the parts of a split

    @property
    def words(self) -> tuple[Finding, ...]:
        """The words inside a merge, or else just itself."""
        return cast("tuple[Finding, ...]", self.inner) or (self,)


class Field(NamedTuple):
    """A key of `to_dict` and of JSON, and a column of TSV."""

    name: str
    value: Callable[[Any], Any]  # from the match or the entry, in JSON's own types
    always: bool = False  # else JSON leaves it out where it is empty, 0 or False
    in_json: bool = True
    in_table: bool = True
    separator: str = "|"  # between the items of a list in a cell
    templated: bool = False  # see `templates.py`
    column: int = 0  # orders the columns that follow those of the first releases


def _own(name: str, **options: Any) -> Field:
    """A field that is the attribute of that name, and that templates know."""
    return Field(name, attrgetter(name), templated=True, **options)


def _inflection(match: Match) -> dict[str, Any] | None:
    return match.inflection and {"end": match.inflection.end, "steps": list(match.inflection.steps)}


def _senses(entry: MatchedEntry) -> list[dict[str, Any]]:
    return [{"glosses": list(s.glosses), "pos": list(map(str, s.pos)), "tags": list(s.tags)} for s in entry.senses]


MATCH_FIELDS = (
    *(_own(name, always=True) for name in ("start", "end", "surface", "via")),
    _own("entries", always=True, in_table=False),
    _own("label"),
    _own("repair", in_table=False),
    Field("reasons", lambda match: list(match.reasons), separator=" ", templated=True),
    Field("inflection", _inflection, in_table=False, templated=True),
    Field("inflection", lambda match: match.inflection and list(match.inflection.steps), in_json=False),
    Field("inflection_end", lambda match: match.inflection and match.inflection.end, in_json=False),
)
ENTRY_FIELDS = (
    *(_own(name, always=True) for name in ("id", "headword", "reading", "pos")),
    _own("usual"),
    Field("classes", lambda entry: list(entry.classes), always=True, templated=True),
    Field("class_names", lambda entry: list(entry.class_names) if any(entry.class_names) else [], templated=True),
    _own("sense"),
    Field("class", attrgetter("class_"), templated=True),
    _own("confidence", always=True),
    _own("sense_confidence", column=1),
    Field("reasons", lambda entry: list(entry.reasons), always=True, separator=" ", templated=True),
    Field("glosses", lambda entry: list(entry.glosses), separator=" | ", templated=True),
    Field("senses", _senses, in_table=False, templated=True),
)
_MATCH_JSON, _ENTRY_JSON = ([each[:3] for each in own if each.in_json] for own in (MATCH_FIELDS, ENTRY_FIELDS))
