"""The best cut and the N best, against brute force."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec import InputError
from rulec.segment import model
from rulec.segment.characters import MAX_SENTENCE, pattern_of

SHORT = st.text("学校公園山経済でのを見たテレビ19C、", min_size=1, max_size=7)
ANY = st.text(st.characters() | st.sampled_from("学校でを見たテレビ。 　\t\0\u3099\u200d\ud800ｶﾞ"), max_size=40)


def surfaces(words):
    return tuple(word.surface for word in words)


def every_cut(text):
    for flags in product([False, True], repeat=len(text) - 1):
        places = [0, *(at for at, flag in enumerate(flags, 1) if flag), len(text)]
        yield tuple(text[a:b] for a, b in pairwise(places))


def assert_ranks(found, scores):
    total = np.logaddexp.reduce(list(scores.values()))
    wanted = {cut: score - total for cut, score in scores.items()}
    assert len(found) == len(wanted)
    assert {surfaces(cut.words): cut.log_probability for cut in found} == pytest.approx(wanted, abs=1e-4)
    assert [cut.log_probability for cut in found] == pytest.approx(sorted(wanted.values(), reverse=True), abs=1e-4)


@given(SHORT)
def test_published_nbest_is_brute_force_under_the_language_model(models, text):
    language = models["paper"]._language

    def possible(word):
        return len(word) == 1 or word in language or pattern_of(word) in language.spelling.patterns

    scores = {cut: sum(language.log_probability(cut)) for cut in every_cut(text) if all(map(possible, cut))}
    assert_ranks(models["paper"].nbest(text, 100), scores)


@given(SHORT)
def test_full_nbest_is_brute_force_with_and_without_pruning(models, text):
    full, cuts = models["full"], list(every_cut(text))
    scores = dict(zip(cuts, np.array(full._terms(cuts)) @ np.array(full._weights), strict=True))
    pruned = full.nbest(text, 100)
    assert_ranks(pruned, {surfaces(cut.words): scores[surfaces(cut.words)] for cut in pruned})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(model, "_SURE", 1e6)
        assert_ranks(full.nbest(text, 100), scores)


@pytest.mark.parametrize("text", ["", " ", "山", "学校で見た", "山 川で", "見た。学校。山で"])
def test_probabilities_sum_to_one(segmenter, text):
    cuts = segmenter.nbest(text, 1000)
    assert sum(cut.probability for cut in cuts) == pytest.approx(1)
    for n in (1, 2, 5):
        assert [c.log_probability for c in segmenter.nbest(text, n)] == [c.log_probability for c in cuts[:n]]


@given(ANY)
def test_words_tile_the_text_and_the_best_cut_comes_first(segmenter, text):
    words = segmenter.segment(text)
    assert all(text[word.start : word.end] == word.surface != "" for word in words)
    assert all(a.end <= b.start for a, b in pairwise(words))
    assert "".join(surfaces(words)) == "".join(text.split())
    assert all(len(word.surface.split()) == 1 for word in words)
    cuts = segmenter.nbest(text, 20)
    assert words in [cut.words for cut in cuts if cut.log_probability > cuts[0].log_probability - 1e-9]


@given(st.lists(ANY, max_size=5))
def test_lines_cut_together_are_cut_as_alone(segmenter, lines):
    assert list(segmenter.segment_lines(lines)) == [segmenter.segment(line) for line in lines]


def test_cuts_and_marks_unknown_words(segmenter):
    words = segmenter.segment("ミスタルと輪なげで遊んだ。")
    assert surfaces(words) == ("ミスタル", "と", "輪なげ", "で", "遊んだ", "。")
    assert [word.surface for word in words if word.unknown] == ["ミスタル"]
    assert len(segmenter.nbest("図書館で遊んだ。")) == 5


@pytest.mark.parametrize("word", ["ＣＤ", "ﾃﾚﾋﾞ", "テレヒ\u3099"])
def test_width_and_composition_do_not_hide_a_word(segmenter, word):
    first, *rest = segmenter.segment(f" {word}を見た")
    assert first == (1, 1 + len(word), word, False)
    assert surfaces(rest) == ("を", "見た")


@pytest.mark.parametrize("glyph", ["👨‍👩‍👧", "👍🏽", "🇯🇵", "葛\U000e0100", "e\u0301"])
def test_what_is_seen_as_one_character_is_never_cut(segmenter, glyph):
    assert [surfaces(cut.words) for cut in segmenter.nbest(glyph)] == [(glyph,)]


@pytest.mark.parametrize("unit", ["ー", "学校で見た。", "a", "か\u3099", "\u3099", " ", "経済成長"])
def test_long_lines_and_their_many_ties(segmenter, unit):
    text = unit * (MAX_SENTENCE * 5 // 4 // len(unit) + 1)
    cuts = segmenter.nbest(text, 3)
    assert all("".join(surfaces(cut.words)) == text.strip() and math.isfinite(cut.log_probability) for cut in cuts)
    assert unit != "か\u3099" or not any(word.surface[0] == "\u3099" for word in cuts[0].words)


@pytest.mark.parametrize("n", [0, 10_001])
def test_refuses_an_absurd_number_of_cuts(segmenter, n):
    with pytest.raises(InputError, match="between 1 and 10,000"):
        segmenter.nbest("山", n)
