"""From each node's neighbours to its standard form.

The graph has an edge i → j with the attribute `p`, which is p(j | i), for each neighbour j of i and for i itself.
A node's attribute `standard` says whether it may be a label.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import networkx as nx

Graph: TypeAlias = "nx.DiGraph[str]"
Labels = dict[str, dict[str, float]]
"""P(v | i) as `labels[i][v]`. A node that no standard form has reached is absent."""

MAX_ROUNDS = 20


def direct_labels(graph: Graph) -> Labels:
    """p(j | i), restricted to the standard nodes among each node's neighbours and itself."""
    labels = {
        node: {other: edge["p"] for other, edge in neighbours.items() if graph.nodes[other]["standard"]}
        for node, neighbours in graph.adjacency()
    }
    return {node: shares for node, shares in labels.items() if shares}


def propagate(graph: Graph) -> Labels:
    """Estimate P(v | i) = Σj P(v | j) p(j | i) by EM. Each round carries labels one edge further."""
    steps = {node: {other: edge["p"] for other, edge in edges.items()} for node, edges in graph.adjacency()}
    beliefs = {node: _normalised(shares) for node, shares in direct_labels(graph).items()}
    chosen: dict[str, str] = {}
    for _ in range(MAX_ROUNDS):
        labels = _spread(beliefs, steps)
        previous, chosen = chosen, {node: likeliest(shares) for node, shares in labels.items()}
        if chosen == previous:
            break
        weights: Labels = defaultdict(lambda: defaultdict(float))
        for node, label in chosen.items():
            # E: how much of this node's label is owed to each neighbour.
            owed = {j: labels[j].get(label, 0) * p for j, p in steps[node].items() if j in labels}
            for neighbour, weight in _normalised(owed).items():
                weights[neighbour][label] += weight
        # M: a node believes in each label as far as its weight comes from the nodes that bear it.
        beliefs = {node: _normalised(shares) for node, shares in weights.items()}
    return labels


def likeliest(shares: Mapping[str, float]) -> str:
    return max(shares, key=lambda label: (shares[label], label))


def _spread(beliefs: Labels, steps: Labels) -> Labels:
    labels: Labels = {}
    for node, neighbours in steps.items():
        shares: dict[str, float] = defaultdict(float)
        for neighbour, p in neighbours.items():
            for label, belief in beliefs.get(neighbour, {}).items():
                shares[label] += belief * p
        if shares:
            labels[node] = shares
    return labels


def _normalised(shares: Mapping[str, float]) -> dict[str, float]:
    total = sum(shares.values())
    return {key: share / total for key, share in shares.items() if share}
