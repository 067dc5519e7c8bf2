"""Make any Japanese morphological analyzer work with any thesaurus or dictionary.

    linker = rulec.load("out/ipadic-jmdict.rulec")
    linker.link("輪なげで遊んだ")

The names here are the public interface. Each is imported when it is first used, so `import rulec` costs nothing.
"""

from typing import TYPE_CHECKING

from rulec.errors import InputError, RulecError, SetupError, StorageError
from rulec.lazy import lazy_names
from rulec.version import __version__

if TYPE_CHECKING:
    from rulec.analyzers import open_analyzer
    from rulec.compiler.pipeline import compile
    from rulec.export import export_rules
    from rulec.files.documents import read_document
    from rulec.formats.lookup import lookup
    from rulec.lexicon import Morpheme, Pos, Token
    from rulec.link.linker import Linker, load
    from rulec.link.records import Match, MatchedEntry
    from rulec.reports.anki import anki_notes
    from rulec.reports.classes import compare_classes, count_classes, find_class
    from rulec.reports.coverage import coverage
    from rulec.reports.evaluation import evaluate
    from rulec.reports.page import coverage_page
    from rulec.reports.page.classes import classes_page
    from rulec.reports.rules import diff, list_rules
    from rulec.reports.unifying import unify
    from rulec.reports.words import count_words, find_word
    from rulec.thesauri import open_thesaurus
    from rulec.training.train import train

_HOMES = {
    "analyzers": ("open_analyzer",),
    "compiler.pipeline": ("compile",),
    "training.train": ("train",),
    "export": ("export_rules",),
    "files.documents": ("read_document",),
    "lexicon": ("Morpheme", "Pos", "Token"),
    "link.linker": ("Linker", "load"),
    "link.records": ("Match", "MatchedEntry"),
    "reports.anki": ("anki_notes",),
    "reports.classes": ("compare_classes", "count_classes", "find_class"),
    "reports.coverage": ("coverage",),
    "reports.evaluation": ("evaluate",),
    "formats.lookup": ("lookup",),
    "reports.page": ("coverage_page",),
    "reports.page.classes": ("classes_page",),
    "reports.rules": ("diff", "list_rules"),
    "reports.unifying": ("unify",),
    "reports.words": ("count_words", "find_word"),
    "thesauri": ("open_thesaurus",),
}

__all__ = [
    "InputError",
    "Linker",
    "Match",
    "MatchedEntry",
    "Morpheme",
    "Pos",
    "RulecError",
    "SetupError",
    "StorageError",
    "Token",
    "__version__",
    "anki_notes",
    "classes_page",
    "compare_classes",
    "compile",
    "count_classes",
    "count_words",
    "coverage",
    "coverage_page",
    "diff",
    "evaluate",
    "export_rules",
    "find_class",
    "find_word",
    "list_rules",
    "load",
    "lookup",
    "open_analyzer",
    "open_thesaurus",
    "read_document",
    "train",
    "unify",
]


__getattr__ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
