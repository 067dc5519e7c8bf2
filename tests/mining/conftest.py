import random

import pytest

from rulec.mining import mine

# Each chain leads away from its first, standard spelling, and is used in frames of its own.
CHAINS = {
    ("かわいい", "きゃわいい", "きゃんわいい", "きゃんわいいーー"): ["その子猫は、{}。", "小さい服が、{}、赤ちゃん。"],
    ("すごい", "すごーい", "すごーーーい", "すごーーーーーい"): ["優勝の記録は、{}。", "天才の技術が、{}、選手。"],
    ("ありがとう", "ありがとー", "ありがとーーー", "ありがとーーーーー"): [
        "お土産を、{}、先生。",
        "親切に、{}、皆様。",
    ],
    ("嬉しい", "うれすぃ"): ["試験に合格、{}、涙。", "誕生日の手紙は、{}。"],
    ("疲れた", "つかりたーー"): ["残業で、{}、肩。", "階段を走って、{}、足。"],
    # Different words that sound alike and share every context.
    ("ビル", "ビール"): ["駅前の、{}、写真。", "新しい、{}、広告。"],
    ("おばさん", "おばあさん"): ["隣の、{}、挨拶。", "近所の、{}、散歩。"],
    ("うん", "うーん"): ["質問に、{}、返事。", "電話で、{}、相談。"],
    ("バター", "アバター"): ["黄色い、{}、選択。", "無料の、{}、交換。"],
}
FILLERS = ["山", "川", "海", "空", "花", "鳥", "魚", "森", "雨", "雪", "星", "月", "橋", "船", "島", "畑"]


@pytest.fixture(scope="session")
def chains():
    return list(CHAINS)


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    chance = random.Random(1)
    lines = [
        chance.choice(frames).format(spelling)
        for chain, frames in CHAINS.items()
        for place, spelling in enumerate(chain)
        for _ in range(200 // (1 + 3 * place))
    ]
    lines += ["{}と{}の{}を見た。".format(*chance.sample(FILLERS, 3)) for _ in range(500)]
    chance.shuffle(lines)
    path = tmp_path_factory.mktemp("corpus") / "posts.txt"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("work")


@pytest.fixture(scope="session")
def mined(corpus, work):
    pytest.importorskip("gensim")
    return mine(corpus, corpus.with_name("pairs.tsv"), work=work)
