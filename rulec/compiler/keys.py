"""The keys under which a spelling is found, among them those of spellings that no dictionary bothers to list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from rulec.data import data_rows
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.furigana import FuriganaAligner, Kanji, Ruby
from rulec.japanese.kana import is_hiragana, is_kanji
from rulec.lexicon import INFLECTING, Morpheme, Pos
from rulec.matching.variation import has_loanword, is_loanword, loanword_key
from rulec.table.records import Spelling

_OLD_FORM_RARITY = 8  # times fewer words than today's form, for a kanji to be folded away
_LONGEST_VARIED = 10  # characters; nobody varies a proverb
_INFLECTING_TAIL = re.compile("[^ぁ-ん]{3}[ぁ-ん]+$").search  # 阿呆 + 臭い
_LONG_OKURIGANA = re.compile("(?<=[一-鿿])(?:[ろかまわら](?=しい$)|(?<=...)[がわま](?=る$))").search  # 恐しい, ぶら下る
_ITERATION = re.compile(r"(..)々々|(.)々|(.)\3")

_NEGATIVES = data_rows("negatives.tsv")
# A particle or a noun makes it a phrase. A lone verb's negative must be common, as いけない is.
_IS_NEGATIVE_PHRASE = re.compile(
    "(.*[がにをはもので].*|.*[^ぁ-ん][^ぁ-ん]い?|.+し[^ぁ-ん])(ない|無い)(?<=....)"
).fullmatch
_NEGATABLE = frozenset({Pos.PHRASE, Pos.ADJECTIVE, Pos.AUXILIARY})

Keys = dict[str, list[tuple[str, int, str]]]


def old_kanji(kanji: Mapping[str, Kanji], everyday: set[str], lexicon: Iterable[Morpheme]) -> dict[str, str]:
    """The kanji to replace before analysis (經 → 経): variants of everyday ones that the analyzer all but lacks."""
    uses = Counter(char for word in lexicon if word.pos is not Pos.NAME for char in word.base)
    folds = {}
    for old, facts in kanji.items():
        if old not in everyday:
            current = [new for new in facts.variants if new in everyday and _same_kanji(facts, kanji[new])]
            if len(current) == 1 and uses[old] * _OLD_FORM_RARITY <= uses[current[0]]:
                folds[old] = current[0]
    return folds


def _same_kanji(one: Kanji, other: Kanji) -> bool:
    """KANJIDIC2 also calls kanji variants that only look alike."""
    shared = set(one.readings).intersection(other.readings)
    return 2 * len(shared) > len(one.readings) or bool(shared and set(one.meanings).intersection(other.meanings))


def own_keys(spellings: Iterable[tuple[int, Spelling]], folder: CharacterFolds) -> Keys:
    """The keys of numbered spellings just as they are listed."""
    keys: Keys = {"spelled": [], "read": [], "borrowed": []}
    for number, spelling in spellings:
        if "unmatched" in spelling.profile.marks:
            continue
        keys["spelled"].append((key := folder.key(spelling.text), number, ""))
        if (twin := _ITERATION.sub(_iterated, key)) != key:
            keys["spelled"].append((twin, number, "iteration-mark"))
        if spelling.reading:
            keys["read"].append((spelling.reading, number, ""))
        if is_loanword(key) or has_loanword(key):
            keys["borrowed"].append((loanword_key(key), number, ""))
    return keys


def full_keys(
    spellings: Sequence[Spelling], folder: CharacterFolds, furigana: FuriganaAligner, everyday: set[str]
) -> Keys:
    """Those, and as "varied" the keys of spellings that an analyzer shreds, which only merges find: だ捕, 取組む."""
    keys, varied = own_keys(enumerate(spellings), folder), []
    seen = {(key, spellings[number].listing, spellings[number].pivot) for key, number, _ in keys["spelled"]}
    for number, spelling in enumerate(spellings):
        for text, how in _others(spelling, furigana, everyday) if "unmatched" not in spelling.profile.marks else ():
            if (key := folder.key(text), spelling.listing, spelling.pivot) not in seen:
                seen.add((key, spelling.listing, spelling.pivot))
                varied.append((key, number, how))
    return keys | {"varied": varied}


def _iterated(found: re.Match[str]) -> str:
    """人々 as 人人, and 人人 as 人々."""
    if repeated := found[1] or found[2]:
        return repeated * 2
    return found[3] + "々" if is_kanji(found[3]) else found[0]


def _others(spelling: Spelling, furigana: FuriganaAligner, everyday: set[str]) -> Iterator[tuple[str, str]]:
    text, marks = spelling.text, spelling.profile.marks
    is_set = _IS_NEGATIVE_PHRASE(text) or ("common-entry" in marks and len(text) > 3 and text.endswith("ない"))
    if is_set and not _NEGATABLE.isdisjoint(spelling.profile.pos or _NEGATABLE):
        row = next(row for row in _NEGATIVES if text.endswith(row["ending"]))
        yield from ((text.removesuffix(row["ending"]) + ending, "other-negative") for ending in row["others"].split())
    if not 2 <= len(text) <= _LONGEST_VARIED or not spelling.reading or "irregular" in marks:
        return
    if "ordinary" in marks and marks.isdisjoint(("headword", "common-entry", "jmdict-spelling", "usually-kana")):
        return  # a lesser spelling of a rare word
    yield from _varied(spelling, furigana, everyday)
    if "common-entry" in marks and spelling.profile.conjugations and (found := _LONG_OKURIGANA(text)):
        yield text[: found.start()] + text[found.start() + 1 :], "okurigana-dropped"
    if "common-entry" in marks and len(spelling.reading) >= 3 and "usually-kana" not in marks:
        yield spelling.reading, "in-kana"


def _varied(spelling: Spelling, furigana: FuriganaAligner, everyday: set[str]) -> Iterator[tuple[str, str]]:
    text, reading = spelling.text, spelling.reading
    runs = sum(kanji for kanji, _ in groupby(text, is_kanji))
    rare = [char for char in text if is_kanji(char) and char not in everyday and char != "々"]
    phrase = Pos.PHRASE in spelling.profile.pos and len(text) > 3
    inflects = not INFLECTING.isdisjoint(spelling.profile.pos)
    # An analyzer keeps an inflecting stem whole, whatever its okurigana.
    extends = spelling.commonness and is_hiragana(text[-1]) and not inflects
    tailed = inflects and _INFLECTING_TAIL(text)
    if (runs < 2 and len(rare) != 1 and not (phrase or extends or tailed)) or not (
        rubies := furigana.align(text, reading)
    ):
        return

    def rewritten(start: int, end: int, replacement: str) -> str:
        return "".join(r.text for r in rubies[:start]) + replacement + "".join(r.text for r in rubies[end:])

    for at, ruby in enumerate(rubies):
        if not is_kanji(ruby.text[0]):
            continue
        alone = not any(is_kanji(r.text[0]) for r in (*rubies[max(0, at - 1) : at], *rubies[at + 1 : at + 2]))
        stands_out = (alone and (runs > 1 or phrase)) or (tailed and at == len(rubies) - 2)
        if stands_out or (ruby.text in rare and sum(map(is_kanji, text)) > 1):
            yield rewritten(at, at + 1, reading[ruby.start : ruby.end]), "kana-for-one-kanji"
        if _droppable(rubies[at : at + 3]):
            yield rewritten(at + 1, at + 2, ""), "okurigana-dropped"
        if extends and runs == 1 and at == len(rubies) - 2 and ruby.end - ruby.start > 2:
            yield rewritten(at, at + 1, ruby.text + reading[ruby.end - 1]), "okurigana-added"


def _droppable(rubies: Sequence[Ruby]) -> bool:
    """The り of 取り組む, but not a particle: the が of 腹が立つ."""
    if len(rubies) < 3 or not is_kanji(rubies[2].text[0]):
        return False
    return is_hiragana(rubies[1].text[0]) and rubies[1].text in "いきぎしちびみりえけげせめれ"
