"""The generator of the full method: options for every word and merge, for the ranker to choose among."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence

from rulec.compiler import bigrams, keys, paper
from rulec.compiler.corpus import with_corpus
from rulec.compiler.evidence import Evidence
from rulec.compiler.generator import Generated, Job
from rulec.compiler.knowledge import NAMES_NOTICE, Frequencies, language_sections
from rulec.compiler.lexicon import lexicon_sections
from rulec.compiler.listings import FullListings, is_small
from rulec.compiler.meanings import alignments, sense_keys
from rulec.compiler.measures import Measures
from rulec.compiler.self_check import merges_of_spellings
from rulec.compiler.transparency import Transparency
from rulec.errors import SetupError
from rulec.files.strings import Sections, key_trie, pack_list, pack_map
from rulec.japanese.kana import reading_key, to_katakana
from rulec.lexicon import Entry, Morpheme, Pos
from rulec.link import describing
from rulec.link.rulebook import Rulebook
from rulec.matching.variation import loose_key
from rulec.ranking import weights as ranker
from rulec.table import layout
from rulec.table.blocks import Block, encode_block
from rulec.table.file import Draft, Table, pack_merges
from rulec.table.hashing import pack_keys
from rulec.table.index import Index, IndexContents, folds_of, furigana_of, pack_counts, pack_index
from rulec.table.overrides import Overrides
from rulec.table.records import keyed_word
from rulec.thesauri import jmdict, kanjidic
from rulec.thesauri.readings import infer_readings

_FROM_LANGUAGE = re.compile(r"kanji\.|bigrams\.|loanwords\.|names").match
_FROM_LEXICON = re.compile(r"old-kanji|lexemes\.|rows").match
_RIVAL = 56  # An option whose reasons weigh this much less than another's, which is odds of 1 to 30, is not counted.


def generate(job: Job) -> Generated:
    language = language_sections(job.progress)
    lexicon = lexicon_sections(job.analyzer, language, job.progress)
    lexemes = key_trie(lexicon, "lexemes").items()
    entries = infer_readings(job.entries, _starting_alike(lexemes, job.entries), job.progress)
    evidence = _evidence(job, entries)
    try:
        tokenizer = job.analyzer.tokenizer()
    except SetupError:
        tokenizer = None

    transparency = Transparency(tokenizer, evidence) if tokenizer and evidence and not is_small(entries) else None
    analyzer_words = key_trie(lexicon, "common-words")
    listings = FullListings(
        job.thesaurus.format, Frequencies(language), evidence, transparency, analyzer_words, entries
    )
    for entry in job.progress.track(entries, "Listing spellings", len(entries)):
        listings.add(entry)
    draft = _draft(job, entries, listings, language, lexicon)
    if job.corpus and tokenizer:
        lines = job.progress.track(job.corpus(), "Learning the contexts of classes")
        draft |= with_corpus(ranker.shipped_weights(), Index(draft), tokenizer, lines).sections

    rulebook = _Recording(Table("", draft), evidence if job.evidence else None)
    measures = Measures(rulebook.table.index)
    draft["lexeme-blocks"] = _word_blocks(job, rulebook, lexemes, measures)
    draft["blocks"] = rulebook.stored.tobytes()
    merge_keys = _merge_keys(rulebook.table)
    draft |= pack_keys("runs", merge_keys)
    rulebook.reopen(Table("", draft))
    cut_up = [text for text in dict.fromkeys(each.text for each in listings.spellings) if text not in analyzer_words]
    if tokenizer:
        merges = list(merges_of_spellings(rulebook, tokenizer, job.progress.track(cut_up, "Merge rules", len(cut_up))))
    else:
        words = [keyed_word(key) for key, _ in lexemes]
        merges = list(paper.merge_rules(rulebook.table.index, listings.spellings, words))
    draft |= pack_keys("runs", merge_keys | rulebook.merges) | pack_merges(merges, rulebook.grounds)
    draft |= {"blocks": rulebook.stored.tobytes(), **pack_list("grounds", rulebook.grounds.texts())}

    notices = [jmdict.NOTICE, kanjidic.NOTICE, NAMES_NOTICE, bigrams.NOTICE, ranker.NOTICE]
    words_known = json.loads(bytes(lexicon["facts"]))["words"]
    return Generated(draft, entries, words_known, measures.of(merges), notices)


def _starting_alike(lexemes: Iterable[tuple[str, int]], entries: Sequence[Entry]) -> Iterator[Morpheme]:
    """The lexemes that could give a missing reading."""
    firsts = {form.spelling[0] for entry in entries for form in entry.forms if form.spelling and not form.reading}
    return map(keyed_word, sorted(key for key, _ in lexemes if key[0] in firsts or "\uff00" < key[0] < "\uffa0"))


def _evidence(job: Job, entries: Sequence[Entry]) -> Evidence | None:
    if job.thesaurus.format in jmdict.FORMATS:
        return Evidence(entries)
    if not job.evidence:
        return None
    if job.jmdict:
        return Evidence(job.progress.track(job.jmdict.entries, "Reading JMdict as evidence"))
    if not is_small(entries):
        return Evidence(job.progress.track(jmdict.load_embedded().entries, "Reading JMdict as evidence"))
    texts = {text for entry in entries for form in entry.forms for text in (form.spelling, form.reading) if text}
    return Evidence(jmdict.embedded_entries_spelled(sorted(texts | set(map(to_katakana, texts)))))


def _draft(job: Job, entries: Sequence[Entry], listings: FullListings, language: Sections, lexicon: Sections) -> Draft:
    """A table with its index and weights, and no blocks yet."""
    everyday = set(json.loads(bytes(lexicon["facts"]))["everyday"])
    numbered = job.progress.track(enumerate(listings.spellings), "Varying spellings", len(listings.spellings))
    found = keys.full_keys(numbered, folds_of(lexicon), furigana_of(language), everyday)
    other_edition = job.jmdict is not None or job.thesaurus.format in jmdict.FORMATS - {jmdict.EMBEDDED}
    pivots = sense_keys(listings.pivots.values(), other_edition)
    weights = ranker.shipped_weights()
    aligned = alignments(entries, listings.twins, pivots, weights) if job.thesaurus.format not in jmdict.FORMATS else {}
    contents = IndexContents(
        listings.listings, list(listings.classes), listings.senses, listings.spellings, found, pivots, aligned
    )
    meta = {"options": {"method": "full"}, "thesaurus": {"format": job.thesaurus.format}, "overrides": []}
    draft = Draft(meta | ({"rows": describing.VERSION} if "rows" in lexicon else {}), pack_index(contents))
    draft |= {name: language[name] for name in language if _FROM_LANGUAGE(name)}
    draft |= {name: lexicon[name] for name in lexicon if _FROM_LEXICON(name)}
    draft |= pack_counts("bigrams", job.bigrams) if job.bigrams else {}
    draft |= weights.sections
    draft |= pack_map("words", {}) | pack_map("merges", {}) | pack_list("grounds", ()) | pack_list("variants", ())
    draft |= {"blocks": b"", **pack_keys("runs", {})}
    return draft


class _Recording(Rulebook):
    """Keeps the blocks that it builds, for the table to store."""

    def __init__(self, table: Table, evidence: Evidence | None) -> None:
        super().__init__(table, Overrides(table.index, ()), evidence.testify if evidence else None)
        self.stored = array("i", [0, 0])  # Addresses 0 and UNBUILT mean no block.
        self.merges: dict[str, int] = {}
        self._addresses: dict[bytes, int] = {}

    def reopen(self, table: Table) -> None:
        """Lets the loop use the word blocks and the merge keys that `table` has gained."""
        self.blocks, self.lexeme_blocks = table.integers("blocks"), table.integers("lexeme-blocks")
        self.merge_keys = table.merge_keys, self.merge_keys[1]

    def store(self, block: Block) -> int:
        fields = array("i", encode_block(block))
        address = self._addresses.setdefault(fields.tobytes(), len(self.stored))
        if address == len(self.stored):
            self.stored += fields
        return address

    def key_block(self, key: str, is_one_word: bool) -> Block:
        block = super().key_block(key, is_one_word)
        if block and not is_one_word and key not in self.merges:
            self.merges[key] = self.store(block)
        return block


def _word_blocks(job: Job, rulebook: _Recording, lexemes: Sequence[tuple[str, int]], measures: Measures) -> bytes:
    addresses = array("i", [layout.UNBUILT]) * len(lexemes)
    chosen = sorted(_look_alikes(lexemes, rulebook.table) if is_small(job.entries) else lexemes)
    index = rulebook.table.index
    for key, number in job.progress.track(chosen, "Spelling and split rules", len(chosen)):
        word = keyed_word(key)
        block = rulebook.proposed_block(word)
        addresses[number] = rulebook.store(block)
        rivals = [option for part in block for option in part.options if option.score > part.options[0].score - _RIVAL]
        varied = [index.spelling(option.spelling) for option in rivals if option.via == "spelling"]
        measures.add(word, len(block), [(each.listing, each.text) for each in varied])
    return addresses.tobytes()


def _look_alikes(lexemes: Iterable[tuple[str, int]], table: Table) -> Iterator[tuple[str, int]]:
    """The lexemes that are read or spelled much as an entry is, or hold a spelling. The linker works out the rest."""
    readings, spellings = set(table.index.keys("read")), set(table.index.keys("spelled"))
    stems = {spelling[:-1] for spelling in spellings} | {
        spelling[:-2] for spelling in spellings if spelling[-2:] == "ずる"
    }
    loanwords = {key[-4:] for key in table.index.keys("borrowed")}
    holds_one = re.compile("|".join(map(re.escape, sorted({spelling[:2] for spelling in spellings}))) or "$^").search
    for key, number in lexemes:
        base, reading, pos, _ = key.split("\t", 3)
        if (
            (reading_key(reading) if "ー" in reading else reading) in readings
            or (pos == Pos.VERB and base[:-2] in stems)
            or base.removesuffix("ー")[-4:] in loanwords
            or (holds_one(base) and any(base[a:b] in spellings for b in range(len(base) + 1) for a in range(b)))
        ):
            yield key, number


def _merge_keys(table: Table) -> dict[str, int]:
    loose = (key for key in map(loose_key, table.index.keys("borrowed")) if len(key) > 3)
    return dict.fromkeys(sorted({*table.index.keys("spelled"), *loose}), layout.UNBUILT)
