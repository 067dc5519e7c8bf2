"""Features are declared once, and a table uses only those that it names."""

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from random import Random

import pytest

import rulec
from rulec.files.sections import SectionFile, write_sections
from rulec.link.engine import Engine, Settings
from rulec.ranking.features import ABSENT, FEATURES, Feature, columns_of
from rulec.ranking.packing import added, packed, sparse
from rulec.table.file import KIND, Table
from rulec.training.fitting import COLUMNS
from rulec.training.spans import SpanViewer
from tests.link.test_loop import NEWS, compare_twins, needs_compiled

pytest_plugins = ["tests.park"]

FIXTURES = Path(__file__).parents[1] / "fixtures"
TEXTS = [*NEWS, "森さんとダニー・ロが犬と猫の輪なげの舞台裏で、3時間の交通渋滞に遭った。犬", "高い"]


def with_sections(table, path, sections):
    file = SectionFile(table, KIND)
    write_sections(path, KIND, file.meta, {name: file[name] for name in file} | sections)
    return path


@needs_compiled
def test_both_loops_see_every_declared_feature_alike(park_table, tmp_path):
    """Every attribute that the plain loop sees gets a weight, so the compiled loop must see the very same."""
    random, engine = Random(0), Engine(Table(park_table), Settings(str(park_table)))
    rows = [
        (option.keys[0], feature, attribute, random.choice([-0.25, 0.25, 0.5]))
        for spans in engine.rendered(TEXTS, partial(SpanViewer().seen, {}), list.__add__)
        for span in spans
        for option in span.options
        for feature, attribute in zip(COLUMNS, span.attributes(), strict=True)
        if attribute != ABSENT
    ]
    weights = packed(added(sparse(rows)))
    assert weights.features == list(FEATURES.values())
    linker = rulec.load(with_sections(park_table, tmp_path / "all.rulec", weights.sections), why=True)
    assert compare_twins(linker, TEXTS) > 100
    assert any(linker.link_many(TEXTS))  # This fills in every feature's `shown`.


def test_a_new_feature_is_learned_and_named_and_leaves_other_tables_alone(park_table, tmp_path, run):
    """It takes the one line that docs/extending.md shows."""
    copy = shutil.copytree(Path(rulec.__file__).parent, tmp_path / "rulec") / "ranking/features.py"
    shown = "length-of:{before}={before.length},{span.size},{setting.edges}"
    line = f'Feature("length-before", "before.length", _NEIGHBOURS, "{shown}"),'
    copy.write_text(copy.read_text("utf-8").replace("_DECLARED = (", f"_DECLARED = (\n{line}"), "utf-8")

    def changed(*arguments, stdin=""):
        command = [sys.executable, "-m", "rulec", *map(str, arguments)]
        return subprocess.run(command, input=stdin, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)

    for table in park_table, FIXTURES / "table-v1.rulec", FIXTURES / "table-v2.rulec":
        arguments, text = ("lookup", table, "--format=jsonl", "--why"), "\n".join(TEXTS)
        assert changed(*arguments, stdin=text).stdout == run(*arguments, stdin=text).stdout

    # 犬 is wrong after any word of two letters, and right after one of three.
    word = '{{"text": "{0}犬", "words": [{{"start": {1}, "end": {2}, "{3}": ["105"]}}]}}\n'.format
    lines = [word(f"A{c}", 2, 3, "not") + word(f"AA{c}", 3, 4, "ids") for c in "BCDEFGHIJKLMNOPQ"]
    (tmp_path / "gold.jsonl").write_text("".join(lines), "utf-8")
    changed("train", park_table, "gold.jsonl", "-o", "trained.rulec")
    assert "length-before" in changed("info", "trained.rulec").stdout
    assert "length-of:XYZ=3,1,20" in changed("lookup", "trained.rulec", "--why", stdin="XYZ犬").stdout
    assert "length-before" in run("lookup", tmp_path / "trained.rulec", stdin="犬", ok=False).stderr


def test_a_table_names_its_features(park_table):
    assert set(rulec.load(park_table).info["features"]) >= {"bias", "after", "nearby"}


@pytest.mark.parametrize("terms", ["before.colour", "beside.base", "span.base", "before"])
def test_a_term_that_reads_nothing_is_named(terms):
    with pytest.raises(rulec.SetupError, match=f"odd reads {terms}"):
        columns_of([Feature("odd", terms, (), "")])


def test_no_two_features_share_a_seed():
    assert len({feature.seed for feature in FEATURES.values()}) == len(FEATURES)
