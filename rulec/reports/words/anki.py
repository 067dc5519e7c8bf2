"""A word list as a text file that Anki imports as it is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from html import escape

from rulec.files.cells import visible
from rulec.japanese.kana import to_hiragana
from rulec.link.records import Furigana
from rulec.reports.words import WordCount
from rulec.reports.words.anki_furigana import runs_in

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
    (before, found, after), runs = word.example, list(runs_in(word.example_furigana))
    example = f"{_with_ruby(before, 0, runs)}<b>{_text(found)}</b>{_with_ruby(after, len(before + found), runs)}"
    reading = f"<div lang=ja>{_text(word.reading)}</div>" * (word.reading not in ("", to_hiragana(word.word)))
    meaning = f"<div>{_text(word.meaning)}</div>" * bool(word.meaning)
    return f"{reading}{meaning}<br><div lang=ja>{example}</div>"


def _with_ruby(text: str, offset: int, runs: Sequence[Furigana]) -> str:
    """The note type Basic does not read Anki's notation. `offset` is where the text starts in its sentence."""
    parts, done = list[str](), 0
    for start, end, reading in ((run.start - offset, run.end - offset, run.reading) for run in runs):
        if start >= 0 and end <= len(text):
            parts += _text(text[done:start]), f"<ruby>{_text(text[start:end])}<rt>{_text(reading)}</rt></ruby>"
            done = end
    return "".join([*parts, _text(text[done:])])


def _text(text: str) -> str:
    """Anki also acts on [sound:…], [latex] and MathJax's backslashes."""
    return escape(visible(text.replace("\t", " "))).replace("[", "&#91;").replace("\\", "&#92;")
