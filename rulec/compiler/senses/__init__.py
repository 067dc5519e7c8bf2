"""Carrying what is known of JMdict's senses over to the meanings of any thesaurus. See docs/senses.md."""

from rulec.compiler.senses.alignment import Aligned, align_meanings
from rulec.compiler.senses.contexts import ITSELF, learn_contexts
from rulec.compiler.senses.editions import match_editions

__all__ = ["ITSELF", "Aligned", "align_meanings", "learn_contexts", "match_editions"]
