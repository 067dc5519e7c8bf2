"""Settling a homograph's reading by the words near it, which the analyzer does not look at."""

from __future__ import annotations

from collections.abc import Sequence

from rulec.lexicon import Morpheme, Pos
from rulec.text.data import data_rows

REACH = 8
"""Words on either side."""


class Homographs:
    def __init__(self, enabled: bool) -> None:
        self._cues: dict[str, dict[str, str]] = {}
        for row in data_rows("homographs.tsv") if enabled else ():
            self._cues.setdefault(row["word"], {}).update(dict.fromkeys(row["cues"].split(), row["reading"]))

    def __contains__(self, word: Morpheme) -> bool:
        return word.base in self._cues and word.pos not in (Pos.SUFFIX, Pos.PREFIX, Pos.NUMBER)

    def settle(self, word: Morpheme, before: Sequence[Morpheme], after: Sequence[Morpheme]) -> Morpheme:
        """The word, read as the nearest cue in its sentence suggests."""
        cues = self._cues[word.base]
        found = []
        for side in (reversed(before), after):
            for distance, neighbour in enumerate(side):
                if neighbour.surface in "。！？!?":
                    break
                if neighbour.base in cues:
                    found.append((distance, cues[neighbour.base]))
                    break
        if not found or (reading := min(found)[1]) == word.reading:
            return word
        # The curated spelling and the conjugation class belonged to the other reading.
        return Morpheme(word.surface, word.base, reading, Pos.NOUN if word.pos is Pos.NAME else word.pos, word.tag)
