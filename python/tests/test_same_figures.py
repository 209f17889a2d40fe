"""Python's figures and gnuplot's show the same layers with the same words.

matplotlib's artists are laid over gnuplot's pictures, whose ticks give the scales. Nothing here
reads the description that both were drawn from.
"""
from __future__ import annotations

import re
import shutil
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest

import bifmap

pytestmark = [pytest.mark.filterwarnings("ignore::bifmap.BifmapWarning"),
              pytest.mark.usefixtures("plt"),
              pytest.mark.skipif(not shutil.which("gnuplot"), reason="gnuplot is missing")]

NUMBER = r"-?[\d.]+"
REACH = 2  # pixels of the SVG: both places are rounded, and gnuplot thins crowded points
SHADE_APART = 0.2  # the viewers' palettes have the same hues, but gnuplot's have fewer stops
UNCOVERED = 0.8  # the least part of the cells whose middle no line or label hides
Ink = dict[tuple[Any, ...], list[Any]]  # by colour and manner: lines, or single points


def text_of(element: Any) -> str:
    """With ^ before a superscript."""
    return "".join("^" * (float(part.get("dy", "0").removesuffix("px")) < -3) + part.text
                   for part in element.iter() if part.text).replace("−", "-")


def plain(words: str) -> str:
    return re.sub(r"\\mathdefault|[${}_^\s\u200b]", "", words).replace("−", "-")


def places(attribute: str) -> Any:
    return np.array(re.findall(f"({NUMBER}), ?({NUMBER})", attribute), float).reshape(-1, 2)


def colour_of(attribute: str) -> str:
    return "#" + bytes(map(int, re.findall(r"\d+", attribute) or [0, 0, 0])).hex()


class Picture:
    """A figure of gnuplot's: its words, and each panel's ticks and ink."""

    def __init__(self, stem: Path, plt: Any) -> None:
        svg = ElementTree.parse(stem.with_suffix(".svg")).getroot()
        self.pixels = plt.imread(stem.with_suffix(".png"))[..., :3]
        self.size = int(svg.get("width", 0)), int(svg.get("height", 0))
        self.words: set[str] = set()
        self.ticks: dict[str, list[tuple[float, float, float]]] = {"x": [], "y": []}
        self.frames: list[Any] = []
        self.marks: list[Any] = []
        self.ink: Ink = defaultdict(list)
        for group in svg.iterfind("{*}g/{*}g"):
            if "plot" in group.get("id", ""):
                for part in group.iterfind("{*}g"):
                    self._read_layer(part)
            else:
                self._read_frame(group)
            self.words.update(map(text_of, group.iterfind(".//{*}text")))

    def _read_layer(self, part: Any) -> None:
        for path in part.iterfind("{*}path[@stroke]"):
            on, off = places(path.get("stroke-dasharray", "0,0"))[0]
            manner = "-" if not on else "--" if on > off else ":"
            self.ink[colour_of(path.get("stroke")), manner, float(part.get("stroke-width"))] += map(
                places, path.get("d").split("M")[1:])
        for symbol in part.iterfind("{*}use"):
            where = symbol.get("transform") or f"{symbol.get('x')},{symbol.get('y')}"
            self.ink[colour_of(symbol.get("color", "")), "symbol"].append(places(where))

    def _read_frame(self, group: Any) -> None:
        self.marks += [places(one.get("transform"))[0] for one in group.iterfind("{*}use")]
        for path in group.iterfind("{*}path"):
            corners = places(path.get("d"))
            if path.get("d").strip().endswith("Z") and path.get("stroke") == "black":
                box = np.array([corners.min(axis=0), corners.max(axis=0)])
                if not any((box == other).all() for other in self.frames):
                    self.frames.append(box)
            label = group.find("{*}g/{*}text")
            value = tick_value(text_of(label)) if label is not None else None
            if len(corners) == 2 and value is not None:
                self.ticks["x" if corners[0, 0] == corners[1, 0] else "y"].append(
                    (*corners[0], value))

    def place(self, ax: Any, frame: Any, points: Any) -> Any:
        """Where values lie in a frame. A stack has its x ticks on the lowest one."""
        columns = []
        for k, axis in enumerate((ax.xaxis, ax.yaxis)):
            ticks = np.array(self.ticks["xy"[k]])
            ticks = ticks[(ticks[:, k] >= frame[0, k]) & (ticks[:, k] <= frame[1, k])
                          & (ticks[:, 0] == frame[0, 0] if k else ticks[:, 1] >= frame[1, 1])]
            ticks = ticks if k else ticks[ticks[:, 1] == ticks[:, 1].min()]
            scale = axis.get_transform().transform
            assert len(set(ticks[:, 2])) > 1
            slope, offset = np.polyfit(scale(ticks[:, 2]), ticks[:, k], 1)
            columns.append(offset + slope * scale(np.asarray(points, float)[:, k]))
        return np.column_stack(columns)


def tick_value(label: str) -> float | None:
    found = re.fullmatch(rf"(?:({NUMBER})×)?10\^(-?\d+)|({NUMBER})", label.replace("\u200b", ""))
    return found and float(found[3] or f"{found[1] or 1}e{found[2]}")


def inked(strokes: list[Any], size: tuple[int, int]) -> Any:
    """The pixels that lines or single points pass through."""
    grid = np.zeros(size, bool)
    for stroke in strokes:
        points = [stroke]
        for a, b in zip(stroke, stroke[1:]):
            if 1 < (length := abs(b - a).max()) < np.inf:
                points.append(np.linspace(a, b, int(min(length, 1e5)) + 2))
        every = np.concatenate(points)
        grid[tuple(every[((every >= 0) & (every < size)).all(axis=1)].astype(int).T)] = True
    return grid


def widened(grid: Any) -> Any:
    for axis in 0, 1:
        grid = np.any([np.roll(grid, k, axis) for k in range(-REACH, REACH + 1)], axis=0)
    return grid


def panels_of(figure: Any) -> list[Any]:
    return [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]


def is_mark(line: Any) -> bool:
    return bool(line.get_zorder() == 5)


def words_of(figure: Any) -> Iterator[str]:
    for ax in figure.axes:
        key = ax.get_legend().texts if ax.get_legend() else []
        yield from (text.get_text() for text in [*ax.texts, *key])
        yield from (ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel())
        yield ax.get_zlabel() if ax.name == "3d" else ""


def ink_of(ax: Any, place: Any) -> Ink:
    from matplotlib.colors import to_hex
    ink: Ink = defaultdict(list)
    for line in ax.lines:
        colour, points = to_hex(line.get_color()), line.get_xydata()
        if line.get_transform() is not ax.transData:  # a rule across the panel
            points = np.column_stack([ax.get_xlim(), points[:, 1]])
        if line.get_linestyle() != "None":
            ink[colour, line.get_linestyle(), line.get_linewidth()].append(place(points))
        if line.get_marker() not in ("", "None") and not is_mark(line):
            ink[colour, "symbol"] += list(place(points)[:, None])
    for shaded in ax.collections:
        if not hasattr(shaded, "get_coordinates"):
            ink["shaded", "symbol"] += list(place(shaded.get_offsets())[:, None])
    return ink


def differences_in_ink(picture: Picture, ax: Any, frame: Any) -> Iterator[str]:
    """Within what both have in view."""
    view = picture.place(ax, frame, ax.viewLim.get_points())
    low = np.ceil(np.maximum(frame[0], view.min(axis=0))).astype(int) + REACH
    high = np.minimum(frame[1], view.max(axis=0)).astype(int) - REACH
    if np.prod(high - low) < 0.6 * np.prod(frame[1] - frame[0]):
        yield "the views differ"
    ours, theirs = ink_of(ax, lambda points: picture.place(ax, frame, points)), defaultdict(list)
    for style, strokes in picture.ink.items():
        shaded = ("shaded", style[1]) in ours and style not in ours
        theirs[("shaded", style[1]) if shaded else style] += strokes
    for style in {*ours, *theirs}:
        one, other = inked(ours[style], picture.size), inked(theirs[style], picture.size)
        for name, extra in ("Python", one & ~widened(other)), ("gnuplot", other & ~widened(one)):
            if extra[low[0]:high[0], low[1]:high[1]].any():
                yield f"only {name} has some of {style}"


def differences_in_cells(picture: Picture, ax: Any, frame: Any) -> Iterator[str]:
    for mesh in (one for one in ax.collections if hasattr(one, "get_coordinates")):
        corners = mesh.get_coordinates()
        middles = picture.place(ax, frame, (corners[1:, 1:] + corners[:-1, :-1]).reshape(-1, 2) / 2)
        middles = np.clip(middles, frame[0] + REACH, frame[1] - REACH)
        x, y = (middles * picture.pixels.shape[1] / picture.size[0]).astype(int).T
        apart = abs(mesh.to_rgba(mesh.get_array().ravel())[:, :3] - picture.pixels[y, x])
        if np.mean(apart.max(axis=1) < (SHADE_APART if ax.figure.axes[1:] else 0.01)) < UNCOVERED:
            yield "the cells differ"


def differences_in_marks(picture: Picture, ax: Any, frame: Any) -> Iterator[str]:
    """Only along x, since each viewer chooses which point of a cycle to mark."""
    ours = [picture.place(ax, frame, line.get_xydata())[0, 0] for line in ax.lines if is_mark(line)]
    theirs = [x for x, y in picture.marks if frame[0, 1] <= y <= frame[1, 1]]
    if sorted(ours) != pytest.approx(sorted(theirs), abs=REACH):
        yield "the marks differ"


def differences(picture: Picture, figure: Any) -> list[str]:
    ours, theirs = ({plain(one) for one in words if tick_value(one) is None} - {""}
                    for words in (words_of(figure), picture.words))
    found = [f"only one says {one}" for one in ours ^ theirs]
    panels = panels_of(figure)
    frames = [frame for frame in picture.frames if np.ptp(frame[:, 0]) > 30]  # not a bar's
    if panels[0].name == "3d":  # the two look from different sides
        ours, theirs = ({style for style in ink if style[1] != "symbol"}
                        for ink in (ink_of(panels[0], np.asarray), picture.ink))
        return found + [f"only one has {style}" for style in ours ^ theirs]
    assert len(frames) == len(panels)
    return found + [one for ax, frame in zip(panels, frames)
                    for compare in (differences_in_ink, differences_in_cells, differences_in_marks)
                    for one in compare(picture, ax, frame)]


def span(name: str, low: float, high: float, points: int, key: str = "parameter") -> dict[str, Any]:
    return {key: name, "range": [low, high], "points": points}


HENON = {"model": "henon", "bounds": {"x": [-3, 3], "y": [-3, 3]}}
# It preserves area, so its fixed point is neutral up to the flip at K = 4.
KICKED = {"model": {"parameters": {"K": 1}, "equations": {"q": "q + p - K*(q - K/10)",
                                                          "p": "p - K*(q - K/10)"}},
          "start": [0.1, 0], "continuation": {"parameter": "K", "range": [0.5, 6]}}
RUNS = {
    "diagram multipliers": KICKED,
    "diagram exponents multipliers series portrait": {
        "model": {"parameters": {"beta_1": 2}, "let": {"cover": "100*x"},
                  "equations": {"x": "beta_1*x*(1 - x)"}}, "start": [0.4], "orbit": {"steps": 9},
        "continuation": {"parameter": "beta_1", "range": [2, 3.5], "max_period": 2},
        "sweep": span("beta_1", 2, 3.5, 12),
        "figures": {"show": ["cover"], "axes": {"cover": {"label": "Cover (%)", "log": True}}}},
    "fixed-points multipliers series portrait sensitivity basins manifolds": {
        **HENON, "fixed_points": {}, "manifolds": {"length": 3},
        "orbit": {"perturb": 1e-3, "steps": 30},
        "basins": {"x": span("x", -2, 2, 12, "variable"), "y": span("y", -1, 1, 9, "variable")}},
    "sweep shares exponents sweep-3d": {
        **HENON, "sweep": {**span("a", 0.2, 0.6, 6), "from": "all", "starts": 16}},
    "diagram multipliers connections": {**HENON, "parameters": {"a": 1.42}, "continuation": {
        "parameter": "a", "range": [1.42, 1.43], "from": "all", "connections": 2}},
    "diagram circle-rotation circles multipliers": {
        "model": "delayed_logistic", "parameters": {"r": 1.9}, "continuation": {
            "parameter": "r", "range": [1.9, 2.03], "circles": True, "report_at": [2.02]}},
    "multipliers diagram": {"model": "logistic", "parameters": {"r": 3.83}, "continuation": {
        "parameter": "r", "range": [3.8, 3.86], "windows": 3}},
    "diagram curves exponents rotation plane-exponent plane-rotation multipliers": {
        "model": "circle_map", "continuation": {"parameter": "Omega", "range": [-0.5, 0.5]},
        "curves": {"parameter": "K", "range": [0.5, 1]}, "sweep": span("Omega", -0.5, 0.5, 9),
        "plane": {"x": span("Omega", -0.5, 0.5, 8), "y": span("K", 0.5, 1, 5)}},
    # The first cell is superstable, and its exponent infinite.
    "plane plane-exponent": {
        "model": {"parameters": {"a": 2, "b": 1}, "equations": {"x": "a*b*x*(1 - x)"}},
        "start": [0.5], "plane": {"x": span("a", 2, 3.2, 2), "y": span("b", 1, 1.2, 2)}},
    "series portrait orbit-state": {
        "model": {"equations": {"x[i = 1..18, j = 1..16]": "x[i, j]/2 + i + j/10",
                                "y[k = 1..9]": "k^2"}},
        "start": {"x": 0, "y": 0}, "orbit": {"steps": 4}},
}


def both(run: dict[str, Any]) -> bifmap.Result:
    settings = {**run.get("figures", {}), "format": ["svg", "png"]}
    return bifmap.run({**run, "figures": settings}, out="out")


@pytest.mark.parametrize("names", RUNS)
def test_both_show_the_same(names: str, plt: Any) -> None:
    result = both(RUNS[names])
    assert {file.stem for file in Path("out").glob("*.svg")} == set(names.split())
    found = {name: differences(Picture(Path("out", name), plt), result.plot(name))
             for name in names.split()}
    assert [f"{name}: {one}" for name in found for one in found[name]] == []


def test_a_neutral_branch_is_dotted_and_a_spoiled_figure_is_caught(plt: Any) -> None:
    figure = both(KICKED).plot("diagram")
    ax, picture = figure.axes[0], Picture(Path("out/diagram"), plt)
    branch = {line.get_linestyle(): line for line in ax.lines if not is_mark(line)}
    assert {manner: sorted(line.get_xdata()[[0, -1]]) for manner, line in branch.items()} == {
        ":": pytest.approx([0.5, 4]), "--": pytest.approx([4, 6])}
    assert [text.get_text() for text in ax.get_legend().texts] == ["neutral", "unstable"]
    branch[":"].set_linestyle("--")
    ax.get_legend().texts[0].set_text("unstable")
    next(filter(is_mark, ax.lines)).remove()
    assert set(differences(picture, figure)) == {
        "only one says neutral", "only gnuplot has some of ('#0072b2', ':', 2.2)",
        "only Python has some of ('#0072b2', '--', 2.2)", "the marks differ"}
