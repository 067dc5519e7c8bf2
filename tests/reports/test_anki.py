"""The round trip through Anki itself, which names its note types and fields in the user's language."""

import subprocess
import sys

import pytest

import rulec

pytest_plugins = ["tests.park"]

# Anki's language is set once for a process.
ROUND_TRIP = """
import sys
import anki.lang
anki.lang.set_lang(sys.argv[1])
from anki.collection import Collection, ImportCsvRequest

collection = Collection("deck.anki2")
metadata = collection.get_csv_metadata(path="cards.txt", delimiter=None)
collection.import_csv(ImportCsvRequest(path="cards.txt", metadata=metadata))
for note in map(collection.get_note, collection.find_notes("tag:rulec")):
    print(*note.fields, sep="\\t")
everything = dict(with_html=True, with_tags=True, with_deck=True, with_notetype=True, with_guid=True)
collection.export_note_csv(out_path="notes.txt", limit=None, **everything)
collection.export_card_csv(out_path="fronts.txt", limit=None, with_html=True)
"""


@pytest.mark.parametrize("language", ["ja_JP", "de_DE", "fr_FR", "zh_CN", "en_US"])
def test_anki_fills_both_sides_and_its_exports_are_known_words(park, tmp_path, language):
    pytest.importorskip("anki")
    notes = rulec.anki_notes(rulec.count_words(park, ["犬が走った。", "公園で遊ぶ。"]))
    (tmp_path / "cards.txt").write_text(notes, "utf-8")
    printed = subprocess.check_output([sys.executable, "-Xutf8", "-c", ROUND_TRIP, language], cwd=tmp_path).decode()
    assert printed.splitlines() == [line for line in notes.splitlines() if not line.startswith("#")]
    for export in "notes.txt", "fronts.txt":
        left = rulec.count_words(park, "犬と猫が公園で遊ぶ", known=[tmp_path / export])
        assert [word.word for word in left] == ["猫"]
