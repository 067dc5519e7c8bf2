"""A document is recognised however its start arrives."""

import json
import subprocess
import sys
import time

import pytest

import rulec
from rulec.files import text
from tests.files.test_documents import SRT, STORY, readable

pytest_plugins = ["tests.park"]

TITLE, BODY = "犬の話\n", STORY.partition("\n")[2].replace("峠", "猫").replace("丁度", "公園").replace("某社", "机")


@pytest.mark.parametrize(
    "content", [STORY, SRT, "\n" * 20 + "<!doctype html><p>犬", "題\n\n" + "本文。\n" * 5000 + "青空文庫作成ファイル："]
)
def test_where_reads_end_does_not_matter(write, monkeypatch, content):
    whole = readable(rulec.read_document(path := write("a", content)))
    monkeypatch.setattr(text, "CHUNK", 7)
    assert readable(rulec.read_document(path)) == whole != content.split()


def started(*arguments):
    command = [sys.executable, "-m", "rulec", *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8", bufsize=1)


def surfaces(output):
    return [match["surface"] for line in output.splitlines() for match in json.loads(line)["matches"]]


def test_a_report_waits_for_the_legend(park_table):
    with started("words", park_table) as process:
        process.stdin.write(TITLE)
        time.sleep(3)
        rows = process.communicate(BODY)[0].splitlines()[1:]
    assert [row.split(",")[1] for row in rows] == ["公園"]


def test_lookup_answers_a_lone_title_and_still_finds_the_legend(park_table):
    with started("lookup", park_table, "--format", "jsonl") as process:
        process.stdin.write(TITLE)
        assert surfaces(process.stdout.readline()) == ["犬"]
        rest = process.communicate(BODY)[0]
    assert (surfaces(rest), len(rest.splitlines())) == (["公園"], len(BODY.splitlines()))
