import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulec.segment import bootstrap


@pytest.mark.parametrize("method", ["paper", "full"])
def test_joins_what_people_join(corpus, method):
    # IPADIC gives 泳い + だ, and the sample never has this verb.
    assert list(bootstrap(corpus, ["海で泳いだ。", ""], method=method)) == [["海", "で", "泳いだ", "。"], []]


def test_splits_what_people_split(tmp_path):
    (tmp_path / "sample.txt").write_text("図書 館 へ 行く\n美術 館 へ 行く\n" * 5, encoding="utf-8")
    assert list(bootstrap(tmp_path / "sample.txt", ["博物館へ行く"])) == [["博物", "館", "へ", "行く"]]


def test_the_published_method_cuts_by_the_odds(tmp_path):
    (tmp_path / "sample.txt").write_text("本 を 見 た\n" * 30 + "本 を 見た\n" * 90, encoding="utf-8")
    first, second = (list(bootstrap(tmp_path / "sample.txt", ["本を見た"] * 400, method="paper")) for _ in range(2))
    assert sum("見" in words for words in first) / 400 == pytest.approx(0.25, abs=0.06)
    assert first == second


@settings(max_examples=5)
@given(st.lists(st.text(st.characters() | st.sampled_from("学校で遊んだ 　\t\0"), max_size=20), min_size=10))
def test_loses_no_text(corpus, lines):
    assert ["".join(words) for words in bootstrap(corpus, lines)] == ["".join(line.split()) for line in lines]
