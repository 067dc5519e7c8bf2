"""YAML as a tree of texts that know their lines. Nothing is constructed, so `no` and `1.10` stay as written."""

from __future__ import annotations

from typing import Any

import yaml

from rulec.errors import InputError

MAX_VALUES = 200_000  # with each alias counted as all that it stands for
MAX_DEPTH = 20


class YamlValue:
    """A missing key and a null are both an empty value."""

    def __init__(self, node: yaml.Node | None, file: str) -> None:
        self._node = None if node is None or node.tag.endswith(":null") else node
        self.file, self.line = file, node.start_mark.line + 1 if node else 1
        self.is_mapping = isinstance(node, yaml.MappingNode)
        pairs = node.value if isinstance(node, yaml.MappingNode) else ()
        self._fields = {key.value: value for key, value in pairs if isinstance(key, yaml.ScalarNode)}

    def has(self, key: str) -> bool:
        return key in self._fields

    def __getitem__(self, key: str) -> YamlValue:
        return YamlValue(self._fields.get(key), self.file)

    def items(self) -> list[YamlValue]:
        """Those of a list. Any other value is a list of one."""
        if isinstance(self._node, yaml.SequenceNode):
            return [YamlValue(node, self.file) for node in self._node.value]
        return [self] if self._node else []

    def text(self) -> str:
        if isinstance(self._node, yaml.CollectionNode):
            raise self.fault("this should be one text", "Check the indentation, or put the text in quotes")
        return str(self._node.value) if self._node else ""

    def fault(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy, self.file, self.line)


def read_yaml(text: str, file: str) -> YamlValue:
    try:
        return YamlValue(_BoundedLoader(text).get_single_node(), file)
    except yaml.MarkedYAMLError as error:
        line = min(error.problem_mark.line, text.rstrip().count("\n")) + 1 if error.problem_mark else None
        remedy = "Check the indentation and the quotes"
        raise InputError(f"cannot read the YAML: {error.problem}", remedy, file, line) from None
    except yaml.reader.ReaderError as error:
        line = text.encode().count(b"\n", 0, error.position) + 1
        raise InputError("YAML cannot hold a control character", "Delete it", file, line) from None
    except InputError as error:
        raise error.at(file) from None


class _BoundedLoader(yaml.composer.Composer, yaml.CSafeLoader):
    """The parser is libyaml's, which accepts [/サーバ(?!ー)/] as prh does. PyYAML's own stops at the question mark."""

    def __init__(self, text: str) -> None:
        yaml.CSafeLoader.__init__(self, text)
        yaml.composer.Composer.__init__(self)
        self._depth = self._values = 0
        self._sizes: dict[yaml.Node, int] = {}

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node:
        event: Any = self.peek_event()
        before = self._values
        is_alias, line = isinstance(event, yaml.AliasEvent), event.start_mark.line + 1
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"the YAML is nested more than {MAX_DEPTH} deep", "Flatten it", line=line)
        node = super().compose_node(parent, index)
        self._depth -= 1
        # An alias with no size yet stands inside its own anchor, so it has no end.
        self._values += self._sizes.get(node, MAX_VALUES) if is_alias else 1
        if self._values > MAX_VALUES:
            problem = f"the YAML has more than {MAX_VALUES:,} values, with its aliases written out"
            raise InputError(problem, "Use fewer rules or aliases", line=line)
        self._sizes[node] = self._values - before
        if isinstance(node, yaml.MappingNode):
            self.flatten_mapping(node)
        return node
