"""Carrying what is known of JMdict's senses over to the meanings of any thesaurus.

docs/methods/senses.md describes the method.
"""

from rulec.compiler.senses.alignment import Aligned, align_meanings
from rulec.compiler.senses.contexts import ITSELF, learn_contexts
from rulec.compiler.senses.editions import match_editions

__all__ = ["ITSELF", "Aligned", "align_meanings", "learn_contexts", "match_editions"]
