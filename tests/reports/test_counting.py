"""The columns that the reports count say what the linker's own records say."""

from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.link import engine, worker
from rulec.reports.counting import columns
from rulec.reports.counting.columns import linked_words
from rulec.reports.linked import linked_lines, with_pos, word_key

pytest_plugins = ["tests.park"]

EXAMPLES = Path(__file__).parents[2] / "examples"
PIECES = [
    *"犬猫をが。　Aゝ",
    "見ている",
    "ｺｰﾋｰ",
    "㍿",
    "永平寺",
    "腹が立った",
    "すごーい",
    "走らない",
    "頷《うなず》い",
    "3月",
]
texts = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
park_documents = st.lists(
    st.lists(st.sampled_from(["犬と猫。", "猫", "公園で遊んだ", "", "あの"]), max_size=4), max_size=6
)


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


def from_records(linker, lines):
    rows = []
    for number, (_, findings) in enumerate(linked_lines(linker, lines)):
        for found, pos in with_pos(findings):
            entry = found.entries[0] if found.entries else None
            sure = entry and (entry.sense, entry.confidence, entry.sense_confidence or 1)
            form_end = found.inflection.end if found.inflection else found.end
            rows.append((number, *found[:4], form_end, pos, word_key(found), found.morphemes, sure))
    return rows


def from_columns(linker, lines):
    rows = []
    for batch in linked_words(linker, lines):
        for at, use in enumerate(map(batch.uses.__getitem__, batch.use)):
            sure = use.entry and (use.entry.sense, batch.confidence[at] / 100, batch.sense_confidence[at] / 100)
            place = batch.document[at], batch.start[at], batch.end[at]
            rows.append((*place, *use.found[2:4], batch.form_end[at], use.pos, use.key, use.found.morphemes, sure))
    return rows


@given(st.lists(texts, max_size=4))
def test_generated_text(linker, lines):
    assert from_columns(linker, lines) == from_records(linker, lines)


@pytest.mark.parametrize("name", ["news.txt", "chat.txt", "story.txt", "manual.md"])
def test_documents(linker, name):
    lines = list(rulec.read_document(EXAMPLES / name))
    assert from_columns(linker, lines) == from_records(linker, lines) != []


def test_a_line_that_takes_several_batches(linker, monkeypatch):
    lines = ["猫", "犬が庭を走っている。" * 900, "鳥"]
    expected = from_records(linker, lines)
    monkeypatch.setattr(engine, "_AT_ONCE", 3000)
    assert from_columns(linker, lines) == expected


def test_words_keep_their_numbers_when_the_linker_forgets_them(linker, monkeypatch):
    lines = ["犬が庭を走っている。", "猫は眠った。"]
    (once,) = linked_words(linker, lines)
    monkeypatch.setattr(worker, "MAX_VOCABULARY", 0)
    monkeypatch.setattr(columns, "_BATCH", 1)
    batches = list(linked_words(linker, lines * 2))
    assert [use for batch in batches for use in batch.use] == [*once.use] * 2


@given(park_documents, st.integers(1, 30))
def test_documents_are_counted_alike_however_batches_cut_them(park, documents, size):
    alone = [next(rulec.count_classes(park, [document])) for document in documents]
    words = [{word.word for word in rulec.count_words(park, [document])} for document in documents]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(columns, "_BATCH", size)
        assert list(rulec.count_classes(park, documents)) == alone
        counted = {word.word: word.documents for word in rulec.count_words(park, documents)}
    assert counted == Counter(word for own in words for word in own)


@pytest.mark.filterwarnings("error")
def test_words_with_no_entry_are_added_to_the_others(linker):
    answers = ["永平寺の蕎麦が3杯も食べられた。", ["永平寺へ行く。", "永平寺は広い。"]]
    words = rulec.count_words(linker, answers, unlinked=True)
    assert [word for word in words if word.id] == rulec.count_words(linker, answers)
    (temple,) = (word for word in words if not word.id)
    assert (temple.word, temple.pos, temple.count, temple.documents) == ("永平寺", "name", 3, 2)
    assert temple.example[1] == "永平寺"
    assert all(word.id for word in rulec.count_words(linker, answers, unlinked=True, known=["永平寺"]))


def test_a_name_that_is_linked_only_in_parts_counts_once_and_whole(linker):
    def counts(**options):
        return {(word.word, bool(word.id)): word.count for word in rulec.count_words(linker, text, **options)}

    text = "日本経済新聞を読む。"
    assert counts(pos="name") == {("経済", True): 1, ("新聞", True): 1}
    assert counts(pos="name", unlinked=True) == {("日本経済新聞", False): 1}
    assert [row[:3] for row in rulec.collocations(linker, text, unlinked=True)] == [("日本経済新聞", "読む", 1)]
    pairs = rulec.collocations(linker, "日本経済新聞を毎朝読む。", unlinked=True, without="日本経済新聞")
    assert [row[:2] for row in pairs] == [("毎朝", "読む")]


def test_a_rare_class_is_left_out_but_counts_in_the_shares(park):
    text = "犬と猫が公園にいる"
    (every,), (frequent,) = (rulec.count_classes(park, text, depth=1, min_count=least) for least in (1, 2))
    assert [] != frequent == [row for row in every if row.words >= 2] != every
    assert [row.id for row in rulec.compare_classes(park, text, "犬", depth=1, min_count=2)] == [frequent[0].id]


def test_a_definition_that_looks_like_the_end_of_an_entry(write, tmp_path):
    rows = [f"{at},用語{at},意味{at}" for at in range(3, 130)]
    table = write("terms.csv", "\n".join(["id,spelling,definition", '1,犬,"a]]], [[["', '2,猫,"]]], [[[""b"', *rows]))
    rulec.compile(thesaurus=table, output=tmp_path / "terms.rulec", evidence=False)
    linker = rulec.load(tmp_path / "terms.rulec", glosses=True)
    glosses = [match.entries[0].glosses for match in linker.link("犬と猫と用語100")]
    assert glosses == [("a]]], [[[",), (']]], [[["b',), ("意味100",)]
