import json

import pytest

import rulec
from rulec.files.gold import read_gold


def write(path, *words, text):
    path.write_text("".join(json.dumps({"text": text, "words": [word]}) + "\n" for word in words), "utf-8")
    return path


@pytest.mark.parametrize("senses", [{"1": 2}, {"1": [0]}, {"1": ["2"]}, [2]])
def test_senses_in_another_shape_are_refused_with_their_line(tmp_path, senses):
    gold = write(tmp_path / "gold.jsonl", {"start": 0, "end": 1, "ids": ["1"], "senses": senses}, text="犬")
    with pytest.raises(rulec.InputError, match=r'gold\.jsonl:1: .*"senses"'):
        list(read_gold(gold))


def test_training_learns_senses(tmp_path):
    senses = [{"partOfSpeech": ["n"], "gloss": [{"text": text}]} for text in ("one", "two", "three")]
    word = {"id": "9", "kanji": [{"text": "犬"}], "kana": [{"text": "いぬ"}], "sense": senses}
    (tmp_path / "words.json").write_text(json.dumps({"words": [word]}), "utf-8")
    rulec.compile(tmp_path / "old.rulec", thesaurus=tmp_path / "words.json")
    label = {"start": 3, "end": 4, "ids": ["9"], "senses": {"9": [3]}}
    rulec.train(
        tmp_path / "old.rulec", write(tmp_path / "gold.jsonl", *[label] * 9, text="幕府の犬め"), tmp_path / "new.rulec"
    )
    assert [
        rulec.load(tmp_path / f"{name}.rulec").link("幕府の犬め")[0].entries[0].sense for name in ("old", "new")
    ] == [1, 3]
