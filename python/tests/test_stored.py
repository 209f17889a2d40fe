"""Results without figure data have the figures that their release offered, as they are today."""
from __future__ import annotations

import pickle
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from test_same_figures import HENON, RUNS, panels_of, span, words_of

import bifmap

pytestmark = [pytest.mark.filterwarnings("ignore::bifmap.BifmapWarning"),
              pytest.mark.usefixtures("plt")]

MORE_RUNS = [
    {"model": "delayed_logistic", "parameters": {"r": 2.02}, "orbit": {"steps": 9},
     "continuation": {"parameter": "r", "range": [1.9, 2.03], "circles": True}},
    {"model": {"parameters": {"period": 1.5}, "equations": {"kind": "period*kind - kind^3"}},
     "start": [0], "bounds": {"kind": [-3, 3]}, "fixed_points": {},
     "orbit": {"perturb": 1e-6, "steps": 4}, "sweep": span("period", 0.5, 2, 4),
     "basins": {"x": span("kind", -2.5, 2.5, 9, "variable")}},
    {"model": {"parameters": {"a": -0.05}, "let": {"s": "x^2 + y^2", "g": "1 + a + s/2 - s^2/2"},
               "equations": {"x": "g*(0.6*x - 0.8*y)", "y": "g*(0.8*x + 0.6*y)"}}, "start": [0, 0],
     "continuation": {"parameter": "a", "range": [-0.2, 0.05], "circles": True}},
    {"model": "measles", "orbit": {"steps": 2}},
    {"model": {"parameters": {"r": 2.9}, "equations": {"x[i = 1..300]": "r*x[i]*(1 - x[i])/i^0.1"}},
     "start": {"x": 0.6}, "continuation": {"parameter": "r", "range": [2.9, 3.05]}},
    {"model": {"parameters": {"a": 0.5, "b": 0.1}, "equations": {
        "x": "-(1 + a)*x + b*x^3 - x^5", "y": "(0.7 + b)*y"}}, "start": [0, 0],
     "continuation": {"parameter": "a", "range": [-0.5, 0.5]},
     "curves": {"parameter": "b", "range": [-0.5, 0.5]}},
    {**HENON, "sweep": {"parameter": "b", "values": [0.1, 0.2, 0.5]},
     "plane": {"x": {**span("a", 0.1, 2, 5), "scale": "log"}, "y": span("b", 0.1, 0.3, 2)}},
]


def drawn(figure: Any) -> dict[Any, Any]:
    """By panel, label and style: the points and the steps between them, or the cells."""
    found: dict[Any, Any] = defaultdict(set)
    for i, ax in enumerate(panels_of(figure)):
        for line in ax.lines:
            points = np.transpose(line.get_data_3d() if ax.name == "3d" else line.get_data())
            if line.get_zorder() == 5:  # which point of a cycle is marked depends on the view
                points = points[:, :1]
            elif line.get_linestyle() != "None" and len(points) > 1:
                points = np.hstack([points[:-1], points[1:]])
            label = "" if line.get_label().startswith("_child") else line.get_label()
            found[i, label, line.get_color(), line.get_linestyle(), line.get_linewidth(),
                  line.get_marker()].update(map(repr, (points.round(9) + 0.0).tolist()))
        for one in ax.collections:
            mesh = hasattr(one, "get_coordinates")
            places = one.get_coordinates() if mesh else one.get_offsets()
            found[i, "places"].update(map(repr, (places.reshape(-1, 2).round(9) + 0.0).tolist()))
            shades = one.to_rgba(one.get_array()) if mesh else one.get_array()
            found[i, "shades"].update([repr(shades.round(9).tolist())] if mesh else shades.tolist())
        found[i, "scales"] = {ax.get_xscale(), ax.get_yscale().upper()}
        found[i, "bands"] = {(one.get_x(), one.get_width()) for one in ax.patches}
    found["words"] = list(words_of(figure))
    return found


@pytest.mark.parametrize("run", [*RUNS.values(), *MORE_RUNS])
def test_the_summary_and_tables_give_the_librarys_figures(
        run: dict[str, Any], plt: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(plt.Figure, "draw_without_rendering", lambda _: None)  # the layout is slow
    fresh = bifmap.run(run)
    stored = pickle.loads(pickle.dumps(fresh))
    del stored._figures, stored._columns
    # A release whose pickles lack figure data has no invasion rates.
    assert set(stored.plots) == set(fresh.plots) - {"state", "invasion"}
    assert stored.plots[0] == fresh.plots[0]
    for name in stored.plots:
        ours, theirs = drawn(stored.plot(name)), drawn(fresh.plot(name))
        assert [(name, key) for key in {*ours, *theirs} if ours[key] != theirs[key]] == []
        plt.close("all")


def test_a_pickle_of_the_second_release(root: Path, plt: Any) -> None:
    result = pickle.loads((root / "tests/released/28bb41a/result.pickle").read_bytes())
    assert result.plots == ["diagram", "series", "portrait", "multipliers"]
    assert all(result.plot(name).axes[0].lines for name in result.plots)
    _, ax = plt.subplots()
    assert result.plot(variables="q", ax=ax) is ax.figure
    assert [text.get_text() for text in ax.get_legend().texts] == ["neutral", "unstable"]
    branch = {line.get_linestyle(): line for line in ax.lines if line.get_label() == "fixed points"}
    for manner, ends in (":", [3.5, 4]), ("--", [4, 4.5]):
        assert sorted(branch[manner].get_xdata()[[0, -1]]) == pytest.approx(ends)
        np.testing.assert_allclose(branch[manner].get_ydata(), branch[manner].get_xdata() / 10)
    with pytest.raises(ValueError, match="no variable 'x'; the model has q, p"):
        result.plot(variables="x")


def test_naming_a_pickles_figures_needs_no_other_package(root: Path) -> None:
    script = ("import pickle, sys; sys.modules.update(numpy=None, pandas=None, matplotlib=None); "
              "assert 'Figures: diagram' in pickle.load(sys.stdin.buffer)._repr_html_()")
    subprocess.run([sys.executable, "-c", script], check=True,
                   input=(root / "tests/released/28bb41a/result.pickle").read_bytes())


@pytest.mark.parametrize("release, names", [
    ("07ee82d", "curves diagram plane plane-exponent sweep exponents sweep-3d series portrait "
                "sensitivity fixed-points multipliers"),
    ("28bb41a", "diagram manifolds basins sweep exponents sweep-3d shares multipliers attractors "
                "circle-rotation")])
def test_the_folders_of_each_release(root: Path, release: str, names: str) -> None:
    folder = root / "tests/released" / release / "results"
    result = bifmap.Result((folder / "summary.json").read_text(), "",
                           {file.stem: file.read_bytes() for file in folder.glob("*.csv")})
    assert result.plots == names.split()
    for name in result.plots:
        assert all(ax.has_data() and ax.get_ylabel() for ax in panels_of(result.plot(name))), name


def test_a_neighbours_start_is_not_guessed_after_a_transient() -> None:
    result = bifmap.run({"model": "logistic", "orbit": {"perturb": 1e-6, "transient": 5}})
    del result._figures
    key = result.plot("sensitivity").axes[0].get_legend().texts
    assert [text.get_text() for text in key] == ["the orbit", "x moved"]
