"""Every feature that the ranker can see. Both loops, training and `--why` all work from these declarations.

Stored weights name the features that they use. So never change what a released feature reads: add another.
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from rulec.errors import SetupError
from rulec.ranking.keys import LEXICAL, Key
from rulec.table.hashing import attribute, mix, text_hash
from rulec.table.words import WORD_FIELDS


class SpanFacts(NamedTuple):
    """What a feature may read as `span.…`. Each loop's `attributes` works these out from the span's own words."""

    bases: int  # a hash of their base forms
    pos: int  # of the last
    classes: int  # a hash of the classes of the first and the last three
    script: int  # their scripts, length and number
    pieces: int  # their scripts, and how short and unfamiliar the least of them is
    size: int  # their number, up to 3
    detail: int  # the kind of a merge's last form, the kinds of a name, or the place of a part in a split
    is_listed: int  # 1 for a name of one word that has an entry as a proper name
    evidence: int  # the grade of a name that its document makes known, or 0


class SettingFacts(NamedTuple):
    """What a feature may read as `setting.…`. Each loop's `attributes` works these out from the rest of the piece."""

    edges: int  # EDGE_KINDS times what stands before the span, plus what stands after it
    scripts: int  # those of the word on each side, and whether each is a single character


AT_EDGE, AT_FULL_STOP, AT_HONORIFIC, AT_NUMERAL, AT_WORD, EDGE_KINDS = range(6)

OWN_PLACES = ("span", "first", "last")
PLACES = (*OWN_PLACES, "setting", "before", "after", "second_before", "second_after", "nearby")
"""All but `span` and `setting` are words, with the fields of `Word`. Beyond the piece, a word is the boundary."""

MAX_NEARBY, NEARBY_REACH = 8, 10  # `nearby` is each of the four nearest content words on a side, within ten words
ABSENT = 1 << 24  # the attribute where there is no such word; it has no weight
MAX_COLUMNS, MAX_TERMS = 64, 4  # the compiled loop's room
_FIRST_SHARED_BIT = 21


class Feature(NamedTuple):
    name: str
    terms: str  # what it reads, each as `place.field`; its value is a hash of them all
    keys: tuple[Key, ...]  # the kinds of key that learn weights for it
    shown: str  # by `--why`; `{before}` is that word's base form, and `{place.field}` the value of a field
    slot: int | None = None  # only for the features that tables used before they stored names

    @property
    def seed(self) -> int:
        """It keeps this feature's attributes apart from those of any other."""
        return text_hash(self.name) if self.slot is None else self.slot

    @property
    def bit(self) -> int:
        """A key's weights are searched for this feature only if they have this bit. Features may share one."""
        return _FIRST_SHARED_BIT + self.seed % (32 - _FIRST_SHARED_BIT) if self.slot is None else self.slot

    def attribute(self, *values: int) -> int:
        """What a weight is stored under, for these values of the terms."""
        return attribute(self.seed, reduce(mix, values or [0]))


_WORDS = (*LEXICAL, Key.NAME)
_MEANINGS = (Key.SENSE, Key.MEANING)
_READINGS = (Key.WORD, Key.READING, Key.SOUND)
_FORMS = (Key.GRAMMAR, Key.STANDING, Key.NAME)
_NEIGHBOURS = (*_WORDS, Key.GRAMMAR, Key.REASON, Key.SOUND, Key.SENSE_GRAMMAR)

_DECLARED = (
    # Of the span's own words.
    Feature("bias", "", (*_NEIGHBOURS, Key.STANDING, Key.AGREEMENT, Key.CONSTANT), "usage", slot=0),
    Feature("words", "span.bases span.pos", (*_WORDS, Key.GRAMMAR), "usage", slot=1),
    Feature("last-character", "last.final", _WORDS, "form", slot=2),
    Feature("pattern", "span.classes", (*_FORMS, Key.AGREEMENT, Key.SENSE_GRAMMAR), "form", slot=3),
    Feature("script", "span.script", (*_FORMS, Key.AGREEMENT, Key.SENSE_GRAMMAR), "form", slot=4),
    Feature("closing", "last.word_class span.detail", _FORMS, "form", slot=5),
    Feature("opening", "first.word_class span.size", (*_FORMS, Key.AGREEMENT), "form", slot=6),
    Feature("pieces", "span.pieces span.detail", _FORMS, "form", slot=7),
    Feature("listed-name", "span.is_listed last.word_class", (Key.NAME,), "form"),
    Feature("first-character", "first.initial", (Key.NAME,), "form"),
    Feature("stem", "last.stem span.script", (Key.GRAMMAR,), "form"),
    Feature("evidence", "span.evidence", (Key.NAME,), "document"),
    Feature("evidence-class", "span.evidence last.word_class", (Key.NAME,), "document"),
    # Of its context.
    Feature("class-before", "before.word_class first.word_class", _NEIGHBOURS, "pos-before:{before.pos}", slot=8),
    Feature("class-after", "last.word_class after.word_class", _NEIGHBOURS, "pos-after:{after.pos}", slot=9),
    Feature("before", "before.surface", _NEIGHBOURS, "before:{before}", slot=10),
    Feature("after", "after.base", _NEIGHBOURS, "after:{after}", slot=11),
    Feature("edges", "setting.edges", (Key.GRAMMAR, Key.REASON, Key.NAME, Key.SOUND), "place-in-sentence", slot=12),
    Feature("around", "before.surface after.base", (*_WORDS, Key.REASON), "between:{before}…{after}", slot=13),
    Feature("shape-before", "before.word_class before.shape", (Key.NAME,), "pos-before:{before.pos}", slot=14),
    Feature("shape-after", "after.word_class after.shape", (Key.NAME,), "pos-after:{after.pos}", slot=15),
    Feature("two-before", "second_before.base before.base", _WORDS, "before:{second_before}+{before}", slot=16),
    Feature("two-after", "after.base second_after.base", _WORDS, "after:{after}+{second_after}", slot=17),
    Feature("second-before", "second_before.base", _WORDS, "near:{second_before}", slot=18),
    Feature("second-after", "second_after.base", _WORDS, "near:{second_after}", slot=19),
    Feature("nearby", "nearby.base", LEXICAL, "near:{nearby}", slot=20),
    Feature("kinds-before", "before.word_class span.detail", (Key.NAME,), "pos-before:{before.pos}"),
    Feature("kinds-after", "after.word_class span.detail", (Key.NAME,), "pos-after:{after.pos}"),
    Feature(
        "name-before",
        "second_before.word_class second_before.shape before.surface",
        (Key.NAME,),
        "near:{second_before}",
    ),
    Feature("name-after", "after.base second_after.word_class second_after.shape", (Key.NAME,), "near:{second_after}"),
    Feature("evidence-before", "span.evidence before.word_class", (Key.NAME,), "pos-before:{before.pos}"),
    Feature("evidence-after", "span.evidence after.word_class", (Key.NAME,), "pos-after:{after.pos}"),
    # A word is read otherwise in a compound, after a number and before some sounds: 湖 こ, 4日 か, 何で なん.
    Feature("classes-around", "before.word_class after.word_class", _READINGS, "pos-around:{before.pos}…{after.pos}"),
    Feature("scripts-around", "setting.scripts", _READINGS, "scripts-around"),
    Feature("compound", "setting.scripts first.word_class", (Key.SOUND, Key.NAME), "scripts-around"),
    Feature("sound-before", "before.final", _READINGS, "before:{before}"),
    Feature("sound-after", "after.initial", _READINGS, "after:{after}"),
    # A word's last kanji stands in for its class, as 者 does for people.
    Feature("character-before", "before.final", _MEANINGS, "before:{before}"),
    Feature("character-after", "after.initial", _MEANINGS, "after:{after}"),
    Feature("argument", "second_before.final before.base", _MEANINGS, "before:{second_before}+{before}"),
    Feature("argument-class", "second_before.word_class before.base", _MEANINGS, "before:{second_before}+{before}"),
    Feature("next-class", "after.base second_after.word_class", _MEANINGS, "after:{after}+{second_after}"),
)
FEATURES = {feature.name: feature for feature in _DECLARED}

UNCONTESTED = ("bias", "words")
"""All that a lexical key learns if the labels never show it both right and wrong."""


class FeatureColumn(NamedTuple):
    """A place in a span's list of attributes. A feature has one, or one for each nearby word if it reads those."""

    feature: Feature
    terms: tuple[tuple[int, int], ...]  # the index of a place and of a field; the nearby words count on from `nearby`
    is_context: bool


def columns_of(features: Iterable[Feature]) -> list[FeatureColumn]:
    """Those of the span's own words come first."""
    columns, nearby = [], PLACES.index("nearby")
    for feature in features:
        terms = [_term(feature, term) for term in feature.terms.split()]
        is_context = any(place >= len(OWN_PLACES) for place, _ in terms)
        for step in range(MAX_NEARBY if any(place == nearby for place, _ in terms) else 1):
            own = tuple([(place + step * (place == nearby), field) for place, field in terms])
            columns.append(FeatureColumn(feature, own, is_context))
    if len(columns) > MAX_COLUMNS or any(len(column.terms) > MAX_TERMS for column in columns):
        problem = f"the features may fill {MAX_COLUMNS} columns, and each may have {MAX_TERMS} terms"
        raise SetupError(problem, "Declare fewer", __file__)
    return sorted(columns, key=lambda column: column.is_context)


def _term(feature: Feature, term: str) -> tuple[int, int]:
    place, _, field = term.partition(".")
    fields = {"span": SpanFacts._fields, "setting": SettingFacts._fields}.get(place, WORD_FIELDS)
    if place not in PLACES or field not in fields:
        known = fields if place in PLACES else PLACES
        raise SetupError(f"the feature {feature.name} reads {term}", f"Use one of: {', '.join(known)}", __file__)
    return PLACES.index(place), fields.index(field)
