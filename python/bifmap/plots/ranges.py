"""What an axis spans."""
from __future__ import annotations

from typing import Any

import numpy as np

from .panels import Axis, Panel

ROUNDING = 2**-52
HUGE = 1e150  # differences of greater values overflow in matplotlib
FAR = 1e3  # an orbit so many times the usual size is on its way to overflow
EXTINCT = 1e-6  # of the start
STEEP = 10  # a line that grows so many times by its own size over the axis is near an asymptote
DEEPEST = 1e-12  # of its greatest value, for a logarithmic axis


def _tame_orbits(points: Any, k: int, start: float | None) -> Any:
    """The rows of an orbit follow one another. Those that died out set no usual size."""
    x, values = points[:, 0], points[:, k]
    firsts = np.flatnonzero(np.diff(x, prepend=np.nan) != 0)
    sizes = np.fmax.reduceat(abs(values), firsts)
    alive = sizes[sizes > EXTINCT * abs(start or 0)]
    usual = np.exp(np.log(alive).mean()) if len(alive) else np.inf
    return values[(sizes < FAR * usual).repeat(np.diff(firsts, append=len(x)))]


def _tame_line(points: Any, k: int, along: Axis) -> Any:
    x, values = points[:, 0], points[:, k]
    if along.range is None or len(x) < 2:
        return values
    places, ends = (np.log(v) if along.log else v for v in (x, np.array(along.range)))
    gentle = abs(np.diff(values)) <= STEEP * abs(np.diff(places) / np.diff(ends) * values[1:])
    return values[np.r_[gentle[0], gentle]]


def span(axis: Axis, values: Any) -> tuple[float, float] | None:
    """The least and the greatest of those that the axis can show."""
    values = values[abs(values) < HUGE]
    if axis.log:
        values = values[values > 0]
    if not len(values):
        return None
    low, high = float(values.min()), float(values.max())
    own = abs(axis.start or 0)
    if axis.name and not axis.log and max(high, -low) < ROUNDING * (own or 100 * ROUNDING):
        return -(own or 1), own or 1  # they are zero, and would be lost in rounding the start
    if axis.log and axis.name:
        low = max(low, DEEPEST * high)
    if axis.kind == "exponent":  # it dips without limit at each superstable cycle
        low, high = max(min(low, 0), -max(1, 3 * high)), max(high, 0)
    return low, high


def fitted(panel: Panel, k: int) -> tuple[float, float] | None:
    """Of the layers that count, along one of the panel's axes."""
    counted = [one for one in panel.of_kind("cloud", "fill", "lines", "steps", "points")
               if one.described["fit"] != "none"]
    values = [one.points[:, k] for one in counted if k == 0 or one.described["fit"] == "all"]
    tame = [one for one in counted if k > 0 and one.described["fit"] == "tame"]
    lines = [one.points[line] for one in tame if one.kind == "lines" for line in one.lines()]
    orbits = [one.points for one in tame if one.kind != "lines"]
    with np.errstate(all="ignore"):
        values += [_tame_line(points, k, panel.axes[0]) for points in lines]
        if lines:  # one is steep at a fold too
            values += [mark.points[:, k] for mark in panel.of_kind("mark")]
        if orbits:
            values.append(_tame_orbits(np.concatenate(orbits), k, panel.axes[k].start))
    return span(panel.axes[k], np.concatenate([[], *values]))
