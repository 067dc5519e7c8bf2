import pytest

import rulec
from rulec.analyzers import Analyzer
from rulec.compiler import full as full_method
from rulec.compiler import paper as paper_method
from rulec.compiler.bigrams import count_text
from rulec.compiler.generator import Job
from rulec.lexicon import Conjugation, Entry, Form, Morpheme, Pos
from rulec.link.engine import Engine, Settings
from rulec.progress import SILENT
from rulec.table.file import Table
from rulec.thesauri import Thesaurus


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


class WordList(Analyzer):
    name = "word list"

    def __init__(self, lines):
        self._lines = lines

    def identity(self):
        return repr(self._lines)

    def lexicon(self):
        return lexicon_of(self._lines)


class Compiled:
    def __init__(self, method, words, entries, corpus, evidence=()):
        thesaurus = Thesaurus("entries", "list", ())
        jmdict = Thesaurus("evidence", "jmdict-xml", list(entries_of(evidence))) if evidence else None
        job = Job(
            WordList(words),
            thesaurus,
            list(entries_of(entries)),
            count_text(corpus),
            None,
            bool(evidence),
            jmdict,
            SILENT,
        )
        draft, _, _, self.measures, _ = method.generate(job)
        draft.meta |= {
            "analyzer": {"name": "word list", "user_dictionaries": []},
            "thesaurus": {"format": "list"},
            "overrides": [],
        }
        self.rules = list(rulec.list_rules(rulec.Linker(Engine(Table("", draft), Settings(""))), exact=True))
        self.merges = [" + ".join(rule.words) for rule in self.rules if rule.kind == "merge"]

    def rules_of(self, base):
        return [rule for rule in self.rules if rule.words == (base,)]

    def reached(self, base, kind):
        return [target.spelling for rule in self.rules_of(base) if rule.kind == kind for target in rule.targets]


@pytest.fixture(scope="session")
def paper():
    return lambda words, entries, corpus=("日本語",): Compiled(paper_method, words, entries, corpus)


@pytest.fixture(scope="session")
def full():
    return lambda words, entries, evidence=(): Compiled(full_method, words, entries, ["日本語"], evidence)
