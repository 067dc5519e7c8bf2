"""Gathering the rows of a thesaurus into entries."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from rulec.files.tables import Row
from rulec.lexicon import Entry, Form, Pos, SemanticClass, Sense
from rulec.thesauri.forms import UnusableRow
from rulec.thesauri.pos import ANY, EntryGrammar


class EntryCollector:
    """Rows with one id make one entry, wherever they are in the file. Order is kept and repeats are dropped."""

    def __init__(self) -> None:
        self.skipped: list[tuple[int, str]] = []
        self._forms: dict[str, dict[tuple[str, str], Form]] = {}
        self._classes: dict[str, dict[str, SemanticClass]] = {}
        self._senses: dict[str, dict[str, Sense]] = {}
        self._grammar: dict[str, EntryGrammar] = {}

    def __contains__(self, entry_id: str) -> bool:
        return entry_id in self._forms

    def read(self, rows: Iterable[Row], add_row: Callable[[list[str]], None]) -> None:
        for line, cells in rows:
            try:
                add_row(cells)
            except UnusableRow as reason:
                self.skipped.append((line, str(reason)))

    def add(
        self,
        entry_id: str,
        forms: Iterable[Form],
        grammar: EntryGrammar = ANY,
        classes: Iterable[SemanticClass] = (),
        senses: Iterable[Sense] = (),
    ) -> None:
        """Each form comes with all its own POS; `grammar` adds only conjugations and traits."""
        known = self._forms.setdefault(entry_id, {})
        for form in forms:
            if earlier := known.get(form[:2]):
                pos = tuple(dict.fromkeys(earlier.pos + form.pos))
                form = earlier._replace(pos=pos, unmatched=earlier.unmatched and form.unmatched)
            known[form[:2]] = form
        for semantic_class in classes:
            self._classes.setdefault(entry_id, {}).setdefault(semantic_class.id, semantic_class)
        for sense in senses:
            if gloss := "; ".join(sense.glosses):
                self._senses.setdefault(entry_id, {}).setdefault(gloss, sense)
        if grammar.conjugations or grammar.traits:
            _, conjugations, traits = self._grammar.get(entry_id, ANY)
            self._grammar[entry_id] = EntryGrammar((), conjugations | grammar.conjugations, traits | grammar.traits)

    def entries(self) -> list[Entry]:
        return [self._entry(entry_id, list(forms.values())) for entry_id, forms in self._forms.items()]

    def _entry(self, entry_id: str, forms: list[Form]) -> Entry:
        pos: tuple[Pos, ...] = tuple(dict.fromkeys(pos for form in forms for pos in form.pos))
        # A row that only adds a sense may leave its reading blank.
        read = {form.spelling for form in forms if form.reading}
        forms = [form for form in forms if form.reading or form.spelling not in read]
        senses = self._senses.get(entry_id, {})
        return Entry(
            entry_id,
            tuple(form._replace(pos=()) if len(form.pos) == len(pos) else form for form in forms),
            pos,
            tuple(self._classes.get(entry_id, {}).values()),
            tuple(senses),
            *self._grammar.get(entry_id, ANY)[1:],
            senses=tuple(sense._replace(pos=()) if sense.pos == pos else sense for sense in senses.values()),
        )
