"""The sparse graph of nodes that mean and sound alike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from rulec.mining.criteria import Criteria
from rulec.mining.nodes import Node, spelling_sound
from rulec.mining.propagation import Graph
from rulec.mining.sound import Romanizer, core, skeleton
from rulec.mining.vectors import Vectors
from rulec.progress import Progress

MAX_NEIGHBOURS = 5
_BUCKET = 30  # the commonest nodes under one key; this is what keeps the search linear


class Edge(NamedTuple):
    node: str
    neighbour: str
    weight: float  # W: meaning × sound


class SoundIndex:
    """Finds the few nodes that may sound like a given one, so that no step compares all pairs."""

    def __init__(self, nodes: Iterable[Node], romanizer: Romanizer) -> None:
        self._romanizer = romanizer
        self._buckets: dict[int, list[int]] = defaultdict(list)
        for number, node in enumerate(nodes):
            for key in set(self._keys(node)):
                if len(bucket := self._buckets[key]) < _BUCKET:
                    bucket.append(number)

    def near(self, node: Node) -> list[int]:
        return sorted({number for key in self._keys(node) for number in self._buckets[key]})

    def _keys(self, node: Node) -> Iterator[int]:
        # The spelling counts as a reading too, since shreds are misread: 楽しーい is 楽(らく)/し/ー/い.
        for reading in {node.reading, spelling_sound(node.surface)}:
            morae = core(self._romanizer.morae[reading])
            yield hash(("same", morae))
            yield hash(skeleton(morae))
            if len(morae) > 1:  # two strings one edit apart are equal once each has lost at most one mora
                yield from {hash(morae[:at] + morae[at + 1 :]) for at in range(len(morae) + 1)}


def find_edges(
    nodes: Sequence[Node], vectors: Vectors, criteria: Criteria, romanizer: Romanizer, progress: Progress
) -> list[Edge]:
    """`nodes` come commonest first, each with its row of `vectors`."""
    index = SoundIndex(progress.track(nodes, "Indexing sounds", len(nodes)), romanizer)
    edges = []
    for number, node in enumerate(progress.track(nodes, "Finding neighbours", len(nodes))):
        near = [at for at in index.near(node) if at != number and _reads_alike(node, nodes[at])]
        meanings = (vectors[near] @ vectors[number]).tolist()
        weights = criteria.neighbours(node, [(nodes[at], meaning) for at, meaning in zip(near, meanings, strict=True)])
        best = sorted(weights.items(), key=lambda item: -item[1])[:MAX_NEIGHBOURS]
        edges += [Edge(node.surface, other, weight) for other, weight in best]
    return edges


def as_graph(nodes: Iterable[Node], edges: Iterable[Edge], demote: bool) -> Graph:
    """The graph that propagation takes. With `demote`, no node that has a neighbour is standard."""
    import networkx as nx

    graph: Graph = nx.DiGraph()
    graph.add_weighted_edges_from(edges, "w")
    for node in nodes:
        standard = node.standard and not (demote and graph[node.surface])
        graph.add_node(node.surface, count=node.count, standard=standard)
        graph.add_edge(node.surface, node.surface, w=1.0)
        total = sum(edge["w"] for edge in graph[node.surface].values())
        for edge in graph[node.surface].values():
            edge["p"] = edge["w"] / total
    return graph


def _reads_alike(node: Node, other: Node) -> bool:
    edits = 3 if len(node.reading) >= 6 else 2  # つかりたーー is three from つかれた
    return (
        Levenshtein.distance(node.reading, other.reading) <= edits
        or Levenshtein.distance(node.surface, other.surface) <= 2
    )
