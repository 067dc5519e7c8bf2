"""Put matches on a spaCy Doc. Needs the spacy and sudachi extras. Usage: python examples/spacy_pipeline.py TABLE"""

import sys

import spacy

nlp = spacy.blank("ja")
nlp.add_pipe("rulec", config={"table": sys.argv[1], "options": {"top": 1}})
doc = nlp("駅前の自動販売機で水を買う。")
for span in doc.spans["rulec"]:
    print(span.text, span.label_, span.kb_id_)
