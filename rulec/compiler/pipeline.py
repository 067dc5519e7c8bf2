"""`compile`: read an analyzer's lexicon and a thesaurus, build the rules, and write the table."""

from __future__ import annotations

import gc
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xxhash

from rulec.analyzers import Analyzer, open_analyzer
from rulec.compiler import bigrams
from rulec.compiler.build import Knowledge, build_rules
from rulec.compiler.evidence import Evidence
from rulec.compiler.listings import MAX_SPELLING
from rulec.compiler.measures import count_words, measure_rules
from rulec.errors import InputError, SetupError
from rulec.files.atomic import check_writable
from rulec.files.text import StrPath, each_path, read_lines
from rulec.informal.variants import read_variants
from rulec.lexicon import Entry
from rulec.matching.weights import Weights
from rulec.method import is_full
from rulec.parallel import map_batches
from rulec.progress import SILENT, Progress
from rulec.table.file import Table, write_table
from rulec.table.override_file import read_overrides
from rulec.table.overrides import Overrides
from rulec.thesauri import Thesaurus, jmdict, kanjidic, open_thesaurus
from rulec.thesauri.readings import infer_readings
from rulec.version import __version__

_SKIPPED_SHOWN = 20


def compile(
    output: StrPath,
    *,
    analyzer: StrPath = "ipadic",
    thesaurus: StrPath | Thesaurus = "jmdict",
    method: str = "full",
    corpus: Iterable[StrPath] | StrPath = (),
    user_dictionaries: Iterable[StrPath] | StrPath = (),
    overrides: StrPath | None = None,
    variants: StrPath | None = None,
    min_confidence: float = 0.0,
    evidence: bool = True,
    encoding: str | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> dict[str, Any]:
    """Compile the rules for a pair into the table `output`, and return what `Linker.info` says of it.

    The arguments are those of `rulec compile`. To describe a table of your own, pass `rulec.open_thesaurus(...)`.
    """
    _check_options(method, min_confidence, variants)
    corpus, user_dictionaries = each_path(corpus), each_path(user_dictionaries)
    _check_output(output, [thesaurus, overrides, variants, *corpus, *user_dictionaries])
    # The quick inputs come first, so that a slip in one does not cost a minute.
    rulings = list(read_overrides(overrides, encoding)) if overrides else []
    pairs = read_variants(variants, encoding=encoding) if variants else []
    source = open_analyzer(analyzer, user_dictionaries=user_dictionaries)
    with _collector_paused():
        opened = thesaurus if isinstance(thesaurus, Thesaurus) else open_thesaurus(thesaurus, encoding=encoding)
        counts = _count_corpus(corpus, encoding, workers, scheduler, progress) if corpus else None
        entries = _read_entries(opened, progress)
        lexicon = list(dict.fromkeys(progress.track(source.lexicon(), "Reading the analyzer's lexicon")))
        entries = infer_readings(entries, lexicon, progress)
        knowledge = gather_knowledge(source, opened, entries, evidence, progress) if method == "full" else None
        rules = build_rules(lexicon, entries, counts or bigrams.count_words(bigrams.word_shares()), knowledge, progress)
        Overrides(rules.index, rulings)  # raises if one names no entry
        inferred = sum(form.inferred for entry in entries for form in entry.forms)
        notices = [source.notice, opened.notice]
        notices += [jmdict.NOTICE] * bool(inferred or (knowledge and evidence))
        notices += [kanjidic.NOTICE] * bool(knowledge) + [bigrams.NOTICE] * bool(knowledge or not corpus)
        meta = {
            "rulec": __version__,
            "analyzer": {
                "name": source.name,
                "identity": source.identity(),
                "user_dictionaries": [str(Path(path).absolute()) for path in user_dictionaries],
                "words": count_words(lexicon),
            },
            "thesaurus": {
                "name": opened.name,
                "format": opened.format,
                "identity": _identity(entries),
                "entries": len(entries),
                "words": sum(len(entry.forms) for entry in entries),
                "inferred_readings": inferred,
                "skipped_rows": len(opened.skipped),
            },
            "options": {
                "method": method,
                "corpus": [Path(path).name for path in corpus],
                "evidence": bool(knowledge and evidence),
                "min_confidence": float(min_confidence),
            },
            "rules": measure_rules(rules),
            "notices": [notice for notice in dict.fromkeys(notices) if notice],
            "weights": knowledge.weights.table if knowledge else {},
            "overrides": [ruling._replace(file=Path(ruling.file).name) for ruling in rulings],
        }
        rows = [json.dumps(pair, ensure_ascii=False) for pair in pairs]
        write_table(output, meta, rules.sections, rules.words, rules.merges, rows)
    return Table(output).info()


def gather_knowledge(
    analyzer: Analyzer, thesaurus: Thesaurus, entries: Sequence[Entry], evidence: bool, progress: Progress
) -> Knowledge:
    witness = None
    if evidence and thesaurus.format == jmdict.EMBEDDED:
        witness = Evidence(entries)
    elif evidence:
        witness = Evidence(progress.track(jmdict.load_embedded().entries, "Reading JMdict as evidence"))
    try:
        tokenizer = analyzer.tokenizer()
    except SetupError:
        tokenizer = None
    kanji, everyday = kanjidic.load_kanji(), kanjidic.everyday_kanji()
    return Knowledge(Weights.shipped(), kanji, everyday, bigrams.word_shares(), witness, tokenizer)


def _check_options(method: str, min_confidence: float, variants: StrPath | None) -> None:
    full = is_full(method)
    if not 0 <= min_confidence <= 1:
        raise InputError(f"the least confidence is {min_confidence}", "Give a number from 0 to 1")
    if variants and not full:
        raise InputError("variants serve informal repair, which the published method lacks", "Use --method full")


def _check_output(output: StrPath, inputs: Iterable[object]) -> None:
    check_writable(output, inputs)
    target = Path(output)
    if target.exists() and not target.is_file():
        raise InputError("a table must be a regular file", "Choose another path", output)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Compiling makes millions of records that live to the end; looking for cycles in them doubles its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _count_corpus(
    paths: Sequence[StrPath], encoding: str | None, workers: int, scheduler: str | None, progress: Progress
) -> Mapping[str, int]:
    lines = progress.track((line for path in paths for line in read_lines(path, encoding)), "Counting the corpus")
    counts: Counter[str] = Counter()
    for batch in map_batches(bigrams.text_counter, lines, workers=workers, scheduler=scheduler, batch_size=400_000):
        counts.update(batch)
    if not counts[""]:
        raise InputError("the corpus has no Japanese text", "Give Japanese text, or leave out --corpus", paths[0])
    return counts


def _read_entries(thesaurus: Thesaurus, progress: Progress) -> list[Entry]:
    entries = []
    for entry in progress.track(thesaurus.entries, "Reading the thesaurus"):
        if any(0 < len(form.spelling) <= MAX_SPELLING for form in entry.forms):
            entries.append(entry)
        else:
            progress.warn(f"{thesaurus.name}: entry {entry.id[:40]} has no spelling of 1 to {MAX_SPELLING} characters")
    if thesaurus.skipped:
        progress.warn("\n  ".join(_skipped_rows(thesaurus)))
    if not entries:
        raise InputError("the thesaurus has no entries", "Check that this is the right file", thesaurus.name)
    return entries


def _skipped_rows(thesaurus: Thesaurus) -> Iterator[str]:
    yield f"{len(thesaurus.skipped):,} of the thesaurus's rows could not be used:"
    by_reason = defaultdict(list)
    for line, reason in thesaurus.skipped:
        by_reason[reason].append(line)
    for at, (reason, (first, *rest)) in enumerate(by_reason.items()):
        if at == _SKIPPED_SHOWN:
            yield f"and {len(by_reason) - at:,} more reasons; `rulec.open_thesaurus(...).skipped` has them all"
            break
        more = f" and {len(rest) - _SKIPPED_SHOWN:,} more" if len(rest) > _SKIPPED_SHOWN else ""
        also = f" (also lines {', '.join(map(str, rest[:_SKIPPED_SHOWN]))}{more})" if rest else ""
        yield f"{thesaurus.name}:{first}: {reason}{also}"


def _identity(entries: Iterable[Entry]) -> str:
    """Of the content, so that it is the same however the file was saved."""
    digest = xxhash.xxh3_64()
    for entry in entries:
        fields = (entry.id, *(text for form in entry.forms for text in form[:2]), *(each.id for each in entry.classes))
        digest.update("\t".join((*fields, *entry.pos, *entry.glosses)).encode(errors="replace"))
    return digest.hexdigest()
