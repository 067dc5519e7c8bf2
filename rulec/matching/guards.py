"""The reasons for and against a merge: from the words' readings and grammar, and from their neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rulec.japanese.kana import all_kana, has_kanji, reading_key, swap_ending, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.matching.paper import family
from rulec.matching.weights import Reasons
from rulec.matching.words import standing
from rulec.table.records import Spelling, SpellingGrammar

EDGE = "edge"
"""The role of punctuation, and of the nothing before and after a text."""

_SET_IF_COMMON = ("starts-with-grammar", "starts-bound", "all-grammar", "inflected-word", "word-and-grammar")
_CONTENT_SHAPES = (
    "collocation",
    "verb-chain",
    "adjective-in-use",
    "ends-bound",
    "inflecting-compound",
    "modified-noun",
)
_UNMISTAKABLE = 7  # kana, which hardly ever spell a word by chance
_HONORIFICS = ("お", "ご", "御")
_NAMED_KINDS = {*INFLECTING, Pos.PARTICLE, Pos.AUXILIARY, Pos.CONJUNCTION, Pos.INTERJECTION, Pos.ADVERB, Pos.PHRASE}
_ROLES: dict[Pos, str] = {pos: family(pos) for pos in Pos if pos not in (*INFLECTING, Pos.AUXILIARY, Pos.PARTICLE)}
_ROLES |= {pos: pos for pos in (Pos.PREFIX, Pos.SUFFIX, Pos.NUMBER, Pos.NAME)}
_ROLES |= {Pos.SYMBOL: EDGE, Pos.ADNOMINAL: "modifier"}


def written(word: Morpheme) -> str:
    return word.standard or word.surface


def role(word: Morpheme) -> str:
    """What a word is to a merge beside it."""
    if fixed := _ROLES.get(word.pos):
        return fixed
    if word.pos in GRAMMAR and word.surface in ("の", "な"):
        return "modifier"
    if word.pos is Pos.PARTICLE:
        return word.pos
    return "plain" if written(word) == word.base else "stem"


def inner_reasons(words: Sequence[Morpheme], key: str, ending: str, spelling: Spelling, derivation: str) -> Reasons:
    """Those that hold in any context. `ending` is the form in which the last word is taken. Empty if it cannot be."""
    found = standing(spelling)
    names = [*_inside(words, key, ending, spelling, kind_of(spelling.profile)), derivation]
    if has_kanji(key):
        found.pop("usually-kana", None)
        names.append(_reading_fit(_reading(words, ending), spelling))
        if "・" not in spelling.text and any(word.surface == "・" for word in words):
            return {}  # 男・女 is a list
    if derivation and "other-reading" in names:
        return {}  # 数 + 年 is not 数え年 without its okurigana
    if "other-reading" in names and words[0].pos is not Pos.NUMBER and "common-entry" not in found:
        names.append("rare-reading")
    if derivation == "in-kana" and "starts-with-grammar" in names and len(words) == 2:
        return {}  # は + やめる is not 早める
    found |= dict.fromkeys(filter(None, names), 1)
    if derivation == "in-kana":
        found["kana-length"] = min(len(key), _UNMISTAKABLE) - 3
    return {"merge": 1, **{"merge-" + name: amount for name, amount in found.items()}}


class Ends(NamedTuple):
    """All that the neighbours of a run are compared with."""

    first: Pos
    last: Pos
    bound: bool  # the first word
    te_form: bool

    @classmethod
    def of(cls, words: Sequence[Morpheme]) -> Ends:
        te_form = words[-1].surface in ("て", "で") and words[-2].pos is Pos.VERB
        return cls(words[0].pos, words[-1].pos, Trait.BOUND in words[0].traits, te_form)


@lru_cache(maxsize=20_000)
def outer_reasons(ends: Ends, kind: Pos, before: str, after: str) -> tuple[str, ...]:
    """Those that come from the roles of the words on either side."""
    return tuple(["merge-" + name for name in _outside(ends, kind, before, after)])


def _reading(words: Sequence[Morpheme], ending: str) -> str:
    if not all(word.reading for word in words):
        return ""
    forms = [*map(written, words[:-1]), ending]
    return reading_key("".join(swap_ending(w.reading, w.base, form) for w, form in zip(words, forms, strict=True)))


def _reading_fit(reading: str, spelling: Spelling) -> str:
    if not reading or not spelling.reading:
        return "no-reading"
    if reading == spelling.reading:
        return "same-reading"
    ours, theirs = unvoiced(reading), unvoiced(spelling.reading)
    # 一 + 回 is いっかい.
    agree = len(ours) == len(theirs) and all(a == b or b == "っ" for a, b in zip(ours, theirs, strict=True))
    return "same-reading" if agree else "other-reading"


@lru_cache(maxsize=4096)
def kind_of(profile: SpellingGrammar) -> Pos:
    """The POS that decides how an entry fits into a sentence."""
    pos = profile.pos
    inflecting = next((each for each in pos if each in (Pos.VERB, Pos.ADJECTIVE)), None)
    if inflecting and (profile.conjugations or len(pos) == 1):
        return inflecting
    return next((each for each in pos if each is not Pos.PHRASE), pos[0] if pos else Pos.NOUN)


def _shape(words: Sequence[Morpheme]) -> str:
    """What kind of unit the words would make. Exactly one holds."""
    first, last = words[0], words[-1]
    grammar = [word.pos in GRAMMAR for word in words]
    if all(grammar):
        return "all-grammar"
    if grammar[0]:
        return "starts-with-grammar"
    if first.pos is Pos.ADNOMINAL:
        return "starts-with-adnominal"
    if first.pos is Pos.NUMBER:
        return "starts-with-number"
    if first.pos is Pos.PREFIX and first.surface in _HONORIFICS and len(words) == 2:
        return "honorific"
    if Trait.BOUND in first.traits:
        return "starts-bound"
    if all(grammar[1:]):
        return "inflected-word" if first.pos in INFLECTING else "word-and-grammar"
    if any(grammar):
        return "verb-chain" if first.pos in INFLECTING else "collocation"
    if first.pos is Pos.ADJECTIVE and len(words) == 2 and (last.pos is Pos.VERB or last.surface == "さ"):
        return "adjective-in-use"
    if last.pos in INFLECTING:
        return "ends-bound" if Trait.BOUND in last.traits else "inflecting-compound"
    if first.pos in INFLECTING and (written(first) == first.base or last.pos is Pos.SUFFIX):
        return "modified-noun"
    return "compound"


def _inside(words: Sequence[Morpheme], key: str, ending: str, spelling: Spelling, kind: Pos) -> Iterator[str]:
    last, shape, marks = words[-1], _shape(words), spelling.profile.marks
    yield shape
    common = "common-entry" in marks
    if common and shape in _SET_IF_COMMON and key == spelling.text:
        yield f"set-{shape}"
    if shape != "compound" and not common and "transparent" in marks:
        yield "transparent-phrase"
    if shape in _CONTENT_SHAPES and not common and "opaque" in marks and has_kanji(key):
        yield "opaque-phrase"
    if "analyzer-word" in marks:
        yield "analyzer-word" if words[0].pos not in (*GRAMMAR, Pos.SUFFIX) else "analyzer-word-leaning"
    if "selected" in marks and has_kanji(key) and shape in _CONTENT_SHAPES:
        yield "selected"
    if shape == "inflected-word" and has_kanji(key) and last.base == "ない":
        yield "negated-verb"
    if shape == "starts-with-grammar" and len(words) == 2 and last.pos is Pos.VERB and Trait.BOUND not in last.traits:
        yield "particle-and-verb"
    if max(key) < "ァ" and all_kana(key):
        yield "usual-hiragana" if key == spelling.text and "usually-kana" in marks else "hiragana"
        if len(key) <= 3:
            yield "short" if shape in ("starts-with-grammar", "all-grammar") or not common else "short-common"
        lone = any(len(word.surface) == 1 and word.pos in (Pos.NOUN, Pos.ADVERB) for word in words)
        if len(key) > 2 and (lone or last.pos is Pos.PREFIX):
            yield "fragment"
    if ending not in (last.base, written(last)):
        yield (
            "potential"
            if kind is Pos.VERB and Conjugation.GODAN in spelling.profile.conjugations
            else "wrong-inflection"
        )
    if len(words) > 3:
        yield "long"
    if any(word.unknown for word in words):
        yield "unknown-part"
    if "ordinary" in marks and any(Trait.PERSON in word.traits for word in words):
        yield "person"
    if last.pos in GRAMMAR:
        yield "ends-with-particle" if last.pos is Pos.PARTICLE else "ends-with-auxiliary"
    if kind in _NAMED_KINDS:
        yield f"to-{kind}"
    if written(last) != ending and kind not in (*INFLECTING, Pos.PHRASE, Pos.AUXILIARY):
        yield "" if last.pos is Pos.ADJECTIVAL else "wrong-inflection"
    elif written(last) != ending and not spelling.profile.conjugations and last.pos is Pos.AUXILIARY:
        yield "inflected-auxiliary"
    elif written(last) == ending != last.base:
        yield "frozen"
    only_noun = all(family(pos) is Pos.NOUN for pos in spelling.profile.pos) and words[0].pos is not Pos.PRONOUN
    if only_noun and (words[0].pos in GRAMMAR or last.pos in GRAMMAR):
        yield "grammar-as-noun"


def _outside(ends: Ends, kind: Pos, before: str, after: str) -> Iterator[str]:
    first, last, bound, te_form = ends
    if te_form and after in ("plain", "stem"):
        yield "te-form-goes-on"
    if first is Pos.VERB and before in (Pos.NOUN, Pos.SUFFIX, "stem"):
        yield "verb-is-bound"
    if first in GRAMMAR and before in (EDGE, Pos.PARTICLE) and family(kind) is Pos.NOUN:
        yield "stranded-particle"
    if kind in (Pos.CONJUNCTION, Pos.INTERJECTION) and before != EDGE:
        yield "opener-mid-sentence"
    if kind is Pos.INTERJECTION and after != EDGE:
        yield "greeting-mid-sentence"
    if family(first) is Pos.NOUN and family(kind) is not Pos.NOUN:
        if before in ("modifier", "plain"):
            yield ("bound-noun-is-modified" if bound and kind is not Pos.CONJUNCTION else "noun-is-modified")
        elif before in (Pos.NOUN, Pos.NAME, Pos.PREFIX, Pos.SUFFIX):
            yield "noun-ends-compound"
    if before == Pos.NUMBER and first in (Pos.NUMBER, Pos.SUFFIX):
        yield "cuts-number"
    if after == Pos.NUMBER and last in (Pos.NUMBER, Pos.PREFIX):
        yield "cuts-number"
    if before == Pos.NUMBER and first is Pos.NOUN:
        yield "follows-number"
    if first is Pos.SUFFIX and before != EDGE:
        yield "takes-suffix"
    if last is Pos.PREFIX and after != EDGE:
        yield "takes-prefix"
    if family(kind) is Pos.NOUN and last is Pos.VERB and after in ("plain", "stem"):
        yield "verb-goes-on"
