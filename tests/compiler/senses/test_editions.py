import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.compiler.senses import match_editions
from rulec.lexicon import Entry, Form, Pos, Sense

OLD = ("to get on (train, bus); to board; to embark", "to be deceived; to be taken in", "to take part; to join")


def entry(glosses, *pos):
    return Entry("1", (Form("乗る"),), glosses=tuple(glosses), senses=tuple(Sense(pos=(each,)) for each in pos))


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        pytest.param(OLD, (0, 1, 2), id="unchanged"),
        pytest.param(
            ["to board (a vehicle); to get on", "to be taken in; to fall for", "joining"], (0, 1, 2), id="reworded"
        ),
        pytest.param(["to get on (train, bus)", "to embark; to board (a ship)", *OLD[1:]], (0, 0, 1, 2), id="split"),
        pytest.param([OLD[0], "to spread well (of paint)", *OLD[1:]], (0, -1, 1, 2), id="added"),
        pytest.param([*OLD, "to join (in a song)"], (0, 1, 2, -1), id="added beside one like it"),
        pytest.param([OLD[2], OLD[0]], (2, 0), id="removed"),
        pytest.param([OLD[0] + "; to join", OLD[1]], (0, 1), id="merged"),
        pytest.param([OLD[0], "to fall for a trick", OLD[2]], (0, 1, 2), id="wholly reworded"),
        pytest.param([], (), id="emptied"),
    ],
)
def test_senses_follow_their_meaning(new, expected):
    assert match_editions(entry(OLD), entry(new)) == expected


@given(st.permutations(range(6)))
def test_reordered_senses_are_found_however_alike(order):
    glosses = [*OLD, "to be", "to board (a ship)", "to board (a plane)"]
    assert match_editions(entry(glosses), entry(glosses[at] for at in order)) == tuple(order)


def test_pos_tells_equal_glosses_apart():
    old = entry(["well", "well"], Pos.ADVERB, Pos.INTERJECTION)
    assert match_editions(old, entry(["well", "well"], Pos.INTERJECTION, Pos.ADVERB)) == (1, 0)


def test_an_only_sense_stays_itself():
    assert match_editions(entry(["lorry"]), entry(["truck"])) == (0,)
