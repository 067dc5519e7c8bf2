"""What the pages with figures share."""

import base64
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markupsafe import escape

from rulec.cli.options import titles
from rulec.reports.counting.columns import linked_words
from rulec.reports.page.example_lines import ExampleLines
from rulec.reports.page.figures import fitted, fitted_words, svg_address, text_width, wrapped
from rulec.reports.wording import percent

pytest_plugins = ["tests.park"]

ANY_TEXT = st.text(st.characters() | st.sampled_from("犬 <&\0\x1b\ud800\uffff"))


@given(ANY_TEXT, st.integers(20, 200))
def test_text_is_fitted_and_wrapped_within_its_width(text, width):
    lines = list(wrapped(text, width, 10))
    assert "".join("".join(lines).split()) == "".join(text.split())
    for line in (*lines, fitted(text, width, 10), fitted_words(text.split(), width, 10)):
        assert text_width(line, 10) <= width + 1e-6


@given(ANY_TEXT)
def test_a_saved_figure_is_xml_whatever_its_text(text):
    address = svg_address(f'<svg xmlns="http://www.w3.org/2000/svg"><a href="#x"><text>{escape(text)}</text></a></svg>')
    (group,) = ElementTree.fromstring(base64.b64decode(address.partition(",")[2]))
    assert group.tag.endswith("}g") and not group.attrib
    assert len(group[0].text or "") == len(text)


def test_each_thing_keeps_its_first_different_lines(park):
    examples = ExampleLines()
    for lines in (["犬と犬", "犬と犬"], ["猫と" * 15 + "犬。", "犬だ"]):
        (words,) = linked_words(park, lines)
        dogs = np.flatnonzero([words.uses[use].key[1] == "犬" for use in words.use])
        examples.add(words, np.full(len(dogs), 7), dogs)
    assert examples.of(7) == [("", "犬", "と犬"), ("…" + "猫と" * 10, "犬", "。")]
    assert not examples.of(8)


def test_a_pair_is_marked_twice(park):
    (words,), examples = linked_words(park, "犬と猫だ"), ExampleLines()
    (cat,) = np.nonzero(words.start == 2)
    examples.add(words, np.array([0]), cat, np.array([0]))
    assert examples.of(0) == [("", "犬", "と", "猫", "だ")]


@pytest.mark.parametrize(
    ("files", "others", "columns", "expected"),
    [
        (["x/a.txt"], ["y/b.txt"], None, ("a.txt", "b.txt")),
        (["2023/may/a.txt", "b.txt"], ["2024/may/a.txt"], None, ("2023/may/a.txt and 1 more", "2024/may/a.txt")),
        (["-"], ["a.csv"], ["理由"], ("standard input (理由)", "a.csv (理由)")),
        (["x/"], [], None, ("x", "")),
    ],
)
def test_titles_tell_two_corpora_apart(files, others, columns, expected):
    assert titles(files, others, columns) == expected


def test_a_share_is_not_rounded_to_none_or_to_all():
    assert list(map(percent, (0, 0.01, 50, 99.99, 100))) == ["0.0%", "<0.1%", "50.0%", ">99.9%", "100.0%"]
