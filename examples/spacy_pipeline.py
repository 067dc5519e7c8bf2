"""Put matches on a spaCy Doc. Needs the spacy extra. Usage: python examples/spacy_pipeline.py TABLE"""

import sys

import spacy
from spacy.tokens import Doc

# rulec cuts the text itself, so any tokenizer will do. spacy.blank("ja") gives word tokens, but needs SudachiPy.
nlp = spacy.blank("xx")
nlp.tokenizer = lambda text: Doc(nlp.vocab, words=list(text), spaces=[False] * len(text))
nlp.add_pipe("rulec", config={"table": sys.argv[1], "options": {"top": 1}})
doc = nlp("駅前の自動販売機で水を買う。")
for span in doc.spans["rulec"]:
    print(span.text, span.label_, span.kb_id_)
