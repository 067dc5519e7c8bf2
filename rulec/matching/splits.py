"""The full method's splits. Unlike the published ones, each part must carry its share of the word's reading."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.cuts import MAX_WORD, best_cut
from rulec.japanese.kana import all_kana, has_kanji, is_hiragana, is_kanji, is_katakana, reading_key, unvoiced
from rulec.lexicon import Morpheme, Pos
from rulec.matching.reasons import Proposal
from rulec.matching.variation import is_loanword
from rulec.table.index import Index

Lookup = Callable[[Morpheme], list[Proposal]]


class Proposed(NamedTuple):
    """The proposals for `base[start:end]` of a word."""

    start: int
    end: int
    proposals: list[Proposal]


_GLUE = data_rows("glue.tsv")
_GLUED_BEFORE, _GLUED_AFTER = (tuple({row[side] for row in _GLUE} - {""}) for side in ("before", "after"))
_COMPOUNDS = {Pos.NOUN, Pos.ADJECTIVAL, Pos.SUFFIX, Pos.VERB, Pos.ADJECTIVE}
_LISTED = {"same-kanji", "same-spelling", "loanword", "okurigana", "okurigana-dropped"}
_DOUBTFUL = {"other-reading", "clashing-pos", "irregular", "affix-for-word"}
_AS_AFFIX = {"same-pos", "listed-pos"}

# A cut is as likely as its words. A lone kanji's own frequency says little, so it goes by (is last, is an affix).
_LONE_ZIPF = {(False, False): 2.0, (False, True): 3.7, (True, False): 4.0, (True, True): 4.5}
_RARE_ZIPF, _FAMILIAR_ZIPF = 2.0, 3.3
_BIGRAM_WEIGHT = 0.2
_SHORTEST_KANA = 3  # イン and ター are words too, but rarely the parts of one
_SHORTEST_TERM = 4  # so many kana seldom occur inside another word by chance
_CANNOT_START = frozenset("ァィゥェォャュョッンー")
_BETWEEN_PARTS = ("・", "が", "を", "に")


def split(word: Morpheme, index: Index, lookup: Lookup) -> list[Proposed]:
    """A word that the thesaurus lacks, as a listed word with something glued on (お + 湯) or as a compound."""
    katakana = is_loanword(word.base.replace("・", ""))
    if is_organisation(word):
        parts = _compound(word._replace(pos=Pos.NOUN), index, lookup)
        is_plain = all(end - start > 1 and any("common-entry" in p.reasons for p in own) for start, end, own in parts)
        return _as_split(parts if parts and is_plain else _last_word(word, lookup))
    guessed_name = katakana and word.unknown  # the analyzer tags an unknown word by its script alone
    if (word.pos in (Pos.NAME, Pos.NUMBER) and not guessed_name) or not 2 <= len(word.base) <= MAX_WORD:
        return []
    if guessed_name:
        word = word._replace(pos=Pos.NOUN)
    parts = _unglued(word, lookup) or (_compound(word, index, lookup) if word.pos in _COMPOUNDS else [])
    if guessed_name and (not parts or _may_be_name(word.base, parts, index)):
        parts = _familiar_ends(word.base, index, lookup)
    return _as_split(parts)


def is_organisation(word: Morpheme) -> bool:
    """Whether it is a long name in kanji that is no person's or place's."""
    return (
        word.pos is Pos.NAME
        and not word.traits
        and not word.unknown
        and _SHORTEST_TERM <= len(word.base) <= MAX_WORD
        and has_kanji(word.base)
    )


def _last_word(word: Morpheme, lookup: Lookup) -> list[Proposed]:
    """The common noun that ends a name and says what it names: 大学 in 淑徳大学."""
    sound = unvoiced(reading_key(word.reading))
    for start in range(2, len(word.base) - 1):
        text = word.base[start:]
        if _may_be_part(word.base, start, len(word.base)):
            common = [
                each
                for each in _sound(lookup(Morpheme(text, text, pos=Pos.NOUN)), text)
                if "common-entry" in each.reasons
            ]
            if read_so := [each for each in common if sound.endswith(unvoiced(each.spelling.reading))]:
                return [Proposed(start, len(word.base), read_so)]
    return []


def _as_split(parts: Sequence[Proposed]) -> list[Proposed]:
    return [
        Proposed(start, end, [Proposal(each.spelling, "split", ("split", *each.reasons)) for each in proposals])
        for start, end, proposals in parts
        if proposals
    ]


def _may_be_name(base: str, parts: Sequence[Proposed], index: Index) -> bool:
    """Unknown katakana is mostly names. A plain compound is made of familiar words, spelled as they are listed."""
    firsts = [part.proposals[0] for part in parts if part.proposals]
    if any("selected" in each.reasons and len(each.spelling.text) >= _SHORTEST_TERM for each in firsts):
        return False
    if "・" in base or any("loanword" in each.reasons for each in firsts):  # ボーダ + フォン
        return True
    return min(_zipf(index, base[start:end]) for start, end, _ in parts) < _FAMILIAR_ZIPF


def _familiar_ends(base: str, index: Index, lookup: Lookup) -> list[Proposed]:
    """The long, familiar words that start and end a name: グループ in ユニマットグループ.

    A glossary's terms are not sought so, since the rest may be no word and the term there by accident.
    """

    def longest(spans: Iterable[tuple[int, int]]) -> list[Proposed]:
        for start, end in spans:
            if _is_familiar(index, text := base[start:end]) and base[end : end + 1] not in _CANNOT_START:
                found = _sound(lookup(Morpheme(text, text, pos=Pos.NOUN)), text)
                proposals = [each for each in found if "glossary" not in each.reasons]
                return [Proposed(start, end, proposals)] if proposals else []
        return []

    last = longest((start, len(base)) for start in range(_SHORTEST_KANA, len(base) - _SHORTEST_TERM + 1))
    room = last[0].start if last else len(base) - _SHORTEST_KANA
    return longest((0, end) for end in range(room, _SHORTEST_TERM - 1, -1)) + last


def _zipf(index: Index, text: str) -> float:
    listed = [spelling.frequency / 10 for spelling, _ in index.spelled(index.folder.key(text))]
    return max([index.loanword_zipf(text), *listed])


def _sound(proposals: list[Proposal], text: str) -> list[Proposal]:
    kept = (each for each in proposals if not _LISTED.isdisjoint(each.reasons) and _DOUBTFUL.isdisjoint(each.reasons))
    # Kana has many chance parts, so only everyday words and a thesaurus's longer terms count.
    is_term = len(text) >= _SHORTEST_TERM
    return [p for p in kept if has_kanji(text) or "common-entry" in p.reasons or (is_term and "selected" in p.reasons)]


def _unglued(word: Morpheme, lookup: Lookup) -> list[Proposed]:
    base = word.base
    for row in _GLUE if base.startswith(_GLUED_BEFORE) or base.endswith(_GLUED_AFTER) else ():
        before, after = row["before"], row["after"]
        if not (base.startswith(before) and base.endswith(after) and word.pos in row["pos"].split()):
            continue
        start, end = len(before), len(base) - len(after)
        text = base[start:end]
        if not text or (all_kana(text) and len(text) < int(row["kana"] or MAX_WORD)):
            continue
        reading = word.reading[len(before) : len(word.reading) - len(after)]
        if targets := _sound(lookup(Morpheme(text, text, reading, Pos(row["core"]))), text):
            return [Proposed(start, end, targets)]
    return []


def _compound(word: Morpheme, index: Index, lookup: Lookup) -> list[Proposed]:
    base = word.base
    if not (has_kanji(base) or is_katakana(base[0])):
        return []
    reading = reading_key(word.reading) if has_kanji(base) else ""
    if len(base) == 2 and word.pos is not Pos.SUFFIX and base[0] not in "同両各":
        return []  # two kanji are one word, unless they are counters (番 + 目) or point back (同 + 社)
    if is_loanword(base.replace("・", "")) and not _has_listed_ends(index, base):
        return []
    sounds = index.furigana.cuts(base, reading) if reading else {}

    @cache
    def part(start: int, end: int) -> list[Proposal]:
        text, last = base[start:end], end == len(base)
        if not _may_be_part(base, start, end) or (sounds and (start not in sounds or end not in sounds)):
            return []
        if len(text) == 1 and start and not last:
            return []
        key = index.folder.key(text)
        if not (_is_listed(index, key) or is_hiragana(text[-1])):
            return []
        piece = Morpheme(text, text, reading[sounds[start] : sounds[end]] if sounds else "", Pos.NOUN)
        if last and word.conjugation:
            piece = piece._replace(pos=word.pos, conjugation=word.conjugation)
        elif len(text) == 1:
            piece = piece._replace(pos=Pos.SUFFIX if last else Pos.PREFIX)
        return _sound(lookup(piece), text)

    def score(start: int, end: int) -> float | None:
        text = base[start:end]
        if text in _BETWEEN_PARTS:
            return 0.0 if text == "・" or (word.conjugation and start) else None  # 気 + に + 入る
        if not _may_be_part(base, start, end):
            return None
        # A familiar loanword may be a part though the thesaurus lacks it: カスタム + ディレクティブ.
        if not (targets := part(start, end)) and not _is_familiar(index, text):
            return None
        if len(text) > 1:
            zipf = _zipf(index, text)
        else:
            zipf = _LONE_ZIPF[bool(start), not _AS_AFFIX.isdisjoint(targets[0].reasons)]
        return (max(zipf, _RARE_ZIPF) - 9) * math.log(10) + _BIGRAM_WEIGHT * index.bigrams.log_probability(text)

    if len(base) == 2:
        return [Proposed(0, 1, part(0, 1)), Proposed(1, 2, part(1, 2))] if part(0, 1) and part(1, 2) else []
    cut = best_cut(base, score) or ()
    return [Proposed(start, end, part(start, end)) for start, end in cut if base[start:end] not in _BETWEEN_PARTS]


def _has_listed_ends(index: Index, base: str) -> bool:
    """A quick way to see that most foreign names have no cut."""

    def is_listed(text: str) -> bool:
        return _is_listed(index, text) or _is_familiar(index, text)

    places = range(_SHORTEST_KANA, len(base) - _SHORTEST_KANA + 1)
    return any(is_listed(base[:at]) for at in places) and any(is_listed(base[at:]) for at in places)


def _is_listed(index: Index, key: str) -> bool:
    """With or without a final long vowel."""
    return index.has_spelling(key) or index.has_spelling(key[:-1] if key[-1] == "ー" else key + "ー")


def _is_familiar(index: Index, text: str) -> bool:
    return len(text) > 1 and index.loanword_zipf(text) >= _FAMILIAR_ZIPF


def _may_be_part(base: str, start: int, end: int) -> bool:
    if is_kanji(base[start]):
        return base[start] != "々"
    if not is_katakana(base[start]) or "・" in base[start:end]:
        return False
    # A short loanword counts where the script or a dot bounds it: バス + 停.
    if end - start == 2:
        return not any(all_kana(base[at : at + 1]) for at in (start - 1, end) if at >= 0)
    return end - start >= _SHORTEST_KANA
