from rulec.lexicon import SemanticClass
from rulec.reports.hierarchy import lineage
from rulec.reports.page.coverage.parts import _classes

LABELS = {
    "1.1600": "体-関係-時間-時間",
    "3.1600": "相-関係-時間-時間",
    "1.1700": "体-関係-空間-空間",
    "1.2000": "体-主体-人間-人間",
    "1.2100": "体-主体-家族-家族",
    "1.3000": "体-活動-心-心",
    "2.3000": "用-活動-心-心",
    "2.3100": "用-活動-言語-言語",
    "1.5500": "体-自然-動物-動物",
}
GREETING = SemanticClass("4.3310", "挨拶", ("他-*-挨拶", "挨拶"))


def test_the_chart_shows_subjects_and_not_parts_of_speech():
    paths = {id_: tuple(label.split("-")) for id_, label in LABELS.items()}
    paths[GREETING.id] = GREETING.path
    _, shares = _classes({(id_, (SemanticClass(id_, path[-1], path),)): 1 for id_, path in paths.items()}, 20)
    assert [(each.key, each.share) for each in shares[:3]] == [("活動-心", 20), ("関係-時間", 20), ("主体-人間", 10)]
    assert "挨拶" in [each.key for each in shares]


def test_an_empty_level_is_no_class():
    assert lineage(GREETING) == [("他", "他"), ("他-挨拶", "挨拶"), ("4.3310", "挨拶")]
