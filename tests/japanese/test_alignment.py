import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.japanese.align import align, different_kanji
from rulec.japanese.cuts import BigramModel, best_cut
from rulec.japanese.furigana import FuriganaAligner, Kanji
from rulec.thesauri.kanjidic import load_kanji

spellings = st.text("あいう会合投ア", max_size=6)


def test_published_alignment():
    assert align("輪なげ", "輪投げ") == (("輪", "輪"), ("な", "投"), ("げ", "げ"))
    assert align("あい挽き", "合びき") == (("あい", "合"), ("挽", "び"), ("き", "き"))
    assert align("会う", "合う") is None
    assert different_kanji("あい挽き", "合びき")
    assert not different_kanji("輪なげ", "輪投げ")


@given(spellings, spellings)
def test_alignment_is_symmetric_and_loses_nothing(left, right):
    steps = align(left, right)
    assert (steps is None) == (align(right, left) is None)
    if steps:
        assert ["".join(side) for side in zip(*steps, strict=True)] == [left, right]


@pytest.fixture(scope="module")
def furigana():
    kanji = load_kanji()
    return FuriganaAligner(lambda char: kanji.get(char, Kanji()))


@pytest.mark.parametrize(
    ("spelling", "reading", "parts"),
    [
        ("学校", "がっこう", "学:がっ 校:こう"),
        ("散歩", "さんぽ", "散:さん 歩:ぽ"),
        ("取引", "とりひき", "取:とり 引:ひき"),
        ("人々", "ひとびと", "人:ひと 々:びと"),
        ("一ヶ月", "いっかげつ", "一:いっ ヶ:か 月:げつ"),
        ("今朝方", "けさがた", "今朝:けさ 方:がた"),
        ("走る", "はしり", None),
    ],
)
def test_furigana(furigana, spelling, reading, parts):
    rubies = furigana.align(spelling, reading)
    assert (rubies and " ".join(f"{ruby.text}:{reading[ruby.start : ruby.end]}" for ruby in rubies)) == parts


def test_the_bigram_model_prefers_seen_pairs():
    counts = {"": 30, "大": 10, "量": 10, "消": 10, "大量": 10}
    model = BigramModel(lambda key: counts.get(key, 0))
    assert model.log_probability("大量") > model.log_probability("量消") > float("-inf")


def all_cuts(length, start=0):
    if start == length:
        yield []
    for end in range(start + 1, length + 1):
        yield from ([(start, end), *rest] for rest in all_cuts(length, end))


@given(
    st.integers(1, 6), st.dictionaries(st.tuples(st.integers(0, 5), st.integers(1, 6)), st.integers(-9, 0), min_size=12)
)
def test_the_best_cut_is_that_of_brute_force(length, scores):
    allowed = [cut for cut in all_cuts(length) if 1 < len(cut) < length and all(span in scores for span in cut)]
    found = best_cut("字" * length, lambda *span: scores.get(span))
    assert (found in allowed) if allowed else found is None
    assert all(sum(map(scores.get, cut)) <= sum(map(scores.get, found)) for cut in allowed)
