"""The chance that an entry's sense or class is right. Nothing tells the two classes of the park's 遊ぶ apart."""

import json

import pytest

import rulec
from rulec.formats import match_rows
from rulec.link import is_compiled, templates
from rulec.link.linker import engine_of

pytest_plugins = ["tests.park"]


def meanings(linker, text):
    return [(entry.class_, entry.confidence, entry.sense_confidence) for entry in linker.link(text)[0].entries]


def test_an_only_class_is_certain_however_doubtful_its_entry(park):
    (_, first, first_class), (_, second, second_class) = meanings(park, "額")
    assert 1 > first > second
    assert first_class == second_class == 1.0


def test_classes_share_their_entry(park):
    assert meanings(park, "遊んだ")[0][::2] == ("1.11", 0.5)
    assert [row["sense_confidence"] for row in match_rows(park, "犬と遊んだ")] == [1.0, 0.5]


def test_it_follows_confidence_in_json_and_is_no_item_of_the_tuple(park):
    (entry,) = park.link("遊んだ")[0].entries
    assert list(entry.to_dict())[-3:] == ["class", "confidence", "sense_confidence"]
    assert len(entry) == 9


def test_senses(jmdict_table):
    linker = rulec.load(jmdict_table)
    price, _ = (match.entries[0] for match in linker.link("値段が高い"))
    assert price.sense_confidence is None
    assert "sense_confidence" not in price.to_dict()
    clear, vague = (linker.link(text)[-1].entries[0] for text in ("本を読んでいる", "曲がる"))
    assert (clear.sense, vague.headword) == (3, "曲がる")
    assert 0.2 < vague.sense_confidence < 0.9 < clear.sense_confidence


@pytest.mark.parametrize("uncompiled", ["", "1"])
@pytest.mark.parametrize(("target", "expected"), [("102", ("1.11", 1.0, 0.5)), ("102#3.20", ("3.20", 1.0, 1.0))])
def test_an_override_is_certain_only_of_what_it_names(park_table, write, monkeypatch, target, expected, uncompiled):
    monkeypatch.setenv("RULEC_NO_COMPILE", uncompiled)
    linker = rulec.load(park_table, overrides=write("overrides.txt", f"link 遊ぶ {target}\n"))
    assert meanings(linker, "遊んだ") == [expected]


def test_fixed_links_choose_no_class(park_paper_table):
    linker = rulec.load(park_paper_table)
    assert meanings(linker, "遊んだ") == [(None, 1.0, None)]
    assert meanings(linker, "犬") == [("4.20", 1.0, 1.0)]


@pytest.mark.skipif(not is_compiled(), reason="the loop is not compiled")
def test_stored_templates_have_a_hole_for_it(park_table, monkeypatch):
    monkeypatch.delattr(templates, "entry_template")
    (written,) = engine_of(rulec.load(park_table)).json_batch(["犬と遊んだ"])
    assert [match["entries"][0]["sense_confidence"] for match in json.loads(written)] == [1.0, 0.5]
