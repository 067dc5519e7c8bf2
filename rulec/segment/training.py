"""Training: estimate on 95% of the text, tune the weights on the rest, then estimate again on all of it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain, islice

import numpy as np

from rulec.files.text import each_path
from rulec.method import is_full
from rulec.progress import SILENT, Progress
from rulec.segment import boundaries, keys
from rulec.segment.characters import MAX_SENTENCE, fold, sentences
from rulec.segment.corpus import Paths, read_segmented
from rulec.segment.language import Estimator, Lines
from rulec.segment.model import CutWeights, Segmenter
from rulec.segment.sightings import LONGEST, Finder, Marked, WordSet, grade, tally
from rulec.segment.wordlists import read_word_list

_FOLDS = 20  # the last is held out
_BLOCK = 10  # neighbouring sentences share their rare words, so they go to one fold
_STARTING_WEIGHTS = CutWeights(trigrams=0.22, spelling=0.22, boundaries=0.55)
_LEEWAY = CutWeights(0.04, 0.04, 0.08, 0.2, 0.2, 0.2)  # standard deviations of a prior: the held-out text may be tiny
_TUNING_SENTENCES, _TUNING_CUTS = 600, 12
_MOST_TERMS = 10_000  # a longer word list is a dictionary
_CHUNK = 200  # sentences


def train(
    files: Paths,
    *,
    method: str = "full",
    words: Paths = (),
    bootstrapped: Paths = (),
    key_characters: bool = True,
    encoding: str | None = None,
    progress: Progress = SILENT,
) -> Segmenter:
    """Learn from files that have a space between words.

    `method="paper"` is the published model alone. `words` are thesauri, word lists or analyzers whose words extend
    the vocabulary. `bootstrapped` is text that a machine has cut, which is trusted less than `files`.
    """
    full = is_full(method)
    lines = list(_sentences(read_segmented(files, encoding, progress)))
    extra = list(_sentences(read_segmented(more, encoding, progress))) if (more := each_path(bootstrapped)) else []
    lists = [read_word_list(source, encoding, progress) for source in each_path(words)]
    listed = {word for found, _ in lists for word in found}
    # How far to trust a dictionary is learned from the text. A few terms give nothing to learn from, and are believed.
    vocabulary = set(chain.from_iterable(lines))
    terms = {word for found, _ in lists if len(found) <= _MOST_TERMS for word in found} - vocabulary
    folds = _deal(lines)
    dictionaries = [found for found, _ in lists if len(found) > _MOST_TERMS]
    sets = [WordSet.of_list(chain.from_iterable(dictionaries))] if full and dictionaries else []
    background: list[Lines] = []
    if extra and full:
        sets.append(WordSet.of_text(extra))
        listed.update(chain.from_iterable(extra))
    elif extra:
        background = list(_deal(extra))

    def estimator(folds: Sequence[Lines]) -> Estimator:
        return Estimator([*folds, *background], listed, full=full, key_characters=key_characters)

    *rest, held_out = folds if len(folds) == _FOLDS else [*folds, []]
    learn = _boundary_learner(folds, terms, sets, progress) if full else lambda _: {}
    for _ in progress.track([None], "Tuning on held-out text"):
        trial = estimator(rest)
        smoothings = trial.tune(held_out)
        weights = _STARTING_WEIGHTS if full else CutWeights()
        if full and held_out:
            sections = trial.sections(smoothings) | learn(len(rest))
            weights = _tune(Segmenter({"weights": weights._asdict()}, sections), held_out)
    for _ in progress.track([None], "Training on all the text"):
        sections = estimator(folds).sections(smoothings) | learn(len(folds))
    spelling = json.loads(sections["spelling"])
    meta = {
        "method": method,
        "sentences": len(lines),
        "words": sum(map(len, lines)),
        "vocabulary": len(sections["words"].decode().split()) + len(sections["listed"].decode().split()),
        "patterns": len(spelling["patterns"]) + sum(keys.leaves(tree) - 1 for tree in spelling["keys"].values()),
        "smoothing": {"bigrams": smoothings[0]._asdict(), "trigrams": smoothings[1]._asdict()},
        "weights": weights._asdict(),
        "notices": [notice for _, notice in lists if notice],
    }
    return Segmenter(meta, sections)


def _sentences(lines: Iterable[Sequence[str]]) -> Iterator[list[str]]:
    """Folded, and divided as the text to be cut will be, since a line may hold a whole article."""
    folded = lru_cache(1 << 20)(fold)
    for line in lines:
        words = list(map(folded, line))
        ends = {sentence.ends[-1] for sentence in sentences("".join(words))}
        start = size = 0
        for at, end in enumerate(accumulate(map(len, words)), 1):
            if end in ends or end - size > MAX_SENTENCE or at == len(words):
                yield words[start:at]
                start, size = at, end


def _deal(lines: Lines) -> list[Lines]:
    block = max(1, min(_BLOCK, len(lines) // _FOLDS))
    folds: list[list[Sequence[str]]] = [[] for _ in range(_FOLDS)]
    homes: dict[str, int] = {}  # a sentence's copy in another fold would make its rare words look known
    for number, words in enumerate(lines):
        folds[homes.setdefault("".join(words), number // block % _FOLDS)].append(words)
    return [lines for lines in folds if lines]


def _boundary_learner(
    folds: Sequence[Lines], terms: set[str], sets: Sequence[WordSet], progress: Progress
) -> Callable[[int], dict[str, bytes]]:
    """A function that trains the boundary model on `folds[:stop]`.

    Each fold is described by the words of the other folds. With its own, every word would be known, and the model
    would learn never to propose a new one.
    """
    finder = Finder.of({word for lines in folds for words in lines for word in words} | terms)
    texts = [[Marked.of(lines[at : at + _CHUNK]) for at in range(0, len(lines), _CHUNK)] for lines in folds]
    tallies = [sum(tally(finder.find(codes), cuts, len(finder.hashes)) for codes, cuts in parts) for parts in texts]
    total, size = sum(tallies), sum(len(word) for lines in folds for words in lines for word in words)
    count = 1 + len(sets)
    features = boundaries.BoundaryFeatures(boundaries.templates(count), count, bits=min(size.bit_length() + 3, 22))
    rows, labels, ends = np.empty((size, len(features.templates)), np.int32), np.empty(size, bool), [0]
    for parts, own in progress.track(zip(texts, tallies, strict=True), "Describing boundaries", len(folds)):
        others, end = WordSet(finder, grade(total - own)), ends[-1]
        for codes, cuts in parts:
            inner = boundaries.inner(codes)
            start, end = end, end + int(inner.sum())
            rows[start:end] = features.of(codes, [words.sight(codes) for words in (others, *sets)]).T[inner]
            labels[start:end] = cuts[LONGEST:-LONGEST][inner]
        ends.append(end)
    epochs = min(max(4_000_000 // size, 3), 10)

    def learn(stop: int) -> dict[str, bytes]:
        weights = boundaries.learn(rows[: ends[stop]], labels[: ends[stop]], features.bits, epochs)
        counts = sum(tallies[:stop], 10 * np.isin(finder.hashes, Finder.of(terms).hashes))
        return boundaries.pack(features, weights, [WordSet(finder, grade(counts)), *sets], terms)

    return learn


def _tune(trial: Segmenter, held_out: Lines) -> CutWeights:
    """The weights under which the held-out cuts are likeliest among their closest rivals, by Newton's method."""
    contests = []
    for words in islice(held_out, _TUNING_SENTENCES):
        rivals = [[word.surface for word in cut.words] for cut in trial.nbest("".join(words), _TUNING_CUTS)]
        if list(words) in rivals:
            terms = np.array(trial._terms(rivals))  # noqa: SLF001
            contests.append(terms - terms[rivals.index(list(words))])
    start = weights = np.array(_STARTING_WEIGHTS)
    pull = np.array(_LEEWAY) ** -2
    for _ in range(12):
        slope, curvature = pull * (weights - start), np.diag(pull)
        for terms in contests:
            scores = terms @ weights
            shares = np.exp(scores - np.logaddexp.reduce(scores))
            mean = shares @ terms
            slope, curvature = slope + mean, curvature + (terms.T * shares) @ terms - np.outer(mean, mean)
        weights = weights - 0.5 * np.linalg.solve(curvature, slope)
    return CutWeights(*weights.round(3).tolist())
