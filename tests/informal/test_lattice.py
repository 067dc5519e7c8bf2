import gzip
import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec import open_analyzer
from rulec.informal.lattice import DictionaryRow, Lattice, LatticeNode, Matrix
from rulec.informal.mecab_model import MecabModel
from rulec.japanese.pieces import pieces
from rulec.lexicon import Morpheme


@pytest.fixture(scope="module", params=["ipadic", "jumandic", "unidic"])
def agrees(request):
    """Whether the lattice's best path has the words and tags that MeCab gives."""
    analyzer = open_analyzer(request.param)
    model, tokenizer = MecabModel(analyzer), analyzer.tokenizer()

    def agrees(text):
        ours = analyzer.tagset.in_context([node.word.morpheme for node in model.lattice(text).best()[1]])
        return [(m.surface, m.tag) for m in ours] == [(m.surface, m.tag) for m in tokenizer.analyze(text)]

    return agrees


@pytest.mark.parametrize(
    "text",
    ["すもももももももものうち", "ググったらWi-Fi 6が2,980円だった😀", "ヴォルデモート卿とふがふがする", "彁妛暃ーー"],
)
def test_the_best_path_is_mecabs(agrees, text):
    assert agrees(text)


def test_the_best_path_is_mecabs_on_the_news(agrees, shared):
    with gzip.open(shared / "data/news.txt.gz", "rt", encoding="utf-8") as news:
        articles = itertools.islice(news, 0, None, 25)
        sentences = [piece for line in articles for part in line.strip().split("。") for _, piece in pieces(part)]
    assert len(sentences) > 1000
    assert sum(map(agrees, sentences)) >= 0.999 * len(sentences)


def node(start, end, left, right, cost, mimetic=""):
    return LatticeNode(start, end, DictionaryRow(left, right, cost, Morpheme("x", "x")), cost, mimetic=mimetic)


def paths(nodes, start, end):
    if start == end:
        yield []
    for first in nodes:
        if first.start == start:
            yield from ([first, *rest] for rest in paths(nodes, first.end, end))


ids, costs = st.integers(0, 2), st.integers(-9, 9)


@given(
    st.lists(costs, min_size=9, max_size=9),
    st.lists(st.tuples(st.integers(0, 3), st.integers(1, 3), ids, ids, costs, st.booleans()), max_size=10),
)
def test_the_best_path_is_the_cheapest_without_adjacent_mimetics(cells, rows):
    nodes = [node(at, at + 1, 1, 1, 5) for at in range(4)]
    nodes += [node(at, min(4, at + size), left, right, cost, "2a" * m) for at, size, left, right, cost, m in rows]
    lattice = Lattice(Matrix(cells, 3), 4)
    lattice.add(nodes)

    def total(path):
        rights, lefts = [0, *(n.word.right for n in path)], [*(n.word.left for n in path), 0]
        return sum(n.cost for n in path) + sum(cells[3 * a + b] for a, b in zip(lefts, rights, strict=True))

    allowed = [p for p in paths(nodes, 0, 4) if not any(a.mimetic and b.mimetic for a, b in itertools.pairwise(p))]
    cost, path = lattice.best()
    assert path in allowed
    assert cost == total(path) == min(map(total, allowed))
