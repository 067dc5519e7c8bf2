"""Folders and archives, wherever texts are taken."""

import gzip
import io
import json
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

import rulec
from rulec.files import archives
from rulec.files.folders import text_files
from tests.files.test_documents import STORY, readable

pytest_plugins = ["tests.park"]

BOOK = {
    "第10話.txt": "机".encode("cp932"),
    "第2話.md": "# 猫\n`犬`".encode(),
    "付録/a.txt.gz": gzip.compress("公園".encode()),
    "挿絵.png": b"\x89PNG",
    ".git/x.txt": b"x",
    "__MACOSX/._a.txt": b"\0\5",
}


def packed(folder, files, kind):
    root = folder / "book"
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(data)
    return root if kind == "folder" else shutil.make_archive(str(root), kind, root)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("kind", ["folder", "zip", "tar", "gztar"])
def test_the_texts_are_read_in_order_each_in_its_own_format(run, park_table, tmp_path, kind):
    path = packed(tmp_path, BOOK, kind)
    assert readable(rulec.read_document(path)) == ["公園", "猫", "机"]
    printed = run("lookup", park_table, path, "--format", "jsonl", "--workers", "2").stdout
    found = [(each["file"], len(each["matches"])) for each in map(json.loads, printed.splitlines())]
    names = ["付録/a.txt.gz", "第2話.md", "第2話.md", "第10話.txt"]
    assert found == [(f"{path}/{name}", count) for name, count in zip(names, [1, 1, 0, 1], strict=True)]


@pytest.mark.parametrize(
    "command",
    ["words", "classes", "coverage", "unify", "unify --fix", "lookup --format html", "normalize", "analyze"],
)
def test_a_download_gives_what_its_text_gives(run, park_table, tmp_path, command):
    name, *options = command.split()
    download = packed(tmp_path, {"a.txt": STORY.replace("山道", "公園").encode("cp932"), "fig.png": b"\x89PNG"}, "zip")
    table = [] if name in ("normalize", "analyze") else [park_table]
    direct, zipped = (run(name, *table, path, *options).stdout for path in (tmp_path / "book/a.txt", download))
    assert "公園" in direct or name in ("classes", "coverage", "unify")
    assert zipped.replace("book.zip", "book") == direct


def test_a_corpus_may_be_a_folder(run, tmp_path):
    folder = packed(tmp_path, {"a.txt": "犬 が 走る 。\n".encode(), "b.txt": "猫 が 鳴く 。\n".encode()}, "folder")
    run("segmenter", "train", folder, "-o", tmp_path / "a.model")
    assert len(run("segmenter", "run", tmp_path / "a.model", folder).stdout.splitlines()) == 2
    run("reference", "index", folder, "-o", tmp_path / "a.rulec")
    (tmp_path / "words.txt").write_text("犬\n猫\n", "utf-8")
    run("compile", "--thesaurus", tmp_path / "words.txt", "--method", "paper", "--corpus", folder, "-o", tmp_path / "t")


def test_what_is_taken_depends_on_the_kind_of_input(run, park_table, tmp_path):
    folder = packed(
        tmp_path, {"a.jsonl": '{"t": "犬"}'.encode(), "b.csv": "t\n猫".encode(), "c.txt": "子供".encode()}, "folder"
    )
    for options, word in (["--field", "t"], "犬"), (["--column", "t"], "猫"), ([], "子供"):
        result = run("words", park_table, folder, *options)
        assert [row.split(",")[1] for row in result.stdout.splitlines()[1:]] == [word]
        assert "2 of its files were left out" in result.stderr


def test_a_folder_of_downloads_with_names_from_windows(tmp_path):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("./XXXX.txt", "犬")
    (tmp_path / "a.zip").write_bytes(buffer.getvalue().replace(b"XXXX", "羅生".encode("cp932")))
    assert list(map(str, text_files(tmp_path))) == [f"{tmp_path}/a.zip/./羅生.txt"]


def test_output_in_the_folder_is_not_read(run, park_table, tmp_path):
    folder = packed(tmp_path, {"a.txt": "犬".encode(), "mine.html": "<p>猫".encode()}, "folder")
    first, second = (run("coverage", park_table, folder, "--html", folder / "report.html").stdout for _ in range(2))
    assert first == second
    assert "would replace" in run("coverage", park_table, folder, "--html", folder / "mine.html", ok=False).stderr
    with (folder / "out.txt").open("w") as output:
        command = [sys.executable, "-m", "rulec", "lookup", park_table, folder, "--format", "jsonl"]
        subprocess.run(command, stdout=output, check=True)
    assert len((folder / "out.txt").read_bytes().splitlines()) == 2


def test_a_member_cannot_be_changed_in_place(run, jmdict_table, tmp_path):
    path = packed(tmp_path, {"a.txt": "サーバーとサーバーとサーバを使う。".encode()}, "zip")
    before = (tmp_path / "book.zip").read_bytes()
    assert "uncompressed" in run("unify", jmdict_table, path, "--fix", "--in-place", ok=False).stderr
    assert (tmp_path / "book.zip").read_bytes() == before
    run("unify", jmdict_table, tmp_path / "book", "--fix", "--in-place")
    assert (tmp_path / "book/a.txt").read_text("utf-8") == "サーバーとサーバーとサーバーを使う。"


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_refusals(tmp_path, monkeypatch, kind):
    def refused(path, message):
        with pytest.raises(rulec.InputError, match=message):
            list(rulec.read_document(path))

    refused(packed(tmp_path / "pictures", {"a.png": b"1", "b.png": b"2"}, kind), "no text in this archive")
    refused(tmp_path / "pictures/book", "no text in this folder")
    refused(packed(tmp_path / "bomb", {"a.txt": bytes(40 << 20)}, kind), "would unpack to .*the limits are")
    refused(packed(tmp_path / "word", {"[Content_Types].xml": b"", "a.txt": b"a"}, kind), "not text")
    refused(packed(tmp_path / "bad", {"a.txt": "犬が走る\n".encode() + b"\xff"}, kind), r"/a\.txt:2: this is not UTF-8")
    with open(packed(tmp_path / "cut", {"a.txt": str(list(range(9999))).encode()}, kind), "r+b") as file:  # noqa: PTH123
        file.truncate(9000)
    refused(file.name, "cut short or damaged")
    monkeypatch.setattr(archives, "MAX_MEMBERS", 2)
    refused(packed(tmp_path / "many", BOOK, kind), "over 2 members")


def test_links_and_odd_names_in_a_tar_reach_nothing(tmp_path):
    (tmp_path / "secret.txt").write_text("秘密", "utf-8")
    with tarfile.open(tmp_path / "a.tar", "w") as archive:
        link, file = tarfile.TarInfo("link.txt"), tarfile.TarInfo("../up.txt")
        link.type, link.linkname, file.size = tarfile.SYMTYPE, str(tmp_path / "secret.txt"), 3
        archive.addfile(link)
        archive.addfile(file, io.BytesIO("犬".encode()))
    assert list(rulec.read_document(tmp_path / "a.tar")) == ["犬"]
