import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.errors import InputError
from rulec.files.tables import read_rows, read_table

COLUMNS = {"id": ["番号"], "word": ["単語"], "note": []}
EXPECTED = [{"id": "007", "word": "猫", "note": "1.1000"}, {"id": "008", "word": "犬", "note": ""}]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table"

    def saved(text):
        path.write_bytes(text.encode())
        return path

    return saved


def values(path, **options):
    return [record.values for record in read_table(path, COLUMNS, required=["word"], **options)]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "text",
    [
        "id\tword\tnote\n007\t猫\t1.1000\n008\t犬\n",
        "ID,Word,NOTE\r\n007,猫,1.1000\r\n008,犬,\r\n",
        "番号;単語;ｎｏｔｅ\r007;猫;1.1000\r008;犬;\r",
        '"note","word","id"\n"1.1000","猫","007"\n"","犬","008"',
        '単語\nmade by me, 2020, at home\n\n id ; word ; note \n;;\n007 ;\u3000猫; "1.1000" \n\n008;犬\n',
        "sep=|\nid|word|note\n007|猫|1.1000\n008|犬|\n",
        ",id,word,other,note\n1,007,猫,x,1.1000\n2,008,犬,y,\n",
        "007,猫,1.1000\n008,犬\n",
    ],
)
def test_every_way_of_saving_gives_the_same_records(saved, text):
    assert values(saved(text)) == EXPECTED


CELLS = st.text('aあ,;\t"\n ', max_size=6).map(str.strip)


@given(st.lists(st.tuples(CELLS, CELLS, CELLS).filter(any), max_size=5), st.sampled_from("\t,;"))
def test_whatever_csv_writes_is_read_back(saved, rows, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([COLUMNS, *rows])
    assert [tuple(row.values()) for row in values(saved(text.getvalue()))] == rows


def test_line_numbers_are_those_of_the_file(saved):
    path = saved('title\n\nid,word\n1,"a\nb"\n\n# aside\n2,c\n')
    assert [record.line for record in read_table(path, COLUMNS, required=["word"], comments=True)] == [4, 8]


def test_a_stray_quote_swallows_no_rows(saved):
    rows = read_rows(saved('1\t"猫\n2\t5" 盤\n3\t"犬" の話\n4\t"\n5\t鳥\n'))
    assert [row.cells[1] for row in rows] == ['"猫', '5" 盤', '"犬" の話', '"', "鳥"]
    with pytest.raises(InputError, match=":2: a quoted cell is never closed"):
        values(saved('id,word\n1,"猫\n2,犬\n'))


def test_two_stray_quotes_fuse_no_rows(saved):
    rows = read_rows(saved('id\ttext\n1\t"すごい\n2\t公園\n\n3\t画面は27"\n4\t"二\n行"\n'))
    assert [row.cells[1] for row in rows] == ["text", '"すごい', "公園", '画面は27"', "二\n行"]


def test_quotes_as_people_type_them(saved):
    rows = read_rows(saved('1,"犬" の話,"猫"\n2,\u3000"a,b" ,"c\nd" \n3,5" 盤,"%s"\n' % ("長" * 200_000)))
    assert [row.cells[1:] for row in rows] == [['"犬" の話', "猫"], ["a,b", "c\nd"], ['5" 盤', "長" * 200_000]]


def test_a_list_with_a_few_commas_is_one_column(saved):
    assert [row.cells for row in read_rows(saved("猫\n1,000円\n犬\n"))] == [["猫"], ["1,000円"], ["犬"]]


def test_white_space_can_be_kept(saved):
    assert list(read_rows(saved(' 猫 ," 犬"\n , \n'), strip=False)) == [(1, [" 猫 ", " 犬"])]


def test_a_header_that_lacks_a_column(saved):
    with pytest.raises(InputError, match=":1: the header lacks word"):
        values(saved("id,note\n1,x\n"))


def test_a_workbook_gives_numbers_as_they_are_shown(tmp_path):
    path = workbook(
        tmp_path / "t.xlsx", cover=[["About"]], data=[["題"], [], list(COLUMNS), [7, "猫", 1.1], ["008", " 犬"]]
    )
    book = openpyxl.load_workbook(path)
    book["data"]["A4"].number_format, book["data"]["C4"].number_format = "000", "0.0000_ "
    book.save(path)
    assert values(path.rename(tmp_path / "no-extension")) == EXPECTED


def test_sheets_are_not_guessed_between(tmp_path):
    path = workbook(tmp_path / "t.xlsx", cats=[list(COLUMNS), [1, "猫"]], dogs=[list(COLUMNS), [2, "犬"]])
    with pytest.raises(InputError, match="several sheets could be the table: cats, dogs"):
        values(path)
    assert list(read_rows(path, sheet="dogs"))[1] == (2, ["2", "犬"])
    with pytest.raises(InputError, match=r"no sheet 'birds'.*cats, dogs"):
        list(read_rows(path, sheet="birds"))


def test_damaged_and_swollen_workbooks(tmp_path):
    path = workbook(tmp_path / "t.xlsx", data=[["word"], ["猫"]])
    (tmp_path / "cut").write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="cut short or damaged"):
        values(tmp_path / "cut")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(40 << 20))
    with pytest.raises(InputError, match="would unpack to 40 MB"):
        values(path)
    # Bytes that belong to no member do not raise the allowance.
    (tmp_path / "padded.xlsx").write_bytes(b"PK\3\4" + bytes(1 << 20) + path.read_bytes())
    with pytest.raises(InputError, match="would unpack to 40 MB"):
        values(tmp_path / "padded.xlsx")


def test_a_workbook_cannot_read_other_files(tmp_path):
    (tmp_path / "private").write_text("private")
    doctype = f'<!DOCTYPE worksheet [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]><worksheet'.encode()
    source = workbook(tmp_path / "t.xlsx", data=[["word"], [12345]])
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(tmp_path / "new", "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, data.replace(b"<worksheet ", doctype + b" ").replace(b"12345", b"&e;"))
    with pytest.raises(InputError, match="workbook is damaged"):
        values(tmp_path / "new")
