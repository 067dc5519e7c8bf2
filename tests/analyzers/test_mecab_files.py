"""Dictionary folders and user dictionaries, built by the real MeCab."""

import os
import shutil

import pytest

from rulec.analyzers import open_analyzer
from rulec.analyzers.mecab_dic import DicRecord
from rulec.analyzers.user_dictionary import build
from rulec.errors import InputError, SetupError
from rulec.lexicon import Pos

SOURCE = {
    "dicrc": "cost-factor = 800\nbos-feature = BOS/EOS,*,*,*,*,*,*,*,*\nconfig-charset = {charset}\n"
    "output-format-type = wakati\n",
    "matrix.def": "1 1\n0 0 0\n",
    "char.def": "DEFAULT 0 1 0\nSPACE 0 1 0\n0x0020 SPACE\n",
    "unk.def": "DEFAULT,0,0,9000,名詞,サ変接続,*,*,*,*,*\nSPACE,0,0,0,記号,空白,*,*,*,*,*\n",
    "Noun.csv": '犬,0,0,10,名詞,一般,*,*,*,*,犬,イヌ,イヌ\n"A,B",0,0,10,名詞,一般,*,*,*,*,"A,B",エービー,エービー\n',
    "Verb.csv": "走っ,0,0,10,動詞,自立,*,*,五段・ラ行,連用タ接続,走る,ハシッ,ハシッ\n",
}
WORDS = {("犬", "いぬ"), ("A,B", "えーびー"), ("走る", "はしる")}
USER_WORD = "輪投げ大会,,,,名詞,一般,*,*,*,*,輪投げ大会,ワナゲタイカイ,ワナゲタイカイ\n"


def write_source(folder, charset="UTF-8", encoding="utf-8", newline="\n"):
    folder.mkdir()
    for name, text in SOURCE.items():
        (folder / name).write_text(text.replace("{charset}", charset), encoding, newline=newline)
    return folder


def words(analyzer):
    return {(word.base, word.reading) for word in analyzer.lexicon()}


@pytest.fixture
def source(tmp_path):
    return write_source(tmp_path / "my 'dic'")


@pytest.mark.parametrize(
    "saved", [("EUC-JP", "euc_jp"), ("SHIFT-JIS", "cp932", "\r\n"), ("EUC-JP", "utf-8-sig", "\r\n")], ids=str
)
def test_a_source_folder_in_any_charset(tmp_path, source, saved):
    analyzer = open_analyzer(write_source(tmp_path / "saved", *saved))
    assert words(analyzer) == WORDS
    tokens = [(word.surface, word.base, word.pos) for word in analyzer.tokenizer().analyze("犬 走っ!?")]
    assert tokens == [("犬", "犬", Pos.NOUN), ("走っ", "走る", Pos.VERB), ("!?", "!?", Pos.SYMBOL)]
    assert analyzer.identity() == open_analyzer(source).identity()


def test_an_edited_source_is_compiled_again(source):
    before = open_analyzer(source).identity()
    (source / "More.csv").write_text("猫,0,0,10,名詞,一般,*,*,*,*,猫,ネコ,ネコ\n", "utf-8")
    assert ("猫", "ねこ") in words(open_analyzer(source))
    assert open_analyzer(source).identity() != before


def test_a_bad_row_is_named(source):
    (source / "More.csv").write_text("\n猫,0,zero,10,名詞\n", "utf-8")
    with pytest.raises(InputError, match=r"More\.csv:2: this is not a row"):
        open_analyzer(source)


def test_csv_files_alone_are_a_lexicon(source):
    (source / "matrix.def").unlink()
    assert words(open_analyzer(source)) == WORDS
    with pytest.raises(SetupError, match="--input-format"):
        open_analyzer(source).tokenizer()


def test_an_unknown_layout_is_refused(tmp_path):
    (tmp_path / "words.csv").write_text("犬,0,0,10,noun,inu\n", "utf-8")
    with pytest.raises(SetupError, match="not laid out"):
        open_analyzer(tmp_path / "words.csv").lexicon()


def test_a_compiled_folder_whole_and_damaged(tmp_path, source):
    folder = shutil.copytree(open_analyzer(source).folder, tmp_path / "compiled")
    assert words(open_analyzer(folder)) == WORDS
    (folder / "matrix.bin").unlink()
    with pytest.raises(SetupError, match="cannot open"):
        open_analyzer(folder).tokenizer()
    whole = (folder / "sys.dic").read_bytes()
    for damaged in b"", whole[:-1]:
        (folder / "sys.dic").unlink()
        (folder / "sys.dic").write_bytes(damaged)
        with pytest.raises(SetupError, match="damaged"):
            open_analyzer(folder).identity()


@pytest.mark.parametrize("name", ["ipadic", "/var/lib/mecab/dic/ipadic"])
def test_a_user_dictionary_needs_no_ids(tmp_path, analyzer_of, name):
    plain = analyzer_of(name)
    (tmp_path / "user.csv").write_text("社内用語\n表層形,左,右,コスト,品詞\n" + USER_WORD, "cp932")
    analyzer = open_analyzer(name, user_dictionaries=[tmp_path / "user.csv"])
    assert analyzer.tokenizer().analyze("輪投げ大会に出る")[0].reading == "わなげたいかい"
    assert analyzer.identity() != plain.identity()

    compiled = shutil.copy(analyzer.dictionaries[1].path, tmp_path / "a, b.dic")
    again = open_analyzer(name, user_dictionaries=[compiled])
    assert again.tokenizer().analyze("輪投げ大会に出る")[0].surface == "輪投げ大会"
    assert again.identity() == analyzer.identity()
    with pytest.raises(SetupError, match="not built for unidic"):
        open_analyzer("unidic", user_dictionaries=[compiled]).identity()


def test_user_words_join_the_lexicon(tmp_path, source):
    (tmp_path / "user.csv").write_text(USER_WORD, "utf-8")
    assert words(open_analyzer(source, user_dictionaries=[tmp_path / "user.csv"])) - WORDS == {
        ("輪投げ大会", "わなげたいかい")
    }


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (USER_WORD.replace("一般", "普通名詞"), ":1: no word of the dictionary is tagged"),
        (USER_WORD.replace(",,,,", ",7,7,1,"), ":1: the context ids"),
        (USER_WORD + "猫\n", ":2: this is not a row"),
        ("", "has no words"),
    ],
)
def test_bad_user_dictionaries(tmp_path, source, row, message):
    (tmp_path / "user.csv").write_text(row, "utf-8")
    with pytest.raises(InputError, match=message):
        open_analyzer(source, user_dictionaries=[tmp_path / "user.csv"]).identity()


def test_a_user_dictionary_in_dicrc_joins_the_lexicon_and_the_identity(tmp_path, source):
    folder = shutil.copytree(open_analyzer(source).folder, tmp_path / "compiled")
    before = open_analyzer(folder).identity()
    build([DicRecord("猫舌", 0, 0, 1, "名詞,一般,*,*,*,*,猫舌,ネコジタ,ネコジタ")], folder, folder / "own.dic")
    (folder / "dicrc").write_text(f"; userdic = old.dic\nuserdic = {folder}/own.dic\n" + SOURCE["dicrc"])
    (tmp_path / "more.csv").write_text("猫背,0,0,1,名詞,一般,*,*,*,*,猫背,ネコゼ,ネコゼ", "utf-8")
    analyzer = open_analyzer(folder)
    assert words(analyzer) == WORDS | {("猫舌", "ねこじた")}
    assert analyzer.identity() != before == analyzer.first_identity()
    assert {str(folder / "own.dic"), str(folder / "sys.dic")} <= set(analyzer.source_files())
    both = open_analyzer(folder, user_dictionaries=[tmp_path / "more.csv"]).tokenizer()
    assert [word.reading for word in both.analyze("猫舌 猫背")] == ["ねこじた", "ねこぜ"]


def test_a_cache_that_was_cut_short_is_built_again(tmp_path, source):
    (tmp_path / "more.csv").write_text("猫背,0,0,1,名詞,一般,*,*,*,*,猫背,ネコゼ,ネコゼ", "utf-8")
    analyzer = open_analyzer(source, user_dictionaries=[tmp_path / "more.csv"])
    for path in analyzer.dictionaries[1].path, f"{analyzer.folder}/char.bin":
        os.truncate(path, 100)
    again = open_analyzer(source, user_dictionaries=[tmp_path / "more.csv"])
    assert [word.reading for word in again.tokenizer().analyze("犬 猫背")] == ["いぬ", "ねこぜ"]
