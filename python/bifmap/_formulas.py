"""Prints a SymPy expression in the language of bifmap's equations, or refuses it."""
from __future__ import annotations

import functools
import sys
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.printing.str import StrPrinter

from .errors import InputError

SAME_NAME = "exp expm1 log log10 log1p sin cos tan asin acos atan atan2 sinh cosh tanh erf sign"
# By SymPy's class. The arguments go in by position.
FORMS = {
    **{name: name + "({all})" for name in SAME_NAME.split()},
    "Abs": "abs({0})", "floor": "floor({0})", "ceiling": "ceil({0})", "Mod": "mod({all})",
    "cot": "(1/tan({0}))", "sec": "(1/cos({0}))", "csc": "(1/sin({0}))", "coth": "(1/tanh({0}))",
    "sech": "(1/cosh({0}))", "csch": "(1/sinh({0}))", "frac": "mod({0}, 1)",
    "Heaviside": "if({0} > 0, 1, if({0} < 0, 0, {1}))", "Not": "(not ({0}))",
    "ITE": "if({all})", "Exp1": "exp(1)", "GoldenRatio": "((1 + sqrt(5))/2)",
    "BooleanTrue": "(0 < 1)", "BooleanFalse": "(1 < 0)", "UnevaluatedExpr": "({0})", "Idx": "{0}",
    # With a capital, since many models have a parameter gamma.
    "gamma": "Gamma({0})", "loggamma": "lgamma({0})", "LambertW": "lambertw({all})",
    "factorial": "Gamma(({0}) + 1)",
}
ADVICE = {
    "ImaginaryUnit": "maps are real; for a variable called I, use Symbol('I')",
    "Derivative": "work it out with .doit()", "Integral": "work it out with .doit()",
    "Dummy": "use a Symbol",
}


def _name(name: str) -> str:
    """Symbols are often named for LaTeX, as \\alpha or c_{el} are."""
    plain = name.lstrip("\\")
    head, brace, subscript = plain.partition("_{")
    if brace and subscript.endswith("}"):
        plain = f"{head}_{subscript[:-1]}"
    if not plain.isidentifier():
        raise InputError(f"the SymPy name {name!r} is not a name in an equation; use letters, "
                         "digits and underscores")
    return plain


class _Printer(StrPrinter):  # type: ignore[misc]
    """SymPy places the signs and brackets of arithmetic. All else must be listed here."""

    def __init__(self, pi_is_taken: bool) -> None:
        super().__init__()
        self._pi = "acos(-1)" if pi_is_taken else "pi"

    def _print(self, expr: Any, **settings: Any) -> str:
        expr = sympy.sympify(expr, strict=True)
        kind = type(expr).__name__
        if expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Rational:
            return str(super()._print(expr, **settings))
        if expr.is_Float:
            return repr(float(expr)) if expr._prec <= sys.float_info.mant_dig else str(expr)
        if expr is sympy.pi:
            return self._pi
        if isinstance(expr, sympy.Symbol) and not expr.is_Dummy:
            return _name(expr.name)
        if isinstance(expr, AppliedUndef):
            return f"{_name(kind)}({self._list(expr.args)})"
        if isinstance(expr, sympy.Indexed):
            return f"{_name(expr.base.name)}[{self._list(expr.indices)}]"
        if isinstance(expr, Relational):
            return f"{self._operand(expr.lhs)} {expr.rel_op} {self._operand(expr.rhs)}"
        if kind in ("And", "Or"):
            return "(" + f" {kind.lower()} ".join(map(self._print, expr.args)) + ")"
        if kind in ("Min", "Max"):
            return functools.reduce(lambda a, b: f"{kind.lower()}({a}, {b})",
                                    map(self._print, expr.args))
        if kind in ("Sum", "Product"):
            return self._loop(kind.lower(), expr)
        if kind == "Piecewise":
            return self._pieces(expr)
        if kind in FORMS:
            parts = [self._print(part) for part in (expr.args[:1] if kind == "Idx" else expr.args)]
            if kind == "log" and len(parts) == 2:
                return "(log({})/log({}))".format(*parts)
            return FORMS[kind].format(*parts, all=", ".join(parts))
        raise InputError(f"SymPy's {expr} has no meaning in an equation; "
                         + ADVICE.get(kind, "rewrite it with finite numbers and the functions "
                                            "that models may use"))

    def _list(self, items: Any) -> str:
        return ", ".join(map(self._print, items))

    def _operand(self, expr: Any) -> str:
        return f"({self._print(expr)})" if expr.is_Relational else self._print(expr)

    def _loop(self, word: str, expr: Any) -> str:
        text = self._print(expr.function)
        for index, first, last in (map(self._print, limit) for limit in expr.limits):
            text = f"{word}({index} = {first}..{last}, {text})"
        return text

    def _pieces(self, expr: Any) -> str:
        *pieces, (otherwise, always) = expr.args
        if always is not sympy.true:
            raise InputError(f"SymPy's {expr} has no value where no condition holds; end it with "
                             "(value, True)")
        text = self._print(otherwise)
        for value, condition in reversed(pieces):
            text = f"if({self._print(condition)}, {self._print(value)}, {text})"
        return text


def formula(expr: Any, pi_is_taken: bool) -> str:
    """A whole Eq is a line `left = right`, and a whole infinity is a bound."""
    if expr in (sympy.oo, -sympy.oo):
        return str(float(expr))
    printer = _Printer(pi_is_taken)
    sides = expr.args if isinstance(expr, sympy.Eq) else [expr]
    return " = ".join(printer.doprint(side) for side in sides)
