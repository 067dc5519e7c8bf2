"""The ranker's weights, as the loop reads them.

Each key has a region: its mask, a bit for each slot that it has weights for, and then an open-addressing table whose
cells hold an attribute in 24 bits and a weight in 8. The key stands just before, and a directory leads there.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from rulec.data import FOLDER
from rulec.files.sections import FileKind, SectionFile
from rulec.files.strings import Sections
from rulec.table.hashing import find, integers, rolled
from rulec.table.layout import NEARBY, PROBES

KIND = FileKind("ranker", 1, "tools/fit/ranker")
SHIPPED = f"{FOLDER}/ranker.weights"
SECTIONS = ("weights.directory", "weights.regions")
NOTICE = (
    "The ranker's weights were learned from the Tanaka corpus as indexed by Tatoeba's maintainers and volunteers "
    "(CC BY), from Stockmark's Wikipedia NER dataset (CC BY-SA 3.0), from JSemCor's sentences (under the licence of "
    "Japanese WordNet), and from JMnedict's names."
)
ZERO = 128  # a cell holds its weight plus this


class Weights:
    def __init__(self, sections: Sections) -> None:
        self.sections = {name: sections[name] for name in SECTIONS}
        self.directory = sections["weights.directory"]
        self.regions = memoryview(sections["weights.regions"]).cast("I")
        self._pairs = integers(self.directory)

    def weigh(self, key: int, attributes: Sequence[int]) -> list[int]:
        """The weight of each attribute of a span. Like the loop, it passes over the slots that the key has none for."""
        slots = self.regions[region + 1] if (region := find(self._pairs, rolled([key]))) else 0
        return [slots >> min(slot, NEARBY) & 1 and self.get(key, each) for slot, each in enumerate(attributes)]

    def get(self, key: int, attribute: int) -> int:
        """In sixteenths of a natural log of odds."""
        if region := find(self._pairs, rolled([key])):
            mask = self.regions[region]
            for step in range(PROBES):
                cell = self.regions[region + 2 + (attribute + step & mask)]
                if cell >> 8 == attribute:
                    return (cell & 255) - ZERO
        return 0


@cache
def shipped_weights() -> Weights:
    return Weights(SectionFile(SHIPPED, KIND))
