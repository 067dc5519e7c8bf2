"""Hard limits on repairs, which apply whatever the costs.

A few kana nearly always spell some word by chance, so each change is allowed only for words that tend to undergo it.
"""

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
AFTER_OBJECT = "after-object"  # を comes before it
IN_UNKNOWN = "in-unknown"  # it overlaps hiragana that the analyzer does not know: に + ゃんこ

TRAILING = frozenset({"drawl", "catch"})
"""Changes that leave the word itself alone."""

UNMARKED = frozenset({"like-syllables", "short-final"})
"""Changes that leave no mark in the text. They fit almost anywhere, so they are never combined with another rule."""

_EXPRESSIVE = {Pos.ADJECTIVE, Pos.ADVERB, Pos.ADJECTIVAL, Pos.INTERJECTION}
_OFTEN_CHINESE = {Pos.NOUN, Pos.ADJECTIVAL, Pos.SUFFIX, Pos.VERB}
_LOOKS_INFORMAL = re.compile("[ぁ-ん][ーぁぃぅぇぉ]|.っ(?![たて])|[ァ-ン][ぁ-ん]|(..+)\\1|わあ$|ええ$")


def is_shredded_word(lexicons: Lexicons, listing: ListedRow, setting: Set[str]) -> bool:
    """Whether a word that only JMdict lists may be taken as it is written.

    It must look like a sound change, as ほっこり looks like ほこり, or explain kana that the analyzer does not know.
    """
    spelling, pos = listing.word.morpheme.surface, listing.word.morpheme.pos
    if listing.origin == "analyzer" or spelling == to_katakana(spelling):
        return False
    is_new = listing.origin != "phrase" and spelling[-1] != "ー" and not lexicons.model.words[spelling]
    if IN_UNKNOWN in setting and is_new and (len(spelling) > 2 or lexicons.vocabulary.zipf(spelling)):
        return True
    is_short_noun = pos is Pos.NOUN and morae(spelling) < 3  # ぱー and きー are mostly the ends of nicknames.
    return not is_short_noun and bool(_LOOKS_INFORMAL.search(spelling))


def morae(spelling: str) -> int:
    return len(spelling) - sum(map(spelling.count, "ゃゅょ"))


def zipf_of(lexicons: Lexicons, listing: ListedRow) -> int:
    """How frequent a word is. A common word that is rare in kana, such as てきとう, counts as 3."""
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
    if pos is Pos.ADJECTIVE and spelling != word.base and spelling[-1] in "きう" and spelling + "い" != word.base:
        return False  # These forms are literary, so すきー is not 酸い.
    if pos is Pos.ADJECTIVE and AFTER_OBJECT in setting and FINAL in setting:
        return False  # 餌をくれー is not 暗い.
    if pos in GRAMMAR and OPENS in setting and length < 3:
        return False  # わー is no particle
    if (
        rules <= TRAILING
        and MID_PHRASE in setting
        and pos in (Pos.VERB, Pos.NOUN)
        and VOWEL_OF.get(spelling[-1]) == "い"
    ):
        return False  # は + さみー + な is not 挟み or 鋏
    if length == 2 and zipf < 4 and rules & TRAILING and pos is not Pos.INTERJECTION:
        is_usual_noun = pos is Pos.NOUN and rules <= TRAILING and lexicons.vocabulary.zipf_in_kanji(spelling) > 4
        if not is_usual_noun and (OPENS in setting or pos in (Pos.NOUN, Pos.VERB)):
            return False  # ひえー is a cry and not 冷え, while うみー is 海.
    if rules <= TRAILING:
        return (length > 1 or pos in GRAMMAR) and not phrase
    if length < 2 and not rules <= {"volitional", "small-kana", *TRAILING}:
        return False
    if pos is Pos.ADJECTIVE and spelling + "い" == word.base and BEFORE_I in setting:
        return False  # ヤバ + い
    if pos is Pos.ADJECTIVE and spelling + "い" == word.base and rules & {"stretch", "sokuon"} and FINAL not in setting:
        return False  # おー + それ is not おそ + れ
    if spelling[-1] == "っ" and rules.isdisjoint(("katakana", "western-past")) and pos is not Pos.INTERJECTION:
        return False  # なー + って is not なって
    expressive = pos in _EXPRESSIVE or spelling[: length // 2] * 2 == spelling
    for rule in rules:
        match rule:
            case "exclamation":
                fits = OPENS in setting
            case "clipped" | "clipped-bare" | "fusion-short":  # おおー is not 多い
                fits = length > 2 and spelling == word.base and not _is_exclamation(lexicons, spelling[:-1])
                fits = fits and (zipf > 0 or lexicons.listed(spelling) or length > 3)  # 見よー is not 見よい
                fits = fits and (listing.origin == "analyzer" or spelling[-2:] != "たい")  # でしたー is not したい
            case "stretch" | "fusion-rare" | "small-kana" if EXCLAIMED in setting:
                whole = rule == "small-kana" and length > 3  # まぁまぁ
                fits = (
                    whole
                    or (pos is Pos.INTERJECTION and not phrase)
                    or (pos is Pos.ADJECTIVE and len(rules) == 1 and rule == "stretch")
                )
            case "long-mark" if pos in _OFTEN_CHINESE and not has_kanji(spelling):
                # Kana with a long vowel nearly always spell some Chinese loan: ほへー is not 歩兵, nor ほーそう 放送.
                is_two_words = EXCLAIMED in setting and length > 3 and lexicons.vocabulary.zipf(spelling[2:]) > 4
                is_kana_word = morae(spelling) > 3 and listing.origin != "common"  # そうめん
                if morae(spelling) > 2:
                    fits = (is_kana_word or _is_usual_reading(lexicons, word.base)) and not is_two_words
                else:
                    fits = zipf > 4
            case "western-past":
                fits = length > 2 and _is_usual_reading(lexicons, word.base)
            case "stretch":
                fits = zipf > 0 or (pos in _EXPRESSIVE and length > 2)
                if pos is Pos.NOUN and spelling[-1] == "ん":  # Noises end like this: ぶーん is not 分.
                    fits = length > 2 and lexicons.vocabulary.zipf(spelling) > 0
            case "small-kana":  # ひぇ is not 稗.
                fits = length > 2 or zipf > 3 or pos is Pos.INTERJECTION or pos in GRAMMAR
            case "sokuon":  # 赤っ恥 and はしっこ are words of their own
                fits = length > 2 and not phrase and expressive
            case "fusion-rare":
                fits = length > 2 and zipf > 3
            case "like-syllables" | "short-final":  # These need a long, frequent word.
                fits = length > 3 and zipf > 0 and len(rules) == 1 and (IN_UNKNOWN not in setting or FINAL in setting)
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


def _is_usual_reading(lexicons: Lexicons, spelling: str) -> bool:
    """Whether people write these kana, or often use a word that is read so."""
    return lexicons.vocabulary.zipf(spelling) > 0 or lexicons.vocabulary.zipf_in_kanji(spelling) > 3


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
