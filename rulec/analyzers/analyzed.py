"""Text that is already analyzed: the output of MeCab, Sudachi, ChaSen, JUMAN or Juman++, and CoNLL-U."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rulec.analyzers.base import place
from rulec.analyzers.conllu import read_conllu
from rulec.analyzers.rows import ChasenRows, JumanRows, MecabRows, Rows, SudachiRows
from rulec.errors import InputError
from rulec.files.text import StrPath
from rulec.lexicon import Morpheme, Token

_ROWS: dict[str, type[Rows]] = {"mecab": MecabRows, "chasen": ChasenRows, "juman": JumanRows, "sudachi": SudachiRows}
FORMATS = (*_ROWS, "conllu")


def read_analyzed(lines: Iterable[str], format: str, path: StrPath | None = None) -> Iterator[tuple[str, list[Token]]]:
    """Each sentence's text and tokens. `path` is for messages.

    Only CoNLL-U records the text. For the others it is the surfaces joined, without the spaces that they dropped.
    """
    path = "standard input" if path == "-" else path
    if format == "conllu":
        return read_conllu(lines, path)
    if format not in _ROWS:
        raise InputError(f"there is no input format {format}", f"Use one of: {', '.join(FORMATS)}")
    return _sentences(lines, format, path)


def _sentences(lines: Iterable[str], format: str, path: StrPath | None) -> Iterator[tuple[str, list[Token]]]:
    rows = _ROWS[format]()
    morphemes: list[Morpheme] = []

    def sentence() -> tuple[str, list[Token]]:
        text = "".join(morpheme.surface for morpheme in morphemes)
        return text, list(place(rows.tagset.in_context([m for m in morphemes if m.surface.strip(" ")]), text))

    for number, line in enumerate(lines, 1):
        if morpheme := rows.morphemes[line]:
            morphemes.append(morpheme)
        elif line.strip() == "EOS":
            yield sentence()
            morphemes = []
        elif line.strip() and not rows.is_remark(line):
            remedy = f"Check --input-format; its rows look like {rows.example}"
            raise InputError(f"this is not {format} output: {line[:40]!r}", remedy, path, number)
    if morphemes:
        yield sentence()
