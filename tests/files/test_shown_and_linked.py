"""For each kind of markup: what a reader is shown, and which parts of that are linked."""

import pytest

import rulec
from rulec.files.documents.marked import MarkedLine
from tests.files.test_documents import readable, rubies

pytest_plugins = ["tests.park"]

CUE = "1\n00:00:01,000 --> 00:00:02,000\n"
EVENT = "[Events]\nDialogue: 0,0,0,a,,0,0,0,,"
AOZORA_PAGE = '<div class="metadata"><h1 class="title">題</h1></div><div class="main_text">'


def shown(lines):
    texts = (line.plain(0, len(line.shown)) if isinstance(line, MarkedLine) else line for line in lines)
    return " / ".join(filter(None, map(str.strip, texts)))


def cases(name, *rows):
    return [(name, *row) for row in rows]


CASES = [
    *cases(
        "a.md",
        ("`走る`と`` a`b ``は 1 < 2 * 3", "走るとa`bは 1 < 2 * 3", "と は 1 < 2 * 3"),
        ("3. 朝\n3. 昼\n   - 雨\n\n* * *", "3. 朝 / 4. 昼 / • 雨", "朝 昼 雨"),
        ("~~赤~~青と**「空」**は*海*", "~~赤~~青と「空」は海", "赤 青と「空」は海"),
        ("a_b と 語_尾 と \\[1\\] と C:\\本 &lt;&nope;", "a_b と 語_尾 と [1] と C:\\本 <&nope;", None),
        (
            "山[^注]と[^a-z]\n\n[^注]: 高い。\n\n    続き。",
            "山[注]と[^a-z] / [注] 高い。 / 続き。",
            "山 と 高い。 続き。",
        ),
        ("[花子]: おはよう\n\n[絵]: 絵.png", "[花子]: おはよう", None),
        ("| 春 | 夏 |\n|---|:-:|\n| 秋 | 冬 | 余り |", "春 | 夏 / 秋 | 冬 | 余り", "春 夏 秋 冬 余り"),
        ('??? tip "助言"\n    一段。\n\n    二段。\n\n!!! 驚いた', "助言 / 一段。 / 二段。 / !!! 驚いた", None),
        ("::: tip 題\n中身\n:::\n\n> [!NOTE]\n> 注意 {{ 値 }}", "題 / 中身 / [!NOTE] / 注意 {{ 値 }}", "題 中身 注意"),
        ("---\n\n# 注釈\n題名: 山\n...\n本文", "本文", None),
        ("+++\n# 注釈\ntitle = '山'\n+++\n本文", "本文", None),
        ("![[絵.png]]甲<%= 乙 %>${丙}{{ f({a: 1},\n'丁') }}", "甲<%= 乙 %>${丙}{{ f({a: 1}, / '丁') }}", "甲"),
        ("---\n序文です。\n\n---\n本文", "序文です。 / 本文", None),
        (
            "List<String>と<code>型</code>と<kbd>を使う\n\n次",
            "List<String>と型と<kbd>を使う / 次",
            "List と と を使う 次",
        ),
        ("<script>を書く\n\n```\n</script>\n```\n次", "<script>を書く / </script> / 次", "を書く 次"),
        ("<div>\n<title>とは\n</div>\n\n<!-- 未完\n\n次", "<title>とは / <!-- 未完 / 次", "とは <!-- 未完 次"),
        ("<style>\n飾り\n\n飾り\n</style>\n<!--\n```\n注\n```\n-->\n次", "次", None),
        ("<details>\n<summary>例</summary>\n```\n式\n```\n</details>", "例 / 式", "例"),
        ("<https://a.jp/猫>か taro@example.jp へ", "https://a.jp/猫か taro@example.jp へ", "か へ"),
    ),
    *cases(
        "b.md",
        (
            '=== "macOS の場合"\n\n    開く。\n\n用語\n:   意味。\n\n    続き。',
            "macOS の場合 / 開く。 / 用語 / 意味。 / 続き。",
            None,
        ),
        ("読みは<rt>に書く\n次\n\n- [x] 済み", "読みは<rt>に書く / 次 / • [x] 済み", "読みは に書く 次 済み"),
        ("<style>で飾る。\n\n次\n\n    <style></style>", "<style>で飾る。 / 次 / <style></style>", "で飾る。 次"),
    ),
    *cases(
        "a.mdx",
        ("<pre>\n甲\n</pre>\n<CodeBlock>\n乙\n</CodeBlock>\n<code a={b}>丙</code>丁", "甲 / 乙 / 丙丁", "丁"),
        ("import A from './絵'\nexport const b = {\n  c: '値',\n\n  d: 1\n}\n\n本文", "本文", None),
        ('<Tabs\n  a={{b: "値"}}\n>\n    <Tab>\n        中身\n    </Tab>\n</Tabs>', "中身", None),
        ("{/* 注\n\n釈 */}\n<Title x={1}>題</Title>は{名前}だ\n```js\n式\n```", "題は{名前}だ / 式", "題 は だ"),
        ("<Note>{甲}{乙}\n\n本文\n\n</Note>{丙} {丁}", "本文", None),
        ("書き出しは\nimport で始まる", "書き出しは / import で始まる", None),
    ),
    *cases(
        "a.html",
        ('<div class="metadata">筆者</div><span class="notes">補足</span><p id="card">札', "筆者 補足 札", None),
        ("<p hidden>甲<b>乙<p>丙<ul><li hidden>丁<ul><li>戊</ul><li>己</ul>", "丙 • 己", "丙 己"),
        ("<table><tr hidden><td>甲<tr><td hidden>乙<td>丙</table><dl><dt hidden>丁<dd>戊", "丙 戊", None),
        ('<div id="card">甲<span class="notes">［＃注］</span><img alt="※見本"><i class="notes">乙', "甲乙", "甲 乙"),
        ('<img hidden>甲<div hidden="until-found">乙</div>', "甲 乙", None),
        ('{% if a<b %}甲{{ t("乙") }}{# 丙 #}<?php f("<p>丁") ?>', '{% if a<b %}甲{{ t("乙") }}', "甲"),
        ('<img alt="{{ t("甲>") }}">乙<code>{{</code>丙<code>}}</code>', "乙{{丙}}", "乙 丙"),
        ("<title>x<y</title><textarea><b></textarea>本文", "<b>本文", "本文"),
        ("&lt甲&#x4E59&#19993;&copy2020 &notin; AT&T; ?a=1&b", "<甲乙丙©2020 ∉ AT&T; ?a=1&b", None),
        ('<ol start="5"><li>甲<li value="9">乙<li>丙</ol>', "5. 甲 9. 乙 10. 丙", "甲 乙 丙"),
        ("面積<sup>[1]</sup>は<s>狭い</s><pre>式</pre>", "面積[1]は~~狭い~~ 式", "面積 は 狭い"),
        (
            "(https://a.jp/wiki/東京・大阪)とhttps://a.jp/を見る",
            "(https://a.jp/wiki/東京・大阪)とhttps://a.jp/を見る",
            "( )と を見る",
        ),
        (
            AOZORA_PAGE + '<img alt="※(「火＋華」、第3水準1-87-62)" class="gaiji" />と<!-- <img alt="※(1-87-62)"> -->'
            '※<span class="notes">［＃「口＋七」、U+20B9F］</span>る<span class="notes">［＃注］</span>',
            "題 燁と𠮟る",
            "燁と𠮟る",
        ),
        (
            AOZORA_PAGE + '読<sub class="kaeriten">レ</sub>書、東<span class="warichu">京</span>都</div>'
            '<div class="after_text">底本</div><div id="card"><a href="JavaScript:goLibCard();">図書カード</a></div>',
            "題 読レ書、東京都",
            "読 書、東 京 都",
        ),
    ),
    *cases(
        "a.txt",
        (
            "\n［表記について］\n東［＃割り注］京［＃改行］都［＃割り注終わり］府",
            "［表記について］ / 東（京 都）府",
            "［表記について］ 東 京 都 府",
        ),
        ("\n［表記について］\n〔de'ja`〕と〔注〕と〔a〕", "［表記について］ / déjàと〔注〕と〔a〕", None),
    ),
    *cases(
        "a.srt",
        (
            CUE + "（船長）出発だ\n-[汽笛]\n<i>【花子(はなこ)】</i>はい（笑）",
            "（船長）出発だ / -[汽笛] / 【花子(はなこ)】はい（笑）",
            "出発だ - はい",
        ),
        (CUE + "（はるか）\n（扉が\n閉まる音）", "（はるか） / （扉が / 閉まる音）", ""),
        (
            CUE + "（どうしよう…）\n（今日は帰れそうにない）\n果物(りんご)",
            "（どうしよう…） / （今日は帰れそうにない） / 果物(りんご)",
            None,
        ),
        (CUE + "<ruby.a>山<rt.b>やま</rt></ruby><c.red>道</c> <笑> a<b", "山道 <笑> a<b", None),
        (
            CUE + "&lrm;（のり）来た\n☎（母）はい\n（待って）",
            "\u200e（のり）来た / ☎（母）はい / （待って）",
            "\u200e 来た ☎ はい （待って）",
        ),
        (CUE + "<ruby>山<rt>やま\n\n" + CUE + "次", "山 / 次", None),
    ),
    *cases(
        "a.ass",
        (EVENT + "前{\\p2}m 0 0{\\c}l 1 1{\\p0}後\\N（拍手）\\h1<2&amp;", "前後 （拍手） 1<2&amp;", "前 後 1<2&amp;"),
        (EVENT + "絵{\\p1}" + "\\p0" * 30_000, "絵", None),
    ),
]


@pytest.mark.filterwarnings("ignore:.*no prose")
@pytest.mark.parametrize(("name", "content", "seen", "linked"), CASES, ids=[case[1][-24:] for case in CASES])
def test_what_is_shown_and_what_is_linked(write, name, content, seen, linked):
    """`linked` is None where it is all that is seen."""
    lines = list(rulec.read_document(write(name, content)))
    assert shown(lines) == seen
    assert readable(lines) == (seen.replace(" / ", " ") if linked is None else linked).split()


@pytest.mark.parametrize(
    ("markup", "read"),
    [
        ("<rb>東<rb>京<rt>とう<rt>きょう", "東=とう 京=きょう"),
        ("<rb>東</rb><rb>京</rb><rp>(</rp><rt>とう</rt><rt>きょう</rt><rp>)</rp>都<rt>と", "東=とう 京=きょう 都=と"),
        ("<rb>今<rb>日<rtc><rt>きょう</rtc><rtc><rt>today</rtc>", "今日=きょう"),
        ("<rb>振<rb>り<rb>子<rt>ふ<rt><rt>こ", "振=ふ 子=こ"),
    ],
)
def test_each_base_gets_its_own_reading(write, markup, read):
    lines = rulec.read_document(write("a.html", f"<ruby>{markup}</ruby>"))
    assert [f"{base}={reading}" for base, reading in rubies(lines)] == read.split()


@pytest.mark.parametrize(
    ("written", "reading"),
    [
        ("色々《いろ／＼》", "いろいろ"),
        ("島々《しま／″＼》", "しまじま"),
        ("昔々《むかし／＼》", "むかしむかし"),
        ("少々《せう〳〵》", "しょうしょう"),
        ("益※［＃二の字点、1-2-22］《ます／＼》", "ますます"),
        ("硯《すゞり》", "すずり"),
    ],
)
def test_repeat_marks_in_a_ruby_are_spelled_out(jmdict_table, write, written, reading):
    (line,) = rulec.read_document(write("a.txt", f"{written}と云ふ"), "aozora")
    assert rulec.load(jmdict_table).furigana(line)[0].reading == reading


def test_a_ruby_with_a_repeat_mark_settles_the_entry(jmdict_table, write):
    lines = rulec.read_document(write("a.txt", "後々《あと／＼》困る\n後々《のち／＼》困る"), "aozora")
    linked = rulec.load(jmdict_table).link_many(lines)
    assert [matches[0].entries[0].reading for matches in linked] == ["あとあと", "のちのち"]


@pytest.mark.parametrize(
    ("name", "content"), [("a.srt", "犬が走る\n"), ("a.srt", ""), ("a.vtt", "WEBVTT\n"), ("a.ass", "[Events]")]
)
def test_subtitles_with_no_cue_are_an_error(run, park_table, write, name, content):
    assert f"{name}: these subtitles have no cue" in run("lookup", park_table, write(name, content), ok=False).stderr


def test_a_document_with_no_prose_is_named(write):
    with pytest.warns(UserWarning, match="a.html: read as html, it has no prose"):
        list(rulec.read_document(write("a.html", "<script>write('犬')</script>")))
