import pickle
import re
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rulec
from rulec.files.documents import aozora, html
from rulec.link.preparing import Piece, Preparer
from rulec.table.file import Table

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


@pytest.fixture(scope="module")
def preparer(jmdict_table):
    return Preparer(Table(jmdict_table).index)


def links(linker, line):
    return {match.surface: match.entries[0].reading for match in linker.link(line)}


def test_an_ordinary_line_needs_no_offsets(preparer):
    assert preparer.pieces("猫が歩く。\t犬") == [Piece("猫が歩く。", 0), Piece("犬", 6)]


@pytest.mark.parametrize(
    ("line", "surface", "reading"),
    [
        ("彼は頷《うなず》いた。", "頷《うなず》い", "うなずく"),
        ("町を見下《みおろ》した。", "見下《みおろ》し", "みおろす"),
        ("人を見下《みくだ》した。", "見下《みくだ》し", "みくだす"),
        ("市場《いちば》へ行く", "市場", "いちば"),
        ("市場（しじょう）へ行く", "市場", "しじょう"),
        ("一寸《ちょっと》待て", "一寸", "ちょっと"),
        ("本の一行《いちぎやう》を読む", "一行", "いちぎょう"),
        ("戸が開《あ》いた", "開《あ》い", "あく"),
        ("傘を開《ひら》いた", "開《ひら》い", "ひらく"),
        ("鳥が群《むらが》つてゐる", "群《むらが》つ", "むらがる"),
        ("湯に漬《つか》った", "漬《つか》っ", "つかる"),
        ("誰も来《こ》ない", "来", "くる"),
        ("川の上《かみ》に住む", "上", "かみ"),
        ("意識［＃「意識」に傍点］的に", "意識［＃「意識」に傍点］的", "いしきてき"),
    ],
)
def test_a_ruby_settles_the_entry(linker, line, surface, reading):
    assert links(linker, line)[surface] == reading


def test_brackets_that_hold_no_reading_are_text(linker):
    assert "いのり" in links(linker, "絵画《いのり》を見た")
    assert "りんご" in links(linker, "果物(りんご)を買う")


def test_a_word_may_span_markup(linker):
    (line,) = html.read(["<p>図<b>書</b>館で<ruby>頷<rt>うなず</rt></ruby>いた</p>"])
    expected = {"図<b>書</b>館": "としょかん", "頷<rt>うなず</rt></ruby>い": "うなずく"}
    assert links(linker, line) == expected
    assert list(linker.link_many([line] * 400)) == [linker.link(line)] * 400


def test_a_historical_document_lends_its_proof_to_each_line(preparer):
    *_, line = aozora.read(["犬がゐる。猫もゐる。こゑがする。", "ほほをなでる。いきほひよく、をどる。"])
    assert preparer.pieces(line)[0].text.endswith("いきおいよく、おどる。")
    assert preparer.pieces(str(line))[0].starts is None


def test_spaces_inside_words(jmdict_table, linker):
    spaced = pickle.loads(pickle.dumps(rulec.load(jmdict_table, ignore_spaces=True)))
    assert rulec.evaluate(spaced, ROOT / "tests/data/spaced-cases.jsonl").mistakes == []
    assert "新　聞" in links(spaced, "新　聞を読む")
    assert "新　聞" not in links(linker, "新　聞を読む")
    (piece,) = Preparer(Table(jmdict_table).index, ignore_spaces=True).pieces("VS  Code で 3 4 回")
    assert piece.text == "VS  Codeで3 4回"


PARTS = [
    *[
        "頷",
        "約",
        "束",
        "《うなず》",
        "群《むらが》",
        "つた",
        "(やく)",
        "《",
        "｜",
        "［＃注］",
        "※［＃1-86-22］",
        "いた",
        "買つた",
        "でせう",
        "ゐ",
        "けふは",
    ],
    *[
        "ココハ",
        "デス",
        "。",
        "夕クシ一",
        "協カ",
        "ﾊﾟ",
        "\u200c",
        "⺠",
        " ",
        "\t",
        "いろ／″＼",
        "すごーー",
        "くわ",
        "經",
        "\ud800",
    ],
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PARTS), max_size=10).map("".join), st.booleans())
def test_matches_slice_back_in_order(linker, text, marked):
    matches = linker.link(aozora.read_line(text) if marked else text)
    assert all(text[match.start : match.end] == match.surface != "" for match in matches)
    assert all(first.end <= second.start for first, second in pairwise(matches))


@pytest.mark.parametrize("story", ["aru-aho-no-issho", "gon-gitsune", "kumo-no-ito"])
def test_no_link_starts_in_the_markup_of_a_story(linker, shared, story):
    lines = list(rulec.read_document(shared / f"data/texts/{story}.txt"))
    body = range(
        max(at for at, line in enumerate(lines) if line.startswith("-----")) + 1,
        next(at for at, line in enumerate(lines) if line.startswith("底本：")),
    )
    starts = [(at, match.start) for at, line in enumerate(lines) for match in linker.link(line)]
    markup = {
        (at, place)
        for at in body
        for found in re.finditer("《.*?》|［＃.*?］|｜", lines[at])
        for place in range(*found.span())
    }
    assert len(starts) > 500
    assert [start for start in starts if start[0] not in body or start in markup] == []
