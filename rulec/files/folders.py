"""The texts in a folder or an archive, which may be given wherever a text may."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator

from rulec.errors import InputError
from rulec.files.standard_output import is_standard_output
from rulec.files.text import (
    BOOK_SUFFIX,
    Packed,
    StrPath,
    each_path,
    is_archive,
    is_book,
    is_regular_file,
    read_bytes,
    read_lines,
)

DOCUMENT_SUFFIXES = {
    **dict.fromkeys([".html", ".htm", ".xhtml"], "html"),
    **dict.fromkeys([".md", ".markdown"], "markdown"),
    ".mdx": "mdx",
    **dict.fromkeys([".srt", ".vtt", ".ass", ".ssa"], "subtitles"),
}
TEXT_SUFFIXES = (".txt", *DOCUMENT_SUFFIXES, BOOK_SUFFIX)
JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_ARCHIVE_SUFFIXES = (".zip", ".tar", ".tgz")
_TOOLS_FOLDERS = ("__MACOSX", "__pycache__", "node_modules")
_PAGE_PARTS = (".css", ".js")


def suffix_of(path: StrPath) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def text_files(
    paths: Iterable[StrPath] | StrPath, suffixes: Collection[str] = TEXT_SUFFIXES, *, ignoring: bool = False
) -> list[StrPath]:
    """Each folder and archive gives way to its files that have one of the suffixes, in the order of their names.

    A file that cannot be read is an error now, before there is any output. With `ignoring`, a folder is that of a
    project: what git ignores in it is left out, and its files of other kinds need no warning.
    """
    found: list[StrPath] = []
    for path in each_path(paths):
        if path == "-" or (inside := _inside(path, ignoring)) is None:
            found.append(path)
            continue
        kind = "folder" if os.path.isdir(path) else "archive"
        # The only file in an archive is meant, whatever it is called.
        is_alone = len(inside) == 1 and kind == "archive"
        taken = [each for each in inside if is_alone or suffix_of(each) in suffixes]
        if not taken:
            remedy = f"Name the files themselves, or end their names in {', '.join(suffixes)}"
            raise InputError(f"there is no text in this {kind}", remedy, path)
        if not (is_alone or ignoring) and (others := [each for each in inside if _may_be_text(each, suffixes)]):
            count = f"{len(others):,} of its files {'was' if len(others) == 1 else 'were'} left out by name"
            warnings.warn(f"{path}: {count}, such as {others[0]}. Name any that should be read.", stacklevel=1)
        found += map(_readable, taken)
    return found


def corpus_lines(paths: Iterable[StrPath] | StrPath, encoding: str | None = None) -> Iterator[str]:
    for path in text_files(paths):
        yield from read_lines(path, encoding)


def files_in_archive(path: StrPath) -> list[StrPath] | None:
    """None if it is no archive. What macOS and other tools add is left out."""
    if not is_archive(path) or is_book(path):
        return None
    from rulec.files.archives import members

    listed = members(path)
    return None if listed is None else sorted((each for each in listed if not _is_hidden(each.name)), key=_natural)


def _inside(path: StrPath, ignoring: bool) -> list[StrPath] | None:
    if not os.path.isdir(path):
        return files_in_archive(_readable(path))
    inside: list[StrPath] = []
    for file in sorted(_files_in_folder(path, _ignored_in(path) if ignoring else lambda _: False), key=_natural):
        packed = files_in_archive(file) if suffix_of(file) in _ARCHIVE_SUFFIXES else None
        inside += [file] if packed is None else packed
    return inside


def _ignored_in(folder: StrPath) -> Callable[[str], bool]:
    from rulec.files.ignoring import Ignored

    return Ignored(folder)


def _files_in_folder(folder: StrPath, is_ignored: Callable[[str], bool]) -> Iterator[str]:
    """At any depth. Links to folders are not followed, since they may lead in a circle."""

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read the folder: {error.strerror}", "Check its permissions", error.filename)

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not (_is_hidden(name) or is_ignored(os.path.join(parent, name)))]
        files = (os.path.join(parent, name) for name in names if not _is_hidden(name))
        yield from (file for file in files if is_regular_file(file) and not (is_ignored(file) or _is_output(file)))


def _readable(path: StrPath) -> StrPath:
    # Only then is it opened, since that would use up the start of a pipe.
    if not isinstance(path, Packed) and not os.access(path, os.R_OK):
        next(read_bytes(path), None)
    return path


def _is_output(path: str) -> bool:
    """`rulec coverage TABLE . --html report.html > out.txt` must not read what it writes, nor what it wrote before."""
    from pathlib import Path

    from rulec.files.kinds import is_kind

    return is_standard_output(path) or (
        DOCUMENT_SUFFIXES.get(suffix_of(path)) == "html" and is_kind(Path(path), "html")
    )


def _is_hidden(name: str) -> bool:
    return any((part.startswith(".") and part not in (".", "..")) or part in _TOOLS_FOLDERS for part in name.split("/"))


def _may_be_text(path: StrPath, taken: Collection[str]) -> bool:
    """Nobody needs to hear that pictures and style sheets were left out."""
    import mimetypes

    kind = (mimetypes.guess_type(f"file{suffix_of(path)}")[0] or "").partition("/")[0]
    return suffix_of(path) not in (*taken, *_PAGE_PARTS) and kind not in ("audio", "font", "image", "video")


def _natural(path: StrPath) -> list[list[str | int]]:
    """第2話 comes before 第10話, and the files of a folder stay together."""
    return [
        [int(piece) if at % 2 else piece for at, piece in enumerate(re.split(r"(\d{1,18})", part))]
        for part in os.fspath(path).split("/")
    ]
