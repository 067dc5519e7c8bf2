"""Tokens for text that is already cut: the cuts are the user's, and the analyzer only describes the words."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence

from rulec.analyzers.base import Tokenizer
from rulec.japanese.kana import swap_ending
from rulec.lexicon import INFLECTING, Conjugation, Morpheme, Pos, Token, Trait

_WORD = re.compile(r"\S+")
_ENDINGS = (Pos.AUXILIARY, Pos.PARTICLE)
_COPULA_LIKE = ("の", "に", "と")  # 最大の, 主に, 堂々と


def given_tokens(line: str, tokenizer: Tokenizer) -> list[Token]:
    """One token for each space-separated word of `line`, with offsets into `line`."""
    return describe(line, [word.span() for word in _WORD.finditer(line)], tokenizer)


def describe(line: str, spans: Sequence[tuple[int, int]], tokenizer: Tokenizer) -> list[Token]:
    """One token for each span. The words are analyzed together, so context tells whether 行った is 行く or 行う."""
    analysis = tokenizer.tokenize("".join(line[start:end] for start, end in spans))
    starts = [token.start for token in analysis]
    tokens, at = [], 0
    for start, end in spans:
        word = line[start:end]
        parts = [token.morpheme for token in analysis[bisect_left(starts, at) : bisect_left(starts, at + len(word))]]
        tokens.append(Token(start, end, _morpheme(word, parts, tokenizer)))
        at += len(word)
    return tokens


def _morpheme(word: str, parts: list[Morpheme], tokenizer: Tokenizer) -> Morpheme:
    if not _spells(parts, word) or len(_stem(parts)) > 1:
        alone = [token.morpheme for token in tokenizer.tokenize(word)]
        if not _spells(parts, word) or len(alone) == 1:
            parts = alone
    if not _spells(parts, word):  # it has control characters, which analyzers skip
        return Morpheme(word, word, pos=Pos.OTHER if parts else Pos.SYMBOL, unknown=True)
    *front, head = _stem(parts)
    if not front:
        return head._replace(surface=word)
    # A compound that the analyzer lacks takes after its last part: 撮り + 溜め + た → 撮り溜める.
    readings = [part.reading and swap_ending(part.reading, part.base, part.surface) for part in front] + [head.reading]
    written = "".join(part.surface for part in front)
    if head.pos in INFLECTING:
        base, pos = written + head.base, head.pos
    else:
        base = written + head.surface
        alike = front[0].pos == head.pos and head.pos not in _ENDINGS  # 1,623万 is a number, 作曲家 a noun
        pos = head.pos if alike or head.pos == Pos.ADJECTIVAL else Pos.NOUN
    return Morpheme(word, base, "".join(readings) * all(readings), pos, conjugation=head.conjugation, unknown=True)


def _spells(parts: Sequence[Morpheme], word: str) -> bool:
    return "".join(part.surface for part in parts) == word


def _stem(parts: list[Morpheme]) -> list[Morpheme]:
    """The parts without their endings: 遊ん + だ, 静か + な, 勉強 + し + た, 読ん + で + いる, で + ある."""
    end = len(parts)
    while end > 1 and _is_ending(parts[end - 2], parts[end - 1]):
        end -= 1
    return parts[:end]


def _is_ending(before: Morpheme, part: Morpheme) -> bool:
    if part.pos == Pos.PARTICLE:
        # 遊ん + で, but 何 + か is a word of its own
        return before.pos in (*INFLECTING, Pos.AUXILIARY, Pos.ADJECTIVAL) or part.surface in _COPULA_LIKE
    if part.pos in INFLECTING:
        helper = before.surface[-1] in "てで" and (before.pos in _ENDINGS or Trait.BOUND in part.traits)
        return helper or (part.conjugation == Conjugation.SURU and Trait.SURU in before.traits)
    return part.pos == Pos.AUXILIARY
