"""From an analyzer's own description of a word to a `Morpheme`. Each tagset has a table in data/pos/."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable

from rulec.analyzers.verbal_nouns import noun_of, with_verbal_nouns
from rulec.data import data_rows
from rulec.errors import SetupError
from rulec.japanese.kana import all_kana, swap_ending, to_hiragana
from rulec.lexicon import Conjugation, Morpheme, Pos, Trait
from rulec.memo import Memo

_Kind = tuple[Pos, frozenset[Trait]]
_NO_TRAITS: frozenset[Trait] = frozenset()
_MEMO_SIZE = 4096
_is_reading = re.compile("[・ー]*[ぁ-ヺ][ぁ-ヾ]*").fullmatch
_NUMERALS = "0123456789０１２３４５６７８９〇一二三四五六七八九十百千万億兆"


def split_feature(feature: str) -> list[str]:
    """The cells of a MeCab feature, which is one row of CSV."""
    if '"' not in feature:
        return feature.split(",")
    import csv

    try:
        return next(csv.reader([feature]))
    except csv.Error:  # a cell of over 128 KB
        return feature.split(",")


class Tagset(ABC):
    """The tags of one family of dictionaries, and the layout of its MeCab features."""

    name: str
    notice: str  # of the dictionary that the family is named after
    tag_cells: int  # how many cells of a feature give the POS and the inflection

    def __init__(self) -> None:
        self._rows: dict[str, _Kind] = {}
        self._exceptions: dict[tuple[str, str], _Kind] = {}
        for row in data_rows(f"pos/{self.name}.tsv"):
            kind = Pos(row["pos"]), frozenset(map(Trait, row["traits"].split()))
            if row["words"]:
                self._exceptions.update({(row["tag"], word): kind for word in row["words"].split()})
            else:
                self._rows[row["tag"]] = kind
        self._types = {row["type"]: Conjugation(row["conjugation"]) for row in data_rows("conjugations.tsv")}
        self._kinds = Memo(self._kind, _MEMO_SIZE)
        self._conjugations = Memo(self._conjugation, _MEMO_SIZE)
        self.tags: Memo[tuple[str, ...], str] = Memo(_join_tag, _MEMO_SIZE)

    @abstractmethod
    def decode(self, surface: str, feature: str) -> Morpheme:
        """The morpheme that a MeCab row describes."""

    def lexicon(self, words: Iterable[Morpheme]) -> list[Morpheme]:
        """The distinct base forms of a dictionary's words."""
        # Without its surface, each inflected form is the same tuple as its base form.
        described = dict.fromkeys(word[1:] for word in words)
        return [Morpheme._make((rest[0], *rest)) for rest in described]

    def in_context(self, morphemes: list[Morpheme]) -> list[Morpheme]:
        """Settle what a row cannot say without its neighbours."""
        return morphemes

    def known(self, surface: str, base: str, reading: str, tag: str, inflection: str, curated: str = "") -> Morpheme:
        """`reading` is the base form's, in either kana; anything else (読み不明, *) counts as none."""
        pos, traits = self._exceptions.get((tag, base)) or self._kinds[tag]
        reading = _kana(reading) or _kana(base)
        base = surface if base == surface else base  # one string less to keep
        return Morpheme(surface, base, reading, pos, tag, traits, self._conjugations[inflection], False, curated)

    def unknown(self, surface: str, tag: str) -> Morpheme:
        pos, traits = self._kinds[tag]
        # Dictionaries guess from the script alone, and some builds of IPADIC call all unknown punctuation a noun.
        if not surface.strip(_NUMERALS) or surface.isdecimal():
            pos, traits = Pos.NUMBER, _NO_TRAITS
        elif not any(map(str.isalnum, surface)):
            pos, traits = Pos.SYMBOL, _NO_TRAITS
        return Morpheme(surface, surface, _kana(surface), pos, tag, traits, Conjugation.NONE, True)

    def base_reading(self, surface: str, reading: str, base: str, inflection: str) -> str:
        """The reading of the base form, from that of an inflected one: あそん → あそぶ."""
        if surface == base or not (reading := _kana(reading)):
            return reading
        reading = swap_ending(reading, surface, base)
        if base.endswith("来る") and self._conjugations[inflection] is Conjugation.KURU:
            return reading[:-2] + "くる"  # the one kanji whose reading inflects: 来ない, 来た
        return reading

    def _kind(self, tag: str) -> _Kind:
        while tag and tag not in self._rows:
            tag = tag.rpartition("-")[0]
        return self._rows.get(tag, (Pos.OTHER, _NO_TRAITS))

    def _conjugation(self, inflection: str) -> Conjugation:
        return next((kind for start, kind in self._types.items() if inflection.startswith(start)), Conjugation.NONE)


def _join_tag(levels: tuple[str, ...]) -> str:
    return "-".join(level for level in levels if level not in ("*", ""))


def _kana(text: str) -> str:
    """`text` as a reading, or nothing if it is not kana. ・ may stand between the kana: ウルグアイ・ラウンド."""
    return to_hiragana(text) if _is_reading(text) else ""


class Ipadic(Tagset):
    """Four levels of POS, conjugation type and form, base, reading, pronunciation. NAIST-jdic and NEologd too."""

    name, tag_cells = "ipadic", 6
    notice = "IPADIC: © Nara Institute of Science and Technology, under its BSD-style licence."

    def decode(self, surface: str, feature: str) -> Morpheme:
        cells = split_feature(feature)
        tag = self.tags[tuple(cells[:4])]
        if len(cells) < 7 or cells[6] == "*":
            return self.unknown(surface, tag)
        return self.word(surface, cells[6], cells[7] if len(cells) > 7 else "", tag, cells[4])

    def word(self, surface: str, base: str, reading: str, tag: str, inflection: str) -> Morpheme:
        """`reading` is that of the surface."""
        if inflection not in ("*", ""):
            reading = self.base_reading(surface, reading, base, inflection)
        return self.known(surface, base, reading, tag, inflection)


class Juman(Tagset):
    """Two levels of POS, conjugation type and form, base, reading, and notes that hold the 代表表記."""

    name, tag_cells = "juman", 4
    notice = "JUMAN dictionary: © University of Tokyo, under the BSD licence."

    def decode(self, surface: str, feature: str) -> Morpheme:
        cells = split_feature(feature)
        tag = self.tags[tuple(cells[:2])]
        if len(cells) < 6 or cells[4] == "*":
            return self.unknown(surface, tag)
        return self.word(surface, cells[4], cells[5], tag, cells[2], ",".join(cells[6:]))

    def lexicon(self, words: Iterable[Morpheme]) -> list[Morpheme]:
        listed = super().lexicon(words)
        return list(dict.fromkeys([*listed, *filter(None, map(noun_of, listed))]))

    def in_context(self, morphemes: list[Morpheme]) -> list[Morpheme]:
        return with_verbal_nouns(morphemes)

    def word(self, surface: str, base: str, reading: str, tag: str, inflection: str, notes: str) -> Morpheme:
        """`reading` is that of the surface."""
        curated, _, curated_reading = notes.partition("代表表記:")[2].partition(" ")[0].rstrip('"').partition("/")
        if _is_reading(base):
            reading = base  # the program gives the reading as it sounds there: (本) ばこ for はこ
        elif not (reading := _kana(self.base_reading(surface, reading, base, inflection))) and base == curated:
            reading = curated_reading  # the lexicon reads 来る as 来る
        if not inflection.startswith(("ナ", "タル", "判定詞")) or base == "だ":
            return self.known(surface, base, reading, tag, inflection, curated)
        # The copula is part of these words: 静かだ, 堂々たる, 的だ, はずだ.
        ending = "たる" if base.endswith("たる") else "だ"
        base, reading, curated = (text.removesuffix(ending) for text in (base, reading, curated))
        word = self.known(surface, base, reading, tag, inflection, curated)
        if word.pos is not Pos.ADJECTIVE:
            return word
        return word._replace(pos=Pos.SUFFIX if word.traits else Pos.ADJECTIVAL, traits=_NO_TRAITS)


class Unidic(Tagset):
    """The 17, 26 and 29 cells of UniDic 2.1.2, of its binary release and unidic-lite, and of later versions."""

    name, tag_cells = "unidic", 6
    notice = "UniDic: © The UniDic Consortium, under the BSD licence, the GPL or the LGPL."

    def decode(self, surface: str, feature: str) -> Morpheme:
        cells = split_feature(feature)
        tag = self.tags[tuple(cells[:4])]
        if len(cells) < 12:
            return self.unknown(surface, tag)
        base = cells[10] if cells[10] not in ("*", "") else surface
        # Without kanaBase, the pronunciation would spell 東京 as トーキョー; the lemma's reading is closer.
        reading = cells[21] if len(cells) >= 29 else cells[18] if len(cells) >= 26 else _short_reading(base, cells)
        lemma = cells[7].partition("-")[0] or cells[7]  # ワーク-work
        return self.known(surface, base, reading, tag, cells[4], "" if lemma == "*" else lemma)


def _short_reading(base: str, cells: list[str]) -> str:
    lemma_reading, pronunciation = cells[6], cells[11]
    if all_kana(base):
        return base
    if len(lemma_reading) != len(pronunciation):
        return pronunciation
    pairs = zip(lemma_reading, pronunciation, strict=True)
    return "".join(spelt if said == "ー" or spelt in "ヂヅ" else said for spelt, said in pairs)


def layout_of(feature: str) -> type[Tagset] | None:
    """The tagset that a MeCab feature belongs to, by its number of cells."""
    cells = split_feature(feature)
    if len(cells) == 7:  # IPADIC's unknown words have as many as JUMAN's words
        juman_noun = cells[1].endswith(("名", "名詞", "数詞")) and cells[2] == "*"
        return Juman if cells[4] != "*" or juman_noun or cells[0] == "特殊" else Ipadic
    if len(cells) == 6 or len(cells) >= 17:
        return Unidic
    return Ipadic if len(cells) > 7 else None


def recognise(feature: str, path: str) -> Tagset:
    """The tagset of the dictionary at `path`, given one of its features."""
    if layout := layout_of(feature):
        return layout()
    problem = f"the features ({feature[:80]}) are not laid out as IPADIC's, JUMAN's or UniDic's"
    raise SetupError(problem, "Add an adapter for this dictionary, as docs/extending.md shows", path)
