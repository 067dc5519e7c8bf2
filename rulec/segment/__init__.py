"""A trainable word segmenter that finds unknown words.

segmenter = train("segmented.txt")
segmenter.segment("輪なげで遊んだ")
"""

from rulec.segment.bootstrapping import bootstrap
from rulec.segment.discovery import Example, NewWord, discover
from rulec.segment.evaluation import Evaluation, Scores, evaluate
from rulec.segment.model import Cut, Segmenter, Word, load
from rulec.segment.training import train

__all__ = [
    "Cut",
    "Evaluation",
    "Example",
    "NewWord",
    "Scores",
    "Segmenter",
    "Word",
    "bootstrap",
    "discover",
    "evaluate",
    "load",
    "train",
]
