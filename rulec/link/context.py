"""Settling a word by the words near it, where the analyzer does not: 額 by 汗, or 月 by the number before it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rulec.lexicon import GRAMMAR, Morpheme, Pos, Trait
from rulec.matching.guards import EDGE, role
from rulec.memo import Memo
from rulec.text.data import data_rows
from rulec.text.kana import swap_ending

REACH = 8
"""Words on either side."""

_COPULAS = frozenset(["ない", "無い", "なる", "成る", "する", "ある"])  # 早く is an adjective in 早くなる
_STEM_ENDS = "いきぎしちびみりえけげせめれ"
_CASES = frozenset(["が", "を", "の", "は", "から", "と"])  # not に: 遊びに行く has the verb
_SENTENCE_ENDS = frozenset("。！？!?")


class _Sense(NamedTuple):
    reading: str
    pos: str
    spelling: str


class Context:
    def __init__(self, enabled: bool, is_listed: Callable[[Morpheme], bool]) -> None:
        self._enabled, self._is_listed = enabled, is_listed
        self._converted = Memo(self._convert, 20_000).__getitem__
        self._cues: dict[str, dict[str, _Sense]] = {}
        for row in data_rows("context.tsv") if enabled else ():
            sense = _Sense(row["reading"], row["pos"], row["spelling"])
            for word in row["words"].split():
                self._cues.setdefault(word, {}).update(dict.fromkeys(row["cues"].split(), sense))

    def matters(self, word: Morpheme) -> bool:
        return self.has_cues(word) or self._converted(word) is not None

    def has_cues(self, word: Morpheme) -> bool:
        """If not, only the next word counts."""
        return word.base in self._cues or word.surface in self._cues

    def settle(self, word: Morpheme, before: Sequence[Morpheme], after: Sequence[Morpheme]) -> Morpheme:
        """The word as its next neighbours suggest, or else the nearest cue in its sentence. `before` runs backwards."""
        if after and (converted := self._converted(word)) and _goes_before(converted, after[0]):
            return converted
        base = word.surface if word.surface in self._cues else word.base
        cues = self._cues.get(base, {})
        sense = _by_neighbour(cues, "<", before) or _by_neighbour(cues, ">", after)
        if word.pos in (Pos.SUFFIX, Pos.PREFIX) and not (sense and sense.pos):
            return word
        sense = sense or _by_topic(cues, before, after)
        if not sense or (sense.reading == word.reading and sense.pos in ("", word.pos)):
            return word
        # The curated spelling and the conjugation class belonged to the other reading.
        pos = Pos(sense.pos) if sense.pos else Pos.NOUN if word.pos is Pos.NAME else word.pos
        return Morpheme(word.surface, base, sense.reading, pos, word.tag, curated=sense.spelling)

    def _convert(self, word: Morpheme) -> Morpheme | None:
        """The listed word that an inflected one may be instead: the adverb 早く, or the noun 遅れ."""
        form = word.surface
        if not self._enabled or word.repair or len(form) < 2 or form == word.base or Trait.BOUND in word.traits:
            return None
        if word.pos is Pos.ADJECTIVE and form[-1] == "く":
            pos = Pos.ADVERB
        elif word.pos is Pos.VERB and form[-1] in _STEM_ENDS:
            pos = Pos.NOUN
        else:
            return None
        converted = Morpheme(form, form, swap_ending(word.reading, word.base, form), pos, word.tag)
        return converted if self._is_listed(converted) else None


def _goes_before(word: Morpheme, following: Morpheme) -> bool:
    if word.pos is Pos.NOUN:
        return following.pos is Pos.PARTICLE and following.surface in _CASES
    return following.pos not in GRAMMAR and following.base not in _COPULAS


def _by_neighbour(cues: dict[str, _Sense], side: str, words: Sequence[Morpheme]) -> _Sense | None:
    if not words:
        return cues.get(side + EDGE)
    return cues.get(side + words[0].base) or cues.get(side + role(words[0]))


def _by_topic(cues: dict[str, _Sense], *sides: Sequence[Morpheme]) -> _Sense | None:
    found = []
    for side in sides:
        for distance, neighbour in enumerate(side):
            if neighbour.base in cues:
                found.append((distance, cues[neighbour.base]))
            if neighbour.base in cues or neighbour.surface in _SENTENCE_ENDS:
                break
    return min(found)[1] if found else None
