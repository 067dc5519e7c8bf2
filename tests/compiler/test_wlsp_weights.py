"""The shipped weights for the classes of 分類語彙表."""

import pytest

import rulec

CLASSES = [("1.3003", "心", "飢渇・酔い・疲労・睡眠など"), ("1.3042", "心", "欲望・期待・失望")]
SENTENCES = {"昨夜は寝ている間に怖い夢を見た。": "1.3003", "将来の夢は医者になることだ。": "1.3042"}


def compiled(folder, lines):
    (folder / "words.txt").write_text("".join(f"{line}\n" for line in lines), "cp932")
    rulec.compile(folder / "table.rulec", thesaurus=folder / "words.txt")
    return rulec.load(folder / "table.rulec")


@pytest.fixture(scope="module")
def bunruidb(tmp_path_factory):
    rows = [
        f"00000{at},0000{at},A,体,活動,{middle},{name},{number},01,01,01,夢,夢,ゆめ,めゆ"
        for at, (number, middle, name) in enumerate(CLASSES, 1)
    ]
    return compiled(tmp_path_factory.mktemp("bunruidb"), rows)


@pytest.mark.parametrize(("text", "number"), SENTENCES.items())
def test_one_sense_of_jmdict_is_told_into_two_classes(bunruidb, text, number):
    (dream,) = bunruidb.link(text)
    assert dream.entries[0].class_ == number
    assert dream.entries[0].confidence > 0.6


def test_only_that_thesaurus_gets_them_and_their_terms(bunruidb, tmp_path):
    own = compiled(tmp_path, ["spelling,reading,class", *(f"夢,ゆめ,{number}" for number, *_ in CLASSES)])
    assert any("weights for classes" in notice and "NC" in notice for notice in bunruidb.info["notices"])
    assert not any("NC" in notice for notice in own.info["notices"])
    assert len({own.link(text)[0].entries[0].class_ for text in SENTENCES}) == 1
