"""The linguistic tables and the shipped weights."""

from __future__ import annotations

import os

# os.path, not pathlib: this is on the way to the first answer of a cold process.
FOLDER = os.path.dirname(__file__)  # noqa: PTH120


def data_rows(name: str) -> list[dict[str, str]]:
    """The rows of a tab-separated table with a header. Lines that start with # are comments."""
    with open(f"{FOLDER}/{name}", encoding="utf-8") as file:  # noqa: PTH123
        header, *rows = (line.rstrip("\n").split("\t") for line in file if line.strip() and line[0] != "#")
    return [dict(zip(header, row + [""] * (len(header) - len(row)), strict=True)) for row in rows]
