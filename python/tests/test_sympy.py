"""SymPy's own values are the reference for what its expressions become."""
from typing import Any

import pytest
import sympy as sp

import bifmap

x, t, j = sp.symbols("x t j")
a, b, c = sp.Symbol("α"), sp.Symbol(r"\lambda"), sp.Symbol("c_{el}")
VALUES = {a: sp.Rational(7, 10), b: sp.Rational(-3, 2), c: 2}
EXPRESSIONS = [
    sp.Rational(1, 3) * x - x**sp.Rational(4, 1) / (a * b) + a**sp.Rational(-2, 3),
    sp.E**x + sp.E * sp.pi + 2**-x + (-2)**c + (a**x)**b + a**(x**2) - 1 / sp.sqrt(a),
    sp.Piecewise((1, x < b), (x**2, (x >= 0) & (x < a) | sp.Eq(x, 2)), (-x, True)),
    sp.Piecewise((1, ~((x > 0) & sp.Ne(x, 2))), (3, True)) / a,
    sp.Abs(x - a) + sp.Min(x, a, b + 2) * sp.Max(x, b, 0.1),
    sp.Heaviside(x) + 10 * sp.sign(x) + 100 * sp.ceiling(x) + 1000 * sp.floor(x),
    -sp.Mod(x, b) * 3 + a / sp.Mod(x + 0.1, 3) - 2 * sp.Mod(x, 3)**2,
    sp.gamma(x - a) + sp.loggamma(x + 3) + sp.LambertW(x**2) + sp.factorial(x + 3),
    sp.cot(a + x)**2 + sp.sech(x) + sp.atan2(x, b) + sp.erf(x) + sp.log(a, 10) + sp.frac(x),
    sp.Sum(x**2 / j, (j, 1, 4)) * sp.Product(a + j, (j, 0, 2)),
    sp.Float(0.1 + 0.2) * x + sp.Float("1e-30") * 10**30 - sp.Float(-2.5)**c,
    sp.Mul(x, sp.Pow(a * b, -1, evaluate=False), evaluate=False) - sp.UnevaluatedExpr(a + x) * b,
]


def test_values_agree_with_sympy() -> None:
    equations = {x: x, **{f"y{i}": e for i, e in enumerate(EXPRESSIONS)}}
    for start in -2.25, 0, 0.5, 2:
        result = bifmap.run({"model": {"parameters": VALUES, "equations": equations},
                             "start": [start] * len(equations), "orbit": {"steps": 1}})
        exact = [float(e.doit().subs({**VALUES, x: sp.Rational(start)})) for e in EXPRESSIONS]
        assert list(result.table("orbit").iloc[1, 2:]) == pytest.approx(exact, rel=1e-14)


def test_delays_arrays_and_a_parameter_called_pi() -> None:
    n, s, own_pi = sp.Function("n"), sp.IndexedBase("s"), sp.Symbol("pi")
    result = bifmap.run({
        "model": {"parameters": {own_pi: 3, "s": sp.Matrix([[1, 2]]).tolist()[0]}, "equations": [
            sp.Eq(n(t + 1), own_pi * n(t - 1) + sp.pi * sp.Sum(s[j], (j, 1, 2)))]},
        "start": {"n": sp.sqrt(4)}, "bounds": {"n": (-sp.oo, sp.oo)}, "orbit": {"steps": 1},
    }, set={s[2]: sp.Rational(1, 2)})
    assert result.table("orbit")["n"][1] == pytest.approx(float(6 + 1.5 * sp.pi), rel=1e-15)


@pytest.mark.parametrize("expression, message", [
    (sp.I * x, "maps are real"), (sp.zeta(x), r"zeta\(x\) has no meaning"),
    (sp.Derivative(x**2, x), "doit"), (x + sp.oo, "oo has no meaning"), (x / 0, "zoo"),
    (sp.Piecewise((x, x > 0)), "end it with"), (sp.Symbol("x + 1"), "not a name"),
    (sp.Dummy("x"), "use a Symbol"), (sp.MatrixSymbol("A", 2, 2)**2, "A"),
])
def test_refusals(expression: Any, message: str) -> None:
    with pytest.raises(bifmap.InputError, match=r"^run\['model'\]\['equations'\].*" + message):
        bifmap.run({"model": {"equations": {x: expression}}, "start": [1], "orbit": {}})
