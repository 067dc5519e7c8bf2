"""Finding the loader for a name or a file."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from pathlib import Path

from rulec import plugins
from rulec.errors import InputError, RulecError, SetupError
from rulec.files import xml
from rulec.files.archives import MAX_UNPACKED, open_zip
from rulec.files.documents import document_format
from rulec.files.folders import files_in_archive
from rulec.files.tables import TOP_ROWS, find_header, read_rows
from rulec.files.text import SQLITE, ZIP, Packed, StrPath, is_archive, is_regular_file, read_bytes, read_text
from rulec.lexicon import Entry
from rulec.thesauri import jmdict, jmdict_files, synonyms, table, wlsp, wordnet, yomitan
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.profile import ColumnChoice, Profile, load_profile

_NOTES = re.compile(r"(?i)readme|licen[cs]e|copying|notice")


def open_thesaurus(
    name_or_path: StrPath,
    *,
    encoding: str | None = None,
    profile: StrPath | None = None,
    columns: Mapping[str, ColumnChoice] | None = None,
    pos: Mapping[str, str] | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Thesaurus:
    """Open `jmdict`, a thesaurus that a plugin names, or a file in any known format.

    The options describe a table of your own, and overrule those in the TOML file `profile`.
    """
    path = os.fspath(name_or_path)
    settings = load_profile(profile, encoding=encoding, columns=columns, pos=pos, delimiter=delimiter, sheet=sheet)
    if name_or_path == "jmdict":
        return jmdict.load_embedded()
    if path != "-" and not os.path.lexists(path):
        names = plugins.plugin_names(plugins.THESAURI)
        if not (path in names and (thesaurus := _ask_plugin(path, path, settings))):
            remedy = f"Give a file's path, or one of: {', '.join(['jmdict', *names])}"
            raise InputError("there is no such thesaurus or file", remedy, path)
    else:
        thesaurus = _open_copy(path, settings) if _needs_copy(path) else _open_file(path, settings)
        thesaurus.name = Path(path).name
    thesaurus.files += [path, *([os.fspath(profile)] if profile else [])]
    thesaurus.notice = settings.notice or thesaurus.notice
    thesaurus.entries = _at_least_one(thesaurus.entries, thesaurus.skipped, path)
    return thesaurus


def _needs_copy(path: str) -> bool:
    """A pipe can be read only once, and SQLite and zips need real files: wnjpn.db comes gzipped."""
    if not is_regular_file(path):
        return True
    if not (head := next(read_bytes(path), b"")).startswith((SQLITE, ZIP)):
        return False
    with Path(path).open("rb") as file:
        return file.read(4) != head[:4]


def _open_copy(path: StrPath, settings: Profile) -> Thesaurus:
    try:
        with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
            copy = Path(folder, "thesaurus")
            with copy.open("wb") as file:
                for chunk in read_bytes(path):
                    if file.write(chunk) + file.tell() > MAX_UNPACKED:
                        raise InputError(f"the data is over {MAX_UNPACKED >> 30} GB", "Unpack it to a file", path)
            thesaurus = _open_file(str(copy), settings, unpack=not isinstance(path, Packed))
            thesaurus.entries = list(thesaurus.entries)
            return thesaurus
    except OSError as error:
        raise InputError(f"cannot make a temporary copy: {error.strerror}", "Free some disk space", path) from None
    except InputError as error:
        raise error.at(path) from None


def _open_file(path: str, settings: Profile, *, unpack: bool = True) -> Thesaurus:
    for name in () if settings.columns else plugins.plugin_names(plugins.THESAURI):
        if thesaurus := _ask_plugin(name, path, settings):
            return thesaurus
    head = next(read_bytes(path), b"")
    if head.startswith(SQLITE):
        return wordnet.load_sqlite(path)
    if head.startswith(ZIP):
        with open_zip(path) as archive:
            if index := yomitan.find_index(archive):
                return yomitan.load(path, archive, index)
            is_workbook = "xl/workbook.xml" in archive.namelist()
        if is_workbook:
            return _open_rows(path, settings)
    if is_archive(path):
        return _open_copy(_only_file(path, unpack), settings)
    start = next(read_text(path, settings.encoding), "")
    if re.match(r"\s*<(\?xml|!--|!DOCTYPE|JMdict|LexicalResource|html)", start, re.IGNORECASE):
        root = xml.root_tag(path, settings.encoding)
        if loader := {"JMdict": jmdict_files.load_xml, "LexicalResource": wordnet.load_lmf}.get(root):
            return loader(path, settings.encoding)
        raise InputError(f"<{root}> is neither JMdict nor WN-LMF", "Export the words as a delimited table", path)
    if re.match(r'\s*(?:(?://|#|```).*\n\s*)*+(\{\s*["}]|\[\s*["\[\]{])', start):  # JSON, perhaps under a comment
        return jmdict_files.load_json(path, settings.encoding)
    if not settings.columns and (document := document_format("", start)):
        raise table.not_words("subtitles" if document == "subtitles" else f"a document in {document}", path)
    return _open_rows(path, settings)


def _only_file(path: str, unpack: bool) -> StrPath:
    """The one file in an archive, beside any notes. jmdict-simplified comes so."""
    inside = files_in_archive(path) if unpack else None
    files = [each for each in inside or () if not _NOTES.match(Path(each).name)]
    if len(files) != 1:
        problem = "the archive is no Yomitan dictionary or .xlsx, and does not hold just one thesaurus"
        raise InputError(problem, "Unpack it and name a file in it", path)
    return files[0]


def _open_rows(path: str, settings: Profile) -> Thesaurus:
    headers = table.headers(settings)
    rows = read_rows(
        path, columns=headers, encoding=settings.encoding, delimiter=settings.delimiter, sheet=settings.sheet
    )
    top = list(islice(rows, TOP_ROWS))
    if not top:
        raise InputError("the thesaurus is empty", "Check that it is the right file", path)
    layouts = {wlsp.recognises: wlsp.load, synonyms.recognises: synonyms.load}
    if "spelling" not in find_header(top, headers)[1] or wordnet.recognises(top[0].cells):
        layouts[wordnet.recognises] = wordnet.load  # under a header, synsets are just the ids of the user's own table
    for recognises, load in layouts.items():
        if not settings.columns and 2 * sum(recognises(row.cells) for row in top) >= len(top):
            return load(path, chain(top, rows))
    return table.load(path, top, rows, settings)


def _ask_plugin(name: str, path: str, settings: Profile) -> Thesaurus | None:
    loader = plugins.load_plugin(plugins.THESAURI, name)
    try:
        thesaurus = loader(path, settings.encoding)
    except RulecError:
        raise
    except Exception as error:
        raise SetupError(f"the plugin {name} failed: {error!r}", "Repair or uninstall its package", path) from error
    if thesaurus is not None and not isinstance(thesaurus, Thesaurus):
        raise SetupError(f"the plugin {name} gave no Thesaurus", "Repair or uninstall its package", path)
    return thesaurus


def _at_least_one(entries: Iterable[Entry], skipped: list[tuple[int, str]], path: str) -> Iterator[Entry]:
    entries = iter(entries)
    if (first := next(entries, None)) is not None:
        return chain([first], entries)
    if not skipped:
        raise InputError("the thesaurus is empty: it has no Japanese entries", "Check that it is the right file", path)
    line, reason = skipped[0]
    raise InputError(f"no row can be used ({len(skipped):,} skipped); this one: {reason}", "", path, line)
