"""The coverage page, in a real browser."""

import random

import pytest

import rulec
from rulec import segment
from tests.browser import svg_text

pytest_plugins = ["tests.park"]

MARKUP = '<script>document.title="ran"</script>象<img src=x>机</p>&amp;{{7*7}}"><b>'
LINES = [
    "子どもが舞台裏で輪なげ。",
    MARKUP,
    "交通渋滞はすごーーい。",
    "輪なげの象",
    "モルカーが走る。",
    "犬とモルカーで遊んだ。",
]


@pytest.fixture(scope="module")
def page(run, park_table, park_paper_table, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    chance = random.Random(1)
    nouns = ["".join(chance.choices("アカサタナマラルモ", k=3)) + chance.choice(["", "ー"]) for _ in range(200)]
    cut = [f"犬 と {noun} {chance.choice('がで')} {chance.choice(['走る', '遊んだ'])} 。\n" for noun in nouns]
    (folder / "cut.txt").write_text("".join(cut), "utf-8")
    segment.train(folder / "cut.txt", method="paper").save(folder / "model")
    (folder / "<i>.txt").write_text("\n".join(LINES), "utf-8")
    options = ("--compare", park_paper_table, "--segmenter", "model", "--html", "page.html")
    assert "Content words" in run("coverage", park_table, "<i>.txt", *options, cwd=folder).stdout
    return folder / "page.html"


def test_the_page_fetches_nothing_and_markup_stays_text(tab, page):
    tab.open(page)
    assert tab.evaluate("document.title") == "Coverage of <i>.txt · rulec"
    assert tab.texts("#sample .panel:first-child .sample") == LINES
    assert tab.evaluate("document.querySelectorAll('script, img, i, link, [src]').length") == 0
    assert "<img src=x onerror=alert(1)> desk" in tab.evaluate("document.querySelector('#sample').textContent")
    fetched = [
        event["params"]["request"]["url"] for event in tab.events if event["method"] == "Network.requestWillBeSent"
    ]
    assert fetched == [page.as_uri()]
    assert not [event for event in tab.events if event["method"] == "Log.entryAdded"]


def test_tables_stand_side_by_side_with_their_own_figures(tab, page, park, park_paper_table):
    tab.open(page)
    left, right = tab.box("#kinds .panel:first-child"), tab.box("#kinds .panel:last-child")
    assert left["top"] == right["top"] and left["right"] < right["left"]
    shares = [rulec.coverage(linker, LINES).to_dict()["share"] for linker in (park, rulec.load(park_paper_table))]
    assert tab.texts(".headline b") == [f"{100 - share['missed']:.1f}%" for share in shares]
    drawn = 100 * tab.box("#kinds .stack .spelling")["width"] / tab.box("#kinds .stack")["width"]
    assert drawn == pytest.approx(shares[0]["spelling"], abs=0.5)


def test_the_lists(tab, page):
    tab.open(page)

    def column(section, cell="th"):
        return [text.split("\n")[0] for text in tab.texts(f"#{section} .panel:first-child tbody {cell}")]

    assert tab.drawn("#pos-1 .name") == ["noun", "verb", "adjective"]
    assert column("rules") == [
        "輪なげ → 輪投げ",
        "すごーーい → 凄い",
        "交通 + 渋滞 → 交通渋滞",
        "子ども → 子供",
        "舞台裏 → 舞台 + 裏",
    ]
    assert column("rules", "tr:first-child bdi") == ["子どもが舞台裏で", "。", "", "の象"]
    assert dict(zip(column("misses"), column("misses", ".number"), strict=True))["象"] == "2"
    assert column("misses", "mark").count("象") == 2
    assert tab.drawn("#classes-1 .name")[0] == "活動-遊び"
    assert "モルカー" in column("new")


def test_entries_show_on_hover_and_on_focus(tab, page):
    tab.open(page, height=1400)
    assert tab.texts(".tip") == []
    tab.hover("#sample .word.merge")
    (tip,) = tab.texts(".tip")
    assert "交通渋滞【こうつうじゅうたい】" in tip and "1.21 交通" in tip
    tab.hover("h1")
    tab.evaluate("document.querySelector('#kinds-2 .save').focus()")
    tab.call("Input.dispatchKeyEvent", type="keyDown", key="Tab", windowsVirtualKeyCode=9)
    (tip,) = tab.texts(".tip")
    assert "子供【こども】" in tip


def test_a_phone_needs_no_sideways_scrolling(tab, page):
    tab.open(page, width=360)
    tab.evaluate("document.querySelector('#sample .word.spelling ~ .spelling').focus()")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    assert 0 <= tab.box(":focus .tip")["left"] < tab.box(":focus .tip")["right"] <= 360


@pytest.mark.parametrize(
    ("text", "shown"), [([], []), (["犬\0\ud800"], ["犬␀?"]), (["犬。" * 5000], ["犬。" * 250 + "…"])], ids=range(3)
)
def test_odd_texts(tab, park, tmp_path, text, shown):
    rulec.coverage_page(park, text, tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    assert tab.texts(".sample") == shown


def test_the_readers_level_comes_first(tab, park, tmp_path):
    rulec.coverage_page(park, {"<i>a": "犬、犬、猫", "b": "犬"}, tmp_path / "level.html", known=["犬"])
    tab.open(tmp_path / "level.html")
    assert tab.texts("main > :first-child .headline") == ["You know 75.0% of the 4 running words"]
    assert [text.strip() for text in tab.texts("#level tbody tr:first-child > *")] == ["<i>a", "3", "66.6%", "1", "1"]


def misses_of(tab, linker, text, path, **options):
    rulec.coverage_page(linker, text, path, **options)
    tab.open(path)
    return tab.texts("#misses .panel")[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [("犬と東京", "東京"), ("犬とqzx", "qzx"), ("犬が3", "Not listed: 1 number."), ("犬が走る", "No word was missed.")],
)
def test_no_word_is_missed_only_if_every_one_links(tab, park, tmp_path, text, said):
    misses = misses_of(tab, park, text, tmp_path / "page.html")
    assert said in misses
    assert ("No word was missed" in misses) == (text == "犬が走る")


def test_a_declined_link_is_not_called_a_missing_entry(tab, park_table, tmp_path):
    strict = rulec.load(park_table, min_confidence=0.99)
    misses = misses_of(tab, strict, "額と象", tmp_path / "page.html")
    assert tab.texts("#misses tbody th") == ["象\nnoun, no entry found", "額\nnoun, entry 額"]
    assert "below 0.99 are dropped" in misses
    forehead, elephant = tab.drawn(".tip")
    assert "The thesaurus has 額" in forehead and "no entry" not in forehead.lower()
    assert "No entry was found" in elephant


@pytest.mark.parametrize(("listed", "rest"), [(1, "2 words, used 2 times"), (0, "3 words, used 4 times")])
def test_a_cut_list_says_what_it_leaves_out(tab, park, tmp_path, listed, rest):
    text = "象と象と鳩と馬。子どもの輪なげ。"
    assert f"Not listed: {rest}." in misses_of(tab, park, text, tmp_path / "page.html", listed=listed)
    assert f"Not listed: {2 - listed} rule" in tab.texts("#rules")[0]
    assert f"Shown: {listed} of the text's 2 classes" in tab.texts("#classes")[0]


def test_only_a_table_that_chooses_classes_is_said_to(tab, page):
    tab.open(page)
    full, paper = tab.texts("#classes figcaption")
    assert "one class" in full and "shared equally" in paper


@pytest.mark.parametrize("screen", [(320, 568), (740, 340), (700, 600)])
def test_every_card_stays_on_the_screen(tab, page, screen):
    tab.open(page, *screen, phone=True)
    off_screen = """[...document.querySelectorAll('.word')].flatMap(word => ['start', 'end'].filter(block => {
        word.scrollIntoView({block}); word.focus();
        const box = word.querySelector('.tip').getBoundingClientRect();
        return !box.height || box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight;
    }).map(() => word.firstChild.data))"""
    assert tab.evaluate(off_screen) == []


def test_examples_are_whole_on_a_phone(tab, page):
    tab.open(page, 360, 640, phone=True)
    assert tab.box("#rules .lines")["width"] > 280
    assert tab.evaluate("[...document.querySelectorAll('.lines p')].every(p => p.scrollWidth <= p.clientWidth)")


def test_each_figure_is_saved_with_its_source(tab, park, tmp_path):
    rulec.coverage_page(park, {"<i>a": "犬、犬、象", "b": "猫"}, tmp_path / "page.html", title="a&b", known=["犬"])
    tab.open(tmp_path / "page.html")
    wanted = {"level": "<i>a", "kinds": "missed no link 1 25.0%", "pos": "noun 4 75.0%", "classes": "of the 3 words"}
    for section, shown in wanted.items():
        saved = svg_text(tab.save_figure(section, tmp_path))
        assert shown in saved and "in a&b" in saved and "Table: ipadic × park.tsv" in saved


def test_printing_slices_no_figure_and_no_row(tab, park, tmp_path):
    animals = "象鳩馬牛羊猿熊鹿狐狸兎虎豚鷹鶴亀蛇蛙蝶蜂"
    rulec.coverage_page(park, [f"子どもが{animal}と遊んだ。" * 4 for animal in animals * 2], tmp_path / "page.html")
    tab.open(tmp_path / "page.html")
    sheets = tab.sheets_of("figure, tbody tr", paper=(5, 6))
    assert len(sheets) > 20 and max(map(max, sheets)) > 1
    assert all(len(own) == 1 for own in sheets)
