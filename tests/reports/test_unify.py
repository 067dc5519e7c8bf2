import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec

pytest_plugins = ["tests.park"]

GLOSSARY = """id,spelling,reading,variants
1,プリンタ,,プリンター
2,分かる,わかる,わかる
3,すべて,すべて,全て
4,統合開発環境,とうごうかいはつかんきょう,IDE
5,GitHub,,
6,取り扱い,とりあつかい,取扱
7,スキャナ,,
8,戻り値,もどりち,返り値
"""


@pytest.fixture(scope="module")
def glossary_table(compiled, tmp_path_factory):
    path = tmp_path_factory.mktemp("glossary") / "terms.csv"
    path.write_text(GLOSSARY, "utf-8")
    return compiled("terms", "--thesaurus", path)


@pytest.fixture(scope="module")
def glossary(glossary_table):
    return rulec.load(glossary_table)


@pytest.fixture(scope="module")
def jmdict(jmdict_table):
    return rulec.load(jmdict_table)


def places(linker, lines):
    return [place for word in rulec.unify(linker, lines).variants for place in word.places]


def certain_changes(linker, lines):
    return [place for place in places(linker, lines) if place.certain]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("プリンターの使い方がわかったら", "プリンタの使い方が分かったら"),
        ("全てをGithubに置く", "すべてをGitHubに置く"),
        ("ﾌﾟﾘﾝﾀを買う", "プリンタを買う"),
        ("スキャナーが動く", "スキャナが動く"),
        ("その取扱に注意", "その取り扱いに注意"),
        ("プリンタードライバを入れる", "プリンタドライバを入れる"),
    ],
)
def test_a_glossary_prescribes_its_headwords(glossary, line, expected):
    assert rulec.unify(glossary, line).lines == [expected]


@pytest.mark.parametrize(
    "line",
    [
        "IDEを開き、返り値を見る",
        "取扱説明書を読む",
        "`プリンター`と https://example.com/github と github.com と @github を見る",
        "pip install github",
        "『全てがわかる』を読む",
        "答えが解《わか》った",
    ],
)
def test_synonyms_compounds_code_titles_and_ruby_stay(glossary, line):
    assert rulec.unify(glossary, line) == ([], [line])


def test_a_glossary_has_no_say_in_the_words_that_it_lacks(glossary):
    assert (
        rulec.unify(glossary, "トランスパイラーを使う。トランスパイラーを選ぶ。トランスパイラが動く。").variants == []
    )


def test_an_override_keeps_a_spelling(glossary_table, write):
    linker = rulec.load(glossary_table, overrides=write("keep.txt", "forbid スキャナー\nforbid 全て\n"))
    assert rulec.unify(linker, "全てのスキャナー").variants == []


def test_the_commonest_can_be_preferred_with_a_glossary(glossary):
    (found,), _ = rulec.unify(glossary, ["プリンターとプリンター", "黒いプリンタ"], prefer="commonest")
    assert found == ("1", "プリンター", {"プリンター": 2, "プリンタ": 1}, [(2, 2, 6, "プリンタ", "プリンター")])


@pytest.mark.parametrize(
    ("common", "rare", "expected"),
    [
        ("答えが分かった。", "意味がわからない。", "意味が分からない。"),
        ("試合を行う。", "会議を行なった。", "会議を行った。"),
        ("コンピューターを使う。", "コンピュータを買う。", "コンピューターを買う。"),
        ("あと3か月だ。", "あと5ヶ月だ。", "あと5か月だ。"),
        ("米を食べる。", "パンをたべました。", "パンを食べました。"),
        ("知識を身につける。", "技を身に付けた。", "技を身につけた。"),
        ("ゴミを捨てる。", "ごみが多い。", "ゴミが多い。"),
        ("DVDを見る。", "ＤＶＤを買う。", "DVDを買う。"),
        ("APIを呼ぶ。", "ＡＰＩを作る。", "APIを作る。"),
        ("ブラウザを開く。", "ﾌﾞﾗｳｻﾞを閉じる。", "ブラウザを閉じる。"),
        ("トランスパイラーを使う。", "トランスパイラを選ぶ。", "トランスパイラーを選ぶ。"),
        ("設定ができる。", "誰でも利用出来ます。", "誰でも利用できます。"),
        ("犬および猫を飼う。", "氏名及び住所を書く。", "氏名および住所を書く。"),
        ("問い合わせが多い。", "問い合せの件です。", "問い合わせの件です。"),
        ("引っ越しの準備をする。", "引越が終わった。", "引っ越しが終わった。"),
        ("ありがとうございます。", "有難うございます。", "ありがとうございます。"),
        ("メモリーが足りない。", "メモリを増やす。", "メモリーを増やす。"),
        ("ハンドラーを呼ぶ。", "ハンドラが動く。", "ハンドラーが動く。"),
        ("ハードウェアを使う。", "ハードウェアーを見る。", "ハードウェアを見る。"),
        # A family, and the parts of a compound
        ("意味がわかる。", "分かりやすい例だ。", "わかりやすい例だ。"),
        ("意味がわかる。", "説明が分かりづらい。", "説明がわかりづらい。"),
        ("わかりにくい例だ。", "結果が分かる。", "結果がわかる。"),
        ("試合を行う。", "練習が行なえる。", "練習が行える。"),
        ("道がつながる。", "人の繋がりが大事だ。", "人のつながりが大事だ。"),
        ("子どもが遊ぶ。", "子供たちが来た。", "子どもたちが来た。"),
        ("問い合わせが多い。", "お問合せはこちら。", "お問い合わせはこちら。"),
        ("PCを使う。", "ノートＰＣを買う。", "ノートPCを買う。"),
        ("コンパイラを使う。", "コンパイラーオプションを見る。", "コンパイラオプションを見る。"),
        ("コンパイラーオプションを見る。", "コンパイラを使う。", "コンパイラーを使う。"),
        ("インターフェースを作る。", "ユーザーインターフェイスを見る。", "ユーザーインターフェースを見る。"),
    ],
)
def test_with_a_dictionary_the_commonest_spelling_wins(jmdict, common, rare, expected):
    assert rulec.unify(jmdict, [rare, common, common]).lines == [expected, common, common]


@pytest.mark.parametrize(
    ("common", "rare"),
    [
        ("やはり雨だ。", "やっぱり雨だ。"),
        ("本当に寒い。", "ほんとに寒い。"),
        ("海で泳ぐ。", "海で泳げる。"),
        ("神を信じる。", "神を信ずる。"),
        ("茶を飲む。", "お茶を飲む。"),
        ("友達に会う。", "恋人に逢う。"),
        ("映画を見る。", "一口食べてみる。"),
        ("本を下さい。", "本を読んでください。"),
        ("泳ぐことが好きだ。", "事が起きた。"),
        ("春がくる。", "冬が来た。"),
        ("歌を歌う。", "効能をうたう。"),
        ("人が歩く。", "ヒトの細胞だ。"),
        ("顔を洗う。", "香織(かお・り)が来た。"),
        ("三つある。", "3つある。"),
        ("すごい雨だ。", "すごーーい雨だ。"),
        ("本を買った。", "本を買つた。"),
        ("２月に行く。", "二月は寒い。"),
        ("三月に行く。", "３月は寒い。"),
        ("1つある。", "ひとつある。"),
        ("知識を身につける。", "名札はゲストのみにつけることができます。"),
        ("初めて使う。", "業者が工事をはじめて、住民に意見を求めた。"),
        ("初めて使う。", "片づけることからはじめてみましょう。"),
        ("熱が出る。", "もうお茶のんでるの？"),
        ("本を置く。", "彼には任せておけない。"),
        ("ワンチャンある。", "うちのワンちゃんは元気です。"),
        ("| ス | ズ | セ |", "| ツ | ヅ | テ |"),
        ("ビールを飲む。", "ビルが建つ。"),
        ("フィルターを掛ける。", "結果のフィルタリングをする。"),
        ("アニメを見る。", "アニメーションを作る。"),
        ("売り上げが伸びた。", "売上高が伸びた。"),
        ("荷物を取り扱う。", "その取扱いに注意する。"),
        ("部品を組み立てる。", "DOMを組み立て、表示を更新する。"),
        ("会社で働く。", "あとはたらこスパゲッティだ。"),
        ("おとなしい犬だ。", "ちゃんと大人してるって思う。"),
        ("答えを知らない。", "そんな日も来るのかしらん？"),
        ("特に問題ない。", "特に問題なく終わった。"),
        ("よろしくお願いします。", "修理をお願いしました。"),
        ("ものすごく寒い。", "わたしは荷物すごく少ないです。"),
        ("彼はそう言う。", "そっかそういうのもあるんだ。"),
        ("試験でてんぱる。", "チョコのテンパリングをする。"),
        ("ディズニーに行く。", "ディズニ―は残念だ。"),
        ("水を飲む。", "やのまんは発売を決めた。"),
        ("ベータ版を出す。", "β版が出た。"),
        ("あー、そうだ。", "ああ、そうだ。"),
        ("Promiseを返す。", "その promise を待つ。"),
    ],
)
def test_other_differences_are_not_spelling(jmdict, common, rare):
    assert rulec.unify(jmdict, [rare, common, common]).variants == []


@pytest.mark.parametrize(
    ("common", "rare", "doubt"),
    [
        ("初めて使う。", "はじめて読む本だ。", "also be 始める"),
        ("今日は特に寒い。", "夏はとくに暑い。", "also be 得 + に"),
        ("試合を行なった。", "会議を行った。", "also be read"),
        ("雨が少い。", "雪が少ない。", "irregular"),
        ("ボウリングで遊ぶ。", "地盤のボーリングをする。", "all its senses"),
        ("道が曲がった。", "この曲って知ってる？", "曲 + って"),
        ("障害者を支える。", "障がい者と働く。", "deliberate"),
        ("精度をあげる。", "天ぷらを揚げる。", "which sense"),
        ("この米は甘みがある。", "この米は甘味がある。", "かんみ"),
        ("生き物がいる。", "よね、いきものがかりが好きだ。", "another word"),
        ("桜が咲く。", "さくらが言った。", "name"),
        ("今晩は寒い。", "こんばんば", "beside it"),
        ("今晩は寒い。", "こんばんばー！", "beside it"),
        ("糸が絡む。", "夏はからみ、暑きなかに食べる。", "another word"),
        ("平和を保つ。", "ホルモン入れたもつ鍋だ。", "beside it"),
        ("意見が異なる。", "静岡がすごいことなっていた。", "こと + "),
        ("駅に向かう。", "そういうのに向いてるゲームだ。", "also be read"),
        ("行くほうがいい。", "あの方がいい。", "方 + が"),
        ("なんで怒るの？", "何で知ったのか覚えていません。", "何 + で"),
        ("いっそう寒い。", "一層と二層がある。", "which sense"),
        ("サウナに行く。", "サウナーです！", "lacks one spelling"),
        ("ボーカルを探す。", "ボーカル、ヴォーカルは歌い手だ。", "speaking of"),
        ("猫を飼う。", "ねこが好きだ。", "another word"),
        ("サーバーを立てる。", "サーバではなくサーバーと書く。", "speaking of"),
        ("すべて終わった。", "全てという表記は避ける。", "speaking of"),
        ("コンピューターを使う。", "株式会社コンピュータに勤める。", "name"),
        ("JavaScriptを書く。", "Javascriptを学ぶ。", "code or a name"),
    ],
)
def test_a_change_in_doubt_is_only_suggested(jmdict, common, rare, doubt):
    variants, fixed = rulec.unify(jmdict, [rare, common, common])
    ((place,),) = (word.places for word in variants)
    assert fixed == [rare, common, common]
    assert not place.certain
    assert doubt in place.doubt


def test_a_family_is_counted_and_listed_under_its_root(jmdict):
    lines = ["意味がわかる。", "理由がわかります。", "わかりやすい図だ。", "結果が分かる。", "実に分かりやすい例だ。"]
    (found,), _ = rulec.unify(jmdict, lines)
    assert (found.preferred, found.counts) == ("わかる", {"わかる": 3, "分かる": 2})
    assert found.places == [(4, 3, 6, "分かる", "わかる"), (5, 2, 8, "分かりやすい", "わかりやすい")]
    assert found.places[1].context == ("実に", "例だ。")


def test_one_vote_does_not_settle_the_script_against_the_dictionary(jmdict):
    lines = ["鮭に噛みつかれた。", "犬にかみつかれた。"]
    assert [place.doubt for place in places(jmdict, lines)] == ["the text has the other spelling only once"]
    assert certain_changes(jmdict, [*lines, lines[1]])


SENTENCES = [
    *("意味がわかる。", "結果が分かった。", "分かりやすい例だ。", "わかりにくい図だ。"),
    *("会議を行なう。", "試合を行う。", "練習が行える。", "子供たちが来た。", "子どもが遊ぶ。"),
    *("コンパイラーを使う。", "コンパイラオプションを見る。", "トランスパイラを選ぶ。", "トランスパイラーが動く。"),
    *("全てできる。", "すべて出来る。", "泳ぐことが出来る。", "パンをたべる。", "米を食べた。"),
    *("ごみを出す。", "ゴミが多い。", "工事をはじめて、", "初めて使う。"),
]


@pytest.mark.parametrize("seed", range(30))
def test_a_second_run_finds_nothing_certain(jmdict, seed):
    choose = random.Random(seed).choices
    lines = ["".join(choose(SENTENCES, k=4)) for _ in range(6)]
    variants, fixed = rulec.unify(jmdict, lines)
    assert variants
    assert certain_changes(jmdict, fixed) == []
    assert not ("わか" in "".join(fixed) and "分か" in "".join(fixed))


def test_a_text_with_no_words(jmdict):
    assert [rulec.unify(jmdict, lines) for lines in ([], ["", "。"])] == [([], []), ([], ["", "。"])]


PHRASES = [
    "プリンター",
    "<b>全て</b>",
    "が",
    "わかった",
    "わ<i>かる</i>",
    "、",
    "<code>全て</code>",
    "&amp;",
    "Github",
    "\n",
]


@given(parts=st.lists(st.sampled_from(PHRASES), max_size=12))
def test_only_the_places_change_and_a_second_pass_changes_nothing(glossary, tmp_path_factory, parts):
    path = tmp_path_factory.getbasetemp() / "unify.html"
    path.write_text("".join(parts), "utf-8")
    lines = list(rulec.read_document(path))
    variants, fixed = rulec.unify(glossary, lines)
    for number, start, end, surface, new in sorted(
        (each for own in variants for each in own.places if each.certain), reverse=True
    ):
        line = lines[number - 1]
        assert line[start:end] == surface
        lines[number - 1] = line[:start] + new + line[end:]
    assert fixed == lines
    assert "".join(fixed).count("<code>全て</code>") == parts.count("<code>全て</code>")
    path.write_text("\n".join(fixed), "utf-8")
    assert certain_changes(glossary, rulec.read_document(path)) == []
