"""Word vectors of the segmented corpus."""

from __future__ import annotations

import gzip
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rulec.errors import missing_extra
from rulec.progress import Progress

Vectors = NDArray[np.float32]

DIMENSIONS = 64
_WINDOW = 3
_MAX_EPOCHS = 20
_TOKENS_TO_READ = 20_000_000  # a small corpus is read many times, and a large one once
_STEPS = 10
_SHORT_LINE = 5


def require_gensim() -> Any:
    try:
        from gensim import models
    except ImportError as error:
        raise missing_extra("mining", "mine") from error
    return models


def train(
    segmented: Path, counts: Mapping[str, int], nodes: Sequence[str], *, subwords: bool, seed: int, progress: Progress
) -> Vectors:
    """A unit vector for each node. `counts` is the vocabulary, which also has the tokens that are only context."""
    models = require_gensim()
    # One thread, because the order of updates decides the result.
    options = {"vector_size": DIMENSIONS, "window": _WINDOW, "sg": 1, "min_count": 1, "workers": 1, "seed": seed}
    if subwords:
        model = models.FastText(min_n=2, max_n=3, bucket=min(4 * len(counts), 1_000_000), **options)
    else:
        model = models.Word2Vec(**options)
    model.build_vocab_from_freq(dict(counts))
    tokens = sum(counts.values())
    epochs = max(1, min(_MAX_EPOCHS, _TOKENS_TO_READ // tokens))
    sentences = (sentence for _ in range(epochs) for sentence in _sentences(segmented))
    share = tokens * epochs // _STEPS + 1
    rates = np.linspace(model.alpha, model.min_alpha, _STEPS + 1).tolist()
    for start, end in progress.track(pairwise(rates), "Training word vectors", _STEPS):
        # gensim refuses a generator, lest it be read twice; one epoch reads it once.
        model.train(chain(_take(sentences, share)), total_words=share, epochs=1, start_alpha=start, end_alpha=end)
    vectors = np.array(model.wv[nodes], np.float32)
    vectors -= vectors.mean(axis=0)  # rare words all lean one way, which would make them all alike
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return vectors


def _take(sentences: Iterator[list[str]], tokens: int) -> Iterator[list[str]]:
    while tokens > 0 and (sentence := next(sentences, None)):
        tokens -= len(sentence)
        yield sentence


def _sentences(segmented: Path) -> Iterator[list[str]]:
    """A line of one phrase (こんにちはー) has no context of its own, so it runs on into the next line."""
    sentence: list[str] = []
    with gzip.open(segmented, "rt", encoding="utf-8") as lines:
        for line in lines:
            sentence += line.split()
            if len(sentence) >= _SHORT_LINE:
                yield sentence
                sentence = []
    if sentence:
        yield sentence
