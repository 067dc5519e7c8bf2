"""Whole lexicons, against the tokenizers and against their own source."""

import gc
from pathlib import Path

import pytest

from rulec.analyzers.mecab_dic import CompiledDictionary

TEXT = (
    "政府は二十日、来年度の予算案を閣議で決定した。物価の動きが激しく、家計への負担は重くなっている。"
    "首相は記者団に「静かな環境で話し合いたい」と述べたが、野党の議員は来なかった。山田さんはそれを信じていない。"
)


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("ipadic", 250_000),
        ("jumandic", 280_000),
        ("unidic", 320_000),
        ("sudachi", 600_000),
        ("juman", 280_000),
        ("chasen", 230_000),
    ],
)
def test_the_lexicon_describes_words_as_the_tokenizer_does(analyzer_of, tokenizer_of, name, least):
    found = {word._replace(surface=word.base) for word in tokenizer_of(name).analyze(TEXT) if word.pos != "number"}
    lexicon = list(analyzer_of(name).lexicon())
    assert len(lexicon) > least
    assert all(word.surface == word.base for word in lexicon)
    assert len(found) > 40
    assert found.difference(lexicon) == set()


@pytest.fixture(autouse=True)
def no_garbage_collection():
    gc.disable()  # it would double the time
    yield
    gc.enable()


@pytest.mark.parametrize("name", ["ipadic", "jumandic"])
def test_readings_from_inflected_forms_agree_with_the_base_forms_own(analyzer_of, name):
    analyzer = analyzer_of(name)
    own, derived = set(), set()
    for record in analyzer.dictionaries[0].records():
        if not record.feature.startswith("名詞"):
            word = analyzer.tagset.decode(record.surface, record.feature)
            uninflected = record.surface in (word.base, word.base + "だ", word.base + "たる")
            (own if uninflected else derived).add((word.base, word.reading))
    assert len(derived) > 10_000
    assert derived <= own


def test_the_double_array_gives_back_the_source_csv():
    source, compiled = Path("/usr/share/mecab/dic/ipadic"), Path("/var/lib/mecab/dic/ipadic/sys.dic")
    if not compiled.exists():
        pytest.skip("mecab-ipadic is not installed")
    rows = {row for file in source.glob("*.csv") for row in file.read_text("euc_jp").splitlines()}
    assert {",".join(map(str, record)) for record in CompiledDictionary(str(compiled)).records()} == rows
