import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec import StorageError
from rulec.files.atomic import replacing
from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.strings import StringMap, pack_map

KIND = FileKind("table", 1, "rulec compile")


@pytest.fixture
def path(tmp_path):
    write_sections(tmp_path / "file", KIND, {"名": 1}, {"a": b"123", "b": b""})
    return tmp_path / "file"


def test_round_trip(path):
    file = SectionFile(path, KIND)
    assert (file.meta, bytes(file["a"]), bytes(file["b"]), "c" in file) == ({"名": 1}, b"123", b"", False)


def test_any_cut_or_changed_byte_is_noticed(path):
    data = path.read_bytes()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(StorageError, match="rulec compile"):
                SectionFile(path, KIND)


@pytest.mark.parametrize(
    ("written", "message"),
    [(KIND._replace(version=2), "version 2, newer than the 1"), (KIND._replace(name="model"), "a rulec model")],
)
def test_other_versions_and_kinds_are_named(path, written, message):
    write_sections(path, written, {}, {})
    with pytest.raises(StorageError, match=message):
        SectionFile(path, KIND)


def test_an_interrupted_write_leaves_the_earlier_file(path):
    before = path.read_bytes()
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@given(st.dictionaries(st.text("aあ𠮷\t", max_size=4), st.text("aあ\n\0")))
def test_a_string_map_is_the_dict(mapping):
    stored = StringMap(pack_map("m", mapping), "m")
    assert dict(stored.items()) == mapping
    assert stored.get("a") == mapping.get("a")
