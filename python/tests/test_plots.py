"""Figures are checked by what their lines and cells hold."""
import pickle
from typing import Any

import numpy as np
import pytest

import bifmap

pytestmark = [pytest.mark.filterwarnings("ignore::bifmap.BifmapWarning"),
              pytest.mark.usefixtures("plt")]


def lines(ax: Any, label: str) -> list[Any]:
    return [line for line in ax.lines if line.get_label() == label]


def span(name: str, low: float, high: float, points: int, key: str = "parameter") -> dict[str, Any]:
    return {key: name, "range": [low, high], "points": points}


def test_the_logistic_diagram(plt: Any) -> None:
    result = bifmap.run({"model": "logistic", "continuation": {
        "parameter": "r", "range": [2, 3.4], "max_period": 2, "scale": "log"}})
    _, ax = plt.subplots()
    assert result.plot(ax=ax) is ax.figure
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale()) == ("r", "x", "log")
    spans = {line.get_linestyle(): [min(line.get_xdata()), max(line.get_xdata())]
             for line in lines(ax, "fixed points")}
    assert spans == {"-": pytest.approx([2, 3]), "--": pytest.approx([3, 3.4])}
    (r, one), (_, other) = (line.get_data() for line in lines(ax, "period 2"))
    np.testing.assert_allclose(one + other, (r + 1) / r, rtol=1e-9)
    assert [(text.get_text(), text.xy) for text in ax.texts] == [("PD", pytest.approx((3, 2 / 3)))]
    with pytest.raises(ValueError, match="no figure 'basins'; it has diagram, multipliers"):
        result.plot("basins")
    with pytest.raises(ValueError, match="no variable 'y'; the model has x"):
        result.plot(variables="y")


def test_an_outputs_band_spans_its_cycle() -> None:
    result = bifmap.run({"model": "logistic", "outputs": {"size": "x", "gain": "x + r/20"},
                         "continuation": {"parameter": "r", "range": [2, 3.4], "max_period": 2}})
    size, gain = result.plot("outputs").axes
    band, = size.patches
    r, x = band.get_xy().T
    np.testing.assert_allclose((2 * r * x - r - 1)**2, (r + 1) * (r - 3), atol=1e-9)
    assert min(x) < 0.5 and max(x) > 0.8
    assert [(text.get_text(), text.xy) for text in gain.texts] == [
        ("min", pytest.approx((10**0.5, 0.5 + 10**-0.5)))]


def test_no_line_crosses_an_angles_seam() -> None:
    result = bifmap.run({"model": "circle_map",
                         "continuation": {"parameter": "Omega", "range": [-0.5, 0.5]}})
    ax, = result.plot().axes
    assert ax.get_ylabel() == "θ"
    assert max(np.nanmax(abs(np.diff(line.get_ydata()))) for line in lines(ax, "fixed points")) < .1


def test_cells_lie_at_their_parameters_whatever_the_names() -> None:
    result = bifmap.run({
        "model": {"parameters": {"period": 0.5, "kind": 0.5},
                  "equations": {"step": "period*kind^2*step + 1"}}, "start": [0], "orbit": {},
        "plane": {"x": span("period", 0.2, 0.8, 4), "y": span("kind", 0.5, 0.9, 3)}})
    cells = result.plot("plane-exponent").axes[0].collections[0].get_array().reshape(3, 4)
    np.testing.assert_allclose(cells, np.log(np.outer([0.25, 0.49, 0.81], [0.2, 0.4, 0.6, 0.8])))
    assert [t.get_text() for t in result.plot("plane").axes[0].get_legend().texts] == ["period 1"]
    assert result.plot("series").axes[0].lines[0].get_xydata()[2].tolist() == [2, 1.125]


HENON = {"model": "henon", "bounds": {"x": [-3, 3], "y": [-3, 3]}}


@pytest.mark.parametrize("run, names", [
    ({**HENON, "fixed_points": {}, "manifolds": {"length": 3}, "orbit": {"perturb": 1e-6},
      "basins": {"x": span("x", -2, 2, 12, "variable"), "y": span("y", -1, 1, 9, "variable")}},
     "manifolds basins series portrait sensitivity fixed-points multipliers attractors"),
    ({**HENON, "sweep": {**span("a", 0.2, 0.6, 4), "from": "all", "starts": 16}},
     "sweep exponents sweep-3d shares"),
    ({**HENON, "parameters": {"a": 1.42}, "continuation": {
        "parameter": "a", "range": [1.42, 1.43], "from": "all", "connections": 2}},
     "connections tangency-1"),
    ({"model": "delayed_logistic", "parameters": {"r": 1.9}, "continuation": {
        "parameter": "r", "range": [1.9, 2.03], "circles": True, "report_at": [2.02]}},
     "diagram circles circle-rotation"),
    ({"model": "logistic", "parameters": {"r": 3.83},
      "continuation": {"parameter": "r", "range": [3.8, 3.86], "windows": 3}}, "windows"),
    ({"model": "circle_map", "continuation": {"parameter": "Omega", "range": [-0.5, 0.5]},
      "curves": {"parameter": "K", "range": [0.5, 1]}, "sweep": span("Omega", -0.5, 0.5, 9),
      "plane": {"x": span("Omega", -0.5, 0.5, 5), "y": span("K", 0.5, 1, 4)}},
     "curves rotation plane-rotation"),
    ({"model": {"equations": {"x[i = 1..18, j = 1..16]": "i + j/100"}}, "start": {"x": 0},
      "orbit": {"steps": 2}}, "orbit-state"),
])
def test_each_figure_has_labelled_data(run: dict[str, Any], names: str) -> None:
    result = bifmap.run(run)
    for name in names.split():
        axes = [ax for ax in result.plot(name).axes if ax.get_label() != "<colorbar>"]
        assert axes[-1].get_xlabel(), name
        for ax in axes:
            assert ax.get_ylabel() and np.isfinite(ax.dataLim.get_points()).all(), name
            assert ax.lines or ax.collections, name


def test_the_figures_section() -> None:
    result = bifmap.run({
        "model": {"parameters": {"r": 2}, "let": {"type": "100*x"},
                  "equations": {"x": "r*x*(1 - x)"}}, "start": [0.4],
        "continuation": {"parameter": "r", "range": [2, 3.4], "max_period": 2, "scale": "log"},
        "sweep": span("r", 2, 2.5, 3), "orbit": {"steps": 3, "perturb": 1e-3}, "fixed_points": {},
        "figures": {"show": ["type"], "size": ["5 in", "3 in"], "axes": {
            "r": {"label": "$ a head, $^", "limits": [2.5, None], "log": False},
            "type": {"label": "Cover (%)", "limits": [10, 100], "log": True}}}})
    figure = result.plot("diagram")
    ax, = figure.axes
    assert list(figure.get_size_inches()) == pytest.approx([5, 3])
    assert (ax.get_xlabel(), ax.get_xlim()[0], ax.get_xscale()) == ("$ a head, $^", 2.5, "linear")
    assert (ax.get_ylabel(), ax.get_ylim(), ax.get_yscale()) == ("Cover (%)", (10, 100), "log")
    for line in lines(ax, "fixed points") + lines(ax, "orbits") + lines(ax, "PD"):
        np.testing.assert_allclose(line.get_ydata(), 100 - 100 / np.array(line.get_xdata()))
    (r, one), (_, other) = (line.get_data() for line in lines(ax, "period 2"))
    np.testing.assert_allclose(one + other, 100 * (r + 1) / r, rtol=1e-9)
    assert len(lines(ax, "PD")) == 1
    assert list(result.plot("series").axes[0].lines[0].get_ydata()[:2]) == pytest.approx([40, 48])
    assert result.plot("sensitivity").axes[0].get_ylabel() == "Cover (%)"
    assert result.plot("fixed-points").axes[0].get_xlabel() == "Cover (%)"
    assert result.plot("fixed-points", variables="x").axes[0].get_xlabel() == "x"


def test_the_reader_chooses_the_variables_and_the_axes(plt: Any) -> None:
    result = bifmap.run({
        "model": {"parameters": {"r": 0.5}, "equations": {
            "w": "w/2 + r", "x": "x/2 + 2*r", "y": "y/2 + 3*r", "z_1": "z_1/2 + 4*r"}},
        "start": [0, 0, 0, 0], "continuation": {"parameter": "r", "range": [0, 1]},
        "sweep": span("r", 0.5, 1, 3), "orbit": {"steps": 3, "perturb": 1e-3}, "fixed_points": {}})
    result = pickle.loads(pickle.dumps(result))
    for ax, slope in zip(result.plot("diagram", variables=["z_1", "w"]).axes, (8, 2)):
        (r, values), = (line.get_data() for line in lines(ax, "fixed points"))
        np.testing.assert_allclose(values, slope * r, atol=1e-12)
    ax, = result.plot("fixed-points", variables=["y", "x", "z_1"]).axes
    assert np.ravel(lines(ax, "sink")[0].get_data_3d()) == pytest.approx([3, 2, 4])
    ax, = result.plot("fixed-points", ax=plt.figure().add_subplot(projection="3d")).axes
    assert np.ravel(lines(ax, "sink")[0].get_data_3d()) == pytest.approx([1, 2, 3])
    ax, = result.plot("portrait", variables="w").axes
    assert ax.lines[0].get_xydata()[:2].tolist() == [[0, 0.5], [0.5, 0.75]]
    assert len(result.plot("sensitivity", variables=["x", "y"]).axes) == 3
    _, ax = plt.subplots()
    with pytest.raises(ValueError, match="has 3 panels, and 'ax' has 1"):
        result.plot("diagram", ax=ax)
    with pytest.raises(ValueError, match="projection='3d'"):
        result.plot("portrait", ax=ax)
    with pytest.raises(ValueError, match="needs two 'variables'"):
        result.plot("sweep-3d", variables="x")
    ax.plot([-5, 0], [0, 30])
    result.plot("diagram", variables="x", ax=ax)
    assert ax.get_xlim()[0] <= -5 and ax.get_xlim()[1] >= 1 and ax.get_ylim()[1] >= 30


def test_two_rotation_numbers_share_the_readers_axes(plt: Any) -> None:
    result = bifmap.run({
        "model": {"parameters": {"a": 0.1}, "angles": {"u": 1, "v": 1},
                  "equations": {"u": "u + a", "v": "v + 2*a"}},
        "start": [0, 0], "sweep": span("a", 0.1, 0.2, 2)})
    _, ax = plt.subplots()
    result.plot("rotation", ax=ax)
    assert [t.get_text() for t in ax.get_legend().texts] == ["rotation of u", "rotation of v"]
    assert list(lines(ax, "v")[0].get_ydata()) == pytest.approx([0.2, 0.4])


def test_a_result_with_no_rows_has_no_figures() -> None:
    result = bifmap.Result('{"warnings": []}', "", {"orbit": b"step,x\n"})
    assert (list(result.table("orbit")), result.plots) == (["step", "x"], [])
    with pytest.raises(ValueError, match="no figure 'diagram'; it has none"):
        result.plot()


def test_the_figures_that_a_release_offered() -> None:
    grid = {name: span(name, -2, 2, 5, "variable") for name in "xy"}
    assert bifmap.run({**HENON, "manifolds": {}, "basins": grid}).plots[0] == "manifolds"
    lost = bifmap.run({"model": "logistic", "start": [1e200], "orbit": {}})
    assert lost.plots == ["series", "portrait"]
    assert lost.plot().axes[0].get_ylabel() == lost.plot("portrait").axes[0].get_xlabel() == "x"
