"""A figure as a whole: its Axes, their scales and labels, and the key."""
from __future__ import annotations

import math
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from .layers import GREY, Keys, Painter
from .marks import draw_bands, draw_marks
from .panels import Axis, Binding, Panel, typeset
from .ranges import fitted

MM_PER_INCH = 25.4
KEYS_BESIDE_ONE, KEYS_BESIDE_SEVERAL = 20, 10  # in a column of the key, by the number of panels
LONG_KEY = 24  # characters
NARROW_INCHES = 4.5  # a narrower figure has its key above, in two columns
MARGIN, BAND_HEADROOM = 0.05, 0.14  # of the range
FLAT = 1e-6  # values that differ by this part are drawn as one


def _checked(axes: list[Any], panels: list[Panel]) -> list[Any]:
    if len(axes) != len(panels):
        raise ValueError(f"this figure has {len(panels)} panels, and 'ax' has {len(axes)};"
                         " give an Axes for each, or choose fewer 'variables'")
    if len(panels[0].axes) > 2 and axes[0].name != "3d":
        raise ValueError("this figure needs an Axes with projection='3d', or two 'variables'")
    return axes


def _new_axes(described: dict[str, Any], panels: list[Panel],
              settings: dict[str, Any]) -> list[Any]:
    columns = described["abreast"]
    rows = len(panels) // columns
    width, height = plt.rcParams["figure.figsize"]
    shape = height / width * max(1, 0.4 * rows)
    width = (settings.get("width_mm") or 0) / MM_PER_INCH or width * math.sqrt(columns)
    if width < NARROW_INCHES and settings.get("width_mm"):
        shape += 0.25  # room for the key
    height = (settings.get("height_mm") or 0) / MM_PER_INCH or width * shape / columns**0.75
    _, grid = plt.subplots(rows, columns, sharex=described["shape"] == "stack", squeeze=False,
                           layout="constrained", figsize=(width, height),
                           subplot_kw={"projection": "3d"} if len(panels[0].axes) > 2 else {})
    return list(grid.flat)


def _name(set_label: Any, axis: Axis) -> None:
    own = axis.label is not None
    set_label(axis.label if own else typeset(axis.words), parse_math=not own)


def _padded(ax: Any, panel: Panel, k: int, ends: tuple[float, float]) -> Any:
    scale = getattr(ax, f"{'xyz'[k]}axis").get_transform()
    low, high = scale.transform(np.array(ends))
    width = high - low if high - low > FLAT * abs(high) else abs(high) or 1
    margin = 0 if panel.axes[k].kind == "count" and low < high else MARGIN * width
    headroom = BAND_HEADROOM * width if k == 1 and panel.of_kind("band") else 0
    return scale.inverted().transform(np.array([low - margin, high + margin + headroom]))


def _scale(ax: Any, panel: Panel, k: int, earlier: Any) -> None:
    """The view keeps the `earlier` limits of Axes that the reader has already drawn in."""
    axis, letter = panel.axes[k], "xyz"[k]
    ends, set_limits = fitted(panel, 0 if panel.later else k), getattr(ax, f"set_{letter}lim")
    if axis.log and ax.name != "3d" and (ends or axis.range):
        getattr(ax, f"set_{letter}scale")("log", nonpositive="mask")
    if axis.kind == "count":
        getattr(ax, f"{letter}axis").get_major_locator().set_params(integer=True)
    view = axis.range or (_padded(ax, panel, k, ends) if ends else None)
    if view is not None:
        set_limits(min(*view, *earlier), max(*view, *earlier), auto=None)
    if any(limit is not None for limit in axis.limits):
        set_limits(*axis.limits)


def _draw_panel(ax: Any, panel: Panel) -> list[tuple[int, Keys]]:
    """Returns its entries of the key, with their places there."""
    painter = Painter(ax, panel)
    keys = [(layer.described.get("place_in_key"), getattr(painter, layer.kind)(layer))
            for layer in panel.layers if hasattr(painter, layer.kind)]
    if panel.axes[1].kind == "exponent":
        ax.axhline(0, color=GREY, linewidth=0.6, zorder=1)
    if panel.bar:
        _name(ax.figure.colorbar(painter.bar, ax=ax).set_label, panel.bar)
    return [(place, entries) for place, entries in keys if place is not None]


def _add_key(axes: list[Any], keys: dict[str, Any], outside: bool) -> None:
    """Outside, it lies above if there is a bar beside the panel, or too little room."""
    rows = KEYS_BESIDE_ONE if len(axes) == 1 else KEYS_BESIDE_SEVERAL
    words = list(keys)[:2 * rows]
    place: dict[str, Any] = {"ncol": math.ceil(len(words) / rows)}
    ax = axes[0]
    crowded = len(ax.figure.axes) > 1 or ax.get_aspect() == 1 or max(map(len, words)) > LONG_KEY
    if outside and (ax.figure.get_figwidth() < NARROW_INCHES or (len(axes) == 1 and crowded)):
        place.update(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, ncol=2)
    elif outside:
        ax = axes[ax.get_gridspec().ncols - 1]
        place.update(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
    legend = ax.legend([keys[one] for one in words], [""] * len(words), fontsize="small", **place)
    legend.set_zorder(6)
    for text, one in zip(legend.texts, words):  # legend() drops words that begin with _
        text.set_text(typeset(one))


def draw(described: dict[str, Any], binding: Binding, settings: dict[str, Any], given: Any) -> Any:
    """In the reader's Axes if they are `given`. `settings` is the summary's `figures`."""
    own = given is None
    axes = [] if own else list(np.ravel(given))
    panels = binding.panels(axes)
    axes = _new_axes(described, panels, settings) if own else _checked(axes, panels)
    figure = axes[0].figure
    earlier = [ax.viewLim.get_points().T.copy() if ax.has_data() else [] for ax in axes]
    keys = [entry for ax, panel in zip(axes, panels) for entry in _draw_panel(ax, panel)]
    for i, (ax, panel) in enumerate(zip(axes, panels)):
        for k, axis in enumerate(panel.axes):
            _scale(ax, panel, k, earlier[i][k] if k < len(earlier[i]) else [])
            if k or not own or ax is axes[-1] or described["shape"] != "stack":
                _name(getattr(ax, f"set_{'xyz'[k]}label"), axis)
        letter = f"({chr(ord('a') + i % 26)}) " if own and len(axes) > 1 else ""
        if letter or panel.title:
            ax.set_title((letter + typeset(panel.title or "")).strip(), loc="left",
                         fontsize="medium")
        if described["shape"] == "square":
            ax.set_aspect("equal")
        if own and ax.name == "3d":
            ax.set_box_aspect(None, zoom=0.85)
    ordered = dict(one for _, entries in sorted(keys, key=lambda key: key[0]) for one in entries)
    if ordered:
        _add_key(axes, ordered, own)
    if own:
        figure.align_ylabels(axes)
    if any(panel.of_kind("band", "mark") for panel in panels):
        figure.draw_without_rendering()
    for ax, panel in zip(axes, panels):
        draw_bands(ax, panel)
        draw_marks(ax, panel)
    return figure
