"""The S-expressions in which JUMAN and ChaSen write their lexicons and settings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from rulec.errors import InputError
from rulec.files.text import StrPath, analyzer_encoding, read_lines

Expression: TypeAlias = "list[str | Expression]"

MAX_DEPTH = 50
# Only ASCII spaces separate atoms: the full-width space is a word.
_TOKEN = re.compile(r'[()]|;.*|"(?:[^"\\]|\\.)*"|(?:[^ \t();\\]|\\.?)+')
_ESCAPE = re.compile(r"\\(.)")


def read_expressions(path: StrPath) -> Iterator[tuple[int, Expression]]:
    """Each top-level list of a file, with the line on which it starts."""
    stack: list[Expression] = []
    current: Expression = []
    start = 0
    for line, text in enumerate(read_lines(path, analyzer_encoding(path)), 1):
        for token in _TOKEN.findall(text):
            if token == "(":
                if not stack:
                    start = line
                elif len(stack) >= MAX_DEPTH:
                    raise InputError(f"lists are nested over {MAX_DEPTH} deep", "Close the brackets", path, start)
                stack.append(current)
                current = []
            elif token[0] == ";":
                break
            elif not stack:
                raise InputError(f"{token[:20]} stands outside any list", "Check the brackets", path, line)
            elif token == ")":
                finished, current = current, stack.pop()
                if stack:
                    current.append(finished)
                else:
                    yield start, finished
            else:
                atom = token[1:-1] if len(token) > 1 and token[0] == token[-1] == '"' else token
                current.append(_ESCAPE.sub(r"\1", atom) if "\\" in atom else atom)
    if stack:
        raise InputError("this list is never closed", "Check the brackets", path, start)


def fields(expression: Expression) -> dict[str, Expression]:
    """((読み いぬ) (見出し語 犬 いぬ)) as {読み: [いぬ], 見出し語: [犬, いぬ]}."""
    return {item[0]: item[1:] for item in expression if isinstance(item, list) and item and isinstance(item[0], str)}


def atoms(expression: Expression) -> list[str]:
    """Each item's text, without the cost that may be listed with it: (犬 (いぬ 1.6)) is 犬 and いぬ."""
    heads = (item[0] if isinstance(item, list) and item else item for item in expression)
    return [head for head in heads if isinstance(head, str)]
