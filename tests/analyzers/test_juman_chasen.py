"""JUMAN's and ChaSen's lexicon files, and programs that fail."""

import sys

import pytest

from rulec.analyzers import open_analyzer
from rulec.analyzers.program import Program
from rulec.errors import InputError, SetupError

JUMAN = """; a comment with ( in it
(名詞 (普通名詞
  ((読み いぬ)(見出し語 犬 (いぬ 1.6))(意味情報 "代表表記:犬/いぬ カテゴリ:動物;(家畜)"))
  ((読み ねこ)(見出し語 猫))))
(形容詞 ((読み しずかだ)(見出し語 静かだ)(活用型 ナ形容詞)))
(連語 ((動詞 ((読み うごく)(見出し語 動く)(活用型 子音動詞カ行)(活用形 *)))
       (助詞 (終助詞 ((読み よ)(見出し語 よ))))) 0.5)
"""
CHASEN = """(品詞 (形容詞 自立)) ((見出し語 (淋しい 2758)) (読み {サビシ/サミシ}イ) (活用型 形容詞・イ段) )
(品詞 (記号 括弧開)) ((見出し語 ("(" 3417)) (読み "(") )
(品詞 (記号 一般)) ((見出し語 (\\" 3257)) (読み \\") )
(品詞 (記号 空白)) ((見出し語 (　 1)) (読み 　) )
"""


def words(tmp_path, text, encoding):
    (tmp_path / "words.dic").write_text(text, encoding, newline="\r\n")
    return {(word.base, word.reading, word.pos, word.curated) for word in open_analyzer(tmp_path).lexicon()}


@pytest.mark.parametrize("encoding", ["utf-8", "euc_jp", "cp932", "utf-16"])
def test_lexicon_files(tmp_path, encoding):
    assert words(tmp_path, JUMAN, encoding) == {
        ("犬", "いぬ", "noun", "犬"),
        ("いぬ", "いぬ", "noun", "犬"),
        ("猫", "ねこ", "noun", ""),
        ("静か", "しずか", "adjectival", ""),
        ("動く", "うごく", "verb", ""),
        ("動き", "うごき", "noun", ""),
        ("よ", "よ", "particle", ""),
    }
    symbols = {(symbol, "", "symbol", "") for symbol in '("　'}
    assert words(tmp_path, CHASEN, encoding) == {("淋しい", "さびしい", "adjective", ""), *symbols}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (JUMAN + "(名詞 (普通名詞\n", ":8: this list is never closed"),
        (JUMAN + ")", ":8: \\) stands outside"),
        (JUMAN + "(名詞 ((読み いぬ)))", ":8: this is not a word"),
        (CHASEN + "((読み イヌ))", ":5: this is not a word"),
        ("(" * 100_000, ":1: lists are nested"),
    ],
    ids=["open", "closed", "juman", "chasen", "deep"],
)
def test_faults_are_named_with_their_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        words(tmp_path, text, "utf-8")


def test_chasen_by_its_folder_or_its_settings(analyzer_of):
    for path in "/var/lib/chasen/dic/debian", "/etc/chasenrc":
        assert analyzer_of(path).identity() == analyzer_of("chasen").identity()
        assert analyzer_of(path).tokenizer().analyze("遊んだ")[0].base == "遊ぶ"


def test_a_missing_program_names_the_install_command(tmp_path, monkeypatch):
    (tmp_path / "words.dic").write_text(JUMAN, "utf-8")
    (tmp_path / "jumanrc").write_text("(辞書ファイル .)", "utf-8")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SetupError, match="apt-get install juman juman-dic"):
        open_analyzer(tmp_path).tokenizer()


FRAIL = """
import sys, time
for line in sys.stdin.buffer:
    line = line.decode().strip()
    if "死" in line:
        sys.exit(1)
    if "眠" in line:
        time.sleep(60)
    sys.stdout.buffer.write("\\n".join([*line, "EOS\\n"]).encode())
    sys.stdout.flush()
"""


def test_a_crash_loses_only_the_character_that_causes_it():
    program = Program([sys.executable, "-c", FRAIL], "utf-8", "")
    with pytest.warns(UserWarning, match="crashed on '死'"):
        assert program.rows("犬が死ぬ") == ["犬", "が", "ぬ"]
    assert program.rows("猫") == ["猫"]


def test_a_hang_loses_one_line():
    program = Program([sys.executable, "-c", FRAIL], "utf-8", "", timeout=2)
    with pytest.warns(UserWarning, match="hung"):
        assert program.rows("犬が眠る") == []
    assert program.rows("猫") == ["猫"]


def test_a_program_that_never_works_fails_at_once():
    with pytest.raises(SetupError, match="Mend it"):
        Program([sys.executable, "-c", "print('EOS')"], "utf-8", "Mend it")
