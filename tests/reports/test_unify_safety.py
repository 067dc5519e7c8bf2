"""`unify` changes only the bytes that it lists, and a Markdown file parses as it did."""

import random
import re
import tarfile
from itertools import pairwise
from urllib.parse import quote, unquote

import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

import rulec

WORDS = {"ブラウザ": "ブラウザー", "サーバ": "サーバー", "コンピュータ": "コンピューター"}
# In these, W stands for a word, and Q for the same word percent-encoded.
INLINE = [
    *(
        "Wを使う",
        "古いWが",
        "**W**の",
        "*W*",
        "**「W」**は",
        "_W_ ",
        "~~W~~",
        "`W`",
        "`` `W ``",
        "\\*W",
        "&amp;W",
        "。",
    ),
    *("[W]", "[W][]", "[古いW][W]", "[W](W.md)", '[W](<W の.md> "W")', "![W](W.png)", "![W]", "[W](a b)", "[^W]"),
    *("[上](#Wの更新)", "[上](#Qの更新)", "<https://a.jp/W>", " https://a.jp/wiki/W ", " https://a.jp/のW?q=W "),
    *('<a href="W" title="W">W</a>', "<code>W</code>", "<!-- W -->", "[[W]]", '{{ t("W") }}', "`", "[", "]", "*"),
]
BLOCKS = [
    *("I", "I\nI", "- I\n  - I", "1. I", "> I\n> I", "## Wの更新", "Wの更新\n---", "| I | W |\n|---|---|\n| W | I |"),
    *(
        "```W\nW\n```",
        "~~~\nI\n~~~",
        "    I",
        "- I\n\n      W",
        "> ```\n> W\n> ```",
        '[W]: https://a.jp/W "W"',
        "[W]: W",
    ),
    *("[W]:\n  W.md", "[^W]: I", "<details>\n<summary>W</summary>\n\n```\nW\n```\n</details>", "<pre>\nW\n</pre>"),
]


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


def document(choices):
    def filled(found):
        if found[0] == "I":
            return re.sub("[WQ]", filled, "".join(choices.choices(INLINE, k=choices.randint(1, 4))))
        word = choices.choice([*WORDS, *WORDS, *WORDS.values()])
        return quote(word) if found[0] == "Q" else word

    blocks = ["---\ntitle: W\n---"] * choices.randint(0, 1) + choices.choices(BLOCKS, k=8)
    return re.sub("[IWQ]", filled, "\n\n".join(blocks)) + choices.choice(["", "\n"])


def structure(text):
    """All that the parser finds but the prose, and which heading each anchor leads to."""
    parser = MarkdownIt().enable(["table", "strikethrough"])
    parser.use(footnote_plugin).use(front_matter_plugin).use(anchors_plugin, max_level=6)
    blocks = parser.parse(text, env := {})
    tokens = [token for block in blocks for token in (block, *(block.children or ()))]
    ids = [token.attrs.pop("id") for token in tokens if token.type == "heading_open"]
    fragments = [unquote(link[1:]) for token in tokens if (link := token.attrs.get("href", "")).startswith("#")]
    parts = []
    for previous, token in pairwise([tokens[0], *tokens]):
        content = token.content
        if token.type == "html_block":
            content = re.findall(r"<pre>[^<]*|<code>[^<]*|<[^<>]*>", content)
        elif token.type == "inline" or (token.type == "text" and previous.content != "<code>"):
            content = re.findall(r"https://[^\s<>()（）「」、。]*", content) if token.type == "text" else None
        parts.append((token.type, token.markup, token.info, token.attrs, token.meta, token.map, content))
    return parts, env.get("references"), [ids.index(each) if each in ids else None for each in fragments]


def with_listed_changes(text, places):
    pieces = re.split("(\r\n|\r|\n)", text)
    for place in sorted(places, key=lambda place: -place["column"]):
        line, start = pieces[at := 2 * (place["line"] - 1)], place["column"] - 1
        assert line.startswith(place["surface"], start)
        pieces[at] = line[:start] + place["replacement"] + line[start + len(place["surface"]) :]
    return "".join(pieces)


def check(found, texts):
    """`texts` has the text and the encoding of each file. It gives the number of changes."""
    places = [place for record in found.records() for place in record["places"] if place["certain"]]
    found.save()
    for path, (text, encoding) in texts.items():
        expected = with_listed_changes(text, [place for place in places if place["file"] == str(path)])
        assert path.read_bytes() == expected.encode(encoding)
        assert expected == text or structure(expected) == structure(text), text
    return len(places)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "euc-jp", "iso2022_jp", "utf-16"])
def test_generated_documents(linker, tmp_path, encoding):
    choices, changes = random.Random(encoding), 0
    (votes := tmp_path / "votes.txt").write_text("".join(f"{word}を使う。\n" for word in WORDS.values()) * 30, "utf-8")
    for number in range(20):
        text = ("これは説明の文です。\n\n" * (number % 2) + document(choices)).replace(
            "\n", choices.choice(["\n", "\r\n", "\r"])
        )
        (path := tmp_path / f"{number}.md").write_bytes(text.encode(encoding))
        changes += check(rulec.unify_files(linker, [votes, path]), {path: (text, encoding)})
        assert rulec.unify_files(linker, [votes, path]).save() == []
    assert changes > 30


def test_a_real_book(linker, shared, tmp_path):
    with tarfile.open(shared / "data/texts/js-primer.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    texts = {path: (path.read_bytes().decode(), "utf-8") for path in tmp_path.rglob("*.md")}
    assert check(rulec.unify_files(linker, texts), texts) > 20
