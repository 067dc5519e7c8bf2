import json
import unicodedata
import warnings
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec

FIXTURE = Path(__file__).parent.parent / "fixtures/style-v1.txt"
WRONG = ["意味が分かった。", "サーバの事だ。", "Javascriptの戻り値と添字を使う。", "子供と子供と子どもがいる。"]
RIGHT = ["意味がわかった。", "サーバーのことだ。", "JavaScriptの返り値とインデックスを使う。", WRONG[-1]]


@pytest.fixture(scope="module")
def linker(jmdict_table):
    return rulec.load(jmdict_table)


@pytest.fixture
def saved(tmp_path):
    def saved(text, name="style.txt", encoding="utf-8"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return saved


def places(result, certain):
    return [(p.surface, p.replacement) for each in result.variants for p in each.places if p.certain == certain]


def prh(*rules):
    return "version: 1\nrules:\n" + "".join(f"  - {rule}\n" for rule in rules)


def test_version_1_is_still_read(linker):
    assert rulec.unify(linker, WRONG, style=FIXTURE).lines == RIGHT


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (str, "utf-8-sig"),
        (str, "utf-16"),
        (lambda text: text.replace("\n", "\r\n"), "cp932"),
        (lambda text: text.replace(" ", "　").replace("\n", "　\n"), "utf-8"),
        (lambda text: text.translate(str.maketrans("#(),", "＃（）、")).replace("→", "->"), "utf-8"),
        (lambda text: unicodedata.normalize("NFD", text), "utf-8"),
    ],
)
def test_a_file_reads_the_same_however_it_is_saved(linker, saved, change, encoding):
    path = saved(change(FIXTURE.read_text("utf-8")), encoding=encoding)
    assert rulec.unify(linker, WRONG, style=path).lines == RIGHT


@pytest.mark.parametrize(
    "table",
    [
        "wrong\tpreferred\n戻り値, 返値\t返り値\n\tサーバー",
        '用語表\r\n正,誤,備考\r\n返り値,"戻り値,返値",a\r\nサーバー,,',
    ],
)
def test_a_table_with_a_header_is_a_style(linker, saved, table):
    path = saved(table, "style.csv", "cp932")
    assert rulec.unify(linker, "サーバの戻り値を見る。", style=path).lines == ["サーバーの返り値を見る。"]


@pytest.mark.parametrize(
    ("style", "line", "expected"),
    [
        ("わかる", "理由が解らない。", "理由がわからない。"),
        ("わかる", "分かりやすい本だ。", "わかりやすい本だ。"),
        ("分かる", "意味がわかった。", "意味が分かった。"),
        ("行う", "会議を行なった。", "会議を行った。"),
        ("サーバー", "サーバサイドとローカルサーバとｻｰﾊﾞ", "サーバーサイドとローカルサーバーとサーバー"),
        ("サーバ", "サーバーを使う。", "サーバを使う。"),
        ("トランスパイラー", "トランスパイラオプションを使う。", "トランスパイラーオプションを使う。"),
        ("イテレータ", "イテレーターを使う。", "イテレータを使う。"),
        ("JavaScript", "javascriptとＪａｖａＳｃｒｉｐｔを使う。", "JavaScriptとJavaScriptを使う。"),
        ("C#", "c#を使う。", "C#を使う。"),
        ("Webサーバー", "webサーバを使う。", "Webサーバーを使う。"),
        ("呼び出し元", "呼出元に返す。", "呼び出し元に返す。"),
        ("分かる → わかる", "意味が分からない。", "意味がわからない。"),
        ("ハンドラ → リスナー", "ハンドラーを登録する。", "リスナーを登録する。"),
        ("try/catch → try...catch", "ここでtry/catchを使う。", "ここでtry...catchを使う。"),
        ("擬似 → 疑似", "擬似コードを書く。", "疑似コードを書く。"),
        ("すべて\nleave 総て", "全ての人と総ての人", "すべての人と総ての人"),
    ],
)
def test_one_line_covers_a_word_that_the_text_never_spells_so(linker, saved, style, line, expected):
    path = saved(style)
    assert rulec.unify(linker, line, style=path).lines == [expected]
    assert rulec.unify(linker, expected, style=path).variants == []


@pytest.mark.parametrize(
    ("style", "line"),
    [
        ("こと", "琴を弾く。"),
        ("見る", "一口食べてみる。"),
        ("借りる", "若かりし頃の話だ。"),
        ("サーバー", "オブザーバを使う。"),
        ("ビール", "高いビルだ。"),
        ("Java", "javascriptを使う。"),
        ("JavaScript", "`javascript` と https://example.com/javascript と javascript.info を見る。"),
        ("小クラス → 子クラス", "最小クラスを使う。"),
        ("はいる → 入る", "彼はここにはいる。"),
        ("ソフトウェア\nleave 日経ソフトウエア", "日経ソフトウエアを読む。"),
        ("leave サーバ", "サーバーとサーバーとサーバを使う。"),
    ],
)
def test_other_words_and_code_are_not_listed(linker, saved, style, line):
    assert rulec.unify(linker, line, style=saved(style)).variants == []


@pytest.mark.parametrize(
    ("style", "line", "surface"),
    [
        ("身につける", "ゲストのみにつける。", "みにつける"),
        ("見る", "患者をみる。", "みる"),
        ("分かる", "理由が解らない。", "解ら"),
        ("人", "ヒトの細胞だ。", "ヒト"),
        ("コンピューター", "日本コンピュータ株式会社に入る。", "コンピュータ"),
        ("React", "how to react の意味だ。", "react"),
        ("どうやって → どのように", "どうやっても無理だ。", "どうやって"),
        ("戻り値 → 返り値", "返り値（または戻り値）と呼ぶ。", "戻り値"),
        ("保障 → 保証", "日本の安全保障を論じる。", "保障"),
        ("一つ → ひとつ", "方法の一つだ。", "一つ"),
    ],
)
def test_a_style_does_not_make_a_doubtful_change_certain(linker, saved, style, line, surface):
    result = rulec.unify(linker, line, style=saved(style))
    assert result.lines == [line]
    assert [old for old, _ in places(result, certain=False)] == [surface]


@pytest.mark.parametrize(
    ("earlier", "later", "line", "expected"),
    [
        ("わかる", "分かる", "意味がわかる。", "意味が分かる。"),
        ("サーバ → サーバー", "サーバ", "サーバーとサーバ", "サーバとサーバ"),
        ("サーバー", "leave サーバ", "サーバを使う。", "サーバを使う。"),
        ("leave サーバ", "サーバー", "サーバを使う。", "サーバーを使う。"),
        (
            "戻り値 → 返り値",
            "返り値 → 戻り値",
            "戻り値を見て、次にその関数の返り値も見る。",
            "戻り値を見て、次にその関数の戻り値も見る。",
        ),
        ("Github", "GitHub", "githubに置く。", "GitHubに置く。"),
    ],
)
def test_later_files_win(linker, saved, earlier, later, line, expected):
    assert rulec.unify(linker, line, style=[saved(earlier, "a.txt"), saved(later, "b.txt")]).lines == [expected]


@pytest.mark.parametrize(
    ("style", "problem"),
    [
        ("わかる\n分かる", "contradicts `わかる` at .*style.txt:1"),
        ("トランスパイラ\nトランスパイラー", "contradicts"),
        ("Vue\nvue", "contradicts"),
        ("サーバー\nleave サーバー", "contradicts"),
        ("戻り値 → 返り値\n戻り値 → 結果", "contradicts"),
        ("戻り値 → 返り値\n返り値 → 結果", "contradicts"),
        ("\n返り値 → 返り値", "both sides"),
        ("\n→ 返り値", "missing"),
        ("\n/サーバ(?!ー)/", "is a pattern"),
        ("\nサーバー　ユーザー", "more than one word"),
        ("\nサーバ\tサーバー", "more than one word"),
        ("\nサーバ > サーバー", "more than one word"),
        ("\n!サーバ", "starts with a sign"),
        ("誤,正\nサーバ,", "missing"),
        ("\n" + "あ" * 101, "longer than"),
    ],
)
def test_a_bad_line_is_named(linker, saved, style, problem):
    with pytest.raises(rulec.InputError, match=f"style.txt:2: .*{problem}"):
        rulec.unify(linker, "犬", style=saved(style))


@pytest.mark.parametrize("line", ["わかった", "こと (犬)"])
def test_a_line_that_can_match_nothing_is_named(linker, saved, line):
    with pytest.warns(UserWarning, match="style.txt:2: .*dictionary has no"):
        assert rulec.unify(linker, "サーバ", style=saved(f"サーバー\n{line}")).lines == ["サーバー"]


def test_the_plain_rules_of_prh_are_read_and_the_rest_counted(linker, saved):
    text = prh(
        "expected: Cookie",
        "jQuery",
        "{expected: わかる, pattern: 分かる}",
        "{expected: 受け取, patterns: [受けと]}",
        "{expected: 返り値, patterns: [戻り値, /返(し)?値/], specs: [{from: 戻り値, to: 返り値}]}",
        "{expected: 'Re:VIEW', pattern: ReVIEW}",
        "{expected: ユーザー, pattern: '/ユーザ(?!ー)/'}",
        "expected: サーバー",
    )
    lines = ["ｃｏｏｋｉｅとjqueryの戻り値が分かった。", "サーバで受けとった。", "reviewのユーザだ。"]
    with pytest.warns(UserWarning, match="skipped") as caught:
        result = rulec.unify(linker, lines, style=saved(text, "prh.yml"))
    assert result.lines == ["CookieとjQueryの返り値がわかった。", "サーバーで受け取った。", lines[2]]
    (warning,) = caught
    assert "skipped 1 of 8 rules (1 with a regular expression)" in str(warning.message)
    assert "the regular expressions of 1 more" in str(warning.message)


def test_what_a_skipped_rule_expects_is_not_outvoted(linker, saved):
    path, text = saved(prh("{expected: サーバー, patterns: [/サーバ(?!ー)/]}"), "prh.yml"), "サーバとサーバとサーバー"
    with pytest.warns(UserWarning, match="skipped 1 of 1"):
        assert rulec.unify(linker, text, style=path).lines == [text]
        assert rulec.unify(linker, text, style=[path, saved("サーバ")]).lines == ["サーバとサーバとサーバ"]


def test_imports_work_as_in_prh(linker, saved):
    saved(prh("GitHub"), "rules/never.yml")
    terms = prh(
        "{expected: 返り値, pattern: 戻り値}", "jQuery", "Cookie", "Markdown", "{expected: 索引, pattern: 添字}"
    )
    saved("imports: [never.yml]\n" + terms, "rules/terms.yml")
    imports = """imports:
  - prh.yml
  - path: rules/terms.yml
    disableImports: true
    ignoreRules: [{expected: Cookie}, /添字/gmu, "/[JjＪｊ][QqＱｑ][UuＵｕ][EeＥｅ][RrＲｒ][YyＹｙ]/gmu"]
"""
    path = saved(imports + prh("{expected: 返り値, pattern: 返却値}"), "prh.yml")
    result = rulec.unify(linker, ["githubとjqueryとcookieとmarkdownの添字と戻り値", "返却値だ"], style=path)
    assert places(result, certain=True) == [("markdown", "Markdown"), ("返却値", "返り値")]


def test_rules_of_prh_that_disagree_are_only_a_warning(linker, saved):
    path = saved(prh("{expected: わかる, pattern: 分かる}", "{expected: 分かる, pattern: わかる}"), "prh.yml")
    with pytest.warns(UserWarning, match="prh.yml:4: .* contradicts"):
        assert rulec.unify(linker, "意味が分かる", style=path).lines == ["意味がわかる"]


ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("rules:\n  - expected: [a", ":2: cannot read the YAML"),
        ("rules:\n  - pattern: a", ":2: this rule has no `expected`"),
        ("rules:\n  - expected: {a: b}", ":2: this should be one text"),
        ("imports: [absent.yml]", ":1: cannot find the imported file"),
        ("- わかる", ": this is not a prh.yml"),
        (ALIASES + "rules: *a12", r":\d+: .* with its aliases written out"),
        ("rules: &loop [*loop]", ":1: .* with its aliases written out"),
        ("rules: " + "[" * 500 + "]" * 500, ":1: the YAML is nested"),
        ("#" * 1_000_001, ": a style file may have"),
    ],
    ids=range(9),
)
def test_a_bad_prh_file_is_refused(linker, saved, text, problem):
    with pytest.raises(rulec.InputError, match="prh.yml" + problem):
        rulec.unify(linker, "犬", style=saved(text, "prh.yml"))


BOOK = [
    "サーバーを使う。",
    "サーバーが動く。",
    "サーバを止める。",
    "意味がわかった。",
    "すべての人が来た。",
    "会議を行う。",
]
CHAPTER = ["サーバを使う。", "意味が分からない。", "全ての犬が走る。", "試合を行なった。"]


def test_a_new_chapter_cannot_outvote_a_saved_style(linker, tmp_path):
    path, text = tmp_path / "style.txt", BOOK + CHAPTER * 5
    assert rulec.unify(linker, text).lines[0] == "サーバを使う。"
    assert rulec.save_style(linker, BOOK, path)
    assert "サーバー  # サーバー 2, サーバ 1\n" in path.read_text("utf-8")
    assert "会議" not in path.read_text("utf-8")
    fixed = rulec.unify(linker, text, style=path).lines
    assert fixed[: len(BOOK)] == rulec.unify(linker, BOOK).lines
    assert fixed[-4:] == ["サーバーを使う。", "意味がわからない。", "すべての犬が走る。", "試合を行った。"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16"])
def test_saving_keeps_the_users_lines_and_adds_nothing_twice(linker, saved, encoding):
    own = "# 私たちの表記の決まりです\r\nサーバ\r\nleave 全て"
    path = saved(own, encoding=encoding)
    assert rulec.save_style(linker, BOOK, path)
    data = path.read_bytes()
    assert data.startswith(own.encode(encoding))
    added = data.decode(encoding).removeprefix(own).split("\r\n")
    assert "わかる" in added
    assert not any("サーバ" in line or "すべて" in line or "\n" in line for line in added)
    assert rulec.save_style(linker, BOOK, path, style=path) == 0
    assert path.read_bytes() == data


@pytest.mark.parametrize(
    ("name", "text"), [("prh.yml", prh("Cookie")), ("a.csv", "誤,正\n"), ("notes.txt", "今日は、晴れた。\n")]
)
def test_only_a_style_file_is_added_to(linker, saved, name, text):
    path = saved(text, name)
    with pytest.raises(rulec.InputError):
        rulec.save_style(linker, BOOK, path)
    assert path.read_text("utf-8") == text


SENTENCES = [*BOOK, *CHAPTER, "分かりやすい本だ。", "映画を見る。", "食べてみる。", "その方がいい。", "あの方が来た。"]
SENTENCES += [
    "他の人だ。",
    "ほかの人だ。",
    "手当を払う。",
    "傷の手当てをする。",
    "サーバサイドで動く。",
    "町に住む。",
    "街を歩く。",
]


@given(lines=st.lists(st.sampled_from(SENTENCES), max_size=12))
def test_a_saved_style_makes_the_same_certain_changes(linker, tmp_path_factory, lines):
    path = tmp_path_factory.mktemp("saved") / "style.txt"
    with warnings.catch_warnings(action="error"):
        rulec.save_style(linker, lines, path)
        assert rulec.unify(linker, lines, style=path).lines == rulec.unify(linker, lines).lines


def test_the_command_saves_a_style_and_follows_several(run, jmdict_table, saved, tmp_path):
    saved("\n".join(BOOK), "book/old.md")
    assert "Added" in run("unify", jmdict_table, "book", "--save-style", "book/style.txt", cwd=tmp_path).stderr
    saved("サーバとcookie\n\n" * 5, "book/new.md"), saved(prh("Cookie", "{expected: a, pattern: /b/}"), "prh.yml")
    styles = "--style", "book/style.txt", "--style", "prh.yml"
    result = run("unify", jmdict_table, "book", *styles, "--format", "json", cwd=tmp_path, ok=False)
    assert {each["preferred"]: len(each["places"]) for each in json.loads(result.stdout)} == {
        "サーバー": 6,
        "Cookie": 5,
    }
    assert result.stderr.startswith("Warning: prh.yml: skipped 1 of 2 rules (1 with a regular expression).\n")
