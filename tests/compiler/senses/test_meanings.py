import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.compiler.senses import align_meanings
from rulec.lexicon import Entry, Form, Pos, SemanticClass, Sense

NOUN, VERB = (Pos.NOUN,), (Pos.VERB,)


def word(spelling, *glosses, pos=NOUN, **fields):
    return Entry(spelling, (Form(spelling),), pos, glosses=glosses, **fields)


def decaying(pivot):
    weights = [1 / number for number in range(1, len(pivot.glosses) + 1)]
    return [weight / sum(weights) for weight in weights]


def classed(*rows):
    """Aligns rows of a JMdict entry and its classes."""
    entries = [Entry(pivot.id, pivot.forms, pivot.pos, tuple(classes)) for pivot, *classes in rows]
    return align_meanings(entries, [[row[0]] for row in rows], decaying)


def synsets(groups, pos=None):
    entries = [
        Entry(id_, tuple(each.forms[0] for each in words), (pos or {}).get(id_, NOUN), (SemanticClass(id_),))
        for id_, words in groups.items()
    ]
    return align_meanings(entries, list(groups.values()), decaying)


def best(meanings, sense=0):
    """The (entry, meaning) that a sense prefers. A tie is no preference."""
    second, first = sorted(meanings, key=lambda each: each.affinity[sense])[-2:]
    return first[:2] if first.affinity[sense] > second.affinity[sense] + 0.01 else None


BIRDS, MACHINES = SemanticClass("A", path=("生物", "動物", "鳥類")), SemanticClass("B", path=("物品", "道具", "機械"))
CRANE = word("クレーン", "crane (bird)", "crane; hoist")


def test_each_sense_goes_to_the_class_whose_members_are_glossed_like_it():
    aligned = classed(
        (CRANE, MACHINES, BIRDS), (word("鳥", "bird"), BIRDS), (word("巻上機", "hoisting gear"), MACHINES)
    )
    assert [best(aligned["クレーン"], sense) for sense in (0, 1)] == [(0, 1), (0, 0)]
    assert aligned["鳥"] == [(1, 0, (1.0,))]


def test_a_word_is_no_witness_for_itself():
    aligned = classed((CRANE, MACHINES, BIRDS), (word("鳩", "pigeon"), BIRDS))
    assert [each.affinity for each in aligned["クレーン"]] == [pytest.approx((0.5, 0.5))] * 2


def test_a_neighbouring_class_speaks_for_one_that_has_no_other_member():
    beasts = SemanticClass("C", path=("生物", "動物", "獣類"))
    others = [(word(f"語{number}", f"word{number}"), MACHINES) for number in range(40)]
    assert best(classed((CRANE, MACHINES, BIRDS), (word("鳥獣", "birds"), beasts), *others)["クレーン"]) == (0, 1)


def test_a_class_named_after_the_word_comes_first():
    aligned = classed((word("光", "light"), SemanticClass("1", "名誉"), SemanticClass("2", "光・影")))
    assert best(aligned["光"]) == (0, 1)


def test_a_noun_gets_noun_synsets_first():
    vote = word("投票", "voting; poll")
    groups = {"00000100-v": [vote, word("票決", "voting")], "00000100-n": [vote]}
    assert best(synsets(groups, {"00000100-v": (Pos.VERB, Pos.NOUN)})["投票"]) == (1, 0)


def test_a_synset_comes_before_its_hyponym():
    boat = word("舟", "boat")
    assert best(synsets({"00001200-n": [boat], "00001000-n": [boat]})["舟"]) == (1, 0)


def test_a_sense_keeps_to_its_own_spelling():
    senses = (Sense(spellings=("計る",)), Sense(spellings=("図る",)))
    pivot = Entry(
        "1", (Form("計る", "はかる"), Form("図る", "はかる")), VERB, glosses=("measure", "plot"), senses=senses
    )
    entries = [Entry(form.spelling, (form,), VERB) for form in reversed(pivot.forms)]
    aligned = align_meanings(entries, [[pivot], [pivot]], decaying)["1"]
    assert [best(aligned, sense) for sense in (0, 1)] == [(1, 0), (0, 0)]


@pytest.mark.parametrize(
    ("definitions", "expected"),
    [(("a hoist for lifting", "a tall bird"), [1, 0]), (("Kranich", "Kran"), [0, 1])],
)
def test_own_senses_follow_their_definitions_or_else_their_order(definitions, expected):
    aligned = align_meanings([word("クレーン", *definitions)], [[CRANE]], decaying)["クレーン"]
    assert [best(aligned, sense) for sense in (0, 1)] == [(0, meaning) for meaning in expected]


def test_words_that_jmdict_lacks_are_left_out():
    assert align_meanings([word("ほげ")], [[]], decaying) == align_meanings([], [], decaying) == {}


GLOSSES = st.lists(st.sampled_from(["bird", "to be", "(of a bird) to sing; song", "", "鳥", "("]), max_size=3)
CLASSES = st.lists(st.sampled_from([BIRDS, MACHINES, SemanticClass("00001740-n"), SemanticClass("")]), unique=True)


@given(st.lists(GLOSSES, min_size=3, max_size=3), st.lists(st.tuples(GLOSSES, CLASSES, st.lists(st.integers(0, 2)))))
def test_each_sense_is_shared_out_whole(pivot_glosses, rows):
    pivots = [word(f"語{number}", *glosses) for number, glosses in enumerate(pivot_glosses)]
    entries = [word("語0", *glosses, classes=tuple(classes)) for glosses, classes, _ in rows]
    twins = [[pivots[number] for number in numbers] for *_, numbers in rows]
    aligned = align_meanings(entries, twins, decaying)
    assert set(aligned) == {pivot.id for each in twins for pivot in each}
    for pivot in filter(lambda pivot: pivot.id in aligned, pivots):
        columns = list(zip(*(each.affinity for each in aligned[pivot.id]), strict=True))
        assert len(columns) == (len(pivot.glosses) or 1)
        assert all(math.isclose(sum(column), 1) for column in columns)


FOODS = "1371260 1329010 2796520 1148850 1049180 1280770 1065950 1067040 1103090 1549140 1291600 1463520"
VEHICLES = "1098390 1323080 1318290 1485470 1602800 1076190 1558370 1420900 1222700 1123440 1318400 1085760"
MILK, TRAIN = "1231590", "1443530"


def test_a_word_leans_to_the_class_whose_members_share_its_contexts():
    # JMdict's ids, with no glosses: only the shipped contexts can tell that 牛乳 goes with drink and food.
    def members(ids, own):
        return [(Entry(id_, (Form(id_),)), own) for id_ in ids.split()]

    food, travel = SemanticClass("1"), SemanticClass("2")
    rows = [*members(FOODS, food), *members(VEHICLES, travel)]
    aligned = classed(*rows, *((Entry(id_, (Form(id_),)), food, travel) for id_ in (MILK, TRAIN)))
    assert (best(aligned[MILK])[1], best(aligned[TRAIN])[1]) == (0, 1)
