"""A word's furigana are the reading of the entry that it is linked to."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.japanese.kana import is_kanji
from rulec.link.linker import engine_of
from rulec.readings.runs import is_read_alike
from tests.link.test_loop import NEWS

pytest_plugins = ["tests.park"]


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


def aloud(linker, text):
    for start, end, reading in reversed(linker.furigana(text)):
        text = text[:start] + reading + text[end:]
    return text


@pytest.mark.parametrize(
    ("text", "reading", "entry"),
    [
        ("電車は|十分おきに来る。", "じゅっぷん", "じゅっぷん"),
        ("時間は|十分ある。", "じゅうぶん", "じゅうぶん"),
        ("締め切りは5月7日(|火)だ。", "か", "か"),
        ("|火を消す。", "ひ", "ひ"),
        ("|米財務省が発表した。", "べい", "べい"),
        ("|米を炊く。", "こめ", "こめ"),
        ("小林|君が来た。", "くん", "くん"),
        ("徳大寺|家には蔵がある。", "け", "け"),
        ("|日本へ帰る。", "にほん", "にほん"),
        ("それは|何だろう。", "なん", "なん"),
        ("家具|会社に勤める。", "がいしゃ", "かいしゃ"),
        ("カメラ |声 入ってる？", "こえ", "こえ"),
        ("傘を16|本買う。", "ぽん", "ほん"),
    ],
)
def test_the_furigana_and_the_entry_agree(linker, text, reading, entry):
    place, text = text.index("|"), text.replace("|", "")
    (match,) = [match for match in linker.link(text) if match.start <= place < match.end]
    assert [run.reading for run in linker.furigana(text) if run.start == place] == [reading]
    assert match.entries[0].reading == entry


def test_every_plain_noun_is_read_as_its_entry(linker):
    for text in NEWS:
        runs = {run[:2]: run.reading for run in linker.furigana(text)}
        for match in linker.link(text):
            if (reading := runs.get((match.start, match.end))) and match.pos == "noun" and match.via == "exact":
                assert is_read_alike(reading, match.entries[0].reading), match


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("誰も来なかった", "だれもこなかった"),
        ("一人で泳げる", "ひとりでおよげる"),
        ("十一人いる", "じゅういちにんいる"),
        ("何本ですか", "なんぼんですか"),
        ("四月一日に", "しがつついたちに"),
        ("9月24日に", "9がつ24かに"),
        ("1,000本と1.2人", "1,000ぼんと1.2にん"),
        ("八百六十円", "はっぴゃくろくじゅうえん"),
        ("第六回", "だいろっかい"),
        ("三分の二", "さんぶんのに"),
        ("30分の遅れ", "30ぷんのおくれ"),
        ("私はスペイン人だ", "わたしはスペインじんだ"),
        ("三日月が出た", "みかづきがでた"),
        ("安倍晋三首相", "あべしんぞうしゅしょう"),
        ("誤掲載を謝る", "ごけいさいをあやまる"),
        ("猫々しい", "ねこねこしい"),
        ("茂ちゃんはお好き", "しげちゃんはおすき"),
        ("カメラ 声", "カメラ こえ"),
        ("5日(水)", "いつか(すい)"),
    ],
)
def test_a_small_thesaurus_reads_these_as_jmdict_does(linker, park, text, reading):
    assert (aloud(linker, text), aloud(park, text)) == (reading, reading)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("枝々に雪が積もる", "えだえだにゆきがつもる"),
        ("刀を振廻した", "かたなをふりまわした"),
        ("静かな圃に出る", "しずかなはたけにでる"),
        ("五返も読んだ", "ごへんもよんだ"),
        ("詩集を熱読する", "ししゅうをねつどくする"),
        ("室伏が投げた", "むろふしがなげた"),
        ("子供がとび出して", "こどもがとびだして"),
        ("遠くから来られました", "とおくからこられました"),
    ],
)
def test_what_the_analyzer_miscuts_or_mistakes_is_read_rightly(linker, text, reading):
    assert aloud(linker, text) == reading


@pytest.mark.parametrize(
    ("text", "headword", "reading"),
    [
        ("腕組をする", "腕組み", "うでぐみをする"),
        ("首飾を買う", "首飾り", "くびかざりをかう"),
        ("手招する", "手招き", "てまねきする"),
    ],
)
def test_a_compound_with_no_okurigana_is_linked_and_read_whole(linker, text, headword, reading):
    assert (linker.link(text)[0].entries[0].headword, aloud(linker, text)) == (headword, reading)


@pytest.mark.parametrize(
    ("text", "headwords"), [("平常《ふだん》は", ["普段"]), ("計略《はかりごと》を", ["謀"]), ("宇宙《おれ》を", [])]
)
def test_a_ruby_that_is_another_word_is_linked_as_that_word_or_not_at_all(linker, write, text, headwords):
    (line,) = rulec.read_document(write("a.txt", text), "aozora")
    assert [match.entries[0].headword for match in linker.link(line)] == headwords


def test_an_override_decides_the_reading_too(jmdict_table, write):
    linker = rulec.load(jmdict_table, overrides=write("o.txt", "link 額 額/ひたい\nword 推し活 おしかつ\n"))
    assert aloud(linker, "予算の額と推し活") == "よさんのひたいとおしかつ"


def test_the_links_that_are_shown_do_not_change_the_furigana(jmdict_table, linker):
    strict = rulec.load(jmdict_table, min_confidence=0.999, top=1)
    assert list(map(strict.furigana, NEWS)) == list(map(linker.furigana, NEWS))


PARTS = [
    *"一二十万何数14,.人日月本分つの来た々第山田声 ー額",
    "さん",
    "会社",
    "良かっ",
    "經濟",
    "頷《うなず》い",
    "舞台裏",
    "\t",
]


def assert_written_alike(linker, texts):
    for text, (_, written) in zip(texts, engine_of(linker).json_and_furigana(texts), strict=True):
        runs = linker.furigana(text)
        assert json.loads(written) == [run._asdict() for run in runs]
        covered = [at for start, end, _ in runs for at in range(start, end)]
        assert covered == sorted(set(covered))
        assert {at for at, char in enumerate(text) if is_kanji(char) and char not in "々〇"} <= set(covered)


@given(st.lists(st.lists(st.sampled_from(PARTS), max_size=10).map("".join), max_size=5))
def test_json_has_the_same_furigana_and_every_kanji_has_one(linker, park, texts):
    assert_written_alike(linker, texts)
    assert_written_alike(park, texts)


def test_the_same_on_real_text(linker, park):
    assert_written_alike(linker, NEWS)
    assert_written_alike(park, NEWS)


def furigana_file(write, text, *runs, times=1):
    record = {"text": text, "furigana": [dict(zip(("start", "end", "reading"), run, strict=True)) for run in runs]}
    return write("gold.jsonl", (json.dumps(record) + "\n") * times)


def test_training_takes_furigana_and_evaluation_judges_them(park_table, park, write, tmp_path):
    text = "猫の額を見る"
    other = {"ひたい": "がく", "がく": "ひたい"}[park.furigana(text)[1].reading]
    gold = furigana_file(write, text, (0, 1, "びょう"), (2, 3, other), times=9)
    training = rulec.train(park_table, gold, tmp_path / "new.rulec")
    assert (training.labels, training.unfitted[0][2:]) == (18, ("猫", "no entry for it is read びょう"))
    trained = rulec.load(tmp_path / "new.rulec")
    assert (trained.link(text)[1].entries[0].reading, trained.furigana(text)[1].reading) == (other, other)
    assert [rulec.evaluate(each, gold).f1 for each in (park, trained)] == [0, 0.5]


@pytest.mark.parametrize(
    ("runs", "problem"),
    [([(0, 9, "ねこ")], "outside"), ([(0, 1, "neko")], "not kana"), ([(0, 2, "ねこの"), (1, 3, "がく")], "overlap")],
)
def test_bad_furigana_are_refused_with_their_line(park, write, runs, problem):
    with pytest.raises(rulec.InputError, match=rf"gold\.jsonl:1: .*{problem}"):
        rulec.evaluate(park, furigana_file(write, "猫の額", *runs))
