"""Marks and bands, with their labels. They are drawn last, when a panel has its size."""
from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from .panels import Layer, Panel, typeset

BAND_HEIGHT = 0.02  # of the panel
MOST_SPARED = 6
# In points.
LABEL_ROOM = np.array([26, 12])
BAND_LABEL_ROOM, BAND_STRIP = 14, 15
SPARED_APART, SAME_PLACE = 22, 0.7


def _on_page(ax: Any, points: Any) -> Any:
    return ax.transData.transform(points) * 72 / ax.figure.dpi


def _holds(ax: Any, place: Any) -> bool:
    return bool(ax.bbox.padded(1).contains(*place * ax.figure.dpi / 72))


def draw_bands(ax: Any, panel: Panel) -> None:
    """The widest have the first choice of room for their labels."""
    ends = [(layer, layer.points[:, 0].min(), layer.points[:, 0].max())
            for layer in panel.of_kind("band")]
    taken: list[float] = []
    for layer, low, high in sorted(ends, key=lambda band: float(band[1] - band[2])):
        ax.add_artist(Rectangle((low, 1), high - low, -BAND_HEIGHT, color="#777777", linewidth=0.5,
                                transform=ax.get_xaxis_transform(), label=layer.label))
        middle = (low + high) / 2
        place, = _on_page(ax, [(middle, np.mean(ax.get_ylim()))])
        if _holds(ax, place) and all(abs(place[0] - other) > BAND_LABEL_ROOM for other in taken):
            taken.append(place[0])
            ax.annotate(typeset(layer.described["name"]), (middle, 1), (0, -6), ha="center",
                        va="top", xycoords=("data", "axes fraction"), textcoords="offset points",
                        fontsize="x-small", in_layout=False)


def _roomiest(ax: Any, layer: Layer, others: list[Any]) -> Any:
    """Of its points in sight, the one farthest from the others; or None."""
    def room(point: Any) -> float:
        place = _on_page(ax, point)
        return float(min((np.hypot(*(place - other)) for other in others), default=np.inf))
    return max((point for point in layer.points if _holds(ax, _on_page(ax, point))), key=room,
               default=None)


def draw_marks(ax: Any, panel: Panel) -> None:
    marks: list[tuple[Layer, Any]] = []
    places: list[Any] = []
    for layer in panel.of_kind("mark"):
        point = _roomiest(ax, layer, places)
        if point is None:
            continue
        place = _on_page(ax, point)
        sparing = layer.described.get("sparing")
        alike = [np.hypot(*(place - other)) for (earlier, _), other in zip(marks, places)
                 if (earlier.described.get("sparing") if sparing
                     else earlier.described["name"] == layer.described["name"])]
        if (min(alike, default=np.inf) < (SPARED_APART if sparing else SAME_PLACE)
                or (sparing and len(alike) >= MOST_SPARED)):
            continue
        marks.append((layer, point))
        places.append(place)
        ax.plot(*point[:, None], "o", color="black", markersize=4, zorder=5, label=layer.label,
                scalex=False, scaley=False)
    _label(ax, marks, np.array(places), BAND_STRIP if panel.of_kind("band") else 0)


def _label(ax: Any, marks: list[tuple[Layer, Any]], places: Any, strip: float) -> None:
    """Beside each point, in the first corner where no other label or point is."""
    taken: list[Any] = []
    half = LABEL_ROOM / 2
    for (layer, point), place in zip(marks, places):
        for side in (-1, 1), (1, 1), (1, -1), (-1, -1):
            centre = place + side * (half + 2)
            if (not _holds(ax, centre - half) or not _holds(ax, centre + half + (0, strip))
                    or (abs(places - centre) < half).all(axis=1).any()
                    or any((abs(other - centre) < 2 * half).all() for other in taken)):
                continue
            taken.append(centre)
            ax.annotate(typeset(layer.described["name"]), tuple(point), (3 * side[0], 3 * side[1]),
                        textcoords="offset points", ha="left" if side[0] > 0 else "right",
                        va="bottom" if side[1] > 0 else "top", fontsize="small", zorder=6,
                        in_layout=False)
            break
