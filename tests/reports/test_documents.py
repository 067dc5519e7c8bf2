"""Reports on marked-up documents count and show only the readable text."""

import json

import pytest

import rulec
from rulec.formats.inputs import Inputs

pytest_plugins = ["tests.park"]

PAGE = '<p class="机">黒い<b>犬</b>と<code>机</code>猫</p>\n'


def test_each_line_knows_its_file(write):
    first, second = write("a.md", "犬\n\n`猫`"), write("b.txt", "机")
    lines = list(Inputs([first, second]).lines())
    assert [(line.number, line.file, line.file_line) for line in lines[2:]] == [(3, str(first), 3), (4, str(second), 1)]


def test_a_document_has_no_fields(write):
    with pytest.raises(rulec.InputError, match="two kinds"):
        Inputs(write("a.html", PAGE), format="html", field="text")


@pytest.mark.parametrize(
    ("name", "options", "desks"),
    [("a.html", [], 0), ("a.txt", ["--input-format", "html"], 0), ("a.html", ["--input-format", "text"], 2)],
)
def test_markup_is_not_counted(run, park_table, write, name, options, desks):
    record = json.loads(run("coverage", park_table, write(name, PAGE), "--format", "json", *options).stdout)
    assert (
        record["count"]["exact"]
        == rulec.coverage(rulec.load(park_table), "黒い犬と猫").to_dict()["count"]["exact"] + desks
    )


def test_a_concordance_shows_the_readable_text(park, write):
    dog, cat = rulec.find_class(park, rulec.read_document(write("a.html", PAGE)), "動物")
    assert (dog.before, dog.surface, dog.after) == ("黒い", "犬", "と机猫")
    assert PAGE[cat.start : cat.end] == "猫"


def test_the_page_shows_the_readable_text(run, park_table, write, tmp_path):
    run("coverage", park_table, write("a.html", PAGE), "--html", tmp_path / "page.html")
    assert "&lt;" not in (tmp_path / "page.html").read_text()


def test_spaces_inside_words_can_be_ignored(run, park_table):
    assert "庭園" in run("classes", park_table, "--ignore-spaces", stdin="公 園").stdout
