"""A style's rules with the dictionary's words that they name, and which of them stand when they disagree."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from rulec.errors import InputError
from rulec.japanese.kana import is_hiragana
from rulec.reports.unifying.spellings import Speller
from rulec.reports.unifying.style.naming import NamedWord, WordNamer
from rulec.reports.unifying.style.reading import Style
from rulec.reports.unifying.style.rules import StyleRule

_VERB_ENDINGS = "るうくぐすつぬぶむ"
_HAS_LATIN = re.compile("[A-Za-zＡ-Ｚａ-ｚ]").search


class Clause(NamedTuple):
    """A rule with at most one wrong spelling."""

    rule: StyleRule
    wrong: str
    words: list[NamedWord]  # empty for a Latin term, a phrase, or one word in place of another


def standing_clauses(style: Style, namer: WordNamer, speller: Speller) -> list[Clause]:
    """The last file's come first. A clause falls if a later file contradicts it, and is an error if its own does."""
    standing: list[Clause] = []
    by_topic: dict[str, dict[object, tuple[int, Clause]]] = defaultdict(dict)
    for rank, rules in enumerate(reversed(style)):
        for clause in (each for rule in rules for each in _clauses(rule, namer)):
            texts = filter(None, (clause.rule.spelling, clause.wrong))
            topics = [*(speller.loose[text] for text in texts), *(word.id for word in clause.words)]
            others = (each for topic in topics for each in by_topic[topic].values())
            if clause.rule.from_prh and clause.rule.leave:  # What a skipped rule expects gives way to any real rule.
                standing += [clause] * all(each.rule.spelling == clause.rule.spelling for _, each in others)
                continue
            other_rank, other = next((each for each in others if _disagree(clause, each[1], speller)), (rank, None))
            if other is None:
                standing.append(clause)
                for topic in topics:
                    # One clause stands for all that say the same, so that a long file is not compared pair by pair.
                    wrong = clause.wrong if speller.loose[clause.wrong] == topic else ""
                    said = clause.rule._replace(line=0, wrong=()), wrong, bool(clause.wrong), tuple(clause.words)
                    by_topic[topic].setdefault(said, (rank, clause))
            elif other_rank == rank:
                _report(clause, other)
    return standing


def _clauses(rule: StyleRule, namer: WordNamer) -> Iterator[Clause]:
    is_latin = bool(_HAS_LATIN(rule.spelling))
    if not rule.wrong:
        is_text = is_latin or (rule.from_prh and rule.leave)
        yield Clause(rule, "", [] if is_text else namer.named(rule.spelling, rule.hint))
    for wrong in rule.wrong:
        words = [] if is_latin else namer.named(rule.spelling, wrong)
        if rule.from_prh and not (words or is_latin):
            words = _named_by_stem(rule.spelling, wrong, namer)
        yield Clause(rule, wrong, [word._replace(spares_grammar=False) for word in words])
    if rule.wrong and not (rule.from_prh or is_latin):
        yield Clause(rule, "", namer.named(rule.spelling, rule.hint or _same_word(rule, namer)))


def _same_word(rule: StyleRule, namer: WordNamer) -> str:
    return next((wrong for wrong in rule.wrong if namer.named(rule.spelling, wrong)), "")


def _named_by_stem(spelling: str, wrong: str, namer: WordNamer) -> list[NamedWord]:
    """Rules for prh give a verb without its ending, to match every inflection: 受けと → 受け取."""
    if not any(map(is_hiragana, spelling + wrong)):
        return []
    return [word for ending in _VERB_ENDINGS for word in namer.named(spelling + ending, wrong + ending)]


def _disagree(one: Clause, other: Clause, speller: Speller) -> bool:
    if one.rule.role != other.rule.role or (one.rule.leave and other.rule.leave):
        return False
    shared = [(a.form, b.form) for a in one.words for b in other.words if a.id == b.id]
    if one.words and other.words and not shared:
        return False
    if one.wrong == other.rule.spelling or other.wrong == one.rule.spelling:
        return True
    if one.rule.leave or other.rule.leave:
        if shared and one.rule.file != other.rule.file:
            return True  # Within one file, the two can mean that one more spelling is allowed.
        is_rewording = any(each.wrong and not each.words for each in (one, other))
        return one.rule.spelling == other.rule.spelling and not is_rewording
    if one.rule.spelling == other.rule.spelling:
        return False
    if one.wrong and one.wrong == other.wrong:
        return True
    if shared:
        return any(a.text != b.text and speller.are_one_word(a, b) for a, b in shared)
    return speller.loose[one.rule.spelling] == speller.loose[other.rule.spelling]


def _report(clause: Clause, earlier: Clause) -> None:
    """prh accepts rules that disagree, so its files must still be usable."""
    rule = clause.rule
    problem = f"{_quoted(clause)} contradicts {_quoted(earlier)} at {earlier.rule.place}"
    if rule.from_prh:
        warnings.warn(f"{rule.place}: {problem}, so it is skipped.", stacklevel=1)
        return
    remedy = "Delete one of them. If they are different words, say which in parentheses, as in `方 (かた)`"
    raise InputError(problem, remedy, rule.file, rule.line)


def _quoted(clause: Clause) -> str:
    before = "leave " if clause.rule.leave else f"{clause.wrong} → " if clause.wrong else ""
    return f"`{before}{clause.rule.spelling}`"
