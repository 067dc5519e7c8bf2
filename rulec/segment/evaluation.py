"""Measuring cuts against those of people."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from rulec.files.text import each_path
from rulec.progress import SILENT, Progress
from rulec.segment.characters import fold
from rulec.segment.corpus import Paths, read_segmented
from rulec.segment.model import Segmenter


class Scores(NamedTuple):
    """A cut is a break inside a line. A word is right if both its ends are. A share of nothing is None."""

    coincidence: float | None  # (reference cuts − inserted − deleted) ÷ reference cuts
    precision: float | None
    recall: float | None
    f1: float | None
    unknown_precision: float | None
    unknown_recall: float | None


class Evaluation(NamedTuple):
    lines: int
    words: int
    unknown_words: int
    best: Scores
    best_of_five: Scores  # of the five likeliest cuts of each line, the one closest to the reference
    perplexity: float  # for each word and line end, with the spelling of unknown words
    coverage: float  # the share of the reference's words that are known


def evaluate(
    segmenter: Segmenter, files: Paths, *, known: Paths = (), encoding: str | None = None, progress: Progress = SILENT
) -> Evaluation:
    """Cut the text of segmented `files` afresh and compare.

    A word counts as unknown if the model lacks it or, when segmented files are given as `known`, if they do.
    """
    reference = read_segmented(files, encoding, progress)
    vocabulary: Container[str] = segmenter._language  # noqa: SLF001
    if known := each_path(known):
        vocabulary = {fold(word) for words in read_segmented(known, encoding, progress) for word in words}
    best, closest, log_probability = [], [], 0.0
    for words in progress.track(reference, "Cutting", len(reference)):
        cuts = [[word.surface for word in cut.words] for cut in segmenter.nbest("".join(words), 5)]
        best.append(cuts[0])
        closest.append(min(cuts, key=lambda cut: _differences(words, cut)))
        log_probability += sum(segmenter._language.log_probability(map(fold, words)))  # noqa: SLF001
    total = sum(map(len, reference))
    unknown = sum(fold(word) not in vocabulary for words in reference for word in words)
    return Evaluation(
        len(reference),
        total,
        unknown,
        score(reference, best, vocabulary),
        score(reference, closest, vocabulary),
        math.exp(min(-log_probability / (total + len(reference)), 700)),
        1 - unknown / total,
    )


def score(reference: Iterable[Sequence[str]], output: Iterable[Sequence[str]], known: Container[str]) -> Scores:
    counts: Counter[str] = Counter()
    for wanted, given in zip(reference, output, strict=True):
        counts.update(cuts=len(wanted) - 1, differences=_differences(wanted, given))
        a, b = _spans(wanted), _spans(given)
        for name, spans in (("wanted", a), ("given", b), ("right", a & b)):
            counts[name] += len(spans)
            counts[f"unknown {name}"] += sum(fold(word) not in known for _, word in spans)

    def share(part: float, whole: float) -> float | None:
        return part / whole if whole else None

    return Scores(
        share(counts["cuts"] - counts["differences"], counts["cuts"]),
        share(counts["right"], counts["given"]),
        share(counts["right"], counts["wanted"]),
        share(2 * counts["right"], counts["given"] + counts["wanted"]),
        share(counts["unknown right"], counts["unknown given"]),
        share(counts["unknown right"], counts["unknown wanted"]),
    )


def _spans(words: Sequence[str]) -> set[tuple[int, str]]:
    return set(zip(accumulate(map(len, words)), words, strict=True))


def _differences(a: Sequence[str], b: Sequence[str]) -> int:
    return len(set(accumulate(map(len, a))) ^ set(accumulate(map(len, b))))
