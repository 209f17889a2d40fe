"""Figures in the space of states, and in that of multipliers."""
from __future__ import annotations

import re
from typing import Any

import pandas as pd
from matplotlib.patches import Circle

from .canvas import GREY, Canvas, colour, pale

MARKS = {"sink": {"marker": "o", "color": colour(0)}, "saddle": {"marker": "X", "color": colour(1)},
         "source": {"marker": "^", "color": colour(2)}}
OTHER_MARK = {"marker": "s", "color": GREY}
MOST_MULTIPLIERS = 24
FAR_MULTIPLIER = 3  # the view ends here, so that the unit circle stays large


def _space(c: Canvas) -> tuple[Any, list[str]]:
    """A panel for the variables. With only one, the second axis is its next value."""
    names = c.variables[:3] if len(c.variables) > 1 else [*c.variables, "next value"]
    return c.panels(names[0], names[1:2], *names[2:])[0], names


def _with_next(table: Any, names: list[str], closed: bool) -> Any:
    if names[1] in table:
        return table
    values = list(table[names[0]])
    later = values[1:] + (values[:1] if closed else [None])
    return table.assign(**{names[1]: later[:len(values)]})


def _outlines(c: Canvas, ax: Any, names: list[str], at_parameters: bool) -> None:
    tables = [c.table(circle["outlines"]) for circle in c.summary.get("circles", [])
              if circle.get("outlines")]
    values = sorted({value for table in tables for value in table.iloc[:, 0]})
    for table in tables:
        parameter = table.columns[0]
        for _, rows in table.groupby([c.column(table, "row"), c.column(table, "phase")]):
            value, kind = rows.iloc[0, 0], c.column(rows, "stability").iloc[0]
            stable = kind == "stable"
            if not at_parameters or value == c.summary["parameters"][parameter]:
                label = "circle" if at_parameters else f"{c.title(parameter)} = {value:.6g}"
                c.line(ax, pd.concat([rows, rows[:1]]), names, label + f", {kind}" * (not stable),
                       color=colour(1 if at_parameters else values.index(value)),
                       linestyle="-" if stable else "--", linewidth=1.1)


def circles(c: Canvas) -> None:
    if len(c.variables) < 2:
        raise ValueError("this figure needs two 'variables'")
    _outlines(c, *_space(c), at_parameters=False)


def portrait(c: Canvas) -> None:
    ax, names = _space(c)
    c.dots(ax, _with_next(c.table("orbit"), names, closed=False), names, "orbit", color=colour(0),
           zorder=3)
    if set(names) <= set(c.summary["model"]["variables"]):
        _outlines(c, ax, names, at_parameters=True)


def fixed_points(c: Canvas) -> None:
    ax, names = _space(c)
    for point in c.summary["fixed_points"]:
        states = pd.DataFrame(point.get("cycle") or [point["state"]])
        c.dots(ax, _with_next(states, names, closed=True), names, point["stability"], markersize=8,
               **MARKS.get(point["stability"], OTHER_MARK))


def multipliers(c: Canvas) -> None:
    ax, = c.panels("real part", ["imaginary part"])
    ax.add_patch(Circle((0, 0), 1, fill=False, color="black", linewidth=0.8))
    names = ["re", "im"]
    for branch in c.summary.get("branches", []):
        table = c.table(branch["file"])
        parts = [name for name in table if re.fullmatch(r"multiplier_\d+_(re|im)_*", name)]
        pairs = table[parts[:2 * MOST_MULTIPLIERS]].to_numpy(float).reshape(-1, 2)
        periods = sorted({other["period"] for other in c.summary["branches"]})
        c.dots(ax, pd.DataFrame(pairs, columns=names), names, f"period {branch['period']}",
               color=colour(periods.index(branch["period"])), markersize=2,
               zorder=2 + 1 / branch["period"])
    for point in c.summary.get("fixed_points", []):
        c.dots(ax, pd.DataFrame(point["multipliers"] or [], columns=names), names,
               point["stability"], markersize=7, zorder=4,
               **MARKS.get(point["stability"], OTHER_MARK))
    ax.autoscale_view()
    ax.set(aspect="equal", **{f"{letter}lim": (max(low, -FAR_MULTIPLIER), min(high, FAR_MULTIPLIER))
                              for letter, (low, high) in zip("xy", (ax.get_xlim(), ax.get_ylim()))})


def _attractor_label(attractor: dict[str, Any]) -> str:
    kind = f"period {attractor['period']}" if attractor["period"] else attractor["kind"]
    return f"{attractor['id']}: {kind}"


def _attractors(c: Canvas, ax: Any, names: list[str]) -> None:
    for attractor in c.summary["attractors"]:
        table, cycle = c.table("attractor-points"), attractor["kind"] == "cycle"
        rows = table[c.column(table, "attractor") == attractor["id"]]
        edge = {"markeredgewidth": 0.6, "markeredgecolor": "black"} if cycle else {}
        c.dots(ax, _with_next(rows, names, cycle), names, _attractor_label(attractor),
               color=colour(attractor["id"] - 1), zorder=3, **edge)


def attractors(c: Canvas) -> None:
    _attractors(c, *_space(c))


def _basin_cells(c: Canvas, ax: Any, table: Any) -> None:
    ids = c.column(table, "attractor")
    looks = {a["id"]: (_attractor_label(a), pale(colour(a["id"] - 1)))
             for a in c.summary["attractors"]}
    looks.update({-1: ("escaped", pale("white")), 0: ("undecided", pale("black"))})
    present = set(ids)
    c.classes(ax, table, ids, {i: look for i, look in looks.items() if i in present})


def _manifolds(c: Canvas, ax: Any, names: list[str]) -> None:
    def pieces(file: str, label: str, **style: Any) -> None:
        table = c.table(file)
        for _, rows in table.groupby(c.column(table, "piece")):
            c.line(ax, rows, names, label, linewidth=0.7, **style)

    for manifold in c.summary["manifolds"]:
        pieces(manifold["file"], f"{manifold['kind']} manifold",
               color="black" if manifold["kind"] == "stable" else colour(1), zorder=3.5)
    critical = c.summary.get("critical_curve")
    if critical:
        pieces(critical["file"], "critical curve", color=colour(2), linestyle=":")
        pieces(critical["image"], "its image", color=colour(2), linestyle="--")
    c.dots(ax, pd.DataFrame([manifold["saddle"] for manifold in c.summary["manifolds"]]), names,
           "saddle", color="white", markeredgecolor="black", markeredgewidth=1, zorder=4)


def manifolds(c: Canvas) -> None:
    _manifolds(c, *_space(c))


def basins(c: Canvas) -> None:
    table = c.table("basins")
    names = list(table.columns[:-1])
    if len(names) == 1:
        ax, = c.panels(names[0], [""])
        ax.set_yticks([])
        _basin_cells(c, ax, table.assign(**{"": 0})[[names[0], "", table.columns[-1]]])
    else:
        ax, = c.panels(names[0], names[1:])
        _basin_cells(c, ax, table)
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    if len(names) == 2:
        _attractors(c, ax, names)
        if c.summary.get("manifolds") and len(c.summary["model"]["variables"]) == 2:
            _manifolds(c, ax, names)
