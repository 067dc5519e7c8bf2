"""The vocabulary that every part shares: parts of speech, an analyzer's words and a thesaurus's entries.

Readings are hiragana with ー kept, and empty when unknown. The records are named tuples because the
linker hashes millions of them and must import quickly.
"""

from enum import StrEnum
from typing import NamedTuple


class Pos(StrEnum):
    """The coarse parts of speech that analyzers and thesauri are both mapped to."""

    NOUN = "noun"
    PRONOUN = "pronoun"  # 彼, これ
    NAME = "name"  # 東京, 山田
    NUMBER = "number"  # 三, 2011
    ADJECTIVAL = "adjectival"  # 静か: the stem of a な-adjective, without だ
    VERB = "verb"
    ADJECTIVE = "adjective"  # 高い
    ADVERB = "adverb"
    ADNOMINAL = "adnominal"  # この, 大きな
    CONJUNCTION = "conjunction"
    INTERJECTION = "interjection"
    PREFIX = "prefix"  # お, 再
    SUFFIX = "suffix"  # 者, 的, and counters; a suffix that inflects is a bound verb or adjective
    PHRASE = "phrase"  # 腹が立つ: only thesauri have these
    PARTICLE = "particle"
    AUXILIARY = "auxiliary"  # た, ます, です, れる, させる
    SYMBOL = "symbol"
    OTHER = "other"


POS_BY_NAME = {pos.value: pos for pos in Pos}
"""It is ten times as quick as calling `Pos`."""

GRAMMAR = frozenset({Pos.PARTICLE, Pos.AUXILIARY, Pos.SYMBOL})
"""Tokens of these kinds are not content words."""

INFLECTING = frozenset({Pos.VERB, Pos.ADJECTIVE})
"""The content words that inflect."""


class Trait(StrEnum):
    """What a fine tag says beyond the coarse POS, in terms that hold for every analyzer."""

    BOUND = "bound"  # leans on the word before it: 非自立 こと and いる, the suffix っぽい
    COUNTER = "counter"  # 匹, 年
    SURU = "suru"  # a noun that takes する: 勉強
    ADVERBIAL = "adverbial"  # a noun that also works as an adverb: 今日
    PERSON = "person"  # 山田
    PLACE = "place"  # 東京


class Conjugation(StrEnum):
    NONE = ""
    GODAN = "godan"  # 書く
    ICHIDAN = "ichidan"  # 食べる
    SURU = "suru"  # する, 愛する, 信ずる
    KURU = "kuru"  # 来る
    ADJECTIVE = "adjective"  # 高い


class Morpheme(NamedTuple):
    """A word as an analyzer gives it, without a position. In a lexicon, `surface` equals `base`."""

    surface: str
    base: str
    reading: str = ""  # of the base form
    pos: Pos = Pos.OTHER
    tag: str = ""  # the analyzer's own fine POS
    traits: frozenset[Trait] = frozenset()
    conjugation: Conjugation = Conjugation.NONE
    unknown: bool = False
    curated: str = ""  # the spelling that the analyzer's makers chose for the base form
    standard: str = ""  # set by informal repair: what `surface` stands for (すごい for すごーーい)
    repair: str = ""  # set by informal repair: the rule that found it
    rival: "Morpheme | None" = None  # set by informal repair where it is in doubt: the other word that this may be


class Token(NamedTuple):
    """A morpheme at `text[start:end]`, in code points of the caller's own text."""

    start: int
    end: int
    morpheme: Morpheme


class Form(NamedTuple):
    """One way to write and read an entry."""

    spelling: str
    reading: str = ""
    pos: tuple[Pos, ...] = ()  # only where this form has fewer than its entry
    commonness: float = 0.0  # from 0 (unmarked) to 1, by the thesaurus's own marks
    irregular: bool = False  # marked as rare, outdated or wrong
    inferred: bool = False  # the reading is rulec's guess, not the thesaurus's
    search_only: bool = False  # text may be matched by it, but it is never shown as a headword
    unmatched: bool = False  # listed as a synonym, but text that has it must not lead to the entry


class SemanticClass(NamedTuple):
    id: str  # 1.3101, kept as text
    name: str = ""
    path: tuple[str, ...] = ()  # names from the top of the hierarchy down to this class


class Sense(NamedTuple):
    """One meaning of an entry."""

    glosses: tuple[str, ...] = ()  # ("to carry", "to bring")
    pos: tuple[Pos, ...] = ()  # empty where it is the entry's
    tags: tuple[str, ...] = ()  # usage and field in plain words: vulgar, archaic, usually kana, computing
    spellings: tuple[str, ...] = ()  # if any, the sense is restricted to these
    readings: tuple[str, ...] = ()  # the same for readings


class Entry(NamedTuple):
    """What a thesaurus lists under one id. The first form is the headword; an empty `pos` fits any word."""

    id: str
    forms: tuple[Form, ...]
    pos: tuple[Pos, ...] = ()  # the main one first
    classes: tuple[SemanticClass, ...] = ()
    glosses: tuple[str, ...] = ()  # one a sense
    conjugations: frozenset[Conjugation] = frozenset()
    traits: frozenset[Trait] = frozenset()
    usually_kana: bool = False  # its main sense is normally written in kana
    senses: tuple[Sense, ...] = ()  # one for each of `glosses`, where the thesaurus says more than the definition
