"""The stages of mining, in order."""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from rulec.analyzers import user_dictionary
from rulec.analyzers.mecab import MecabAnalyzer
from rulec.analyzers.mecab_paths import PathFinder
from rulec.errors import InputError
from rulec.files.atomic import check_writable, replacing
from rulec.files.folders import text_files
from rulec.files.text import StrPath, each_path, read_lines
from rulec.informal.variants import Pair, write_variants
from rulec.method import is_full
from rulec.mining import corpus, vectors
from rulec.mining.criteria import Criteria, Published
from rulec.mining.graph import Edge, as_graph, find_edges
from rulec.mining.guard import Guard
from rulec.mining.guarded import Guarded
from rulec.mining.nodes import Node, NodeMaker
from rulec.mining.paths import open_mecab
from rulec.mining.propagation import Graph, direct_labels, likeliest, propagate
from rulec.mining.sound import Romanizer
from rulec.mining.workspace import Stage, Workspace, identity, pack, unpack, workspace
from rulec.parallel import MakeJob, map_batches
from rulec.progress import SILENT, Progress
from rulec.rewrite.index import Reference, open_reference
from rulec.thesauri import jmdict

R = TypeVar("R")
_Text = Sequence[tuple[StrPath, str | None]]  # files, each with its encoding

MIN_CHARACTERS = 20_000
"""Of Japanese. Below it, hardly a word occurs often enough to get a vector."""


@dataclass(frozen=True)
class Mined:
    """What `mine` found."""

    pairs: list[Pair]
    _graph: Graph = field(repr=False)

    def draw(self, word: str, path: StrPath) -> None:
        """Write an SVG picture of the graph around `word`, a variant or a standard form."""
        from rulec.mining.picture import draw

        check_writable(path, kind="svg")
        draw(self._graph, self.pairs, word, path)


def mine(
    files: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    analyzer: StrPath = "ipadic",
    method: str = "full",
    propagation: bool = True,
    reference: StrPath | None = None,
    min_count: int = 1,
    seed: int = 0,
    work: StrPath | None = None,
    encoding: str | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> Mined:
    """Find pairs of a variant and its standard spelling in raw text, and write them to `output` as TSV.

    Finished stages wait in `OUTPUT.work` until the run is complete, so the same call resumes an interrupted one.
    A folder given as `work` is kept, for later runs to reuse.
    """
    paths = each_path(files)
    full = is_full(method)
    mecab = open_mecab(analyzer)
    _check_files([*paths, *([] if reference is None else [reference]), *mecab.source_files()], output)
    paths = text_files(paths)
    vectors.require_gensim()
    formal = None if reference is None else open_reference(reference, encoding, progress)
    with (
        nullcontext(work) if work else _default_folder(output) as place,
        workspace(place, keep=work is not None) as folder,
        jmdict.connect() as database,
    ):
        guard = Guard(database) if full else None
        run = _Run(folder, mecab, guard, min_count, workers, scheduler, progress)
        text = [folder.rereadable(path, encoding, f"input-{number}") for number, path in enumerate(paths)]
        folder.depend_on(mecab.identity(), min_count)
        folder.stage("phrases", partial(run.add_phrases, text), [run.dictionary])
        counts = unpack(folder.stage("tokens", partial(run.segment, text), [run.segmented]), "counts")
        folder.depend_on(method, seed)
        trained = folder.stage("vectors", partial(run.train, counts, seed))
        folder.depend_on(None if reference is None else identity(reference, encoding))
        connected = folder.stage("graph", partial(run.connect, counts, trained, formal))
        mined = run.pair(connected, propagation)
        write_variants(mined.pairs, output)
    if not mined.pairs:
        progress.warn("no pair was found: the corpus is too small to learn from, or it has no informal spelling.")
    return mined


def _check_files(inputs: Sequence[StrPath], output: StrPath) -> None:
    """Fail now, not after the training."""
    check_writable(output, inputs, kind="pairs")
    for path in inputs:
        if os.fspath(path) != "-" and not Path(path).exists():
            raise InputError("there is no such file", "Check the path", path)


def _default_folder(output: StrPath) -> AbstractContextManager[str]:
    """Beside the output, where a later run finds it. No later run could find that of /dev/stdout, so it never stays."""
    if Path(output).exists() and (not Path(output).is_file() or Path(output).absolute().parts[1:2] == ("dev",)):
        return tempfile.TemporaryDirectory(prefix="rulec-mine-")
    return nullcontext(f"{os.fspath(output)}.work")


class _Run:
    def __init__(
        self,
        folder: Workspace,
        analyzer: MecabAnalyzer,
        guard: Guard | None,
        min_count: int,
        workers: int,
        scheduler: str | None,
        progress: Progress,
    ) -> None:
        self.dictionary, self.segmented = folder.path("phrases.dic"), folder.path("tokens.gz")
        self._analyzer, self._published, self._min_count, self._progress = analyzer, not guard, min_count, progress
        self._workers, self._scheduler = workers, scheduler
        self._paths, self._romanizer = PathFinder(analyzer), Romanizer()
        self._criteria: Criteria = Guarded(self._romanizer, guard) if guard else Published(self._romanizer)

    def _map(self, job: MakeJob[str, R], text: _Text, stage: str) -> Iterator[R]:
        lines = self._progress.track((line for path, encoding in text for line in read_lines(path, encoding)), stage)
        batches = map_batches(job, lines, workers=self._workers, scheduler=self._scheduler, batch_size=200_000)
        with closing(batches):
            yield from batches

    def add_phrases(self, text: _Text) -> Stage:
        phrases: Counter[str] = Counter()
        characters = 0
        for more, size in self._map(corpus.phrase_counter, text, "Collecting short phrases"):
            corpus.add_counts(phrases, more)
            characters += size
        if characters < MIN_CHARACTERS:
            raise InputError(
                f"the corpus is too small to learn from: it has {characters:,} Japanese characters",
                f"Give at least {MIN_CHARACTERS:,}, and better a million; `rulec normalize` needs no corpus",
            )
        if records := list(corpus.phrase_records(phrases, self._paths, self._min_count)):
            user_dictionary.build(records, self._analyzer.folder, self.dictionary)
        else:
            self.dictionary.write_bytes(b"")
        return {}

    def segment(self, text: _Text) -> Stage:
        added = [str(self.dictionary)] if self.dictionary.stat().st_size else []
        job = partial(corpus.SegmentingJob, self._analyzer.name, added)
        counts: Counter[str] = Counter()
        with replacing(self.segmented) as file:
            for compressed, more in self._map(job, text, "Segmenting with the phrases"):
                file.write(compressed)  # gzip members in a row are one gzip file
                corpus.add_counts(counts, more)
        common = {token: count for token, count in counts.most_common(corpus.MAX_NODES) if count >= self._min_count}
        if not any(map(corpus.JAPANESE.fullmatch, common)):
            raise InputError(
                f"the corpus is too small to learn from: no word occurs {self._min_count:,} times", "Lower --min-count"
            )
        return pack(counts=common)

    def train(self, counts: dict[str, int], seed: int) -> Stage:
        nodes = list(filter(corpus.JAPANESE.fullmatch, counts))
        subwords = not self._published
        trained = vectors.train(self.segmented, counts, nodes, subwords=subwords, seed=seed, progress=self._progress)
        return {**pack(nodes=nodes), "vectors": trained.tobytes()}

    def connect(self, counts: dict[str, int], trained: Stage, reference: Reference | None) -> Stage:
        surfaces = unpack(trained, "nodes")
        make = NodeMaker(self._paths, self._romanizer, reference, published=self._published)
        listed = self._progress.track(surfaces, "Reading the nodes", len(surfaces))
        nodes = [make(surface, counts[surface]) for surface in listed]
        meanings = np.frombuffer(trained["vectors"], np.float32).reshape(len(nodes), -1)
        edges = find_edges(nodes, meanings, self._criteria, self._romanizer, self._progress)
        connected = {surface for edge in edges for surface in edge[:2]}
        return pack(nodes=[node for node in nodes if node.surface in connected], edges=edges)

    def pair(self, connected: Stage, propagation: bool) -> Mined:
        nodes = {row[0]: Node(*row) for row in unpack(connected, "nodes")}
        graph = as_graph(nodes.values(), [Edge(*row) for row in unpack(connected, "edges")], self._criteria.demotes)
        labels = propagate(graph) if propagation else direct_labels(graph)
        pairs = []
        for variant, shares in self._progress.track(labels.items(), "Filtering the pairs", len(labels)):
            standard = likeliest(shares)
            if standard != variant and self._criteria.accepts(nodes[variant], nodes[standard]):
                pairs.append(Pair(variant, standard, round(shares[standard], 3), nodes[variant].count))
        return Mined(sorted(pairs, key=lambda pair: (-pair.count, pair.variant)), graph)
