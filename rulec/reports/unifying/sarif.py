"""The places as a SARIF 2.1.0 log, which code scanning services and editors show beside the text."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rulec.reports.unifying.records import Place
from rulec.version import __version__

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_RULES = [
    {
        "id": "spelling",
        "shortDescription": {"text": "A word does not have its preferred spelling."},
        "defaultConfiguration": {"level": "error"},
    },
    {
        "id": "spelling-suggestion",
        "shortDescription": {"text": "A word may not have its preferred spelling. Read it in its sentence."},
        "defaultConfiguration": {"level": "note"},
    },
]


def sarif_log(places: Iterable[tuple[str, int, str, Place]]) -> dict[str, Any]:
    """Each place comes after its file, and the number and the text of its line."""
    run = {
        "tool": {"driver": {"name": "rulec", "version": __version__, "rules": _RULES}},
        "columnKind": "utf16CodeUnits",  # Viewers count so, whatever a log says.
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [_result(*each) for each in places],
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _result(file: str, number: int, line: str, place: Place) -> dict[str, Any]:
    artifact = {"uri": _uri(file)}
    region = {"startLine": number, "startColumn": _column(line, place.start), "endColumn": _column(line, place.end)}
    change = f"{place.surface} → {place.replacement}"
    index = int(not place.certain)
    result = {
        "ruleId": _RULES[index]["id"],
        "ruleIndex": index,
        "level": "error" if place.certain else "note",
        "message": {"text": change if place.certain else f"Suggestion: {change} ({place.doubt})"},
        "locations": [
            {
                "physicalLocation": {
                    "artifactLocation": artifact,
                    "region": region | {"snippet": {"text": place.surface}},
                }
            }
        ],
        "properties": {"certain": place.certain, "replacement": place.replacement, "context": list(place.context)},
    }
    if place.certain:  # Some tools apply every fix without asking.
        replacement = {"deletedRegion": region, "insertedContent": {"text": place.replacement}}
        changes = [{"artifactLocation": artifact, "replacements": [replacement]}]
        result["fixes"] = [{"description": {"text": change}, "artifactChanges": changes}]
    return result


def _column(line: str, offset: int) -> int:
    return len(line[:offset].encode("utf-16-le", "surrogatepass")) // 2 + 1


def _uri(file: str) -> str:
    path = Path(os.path.abspath(file))  # noqa: PTH100 (a link keeps its name)
    if not path.is_relative_to(Path.cwd()):
        return path.as_uri()
    return quote(os.fsencode(path.relative_to(Path.cwd()).as_posix()))
