"""A formal corpus, indexed for the search `left＊right`.

The index is the corpus in UTF-16 and its positions sorted by the characters that start there. It works on
characters, not morphemes, so it suits every analyzer and わ＊し finds the inside of わたし.
"""

from __future__ import annotations

import os
import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rulec.errors import InputError
from rulec.files.atomic import check_writable
from rulec.files.folders import text_files
from rulec.files.sections import FileKind, SectionFile, is_section_file, write_sections
from rulec.files.text import StrPath, each_path, read_lines
from rulec.progress import SILENT, Progress

KIND = FileKind("reference index", 1, "rulec reference index")
EDGE = "\n"
"""Stands for any run of punctuation, symbols and spaces, and for the ends of a line."""
MAX_FILLER = 12
MAX_CHARACTERS = 1_000_000_000

_MAX_CONTEXT = 8
_PADDING = 2 * _MAX_CONTEXT + MAX_FILLER + 4  # so that no window runs off either end
_DEPTH = 4  # positions are sorted by this many characters, which fit one 64-bit key
_SAMPLE = 4000  # places read for one search
_BATCH = 2_000_000  # positions sorted at once
_ADVISE_INDEX = 10_000_000  # characters of plain text that are slow to index on every run
_NOT_WORDS = re.compile(r"[\W_\U00010000-\U0010ffff]+")


def searchable(text: str) -> str:
    """`text` as the index holds it."""
    return _NOT_WORDS.sub(EDGE, unicodedata.normalize("NFKC", text))


class Reference:
    """A formal corpus that can be searched. It is read-only, so threads may share it."""

    def __init__(self, text: memoryview, order: memoryview) -> None:
        self._bytes, self._order = text, order.cast("I")
        self._positions = np.frombuffer(order, "<u4")
        # Characters are only ever compared for equality here, so their byte order does not matter.
        self._windows = sliding_window_view(np.frombuffer(text, np.uint16), _PADDING)

    def fillers(self, left: str, right: str, longest: int) -> Counter[str]:
        """What stands between two searchable contexts, and how often. Very common contexts are sampled evenly."""
        left, right, longest = left[-_MAX_CONTEXT:], right[:_MAX_CONTEXT], min(longest, MAX_FILLER)
        after_left, before_right = self._range(left), self._range(right)
        forwards = len(after_left) <= len(before_right)
        found = after_left if forwards else before_right
        if not found:
            return Counter()
        starts = self._sample(found)
        width = len(left) + longest + len(right)
        if forwards:
            return _between(self._windows[starts, :width], left, right)
        mirrored = self._windows[starts + len(right) - width, :width][:, ::-1]
        return Counter({filler[::-1]: n for filler, n in _between(mirrored, right[::-1], left[::-1]).items()})

    def attests(self, phrase: str) -> bool:
        """Whether a searchable phrase occurs."""
        found = self._range(phrase)
        if not found or len(phrase) <= _DEPTH:
            return bool(found)
        codes = _codes(phrase[:_PADDING])
        return bool((self._windows[self._sample(found), : len(codes)] == codes).all(axis=1).any())

    def _sample(self, found: range) -> NDArray[np.uint32]:
        return self._positions[found.start : found.stop : -(-len(found) // _SAMPLE)]

    def _range(self, context: str) -> range:
        """The part of the order whose places start as `context` does."""
        key, text = context[:_DEPTH].encode("utf-16-be"), self._bytes
        size = len(key)

        def start_of(position: int) -> bytes:
            return text[2 * position : 2 * position + size].tobytes()

        low = bisect_left(self._order, key, key=start_of)
        return range(low, bisect_right(self._order, key, low, key=start_of))


def _codes(text: str) -> NDArray[np.uint16]:
    return np.frombuffer(text.encode("utf-16-be"), np.uint16)


def _between(rows: NDArray[np.uint16], first: str, last: str) -> Counter[str]:
    """Count what follows `first` up to any `last`, in rows of text that should start with `first`."""
    first_codes, last_codes, (edge,) = map(_codes, (first, last, EDGE))
    if len(first) > _DEPTH:
        rows = rows[(rows[:, : len(first)] == first_codes).all(axis=1)]
    columns = np.ascontiguousarray(rows[:, len(first) :].T)
    lengths = len(columns) - len(last) + 1
    hits = np.ones((lengths, len(rows)), bool)
    for length in range(1, lengths):
        hits[length] = hits[length - 1] & (columns[length - 1] != edge)
    for at, code in enumerate(last_codes):
        hits &= columns[at : at + lengths] == code
    sizes, numbers = np.nonzero(hits)
    text, width = columns.T[numbers].tobytes().decode("utf-16-be"), len(columns)
    return Counter([text[at : at + size] for at, size in zip(range(0, len(text), width), sizes.tolist(), strict=True)])


def build_index(
    files: StrPath | Iterable[StrPath], output: StrPath, *, encoding: str | None = None, progress: Progress = SILENT
) -> None:
    """Index files of formal text, once, for use as a reference."""
    paths = each_path(files)
    check_writable(output, paths, kind="index")
    text = _read(paths, encoding, progress)
    write_sections(output, KIND, {}, {"text": text, "order": _sort(text, progress)})


def open_reference(path: StrPath, encoding: str | None = None, progress: Progress = SILENT) -> Reference:
    """Map an index, or index plain text in memory."""
    if is_section_file(path):
        file = SectionFile(path, KIND)
        return Reference(file["text"], file["order"])
    text = _read([path], encoding, SILENT)
    if len(text) > 2 * _ADVISE_INDEX:
        progress.warn(f"{path} is indexed anew on every run. To do that once, use `{KIND.command}`.")
    return Reference(memoryview(text), memoryview(_sort(text, SILENT)))


def _read(paths: Sequence[StrPath], encoding: str | None, progress: Progress) -> bytes:
    padding = (EDGE * _PADDING).encode("utf-16-be")
    text = bytearray(padding)
    files = text_files(paths)
    for path in files:
        if is_section_file(path):
            raise InputError("this file was made by rulec and is not text", "Give the corpus itself", path)
        start = len(text)
        for line in progress.track(read_lines(path, encoding), f"Reading {os.path.basename(path)}"):  # noqa: PTH119
            if words := searchable(line).strip(EDGE):
                text += (words + EDGE).encode("utf-16-be")
            if len(text) > 2 * MAX_CHARACTERS:
                raise InputError(f"the reference has over {MAX_CHARACTERS:,} characters", "Use a part of it", path)
        if len(files) > 1 and len(text) == start:
            progress.warn(f"{path} has no text.")
    _check_japanese(np.frombuffer(text, ">u2")[_PADDING:], paths[0] if len(paths) == 1 else None)
    return bytes(text + padding)


def _check_japanese(codes: NDArray[np.uint16], path: StrPath | None) -> None:
    remedy = "Give a corpus of standard Japanese, such as news"
    if not len(codes):
        raise InputError("the reference is empty", remedy, path)
    # Japanese prose is about a third hiragana. Chinese shares its kanji, but has none.
    if np.count_nonzero((codes >= ord("ぁ")) & (codes <= ord("ゖ"))) < 0.02 * len(codes):
        raise InputError(
            "the reference is not Japanese text: it has almost no hiragana", f"{remedy}, or set --encoding", path
        )


def _sort(text: bytes, progress: Progress) -> bytes:
    """The positions of `text` in order of their first characters. A few initials at a time, to bound memory."""
    codes = np.frombuffer(text, ">u2").astype(np.uint16)[_PADDING - 1 : -_PADDING]
    keys = np.ndarray(len(text) // 2 - _DEPTH, ">u8", text, strides=2)
    batches = 1 + len(codes) // _BATCH
    sample = np.sort(codes[:: 1 + len(codes) // 100_000])
    bounds = sorted({0, 0x10000, *(int(sample[len(sample) * n // batches]) for n in range(batches))})
    parts = []
    for number in progress.track(range(len(bounds) - 1), "Sorting", len(bounds) - 1):
        positions = np.flatnonzero((codes >= bounds[number]) & (codes <= bounds[number + 1] - 1)) + _PADDING - 1
        parts.append(positions[np.argsort(keys[positions].astype(np.uint64), kind="stable")].astype("<u4").tobytes())
    return b"".join(parts)
