"""The two loops give the same links, however they are called and whatever they have remembered."""

import gzip
import importlib
import itertools
import json
import os
from functools import cache
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.files.sections import SectionFile, write_sections
from rulec.link import describing, engine, is_compiled, worker
from rulec.link.columns import LinkKinds, PlainColumns
from rulec.link.linker import engine_of
from rulec.link.plain.loop import PlainLoop
from rulec.link.records import EVERY_WORD, Selection
from rulec.table.file import KIND

pytest_plugins = ["tests.park"]

NEWS = (Path(__file__).parents[2] / "examples/news.txt").read_text("utf-8").splitlines()
PLAIN = [
    *"腹がたい4月額汗の。・しを森",
    "立っ",
    "経済",
    "成長",
    "ない",
    "遅れ",
    "早く",
    "さん",
    "ダニー",
    "お",
    "守り",
    "％",
    "ロ",
    "サーバー",
    " ",
]
UNUSUAL = [*"😀\0\n", "ﾊﾟｽ", "經濟", "すごーー", "#(", "頷《うなず》い"]
plain_texts = st.lists(st.sampled_from(PLAIN), min_size=1, max_size=10).map("".join)
batches = st.lists(
    st.lists(st.sampled_from(PLAIN + UNUSUAL), max_size=10).map("".join) | st.text(max_size=8), max_size=6
)


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table, unlinked=True)


SELECTIONS = [
    Selection(unlinked=True),
    Selection(top=1, inner=False),
    Selection(top=2, min_confidence=0.9, unlinked=True),
    Selection(min_confidence=0.99),
    Selection(in_context=False),
]
needs_compiled = pytest.mark.skipif(not is_compiled(), reason="the loop is not compiled")
plain_twin = cache(PlainLoop)


def compare_twins(linker, texts):
    """Every step of the two loops, on the same words. Returns the number of links."""
    engine, count = engine_of(linker), 0
    with engine.worker() as own:
        batch = own.analyze(texts, list(map(engine._pieces, texts)))
        compiled, plain = own.loop, plain_twin(own.vocabulary)
        pieces = [piece.text for piece in batch.pieces]
        numbers = batch.numbers
        if (outputs := own.tokenizer.outputs(pieces)) is not None:
            numbers = compiled.number(outputs)
            assert numbers == plain.number(outputs)
        text = "\n".join(["", *pieces, ""])
        assert compiled.scan(numbers, text) == plain.scan(numbers, text)
        for _, piece, numbers in batch.by_piece():
            for selection in SELECTIONS:
                links = compiled.link(numbers, selection)
                assert links == plain.link(numbers, selection), (piece.text, selection)
                count += len(links)
            links = plain.link(numbers, EVERY_WORD)
            if not (piece.rubies or piece.names):
                assert compiled.furigana(own._reader, piece, numbers) == own._reader.furigana(piece, numbers, links)
        selection = EVERY_WORD._replace(findings=True)
        kinds, plain_kinds = (LinkKinds(own._makers[selection]) for _ in range(2))
        assert compiled.columns(kinds).rows(batch, selection) == PlainColumns(plain, plain_kinds).rows(batch, selection)
        assert kinds.findings() == plain_kinds.findings()
    return count


def as_json(matches):
    return [match.to_dict() for match in matches]


def assert_alike(linker, texts):
    alone = [as_json(linker.link(text)) for text in texts]
    assert list(map(as_json, linker.link_many(texts))) == alone
    assert list(map(json.loads, engine_of(linker).json_batch(texts))) == alone


def lines_of(shared, name, count):
    with gzip.open(shared / f"data/{name}.txt.gz", "rt", encoding="utf-8") as file:
        return [line.rstrip("\n") for line in itertools.islice(file, count)]


@needs_compiled
@given(st.lists(plain_texts, max_size=4) | batches)
def test_the_twins_on_generated_text(linker, texts):
    compare_twins(linker, texts)


@needs_compiled
def test_the_twins_on_the_examples(linker):
    assert compare_twins(linker, NEWS) > 200


@needs_compiled
@pytest.mark.parametrize(("name", "lines"), [("news", 40), ("chat", 1500)])
def test_the_twins_on_real_text(linker, shared, name, lines):
    assert compare_twins(linker, Random(0).sample(lines_of(shared, name, 50 * lines), lines)) > 20_000


@needs_compiled
def test_the_twins_with_classes_overrides_and_fixed_links(park_table, park_paper_table, write):
    overrides = write("overrides.txt", "word 推し活\nspell 交通の渋滞 110\nforbid 犬\nlink 遊ぶ 102\n")
    texts = ["犬と猫が輪なげの舞台裏で交通渋滞に遭う", "推し活で交通の渋滞が高くなった", "公園で遊んだ", *NEWS]
    for table in park_table, park_paper_table, *sorted(Path(__file__).parents[1].glob("fixtures/table-*.rulec")):
        assert compare_twins(rulec.load(table), texts)
    assert compare_twins(rulec.load(park_table, overrides=overrides), texts)


@needs_compiled
def test_the_compiled_loop_has_the_numbers_of_the_plain_one():
    homes = "table.layout ranking.features ranking.weights link.links link.vocabulary link.plain.spans"
    homes += " link.plain.scoring link.plain.senses link.plain.loop link.furigana"
    plain = {k: v for home in homes.split() for k, v in vars(importlib.import_module(f"rulec.{home}")).items()}
    compiled = vars(importlib.import_module("rulec.link.compiled.loop"))
    numbers = {name: value for name, value in compiled.items() if name.isupper() and isinstance(value, int)}
    assert len(numbers) > 60
    assert numbers == {name: plain[name] for name in numbers}


@given(batches)
def test_a_batch_gives_what_each_text_gives_alone(linker, texts):
    assert_alike(linker, texts)


@pytest.mark.parametrize(("name", "lines"), [("news", 150), ("chat", 3000)])
def test_real_batches(linker, shared, name, lines):
    assert_alike(linker, lines_of(shared, name, lines))


@pytest.mark.parametrize("options", [{"min_confidence": 0.9}, {"top": 1}, {"glosses": True}, {"informal": False}])
def test_options(jmdict_table, options):
    assert_alike(rulec.load(jmdict_table, **options), [*NEWS, "彼は顔が広い"])


def test_forgetting_words_and_cutting_batches_change_nothing(jmdict_table, linker, monkeypatch):
    texts = [*NEWS, "\t".join(NEWS), "", *NEWS]
    expected = list(map(as_json, linker.link_many(texts)))
    monkeypatch.setattr(worker, "MAX_VOCABULARY", 100)
    monkeypatch.setattr(engine, "_AT_ONCE", 100)
    forgetful = rulec.load(jmdict_table, unlinked=True)
    assert list(map(as_json, forgetful.link_many(texts))) == expected
    assert list(map(json.loads, engine_of(forgetful).json_batch(texts))) == expected


def test_stored_rows_are_what_would_be_worked_out(jmdict_table, linker, monkeypatch):
    expected = list(map(as_json, linker.link_many(NEWS)))
    monkeypatch.setattr(describing, "VERSION", 0)
    assert list(map(as_json, rulec.load(jmdict_table, unlinked=True).link_many(NEWS))) == expected


def test_overrides_and_the_published_method(park_table, park_paper_table, write):
    overrides = write("overrides.txt", "word 推し活\nspell 交通の渋滞 110\nforbid 犬\n")
    for table in park_table, park_paper_table:
        assert_alike(rulec.load(table, overrides=overrides), ["推し活で交通の渋滞と交通渋滞。", "", "犬と猫の舞台裏"])


@pytest.mark.parametrize("analyzer", ["jumandic", "unidic", "sudachi"])
def test_other_analyzers(park_table_for, analyzer):
    table = park_table_for(analyzer)
    assert_alike(rulec.load(table, unlinked=True), [*NEWS, "遊びが すごーーい。交通渋滞で走り疲れた"])


def test_other_calls_may_come_between_the_results_of_link_many(linker):
    texts = ["", *NEWS[:4], "\t", "犬\tと\n猫"]
    for text, matches in zip(texts, linker.link_many(texts), strict=False):
        assert as_json(matches) == as_json(linker.link(text))


def test_the_uncompiled_loop_gives_the_same_bytes(run, jmdict_table):
    uncompiled = os.environ | {"RULEC_NO_COMPILE": "1"}
    assert "(uncompiled loop)" in run("--version", env=uncompiled).stdout
    assert ("(compiled loop)" in run("--version").stdout) == is_compiled()
    text = "\n".join([*NEWS, "心春さんとダニーロがすごーーいお守りを頷《うなず》いて買わされた", "ｻｰﾊﾞｰ・ルーム"])
    for options in ["--all"], ["--why", "--inner", "--furigana"]:
        arguments = ["lookup", jmdict_table, "--format=jsonl", *options]
        assert run(*arguments, stdin=text, env=uncompiled).stdout == run(*arguments, stdin=text).stdout


@pytest.mark.parametrize("uncompiled", ["", "1"])
@pytest.mark.parametrize("nonsense", [b"\x01\xff\xff\x3f", b"\xff\xff\xff\xff", b"\x07\0\0\0"])
@pytest.mark.parametrize("section", ["blocks", "rows", "lexeme-blocks", "runs.map", "weights.regions"])
def test_nonsense_behind_a_right_checksum_is_never_read_out_of_bounds(
    park_table, tmp_path, monkeypatch, section, nonsense, uncompiled
):
    monkeypatch.setenv("RULEC_NO_COMPILE", uncompiled)
    file = SectionFile(park_table, KIND)
    sections = {name: file[name] for name in file} | {section: nonsense * (len(file[section]) // 4)}
    write_sections(tmp_path / "bad.rulec", KIND, file.meta, sections)
    try:
        rulec.load(tmp_path / "bad.rulec").link("犬と猫の交通渋滞")
    except rulec.StorageError as error:
        assert "corrupt" in str(error)
