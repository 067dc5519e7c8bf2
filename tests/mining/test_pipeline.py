import gzip
import os
import re
import shutil
from xml.etree import ElementTree

import pytest
from filelock import FileLock

from rulec.errors import InputError
from rulec.files.kinds import is_kind
from rulec.informal.variants import read_variants
from rulec.mining import mine
from rulec.progress import Progress
from rulec.rewrite import build_index
from tests.cluster import running_cluster

pytest.importorskip("gensim")

FAR = {"きゃんわいいーー": "かわいい", "すごーーーーーい": "すごい", "ありがとーーーーー": "ありがとう"}


class Stages(Progress):
    def __init__(self, stop_at=None):
        self.seen, self.warnings, self.stop_at = [], [], stop_at

    def track(self, items, stage, total=None):
        if stage == self.stop_at:
            raise KeyboardInterrupt
        self.seen.append(stage)
        return items

    def warn(self, message):
        self.warnings.append(message)


def standards(mined):
    return {pair.variant: pair.standard for pair in mined.pairs}


def test_planted_variants_are_found_and_different_words_are_not_paired(mined, chains):
    assert standards(mined) == {variant: chain[0] for chain in chains[:5] for variant in chain[1:]}


def test_propagation_reaches_the_far_variants_that_the_baseline_cannot(mined, corpus, work, tmp_path):
    baseline = standards(mine(corpus, tmp_path / "pairs.tsv", work=work, propagation=False))
    assert FAR.items() <= standards(mined).items()
    assert not FAR.keys() & baseline.keys()
    assert baseline["すごーい"] == "すごい"


def test_the_published_method_propagates_too(corpus, tmp_path):
    options = {"method": "paper", "work": tmp_path / "work"}
    far = ("すごーーーーーい", "すごい")
    assert far in standards(mine(corpus, tmp_path / "pairs.tsv", **options)).items()
    assert far[0] not in standards(mine(corpus, tmp_path / "pairs.tsv", propagation=False, **options))


def test_the_file_holds_the_pairs_commonest_first(mined, corpus):
    path = corpus.with_name("pairs.tsv")
    assert path.read_text(encoding="utf-8").startswith("variant\tstandard\tprobability\tcount\n")
    assert read_variants(path) == mined.pairs
    assert [pair.count for pair in mined.pairs] == [50] * 5 + [28] * 3 + [20] * 3


def test_another_process_with_workers_and_a_pipe_gives_the_same_file(mined, corpus, run, tmp_path):
    result = run(
        *("mine", "-o", tmp_path / "pairs.tsv", "--workers", 2, "--draw", "すごい", tmp_path / "graph.svg"),
        *("--user-dictionary", tmp_path / "user.csv"),
        stdin=corpus.read_text(encoding="utf-8"),
        env=os.environ | {"PYTHONHASHSEED": "7"},
    )
    assert (tmp_path / "pairs.tsv").read_bytes() == corpus.with_name("pairs.tsv").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["graph.svg", "pairs.tsv", "user.csv"]
    assert result.stdout == ""
    assert "Training word vectors" in result.stderr


def test_a_cluster_gives_the_same_pairs(mined, corpus, tmp_path):
    packed = tmp_path / "posts.txt.gz"
    packed.write_bytes(gzip.compress(corpus.read_bytes()))
    with running_cluster(tmp_path) as cluster:
        assert mine(packed, tmp_path / "pairs.tsv", scheduler=cluster.address).pairs == mined.pairs


def test_an_interrupted_run_resumes_after_its_last_finished_stage(mined, corpus, tmp_path):
    output = tmp_path / "pairs.tsv"
    with pytest.raises(KeyboardInterrupt):
        mine(corpus, output, progress=Stages(stop_at="Training word vectors"))
    assert not output.exists()
    resumed = Stages()
    assert mine(corpus, output, progress=resumed).pairs == mined.pairs
    assert resumed.seen[0] == "Training word vectors"
    assert list(tmp_path.iterdir()) == [output]


@pytest.mark.parametrize(
    ("change", "first"),
    [
        ("seed", "Training word vectors"),
        ("damage", "Segmenting with the phrases"),
        ("corpus", "Collecting short phrases"),
    ],
)
def test_a_stage_that_no_longer_holds_is_redone(mined, corpus, work, tmp_path, change, first):
    copy = shutil.copytree(work, tmp_path / "work")
    if change == "damage":
        (copy / "mine-tokens.gz").write_bytes(b"cut")
    files = [corpus, corpus] if change == "corpus" else corpus
    with pytest.raises(KeyboardInterrupt):
        mine(files, tmp_path / "pairs.tsv", work=copy, seed=int(change == "seed"), progress=(stages := Stages(first)))
    assert stages.seen == []


@pytest.mark.parametrize(("formal", "found"), [("一日歩いて疲れた。", "疲れた"), ("今日はよく晴れた。", None)])
def test_a_reference_decides_which_phrases_are_standard(mined, corpus, work, tmp_path, formal, found):
    (tmp_path / "news.txt").write_text(formal, encoding="utf-8")
    reference = tmp_path / "news.txt"
    if found:
        build_index(reference, reference := tmp_path / "news.index")
    copy = shutil.copytree(work, tmp_path / "work")
    pairs = standards(mine(corpus, tmp_path / "pairs.tsv", work=copy, reference=reference))
    assert pairs.get("つかりたーー") == found
    assert pairs["すごーい"] == "すごい"


@pytest.mark.parametrize(
    "text", ["", "すごーい\n" * 100, "Not Japanese at all.\n" * 5000], ids=["empty", "short", "en"]
)
def test_a_corpus_too_small_to_learn_from_says_so(tmp_path, text):
    (tmp_path / "posts.txt").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match="too small to learn from"):
        mine(tmp_path / "posts.txt", tmp_path / "pairs.tsv")
    assert [path.name for path in tmp_path.iterdir()] == ["posts.txt"]


def test_odd_text_with_no_variant_gives_a_header_and_a_warning(tmp_path):
    text = "山と川の写真を見た\0😀。\n\n" * 2500 + "ー" * 20_000 + '\n\u3000\u3099,"\n'
    (tmp_path / "posts.txt").write_text(text, encoding="utf-8")
    assert mine(tmp_path / "posts.txt", tmp_path / "pairs.tsv", progress=(stages := Stages())).pairs == []
    assert "no pair was found" in stages.warnings[0]
    assert read_variants(tmp_path / "pairs.tsv") == []


def test_mistakes_are_refused_before_any_work(corpus, tmp_path):
    with pytest.raises(InputError, match="its own inputs"):
        mine(corpus, corpus)
    with pytest.raises(InputError, match="no such file"):
        mine([corpus, tmp_path / "typo.txt"], tmp_path / "pairs.tsv")
    with FileLock(tmp_path / "mine-run.lock"), pytest.raises(InputError, match="another run"):
        mine(corpus, tmp_path / "pairs.tsv", work=tmp_path)


def test_the_picture_shows_one_words_graph(mined, chains, tmp_path):
    mined.draw("すごーい", tmp_path / "graph.svg")
    labels = {element.text for element in ElementTree.parse(tmp_path / "graph.svg").findall("{*}text")}
    assert {label for label in labels if re.search("[ぁ-ん]", label)} == set(chains[1])
    assert is_kind(tmp_path / "graph.svg", "svg")
    with pytest.raises(InputError, match=r"nothing to draw.*すごーい"):
        mined.draw("すごーいい", tmp_path / "graph.svg")
