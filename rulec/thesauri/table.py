"""Any delimited table or workbook, down to a bare list of words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, zip_longest

from rulec.errors import InputError
from rulec.files.tables import Columns, Row, find_header, header_key
from rulec.japanese.kana import HIRAGANA, all_kana, has_kanji
from rulec.lexicon import Form, SemanticClass, Sense
from rulec.thesauri import wlsp
from rulec.thesauri.base import Thesaurus
from rulec.thesauri.collector import EntryCollector
from rulec.thesauri.forms import UnusableRow, clean_reading, paired_forms
from rulec.thesauri.pos import PosNames
from rulec.thesauri.profile import HEADERS, Profile
from rulec.thesauri.shared_readings import SharedReadings

Places = dict[str, list[int]]

_BLANK = frozenset({"", "-", "－", "−", "―", "*", "＊", "\\N", "NULL", "N/A", "#N/A"})
# A spelling may hold a comma, and km/h a slash; a list of variants or classes may be parted by either.
_SEPARATOR = r"[|｜;；\n]|(?<![!-~])[/／]|[/／](?![!-~])"
_LIST_SEPARATOR = rf"{_SEPARATOR}|[,，、]"
_KANJI_HEADERS = ("kanji", "漢字", "漢字表記")
_JOINTS = re.compile(rf"(?<=.)[-‐](?=.)|(?<=[{HIRAGANA}])・")  # わ‐なげ, あそ・ぶ
_LEVEL = re.compile(r"\s*(?:[>＞]|(?<![!-~])[-/／](?![!-~]))\s*")
_COMMENT = re.compile("#|//|;").match
_NOT_WORDS = {
    "YAML, settings or a Markdown list": re.compile(
        r"""(?:- +)?["']?[^\s:="']+["']?(?::(?: |$)| *= )|---$|\[[\w.]+\]$|- """
    ).match,
    "numbers or subtitles": re.compile(r"\d+$|\d+:\d\d").match,
    "markup or code": re.compile(r"<\w|```|[|>$]|.*(?:[;:{}>]$|\]\(|\(\)| = )|(?:import|from|return) ").match,
    "running text": re.compile(r".*。.{4}|.{20,}。|.{60}").match,  # not モーニング娘。 nor a proverb
}


def headers(profile: Profile) -> Columns:
    """What the header may say: the usual names, and each that the user gave."""
    chosen = {repr(one): [one] for choice in profile.columns.values() for one in choice if isinstance(one, str)}
    return {name: known for name, known in HEADERS.items() if name not in profile.columns} | chosen


def load(path: str, top: Sequence[Row], rest: Iterable[Row], profile: Profile) -> Thesaurus:
    at, places = _layout(path, top, profile)
    if len(places) == 1 and not profile.columns and (at < 0 or _COMMENT(top[at].cells[0])):
        _check_is_word_list(path, top)
    reader = _RowReader(places, top[at].cells if at >= 0 else [], profile)
    if at >= 0 and len(places) == 1 and not profile.columns:
        reader.collector.skipped.append((top[at].line, "taken for the header"))  # a list may well start with 日本語
    reader.collector.read(chain(top[at + 1 :], rest), reader.add)
    entries = reader.collector.entries()
    of_wlsp = bool(entries) and any(map(wlsp.is_class, entries[0].classes))
    return Thesaurus(path, "table", entries, wlsp.NOTICE if of_wlsp else "", reader.collector.skipped)


def _check_is_word_list(path: str, top: Sequence[Row]) -> None:
    """Any text file can be read as a list of one column, so its lines must look like words."""
    rows = [row for row in top if not _COMMENT(row.cells[0])] or top
    kinds = [next((kind for kind, looks_so in _NOT_WORDS.items() if looks_so(cells[0])), "") for _, cells in rows]
    odd = Counter(filter(None, kinds))
    if 2 * odd.total() >= len(rows):
        kind = odd.most_common(1)[0][0]
        line, cells = rows[kinds.index(kind)]
        raise not_words(f"{kind} ({cells[0][:40]!r})", path, line)


def not_words(kind: str, path: str, line: int | None = None) -> InputError:
    remedy = "Give a word on each line, or a table with a header. If these are the words, add --column spelling=1"
    return InputError(f"this looks like {kind}, and not like a list of words", remedy, path, line)


def _layout(path: str, top: Sequence[Row], profile: Profile) -> tuple[int, Places]:
    """The index of the header, or -1, and where each kind of column is."""
    at, found = find_header(top, headers(profile))
    chosen = {name: [_place(one, top, at, path) for one in choice] for name, choice in profile.columns.items()}
    used = {place for places in chosen.values() for place in places}
    usual = {name: [place] for name, place in found.items() if name in HEADERS and place not in used}
    if chosen and all(isinstance(one, int) for choice in profile.columns.values() for one in choice):
        at, found = find_header(top, HEADERS)
        if len(found) < 2:
            at, usual = -1, {}
    places = {name: places for name, places in (usual | chosen).items() if places}
    if "spelling" in places:
        return at, places
    if not chosen and len(found) < 2:
        rows = [row.cells for row in top if any(row.cells[1:])]
        if 2 * len(rows) < len(top):
            return -1, {"spelling": [0]}
        if all(all_kana(clean_reading(cells[1])) and not any(cells[2:]) for cells in rows):
            return -1, {"spelling": [0], "reading": [1]}
    row = _likely_header(top, at)
    problem = f"cannot tell which column holds the spelling, among {_listed(row)}"
    remedy = "Name it by its header or number, as in --column spelling=2, or give a --profile"
    raise InputError(problem, remedy, path, row.line)


def _place(choice: str | int, top: Sequence[Row], at: int, path: str) -> int:
    row = _likely_header(top, at)
    if isinstance(choice, int):
        if choice <= max(len(row.cells) for row in top):
            return choice - 1
    elif header_key(choice) in (keys := [header_key(cell) for cell in row.cells]):
        return keys.index(header_key(choice))
    raise InputError(f"there is no column {choice!r}", f"Choose among {_listed(row)}", path, row.line)


def _likely_header(top: Sequence[Row], at: int) -> Row:
    return top[at] if at >= 0 else max(top, key=lambda row: sum(map(bool, row.cells)))


def _listed(row: Row) -> str:
    return ", ".join(f"{number} {cell[:20]!r}" for number, cell in enumerate(row.cells[:30], 1) if cell)


class _RowReader:
    def __init__(self, places: Mapping[str, Sequence[int]], header: list[str], profile: Profile) -> None:
        self.collector = EntryCollector()
        self._places, self._header, self._pos_names = places, header, PosNames(profile.pos)
        # With no header and no options, further cells mean that the guess at the layout was wrong for this row.
        self._width = len(header) or (0 if profile.columns else len(places))
        own = None if profile.separator is None else "|".join(map(re.escape, profile.separator)) or "(?!)"
        self._separator, self._list_separator = re.compile(own or _SEPARATOR), re.compile(own or _LIST_SEPARATOR)
        # A dictionary heads each entry with its kana, and leaves the kanji blank for a word that has none.
        names = {name: header_key(header[at]) for name, (at, *_) in places.items() if at < len(header)}
        self._kanji_optional = names.get("spelling") in _KANJI_HEADERS or names.get("reading") in HEADERS["spelling"]
        self._made_ids: dict[tuple[object, ...], str] = {}
        self._shared_readings = SharedReadings()
        self._homographs: Counter[str] = Counter()

    def add(self, cells: list[str]) -> None:
        if cells == self._header:  # two exports joined
            return
        if cells[0].startswith("#") and not any(cells[1:]):
            raise UnusableRow("taken for a comment")
        if self._width and any(cells[self._width :]):
            raise UnusableRow(f"more than {self._width} cells; a cell that holds the delimiter needs quotes")
        row = {
            name: [cells[at] for at in places if at < len(cells) and cells[at] not in _BLANK]
            for name, places in self._places.items()
        }
        pos_name = "・".join(row.get("pos", ()))
        if (grammar := self._pos_names.get(pos_name)) is None:
            raise UnusableRow(f"unknown part of speech {pos_name[:40]!r}; map it as in --pos '{pos_name[:40]}=noun'")
        spellings = _split(row["spelling"], self._separator) + _split(row.get("variants", ()), self._list_separator)
        entry_id = "-".join(row.get("id", ()))
        if not spellings and self._kanji_optional and entry_id not in self.collector:
            spellings = [_JOINTS.sub("", kana) for kana in _split(row.get("reading", ()), self._list_separator)]
        forms = paired_forms(spellings, self._readings(row.get("reading", ()), spellings), grammar.pos)
        if not forms and entry_id not in self.collector:
            raise UnusableRow("no spelling")
        if not entry_id and "id" in row:
            raise UnusableRow("no id")
        forms = self._shared_readings.checked(forms)
        tags = tuple(_split(row.get("tags", ()), self._list_separator))
        senses = [Sense((gloss,), grammar.pos, tags) for gloss in row.get("gloss", ())]
        self.collector.add(entry_id or self._make_id(forms[0]), forms, grammar, self._classes(row), senses)

    def _readings(self, cells: Sequence[str], spellings: Sequence[str]) -> list[str]:
        punctuated = any(map(self._list_separator.search, spellings))
        readings = []
        for text in _split(cells, self._separator if punctuated else self._list_separator):
            reading = clean_reading(text)
            if re.search(f"[{HIRAGANA}ー]", reading) and not has_kanji(reading):
                readings.append(reading)
            elif text not in spellings:  # exports repeat the spelling where they have no reading
                raise UnusableRow(f"the reading {text[:40]!r} is not kana")
        return readings

    def _classes(self, row: Mapping[str, list[str]]) -> list[SemanticClass]:
        ids, labels = _split(row.get("class", ()), self._list_separator), row.get("label", [])
        if len(self._places.get("label", ())) > 1:  # a column for each level: 大分類, 中分類, 小分類
            paths = [tuple(labels)] if labels else []
        else:
            labels = labels if len(ids) == 1 else _split(labels, self._list_separator if ids else self._separator)
            paths = [tuple(_LEVEL.split(label)) for label in labels]
        if ids and len(paths) not in (0, len(ids)):
            raise UnusableRow(f"{len(ids)} classes but {len(paths)} labels")
        return [
            SemanticClass(class_id or "-".join(path), path[-1] if path else "", path or ())
            for class_id, path in zip_longest(ids, paths)
        ]

    def _make_id(self, form: Form) -> str:
        """The spelling, numbered from its second homograph on, so that adding other words changes no id."""
        key = form[:3]
        if key not in self._made_ids:
            self._homographs[form.spelling] += 1
            number = self._homographs[form.spelling]
            self._made_ids[key] = form.spelling if number == 1 else f"{form.spelling}#{number}"
        return self._made_ids[key]


def _split(cells: Iterable[str], separator: re.Pattern[str]) -> list[str]:
    return [value for cell in cells for part in separator.split(cell) if (value := part.strip())]
