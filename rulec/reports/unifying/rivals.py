"""What else a stretch of text can be: other words for its kana, however they are cut, and other readings of its kanji."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import HIRAGANA, is_hiragana, swap_ending
from rulec.lexicon import INFLECTING, Morpheme, Pos
from rulec.link.inflection import inflection
from rulec.memo import Memo
from rulec.reports.unifying.spellings import CACHED, WrittenForm, is_familiar
from rulec.table.index import Index
from rulec.table.records import Spelling

_OPEN, _CASE, _NOUN, _PREDICATE = "open", "case", "noun", "predicate"
_GRAMMAR = [
    (text, row["after"].split(), row["next"]) for row in data_rows("kana-grammar.tsv") for text in row["text"].split()
]
_ENDINGS = sorted({row["cut"] for row in data_rows("inflection-classes.tsv") if len(row["cut"]) == 1})
_FREE_STANDING = frozenset({Pos.ADVERB, Pos.ADNOMINAL, Pos.CONJUNCTION})
_NOUNS = frozenset({Pos.NOUN, Pos.PRONOUN, Pos.ADJECTIVAL})
_KANA_AHEAD = re.compile(f"[{HIRAGANA}]*").match
_BEHIND, _AHEAD = 3, 10  # kana beyond the word that another cut may take in
_LONGEST_STEM = 8
_SHORT = 2  # kana


class _Reading(NamedTuple):
    """One way to take the first characters of a text for a word."""

    length: int
    state: str  # as in kana-grammar.tsv
    spelling: Spelling


class Rivals:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._by_sound = _Lexicon(index.read)
        self._by_letters = _Lexicon(lambda key: [each for each, derived in index.spelled(key) if not derived])
        self._cuts = Memo(self._other_cut, CACHED)

    def of_kana(self, text: str, span: tuple[int, int], form_end: int, entry_id: str, kanji: frozenset[str]) -> str:
        """Another word that the hiragana in `span` may be, or be part of, which `kanji` would not spell. Or ""."""
        start, end = span
        first = start
        while first > max(0, start - _BEHIND) and is_hiragana(text[first - 1]):
            first -= 1
        stop = _KANA_AHEAD(text, start, end + _AHEAD).end()  # type: ignore[union-attr]
        places = start - first, end - first, min(max(end, form_end), stop) - first
        before = _states_after(text[max(0, start - _BEHIND) : start])
        return self._cuts[text[first:stop], *places, before, entry_id, kanji]

    def of_katakana(self, spelling: WrittenForm, entry_id: str) -> str:
        """Another word that is written in katakana so, or that sounds so and is short. Or ""."""
        others = self._by_letters.listed[spelling.text] + self._by_sound.listed[spelling.sound] * (
            len(spelling.sound) <= _SHORT
        )
        listings = (self._index.listing(each.listing) for each in others)
        return next((each.headword for each in listings if each.id != entry_id), "")

    def of_loanword(self, text: str, preferred: str) -> str:
        """A common word that is spelled `text` and never `preferred`: ボール is a ball too, and ボウル only a bowl."""
        shared = {self._index.entry_id(each.listing) for each, _ in self._index.spelled(preferred)}
        others = (self._index.listing(each.listing) for each in self._by_letters.listed[text] if each.commonness)
        return next((f"another {each.headword}" for each in others if shared and each.id not in shared), "")

    def of_kanji(self, text: str, start: int, end: int, spelling: WrittenForm) -> str:
        """Another reading of the inflected word at `text[start:end]`: おこなう for the 行った of 行く. Or ""."""
        stem = spelling.text.rstrip("".join(filter(is_hiragana, spelling.text)))
        sound = swap_ending(spelling.sound, spelling.text, stem)
        for length, _, other in self._by_letters.readings[text[start : end + _AHEAD]]:
            is_rival = length >= end - start and other.text.startswith(stem)
            if is_rival and swap_ending(other.reading, other.text, stem) != sound:
                return other.reading
        return ""

    def _other_cut(self, question: tuple[str, int, int, int, tuple[str, ...], str, frozenset[str]]) -> str:
        """Look for a chain of words and grammar that covers the kana and their endings without the word itself."""
        kana, start, end, form_end, before, entry_id, kanji = question

        def steps(at: int, state: str) -> Iterator[tuple[int, str, str]]:
            yield from ((at + len(text), after, text) for text, after in _grammar_at(kana, at, state))
            if state in (_OPEN, _CASE):
                for length, after, spelling in self._by_sound.readings[kana[at:]]:
                    # Rare words would fit almost anywhere, so they count only in the word's own place.
                    is_likely = spelling.commonness or (at == start and at + length >= form_end)
                    if is_likely and not (at < end and self._is_same(spelling, entry_id, kanji)):
                        yield at + length, after, spelling.text

        paths = [step for state in before for step in steps(start, state)]
        paths += [
            step for at in range(start) for state in (_OPEN, _NOUN) for step in steps(at, state) if step[0] > start
        ]
        seen = set()
        for at, state, words in paths:
            if at >= form_end and (at == len(kana) or state in (_OPEN, _CASE, _PREDICATE)):
                return words
            if (at, state) not in seen:
                seen.add((at, state))
                paths += [(to, after, f"{words} + {text}") for to, after, text in steps(at, state)]
        return ""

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
                if not _FREE_STANDING.isdisjoint(spelling.profile.pos):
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
    best: dict[int, Spelling] = {}
    for spelling in sorted(filter(is_familiar, spellings), key=lambda each: -each.commonness):
        best.setdefault(spelling.listing, spelling)
    return list(best.values())


def _form_length(word: Morpheme, text: str) -> int:
    """Of the longest form of the word that starts the text, or 0."""
    rest = text[len(word.surface) :]
    beyond, steps = inflection(word, [Morpheme(kana, kana) for kana in rest]) or (0, ())
    length = max(len(word.surface) + beyond if steps else 0, len(word.base) * text.startswith(word.base))
    # A bare stem such as い or おき ends a clause, so no more kana follow it.
    is_bare = steps[-1:] in (("continuative",), ("imperative",)) and not text.startswith(word.base)
    return 0 if length < 2 or (is_bare and is_hiragana(text[length : length + 1])) else length


def _grammar_at(kana: str, at: int, state: str) -> Iterator[tuple[str, str]]:
    return ((text, after) for text, states, after in _GRAMMAR if state in states and kana.startswith(text, at))


def _states_after(text: str) -> tuple[str, ...]:
    """Those in which the text before a word may leave the grammar."""
    if not text[-1:].isalnum():
        return (_OPEN,)
    if not is_hiragana(text[-1]):
        return _OPEN, _NOUN
    found = {after for grammar, _, after in _GRAMMAR if text.endswith(grammar)}
    return tuple(sorted({_OPEN, *(found or (_NOUN, _PREDICATE))}))
