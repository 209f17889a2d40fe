"""Reads the formulas of a summary as SymPy expressions. No name means anything to SymPy or Python
here, so lambda, gamma, E, I, x[2] and N(t-1) are symbols like any other."""
from __future__ import annotations

import re
from typing import Any

import sympy

FUNCTIONS = {name: getattr(sympy, name) for name in
             "sqrt exp log sin cos tan asin acos atan sinh cosh tanh erf".split()}
RELATIONS = {">": sympy.Gt, "<": sympy.Lt}


class _Reader:
    def __init__(self, summary: dict[str, Any]) -> None:
        names = [*summary["model"]["variables"], *summary["parameters"],
                 summary["symbolic"]["multiplier"]]
        self.symbols = {name: sympy.Symbol(name) for name in names}
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        self._token = re.compile(rf"(?:{longest_first})(?!\w)|\w+|\S")
        self._left: list[str] = []

    def read(self, value: Any) -> Any:
        """A formula, None, or a list of such."""
        if not isinstance(value, str):
            return value and [self.read(item) for item in value]
        self._left = ["", *reversed(self._token.findall(value))]
        result = self._sum()
        if self._left[-1] in RELATIONS:
            result = RELATIONS[self._left.pop()](result, self._sum())
        self._expect("")
        return result

    def _accept(self, *words: str) -> str:
        return self._left.pop() if self._left[-1] in words else ""

    def _expect(self, word: str) -> None:
        if (found := self._left.pop()) != word:
            raise ValueError(f"a formula has {found!r} where {word!r} belongs")

    def _sum(self) -> Any:
        terms = [self._product()]
        while self._accept("+") or self._left[-1] == "-":
            terms.append(self._product())
        return sympy.Add(*terms)

    def _product(self) -> Any:
        factors = [-1 if self._accept("-") else 1, self._power()]
        while sign := self._accept("*", "/"):
            factors.append(self._power() ** (1 if sign == "*" else -1))
        return sympy.Mul(*factors)

    def _power(self) -> Any:
        base = self._atom()
        return base ** self._power() if self._accept("^") else base

    def _atom(self) -> Any:
        word = self._left[-1]
        if word in FUNCTIONS and self._left[-2] == "(":
            return FUNCTIONS[self._left.pop()](self._atom())
        if word in self.symbols:
            return self.symbols[self._left.pop()]
        if word.isdigit():
            return sympy.Integer(self._left.pop())
        if self._accept("pi"):
            return sympy.pi
        self._expect("(")
        inside = self._sum()
        self._expect(")")
        return inside


def formulas(summary: dict[str, Any]) -> dict[str, Any]:
    reader = _Reader(summary)

    def converted(record: dict[str, Any], keys: str) -> dict[str, Any]:
        return {**record, **{key: reader.read(record[key]) for key in keys.split()}}

    def point(record: dict[str, Any]) -> dict[str, Any]:
        made = converted(record, "equations feasible jacobian characteristic_polynomial stable")
        return {**made, "jacobian": made["jacobian"] and sympy.Matrix(made["jacobian"]),
                "state": {reader.symbols[name]: reader.read(value)
                          for name, value in record["state"].items()},
                "thresholds": [converted(one, "equation solutions provided")
                               for one in record["thresholds"]]}

    whole = summary["symbolic"]
    return {**converted(whole, "parameter kept assumes multiplier"), "symbols": reader.symbols,
            "fixed_points": [point(one) for one in whole["fixed_points"]],
            "special_points": [converted(one, "exact minimal_polynomial")
                               for one in summary.get("special_points", []) if "exact" in one]}
