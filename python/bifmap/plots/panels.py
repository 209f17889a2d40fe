"""A figure's description, bound to the quantities that a reader wants and read into arrays."""
from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

MOST_LISTED = 20  # names in a message
SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")


def typeset(words: str) -> str:
    """The program's own words, with their subscripts and superscripts in matplotlib's markup."""
    def script(found: re.Match[str]) -> str:
        return rf"${found[1]}{{\mathdefault{{{found[2].replace('−', '-')}}}}}$"
    return SCRIPT.sub(script, words)


@dataclass
class Axis:
    kind: str
    words: str
    name: str | None = None  # of the model's parameter or quantity
    label: str | None = None  # the user's own words, which have no markup
    range: Sequence[float] | None = None
    log: bool = False
    limits: Sequence[float | None] = (None, None)
    turn: float = 0
    start: float | None = None


@dataclass
class Layer:
    """`points` has a row for each and a column for each axis. `ends` are those of its lines."""

    described: dict[str, Any]
    colour: str
    points: Any
    ends: Any
    shades: Any = None  # each point's value on the bar, or each cell's area

    @property
    def kind(self) -> str:
        return str(self.described["kind"])

    @property
    def label(self) -> str | None:
        return self.described.get("label", self.described.get("name"))

    def lines(self) -> Iterator[slice]:
        return map(slice, [0, *self.ends], self.ends)


@dataclass
class Panel:
    axes: list[Axis]
    bar: Axis | None
    palette: str
    title: str | None
    later: bool  # y is the quantity of x, one step later
    layers: list[Layer] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Layer]:
        return [layer for layer in self.layers if layer.kind in kinds]


def _overlaid(panels: list[Panel]) -> Panel:
    """Panels that their colours tell apart, in one. The key takes over their labels."""
    x, y = panels[0].axes
    layers = [replace(layer, described={**layer.described, "key": one.axes[1].words,
                                        "place_in_key": place})
              for place, one in enumerate(panels) for layer in one.layers]
    return replace(panels[0], axes=[x, replace(y, words="")], layers=layers)


class Binding:
    """`root` is the library's JSON, `columns` its bytes, and `figure` one of its figures."""

    def __init__(self, root: dict[str, Any], columns: bytes, figure: dict[str, Any],
                 variables: Sequence[str] | None) -> None:
        self._root, self._columns, self._figure = root, columns, figure
        self._chosen = variables is not None
        self._shown = figure["usual"] if variables is None else [*map(str, variables)]
        known = root["quantities"]
        for name in self._shown or [""]:
            if name not in known:
                raise ValueError(f"there is no variable {name!r}; the model has "
                                 + ", ".join(known[:MOST_LISTED])
                                 + ", ..." * (len(known) > MOST_LISTED))

    def panels(self, given: list[Any]) -> list[Panel]:
        """`given` are the reader's own Axes, if any."""
        described, offered = self._figure["panels"], len(given)
        if not self._chosen and given and given[0].name == "3d":  # it asks for a third quantity
            self._chosen = True
            self._shown = list(dict.fromkeys([*self._shown, *self._root["quantities"]]))[:3]
        # Where a stack has room for one quantity only, a reader may ask for more.
        more = self._figure["shape"] == "stack" and (self._chosen or offered > len(described))
        made: list[Panel] = []
        for one in described:
            repeated = one["y"]["kind"] == "each" or (more and one["y"]["kind"] == "shown")
            for k, shown in enumerate([[name] for name in self._shown] if repeated
                                      else [self._shown]):
                hues = self._root["hues"]
                made.append(self._panel(one, shown, hues[len(made) % len(hues)]))
                if k:  # bands lie along the top of the figure
                    made[-1].layers = [layer for layer in made[-1].layers if layer.kind != "band"]
        apart = all(one["y"]["kind"] == "number" and layer.get("style", {}).get("colour") == "panel"
                    for one in described for layer in one["layers"])
        return [_overlaid(made)] if offered == 1 < len(made) and apart else made

    def _column(self, where: dict[str, Any]) -> Any:
        values = np.frombuffer(self._columns, where["type"], where["count"], where["at"])
        return values.repeat(self._column(where["repeats"])) if "repeats" in where else values

    def _axis(self, described: dict[str, Any] | None, shown: Sequence[str]) -> Axis | None:
        if described is None or described.get("slot", 0) >= len(shown):
            return None
        fields = dict(described)
        if "slot" in fields:
            fields["name"] = shown[fields.pop("slot")]
            if fields["name"] != described["name"]:
                fields["range"] = None
        return Axis(**{**fields, **self._root["names"].get(fields.get("name"), {})})

    def _panel(self, described: dict[str, Any], shown: Sequence[str], hue: str) -> Panel:
        of_states = described["x"]["kind"] == "shown"
        third = described["z"]
        if of_states and self._chosen and not third:
            third = {**described["y"], "slot": 2}
        x, y, z, bar = (self._axis(one, shown)
                        for one in (described["x"], described["y"], third, described["bar"]))
        assert x
        later = y is None
        y = y or replace(x, words=f"{x.words}, one step later",
                         label=x.label and f"{x.label}, one step later")
        panel = Panel([x, y, z] if z else [x, y], bar, described["palette"], described["title"],
                      later)
        for one in described["layers"]:
            # The points of a line in the plane are no orbit, so they have no next step.
            layer = None if later and one["kind"] == "lines" else self._layer(one, panel.axes, hue)
            if layer and later:
                layer.points[:, 1] = np.roll(layer.points[:, 0], -1)
                layer.points[layer.ends - 1, 1] = math.nan
            if layer and layer.kind == "points" and one.get("closed"):
                layer.points = np.delete(layer.points, layer.ends - 1, axis=0)
            panel.layers += [layer] if layer else []
        if (later and not panel.layers) or (third and not z and not of_states):
            raise ValueError("this figure needs two 'variables'")
        return panel

    def _layer(self, described: dict[str, Any], axes: list[Axis], hue: str) -> Layer | None:
        """None if it lacks one of the panel's coordinates."""
        colour = described.get("style", {}).get("colour")
        ends = np.cumsum(self._column(described["lines"]), dtype=int)
        shades = described.get("cells") or described.get("bar")
        layer = Layer(described, hue if colour == "panel" else colour, np.empty((0, len(axes))),
                      ends, shades and self._column(shades))
        if len(ends):
            columns = [described.get("shown", {}).get(axis.name) if axis.kind in ("shown", "each")
                       else described.get(letter) for letter, axis in zip("xyz", axes)]
            if None in columns:
                return None
            layer.points = np.column_stack([self._column(one) for one in columns])
        return layer
