"""Learning from raw text which contexts go with which class, after Yarowsky (1992)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from rulec.compiler.senses.arrays import Floats, Ints, Ragged, sums
from rulec.compiler.senses.cooccurrence import Cooccurrence, count_neighbours
from rulec.compiler.senses.structure import subject
from rulec.lexicon import SemanticClass

ITSELF = "="
"""The weight under `(ITSELF, base)` applies wherever `base` is the word to be classed, whatever is near it."""

MAX_WEIGHTS = 300_000  # for context words

Cue = str | tuple[str, str]

_DAMPING = 0.6  # A member's counts are divided by this power of its frequency, so that none drowns the rest.
_SMOOTHING = 80.0  # Each class starts with so many neighbours drawn from the whole corpus.
_HALF_TRUSTED = 10  # occurrences of a word
_HALF_BROAD = 15  # members of a class that occur in the corpus
_CONTEXT_SCALE, _ITSELF_SCALE = 0.5, 10.0
_LEAST_WEIGHT = 0.05


def learn_contexts(
    sentences: Iterable[Sequence[str]],
    members: Mapping[str, Sequence[tuple[str, float]]],
    classes: Iterable[SemanticClass] = (),
) -> dict[str, dict[Cue, float]]:
    """For each class id, additive log odds by the base form of a content word within five of the word to be classed.

    `sentences` hold the base forms of content words, and `members` gives each base form's class ids and their prior
    probabilities. With `classes`, those on one subject pool their evidence, as nouns and verbs of motion do.
    """
    table = count_neighbours(sentences, members)
    names = list(table.words)
    subjects = {own.id: subject(own) for own in classes}
    priors: dict[Hashable, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    contested: dict[Hashable, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for word, name in enumerate(names):
        for class_id, prior in members.get(name, ()):
            priors[subjects.get(class_id, class_id)][word] += prior
    for name, its_classes in members.items():
        if len(ids := dict(its_classes)) > 1:
            for class_id in ids:
                words = contested[subjects.get(class_id, class_id)][class_id]
                words += [table.words[name]] if name in table.words else []

    model = _Model(table)
    weights: dict[str, dict[Cue, float]] = defaultdict(dict)
    cues = []
    for key, by_class in contested.items():
        if len(priors[key]) < 2:
            continue
        typical, neighbours, odds, support = model.learn(priors[key])
        for class_id, words in by_class.items():
            own = ((names[word], round(typical[word], 3)) for word in words)
            weights[class_id].update(((ITSELF, name), weight) for name, weight in own if weight >= _LEAST_WEIGHT)
            cues.append((class_id, neighbours, odds, odds * support))
    least = _cutoff(np.concatenate([np.zeros(0), *(merit for *_, merit in cues)]))
    for class_id, neighbours, odds, merit in cues:
        kept = merit > least
        near = map(names.__getitem__, neighbours[kept].tolist())
        weights[class_id].update(zip(near, odds[kept].round(3).tolist(), strict=True))
    return {class_id: found for class_id, found in weights.items() if found}


def _cutoff(merits: Floats) -> float:
    return float(np.sort(merits)[-MAX_WEIGHTS - 1]) if len(merits) > MAX_WEIGHTS else 0.0


class _Model:
    def __init__(self, table: Cooccurrence) -> None:
        self._table = table
        self._rows = Ragged(table.lengths)
        self._damping = np.maximum(table.frequencies, 1) ** -_DAMPING
        background = sums(table.neighbours, table.counts * np.repeat(self._damping, table.lengths))
        self._background = background / (background.sum() or 1)

    def learn(self, priors: Mapping[int, float]) -> tuple[dict[int, float], Ints, Floats, Floats]:
        """How typical each member is of a class; then the class's cue words, their weights and their counts."""
        table, words = self._table, np.fromiter(priors, np.int64)
        owners, places = self._rows.items(words)
        counts = table.counts[places]
        own = counts * (np.fromiter(priors.values(), np.float64) * self._damping[words])[owners]
        neighbours, columns = np.unique(table.neighbours[places], return_inverse=True)
        mass, sizes = sums(columns, own), sums(owners, own, len(words))
        background = self._background[neighbours]
        # The contexts of a handful of words are those words' habits, not those of a subject.
        breadth = 1 / (1 + (_HALF_BROAD / len(words)) ** 4)

        # All the contexts of a word, judged by the class's other members, show which class it usually has.
        fit = _lift(mass[columns] - own, (sizes.sum() - sizes)[owners], background[columns])
        mean = sums(owners, fit * counts, len(words)) / np.maximum(sums(owners, counts, len(words)), 1)
        seen = table.frequencies[words]
        typical = _ITSELF_SCALE * breadth * mean * seen / (seen + _HALF_TRUSTED)

        # Without its strongest witness, a cue cannot be the echo of the word that is being classed.
        strongest = np.zeros(len(neighbours))
        np.maximum.at(strongest, columns, own)
        support = mass - strongest
        odds = _CONTEXT_SCALE * breadth * _lift(support, sizes.sum(keepdims=True), background)
        kept = odds >= _LEAST_WEIGHT
        return dict(zip(priors, typical.tolist(), strict=True)), neighbours[kept], odds[kept], support[kept]


def _lift(count: Floats, total: Floats, background: Floats) -> Floats:
    """Smoothed positive pointwise mutual information. That a word was not seen near a class means little."""
    return np.log(np.maximum((count / np.maximum(background, 1e-12) + _SMOOTHING) / (total + _SMOOTHING), 1))
