import gzip
import pickle
from pathlib import Path

import pytest

from rulec import InputError, StorageError, segment
from rulec.segment.corpus import read_segmented
from rulec.segment.evaluation import score

FIXTURES = Path(__file__).parent.parent / "fixtures"
RAW = "公園で輪なげをして遊んだあとで、図書館まで歩いて行き、新聞と雑誌を夕方になるまでずっと読んでいた。"


def cut(segmenter, text):
    return " ".join(word.surface for word in segmenter.segment(text))


def test_text_as_people_save_it_gives_the_same_bytes(corpus, model_file, tmp_path):
    text = corpus.read_text(encoding="utf-8").replace(" の ", "　の  ").replace(" を", "\tを")
    text = text.replace("\n", " \r\n\r\n")
    (tmp_path / "saved.txt.gz").write_bytes(gzip.compress(text.encode("cp932")))
    segment.train(tmp_path / "saved.txt.gz").save(tmp_path / "model")
    assert (tmp_path / "model").read_bytes() == model_file.read_bytes()


def test_a_line_may_hold_many_sentences(corpus, models, tmp_path):
    (tmp_path / "article.txt").write_text(corpus.read_text(encoding="utf-8").replace("\n", " "), encoding="utf-8")
    assert segment.train(tmp_path / "article.txt").info == models["full"].info


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no text"),
        ("\n 　\n", "no text"),
        ("輪なげで遊んだ。\n本を読んだ。\n", "has no word breaks"),
        (RAW, "has no word breaks"),
        (
            "大きな図書館で New York の本を読んだ\n映画を見に行った",
            "almost no word breaks",
        ),
    ],
)
def test_text_without_breaks_is_refused(tmp_path, text, message):
    (tmp_path / "raw.txt").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=rf"raw\.txt: .*{message}"):
        segment.train(tmp_path / "raw.txt")


def test_a_stray_raw_line_is_skipped_with_a_warning(tmp_path):
    (tmp_path / "mixed.txt").write_text(f"本 を 読んだ\n{RAW}\nはい\n", encoding="utf-8")
    with pytest.warns(UserWarning, match=r"mixed\.txt:2: skipped"):
        assert read_segmented(tmp_path / "mixed.txt") == [["本", "を", "読んだ"], ["はい"]]


@pytest.mark.parametrize("method", ["paper", "full"])
@pytest.mark.parametrize("text", ["本 を", "輪なげ で 遊んだ 。", "\0 😀 a", "0 1 2 3 4 5 6 7 8 9 0"])
@pytest.mark.parametrize("times", [1, 25])
def test_the_least_text_trains(tmp_path, method, text, times):
    (tmp_path / "tiny.txt").write_text(f"{text}\n" * times, encoding="utf-8")
    assert cut(segment.train(tmp_path / "tiny.txt", method=method), text.replace(" ", "")) == text


@pytest.mark.parametrize("method", ["paper", "full"])
def test_a_word_list_extends_the_vocabulary(corpus, models, tmp_path, method):
    (tmp_path / "terms.txt").write_text("ねこまんま\n量子\n学校の猫\n", encoding="utf-8")
    extended = segment.train(corpus, method=method, words=tmp_path / "terms.txt")
    assert extended.segment("ねこまんまを作った。")[0] == (0, 5, "ねこまんま", False)
    assert cut(extended, "学校の猫と学校の本を見た。") == "学校の猫 と 学校 の 本 を 見た 。"
    assert models[method].segment("量子を調べた。")[0] == (0, 2, "量子", True)
    assert extended.segment("量子を調べた。")[0] == (0, 2, "量子", False)


@pytest.mark.parametrize("method", ["paper", "full"])
def test_bootstrapped_text_extends_the_vocabulary(corpus, tmp_path, method):
    (tmp_path / "more.txt").write_text("量子 を 調べた 。\n" * 30, encoding="utf-8")
    extended = segment.train(corpus, method=method, bootstrapped=tmp_path / "more.txt")
    assert extended.segment("量子を見た。")[0] == (0, 2, "量子", False)


def test_an_analyzer_serves_as_a_dictionary(corpus):
    extended = segment.train(corpus, words="ipadic")
    assert extended.segment("冷蔵庫を調べた。")[0] == (0, 3, "冷蔵庫", False)
    assert "IPADIC" in extended.info["notices"][0]


def test_a_saved_model_cuts_the_same(segmenter, tmp_path):
    segmenter.save(tmp_path / "model")
    loaded = segment.load(tmp_path / "model")
    assert loaded.nbest("経済成長の本を読んだ。") == segmenter.nbest("経済成長の本を読んだ。")
    assert pickle.loads(pickle.dumps(loaded)).segment("本を見た") == segmenter.segment("本を見た")
    assert loaded.info == segmenter.info


def test_a_version_1_model_still_opens():
    (best,) = segment.load(FIXTURES / "segmenter-v1.model").nbest("ミスタルと輪なげで遊んだ。", 1)
    assert [word.surface for word in best.words] == ["ミスタル", "と", "輪なげ", "で", "遊んだ", "。"]
    assert best.probability == pytest.approx(0.99736, abs=1e-4)


def test_a_damaged_model_is_refused(model_file, tmp_path):
    (tmp_path / "model").write_bytes(model_file.read_bytes()[:-100])
    with pytest.raises(StorageError, match=r"truncated.*rulec segmenter train"):
        segment.load(tmp_path / "model")


def test_scores():
    reference = [["経済", "成長", "の", "輪なげ"], ["ミスタル", "だ"]]
    output = [["経済成長", "の", "輪", "なげ"], ["ミスタル", "だ"]]
    scores = score(reference, output, {"経済", "成長", "の", "だ", "輪"})
    assert scores == pytest.approx((2 / 4, 3 / 6, 3 / 6, 3 / 6, 1 / 3, 1 / 2))
    assert score([["山"]], [["山"]], {"山"}) == (None, 1, 1, 1, None, None)


def test_accuracy_on_wikipedia(shared):
    gold = shared / "data/gold"
    result = segment.evaluate(segment.train(gold / "segmented-train.txt"), gold / "segmented-dev.txt")
    assert result.best.coincidence >= 0.98
    assert result.best_of_five.coincidence >= 0.99
    assert result.best.unknown_recall >= 0.75
    assert result.best.unknown_precision >= 0.80
