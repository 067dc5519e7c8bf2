"""The learned costs of informal spellings, and the file that holds them."""

from __future__ import annotations

import math
import unicodedata
from functools import cache
from typing import TYPE_CHECKING

from rulec.data import data_rows
from rulec.errors import InputError

if TYPE_CHECKING:
    from rulec.files.text import StrPath

Costs = dict[str, float]
"""What a node pays for each of its features, in the analyzer's units. An unlisted feature is free."""

TEMPERATURE = 1500
"""A path that costs this much more is e times less likely."""

_LIMIT = 1_000_000


@cache
def shipped_costs(method: str) -> Costs:
    return {row["feature"]: float(row["cost"]) for row in data_rows(f"informal-costs-{method}.tsv")}


def read_costs(path: StrPath) -> Costs:
    from rulec.files.tables import read_table  # Linking needs only the shipped costs, and must start quickly.

    costs, kinds = {}, _kinds()
    for line, row in read_table(path, {"feature": ["feature"], "cost": ["cost"]}, required=("feature", "cost")):
        try:
            cost = float(row["cost"])
        except ValueError:
            cost = math.nan
        if not abs(cost) <= _LIMIT:
            raise InputError(f"{row['cost']!r} is not a cost", f"Write a number within ±{_LIMIT:,}", path, line)
        feature = " ".join(unicodedata.normalize("NFKC", row["feature"]).lower().split())
        if feature.partition(" ")[0] not in kinds:
            remedy = f"Start it with one of: {', '.join(sorted(kinds))}"
            raise InputError(f"there is no feature {row['feature'][:40]!r}", remedy, path, line)
        costs[feature] = cost
    return costs


def _kinds() -> set[str]:
    """The first words of the features."""
    rules = {"mid-phrase", *(row["rule"] for row in data_rows("sound-changes.tsv"))}  # Older files have the first.
    return rules | {feature.partition(" ")[0] for feature in shipped_costs("full")}


def write_costs(costs: Costs, path: StrPath) -> None:
    from rulec.files.atomic import write_text

    write_text(path, "feature\tcost\n" + "".join(f"{name}\t{round(cost)}\n" for name, cost in sorted(costs.items())))
