"""The short stretches of text around suspects, on which a lattice is built."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from rulec.informal.candidates import Candidate
from rulec.informal.lattice import Word
from rulec.lexicon import Morpheme, Pos, Token
from rulec.text.kana import has_kanji

LOOSE, FIRM = "-", "#"
"""The grades of tokens that are not suspects. A firm one is never cut, and nothing inside it is changed."""

_STOPS = "。！？!?「（("
_REACH = 4  # characters on each side of a suspect
_LONGEST = 120  # characters; a window that is any longer is noise, and is left as it is


class Window(NamedTuple):
    """All that a verdict depends on, so that verdicts can be remembered. Offsets are into `text`."""

    text: str
    morphemes: tuple[Morpheme, ...]
    grades: str  # one for each morpheme
    opens: bool  # it starts a phrase
    before: tuple[Word, ...]
    after: tuple[Word, ...]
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
    context: Callable[[Morpheme | None], tuple[Word, ...]],
) -> Iterator[tuple[int, int, Window]]:
    """Yield (index of its first token, offset, window), in order."""
    sites = [(index, index) for index in grades]
    for start, end, *_ in candidates:
        first = bisect_right(tokens, start, key=attrgetter("end"))
        last = bisect_left(tokens, end, key=attrgetter("start")) - 1
        if first <= last and all(left.end == right.start for left, right in pairwise(tokens[first : last + 1])):
            sites.append((first, last))
    for first, last in _surroundings(tokens, sites):
        start, end = tokens[first].start, tokens[last].end
        if end - start <= _LONGEST:
            morphemes = tuple([token.morpheme for token in tokens[first : last + 1]])
            opens = not first or tokens[first - 1].end < start or tokens[first - 1].morpheme.surface[-1] in _STOPS
            window = Window(
                piece[start:end],
                morphemes,
                "".join([grades.get(at) or (FIRM if is_firm(m) else LOOSE) for at, m in enumerate(morphemes, first)]),
                opens,
                context(None if opens else tokens[first - 1].morpheme),
                context(tokens[last + 1].morpheme if last + 1 < len(tokens) else None),
                tuple(sorted({_moved(c, -start) for c in candidates if start <= c.start < c.end <= end})),
            )
            yield first, start, window


def _moved(candidate: Candidate, offset: int) -> Candidate:
    return candidate._replace(start=candidate.start + offset, end=candidate.end + offset)


def _surroundings(tokens: Sequence[Token], sites: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The first and last tokens of stretches, in order and apart, that hold the sites and their neighbours."""
    stretches: list[tuple[int, int]] = []
    for first, last in sorted(sites):
        first, last = _extend(tokens, first, -1), _extend(tokens, last, 1)
        if stretches and first <= stretches[-1][1]:
            stretches[-1] = stretches[-1][0], max(last, stretches[-1][1])
        else:
            stretches.append((first, last))
    return stretches


def _extend(tokens: Sequence[Token], index: int, step: int) -> int:
    """The farthest token that one word could reach, from the one at `index`."""
    reach = _REACH
    while reach > 0 and 0 <= index + step < len(tokens):
        start, end, morpheme = tokens[index + step]
        if (start != tokens[index].end if step > 0 else end != tokens[index].start) or _is_break(morpheme):
            break
        index += step
        reach -= _REACH if is_firm(morpheme) else end - start
    return index


def _is_break(morpheme: Morpheme) -> bool:
    return (morpheme.pos is Pos.SYMBOL or morpheme.surface.isascii()) and morpheme.surface[0] not in "ー〜～~"
