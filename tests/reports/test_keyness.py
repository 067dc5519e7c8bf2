import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rulec
from rulec.reports.keyness import keyness

pytest_plugins = ["tests.park"]

PETS = ["犬と猫と犬"] * 10 + ["公園の犬<script>document.title=1</script>"]
PLACES = ["公園の駐車場"] * 10 + ["犬"]
SIZES = st.integers(1, 10**7)


@given(st.integers(0, 10**5), SIZES, st.integers(1, 10**5), SIZES)
def test_log_likelihood_agrees_with_scipy(count, total, against, against_total):
    stats = pytest.importorskip("scipy.stats")
    expected = [(count + against) * size / (total + against_total) for size in (total, against_total)]
    statistic = stats.power_divergence([count, against], expected, lambda_="log-likelihood").statistic
    assert keyness(count, total, against, against_total)[0] == pytest.approx(statistic, abs=0.001)


@pytest.mark.parametrize(("count", "against", "ratio"), [(10, 20, 0), (40, 20, 2), (5, 20, -1), (4, 0, 4), (0, 8, -3)])
def test_each_point_of_the_log_ratio_doubles_the_frequency(count, against, ratio):
    assert keyness(count, 1000, against, 2000)[1] == ratio


def test_key_words_come_from_both_corpora(park):
    words = rulec.count_words(park, PETS, against=PLACES)
    assert {word.word: (word.count, word.against_count) for word in words} == {
        "犬": (21, 1),
        "猫": (10, 0),
        "公園": (1, 10),
        "駐車場": (0, 10),
    }
    assert [word[-2:] for word in words] == [keyness(word.count, 32, word.against_count, 21) for word in words]
    assert [word.log_likelihood for word in words] == sorted((word.log_likelihood for word in words), reverse=True)
    assert rulec.count_words(park, PETS, against=PLACES, known=[words[0].word]) == words[1:]


def test_the_command_compares_classes(run, park, park_table, write):
    ours, theirs = write("a.txt", "\n".join(PETS)), write("b.txt", "\n".join(PLACES))
    rows = list(csv.DictReader(io.StringIO(run("classes", park_table, ours, "--against", theirs, "--depth", 1).stdout)))
    assert [(row["class"], row["words"], row["against_words"]) for row in rows] == [
        ("場所", "1", "20"),
        ("生物", "31", "1"),
    ]
    assert (float(rows[1]["log_likelihood"]), float(rows[1]["log_ratio"])) == keyness(31, 32, 1, 21)
    assert rulec.compare_classes(park, PETS, PLACES, depth=1)[1][-2:] == keyness(31, 32, 1, 21)


def test_an_empty_corpus_is_refused(park):
    with pytest.raises(rulec.InputError, match="to compare against has no word"):
        rulec.compare_classes(park, PETS, [])


def test_the_page_never_replaces_the_other_corpus(run, park_table, write):
    path = write("b.html", "犬")
    assert "own inputs" in run("classes", park_table, "--against", path, "--html", path, stdin="猫", ok=False).stderr
