"""The flags, kinds and limits in the records of words and options. Table format 2 fixes these numbers."""

# The kinds of form in which a word may be part of a merge.
PLAIN, FROZEN, INFLECTED, DERIVED = range(4)  # 成長; 組み taken as it stands; 立っ as 立つ; 通せ as 通す

# Words and options both keep a label in bits 20 to 22 of their flags. Bits 28 to 30 are free in both.
LABEL_SHIFT, LABEL_BITS = 20, 7
LABELS = ("", "name", "number", "unknown", "mimetic")

# The flags of a word.
CONTENT = 1 << 0  # it counts as context for the words near it
FULL_STOP = 1 << 1  # context does not reach past it
JOINER = 1 << 2  # a dot, hyphen or space, which keys leave out
GAP = 1 << 3  # text that is no token
FOREIGN_START, FOREIGN_END = 1 << 4, 1 << 5  # with a Latin letter or katakana, so a joiner may stand there
NUMERAL = 1 << 6
NAME_PART = 1 << 7  # it is written as part of a name could be
KATAKANA = 1 << 8
PERSON = 1 << 9  # the analyzer takes it for a person's name
HONORIFIC = 1 << 10
STEM_WORD, ENDING = 1 << 11, 1 << 12  # it takes endings; it may be one
REPAIRED = 1 << 13
SYMBOLS = 1 << 14  # it may need cutting apart, as the symbols of `C#(` do, and 月頃 does after a numeral
PHRASAL = 1 << 15  # a run that holds it is a phrase and not a compound
MIMETIC = 1 << 16
RUBY = 1 << 17  # its reading is the author's
TE_STEM = 1 << 18  # it ends in っ, as the forms of several verbs do
NEEDS_HOST = 1 << 19  # a prefix in kana, which is only a shred unless a real word follows
EVIDENCE_SHIFT, EVIDENCE_BITS = 23, 7  # it starts a name that the document makes known, with this grade
ENDS_NAME = 1 << 26  # it ends such a name
FORCED_NAME = 1 << 27  # the overrides say that it is a name
STARTS_NAME = NAME_PART | EVIDENCE_BITS << EVIDENCE_SHIFT

POS_BITS = 31  # of a word's class; its traits lie above them

# The bits of a word's shape: its scripts, how familiar a loanword it is, and the kinds of name that it can be.
SCRIPT_BITS, FAMILIARITY_SHIFT, NAME_SHIFT = 63, 6, 8

# The flags of an option.
VIAS = ("exact", "spelling", "split", "merge", "override")
VIA_SPLIT, VIA_OVERRIDE = VIAS.index("split"), VIAS.index("override")
VIA_BITS = 7
FIXED = 1 << 3  # its score is its confidence in percent, whatever the context
OWN_SENSES = 1 << 4  # the senses that the ranker chooses among are the entry's own
CONJUGATES = 1 << 5
JOINED = 1 << 6  # its spelling has a joiner in it
TERM = 1 << 7  # only this thesaurus knows it, or lists it as a name, so it is linked even where it looks like a name
AFTER_PREFIX = 1 << 8  # the match leaves out the first character: お + 守り
OF_DERIVED = 1 << 9  # the word is the entry's potential or short causative form
ALWAYS_SHOWN = 1 << 10
IS_NAME, IS_UNKNOWN = 1 << 11, 1 << 12  # these two options have no entry
FOR_TE_STEM = 1 << 13  # only a word with TE_STEM can be this
BY_CONTEXT = 1 << 14  # its context is asked however far it lags
FOR_NUMBERS = 1 << 15  # only a word after a numeral can be this
PROPER = 1 << 16  # it is spelled so, and has a sense that is a proper name

UNBUILT = 1  # in place of the address of a stored block that is left to be built when it is needed
KEYS_PER_SENSE = 3
SOUND_BITS = ATTRIBUTE_BITS = (1 << 24) - 1
MAX_OPTIONS, MAX_MEANINGS = 64, 250
SCORE_UNIT = 16  # scores and weights are in sixteenths of a natural log of odds
PROBES = 4  # a weight lies within so many cells of its attribute's place
