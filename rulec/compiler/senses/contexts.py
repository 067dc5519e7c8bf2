"""Learning from raw text which contexts go with which class, after Yarowsky (1992)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from rulec.compiler.senses.arrays import Floats
from rulec.compiler.senses.cooccurrence import count_neighbours
from rulec.compiler.senses.distribution import FEWEST_MEMBERS, Distributions
from rulec.compiler.senses.structure import subject
from rulec.lexicon import SemanticClass

ITSELF = "="
"""The weight under `(ITSELF, base)` applies wherever `base` is the word to be classed, whatever is near it."""

MAX_WEIGHTS = 300_000  # for context words

Cue = str | tuple[str, str]

_CONTEXT_SCALE, _ITSELF_SCALE = 0.6, 7.0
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

    distributions = Distributions(table)
    weights: dict[str, dict[Cue, float]] = defaultdict(dict)
    cues = []
    for key, by_class in contested.items():
        if len(priors[key]) < FEWEST_MEMBERS:
            continue
        found = distributions.of(priors[key])
        odds = _CONTEXT_SCALE * found.lifts
        kept = odds >= _LEAST_WEIGHT
        for class_id, words in by_class.items():
            own = ((names[word], round(_ITSELF_SCALE * found.typicality[word], 3)) for word in words)
            weights[class_id].update(((ITSELF, name), weight) for name, weight in own if weight >= _LEAST_WEIGHT)
            cues.append((class_id, found.cues[kept], odds[kept], (odds * found.support)[kept]))
    least = _cutoff(np.concatenate([np.zeros(0), *(merit for *_, merit in cues)]))
    for class_id, neighbours, odds, merit in cues:
        kept = merit > least
        near = map(names.__getitem__, neighbours[kept].tolist())
        weights[class_id].update(zip(near, odds[kept].round(3).tolist(), strict=True))
    return {class_id: learned for class_id, learned in weights.items() if learned}


def _cutoff(merits: Floats) -> float:
    return float(np.sort(merits)[-MAX_WEIGHTS - 1]) if len(merits) > MAX_WEIGHTS else 0.0
