import csv
import io
import os
import random
from itertools import combinations

import pytest

import rulec
from rulec.reports.page.network.drawing import NetworkDrawing
from tests.browser import A4, A4_SIDEWAYS, svg_text

pytest_plugins = ["tests.park"]

TEXT = [
    *["犬が公園で遊んだ。", "子どもと犬が公園で遊ぶ。", "子供が犬と遊ぶ。<img>& 机"] * 2,
    *["猫が舞台の裏を走る。", "舞台の裏の猫。", "猫が走った。", "駐車場の交通渋滞。"] * 2,
    "犬と猫。",
]
KATAKANA = "カキクケコサシスセソタチツテトパピプペポ"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def page(park, tmp_path_factory):
    path = tmp_path_factory.mktemp("network") / "page.html"
    rulec.collocations_page(park, iter(TEXT), path, title="<park>", min_count=1)
    return path


def graph(shape):
    nodes, chance = range(60), random.Random(1)
    return {
        "scattered": [(node, node + 1) for node in range(0, 120, 2)],
        "star": [(0, node) for node in nodes[1:]],
        "clique": list(combinations(range(11), 2)),
        "chain": [(node, node + 1) for node in nodes],
        "tangle": [(node, chance.choice([other for other in range(node) if other] or [0])) for node in range(1, 40)]
        + [(node, node + 20) for node in range(20)],
    }[shape]


def draw(linker, shape, path):
    """The words are unknown ones, of 4 to 20 characters."""
    chance = random.Random(2)
    words = ["ヴ" + "".join(chance.choices(KATAKANA, k=chance.choice([3, 5, 9, 19]))) for _ in range(120)]
    lines = [f"{words[one]}、{words[other]}。" for one, other in graph(shape)]
    rulec.collocations_page(linker, lines + ["犬"] * 500, path, unlinked=True, nodes=200, min_count=1)
    return path


def boxes(tab, selector):
    return tab.evaluate(f"[...document.querySelectorAll('{selector}')].map(e => e.getBoundingClientRect().toJSON())")


def overlap(one, other):
    return all(one[a] < other[b] and other[a] < one[b] for a, b in [("left", "right"), ("top", "bottom")])


def assert_labels_are_clear(tab):
    texts, frame = boxes(tab, "svg text"), tab.box("figure svg")
    assert [pair for pair in combinations(texts, 2) if overlap(*pair)] == []
    labels, circles = boxes(tab, ".label"), boxes(tab, ".node circle")
    covered = [(a, b) for a, label in enumerate(labels) for b, circle in enumerate(circles) if overlap(label, circle)]
    assert [(a, b) for a, b in covered if a != b] == []
    for box in texts + circles:
        assert frame["left"] <= box["left"] < box["right"] <= frame["right"]
        assert frame["top"] <= box["top"] < box["bottom"] <= frame["bottom"]


def link_to(tab, title):
    found = f"[...document.querySelectorAll('svg a')].find(a => a.querySelector('title').textContent == '{title}')"
    return f"svg a[href='{tab.evaluate(f'{found}.href.baseVal')}']"


@pytest.mark.parametrize("shape", ["scattered", "star", "clique", "chain", "tangle"])
def test_labels_do_not_overlap(tab, park, tmp_path, shape):
    tab.open(draw(park, shape, tmp_path / "page.html"))
    assert len(boxes(tab, ".edge")) >= 50
    assert_labels_are_clear(tab)


def test_the_real_survey(tab, run, jmdict_table, shared, tmp_path):
    survey, page = shared / "data/texts/fukui-survey.csv", tmp_path / "page.html"
    output = run("collocations", jmdict_table, survey, "--column=満足度の理由", "--unlinked", "--html", page).stdout
    rows = list(csv.DictReader(io.StringIO(output)))
    tab.open(page)
    assert_labels_are_clear(tab)
    (caption,) = tab.texts("figcaption")
    assert f"{len(rows)} pairs of words occur in the same row at least 3 times. Edges show 60 of them" in caption
    assert f"{rows[0]['total']} rows with words" in caption
    assert "(apart from する, " in caption
    assert len(boxes(tab, ".edge")) == 60
    assert link_to(tab, "トイレ – きれい")
    assert [tab.printed_pages(paper) for paper in (A4, A4_SIDEWAYS)] == [1, 1]


def test_communities_are_lettered_and_the_edges_between_them_marked():
    pairs = [*combinations(range(4), 2), *combinations(range(4, 7), 2), (3, 4), (7, 8)]
    drawing = NetworkDrawing(list("犬猫鳥魚山川海空雲"), [1] * 9, pairs, [1] * len(pairs))
    assert [node.community and node.community.letter for node in drawing.nodes] == [*"AAAABBB", None, None]
    assert [pair for pair, edge in zip(pairs, drawing.edges, strict=True) if edge.is_between] == [(3, 4)]


def test_the_same_input_gives_the_same_page_without_scipy(run, park_table, tmp_path):
    (tmp_path / "scipy.py").write_text("raise ImportError('It is no dependency')")
    pages = [tmp_path / "1.html", tmp_path / "2.html"]
    for page in pages:
        environment = os.environ | {"PYTHONHASHSEED": page.stem, "PYTHONPATH": str(tmp_path)}
        run("collocations", park_table, "--html", page, stdin="\n".join(TEXT), env=environment)
    assert pages[0].read_bytes() == pages[1].read_bytes()
    assert '<mark class="found">子ども</mark>' in pages[0].read_text("utf-8")


def test_the_caption_counts_what_is_drawn(tab, park, page):
    rows = rulec.collocations(park, TEXT, min_count=1)
    significant = [f"{row.word} – {row.other}" for row in rows if row.log_likelihood >= 3.84]
    tab.open(page)
    assert tab.drawn(".edge title") == significant
    (caption,) = tab.texts("figcaption")
    assert f"{len(rows)} pairs of words occur in the same sentence at least once" in caption
    assert f"Edges show {len(significant)} of them: those with the highest log-likelihood." in caption
    assert "17 sentences with words. Parts of speech: content" in caption
    assert tab.texts("h1") == ["Collocations in <park>"]
    assert len([event for event in tab.events if event["method"] == "Network.requestWillBeSent"]) == 1


def test_the_caption_follows_the_options(tab, park, tmp_path):
    options = {"word": "遊んだ", "window": 4, "pos": "noun", "without": "机", "sort": "jaccard"}
    rulec.collocations_page(park, TEXT, tmp_path / "page.html", **options)
    tab.open(tmp_path / "page.html")
    (caption,) = tab.texts("figcaption")
    assert "3 pairs of 遊ぶ and a word occur within 4 words of each other in a sentence" in caption
    assert "Edges show them all. Also drawn: the top 3 pairs among its collocates" in caption
    assert "Parts of speech: noun, without 机." in caption
    assert "Jaccard index" in tab.evaluate("document.querySelector('figure svg').textContent")


def test_a_word_and_an_edge_open_their_lines(tab, page):
    tab.open(page)
    assert tab.texts(".card") == []
    tab.choose(link_to(tab, "子供") + " circle")
    assert tab.texts(".card mark") == ["子ども", "子供"]
    assert "<img>& 机" in tab.texts(".card .lines")[0]
    tab.choose(".card:target .close")
    tab.evaluate("scrollTo(0, 0)")
    tab.choose(link_to(tab, "駐車場 – 交通渋滞"))
    assert tab.texts(".card mark") == ["駐車場", "交通渋滞"]
    assert "Together in 2 sentences" in tab.texts(".card")[0]


def test_the_keyboard_opens_them_too(tab, page):
    for kind, marks in ("edge", 2), ("node", 1):
        tab.open(page)
        for _ in range(40):
            if not tab.evaluate(f"document.activeElement.matches('.{kind}')"):
                tab.press("Tab")
        tab.press("Enter")
        tab.wait_for("document.querySelector('.card:target')")
        assert len(tab.texts(".card .lines p:first-child mark")) == marks


def test_on_a_phone_labels_are_legible_and_lines_stay_on_screen(tab, page):
    tab.open(page, 360, 700, phone=True)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    assert min(box["width"] for box in boxes(tab, ".label")) >= 10
    assert_labels_are_clear(tab)
    tab.evaluate("document.querySelector('.communities a').scrollIntoView()")
    tab.choose(".communities a")
    tab.choose(".card:target .partners a")
    card = tab.box(".card:target")
    assert 0 <= card["left"] < card["right"] <= 360
    assert 0 <= card["top"] < card["bottom"] <= 700
    assert len(tab.texts(".card .lines p:first-child mark")) == 2


def test_it_saves_as_svg(tab, page, tmp_path):
    tab.open(page)
    root = tab.save_figure("network", tmp_path)
    assert {"犬", "交通渋滞"} <= {text.text for text in root.iter(f"{SVG}text")}
    assert root.find(f"{SVG}desc").text == tab.texts("figcaption")[0] + " Text: <park>."
    assert svg_text(root).endswith("Text: <park>.")


@pytest.mark.filterwarnings("ignore:no pair")
@pytest.mark.parametrize(("lines", "reason"), [([], "No pair"), (["犬と猫", "犬", "猫"], "less often than by chance")])
def test_a_page_with_nothing_to_draw_says_why(park, tmp_path, lines, reason):
    rulec.collocations_page(park, lines, tmp_path / "page.html")
    html = (tmp_path / "page.html").read_text("utf-8")
    assert reason in html
    assert "<svg" not in html


def test_the_page_is_guarded(run, park, park_table, write, tmp_path):
    text = write("text.txt", "犬と猫")
    assert "own inputs" in run("collocations", park_table, text, "--html", text, ok=False).stderr
    with pytest.raises(rulec.InputError, match="1 to 200 edges"):
        rulec.collocations_page(park, TEXT, tmp_path / "page.html", edges=201)
    assert not (tmp_path / "page.html").exists()
