"""Senses and classes: through the alignment, by `train`, by a corpus, by overrides, and across editions of JMdict."""

import json
from xml.sax.saxutils import escape

import pytest

import rulec
from rulec.thesauri.jmdict import embedded_entries_spelled

ROWS = {
    ("1.1", "高低"): "高い 低い 背高 小高い 高め",
    ("1.2", "価格"): "高い 安い 高価 割高 高額",
    ("2.1", "山側"): "拠点 山荘 山小屋 山頂 山道 山腹 山麓 尾根 高原 渓谷 峠 森林 草原 洞窟 斜面 岩場",
    ("2.2", "海側"): "拠点 漁港 灯台 海岸 桟橋 砂浜 岬 沖合 海辺 入り江 干潟 港湾 海峡 浜辺 波止場 海中",
}


@pytest.fixture(scope="module")
def thesaurus(tmp_path_factory):
    path = tmp_path_factory.mktemp("meanings") / "classes.tsv"
    rows = [f"{word}\t{word}\t{number}\t{name}\n" for (number, name), words in ROWS.items() for word in words.split()]
    path.write_text("id\theadword\tclass\tlabel\n" + "".join(rows), "utf-8")
    return path


@pytest.fixture(scope="module")
def table(thesaurus):
    rulec.compile(thesaurus.with_name("classes.rulec"), thesaurus=thesaurus)
    return thesaurus.with_name("classes.rulec")


def entry_of(table, text, word, **options):
    return next(match for match in rulec.load(table, **options).link(text) if match.surface == word).entries[0]


def gold_line(text, word, **keys):
    start = text.index(word)
    return (
        json.dumps({"text": text, "words": [{"start": start, "end": start + len(word), "ids": [word], **keys}]}) + "\n"
    )


def test_the_class_follows_the_sense_and_rules_shows_the_alignment(run, table):
    entry = entry_of(table, "この店は値段が高い。", "高い")
    assert (entry.classes, entry.class_) == (("1.1", "1.2"), "1.2")
    (line,) = (line for line in run("rules", table, "高い").stdout.splitlines() if "expensive" in line)
    assert line.index("1.2 価格") < (line + "1.1").index("1.1")


def test_an_override_forces_a_class_or_a_sense(table, jmdict_table, tmp_path):
    for path, target, attribute, value in (table, "高い#高低", "class_", "1.1"), (jmdict_table, "高い#1", "sense", 1):
        (tmp_path / "fixes.txt").write_text(f"link 高い {target}\n", "utf-8")
        entry = entry_of(path, "この店は値段が高い。", "高い", overrides=tmp_path / "fixes.txt")
        assert getattr(entry, attribute) == value
    (tmp_path / "fixes.txt").write_text("link 高い 高い#9.9\n", "utf-8")
    with pytest.raises(rulec.InputError, match=r"fixes\.txt:1: .*no sense or class 9\.9.*1\.2"):
        rulec.load(table, overrides=tmp_path / "fixes.txt")


def test_train_learns_classes_and_shows_what_does_not_fit(run, table, tmp_path):
    lines = [gold_line(f"{place}の拠点で休む。", "拠点", classes=["2.1"]) for place in ("北", "東", "上")]
    lines += [gold_line(f"{place}の拠点から泳ぐ。", "拠点", classes=["2.2"]) for place in ("南", "西", "下")]
    lines += [gold_line("猫が鳴く。", "猫"), gold_line("砂浜を歩く。", "砂浜", ids=["灯台"])]
    (tmp_path / "gold.jsonl").write_text("".join(lines), "utf-8")
    for name in "ab":
        report = run("train", table, tmp_path / "gold.jsonl", "-o", tmp_path / name).stdout
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert "gold.jsonl:7: 猫: the thesaurus has no entry 猫" in report
    assert "gold.jsonl:8: 砂浜: no word or merge that starts here can be 灯台" in report
    texts = "遠い拠点で休む。", "遠い拠点から泳ぐ。"
    assert [entry_of(tmp_path / "a", text, "拠点").class_ for text in texts] == ["2.1", "2.2"]


@pytest.mark.parametrize(
    ("gold", "output", "message"),
    [
        ("{", "new", "gold.jsonl:1: this is not a gold record"),
        (gold_line("猫", "猫"), "new", "no label fits"),
        ("", "gold.jsonl", "own inputs"),
    ],
)
def test_train_refuses_bad_input(run, table, tmp_path, gold, output, message):
    (tmp_path / "gold.jsonl").write_text(gold, "utf-8")
    assert message in run("train", table, "gold.jsonl", "-o", output, ok=False, cwd=tmp_path).stderr
    assert not (tmp_path / "new").exists()


def test_a_corpus_teaches_the_contexts_of_classes(thesaurus, tmp_path):
    hills, shores = (ROWS[key].split()[1:] for key in list(ROWS)[2:])
    lines = [f"{word}で熊と鹿を見た。" for word in hills] + [f"{word}で鯨と蟹を見た。" for word in shores]
    (tmp_path / "corpus.txt").write_text("\n".join([*lines, *["会社の机で書類を読む。"] * 100] * 40), "utf-8")
    rulec.compile(tmp_path / "t.rulec", thesaurus=thesaurus, corpus=tmp_path / "corpus.txt")
    texts = "拠点に熊と鹿が出た。", "拠点に鯨と蟹が出た。"
    assert [entry_of(tmp_path / "t.rulec", text, "拠点").class_ for text in texts] == ["2.1", "2.2"]


def test_the_weights_follow_the_meaning_in_an_edition_with_reordered_senses(tmp_path):
    (entry,) = (each for each in embedded_entries_spelled(["高い"]) if each.forms[0].spelling == "高い")
    senses = ["".join(f"<gloss>{escape(gloss)}</gloss>" for gloss in sense.glosses) for sense in entry.senses]
    for name, order in ("same", senses), ("reversed", senses[::-1]):
        body = "".join(f"<sense><pos>adj-i</pos>{glosses}</sense>" for glosses in order)
        forms = "<k_ele><keb>高い</keb></k_ele><r_ele><reb>たかい</reb></r_ele>"
        xml = f"<JMdict><entry><ent_seq>{entry.id}</ent_seq>{forms}{body}</entry></JMdict>"
        (tmp_path / f"{name}.xml").write_text(xml, "utf-8")
        rulec.compile(tmp_path / name, jmdict=tmp_path / f"{name}.xml")
        chosen = entry_of(tmp_path / name, "この店は値段が高い。", "高い", glosses=True)
        assert chosen.glosses[chosen.sense - 1].startswith("expensive")
        assert chosen.sense == (2 if name == "same" else len(senses) - 1)
