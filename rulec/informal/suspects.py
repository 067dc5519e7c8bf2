"""Finding where an analysis looks broken, at almost no cost to text where it does not."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from rulec.informal import mimetics
from rulec.informal.lexicons import Lexicons
from rulec.lexicon import GRAMMAR, Conjugation, Morpheme, Pos, Token, Trait
from rulec.memo import Memo
from rulec.text.kana import HIRAGANA, KANJI, KATAKANA, is_hiragana, to_hiragana

BROKEN, DOUBTFUL = "!", "?"
"""A broken token may be rewritten. A doubtful one is a word, so it may only turn out to be part of a longer one."""

_MEMO_SIZE = 200_000
_LETTER = re.compile(f"[{HIRAGANA}{KATAKANA}{KANJI}]")
_KATAKANA = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*")
_MARKS = re.compile("[ー〜～~]+")
_HELD = re.compile("[ぁ-ん][ーぁぃぅぇぉ]")
_SMALL = "ぁぃぅぇぉっゃゅょゎー"
_TWICE = re.compile("([ぁ-ん][ぁ-ん][ぁ-ん]??)\\1")
_LONGEST_SWAP = 8
_RARELY_KATAKANA = {Pos.ADJECTIVE, Pos.ADVERB, Pos.INTERJECTION, Pos.ADNOMINAL, Pos.CONJUNCTION, Pos.PRONOUN}

# Each token is given one letter, and these expressions run over the letters of a piece:
#   x broken by itself          - a stray ー, 〜           q ends in っ (きっ)     s an adjective's stem (寒)
#   m a word with a held vowel (なー)                      v a bare vowel (え)   i ends in っ and is a word (あっ)
#   t starts like an ending that follows っ (た, ちゃう)    Q starts with っ        g other grammar in hiragana
#   h other hiragana            k short katakana            K the same, unknown     L long katakana
#   . other Japanese            p punctuation and the rest
_SITES = re.compile(
    "(?P<broken>x|(?<=[^pL])-|q(?!t)|s(?=p|$)|(?<=[^p])v(?![^p]))"
    "|(?P<held>m(?=[hgtqvmi])|i(?=[hgqQ])|(?<=[h.])m)"
    "|(?P<katakana>(?<![kKL])(?:K[kK]*|k[kK]+|k(?=[hQvq]))(?![kKL]))"
    "|(?P<exclaimed>(?<![^p])[hgt]{1,3}(?![^p]))"
)


class Spotter:
    """Grades the tokens that a sound change or a mimetic may have shredded."""

    def __init__(self, lexicons: Lexicons, confirm: Callable[[Morpheme], float] | None) -> None:
        self._lexicons, self._confirm = lexicons, confirm
        self._letter_of = Memo(self._letter, _MEMO_SIZE).__getitem__
        self._swapped = Memo(self._may_be_swapped, _MEMO_SIZE)
        self._clipped = Memo(self._may_be_clipped, _MEMO_SIZE)

    def grades(self, piece: str, morphemes: Sequence[Morpheme]) -> dict[int, str]:
        """BROKEN or DOUBTFUL, by the index of the morpheme."""
        letters = "".join(map(self._letter_of, morphemes))
        grades = {}
        for site in _SITES.finditer(letters):
            first, end = site.span()
            if site.lastgroup == "broken":
                following = morphemes[end].surface if end < len(morphemes) else ""
                if letters[first] != "q" or not following.startswith(("た", "て", "ちゃ")):  # 言っ + ちゃっ + た
                    grades[first] = BROKEN
            elif site.lastgroup == "held":
                before = morphemes[first - 1]
                negation = first and before.pos is Pos.VERB and before.surface != before.base  # 知らねー
                grades[first] = BROKEN if negation else DOUBTFUL
            else:
                text = "".join([morpheme.surface for morpheme in morphemes[first:end]])
                if site.lastgroup == "exclaimed":
                    suspect = len(text) < 6 and self._clipped[text] and morphemes[end - 1].pos is not Pos.INTERJECTION
                else:
                    ending = morphemes[end].surface[:2] if letters[end : end + 1] in ("h", "Q", "v", "q") else ""
                    suspect = self._swapped[text, ending, letters[first:end] == "k", end - first > 1]
                if suspect:
                    grades.update(dict.fromkeys(range(first, end), BROKEN))
        if twice := _TWICE.search(piece):
            self._grade_repeat(twice, morphemes, grades)
        return grades

    def _letter(self, morpheme: Morpheme) -> str:
        surface, pos = morpheme.surface, morpheme.pos
        if _MARKS.fullmatch(surface):
            return "-"
        if _KATAKANA.fullmatch(surface):
            if len(surface) > (_LONGEST_SWAP if morpheme.unknown else 3):
                return "L"
            return "K" if morpheme.unknown else "k"
        if not _LETTER.search(surface):
            return "p"
        if morpheme.unknown and (is_hiragana(surface[0]) or surface[0] == "ー"):
            return "x"
        if surface in _SMALL:
            return "x"
        if surface[-1] == "っ":
            return "i" if self._lexicons.listed(surface) else "q"  # あっ is a word; きっ needs its た
        if pos is Pos.ADJECTIVE and surface + "い" == morpheme.base:
            return "s"
        if _HELD.search(surface):
            unlinked = self._confirm and pos not in GRAMMAR and not self._confirm(morpheme)
            return "x" if unlinked else "m"
        if not is_hiragana(surface[0]):
            return "."
        if surface in ("え", "ええ") or (pos in (Pos.INTERJECTION, Pos.OTHER) and surface in ("あ", "い", "う", "お")):
            return "v"
        if surface[0] == "っ":
            return "Q"
        if surface[0] in "たて" or (surface[0] in "ちとつ" and (pos in GRAMMAR or Trait.BOUND in morpheme.traits)):
            return "t"
        return "g" if pos in GRAMMAR or morpheme.conjugation is Conjugation.SURU else "h"

    def _may_be_clipped(self, text: str) -> bool:
        """Whether a whole phrase could be an adjective without its い: やば."""
        return len(text) > 1 and Pos.ADJECTIVE in self._lexicons.pos_of(text + "い")

    def _may_be_swapped(self, site: tuple[str, str, bool, bool]) -> bool:
        """Whether katakana, with the start of the hiragana after it, could be a mimetic or a native word."""
        text, ending, known, shredded = site
        pos_of, native = self._lexicons.pos_of, to_hiragana(text)
        for length in range(1, len(ending) + 1):
            if not pos_of(native + ending[:length]).isdisjoint((Pos.ADJECTIVE, Pos.VERB)):
                return True  # ウトい, ハマって
        if known or len(text) < 3:
            return False
        plain = native.replace("っ", "").replace("ー", "")
        repeated = native.startswith(plain[len(plain) // 2 :][:1]) and (
            mimetics.without_emphasis(text) != text or not mimetics.REPEATED.isdisjoint(mimetics.patterns_of(text))
        )
        found = pos_of(native)
        suspect = repeated or found & _RARELY_KATAKANA or (found and shredded) or Pos.ADJECTIVE in pos_of(plain)
        return bool(suspect) and not self._lexicons.listed(text)

    def _grade_repeat(self, twice: re.Match[str], morphemes: Sequence[Morpheme], grades: dict[int, str]) -> None:
        """もちゃもちゃ is cut into も, ちゃ, も, ちゃ: all known, and no word."""
        word = twice[0]
        if mimetics.REPEATED.isdisjoint(mimetics.patterns_of(word)) or self._lexicons.pos_of(word):
            return
        for first, morpheme in enumerate(morphemes):
            if word.startswith(morpheme.surface):
                for end in range(first + 3, first + len(word) + 1):
                    if "".join(part.surface for part in morphemes[first:end]) == word:
                        grades.update(dict.fromkeys(range(first, min(end, len(morphemes))), BROKEN))


def unknown_grades(morphemes: Sequence[Morpheme]) -> dict[int, str]:
    """The published method's suspects: the unknown words that have kana in them."""
    return {
        index: BROKEN
        for index, morpheme in enumerate(morphemes)
        if morpheme.unknown and any("ぁ" <= char <= "ー" for char in morpheme.surface)
    }


def suspect_spans(piece: str, tokens: Sequence[Token]) -> list[tuple[int, int]]:
    """Where a source that knows no sound rules should look: unknown kana, and words that make no sense in a row."""
    spans = [(start, end) for start, end, morpheme in tokens if morpheme.unknown and _is_kana(morpheme.surface[0])]
    for left, right in pairwise(tokens):
        if left.end == right.start:
            if _ends_sentence(left.morpheme) and right.morpheme.pos not in GRAMMAR:
                spans.append((left.start, left.end))  # 今日わ午前
            elif _is_shred(left.morpheme) and _is_shred(right.morpheme):
                spans.append((left.start, right.end))  # どしたの
    merged: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _is_kana(char: str) -> bool:
    return "ぁ" <= char <= "ー" and char != "・"


def _ends_sentence(morpheme: Morpheme) -> bool:
    return morpheme.tag.endswith("-終助詞")


def _is_shred(morpheme: Morpheme) -> bool:
    """One or two kana that are taken for a content word."""
    surface = morpheme.surface
    if len(surface) > 2 or not all(map(_is_kana, surface)):
        return False
    return morpheme.pos not in GRAMMAR and Trait.BOUND not in morpheme.traits
