import pytest

import rulec
from tests.browser import A4, A4_SIDEWAYS

pytest_plugins = ["tests.park"]

ODD = "<b>&\x1b60代"
SURVEY = [("20代", "朝早くから<script>公園の周りを犬と一緒に歩いたのが何よりの思い出になりました")] * 12
SURVEY += [("20代", "猫")] * 8 + [("20代", "")] * 5 + [(ODD, "猫と公園")] * 19 + [(ODD, "犬と机")] + [("", "猫")]
TEXTS, GROUPS = [text for _, text in SURVEY], [group for group, _ in SURVEY]
OVERLAPS = """(() => {
  const boxes = [...document.querySelectorAll('svg text')].map(each => each.getBoundingClientRect())
  const frame = document.querySelector('svg').getBoundingClientRect(), slack = boxes[0].height / 3
  const meet = (a, b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + slack < b.bottom && b.top + slack < a.bottom
  return boxes.filter((a, at) => a.left < frame.left || a.right > frame.right || boxes.slice(0, at).some(b => meet(a, b))).length
})()"""  # noqa: E501


@pytest.fixture(scope="module")
def page(park, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "page.html"
    comparison = rulec.words_by_group(park, TEXTS, GROUPS, pos="noun", min_count=2, limit=2)
    rulec.heat_map_page(comparison, path, title="<i>a.csv", by="年代")
    return path


def test_it_draws_the_shares_and_says_what_they_are(tab, page):
    tab.open(page)
    assert tab.drawn(".item text") == ["猫", "犬"]
    assert tab.drawn(".group title") == ["20代", "<b>&␛60代", "(blank)"]
    assert tab.drawn(".cell text")[-5:] == ["▲", "60.0", "▽", "5.0", "0"]
    (caption,) = tab.texts("figcaption")
    for fact in (
        *("the 41 rows that have text, of 46", "2 of 3 words with at least 2 occurrences", "3 differ significantly"),
        *("Only the 2 with the lowest p", "adjusted for 3 tests", "Fisher's exact test", "speech: noun.", "ipadic ×"),
    ):
        assert fact in caption
    assert tab.evaluate("document.querySelectorAll('script, i, b, [src]').length") == 0


def test_it_says_so_when_nothing_differs(tab, park, tmp_path):
    rulec.heat_map_page(rulec.classes_by_group(park, ["犬と公園", "猫"], "ab", depth=1), tmp_path / "a.html")
    tab.open(tmp_path / "a.html")
    assert tab.drawn(".item text") == ["生物", "場所"]
    assert "2 of 2 classes. None differs" in tab.texts("figcaption")[0]
    assert "depth 1" in tab.texts("figcaption")[0]
    rulec.heat_map_page(rulec.words_by_group(park, ["犬", "猫"], "ab", min_count=2), tmp_path / "a.html")
    tab.open(tmp_path / "a.html")
    assert "No word is left" in tab.texts("main")[0]


def test_on_a_phone_a_cell_opens_its_lines_and_a_word_those_of_every_group(tab, page):
    tab.open(page, width=360, height=740, phone=True)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    assert tab.texts("mark") == []
    tab.choose(".cell[href='#row2-1']")
    assert tab.texts(".card h4") == ["20代: 12 of 20 respondents"]
    assert tab.texts(".lines p") == ["朝早くから<script>公園の周りを犬と一緒に歩いたのが何よりの思い出になりま…"]
    box = tab.box("#row2-1 .lines p")
    assert box["left"] >= 0 and box["right"] <= 360 and box["top"] >= 0 and box["bottom"] <= 740
    tab.choose("#row2 .close")
    tab.choose(".item[href='#row2']")
    assert len(tab.texts(".card h4")) == 3
    assert tab.texts("mark") == ["犬", "犬"]


def test_it_saves_as_svg_with_its_caption(tab, page, tmp_path):
    tab.open(page)
    saved = "".join(tab.save_figure("heat-map", tmp_path).itertext())
    assert all(part in saved for part in ("60.0", "<b>&␛60代", "41 rows", "Text: <i>a.csv"))


def test_the_largest_map_is_one_page_and_no_labels_overlap(tab, run, jmdict_table, write, tmp_path):
    words = [
        *"犬猫山川海空雨雪花木森道駅店宿魚肉米酒茶水火風星月朝夜春夏秋冬町村橋寺城島湖港船紙机窓耳足",
        "ファイナンシャルプランナー",
    ]
    rows = [
        f"とても長い名前を付けられた同行者の区分その{at % 15},{'、'.join(words[at % 3 :] + words[-1:])}"
        for at in range(90)
    ]
    survey, path = write("s.csv", "\n".join(["同行者,感想", *rows])), tmp_path / "large.html"
    run("words", jmdict_table, survey, "--column=感想", "--by=同行者", "--pos=all", "--limit=99", "--html", path)
    tab.open(path)
    assert len(tab.drawn(".cell")) == 40 * 12
    assert "The 12 largest of 15 groups" in tab.texts("figcaption")[0]
    assert tab.evaluate(OVERLAPS) == 0
    tab.choose(".cell")
    assert [tab.printed_pages(paper) for paper in (A4, A4_SIDEWAYS)] == [1, 1]


def test_labels_tell_words_apart_and_headings_break_between_words(tab, jmdict_table, tmp_path):
    groups = ["その他家族", "小学生以下連れの家族", "職場の同僚", "自分ひとり", *"abcd"]
    linker = rulec.load(jmdict_table, min_confidence=0.1)
    comparison = rulec.words_by_group(linker, ["額に汗をかく。", "予算の額が大きい。"] * 4, groups, only=groups)
    rulec.heat_map_page(comparison, tmp_path / "a.html")
    tab.open(tmp_path / "a.html")
    assert tab.drawn(".group text")[:5] == ["その他家族", "n=1", "小学生以下", "連れの家族", "n=1"]
    assert tab.box(".group + .group")["left"] - tab.box(".group")["right"] > 10
    assert "below 0.1 are dropped" in tab.texts("figcaption")[0]
    assert {"額 (ひたい)", "額 (がく)"} <= set(tab.drawn(".item text"))
