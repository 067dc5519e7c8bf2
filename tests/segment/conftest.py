import random

import pytest

from rulec import segment

NOUNS = [
    *("学校", "公園", "図書館", "会社", "電車", "料理", "音楽", "映画", "天気", "新聞", "病院", "銀行", "写真", "旅行"),
    *("手紙", "山", "川", "海", "本", "猫", "輪なげ", "テレビ", "カメラ", "ホテル", "ピアノ", "サッカー", "ラジオ"),
    *("CD", "Tokyo"),
]
VERBS = ["遊んだ", "見た", "読んだ", "書いた", "作った", "歩いた", "調べた", "取り出す", "話す", "食べる"]
KANJI = "経済成長大量消費政治文化自然科地方社情報技術研究開発国際交通産業教育"
KATAKANA = "アイウカキクサシスタトナニマミムラリルロバビブ"


def _sentence(chance):
    def noun():
        rare = "".join(chance.choices(KANJI, k=2)), "".join(chance.choices(KATAKANA, k=chance.randint(3, 5)))
        return chance.choice(NOUNS if chance.random() < 0.7 else rare)

    words = [str(chance.randint(1, 2030)), "年", "に", "、"] if chance.random() < 0.2 else []
    for particle in chance.sample("はのをでがと", chance.randint(1, 3)):
        words += [*(noun() for _ in range(chance.choice([1, 1, 2]))), particle]
    return " ".join([*words, chance.choice(VERBS), "。"])


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    """Made-up sentences with a few common words and many rare ones."""
    chance = random.Random(1)
    path = tmp_path_factory.mktemp("segment") / "corpus.txt"
    path.write_text("".join(_sentence(chance) + "\n" for _ in range(400)), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def models(corpus):
    return {method: segment.train(corpus, method=method) for method in ("paper", "full")}


@pytest.fixture(params=["paper", "full"], scope="session")
def segmenter(request, models):
    return models[request.param]


@pytest.fixture(scope="session")
def model_file(models, corpus):
    path = corpus.with_name("full.model")
    models["full"].save(path)
    return path
