"""The examples of Morita and Shirai's method."""

import pytest


@pytest.mark.parametrize(
    ("word", "entry", "reached"),
    [
        ("輪なげ わなげ", "輪投げ わなげ", ["輪投げ"]),
        ("あい挽き あいびき", "合びき あいびき", ["合びき"]),
        ("会う あう verb", "合う あう verb", []),
        ("輪なげ わなげ", "輪投げ りんなげ", []),  # another reading
        ("はやい はやい adjective", "早い はやい verb", []),  # another POS
    ],
)
def test_spelling_rules(paper, word, entry, reached):
    assert paper([word], [entry]).reached(word.split()[0], "spelling") == reached


def test_an_entry_with_several_spellings_gets_one_rule(paper):
    compiled = paper(["相うち あいうち"], ["相撃ち,相打ち,相討ち あいうち"])
    assert len(compiled.rules_of("相うち")) == compiled.measures["spelling"] == 1


def test_a_listed_word_needs_no_rule(paper):
    entries = ["輪なげ わなげ", "輪投げ わなげ", "大量消費 たいりょうしょうひ", "大量 たいりょう", "消費 しょうひ"]
    compiled = paper(["輪なげ わなげ", "大量消費 たいりょうしょうひ"], entries)
    assert [target.kind for word in ("輪なげ", "大量消費") for target in compiled.rules_of(word)] == ["exact", "exact"]


@pytest.mark.parametrize(
    ("word", "entries", "parts"),
    [
        ("大量消費 たいりょうしょうひ", ["大量 たいりょう", "消費 しょうひ"], ["大量", "消費"]),
        ("寝不足 ねぶそく", ["寝 ね", "不足 ふそく"], ["寝", "不足"]),  # readings are not compared
        ("二文字 ふたもじ", ["二 に", "文字 もんじ"], ["二", "文字"]),
        ("あん黒街 あんこくがい", ["あん あん", "黒街 こくがい", "あん黒 あんこく", "街 がい"], []),
        ("猪武者 いのししむしゃ", ["猪 いのしし", "武 ぶ", "者 しゃ"], []),
        ("大量・消費 たいりょうしょうひ", ["大量・ たいりょう", "消費 しょうひ"], []),
        ("東京大学 とうきょうだいがく name", ["東京 とうきょう", "大学 だいがく"], []),
        ("大量消費 たいりょうしょうひ", ["大量 たいりょう adverb", "消費 しょうひ"], []),
    ],
)
def test_split_rules(paper, word, entries, parts):
    assert paper([word], entries).reached(word.split()[0], "split") == parts


@pytest.mark.parametrize(("corpus", "parts"), [("大学と院", ["大学", "院"]), ("大と学院", ["大", "学院"])])
def test_the_bigram_model_chooses_the_cut(paper, corpus, parts):
    compiled = paper(["大学院 だいがくいん"], ["大学 だいがく", "院 いん", "大 だい", "学院 がくいん"], [corpus] * 9)
    assert compiled.reached("大学院", "split") == parts


@pytest.mark.parametrize(
    ("words", "entry", "merges"),
    [
        (["経済 けいざい", "成長 せいちょう"], "経済成長 けいざいせいちょう", ["経済 + 成長"]),
        (["東京 とうきょう name", "大学 だいがく"], "東京大学 とうきょうだいがく name", ["東京 + 大学"]),
        (["阿呆 あほう", "くさい くさい adjective"], "阿呆くさい あほうくさい adjective", []),  # left open
        (["猪 いのしし", "武 ぶ", "者 しゃ"], "猪武者 いのししむしゃ", []),
        (["経済 けいざい", "成長 せいちょう", "経済成長 けいざいせいちょう"], "経済成長 けいざいせいちょう", []),
    ],
)
def test_merge_rules(paper, words, entry, merges):
    assert paper(words, [entry]).merges == merges


def test_measures(paper):
    words = ["輪なげ わなげ", "あい挽き あいびき", "大量消費 たいりょうしょうひ", "経済 けいざい", "成長 せいちょう"]
    entries = [
        "輪投げ わなげ",
        "合びき あいびき",
        "逢引 あいびき verb",
        "大量 たいりょう",
        "消費 しょうひ",
        "経済成長 けいざいせいちょう",
    ]
    # 輪なげ reaches the one entry with its reading, and あい挽き one of two.
    expected = {"spelling": 2, "different_kanji": 1, "split": 1, "merge": 1, "narrowing": 75.0}
    assert paper(words, entries).measures == expected
