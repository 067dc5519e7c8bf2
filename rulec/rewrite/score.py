"""The three-part score of a rewrite."""

from __future__ import annotations

from typing import NamedTuple


class Rewrite(NamedTuple):
    """`text[start:end]`, which is `informal`, might be `standard`; and the evidence for it."""

    start: int
    end: int
    informal: str
    standard: str
    frequency: float  # its percentage of the hits
    distance: float
    cost_change: float  # of the analyzer's best path; below zero if the rewrite reads better


class RewriteWeights(NamedTuple):
    """A rewrite scores α · frequency + β · distance + γ · cost change. The defaults are the published ones."""

    alpha: float = 1.0
    beta: float = -16.0
    gamma: float = -0.005
    threshold: float | None = None  # θ, the least score that is applied; None is the method's own

    def score(self, frequency: float, distance: float, cost_change: float) -> float:
        return self.alpha * frequency + self.beta * distance + self.gamma * cost_change

    def of(self, rewrite: Rewrite) -> float:
        return self.score(rewrite.frequency, rewrite.distance, rewrite.cost_change)


Weights = RewriteWeights  # its public name


PUBLISHED = RewriteWeights()
