"""A word list as a text file that Anki imports as it is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from html import escape

from rulec.files.cells import visible
from rulec.reports.words import WordCount

# With #columns, Anki would fill the fields by name, and it names them in the user's language.
_HEADER = "#separator:tab\n#html:true\n#notetype:Basic\n#tags:rulec\n"


def anki_notes(words: Iterable[WordCount]) -> str:
    """A note for each word, with its reading, meaning and example on the back.

    Anki takes notes with the same front for duplicates, so words that are spelled alike share a note.
    """
    backs = defaultdict(list)
    for word in words:
        backs[word.word].append(_back(word))
    notes = (f"<span lang=ja>{_text(front)}</span>\t{'<hr>'.join(own)}\n" for front, own in backs.items())
    return _HEADER + "".join(notes)


def _back(word: WordCount) -> str:
    before, found, after = map(_text, word.example)
    reading = f"<div lang=ja>{_text(word.reading)}</div>" * (word.reading not in ("", word.word))
    meaning = f"<div>{_text(word.meaning)}</div>" * bool(word.meaning)
    return f"{reading}{meaning}<br><div lang=ja>{before}<b>{found}</b>{after}</div>"


def _text(text: str) -> str:
    """Anki also acts on [sound:…], [latex] and MathJax's backslashes."""
    return escape(visible(text.replace("\t", " "))).replace("[", "&#91;").replace("\\", "&#92;")
