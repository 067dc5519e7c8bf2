from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.analyzers import open_analyzer
from rulec.data import data_rows
from rulec.japanese.furigana import FuriganaAligner, Kanji
from rulec.japanese.kana import all_kana, is_kanji, to_hiragana
from rulec.readings import Link, read_kanji
from rulec.thesauri.kanjidic import load_kanji


@cache
def tokenizer(analyzer):
    return open_analyzer(analyzer).tokenizer()


@cache
def aligner():
    kanji = load_kanji()
    return FuriganaAligner(lambda char: kanji.get(char, Kanji()))


def furigana(text, links=(), rubies=(), analyzer="ipadic"):
    return read_kanji(text, tokenizer(analyzer).tokenize(text), links, rubies, aligner())


def aloud(text, **options):
    for start, end, reading in reversed(furigana(text, **options)):
        text = text[:start] + reading + text[end:]
    return text


@pytest.mark.parametrize("analyzer", ["ipadic", "unidic", "jumandic", "sudachi"])
def test_every_analyzer_reads_these_alike(analyzer):
    expected = {
        "誰も来なかった": "だれもこなかった",
        "すぐ来ます": "すぐきます",
        "ここへ来れば": "ここへくれば",
        "一人で遊んだ": "ひとりであそんだ",
        "十一人いる": "じゅういちにんいる",
        "ペンが3本ある": "ペンが3ぼんある",
        "ペンが１０本ある": "ペンが１０ぽんある",
        "何本ですか": "なんぼんですか",
        "四月一日に": "しがつついたちに",
        "9月24日に": "9がつ24かに",
        "20歳になる": "はたちになる",
        "八百六十円": "はっぴゃくろくじゅうえん",
        "1万本": "1まんぼん",
        "十二月一日": "じゅうにがつついたち",
        "一日中": "いちにちじゅう",
        "説明した": "せつめいした",
        "三千匹": "さんぜんびき",
        "一九九四年": "せんきゅうひゃくきゅうじゅうよねん",
        "第六回": "だいろっかい",
        "三分の二": "さんぶんのに",
        "30分の遅れ": "30ぷんのおくれ",
        "何を何と呼ぶ": "なにをなんとよぶ",
        "私はスペイン人だ": "わたしはスペインじんだ",
        "警備会社": "けいびがいしゃ",
        "到着後に": "とうちゃくごに",
        "5日(水)": "いつか(すい)",
    }
    assert {text: aloud(text, analyzer=analyzer) for text in expected} == expected


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("三日月が出た", "みかづきがでた"),
        ("我を忘れた", "われをわすれた"),
        ("彼の娘", "かれのむすめ"),
        ("二ヶ月", "にかげつ"),
        ("料理作ります", "りょうりつくります"),
        ("霞ヶ関", "かすみがせき"),
        ("ギターを弾く", "ギターをひく"),
        ("安倍晋三首相", "あべしんぞうしゅしょう"),
        ("誤掲載", "ごけいさい"),
        ("鱻", "せん"),
    ],
)
def test_what_the_analyzer_cuts_up_or_misreads(text, reading):
    assert aloud(text) == reading


def test_a_given_name_is_one_word_with_one_of_its_listed_readings():
    assert furigana("心春さん") in ([(0, 2, "こはる")], [(0, 2, "みはる")])


def test_okurigana_get_no_furigana():
    assert furigana("お取り扱いした") == [(1, 2, "と"), (3, 4, "あつか")]


@pytest.mark.parametrize(
    ("text", "link", "reading"),
    [
        ("額の汗", Link(0, 1, "額", "ひたい", 0.95), "ひたいのあせ"),
        ("額の汗", Link(0, 1, "額", "ひたい", 0.6), "がくのあせ"),
        ("辛かった", Link(0, 3, "辛い", "からい", 0.95), "からかった"),
        ("辛かった", Link(0, 3, "辛い", "つらい", 0.95), "つらかった"),
        ("良かった", Link(0, 3, "良い", "いい", 1), "よかった"),
        ("風車庫", Link(0, 3, "風車庫", "かざぐるまこ", 1), "かざぐるまこ"),
        ("警備会社", Link(2, 4, "会社", "かいしゃ", 1), "けいびがいしゃ"),
        ("計算機", Link(0, 3, "電算機", "でんさんき", 1), "けいさんき"),
    ],
)
def test_a_confident_link_gives_the_reading_of_its_own_spelling(text, link, reading):
    assert aloud(text, links=[link]) == reading


def test_the_authors_ruby_wins_and_the_rest_of_its_word_is_still_read():
    assert aloud("本気だ", rubies=[(0, 2, "マジ")], links=[Link(0, 2, "本気", "ほんき", 1)]) == "まじだ"
    assert furigana("学校", rubies=[(1, 2, "こう")]) == [(0, 1, "がっ"), (1, 2, "こう")]


def test_each_context_row_reads_its_example():
    for row in data_rows("context-readings.tsv"):
        assert row["reading"] in aloud(row["example"]), row


def test_each_counter_and_numeral_is_read_in_its_example():
    for row in (*data_rows("counters.tsv"), *data_rows("numerals.tsv")):
        assert all_kana(aloud(row["example"])), row


@given(st.text("一二十百万〇何数120２.,人日月本分ヶつの来た々第山田さん \0ー", max_size=12))
def test_every_kanji_is_read_once_in_hiragana(text):
    runs = furigana(text)
    covered = [at for start, end, _ in runs for at in range(start, end)]
    assert covered == sorted(set(covered))
    assert all(all_kana(reading) and reading == to_hiragana(reading) for _, _, reading in runs)
    assert {at for at, char in enumerate(text) if is_kanji(char) and char not in "々〇"} <= set(covered)
