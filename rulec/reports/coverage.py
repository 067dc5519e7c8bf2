"""How many of a text's content words reach an entry, and by which kind of rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from rulec.lexicon import GRAMMAR, Morpheme, Pos
from rulec.link.findings import Finding
from rulec.link.linker import Linker
from rulec.parallel import map_batches
from rulec.reports.cells import padded

KINDS = ("exact", "spelling", "split", "merge", "informal", "override", "missed")
_APART = ("unknown", "names", "numbers")
_BATCH = 200_000  # characters; the counts of a batch cost about the same to send whatever its size


@dataclass
class Coverage:
    """Counts of the analyzer's tokens. Every word inside a merge counts as merged, and a split word counts once."""

    counts: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By group ("words", or one of those counted apart), POS and kind of link."""
    misses: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By base form and POS."""

    def to_dict(self, *, misses: int = 20) -> dict[str, Any]:
        """The record that `rulec coverage --format json` prints."""
        kinds = self._by_kind("words")
        words = kinds.total()
        apart = {group: self._by_kind(group) for group in _APART}
        commonest = sorted(self.misses.items(), key=lambda item: (-item[1], item[0]))[:misses]
        return {
            "words": words,
            "share": {kind: round(100 * kinds[kind] / (words or 1), 2) for kind in KINDS},
            "count": {kind: kinds[kind] for kind in KINDS},
            **{group: {"words": own.total(), "linked": own.total() - own["missed"]} for group, own in apart.items()},
            "misses": [{"word": base, "pos": pos, "count": count} for (base, pos), count in commonest],
        }

    def _by_kind(self, group: str) -> Counter[str]:
        kinds: Counter[str] = Counter()
        for (own_group, _, kind), count in self.counts.items():
            if own_group == group:
                kinds[kind] += count
        return kinds

    def _add(self, word: Morpheme, kind: str, count: int) -> None:
        if word.pos in GRAMMAR:
            return
        group = _group(word)
        self.counts[group, word.pos.value, kind] += count
        if kind == "missed" and group == "words":
            self.misses[word.base, word.pos.value] += count


def coverage(linker: Linker, lines: Iterable[str], *, workers: int = 1, scheduler: str | None = None) -> Coverage:
    """Link `lines` and count."""
    total = Coverage()
    job = partial(_counter, linker._selecting(top=1, unlinked=True, glosses=False))
    for batch in map_batches(job, lines, workers=workers, scheduler=scheduler, batch_size=_BATCH):
        total.counts += batch.counts
        total.misses += batch.misses
    return total


def _counter(linker: Linker) -> Callable[[list[str]], Coverage]:
    def count(lines: list[str]) -> Coverage:
        findings: Counter[Finding] = Counter()
        for line in lines:
            findings.update([found for _, _, found in linker._spans(line)])
        batch = Coverage()
        for found, times in findings.items():
            for each in [inner for _, _, inner in found.inner] or [found]:
                if not each.part:
                    batch._add(each.word, found.via or "missed", times)
        return batch

    return count


def _group(word: Morpheme) -> str:
    if word.pos is Pos.NUMBER:
        return "numbers"
    if word.unknown:
        return "unknown"
    return "names" if word.pos is Pos.NAME else "words"


def coverage_text(record: dict[str, Any]) -> str:
    lines = [f"Content words known to the analyzer: {record['words']:,}"]
    lines += [f"  {kind:<10}{record['count'][kind]:>11,}{record['share'][kind]:>8.2f}%" for kind in KINDS]
    lines += ["", "Counted apart"]
    for group in _APART:
        words, linked = record[group]["words"], record[group]["linked"]
        lines.append(f"  {group:<10}{words:>11,}{100 * linked / (words or 1):>8.2f}% linked")
    if record["misses"]:
        lines += ["", "Commonest misses"]
        lines += [f"  {padded(miss['word'], 16)}{miss['pos']:<13}{miss['count']:>8,}" for miss in record["misses"]]
    return "\n".join(lines)
