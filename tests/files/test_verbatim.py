"""Edits change only their own bytes, and their diff makes the same change."""

import random
import subprocess

import pytest

from rulec.errors import InputError
from rulec.files.patches import unified_diff
from rulec.files.text import read_lines
from rulec.files.verbatim import file_change

CHANGES = [
    ("ブラウザ", "ブラウザー"),
    ("Ｗｅｂ", "Web"),
    ("行なう", "行う"),
    ("web", "ウェブ"),
    ("うえ", "上"),
    ("仮想 ", "仮想"),
]
# Python would write each of these characters with other bytes.
ODD_BYTES = {"cp932": [b"\xfb\xfc", b"\x87\x90", b"\xfa\x4a"], "euc-jp": [b"\xad\xf0"]}
ENCODINGS = ["utf-8", "cp932", "euc-jp", "iso2022_jp", "utf-16-le", "utf-16-be", "utf-32-le"]


def generated(choices, encoding):
    """The bytes before and after, and the edits."""
    is_unicode = encoding.startswith("utf")
    start = "\ufeff" * (is_unicode and (encoding != "utf-8" or choices.random() < 0.5))
    kept = ["の", "a ", "\t", "表", *["𠮷", "\u2028"] * is_unicode]
    pairs, edits = [(start, start)], []
    for line in range(count := choices.randint(1, 20)):
        pairs.append(("これは", "これは"))
        column = 3
        for _ in range(choices.randint(0, 4)):
            is_edit = choices.random() < 0.3
            old, new = choices.choice(CHANGES) if is_edit else [choices.choice(kept + ODD_BYTES.get(encoding, []))] * 2
            length = len(old) if isinstance(old, str) else 1
            edits += [(line, column, column + length, new)] * is_edit
            pairs.append((old, new))
            column += length
        pairs.append([choices.choice(["\n", "\r\n", "\r\n", "\r", *[""] * 4 * (line == count - 1)])] * 2)

    def encoded(parts):
        if encoding == "iso2022_jp":
            return "".join(parts).encode(encoding)
        return b"".join(part if isinstance(part, bytes) else part.encode(encoding) for part in parts)

    return *map(encoded, zip(*pairs, strict=True)), edits


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_only_the_bytes_of_the_edits_change(tmp_path, encoding):
    choices, path = random.Random(encoding), tmp_path / "a.txt"
    for _ in range(100):
        old, new, edits = generated(choices, encoding)
        path.write_bytes(old)
        assert file_change(path, list(read_lines(path, encoding)), edits, encoding) == (path, old, new)


@pytest.mark.parametrize("tool", [["git", "apply"], ["patch", "-p1"]], ids=["git", "patch"])
def test_a_diff_makes_the_same_change(tmp_path, monkeypatch, tool):
    monkeypatch.chdir(tmp_path)
    choices, changes = random.Random(0), []
    for number in range(70):
        encoding = ENCODINGS[number % len(ENCODINGS)]
        old, _, edits = generated(choices, encoding)
        path = tmp_path / choices.choice(["{}.txt", "第 {} 章.md", '"{}\t\\.md']).format(number)
        path.write_bytes(old)
        if edits:
            changes.append(file_change(path, list(read_lines(path, encoding)), edits, encoding))
    subprocess.run(tool, input=b"".join(map(unified_diff, changes)), check=True, capture_output=True)
    assert [each.path.read_bytes() for each in changes] == [each.new for each in changes]


def test_a_spelling_that_the_encoding_lacks_is_refused(tmp_path):
    (path := tmp_path / "a.txt").write_bytes("叱る".encode("cp932"))
    with pytest.raises(InputError, match="cannot be saved in cp932"):
        file_change(path, ["叱る"], [(0, 0, 2, "𠮟る")], "cp932")


def test_a_file_that_reads_differently_now_is_refused(tmp_path):
    (path := tmp_path / "a.txt").write_bytes("ブラウザ\n続き".encode())
    with pytest.raises(InputError, match="changed while"):
        file_change(path, ["ブラウザ"], [(0, 0, 4, "ブラウザー")], None)
