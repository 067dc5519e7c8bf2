"""Whatever the manual has shown how to import must keep importing, and the options that it names must exist."""

import re
from pkgutil import resolve_name

import click
import pytest

from rulec.cli import main
from tests.manual import PAGES, ROOT

# A line may gain names, but must never lose one.
RELEASED = """
rulec  InputError Linker Match MatchedEntry Morpheme Pos RulecError SetupError StorageError Token __version__
rulec  compile count_classes coverage coverage_page diff evaluate export_rules find_class list_rules load lookup
rulec  open_analyzer open_thesaurus segment
rulec.Linker  info link link_many link_tokens
rulec.Match  start end surface via entries base pos label repair inner to_dict
rulec.MatchedEntry  id headword reading pos classes class_names confidence reasons glosses
rulec.analyzers  Analyzer Tokenizer open_analyzer
rulec.analyzers.Analyzer  identity lexicon notice tokenizer
rulec.analyzers.Tokenizer  analyze tokenize
rulec.analyzers.analyzed  read_analyzed
rulec.errors  InputError
rulec.lexicon  Entry Form Morpheme Pos Token
rulec.thesauri  Thesaurus
rulec.informal.Repairer  repairs tokenize
rulec.informal.rewrite.Normalizer  normalize
rulec.segment.Segmenter  nbest save segment segment_lines
rulec.informal  Candidate Example Repair Repairer Source draw_lattices read_costs read_examples
rulec.informal  train_costs write_costs
rulec.informal.rewrite  Edit Normalized Normalizer Tuning Weights build_index curve_svg reference_source tune
rulec.informal.mining  Mined export_user_dictionary mine
rulec.segment  Cut Evaluation Example NewWord Scores Segmenter Word bootstrap discover evaluate load
rulec.segment  train
"""
ADDED = """
rulec  anki_notes classes_page compare_classes count_words find_word read_document train unify
rulec  unify_files
rulec  classes_by_group collocations collocations_page heat_map_page words_by_group words_per_document
rulec.Linker  furigana
rulec.Match  inflection
rulec.MatchedEntry  class_ sense sense_confidence senses usual
rulec.formats  match_rows
rulec.informal.Repairer  suspects
rulec.rewrite  Edit Normalized Normalizer Tuning Weights build_index curve_svg reference_source tune
rulec.mining  Mined export_user_dictionary mine
"""
OTHER_PROGRAMS_OPTIONS = {
    *("--dashboard-address", "--host", "--no-dashboard", "--nthreads", "--nworkers", "--port"),  # Dask
    *("--hold-out", "--jmdict-table"),  # the scripts in tools/
    "--hook-stage",  # pre-commit
}


def listed(names):
    return [f"{home}.{name}" for home, *own in map(str.split, names.strip().splitlines()) for name in own]


def shown():
    text = "\n".join(path.read_text("utf-8") for path in [*PAGES, *ROOT.glob("examples/*.py")])
    imports = re.findall(r"^from (rulec[\w.]*) import ([\w, ]+)", text, re.MULTILINE)
    # A name after `with ... as rulec` belongs to a process.
    dotted = re.findall(r"(?<![\w./-])rulec(?!\.std(?:in|out))(?:\.[A-Za-z_]\w*)+", text)
    return {*dotted, *(f"{home}.{name.strip()}" for home, names in imports for name in names.split(","))}


@pytest.mark.parametrize("names", [listed(RELEASED), listed(ADDED), shown()], ids=["released", "added", "shown"])
def test_documented_names_can_be_imported(names):
    def is_missing(name):
        try:
            resolve_name(name)
        except (ImportError, AttributeError):
            return True
        return False

    assert len(names) > 10
    assert sorted(filter(is_missing, names)) == []


def options_of(command):
    for parameter in command.params:
        yield from (*parameter.opts, *parameter.secondary_opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from options_of(command.get_command(context, name))


def test_the_manual_has_every_option_and_no_other():
    # The pages of figures are left out, since they name the options of the scripts that measure.
    figures = ("accuracy.md", "speed.md")
    pages = [page for page in PAGES if page.name not in figures and page.parent.name != "methods"]
    named = {option for page in pages for option in re.findall(r"(?<![\w-])--[a-z][a-z-]*", page.read_text("utf-8"))}
    real = {option for option in options_of(main) if option.startswith("--")}
    assert sorted(named - real - OTHER_PROGRAMS_OPTIONS) == []
    # Of a switch such as --informal/--no-informal, the manual need only name one half.
    assert sorted(option for option in real - named if f"--no-{option[2:]}" not in named) == []
