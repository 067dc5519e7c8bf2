"""What the page says of one table, as plain values for the template."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from rulec.lexicon import GRAMMAR, Pos, SemanticClass
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Finding, Match
from rulec.reports.coverage import KINDS, Coverage
from rulec.reports.coverage.level import part_rows
from rulec.reports.coverage.misses import HEADINGS, entries_for, left_out, remark
from rulec.reports.coverage.usage import EXAMPLES, Usage
from rulec.reports.hierarchy import at_depth, lineage, subject_at
from rulec.reports.linked import is_bound_grammar
from rulec.reports.page.figures import ChartBar
from rulec.reports.page.rendering import counting_note, table_note
from rulec.reports.wording import counted, not_listed, percent

if TYPE_CHECKING:
    from rulec.segment import Segmenter

_SAMPLE_CHARACTERS, _SAMPLE_LINES = 500, 12
_ENOUGH_CLASSES, _SIZEABLE = 8, 3  # The chart shows the highest level with so many classes of this percentage.
_CLASS_WORDS = 6
_ENTRIES = 3
_APART = {"unknown": "unknown word", "names": "name", "numbers": "number"}

ClassedEntries = Mapping[tuple[str, tuple[SemanticClass, ...]], int]


class CoverageBar(NamedTuple):
    name: str
    words: int
    linked: float
    shares: dict[str, float]


class ListedUse(NamedTuple):
    """A rule with its two sides, or a word with what is said of it."""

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
    entry: str = ""  # for a word with no link, the headword of one that may fit


class Panel:
    def __init__(self, name: str, linker: Linker, coverage: Coverage, sample: Sequence[str], listed: int) -> None:
        self.name, self.table, self.record = name, table_note(linker), coverage.to_dict(misses=listed)
        self.source = [f"Table: {self.table}"]
        self.total, self.by_pos = _bar(name, self.record["count"]), _by_pos(coverage)
        self.apart = ", ".join(_apart(self.record[group], noun) for group, noun in _APART.items())
        self.levels = _levels(self.record) if "parts" in self.record else []
        usage = coverage._usage  # noqa: SLF001
        self.rules, self.other_rules = _rules(usage, listed)
        self.unlinked = list(_unlinked(self.record["unlinked"], usage))
        self.classes, self.classes_caption = _class_chart(usage.entries, listed)
        self.sample = _sample(linker, sample)


def new_words(segmenter: Segmenter, linker: Linker, lines: Sequence[str], listed: int) -> tuple[list[ListedUse], str]:
    """The best, and what is left out."""
    from rulec.segment import discover

    found = discover(segmenter, linker, lines, examples=EXAMPLES)
    uses = [ListedUse("missed", new.word, new.reading, new.count, new.examples) for new in found]
    return uses[:listed], not_listed(len(uses[listed:]), "word", sum(use.times for use in uses[listed:]))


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


def _apart(counts: Mapping[str, int], noun: str) -> str:
    return f"{counts['linked']:,} of {counted(counts['words'], noun)} linked" if counts["words"] else f"no {noun}s"


def _levels(record: dict[str, Any]) -> list[ChartBar]:
    rows = zip(part_rows(record)[1:], record["parts"], strict=False)
    return [
        ChartBar(row[0], "", part["known_share"], row[2], aside=counted(part["running_words"], "running word"))
        for row, part in rows
    ]


def _rules(usage: Usage, listed: int) -> tuple[list[ListedUse], str]:
    """The most used, and what is left out."""
    keys = sorted(usage.rules, key=lambda key: (-usage.rules[key], key))
    uses = [ListedUse(*key, usage.rules[key], usage.examples.get(key, ())) for key in keys[:listed]]
    return uses, not_listed(len(keys[listed:]), "rule", sum(usage.rules[key] for key in keys[listed:]))


def _unlinked(lists: Mapping[str, Any], usage: Usage) -> Iterator[tuple[str, list[ListedUse], str]]:
    """The heading of each list that has words, its commonest, and what is left out."""
    for name, own in lists.items():
        uses = []
        for word in own["commonest"]:
            about = ", ".join(filter(None, (word["pos"], remark(name, word))))
            examples = usage.examples.get(("missed", word["word"], word["pos"]), ())
            uses.append(ListedUse("missed", word["word"], about, word["count"], examples))
        if own["words"]:
            yield HEADINGS[name], uses, left_out(own)


def _class_chart(entries: ClassedEntries, listed: int) -> tuple[list[ChartBar], list[str]]:
    """Its bars and its caption."""
    if not entries:
        return [], ["No linked word of the text has a semantic class."]
    depth, shares = _classes(entries, listed)
    bars = []
    for each in shares:
        name = each.key if each.key.endswith(each.name) else f"{each.key} {each.name}"
        bars.append(ChartBar(name, "", each.share, percent(each.share), each.words))
    present, words = len(_class_shares(entries, depth)), counted(sum(entries.values()), "word")
    caption = [
        f"Shown: {len(bars):,} of the text's {counted(present, 'class')} at depth {depth}.",
        f"Each bar is a share of the {words} with a class, of any part of speech.",
        "Under it are its commonest entries.",
    ]
    if any(subject_at(own, depth) != at_depth(own, depth) for _, classes in entries for own in classes):
        caption.append("Classes that differ only in their part of speech count as one.")
    is_shared = any(len(classes) > 1 for _, classes in entries)
    return bars, [*caption, counting_note(is_shared)]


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


def _sample(linker: Linker, lines: Sequence[str]) -> list[list[SamplePiece]]:
    linked = engine_of(showing(linker, top=_ENTRIES, unlinked=True, glosses=True)).finding_batch(lines)
    unlinked = [match for matches in linked for match in matches if not match.entries]
    entries = entries_for(linker, (word for match in unlinked for word in (match.base, match.surface)))
    return [list(_pieces(line, matches, entries)) for line, matches in zip(lines, linked, strict=True)]


def _pieces(text: str, matches: Iterable[Finding], entries: Mapping[str, str]) -> Iterator[SamplePiece]:
    done = 0
    for match in matches:
        if match.entries or not (match.pos in GRAMMAR or is_bound_grammar(match.word)):
            yield SamplePiece(text[done : match.start])
            apart = match.word.unknown or match.word.pos in (Pos.NAME, Pos.NUMBER)
            kind = match.via or ("apart" if apart else "missed")
            yield SamplePiece(match.surface, kind, match, entries.get(match.base) or entries.get(match.surface, ""))
            done = match.end
    yield SamplePiece(text[done:])
