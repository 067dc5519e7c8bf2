"""What every analyzer must agree on."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.lexicon import Conjugation, Pos, Trait

EUC_JP_IPADIC = "/var/lib/mecab/dic/ipadic"
every_analyzer = pytest.mark.parametrize(
    "name", ["ipadic", "jumandic", "unidic", "sudachi", "juman", "chasen", EUC_JP_IPADIC]
)


def word_at(tokenizer, marked):
    """The morpheme that starts at the | in `marked`."""
    start = marked.index("|")
    return next(token.morpheme for token in tokenizer.tokenize(marked.replace("|", "")) if token.start == start)


@every_analyzer
@pytest.mark.parametrize(
    ("marked", "base", "reading", "pos", "conjugation"),
    [
        ("公園で|遊んだ。", "遊ぶ", "あそぶ", Pos.VERB, Conjugation.GODAN),
        ("パンを|食べない。", "食べる", "たべる", Pos.VERB, Conjugation.ICHIDAN),
        ("彼は|来ない。", "来る", "くる", Pos.VERB, Conjugation.KURU),
        ("何を|した。", "する", "する", Pos.VERB, Conjugation.SURU),
        ("山が|高かった。", "高い", "たかい", Pos.ADJECTIVE, Conjugation.ADJECTIVE),
        ("とても|静かな町だ。", "静か", "しずか", Pos.ADJECTIVAL, Conjugation.NONE),
        ("|東京に住む。", "東京", "とうきょう", Pos.NAME, Conjugation.NONE),
        ("市場の|動きを見る。", "動き", "うごき", Pos.NOUN, Conjugation.NONE),
        ("|これを見る。", "これ", "これ", Pos.PRONOUN, Conjugation.NONE),
        ("熱い|コーヒーを飲む。", "コーヒー", "こーひー", Pos.NOUN, Conjugation.NONE),
    ],
)
def test_words_are_described_alike(tokenizer_of, name, marked, base, reading, pos, conjugation):
    word = word_at(tokenizer_of(name), marked)
    assert (word.base, word.reading, word.pos, word.conjugation) == (base, reading, pos, conjugation)
    assert not word.unknown


@every_analyzer
@pytest.mark.parametrize(
    ("marked", "pos"),
    [
        ("本が書か|れた。", Pos.AUXILIARY),
        ("パンを食べ|させる。", Pos.AUXILIARY),
        ("本を書か|ない。", Pos.AUXILIARY),
        ("犬|😀猫", Pos.SYMBOL),
        ("犬|;猫", Pos.SYMBOL),
        ("犬が |12 匹", Pos.NUMBER),
    ],
)
def test_grammar_and_marks(tokenizer_of, name, marked, pos):
    assert word_at(tokenizer_of(name), marked).pos is pos


@every_analyzer
def test_traits(tokenizer_of, name):
    assert Trait.SURU in word_at(tokenizer_of(name), "英語を|勉強する。").traits
    assert Trait.COUNTER in word_at(tokenizer_of(name), "紙が三|枚ある。").traits
    assert Trait.PLACE in word_at(tokenizer_of(name), "|東京に住む。").traits


@pytest.mark.parametrize("name", ["ipadic", "jumandic", "unidic", "sudachi", "juman", EUC_JP_IPADIC])
def test_an_unknown_word_has_a_reading_only_if_it_is_kana(tokenizer_of, name):
    kana, latin = (word_at(tokenizer_of(name), marked) for marked in ("あの|ヌヂョヌヂャが", "あの|zqxjvが"))
    assert (kana.base, kana.reading, kana.unknown) == ("ヌヂョヌヂャ", "ぬぢょぬぢゃ", True)
    assert (latin.base, latin.reading, latin.unknown) == ("zqxjv", "", True)


@pytest.mark.parametrize(
    ("name", "marked", "curated"),
    [
        ("jumandic", "公園で|あそんだ。", "遊ぶ"),
        ("juman", "とても|しずかな町だ。", "静か"),
        ("unidic", "この|ワークを", "ワーク"),
        ("unidic", "本が|読めた。", "読む"),
        ("sudachi", "|シュミレーションをする。", "シミュレーション"),
    ],
)
def test_curated_spellings(tokenizer_of, name, marked, curated):
    assert word_at(tokenizer_of(name), marked).curated == curated


@pytest.mark.parametrize("name", ["jumandic", "juman"])
@pytest.mark.parametrize(
    ("marked", "base", "pos"),
    [
        ("その|考えが正しい。", "考え", Pos.NOUN),
        ("難民の|受け入れ態勢を整える。", "受け入れ", Pos.NOUN),
        ("明るい|感じがする。", "感じ", Pos.NOUN),
        ("来年に完成する|見通し。", "見通し", Pos.NOUN),
        ("公園へ|遊びに行く。", "遊ぶ", Pos.VERB),
        ("本を|読み、寝た。", "読む", Pos.VERB),
        ("本を|読みます。", "読む", Pos.VERB),
        ("本を読んで|いる。", "いる", Pos.VERB),
        ("医学|的な話だ。", "的", Pos.SUFFIX),
        ("彼は|堂々と話す。", "堂々", Pos.ADJECTIVAL),
    ],
)
def test_juman_conventions(tokenizer_of, name, marked, base, pos):
    word = word_at(tokenizer_of(name), marked)
    assert (word.base, word.pos) == (base, pos)


@pytest.mark.parametrize(
    ("name", "words"),
    [("sudachi", "選挙 管理 委員 会"), ("sudachi-b", "選挙 管理 委員会"), ("sudachi-c", "選挙管理委員会")],
)
def test_sudachi_modes(tokenizer_of, name, words):
    assert [word.surface for word in tokenizer_of(name).analyze("選挙管理委員会")] == words.split()


ODD = [
    "EOS",
    "遊んだ",
    "犬",
    " ",
    "　",
    "\0",
    "\t",
    "\n",
    "@ ",
    "#",
    "\\",
    '"',
    ",",
    "*",
    "12",
    "１２",
    "ｶﾞ",
    "㍿",
    "𠮷",
    "ー",
]
SMALL = ["ことっ", "でっ", "ま", *"ぁっゃゎァッヶ〜゛\u3099！ｧｯｰﾞ"]


@every_analyzer
@given(st.lists(st.sampled_from(ODD) | st.sampled_from(SMALL) | st.characters(), max_size=12).map("".join))
def test_tokens_are_slices_of_any_text(tokenizer_of, name, text):
    end = 0
    for token in tokenizer_of(name).tokenize(text):
        assert end <= token.start < token.end
        assert text[token.start : token.end] == token.morpheme.surface
        assert "犬" not in text[end : token.start]
        end = token.end
    assert "犬" not in text[end:]


@every_analyzer
@pytest.mark.parametrize("char", "ーアa1𠮷ﷺ")
def test_the_word_after_a_long_run_survives(tokenizer_of, name, char):
    assert word_at(tokenizer_of(name), char * 1100 + "。|学校だ").base == "学校"


def test_a_cold_start_imports_nothing_heavy():
    program = """
import sys
from rulec.analyzers import open_analyzer
analyzer = open_analyzer("ipadic")
analyzer.identity(), analyzer.tokenizer().analyze("犬")
print(*{"numpy", "importlib.metadata", "dataclasses", "hashlib", "subprocess"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""
