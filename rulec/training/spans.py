"""The spans that the loop judges in some lines, with every declared feature. Only the plain loop keeps those."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import partial

from rulec.link.engine import Engine, Settings
from rulec.link.links import MERGE_SPAN, NAME_SPAN
from rulec.link.plain.loop import PlainLoop
from rulec.link.plain.scoring import Judgement
from rulec.link.plain.spans import Passage
from rulec.link.records import Selection
from rulec.link.rulebook import Rulebook
from rulec.link.worker import Batch, Worker
from rulec.memo import Memo
from rulec.ranking.features import FEATURES
from rulec.ranking.keys import OTHER_READING
from rulec.table import layout
from rulec.table.blocks import Option
from rulec.table.file import Table
from rulec.training.labels import SeenOption, SeenSpan

_SHORTEST = (4, 4, 3, 2)  # The more familiar a loanword is, the shorter it may be: トロピカル, ツアー, バス.


def training_engine(table: Table, settings: Settings) -> Engine:
    return Engine(table, settings, partial(PlainLoop, used=FEATURES.values())).showing(training=True)


def seen_spans(worker: Worker, batch: Batch, selection: Selection) -> list[list[SeenSpan]]:
    """For each line of a training engine's batch."""
    assert isinstance(worker.loop, PlainLoop)
    lines: list[list[SeenSpan]] = [[] for _ in batch.lines]
    proposed = Memo[tuple[Option, tuple[int, ...]], SeenOption](lambda key: _proposed(worker.rulebook, *key), 100_000)
    for line, piece, numbers in batch.by_piece():
        passage = worker.loop.spans.passage(numbers)
        morphemes = list(map(worker.vocabulary.morpheme, numbers))
        for judged in sorted(_judged(worker.loop, passage, selection), key=_order):
            (kind, first, stop, _, choice, _), contenders = judged.span, judged.case.contenders
            if not contenders or any(each.option.flags & layout.FIXED for each in contenders):
                continue
            start, end = passage.starts[first], passage.starts[stop]
            start, end = piece.in_line(start + choice.start, min(end, start + (choice.end or end)))
            words = passage.words[first:stop]
            span = SeenSpan(
                kind,
                start,
                end,
                morphemes[first:stop],
                before=morphemes[first - 1],
                after=morphemes[stop],
                precedes_honorific=bool(passage.flags[stop] & layout.HONORIFIC),
                is_shredded=any(word.length < _SHORTEST[word.shape >> layout.FAMILIARITY_SHIFT & 3] for word in words),
                options=[proposed[each.option, each.keys] for each in contenders],
                reads_otherwise=[OTHER_READING in each.keys for each in contenders],
                attributes=array("i", judged.case.attributes + worker.loop.scorer.context(judged, selection)),
            )
            lines[line].append(span)
    return lines


def _order(judged: Judgement) -> tuple[int, ...]:
    """By place in the text, and then a name, a word's parts and merges."""
    span = judged.span
    return span.first, span.stop, span.kind != NAME_SPAN, span.kind, span.place


def _judged(loop: PlainLoop, passage: Passage, selection: Selection) -> Iterator[Judgement]:
    """Every run, and every word that is linked alone or inside a merge."""
    runs = loop.runs(passage, selection)
    yield from (run for own in runs for run in own)
    best, at = loop.best_runs(runs), 1
    while at < len(runs) - 1:
        stop = best[at].span.stop if at in best else at + 1
        if at not in best or (best[at].span.kind == MERGE_SPAN and stop > at + 1):
            for word in range(at, stop):
                yield from (loop.scorer.judge(passage, span, selection) for span in loop.spans.parts(passage, word))
        at = stop


def _proposed(rulebook: Rulebook, option: Option, keys: tuple[int, ...]) -> SeenOption:
    if option.spelling < 0:
        return SeenOption(option, keys, (), "", "", frozenset(), ())
    index, ground = rulebook.table.index, rulebook.grounds[option.ground]
    ids = tuple([index.listing(output.listing).id for output in option.outputs])
    headword = index.listing(option.outputs[0].listing).headword
    return SeenOption(option, keys, ids, headword, index.spelling(option.spelling).reading, frozenset(ground), ground)
