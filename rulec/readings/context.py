"""The readings that the neighbouring words settle (何の, カナダ人, 保険会社)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rulec.data import data_rows
from rulec.lexicon import Pos, Token, Trait
from rulec.readings.runs import is_voiced

_NOMINAL = frozenset({Pos.NOUN, Pos.NAME, Pos.SUFFIX, Pos.NUMBER, Pos.PREFIX})
_STANDING_ALONE = frozenset({Trait.ADVERBIAL, Trait.BOUND, Trait.COUNTER})  # 明日家にいる has no compound.
_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))


class _Neighbour(NamedTuple):
    texts: tuple[str, ...]
    kinds: frozenset[str]


class ReadingRule(NamedTuple):
    reading: str
    instead_of: list[str]
    before: _Neighbour | None
    after: _Neighbour | None


@cache
def _rules() -> dict[str, list[ReadingRule]]:
    found: dict[str, list[ReadingRule]] = {}
    for row in (*data_rows("context-readings.tsv"), *data_rows("usual-readings.tsv")):
        before, after = _neighbour(row["before"]), _neighbour(row["after"])
        rule = ReadingRule(row["reading"], row["instead of"].split(), before, after)
        for word in row["word"].split():
            found.setdefault(word, []).append(rule)
    return found


def _neighbour(cell: str) -> _Neighbour | None:
    choices = cell.split()
    kinds = frozenset(choice for choice in choices if choice.isascii() and choice.isalpha())
    return _Neighbour(tuple(choice for choice in choices if choice not in kinds), kinds) if choices else None


def rule_for(spelling: str, reading: str, text: str, tokens: Sequence[Token], first: int, stop: int) -> str:
    """How the first rule that fits reads `tokens[first:stop]`, which the analyzer reads as `reading`, or nothing."""
    start, end = tokens[first].start, tokens[stop - 1].end
    for rule in _rules().get("=" + text[start:end]) or _rules().get(spelling, []):
        before, after = rule.before, rule.after
        if rule.instead_of and reading not in rule.instead_of:
            continue
        kinds_before, kinds_after = neighbours(tokens, first, stop)
        if before and not text.endswith(before.texts, 0, start) and before.kinds.isdisjoint(kinds_before):
            continue
        if after and not text.startswith(after.texts, end) and after.kinds.isdisjoint(kinds_after):
            continue
        return rule.reading + okurigana(spelling)
    return ""


def has_rule(spelling: str, voicing: str = "") -> bool:
    """With `voicing`, only a rule counts that voices that reading."""
    readings = [rule.reading + okurigana(spelling) for rule in _rules().get(spelling, ())]
    return any(not voicing or is_voiced(own, voicing) for own in readings)


def neighbours(tokens: Sequence[Token], first: int, stop: int) -> tuple[list[str], list[str]]:
    """The kinds of the tokens on either side of `tokens[first:stop]`. The first of each is `compound` or `free`."""
    before = first > 0 and tokens[first - 1].end == tokens[first].start
    after = stop < len(tokens) and tokens[stop].start == tokens[stop - 1].end
    before = before and tokens[first - 1].morpheme.pos is not Pos.PREFIX  # It voices nothing: お好き, 同橋.
    return _kinds(tokens[first - 1]) if before else ["free"], _kinds(tokens[stop]) if after else ["free"]


def okurigana(spelling: str) -> str:
    """The hiragana that end a word."""
    return spelling[len(spelling.rstrip(_HIRAGANA)) :]


def _kinds(token: Token) -> list[str]:
    word = token.morpheme
    joins = word.pos in _NOMINAL and word.traits.isdisjoint(_STANDING_ALONE)
    return ["compound" if joins else "free", word.pos, *word.traits]
