import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec import open_analyzer
from rulec.segment.given import given_tokens


@pytest.fixture(scope="module")
def tokenizer():
    return open_analyzer("ipadic").tokenizer()


@pytest.mark.parametrize(
    ("line", "at", "base", "reading", "pos"),
    [
        ("公園 で 遊んだ 。", 2, "遊ぶ", "あそぶ", "verb"),
        ("静かな 町", 0, "静か", "しずか", "adjectival"),
        ("最大の 町", 0, "最大", "さいだい", "noun"),
        ("本 を 読んでいる", 2, "読む", "よむ", "verb"),
        ("毎日 勉強した", 1, "勉強", "べんきょう", "noun"),
        ("町 である", 1, "だ", "だ", "auxiliary"),
        ("動画 を 撮り溜めた", 2, "撮り溜める", "とりためる", "verb"),
        ("経済成長 が 続く", 0, "経済成長", "けいざいせいちょう", "noun"),
        ("図書 館 へ 行く", 0, "図書", "としょ", "noun"),  # the analyzer has 図書館 whole
        ("学校 へ 行った", 2, "行く", "いく", "verb"),
        ("調査 を 行った", 2, "行う", "おこなう", "verb"),
    ],
)
def test_base_forms(tokenizer, line, at, base, reading, pos):
    word = given_tokens(line, tokenizer)[at].morpheme
    assert (word.base, word.reading, word.pos) == (base, reading, pos)


@given(st.text(st.characters() | st.sampled_from("学校で遊んだ静かな 　\t\0"), max_size=30))
def test_keeps_exactly_the_given_cuts(tokenizer, line):
    tokens = given_tokens(line, tokenizer)
    assert [line[token.start : token.end] for token in tokens] == line.split()
    assert [token.morpheme.surface for token in tokens] == line.split()
