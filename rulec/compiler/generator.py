"""What the two generators of a table, `paper` and `full`, are given and give back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from rulec.analyzers import Analyzer
from rulec.lexicon import Entry
from rulec.progress import Progress
from rulec.table.file import Draft
from rulec.thesauri import Thesaurus


class Job(NamedTuple):
    analyzer: Analyzer
    thesaurus: Thesaurus
    entries: Sequence[Entry]
    bigrams: Mapping[str, int] | None  # of the user's corpus
    corpus: Callable[[], Iterable[str]] | None  # reads its lines again
    evidence: bool
    jmdict: Thesaurus | None  # in place of the embedded edition
    progress: Progress


class Generated(NamedTuple):
    draft: Draft
    entries: Sequence[Entry]  # with their missing readings inferred
    analyzer_words: int
    measures: dict[str, float]
    notices: list[str]
