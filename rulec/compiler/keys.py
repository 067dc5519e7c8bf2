"""The keys under which a spelling is found, among them those of spellings that no dictionary bothers to list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from rulec.analyzers import Tokenizer
from rulec.data import data_rows
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.furigana import FuriganaAligner, Kanji, Ruby
from rulec.japanese.kana import is_hiragana, is_kanji
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Trait
from rulec.matching.merges import MISCUT_FORM, last_forms
from rulec.matching.variation import has_loanword, is_loanword, loanword_key
from rulec.table.records import Spelling

_OLD_FORM_RARITY = 8  # times fewer words than today's form, for a kanji to be folded away
_LONGEST_VARIED = 10  # characters; nobody varies a proverb
_INFLECTING_TAIL = re.compile("[^ぁ-ん]{3}[ぁ-ん]+$").search  # 阿呆 + 臭い
_OKURIGANA = re.compile("(?<=[一-鿿])[ぁ-ん]{1,4}$").search
_CONTINUATIVE = "いきぎしちびみりえけげせめれ"
_COMPOUND = re.compile(f"([一-鿿]{{1,2}})[{_CONTINUATIVE}]?([一-鿿])([ぁ-ん]+)").fullmatch
_FAMILIAR = 25  # ten times the Zipf value of a word that books for children would use
_ITERATION = re.compile(r"(..)々々|(.)々|(.)\3")

_NEGATIVES = data_rows("negatives.tsv")
# A particle or a noun makes it a phrase. A lone verb's negative must be common, as いけない is.
_IS_NEGATIVE_PHRASE = re.compile(
    "(.*[がにをはもので].*|.*[^ぁ-ん][^ぁ-ん]い?|.+し[^ぁ-ん])(ない|無い)(?<=....)"
).fullmatch
_NEGATABLE = frozenset({Pos.PHRASE, Pos.ADJECTIVE, Pos.AUXILIARY})
_INFLECTED = {(row["conjugation"], row["ending"]): row["forms"].split() for row in data_rows("inflected-forms.tsv")}
_NEVER_FOR_KANJI = frozenset(row["kana"] for row in data_rows("false-halves.tsv"))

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
    spellings: Sequence[Spelling],
    folder: CharacterFolds,
    furigana: FuriganaAligner,
    everyday: set[str],
    tokenizer: Tokenizer | None = None,
) -> Keys:
    """Those, and as "varied" the keys of spellings that an analyzer shreds, which only merges find: だ捕, 取組む."""
    keys, varied = own_keys(enumerate(spellings), folder), []
    seen = {(key, spellings[number].listing, spellings[number].pivot) for key, number, _ in keys["spelled"]}
    for number, spelling in enumerate(spellings):
        if "unmatched" in spelling.profile.marks:
            continue
        others = list(_others(spelling, furigana, everyday))
        if tokenizer and (short := _least_okurigana(spelling, furigana)) and len(tokenizer.analyze(short)) > 1:
            others.append((short, "okurigana-dropped"))
        if tokenizer and spelling.profile.conjugations and _is_familiar(spelling):
            texts = [text for text, how in others if how not in ("in-kana", "other-negative")]
            texts += [spelling.text] * ("analyzer-word" not in spelling.profile.marks)
            forms = (form for text in texts for form in _miscut_forms(folder.key(text), spelling, tokenizer))
            others += [(form, MISCUT_FORM) for form in forms]
        for text, how in others:
            if (key := folder.key(text), spelling.listing, spelling.pivot) not in seen:
                seen.add((key, spelling.listing, spelling.pivot))
                varied.append((key, number, how))
    return keys | {"varied": varied}


def _is_familiar(spelling: Spelling) -> bool:
    """Whether it is a word that is used often enough to be met in unusual spellings."""
    is_used = "common-entry" in spelling.profile.marks or spelling.frequency >= _FAMILIAR
    return is_used and Pos.PHRASE not in spelling.profile.pos


def _miscut_forms(text: str, spelling: Spelling, tokenizer: Tokenizer) -> Iterator[str]:
    """The inflected forms in which the analyzer misses the word, as it does in 冷 + かっ (買う) + た."""
    for conjugation in sorted(spelling.profile.conjugations) if is_kanji(max(text)) else ():
        for form in _INFLECTED.get((conjugation, text[-1]), ()):
            stem, run = text[:-1] + form.partition("-")[0], ""
            # No word starts with を, so it gives a context without joining the word.
            for before, word in pairwise(tokenizer.analyze(f"を{text[:-1]}{form.replace('-', '')}")):
                if len(run + word.surface) >= len(stem):
                    is_found = any(run + last == text for _, last, _ in last_forms(word))
                    if run and not is_found and is_hiragana(stem[-1]) and not _is_sound_cut(before, word):
                        yield run + word.surface
                    break
                run += word.surface


def _is_sound_cut(before: Morpheme, word: Morpheme) -> bool:
    """脱出 + し is hardly ever 脱け出す, nor 来 + たら 来たる."""
    if word.conjugation is Conjugation.SURU:
        return Trait.SURU in before.traits and len(before.base) > 1
    return before.pos in (Pos.VERB, Pos.AUXILIARY) and word.pos in GRAMMAR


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
    if text[0] == "何" and spelling.reading.startswith("なん") and not is_kanji(text[1:2] or "ん"):
        yield "何ん" + text[1:], "okurigana-added"
    if not 2 <= len(text) <= _LONGEST_VARIED or not spelling.reading or "irregular" in marks:
        return
    if "ordinary" in marks and marks.isdisjoint(("headword", "common-entry", "jmdict-spelling", "usually-kana")):
        return  # a lesser spelling of a rare word
    yield from _varied(spelling, furigana, everyday)
    if _is_familiar(spelling):
        yield from _other_okurigana(spelling, furigana)
    if "common-entry" in marks and len(spelling.reading) >= 3 and "usually-kana" not in marks:
        yield spelling.reading, "in-kana"


def _other_okurigana(spelling: Spelling, furigana: FuriganaAligner) -> Iterator[tuple[str, str]]:
    """With one kana less or more after the last kanji: 冷い, 美くしい."""
    if not (found := _OKURIGANA(spelling.text)):
        return
    front, tail, reading = spelling.text[: found.start()], found[0], spelling.reading
    short = front + tail[1:]
    is_long = len(tail) > 2 and spelling.profile.conjugations  # KANJIDIC2 cannot confirm 横わる.
    if len(tail) > 1 and not _is_all_ending(tail, spelling) and (is_long or furigana.is_regular(short, reading)):
        yield short, "okurigana-dropped"
    if spelling.commonness and len(front) == 1 and len(sound := reading.removesuffix(tail)) > 2:
        yield front + sound[-1] + tail, "okurigana-added"


def _least_okurigana(spelling: Spelling, furigana: FuriganaAligner) -> str:
    """A familiar compound with no okurigana but those that inflect: 舌打 for 舌打ち, and 召上る for 召し上がる."""
    if not (found := _COMPOUND(spelling.text)) or not _is_familiar(spelling) or "irregular" in spelling.profile.marks:
        return ""
    first, last, tail = found.groups()
    if spelling.profile.conjugations:
        is_droppable = len(tail) > 1 and not _is_all_ending(tail, spelling)
    else:
        is_droppable = len(tail) == 1 and tail in _CONTINUATIVE
    short = first + last + tail[1:]
    return short if is_droppable and furigana.is_regular(short, spelling.reading) else ""


def _is_all_ending(okurigana: str, spelling: Spelling) -> bool:
    """The し of 美しい and the べ of 食べる belong to the ending, so they are always written."""
    return okurigana == "しい" or (len(okurigana) == 2 and Conjugation.ICHIDAN in spelling.profile.conjugations)


def _varied(spelling: Spelling, furigana: FuriganaAligner, everyday: set[str]) -> Iterator[tuple[str, str]]:
    text, reading = spelling.text, spelling.reading
    runs = sum(kanji for kanji, _ in groupby(text, is_kanji))
    rare = [char for char in text if is_kanji(char) and char not in everyday and char != "々"]
    phrase = Pos.PHRASE in spelling.profile.pos and len(text) > 3
    tailed = not INFLECTING.isdisjoint(spelling.profile.pos) and _INFLECTING_TAIL(text)
    is_main = spelling.commonness or "headword" in spelling.profile.marks
    halved = is_main and 2 <= sum(map(is_kanji, text)) <= 3 and "々" not in text and _is_familiar(spelling)
    if (runs < 2 and len(rare) != 1 and not (phrase or halved or tailed)) or not (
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
        is_rare = ruby.text in rare and sum(map(is_kanji, text)) > 1
        if stands_out or is_rare or (halved and _may_be_kana(spelling, rubies, at)):
            yield rewritten(at, at + 1, reading[ruby.start : ruby.end]), "kana-for-one-kanji"
        if _droppable(rubies[at : at + 3]):
            yield rewritten(at + 1, at + 2, ""), "okurigana-dropped"


def _may_be_kana(spelling: Spelling, rubies: Sequence[Ruby], at: int) -> bool:
    """The first or last kanji of a compound, unless its kana would mostly be grammar: 遠まき, but not 人で for 人出."""
    before, after = ([ruby for ruby in side if is_kanji(ruby.text[0])] for side in (rubies[:at], rubies[at + 1 :]))
    kana = spelling.reading[rubies[at].start : after[0].start if after else None]
    if bool(before) == bool(after) or not rubies[at].regular or len(kana) < 2 or kana in _NEVER_FOR_KANJI:
        return False
    # Only common words are tried without okurigana, since Chinese compounds are so many and sound so alike.
    return bool(spelling.commonness) or is_hiragana(min(spelling.text))


def _droppable(rubies: Sequence[Ruby]) -> bool:
    """The り of 取り組む, but not a particle: the が of 腹が立つ."""
    if len(rubies) < 3 or not is_kanji(rubies[2].text[0]):
        return False
    return is_hiragana(rubies[1].text[0]) and rubies[1].text in _CONTINUATIVE + "っん"
