"""A table's rules as records, and what changed between two tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from rulec.files.text import StrPath
from rulec.lexicon import Morpheme, Pos
from rulec.link.engine import Engine
from rulec.link.linker import Linker, engine_of, load
from rulec.link.matches import targets
from rulec.link.preparing import Piece
from rulec.link.records import Selection
from rulec.parallel import batched
from rulec.table.blocks import Choice
from rulec.table.layout import UNBUILT
from rulec.table.records import Target, keyed_word

_BATCH = 20_000  # characters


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
    confidence: float  # with no context
    reasons: tuple[str, ...]
    rank: int  # 1 for the rule that comes first for these words

    def __str__(self) -> str:
        return f"{' + '.join(self.words)} → {' + '.join(target.spelling for target in self.targets)}"


def list_rules(linker: Linker | StrPath, word: str | None = None, *, exact: bool = False) -> Iterator[Rule]:
    """Every compiled rule of a linker or a table, or those that have `word` on either side.

    `exact` adds the words that need no rule.
    """
    engine = engine_of(linker if isinstance(linker, Linker) else load(linker))
    least = engine.settings.selection.min_confidence
    for rule in _all_rules(engine) if word is None else _rules_near(engine, word):
        if rule.confidence >= least and (exact or rule.kind != "exact"):
            yield rule


def _all_rules(engine: Engine) -> Iterator[Rule]:
    added = dict(engine.overrides.words)
    for rule in _word_rules(engine, _words(engine, "")):
        added.pop(rule.words[0], None)
        yield rule
    for words, found in engine.table.merges():
        added.pop("".join(words), None)
        yield from _merge_rules(engine, words, found)
    for text in added:
        yield from _merge_rules(engine, (text,), ())


def _rules_near(engine: Engine, text: str) -> Iterator[Rule]:
    """Found through the index, without reading the whole table."""
    table, index = engine.table, engine.table.index
    spellings = index.own_spellings(text)
    # The left side of a rule that reaches this entry starts as one of its spellings or its reading does.
    firsts = sorted({text[:1], *(start[:1] for s in spellings for start in (s.text, s.reading))} - {""})
    found = False
    for rule in _word_rules(engine, chain.from_iterable(_words(engine, first, text) for first in firsts)):
        if rule.words == (text,) or (rule.kind != "exact" and text in (target.spelling for target in rule.targets)):
            found = True
            yield rule
    for words, reached in table.merges(text[:1]) if text else ():
        if "".join(words) == text:
            found = True
            yield from _merge_rules(engine, words, reached)
    if not found:
        yield from _merge_rules(engine, (text,), ())


def _words(engine: Engine, prefix: str, also: str = "") -> Iterator[Morpheme]:
    """The compiled words that start with `prefix`, and those whose base form is `also` or has an override."""
    table = engine.table
    if not table.ranked:
        return (word for word, _ in table.words_from(prefix))
    blocks, wanted = table.integers("lexeme-blocks"), {also, *engine.overrides.words}
    keys = (key for key, at in table.lexemes.items(prefix) if blocks[at] != UNBUILT or key.partition("\t")[0] in wanted)
    return map(keyed_word, sorted(keys))


def _word_rules(engine: Engine, words: Iterable[Morpheme]) -> Iterator[Rule]:
    """The loop itself links each word, so these are the rules that link."""
    for own in batched(words, lambda word: len(word.base), _BATCH):
        texts = [word.base for word in own]
        with engine.worker() as worker:
            batch = worker.analyze(texts, [[Piece(text, 0)] for text in texts], [[word] for word in own])
            linked = (worker.loop.link(numbers, Selection(in_context=False)) for *_, numbers in batch.by_piece())
            parts = [[targets(worker.rulebook, link) for link in links if link.picks] for links in linked]
        for word, found in zip(own, parts, strict=True):
            stored = [] if engine.table.ranked else [t for p in engine.table.resolution(word) or () for t in p.targets]
            left = ((word.base,), word.reading, word.pos.value)
            if len(found) > 1:
                best = [part[0] for part in found]
                reasons = tuple(reason for reason in best[0].reasons if all(reason in each.reasons for each in best))
                yield Rule("split", *left, _targets(engine, best, stored), min(t.confidence for t in best), reasons, 1)
                continue
            for rank, each in enumerate(found[0] if found else (), 1):
                yield Rule(each.via, *left, _targets(engine, [each], stored), each.confidence, each.reasons, rank)


def _merge_rules(engine: Engine, words: tuple[str, ...], stored: Sequence[Target]) -> Iterator[Rule]:
    ruled = _overridden(engine, "".join(words), stored) if engine.overrides.rulings else stored
    for rank, target in enumerate(ruled, 1):
        (entry,) = reached = _targets(engine, [target], stored)
        yield Rule(
            target.via, words, entry.reading, entry.pos or Pos.NOUN, reached, target.confidence, target.reasons, rank
        )


def _overridden(engine: Engine, text: str, stored: Sequence[Target]) -> list[Target]:
    overrides, grounds = engine.overrides, engine.table.grounds()
    choice = Choice(0, 0, tuple(overrides.fixed_option(target, grounds) for target in stored))
    return [
        Target(option.outputs[0].listing, "", option.via, option.score / 100, grounds[option.ground][1:])
        for ruled in overrides.on_choice(text, "", choice, grounds)
        for option in ruled.options
    ]


def _targets(engine: Engine, found: Iterable[Target], stored: Sequence[Target]) -> tuple[RuleTarget, ...]:
    """An option of fixed confidence has no spelling, so that comes from what the table stored, or is the headword."""
    spellings = {target.listing: target.spelling for target in stored}
    return tuple(
        RuleTarget(each.id, target.spelling or spellings.get(target.listing, each.headword), *each[1:4])
        for target in found
        for each in [engine.overrides.listing(target.listing)]
    )


class Change(NamedTuple):
    """The first rule for some words in each of two tables. One of the two is None if only the other has any."""

    before: Rule | None
    after: Rule | None


def diff(before: Linker | StrPath, after: Linker | StrPath) -> Iterator[Change]:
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
