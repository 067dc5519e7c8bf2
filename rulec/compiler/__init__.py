"""The compiler: from an analyzer's lexicon and a thesaurus to a table."""
