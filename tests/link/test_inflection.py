from functools import cache
from itertools import accumulate, islice, takewhile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.analyzers import open_analyzer
from rulec.data import data_rows
from rulec.lexicon import Conjugation, Morpheme, Pos
from rulec.link.inflection import inflection, may_be_ending, stem_class

ANALYZERS = ["ipadic", "unidic", "jumandic", "sudachi"]

# The form is between the brackets.
FORMS = {
    "野菜を[食べさせられなかった]。": "causative passive negative past",
    "学校に[行きたくない]。": "desiderative negative",
    "毎日勉強[しました]。": "polite past",
    "手紙を[待っていませんでした]。": "progressive polite negative past",
    "外で[遊んでる]よ。": "progressive",
    "まだ[調べてない]。": "progressive negative",
    "早く[起きて]よ。": "te-form",
    "窓を[開けて]、寝た。": "te-form",
    "雨が[降れば]涼しい。": "conditional",
    "駅に[着いたら]話す。": "conditional",
    "一緒に[帰ろう]。": "volitional",
    "一緒に[考えましょう]。": "polite volitional",
    "早く[逃げろ]。": "imperative",
    "こっちへ[来い]。": "imperative",
    "誰も[来なかった]。": "negative past",
    "好きに[なさい]。": "imperative",
    "何も[言わず]、去った。": "negative",
    "私は[知らん]。": "negative",
    "見も[知らぬ]人": "negative",
    "財布を[忘れちゃった]。": "completive past",
    "全部[飲んでしまいました]。": "completive polite past",
    "ここで[泣かないでください]。": "negative request",
    "もう[帰らなきゃ]。": "negative conditional",
    "彼を[信じた]んだ。": "past",
    "社長に紹介[された]。": "passive past",
    "海で[泳いだり]する。": "representative",
    "歌を[歌い]、踊る。": "continuative",
    "昨日は[寒かったです]。": "past polite",
    "今日は[寒くない]。": "negative",
    "今日は[寒くありません]。": "polite negative",
    "とても[楽しそうだった]。": "appearance past",
    "町は[穏やかだった]。": "past",
    "町は[穏やかではなかった]。": "negative past",
    "[穏やかな]海": "attributive",
}


@cache
def tokenizer(analyzer):
    return open_analyzer(analyzer).tokenizer()


def form_at(analyzer, text, start, potential=False):
    """The whole form of the word at `start` and its steps, found as the linker finds them."""
    tokens = [token for token in tokenizer(analyzer).tokenize(text) if token.start >= start]
    following = list(islice(takewhile(may_be_ending, (token.morpheme for token in tokens[1:])), 8))
    found = inflection(tokens[0].morpheme, following, potential)
    return found and (text[start : tokens[0].end + found[0]], " ".join(found[1]))


@pytest.mark.parametrize("analyzer", ANALYZERS)
def test_every_analyzer_gives_the_same_form_and_steps(analyzer):
    found = {marked: form_at(analyzer, marked.replace("[", "").replace("]", ""), marked.index("[")) for marked in FORMS}
    assert found == {marked: (marked.split("[")[1].split("]")[0], steps) for marked, steps in FORMS.items()}


@pytest.mark.parametrize("analyzer", ANALYZERS)
@pytest.mark.parametrize(
    "text", ["走る。", "走るんだ", "走るだろう", "寒い。", "寒さ", "穏やかだ", "勉強した", "犬だった"]
)
def test_a_dictionary_form_or_a_noun_has_no_inflection(analyzer, text):
    assert form_at(analyzer, text, 0) is None


@pytest.mark.parametrize("analyzer", ANALYZERS)
@pytest.mark.parametrize(
    ("text", "source", "steps"),
    [
        ("泳げる", "泳ぐ", "potential"),
        ("飲めなかった", "飲む", "potential negative past"),
        ("見れる", "見る", "potential"),
        ("買わされた", "買う", "causative passive past"),
        ("走れ", "走る", "imperative"),
    ],
)
def test_steps_start_from_the_verb_that_was_linked(analyzer, text, source, steps):
    derived = tokenizer(analyzer).tokenize(text)[0].morpheme.base != source
    assert form_at(analyzer, text, 0, derived) == (text, steps)


def test_a_repaired_word_is_read_as_its_standard_form_and_measured_as_written():
    stem = Morpheme("さむーかっ", "さむい", pos=Pos.ADJECTIVE, conjugation=Conjugation.ADJECTIVE, standard="さむかっ")
    ending = Morpheme("たぁぁ", "た", pos=Pos.AUXILIARY, standard="た")
    assert inflection(stem, [ending]) == (3, ("past",))


def test_each_example_of_the_table_shows_its_steps():
    for row in data_rows("inflection-endings.tsv"):
        found = form_at("ipadic", row["example"], 0, potential=row["step"] == "potential" or "かさ" in row["example"])
        assert found and row["step"] in found[1], row


@given(st.lists(st.sampled_from([*"てでたいなかっれらせさまんずばうよ", "ない", "ます", "ちゃ"]), max_size=8))
def test_stems_of_one_class_inflect_alike_and_end_at_a_token_boundary(endings):
    following = [Morpheme(text, text, pos=Pos.AUXILIARY) for text in endings]
    one, other = (Morpheme(s, s + "る", pos=Pos.VERB, conjugation=Conjugation.ICHIDAN) for s in ("食べ", "調べ"))
    assert stem_class(one) is not None and stem_class(one) == stem_class(other)
    length, steps = inflection(one, following) or (0, ())
    assert (length, steps) == (inflection(other, following) or (0, ()))
    assert length in accumulate(map(len, endings), initial=0)
