import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.analyzers.mecab_paths import PathFinder
from rulec.mining.graph import SoundIndex
from rulec.mining.guard import Guard
from rulec.mining.guarded import Guarded
from rulec.mining.nodes import NodeMaker
from rulec.mining.paths import open_mecab
from rulec.mining.sound import Romanizer, distance, published_similarity
from rulec.thesauri import jmdict

ROMANIZER = Romanizer()
MORAE = ROMANIZER.morae


@pytest.fixture(scope="module")
def node():
    return NodeMaker(PathFinder(open_mecab("ipadic")), ROMANIZER, None, published=False)


@pytest.fixture(scope="module")
def criteria():
    with jmdict.connect() as database:
        yield Guarded(ROMANIZER, Guard(database))


@pytest.mark.parametrize(
    ("first", "second", "similarity"),
    [("すげー", "すごい", 1), ("こすぷれ", "こすぷり", 1), ("かさ", "かた", 3 / 4), ("すんごい", "すごい", 5 / 6)],
)
def test_the_published_measure_frees_vowels_and_divides_by_steps(first, second, similarity):
    assert published_similarity(MORAE[first], MORAE[second]) == pytest.approx(similarity)


@given(*[st.text("かきゃしゅてぃふぁゔんっーあいうぇ漢ゝ", max_size=8)] * 2)
def test_any_readings_can_be_compared(first, second):
    assert distance(MORAE[first], MORAE[first]) == 0 <= distance(MORAE[first], MORAE[second])
    assert 0 <= published_similarity(MORAE[first], MORAE[second]) <= 1


@pytest.mark.parametrize(
    ("variant", "near", "expected"),
    [
        ("ビールー", ["ビル", "ビール"], []),  # too short to tell from a name
        ("ストーリーー", ["ストリート", "ストーリー"], ["ストーリー"]),
        ("こんにちはー", ["こんにちわ", "こんにちは"], ["こんにちは"]),
        ("こんいちは", ["こんにちは"], ["こんにちは"]),
        ("楽しーい", ["楽しい"], ["楽しい"]),
        ("ヴァイオリン", ["バイオリン"], ["バイオリン"]),
        ("デスクトッブ", ["デスクトップ"], ["デスクトップ"]),
        ("ｶｯｺｲｲ", ["かっこいい"], ["かっこいい"]),
        ("寒いですよねー", ["寒いですね"], []),
        ("寒いですねえ", ["寒いですね"], ["寒いですね"]),
        ("おーいいですね", ["多いですね"], []),
        ("てすごいですね", ["すごいですね"], []),
        ("コスプリ", ["コスプレ"], []),
        ("うーん", ["うん"], []),
        ("レザー", ["レーザー"], []),
        ("暑いー", ["熱い"], []),
    ],
)
def test_neighbours_of_a_rare_spelling_even_when_all_vectors_agree(node, criteria, variant, near, expected):
    assert list(criteria.neighbours(node(variant, 2), [(node(other, 500), 0.95) for other in near])) == expected


def test_sound_alone_makes_no_neighbour(node, criteria):
    assert not criteria.neighbours(node("すごーい", 50), [(node("すごい", 500), 0.1)])


def test_the_index_offers_a_bounded_few_however_many_nodes_there_are(node):
    chance = random.Random(0)
    nodes = [node("".join(chance.choices("かきくけこさしすせそ", k=4)), 1) for _ in range(4000)]
    nodes += [node("嬉しい", 1), node("うれすぃ", 1)]
    index = SoundIndex(nodes, ROMANIZER)
    assert max(len(index.near(each)) for each in nodes) < 200
    assert 4000 in index.near(nodes[4001])
