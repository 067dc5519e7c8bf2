import gzip
import pickle
import subprocess
import sys
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rulec
from rulec.files import documents
from rulec.files.documents import aozora, document_format, html, markdown, mdx, subtitles
from rulec.files.documents.marked import MarkedLine

STORY = """山の話
作者某

-------------------------------------------------------
【テキスト中に現れる記号について】

《》：ルビ
（例）峠《とうげ》
-------------------------------------------------------

［＃３字下げ］一［＃「一」は中見出し］
　丁度｜山道《やまみち》で頷《うなず》いた。
※［＃「木＋解」、第3水準1-86-22］《かし》と※［＃「口＋七」、U+20B9F、3-4］と※［＃「字」、12-3］

底本：「全集」某社
入力：某
"""
PAGE = """<!DOCTYPE html>
<html><head><title>題</title><style>p { content: "飾り" }</style>
<script>if (a<b) { 動作() }</script><body>
<!-- 注釈
の続き --><p title="説明 > 補足">図<b>書</b>館&amp;&#x672C;屋 Q&A<br>次</p>
<ruby>頷<rp>(</rp><rt>うなず</rt><rp>)</rp></ruby>いた<ruby><rb>約<rt>やく<rb>束<rt>そく</ruby>
<td>東</td><td>京</td><code>変数<code>名</code>前</code>を見る https://example.com/wiki/猫 か
<div hidden><div>秘密</div>内緒</div>表
"""
GUIDE = """---
title: 題名
---
# 見出し {#anchor}

> - 図**書**館の[案内](https://example.com/a_(b) "説明")と`変数`を![画像](a.png)見る
>   snake_case と _強調_ と\\*と[参照][名前]、<ruby>頷<rt>うなず</rt></ruby>く

```js
const 値 = 1
```

    字下げのコード

| 東 | 京 |
[名前]: 消えない

[名前]: https://example.com/ "題"
<!-- 注釈 -->
"""
SRT = """1
00:00:01,000 --> 00:00:02,500
{\\an8}<i>図書</i>館へ
3 < 5

2
00:00:03,000 --> 00:00:04,000
100
"""
VTT = """WEBVTT 題

NOTE 注釈
の続き

場面一
00:01.000 --> 00:02.000 line:0
<v 太郎><c.yellow>図</c><00:01.500>書館&amp;<ruby>頷<rt>うなず</rt></ruby>く

NOTE 後の注釈
"""
ASS = """[Script Info]
Title: 題
[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Comment: 0,0:00:00.00,0:00:01.00,標準,,0,0,0,,注釈
Dialogue: 0,0:00:01.00,0:00:02.00,標準,太郎,0,0,0,,{\\i1}図書{\\i0}館,へ\\N行く
Dialogue: 0,0:00:01.00,0:00:02.00,標準,,0,0,0,,{\\p1}m 0 0 l 9 9{\\p0}絵
"""


def readable(lines):
    return [part for line in lines for part in getattr(line, "text", line).split()]


def rubies(lines):
    return [(line.text[a:b], reading) for line in lines for a, b, reading in getattr(line, "rubies", ())]


@pytest.mark.parametrize(
    ("name", "content", "text", "read"),
    [
        ("a.txt", STORY, "一 丁度山道で頷いた。 檞と𠮟と〓", "山道=やまみち 頷=うなず 檞=かし"),
        ("a", PAGE, "図書館&本屋 Q&A 次 頷いた約束 東 京 を見る か 表", "頷=うなず 約=やく 束=そく"),
        (
            "a.md",
            GUIDE,
            "見出し 図書館の案内と を 見る snake_case と 強調 と*と参照、頷く | 東 | 京 | 名前: 消えない",
            "頷=うなず",
        ),
        ("a", SRT, "図書館へ 3 < 5 100", ""),
        ("a", VTT, "図書館&頷く", "頷=うなず"),
        ("a", ASS, "図書館,へ 行く 絵", ""),
    ],
    ids=["aozora", "html", "markdown", "srt", "vtt", "ass"],
)
@pytest.mark.parametrize("saved", ["plain", "windows", "gzip"])
def test_only_the_readable_text_is_kept(tmp_path, name, content, text, read, saved):
    data = content.replace("\n", "\r\n").encode("cp932") if saved == "windows" else content.encode()
    path = tmp_path / (f"{name}.gz" if saved == "gzip" else name)
    path.write_bytes(gzip.compress(data, mtime=0) if saved == "gzip" else data)
    lines = pickle.loads(pickle.dumps(list(rulec.read_document(path))))
    assert lines == content.splitlines()
    assert readable(lines) == text.split()
    assert [f"{base}={reading}" for base, reading in rubies(lines)] == read.split()
    assert not any(isinstance(line, MarkedLine) for line in rulec.read_document(path, "text"))


def test_a_work_without_a_legend_and_an_excerpt():
    assert readable(aozora.read(["題", "作者", "", "本文。", "底本：某"])) == ["本文。"]
    assert readable(aozora.read(["一行目", "", "二行目"])) == ["一行目", "二行目"]


def test_the_ruby_of_a_compound_holds_until_it_is_contradicted():
    lines = aozora.read(
        ["権八《ごんぱち》と上《かみ》の市場《いちば》", "権八は上の市場《しじょう》と権八郎", "市場の権八"]
    )
    assert rubies(lines[1:]) == [("権八", "ごんぱち"), ("市場", "しじょう"), ("権八", "ごんぱち")]


def test_works_in_one_file():
    ending = ["底本：某", "青空文庫作成ファイル：", "このファイルは、インターネットの図書館、青空文庫で作られました。"]
    assert readable(aozora.read(["題", "", "一。", *ending, "次の題", "", "二。", *ending])) == ["一。", "二。"]
    assert readable(aozora.read(STORY.splitlines() * 2)) == readable(aozora.read(STORY.splitlines())) * 2


@pytest.mark.parametrize("head", ["# 見出し\n本文", "<b>太字</b>の話", "1\n2\n", "頷《うなず》く", "WEBVTTとは", ""])
def test_doubtful_content_is_plain_text(head):
    assert document_format("-", head) is None


def test_a_plain_pipe_is_not_held_up():
    program = "import rulec\nfor line in rulec.read_document('-'): print(line, flush=True)"
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b"1\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"1\n"


def test_refusals(tmp_path, monkeypatch):
    path = tmp_path / "a.html"
    path.write_text(PAGE, "utf-8")
    with pytest.raises(rulec.InputError, match="no document format pdf"):
        list(rulec.read_document(path, "pdf"))
    (tmp_path / "deep.md").write_text("\n" + "> " * 60 + "奥", "utf-8")
    with pytest.raises(rulec.InputError, match=r"deep\.md:2: lists and quotations are nested"):
        list(rulec.read_document(tmp_path / "deep.md"))
    monkeypatch.setattr(documents, "MAX_DOCUMENT", 100)
    with pytest.raises(rulec.InputError, match="longer than 100 characters"):
        list(rulec.read_document(path))


MARKUP = [
    *[
        "語",
        "あ",
        "a",
        " ",
        "\t",
        "　",
        "\n",
        "\n\n",
        "\0",
        "<",
        ">",
        "&",
        "&amp;",
        "&#",
        "<b>",
        "</",
        "<!--",
        "-->",
        "<![",
        "<?",
    ],
    *[
        "<ruby>",
        "<rt>",
        "</ruby>",
        "<script>",
        "</script>",
        "[",
        "](",
        ")",
        "![",
        "`",
        "*",
        "\\",
        "# ",
        "> ",
        "- ",
        "|",
    ],
    *[
        "《",
        "》",
        "｜",
        "※",
        "［＃",
        "］",
        "0:01.0 --> 0:02.0\n",
        "[Events]\nDialogue: ,,,,,,,,,",
        "{",
        "}",
        "\\N",
        "\x85",
    ],
    *[
        "1. ",
        "[^1]",
        "[^1]: ",
        "!!! note ",
        "~~",
        "_",
        "```",
        "---",
        "|-|-|",
        "<var>",
        "<li>",
        "<rb>",
        "<A b={",
        "&amp",
    ],
    *["（", "）", "［＃割り注］", "〔e'", "〕", '<img alt="※(', '">', "https://a.jp/", ":::", "import ", "{\\p1}"],
]


@pytest.mark.parametrize("reader", [aozora, html, markdown, mdx, subtitles])
@settings(max_examples=300)
@given(st.lists(st.sampled_from(MARKUP), max_size=25).map("".join))
def test_any_input_keeps_its_lines_and_offsets(reader, content):
    lines = reader.read(content.split("\n"))
    assert lines == content.split("\n")
    for line in lines:
        if isinstance(line, MarkedLine):
            assert list(line.starts) == sorted(line.starts)
            assert list(line.ends) == sorted(line.ends)
            for char, seen, start, end in zip(line.text, line.shown, line.starts, line.ends, strict=True):
                assert char in ("\n", line[start:end]) or line.startswith(("&", "※", "<img ", "e'"), start)
                assert char in ("\n", seen)
            assert all(before[1] <= after[0] for before, after in pairwise(line.styles))
            assert all(0 <= start < end <= len(line.text) for start, end, _ in line.rubies)
