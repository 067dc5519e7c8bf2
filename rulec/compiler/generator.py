"""What the two generators of a table, `paper` and `full`, are given and give back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from rulec.analyzers import Analyzer
from rulec.lexicon import Entry
from rulec.parallel import R, T
from rulec.parallel.processes import forked
from rulec.progress import Progress
from rulec.table.file import Draft
from rulec.thesauri import Thesaurus

_SHARES = 24  # They do not depend on the number of workers, so neither does the table.
_LEAST_SHARE = 2_000  # items


class Job(NamedTuple):
    analyzer: Analyzer
    thesaurus: Thesaurus
    entries: Iterable[Entry]  # to be read once
    bigrams: Mapping[str, int] | None  # of the user's corpus
    corpus: Callable[[], Iterable[str]] | None  # reads its lines again
    evidence: bool
    jmdict: Thesaurus | None  # in place of the embedded edition
    progress: Progress
    workers: int = 1  # processes that may be forked at a time

    def spread(self, work: Callable[[Sequence[T]], R], items: Sequence[T], stage: str) -> Iterator[R]:
        """Yield `work(share)` for consecutive shares of `items`. What a worker changes in its memory is lost."""
        size = max(_LEAST_SHARE, len(items) // _SHARES + 1)
        tasks = [partial(work, items[at : at + size]) for at in range(0, len(items), size)]
        with forked(tasks, min(self.workers, len(tasks))) as results:
            yield from self.progress.track(results, stage, len(tasks))


class Generated(NamedTuple):
    draft: Draft
    entries: Sequence[Entry]  # with their missing readings inferred
    analyzer_words: int
    measures: dict[str, float]
    notices: list[str]
