"""Each kind of layer as matplotlib's artists."""
from __future__ import annotations

import math
from typing import Any

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, ListedColormap, LogNorm, Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .panels import Layer, Panel
from .ranges import HUGE, span

GREY, UNDER_LINES = "#888888", "#505050"
DASHES = {"solid": "-", "dashed": "--", "dotted": ":"}
MARKERS = {"disc": "o", "ring": "o", "cross": "x", "triangle": "^", "diamond": "D"}
PALETTES = {"ordered": matplotlib.colormaps["viridis"], "varied": matplotlib.colormaps["turbo"],
            "signed": LinearSegmentedColormap.from_list("", ["#2166ac", "#f7f7f7", "#b2182b"])}
TINT = 0.2  # the opacity of a filled area
LETTER = 8  # in points: a symbol of size 1
KEY_SYMBOL = 5  # the least size of one in the key
VECTOR_DOTS = 2000  # more are drawn as an image in a PDF
MOST_MARKED, MOST_JOINED = 250, 1000  # steps in time
SLICES, LONGEST_CYCLE = 24, 8  # of a cloud in space
EXPONENT_DEPTH = 0.3  # how far a bar reaches below zero for their sake

Keys = list[tuple[str, Any]]  # words, and a sample of what they stand for


def _dot_size(count: int) -> float:
    """In points. The more dots there are, the smaller."""
    return min(6, max(0.6, 30 / math.pow(max(count, 1), 0.4)))


def scale_of_bar(panel: Panel) -> Any:
    """From values to colours."""
    bar = panel.bar
    assert bar
    values = np.concatenate([[], *(one.shades for one in panel.layers if one.shades is not None)])
    low, high = bar.range or span(bar, values) or (0, 1)
    if panel.palette == "signed" and not bar.range:
        high = max(high, min(-low, EXPONENT_DEPTH) if bar.kind == "exponent" else -low) or 1
        low = -high
    low, high = (own if limit is None else limit for own, limit in zip((low, high), bar.limits))
    return ScalarMappable((LogNorm if bar.log and low > 0 else Normalize)(low, high),
                          PALETTES[panel.palette].with_extremes(bad=GREY))


class Painter:
    """Draws the layers of a panel. Each method returns the layer's entries in the key."""

    def __init__(self, ax: Any, panel: Panel) -> None:
        self.ax, self.panel = ax, panel
        self.bar: Any = scale_of_bar(panel) if panel.bar else None

    def _keyed(self, layer: Layer, **style: Any) -> Keys:
        words = layer.described.get("key")
        return [(words, Line2D([], [], **style))] if words else []

    def _plot(self, layer: Layer, points: Any, **style: Any) -> None:
        self.ax.plot(*points.T, label=layer.label, **style)

    def _join(self, layer: Layer, **style: Any) -> Keys:
        """With a gap wherever an angle crosses its seam."""
        turns = [axis.turn or math.inf for axis in self.panel.axes]
        for line in layer.lines():
            points = np.where(np.isinf(layer.points[line]), np.nan, layer.points[line])
            seams = np.flatnonzero((2 * abs(np.diff(points, axis=0)) > turns).any(axis=1))
            style["color"] = (self.bar.to_rgba(layer.shades[line.start]) if layer.colour == "bar"
                              else layer.colour)
            self._plot(layer, np.insert(points, seams + 1, np.nan, axis=0), **style)
        return self._keyed(layer, **style)

    def fill(self, layer: Layer) -> Keys:
        style = {"facecolor": layer.colour, "alpha": TINT, "linewidth": 0}
        for line in layer.lines():
            self.ax.fill(*layer.points[line].T, label=layer.label, **style)
        words = layer.described.get("key")
        return [(words, Patch(**style))] if words else []

    def lines(self, layer: Layer) -> Keys:
        style = layer.described["style"]
        return self._join(layer, linewidth=style["width"], linestyle=DASHES[style["dashes"]])

    def steps(self, layer: Layer) -> Keys:
        """An angle gets no lines, since they would cross its seam."""
        count = len(layer.points)
        joined = np.ptp(layer.points[:, 0]) < MOST_JOINED and not self.panel.axes[1].turn
        marked = count <= MOST_MARKED or not joined
        return self._join(layer, linestyle="-" if joined else "none",
                          linewidth=0.6 if marked else 0.7, marker="o" if marked else "",
                          markersize=min(2.5, _dot_size(count)), markeredgewidth=0,
                          rasterized=count > VECTOR_DOTS)

    def points(self, layer: Layer) -> Keys:
        own, count = layer.described["style"], len(layer.points)
        size = LETTER * own["size"] or _dot_size(count)
        if layer.colour == "bar":
            self.ax.scatter(*layer.points.T, c=layer.shades, s=size**2, linewidths=0, zorder=2,
                            cmap=self.bar.cmap, norm=self.bar.norm, label=layer.label)
            return []
        style = {"color": layer.colour, "linestyle": "none", "marker": MARKERS[own["symbol"]],
                 "markeredgewidth": own["width"] if own["symbol"] in ("ring", "cross") else 0,
                 "fillstyle": "none" if own["symbol"] == "ring" else "full"}
        self._plot(layer, layer.points, markersize=size, rasterized=count > VECTOR_DOTS, **style)
        return self._keyed(layer, markersize=max(size, KEY_SYMBOL), **style)

    def cloud(self, layer: Layer) -> Keys:
        beneath = bool(self.panel.of_kind("lines"))
        points = self._sliced(layer.points) if len(self.panel.axes) > 2 else layer.points
        style = {"color": UNDER_LINES if beneath else layer.colour, "linestyle": "none",
                 "marker": "o", "markeredgewidth": 0, "alpha": 0.5 if beneath else None}
        dots = sum(len(one.points) for one in self.panel.of_kind("cloud"))
        self._plot(layer, points, markersize=_dot_size(dots) / 2 + 0.3, zorder=1,
                   rasterized=len(points) > VECTOR_DOTS, **style)
        return [] if beneath else self._keyed(layer, markersize=KEY_SYMBOL, **style)

    def _sliced(self, points: Any) -> Any:
        """A solid cloud would hide its own shape, so only short cycles are kept at every value."""
        values, orbit, counts = np.unique(points[:, 0], return_inverse=True, return_counts=True)
        kept = counts <= LONGEST_CYCLE
        long = np.flatnonzero(~kept)
        kept[long[np.unique(long * SLICES // len(values), return_index=True)[1]]] = True
        return points[kept[orbit]]

    def cells(self, layer: Layer) -> Keys:
        grids, areas = layer.described["grids"], layer.described["areas"]
        edges = [_edges(**grid) for grid in grids]
        shape = grids[1]["nodes"], grids[0]["nodes"]
        if areas:
            values = layer.shades.reshape(shape)
            style = {"cmap": ListedColormap([area["colour"] for area in areas]),
                     "norm": Normalize(-0.5, len(areas) - 0.5)}
            keys = [(areas[i]["name"], areas[i]["colour"]) for i in np.unique(values)]
        else:
            values = np.full(shape, np.nan)
            i, j = (np.searchsorted(edges[k][1:-1], layer.points[:, k]) for k in (0, 1))
            values[j, i] = layer.shades if len(i) else []
            values = np.ma.masked_invalid(values.clip(-HUGE, HUGE))  # superstable has a value
            style = {"cmap": self.bar.cmap, "norm": self.bar.norm}
            keys = [(layer.described.get("key"), GREY)] if np.ma.is_masked(values) else []
        self.ax.pcolormesh(*edges, values, rasterized=True, zorder=0, **style)
        return [(words, Patch(facecolor=colour, edgecolor=GREY, linewidth=0.5))
                for words, colour in keys if words]


def _edges(range: list[float], nodes: int, log: bool) -> Any:
    """Of the cells round a grid's nodes."""
    if nodes == 1:
        return np.array(range)
    low, high = np.log(range) if log else range
    half = (high - low) / (nodes - 1) / 2
    edges = np.linspace(low - half, high + half, nodes + 1)
    return np.exp(edges) if log else edges
