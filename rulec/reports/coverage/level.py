"""How much of a text a reader knows, and how many words lie between them and reading it with ease."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import numpy as np

from rulec.files.cells import visible
from rulec.files.text import StrPath
from rulec.japanese.kana import KANJI, KATAKANA
from rulec.link.known_words import KnownWords
from rulec.link.linker import Linker, engine_of
from rulec.link.records import MatchedEntry
from rulec.reports.counting.columns import LinkedWords, WordUse
from rulec.reports.counting.totals import tallied
from rulec.reports.linked import CONTENT_POS, WordKey

GOALS = (95, 98)  # percent
_NAMED = 5  # of the words that have no entry
_COULD_BE_WORD = re.compile(f"[{KANJI}]|[{KATAKANA}][{KATAKANA}ー]").search


@dataclass
class RunningWords:
    """The words of a chapter or a file, or of the part of one that a batch has."""

    file: str = ""
    chapter: str = ""
    counts: Counter[WordKey] = field(default_factory=Counter)  # of the content words
    entries: dict[WordKey, MatchedEntry] = field(default_factory=dict)
    grammar: int = 0  # with the numbers
    names: int = 0

    def add(self, use: WordUse, times: int) -> None:
        if use.pos in CONTENT_POS:
            self.counts[use.key] += times
            if use.entry:
                self.entries.setdefault(use.key, use.entry)
        elif use.pos == "name":
            self.names += times
        elif use.pos not in ("symbol", ""):
            self.grammar += times

    def update(self, later: RunningWords) -> None:
        self.counts.update(later.counts)
        self.entries.update({key: entry for key, entry in later.entries.items() if key not in self.entries})
        self.grammar += later.grammar
        self.names += later.names


def running_words(files: Sequence[str], words: LinkedWords) -> list[RunningWords]:
    """Those of each chapter or file in a batch. `files` has the name of each line's file."""
    parts: list[RunningWords] = []
    part_of_line = []
    for file, line in zip(files, words.lines, strict=True):
        if (chapter := getattr(line, "chapter", "")) or not parts or file != parts[-1].file:
            parts.append(RunningWords(file, chapter))
        part_of_line.append(len(parts) - 1)
    for both, times in tallied(np.array(part_of_line)[words.line] * len(words.uses) + words.use):
        part, use = divmod(both, len(words.uses))
        parts[part].add(words.uses[use], times)
    return parts


class Level:
    """Takes the batches in order. Of a part that has ended, it keeps only the figures."""

    def __init__(self, linker: Linker, known: Iterable[StrPath]) -> None:
        self._known, self._index = KnownWords(linker, known), engine_of(linker).table.index
        self._whole, self._part = RunningWords(), RunningWords()
        self._parts: list[dict[str, Any]] = []

    def update(self, batch: Iterable[RunningWords]) -> None:
        for part in batch:
            self._whole.update(part)
            if part.chapter or part.file != self._part.file:
                self._end_part()
                self._part = part
            else:
                self._part.update(part)

    def finished(self) -> dict[str, Any]:
        """The fields that `--known` adds to the JSON."""
        self._end_part()
        self._known.warn_of_misfits(self._whole.entries.values())
        return self._figures(self._whole) | {"parts": self._parts}

    def _end_part(self) -> None:
        if (figures := self._figures(self._part))["running_words"]:
            self._parts.append({"file": self._part.file, "chapter": self._part.chapter, **figures})

    def _is_lacking(self, word: str) -> bool:
        """Whether an unlinked token is a word that the thesaurus lacks. Most are shreds of a word or a name."""
        return bool(_COULD_BE_WORD(word)) and not self._index.has_spelling(self._index.folder.key(word))

    def _figures(self, words: RunningWords) -> dict[str, Any]:
        counts = words.counts
        new = sorted((counts[key] for key, entry in words.entries.items() if entry not in self._known), reverse=True)
        lacking = {word: count for (entry, word), count in counts.items() if not entry and self._is_lacking(word)}
        unlisted = Counter({word: count for word, count in lacking.items() if word not in self._known.words})
        without_entry = unlisted.total()
        # The goals are customary for a count that has the grammar words, which no list of vocabulary has.
        total = words.grammar + sum(map(counts.__getitem__, words.entries)) + sum(lacking.values())
        known = list(accumulate(new, initial=total - sum(new) - without_entry))  # after each word that is learned
        return {
            "known_share": round(100 * known[0] / total, 2) if total else None,
            "running_words": total,
            "running_known": known[0],
            "running_grammar": words.grammar,
            "running_without_entry": without_entry,
            "commonest_without_entry": dict(sorted(unlisted.items(), key=lambda each: (-each[1], each[0]))[:_NAMED]),
            "running_names": words.names,
            "new_words": len(new),
            **{
                f"words_to_{goal}": next((at for at, count in enumerate(known) if 100 * count >= goal * total), None)
                for goal in GOALS
            },
        }


def shown_share(count: int, total: int) -> str:
    """It is rounded down, so that a reader who is just short of 95% is not told 95.0%."""
    return f"{1000 * count // total / 10:.1f}%"


def known_share(record: dict[str, Any]) -> str:
    return shown_share(record["running_known"], record["running_words"])


def steps(record: dict[str, Any]) -> Iterator[str]:
    """What it takes to reach each goal, in sentences."""
    total = record["running_words"]
    for goal in GOALS:
        if (more := record[f"words_to_{goal}"]) is None:
            most = shown_share(total - record["running_without_entry"], total)
            yield f"{goal}% cannot be reached: every word that has an entry would bring it only to {most}."
        elif more:
            yield f"{more:,} more word{'s' * (more > 1)} would bring it to {goal}%."
        else:
            yield f"{goal}% is reached already."


def details(record: dict[str, Any]) -> list[tuple[str, str]]:
    """What lies behind the share, as labels and figures."""
    grammar = record["running_grammar"]
    content, known = record["running_words"] - grammar, record["running_known"] - grammar
    return [
        ("Different words that are new", f"{record['new_words']:,}"),
        ("Grammar and numbers, taken as known", f"{grammar:,}"),
        ("Known share without those", shown_share(known, content) if content else "-"),
        ("Words with no entry, taken as unknown", f"{record['running_without_entry']:,}"),
        ("Names, counted apart", f"{record['running_names']:,}"),
    ]


def part_rows(record: dict[str, Any]) -> list[list[str]]:
    """The table of chapters or files with its header, or nothing if the text is in one piece."""
    parts = record["parts"]
    if len(parts) < 2:
        return []
    has_files = len({part["file"] for part in parts}) > 1
    rows = [["Chapter or file", "Words", "Known", *(f"To {goal}%" for goal in GOALS)]]
    for part in parts:
        title = ": ".join(filter(None, (part["file"] * has_files, part["chapter"]))) or "(before the first chapter)"
        needed = ["cannot" if (more := part[f"words_to_{goal}"]) is None else f"{more:,}" for goal in GOALS]
        rows.append([title, f"{part['running_words']:,}", known_share(part), *needed])
    return rows


def level_text(record: dict[str, Any]) -> str:
    if not record["running_words"]:
        return "The text has no running words to know."
    lines = [f"You know {known_share(record)} of the {record['running_words']:,} running words."]
    lines += [f"  {step}" for step in steps(record)]
    lines += ["", *(f"  {label:<38}{figure:>10}" for label, figure in details(record))]
    if commonest := record["commonest_without_entry"]:
        named = ", ".join(f"{visible(word)} {count:,}" for word, count in commonest.items())
        lines += ["", f"Commonest with no entry: {named}. Add any name among them to your list."]
    if rows := part_rows(record):
        # The title comes last, since it may be of any length.
        lines += ["", *("".join(f"{cell:>9}" for cell in cells) + f"  {visible(title)}" for title, *cells in rows)]
    return "\n".join(lines)
