"""`unify` on files: its places by file and line, and its changes as text, as a diff or saved."""

from __future__ import annotations

import os
import warnings
from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from rulec.errors import InputError
from rulec.files.documents import read_document
from rulec.files.folders import suffix_of, text_files
from rulec.files.patches import unified_diff
from rulec.files.rewriting import FileChange, rewrite_files
from rulec.files.text import GZIP, Packed, StrPath, each_path, file_name, is_book, is_pipe
from rulec.files.verbatim import LineEdit, file_change, with_edits
from rulec.link.linker import Linker
from rulec.reports.unifying import unify
from rulec.reports.unifying.records import Place, Variants
from rulec.reports.unifying.sarif import sarif_log
from rulec.reports.unifying.style.plain import HEADER

# Read as plain text, the strings and names of a program would pass for prose.
_PROGRAMS = "astro c cjs cpp cs css go h ipynb java js jsx kt mjs php py rb rs sh sql svelte swift ts tsx vue"


class TextFile(NamedTuple):
    path: StrPath
    lines: list[str]
    encoding: str | None
    is_named: bool  # and not just found in a folder
    is_program: bool


def unify_files(
    linker: Linker,
    paths: Iterable[StrPath] | StrPath,
    *,
    prefer: str | None = None,
    style: Iterable[StrPath] | StrPath = (),
    format: str | None = None,
    encoding: str | None = None,
) -> UnifiedFiles:
    """`unify` for files and folders, which are counted together. Nothing is written until the result's `save`."""
    style = each_path(style)
    files = read_files(paths, format, encoding, besides=style)
    return UnifiedFiles(files, unify(linker, all_lines(files), prefer=prefer, style=style).variants)


def read_files(
    paths: Iterable[StrPath] | StrPath, format: str | None, encoding: str | None, *, besides: Iterable[StrPath]
) -> list[TextFile]:
    """Each file once, under the first of its names. `besides` are no texts, but say how to spell."""
    found = [(file, path) for path in each_path(paths) for file in text_files(path, ignoring=True)]
    seen, files = set(map(_identity, besides)), []
    for file, path in found:
        if (identity := _identity(file)) not in seen:
            seen.add(identity)
            is_named, is_program = not Path(path).is_dir(), not format and suffix_of(file)[1:] in _PROGRAMS.split()
            with warnings.catch_warnings():
                if not is_named:  # A site's front page is often all front matter.
                    warnings.filterwarnings("ignore", ".*has no prose to link")
                lines = list(read_document(file, format, encoding))
            if is_named or lines[:1] != [HEADER[0]]:  # A saved style is no text, even if it is not in use.
                files.append(TextFile(file, lines, encoding, is_named, is_program))
    return files


def all_lines(files: Iterable[TextFile]) -> list[str]:
    return [line for file in files for line in file.lines]


class UnifiedFiles:
    """The `variants` that were found in some files. The lines of their places count on through all the files."""

    def __init__(self, files: Sequence[TextFile], variants: list[Variants]) -> None:
        self._files, self.variants = files, variants
        self._starts = list(accumulate((len(file.lines) for file in files), initial=0))
        self._places = sorted(place for each in variants for place in each.places)

    def records(self) -> list[dict[str, Any]]:
        """The variants as `--format json` prints them."""
        return [each._asdict() | {"places": list(map(self._record, each.places))} for each in self.variants]

    def sarif(self) -> dict[str, Any]:
        """The log of `--format sarif`."""
        located = ((self._files[file], at, place) for place in self._places for file, at in [self._locate(place)])
        return sarif_log((file_name(file.path), at + 1, file.lines[at], place) for file, at, place in located)

    def texts(self) -> list[str]:
        """The text of each file, with the certain changes."""
        return [with_edits(file.path, file.lines, edits, file.encoding) for file, edits in self._edits()]

    def diff(self) -> bytes:
        """What `save` would do, as a unified diff. That of a pipe is of its text in UTF-8."""
        return b"".join(map(unified_diff, self._changes(piped=True)))

    def save(self) -> list[StrPath]:
        """Make the certain changes in the files, and give those that changed. After an error, none has."""
        changes = list(self._changes(piped=False))
        rewrite_files(changes)
        return [each.path for each in changes]

    def _locate(self, place: Place) -> tuple[int, int]:
        """The indexes of its file, and of its line in that."""
        file = bisect_right(self._starts, place.line - 1) - 1
        return file, place.line - 1 - self._starts[file]

    def _record(self, place: Place) -> dict[str, Any]:
        file, at = self._locate(place)
        return {
            "file": file_name(self._files[file].path),
            "line": at + 1,
            "column": place.start + 1,
            "surface": place.surface,
            "replacement": place.replacement,
            "certain": place.certain,
            "context": list(place.context),
            "doubt": place.doubt,
        }

    def _edits(self) -> Iterator[tuple[TextFile, list[LineEdit]]]:
        edits: list[list[LineEdit]] = [[] for _ in self._files]
        for place in self._places:
            if place.certain:
                file, at = self._locate(place)
                edits[file].append((at, place.start, place.end, place.replacement))
        return zip(self._files, edits, strict=True)

    def _changes(self, *, piped: bool) -> Iterator[FileChange]:
        for file, edits in self._edits():
            if not edits:
                continue
            if piped and is_pipe(file.path):
                old, new = (with_edits(file.path, file.lines, each, None).encode() for each in ([], edits))
                yield FileChange(file_name(file.path), old, new)
            elif not (refusal := _refusal(file)):
                yield file_change(file.path, file.lines, edits, file.encoding)
            elif file.is_named:
                raise refusal
            else:
                warnings.warn(f"{file.path}: {refusal.problem}, so it is left as it is.", stacklevel=1)


def _identity(path: StrPath) -> Hashable:
    if isinstance(path, Packed) or path == "-" or not Path(path).exists():
        return os.fspath(path)
    status = Path(path).stat()
    return status.st_dev, status.st_ino


def _refusal(file: TextFile) -> InputError | None:
    """Why the file cannot be changed, if it cannot."""
    path = file.path
    if is_book(path):
        return InputError("an EPUB cannot be changed in place", "Make the changes in an EPUB editor", path)
    if isinstance(path, Packed) or is_pipe(path) or Path(path).read_bytes().startswith(GZIP):
        remedy = "Use --fix alone, and redirect the output to a new file"
        return InputError("only an uncompressed file can be changed in place", remedy, file_name(path))
    if file.is_program:
        remedy = "Leave it out, or add --input-format text to change its strings and comments too"
        return InputError(f"rulec cannot tell the prose of a {suffix_of(path)} file from its code", remedy, path)
    return None
