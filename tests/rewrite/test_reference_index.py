import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.errors import InputError, StorageError
from rulec.rewrite import build_index, index
from rulec.rewrite.index import EDGE, open_reference


def test_the_wildcard_finds_what_stands_between_two_contexts(formal):
    reference = open_reference(formal)
    assert reference.fillers("今日", "午", 3) == {"は": 3, "の": 1}
    assert reference.fillers("わ", "しは", 4) == {"た": 1}
    assert reference.fillers(EDGE, "たの", 4) == {"どうし": 2}
    assert reference.fillers("今日", "猫", 4) == {}
    assert reference.attests("今日は午前中")
    assert not reference.attests("今日は午後")


words = st.text("あい亜", min_size=1, max_size=6)


@given(st.lists(st.text("あい亜。", max_size=30), max_size=8), words | st.just(EDGE), words | st.just(EDGE))
def test_the_search_agrees_with_reading_the_whole_corpus(tmp_path_factory, lines, left, right):
    path = tmp_path_factory.getbasetemp() / "random.txt"
    path.write_text("\n".join(["あああ", *lines]), encoding="utf-8")
    text = re.sub("[。\n]+", "\n", f"\n{path.read_text(encoding='utf-8')}\n")
    expected = Counter(f for size in range(1, 5) for f in re.findall(f"(?={left}(.{{{size}}}){right})", text))
    reference = open_reference(path)
    found = reference.fillers(left, right, 4)
    assert {filler: count for filler, count in found.items() if filler} == expected
    assert reference.attests(left) == (left in text)


def test_sorting_in_batches_gives_the_same_bytes(formal, tmp_path, monkeypatch):
    build_index(formal, tmp_path / "whole")
    monkeypatch.setattr(index, "_BATCH", 10)
    build_index([formal], tmp_path / "batched")
    assert (tmp_path / "whole").read_bytes() == (tmp_path / "batched").read_bytes()


def test_common_contexts_are_sampled_in_proportion(tmp_path):
    (tmp_path / "large.txt").write_text("犬が来た。犬が来た。犬が来た。犬も来た。\n" * 5000, encoding="utf-8")
    found = open_reference(tmp_path / "large.txt").fillers("犬", "来", 2)
    assert found.total() < 20_000
    assert found["が"] / found.total() == pytest.approx(0.75, abs=0.01)


def test_width_and_odd_characters_do_not_hide_a_hit(tmp_path):
    (tmp_path / "odd.txt").write_text("\0😀あすの２時に𠮷田とｶﾒﾗを見る\uffff", encoding="utf-8")
    reference = open_reference(tmp_path / "odd.txt")
    assert reference.fillers("の", "時", 2) == {"2": 1}
    assert reference.fillers("と", "を", 3) == {"カメラ": 1}


def test_an_index_of_the_first_version_still_opens():
    reference = open_reference(Path(__file__).parents[1] / "fixtures/reference-index-v1.rulec")
    assert reference.fillers("今日", "午前", 2) == {"は": 3}


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("", "empty"),
        (" \n。\n", "empty"),
        ("Plain English text.\n", "not Japanese"),
        ("今天天气很好。\n", "not Japanese"),
    ],
)
def test_a_useless_reference_is_refused(tmp_path, text, problem):
    (tmp_path / "corpus.txt").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=problem):
        open_reference(tmp_path / "corpus.txt")
    with pytest.raises(InputError, match=problem):
        build_index(tmp_path / "corpus.txt", tmp_path / "index")
    assert not (tmp_path / "index").exists()


def test_the_corpus_is_never_replaced_by_its_index(tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text("これは本です。", encoding="utf-8")
    with pytest.raises(InputError, match="its own inputs"):
        build_index(corpus, corpus)
    assert corpus.read_text(encoding="utf-8") == "これは本です。"


def test_a_truncated_index_names_the_command_that_remakes_it(formal, tmp_path):
    build_index(formal, path := tmp_path / "index")
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(StorageError, match="rulec reference index"):
        open_reference(path)
