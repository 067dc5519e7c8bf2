"""What else a stretch can be: other words for its kana, however they are cut, and other readings of its kanji."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import HIRAGANA, KANJI, is_hiragana, swap_ending, unvoiced
from rulec.lexicon import INFLECTING, Morpheme, Pos
from rulec.link.describing import GIVEN_NAME
from rulec.link.inflection import inflection
from rulec.memo import Memo
from rulec.reports.unifying.occurrences import WordPlace
from rulec.reports.unifying.spellings import CACHED, WrittenForm, is_familiar
from rulec.table.file import Table
from rulec.table.hashing import find, key_hash
from rulec.table.records import Spelling

_OPEN, _CASE, _NOUN, _PREDICATE = "open", "case", "noun", "predicate"
_NO_PARTICLE = "no-particle"  # お茶のんでる
_BEFORE_WORD = (_OPEN, _CASE, _NO_PARTICLE)
_GRAMMAR = [
    (text, row["after"].split(), row["next"]) for row in data_rows("kana-grammar.tsv") for text in row["text"].split()
]
_ENDINGS = sorted(
    {row["cut"] for row in data_rows("inflection-classes.tsv") if row["kind"] not in ("", "kuru") and row["cut"]}
)
_FREE_STANDING = frozenset({Pos.ADVERB, Pos.ADNOMINAL, Pos.CONJUNCTION})
_NOUNS = frozenset({Pos.NOUN, Pos.PRONOUN, Pos.ADJECTIVAL})
_KANA_AHEAD = re.compile(f"[{HIRAGANA}]*").match
_AFTER_NOUN = [text for text, states, _ in _GRAMMAR if _NOUN in states]
_KANJI_AHEAD = re.compile(f"[{KANJI}]*").match
_BEHIND, _AHEAD = 3, 10  # kana beyond the word that another cut may take in
_LONGEST_STEM = 8
_SHORT = 2  # kana


class _Reading(NamedTuple):
    """One way to take the first characters of a text for a word."""

    length: int
    state: str  # as in kana-grammar.tsv
    spelling: Spelling


class _Question(NamedTuple):
    kana: str  # the stretch of hiragana around those that would change
    before: tuple[tuple[str, ...], ...]  # the possible states at each place up to the first that would change
    end: int  # of those that would change
    form_end: int
    goes_on: bool  # whether the word goes on in kanji after the stretch
    entry_id: str
    kanji: frozenset[str]


class Rivals:
    def __init__(self, table: Table) -> None:
        self._index = index = table.index
        self._names = table.integers("names")
        self._by_sound = _Lexicon(index.read)
        self._by_letters = _Lexicon(lambda key: [each for each, derived in index.spelled(key) if not derived])
        self._cuts = Memo(self._other_cut, CACHED)

    def of_kana(self, text: str, word: WordPlace, span: tuple[int, int], entry_id: str, kanji: frozenset[str]) -> str:
        """Another word without these kanji that the hiragana in `span` may be, or be part of. Or ""."""
        start, end = span
        first = start
        while first > max(0, start - _BEHIND) and is_hiragana(text[first - 1]):
            first -= 1
        stop = _KANA_AHEAD(text, start, end + _AHEAD).end()  # type: ignore[union-attr]
        before = [_states_after(text[max(0, at - _BEHIND) : at], at > word.start) for at in range(first, start + 1)]
        form_end = min(word.form_end, stop)
        question = _Question(
            text[first:stop], tuple(before), end - first, form_end - first, stop < word.end, entry_id, kanji
        )
        return self._cuts[question]

    def is_given_name(self, text: str) -> bool:
        return bool(find(self._names, key_hash(text)) & GIVEN_NAME)

    def of_katakana(self, spelling: WrittenForm, entry_id: str) -> str:
        """Another word that is written in katakana so, or that sounds so and is short. Or ""."""
        others = self._by_letters.listed[spelling.text] + self._by_sound.listed[spelling.sound] * (
            len(spelling.sound) <= _SHORT
        )
        listings = (self._index.listing(each.listing) for each in others)
        return next((each.headword for each in listings if each.id != entry_id), "")

    def of_loanword(self, text: str, preferred: str) -> str:
        """A word that is spelled `text` and never `preferred`: ボール is a ball too, and ボウル only a bowl. Or ""."""
        index = self._index
        shared = {index.entry_id(each.listing) for each, _ in index.spelled(preferred)}
        others = {index.entry_id(each.listing) for each, _ in index.spelled(text) if is_familiar(each)}
        return f"another {text}" if shared and others - shared else ""

    def of_kanji(self, text: str, start: int, end: int, spelling: WrittenForm) -> str:
        """Another reading of the inflected word at `text[start:end]`: おこなう for the 行った of 行く. Or ""."""
        stem = spelling.text.rstrip("".join(filter(is_hiragana, spelling.text)))
        sound = unvoiced(swap_ending(spelling.sound, spelling.text, stem))
        for length, _, other in self._by_letters.readings[text[start : end + is_hiragana(text[end : end + 1])]]:
            is_word = other.commonness and other.profile.pos[:1] != (Pos.SUFFIX,)
            if is_word and length >= end - start and other.text.startswith(stem):
                theirs = unvoiced(swap_ending(other.reading, other.text, stem))
                if not theirs.startswith(sound):
                    return other.reading
        return ""

    def of_noun(self, text: str, start: int, end: int, spelling: WrittenForm) -> str:
        """The kanji as a noun that is read otherwise, and the kana as its particle: 今日 + は, 曲 + って. Or ""."""
        stop = _KANJI_AHEAD(text, start, end).end()  # type: ignore[union-attr]
        nouns = (
            each for each in self._by_letters.listed[text[start:stop]] if _NOUNS.intersection(each.profile.pos[:1])
        )
        if stop == end or not any(each.commonness and not spelling.sound.startswith(each.reading) for each in nouns):
            return ""
        particles = (each for each in _AFTER_NOUN if text.startswith(each, stop) and stop + len(each) >= end)
        return next((f"{text[start:stop]} + {each}" for each in particles), "")

    def _other_cut(self, question: _Question) -> str:
        """Look for a chain of words and grammar that covers the kana and their endings without the word itself."""
        kana, start = question.kana, len(question.before) - 1
        paths = [
            step
            for at in range(start, -1, -1)
            for state in question.before[at]
            for step in self._steps(question, at, state)
            if step[0] > start
        ]
        seen = set()
        for at, state, words in paths:
            may_stop = (at == len(kana) and not question.goes_on) or state in (_OPEN, _CASE, _PREDICATE)
            if at >= question.form_end and may_stop:
                return words
            if (at, state) not in seen:
                seen.add((at, state))
                paths += [(to, after, f"{words} + {text}") for to, after, text in self._steps(question, at, state)]
        return ""

    def _steps(self, question: _Question, at: int, state: str) -> Iterator[tuple[int, str, str]]:
        """Where each word or piece of grammar that may come next ends, the state after it, and how it is written."""
        for text, states, after in _GRAMMAR:
            if state in states and question.kana.startswith(text, at):
                yield at + len(text), after, text
        for length, after, spelling in self._by_sound.readings[question.kana[at:]] if state in _BEFORE_WORD else ():
            # Short rare words would fit almost anywhere, so they count only in the word's own place.
            is_likely = (
                spelling.commonness
                or length > _SHORT
                or (at == len(question.before) - 1 and at + length >= question.form_end)
            )
            is_same = at < question.end and self._is_same(spelling, question.entry_id, question.kanji)
            if is_likely and not is_same and not (state == _NO_PARTICLE and after == _NOUN):
                yield at + length, after, spelling.text

    def _is_same(self, spelling: Spelling, entry_id: str, kanji: frozenset[str]) -> bool:
        """A word that has the same kanji is no rival, since they are right for it too: 例え + ば for 例えば."""
        listing = self._index.listing(spelling.listing)
        return listing.id == entry_id or bool(kanji and kanji <= set(listing.headword))


class _Lexicon:
    """The familiar words with which a text may start, in any inflected form."""

    def __init__(self, lookup: Callable[[str], Sequence[Spelling]]) -> None:
        self.listed = Memo[str, list[Spelling]](lambda key: _one_each(lookup(key)), CACHED)
        self._inflecting = Memo(self._with_stem, CACHED)
        self.readings = Memo[str, list[_Reading]](lambda text: list(self._readings(text)), CACHED)

    def _readings(self, text: str) -> Iterator[_Reading]:
        for length in range(1, min(len(text), _LONGEST_STEM) + 1):
            stem = text[:length]
            # Nobody writes 目 or 手 in kana.
            for spelling in self.listed[stem] if length > 1 else ():
                if not _NOUNS.isdisjoint(spelling.profile.pos):
                    yield _Reading(length, _NOUN, spelling)
                if not _FREE_STANDING.isdisjoint(spelling.profile.pos[:1]):
                    yield _Reading(length, _OPEN, spelling)
            for word, spelling in self._inflecting[stem]:
                if form := _form_length(word, text):
                    yield _Reading(form, _PREDICATE, spelling)

    def _with_stem(self, stem: str) -> list[tuple[Morpheme, Spelling]]:
        return [
            (Morpheme(stem, stem + ending, pos=Pos.VERB, conjugation=conjugation), spelling)
            for ending in _ENDINGS
            for spelling in self.listed[stem + ending]
            if not INFLECTING.isdisjoint(spelling.profile.pos)
            for conjugation in spelling.profile.conjugations
        ]


def _one_each(spellings: Sequence[Spelling]) -> list[Spelling]:
    """The commonest spelling of each familiar listing."""
    if not spellings:  # So it is with most of the forms that are tried.
        return []
    best: dict[int, Spelling] = {}
    for spelling in sorted(filter(is_familiar, spellings), key=lambda each: -each.commonness):
        best.setdefault(spelling.listing, spelling)
    return list(best.values())


def _form_length(word: Morpheme, text: str) -> int:
    """Of the longest form of the word that starts the text, or 0."""
    rest = text[len(word.surface) :]
    beyond, steps = inflection(word, [Morpheme(kana, kana) for kana in rest]) or (0, ())
    length = max(len(word.surface) + beyond if steps else 0, len(word.base) * text.startswith(word.base))
    # Only 行く has the form 行っ, and ころ for 凝ろう is too rare.
    is_strained = word.base[-1] == "く" and rest[:1] == "っ" and word.base[-2] not in "いゆ行"
    if is_strained or (steps[-1:] == ("volitional",) and text[length - 1] not in "うい"):
        return 0
    # A bare stem such as い or おき ends a clause, so no more kana follow it.
    is_bare = steps[-1:] in (("continuative",), ("imperative",)) and not text.startswith(word.base)
    return 0 if length < 2 or (is_bare and is_hiragana(text[length : length + 1])) else length


def _states_after(text: str, is_in_word: bool) -> tuple[str, ...]:
    """Those in which the text before a place may leave the grammar. No new word starts after the 押し of 押しつける."""
    if not text[-1:].isalnum():
        return (_OPEN,)
    if not is_hiragana(text[-1]):
        return (_NOUN,) if is_in_word else (_NOUN, _NO_PARTICLE)
    found = {
        after for grammar, states, after in _GRAMMAR if text.endswith(grammar) and (_NOUN in states or not is_in_word)
    }
    return tuple(sorted((found or {_NOUN, _PREDICATE}) | (set() if is_in_word else {_OPEN})))
