from __future__ import annotations

from collections import Counter

import click


@click.command("diff")
@click.argument("before", type=click.Path(), metavar="A")
@click.argument("after", type=click.Path(), metavar="B")
def command(before: str, after: str) -> None:
    """Show the words whose first entry differs between two tables: + gained, - lost, ~ changed."""
    from rulec import diff, load
    from rulec.reports.explanation import change_line
    from rulec.reports.info import differences

    old, new = load(before), load(after)
    for line in differences(old.info, new.info):
        print(f"# {line}")
    signs: Counter[str] = Counter()
    for line in map(change_line, diff(old, new)):
        signs[line[0]] += 1
        print(line)
    print(f"# {signs['+']:,} gained, {signs['-']:,} lost, {signs['~']:,} changed")
