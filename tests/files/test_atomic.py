import pytest

from rulec.errors import InputError, StorageError
from rulec.files.atomic import check_writable, write_text
from rulec.files.sections import FileKind, write_sections


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_a_replaced_file_keeps_its_mode(tmp_path, mode):
    write_text(path := tmp_path / "out", "old")
    path.chmod(mode)
    write_text(path, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", mode)


def test_no_name_of_an_input_is_writable(tmp_path):
    (source := tmp_path / "source").write_text("犬")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "hard").hardlink_to(source)
    for name in "source", "soft", "hard", "new":
        with pytest.raises(InputError, match="one of its own inputs"):
            check_writable(tmp_path / name, [None, "-", source, tmp_path / "new"])


@pytest.mark.parametrize("name", ["", "new/", "new/.", "file/new"])
def test_a_folder_is_no_output(tmp_path, name):
    (tmp_path / "file").touch()
    with pytest.raises(StorageError, match="folder"):
        check_writable(f"{tmp_path}/{name}")


@pytest.mark.parametrize(
    ("name", "data", "kind", "allowed"),
    [
        ("a.txt", b"", "table", True),
        ("a.rulec", b"\x89RUL", "table", True),
        ("a.txt", "犬が走る\n".encode(), "table", False),
        ("a.txt", "犬が走る\n".encode("cp932"), "html", False),
        ("a.xlsx", b"PK\x03\x04", "pairs", False),
        ("a.tsv", b"id\tword\n", "pairs", False),
        ("a.tsv", b"feature\tcost\n", "pairs", False),
        ("a.csv", '"variant","standard"\r\n'.encode("utf-16"), "pairs", True),
        ("a.csv", "犬,1,1,-5,名詞\n".encode(), "dictionary-csv", True),
        ("a.csv", "犬,いぬ\n".encode(), "dictionary-csv", False),
        ("a.html", b"<svg>", "html", False),
        ("index.html", "<!DOCTYPE html>\n<title>日記 · rulec</title>\n<p>rulec を試した".encode(), "html", False),
        ("index.htm", "<p>日記".encode("cp932"), "html", False),
        ("logo.svg", b'<svg xmlns="http://www.w3.org/2000/svg" width="9"><style>a {}</style></svg>', "svg", False),
    ],
)
def test_only_a_file_of_the_same_kind_is_replaced(tmp_path, name, data, kind, allowed):
    (path := tmp_path / name).write_bytes(data)
    if allowed:
        check_writable(path, kind=kind)
    else:
        with pytest.raises(InputError, match="would replace a file that is not"):
            check_writable(path, kind=kind)


def test_an_index_is_not_a_table(tmp_path):
    write_sections(path := tmp_path / "a.rulec", FileKind("reference index", 1, ""), {}, {})
    check_writable(path, kind="index")
    with pytest.raises(InputError, match="not a table"):
        check_writable(path, kind="table")
