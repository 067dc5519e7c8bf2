"""Each part of the language model is a probability distribution."""

import math
from itertools import product

import pytest

from rulec.segment import keys, spelling
from rulec.segment.characters import CLASSES, pattern_of
from rulec.segment.language import Estimator, LanguageModel
from rulec.segment.ngrams import EDGE, START

DIGITS = "0123456789"
NUMBERS = {f"{n}": 1 for n in [*range(190, 200), *range(100, 999, 37), *range(10, 30), 7]} | {"1": 9, "山": 5}


@pytest.mark.parametrize("words", [[], ["学校"], ["学校", "で"], ["で", "で"], ["未知語", "を"], ["を", "未知語"]])
def test_next_tokens_sum_to_one(segmenter, words):
    language, history = segmenter._language, START
    for word in words:
        _, history = language.step(history, language.emit(word)[0])
    tokens = range(EDGE, max(language.tokens.values()) + 1)
    assert sum(math.exp(language.step(history, token)[0]) for token in tokens) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("length", [1, 2, 3, 4])
def test_the_spellings_of_a_pattern_share_its_probability(full, length):
    data = spelling.fit(NUMBERS, full=full, key_characters=True)
    assert "DDD" in data["keys"]
    model, pattern = spelling.SpellingModel(data), "D" * length
    total = sum(math.exp(model.log_probability("".join(word), pattern)) for word in product(DIGITS, repeat=length))
    assert total == pytest.approx(math.exp(model._log_pattern(pattern)))


@pytest.mark.parametrize(("full", "kind"), [(False, "SS"), (True, "DD"), (True, "KH"), (True, "KK")])
def test_the_patterns_of_a_kind_sum_to_one(full, kind):
    model = spelling.SpellingModel(spelling.fit(NUMBERS, full=full, key_characters=False))
    patterns = ("".join(classes) for length in (1, 2, 3, 4) for classes in product(CLASSES, repeat=length))
    short = sum(math.exp(model._log_pattern(pattern)) for pattern in patterns if model.kind(pattern) == kind)
    longer = 0.8**3 * (1 if kind == "KH" else 0.5) / (1 + model._totals[kind])
    assert short + longer == pytest.approx(1)


def test_listed_and_unknown_words_of_a_kind_sum_to_one():
    estimator = Estimator([[list(NUMBERS)]], {"42", "191", "777"}, full=True, key_characters=True)
    language = LanguageModel(estimator.sections(estimator.tune([])))
    words = ("".join(word) for length in (1, 2, 3, 4) for word in product(DIGITS, repeat=length))
    total = sum(math.exp(language.emit(word)[1]) for word in words if word not in language.tokens)
    assert 0.98 < total < 1  # the rest belongs to longer words and to such as 1.5
    assert language.emit("777")[1] > language.emit("778")[1] + 3


def test_a_key_character_divides_a_pattern():
    words = [kanji + "る" for kanji in "見着寝得出"] + ["赤い", "書く", "話す", "待つ"]
    tree = keys.grow(words, 10, lambda _: 0.1)
    assert tree == [[1, "る", [pytest.approx(5 / 9 / 0.1)]], pytest.approx(4 / 9 / 0.9)]
    assert keys.leaves(tree) == 2
    assert keys.factor(tree, "煮る") > 1 > keys.factor(tree, "煮え")
    assert keys.grow(words, 20, lambda _: 0.1) == [1]


def test_patterns():
    words = ("取り出す", "サッカー", "1,623万", "iPad")
    assert list(map(pattern_of, words)) == ["KHKH", "TTTT", "DSDDDN", "aAaa"]
