"""What the coverage page shows beyond the counts: the rules and classes that a text uses, and examples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rulec.lexicon import GRAMMAR, Pos, SemanticClass
from rulec.link.records import Finding
from rulec.reports.context import in_context
from rulec.reports.hierarchy import Hierarchy
from rulec.reports.linked import is_bound_grammar

EXAMPLES = 2
_CONTEXT = 20  # characters on either side

Key = tuple[str, str, str]
"""A rule's kind and its two sides, or "missed", a base form and its POS."""


@dataclass
class Usage:
    rules: Counter[Key] = field(default_factory=Counter)
    examples: dict[Key, list[tuple[str, str, str]]] = field(default_factory=dict)
    """The first few different ones, for rules and for misses."""
    entries: Counter[tuple[str, tuple[SemanticClass, ...]]] = field(default_factory=Counter)
    """By usual spelling and the classes that count, of those that have any."""

    def update(self, later: Usage) -> None:
        self.rules.update(later.rules)
        self.entries.update(later.entries)
        for key, examples in later.examples.items():
            for example in examples:
                self._illustrate(key, example)

    def add(self, text: str, findings: Sequence[Finding], hierarchy: Hierarchy) -> None:
        for key, start, end in _notable(text, findings):
            if key[0] != "missed":
                self.rules[key] += 1
            self._illustrate(key, in_context(text, start, end, _CONTEXT))
        best = (found.entries[0] for found in findings if found.entries)
        self.entries.update((entry.usual or entry.headword, hierarchy.of(entry)) for entry in best if entry.classes)

    def _illustrate(self, key: Key, example: tuple[str, str, str]) -> None:
        kept = self.examples.setdefault(key, [])
        if len(kept) < EXAMPLES and example not in kept:
            kept.append(example)


def _notable(text: str, findings: Sequence[Finding]) -> Iterator[tuple[Key, int, int]]:
    """The rules and the unlinked words of a text. Numbers are left out, or 1 → 一 would head every list."""
    for at, found in enumerate(findings):
        word, start, end = found.word, found.start, found.end
        if found.via == "exact" or found.part or word.pos is Pos.NUMBER:
            continue
        if found.via is None:
            if not (word.pos in GRAMMAR or is_bound_grammar(word)):
                yield ("missed", word.base, word.pos.value), start, end
            continue
        stop = at + 1
        while stop < len(findings) and findings[stop].part:
            stop += 1
        if found.via == "informal" or "folded" in found.entries[0].reasons:
            left = in_context(text, start, findings[stop - 1].end, 0)[1]
        elif len(found.morphemes) > 1:
            front = [each.surface for each in found.morphemes[:-1]]
            left = " + ".join([*front, word.base.removeprefix("".join(front))])
        else:
            left = word.base
        right = " + ".join(part.entries[0].headword for part in findings[at:stop])
        yield (found.via, left, right), start, findings[stop - 1].end
