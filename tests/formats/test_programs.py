"""What other programs need of `lookup`: UTF-16 offsets, the file of each text, flat rows and stable columns."""

import json

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.formats import match_rows
from tests.formats.test_lookup import output, records, rows

pytest_plugins = ["tests.park"]

PARTS = ["😀", "𠮷", "犬", "が", "交通渋滞", "走らなかった", "舞台裏", "\\n", "\\", '"', "%s", "<b>"]
TEXTS = st.lists(st.lists(st.sampled_from(PARTS), max_size=6).map("".join), min_size=1, max_size=4)


def in_units(value, text):
    """The same JSON with every offset counted by encoding the text before it."""
    if isinstance(value, list):
        return [in_units(each, text) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: len(text[:each].encode("utf-16-le")) // 2 if key in ("start", "end") else in_units(each, text)
        for key, each in value.items()
    }


@given(texts=TEXTS, inner=st.booleans(), input_format=st.sampled_from(["text", "html", "words"]))
def test_every_offset_of_json_can_count_utf16(park, tmp_path_factory, texts, inner, input_format):
    path = tmp_path_factory.getbasetemp() / "wide.txt"
    path.write_text("".join(text + "\n" for text in texts), "utf-8")
    options = {"format": "jsonl", "furigana": True, "inner": inner, "input_format": input_format}
    plain = records(output(park, path, **options))
    assert [record["text"] for record in plain] == texts
    assert records(output(park, path, offsets="utf16", **options)) == [in_units(each, each["text"]) for each in plain]


def test_the_tables_count_utf16_too(park, write):
    path = write("a.txt", "😀交通渋滞が😀走らなかった")
    table = rows(output(park, path, format="tsv", offsets="utf16"), "\t")
    assert [(row["start"], row["end"], row["inflection_end"]) for row in table] == [("2", "6", ""), ("9", "11", "15")]
    (row,) = rows(output(park, path, format="csv", offsets="utf16"))
    assert [match["start"] for match in json.loads(row["matches"])] == [2, 9]
    for format in ("conllu", "text", "html"):
        assert output(park, path, format=format, offsets="utf16") == output(park, path, format=format)


def test_the_released_columns_keep_their_places(park_table, write):
    linker, files = rulec.load(park_table, glosses=True), [write("a.csv", "no,本文\n1,犬\n")] * 2
    tsv, csv = (
        output(linker, files, column="本文", reasons=True, format=kind).split("\n")[0] for kind in ("tsv", "csv")
    )
    assert tsv.replace("\t", " ") == (
        "line start end surface via label rank id headword reading pos classes class_names confidence reasons glosses "
        "input_no input_本文 sense class usual inflection inflection_end file file_line sense_confidence"
    )
    assert csv == (
        "no,本文,matches_headwords,matches_ids,matches_classes,matches,"
        "matches_sense,matches_class,matches_usual,matches_file,matches_file_line"
    )


def test_several_files_are_named(park, write):
    files = [write("a.txt", "犬\n"), write('b%s".txt', "\n猫\n")]
    a, b = map(str, files)
    lines = records(output(park, files, format="jsonl"))
    assert [(line["file"], line["file_line"]) for line in lines] == [(a, 1), (b, 1), (b, 2)]
    table = rows(output(park, files, format="tsv"), "\t")
    assert [(row["line"], row["file"], row["file_line"]) for row in table] == [("1", a, "1"), ("3", b, "2")]
    assert [row["file"] for row in rows(output(park, files, format="csv"))] == [a, b, b]
    assert [each.metadata["file"] for each in conllu.parse(output(park, files, format="conllu"))] == [a, b]
    assert list(records(output(park, files[0], format="jsonl"))[0]) == ["text", "matches"]
    with pytest.raises(rulec.InputError, match="names their file"):
        output(park, files, format="jsonl", into="file")


def test_a_record_keeps_a_file_of_its_own(park, write):
    path = write("a.jsonl", '{"file": "mine", "text": "犬"}\n')
    record, _ = records(output(park, [path, path], field="text", into="100%"))
    assert (record["file"], record["100%_file"], record["100%_file_line"]) == ("mine", str(path), 1)


def test_the_meaning_here_reaches_every_format(jmdict_table, write):
    linker, path = rulec.load(jmdict_table, top=1), write("a.txt", "読んでいた")
    _, row = rows(output(linker, path, format="tsv"), "\t")
    assert (row["headword"], row["usual"], row["sense"], row["inflection"]) == ("居る", "いる", "3", "past")
    (row,) = rows(output(linker, path, format="csv"))
    assert (row["matches_usual"], row["matches_sense"]) == ("読む|いる", "1|3")
    (words,) = conllu.parse(output(linker, path, format="conllu"))
    assert words[0]["misc"]["EntryInflection"] == "progressive,past"
    assert (words[2]["misc"]["EntryUsual"], words[2]["misc"]["EntrySense"]) == ("いる", "3")


def test_flat_rows_are_the_rows_of_tsv(park_table, write):
    linker, texts = rulec.load(park_table, unlinked=True, glosses=True), ["😀額が走った", "", "交通渋滞"]
    flat = list(match_rows(linker, iter(texts), offsets="utf16"))
    table = rows(output(linker, write("a.txt", "\n".join(texts)), format="tsv", offsets="utf16"), "\t")
    assert [{name: "" if cell is None else str(cell) for name, cell in row.items()} for row in flat] == table
    assert [flat[-1][name] for name in ("line", "end", "class", "inflection")] == [3, 4, "1.21", None]
    assert [row["classes"] for row in match_rows(linker, "机")] == ["=1+1"]


def test_pandas_reads_tsv_by_the_documented_recipe(park, write):
    pandas = pytest.importorskip("pandas")
    path = write("a.tsv", output(park, write("a.txt", "犬が走った"), format="tsv"))
    text = dict.fromkeys(["id", "classes", "class"], str)
    frame = pandas.read_csv(path, sep="\t", dtype=text, keep_default_na=False, na_values=[""])
    assert (list(frame["class"]), list(frame["start"]), frame["inflection"].count()) == (["4.20", "1.20"], [0, 2], 1)
