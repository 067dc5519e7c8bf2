"""Historical kana: 買つた, 言はない, ゐる, やうに."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from rulec.japanese.edits import applied
from rulec.japanese.signs import any_of
from rulec.lexicon import Pos
from rulec.respelling import SIGNS, Replacement
from rulec.respelling.choice import best_choice, clusters
from rulec.respelling.dictionary import ConfirmingDictionary
from rulec.respelling.rules import Rules, combinations

# What a change must save in path cost: to show that a text is historical, and then to be made in such a text.
_PROOF = 3000
_MARGIN = 300
_OBSOLETE = {"ゐ": "い", "ゑ": "え"}
_MAX_READINGS = 32


class HistoricalKana:
    def __init__(self, dictionary: ConfirmingDictionary) -> None:
        self._dictionary = dictionary
        self._signs = any_of(SIGNS["historical"])

    def edits(self, text: str) -> list[Replacement]:
        proven = any(self._proves(text, sign.start()) for sign in self._signs.finditer(text))
        return self.modernized(text) if proven else []

    def modernized(self, text: str) -> list[Replacement]:
        """The edits for a text that is known to be historical."""
        obsolete = {at: _OBSOLETE[char] for at, char in enumerate(text) if char in _OBSOLETE}
        text = text.translate(str.maketrans(_OBSOLETE))
        made: list[Replacement] = []
        for cluster in clusters(self._rules.propose(text, 0, len(text))):
            if choice := best_choice(self._dictionary, text, cluster, _MARGIN, made):
                made += choice.edits
        for edit in made:
            for at in range(edit.start, edit.end):
                obsolete.pop(at, None)
        return sorted([*made, *(Replacement(at, at + 1, char) for at, char in obsolete.items())])

    def readings(self, reading: str) -> Iterator[str]:
        """A ruby as it is, and then as it may be spelled today, with the fewest changes first."""
        reading = reading.translate(str.maketrans(_OBSOLETE))
        yield reading
        for chosen in combinations(self._rules.propose(reading, 0, len(reading)), _MAX_READINGS):
            yield applied(reading, [each.edit for each in chosen], 0, len(reading))

    def _proves(self, text: str, at: int) -> bool:
        """Whether the sign at `at` is historical kana beyond doubt."""
        if text[at] in _OBSOLETE:
            return not self._is_in_name(text, at)
        near = self._rules.propose(text, at - 2, at + 2)
        choice = best_choice(self._dictionary, text, near, _PROOF) if near else None
        return choice is not None and all(word.morpheme.pos is not Pos.NAME for word in choice.words)

    def _is_in_name(self, text: str, at: int) -> bool:
        start = max(0, at - 4)
        word = next(token for token in self._dictionary.tokens(text[start : at + 4]) if token.end > at - start)
        return word.morpheme.pos is Pos.NAME and not word.morpheme.unknown

    @cached_property
    def _rules(self) -> Rules:
        return Rules("historical-kana.tsv")
