"""Finding spans: each part of a word, each run of words that spells an entry, and each run that could be a name."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rulec.link.links import MERGE_SPAN, NAME_SPAN, WORD_SPAN
from rulec.link.rulebook import NAME_CHOICES
from rulec.link.vocabulary import Vocabulary
from rulec.memo import Memo
from rulec.table import layout
from rulec.table.blocks import Block, Choice, decode_block
from rulec.table.hashing import find, may_be_prefix, rolled
from rulec.table.layout import GAP, JOINER, KATAKANA, NAME_PART, NUMERAL
from rulec.table.words import Word, decode_word

NAME_WORDS, NAME_CHARACTERS = 4, 6  # the longest name that is not in katakana
HAS_SPLIT, ENDS_IN_WORD = 32, 64  # added to the kinds of a name in katakana


class Passage(NamedTuple):
    """The words of one piece, with the boundary before and after them."""

    numbers: tuple[int, ...]
    words: Sequence[Word]
    flags: Sequence[int]  # of each word
    starts: Sequence[int]  # of each word, in the piece
    marks: Sequence[int]  # the places of the content words and the full stops


class Span(NamedTuple):
    """Words that are judged together."""

    kind: int
    first: int
    stop: int
    place: int  # of the choice in a word's block, or of the form of a merge's last word
    choice: Choice
    detail: int  # the kind of a merge's last form, the kinds of a name, or the place of a part in a split
    is_listed: bool = False  # these two are as in `SpanFacts`
    evidence: int = 0


class MergeRun(NamedTuple):
    """Some words in a row, as a merge or the start of one."""

    key: int
    loose: int  # the same with loanwords spelled loosely
    spelled: Sequence[tuple[int, Choice, int]]  # the place, choice and kind of each last form that spells an entry
    goes_on: bool  # a longer run may spell one


_NO_WORDS, _DEAD_END = MergeRun(0, 0, (), True), MergeRun(0, 0, (), False)
_CACHED = 250_000


class SpanFinder:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._rulebook = vocabulary, vocabulary.rulebook
        self._blocks: dict[int, Block] = {}  # of each word that `word` has loaded
        self.word = Memo(self._load, sys.maxsize).__getitem__
        self._runs = Memo(self._run, _CACHED)

    def passage(self, numbers: Sequence[int]) -> Passage:
        words = list(map(self.word, numbers))
        starts = list(accumulate([word.length for word in words], initial=-1))  # The first boundary lies before 0.
        flags = [word.flags for word in words]
        marks = [at for at, own in enumerate(flags) if own & (layout.CONTENT | layout.FULL_STOP)]
        return Passage(tuple(numbers), words, flags, starts, marks)

    def parts(self, passage: Passage, at: int) -> list[Span]:
        """One span for a word that has options, or one for each part of its split."""
        if not (block := self._blocks[passage.numbers[at]]):
            return []
        length = passage.words[at].length
        parts = [(place, each) for place, each in enumerate(block) if each.start < min(each.end or length, length)]
        return [Span(WORD_SPAN, at, at + 1, place, choice, min(place, 2)) for place, choice in parts]

    def merges(self, passage: Passage, first: int) -> list[Span]:
        """Those that start at a word. None starts or ends inside a number."""
        numbers, flags, stop, spans = passage.numbers, passage.flags, first, list[Span]()
        goes_on = not flags[first - 1] & flags[first] & NUMERAL
        while goes_on:
            stop += 1
            _, _, spelled, goes_on = self._runs[numbers[first:stop]]
            if spelled and not flags[stop - 1] & flags[stop] & NUMERAL:
                spans += [Span(MERGE_SPAN, first, stop, *each) for each in spelled]
        return spans

    def names(self, passage: Passage, first: int) -> Iterator[Span]:
        """Those that start at a word with one of the flags STARTS_NAME."""
        numbers, _, flags, starts, _ = passage
        grades = {}  # of the evidence, by where the name stops
        if grade := flags[first] >> layout.EVIDENCE_SHIFT & layout.EVIDENCE_BITS:
            grades[next(at for at in range(first, len(flags)) if flags[at] & layout.ENDS_NAME) + 1] = grade
        for stop in dict.fromkeys([*grades, *self._name_stops(flags, starts, first)]):
            evidence, kinds = grades.get(stop, 0), self._kinds_of_name(passage, first, stop)
            is_tagged = flags[stop] & layout.HONORIFIC or any(own & layout.PERSON for own in flags[first - 1 : stop])
            if not (kinds or is_tagged or evidence or flags[first] & KATAKANA):
                continue
            options = block[0].options if stop == first + 1 and (block := self._blocks[numbers[first]]) else ()
            if options and options[0].flags & layout.TERM:
                continue
            is_listed = any(option.flags & layout.PROPER for option in options)
            may_be_unknown = bool(flags[first] & KATAKANA) and stop > first + 1
            yield Span(NAME_SPAN, first, stop, 0, NAME_CHOICES[may_be_unknown], kinds, is_listed, evidence)

    @staticmethod
    def _name_stops(flags: Sequence[int], starts: Sequence[int], first: int) -> Iterator[int]:
        """Katakana is tried only as a whole stretch."""
        stop = first + 1
        if not flags[first] & KATAKANA:
            while flags[stop - 1] & (NAME_PART | KATAKANA) == NAME_PART:
                if stop - first > NAME_WORDS or starts[stop] - starts[first] > NAME_CHARACTERS:
                    return
                yield stop
                stop += 1
        elif not flags[first - 1] & KATAKANA:
            while flags[stop] & KATAKANA:
                stop += 1
            yield stop

    def _kinds_of_name(self, passage: Passage, first: int, stop: int) -> int:
        """What the list of names says of the words, whether one is a compound, and whether the last is a word."""
        words = passage.words[first:stop]
        if len(words) == 1:
            kinds = words[0].shape >> layout.NAME_SHIFT
        else:
            kinds = find(self._rulebook.names, rolled(code for word in words for code in word.forms[0].key))
        if words[0].flags & KATAKANA:
            blocks = [self._blocks[number] for number in passage.numbers[first:stop]]
            kinds |= HAS_SPLIT * any(block[0].options[0].via == "split" for block in blocks if block)
            kinds |= ENDS_IN_WORD * bool(blocks[-1])
        return kinds

    def _load(self, number: int) -> Word:
        record, block = self._vocabulary.records(number)
        self._blocks[number] = decode_block(block)
        return decode_word(record)

    def _run(self, numbers: tuple[int, ...]) -> MergeRun:
        word = self.word(numbers[-1])
        front, loose, _, _ = self._runs[numbers[:-1]] if len(numbers) > 1 else _NO_WORDS
        if word.flags & JOINER and len(numbers) > 1 and not self.word(numbers[-2]).flags & JOINER:
            return MergeRun(front, loose, (), True)
        if word.flags & (GAP | JOINER | layout.FORCED_NAME):
            return _DEAD_END
        keys = [rolled(form.key, front) for form in word.forms]
        is_all_plain = loose == front and word.loose is word.forms[0]  # Then the two keys are still the same.
        loose = keys[0] if is_all_plain else rolled(word.loose.key, loose)
        spelled = []
        for place, form in enumerate(word.forms):
            # A single word is tried only as it stands, where that is not its base form: 遅れ, 早く.
            is_tried = len(numbers) > 1 or (form.kind == layout.FROZEN and len(form.key) > 1)
            loosely = loose if place == 0 else keys[place]  # Only the written form has a loose spelling.
            if is_tried and (block := self._merge_block(keys[place], loosely, numbers, place)):
                spelled.append((place, block[0], form.kind))
        goes_on = self._may_continue(keys[0]) or (loose != keys[0] and self._may_continue(loose))
        goes_on |= len(numbers) == 1 and word.forms[0].kind == layout.FROZEN
        return MergeRun(keys[0], loose, spelled, goes_on) if spelled or goes_on else _DEAD_END

    def _may_continue(self, key: int) -> bool:
        (_, stored), (_, added) = self._rulebook.merge_keys
        return may_be_prefix(stored, key) or may_be_prefix(added, key)

    def _merge_block(self, key: int, loose: int, numbers: tuple[int, ...], form: int) -> Block:
        (stored, _), (added, _) = self._rulebook.merge_keys
        address = find(stored, key)
        if not (address or find(added, key) or (loose != key and find(stored, loose))):
            return ()
        return decode_block(self._vocabulary.merge_block(numbers, form, address))
