"""Rewriting informal text as standard text, with the help of a formal corpus."""

from rulec.rewrite.curve import curve_svg
from rulec.rewrite.edits import Edit
from rulec.rewrite.index import build_index
from rulec.rewrite.normalizer import Normalized, Normalizer
from rulec.rewrite.score import Weights
from rulec.rewrite.source import reference_source
from rulec.rewrite.tuning import Tuning, tune

__all__ = [
    "Edit",
    "Normalized",
    "Normalizer",
    "Tuning",
    "Weights",
    "build_index",
    "curve_svg",
    "reference_source",
    "tune",
]
