"""What `unify` keeps from the linker. ブラウザ stands where it must be left, and サーバ where it is prose."""

import pytest

import rulec
from rulec.files.documents.marked import linked_text
from rulec.reports.unifying.places import is_protected
from rulec.reports.unifying.prose import prose_only

pytest_plugins = ["tests.park"]

ANYWHERE = [
    "https://ja.wikipedia.org/wiki/ブラウザ のサーバ",
    "https://a.jp/wiki/ウェブ・ブラウザ_(ブラウザ)#そのブラウザ?q=あのブラウザ。サーバ",
    "https://a.jp/wiki/そして、ブラウザ（ブラウザ）」サーバ",
    "https://example.comのサーバと（https://a.jp/b）のサーバとhttps://a.jp/b、サーバ",
    "file:///ブラウザ app://ブラウザ/a www.a.jp/のブラウザ mailto:a@b.jp?subject=ブラウザ",
    "https://ブラウザ.jp/ https://ブラウザ/ ブラウザ@example.com",
    "サーバでdocs/ブラウザ.mdをサーバに置く",
    "ブラウザの設定.md、ブラウザ(1).png、ブラウザ_v2.tar.gzのサーバ",
    "./ブラウザ ../ブラウザ ~/ブラウザ /ブラウザ ブラウザ/ 資料/ブラウザ/設定 src/ブラウザ",
    "C:\\資料\\ブラウザ C:¥ブラウザ 「ブラウザ のtips.md」のサーバ",
    "サーバやNode.jsサーバとa.jsのサーバでb.js、クライアント/サーバ、TCP/IPのサーバ、DB=サーバ",
    "ヘッダー/フッター/サーバの設定、CI/CDサーバ、for/in文のサーバ、サーバはadmin@a.jpが、Object.definePropertyをサーバで",
    "サーバのmax_sizeをサーバで、サーバでfoo()を、@typesをサーバに、--saveでサーバを",
    "#タグ/ブラウザ @lang('ブラウザ') {% trans %}ブラウザ{% endtrans %} :ref:ブラウザ_ のサーバ",
    "\\begin{document}\nサーバ\n\\end{document}\n\\begin{align}\nブラウザ\n\\end{align}",
    "docs/v2のブラウザ.md a.jsとブラウザ.js a/bのブラウザ/c",
    "[頁][][ブラウザ](a) ![ブラウザ][頁] `` `a ``<code>`ブラウザ`</code>サーバ",
    "#ブラウザ ＃私のブラウザ @ブラウザ $ブラウザ %ブラウザ% :ブラウザ: --ブラウザ C#のサーバ",
    "ブラウザ_設定 my_ブラウザ name=ブラウザ ブラウザ() サーバ",
    "[[ブラウザ]] [[頁|ブラウザ]] ![[ブラウザ]] サーバ",
    "[ブラウザ]と[ブラウザ][]と[サーバ][ブラウザ]と[サーバ](ブラウザ)と[^ブラウザ]",
    '[ブラウザの話](https://a.jp/ "ブラウザの話")と[サーバ](https://a.jp/ "ブラウザの話")',
    "[ブラウザの話 - 日記](https://a.jp/)と[サーバ：設定](a.md)",
    '{{< code file="ブラウザ" >}}サーバ',
    "[改行のある\nブラウザ]のサーバ",
    '[ブラウザ]: ブラウザ "ブラウザ"\n\nサーバ',
    "[絵]:\n  ブラウザ\n\nサーバ",
    '{{ t("ブラウザ") }}サーバ{% if a < "ブラウザ" %}サーバ<%= ブラウザ %>${ブラウザ}{ブラウザ}サーバ',
    '{{ f({a: {b: 1}}, "ブラウザ") }}サーバ{{ "}" ブラウザ }}{# ブラウザ #}<?php echo 1 > "ブラウザ" ?>サーバ',
    '{% include a\n\n  b="ブラウザ" %}\n\n{{< figure title="ブラウザ" >}}サーバ',
    "{% highlight js %}\n\nブラウザ\n\n{% endhighlight %}\nサーバ\n{{< mermaid >}}\nブラウザ\n{{< /mermaid >}}サーバ",
    "<Tab @click=\"a > ブラウザ\"\n  #b='ブラウザ'>サーバ</Tab><ブラウザ>サーバ</ブラウザ>",
    "<select><option>ブラウザ<option value=1>サーバ</select>",
    "$ブラウザ + 1$ と $1 + ブラウザ$ と $5のサーバと$6\n\n$$\n\nブラウザ\n\n$$\n\n\\( ブラウザ \\)サーバ",
    "`ブラウザ`サーバ`` a`ブラウザ ``サーバ",
    "---\n題名:ブラウザ\n---\nサーバ",
    "Title: ブラウザ\nTags: ブラウザ\n\nサーバ",
    "$ echo ブラウザ\n\n::: ブラウザ\nサーバ\n:::",
    "ブラウザ［＃「ブラウザ」に傍点］とサーバ",
]
MARKDOWN = [
    '<details>\n<summary>サーバ</summary>\n```js\n\nconst a = "ブラウザ"\n```\n</details>\n\nサーバ',
    "- ~~~~\n  ブラウザ\n  ~~~\n  ブラウザ\n  ~~~~\n\nサーバ",
    "## ブラウザの更新\n\n## サーバの更新\n\n[ブラウザの更新](#ブラウザの更新)",
    "ブラウザ (1) と `x`\n---\n\n[上](a.md#%E3%83%96%E3%83%A9%E3%82%A6%E3%82%B6-1-%E3%81%A8-x-1)",
    "# ブラウザ の 章\n\n[[頁#ブラウザ の 章|上]]",
    "# ブラウザ\n\n[上]: #フ\u3099ラウサ\u3099",
    "`{{` のサーバと `}}`、`$a` のサーバと `$b`、`[` のサーバと `]`、`<option>` のサーバ",
    "```\n<% $$\n```\n\nサーバ\n\n```\n$$ %>\n```",
    "# サーバ {#server}\n\n[サーバ](#server)",
    "サーバ\n<!-- rulec-disable -->\nブラウザ\n\nブラウザ\n<!-- rulec-enable -->\nサーバ",
    "ブラウザ <!-- rulec-disable-line -->\nサーバ",
    "<!-- rulec-disable-next-line: 引用 -->\n\nブラウザ\nサーバ",
    "`<!-- rulec-disable -->`とサーバ\n\n```\n<!-- rulec-disable -->\n```\nサーバ。rulec-disable のサーバ",
    "サーバ\n\n{% comment %} rulec-disable {% endcomment %}\n\nブラウザ",
    "サーバ\n\n[//]: # (rulec-disable)\n\nブラウザ",
]
CASES = [
    *((name, text) for name in ("a.md", "a.mdx", "a.txt", "a.html") for text in ANYWHERE),
    *((name, text) for name in ("a.md", "a.mdx", "a.txt") for text in MARKDOWN),
    ("a.md", "docs/**ブラウザ**.md と ブラウザ\\_2.md と**サーバ**"),
    ("a.md", "`` `a ``<code>ブラウザ</code>`b`サーバ"),
    ("a.md", '<div class="mermaid">\nブラウザ\n</div>\n\nサーバ'),
    ("a.mdx", "サーバ\n\n{/* rulec-disable */}\n\nブラウザ\n\n{/* rulec-enable */}\n\nサーバ"),
    ("a.html", '<h2>ブラウザ<b>の</b>\n章</h2><h2>サーバ</h2><a href="b.html#ブラウザの章">サーバ</a>'),
    ("a.html", '<img alt="{{ t("ブラウザ") }}">サーバ<p {% if a > 1 %}title="ブラウザ"{% endif %}>サーバ'),
    ("a.html", "<code>{{</code>\n\nサーバ\n{# rulec-disable #}ブラウザ<%# rulec-enable %>サーバ"),
    ("a.html", '<h2 id="a">サーバの更新</h2><a href="#a">サーバの更新</a>'),
    ("a.jsonl", '{"ブラウザ": "サーバ"}\n{"a": "サーバ"}'),
    ("a.txt", '{\n  "title": "ブラウザ"\n}\nサーバ{{< a >}}'),
    ("a.json", '{\n  "ブラウザ": "サーバを{ブラウザ}で",\n  "a": ["サーバ"]\n}'),
    ("a.txt", "サーバ\n# rulec-disable\nブラウザ\nrulec-enable\nサーバ"),
    (
        "a.vtt",
        "WEBVTT\n\n00:01.000 --> 00:02.000\nサーバ\\Nの\n\nNOTE rulec-disable\n\n00:03.000 --> 00:04.000\nブラウザ",
    ),
]


def prose(*paths):
    lines = [line for path in paths for line in rulec.read_document(path)]
    before = list(map(linked_text, lines))
    guarded = prose_only(lines)
    assert guarded == lines
    assert list(map(linked_text, lines)) == before
    return guarded


@pytest.mark.parametrize(("name", "text"), CASES)
def test_only_prose_is_left(write, name, text):
    left = "\n".join(map(linked_text, prose(write(name, text))))
    assert (left.count("ブラウザ"), left.count("サーバ")) == (0, text.count("サーバ"))


def test_an_anchor_reaches_into_other_files_and_a_comment_does_not(write):
    paths = [
        write("a.txt", "# rulec-disable\nブラウザ"),
        write("b.txt", "サーバ"),
        write("c.md", "# ブラウザ\n\n<!-- rulec-disable -->"),
        write("d.md", "[サーバ](c.md#%E3%83%96%E3%83%A9%E3%82%A6%E3%82%B6) サーバ"),
    ]
    left = [linked_text(line).strip() for line in prose(*paths)]
    assert list(filter(None, left)) == ["#", "サーバ", "サーバ"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("split", [lambda text: [text], lambda text: text.splitlines(keepends=True)])
def test_a_whole_text_and_lines_with_their_ends_are_read_alike(line_end, split):
    text = "---\n題: ブラウザ\n---\n# ブラウザの章\nサーバ\n\nブラウザ\n===\n[a](#ブラウザの章) [b](#ブラウザ)\n"
    left = "".join(map(linked_text, prose_only(split(text.replace("\n", line_end)))))
    assert (left.count("ブラウザ"), left.count("サーバ")) == (0, 1)


def test_braces_in_two_elements_hide_no_prose_from_the_linker(write):
    (line,) = rulec.read_document(write("a.html", "<p>{{ で開く。</p><p>サーバ</p><p>}} で閉じる。</p>"))
    assert "サーバ" in linked_text(line)


def test_a_misspelled_comment_is_reported(write):
    with pytest.warns(UserWarning, match="'rulec-off' does nothing"):
        prose(write("a.md", "サーバ\n\n<!-- rulec-off -->"))


def test_a_heading_does_not_take_the_anchor_of_another(write):
    line = prose(write("a.md", "# サーバ\n\n# サーバー\n\n[下](#サーバー)"))[0]
    assert is_protected(line, 2, 5, "サーバー")
    assert not is_protected(line, 2, 5, "さーば")


@pytest.mark.parametrize(
    ("before", "old", "after", "new", "protected"),
    [
        ("| ", "又は", " |", "a|b", True),
        ("は**", "シー", "**だ", "C++", True),
        ("は", "シー", "だ", "C++", False),
        ("<", "Ｗｅｂ", ">", "Web", True),
        ("**", "Ｗｅｂ", "**だ", "Web", False),
        ("", "１．", " 朝", "1.", True),
        ("朝", "＊", "昼*", "*", True),
        ("", "Ｑ＆Ａ", "だ", "Q&A", False),
        ("", "葛", "\U000e0100", "くず", True),
    ],
)
def test_a_change_does_not_alter_the_parse(before, old, after, new, protected):
    assert is_protected(before + old + after, len(before), len(before + old), new) == protected
