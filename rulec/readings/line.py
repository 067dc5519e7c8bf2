"""Reads some words: each as its chosen entry is read, and those that have none by rules and dictionaries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.furigana import FuriganaAligner, continuative
from rulec.japanese.kana import has_kanji, is_kanji, is_katakana, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Token, Trait
from rulec.readings.context import has_rule, neighbours, okurigana, rule_for
from rulec.readings.numbers import Number, is_numeral, number_reach, read_number
from rulec.readings.runs import (
    Run,
    before_okurigana,
    changes_sound,
    filled,
    inflected,
    is_read_alike,
    is_voiced,
    overlaid,
    runs_of,
)
from rulec.thesauri.embedded import name_readings, starts_word, word_readings
from rulec.thesauri.kanjidic import chinese_readings

_TRUSTED = 0.9  # the confidence from which a caller's own link is believed
_WITH_OKURIGANA = (Conjugation.GODAN, Conjugation.ADJECTIVE)
_PET_NAME = partial(re.compile("^((?:.[ゃゅょ]?+){2}).+").sub, r"\1")
_HONORIFICS = tuple(row["word"] for row in data_rows("honorifics.tsv") if "readings" in row["also"].split())


class LinkedSpelling(NamedTuple):
    """The spelling and the reading that were chosen for `text[start:end]`."""

    start: int
    end: int
    headword: str
    reading: str
    confidence: float = 1.0


def read_kanji(
    text: str, tokens: Sequence[Token], links: Iterable[LinkedSpelling], rubies: Iterable[Run], aligner: FuriganaAligner
) -> list[Run]:
    """`(start, end, hiragana)` for the kanji of `text`, for a caller with its own links. `rubies` always win."""
    sure = [link for link in links if link.confidence >= _TRUSTED]
    runs = WordReader(text, tokens, range(len(tokens)), sure, aligner).runs() if tokens else []
    return overlaid(text, filled(text, runs, 0, len(text), aligner), sorted(rubies), aligner)


def reach(words: Sequence[Morpheme], link: LinkedSpelling | None) -> tuple[int, int]:
    """How many words before and after these can change their reading. `link` is given if it covers them all."""
    text, last = "".join([word.surface for word in words]), words[-1]
    if link:
        may_be_voiced = len(words) == 1 and is_voiced(last.reading, link.reading)
        return int(may_be_voiced or has_rule(last.base, voicing=link.reading)), int(changes_sound(last))
    if own := number_reach(text):
        return own
    if any(has_rule(word.base) or has_rule("=" + word.surface) for word in words) or has_rule(text):
        return 2, 2
    is_shredded = any(len(word.surface) == 1 or not word.reading for word in words)
    return int(len(words[0].surface) == 1), int(is_shredded or changes_sound(last))


def as_listed(word: Morpheme, link: LinkedSpelling | None, aligner: FuriganaAligner) -> list[Run] | None:
    """The quick way for most words that need no context: those spelled just as their link or the analyzer has them."""
    spelling, reading = link[2:4] if link else (word.base, word.reading)
    if reading and word.base == spelling and not is_numeral(word) and (runs := runs_of(spelling, reading, 0, aligner)):
        return runs if word.surface.startswith(spelling[: runs[-1][1]]) and is_kanji(spelling[0]) else None
    return None


class WordReader:
    """Reads the tokens at `places` from left to right. The other tokens are their context.

    `is_judged` says that the thesaurus has every common word, so the analyzer has mistaken a word with no link.
    """

    def __init__(
        self,
        text: str,
        tokens: Sequence[Token],
        places: range,
        links: Iterable[LinkedSpelling],
        aligner: FuriganaAligner,
        *,
        is_judged: bool = False,
    ) -> None:
        self._text, self._tokens, self._places, self._aligner = text, tokens, places, aligner
        self._is_judged = is_judged
        self._links = {(link.start, link.end): link for link in links if link.reading}
        self._link_ends = dict(sorted(self._links.keys()))
        self._numbers: dict[int, Number] = {}
        self._inside_numbers: set[int] = set()  # No word ends before these tokens: 第一 + 回 is いっかい.
        at, own = places.start, tokens[: places.stop]
        while at < places.stop:
            if number := read_number(text, own, at, self._counter_reading):
                self._numbers[at] = number
                self._inside_numbers.update(range(at + 1, number.stop - number.guessed))
            at = number.stop if number else at + 1

    def runs(self) -> list[Run]:
        """Kanji that are no word get none."""
        at, runs = self._places.start, []
        while at < self._places.stop:
            at, own = self._longest(at)
            runs += own
        return runs

    def chosen(self, first: int, stop: int, link: LinkedSpelling) -> list[Run] | None:
        """The runs of `tokens[first:stop]` as a link reads them, or None if its reading does not fit their spelling."""
        number, spelling = self._numbers.get(first), self._spelling(first, stop)
        if number and number.stop == stop and (runs := number.as_read(self._text, link.reading)):
            return runs
        text, start = self._text[self._tokens[first].start : self._tokens[stop - 1].end], self._tokens[first].start
        for form in dict.fromkeys((spelling, text)):
            # The headword of a synonym or an abbreviation is read otherwise than the text.
            is_own = _kanji_of(link.headword) == _kanji_of(form) or self._aligner.is_regular(form, link.reading)
            if is_own and (runs := self._placed(first, stop, link.reading, form)):
                return runs
        # 泳げる has the stem of 泳ぐ, and とび出し that of 飛び出す.
        stem = text.removesuffix(okurigana(text))
        for form in dict.fromkeys((link.headword, stem + okurigana(link.headword))):
            runs = runs_of(form, link.reading, start, self._aligner)
            is_own = form == link.headword or self._aligner.is_regular(form, link.reading)
            if runs and is_own and form[: runs[-1][1] - start] == stem:
                return inflected(runs, self._tokens[stop - 1].morpheme, self._text)
        return None

    def _counter_reading(self, start: int, end: int) -> str:
        return (
            link.reading if (link := self._links.get((start, end))) and link.headword == self._text[start:end] else ""
        )

    def _longest(self, first: int) -> tuple[int, list[Run]]:
        tokens = self._tokens
        start, number = tokens[first].start, self._numbers.get(first)
        last, link_end = number.stop if number else first + 1, self._link_ends.get(start, 0)
        while last < self._places.stop and (
            tokens[last].end <= link_end or starts_word(self._text[start : tokens[last - 1].end])
        ):
            last += 1
        for stop in range(last, first, -1):
            if not has_kanji(self._text[start : tokens[stop - 1].end]) and not (number and stop == number.stop):
                continue
            if stop not in self._inside_numbers and (runs := self._linked(first, stop)):
                return stop, runs
            if number and stop == number.stop:
                # Where the counter is only a guess, a word of the same spelling is likelier: 百合, 四角.
                word = self._unlinked(first, stop) if number.guessed else self._by_rule(first, stop, "")
                return stop, word or number.runs
            if stop not in self._inside_numbers and (runs := self._unlinked(first, stop)):
                return stop, runs
        return first + 1, list(self._of_parts(tokens[first]))

    def _linked(self, first: int, stop: int) -> list[Run] | None:
        word = self._tokens[first].morpheme
        if not (link := self._links.get((self._tokens[first].start, self._tokens[stop - 1].end))):
            return None
        if stop == first + 1 and first not in self._numbers:
            # The link names the word, but a rule or the analyzer knows whether the word before it voices it.
            ruled = rule_for(word.base, word.reading, self._text, self._tokens, first, stop)
            local = ruled or (word.reading if self._is_joined(first) else "")
            if is_voiced(local, link.reading):
                link = link._replace(reading=local)
        return self.chosen(first, stop, link)

    def _by_rule(self, first: int, stop: int, own: str) -> list[Run] | None:
        reading = rule_for(self._spelling(first, stop), own, self._text, self._tokens, first, stop)
        return self._placed(first, stop, reading) if reading else None

    def _unlinked(self, first: int, stop: int) -> list[Run] | None:
        """The runs of `tokens[first:stop]`, if they are one word."""
        words = self._tokens[first:stop]
        if len(words) > 1 and words[-1].morpheme.base == "する" and Trait.SURU in words[-2].morpheme.traits:
            return None  # The noun is read alone: 説明し is no form of 説明す (ときあかす).
        if self._text[words[0].start] == "々":
            return None
        own = "".join([token.morpheme.reading for token in words])
        if runs := self._by_rule(first, stop, own):
            return runs
        if len(words) == 1 and (native := self._as_native(first)):
            return [(words[0].start, words[0].end, native)]
        if len(words) == 1 and own:
            return None if self._is_shred(first) else self._placed(first, stop, self._as_analyzed(first))
        # The analyzer may have taken the end of a noun for a verb: 夜 + 更かし.
        for form in dict.fromkeys((self._spelling(first, stop), self._text[words[0].start : words[-1].end])):
            if listed := self._listed(form, first, stop):
                # The analyzer's readings of the pieces say little about a name.
                alike = (
                    reading for reading in word_readings(form) if reading in listed and is_read_alike(reading, own)
                )
                return self._placed(first, stop, next(alike, listed[0]), form)
        return None

    def _as_analyzed(self, at: int) -> str:
        """An analyzer may voice a word that follows a space, or no noun at all: カメラ 声."""
        _, end, word = self._tokens[at]
        if Trait.PERSON in word.traits and len(word.surface) == 1 and self._text.startswith("ちゃん", end):
            return _PET_NAME(word.reading)  # A pet name keeps two beats: 茂ちゃん is しげちゃん.
        plain = unvoiced(word.reading[0]) + word.reading[1:]
        if len(word.surface) > 1 or plain == word.reading or self._is_joined(at):
            return word.reading
        listed = word_readings(word.base)
        return plain if plain in listed and word.reading not in listed else word.reading

    def _of_parts(self, token: Token) -> Iterator[Run]:
        """For an unknown word that was split."""
        for (start, end), link in self._links.items():
            if token.start <= start and end <= token.end and link.headword == self._text[start:end]:
                yield from runs_of(link.headword, link.reading, start, self._aligner) or ()

    def _listed(self, spelling: str, first: int, stop: int) -> Sequence[str]:
        """The readings that JMdict or JMnedict has for a compound or an unknown word."""
        words = [token.morpheme for token in self._tokens[first:stop]]
        if _is_grammar(words[0]) or (_is_grammar(words[-1]) and len(words) < 3):
            return ()  # 彼の is seldom あの, and 今日は seldom こんにちは.
        if any(map(_is_grammar, words)):
            return [reading for reading in word_readings(spelling) if self._aligner.is_regular(spelling, reading)]
        if self._is_personal_name(first, stop):
            return self._names(spelling, first) or word_readings(spelling)
        if found := word_readings(spelling):
            return found
        is_tagged = any(word.pos is Pos.NAME for word in words)
        if self._is_judged and not is_tagged:
            # Kanji with no links may be a name, or else a rare word, which no fanciful name must spoil: 閉 みねお.
            listed = name_readings(spelling) if len(spelling) > 1 and first not in self._numbers else ()
            return [reading for reading in listed if self._aligner.is_regular(spelling, reading)]
        return self._names(spelling, first) if is_tagged or any(word.unknown for word in words) else ()

    def _names(self, spelling: str, first: int) -> list[str]:
        """A name's readings, a regular one first. A date is no name, though some surnames are spelled as dates."""
        if first in self._numbers and not self._numbers[first].guessed:
            return []
        listed = name_readings(spelling)
        regular = (reading for reading in listed if len(listed) == 1 or self._aligner.is_regular(spelling, reading))
        return [*islice(regular, 1), *listed]

    def _is_joined(self, at: int) -> bool:
        before, _ = neighbours(self._tokens, at, at + 1)
        return before[0] == "compound" or Trait.COUNTER in before or Trait.ADVERBIAL in before

    def _as_native(self, at: int) -> str:
        """The kun reading of a lone kanji that starts a compound verb (振 + 廻す), or is a word by itself (網の目)."""
        start, end, word = self._tokens[at]
        if end > start + 1 or not self._is_judged or word.pos in GRAMMAR or self._is_by_person(at):
            return ""
        chinese = chinese_readings().get(word.surface, ())
        listed = [each for each in self._aligner.kanji[word.surface].readings if each not in chinese]
        if any(_is_plain_verb(each.morpheme) for each in self._tokens[at + 1 : at + 2]):
            return next(filter(None, map(continuative, listed)), "")
        beside = self._text[max(0, start - 1) : start] + self._text[end : end + 1]
        is_alone = not any(is_kanji(char) or is_katakana(char) or char.isdecimal() for char in beside)
        if is_alone and (word.pos is Pos.SUFFIX or not word.reading) and listed and "." not in listed[0]:
            return "" if before_okurigana(listed, self._text[end : end + 1]) else listed[0]
        return ""

    def _is_shred(self, at: int) -> bool:
        """Whether it is one kanji of a compound, which the analyzer read as if it stood alone: 誤 + 掲載, 南 + 遷."""
        start, end, word = self._tokens[at]
        if end > start + 1:
            return False
        if word.pos in INFLECTING:
            return (
                word.conjugation in _WITH_OKURIGANA and has_kanji(self._text[end : end + 1]) and self._text[end] != "過"
            )
        if not self._is_judged or word.pos not in (Pos.NOUN, Pos.NAME) or self._is_by_person(at):
            return False
        beside = [each.morpheme for each in (*self._tokens[max(0, at - 1) : at], *self._tokens[at + 1 : at + 2])]
        is_in_compound = any(
            is_kanji(each.surface[0]) and (word.pos is Pos.NOUN or len(each.surface) == 1) for each in beside
        )
        return is_in_compound and word.reading not in chinese_readings().get(word.surface, ())

    def _is_by_person(self, at: int) -> bool:
        around = (*self._tokens[max(0, at - 1) : at], *self._tokens[at + 1 : at + 2])
        return any(Trait.PERSON in each.morpheme.traits or each.morpheme.surface in _HONORIFICS for each in around)

    def _is_personal_name(self, first: int, stop: int) -> bool:
        tokens = self._tokens
        if not is_kanji(self._text[tokens[first].start]):
            return False
        after_surname = first > 0 and Trait.PERSON in tokens[first - 1].morpheme.traits
        in_shreds = all(token.end - token.start == 1 or token.morpheme.unknown for token in tokens[first:stop])
        return in_shreds and (after_surname or self._text.startswith(_HONORIFICS, tokens[stop - 1].end))

    def _spelling(self, first: int, stop: int) -> str:
        """The dictionary form of `tokens[first:stop]`."""
        last = self._tokens[stop - 1]
        word = last.morpheme
        own = word.base if word.pos in INFLECTING or word.pos is Pos.ADJECTIVAL or word.conjugation else word.surface
        return self._text[self._tokens[first].start : last.start] + own

    def _placed(self, first: int, stop: int, reading: str, form: str = "") -> list[Run] | None:
        """The runs of `tokens[first:stop]`, given the reading of `form`, or else of their dictionary form."""
        last = self._tokens[stop - 1]
        runs = runs_of(form or self._spelling(first, stop), reading, self._tokens[first].start, self._aligner)
        if not runs or not all(end <= last.end and has_kanji(self._text[start:end]) for start, end, _ in runs):
            return None
        return inflected(runs, last.morpheme, self._text)


def _kanji_of(text: str) -> list[str]:
    return list(filter(is_kanji, text))


def _is_plain_verb(word: Morpheme) -> bool:
    """One kanji and its okurigana."""
    is_native = word.pos is Pos.VERB and word.conjugation is not Conjugation.SURU
    return is_native and is_kanji(word.surface[0]) and word.surface[1:] == okurigana(word.surface) != ""


def _is_grammar(word: Morpheme) -> bool:
    return word.pos in GRAMMAR and not has_kanji(word.surface)
