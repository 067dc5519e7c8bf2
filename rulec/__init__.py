"""Make any Japanese morphological analyzer work with any thesaurus or dictionary.

    linker = rulec.load("out/ipadic-jmdict.rulec")
    linker.link("輪なげで遊んだ")

The names here are the public interface. Each is imported when it is first used, so `import rulec` costs nothing.
"""

# ruff: noqa: I001 (it would give each `as` import a statement of its own)
from typing import TYPE_CHECKING

from rulec.errors import (
    InputError as InputError,
    RulecError as RulecError,
    SetupError as SetupError,
    StorageError as StorageError,
)
from rulec.lazy import lazy_names
from rulec.version import __version__ as __version__

if TYPE_CHECKING:
    from rulec.analyzers import open_analyzer as open_analyzer
    from rulec.compiler.pipeline import compile as compile
    from rulec.export import export_rules as export_rules
    from rulec.files.documents import read_document as read_document
    from rulec.formats.lookup import lookup as lookup
    from rulec.lexicon import Morpheme as Morpheme, Pos as Pos, Token as Token
    from rulec.link.linker import Linker as Linker, load as load
    from rulec.link.records import Match as Match, MatchedEntry as MatchedEntry
    from rulec.reports.words.anki import anki_notes as anki_notes
    from rulec.reports.classes import compare_classes as compare_classes, count_classes as count_classes
    from rulec.reports.concordance import find_class as find_class, find_word as find_word
    from rulec.reports.collocations import collocations as collocations
    from rulec.reports.coverage import coverage as coverage
    from rulec.reports.evaluation import evaluate as evaluate
    from rulec.reports.groups import classes_by_group as classes_by_group, words_by_group as words_by_group
    from rulec.reports.page.coverage import coverage_page as coverage_page
    from rulec.reports.page.classes import classes_page as classes_page
    from rulec.reports.page.heat_map import heat_map_page as heat_map_page
    from rulec.reports.words.per_document import words_per_document as words_per_document
    from rulec.reports.page.network import collocations_page as collocations_page
    from rulec.reports.rules import diff as diff, list_rules as list_rules
    from rulec.reports.unifying import unify as unify
    from rulec.reports.unifying.files import unify_files as unify_files
    from rulec.reports.unifying.style.saving import save_style as save_style
    from rulec.reports.words import count_words as count_words
    from rulec.thesauri import open_thesaurus as open_thesaurus
    from rulec.training.train import train as train

_HOMES = {
    "analyzers": ("open_analyzer",),
    "compiler.pipeline": ("compile",),
    "training.train": ("train",),
    "export": ("export_rules",),
    "files.documents": ("read_document",),
    "lexicon": ("Morpheme", "Pos", "Token"),
    "link.linker": ("Linker", "load"),
    "link.records": ("Match", "MatchedEntry"),
    "reports.words.anki": ("anki_notes",),
    "reports.classes": ("compare_classes", "count_classes"),
    "reports.concordance": ("find_class", "find_word"),
    "reports.collocations": ("collocations",),
    "reports.coverage": ("coverage",),
    "reports.evaluation": ("evaluate",),
    "reports.groups": ("classes_by_group", "words_by_group"),
    "formats.lookup": ("lookup",),
    "reports.page.coverage": ("coverage_page",),
    "reports.page.classes": ("classes_page",),
    "reports.page.heat_map": ("heat_map_page",),
    "reports.words.per_document": ("words_per_document",),
    "reports.page.network": ("collocations_page",),
    "reports.rules": ("diff", "list_rules"),
    "reports.unifying": ("unify",),
    "reports.unifying.files": ("unify_files",),
    "reports.unifying.style.saving": ("save_style",),
    "reports.words": ("count_words",),
    "thesauri": ("open_thesaurus",),
}

__getattr__ = lazy_names(__name__, _HOMES)

if not TYPE_CHECKING:  # A type checker cannot read a computed list, so it goes by the `as` imports.
    _AT_HAND = ("InputError", "RulecError", "SetupError", "StorageError", "__version__")
    __all__ = sorted(sum(_HOMES.values(), _AT_HAND))

    def __dir__() -> list[str]:
        return __all__
