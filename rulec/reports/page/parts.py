"""What the page says of one table, as plain values for the template."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rulec.lexicon import GRAMMAR, SemanticClass
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Finding, Match
from rulec.reports.coverage import KINDS, Coverage
from rulec.reports.hierarchy import lineage, subject_at
from rulec.reports.linked import is_bound_grammar
from rulec.reports.usage import Key

_SAMPLE_CHARACTERS, _SAMPLE_LINES = 500, 12
_ENOUGH_CLASSES, _SIZEABLE = 8, 3  # The chart shows the highest level with so many classes of this percentage.
_CLASS_WORDS = 4
_ENTRIES = 3

ClassedEntries = Mapping[tuple[str, tuple[SemanticClass, ...]], int]


class CoverageBar(NamedTuple):
    name: str
    words: int
    linked: float
    shares: dict[str, float]


class RuleUse(NamedTuple):
    kind: str
    left: str
    right: str
    times: int
    examples: Sequence[tuple[str, str, str]]


class ClassShare(NamedTuple):
    key: str
    name: str
    share: float
    words: list[str]


class SamplePiece(NamedTuple):
    text: str
    kind: str = ""  # empty for what is no content word; "apart" for an unlinked name, number or unknown word
    match: Match | None = None


class Panel:
    def __init__(self, name: str, linker: Linker, coverage: Coverage, sample: Sequence[str], listed: int) -> None:
        self.name, self.info, self.record = name, linker.info, coverage.to_dict(misses=listed)
        self.total = _bar(name, self.record["count"])
        self.by_pos = _by_pos(coverage)
        usage = coverage._usage  # noqa: SLF001
        missed = {("missed", miss["word"], miss["pos"]): miss["count"] for miss in self.record["misses"]}
        self.misses, self.rules = (_commonest(counts, usage.examples, listed) for counts in (missed, usage.rules))
        self.depth, self.classes = _classes(usage.entries, listed)
        detailed = showing(linker, top=_ENTRIES, unlinked=True, glosses=True)
        self.sample = [list(each) for each in map(_pieces, sample, engine_of(detailed).finding_batch(sample))]


def excerpt(lines: Iterable[str]) -> list[str]:
    """The first few lines that are not blank."""
    chosen: list[str] = []
    room = _SAMPLE_CHARACTERS
    for line in filter(str.strip, lines):
        if len(chosen) == _SAMPLE_LINES or room <= 0:
            break
        chosen.append(line if len(line) <= room else line[: line.rfind("。", 0, room) + 1 or room] + "…")
        room -= len(line)
    return chosen


def _bar(name: str, counts: Mapping[str, int]) -> CoverageBar:
    words = sum(counts.values())
    shares = {kind: 100 * counts[kind] / words for kind in KINDS if counts[kind]}
    return CoverageBar(name, words, 100 * (words - counts["missed"]) / (words or 1), shares)


def _by_pos(coverage: Coverage) -> list[CoverageBar]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (group, pos, kind), count in coverage.counts.items():
        if group == "words":
            counts[pos][kind] += count
    return sorted((_bar(pos, kinds) for pos, kinds in counts.items()), key=lambda bar: (-bar.words, bar.name))


def _commonest(
    counts: Mapping[Key, int], examples: Mapping[Key, list[tuple[str, str, str]]], listed: int
) -> list[RuleUse]:
    keys = sorted(counts, key=lambda key: (-counts[key], key))[:listed]
    return [RuleUse(*key, counts[key], examples.get(key, ())) for key in keys]


def _classes(entries: ClassedEntries, listed: int) -> tuple[int, list[ClassShare]]:
    deepest = max((len(lineage(own)) for _, classes in entries for own in classes), default=1)
    levels = {depth: _class_shares(entries, depth) for depth in range(1, deepest + 1)}
    depth = max(levels, key=lambda d: min(sum(each.share >= _SIZEABLE for each in levels[d]), _ENOUGH_CLASSES))
    return depth, levels[depth][:listed]


def _class_shares(entries: ClassedEntries, depth: int) -> list[ClassShare]:
    weights: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for (headword, classes), times in sorted(entries.items()):
        groups = {subject_at(own, depth) for own in classes}
        for group in groups:
            weights[group][headword] += times / len(groups)
    total = sum(entries.values())
    shares = [
        ClassShare(*group, 100 * sum(words.values()) / total, sorted(words, key=lambda w: -words[w])[:_CLASS_WORDS])
        for group, words in weights.items()
    ]
    return sorted(shares, key=lambda each: (-each.share, each.key))


def _pieces(text: str, matches: Iterable[Finding]) -> Iterator[SamplePiece]:
    done = 0
    for match in matches:
        if match.entries or not (match.pos in GRAMMAR or is_bound_grammar(match.word)):
            yield SamplePiece(text[done : match.start])
            apart = match.label in ("name", "number", "unknown")
            yield SamplePiece(match.surface, match.via or ("apart" if apart else "missed"), match)
            done = match.end
    yield SamplePiece(text[done:])
