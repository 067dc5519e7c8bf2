import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.mining.graph import Edge, as_graph
from rulec.mining.nodes import Node
from rulec.mining.propagation import direct_labels, likeliest, propagate


def graph_of(weights):
    """Capitals are standard."""
    names = sorted({name for pair in weights for name in pair})
    nodes = [Node(name, 1, (name,), name, 0, name.isupper(), False) for name in names]
    return as_graph(nodes, [Edge(*pair, weight) for pair, weight in weights.items()], demote=False)


def chosen(labels):
    return {node: likeliest(shares) for node, shares in labels.items()}


def test_steps_are_weights_normalised_with_the_node_itself():
    assert direct_labels(graph_of({"aS": 0.6, "aT": 0.4}))["a"] == pytest.approx({"S": 0.3, "T": 0.2})


def test_a_label_travels_down_a_chain_and_never_to_an_island():
    graph = graph_of({"aS": 0.9, "ba": 0.9, "cb": 0.9, "dc": 0.9, "xy": 0.9, "yx": 0.9})
    assert chosen(direct_labels(graph)) == {"S": "S", "a": "S"}
    assert chosen(propagate(graph)) == dict.fromkeys("Sabcd", "S")


def test_a_nodes_fellow_variants_can_outvote_its_nearest_standard_form():
    graph = graph_of({"aT": 0.6, "aS": 0.5, "ab": 0.9, "ac": 0.9, "bS": 0.9, "cS": 0.9})
    assert chosen(direct_labels(graph))["a"] == "T"
    assert chosen(propagate(graph))["a"] == "S"


@given(st.dictionaries(st.permutations("STUabcde").map(lambda names: tuple(names[:2])), st.floats(0.1, 1), max_size=20))
def test_labels_are_probabilities_of_standard_forms(weights):
    graph = graph_of(weights)
    labels = propagate(graph)
    assert direct_labels(graph).keys() <= labels.keys()
    for shares in labels.values():
        assert all(label.isupper() for label in shares)
        assert 0 < sum(shares.values()) <= 1 + 1e-9
