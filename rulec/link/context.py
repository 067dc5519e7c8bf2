"""Settling a word by the words near it, where the analyzer does not: 額 by 汗, or 月 by the number before it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rulec.data import data_rows
from rulec.japanese.kana import swap_ending
from rulec.lexicon import GRAMMAR, Morpheme, Pos, Trait
from rulec.matching.guards import EDGE, role
from rulec.memo import Memo

_REACH = 8  # words on either side
_CACHED = 20_000
_AFFIXES = (Pos.SUFFIX, Pos.PREFIX)
_COPULAS = frozenset(["ない", "無い", "なる", "成る", "する", "ある"])  # 早く is an adjective in 早くなる
_STEM_ENDS = "いきぎしちびみりえけげせめれ"
_CASES = frozenset(["が", "を", "の", "は", "から", "と"])  # not に: 遊びに行く has the verb
_SENTENCE_ENDS = frozenset(["", *"。！？!?"])  # the empty word lies between texts


class _Sense(NamedTuple):
    reading: str
    pos: str
    spelling: str


class Context:
    """`has_spelling` is a quick test, and `is_listed` the real one."""

    def __init__(
        self, enabled: bool, has_spelling: Callable[[str], bool], is_listed: Callable[[Morpheme], bool]
    ) -> None:
        self._enabled, self._has_spelling, self._is_listed = enabled, has_spelling, is_listed
        self._converted = Memo(self._convert, _CACHED).__getitem__
        self._in_sense = Memo(_in_sense, _CACHED).__getitem__
        self._cues: dict[str, dict[str, _Sense]] = {}
        for row in data_rows("context.tsv") if enabled else ():
            sense = _Sense(row["reading"], row["pos"], row["spelling"])
            for word in row["words"].split():
                self._cues.setdefault(word, {}).update(dict.fromkeys(row["cues"].split(), sense))

    def matters(self, word: Morpheme) -> bool:
        if word.base in self._cues or word.surface in self._cues:
            return True
        return self._enabled and _other_pos(word) is not None and self._has_spelling(word.surface)

    def settle(self, words: Sequence[Morpheme], at: int) -> Morpheme:
        """The word at `at` as its next neighbours suggest, or else the nearest cue in its sentence."""
        word, following = words[at], words[at + 1] if at + 1 < len(words) else None
        pos = _other_pos(word) if following else None
        if following and pos and _goes_before(pos, following) and (converted := self._converted((word, pos))):
            return converted
        base = word.surface if word.surface in self._cues else word.base
        if not (cues := self._cues.get(base)):
            return word
        sense = _by_neighbour(cues, "<", words[at - 1] if at else None) or _by_neighbour(cues, ">", following)
        if word.pos in _AFFIXES and not (sense and sense.pos):
            return word
        sense = sense or _by_topic(cues, words[max(0, at - _REACH) : at][::-1], words[at + 1 : at + 1 + _REACH])
        if not sense or (sense.reading == word.reading and sense.pos in ("", word.pos)):
            return word
        return self._in_sense((word, base, sense))

    def _convert(self, key: tuple[Morpheme, Pos]) -> Morpheme | None:
        word, pos = key
        form = word.surface
        converted = Morpheme(form, form, swap_ending(word.reading, word.base, form), pos, word.tag)
        return converted if self._is_listed(converted) else None


def _in_sense(key: tuple[Morpheme, str, _Sense]) -> Morpheme:
    word, base, sense = key
    pos = Pos(sense.pos) if sense.pos else Pos.NOUN if word.pos is Pos.NAME else word.pos
    # The curated spelling and the conjugation class belonged to the other reading.
    return Morpheme(word.surface, base, sense.reading, pos, word.tag, curated=sense.spelling)


def _other_pos(word: Morpheme) -> Pos | None:
    """What an inflected word may be instead: the adverb 早く, or the noun 遅れ."""
    form = word.surface
    if form == word.base or word.repair or len(form) < 2 or Trait.BOUND in word.traits:
        return None
    if word.pos is Pos.ADJECTIVE:
        return Pos.ADVERB if form[-1] == "く" else None
    return Pos.NOUN if word.pos is Pos.VERB and form[-1] in _STEM_ENDS else None


def _goes_before(pos: Pos, following: Morpheme) -> bool:
    if pos is Pos.NOUN:
        return following.surface in _CASES and following.pos is Pos.PARTICLE
    return following.pos not in GRAMMAR and following.base not in _COPULAS


def _by_neighbour(cues: dict[str, _Sense], side: str, word: Morpheme | None) -> _Sense | None:
    if not word:
        return cues.get(side + EDGE)
    return cues.get(side + word.base) or cues.get(side + role(word))


def _by_topic(cues: dict[str, _Sense], *sides: Sequence[Morpheme]) -> _Sense | None:
    found = []
    for side in sides:
        for distance, neighbour in enumerate(side):
            if neighbour.base in cues:
                found.append((distance, cues[neighbour.base]))
            if neighbour.base in cues or neighbour.surface in _SENTENCE_ENDS:
                break
    return min(found)[1] if found else None
