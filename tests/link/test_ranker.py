"""What the shipped weights choose, with the whole of IPADIC × JMdict. These sentences are not in the training files."""

import subprocess
import sys
from pathlib import Path

import pytest

import rulec

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table, glosses=True, unlinked=True)


def match_of(linker, marked):
    """The match that covers the character after the |."""
    at = marked.index("|")
    return next(match for match in linker.link(marked.replace("|", "")) if match.start <= at < match.end)


@pytest.mark.parametrize(
    ("text", "headword", "reading"),
    [
        ("|彼の本を借りた。", "彼", "かれ"),
        ("|あの話は本当だ。", "彼の", "あの"),
        ("客は|一人だけだった。", "一人", "ひとり"),
        ("政権の発足|後に辞任した。", "後", "ご"),
        ("路上に車を|止めていた。", "止める", "とめる"),
        ("去年は京都へ|行った。", "行く", "いく"),
        ("警察が調査を|行っている。", "行う", "おこなう"),
        ("鉛筆を3|本の箱に入れた。", "本", "ほん"),
        ("高い壺を|買わされた。", "買う", "かう"),
        ("重い税を|課せられた。", "課す", "かす"),
        ("りんごを|5つ買った。", "五つ", "いつつ"),
        ("この難題には|手が出ません。", "手が出ない", "てがでない"),
        ("規則をお|守りください。", "守る", "まもる"),
        ("神社で|お守りを買った。", "お守り", "おまもり"),
        ("雨|にもかかわらず出かけた。", "にも関わらず", "にもかかわらず"),
        ("それは噂|に過ぎない。", "に過ぎない", "にすぎない"),
        ("|生まれて初めて海を見た。", "生まれて初めて", "うまれてはじめて"),
        ("彼は|赤の他人だ。", "赤の他人", "あかのたにん"),
    ],
)
def test_the_entry_in_context(linker, text, headword, reading):
    entry = match_of(linker, text).entries[0]
    assert (entry.headword, entry.reading) == (headword, reading)


@pytest.mark.parametrize(
    "text",
    [
        "本を読む|のが好きだ。",
        "今日は学校へ行か|ない。",
        "|ダニーロが来た。",
        "ダニー|ロが来た。",
        "その晩、|ごんは考えた。",
    ],
)
def test_grammar_and_shreds_are_not_linked(linker, text):
    assert match_of(linker, text).entries == ()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("昨日|心春さんに会った。", "心春"),
        ("社長の|森田健一氏が述べた。", "森田健一"),
        ("|ジョン・タワーが語った。", "ジョン・タワー"),
    ],
)
def test_a_persons_name_is_one_token(linker, text, name):
    match = match_of(linker, text)
    assert (match.surface, match.label, match.entries) == (name, "name", ())


def test_the_common_word_that_ends_another_name_is_linked(linker):
    assert match_of(linker, "淑徳|大学を卒業した。").entries[0].headword == "大学"


@pytest.mark.parametrize(
    ("text", "gloss"),
    [
        ("この店は値段が|高い。", "expensive"),
        ("|高い山に登る。", "high"),
        ("本を読んで|いる。", "to be ...-ing"),
        ("庭に猫が|いる。", "to be (of animate objects)"),
        ("一度食べて|みる。", "to try"),
        ("毎晩テレビを|見る。", "to see"),
        ("肉は|あまり食べない。", "(not) very"),
    ],
)
def test_the_sense_in_context(linker, text, gloss):
    entry = match_of(linker, text).entries[0]
    assert entry.senses[entry.sense - 1].glosses[0].startswith(gloss)


def test_the_usual_spelling_and_the_inflection(linker):
    match = match_of(linker, "宿題を|させられなかった。")
    assert (match.entries[0].headword, match.entries[0].usual) == ("為る", "する")
    assert match_of(linker, "野菜を|食べさせられなかった。").inflection == (
        13,
        ("causative", "passive", "negative", "past"),
    )


@pytest.mark.parametrize(("text", "reading"), [("|人気《ひとけ》のない道", "ひとけ"), ("戸が|開《あ》いた", "あく")])
def test_the_authors_ruby_settles_the_entry(linker, text, reading):
    assert match_of(linker, text).entries[0].reading == reading


def test_why_names_the_context_and_changes_nothing_else(jmdict_table, linker):
    text = "警察が調査を|行っている。"
    plain, explained = (match_of(each, text).entries[0] for each in (linker, rulec.load(jmdict_table, why=True)))
    assert explained[:7] == plain[:7]
    assert any(reason.endswith(("を", "調査")) for reason in set(explained.reasons) - set(plain.reasons))


def test_the_reported_cases(linker):
    # The first three are known limits in docs/methods/linking.md. The last is linked, with its に, to the adverb.
    mistakes = rulec.evaluate(linker, DATA / "reported-cases.jsonl").mistakes
    assert {mistake.word for mistake in mistakes} <= {"十分", "三分", "月", "恨めしげ"}


@pytest.mark.parametrize("name", ["gsd-all", "names", "tanaka-senses", "readings"])
def test_evaluate_agrees_with_the_referee(run, jmdict_table, shared, tmp_path, name):
    gold = tmp_path / "gold.jsonl"
    gold.write_text("".join((shared / f"data/gold/{name}.jsonl").read_text("utf-8").splitlines(True)[:150]), "utf-8")
    lookup = [sys.executable, "-m", "rulec", "lookup", jmdict_table, "--format=jsonl", "--furigana"]
    referee = subprocess.run(
        [sys.executable, shared / "tools/score", gold, "--", *lookup], capture_output=True, text=True
    )
    ours, theirs = run("evaluate", jmdict_table, gold).stdout.split(), referee.stdout.split()
    assert (ours[-1] == theirs[-1]) if name == "readings" else (ours[:8] == theirs[:8])


def test_why_names_the_same_features_in_a_batch_as_alone(jmdict_table):
    linker, texts = rulec.load(jmdict_table, why=True), ["そうです", "いいですね", "はい", "ありますよ", "しました"]
    assert list(linker.link_many(texts)) == list(map(linker.link, texts))
