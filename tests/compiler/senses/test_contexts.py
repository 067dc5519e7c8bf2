import pytest

from rulec.compiler.senses import ITSELF, contexts, cooccurrence, learn_contexts
from rulec.lexicon import SemanticClass

FISH, TOOLS = [f"魚{number}" for number in range(20)], [f"道具{number}" for number in range(20)]
MEMBERS = {
    **{name: [("fish", 1.0)] for name in FISH},
    **{name: [("tools", 1.0)] for name in TOOLS},
    "スズキ": [("fish", 0.5), ("tools", 0.5)],
}
CORPUS = [["海", name, "泳ぐ"] for name in FISH] * 5 + [["工場", name, "直す"] for name in TOOLS] * 5


def test_a_class_learns_the_contexts_of_its_members():
    weights = learn_contexts(iter(CORPUS), MEMBERS)
    assert {name: set(cues) for name, cues in weights.items()} == {"fish": {"海", "泳ぐ"}, "tools": {"工場", "直す"}}
    assert weights["fish"]["海"] > 0


def test_a_word_leans_to_the_class_whose_contexts_it_shares():
    weights = learn_contexts(CORPUS + [["海", "スズキ", "泳ぐ"]] * 10, MEMBERS)
    assert weights["fish"][ITSELF, "スズキ"] > 0.5
    assert (ITSELF, "スズキ") not in weights["tools"]


def test_a_word_does_not_vote_for_itself():
    weights = learn_contexts(CORPUS + [["鈴木", "スズキ", "スズキ"]] * 500, MEMBERS)
    assert {cue for cues in weights.values() for cue in cues} == {"海", "泳ぐ", "工場", "直す"}


def test_classes_on_one_subject_pool_their_evidence():
    members = {**MEMBERS, "釣る": [("to fish", 0.5), ("tools", 0.5)]}
    classes = [SemanticClass("fish", path=("体", "自然", "魚")), SemanticClass("to fish", path=("用", "自然", "魚"))]
    assert "to fish" not in learn_contexts(CORPUS, members)
    assert set(learn_contexts(CORPUS, members, classes)["to fish"]) == {"海", "泳ぐ"}


@pytest.mark.parametrize("corpus", [[], [[]], [["海"]], [["魚1"], ["魚2"]]])
def test_a_corpus_without_contexts_teaches_nothing(corpus):
    assert learn_contexts(corpus, MEMBERS) == {}


def test_neighbours_are_within_five_words_of_one_sentence():
    table = cooccurrence.count_neighbours([list("abcdefXghijkl"), list("m"), list("X")], {"X"})
    assert "".join(list(table.words)[number] for number in table.neighbours) == "bcdefghijk"


def test_batches_do_not_change_the_result(monkeypatch):
    whole = learn_contexts(CORPUS, MEMBERS)
    monkeypatch.setattr(cooccurrence, "_BATCH", 50)
    assert learn_contexts(CORPUS, MEMBERS) == whole


def test_past_the_limits_the_commonest_are_kept(monkeypatch):
    noisy = CORPUS + [[FISH[number % 20], f"珍語{number}"] for number in range(900)]
    monkeypatch.setattr(cooccurrence, "MAX_PAIRS", 200)
    monkeypatch.setattr(cooccurrence, "MAX_WORDS", 500)
    table = cooccurrence.count_neighbours(noisy, MEMBERS)
    assert len(table.counts) <= 200
    assert len(table.words) == 500
    assert (table.counts == 5).sum() == 80
    monkeypatch.setattr(contexts, "MAX_WEIGHTS", 3)
    assert sum(map(len, learn_contexts(CORPUS + [["海", name] for name in FISH], MEMBERS).values())) in (1, 2, 3)
