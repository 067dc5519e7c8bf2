"""`compile`: read an analyzer's lexicon and a thesaurus, build the rules, and write the table."""

from __future__ import annotations

import gc
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import xxhash

from rulec.analyzers import open_analyzer
from rulec.compiler import bigrams, full, paper
from rulec.compiler.generator import Job
from rulec.compiler.listings import MAX_SPELLING
from rulec.compiler.self_check import unmatched_spellings
from rulec.errors import InputError, SetupError
from rulec.files import folders
from rulec.files.atomic import check_writable
from rulec.files.sections import write_sections
from rulec.files.strings import pack_list
from rulec.files.text import StrPath, each_path
from rulec.informal.variants import read_variants
from rulec.lexicon import Entry
from rulec.method import is_full
from rulec.parallel import map_batches
from rulec.parallel.processes import forkable_workers
from rulec.progress import SILENT, Progress
from rulec.table.file import KIND, Table
from rulec.table.override_file import read_overrides
from rulec.table.overrides import Overrides
from rulec.thesauri import Thesaurus, open_thesaurus
from rulec.thesauri.jmdict import FORMATS
from rulec.version import __version__

_SKIPPED_SHOWN = 20


@contextmanager
def collector_paused() -> Iterator[None]:
    """Compiling makes millions of records that live to the end; looking for cycles in them doubles its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@collector_paused()  # As a decorator it outlasts the locals, so the collector never has to visit them.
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
    jmdict: StrPath | None = None,
    encoding: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> dict[str, Any]:
    """Compile the rules for a pair into the table `output`, and return what `Linker.info` says of it.

    The arguments are those of `rulec compile`. To describe a table of your own, pass `rulec.open_thesaurus(...)`.
    """
    by_full = is_full(method)
    _check_options(by_full, min_confidence, variants, jmdict, evidence)
    corpus, user_dictionaries = each_path(corpus), each_path(user_dictionaries)
    source = open_analyzer(analyzer, user_dictionaries=user_dictionaries)
    described = thesaurus.files if isinstance(thesaurus, Thesaurus) else [thesaurus]
    check_table_path(output, [*described, overrides, variants, jmdict, *corpus, *source.source_files()])
    # The quick inputs come first, so that a slip in one does not cost a minute.
    rulings = list(read_overrides(overrides, encoding)) if overrides else []
    pairs = read_variants(variants, encoding=encoding) if variants else []
    edition = _open_edition(jmdict) if jmdict else None

    corpus_lines = partial(folders.corpus_lines, folders.text_files(corpus), encoding)
    forks = forkable_workers(workers)  # Progress bars will start threads of their own.

    if edition and thesaurus == "jmdict":
        thesaurus = edition
    opened = thesaurus if isinstance(thesaurus, Thesaurus) else open_thesaurus(thesaurus, encoding=encoding)
    counts = _count_corpus(corpus_lines(), corpus[0], workers or 1, scheduler, progress) if corpus else None
    entries = _read_entries(opened, progress)
    job = Job(source, opened, entries, counts, corpus_lines if corpus else None, evidence, edition, progress, forks)
    draft, entries, analyzer_words, measures, notices = (full if by_full else paper).generate(job)
    draft.meta |= {
        "rulec": __version__,
        "analyzer": {
            "name": source.name,
            "identity": source.identity(),
            "user_dictionaries": [str(Path(path).absolute()) for path in user_dictionaries],
            "words": analyzer_words,
        },
        "thesaurus": {
            "name": opened.name,
            "format": opened.format,
            "identity": _identity(entries),
            "entries": len(entries),
            "words": sum(len(entry.forms) for entry in entries),
            "inferred_readings": sum(form.inferred for entry in entries for form in entry.forms),
            "skipped_rows": len(opened.skipped),
        },
        "options": {
            "method": method,
            "corpus": [Path(path).name for path in corpus],
            "evidence": by_full and evidence,
            "min_confidence": float(min_confidence),
            **({"jmdict": Path(jmdict).name} if jmdict else {}),
        },
        "rules": measures,
        "notices": [notice for notice in dict.fromkeys([source.notice, opened.notice, *notices]) if notice],
        "overrides": [],
    }
    draft |= pack_list("variants", (json.dumps(pair, ensure_ascii=False) for pair in pairs))
    Overrides(Table(output, draft).index, rulings)  # raises if one names no entry
    if by_full and opened.format not in FORMATS:
        _warn_of_unmatched(Table(output, draft), entries, progress)
    draft.meta["overrides"] = [ruling._replace(file=Path(ruling.file).name) for ruling in rulings]
    write_sections(output, KIND, draft.meta, draft)
    return Table(output).info()


def check_table_path(output: StrPath, inputs: Iterable[object]) -> None:
    check_writable(output, inputs, kind="table")
    target = Path(output)
    if target.exists() and not target.is_file():
        raise InputError("a table must be a regular file", "Choose another path", output)


def _check_options(
    by_full: bool, min_confidence: float, variants: StrPath | None, jmdict: StrPath | None, evidence: bool
) -> None:
    if not 0 <= min_confidence <= 1:
        raise InputError(f"the least confidence is {min_confidence}", "Give a number from 0 to 1")
    if variants and not by_full:
        raise InputError("variants serve informal repair, which the published method lacks", "Use --method full")
    if jmdict and not (by_full and evidence):
        raise InputError("--jmdict names the evidence, which is turned off", "Use --method full, without --no-evidence")


def _open_edition(path: StrPath) -> Thesaurus:
    edition = open_thesaurus(path)
    if edition.format not in FORMATS:
        raise InputError("this is not JMdict", "Give JMdict's XML, or the JSON of jmdict-simplified", path)
    return edition


def _warn_of_unmatched(table: Table, entries: Sequence[Entry], progress: Progress) -> None:
    with suppress(SetupError):  # An analyzer that cannot cut text has nothing to check.
        if unmatched := list(unmatched_spellings(table, entries)):
            more = f" and {len(unmatched) - _SKIPPED_SHOWN:,} more" if len(unmatched) > _SKIPPED_SHOWN else ""
            listed = ", ".join(unmatched[:_SKIPPED_SHOWN]) + more
            progress.warn(f"These spellings do not match even alone on a line: {listed}. An override can link one.")


def _count_corpus(
    lines: Iterable[str], path: StrPath, workers: int, scheduler: str | None, progress: Progress
) -> Mapping[str, int]:
    lines = progress.track(lines, "Counting the corpus")
    counts: Counter[str] = Counter()
    for batch in map_batches(bigrams.text_counter, lines, workers=workers, scheduler=scheduler, batch_size=400_000):
        counts.update(batch)
    if not counts[""]:
        raise InputError("the corpus has no Japanese text", "Give Japanese text, or leave out --corpus", path)
    return counts


def _read_entries(thesaurus: Thesaurus, progress: Progress) -> Iterator[Entry]:
    is_empty = True
    for entry in progress.track(thesaurus.entries, "Reading the thesaurus"):
        if any(0 < len(form.spelling) <= MAX_SPELLING for form in entry.forms):
            is_empty = False
            yield entry
        else:
            progress.warn(f"{thesaurus.name}: entry {entry.id[:40]} has no spelling of 1 to {MAX_SPELLING} characters")
    if thesaurus.skipped:
        progress.warn("\n  ".join(_skipped_rows(thesaurus)))
    if is_empty:
        raise InputError("the thesaurus has no entries", "Check that this is the right file", thesaurus.name)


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
