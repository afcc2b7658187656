"""Labels and values that are none of Python's simple types."""

import json
import numbers
from collections.abc import Hashable
from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    """A label such as `pair(1, a)`, which is `Term("pair", (1, "a"))`. `None` stands for `()`."""

    head: str
    args: "tuple[Term | str | float | None, ...]"


def plain(value: object) -> str | float | None:
    """The `str`, `bool`, `int` or `float` that rules see of a value of another type, if any."""
    if isinstance(value, str):
        return str.__str__(value)
    if type(value).__module__ == "numpy" and type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    try:
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Real):
            return float(value)
    except (OverflowError, TypeError, ValueError):
        pass
    return None


def to_json(value: object) -> str | None:
    """The JSON for a value, if it has any."""

    def simplify(part: object) -> object:
        simple = plain(part)
        if simple is None:
            raise TypeError
        return simple

    try:
        text = json.dumps(value, allow_nan=False, ensure_ascii=False, default=simplify)
        text.encode()
    except (RecursionError, TypeError, ValueError):
        return None
    return text


def from_json(text: str) -> object:
    """The value that a file spelled so, or the text if Python cannot read it."""
    try:
        return json.loads(text)
    except (RecursionError, ValueError):
        return text


def id_from_json(name: str) -> Hashable:
    """The id that a JSON file spelled so, with tuples for arrays as in NetworkX."""

    def frozen(value: object) -> object:
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    try:
        found = frozen(from_json(name))
        hash(found)
    except (RecursionError, TypeError):
        return name
    return found
