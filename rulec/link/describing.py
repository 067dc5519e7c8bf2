"""A morpheme as the `Word` that the loop reads. Tables store these for the analyzer's usual words."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce
from operator import or_

from rulec.data import data_rows
from rulec.japanese.kana import KATAKANA, is_hiragana, is_kanji, is_katakana
from rulec.lexicon import GRAMMAR, INFLECTING, Morpheme, Pos, Trait
from rulec.link.inflection import may_be_ending, stem_class
from rulec.matching.merges import last_forms, written
from rulec.matching.variation import UNITS, loose_key
from rulec.ranking.features import FEATURES
from rulec.table import layout
from rulec.table.hashing import find, key_hash, mix, sound_of, text_hash
from rulec.table.words import Word, WordForm

VERSION = 3
"""Raise this when a field of a word would get another value, so that older tables' records are ignored.

Adding a field to `Word` does not need it, since tables name the fields of their records.
"""

SURNAME, GIVEN_NAME, PLACE = 1, 2, 16  # among the kinds of name
_GAP_TAG = "gap"
_JOINERS = frozenset("・･ 　-‐－=＝")
FULL_STOPS = frozenset("。！？!?．\n")
_IS_LATIN, _IS_DIGIT, _IS_SIGN = (re.compile(chars).match for chars in ("[A-Za-zＡ-Ｚａ-ｚ]", "[0-9０-９]", r"\W"))
_HIRAGANA, _KATAKANA, _KANJI = 1, 2, 4
_IS_FOREIGN = re.compile(f"[{KATAKANA}ーA-Za-zＡ-Ｚａ-ｚ]").match
_MIXED_SYMBOLS = re.compile(r"(?=.*[!-/:-@\[-`{-~])(\W)\1*(?!\1)\W+").fullmatch
_POS = {pos: number for number, pos in enumerate(Pos)}
_TRAITS = {trait: 32 << number for number, trait in enumerate(Trait)}
_NOMINAL = frozenset({Pos.NOUN, Pos.NAME, Pos.SUFFIX, Pos.PREFIX, Pos.ADJECTIVAL, Pos.NUMBER})
_LABELS = {Pos.NAME: "name", Pos.NUMBER: "number", Pos.SYMBOL: ""}
_NO_CONTEXT = GRAMMAR | {Pos.NUMBER}
_FAMILIAR = (0.1, 3.3, 4.0)  # the Zipf values of a loanword that is listed, familiar and everyday


def gap(text: str) -> Morpheme:
    """Stands for text that is no token."""
    return Morpheme(text, text, pos=Pos.SYMBOL, tag=_GAP_TAG)


def is_gap(word: Morpheme) -> bool:
    return word.tag == _GAP_TAG


def is_content(word: Morpheme) -> bool:
    """Whether it counts as context for the words near it."""
    return word.pos not in _NO_CONTEXT and Trait.BOUND not in word.traits


def is_clump(word: Morpheme) -> bool:
    """Whether it is several different symbols that the analyzer took for one word."""
    return word.unknown and bool(_MIXED_SYMBOLS(word.surface))


@cache
def counter_cuts() -> dict[str, tuple[Morpheme, ...]]:
    """The words that some of an analyzer's words really are after a numeral: 月頃 is 月 + 頃 in 7月頃."""
    cuts = {}
    for row in data_rows("counter-cuts.tsv"):
        texts, readings = row["words"].split(), row["readings"].split()
        words = [
            Morpheme(text, text, reading, Pos(pos))
            for text, reading, pos in zip(texts, readings, row["pos"].split(), strict=True)
        ]
        cuts["".join(texts)] = (words[0]._replace(traits=frozenset({Trait.COUNTER})), *words[1:])
    return cuts


def is_quantity(word: Morpheme) -> bool:
    """Whether a counter may follow it. Before one that it does not know, an analyzer takes 何 for a pronoun."""
    return word.pos is Pos.NUMBER or word.surface == "何"


def word_attribute(base: str, pos: Pos) -> int:
    """That of the feature `words` for a span of one word."""
    return FEATURES["words"].attribute(mix(0, text_hash(base)), _POS[pos])


def name_kanji_hash(char: str) -> int:
    """Under this, the map of names says how often people's names have a kanji, from 1 to 3."""
    return key_hash("\t" + char)


def label_of(word: Morpheme) -> str:
    if word.repair.startswith("mimetic"):
        return "mimetic"
    return _LABELS.get(word.pos, "unknown" if word.unknown else "")


class Describer:
    def __init__(self, key: Callable[[str], str], loanword_zipf: Callable[[str], float], names: Sequence[int]) -> None:
        self._key, self._loanword_zipf, self._names = key, loanword_zipf, names
        self._use_in_names = lru_cache(10_000)(lambda char: find(names, name_kanji_hash(char)))

    def describe(self, word: Morpheme, letter: str, lexeme: int = -1) -> Word:
        surface, forms, key = word.surface, list[WordForm](), ""
        for kind, text, reading in reversed(last_forms(word)):
            key = self._key(text)
            forms.insert(0, WordForm(kind, sound_of(reading) if reading else 0, list(map(ord, key))))
        scripts = shape = reduce(or_, map(_scripts_of, set(key)))
        is_honorific = word.base in honorifics() and word.pos in _NOMINAL
        flags, word_class = _of_kind(word.pos, word.traits, word.unknown, word.repair, scripts, is_honorific)
        stem = stem_class(word)
        flags |= _of_text(word) | layout.STEM_WORD * bool(stem)
        if surface in UNITS and word.pos is Pos.SYMBOL:
            # The ranker has learned to pass over punctuation, which is what some analyzers call %.
            word_class += _POS[Pos.SUFFIX] - _POS[Pos.SYMBOL]
        word_class |= (forms[0].kind == layout.FROZEN) << 11
        loose = forms[0]
        if scripts == _KATAKANA:
            shape |= bisect_right(_FAMILIAR, self._loanword_zipf(key)) << layout.FAMILIARITY_SHIFT
            if (loosely := loose_key(key)) != key:
                loose = WordForm(layout.PLAIN, 0, list(map(ord, loosely)))
        if flags & layout.NAME_PART:
            kinds = find(self._names, key_hash(key))
            kinds *= kinds != PLACE  # A place that is one word is judged as that word.
            shape |= kinds << layout.NAME_SHIFT
            if scripts == _KANJI and not (kinds or len(key) == 1 or word.pos is Pos.NAME or word.unknown):
                flags &= ~layout.NAME_PART  # It is a plain word, which no one has as a name.
            elif scripts == _KANJI:  # Kanji are familiar as far as names use them.
                shape |= min(map(self._use_in_names, key)) << layout.FAMILIARITY_SHIFT
        return Word(
            flags=flags,
            length=len(surface),
            initial=ord(surface[0]),
            final=ord(key[-1]),
            letter=ord(letter),
            surface=text_hash(key),
            base=text_hash(word.base),
            word_class=word_class,
            shape=shape,
            stem=text_hash(str(stem)),
            lexeme=lexeme,
            forms=forms,
            loose=loose,
        )


@lru_cache(maxsize=10_000)
def _scripts_of(char: str) -> int:
    holds = is_hiragana(char), is_katakana(char), is_kanji(char), _IS_LATIN(char), _IS_DIGIT(char), _IS_SIGN(char)
    return sum([1 << bit for bit, held in enumerate(holds) if held])


@lru_cache(maxsize=10_000)
def _of_kind(
    pos: Pos, traits: frozenset[Trait], is_unknown: bool, repair: str, scripts: int, is_honorific: bool
) -> tuple[int, int]:
    """The flags and the class that many words share."""
    word = Morpheme("", "", pos=pos, traits=traits, unknown=is_unknown, repair=repair)
    label, is_person = label_of(word), Trait.PERSON in traits
    name_like = (scripts == _KANJI or (is_person and scripts & (_HIRAGANA | _KANJI) > 0)) and not is_honorific
    flags = (
        layout.CONTENT * is_content(word)
        | layout.NUMERAL * (pos is Pos.NUMBER)
        | layout.NAME_PART * ((name_like or scripts == _KATAKANA) and not repair)
        | layout.KATAKANA * (scripts == _KATAKANA and not repair)
        | layout.PERSON * is_person
        | layout.HONORIFIC * is_honorific
        | layout.REPAIRED * bool(repair)
        | layout.PHRASAL * (pos in GRAMMAR or pos in INFLECTING)
        | layout.NEEDS_HOST * (pos is Pos.PREFIX and scripts == _HIRAGANA)
        | layout.MIMETIC * (label == "mimetic")
        | layout.LABELS.index(label) << layout.LABEL_SHIFT
    )
    return flags, _POS[pos] + sum(map(_TRAITS.__getitem__, traits)) | is_unknown << 12 | is_honorific << 13


def _of_text(word: Morpheme) -> int:
    """The other flags."""
    surface = word.surface
    return (
        layout.FULL_STOP * (surface in FULL_STOPS)
        | layout.JOINER * (surface in _JOINERS)
        | layout.GAP * is_gap(word)
        | layout.FOREIGN_START * bool(_IS_FOREIGN(surface[0]))
        | layout.FOREIGN_END * bool(_IS_FOREIGN(surface[-1]))
        | layout.ENDING * may_be_ending(word)
        | layout.SYMBOLS * (is_clump(word) or surface in counter_cuts())
        | layout.TE_STEM * (written(word)[-1] == "っ" and word.pos is Pos.VERB)
    )


@cache
def honorifics() -> frozenset[str]:
    return frozenset(row["word"] for row in data_rows("honorifics.tsv"))
