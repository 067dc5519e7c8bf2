"""The screens on which the reading page is tested, and a page as long as a novel."""

import random

import pytest

import rulec
from tests.reader import SCREENS

SENTENCES = ["子供が公園で遊んだ。", "犬が走らなかった。", "猫と交通渋滞。", "そうして、猫はそれでよかったのでした。"]


@pytest.fixture(params=SCREENS)
def screen(request):
    return SCREENS[request.param]


@pytest.fixture(scope="session")
def novel(park, tmp_path_factory):
    """It has 20 chapters."""
    chance, folder = random.Random(1), tmp_path_factory.mktemp("novel")
    lines = []
    for number in range(1, 21):
        lines += (
            f"# 第{number}章",
            *("".join(chance.choices(SENTENCES, [1, 1, 1, 5], k=chance.randint(1, 13))) for _ in range(50)),
        )
    assert sum(map(len, lines)) > 100_000
    (folder / "novel.md").write_text("\n".join(lines), "utf-8")
    (folder / "novel.html").write_bytes(b"".join(rulec.lookup(park, folder / "novel.md", format="html")))
    return folder / "novel.html"
