import io
import json

import pandas as pd
import pytest

import rulec

pytest_plugins = ["tests.park"]

SURVEY = 'id,age,a,b\nr1,20代,犬と猫と犬,犬の公園\nr2,30代,,\nr3,"4,0代",ああ,猫と東尋坊\n'
BOTH = ("--column", "a", "--column", "b")


def frame(result):
    return pd.read_csv(io.StringIO(result.stdout))


def test_a_document_by_word_table_goes_straight_into_pandas(run, park_table):
    table = frame(
        run("words", park_table, *BOTH, "--per", "line", "--unlinked", "--pos", "noun", "--pos", "name", stdin=SURVEY)
    )
    assert list(table) == ["document", "line", "id", "word", "reading", "pos", "count", "input_id", "age"]
    wide = table.pivot(index=["input_id", "age"], columns="word", values="count").fillna(0)
    assert list(wide.index) == [("r1", "20代"), ("r2", "30代"), ("r3", "4,0代")]
    assert wide[["犬", "猫", "公園", "東尋坊"]].values.tolist() == [[3, 1, 1, 0], [0, 0, 0, 0], [0, 1, 0, 1]]


def test_a_row_is_one_document_of_classes(run, park_table):
    table = frame(run("classes", park_table, *BOTH, "--column", "A", "--depth", 1, stdin=SURVEY)).fillna("")
    assert table[["line", "class", "words", "id"]].values.tolist() == [
        *([1, "生物", 4, "r1"], [1, "場所", 1, "r1"], [2, "", 0, "r2"], [3, "生物", 1, "r3"])
    ]


def test_words_are_chosen_by_their_counts_in_all_the_documents(park):
    def listed(**options):
        documents = ["犬と猫", ["机と犬", "犬"], "", "猫"]
        return [{row.word: row.count for row in rows} for rows in rulec.words_per_document(park, documents, **options)]

    assert (
        listed(min_count=2) == listed(limit=2) == listed(known=["机"]) == [{"犬": 1, "猫": 1}, {"犬": 2}, {}, {"猫": 1}]
    )
    assert list(rulec.words_per_document(park, [])) == []


def test_so_are_classes(park):
    documents = rulec.count_classes(park, ["犬と公園", "猫", "走る"], min_count=2)
    assert [[(row.name, row.share) for row in rows] for rows in documents] == [[("哺乳類", 50)], [("哺乳類", 100)], []]


def test_a_document_of_many_batches_has_one_row_for_a_word(park):
    long, short = rulec.words_per_document(park, [["犬" + " " * 9999] * 50, "犬"])
    assert [[row.count for row in rows] for rows in (long, short)] == [[50], [1]]


def test_each_file_can_be_a_document(run, park_table, write, tmp_path):
    write("a.txt", "犬\n犬"), write("b.txt", "")
    table = frame(run("words", park_table, "a.txt", "b.txt", "--per", "file", cwd=tmp_path))
    assert table[["document", "count"]].values.tolist() == [["a.txt", 2], ["b.txt", 0]]


def test_files_may_have_other_columns_and_no_name_is_lost(run, park_table, write):
    first = write("a.csv", "t,count,input_count,x,x,,\n犬,1,2,3,4,5,\n")
    second = write("b.csv", "x,t,new\n6,猫,7\n")
    table = frame(run("words", park_table, first, second, "--column", "t", "--per", "line")).iloc[:, 6:].fillna(0)
    assert table.to_dict("list") == {
        **{"count": [1, 1], "input_count_2": [1, 0], "input_count": [2, 0], "x": [3, 6], "input_x": [4, 0]},
        **{"column_6": [5, 0], "new": [0, 7]},
    }


def test_the_fields_of_json_become_columns(run, park_table):
    records = [{"t": "犬", "n": 7, "who": {"ok": True, "says": "猫"}}, {"t": None, "tags": ["あ", 1], "n": None}]
    fields = ("--field", "t", "--field", "who.says")
    result = run("words", park_table, *fields, "--per", "line", stdin="\n".join(map(json.dumps, records)))
    assert [line.split(",", 3)[3] for line in result.stdout.splitlines()] == [
        "word,reading,pos,count,n,who.ok,tags",
        "犬,いぬ,noun,1,7,true,",
        "猫,ねこ,noun,1,7,true,",
        ',,,0,,,"[""あ"", 1]"',
    ]


def test_a_bad_row_leaves_no_half_table(run, park_table):
    result = run("classes", park_table, "--column", "t", stdin="t,x\n犬,1\n猫,2,3\n", ok=False)
    assert (result.stdout, "input:3" in result.stderr) == ("", True)


def test_documents_are_files_or_rows(run, park_table, write):
    def documents(*arguments, stdin=""):
        table = frame(run("words", park_table, *arguments, stdin=stdin)).set_index("word")
        return table.filter(like="documents").T.to_dict("list")

    first, second = write("a.txt", "犬\n犬と猫"), write("b.txt", "犬")
    assert documents(first, "--against", second, "--against", first) == {"犬": [1, 2], "猫": [1, 1]}
    assert documents(*BOTH, "--unlinked", "--pos=noun", "--pos=name", stdin=SURVEY) == {
        "犬": [1],
        "猫": [2],
        "公園": [1],
        "東尋坊": [1],
    }


def test_a_word_with_no_entry_has_no_confidence(run, park_table):
    table = frame(run("words", park_table, "--unlinked", stdin="東尋坊の犬")).set_index("word")
    assert table["confidence"].isna().to_dict() == {"犬": False, "東尋坊": True}


def test_a_line_break_in_a_cell_is_a_space_in_its_example(park):
    assert rulec.count_words(park, "犬が\nいた")[0].example == ("", "犬", "が いた")


def test_compared_classes_have_documents_and_a_least_count(run, park_table, write):
    other = write("b.csv", "a,b\n犬,猫\n")
    table = frame(run("classes", park_table, *BOTH, "--against", other, "--min-count", 2, stdin=SURVEY))
    assert table[["name", "words", "documents", "against_documents"]].values.tolist() == [["哺乳類", 5, 2, 1]]


def test_coverage_reads_every_column(run, park, park_table):
    record = json.loads(run("coverage", park_table, "--format=json", *BOTH, stdin=SURVEY).stdout)
    assert record == rulec.coverage(park, ["犬と猫と犬", "犬の公園", "ああ", "猫と東尋坊"]).to_dict()


def test_lookup_reads_every_column_unless_a_record_passes_through(park, write):
    survey = write("s.csv", SURVEY)
    shown = b"".join(rulec.lookup(park, survey, column=["a", "b"], format="text")).decode()
    assert "犬と猫と犬" in shown and "犬の公園" in shown
    with pytest.raises(rulec.InputError, match=r"one column or field.*--into"):
        list(rulec.lookup(park, survey, column=["a", "b"]))
