"""The ranker's weights, as the loop reads them.

Each key has a region: its mask, the bits of the features that it has weights for, and then an open-addressing table
whose cells hold an attribute in 24 bits and a weight in 8. The key stands just before, and a directory leads there.
"""

from __future__ import annotations

from functools import cache

from rulec.data import FOLDER
from rulec.errors import StorageError
from rulec.files.sections import FileKind, SectionFile
from rulec.files.strings import Sections
from rulec.files.text import StrPath
from rulec.ranking.features import FEATURES
from rulec.table.hashing import find, integers, rolled
from rulec.table.layout import PROBES

KIND = FileKind("ranker", 1, "tools/fit/ranker")
SHIPPED = f"{FOLDER}/ranker.weights"
NOTICE = (
    "The ranker's weights were learned from the Tanaka corpus as indexed by Tatoeba's maintainers and volunteers "
    "(CC BY), from Stockmark's Wikipedia NER dataset (CC BY-SA 3.0), from JSemCor's sentences (under the licence of "
    "Japanese WordNet), from JMnedict's names, from the ruby of books in Aozora Bunko, and from model-labelled "
    "sentences of Aozora Bunko, Japanese Wikinews (CC BY), Wikipedia (CC BY-SA), two chat corpora of nu-dialogue "
    "(CC BY-SA 4.0) and technical prose (CC BY 4.0)."
)
SHIPPED_FOR_WLSP = f"{FOLDER}/wlsp.weights"
"""What is added for 分類語彙表 alone. They have its terms, so they are kept apart."""
WLSP_NOTICE = (
    "The weights for classes were learned from model-labelled uses of the classes of 国立国語研究所(2004)"
    "『分類語彙表増補改訂版データベース』(ver.1.0), and are under its terms, CC BY-NC-SA 3.0: "
    "for non-commercial use, and to be shared alike."
)
ZERO = 128  # a cell holds its weight plus this


class Weights:
    def __init__(self, sections: Sections, path: StrPath | None = None) -> None:
        self.directory = sections["weights.directory"]
        self.regions = memoryview(sections["weights.regions"]).cast("I")
        self._pairs = integers(self.directory)
        if "weights.features" in sections:
            names = str(sections["weights.features"], "utf-8").splitlines()
        else:
            names = [name for name, feature in FEATURES.items() if feature.slot is not None]
        if unknown := [name for name in names if name not in FEATURES]:
            problem = f"the table's ranker uses features that this rulec lacks: {', '.join(unknown)}"
            raise StorageError(problem, "Upgrade rulec, or compile the table again", path)
        self.features = [feature for name, feature in FEATURES.items() if name in names]
        self.sections = {name: sections[name] for name in ("weights.directory", "weights.regions")}
        self.sections["weights.features"] = "\n".join(names).encode()

    def get(self, key: int, attribute: int) -> int:
        """In sixteenths of a natural log of odds."""
        if region := find(self._pairs, rolled([key])):
            mask = self.regions[region]
            for step in range(PROBES):
                cell = self.regions[region + 2 + (attribute + step & mask)]
                if cell >> 8 == attribute:
                    return (cell & 255) - ZERO
        return 0

    def of_key(self, key: int) -> tuple[int, dict[int, int]]:
        """The bits of the features that a key has weights for, and those weights by attribute."""
        if not (region := find(self._pairs, rolled([key]))):
            return 0, {}
        cells = self.regions[region + 2 : region + 3 + self.regions[region]]
        return self.regions[region + 1], {cell >> 8: (cell & 255) - ZERO for cell in cells if cell}


@cache
def shipped_weights(path: str = SHIPPED) -> Weights:
    return Weights(SectionFile(path, KIND))
