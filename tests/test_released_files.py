"""What users stored with any release still opens. The files in fixtures/ are never made again."""

from pathlib import Path

import pytest

import rulec
from rulec.informal import Repairer, read_costs
from rulec.informal.rewrite import Normalizer
from rulec.link.linker import engine_of

FIXTURES = Path(__file__).parent / "fixtures"


def links(linker, text):
    return [(match.surface, match.via, match.entries[0].id) for match in linker.link(text)]


@pytest.mark.parametrize("name", ["table-v1.rulec", "table-paper-v1.rulec", "table-v2.rulec", "table-paper-v2.rulec"])
def test_tables(name):
    linker = rulec.load(FIXTURES / name, glosses=True)
    assert links(linker, "輪なげ、舞台裏、交通渋滞") == [
        ("輪なげ", "spelling", "101"),
        ("舞台", "split", "108"),
        *([("裏", "split", "109")] if name != "table-v1.rulec" else []),  # it has an override against this
        ("交通渋滞", "merge", "110"),
    ]
    (entry,) = linker.link("輪なげ")[0].entries
    assert (entry.classes, entry.class_names, entry.glosses) == (("1.11",), ("遊戯",), ("quoits",))
    assert {rule.kind for rule in rulec.list_rules(linker)} >= {"spelling", "split", "merge"}


def test_a_tables_overrides_and_variants():
    linker = rulec.load(FIXTURES / "table-v1.rulec")
    assert links(linker, "ワンコとわんちゃん") == [("ワンコ", "override", "105"), ("わんちゃん", "informal", "105")]


def test_overrides_that_force_a_class():
    for linker in (
        rulec.load(FIXTURES / "table-v2.rulec"),
        rulec.load(FIXTURES / "table-paper-v2.rulec", overrides=FIXTURES / "overrides-v2.txt"),
    ):
        assert [(match.via, match.entries[0].class_) for match in linker.link("お高い")] == [("override", "3.12")]


def test_the_rows_that_a_table_stored_are_those_of_this_release_or_are_ignored():
    """If this fails, raise `describing.VERSION`."""
    with engine_of(rulec.load(FIXTURES / "table-v2.rulec")).worker() as worker:
        (codes,), vocabulary = worker.tokenizer.codes(["舞台裏が高く、森さん"]), worker.vocabulary
        for code in codes:
            stored, computed = vocabulary.of_code(code), vocabulary.of_word(worker.tokenizer.decode(code))
            assert list(vocabulary.records(stored)[0]) == list(vocabulary.records(computed)[0])


def test_overrides_with_a_name():
    linker = rulec.load(FIXTURES / "table-v2.rulec", overrides=FIXTURES / "overrides-v3.txt")
    assert (linker.link("犬"), linker.furigana("犬")) == ([], [(0, 1, "ぽち")])


def test_overrides():
    linker = rulec.load(FIXTURES / "table-paper-v1.rulec", overrides=FIXTURES / "overrides-v1.txt")
    assert links(linker, "ワンコの推し活の裏") == [
        ("ワンコ", "override", "105"),
        ("推し活", "override", "override:推し活"),
    ]


def test_a_rule_store_and_variants(tmp_path):
    store = tmp_path / "rules.tsv"
    store.write_bytes((FIXTURES / "rule-store-v1.tsv").read_bytes())
    normalizer = Normalizer(store=store, variants=FIXTURES / "variants-v1.tsv")
    assert normalizer.normalize("スマホとわんちゃん。さみー").normalized == "スマートフォンと犬。さみー"


def test_costs():
    assert not Repairer(costs=read_costs(FIXTURES / "informal-costs-v1.tsv")).repairs("まーったく")
