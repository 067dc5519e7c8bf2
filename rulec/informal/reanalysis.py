"""Judging repairs by analyzing again, for analyzers whose costs are out of reach."""

from __future__ import annotations

from collections.abc import Sequence

from rulec.analyzers.base import Tokenizer, place
from rulec.informal.candidates import Repair
from rulec.informal.judge import share_out
from rulec.lexicon import Morpheme, Token

_CONTEXT = 3  # tokens on each side


def analyze_again(
    tokenizer: Tokenizer, piece: str, morphemes: Sequence[Morpheme], repairs: Sequence[Repair]
) -> tuple[list[Morpheme], list[Repair]]:
    """Keep the repairs whose standard spelling the analyzer knows, where it had not found one known word already."""
    tokens, kept = list(place(morphemes, piece)), []
    for repair in repairs:
        hit = [at for at, token in enumerate(tokens) if token.start < repair.end and repair.start < token.end]
        if not hit or (len(hit) == 1 and not tokens[hit[0]].morpheme.unknown):
            continue
        first, last = hit[0], hit[-1]
        if any(token.morpheme.repair for token in tokens[first : last + 1]):
            continue
        start, end = tokens[first].start, tokens[last].end
        lead = "".join(_spelled(token) for token in tokens[max(0, first - _CONTEXT) : first])
        rest = "".join(_spelled(token) for token in tokens[last + 1 : last + 1 + _CONTEXT])
        text = lead + piece[start : repair.start] + repair.standard + piece[repair.end : end] + rest
        word_start = len(lead) + repair.start - start
        cuts = len(lead), word_start, word_start + len(repair.standard), len(text) - len(rest)
        again = list(place(tokenizer.analyze(text), text))
        left, words, right = (_between(again, *cuts[at : at + 2]) for at in range(3))
        if left is None or right is None or not words or any(word.unknown for word in words):
            continue
        repaired = share_out(piece[repair.start : repair.end], words, repair.rule)
        tokens[first : last + 1] = place([*left, *repaired, *right], piece[start:end], start)
        kept.append(repair)
    return [token.morpheme for token in tokens], kept


def _spelled(token: Token) -> str:
    return token.morpheme.standard or token.morpheme.surface


def _between(tokens: Sequence[Token], start: int, end: int) -> list[Morpheme] | None:
    """The morphemes that fill a span exactly, or None if one lies across its edge."""
    inside = [token.morpheme for token in tokens if start <= token.start and token.end <= end]
    return inside if sum(len(morpheme.surface) for morpheme in inside) == end - start else None
