import csv
import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import fugashi
import pytest

import rulec

pytest_plugins = ["tests.park"]


def test_tsv_and_jsonl_hold_the_same_rules(run, park_table):
    rows = list(csv.DictReader(run("export", park_table).stdout.splitlines(), delimiter="\t"))
    records = [json.loads(line) for line in run("export", park_table, "--format", "jsonl").stdout.splitlines()]
    assert [row["words"] for row in rows] == [" + ".join(record["words"]) for record in records]
    found = {(row["kind"], row["words"], row["ids"]) for row in rows}
    assert found >= {("spelling", "輪なげ", "101"), ("merge", "交通 + 渋滞", "110"), ("split", "舞台裏", "108 + 109")}


def tagger(analyzer, dictionary):
    folder = rulec.open_analyzer(analyzer).folder
    return fugashi.GenericTagger(shlex.join(["-r", os.devnull, "-d", folder, "-u", str(dictionary)]))


@pytest.mark.parametrize("analyzer", ["ipadic", "jumandic", "unidic"])
def test_mecab_analyzes_with_the_user_dictionary(run, park_table_for, tmp_path, analyzer):
    table = park_table_for(analyzer)
    run("export", table, "--format", "mecab", "-o", tmp_path / "user.dic")
    words = tagger(analyzer, tmp_path / "user.dic")("交通渋滞で走り疲れた")
    assert [(word.surface.removesuffix("た"), word.feature[-1]) for word in words][:3:2] == [
        ("交通渋滞", "110"),
        ("走り疲れ", "115"),
    ]


def test_mecab_builds_the_csv_with_its_own_tool(run, park_table, tmp_path):
    run("export", park_table, "--format", "mecab", "-o", tmp_path / "user.csv")
    folder = rulec.open_analyzer("ipadic").folder
    fugashi.build_dictionary(f"mecab-dict-index -f utf8 -t utf8 -d {folder} -u {tmp_path}/user.dic {tmp_path}/user.csv")
    word = tagger("ipadic", tmp_path / "user.dic")("輪なげで遊ぶ")[0]
    assert (word.surface, word.feature[6], word.feature[-1]) == ("輪なげ", "輪投げ", "101")


def test_sudachi_analyzes_with_the_user_dictionary(run, park_table, tmp_path):
    sudachipy = pytest.importorskip("sudachipy")
    run("export", park_table, "--format", "sudachi", "-o", tmp_path / "user.dic")
    tokenizer = sudachipy.Dictionary(sudachipy.Config(user=[str(tmp_path / "user.dic")])).tokenizer()
    words = [(word.surface(), word.normalized_form()) for word in tokenizer.tokenize("輪なげと交通渋滞")]
    assert words == [("輪なげ", "輪投げ"), ("と", "と"), ("交通渋滞", "交通渋滞")]


def test_lucene_reads_the_synonyms(run, park_table, tmp_path):
    jars = [jar for part in ("core", "analyzers-common") for jar in Path("/usr/share/java").glob(f"lucene-{part}-8*")]
    if not (jars and shutil.which("javac")):
        pytest.skip("needs a JDK and Lucene 8")
    run("export", park_table, "--format", "solr", "-o", tmp_path / "synonyms.txt")
    (tmp_path / "queries.txt").write_text("輪なげ\n交通 渋滞\n舞台裏\n空\n", "utf-8")
    program = ["java", "-cp", os.pathsep.join(map(str, jars)), Path(__file__).with_name("Synonyms.java")]
    printed = subprocess.check_output([*program, tmp_path / "synonyms.txt", tmp_path / "queries.txt"], encoding="utf-8")
    quoits, jam, backstage, sky = (set(line.split()) for line in printed.splitlines())
    assert quoits >= {"輪なげ", "輪投げ"}
    assert jam == {"交通", "渋滞", "交通渋滞"}
    assert backstage == {"舞台裏", "舞台", "裏"}
    assert sky == {"空"}


def test_the_table_is_never_overwritten(run, park_table):
    assert "input" in run("export", park_table, "-o", park_table, ok=False).stderr
    assert rulec.load(park_table).link("犬")
