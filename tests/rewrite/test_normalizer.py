import pytest
from hypothesis import given
from hypothesis import strategies as st

from rulec.analyzers import open_analyzer
from rulec.errors import InputError
from rulec.files.text import read_lines
from rulec.informal.repair import Repairer
from rulec.japanese.edits import applied
from rulec.rewrite import Normalizer, Weights, reference_source

HEADER = "informal\tstandard\tscore\n"


@pytest.fixture(scope="module")
def normalizer(formal):
    return Normalizer(reference=formal)


def stored(path):
    return [tuple(line.split("\t")[:2]) for line in read_lines(path) if not line.startswith(("#", "informal"))]


@pytest.mark.parametrize(
    ("informal", "standard"),
    [
        ("今日わ午前中に行く", "今日は午前中に行く"),
        ("どしたの？", "どうしたの？"),
        ("わナニしは学生です", "わたしは学生です"),
        ("それゎ違う", "それは違う"),
        ("②時に会う", "2時に会う"),
        ("本お読む", "本を読む"),
        ("コ―ヒーを飲む", "コーヒーを飲む"),
        ("力メラを買った", "カメラを買った"),
        ("少しづつ涼しくなる", "少しずつ涼しくなる"),
        ("そうゆうことです", "そういうことです"),
        ("わナヌしは学生です", "わたしは学生です"),  # a disguise that the table lacks
    ],
)
def test_the_corpus_mends_what_no_sound_rule_can(formal, informal, standard):
    result = Normalizer(reference=formal).normalize(informal)
    assert result.normalized == standard
    assert [edit.source for edit in result.edits] == ["corpus"]


def test_with_no_reference_the_lattice_works_alone():
    result = Normalizer().normalize("今日わ、すごーーい。")
    assert result.normalized == "今日わ、すごい。"
    assert [edit[:4] for edit in result.edits] == [(4, 9, "すごい", "sound")]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "行くわ私",
        "免許お持ちですか",
        "えんがわは好みが分かれる",
        "①りんご ②みかん",
        "ホントに口に入った",
        "ビールを飲むおばあさん",
        "https://example.com/すごーい?q=今日わ午前",
        "@すごーい #さみー 『すごーい！たのしー』",
        "ゆーちゃんとケンくん",
        "(笑)( ´ー`)ノ ヽ(ﾟーﾟ)ノシ (。ーωー。)",
        "わー、ひえーー！えええ？",
        "月〜金に2～3回",
        "ＡＢＣ　ｶﾒﾗ\t１２３  \r\0😀\ud800",
    ],
)
def test_all_else_is_left_exactly_as_it_was(normalizer, text):
    normalizer.normalize("今日わ午前。本お読む。②時に。力メラ。")  # learned rules must not spoil it either
    assert normalizer.normalize(text) == (text, text, [])


def test_only_the_repair_changes_in_a_line_of_odd_text(normalizer):
    line = "ＡＢ\t😀 {}！\0　(笑){}中\n"
    assert normalizer.normalize(line.format("すごーい", "今日わ午前")).normalized == line.format("すごい", "今日は午前")


def test_decomposed_kana_are_seen_through_and_kept(normalizer):
    assert normalizer.normalize("か\u3099か、すこ\u3099ーい").normalized == "か\u3099か、すごい"


@pytest.mark.parametrize("method", ["paper", "full"])
def test_a_stored_rule_opens_the_way_to_a_new_one(formal, tmp_path, method):
    def normalize(text):
        return Normalizer(reference=formal, method=method, store=tmp_path / "rules.tsv").normalize(text).normalized

    disguised = "実はゎナニしは学生です"
    if method == "paper":
        assert normalize(disguised) == disguised  # the corpus has no は＊し
    (tmp_path / "rules.tsv").write_text(f"{HEADER}ゎ\tわ\t120\n", encoding="utf-8")
    assert normalize(disguised) == "実はわたしは学生です"
    assert stored(tmp_path / "rules.tsv") == [("ゎ", "わ"), ("ナニ", "た")]


def test_the_whole_chain_is_learned_from_text(formal):
    normalizer = Normalizer(reference=formal, method="paper")
    results = [normalizer.normalize(text) for text in ("橋をゎたる人", "実はゎナニしは学生です")]
    assert [result.normalized for result in results] == ["橋をわたる人", "実はわたしは学生です"]
    assert [result.edits[0].rule for result in results] == ["ゎ→わ", "ゎ→わ+ナニ→た"]


def test_a_rule_is_reused_where_the_search_finds_nothing_and_persists_only_in_a_store(formal, tmp_path):
    unattested, store = "私わ医者です", tmp_path / "rules.tsv"
    normalizer = Normalizer(reference=formal, store=store)
    assert not normalizer.normalize(unattested).edits
    normalizer.normalize("今日わ午前")
    assert normalizer.normalize(unattested).normalized == "私は医者です"
    assert Normalizer(store=store).normalize(unattested).normalized == "私は医者です"
    assert not Normalizer(reference=formal).normalize(unattested).edits


def test_the_users_own_rules_come_first(tmp_path):
    rules = ["スマホ\tスマートフォン", "さみー\tさみー", "ありがと\tありがとう", "かわ\t川", "右\t左", "左\t右"]
    (store := tmp_path / "rules.tsv").write_text(HEADER + "\n".join(rules), encoding="utf-8")
    result = Normalizer(store=store).normalize("スマホ、さみー。ありがと！ありがとう、かわいい。右だ。")
    assert result.normalized == "スマートフォン、さみー。ありがとう！ありがとう、かわいい。右だ。"
    assert {edit.source for edit in result.edits} == {"store"}


def test_the_paper_method_searches_unknown_spans_only(formal):
    normalizer = Normalizer(reference=formal, method="paper")
    assert normalizer.normalize("わナニしは学生です").edits[0][:4] == (1, 3, "た", "corpus")
    assert not normalizer.normalize("今日わ午前").edits
    with pytest.raises(InputError, match="--reference"):
        Normalizer(method="paper")


def test_the_threshold_decides(formal):
    (edit,) = Normalizer(reference=formal).normalize("今日わ午前").edits
    for margin, count in ((-1, 1), (1, 0)):
        normalizer = Normalizer(reference=formal, weights=Weights(threshold=edit.score + margin))
        assert len(normalizer.normalize("今日わ午前").edits) == count


def test_mined_variants_are_candidates_too(tmp_path):
    (pairs := tmp_path / "pairs.tsv").write_text("variant\tstandard\nきゃんわいい\tかわいい\n", encoding="utf-8")
    (edit,) = Normalizer(variants=pairs).normalize("猫がきゃんわいい").edits
    assert edit[:4] == (2, 8, "かわいい", "variants")


def test_the_rewrites_are_a_source_for_linking(formal):
    analyzer = open_analyzer()
    tokens = Repairer(analyzer, sources=[reference_source(formal, analyzer)]).tokenize("わナニしは学生です")
    assert (tokens[0].start, tokens[0].end, tokens[0].morpheme.base) == (0, 4, "わたし")


@pytest.mark.parametrize("line", ["ー" * 20_000, "ゎ" * 20_000, "(" * 20_000, "今日わ午前と" * 1000], ids=range(4))
def test_long_lines_settle(normalizer, line):
    assert not normalizer.normalize(normalizer.normalize(line).normalized).edits


fragments = ["今日", "わ", "ゎ", "午前", "ナニ", "し", "すご", "ー", "い", "っ", "です", "どし", "た", *"。() \0Ａ"]


@given(st.lists(st.sampled_from(fragments), max_size=12).map("".join))
def test_edits_explain_the_result_and_a_second_pass_changes_nothing(formal, normalizer, text):
    result = normalizer.normalize(text)
    assert applied(text, result.edits) == result.normalized
    offsets = [offset for edit in result.edits for offset in edit[:2]]
    assert offsets == sorted(offsets)
    assert not any(set(text[edit.start : edit.end]) & set("。() \0Ａ") for edit in result.edits)
    assert not normalizer.normalize(result.normalized).edits


def test_formal_text_is_hardly_ever_changed(shared):
    normalizer = Normalizer(reference=shared / "data/news.txt.gz")
    lines = [line.replace(" ", "") for line in read_lines(shared / "data/gold/segmented-train.txt")]
    assert sum(bool(normalizer.normalize(line).edits) for line in lines) <= 0.005 * len(lines)
