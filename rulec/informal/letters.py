"""One letter for each word, and the patterns of letters at which an analysis may be broken.

Searching a string of letters is far quicker than looking at each word.

| Letter | Word                                    | Letter | Word                                           |
| ------ | --------------------------------------- | ------ | ---------------------------------------------- |
| x      | broken in any context (ゃ, ビールーー)  | t      | starts like an ending that follows っ (た)     |
| -      | a stray ー or 〜                        | Q      | starts with っ                                 |
| q      | ends in っ, and needs an ending (きっ)  | a      | an adverb or a conjunction in hiragana (まず)  |
| i      | ends in っ, and is a word (あっ)        | n      | a noun or verb of two kana, ending in o (もろ) |
| m      | has a held vowel (なー)                 | g      | other grammar                                  |
| v      | a bare vowel (え)                       | h      | other hiragana                                 |
| s      | an adjective's stem (寒)                | L      | long katakana                                  |
| k      | short katakana                          | .      | other Japanese                                 |
| K      | short katakana, unknown                 | p      | all the rest, and either end of a text         |
"""

from __future__ import annotations

import re

from rulec.informal.lexicons import Confirm, Lexicons
from rulec.japanese.kana import HIRAGANA, KATAKANA, VOWEL_OF, has_kanji, is_hiragana, is_kanji
from rulec.lexicon import GRAMMAR, Conjugation, Morpheme, Pos, Trait

# Every branch starts with a plain letter, which lets the search skip all other letters at once.
SITES = re.compile(
    r"""x
    | - (?<=[^pL]-)
    | q (?!t)
    | s (?=p)
    | v (?<=[^p]v)
    | n (?=t)
    | i (?: (?=[hangqQ]) | (?<=[hnsv]i) )
    | m (?: (?=[hangtqvmi]) | (?<=[hantv.]m) | (?<=pgm) )
    | K (?<![kKL]K) [kK]*+ (?!L)                          # a whole run of short katakana
    | k (?<![kKL]k) (?: [kK]++ (?!L) | (?=[hanQvq]) )
    | p (?!ap) [hangt]{1,3} (?=p)                         # a phrase that may be a clipped adjective: やば
    """,
    re.VERBOSE,
)

_KANA = re.compile(f"[{HIRAGANA}{KATAKANA}]")
_KATAKANA = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*")
_HELD = re.compile("[ぁ-ん][ーぁぃぅぇぉ]")
# Loanwords often end in アー or イー, but seldom in these.
_DRAWN_OUT = re.compile("ーー|...(?<=[ンクグスズツトドブプムル])ー$")
SMALL = "ぁぃぅぇぉっゃゅょゎー"
_LONGEST_SWAP = 8  # characters of a native word that is written in katakana


def letter_of(lexicons: Lexicons, confirm: Confirm | None, word: Morpheme) -> str:
    surface, pos = word.surface, word.pos
    if "一" <= surface[-1] <= "鿿" and "一" <= surface[0] <= "鿿" and pos is not Pos.ADJECTIVE:
        return "."  # Half of all words end here.
    if surface[0] in "〜～" or not surface.strip("ー〜～~"):  # MeCab makes one word of ～！.
        return "-"
    if _KATAKANA.fullmatch(surface):
        if not word.unknown:
            return "L" if len(surface) > 3 else "k"
        return "x" if _DRAWN_OUT.search(surface) else "L" if len(surface) > _LONGEST_SWAP else "K"
    if surface.isascii() or not (is_kanji(surface[0]) or _KANA.search(surface) or has_kanji(surface)):
        return "p"
    if is_unknown_kana(word) or surface in SMALL:
        return "x"
    if surface[-1] == "っ":
        return "i" if is_hiragana(surface[0]) and lexicons.listed(surface) else "q"
    if pos is Pos.ADJECTIVE and surface + "い" == word.base:
        return "s"
    if _HELD.search(surface):
        unlinked = confirm and pos not in GRAMMAR and not confirm(word)
        return "x" if unlinked else "m"
    return _hiragana_letter(word) if is_hiragana(surface[0]) else "."


def _hiragana_letter(word: Morpheme) -> str:
    surface, pos = word.surface, word.pos
    if surface in ("え", "ええ") or (pos in (Pos.INTERJECTION, Pos.OTHER) and surface in ("あ", "い", "う", "お")):
        return "v"
    if pos is Pos.INTERJECTION:
        return "."
    if surface[0] == "っ":
        return "Q"
    if surface[0] in "たて" or (surface[0] in "ちと" and (pos in GRAMMAR or Trait.BOUND in word.traits)):
        return "t"
    if pos in (Pos.ADVERB, Pos.CONJUNCTION):
        return "a"
    if pos in (Pos.NOUN, Pos.NAME, Pos.VERB) and len(surface) == 2 and VOWEL_OF.get(surface[-1]) == "お":
        return "n"
    return "g" if pos in GRAMMAR or word.conjugation is Conjugation.SURU else "h"


def is_unknown_kana(word: Morpheme) -> bool:
    """Whether this is hiragana that the analyzer does not know. MeCab may put a whole clause into one such word."""
    return word.unknown and (is_hiragana(word.surface[0]) or (word.surface[0] == "ー" and len(word.surface) > 1))
