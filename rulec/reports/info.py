"""What a table was built from, for people."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any


def summary(info: Mapping[str, Any]) -> str:
    """The closing summary of a compile."""
    analyzer, thesaurus, rules = info["analyzer"], info["thesaurus"], info["rules"]
    notes = {"readings inferred": thesaurus["inferred_readings"], "rows skipped": thesaurus["skipped_rows"]}
    noted = "".join(f", {count:,} {what}" for what, count in notes.items() if count)
    return _lines(
        {
            "analyzer": f"{analyzer['name']}, {analyzer['words']:,} words",
            "thesaurus": f"{thesaurus['name']}, {thesaurus['entries']:,} entries, {thesaurus['words']:,} words{noted}",
            "method": info["options"]["method"],
            "spelling rules": f"{rules['spelling']:,}, of which {rules['different_kanji']:,} have different kanji",
            "narrowing": f"{rules['narrowing']}%",
            "split rules": f"{rules['split']:,}",
            "merge rules": f"{rules['merge']:,}",
        }
    )


def description(info: Mapping[str, Any]) -> str:
    options = info["options"]
    details = {
        "analyzer identity": info["analyzer"]["identity"],
        "user dictionaries": ", ".join(info["analyzer"]["user_dictionaries"]),
        "thesaurus identity": f"{info['thesaurus']['format']}, {info['thesaurus']['identity']}",
        "bigram model": ", ".join(options["corpus"]) or "wordfreq",
        "JMdict evidence": options.get("jmdict", "on") if options["evidence"] else "off",
        "trained on": ", ".join(options.get("trained", ())),
        "ranker's features": ", ".join(info.get("features", ())),
        "least confidence": options["min_confidence"],
        "overrides": info["overrides"],
        "mined variants": info["variants"],
        "format": f"version {info['format_version']}, checksum {info['checksum']}, by rulec {info['rulec']}",
    }
    return "\n".join([summary(info), _lines(details), "", "Licences", *(f"  {notice}" for notice in info["notices"])])


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[str]:
    """What two tables were built from, where it differs."""
    for part in ("analyzer", "thesaurus", "options", "rules"):
        for name in before[part] | after[part]:
            if before[part].get(name) != after[part].get(name):
                yield f"{part} {name}: {before[part].get(name)} → {after[part].get(name)}"
    for name in ("overrides", "variants"):
        if before[name] != after[name]:
            yield f"{name}: {before[name]} → {after[name]}"


def _lines(facts: Mapping[str, object]) -> str:
    return "\n".join(f"{name:<20}{value}" for name, value in facts.items() if value)
