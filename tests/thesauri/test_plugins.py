import pytest

from rulec.errors import SetupError
from rulec.thesauri import open_thesaurus

PLUGIN = """
from pathlib import Path
from rulec.lexicon import Entry, Form
from rulec.thesauri import Thesaurus

def load(path, encoding):
    words = ["内蔵"] if path == "stars" else Path(path).read_text("utf-8").split("*")
    if path == "stars" or len(words) > 1:
        return Thesaurus(path, "stars", [Entry(word, (Form(word),)) for word in words])
"""


def test_a_loader_from_another_package(load, tmp_path, monkeypatch):
    (tmp_path / "star_loader.py").write_text(PLUGIN, "utf-8")
    (package := tmp_path / "star_loader-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: star-loader\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[rulec.thesauri]\nstars = star_loader:load\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert list(load("猫*犬").entries) == ["猫", "犬"]
    assert load("猫\n犬").format == "table"
    assert [entry.id for entry in open_thesaurus("stars").entries] == ["内蔵"]
    with pytest.raises(SetupError, match="the plugin stars failed"):
        load("猫".encode("cp932"))
