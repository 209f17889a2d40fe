"""Figures in two parameters."""
from __future__ import annotations

from typing import Any

import matplotlib
from matplotlib.colors import TwoSlopeNorm

from .canvas import GREY, VIOLET, Canvas, colour, pale, stretches

CURVES = {"PD": 0, "NS": 1, "LP": 2, "BP": 3, "HOM": 4, "HET": 5}
PERIODS = {1: "#9ecae1", 2: "#a1d99b", 3: "#fdae6b", 4: "#3fa56b", 5: "#e7969c", 6: "#d9730d",
           7: "#b5a25a", 8: "#3f7fbf"}
KINDS = {"cycle": ("longer period", "#66c2c2"), "circle": ("circle", "#f0e442"),
         "chaos": ("chaos", "#404040"), "unsettled": ("unsettled", "#bdbdbd"),
         "strange": ("strange", "#8c564b"),
         "repelling": ("not attracting", VIOLET), "escaped": ("escaped", "white")}


def _panel(c: Canvas) -> tuple[Any, Any]:
    table = c.table("plane")
    return c.panels(table.columns[0], [table.columns[1]])[0], table


def _kinds(c: Canvas, ax: Any, table: Any, strength: float) -> None:
    kind, period = c.column(table, "kind"), c.column(table, "period")
    values = kind.mask(period.isin(list(PERIODS)), period).mask(
        c.column(table, "attracting").eq(False) & kind.ne("escaped"), "repelling")
    looks: dict[Any, tuple[str, str]] = {p: (f"period {p}", face) for p, face in PERIODS.items()}
    looks.update(KINDS)
    present = set(values)
    c.classes(ax, table, values, {value: (label, pale(face, strength))
                                  for value, (label, face) in looks.items() if value in present})


def plane(c: Canvas) -> None:
    _kinds(c, *_panel(c), strength=1)


def exponent(c: Canvas) -> None:
    ax, table = _panel(c)
    values = c.column(table, "lyapunov_1").where(c.column(table, "attracting").eq(True))
    # Exponents fall without limit near superstable cycles, which would take up the whole scale.
    low, high = values.quantile(0.02), values.max()
    norm = TwoSlopeNorm(0, low if low < 0 else -1, high if high > 0 else 1)
    shades = matplotlib.colormaps["RdBu_r"].with_extremes(bad=GREY)
    ax.figure.colorbar(c.cells(ax, table, values, cmap=shades, norm=norm), ax=ax, extend="min",
                       label="largest Lyapunov exponent").ax.set_yscale("linear")


def rotation(c: Canvas) -> None:
    ax, table = _panel(c)
    name = next(name for name in table.columns[2:] if name.startswith("rotation_"))
    ax.figure.colorbar(c.cells(ax, table, table[name]), ax=ax, label="rotation (turns a step)")


def curves(c: Canvas) -> None:
    names = c.summary["curves"][0]["parameters"]
    behind = c.table("plane") if "plane" in c.summary else None
    if behind is not None and set(behind.columns[:2]) == set(names) and len(behind):
        names = list(behind.columns[:2])
    else:
        behind = None
    ax, = c.panels(names[0], names[1:])
    for curve in c.summary["curves"]:
        table, kind = c.table(curve["file"]), curve["type"]
        shade = colour(CURVES[kind]) if kind in CURVES else "black"
        words = [word if word in ("supercritical", "subcritical") else None
                 for word in c.column(table, "criticality")]
        for word, rows in stretches(words):
            label = "tongue" if curve.get("rotation") else f"{kind}, {word}" if word else kind
            c.line(ax, table.iloc[rows], names, label, color=shade,
                   linestyle="--" if word == "subcritical" else "-",
                   linewidth=1.6 if curve["period"] == 1 else 0.9)
    for point in c.summary["special_points"]:
        if point.get("curve") is not None:
            c.mark(ax, point["parameters"][names[0]], point["parameters"][names[1]], point["type"])
    tongues = {curve["rotation"]: curve for curve in c.summary["curves"] if curve.get("rotation")}
    for ratio, curve in tongues.items():
        table = c.table(curve["file"])
        x, y = table[names].iloc[-1 if curve["ends"][1] == "joined" != curve["ends"][0] else 0]
        c.label(ax, x, y, ratio)
    if behind is not None:
        _kinds(c, ax, behind, strength=0.4)
