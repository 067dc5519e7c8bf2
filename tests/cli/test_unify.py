import gzip
import json
import os
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import jsonschema
import pytest
import yaml

import rulec

pytest_plugins = ["tests.park"]

ROOT = Path(__file__).parents[2]
VOTES = "ブラウザーを開く。ブラウザーを閉じる。ブラウザーで見る。\n"
RARE, FIXED = "古いブラウザを使う。", "古いブラウザーを使う。"
DOUBTFUL = "良い本を読む。\n良い例を示す。\nそしてよいテストを書く。\n"


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


@pytest.fixture
def unify(run, jmdict_table, tmp_path, monkeypatch):
    """Runs the command in the folder that `write` writes to."""
    table = jmdict_table.resolve()
    monkeypatch.chdir(tmp_path)

    def unify(*arguments, status=0, **options):
        result = run("unify", table, *arguments, ok=not status, **options)
        assert result.returncode == status
        return result

    return unify


def test_it_names_each_place_with_its_context_and_fails(unify, write):
    write("a.txt", VOTES), write("b.md", "# 題\n\n**黒い**ブラウザだ\n")
    result = unify("a.txt", "b.md", status=1)
    assert result.stdout == "ブラウザー (3) ← ブラウザ (1)\n  b.md:3:7: ブラウザ → ブラウザー  黒い【ブラウザ】だ\n"
    assert result.stderr == "To respell: 1 word in 1 place.\n"
    (record,) = json.loads(unify(".", "--format", "json", status=1).stdout)
    place = {"file": "./b.md", "line": 3, "column": 7, "surface": "ブラウザ", "replacement": "ブラウザー"}
    assert record["places"] == [place | {"certain": True, "context": ["黒い", "だ"], "doubt": ""}]


def test_a_suggestion_is_listed_but_neither_fails_nor_is_made(unify):
    assert "standard input:3:4: suggestion: よい → 良い (" in unify(stdin=DOUBTFUL).stdout
    assert unify("--fix", stdin=DOUBTFUL + VOTES + RARE).stdout == DOUBTFUL + VOTES + FIXED + "\n"


def test_an_error_changes_no_file(unify, write):
    path = write("a.txt", VOTES + RARE)
    assert "can be changed in place" in unify(path, "-", "--fix", "--in-place", stdin=RARE, status=1).stderr
    assert path.read_text("utf-8") == VOTES + RARE


def test_the_diff_is_what_in_place_does(unify, write):
    text = (VOTES + "{}").replace("\n", "\r\n")
    path = write("第 1 章.md", text.format(RARE))
    with Path("a.diff").open("wb") as output:
        command = unify("--diff", path, status=1).args
        subprocess.run(command, stdout=output, check=False)
    subprocess.run(["git", "apply", "a.diff"], check=True, capture_output=True)
    assert path.read_bytes() == text.format(FIXED).encode()


def test_a_style_is_followed_and_is_no_text(unify, write):
    path, style = write("a.txt", VOTES + RARE), write("prh.txt", "ブラウザ\n")
    unify(".", "--style", style, "--fix", "--in-place")
    assert (path.read_text("utf-8"), style.read_text("utf-8")) == (VOTES.replace("ザー", "ザ") + RARE, "ブラウザ\n")


def test_sarif_passes_its_schema_and_its_fix_fits(unify, write):
    write("第 1 章#.md", f"{VOTES}{DOUBTFUL}𠮷田の{RARE}")
    log = json.loads(unify(".", "--format", "sarif", status=1).stdout)
    schema = json.loads(gzip.decompress((ROOT / "tests/data/sarif/schema-2.1.0.json.gz").read_bytes()))
    jsonschema.validate(log, schema, format_checker=jsonschema.FormatChecker(["uri", "uri-reference"]))
    suggestion, certain = log["runs"][0]["results"]
    assert (suggestion["level"], "fixes" in suggestion, certain["level"]) == ("note", False, "error")
    (change,) = certain["fixes"][0]["artifactChanges"]
    assert change == {
        "artifactLocation": {"uri": "%E7%AC%AC%201%20%E7%AB%A0%23.md"},
        "replacements": [
            {
                "deletedRegion": {"startLine": 5, "startColumn": 7, "endColumn": 11},
                "insertedContent": {"text": "ブラウザー"},
            }
        ],
    }


def test_the_hook_counts_the_whole_repository(jmdict_table, write, tmp_path):
    hook = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text("utf-8"))[0]
    write("a.md", VOTES), write("b.md", RARE), write("built.md", RARE * 9), write(".gitignore", "built.md")
    command = [sys.executable, *shlex.split(hook["entry"])[1:], jmdict_table.resolve()]
    result = subprocess.run(command, cwd=tmp_path, input="", capture_output=True, encoding="utf-8", check=False)
    assert (result.returncode, result.stdout.split("\n")[0]) == (1, "ブラウザー (3) ← ブラウザ (1)")
    assert not hook["pass_filenames"]


def test_a_file_under_several_names_counts_once(linker, write, tmp_path):
    votes, path = write("a.txt", VOTES), write("b.txt", RARE)
    (tmp_path / "hard.txt").hardlink_to(path)
    (tmp_path / "soft.txt").symlink_to(path)
    found = rulec.unify_files(linker, [votes, path, path, tmp_path / "soft.txt", tmp_path])
    assert [each.counts for each in found.variants] == [{"ブラウザー": 3, "ブラウザ": 1}]
    assert (found.texts(), found.save()) == ([VOTES, FIXED], [path])
    assert (tmp_path / "hard.txt").read_text("utf-8") == FIXED


def test_what_was_written_meanwhile_is_not_lost(linker, write):
    found = rulec.unify_files(linker, path := write("a.txt", VOTES + RARE))
    write("a.txt", "序\n" + VOTES + RARE)
    with pytest.raises(rulec.InputError, match="changed while"):
        found.save()
    assert path.read_text("utf-8") == "序\n" + VOTES + RARE


def test_an_archive_in_a_folder_is_left_as_it_is(linker, write, tmp_path):
    with zipfile.ZipFile(tmp_path / "old.zip", "w") as archive:
        archive.writestr("a.txt", RARE)
    path = write("a.txt", VOTES + RARE)
    with pytest.warns(UserWarning, match=r"old\.zip/a\.txt: only an uncompressed"):
        assert rulec.unify_files(linker, tmp_path).save() == [os.fspath(path)]


@pytest.mark.parametrize("name", ["a.csv", "a.rst", "a.tex", "README"])
def test_any_other_file_that_is_named_is_plain_text(linker, write, name):
    rulec.unify_files(linker, path := write(name, VOTES + RARE)).save()
    assert path.read_text("utf-8") == VOTES + FIXED


@pytest.mark.filterwarnings("error")
def test_a_project_gives_no_warning_about_its_other_files(linker, write, tmp_path):
    write("a.md", VOTES), write("index.md", "---\nlayout: home\n---"), write("package.json", "{}")
    assert rulec.unify_files(linker, tmp_path).variants == []


def test_a_saved_style_is_no_text_even_if_it_is_not_given(linker, write, tmp_path):
    write("a.txt", VOTES)
    rulec.save_style(linker, VOTES + RARE, tmp_path / "style.txt")
    assert rulec.unify_files(linker, tmp_path).variants == []


def test_the_lines_that_come_back_link_in_full(linker):
    _, (_, line) = rulec.unify(linker, [VOTES, "[犬]" + RARE])
    assert (type(line), line) == (str, "[犬]" + FIXED)


def test_a_program_is_changed_only_if_its_format_is_named(linker, write):
    path = write("a.py", f"# {VOTES}# {RARE}")
    with pytest.raises(rulec.InputError, match=r"prose of a \.py file"):
        rulec.unify_files(linker, path).save()
    assert rulec.unify_files(linker, path, format="text").save() == [path]
