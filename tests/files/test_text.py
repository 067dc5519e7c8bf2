import gzip
import io
import os
import subprocess
import sys
import threading
import tracemalloc
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.errors import InputError
from rulec.files import text as files
from rulec.files.text import read_lines
from rulec.files.verbatim import file_change
from tests.browser import CHROMIUM, browser_tab

LINES = ["輪なげで遊んだ。", "", "ｺｰﾋｰを1杯、表に出す", "plain"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "text"

    def read(data, encoding=None):
        path.write_bytes(data)
        return list(read_lines(path, encoding))

    return read


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_way_of_saving_gives_the_same_lines(read, encoding, end):
    assert read(end.join(LINES).encode(encoding)) == LINES
    assert read(gzip.compress(end.join([*LINES, ""]).encode(encoding))) == LINES


@pytest.mark.parametrize("encoding", [name for name in ENCODINGS if name != "utf-16-be"])
@pytest.mark.parametrize("text", ["猫", "中々", "あい", "東京都知事選挙", "id\tword", "ｱｲｽ珈琲だ"])
@pytest.mark.filterwarnings("ignore:.*in doubt")
def test_one_short_line_is_enough(read, encoding, text):
    assert read(f"{text}\n".encode(encoding)) == [text]


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp"])
@pytest.mark.parametrize("before", [files.CHUNK - 2, files.CHUNK - 1, 5 * files.CHUNK])
def test_japanese_may_come_late(read, encoding, before):
    assert read(("a" * before + "猫が好き\n").encode(encoding)) == ["a" * before + "猫が好き"]


@pytest.mark.parametrize("size", [1, 4, files.CHUNK])
def test_joined_files_lose_their_boms(read, monkeypatch, size):
    monkeypatch.setattr(files, "CHUNK", size)
    assert read("\ufeff猫\r\n\ufeff犬\n\ufeff鳥\ufeff\n".encode()) == ["猫", "犬", "鳥\ufeff"]


@pytest.mark.parametrize(("text", "encoding"), [("ﾌﾗﾜｰ\nﾌｫﾝﾄ\nﾊﾟｰﾄ", "cp932"), ("多分", "euc_jp"), ("ｱｲｳ", "euc_jp")])
def test_half_width_kana_or_kanji_is_in_doubt(read, text, encoding):
    with pytest.warns(UserWarning, match="the encoding is in doubt.*--encoding"):
        assert read(text.encode(encoding)) == text.split()


def test_vendor_characters(read):
    assert read("①の髙橋～\n".encode("cp932"), "Shift_JIS") == ["①の髙橋～"]
    assert read(b"\xad\xa1" + "の話\n".encode("euc_jp")) == ["①の話"]
    assert read("メールの文\n".encode("iso2022_jp")) == ["メールの文"]


def test_a_named_encoding_overrules_and_still_drops_the_bom(read):
    assert read("café".encode("latin-1"), "latin-1") == ["café"]
    assert read("猫".encode("utf-8-sig"), "UTF8") == read("猫".encode("utf-16-le"), "utf-16") == ["猫"]


@pytest.mark.parametrize(
    "text", ["\0", "a\0", "\0a", "ab\0", "\0ab", "a\0b", "猫\0犬", "\0猫", "a\0b\0", "a\x0b\x0c\x1c\x85\u2028b", "😀"]
)
def test_odd_characters_are_just_text(read, text):
    assert read(f"{text}\n".encode()) == [text]


@given(st.lists(st.text("aあ猫ｱ😀é \t\0\x85\u2028", max_size=12), max_size=6), st.sampled_from(["\n", "\r\n", "\r"]))
def test_utf8_comes_back_unchanged(read, lines, end):
    assert read("".join(line + end for line in lines).encode()) == lines


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_where_reads_end_does_not_matter(read, monkeypatch, encoding, size):
    monkeypatch.setattr(files, "CHUNK", size)
    assert read("\r\n".join(LINES).encode(encoding)) == LINES


def test_empty_and_joined_gzip_files(read):
    assert read(b"") == read(gzip.compress(b"")) == read(b"\xef\xbb\xbf") == []
    assert read(gzip.compress(b"a\n") + gzip.compress(b"b\n") + bytes(9)) == ["a", "b"]


@pytest.mark.parametrize(("encoding", "label"), [("utf-8", "UTF-8"), ("cp932", "cp932"), ("euc_jp", "EUC-JP")])
@pytest.mark.parametrize("good", [3, 9000])
def test_a_bad_byte_is_placed(read, encoding, label, good):
    line = "今日は晴れです。\n".encode(encoding)
    with pytest.raises(InputError, match=f"text:{good + 1}: this is not {label}.*--encoding"):
        read(line * good + b"\xff\xff\n" + line)


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (gzip.compress("猫\n".encode() * 9, mtime=0)[:-5], None, "gzip data is cut short"),
        (b"\x1f\x8b not gzip", None, "gzip data is cut short or damaged"),
        ("猫が好き\n犬".encode()[:-1], None, ":2: this is not UTF-8"),
        (b"%PDF-1.7\n", None, "a PDF document, not text"),
        (b"PK\x03\x04", None, "a zip archive"),
        (bytes(range(256)) * 9, None, "this is not"),
        (b"a", "klingon", "no encoding 'klingon'"),
        (b"a", "hex", "no encoding 'hex'"),
    ],
)
def test_what_cannot_be_read_says_why(read, data, encoding, message):
    with pytest.raises(InputError, match=message):
        read(data, encoding)


def test_damaged_euc_jp_is_not_taken_for_half_width_kana(read):
    with pytest.raises(InputError, match=":2: this is not EUC-JP"):
        read("そうですね\n".encode("euc_jp") + "あいさつ\n".encode("euc_jp")[1:])


def test_utf8_does_not_wait_for_the_detector_to_load():
    program = "import sys\nfrom rulec.files.text import read_lines\nlist(read_lines('-'))\nprint(*sys.modules)"
    for text in "猫", "猫\n", "plain\n", "café\n":
        result = subprocess.run([sys.executable, "-c", program], input=text.encode(), capture_output=True, check=True)
        assert b"charset_normalizer" not in result.stdout


def test_folders_and_missing_files(tmp_path):
    with pytest.raises(InputError, match="this is a folder"):
        list(read_lines(tmp_path))
    with pytest.raises(InputError, match="No such file"):
        list(read_lines(tmp_path / "absent"))


def test_long_lines_up_to_the_limit(read, monkeypatch):
    assert read(("あ" * 4_000_000).encode()) == ["あ" * 4_000_000]
    monkeypatch.setattr(files, "MAX_LINE", 100_000)
    with pytest.raises(InputError, match=":2: the line is longer than 100,000"):
        read(b"a\n" + b"b" * 300_000)


def test_memory_does_not_grow_with_the_file(tmp_path):
    (tmp_path / "big").write_bytes(gzip.compress(("あ" * 99 + "\n").encode() * 100_000))
    tracemalloc.start()
    count = sum(1 for _ in read_lines(tmp_path / "big"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 100_000
    assert peak < 2_000_000


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc_jp", "utf-16-le"])
@pytest.mark.parametrize("end", ["\n", "\r"])
def test_a_pipe_is_answered_line_by_line(encoding, end):
    echo = "from rulec.files.text import read_lines\nfor line in read_lines('-'): print(line, flush=True)"
    command, environment = [sys.executable, "-c", echo], os.environ | {"PYTHONUTF8": "1"}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        answers = io.TextIOWrapper(process.stdout, "utf-8")
        for line in ["hi", "猫だ", "", "犬"]:
            os.write(process.stdin.fileno(), (line + end).encode(encoding))
            assert answers.readline() == f"{line}\n"
        watchdog.cancel()


def test_euc_jp_is_read_as_browsers_read_it(read):
    data = b"\xfc\xe2\xf9\xf5\xad\xea\xa1\xc1\x8f\xb0\xa1" + "さんの話です\n".encode("euc_jp")
    assert read(data) == read(data, "x-euc-jp") == read(data, "EUC-JP") == ["髙﨑㈱～丂さんの話です"]


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_every_two_byte_character_of_euc_jp_is_chromiums(read, tmp_path):
    pairs = [list(pair) for pair in product(range(0xA1, 0xFF), repeat=2)]
    with browser_tab(tmp_path) as tab:
        theirs = tab.evaluate(f"{pairs}.map(pair => new TextDecoder('euc-jp').decode(new Uint8Array(pair)))")
    assigned = {bytes(pair): char for pair, char in zip(pairs, theirs, strict=True) if "\ufffd" not in char}
    assert len(assigned) > 7000
    assert read(b"".join(assigned), "euc-jp") == ["".join(assigned.values())]


def test_an_analyzers_dictionary_keeps_its_own_wave_dash(tmp_path):
    (path := tmp_path / "words.csv").write_bytes("あ〜あ,感動詞です\n".encode("euc_jp"))
    assert [list(read_lines(path, files.analyzer_encoding(path, name))) for name in (None, "euc-jp")] == [
        ["あ〜あ,感動詞です"]
    ] * 2


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("size", [5, files.CHUNK])
@pytest.mark.parametrize(
    ("tag", "text", "encoding"),
    [
        ("<meta charset=x-sjis>", "ﾒﾆｭｰ", "cp932"),
        (
            '<!-- <meta charset=sjis> --><META http-equiv="Content-Type" content="text/html; charset=EUC-JP">',
            "多分",
            "euc_jp",
        ),
        ("<meta charset='latin1'>", "café ©", "cp1252"),
        # These were saved again in another encoding, and the tag was left.
        ("<meta charset=Shift_JIS>", "猫が好きです", "utf-8"),
        ("<meta charset=Shift_JIS>", "それはねこです", "euc_jp"),
        ("<meta charset=iso-8859-1>", "猫が好きです", "euc_jp"),
        ("<meta charset=utf-8>", "猫が好きです", "cp932"),
        ("<meta charset=utf-16>", "猫が好きです", "cp932"),
        ("A page may say <meta charset=latin1>.", "猫が好きです", "cp932"),
    ],
)
def test_a_page_may_name_its_encoding(read, monkeypatch, size, tag, text, encoding):
    monkeypatch.setattr(files, "CHUNK", size)
    assert read(f"{tag}\n{text}\n".encode(encoding)) == [tag, text]


@pytest.mark.parametrize(("codec", "name"), [("euc_jp", b"\xfc\xe2\x8f\xb0\xa1"), ("cp932", b"\xfb\xfc")])
def test_a_changed_file_keeps_the_bytes_of_its_other_lines(tmp_path, codec, name):
    (path := tmp_path / "a.txt").write_bytes(name + "さんです\r\nねこがいる\n".encode(codec))
    old = list(read_lines(path))
    assert file_change(path, old, [(1, 0, 2, "猫")], None).new == name + "さんです\r\n猫がいる\n".encode(codec)
