"""Limits that no cost can outweigh. Short kana spell some word by chance, so each change is kept to where it occurs."""

from __future__ import annotations

import re
from collections.abc import Set

from rulec.informal.lexicons import Lexicons, ListedRow
from rulec.japanese.kana import VOWEL_OF, has_kanji, to_hiragana, to_katakana
from rulec.lexicon import GRAMMAR, Pos

# What surrounds a word, as far as it matters.
OPENS = "opens"  # it starts a phrase
MID_PHRASE = "mid-phrase"  # its last change belongs at the end of a phrase, and yet words follow: たまー + に
FINAL = "final"  # its last sound is changed, and the phrase ends there
BEFORE_I = "before-i"  # い follows it
EXCLAIMED = "exclaimed"  # it starts like an exclamation: おー + それ

TRAILING = frozenset({"drawl", "catch"})
"""Changes that leave the word itself alone."""

_EXPRESSIVE = {Pos.ADJECTIVE, Pos.ADVERB, Pos.ADJECTIVAL, Pos.INTERJECTION}
_LOOKS_INFORMAL = re.compile("[ぁ-ん][ーぁぃぅぇぉ]|.っ(?![たて])|[ァ-ン][ぁ-ん]|(..+)\\1|わあ$|ええ$")


def is_shredded_word(listing: ListedRow) -> bool:
    """Whether this is a word of JMdict alone that looks like a sound change, as ほっこり looks like ほこり."""
    spelling = listing.word.morpheme.surface
    return listing.origin != "analyzer" and bool(_LOOKS_INFORMAL.search(spelling)) and spelling != to_katakana(spelling)


def zipf_of(lexicons: Lexicons, listing: ListedRow) -> int:
    """てきとう is rare in kana, but the word is common."""
    spelling, vocabulary = listing.word.morpheme.surface, lexicons.vocabulary
    return vocabulary.zipf(spelling) or 3 * (
        (len(spelling) > 3 and vocabulary.is_common(spelling)) or listing.origin == "common"
    )


def is_plausible(lexicons: Lexicons, listing: ListedRow, rules: Set[str], setting: Set[str]) -> bool:
    """Whether anyone would write this word with these changes."""
    word = listing.word.morpheme
    spelling, pos = word.surface, word.pos
    length = len(spelling) + has_kanji(spelling)
    zipf = zipf_of(lexicons, listing)
    phrase = listing.origin == "phrase"
    if pos in (Pos.SYMBOL, Pos.NAME, Pos.NUMBER, Pos.OTHER, Pos.PREFIX) or spelling[0] in "ぁぃぅぇぉー":
        return False
    if pos in GRAMMAR and OPENS in setting and length < 3:
        return False  # わー is no particle
    if (
        rules <= TRAILING
        and MID_PHRASE in setting
        and pos in (Pos.VERB, Pos.NOUN)
        and VOWEL_OF.get(spelling[-1]) == "い"
    ):
        return False  # は + さみー + な is not 挟み or 鋏
    if rules <= TRAILING:
        cry = OPENS in setting and length == 2 and zipf < 4 and pos is not Pos.INTERJECTION  # ひえー is not 冷え
        return (length > 1 or pos in GRAMMAR) and not phrase and not cry
    if length < 2 and not rules <= {"volitional", "small-kana", *TRAILING}:
        return False
    if pos is Pos.ADJECTIVE and spelling + "い" == word.base and BEFORE_I in setting:
        return False  # ヤバ + い
    if spelling[-1] == "っ" and "katakana" not in rules and pos is not Pos.INTERJECTION:
        return False  # なー + って is not なって
    expressive = pos in _EXPRESSIVE or spelling[: length // 2] * 2 == spelling
    for rule in rules:
        match rule:
            case "exclamation":
                fits = OPENS in setting
            case "clipped" | "clipped-bare" | "fusion-short":  # おおー is not 多い
                fits = length > 2 and spelling == word.base and not _is_exclamation(lexicons, spelling[:-1])
            case "stretch" | "fusion-rare" | "small-kana" if EXCLAIMED in setting:
                whole = rule == "small-kana" and length > 3  # まぁまぁ
                fits = (
                    whole
                    or (pos is Pos.INTERJECTION and not phrase)
                    or (pos is Pos.ADJECTIVE and len(rules) == 1 and rule == "stretch")
                )
            case "stretch":
                fits = zipf > 0 or (pos in _EXPRESSIVE and length > 2)
            case "sokuon":  # 赤っ恥 and はしっこ are words of their own
                fits = length > 2 and not phrase and expressive
            case "fusion-rare":
                fits = length > 2 and zipf > 3
            case "like-syllables" | "short-final":  # nothing in the text points to these
                fits = length > 3 and zipf > 0 and len(rules) == 1
            case "katakana":
                fits = length > 2 and (len(rules) == 1 or expressive)
            case "hiragana":
                fits = length > 2 and zipf > 0 and "ー" in spelling[:-1] and rules <= {rule, "wave", "drawl"}
            case "wave":
                fits = length > 2 and (pos in _EXPRESSIVE or spelling == to_katakana(spelling))
            case _:
                fits = True
        if not fits:
            return False
    return True


def _is_exclamation(lexicons: Lexicons, spelling: str) -> bool:
    return any(word.morpheme.pos is Pos.INTERJECTION for word in lexicons.model.words[spelling] or ())


def is_new_mimetic(lexicons: Lexicons, spelling: str) -> bool:
    """Whether kana of a mimetic's shape are neither a listed word nor a plain one said twice (でもでも, きたきた)."""
    if lexicons.pos_of(to_hiragana(spelling)) or lexicons.pos_of(to_katakana(spelling)):
        return False
    half = spelling[: len(spelling) // 2]
    if half * 2 != spelling:
        return True
    inflected = half[-1] in "たてだ" and Pos.VERB in lexicons.pos_of(half[:-1])
    phrase = not lexicons.pos_of(half).isdisjoint((Pos.CONJUNCTION, Pos.INTERJECTION))
    return not inflected and len(set(spelling)) > 1 and lexicons.vocabulary.zipf(half) < 4 and not phrase
