"""How many of a text's content words reach an entry, and by which kind of rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from operator import mul
from typing import Any

from rulec.files.text import StrPath, each_path
from rulec.lexicon import GRAMMAR, Morpheme, Pos
from rulec.link.linker import Linker, engine_of, showing
from rulec.parallel import map_batches
from rulec.reports.counting.columns import ColumnReader, WordUse
from rulec.reports.counting.items import Items
from rulec.reports.counting.totals import tallied
from rulec.reports.coverage.level import Level, RunningWords, level_text, running_words
from rulec.reports.coverage.misses import Missed, commonest, entries_for, misses_text, sorted_misses
from rulec.reports.coverage.usage import Usage
from rulec.reports.hierarchy import Hierarchy
from rulec.reports.linked import Lines, is_bound_grammar

KINDS = ("exact", "spelling", "split", "merge", "informal", "override", "missed")
APART = ("unknown", "names", "numbers")
_BATCH = 180_000  # characters; the counts of a batch cost about the same to send whatever its size

Texts = Lines | Mapping[str, Lines]
"""Lines, or those of each file by its name."""
_Batch = tuple["Coverage", list[RunningWords]]


@dataclass
class Coverage:
    """Counts of the analyzer's tokens. Every word inside a merge counts as merged, and a split word counts once."""

    counts: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """By group ("words", or one of those counted apart), POS and kind of link."""
    misses: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By base form and POS."""
    _missed_apart: Counter[tuple[str, str, str]] = field(default_factory=Counter, repr=False, compare=False)
    """The unknown words and names with no link, by group, base form and POS."""
    _entries: dict[str, str] = field(default_factory=dict, repr=False, compare=False)
    """For each miss that an entry may fit, its headword."""
    _first_entries: Counter[tuple[float, float]] = field(default_factory=Counter, repr=False, compare=False)
    """By their confidence, and that of their sense."""
    _usage: Usage = field(default_factory=Usage, repr=False, compare=False)
    _level: dict[str, Any] = field(default_factory=dict, repr=False)
    """Empty unless known words were given."""

    def to_dict(self, *, misses: int = 20) -> dict[str, Any]:
        """The record that `rulec coverage --format json` prints."""
        kinds = self._by_kind("words")
        words = kinds.total()
        apart = {group: self._by_kind(group) for group in APART}
        return {
            **self._level,
            "words": words,
            "share": {kind: round(100 * kinds[kind] / (words or 1), 2) for kind in KINDS},
            "count": {kind: kinds[kind] for kind in KINDS},
            **{group: {"words": own.total(), "linked": own.total() - own["missed"]} for group, own in apart.items()},
            "expected_accuracy": self._mean(lambda entry, _: entry),
            "expected_sense_accuracy": self._mean(mul),
            "misses": commonest(self.misses, misses),
            "different_misses": len(self.misses),
            "unlinked": self._unlinked(misses),
        }

    def _unlinked(self, listed: int) -> dict[str, dict[str, Any]]:
        lists: dict[str, Missed] = sorted_misses(self.misses, self._entries) | {
            "unknown": Counter(),
            "names": Counter(),
        }
        for (group, base, pos), count in self._missed_apart.items():
            lists[group][base, pos] = count
        records: dict[str, dict[str, Any]] = {
            name: {"words": own.total(), "different": len(own), "commonest": commonest(own, listed)}
            for name, own in lists.items()
        }
        for word in records["with_entry"]["commonest"]:
            word["entry"] = self._entries[word["word"]]
        return records

    def _mean(self, chance: Callable[[float, float], float]) -> float | None:
        """Over the first entries, in percent."""
        expected = sum(chance(*confidences) * times for confidences, times in sorted(self._first_entries.items()))
        return round(100 * expected / self._first_entries.total(), 2) if self._first_entries else None

    def _by_kind(self, group: str) -> Counter[str]:
        kinds: Counter[str] = Counter()
        for (own_group, _, kind), count in self.counts.items():
            if own_group == group:
                kinds[kind] += count
        return kinds

    def _add(self, group: str, pos: str, kind: str, base: str, count: int) -> None:
        self.counts[group, pos, kind] += count
        if kind == "missed" and group == "words":
            self.misses[base, pos] += count
        elif kind == "missed" and group != "numbers":
            self._missed_apart[group, base, pos] += count


class _Tokens(Items[tuple[str, str, str, str]]):
    """Each is a group, a POS, a kind of link and, for a miss, its base form."""

    def of(self, use: WordUse) -> list[tuple[str, str, str, str]]:
        found = use.found
        kind, words = found.via or "missed", () if found.part else found.morphemes
        return [
            (_group(word), word.pos, kind, "" if found.via else word.base)
            for word in words
            if word.pos not in GRAMMAR and (found.via or not is_bound_grammar(word))
        ]


def coverage(
    linker: Linker,
    lines: Texts,
    *,
    known: Iterable[StrPath] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
) -> Coverage:
    """Link `lines` and count. With `known`, as in `count_words`, also measure how much of the text the reader knows.

    That is measured for each chapter too, and for each file if `lines` maps the files' names to their lines.
    """
    return measure([linker], named_lines(lines), known=known, workers=workers, scheduler=scheduler)[0]


def named_lines(texts: Texts) -> Iterator[tuple[str, str]]:
    """Each line after the name of its file."""
    for name, lines in texts.items() if isinstance(texts, Mapping) else [("", texts)]:
        for line in [lines] if isinstance(lines, str) else lines:
            yield str(name), line


def measure(
    linkers: Sequence[Linker],
    lines: Iterable[tuple[str, str]],
    *,
    known: Iterable[StrPath] | None = None,
    usage: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
) -> list[Coverage]:
    """The coverage of each linker, reading the named lines once. `usage` also gathers what the page needs."""
    totals, lists = [Coverage() for _ in linkers], None if known is None else each_path(known)
    levels = [] if lists is None else [Level(linker, lists) for linker in linkers]
    shown = [showing(linker, top=1, unlinked=True, glosses=False, inner=False) for linker in linkers]
    job, informed = partial(_counter, shown, usage, bool(levels)), map(partial(_informed, linkers), lines)
    batches = map_batches(job, informed, workers=workers, scheduler=scheduler, size=_length, batch_size=_BATCH)
    with closing(batches):
        for batch in batches:
            for total, (part, _) in zip(totals, batch, strict=True):
                total.counts.update(part.counts)
                total.misses.update(part.misses)
                total._missed_apart.update(part._missed_apart)  # noqa: SLF001
                total._first_entries.update(part._first_entries)  # noqa: SLF001
                total._usage.update(part._usage)  # noqa: SLF001
            for level, (_, words) in zip(levels, batch, strict=False):
                level.update(words)
    for total, linker in zip(totals, linkers, strict=True):
        total._entries = entries_for(linker, (base for base, _ in total.misses))  # noqa: SLF001
    for total, level in zip(totals, levels, strict=False):
        total._level = level.finished()  # noqa: SLF001
    return totals


def _informed(linkers: Sequence[Linker], named: tuple[str, str]) -> tuple[str, str]:
    for linker in linkers:
        engine_of(linker).informed(named[1])
    return named


def _length(named: tuple[str, str]) -> int:
    return len(named[1])


def _counter(linkers: Sequence[Linker], usage: bool, level: bool) -> Callable[[list[tuple[str, str]]], list[_Batch]]:
    counters = [_BatchCounter(linker, usage, level) for linker in linkers]
    return lambda named: [counter.count(named) for counter in counters]


class _BatchCounter:
    def __init__(self, linker: Linker, usage: bool, level: bool) -> None:
        self._engine, self._level = engine_of(linker), level
        # Telling grammar from vocabulary takes the senses' parts of speech, which come with the glosses.
        self._reader, self._tokens = ColumnReader(linker, glosses=level, every_token=True), _Tokens()
        self._hierarchy = Hierarchy(linker) if usage else None

    def count(self, named: list[tuple[str, str]]) -> _Batch:
        lines, batch, table = [line for _, line in named], Coverage(), self._engine.table
        words = self._reader.words(lines, range(len(lines)))
        for token, times in tallied(self._tokens.hits(words).item):
            group, pos, kind, base = self._tokens.keys[token]
            batch._add(group, str(pos), kind, base, times)  # noqa: SLF001
        if table.full and table.file.version > 1:  # Other tables' confidences are not probabilities.
            pairs = tallied((words.confidence * 1000 + words.sense_confidence)[words.sense_confidence > 0])
            batch._first_entries.update({(both // 1000 / 100, both % 1000 / 100): n for both, n in pairs})  # noqa: SLF001
        if self._hierarchy:
            for line, findings in zip(lines, self._engine.finding_batch(lines), strict=True):
                batch._usage.add(line, findings, self._hierarchy)  # noqa: SLF001
        return batch, running_words([name for name, _ in named], words) if self._level else []


def _group(word: Morpheme) -> str:
    if word.pos is Pos.NUMBER:
        return "numbers"
    if word.unknown:
        return "unknown"
    return "names" if word.pos is Pos.NAME else "words"


def coverage_text(record: dict[str, Any]) -> str:
    if "known_share" in record:
        return level_text(record)
    lines = [f"Content words known to the analyzer: {record['words']:,}"]
    lines += [f"  {kind:<10}{record['count'][kind]:>11,}{record['share'][kind]:>8.2f}%" for kind in KINDS]
    if record["expected_accuracy"] is not None:
        lines += ["", f"Expected accuracy of the links: {record['expected_accuracy']:.1f}%"]
        lines += [f"  with their sense or class too: {record['expected_sense_accuracy']:.1f}%"]
    lines += ["", "Counted apart"]
    for group in APART:
        words, linked = record[group]["words"], record[group]["linked"]
        lines.append(f"  {group:<10}{words:>11,}" + (f"{100 * linked / words:>8.2f}% linked" if words else ""))
    return "\n".join([*lines, *misses_text(record["unlinked"])])
