"""Many texts at once give what each gives alone."""

import gzip
import itertools
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.link import engine as linker_module
from rulec.link import scanner

pytest_plugins = ["tests.park"]

NEWS = (Path(__file__).parents[2] / "examples/news.txt").read_text("utf-8").splitlines()
FRAGMENTS = [
    *"腹がたい4月額汗の。😀\0 ・しを",
    "立っ",
    "経済",
    "成長",
    "ﾊﾟｽ",
    "經濟",
    "すごーー",
    "ない",
    "遅れ",
    "早く",
]
batches = st.lists(st.lists(st.sampled_from(FRAGMENTS), max_size=10).map("".join) | st.text(max_size=8), max_size=6)


@pytest.fixture(scope="module", autouse=True)
def always_in_bulk():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(linker_module, "_BULK", 0)
        yield


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table, unlinked=True)


def assert_alike(linker, texts):
    assert list(linker.link_many(texts)) == [linker.link(text) for text in texts]


@given(batches)
def test_any_texts(linker, texts):
    assert_alike(linker, texts)


@pytest.mark.parametrize(("name", "lines"), [("news", 150), ("chat", 6000)])
def test_real_texts(linker, shared, name, lines):
    with gzip.open(shared / f"data/{name}.txt.gz", "rt", encoding="utf-8") as file:
        assert_alike(linker, list(itertools.islice(file, lines)))


def test_forgetting_the_caches_changes_nothing(jmdict_table, monkeypatch):
    monkeypatch.setattr(scanner, "MAX_LOAD", 100)
    monkeypatch.setattr(linker_module, "_AT_ONCE", 100)
    assert_alike(rulec.load(jmdict_table), NEWS * 2)


def test_a_least_confidence(jmdict_table):
    assert_alike(rulec.load(jmdict_table, min_confidence=0.9), [*NEWS, "彼は顔が広い"])


def test_overrides_and_the_published_method(park_table, park_paper_table, write):
    overrides = write("overrides.txt", "word 推し活\nspell 交通の渋滞 110\nforbid 犬\n")
    for table in park_table, park_paper_table:
        assert_alike(rulec.load(table, overrides=overrides), ["推し活で交通の渋滞と交通渋滞。", "", "犬と猫の舞台裏"])


@pytest.mark.parametrize("analyzer", ["jumandic", "unidic", "sudachi"])
def test_other_analyzers(park_table_for, analyzer):
    table = park_table_for(analyzer)
    assert_alike(rulec.load(table, unlinked=True), [*NEWS, "遊びが すごーーい。交通渋滞で走り疲れた"])
