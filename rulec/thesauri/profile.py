"""How to read a user's own table: from a TOML profile, with options on top."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rulec.data import data_rows
from rulec.errors import InputError
from rulec.files.text import StrPath, read_text
from rulec.thesauri.pos import PosNames

HEADERS = {row["column"]: row["headers"].split() for row in data_rows("thesaurus-columns.tsv")}
"""The headers that each column is known by."""

ColumnChoice = str | int | Sequence[str | int]
"""A header, a column's number from 1, or several of those."""

_TEXTS = ("encoding", "delimiter", "sheet", "separator", "notice")


@dataclass(frozen=True)
class Profile:
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    separator: str | None = None  # the characters between several values in one cell
    notice: str | None = None
    columns: Mapping[str, Sequence[str | int]] = field(default_factory=dict)
    pos: Mapping[str, str] = field(default_factory=dict)


def load_profile(path: StrPath | None, **options: Any) -> Profile:
    profile = Profile()
    if path is not None:
        try:
            profile = _updated(profile, tomllib.loads(_with_plain_spaces("".join(read_text(path)))))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            remedy = 'Put quotes round Japanese keys and values, as in "名" = "noun"'
            raise InputError(f"the profile is not valid TOML: {error}", remedy, path) from None
        except InputError as error:
            raise error.at(path) from None
    return _updated(profile, {key: value for key, value in options.items() if value is not None})


def _with_plain_spaces(toml: str) -> str:
    """A Japanese keyboard types wide spaces, which TOML allows only inside quotes."""
    return re.sub(r"""("[^"\n]*"|'[^'\n]*')|[\u3000\xa0]""", lambda found: found[1] or " ", toml)


def _updated(profile: Profile, settings: Mapping[str, Any]) -> Profile:
    for key, value in settings.items():
        if key not in (*_TEXTS, "columns", "pos"):
            raise InputError(f"there is no setting {key!r}", f"Use {', '.join(_TEXTS)}, [columns] or [pos]")
        if not isinstance(value, str if key in _TEXTS else Mapping):
            raise InputError(f"{key} has the wrong type", f'Write {key} = "…"' if key in _TEXTS else f"Write [{key}]")
    columns = {name: _choices(name, choice) for name, choice in settings.get("columns", {}).items()}
    pos = {
        name: " ".join(map(str, meaning)) if isinstance(meaning, list) else str(meaning)
        for name, meaning in settings.get("pos", {}).items()
    }
    PosNames(pos)  # so that a wrong mapping is reported with the profile's name
    texts = {key: settings[key] for key in _TEXTS if key in settings}
    return replace(profile, **texts, columns={**profile.columns, **columns}, pos={**profile.pos, **pos})


def _choices(name: str, choice: Any) -> list[str | int]:
    if name not in HEADERS:
        raise InputError(f"there is no kind of column called {name!r}", f"Use {', '.join(HEADERS)}")
    choices = list(choice) if isinstance(choice, list | tuple) else [choice]
    if not all(isinstance(one, str) or (type(one) is int and one > 0) for one in choices):
        raise InputError(f"the column {name} is given as {choice!r}", "Give its header, or its number counting from 1")
    return [one for one in choices if one != ""]
