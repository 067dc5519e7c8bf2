import csv
import io
import json
import re

import conllu
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.files.cells import csv_row, inert

pytest_plugins = ["tests.park"]

TEXT = "舞台裏の交通渋滞で 輪なげ。"
TEXTS = st.lists(
    st.sampled_from([*"犬がの。 　\t\0\x1b\u2028\"',;=_|#😀", "舞台裏", "交通", "渋滞", "ｲﾇ", "すごーーい"]),
    max_size=12,
).map("".join)


def output(linker, path, **options):
    return b"".join(rulec.lookup(linker, path, **options)).decode()


def rows(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_readable_text(park, write):
    assert output(park, write("a.txt", "輪なげの額\x1b[2J\n\n")).splitlines() == [
        "輪なげの額␛[2J",
        "  輪なげ          spelling  輪投げ【わなげ】[1.11 遊戯] quoits  noun #101",
        "  額              exact     額【がく】[3.11 金額]  noun #113  (+1 more)",
        "",
    ]


def test_readable_text_with_everything(park_table, write):
    linker = rulec.load(park_table, top=2, glosses=True, unlinked=True)
    lines = [
        line.split()
        for line in output(linker, write("a.txt", "輪なげの額と交通渋滞"), reasons=True, inner=True).splitlines()
    ]
    assert lines[2][0] == "confidence"
    for shown in (
        ["quoits"],
        ["の", "-", "particle"],
        ["額【ひたい】[4.30", "顔]", "noun", "#112"],
        ["渋滞", "-", "noun"],
    ):
        assert shown in lines


def test_readable_text_leads_with_the_sense_here(jmdict_table, write):
    path = write("a.txt", "本を読んでいる")
    *_, reading, helper = output(rulec.load(jmdict_table), path).splitlines()
    assert "読む【よむ】to read" in reading and "(読んでいる: progressive" in reading
    assert "いる【居る】to be ...-ing" in helper
    senses = [line.strip() for line in output(rulec.load(jmdict_table, glosses=True), path).splitlines()[-3:]]
    assert [line[:4] for line in senses] == ["1. t", "2. t", "> 3."]


def test_readable_text_of_documents_has_no_markup(park, write):
    page = write("a.html", "<html>\n<p>交通<b>渋滞</b></p>\n")
    lines = output(park, [page, other := write("b.txt", "犬")], furigana=True).splitlines()
    assert [lines[0], lines[2]] == [f"{page}:2: 交通渋滞(こうつうじゅうたい)", f"{other}:1: 犬(いぬ)"]
    assert lines[1].split()[:2] == ["交通渋滞", "merge"]


@given(text=TEXTS)
def test_every_format_agrees_with_the_linker(park, tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "agreeing.jsonl"
    path.write_text(json.dumps({"text": text}))
    matches = park.link(text)
    expected = [match.to_dict() for match in matches]
    assert records(output(park, path, field="text")) == [{"text": text, "matches": expected}]
    assert json.loads(rows(output(park, path, field="text", format="csv"))[0]["matches"]) == expected
    best = [row for row in rows(output(park, path, field="text", format="tsv"), "\t") if row["rank"] == "1"]
    assert [(int(row["start"]), row["id"]) for row in best] == [(m.start, m.entries[0].id) for m in matches]
    words = [
        line.split("\t") for line in output(park, path, field="text", format="conllu").split("\n") if line[:1].isdigit()
    ]
    assert all(len(columns) == 10 and all(columns) for columns in words)
    assert "".join("".join(columns[1].split()) for columns in words) == "".join(
        c for c in text if c > " " and not c.isspace()
    )
    ids = [columns[9].partition("EntryId=")[2].partition("|")[0] for columns in words if "EntryBI=B" in columns[9]]
    assert [each for split in ids for each in split.split("+")] == [match.entries[0].id for match in matches]


def test_json_passes_through_as_it_was_written(park, write):
    record = '{"id":1.10, "big": %s, "post": {"body": "\\u72ac"}}' % ("9" * 5000)
    lines = output(park, write("a.jsonl", f'{record}\n\n{{"post": null}}\n'), field="post.body").splitlines()
    assert lines[0].startswith(record[:-1] + ', "matches": [{"start": 0, "end": 1, "surface": "犬"')
    assert lines[1:] == ['{"post": null, "matches": []}']


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"text": 5}', "is not text"),
        ('[{"text": "犬"}]', "not a JSON object"),
        ('{"text": "犬"', "not a JSON object"),
        ("[" * 100_000, "nested too deeply"),
        ('{"text": "犬", "matches": 3}', "already has a field 'matches'. Name what is added with --into"),
    ],
    ids=range(5),
)
def test_a_bad_record_is_answered_and_is_an_error_at_the_end(park, write, line, message):
    outputs = rulec.lookup(park, write("a.jsonl", f'{{"text": "猫"}}\n{line}\n{{"text": "犬"}}\n'), field="text")
    printed = []
    with pytest.raises(rulec.InputError, match=f"a.jsonl:2: .*{message}.* 1 of 3 records"):
        printed.extend(outputs)
    before, bad, after = records(b"".join(printed).decode())
    assert [len(each["matches"]) for each in (before, bad, after)] == [1, 0, 1]
    assert ["error" in each for each in (before, bad, after)] == [False, True, False]
    assert re.search(f"a.jsonl:2: .*{message}", bad["error"])


def test_a_bad_record_keeps_its_own_fields(park, write):
    lines = ['{"id": 7, "text": ["犬"]}', '{"text": 5, "error": "mine"}']
    first, second = records(next(rulec.lookup(park, write("a.jsonl", "\n".join(lines)), field="text")).decode())
    assert (first["id"], first["text"], second["record"]) == (7, ["犬"], lines[1])


def test_a_file_of_another_kind_is_refused_at_once(park, write):
    with pytest.raises(rulec.InputError, match=r"a.csv:1: this line is not a JSON object"):
        next(rulec.lookup(park, write("a.csv", "id,text\n1,犬\n"), field="text"))


def test_records_that_lack_the_field_pass_through_and_are_counted(park, write):
    path = write("a.jsonl", '{"id": 1}\n{ }\n{"text": "犬"}\n')
    with pytest.warns(UserWarning, match=r"2 of 3 records had no field 'text'.*a.jsonl:1"):
        first, empty, last = records(output(park, path, field="text"))
    assert (first, empty, len(last["matches"])) == ({"id": 1, "matches": []}, {"matches": []}, 1)
    with pytest.raises(rulec.InputError, match=r"a.jsonl:1: no record has a field 'txet'. The first has 'id'"):
        output(park, path, field="txet")


def test_the_sheet_with_the_column_is_read(park, tmp_path):
    book = openpyxl.Workbook()
    for name, table in {"メモ": [["調査"]], "春": [["本文", "題"], ["犬", "机"]], "秋": [["題"], ["猫"]]}.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    book.save(path := tmp_path / "a.xlsx")
    assert rows(output(park, path, column="本文"))[0]["matches_headwords"] == "犬"
    assert rows(output(park, path, column="題", sheet="秋"))[0]["matches_headwords"] == "猫"
    with pytest.raises(rulec.InputError, match=r"春, 秋. Name one with --sheet"):
        output(park, path, column="題")


@pytest.mark.parametrize(
    ("text", "linked"),
    [
        ("感想,\nid,感想\n1,犬\n", ["犬"]),
        ("感想\n\n感想,id\n犬,1\n", ["犬"]),
        (",感想\n0,感想\n1,犬\n", ["感想", "犬"]),
    ],
)
def test_a_title_may_be_the_name_of_the_column(park, write, text, linked):
    assert [row["感想"] for row in rows(output(park, write("a.csv", text), column="感想"))] == linked


def test_no_cell_commands_a_terminal(park, write):
    assert rows(output(park, write("a.txt", "\x1b]0;題\x07犬"), format="csv"))[0]["text"] == "␛]0;題␇犬"


def test_into_names_what_is_added(park, write):
    (record,) = records(output(park, write("a.jsonl", '{"text": "犬", "matches": 3}'), field="text", into="links"))
    assert (record["matches"], record["links"][0]["surface"]) == (3, "犬")


TABLE = 'no,本文,note\n007,"　犬と\n""猫""",-5\n008,,=1+1\n'


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TABLE, "utf-8"),
        (TABLE.replace("\n", "\r\n"), "cp932"),
        (TABLE.replace(",", ";"), "utf-8-sig"),
        (TABLE.replace(",", "\t"), "utf-16"),
        ("アンケート,,\n\n" + TABLE + ",,\n", "utf-8"),
    ],
)
def test_a_column_is_linked_and_the_rest_passes_through(park, write, text, encoding):
    first, second = rows(output(park, write("a.csv", text, encoding), column="本文"))
    assert list(first.values())[:6] == ["007", '　犬と\n"猫"', "-5", "犬|猫", "105|106", "4.20|4.20"]
    assert [match["start"] for match in json.loads(first["matches"])] == [1, 5]
    assert list(second.values()) == ["008", "", "'=1+1", "", "", "", "[]", "", "", ""]


def test_a_column_in_the_other_formats(park, write):
    path = write("a.csv", TABLE)
    assert records(output(park, path, column="本文", format="jsonl"))[1] == {
        "no": "008",
        "本文": "",
        "note": "=1+1",
        "matches": [],
    }
    long = rows(output(park, [path, path], column="本文", format="tsv"), "\t")
    assert [(row["line"], row["id"], row["input_no"], bool(row["input_本文"])) for row in long[:4]] == [
        ("1", "105", "007", True),
        ("1", "106", "007", False),
        ("2", "", "008", False),
        ("3", "105", "007", True),
    ]
    assert conllu.parse(output(park, path, column="本文", format="conllu"))[0].metadata["input_no"] == "007"


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["id,body\n1,犬\n"], "no column 'text'. Its header seems to be 'id', 'body'"),
        ([""], "The file is empty"),
        (["text,text\n犬,猫\n"], ":1: several columns"),
        (["id,text\n1,犬\n2,犬,猫\n"], ":3: the row has 3 cells"),
        (["text,matches_ids\n犬,1\n"], "already has a column"),
        (["id,text\n1,犬\n", "text,id\n犬,1\n"], "1.csv:1: the columns differ"),
    ],
)
def test_bad_tables(park, write, texts, message):
    with pytest.raises(rulec.InputError, match=message):
        output(park, [write(f"{at}.csv", text) for at, text in enumerate(texts)], column="text")


@pytest.mark.parametrize(
    "options",
    [{"format": "xml"}, {"input_format": "xml"}, {"field": "a", "column": "a"}, {"into": "text"}, {"offsets": "bytes"}],
)
def test_bad_options(park, write, options):
    with pytest.raises(rulec.InputError):
        output(park, write("a.txt", "犬"), **options)


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "＝１", " =1", "\n=1", "\t1", "-5\n=1"])
def test_no_cell_is_a_formula(cell):
    assert next(csv.reader(io.StringIO(csv_row([cell]), newline=""))) == ["'" + cell]


def test_numbers_stay_numbers_and_a_semicolon_starts_no_cell():
    assert [inert(cell) for cell in ("-5", "+1.5", -2, "a=b")] == ["-5", "+1.5", "-2", "a=b"]
    assert csv_row(["a;=1"]) == '"a;=1"\n'


def test_the_thesaurus_cannot_bring_a_formula_either(park, write):
    assert rows(output(park, write("a.txt", "机"), format="tsv"), "\t")[0]["classes"] == "'=1+1"


def test_conllu_from_plain_text(park, write):
    first, second = conllu.parse(output(park, write("a.txt", f"{TEXT}\n\n机で遊んだ"), format="conllu"))
    assert first.metadata == {"sent_id": "1", "text": TEXT}
    assert "".join(w["form"] + " " * ("SpaceAfter" not in (w["misc"] or {})) for w in first) == TEXT
    notes = [(w["form"], w["upos"], *map((w["misc"] or {}).get, ("EntryId", "EntryBI", "EntryVia"))) for w in first]
    assert notes == [
        ("舞台裏", "NOUN", "108+109", "B", "split"),
        ("の", "ADP", None, None, None),
        ("交通", "NOUN", "110", "B", "merge"),
        ("渋滞", "NOUN", "110", "I", "merge"),
        ("で", "ADP", None, None, None),
        ("輪なげ", "NOUN", "101", "B", "spelling"),
        ("。", "PUNCT", None, None, None),
    ]
    assert second.metadata["sent_id"] == "3"
    assert second[0]["misc"]["EntryId"] == "a%7Cb%2Cc%3Dd"
    assert (second[2]["lemma"], second[2]["misc"]["EntryClass"]) == ("遊ぶ", "1.11/3.20")


TREEBANK = """\
# newdoc id = d
# text = 犬が走った
1-2	犬が	_	_	_	_	_	_	_	_
1	犬	犬	NOUN	名詞-普通名詞-一般	_	3	nsubj	_	BunsetuBILabel=B|SpaceAfter=No
2	が	が	ADP	助詞-格助詞	_	1	case	_	_
2.1	_	_	_	_	_	_	_	3:dep	_
3	走っ	走る	VERB	動詞-一般-五段-ラ行	_	0	root	_	_
4	た	た	AUX	助動詞-助動詞-タ	_	3	aux	_	_

"""


def test_conllu_input_keeps_its_columns(park, write):
    formats = {"input_format": "conllu", "format": "conllu"}
    linked = output(park, write("a.conllu", TREEBANK + TREEBANK.rstrip()), **formats)
    expected = TREEBANK.replace("=No", "=No|EntryBI=B|EntryClass=4.20|EntryHeadword=犬|EntryId=105|EntryVia=exact")
    expected = expected.replace("=105|EntryVia=exact", "=105|EntryVia=exact|EntryClassHere=4.20")
    run = "EntryBI=B|EntryClass=1.20|EntryHeadword=走る|EntryId=107|EntryVia=exact"
    expected = expected.replace("root\t_\t_", f"root\t_\t{run}|EntryClassHere=1.20|EntryInflection=past")
    assert linked == expected * 2
    assert output(park, write("b.conllu", linked), **formats) == linked


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("words", "犬 が 遊んだ"),
        (
            "mecab",
            "犬\t名詞,一般,*,*,*,*,犬,イヌ,イヌ\n遊ん\t動詞,自立,*,*,五段・バ行,連用タ接続,遊ぶ,アソン,アソン\nEOS\n",
        ),
    ],
)
def test_text_that_is_already_cut(park, write, kind, text):
    (record,) = records(output(park, write("a.txt", text), input_format=kind, format="jsonl"))
    assert [match["entries"][0]["id"] for match in record["matches"]] == ["105", "102"]


def test_decomposed_kana_link_by_the_published_method_too(park_paper_table):
    (match,) = rulec.load(park_paper_table).link("輪なけ\u3099")
    assert (match.end, match.entries[0].id) == (4, "101")
