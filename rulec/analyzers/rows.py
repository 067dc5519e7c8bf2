"""One line of an analyzer's output, as a morpheme."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod

from rulec.analyzers.tagsets import Ipadic, Juman, Tagset, Unidic, layout_of
from rulec.lexicon import Morpheme
from rulec.memo import Memo

_MEMO_ROWS = 200_000
_JUMAN_ROW = re.compile(r"(.+?) ([^ ]+) \d+ ([^ ]+) \d+ ([^ ]+) \d+ [^ ]+ \d+(?: ((?:NIL|\").*))?", re.ASCII)
_NAMED_ENTITY = re.compile(r"O?|[BI]-[A-Z]+")
_ESCAPED_SPACE = re.compile(r"\\[ ␣]")


class Rows(ABC):
    """`morphemes[row]` is None for a row that is not a word."""

    family: type[Tagset]
    example: str

    def __init__(self) -> None:
        self.tagset = self.family()
        self.morphemes = Memo(self._decode, _MEMO_ROWS)

    @abstractmethod
    def _decode(self, row: str) -> Morpheme | None: ...

    def is_remark(self, row: str) -> bool:
        """Whether a row that is not a word may be skipped: a comment, or a phrase mark of CaboCha or KNP."""
        return row.startswith(("#", "* ", "+ "))


class MecabRows(Rows):
    """The layout is told from each row, since an unknown word's says too little to settle it."""

    family = Ipadic  # until a row shows another
    example = "犬<tab>名詞,一般,*,*,*,*,犬,イヌ,イヌ"

    def __init__(self) -> None:
        super().__init__()
        self._tagsets: dict[type[Tagset], Tagset] = {Ipadic: self.tagset, Juman: Juman(), Unidic: Unidic()}

    def _decode(self, row: str) -> Morpheme | None:
        surface, *columns = row.split("\t")
        if not surface or not columns:
            return None
        # Sudachi's rows look like those of UniDic's unknown words, to which CaboCha adds a column of named entities.
        if columns[0].count(",") == 5 and columns[1:] and not _NAMED_ENTITY.fullmatch("\t".join(columns[1:])):
            self.tagset = self._tagsets[Unidic]
            return _sudachi_word(self.tagset, surface, columns)
        if kind := layout_of(columns[0]):
            self.tagset = self._tagsets[kind]
            return self.tagset.decode(surface, columns[0])
        if not 6 <= len(columns) <= 7:
            return None
        # UniDic's own output format: pronunciation, lemma's reading, lemma, POS, conjugation type and form.
        self.tagset = self._tagsets[Unidic]
        _, reading, lemma, tag, inflection = columns[:5]
        lemma = lemma.partition("-")[0] or lemma
        return self.tagset.known(surface, lemma if inflection else surface, reading, tag, inflection, lemma)


class SudachiRows(Rows):
    """The output of `sudachipy` and of Sudachi's own commands, with or without -a."""

    family = Unidic
    example = "犬<tab>名詞,普通名詞,一般,*,*,*<tab>犬"

    def _decode(self, row: str) -> Morpheme | None:
        surface, *columns = row.split("\t")
        if len(columns) < 2 or columns[0].count(",") != 5:
            return None
        return _sudachi_word(self.tagset, surface, columns) if surface else None

    def is_remark(self, row: str) -> bool:
        return row.startswith("\t")  # The second word of one character has no surface: ㍿ is 株式 + 会社.


def _sudachi_word(tagset: Tagset, surface: str, columns: list[str]) -> Morpheme:
    """The columns are the POS and the normalized form. With -a, the base form, the reading and some ids follow."""
    feature, normalized, base, reading, dictionary = [*columns, "", "", ""][:5]
    levels = feature.split(",")
    tag, inflection = tagset.tags[tuple(levels[:4])], levels[4]
    if dictionary == "-1":
        return tagset.unknown(surface, tag)
    base = base or (surface if inflection == "*" else normalized)
    if levels[0] in ("補助記号", "空白"):  # They are all read キゴウ.
        reading = ""
    elif inflection != "*":
        reading = tagset.base_reading(surface, reading, base, inflection)
    return tagset.known(surface, base, reading, tag, inflection, normalized)


class ChasenRows(Rows):
    tagset: Ipadic
    family = Ipadic
    example = "犬<tab>イヌ<tab>犬<tab>名詞-一般"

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
    family = Juman
    example = "犬 いぬ 犬 名詞 6 普通名詞 1 * 0 * 0 NIL"

    def is_remark(self, row: str) -> bool:
        return super().is_remark(row) or row.startswith("@ ")  # another reading of the word above

    def _decode(self, row: str) -> Morpheme | None:
        if not (match := _JUMAN_ROW.fullmatch(row)):
            return None
        words, pos, subclass, inflection, notes = match.groups("")
        tag = self.tagset.tags[pos, subclass]
        surface, reading, base = _spellings(words)
        if subclass == "空白" and words.startswith((" ", "\\")):  # Each version escapes a space in its own way.
            return self.tagset.unknown(" " * (len(surface) if surface.isspace() else 1), tag)
        if not surface:
            return None
        if pos == "未定義語" or "未知語" in notes or not (reading and base):
            return self.tagset.unknown(surface, tag)
        return self.tagset.word(surface, base, reading, tag, inflection, notes.lstrip('"'))


def _spellings(words: str) -> list[str]:
    """JUMAN's surface, reading and base form. Spaces separate them, but may also stand inside them: <(_ _)>."""
    cells = words.split(" ")
    size, left_over = divmod(len(cells), 3)
    if left_over:
        # The reading has not as many spaces as the surface, which must then be its own base form.
        sizes = (n for n in range(1, (len(cells) + 1) // 2) if cells[:n] == cells[-n:])
        if words.startswith("@ ") or not (size := max(sizes, default=0)):
            return ["", "", ""]
    return [_ESCAPED_SPACE.sub(" ", " ".join(part)) for part in (cells[:size], cells[size:-size], cells[-size:])]
