"""Writes a run that is given as Python values as the JSON that the library reads."""
from __future__ import annotations

import decimal
import json
import math
import numbers
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .errors import InputError

MAX_DEPTH = 32  # the library's limit; it also ends a list that holds itself
# JSON leaves these as they are, but YAML refuses them or takes them for line breaks.
NOT_FOR_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def _is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def _plain(value: Any) -> Any:
    """Arrays and their scalars as Python's own, and a Series with names as a dict."""
    if hasattr(value, "to_dict") and all(isinstance(key, str) for key in value.keys()):
        return value.to_dict()
    return value.tolist() if hasattr(value, "tolist") else value


def _is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, (str, bytes))


def _names_pi(value: object, depth: int = 0) -> bool:
    """Whether the run has a name of its own that would hide the constant."""
    return isinstance(value, Mapping) and depth < MAX_DEPTH and any(
        str(key).lstrip("\\") in ("pi", "π") or _names_pi(item, depth + 1)
        for key, item in value.items())


def _scalar(value: Any, place: str, pi_is_taken: bool = False) -> str | float | None:
    if value is None or isinstance(value, (bool, str)):
        return value
    if _is_sympy(value):
        from ._formulas import formula
        try:
            return formula(value, pi_is_taken)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if isinstance(value, os.PathLike):
        return os.path.abspath(os.fsdecode(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return str(value)
    if not isinstance(value, (numbers.Real, decimal.Decimal)):
        raise InputError(f"{place}: a value of type {type(value).__name__} has no meaning in a "
                         "run; give a number, text, a SymPy expression, a list or a dict")
    number = float(value)
    if math.isnan(number):
        raise InputError(f"{place}: the value is NaN; give a number")
    if isinstance(value, decimal.Decimal) and decimal.Decimal(repr(number)) != value:
        return str(value).lower()  # a proof takes all of its digits
    return number if math.isfinite(number) else str(number)


def _json(value: object) -> str:
    return NOT_FOR_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}",
                            json.dumps(value, ensure_ascii=False))


class Document:
    """The JSON has a line for each value, so that a message's line can be told by its keys."""

    def __init__(self, run: Mapping[Any, Any]) -> None:
        self._pi_is_taken = _names_pi(run)
        self._lines: list[str] = []
        self._places: list[str] = []
        self._write("", run, "run", 0)
        self.text = "\n".join(self._lines)

    def _write(self, lead: str, value: Any, place: str, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"{place}: the run is nested more than {MAX_DEPTH} levels deep")
        value = _plain(value)
        if isinstance(value, Mapping):
            names = [str(_scalar(_plain(key), place)) for key in value]
            items = [(_json(name) + ": ", f"[{name!r}]", item)
                     for name, item in zip(names, value.values())]
            opening, closing = "{", "}"
        elif _is_list(value):
            items = [("", f"[{i}]", item) for i, item in enumerate(value)]
            opening, closing = "[", "]"
        else:
            items, opening, closing = [], _json(_scalar(value, place, self._pi_is_taken)), ""
        self._lines.append(" " * depth + lead + opening)
        self._places.append(place)
        for i, (key, step, item) in enumerate(items):
            if i:
                self._lines[-1] += ","
            self._write(key, item, place + step, depth + 1)
        self._lines[-1] += closing

    def locate(self, message: str) -> str:
        """The message with keys in place of a line and column that the user never saw."""
        return re.sub(r"^run:(\d+):\d+(?=:)",
                      lambda found: self._places[min(int(found[1]), len(self._places)) - 1],
                      message)


def assignments(values: Mapping[Any, Any]) -> Iterator[str]:
    """NAME=VALUE for each, as --set takes them. A list sets the elements from 1 on."""
    def elements(name: str, index: tuple[int, ...], value: Any) -> Iterator[str]:
        value = _plain(value)
        if _is_list(value) and len(value) and len(index) < 2:
            for i, item in enumerate(value, 1):
                yield from elements(name, (*index, i), item)
        else:
            name += f"[{','.join(map(str, index))}]" if index else ""
            yield f"{name}={_scalar(value, f'set[{name!r}]')}"

    for key, value in values.items():
        yield from elements(str(_scalar(key, "set")), (), value)
