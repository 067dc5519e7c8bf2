"""The rules that are safe in a tool that knows neither the context, the reading nor the ranking of a word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.analyzers.user_dictionary import can_list
from rulec.export.listed import Listed
from rulec.japanese.kana import is_hiragana
from rulec.lexicon import GRAMMAR, Pos
from rulec.link.linker import Linker, engine_of, showing
from rulec.reports.rules import Rule, list_rules

SURE = 0.7
"""The least confidence, unless the table or the linker sets its own."""

_SHORT_KANA = 3


class NewWord(NamedTuple):
    """A word for a user dictionary."""

    text: str
    normal_form: str
    rule: Rule


def equivalents(linker: Linker, listed: Listed) -> list[Rule]:
    """One rule for each spelling that is not its entry's headword, or that the analyzer cuts up."""
    least = engine_of(linker).settings.selection.min_confidence or SURE
    firsts: dict[str, list[Rule]] = defaultdict(list)
    # The doubtful rules are read too: each still shows that a spelling has another meaning.
    for rule in list_rules(showing(linker, min_confidence=0.0), exact=True):
        if rule.rank == 1:
            firsts[spelling(rule)].append(rule)
    safe = (rule for text in sorted(firsts) for rule in _safe(text, firsts[text], least))
    return [rule for rule in safe if rule.kind == "override" or not listed.is_invented(spelling(rule), rule.targets[0])]


def new_words(linker: Linker) -> Iterator[NewWord]:
    """The safe rules that join words or change a word's normal form. A user dictionary cannot split a word."""
    listed = Listed(linker)
    for rule in equivalents(linker, listed):
        if len(rule.targets) == 1 and can_list(text := spelling(rule)):
            (target,) = rule.targets
            normal_form = target.headword if rule.kind == "override" else listed.normal_form(text, target)
            if len(rule.words) > 1 or normal_form != text:
                yield NewWord(text, normal_form, rule)


def spelling(rule: Rule) -> str:
    return "".join(rule.words)


def _safe(text: str, rules: Sequence[Rule], least: float) -> Iterator[Rule]:
    best = max(rules, key=lambda rule: (rule.confidence, rule.pos != Pos.NAME))
    ambiguous = len({tuple(target.headword for target in rule.targets) for rule in rules}) > 1  # 額: ひたい, がく
    needless = len(best.words) == 1 and [target.headword for target in best.targets] == [text]
    # Short hiragana turns up inside and across other words: はね in 私はね.
    fragment = len(text) <= _SHORT_KANA and all(map(is_hiragana, text)) and best.kind != "override"
    if best.confidence >= least and not (ambiguous or needless or fragment or best.pos in (*GRAMMAR, Pos.NUMBER)):
        yield best
