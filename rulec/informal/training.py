"""Learning the costs of informal spellings from labelled examples, by gradient descent."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rulec.analyzers.base import Analyzer
from rulec.errors import InputError
from rulec.files.tables import read_table
from rulec.files.text import StrPath
from rulec.informal.costs import Costs, shipped_costs
from rulec.informal.judge import read_path
from rulec.informal.lattice import LatticeNode
from rulec.informal.repair import Repairer
from rulec.informal.windows import Window
from rulec.japanese.pieces import MAX_PIECE, pieces
from rulec.progress import SILENT, Progress

_ROUNDS = 2  # the rival paths depend on the costs, so they are drawn again once
_STEPS = 300
_TEMPERATURE = 1500  # a path that costs this much more is e times less likely
_PULL = 0.15  # towards the starting costs, against a loss summed over examples
_RATE = 0.1
_FORCE = 1_000_000
_RIVALS = 12  # in one window


class InformalExample(NamedTuple):
    """A text and its standard spelling. Where they are equal, it teaches what to leave alone."""

    informal: str
    standard: str
    mimetic: str = ""  # a word of `standard` that is a mimetic with no entry


Example = InformalExample  # its public name


class _WindowPath(NamedTuple):
    """One path through a window."""

    cost: float  # without what is being learned
    features: Counter[str]
    right: bool


def read_examples(path: StrPath, *, encoding: str | None = None) -> list[InformalExample]:
    """Read a table with the columns informal, standard and perhaps mimetic."""
    examples = []
    columns = {name: [name] for name in InformalExample._fields}
    for line, row in read_table(path, columns, required=("informal", "standard"), encoding=encoding):
        example = InformalExample(**row)
        if not example.informal or not example.standard:
            raise InputError(
                "the row is not a pair", "Write the informal text, a tab and its standard form", path, line
            )
        if max(map(len, example)) > MAX_PIECE:
            raise InputError(f"the text is over {MAX_PIECE:,} characters", "Give one sentence a row", path, line)
        examples.append(example)
    return examples


def train_costs(
    examples: Iterable[InformalExample],
    *,
    analyzer: Analyzer | str = "ipadic",
    method: str = "full",
    start: Costs | None = None,
    progress: Progress = SILENT,
) -> Costs:
    """Costs that make the labelled spellings likely. They start from the shipped costs, overruled by `start`."""
    examples = list(examples)
    costs = start = shipped_costs(method) | (start or {})
    for number in range(1, _ROUNDS + 1):
        repairer = Repairer(analyzer, method=method, costs=costs)
        tracked = progress.track(examples, f"Building lattices ({number} of {_ROUNDS})", len(examples))
        contests = [contest for example in tracked for contest in _contests(repairer, example, costs)]
        if not contests:
            raise InputError(
                "no example has a spelling that the rules could repair",
                "Give pairs such as すごーい and すごい, the informal text first",
            )
        costs = _descend(contests, start)
    return costs


def _contests(repairer: Repairer, example: InformalExample, costs: Costs) -> Iterator[list[_WindowPath]]:
    """For each window, the paths that compete in it. The right ones bring the text nearest to its standard."""
    from rapidfuzz.distance import Levenshtein

    for piece_start, piece in pieces(example.informal):
        for _, offset, window in repairer.windows(piece):
            lead = example.informal[: piece_start + offset]
            rest = example.informal[len(lead) + len(window.text) :]
            paths, faults, reachable = list(_paths(repairer, window)), [], False
            for _, path in paths:
                words = read_path(window, path, 0).morphemes
                text = lead + "".join(word.standard or word.surface for word in words) + rest
                found = "".join(node.word.morpheme.surface for node in path if node.mimetic)
                wanted = example.mimetic if example.mimetic in text[len(lead) : len(text) - len(rest)] else ""
                faults.append(2 * Levenshtein.distance(text, example.standard) + (found != wanted))
                reachable |= text[max(0, len(lead) - 1) : len(text) - len(rest) + 1] in example.standard
            if reachable and len(set(faults)) > 1:
                choices = []
                for (cost, path), fault in zip(paths, faults, strict=True):
                    features = Counter(feature for node in path for feature in node.features)
                    learned = sum(costs.get(feature, 0) * count for feature, count in features.items())
                    choices.append(_WindowPath(cost - learned, features, fault == min(faults)))
                yield choices


def _paths(repairer: Repairer, window: Window) -> Iterator[tuple[float, list[LatticeNode]]]:
    """The plain path, and the best path through each of the cheapest proposed nodes."""
    lattice, proposed = repairer.judge.lattice(window)
    seen = set()
    trials = [(proposed, _FORCE)] + [([node], -_FORCE) for node in sorted(proposed, key=lambda n: n.cost)[:_RIVALS]]
    for nodes, push in trials:
        for node in nodes:
            node.cost += push
        cost, path = lattice.best()
        for node in nodes:
            node.cost -= push
        if path and tuple(path) not in seen:
            seen.add(tuple(path))
            yield cost - push * sum(node in nodes for node in path), path


def _descend(contests: Sequence[Sequence[_WindowPath]], start: Costs) -> Costs:
    """Minimise minus the log of the right paths' share of each window's probability, with Adam."""
    import numpy as np

    choices = [choice for contest in contests for choice in contest]
    names = sorted({feature for choice in choices for feature in choice.features})
    column = {name: at for at, name in enumerate(names)}
    cells = [(row, column[name]) for row, choice in enumerate(choices) for name in choice.features.elements()]
    rows, columns = np.array(cells).T
    sizes = [len(contest) for contest in contests]
    firsts = np.cumsum([0, *sizes[:-1]])
    fixed = np.array([choice.cost for choice in choices]) / _TEMPERATURE
    barred = np.array([0 if choice.right else np.inf for choice in choices])
    prior = np.array([start.get(name, 0) for name in names]) / _TEMPERATURE
    weights, momentum, scale = prior.copy(), np.zeros(len(names)), np.zeros(len(names))
    for step in range(1, _STEPS + 1):
        energy = fixed + np.bincount(rows, weights[columns], len(choices))
        shares = []
        for energies in (energy + barred, energy):
            odds = np.exp(np.repeat(np.minimum.reduceat(energies, firsts), sizes) - energies)
            shares.append(odds / np.repeat(np.add.reduceat(odds, firsts), sizes))
        gradient = np.bincount(columns, (shares[0] - shares[1])[rows], len(names)) + 2 * _PULL * (weights - prior)
        momentum += 0.1 * (gradient - momentum)
        scale += max(0.01, 1 / step) * (gradient**2 - scale)
        weights -= _RATE * (1 - step / _STEPS) * momentum / (np.sqrt(scale) + 1e-8)
    return start | {name: float(round(weight * _TEMPERATURE)) for name, weight in zip(names, weights, strict=True)}
