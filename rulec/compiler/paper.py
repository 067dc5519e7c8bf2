"""The generator of the published method: three kinds of rule, as Morita and Shirai gave them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from rulec.compiler import bigrams, keys
from rulec.compiler.generator import Generated, Job
from rulec.compiler.listings import Listings
from rulec.compiler.measures import Measures, count_words
from rulec.files.strings import pack_list
from rulec.japanese.align import align
from rulec.japanese.cuts import MAX_WORD, best_cut
from rulec.japanese.kana import is_hiragana, reading_key
from rulec.lexicon import GRAMMAR, Morpheme, Pos
from rulec.matching.paper import direct, family, listed, ranked, same_family, same_reading
from rulec.table.file import Draft, Grounds, Table, pack_merges, pack_words
from rulec.table.index import Index, IndexContents, LooseFolds, pack_characters, pack_counts, pack_index, pack_lookups
from rulec.table.records import Merge, Part, Resolution, Spelling, whole, word_key
from rulec.thesauri import jmdict
from rulec.thesauri.readings import infer_readings


def generate(job: Job) -> Generated:
    given = list(job.entries)  # first, so that a fault in the thesaurus shows at once
    lexicon = list(dict.fromkeys(job.progress.track(job.analyzer.lexicon(), "Reading the analyzer's lexicon")))
    entries = infer_readings(given, lexicon, job.progress)
    listings = Listings(job.thesaurus.format)
    for entry in job.progress.track(entries, "Listing spellings", len(entries)):
        listings.spellings += listings.spellings_of(entry, listings.add(entry))
    found = keys.own_keys(enumerate(listings.spellings), LooseFolds({}))
    contents = IndexContents(listings.listings, list(listings.classes), listings.senses, listings.spellings, {}, {})
    counts = job.bigrams or bigrams.count_words(bigrams.word_shares())
    sections = pack_index(contents) | pack_lookups(found) | pack_characters({}, {}) | pack_counts("bigrams", counts)
    index = Index(sections)

    measures, resolved = Measures(index), {}
    for word in job.progress.track(lexicon, "Spelling and split rules", len(lexicon)):
        if word.pos not in GRAMMAR and (parts := resolve(index, word)):
            resolved[word_key(word)] = parts
            varied = [(t.listing, t.spelling) for part in parts for t in part.targets if t.via == "spelling"]
            measures.add(word, len(parts), varied)
    merges = list(merge_rules(index, listings.spellings, lexicon))

    grounds = Grounds()
    sections |= pack_words(resolved, grounds) | pack_merges(merges, grounds) | pack_list("grounds", grounds.texts())
    draft = Draft({"options": {"method": "paper"}}, sections | pack_list("variants", ()))
    draft |= Table("", draft).pack_merge_keys()
    inferred = any(form.inferred for entry in entries for form in entry.forms)
    notices = [jmdict.NOTICE] * inferred + [bigrams.NOTICE] * (not job.bigrams)
    return Generated(draft, entries, count_words(lexicon), measures.of(merges), notices)


def resolve(index: Index, word: Morpheme) -> Resolution:
    same_surface = listed(index, word.base)
    agrees = any(same_family(word, s) and (same_reading(word, s) or not word.reading) for s in same_surface)
    if not agrees and (rules := _spelling_rules(index, word)):
        return whole(word, ranked(word, rules, "spelling", "aligned"))
    return direct(index, word) if same_surface else _split_rule(index, word)


def _spelling_rules(index: Index, word: Morpheme) -> list[Spelling]:
    homophones = index.read(reading_key(word.reading)) if word.reading and len(word.base) <= MAX_WORD else ()
    return [s for s in homophones if s.text != word.base and same_family(word, s) and align(word.base, s.text)]


def _split_rule(index: Index, word: Morpheme) -> Resolution:
    if word.pos is Pos.NAME or not _cuttable(word.base):
        return ()

    def entries(start: int, end: int) -> list[Spelling]:
        return [spelling for spelling in listed(index, word.base[start:end]) if same_family(word, spelling)]

    def score(start: int, end: int) -> float | None:
        return index.bigrams.log_probability(word.base[start:end]) if entries(start, end) else None

    return tuple(
        Part(start, end, ranked(word, entries(start, end), "split", "likeliest-cut"))
        for start, end in best_cut(word.base, score) or ()
    )


def merge_rules(index: Index, spellings: Iterable[Spelling], lexicon: Iterable[Morpheme]) -> Iterator[Merge]:
    alike = defaultdict(list)
    for spelling in spellings:
        alike[spelling.text].append(spelling)
    known: dict[Pos, set[str]] = defaultdict(set)
    for word in lexicon:
        known[family(word.pos)].add(word.base)
    for text, group in alike.items():
        if not _cuttable(text):
            continue
        for pos in sorted({family(pos) for spelling in group for pos in spelling.profile.pos or [Pos.NOUN]}):
            if text not in known[pos] and (words := _cut_into(index, text, known[pos])):
                merged = Morpheme(text, text, pos=pos)
                entries = (spelling for spelling in group if same_family(merged, spelling))
                yield Merge(words, ranked(merged, entries, "merge", "likeliest-cut"))
                break


def _cut_into(index: Index, text: str, words: set[str]) -> tuple[str, ...]:
    def score(start: int, end: int) -> float | None:
        return index.bigrams.log_probability(text[start:end]) if text[start:end] in words else None

    return tuple(text[start:end] for start, end in best_cut(text, score) or ())


def _cuttable(text: str) -> bool:
    return len(text) > 2 and text.isalnum() and not any(map(is_hiragana, text))
