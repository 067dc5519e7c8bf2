"""`rulec lookup`: lines in, matches out, in each output format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from rulec.lexicon import Token
from rulec.link.findings import Span
from rulec.link.jsonl import dumps, matches_json
from rulec.link.linker import Linker
from rulec.link.records import Match, MatchedEntry
from rulec.parallel import BATCH_SIZE, map_batches
from rulec.reports.cells import tsv_row


class Line(NamedTuple):
    number: int
    text: str
    tokens: Sequence[Token] | None = None  # if the text came analyzed


class Style(NamedTuple):
    format: str = "text"
    reasons: bool = False
    inner: bool = False
    glosses: bool = False
    every_entry: bool = False  # readable text otherwise shows the best and counts the rest
    given_words: bool = False  # spaces in the text are the caller's cuts


def render_lines(
    linker: Linker,
    lines: Iterable[Line],
    style: Style,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    line_by_line: bool = False,
) -> Iterator[bytes]:
    """The output, a batch of lines at a time."""
    if style.format == "tsv":
        yield tsv_row([*_TSV_COLUMNS, *["reasons"] * style.reasons, *["glosses"] * style.glosses]).encode()
    batch_size = 1 if line_by_line and workers == 1 and not scheduler else BATCH_SIZE
    job = partial(_renderer, linker, style)
    batches = map_batches(job, lines, workers=workers, scheduler=scheduler, size=_size, batch_size=batch_size)
    with closing(batches):
        yield from batches


def _size(line: Line) -> int:
    return len(line.text)


def _renderer(linker: Linker, style: Style) -> Callable[[list[Line]], bytes]:
    def render(line: Line) -> bytes:
        spans = _spans(linker, line, style)
        if style.format == "jsonl" and not (style.reasons or style.inner):
            return b'{"text": %s, "matches": %s}\n' % (dumps(line.text), matches_json(spans))
        matches = [found.at(start, end) for start, end, found in spans]
        if style.format == "jsonl":
            records = [match.to_dict(reasons=style.reasons, inner=style.inner) for match in matches]
            return dumps({"text": line.text, "matches": records}) + b"\n"
        rows = _tsv(line, matches, style) if style.format == "tsv" else _readable(line, matches, style)
        return "".join(rows).encode(errors="backslashreplace")

    return lambda lines: b"".join(map(render, lines))


def _spans(linker: Linker, line: Line, style: Style) -> list[Span]:
    if style.given_words:
        from rulec.segment.given import given_tokens

        return linker._token_spans(line.text, given_tokens(line.text, linker._analyzer_tokenizer()))
    return linker._spans(line.text) if line.tokens is None else linker._token_spans(line.text, line.tokens)


_TSV_COLUMNS = (
    *("line", "start", "end", "surface", "via", "label"),
    *("rank", "id", "headword", "reading", "pos", "classes", "class_names", "confidence"),
)


def _tsv(line: Line, matches: Iterable[Match], style: Style, inside: bool = False) -> Iterator[str]:
    for match in matches:
        label = "inner" if inside else match.label
        place = [line.number, match.start, match.end, match.surface, match.via or "", label]
        for rank, entry in enumerate(match.entries, 1):
            cells = [
                rank,
                *entry[:4],
                "|".join(entry.classes),
                "|".join(filter(None, entry.class_names)),
                entry.confidence,
            ]
            cells += [" ".join(entry.reasons)] * style.reasons + [" | ".join(entry.glosses)] * style.glosses
            yield tsv_row(place + cells)
        if not match.entries:
            yield tsv_row(place + [""] * (len(_TSV_COLUMNS) - len(place) + style.reasons + style.glosses))
        if style.inner:
            yield from _tsv(line, match.inner, style, inside=True)


def _readable(line: Line, matches: Iterable[Match], style: Style) -> Iterator[str]:
    yield line.text + "\n"
    for match in matches:
        yield from _readable_match(match, style, "  ")
        for inner in match.inner if style.inner else ():
            yield from _readable_match(inner, style, "    ")


def _readable_match(match: Match, style: Style, indent: str) -> Iterator[str]:
    from rulec.reports.cells import padded

    left = padded(indent + match.surface, 18) + padded(match.via or "-", 10)
    notes = ", ".join(dict.fromkeys(filter(None, (match.repair or match.label, match.label == "name" and "name"))))
    shown = match.entries if style.every_entry else match.entries[:1]
    if len(shown) < len(match.entries):
        notes = ", ".join(filter(None, (notes, f"+{len(match.entries) - len(shown)} more")))
    for at, text in enumerate([describe(entry) for entry in shown] or [match.pos]):
        yield f"{' ' * 28 if at else left}{text}{f'  ({notes})' if notes and not at else ''}\n"
        if shown:
            why = [f"confidence {shown[at].confidence:.2f}: {', '.join(shown[at].reasons)}"] * style.reasons
            yield from (f"{' ' * 30}{detail}\n" for detail in (*why, *shown[at].glosses))


def describe(entry: MatchedEntry) -> str:
    reading = f"【{entry.reading}】" if entry.reading not in ("", entry.headword) else " "
    classes = [f"{number} {name}".strip() for number, name in zip(entry.classes, entry.class_names, strict=True)]
    return f"{entry.headword}{reading}{entry.pos} #{entry.id}{f'  [{chr(59).join(classes)}]' if classes else ''}"
