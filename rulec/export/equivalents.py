"""The rules that are safe in a tool that knows neither the context, the reading nor the ranking of a word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.analyzers.user_dictionary import can_list
from rulec.data import data_rows
from rulec.export.listed import Listed
from rulec.japanese.kana import is_hiragana
from rulec.lexicon import GRAMMAR, Pos
from rulec.link.linker import Linker, engine_of, showing
from rulec.matching.variation import is_loanword
from rulec.reports.rules import Rule, RuleTarget, list_rules

SURE = 0.7
"""The least confidence, unless the table or the linker sets its own."""

_SHORT_KANA = 3
_GIVES = {row["reason"]: row["gives"] for row in data_rows("export-reasons.tsv")}


class UserWord(NamedTuple):
    """A word for a user dictionary."""

    text: str
    normal_form: str
    rule: Rule


def safe_rules(linker: Linker, listed: Listed, also: Iterable[str] = ()) -> list[Rule]:
    """One rule for each spelling that means just one thing. Those in `also` are tried even if they have none."""
    least = engine_of(linker).settings.selection.min_confidence
    # The doubtful rules are read too: each still shows that a spelling has another meaning.
    linker = showing(linker, min_confidence=0.0)
    firsts: dict[str, list[Rule]] = defaultdict(list)
    for rule in list_rules(linker, exact=True):
        if rule.rank == 1:
            firsts[spelling(rule)].append(rule)
    for rule in _linked_alone(linker, sorted({text for text in also if text not in firsts})):
        firsts[spelling(rule)].append(rule)
    return list(filter(None, (_safe(text, firsts[text], listed, least) for text in sorted(firsts))))


def new_words(linker: Linker) -> Iterator[UserWord]:
    """The safe rules that join words or change a word's normal form. A user dictionary cannot split a word."""
    listed = Listed(linker)
    rules = [rule for rule in safe_rules(linker, listed) if rule.kind != "split"]
    spellings = defaultdict(list)
    for rule in filter(only_respells, rules):
        spellings[listed.word_of(rule.targets[0])].append(spelling(rule))
    for rule in rules:
        if can_list(text := spelling(rule)):
            (target,) = rule.targets
            fellows = spellings[listed.word_of(target)]
            normal_form = target.headword if rule.kind == "override" else listed.shared_form(text, target, fellows)
            if len(rule.words) > 1 or normal_form != text:
                yield UserWord(text, normal_form, rule)


def spelling(rule: Rule) -> str:
    return "".join(rule.words)


def only_respells(rule: Rule) -> bool:
    return rule.kind == "override" or rule.targets[0].spelling == spelling(rule) or not _GIVES.keys() & rule.reasons


def _linked_alone(linker: Linker, texts: Sequence[str]) -> Iterator[Rule]:
    """The table has no rule for a word that the analyzer does not know, as it does not know many loanwords."""
    for text, matches in zip(texts, linker.link_many(texts), strict=True):
        # Nor has it one for a loanword that is cut into pieces, if the ranker doubts them without their context.
        vias = ("exact", "merge") if is_loanword(text) else ("exact",)
        if matches and matches[0].surface == text and matches[0].via in vias:
            entry = matches[0].entries[0]
            target = RuleTarget(entry.id, text, entry.headword, entry.reading, entry.pos)
            yield Rule("exact", (text,), entry.reading, entry.pos, (target,), entry.confidence, entry.reasons, 1)


def _safe(text: str, rules: Sequence[Rule], listed: Listed, least: float) -> Rule | None:
    best = max(rules, key=lambda rule: (rule.confidence, rule.pos != Pos.NAME))
    entry_id, is_exact = best.targets[0].id, best.kind == "exact"
    # The ranker doubts a rare spelling such as ユーザ, but a dictionary that lists it for one entry alone settles it.
    is_as_listed = is_exact or (best.kind == "merge" and is_loanword(text) and listed.own(text, entry_id))
    needed = least or (0 if is_as_listed and listed.is_dictionary else SURE)
    if best.confidence < needed or best.pos in (*GRAMMAR, Pos.NUMBER):
        return None
    if len({tuple(map(listed.word_of, rule.targets)) for rule in rules}) > 1:  # 額: ひたい, がく
        return None
    if best.kind == "split":  # Only 大学 is linked in 早稲田大学, and it is not the whole.
        return best if "".join(target.spelling for target in best.targets) == text else None
    if best.kind == "override":
        return best
    # Short hiragana turns up inside and across other words: はね in 私はね.
    is_short_kana = len(text) <= _SHORT_KANA and all(map(is_hiragana, text))
    if is_short_kana and not (len(text) == _SHORT_KANA and is_exact and listed.is_common(text, entry_id)):
        return None
    if "other" in map(_GIVES.get, best.reasons) and not listed.own(text, entry_id):
        return None
    # Another spelling of another form is two guesses, which only a context could bear out: にぎれる for 握る.
    if "same-sound" in best.reasons and "form" in map(_GIVES.get, best.reasons):
        return None
    is_name = any(rule.pos == Pos.NAME for rule in rules)
    return best if listed.means_only(text, best.reading, best.targets[0], is_name=is_name) else None
