"""From real thesaurus files to links, against an analyzer of a few words so that compiling is quick."""

import json
import re
import shlex
from pathlib import Path

import pytest

import rulec

ROOT = Path(__file__).parents[2]
WORDS = {
    "猫": "名詞,一般,*,*,*,*,猫,ネコ",
    "国語": "名詞,一般,*,*,*,*,国語,コクゴ",
    "情報": "名詞,一般,*,*,*,*,情報,ジョウホウ",
    "外見": "名詞,一般,*,*,*,*,外見,ガイケン",
    "情況": "名詞,一般,*,*,*,*,情況,ジョウキョウ",
    "あて先": "名詞,一般,*,*,*,*,あて先,アテサキ",
    "珈琲": "名詞,一般,*,*,*,*,珈琲,コーヒー",
    "呼吸": "名詞,サ変接続,*,*,*,*,呼吸,コキュウ",
    "明白": "名詞,形容動詞語幹,*,*,*,*,明白,メイハク",
    "厳か": "名詞,形容動詞語幹,*,*,*,*,厳か,オゴソカ",
}
# file: (entries, rows skipped, {word: (id, class)})
THESAURI = {
    "../wlsp-unidic.tsv.gz": (50395, 0, {"国語": ("12521", "1.3101")}),
    "jmdict-excerpt.xml": (1275, 0, {"明白": ("1000220", None)}),
    "jmdict-excerpt-old.xml": (230, 0, {"明白": ("1000220", None)}),
    "jmdict-simplified-excerpt.json": (509, 0, {"外見": ("1203520", None)}),
    "yomitan-jmdict-slovenian.zip": (8738, 0, {"明白": ("1000220", None)}),
    "wlsp-bunruidb-examples.txt": (6, 5, {"国語": ("030548", "1.3101")}),
    "wlsp-excerpt.txt": (2739, 0, {"情況": ("2258", "1.1300")}),
    "wnjpn-ok.tab.gz": (57239, 0, {"猫": ("02121620-n",) * 2, "呼吸": ("00001740-v",) * 2}),
    "wn-lmf-excerpt.xml": (15, 0, {"厳か": ("ntumc-ja-00751525-a",) * 2}),
    "wn-lmf-toy.xml": (3, 0, {"情報": ("test-ja-0001-n",) * 2}),
    "sudachi-synonyms.txt.gz": (24749, 502, {"あて先": ("000002",) * 2}),
}


def source_dictionary(folder, words):
    folder.mkdir()
    (folder / "words.csv").write_text("".join(f"{w},0,0,100,{row},*\n" for w, row in words.items()), "utf-8")
    return folder


def analyzed(words, lines):
    return "".join("".join(f"{word}\t{words[word]},*\n" for word in line) + "EOS\n" for line in lines)


def test_no_shared_thesaurus_is_left_out(shared):
    names = {path.name for path in (shared / "data/thesauri").iterdir() if "LICENSE" not in path.name}
    assert names - THESAURI.keys() == {"README.md", "wlsp-categories.tsv"}  # a list of classes, with no words


@pytest.mark.filterwarnings("ignore:.*rows could not be used")
@pytest.mark.parametrize("name", THESAURI)
def test_each_shared_thesaurus_compiles_and_links(name, shared, run, tmp_path):
    entries, skipped, links = THESAURI[name]
    analyzer, table = source_dictionary(tmp_path / "dictionary", WORDS), tmp_path / "table"
    info = rulec.compile(table, analyzer=analyzer, thesaurus=shared / "data/thesauri" / name, method="paper")
    assert (info["thesaurus"]["entries"], info["thesaurus"]["skipped_rows"]) == (entries, skipped)
    options = ["--input-format", "mecab", "--format", "jsonl", "--top", "30"]
    output = run("lookup", table, *options, stdin=analyzed(WORDS, [[word] for word in links])).stdout
    for line, (entry_id, class_id) in zip(output.splitlines(), links.values(), strict=True):
        (match,) = json.loads(line)["matches"]
        (entry,) = (entry for entry in match["entries"] if entry["id"] == entry_id)
        assert entry["classes"][:1] == [class_id] * bool(class_id)


def test_the_walk_through_does_what_its_page_says(run, tmp_path):
    page = (ROOT / "docs/guides/own-table.md").read_text("utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    assert blocks["csv"] in (ROOT / "lexicons/dictionary.csv").read_text("utf-8")
    assert blocks["toml"] in (ROOT / "lexicons/profile.toml").read_text("utf-8")
    compiling, linking = (shlex.split(line.replace("out/", f"{tmp_path}/")) for line in blocks["sh"].splitlines())
    run(*compiling[1:], cwd=ROOT)
    assert run(*linking[4:], stdin=f"{linking[1]}\n").stdout.split() == blocks["text"].split()


def test_options_describe_a_table_and_skipped_rows_are_shown(run, tmp_path):
    (tmp_path / "t").write_bytes("7|珈琲|飲|コーヒー\n8|猫|獣|ネコ\n".encode("cp932"))
    options = [f"--column={column}" for column in ("id=1", "spelling=2", "pos=3", "reading=4")]
    options += ["--pos", "飲=noun", "--delimiter", "|"]
    options += ["--method", "paper", "--analyzer", source_dictionary(tmp_path / "dictionary", WORDS)]
    result = run("compile", "--thesaurus", tmp_path / "t", *options, "-o", tmp_path / "table")
    assert "t:2: unknown part of speech '獣'" in result.stderr
    output = run("lookup", tmp_path / "table", "--input-format", "mecab", stdin=analyzed(WORDS, [["珈琲"]])).stdout
    assert "#7" in output
    assert "should look like" in run("compile", "--column", "id", "-o", tmp_path / "other", ok=False).stderr
