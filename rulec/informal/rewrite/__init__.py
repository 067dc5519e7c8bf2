"""Rewriting informal text as standard text, with the help of a formal corpus."""

from rulec.informal.rewrite.curve import curve_svg
from rulec.informal.rewrite.edits import Edit
from rulec.informal.rewrite.index import build_index
from rulec.informal.rewrite.normalizer import Normalized, Normalizer
from rulec.informal.rewrite.score import Weights
from rulec.informal.rewrite.source import reference_source
from rulec.informal.rewrite.tuning import Tuning, tune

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
