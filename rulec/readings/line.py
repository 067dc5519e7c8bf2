"""Reads a line from left to right, taking at each token the longest word that some source can read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.furigana import FuriganaAligner
from rulec.japanese.kana import has_kanji, is_kanji, to_hiragana, unvoiced
from rulec.lexicon import GRAMMAR, INFLECTING, Conjugation, Morpheme, Pos, Token, Trait
from rulec.readings.context import rule_for
from rulec.readings.dictionaries import name_readings, starts_word, word_readings
from rulec.readings.numbers import Number, read_number
from rulec.readings.runs import Run, guess, inflected, kanji_runs, part_of, runs_of

_TRUSTED = 0.9  # the confidence from which a link overrules the analyzer's reading of one word
_TRUSTED_MERGE = 0.5  # Less is asked of a merge, since the analyzer has read only its pieces.
_WITH_OKURIGANA = (Conjugation.GODAN, Conjugation.ADJECTIVE)
_HONORIFICS = tuple(row["word"] for row in data_rows("honorifics.tsv") if "readings" in row["also"].split())


class LinkedSpelling(NamedTuple):
    """The first entry of the match at `text[start:end]`."""

    start: int
    end: int
    headword: str
    reading: str
    confidence: float


def read_kanji(
    text: str, tokens: Sequence[Token], links: Iterable[LinkedSpelling], rubies: Iterable[Run], aligner: FuriganaAligner
) -> list[Run]:
    """`(start, end, hiragana)` for the kanji of `text`, in order and word by word. The author's `rubies` always win."""
    runs = list(_LineReadings(text, tokens, links, aligner).runs()) if has_kanji(text) else []
    return _overlaid(text, runs, sorted(rubies), aligner)


class _LineReadings:
    def __init__(
        self, text: str, tokens: Sequence[Token], links: Iterable[LinkedSpelling], aligner: FuriganaAligner
    ) -> None:
        self._text, self._tokens, self._aligner = text, tokens, aligner
        self._links = {(link.start, link.end): link for link in links if link.reading}
        self._link_ends = dict(sorted(self._links.keys()))
        self._numbers: dict[int, Number] = {}
        self._inside_numbers: set[int] = set()  # No word ends before these tokens: 第一 + 回 is いっかい.
        at = 0
        while at < len(tokens):
            if number := read_number(text, tokens, at):
                self._numbers[at] = number
                self._inside_numbers.update(range(at + 1, number.stop - number.guessed))
            at = number.stop if number else at + 1

    def runs(self) -> Iterator[Run]:
        at = 0
        while at < len(self._tokens):
            at, runs = self._longest(at)
            yield from runs

    def _longest(self, first: int) -> tuple[int, list[Run]]:
        tokens = self._tokens
        start = tokens[first].start
        number = self._numbers.get(first)
        last, link_end = number.stop if number else first + 1, self._link_ends.get(start, 0)
        while last < len(tokens) and (
            tokens[last].end <= link_end or starts_word(self._text[start : tokens[last - 1].end])
        ):
            last += 1
        for stop in range(last, first, -1):
            if number and stop == number.stop:
                # Where the counter is only a guess, a word of the same spelling is likelier: 百合, 四角.
                word = self._word(first, stop) if number.guessed else self._by_rule(first, stop)
                return stop, word or number.runs
            if stop not in self._inside_numbers and (runs := self._word(first, stop)):
                return stop, runs
        return first + 1, []

    def _by_rule(self, first: int, stop: int) -> list[Run] | None:
        rule = rule_for(self._spelling(first, stop), "", self._text, self._tokens, first, stop)
        return self._placed(first, stop, rule.reading) if rule else None

    def _word(self, first: int, stop: int) -> list[Run] | None:
        """The runs of `tokens[first:stop]`, if they are one word."""
        words = self._tokens[first:stop]
        if not has_kanji(self._text[words[0].start : words[-1].end]):
            return None
        if len(words) > 1 and words[-1].morpheme.base == "する" and Trait.SURU in words[-2].morpheme.traits:
            return None  # The noun is read alone: 説明し is no form of 説明す (ときあかす).
        spelling = self._spelling(first, stop)
        own = "".join(token.morpheme.reading for token in words)
        rule = rule_for(spelling, own, self._text, self._tokens, first, stop)
        link = self._links.get((words[0].start, words[-1].end))
        if link and not (rule and rule.firm) and self._is_trusted(link, spelling, words):
            # The link names the word, but the rule or the analyzer knows whether it is voiced here.
            local = rule.reading if rule else own
            reading = local if len(words) == 1 and _plain(local) == _plain(link.reading) else link.reading
            if runs := self._placed(first, stop, reading):
                return runs
        if rule:
            return self._placed(first, stop, rule.reading)
        if len(words) == 1 and own:
            return None if self._is_shred(words[0]) else self._placed(first, stop, own)
        # The analyzer may have taken the end of a noun for a verb: 夜 + 更かし.
        for form in dict.fromkeys((spelling, self._text[words[0].start : words[-1].end])):
            if listed := self._listed(form, first, stop):
                return self._placed(first, stop, _nearest(listed, own), form)
        return None

    def _is_trusted(self, link: LinkedSpelling, spelling: str, words: Sequence[Token]) -> bool:
        is_read = len(words) == 1 and words[0].morpheme.reading
        if link.confidence < (_TRUSTED if is_read else _TRUSTED_MERGE) or _is_grammar(words[-1].morpheme):
            return False
        # The headword of a synonym or an abbreviation is read otherwise than the text.
        return link.headword == spelling or self._aligner.is_regular(spelling, link.reading)

    def _listed(self, spelling: str, first: int, stop: int) -> Sequence[str]:
        """The readings that JMdict or JMnedict has for a compound or an unknown word."""
        words = [token.morpheme for token in self._tokens[first:stop]]
        if _is_grammar(words[0]) or (_is_grammar(words[-1]) and len(words) < 3):
            return ()  # 彼の is seldom あの, and 今日は seldom こんにちは.
        if any(map(_is_grammar, words)):
            return [reading for reading in word_readings(spelling) if self._aligner.is_regular(spelling, reading)]
        if self._is_personal_name(first, stop):
            return self._names(spelling, first) or word_readings(spelling)
        found = word_readings(spelling)
        if not found and any(word.pos is Pos.NAME or word.unknown for word in words):
            return self._names(spelling, first)
        return found

    def _names(self, spelling: str, first: int) -> list[str]:
        """A name's readings, the regular ones first. A date is no name, though some surnames are spelled as dates."""
        if first in self._numbers and not self._numbers[first].guessed:
            return []
        return sorted(name_readings(spelling), key=lambda reading: not self._aligner.is_regular(spelling, reading))

    def _is_shred(self, token: Token) -> bool:
        """Whether one kanji of a compound was taken for a verb or adjective that lacks its okurigana: 誤 + 掲載."""
        word = token.morpheme
        is_bare_stem = word.pos in INFLECTING and len(word.surface) == 1 and word.conjugation in _WITH_OKURIGANA
        return is_bare_stem and has_kanji(self._text[token.end : token.end + 1]) and self._text[token.end] != "過"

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


def _nearest(listed: Sequence[str], own: str) -> str:
    """The listed reading that is the analyzer's own but for voicing, or else the commonest."""
    return next((reading for reading in listed if _plain(reading) == _plain(own)), listed[0])


def _plain(reading: str) -> str:
    """A reading without voicing. The voiced ちゅう and つ are mostly written じゅう and ず."""
    return unvoiced(reading.replace("じゅう", "ちゅう").replace("ず", "つ"))


def _is_grammar(word: Morpheme) -> bool:
    return word.pos in GRAMMAR and not has_kanji(word.surface)


def _overlaid(text: str, runs: list[Run], rubies: list[Run], aligner: FuriganaAligner) -> list[Run]:
    """Put the rubies over the runs, and guess the kanji that neither covers."""
    owners: list[Run | None] = [None] * len(text)
    for run in (*runs, *rubies):
        owners[run[0] : run[1]] = [run] * (run[1] - run[0])
    given = set(rubies)
    found: list[Run] = []
    start = 0
    for owner, group in groupby(owners):
        end = start + len(list(group))
        if owner is None:
            spans = [match.span() for match in kanji_runs(text, start, end)]
            found.extend((*span, guess(text, *span, aligner)) for span in spans)
        elif owner in given or owner[:2] == (start, end):
            found.append((start, end, to_hiragana(owner[2])))
        else:
            found.append((start, end, part_of(owner, start, end, text, aligner)))
        start = end
    return [run for run in found if run[2]]
