"""The short stretches of text around suspects, on which a lattice is built."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from rulec.informal.candidates import Candidate
from rulec.informal.lattice import DictionaryRow
from rulec.japanese.kana import KANJI, has_kanji, is_katakana
from rulec.lexicon import Morpheme, Pos, Token

LOOSE, FIRM = "-", "#"
"""The grades of tokens that are not suspects. A firm one is never cut, and nothing inside it is changed."""

_STOPS = "。！？!?「（("
_HIRAGANA = re.compile("[ぁ-んー〜～~]")
_JAPANESE = re.compile(f"[ぁ-ヶー〜～~{KANJI}]")
_PARTICLE_FIRST = re.compile("[はがもをにで][ぁ-ん]{2}").fullmatch
_REACH = 3  # characters on each side of a suspect
_LONGEST = 120  # characters; a window that is any longer is noise, and is left as it is


class Window(NamedTuple):
    """All that a verdict depends on, so that verdicts can be remembered. Offsets are into `text`."""

    text: str
    morphemes: tuple[Morpheme, ...]
    grades: str  # one for each morpheme
    opens: bool  # it starts a phrase
    closes: bool  # it ends one
    before: tuple[DictionaryRow, ...]
    after: tuple[DictionaryRow, ...]
    candidates: tuple[Candidate, ...] = ()


def is_firm(morpheme: Morpheme) -> bool:
    """Whether a token is too long to be a chance shred of another word."""
    length = len(morpheme.surface)
    if morpheme.unknown or length < 2:
        return False
    return length > 2 or has_kanji(morpheme.surface) or morpheme.surface in ("です", "ます")


def cut_windows(
    piece: str,
    tokens: Sequence[Token],
    grades: Mapping[int, str],
    candidates: Sequence[Candidate],
    context: Callable[[Morpheme | None], tuple[DictionaryRow, ...]],
) -> Iterator[tuple[int, int, Window]]:
    """Yield (index of its first token, offset, window), in order."""
    sites = [(at, at + (at + 1 in grades and _adjoins(tokens, at + 1))) for at in grades]
    for start, end, *_ in candidates:
        first = bisect_right(tokens, start, key=attrgetter("end"))
        last = bisect_left(tokens, end, key=attrgetter("start")) - 1
        if first <= last and all(_adjoins(tokens, at) for at in range(first + 1, last + 1)):
            sites.append((first - _adjoins(tokens, first), last + _adjoins(tokens, last + 1)))
    for first, last in _surroundings(tokens, sites):
        start, end = tokens[first].start, tokens[last].end
        if end - start <= _LONGEST:
            morphemes = tuple([token.morpheme for token in tokens[first : last + 1]])
            opens = not _adjoins(tokens, first) or tokens[first - 1].morpheme.surface[-1] in _STOPS
            window = Window(
                piece[start:end],
                morphemes,
                "".join([grades.get(at) or _firmness(tokens, at) for at in range(first, last + 1)]),
                opens,
                not _JAPANESE.match(piece, end) or piece[end] == "笑",
                context(None if opens else tokens[first - 1].morpheme),
                context(tokens[last + 1].morpheme if last + 1 < len(tokens) else None),
                tuple(sorted({_moved(c, -start) for c in candidates if start <= c.start < c.end <= end})),
            )
            yield first, start, window


def _firmness(tokens: Sequence[Token], index: int) -> str:
    """Kana straight after a noun may have swallowed its particle: 風 + はさみ + ー."""
    word = tokens[index].morpheme
    if not is_firm(word):
        return LOOSE
    after_noun = _adjoins(tokens, index) and tokens[index - 1].morpheme.pos in (Pos.NOUN, Pos.PRONOUN, Pos.SUFFIX)
    return LOOSE if after_noun and word.pos is Pos.NOUN and _PARTICLE_FIRST(word.surface) else FIRM


def _adjoins(tokens: Sequence[Token], index: int) -> bool:
    """Whether a token follows the one before with no space between."""
    return 0 < index < len(tokens) and tokens[index - 1].end == tokens[index].start


def _moved(candidate: Candidate, offset: int) -> Candidate:
    return candidate._replace(start=candidate.start + offset, end=candidate.end + offset)


def _surroundings(tokens: Sequence[Token], sites: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The first and last tokens of stretches, in order and apart, that hold the sites and their neighbours."""
    stretches: list[tuple[int, int]] = []
    for first, last in sorted(sites):
        first, last = _leftmost(tokens, first), _rightmost(tokens, last)
        if stretches and first <= stretches[-1][1]:
            stretches[-1] = stretches[-1][0], max(last, stretches[-1][1])
        else:
            stretches.append((first, last))
    return stretches


def _leftmost(tokens: Sequence[Token], index: int) -> int:
    """The first token that a word could start in, if it holds the token at `index`."""
    reach = _REACH
    while reach > 0 and index and not is_katakana(tokens[index].morpheme.surface[0]):
        _, end, morpheme = tokens[index - 1]
        if end != tokens[index].start or not _JAPANESE.match(morpheme.surface[-1]):
            break
        index -= 1
        reach -= _REACH if is_firm(morpheme) or has_kanji(morpheme.surface) else len(morpheme.surface)
    return index


def _rightmost(tokens: Sequence[Token], index: int) -> int:
    """The last token that such a word could end in. Only after a small kana may it go on in kanji: 全っ然."""
    reach = _REACH
    while reach > 0 and index + 1 < len(tokens):
        start, _, morpheme = tokens[index + 1]
        last = tokens[index].morpheme.surface[-1]
        in_loanword = last in "〜～" and index and is_katakana(tokens[index - 1].morpheme.surface[-1])  # ラ〜メン
        going_on = _JAPANESE if last in "っぉ" or in_loanword else _HIRAGANA
        if start != tokens[index].end or not going_on.match(morpheme.surface):
            break
        index += 1
        reach -= _REACH if is_firm(morpheme) or morpheme.surface == "って" else len(morpheme.surface)
    return index
