"""Formulas as SymPy expressions, against SymPy's own algebra."""
import pytest
import sympy as sp

import bifmap


def test_a_threshold_and_its_exact_value() -> None:
    r, b, c, h = sp.symbols("r b c h")
    found = bifmap.run({
        "model": "prey_harvesting", "parameters": {"b": 3, "c": 0.8, "h": 0.1, "r": 2, "a": 2},
        "start": {"x": 0.27, "y": 0.2}, "continuation": {"parameter": "r", "range": [2, 3]},
        "symbolic": {}}).formulas
    torus, = (one for one in found["fixed_points"][-1]["thresholds"] if one["type"] == "NS")
    assert torus["solutions"] == [b * (1 + h) / (b - c - 1)]
    assert found["parameter"] == r and (r > 0) in found["assumes"]
    point, = (one for one in found["special_points"] if one["type"] == "NS")
    assert (point["exact"], point["minimal_polynomial"]) == (sp.Rational(11, 4), 4 * r - 11)


def test_names_that_python_or_sympy_would_take() -> None:
    found = bifmap.run({"model": {
        "parameters": {"lambda": 2.5, "gamma": [0.3, 2], "E": 0.4, "N": 3, "β": 0.5},
        "equations": {"S": "lambda*S*exp(-S(t-1)/N)", "I": "gamma[1]*I^2 + E*sqrt(β)*gamma[2]"},
    }, "symbolic": {"parameter": "lambda"}}).formulas
    s, i, before, rate, g1, g2, e, n, beta = (found["symbols"][name] for name in (
        "S", "I", "S(t-1)", "lambda", "gamma[1]", "gamma[2]", "E", "N", "β"))
    order = [s, i, before]
    following = sp.Matrix([rate * s * sp.exp(-before / n), g1 * i**2 + e * sp.sqrt(beta) * g2, s])
    assert len(found["fixed_points"]) == 4
    values = {rate: 3, g1: 0.2, g2: 1.5, e: 0.3, n: 7, beta: 0.6, found["multiplier"]: 0.9}
    for point in found["fixed_points"]:
        jacobian = following.jacobian(order).subs(point["state"])
        gaps = [*(following - sp.Matrix(order)).subs(point["state"]), *jacobian - point["jacobian"],
                (found["multiplier"] * sp.eye(3) - jacobian).subs(values).det()
                - point["characteristic_polynomial"]]
        assert max(abs(float(gap.subs(values))) for gap in gaps) < 1e-13


def test_a_run_without_formulas() -> None:
    with pytest.raises(ValueError, match="symbolic"):
        bifmap.run({"model": "logistic", "orbit": {"steps": 1}}).formulas
