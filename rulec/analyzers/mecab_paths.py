"""MeCab's best path through a short string, with the context ids and costs that a tokenizer leaves out."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from rulec.analyzers.mecab import MecabAnalyzer
from rulec.lexicon import Morpheme

_ROW = r"%m\t%H\t%phl\t%phr\t%c\t%pC\n"
_FORMAT = ("-O", "", "-F", _ROW, "-U", _ROW, "-B", "", "-E", "%pC")


class BestPath(NamedTuple):
    words: list[Morpheme]
    left_id: int  # of the first word
    right_id: int  # of the last
    feature: str  # of the first
    inner_cost: int  # the words and the joins between them
    cost: int  # as a whole sentence


class PathFinder:
    def __init__(self, analyzer: MecabAnalyzer) -> None:
        self._parse = analyzer.parser(_FORMAT)
        self._words = lru_cache(200_000)(analyzer.tagset.decode)

    def __call__(self, text: str) -> BestPath:
        *lines, closing = self._parse(text).split("\n")
        rows = [line.split("\t") for line in lines]
        opening = int(rows[0][5])
        inner = sum(int(row[4]) + int(row[5]) for row in rows) - opening
        words = [self._words(row[0], row[1]) for row in rows]
        return BestPath(words, int(rows[0][2]), int(rows[-1][3]), rows[0][1], inner, opening + inner + int(closing))
