"""Furigana: how each run of kanji is read where it stands."""

from rulec.readings.line import LinkedSpelling as Link
from rulec.readings.line import read_kanji

__all__ = ["Link", "read_kanji"]
