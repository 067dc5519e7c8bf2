"""Furigana: how each run of kanji is read where it stands."""

from rulec.readings.line import Link, read_kanji

__all__ = ["Link", "read_kanji"]
