"""Choosing β, γ and θ by grid search, from pairs of informal and standard sentences."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from operator import itemgetter
from typing import NamedTuple

from rapidfuzz.distance import Indel

from rulec.analyzers import Analyzer, open_analyzer
from rulec.errors import InputError
from rulec.files.tables import read_table
from rulec.files.text import StrPath
from rulec.japanese.pieces import MAX_PIECE
from rulec.progress import SILENT, Progress
from rulec.rewrite.edits import apart, composed_kana
from rulec.rewrite.index import open_reference
from rulec.rewrite.score import PUBLISHED, Rewrite, RewriteWeights
from rulec.rewrite.source import CorpusSource

# The published values come first, so that they win ties.
_BETAS = (PUBLISHED.beta, -8, -32, -4, -64, -2, -128, 0)
_GAMMAS = (PUBLISHED.gamma, -0.0025, -0.01, -0.001, -0.02, -0.04, 0)
_COLUMNS = {"informal": ["text", "くだけた表記"], "standard": ["normalized", "標準形"]}


class Point(NamedTuple):
    threshold: float
    precision: float  # right rewrites ÷ all rewrites
    recall: float  # of the character edits that part the pairs, the share that right rewrites make


class Tuning(NamedTuple):
    weights: RewriteWeights
    precision: float
    recall: float
    required_recall: float  # if no weights reach it, `weights` are those with the greatest recall
    curve: list[Point]  # for `weights`, as the threshold falls
    published_curve: list[Point]


def tune(
    pairs: StrPath,
    reference: StrPath,
    *,
    recall: float = 0.7,
    analyzer: Analyzer | StrPath = "ipadic",
    method: str = "full",
    encoding: str | None = None,
    progress: Progress = SILENT,
) -> Tuning:
    """The weights with the greatest precision at `recall`. `pairs` has the columns informal and standard."""
    if not 0 < recall <= 1:
        raise InputError(f"a recall of {recall} cannot be required", "Give a share above 0 and up to 1, such as 0.7")
    sentences = list(_read_pairs(pairs, encoding))
    needed = sum(Indel.distance(*pair) for pair in sentences)
    if not needed:
        raise InputError("no informal sentence differs from its standard one", "Give pairs to learn from", pairs)
    if isinstance(analyzer, str | os.PathLike):
        analyzer = open_analyzer(analyzer)
    source = CorpusSource(open_reference(reference, encoding, progress), analyzer, method)
    labelled = [_label(source, *pair) for pair in progress.track(sentences, "Searching", len(sentences))]
    labelled = list(filter(None, labelled))
    if not any(gain for rewrites in labelled for gain in rewrites.values()):
        remedy = "Use more pairs or a larger reference"
        raise InputError("the reference offers no right rewrite for these pairs", remedy, pairs)
    grid = [RewriteWeights(PUBLISHED.alpha, beta, gamma) for beta, gamma in product(_BETAS, _GAMMAS)]
    curves = {weights: _curve(labelled, weights, needed) for weights in progress.track(grid, "Tuning", len(grid))}
    weights, best = max(
        ((weights, point) for weights, curve in curves.items() for point in curve),
        key=lambda option: (min(option[1].recall, recall), option[1].precision, option[1].recall),
    )
    tuned = weights._replace(threshold=best.threshold)
    return Tuning(tuned, best.precision, best.recall, recall, curves[weights], curves[PUBLISHED])


def _read_pairs(path: StrPath, encoding: str | None) -> Iterator[tuple[str, str]]:
    for line, values in read_table(path, _COLUMNS, required=_COLUMNS, encoding=encoding):
        informal, standard = (composed_kana(values[name])[0] for name in _COLUMNS)
        if not informal or not standard:
            raise InputError("a pair needs an informal and a standard sentence", "Put a tab between them", path, line)
        if max(len(informal), len(standard)) > MAX_PIECE:
            raise InputError(f"a sentence has over {MAX_PIECE:,} characters", "Give one sentence a row", path, line)
        yield informal, standard


def _label(source: CorpusSource, informal: str, standard: str) -> dict[Rewrite, int]:
    """Each rewrite, and how many of the needed character edits it makes: none if it also makes a needless one."""
    gains, apart_by = {}, Indel.distance(informal, standard)
    for site in source.search.sites(informal, source.tokenizer.tokenize(informal)):
        for rewrite in source.search.rewrites(informal, site):
            made = Indel.distance(rewrite.informal, rewrite.standard)
            left = Indel.distance(informal[: site.start] + rewrite.standard + informal[site.end :], standard)
            # Deleting ゎ is on the way to わ, but is not a right rewrite.
            whole = _fits(informal[: site.start], rewrite.standard, informal[site.end :], standard)
            gains[rewrite] = made if made + left == apart_by and whole else 0
    return gains


def _fits(before: str, filler: str, after: str, standard: str) -> bool:
    """Whether the standard sentence has the filler, with no more to be written on either side of it."""
    blocks = Indel.opcodes(before + filler + after, standard)
    return not any(
        block.tag != "equal" and block.src_start <= len(before + filler) and block.src_end >= len(before)
        for block in blocks
    )


def _curve(labelled: Sequence[dict[Rewrite, int]], weights: RewriteWeights, needed: int) -> list[Point]:
    applied = [
        (weights.of(rewrite), gains[rewrite])
        for gains in labelled
        for rewrite in apart(sorted(gains, key=weights.of, reverse=True))
    ]
    points, count, right, made = [], 0, 0, 0
    for score, tied in groupby(sorted(applied, reverse=True), key=itemgetter(0)):
        for _, gain in tied:
            count, right, made = count + 1, right + (gain > 0), made + gain
        # Rounded down, so that the printed threshold still lets this score through.
        points.append(Point(round(score - 0.00005, 4), right / count, made / needed))
    return points
