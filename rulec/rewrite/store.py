"""The rules learned so far: in memory, and in a table that people can edit if the user names one."""

from __future__ import annotations

import csv
import io
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rulec.errors import InputError, StorageError
from rulec.files.atomic import check_writable, write_text
from rulec.files.tables import DELIMITERS, TOP_ROWS, find_header, read_rows
from rulec.files.text import StrPath, read_lines
from rulec.rewrite.edits import composed_kana

_COLUMNS = {name: [name] for name in ("informal", "standard", "score", "example")}
_NEW_FILE = """\
# Rewrite rules for `rulec normalize --store`. A row with a score was learned, and is applied where it reads better.
# A row with no score is yours, and is always applied. To protect a word, give it in both columns, with no score.
informal\tstandard\tscore\texample
"""
_LOCK_SECONDS = 60


class RewriteRule(NamedTuple):
    informal: str
    standard: str
    score: float | None = None  # None for a rule that a person wrote
    example: str = ""


class RuleStore:
    """Each new rule is saved at once: under a lock, after reading what others saved, by replacing the whole file."""

    def __init__(self, path: StrPath | None = None) -> None:
        self._path = None if path is None else Path(path)
        self._pairs: set[tuple[str, str]] = set()
        self._by_initial: dict[str, list[RewriteRule]] = defaultdict(list)
        self.has_own_rules = False
        # The file as it was last seen, and its layout, which a spreadsheet may have changed.
        self._text, self._delimiter = _NEW_FILE, "\t"
        self._places = {name: place for place, name in enumerate(_COLUMNS)}
        if self._path is not None:
            if self._path.suffix.lower() in (".gz", ".xlsx") or (self._path.exists() and not self._path.is_file()):
                raise InputError("a rule store must be a plain text file", "Name a .tsv or .csv file", path)
            if not self._path.exists():  # One that exists may be meant only for reading.
                check_writable(path or self._path)
            self._read(self._path)

    def matches(self, text: str, start: int, end: int) -> Iterator[tuple[int, RewriteRule]]:
        """The rules whose informal side lies within `text[start:end]`, each with its offset."""
        for at in range(start, end):
            for rule in self._by_initial.get(text[at], ()):
                if text.startswith(rule.informal, at, end):
                    yield at, rule

    def learn(self, rule: RewriteRule) -> None:
        if (rule.informal, rule.standard) in self._pairs:
            return
        if self._path is not None:
            self._save(self._path, rule)
        self._add(rule)

    def _add(self, rule: RewriteRule) -> None:
        if (rule.informal, rule.standard) not in self._pairs or rule.score is None:
            self._pairs.add((rule.informal, rule.standard))
            if rule not in (rules := self._by_initial[rule.informal[0]]):
                rules.append(rule)
            self.has_own_rules |= rule.score is None

    def _save(self, path: Path, rule: RewriteRule) -> None:
        from filelock import FileLock, Timeout

        check_writable(path)
        real = path.resolve()
        try:
            with FileLock(real.with_name(f".{real.name}.lock"), timeout=_LOCK_SECONDS):
                self._read(path)
                if (rule.informal, rule.standard) not in self._pairs:
                    text = self._text + self._row(rule)
                    write_text(path, text)
                    self._text = text
        except Timeout as error:
            raise StorageError("another process keeps the rule store locked", "Let it finish", path) from error
        except OSError as error:
            raise StorageError(f"cannot save the rule store: {error.strerror}", "Check the path", path) from error

    def _row(self, rule: RewriteRule) -> str:
        values = rule._asdict() | {"score": f"{rule.score:.1f}"}
        cells = {place: values[name] for name, place in self._places.items()}
        row = io.StringIO()
        writer = csv.writer(row, delimiter=self._delimiter, lineterminator="\n")
        writer.writerow(cells.get(place, "") for place in range(max(cells) + 1))
        return row.getvalue()

    def _read(self, path: Path) -> None:
        lines = list(read_lines(path)) if path.exists() else []
        text = "".join(f"{line}\n" for line in lines)
        if text == self._text or not text.strip():
            return
        rows = list(read_rows(path, columns=_COLUMNS, comments=True))
        # The header must be there, so that a mistyped path never has rules added to some other file.
        at, places = find_header(rows[:TOP_ROWS], _COLUMNS)
        if not places.keys() >= {"informal", "standard", "score"}:
            remedy = "Start it with the header `informal standard score example`, or name a new file"
            raise InputError("this is not a rule store", remedy, path)
        for line, cells in rows[at + 1 :]:
            self._add(_parse({name: cells[i] for name, i in places.items() if i < len(cells)}, path, line))
        self._text, self._places = text, places
        self._delimiter = max(DELIMITERS.values(), key=lines[rows[at].line - 1].count)


def _parse(values: dict[str, str], path: Path, line: int) -> RewriteRule:
    if not values.get("informal") or "standard" not in values:
        raise InputError("a rule needs an informal and a standard form", "Put a tab between the two", path, line)
    score = values.get("score")
    try:
        number = float(unicodedata.normalize("NFKC", score).replace(",", ".")) if score else None
    except ValueError:
        raise InputError(f"the score {score!r} is not a number", "Correct it or leave it empty", path, line) from None
    informal, standard = (composed_kana(values[name])[0] for name in ("informal", "standard"))
    return RewriteRule(informal, standard, number, values.get("example", ""))
