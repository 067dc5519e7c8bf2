"""Pairs of a variant and its standard spelling: their file, and the candidates that they give informal repair."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath
from rulec.informal.candidates import Candidate
from rulec.japanese.kana import is_hiragana
from rulec.lexicon import Token

MAX_SPELLING = 100
MAX_PAIRS = 2_000_000

_COLUMNS = {
    "variant": ["informal", "異表記", "崩れ表記"],
    "standard": ["normalized", "標準形", "正規表記"],
    "probability": ["確率"],
    "count": ["frequency", "頻度"],
}
_WORD_BREAK = re.compile(r"(?<=[ぁ-鿿])\s*[/\s]\s*(?=[ぁ-鿿])")  # 疲れ/た
_INSIST, _SUGGEST, _DOUBT = -20_000.0, 3000.0, 20_000.0  # in the analyzer's costs


class Pair(NamedTuple):
    variant: str
    standard: str
    probability: float = 1.0
    count: int = 0  # type: ignore[assignment]  # of the variant, in the corpus that it was mined from


def write_variants(pairs: Iterable[Pair], path: StrPath) -> None:
    from rulec.files.atomic import write_text

    rows = (f"{pair.variant}\t{pair.standard}\t{pair.probability:.3f}\t{pair.count}\n" for pair in pairs)
    write_text(path, "\t".join(_COLUMNS) + "\n" + "".join(rows))


def read_variants(path: StrPath, *, encoding: str | None = None) -> list[Pair]:
    """The pairs of a TSV, CSV or .xlsx file. Rows that start with # or have probability 0 are left out."""
    from rulec.files.tables import read_table

    pairs: dict[tuple[str, str], Pair] = {}
    for line, row in read_table(path, _COLUMNS, required=["variant", "standard"], encoding=encoding, comments=True):
        if row["variant"].casefold() == "variant":  # the header again, where two files were joined
            continue
        try:
            variant, standard = _spelling(row, "variant"), _WORD_BREAK.sub("", _spelling(row, "standard"))
            pair = Pair(variant, standard, _probability(row["probability"]), _count(row["count"]))
        except ValueError as error:
            raise InputError(str(error), "Correct the row, or start it with # to leave it out", path, line) from None
        if pair.probability and variant != standard:
            pairs.setdefault((variant, standard), pair)
        if len(pairs) > MAX_PAIRS:
            raise InputError(f"there are more than {MAX_PAIRS:,} pairs", "Remove the rarest", path, line)
    return list(pairs.values())


def _spelling(row: dict[str, str], column: str) -> str:
    text = unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", row[column])).replace("\xa0", " ").strip()
    if not text:
        raise ValueError(f"the {column} is missing")
    if len(text) > MAX_SPELLING:
        raise ValueError(f"the {column} is longer than {MAX_SPELLING} characters")
    if re.search("[\x00-\x1f]", text):
        raise ValueError(f"the {column} {text!r} holds a line break or another control character")
    return text


def _probability(cell: str) -> float:
    text = unicodedata.normalize("NFKC", cell).replace(",", ".")  # 0,95 and 95%, as spreadsheets write them
    try:
        value = float(text.removesuffix("%") or 1) / (100 if text.endswith("%") else 1)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise ValueError(f"the probability {cell[:20]!r} is not a number from 0 to 1")
    return round(value, 6)


def _count(cell: str) -> int:
    text = re.sub(r"[,.' ](?=\d{3}(?!\d))|[.,]0{1,2}$", "", unicodedata.normalize("NFKC", cell))  # 1,234 and 12.0
    if not re.fullmatch(r"\d{0,15}", text):
        raise ValueError(f"the count {cell[:20]!r} is not a whole number")
    return int(text or 0)


class VariantSource:
    """Proposes the standard spelling wherever a variant stands. It never changes, so threads may share it."""

    def __init__(self, pairs: Iterable[Pair]) -> None:
        self._pairs: dict[str, list[Pair]] = {}
        for pair in pairs:
            self._pairs.setdefault(pair.variant, []).append(pair)
        self._prefixes = frozenset(variant[:end] for variant in self._pairs for end in range(1, len(variant) + 1))

    def propose(self, piece: str, tokens: Sequence[Token]) -> Iterator[Candidate]:
        for start, char in enumerate(piece):
            if char not in self._prefixes:
                continue
            end = start + 1
            while end <= len(piece) and piece[start:end] in self._prefixes:
                for pair in self._pairs.get(piece[start:end], ()):
                    if (cost := _cost(start, end, tokens)) is not None:
                        cost += _DOUBT * (1 - pair.probability)
                        yield Candidate(start, end, pair.standard, "variants", "variant", cost)
                end += 1


def _cost(start: int, end: int, tokens: Sequence[Token]) -> float | None:
    """A variant is believed where it is whole tokens, and is not there at all inside a word: ディズニ in ディズニー.

    But an analyzer joins a variant's shreds to whatever follows (うれ/す/ぃです), so there the lattice decides.
    """
    cut = [token.morpheme for token in tokens if token.start < start < token.end or token.start < end < token.end]
    if not cut:
        return _INSIST
    shreds = all(is_hiragana(word.surface[-1]) and (word.unknown or len(word.surface) <= 2) for word in cut)
    return _SUGGEST if shreds and end - start >= 4 else None
