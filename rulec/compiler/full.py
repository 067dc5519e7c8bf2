"""The generator of the full method: options for every word and merge, for the ranker to choose among."""

from __future__ import annotations

import json
import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from rulec.compiler import bigrams, keys, paper
from rulec.compiler.cache import cached_sections
from rulec.compiler.corpus import with_corpus
from rulec.compiler.evidence import Evidence
from rulec.compiler.generator import Generated, Job
from rulec.compiler.knowledge import NAMES_NOTICE, Frequencies, language_sections
from rulec.compiler.lexicon import lexicon_sections, row_sections
from rulec.compiler.listings import FullListings, Listed, is_small
from rulec.compiler.meanings import alignments, sense_keys
from rulec.compiler.measures import Measures
from rulec.compiler.self_check import merges_of_spellings
from rulec.compiler.transparency import Transparency
from rulec.errors import SetupError
from rulec.files.strings import Sections, key_trie, pack_list, pack_map
from rulec.japanese.kana import reading_key, to_katakana
from rulec.lexicon import Entry, Morpheme, Pos
from rulec.link import describing
from rulec.link.matches import MatchMaker
from rulec.link.records import Selection
from rulec.link.rulebook import Rulebook
from rulec.link.templates import ENTRY_NAMES, entry_template
from rulec.link.vocabulary import Vocabulary
from rulec.matching.variation import is_loanword, loose_key
from rulec.parallel.processes import forked
from rulec.ranking import weights as ranker
from rulec.ranking.packing import added, packed, unpacked
from rulec.table import layout
from rulec.table.blocks import GROUND, Block, encode_block, options_of, parts_of
from rulec.table.file import Draft, Ground, Grounds, Table, pack_merges
from rulec.table.hashing import key_hash, pack_hashed, pack_keys
from rulec.table.index import Index, IndexContents, folds_of, furigana_of, pack_counts, pack_index, pack_lookups
from rulec.table.overrides import Overrides
from rulec.table.records import Merge, Spelling, keyed_word
from rulec.table.words import WORD_FIELDS
from rulec.thesauri import jmdict, kanjidic, wlsp
from rulec.thesauri.readings import infer_readings

_IS_STORED = re.compile(r"kanji\.|bigrams\.|loanwords\.|names|old-kanji|lexemes\.|rows").match
_RIVAL = 56  # An option whose reasons weigh this much less than another's, which is odds of 1 to 30, is not counted.
_FREQUENT = 20  # ten times a Zipf value
_Encoded = dict[str, tuple[bytes, list[Ground]]]
"""Blocks by key, each with the grounds of its options, since every process numbers grounds in its own way."""


def generate(job: Job) -> Generated:
    try:
        tokenizer = job.analyzer.tokenizer()
    except SetupError:
        tokenizer = None
    identity = job.analyzer.identity()
    makers = {"language": language_sections, f"lexicon {identity}": lambda: lexicon_sections(job.analyzer)}
    with cached_sections(makers, job.workers) as made:
        given = list(job.entries)
        known = dict(job.progress.track(made, "Reading the analyzer's lexicon"))
    lexemes, analyzer_words = key_trie(known, "lexemes"), key_trie(known, "common-words")

    with cached_sections({f"rows {identity}": lambda: row_sections(job.analyzer, known)}, job.workers) as made:
        entries = infer_readings(given, _starting_alike(lexemes, given), job.progress)
        evidence = _evidence(job, entries)
        transparency = Transparency(job.analyzer.tokenizer, evidence) if tokenizer and evidence else None
        frequencies = Frequencies(known)
        listings = FullListings(job.thesaurus.format, frequencies, evidence, transparency, analyzer_words, entries)
        tracked = job.progress.track(entries, "Listing entries", len(entries))
        listed = [(entry, listings.add(entry)) for entry in tracked]
        known.update(job.progress.track(made, "Describing the analyzer's words"))
    found = _add_spellings(job, listings, listed, known, tokenizer is not None)
    merge_keys = _merge_keys(found)
    with forked([partial(pack_lookups, found), partial(pack_keys, "runs", merge_keys)], job.workers) as made:
        draft = _draft(job, entries, listings, known)
        draft |= {name: part[name] for part in made for name in part}
    if job.corpus and tokenizer:
        lines = job.progress.track(job.corpus(), "Learning the contexts of classes")
        draft |= with_corpus(ranker.Weights(draft), Index(draft), tokenizer, lines).sections

    store, recorder = _BlockStore(), _Recorder(job, Table("", draft), evidence)
    measures = Measures(recorder.table.index)
    chosen = sorted(_look_alikes(lexemes, recorder.table) if is_small(given) else lexemes)
    addresses = array("i", [layout.UNBUILT]) * len(lexemes)
    for blocks, counted in job.spread(recorder.word_blocks, chosen, "Spelling and split rules"):
        for key, block in blocks.items():
            addresses[lexemes[key]] = store.add(*block)
        for rules in counted:
            measures.add(*rules)
    draft |= {"lexeme-blocks": addresses.tobytes(), **store.sections()}

    recorder, merges = _Recorder(job, Table("", draft), evidence), []
    if tokenizer:
        cut_up = sorted({each.text for each in listings.spellings if each.text not in analyzer_words})
        for blocks, own in job.spread(recorder.merge_blocks, cut_up, "Merge rules"):
            merge_keys |= {key: store.add(*block) for key, block in blocks.items()}
            merges += own
    else:
        merges += paper.merge_rules(recorder.table.index, listings.spellings, list(map(keyed_word, lexemes)))
    stems = sorted(merge_keys.keys() & set(key_trie(known, "stems"))) if "stems.keys" in known else []
    stored = {key_hash(key): store.add(*recorder.encoded(recorder.key_block(key, True))) for key in stems}
    frequent = sorted({each.listing for each in listings.spellings if each.commonness or each.frequency >= _FREQUENT})
    tasks = partial(pack_keys, "runs", merge_keys), partial(recorder.entry_templates, frequent)
    with forked(tasks, job.workers) as made:
        sections = pack_merges(merges, store.grounds) | store.sections() | {"stems.map": pack_hashed(stored)}
        sections |= {name: part[name] for part in made for name in part}
    draft |= sections
    draft.meta["entry_fields"] = ENTRY_NAMES

    notices = [jmdict.NOTICE, kanjidic.NOTICE, NAMES_NOTICE, bigrams.NOTICE, ranker.NOTICE]
    notices += [ranker.WLSP_NOTICE] * ("keys_by_class" in draft.meta)
    words_known = json.loads(bytes(known["facts"]))["words"]
    return Generated(draft, entries, words_known, measures.of(merges), notices)


def _starting_alike(lexemes: Iterable[str], entries: Sequence[Entry]) -> Iterator[Morpheme]:
    """The lexemes that could give a missing reading."""
    firsts = {form.spelling[0] for entry in entries for form in entry.forms if form.spelling and not form.reading}
    return map(keyed_word, sorted(key for key in lexemes if key[0] in firsts or "\uff00" < key[0] < "\uffa0"))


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


def _add_spellings(
    job: Job, listings: FullListings, listed: Sequence[Listed], known: Sections, cuts: bool
) -> keys.Keys:
    """Gives `listings` its spellings, and returns their keys. `cuts` says whether the analyzer can cut text."""
    everyday = set(json.loads(bytes(known["facts"]))["everyday"])
    folds, furigana = folds_of(known), furigana_of(known)

    def spell(share: Sequence[Listed]) -> tuple[list[Spelling], keys.Keys]:
        spellings = [spelling for each in share for spelling in listings.spellings_of(*each)]
        tokenizer = job.analyzer.tokenizer() if cuts else None
        return spellings, keys.full_keys(spellings, folds, furigana, everyday, tokenizer)

    found: keys.Keys = defaultdict(list)
    for spellings, own in job.spread(spell, listed, "Listing and varying spellings"):
        for name, rows in own.items():
            found[name] += [(key, len(listings.spellings) + number, how) for key, number, how in rows]
        listings.spellings += spellings
    found["spelled"] += found.pop("varied")
    return found


def _draft(job: Job, entries: Sequence[Entry], listings: FullListings, known: Sections) -> Draft:
    """A table with its index and weights, and no blocks yet."""
    other_edition = job.jmdict is not None or job.thesaurus.format in jmdict.FORMATS - {jmdict.EMBEDDED}
    pivots = sense_keys(listings.pivots.values(), other_edition)
    weights = ranker.shipped_weights()
    aligned = alignments(entries, listings.twins, pivots, weights) if job.thesaurus.format not in jmdict.FORMATS else {}
    classes = list(listings.classes)
    contents = IndexContents(listings.listings, classes, listings.senses, listings.spellings, pivots, aligned)
    meta: dict[str, object] = {
        "options": {"method": "full"},
        "thesaurus": {"format": job.thesaurus.format},
        "overrides": [],
    }
    if 2 * sum(map(wlsp.is_class, classes)) > len(classes):
        meta["keys_by_class"] = True
        weights = packed(added(unpacked(weights), unpacked(ranker.shipped_weights(ranker.SHIPPED_FOR_WLSP))))
    draft = Draft(
        meta | ({"rows": describing.VERSION, "row_fields": WORD_FIELDS} if "rows" in known else {}),
        pack_index(contents),
    )
    draft |= {name: known[name] for name in known if _IS_STORED(name)} | weights.sections | {"blocks": b""}
    draft |= pack_counts("bigrams", job.bigrams) if job.bigrams else {}
    draft |= pack_map("words", {}) | pack_map("merges", {}) | pack_list("grounds", ()) | pack_list("variants", ())
    return draft


class _Recorder(Rulebook):
    """Builds the blocks for a share of the words or spellings, on any process."""

    def __init__(self, job: Job, table: Table, evidence: Evidence | None) -> None:
        super().__init__(table, Overrides(table.index, ()), evidence.testify if evidence and job.evidence else None)
        self._analyzer, self._merged = job.analyzer, _Encoded()

    def word_blocks(
        self, word_keys: Iterable[str]
    ) -> tuple[_Encoded, list[tuple[Morpheme, int, list[tuple[int, str]]]]]:
        """With what the measures count of them."""
        blocks, counted = {}, []
        for key in word_keys:
            block = self.proposed_block(word := keyed_word(key))
            blocks[key] = self.encoded(block)
            rivals = [each for part in block for each in part.options if each.score > part.options[0].score - _RIVAL]
            varied = [self.table.index.spelling(option.spelling) for option in rivals if option.via == "spelling"]
            if varied or len(block) > 1:
                counted.append((word, len(block), [(each.listing, each.text) for each in varied]))
        return blocks, counted

    def merge_blocks(self, spellings: Iterable[str]) -> tuple[_Encoded, list[Merge]]:
        self._merged, tokenizer = {}, self._analyzer.tokenizer()  # Processes cannot share one that talks to a program.
        # A loanword that stays whole has no merge, and linking it as an unknown word is slow.
        cut_up = (text for text in spellings if not is_loanword(text) or len(tokenizer.analyze(text)) > 1)
        return self._merged, list(merges_of_spellings(self, tokenizer, cut_up))

    def key_block(self, key: str, is_one_word: bool) -> Block:
        block = super().key_block(key, is_one_word)
        if block and not is_one_word:
            self._merged[key] = self.encoded(block)
        return block

    def entry_templates(self, listings: Iterable[int]) -> dict[str, bytes]:
        maker, found = MatchMaker(Vocabulary(self, None), Selection()), {}
        for number in listings:
            listing = self.table.index.listing(number)
            for meaning in range(len(listing.classes) or listing.senses or 1):
                found[f"{number} {meaning}"] = entry_template(maker, number, meaning)
        return pack_map("entries", found)

    def encoded(self, block: Block) -> tuple[bytes, list[Ground]]:
        grounds = [self.grounds[option.ground] for part in block for option in part.options]
        return array("i", encode_block(block)).tobytes(), grounds


class _BlockStore:
    def __init__(self) -> None:
        self.grounds, self._addresses = Grounds(), dict[bytes, int]()
        self._stored = array("i", [0, 0])  # Addresses 0 and UNBUILT mean no block.

    def add(self, block: bytes, grounds: Sequence[Ground]) -> int:
        fields = array("i", block)
        options = [option for part in parts_of(fields, 0) for option in options_of(fields, part)]
        for option, ground in zip(options, grounds, strict=True):
            fields[option + GROUND] = self.grounds.number(ground)
        address = self._addresses.setdefault(fields.tobytes(), len(self._stored))
        if address == len(self._stored):
            self._stored += fields
        return address

    def sections(self) -> dict[str, bytes]:
        return {"blocks": self._stored.tobytes(), **pack_list("grounds", self.grounds.texts())}


def _look_alikes(lexemes: Iterable[str], table: Table) -> Iterator[str]:
    """The lexemes that are read or spelled much as an entry is, or hold a spelling. The linker works out the rest."""
    readings, spellings = set(table.index.keys("read")), set(table.index.keys("spelled"))
    stems = {text[:-1] for text in spellings} | {text[:-2] for text in spellings if text[-2:] == "ずる"}
    loanwords = {key[-4:] for key in table.index.keys("borrowed")}
    holds_one = re.compile("|".join(map(re.escape, sorted({spelling[:2] for spelling in spellings}))) or "$^").search
    for key in lexemes:
        base, reading, pos, _ = key.split("\t", 3)
        if (
            (reading_key(reading) if "ー" in reading else reading) in readings
            or (pos == Pos.VERB and base[:-2] in stems)
            or base.removesuffix("ー")[-4:] in loanwords
            or (holds_one(base) and any(base[a:b] in spellings for b in range(len(base) + 1) for a in range(b)))
        ):
            yield key


def _merge_keys(found: keys.Keys) -> dict[str, int]:
    loose = (key for key in (loose_key(key) for key, _, _ in found["borrowed"]) if len(key) > 3)
    return dict.fromkeys(sorted({*(key for key, _, _ in found["spelled"]), *loose}), layout.UNBUILT)
