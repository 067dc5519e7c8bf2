"""The class chart, in a real browser."""

import pytest

import rulec
from tests.browser import A4_SIDEWAYS, svg_text

pytest_plugins = ["tests.park"]

# The class of 犬 and 猫 is commoner in the first, though 猫 is commoner in the second.
PETS = ["公園の犬と猫<script>document.title=1</script>", *["犬と犬と犬"] * 20, "走る"]
PLACES = ["公園の駐車場"] * 15 + ["猫と猫と猫と犬"]


@pytest.fixture
def chart(tab, park, tmp_path):
    """`chart(lines, ...)` opens the page, and gives all that it says."""

    def chart(lines, linker=park, **options):
        rulec.classes_page(linker, lines, tmp_path / "page.html", **options)
        tab.open(tmp_path / "page.html")
        return " ".join(tab.texts("main")[0].split())

    return chart


def test_it_returns_the_rows(park, tmp_path):
    page = tmp_path / "page.html"
    for options in ({}, {"min_count": 16, "depth": 2, "pos": "noun"}):
        rows = rulec.classes_page(park, PETS, page, against=PLACES, **options)
        assert rows == rulec.compare_classes(park, PETS, PLACES, **options)
        assert rulec.classes_page(park, PETS, page, **options) == next(rulec.count_classes(park, [PETS], **options))


def test_it_says_how_many_classes_it_shows_and_of_what(tab, chart):
    said = chart(PETS, against=PLACES, titles=("<i>pets", "places"), listed=1, pos=iter(["noun"]), depth=3)
    assert tab.evaluate("document.title") == "Key classes of <i>pets against places · rulec"
    assert tab.evaluate("document.querySelectorAll('script, i, [src]').length") == 0
    assert "Significant: 3 of 3 classes" in said
    assert "63 words with a class in <i>pets, and 34 in places. Parts of speech: noun. Depth: 3." in said
    assert tab.texts("figcaption") == [
        "Shown: the only class significantly commoner in <i>pets.",
        "Shown: 1 of the 2 classes significantly commoner in places, those with the highest LL.",
    ]
    assert tab.drawn(".name") == ["哺乳類", "駐車"]


def test_alone_it_says_what_the_minimum_leaves_out(tab, chart):
    said = chart(PLACES, min_count=5, listed=1)
    assert "34 words with a class" in said and "Minimum count: 5, which leaves out 1 of 3 classes." in said
    assert "Shown: 1 of the 2 classes with the minimum count, those with the highest share." in said
    assert tab.drawn(".value") == ["44.1%"]


@pytest.mark.parametrize(
    ("lines", "options", "said"),
    [
        ([], {}, "No word that is counted has a class."),
        ("犬", {"pos": "verb"}, "No word that is counted has a class."),
        ("犬", {"min_count": 2}, "No class has the minimum count."),
        ("犬", {}, "Shown: the only class."),
        ("犬", {"against": "犬", "titles": ("a", "a")}, "No class is significantly commoner in a (2)."),
    ],
)
def test_it_is_true_of_little_text(park, tmp_path, lines, options, said):
    rulec.classes_page(park, lines, tmp_path / "page.html", **options)
    assert said in (tmp_path / "page.html").read_text("utf-8")


def test_a_table_that_chooses_no_class_says_so(tab, chart, park_paper_table):
    said = chart("犬と遊ぶ", linker=rulec.load(park_paper_table))
    assert "2 words with a class" in said and "shared equally" in said
    assert tab.drawn(".value") == ["50.0%", "25.0%", "25.0%"]


def test_evidence_leans_the_way_of_its_class_and_columns_keep_their_sides(tab, chart):
    chart(PETS, against=PLACES, titles=("pets", "places"))
    assert tab.drawn("#key-classes-1 .words") == ["犬"]
    assert tab.texts("mark") == []
    tab.press("Tab", "Tab", "Enter")
    tab.wait_for("document.querySelector(':target')")
    assert tab.texts(".card .number") == ["pets", "places", "61", "1"]
    assert tab.texts("mark") == ["犬", "犬"]
    tab.choose("#key-classes-2 .row")
    assert tab.texts(".card .number") == ["pets", "places", "0", "15"]
    tab.choose(".card:target .close")
    assert tab.texts(".card") == []


def test_examples_are_whole_on_a_phone(tab, park, tmp_path):
    line = "あ" * 19 + "、犬、" + "い" * 19
    rulec.classes_page(park, [line] * 20, tmp_path / "page.html", against=PLACES, titles=("a" * 60, "b"))
    tab.open(tmp_path / "page.html", 360, 640, phone=True)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    tab.evaluate("document.querySelector('.row').scrollIntoView()")
    tab.choose(".row")
    assert tab.texts(".lines p") == [line]
    box = tab.box(".card:target .lines p")
    assert 0 <= box["left"] < box["right"] <= 360 and box["width"] > 300 and box["top"] < 640
    assert tab.evaluate("(p => p.scrollWidth <= p.clientWidth)(document.querySelector(':target .lines p'))")


@pytest.mark.parametrize("paper", [A4_SIDEWAYS, (5.83, 8.27)], ids=["widest", "smallest"])
def test_it_prints_on_one_sheet_at_one_scale(tab, chart, paper):
    many = ["輪投げと子供と舞台と裏と交通渋滞と引っ越しと机。走る。凄い。"] * 20
    chart(many, against=PLACES * 3)
    tab.choose(".row")
    assert tab.printed_pages(paper) == 1
    # The sheet has a fixed height, so one sheet does not prove that everything lies on it.
    tab.call("Emulation.setEmulatedMedia", media="print")
    try:
        tab.resize(*(round(96 * (inches - 1.1)) for inches in paper))
        first, second = tab.box("#key-classes-1 svg"), tab.box("#key-classes-2 svg")
        footer, is_card_shown = tab.box("footer"), tab.texts(".card")
    finally:
        tab.call("Emulation.setEmulatedMedia", media="")
    assert first["height"] > second["height"] > 0 and first["width"] == pytest.approx(second["width"])
    assert first["bottom"] <= footer["top"] and footer["bottom"] <= tab.size["height"] and not is_card_shown


def test_a_saved_figure_stands_alone(tab, chart, tmp_path):
    chart(["机"] * 20, against=PLACES, titles=('<a&"\0\ud800\uffff', "places"), pos="noun")
    root = tab.save_figure("key-classes-1", tmp_path)
    assert root.tag == "{http://www.w3.org/2000/svg}svg" and "Noto Sans CJK JP" in root.get("font-family")
    assert root.find("{*}rect").get("fill") == "#fff" and root.find(".//{*}a") is None
    for words in (
        'Commoner in <a&"␀',
        "=1+1",
        "Shown: the only class",
        "34 in places",
        "speech: noun",
        "park.tsv",
    ):
        assert words in svg_text(root)
    tab.open(tmp_path / "key-classes-1.svg")
    inside = "[...document.querySelectorAll('text')].map(t => t.getBoundingClientRect())"
    assert tab.evaluate(f"{inside}.every(b => b.right <= {root.get('width')} && b.bottom <= {root.get('height')})")
