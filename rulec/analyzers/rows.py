"""One line of an analyzer's output, as a morpheme."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod

from rulec.analyzers.tagsets import Ipadic, Juman, Tagset, Unidic, layout_of
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_ROWS = 200_000
_JUMAN_ROW = re.compile(r"(.+?) ([^ ]+) \d+ ([^ ]+) \d+ ([^ ]+) \d+ [^ ]+ \d+(?: ((?:NIL|\").*))?", re.ASCII)


class Rows(ABC):
    """`morphemes[row]` is None for a row that is not a word."""

    tagset: Tagset
    example: str

    def __init__(self) -> None:
        self.morphemes = Memo(self._decode, _MEMO_ROWS)

    @abstractmethod
    def _decode(self, row: str) -> Morpheme | None: ...

    def is_remark(self, row: str) -> bool:
        """Whether a row that is not a word is still at home here: a comment, or a phrase mark of CaboCha or KNP."""
        return row.startswith(("#", "* ", "+ "))


class MecabRows(Rows):
    """The layout is told from each row, since an unknown word's says too little to settle it."""

    example = "犬<tab>名詞,一般,*,*,*,*,犬,イヌ,イヌ"

    def __init__(self) -> None:
        super().__init__()
        self._tagsets: dict[type[Tagset], Tagset] = {kind: kind() for kind in (Ipadic, Juman, Unidic)}
        self.tagset = self._tagsets[Ipadic]

    def _decode(self, row: str) -> Morpheme | None:
        surface, *columns = row.split("\t")
        if not surface or not columns:
            return None
        if kind := layout_of(columns[0]):  # CaboCha adds a column of named entities
            self.tagset = self._tagsets[kind]
            return self.tagset.decode(surface, columns[0])
        if not 6 <= len(columns) <= 7:
            return None
        # UniDic's own output format: pronunciation, lemma's reading, lemma, POS, conjugation type and form.
        self.tagset = self._tagsets[Unidic]
        _, reading, lemma, tag, inflection = columns[:5]
        lemma = lemma.partition("-")[0] or lemma
        return self.tagset.known(surface, lemma if inflection else surface, reading, tag, inflection, lemma)


class ChasenRows(Rows):
    tagset: Ipadic
    example = "犬<tab>イヌ<tab>犬<tab>名詞-一般"

    def __init__(self) -> None:
        super().__init__()
        self.tagset = Ipadic()

    def _decode(self, row: str) -> Morpheme | None:
        columns = row.split("\t")
        if not 4 <= len(columns) <= 7 or not columns[0]:
            return None
        surface, reading, base, tag, inflection = (*columns, "")[:5]
        if tag in ("未知語", "UNKNOWN") or not base:
            return self.tagset.unknown(surface, "未知語")
        return self.tagset.word(surface, base, reading, tag, inflection.strip())


class JumanRows(Rows):
    """JUMAN and Juman++."""

    tagset: Juman
    example = "犬 いぬ 犬 名詞 6 普通名詞 1 * 0 * 0 NIL"

    def __init__(self) -> None:
        super().__init__()
        self.tagset = Juman()

    def is_remark(self, row: str) -> bool:
        return super().is_remark(row) or row.startswith("@ ")  # another reading of the word above

    def _decode(self, row: str) -> Morpheme | None:
        if not (match := _JUMAN_ROW.fullmatch(row)):
            return None
        words, pos, subclass, inflection, notes = match.groups("")
        tag = self.tagset.tags[pos, subclass]
        if subclass == "空白" and words.startswith((" ", "\\")):  # a space is written in several escaped ways
            return self.tagset.unknown(" ", tag)
        if len(cells := words.split(" ")) != 3 or not all(cells):
            return None
        surface, reading, base = cells
        if pos == "未定義語" or "未知語" in notes:
            return self.tagset.unknown(surface, tag)
        return self.tagset.word(surface, base, reading, tag, inflection, notes.lstrip('"'))
