import pytest


@pytest.mark.parametrize(
    ("word", "shown"),
    [
        ("輪なげ", ["輪なげ → 輪投げ", "alignment: 輪=輪 な=投 げ=げ", "kana-for-kanji: kana that is the reading"]),
        ("輪投げ", ["輪なげ → 輪投げ"]),
        ("経済成長", ["経済 + 成長 → 経済成長", "merge: the words together spell the entry"]),
        ("經濟", ["No compiled rule", "folded: "]),
        ("qzxq", ["No compiled rule", "no entry"]),
    ],
)
def test_a_word_is_explained(run, jmdict_table, word, shown):
    output = run("rules", jmdict_table, word).stdout
    assert all(text in output for text in shown), output
