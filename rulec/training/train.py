"""`train`: fit a table's ranker to labelled sentences. The shipped weights come from `learn` too."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from rulec.compiler.pipeline import check_table_path, collector_paused
from rulec.compiler.self_check import merges_of_spellings
from rulec.errors import InputError
from rulec.files.gold import SHAPE, GoldLine, GoldWord, read_gold
from rulec.files.sections import write_sections
from rulec.files.strings import pack_list
from rulec.files.text import StrPath, each_path
from rulec.link.engine import Engine, Settings
from rulec.link.rulebook import Rulebook
from rulec.parallel.processes import forked
from rulec.progress import SILENT, Progress
from rulec.ranking.features import FEATURES
from rulec.ranking.keys import SENSE_COUNT
from rulec.ranking.packing import added, packed, sparse, unpacked
from rulec.ranking.weights import Weights
from rulec.table.file import KIND, Draft, Table, pack_merges
from rulec.table.layout import ATTRIBUTE_BITS
from rulec.table.overrides import Overrides
from rulec.training.examples import CUE_BIAS, Collected, Collector
from rulec.training.fitting import Examples, Schedule, fit
from rulec.training.labels import LabelledSet
from rulec.training.priors import priors


class Unfitted(NamedTuple):
    """A label that no option of any word or merge agrees with."""

    file: str
    line: int
    word: str
    problem: str


class Training(NamedTuple):
    sentences: int
    labels: int
    unfitted: list[Unfitted]


def train(
    table: StrPath,
    gold: Iterable[StrPath] | StrPath,
    output: StrPath,
    *,
    analyzer: StrPath | None = None,
    encoding: str | None = None,
    progress: Progress = SILENT,
) -> Training:
    """Write `output`, a copy of `table` that has also learned from the labelled sentences in `gold`."""
    files = each_path(gold)
    check_table_path(output, [table, *files])
    old = Table(table)
    if not old.ranked:
        raise InputError("the table has no ranker to train", "Compile it again, with --method full", table)
    lines = [line for file in files for line in read_gold(file, encoding)]
    engine = Engine(old, Settings(str(table), analyzer=str(analyzer) if analyzer else None))
    with collector_paused():
        examples, _, misfits = Collector(engine, LabelledSet(lines), learns_reasons=False).collect(progress)
        unfitted = [_unfitted(old, line, word) for line, word in misfits]
        labelled = sum(bool(word.ids or word.name) for line in lines for word in line.words)
        labelled += sum(len(line.furigana) for line in lines)
        if not examples or labelled == len(unfitted):
            problem = "no label fits a word and an entry of this table"
            remedy = f"Line {unfitted[0].line} fails so: {unfitted[0].problem}" if unfitted else SHAPE
            raise InputError(problem, remedy, files[0] if files else None)
        start = unpacked(Weights(old.file, table))
        weights = packed(added(start, fit(examples, start, Schedule(hide_words=0, hide_answer=0), progress)))
        draft = Draft(dict(old.meta), {name: old.file[name] for name in old.file} | weights.sections)
        _list_merges_again(draft, engine, progress)
    trained = [*old.meta["options"].get("trained", ()), *(Path(file).name for file in files)]
    write_sections(output, KIND, draft.meta | {"options": old.meta["options"] | {"trained": trained}}, draft)
    return Training(len(lines), sum(len(line.words) + len(line.furigana) for line in lines), unfitted)


def collect(sources: Sequence[tuple[StrPath, LabelledSet]], workers: int) -> list[Collected]:
    """The examples in each set of sentences, as its own table cuts them."""

    def of_source(path: StrPath, source: LabelledSet) -> Collected:
        engine = Engine(Table(path), Settings(str(path)))
        return Collector(engine, source, learns_reasons=True).collect()._replace(unfitted=[])

    with collector_paused(), forked([partial(of_source, *each) for each in sources], workers) as results:
        return list(results)


def learn(collected: Sequence[Collected], schedule: Schedule, progress: Progress = SILENT) -> Weights:
    """Weights from nothing but the priors and these examples, whose tables are of JMdict."""
    counts = sum((each.sense_counts for each in collected), Counter[int]())
    learned = fit(Examples(each.examples for each in collected), priors(), schedule, progress)
    kept = learned.pairs & ATTRIBUTE_BITS != CUE_BIAS
    logs = sparse((key, FEATURES["bias"], SENSE_COUNT, math.log1p(count)) for key, count in counts.items())
    return packed(added(priors(), learned._replace(pairs=learned.pairs[kept], weights=learned.weights[kept]), logs))


def learn_more(collected: Iterable[Collected], start: Weights, progress: Progress = SILENT) -> Weights:
    """What to add to `start` for the words and classes of one thesaurus."""
    schedule = Schedule(hide_words=0, hide_answer=0, only_words=True)
    return packed(fit(Examples(each.examples for each in collected), unpacked(start), schedule, progress))


def _unfitted(table: Table, line: GoldLine, word: GoldWord) -> Unfitted:
    listed = ", ".join(sorted(word.ids))
    if not word.ids:
        problem = f"no entry for it is read {word.reading}"
    elif any(map(table.index.listings_of, word.ids)):
        problem = f"no word or merge that starts here can be {listed}"
    else:
        problem = f"the thesaurus has no entry {listed}"
    return Unfitted(line.file, line.line, line.text[word.start : word.end], problem)


def _list_merges_again(draft: Draft, engine: Engine, progress: Progress) -> None:
    """The merges that `rulec rules` lists have confidences, which the new weights change."""
    table = Table("", draft)
    rulebook = Rulebook(table, Overrides(table.index, ()))
    spellings = ["".join(merge.words) for merge in table.merges()]
    merges = merges_of_spellings(rulebook, engine.analyzer.tokenizer(), progress.track(spellings, "Merge rules"))
    draft |= pack_merges(merges, rulebook.grounds)
    draft |= pack_list("grounds", rulebook.grounds.texts())
