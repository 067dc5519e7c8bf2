import pytest
from rulec.compiler.build import Knowledge, build_rules
from rulec.matching.weights import Weights

from rulec.compiler.bigrams import count_text
from rulec.compiler.evidence import Evidence
from rulec.lexicon import Conjugation, Entry, Form, Morpheme, Pos
from rulec.table.records import keyed_word
from rulec.thesauri.kanjidic import everyday_kanji, load_kanji


def parse(text):
    """`相撃ち,相打ち あいうち [pos [conjugation]]`"""
    spellings, reading, pos, conjugation = (
        [*text.split(), "noun", ""][:4] if len(text.split()) == 2 else [*text.split(), ""][:4]
    )
    return spellings.split(","), reading, Pos(pos), Conjugation(conjugation)


def entries_of(lines):
    for number, (spellings, reading, pos, conjugation) in enumerate(map(parse, lines), 1):
        forms = tuple(Form(spelling, reading) for spelling in spellings)
        yield Entry(str(number), forms, (pos,), conjugations=frozenset(filter(None, [conjugation])))


def lexicon_of(lines):
    return [Morpheme(s[0], s[0], reading, pos, conjugation=kind) for s, reading, pos, kind in map(parse, lines)]


class Compiled:
    def __init__(self, rules):
        self.rules = rules
        self.merges = [" + ".join(merge.words) for merge in rules.merges]

    def targets(self, base):
        return [
            t
            for key, parts in self.rules.words.items()
            if keyed_word(key).base == base
            for p in parts
            for t in p.targets
        ]

    def reached(self, base, via):
        return [target.spelling for target in self.targets(base) if target.via == via]


@pytest.fixture(scope="session")
def paper():
    def paper(words, entries, corpus=("日本語",)):
        return Compiled(build_rules(lexicon_of(words), list(entries_of(entries)), count_text(corpus), None))

    return paper


@pytest.fixture(scope="session")
def full():
    kanji, everyday = load_kanji(), everyday_kanji()

    def full(words, entries, evidence=()):
        used = set("".join([*words, *entries]))
        known = {char: facts for char, facts in kanji.items() if char in used or not used.isdisjoint(facts.variants)}
        witness = Evidence(entries_of(["見本 みほん"] * 50 + list(evidence))) if evidence else None
        knowledge = Knowledge(Weights.shipped(), known, everyday & set(known), {}, witness, None)
        return Compiled(build_rules(lexicon_of(words), list(entries_of(entries)), count_text(["日本語"]), knowledge))

    return full
