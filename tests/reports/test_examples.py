"""Which sentence becomes a word's example, and its furigana and time."""

import gc
import re
import weakref

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.reports.words.anki_furigana import runs_in

pytest_plugins = ["tests.park"]

EASY, HARD = "朝、猫が庭で水を飲んでいた。", "猫が薔薇の棘を齧っていた。"


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


def row(linker, lines, word="猫", **options):
    return next(each for each in rulec.count_words(linker, lines, **options) if each.word == word)


def example(linker, lines, word="猫", **options):
    return "".join(row(linker, lines, word, **options).example)


@pytest.mark.parametrize("text", [[EASY, HARD], [HARD, EASY], [HARD] * 50 + [EASY], HARD + EASY + HARD])
def test_it_has_the_fewest_other_unknown_words(jmdict, text):
    assert example(jmdict, text, known=["朝", "庭", "水", "飲む"]) == EASY
    assert example(jmdict, text, known=["薔薇", "棘", "齧る"]) == HARD


def test_without_known_words_it_has_the_fewest_rare_ones(jmdict):
    assert example(jmdict, [HARD, EASY, HARD]) == EASY


def test_a_name_is_no_unknown_word(jmdict):
    named = "田中と山田の猫が京都で寝た。"
    assert example(jmdict, ["大きな猫がすぐに寝た。", named], known=["寝る"]) == named


@pytest.mark.parametrize("poor", ["猫だ。", "朝、水を飲んで、" * 8 + "猫が庭にいた。", "「庭だ。水だ」と猫が飲んだ。"])
def test_it_is_a_short_whole_sentence_with_some_context(jmdict, poor):
    assert example(jmdict, [poor, EASY, poor], known=["朝", "庭", "水", "飲む", "いる"]) == EASY


def test_the_main_sense_comes_before_an_easier_sentence(jmdict):
    prices = "この店の野菜は高いから買わない。"
    word = row(jmdict, ["あれは高い山だ。", prices, prices], "高い", known=["あれ", "山"])
    assert (word.count, "".join(word.example)) == (3, prices)
    assert "expensive" in word.meaning


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("白い猫が走り出した。", "白[しろ]い 猫[ねこ]が 走[はし]り 出[だ]した。"),
        ("「この猫だ。来い。」", "この 猫[ねこ]だ。"),
        ("a 猫[sound:a.mp3]", "a  猫[ねこ]［sound:a.mp3］"),
        ("市場《いちば》の猫と市場《しじょう》", "市場[いちば]の 猫[ねこ]と 市場[しじょう]"),
    ],
)
def test_furigana_are_in_ankis_notation(jmdict, line, expected):
    assert row(jmdict, line).example_furigana == expected


def test_the_authors_ruby_holds_even_where_it_was_given_earlier(jmdict, write):
    page = "<p>前だ。<b>この</b><ruby>宇宙<rt>そら</rt></ruby>に猫がいる。"
    assert (
        row(jmdict, rulec.read_document(write("a.html", page))).example_furigana == "この 宇宙[そら]に 猫[ねこ]がいる。"
    )
    story = write("a.txt", "清《きよ》という下女がいた。清《きよ》は笑った。\n清が来た。\n清は猫を見た。\n")
    assert row(jmdict, rulec.read_document(story, "aozora")).example_furigana.startswith("清[きよ]は")


@given(
    st.lists(
        st.sampled_from([*"犬猫机の。「」 []<>～\t", "公園《こうえん》", "走った", "3匹", "々", "あ" * 30]), max_size=12
    )
)
def test_without_its_readings_the_notation_is_the_example(park, parts):
    for word in rulec.count_words(park, "".join(parts)):
        text = "".join(word.example).replace("[", "［").replace("]", "］")
        assert re.sub(r" ?([^ >]+?)\[(.+?)\]", r"\1", word.example_furigana) == text  # as Anki's kanji filter does
        written = re.findall(r"([^ ]+?)\[(.+?)\]", word.example_furigana)
        assert [(text[start:end], reading) for start, end, reading in runs_in(word.example_furigana)] == written


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.srt",
            "1\n00:00:01,000 --> 00:00:02,000\n犬だ\n\n2\n01:02:03,450 --> 01:02:05,000\n公園で \n<i>猫</i>が遊ぶ\n",
        ),
        (
            "a.vtt",
            "WEBVTT\n\n00:01.000 --> 00:02.000\n犬だ\n\n1:02:03.450 --> 1:02:05.000 line:0\n（姉）公園で\n猫が遊ぶ\n",
        ),
        (
            "a.ass",
            "[Events]\nFormat: Start, End, Text\nDialogue: 0:00:01.00,0:00:02.00,犬だ\n"
            "Dialogue: 1:02:03.45,1:02:05.00,公園で\\N猫が遊ぶ\n",
        ),
    ],
)
def test_a_subtitle_gives_its_whole_cue_and_its_time(park, write, name, text):
    words = {word.word: word for word in rulec.count_words(park, rulec.read_document(write(name, text)))}
    assert (words["犬"].example, words["犬"].time) == (("", "犬", "だ"), "00:00:01.000")
    assert (words["猫"].example, words["猫"].time) == (("公園で ", "猫", "が遊ぶ"), "01:02:03.450")


def test_two_speakers_in_a_cue_stay_apart_and_other_text_has_no_time(park, write):
    cue = write("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n（姉）犬だ\n（弟）猫だ\n")
    assert example(park, rulec.read_document(cue)) == "猫だ"
    assert row(park, "猫だ").time == ""


def test_a_speakers_dash_and_a_reading_in_brackets_are_left_out(jmdict, write):
    cue = write("a.srt", "1\n00:00:01,000 --> 00:00:02,000\n- 宿題(しゅくだい)は諦（あきら）めた\n-猫(ペット)だ\n")
    word = row(jmdict, rulec.read_document(cue), "諦める")
    assert (word.example, word.example_furigana) == (("宿題は", "諦めた", ""), "宿題[しゅくだい]は 諦[あきら]めた")
    assert example(jmdict, rulec.read_document(cue)) == "猫(ペット)だ"


def test_examples_do_not_keep_their_documents_in_memory(park, write):
    documents, alive = [], []

    def lines():
        for word in "犬", "猫", "机", "公園":
            own = list(rulec.read_document(write("a.txt", f"{word}だ。\n" + "あの。" * 11_000), whole=True))
            documents.append(weakref.ref(own[0].whole))
            yield from own
        gc.collect()
        alive.extend(document() is not None for document in documents)

    assert len(rulec.count_words(park, lines())) == 4
    assert alive[:2] == [False, False]
