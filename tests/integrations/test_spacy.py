import pytest

spacy = pytest.importorskip("spacy")
pytest_plugins = ["tests.park"]


@pytest.fixture(scope="module")
def nlp(park_table):
    nlp = spacy.blank("ja")
    nlp.add_pipe("rulec", config={"table": str(park_table), "options": {"top": 1}})
    return nlp


def test_matches_reach_the_doc_its_spans_and_its_tokens(nlp):
    doc = nlp("子供が交通渋滞を見た")
    assert [(span.text, span.label_, span.kb_id_) for span in doc.spans["rulec"]] == [
        ("子供", "exact", "104"),
        ("交通渋滞", "merge", "110"),
    ]
    assert [match["surface"] for match in doc._.rulec] == ["子供", "交通渋滞"]
    assert [match["surface"] for match in doc[2]._.rulec] == ["交通渋滞"]
    assert doc[1]._.rulec == []


def test_the_class_here_and_the_inflection_reach_the_tokens(nlp):
    (match,) = nlp("犬が走らなかった")[2]._.rulec
    assert match["entries"][0]["class"] == "1.20"
    assert match["inflection"] == {"end": 8, "steps": ["negative", "past"]}


def test_furigana_on_request(nlp, park_table):
    assert nlp("犬")._.rulec_furigana is None
    reading = spacy.blank("ja")
    reading.add_pipe("rulec", config={"table": str(park_table), "furigana": True})
    doc = reading("犬が走った")
    dog, run = {"start": 0, "end": 1, "reading": "いぬ"}, {"start": 2, "end": 3, "reading": "はし"}
    assert [doc._.rulec_furigana, doc[1]._.rulec_furigana, doc[1:]._.rulec_furigana] == [[dog, run], [], [run]]


def test_a_doc_and_the_pipeline_can_be_saved(nlp, tmp_path):
    doc = nlp("犬と猫")
    assert spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())._.rulec == doc._.rulec
    nlp.to_disk(tmp_path / "pipeline")
    assert spacy.load(tmp_path / "pipeline")("犬と猫")._.rulec == doc._.rulec
