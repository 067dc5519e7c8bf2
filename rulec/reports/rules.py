"""A table's rules as records, and what changed between two tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from rulec.lexicon import Morpheme, Pos
from rulec.link.linker import Linker, engine_of
from rulec.matching.rulebook import Rulebook
from rulec.table.records import Resolution, Target


class RuleTarget(NamedTuple):
    id: str
    spelling: str  # the entry's spelling that the rule reaches
    headword: str
    reading: str
    pos: str


class Rule(NamedTuple):
    """`words` of the analyzer → `targets` of the thesaurus. A merge has several words, and a split several targets."""

    kind: str  # exact, spelling, split, merge or override
    words: tuple[str, ...]
    reading: str
    pos: str
    targets: tuple[RuleTarget, ...]
    confidence: float
    reasons: tuple[str, ...]
    rank: int  # 1 for the rule that comes first for these words

    def __str__(self) -> str:
        return f"{' + '.join(self.words)} → {' + '.join(target.spelling for target in self.targets)}"


def list_rules(linker: Linker, word: str | None = None, *, exact: bool = False) -> Iterator[Rule]:
    """Every compiled rule, or those that have `word` on either side. `exact` adds the words that need no rule."""
    book = engine_of(linker).rulebook
    least = engine_of(linker).settings.selection.min_confidence
    for rule in _rules(book) if word is None else _rules_near(book, word):
        if rule.confidence >= least and (exact or rule.kind != "exact"):
            yield rule


def _rules(book: Rulebook) -> Iterator[Rule]:
    added = dict(book.overrides.words)
    for word, parts in book.table.words():
        added.pop(word.base, None)
        yield from _word_rules(book, word, book.overrides.on_word(word, parts))
    for words, targets in book.table.merges():
        added.pop("".join(words), None)
        yield from _merge_rules(book, words, targets)
    for text in added:
        yield from _merge_rules(book, (text,), ())


def _rules_near(book: Rulebook, text: str) -> Iterator[Rule]:
    """Found through the index, without reading the whole table."""
    table, index = book.table, book.table.index
    spellings = [spelling for spelling, derived in index.spelled(index.folder.key(text)) if not derived]
    # The left side of a rule that reaches this entry starts as one of its spellings or its reading does.
    firsts = {text[:1], *(start[:1] for s in spellings for start in (s.text, s.reading))}
    found = False
    for word, parts in chain.from_iterable(table.words_from(first) for first in sorted(firsts) if first):
        for rule in _word_rules(book, word, book.overrides.on_word(word, parts)):
            if word.base == text or (rule.kind != "exact" and text in (t.spelling for t in rule.targets)):
                found = True
                yield rule
    for words, targets in table.merges(text[:1]) if text else ():
        if "".join(words) == text:
            found = True
            yield from _merge_rules(book, words, targets)
    if not found:
        yield from _merge_rules(book, (text,), ())


def _word_rules(book: Rulebook, word: Morpheme, parts: Resolution) -> Iterator[Rule]:
    left = ((word.base,), word.reading, word.pos.value)
    if len(parts) > 1:
        best = [part.targets[0] for part in parts]
        reasons = tuple(reason for reason in best[0].reasons if all(reason in target.reasons for target in best))
        yield Rule("split", *left, _targets(book, best), min(target.confidence for target in best), reasons, 1)
    else:
        for rank, target in enumerate(parts[0].targets if parts else (), 1):
            yield Rule(target.via, *left, _targets(book, [target]), target.confidence, target.reasons, rank)


def _merge_rules(book: Rulebook, words: tuple[str, ...], targets: tuple[Target, ...]) -> Iterator[Rule]:
    for rank, target in enumerate(book.overrides.on_targets("".join(words), "", targets), 1):
        (entry,) = reached = _targets(book, [target])
        yield Rule(
            target.via, words, entry.reading, entry.pos or Pos.NOUN, reached, target.confidence, target.reasons, rank
        )


def _targets(book: Rulebook, targets: Iterable[Target]) -> tuple[RuleTarget, ...]:
    listings = ((target, book.overrides.listing(target.listing)) for target in targets)
    return tuple(
        RuleTarget(each.id, target.spelling, each.headword, each.reading, each.pos) for target, each in listings
    )


class Change(NamedTuple):
    """The first rule for some words in each of two tables. One of the two is None if only the other has any."""

    before: Rule | None
    after: Rule | None


def diff(before: Linker, after: Linker) -> Iterator[Change]:
    """The words whose first entry differs between two tables, in order."""
    old, new = (
        {(rule.words, rule.reading, rule.pos): rule for rule in list_rules(linker, exact=True) if rule.rank == 1}
        for linker in (before, after)
    )
    # A merge is named by its words alone: its reading and POS are those of the entry.
    old, new = (
        {key if len(key[0]) == 1 else (key[0], "", ""): rule for key, rule in side.items()} for side in (old, new)
    )
    for key in sorted(old.keys() | new.keys()):
        one, other = old.get(key), new.get(key)
        if not (one and other and [t.id for t in one.targets] == [t.id for t in other.targets]):
            yield Change(one, other)
