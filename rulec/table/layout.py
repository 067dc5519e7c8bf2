"""Where each field lies in the integer records that the linking loop reads. Table format 2 fixes these numbers.

Every record starts with its own size, so that it can be copied without being understood.
"""

SIZE = 0

# A word: one row of the analyzer's dictionary. Its forms follow these fields.
WORD_FLAGS, LENGTH, INITIAL, FINAL, LETTER, SURFACE, BASE, CLASS, SHAPE, STEM, BLOCK = range(1, 12)
LOOSE_FORM, FORM_COUNT, FORMS = range(12, 15)  # the loose form is not counted, and its offset is from the word

# A form in which a word may be part of a merge. The code points of its key follow. The first form is as written.
FORM_KIND, FORM_SOUND, FORM_LENGTH, FORM_KEY = range(4)
PLAIN, FROZEN, INFLECTED, DERIVED = range(4)  # 成長; 組み taken as it stands; 立っ as 立つ; 通せ as 通す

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
SYMBOLS = 1 << 14  # several different ASCII symbols, which must be cut apart to find C# in `C#(`
PHRASAL = 1 << 15  # a run that holds it is a phrase and not a compound
MIMETIC = 1 << 16
RUBY = 1 << 17  # its reading is the author's
TE_STEM = 1 << 18  # it ends in っ, as the forms of several verbs do
NEEDS_HOST = 1 << 19  # a prefix in kana, which is only a shred unless a real word follows

# Words and options both keep a label in these bits of their flags.
LABEL_SHIFT = 20
LABELS = ("", "name", "number", "unknown", "mimetic")

# The bits of a word's shape: its scripts, how familiar a loanword it is, and the kinds of name that it can be.
SCRIPT_BITS, FAMILIARITY_SHIFT, NAME_SHIFT = 63, 6, 8
HAS_SPLIT, ENDS_IN_WORD = 32, 64  # what the loop adds to the kinds of a name in katakana

# A block holds the choices for a word or a merge. Its parts follow, and only a split has more than one.
PART_COUNT, PARTS = 1, 2
PART_START, PART_END, OPTION_COUNT, OPTIONS = range(1, 5)  # an end of 0 is the end of the word's surface

# An option. Its keys, senses and outputs follow.
SCORE, GROUND, SPELLING, OPTION_FLAGS, SOUND, BARRED, KEY_COUNT, SENSE_COUNT, OUTPUT_COUNT, KEYS = range(1, 11)
KEYS_PER_SENSE = 3
LISTING, ENTRY, MEANING, MEANING_KEY, CLASS_KEY, AFFINITIES = range(6)  # with OWN_SENSES, only the first two

# The flags of an option.
VIAS = ("exact", "spelling", "split", "merge", "override")
VIA_EXACT, VIA_SPELLING, VIA_SPLIT, VIA_MERGE, VIA_OVERRIDE = range(5)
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

UNBUILT = 1  # in place of the address of a stored block that is left to be built when it is needed
SOUND_BITS = (1 << 24) - 1
MAX_OPTIONS, MAX_MEANINGS = 64, 250
SCORE_UNIT = 16  # scores and weights are in sixteenths of a natural log of odds
# The context is not asked if an option leads all others by this much without it, or for what lags so far behind.
DECISIVE_LEAD, HOPELESS_LAG = 5 * SCORE_UNIT, 6 * SCORE_UNIT
PROBES = 4  # a weight lies within so many cells of its attribute's place

# The slots of a span's attributes. Each is a hash of what its name says.
BIAS, WORDS, LAST_CHARACTER, PATTERN, SCRIPT, CLOSING, OPENING, PIECES = range(8)
CLASS_BEFORE, CLASS_AFTER, BEFORE, AFTER, EDGES, AROUND = range(8, 14)
SHAPE_BEFORE, SHAPE_AFTER, TWO_BEFORE, TWO_AFTER, SECOND_BEFORE, SECOND_AFTER, NEARBY = range(14, 21)
AT_EDGE, AT_FULL_STOP, AT_HONORIFIC, AT_NUMERAL, AT_WORD, EDGE_KINDS = range(6)  # what EDGES says of each side
MAX_NEARBY = 8  # content words, which all belong to the last slot
ATTRIBUTE_BITS = (1 << 24) - 1

# What the loop gives for each match. Its entries follow.
MATCH_START, MATCH_END, FIRST_WORD, STOP_WORD, MATCH_KIND, MATCH_PART, MATCH_TRACE, ENTRY_COUNT, ENTRIES = range(9)
ENTRY_LISTING, ENTRY_MEANING, ENTRY_CONFIDENCE, ENTRY_OPTION, ENTRY_SIZE = range(5)
WORD_SPAN, MERGE_SPAN, NAME_SPAN, UNKNOWN_SPAN = range(4)
KIND_BITS, INNER, ENDS_WORD, ENDS_DERIVED = 3, 4, 8, 16
