"""The one MeCab that all the tokenizers of a process share."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rulec.analyzers import open_analyzer


@pytest.mark.parametrize("text", ["ことっ", "よろしくでっす。", "犬 ことっ でっす まっ", "ことっ" * 300])
def test_jumandics_broken_words_are_never_used(tokenizer_of, text):
    tokenizer = tokenizer_of("jumandic")
    surfaces = [word.surface for word in tokenizer.analyze(text)]
    assert "".join(surfaces) == text.replace(" ", "")
    [rows] = tokenizer.codes([text])
    assert [row.partition("\t")[0] for row in rows] == surfaces


@pytest.mark.parametrize("name", ["ipadic", "sudachi"])
def test_more_tokenizers_map_no_more_dictionaries(name):
    if not (maps := Path("/proc/self/maps")).exists():
        pytest.skip("this system does not list a process's maps")
    kept, counts = [], []
    for _ in range(4):
        analyzer = open_analyzer(name)
        kept += [analyzer, analyzer.identity(), analyzer.tokenizer()]
        counts.append(maps.read_text().count(".dic\n"))
    assert counts[0] >= counts[-1] > 0


def test_threads_do_not_see_one_anothers_text(analyzer_of):
    texts = [f"{number}匹の犬が{'公園で' * (number % 7)}遊んだ。" for number in range(8)]

    def surfaces(text):
        analyze = analyzer_of("ipadic").tokenizer().analyze
        return {"".join(word.surface for word in analyze(text)) for _ in range(1000)}

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(surfaces, texts)) == [{text} for text in texts]
