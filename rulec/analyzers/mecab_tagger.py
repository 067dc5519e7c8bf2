"""The MeCab inside fugashi, made safe: it is opened once for a process, and its output is always text."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from itertools import pairwise

from rulec.analyzers.fingerprint import stamp


def shared_parser(arguments: Sequence[str], files: Iterable[str]) -> Callable[[str], str]:
    """MeCab's `parse` with these arguments. It is opened again only if one of `files` has changed.

    fugashi never frees a tagger, and each one maps its whole dictionary, so all tokenizers share one. Threads may do
    so too, because fugashi holds the GIL from the start of a parse until it has copied the result.
    """
    return _parser(shlex.join(arguments), tuple(map(stamp, files)))


@cache
def _parser(arguments: str, _stamps: Hashable) -> Callable[[str], str]:
    import fugashi

    return partial(_parse, fugashi.GenericTagger(arguments).parse)


def _parse(parse: Callable[[str], str], piece: str) -> str:
    """jumandic has words that end in the middle of a character, and ordinary text reaches them: ことっ.

    No word can span a space, and MeCab leaves spaces out of its output. So a space before such a character gives the
    best path that does not use the broken word.
    """
    while True:
        try:
            return parse(piece)
        except UnicodeDecodeError as error:
            rows, data = bytes(error.object).rstrip().split(b"\n"), piece.encode()
        if not (cuts := _cut_characters(rows[:-1], data)):
            # The damage is in a feature, or a space cannot help. A word whose surface is broken is left out.
            texts = (row.decode(errors="replace") for row in rows)
            return "\n".join(text for text in texts if "\t" not in text or text.partition("\t")[0] in piece)
        piece = b" ".join(data[start:end] for start, end in pairwise([0, *cuts, len(data)])).decode()


def _cut_characters(rows: Iterable[bytes], data: bytes) -> list[int]:
    """The offset of each character that a word ends inside, after some whole ones. A row starts with its surface."""
    cuts, end = [], 0
    for row in rows:
        surface = row.partition(b"\t")[0]
        start = data.index(surface, end)
        end = start + len(surface)
        try:
            surface.decode()
        except UnicodeDecodeError as error:
            if error.start and error.end == len(surface):
                cuts.append(start + error.start)
    return cuts
