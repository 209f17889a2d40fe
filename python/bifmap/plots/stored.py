"""Figure data for results that were stored without any, from their summary and tables.

It reads results format 1, as either release wrote it, and describes what the library would in the
form of docs/library.md. test_stored.py compares the two. Only `describe` needs pandas.
"""
from __future__ import annotations

import cmath
import itertools
import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

Data = dict[str, Any]

KINDS = "cells", "cloud", "lines", "steps", "points", "band", "mark"  # from the bottom up
BLACK, GREY, VIOLET = "#000000", "#999999", "#7a1fa2"
HUES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", BLACK]
STRAY: Data = {"colour": "#8a7fbf", "width": 0.6, "symbol": "cross", "size": 0.5}
STROKES = {"stable": (1.8, "solid"), "neutral": (2.2, "dotted"), "unstable": (0.9, "dashed")}
SYMBOLS = {"sink": "disc", "saddle": "triangle", "source": "ring", "non-hyperbolic": "diamond",
           "singular": "cross"}
CURVES = {"LP": ("fold", "#007a58"), "PD": ("flip", "#c24e00"), "NS": ("Neimark-Sacker", "#00609c"),
          "BP": ("branch point", BLACK), "BC": ("border collision", "#8a2b8f"),
          "HOM": ("homoclinic tangency", "#6b4a00"), "HET": ("heteroclinic tangency", "#4b4b8f")}
FATES = {"escapes": "#ffffff", "period 1": "#cfe6f7", "period 2": "#8fd6c2", "period 3": "#ffc4d0",
         "period 4": "#d3de7a", "longer": "#f3e6ab", "circle": "#77aadd", "chaos": "#f2a488",
         "unsettled": "#bbbbbb", "not attracting": "#a9a3c4", "strange": "#8c564b",
         "no period": "#f2a488"}  # the first release told no kinds apart
BASINS = "#b5d8f0 #f8c9a6 #aee3cb #efc6dd #f3e9a0 #c9c2ec #d3e59a #f4aaaa #a6e6e8 #dcc7ae #5f6b7a"
ATTRACTORS = ("#004f80 #a03c00 #00614a #8f2f68 #7a6400 #43318f #4a6600 #9c1616 #00656b #5e4021 "
              "#000000")
GREEK = dict(zip(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
    .split(), "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"))
OF_WHOLE_STATES = "attractors", "basins", "circles", "fixed-points", "manifolds"  # with no `let`
NEUTRAL_MARGIN = 1e-6  # a double multiplier is known to half the digits
MOST_PANELS, MOST_PHASES, MOST_KEYED, MOST_BRANCHES, MOST_WINDOWS = 3, 4, 6, 8, 10
LONGEST_DRAWN, MOST_MULTIPLIERS, MOST_LARGE = 32, 50, 60
DOTS_IN_LINE, MOST_DOTS = 220, 2000  # of a branch's multipliers


def offered(summary: Data, tables: Mapping[str, bytes]) -> list[str]:
    """The names of the figures, with the main one first."""
    def has(stem: str, column: str = "") -> bool:
        found = re.match(rb"(.*)\n.", tables.get(stem, b""))
        return found is not None and f",{column}".encode() in found[1]

    get = summary.get
    offers = {
        "curves": get("curves"), "diagram": get("branches") or has("sweep"),
        "manifolds": get("manifolds"), "basins": has("basins"), "plane": has("plane"),
        "plane-exponent": has("plane"), "plane-rotation": has("plane", "rotation_"),
        "sweep": has("sweep"), "exponents": has("sweep"),
        "sweep-3d": has("sweep") and len(summary["model"]["variables"]) > 1,
        "rotation": has("sweep", "rotation_"), "shares": has("sweep-attractors"),
        "series": has("orbit"), "portrait": has("orbit"),
        "sensitivity": has("orbit") and "orbit-neighbours" in tables,
        "fixed-points": get("fixed_points"), "multipliers": get("branches") or get("fixed_points"),
        "attractors": get("attractors"),
        "circles": any(one.get("outlines") for one in get("circles", [])),
        "circle-rotation": get("circles"), "windows": get("windows"),
        "connections": get("connections")}
    return [*filter(offers.get, offers), *(stem for stem in tables if stem.startswith("tangency-")),
            *filter(re.compile(r"point-|branch-\d+-row-|orbit-state").match, tables)]


def describe(name: str, summary: Data, stems: list[str],
             table: Callable[[str], Any]) -> tuple[Data, bytes]:
    """The JSON and the bytes of one figure that is `offered`. `table` reads a DataFrame."""
    made = _Figure(name, summary, stems, table)
    method = "tangency" if name.startswith("tangency-") else name.replace("-", "_")
    getattr(made, method, made.state)()
    for panel in made.figure["panels"]:
        panel["layers"].sort(key=lambda one: (KINDS.index(one["kind"]),
                                              one["style"]["width"] * (one["kind"] == "lines")))
    return made.root, bytes(made.bytes)


def _words(name: str) -> str:
    """Greek, with digits, indices and delays as a subscript."""
    found = re.fullmatch(r"(.[^_\[(]*?)(?:_([^\[(]*)|(\d*))([\[(].*)?", name)
    assert found
    below = re.findall(r"[^][(),_]+", ",".join(filter(None, found.groups()[1:])).replace("-", "−"))
    return GREEK.get(found[1], found[1]) + f"_{{{','.join(below)}}}" * bool(below)


def _number(value: float, digits: int) -> str:
    text = re.sub(r"e\+?(-?)0*(\d+)", r"×10^{\1\2}", f"{value:.{digits}g}")
    return text.replace("-", "−")


def _axis(words: str, kind: str = "number", **more: Any) -> Data:
    return {"kind": kind, "words": words, **more}


def _frame(rows: Any, columns: Any = None) -> Any:
    import pandas
    return pandas.DataFrame(rows, columns=columns)


def _pairs(*points: Any) -> Any:
    return _frame(points, ["x", "y"])


def _groups(table: Any, by: Any) -> list[Any]:
    return [rows for _, rows in table.groupby(by, sort=False)]


def _runs(table: Any, wanted: Iterable[bool], more: int = 1) -> list[Any]:
    """The rows of each run of wanted steps; or, with no `more`, each run of wanted rows."""
    runs = ([i for i, _ in run] for yes, run
            in itertools.groupby(enumerate(wanted), lambda one: one[1]) if yes)
    return [table.iloc[run[0]:run[-1] + 1 + more] for run in runs]


def _is_even(values: Any) -> bool:
    steps = values.diff()[1:]
    return all(math.isclose(step, steps.iloc[0], rel_tol=1e-6) for step in steps)


class _Figure:
    """Each public method describes the figure of its name."""

    def __init__(self, name: str, summary: Data, stems: list[str],
                 table: Callable[[str], Any]) -> None:
        self.name, self.summary, self._stems, self._read = name, summary, stems, table
        model, settings = summary["model"], summary.get("figures", {})
        own = [*(f"{array}_{norm}" for norm in ("mean", "max", "min", "rms")
                 for array in model.get("arrays", {})), *model["variables"]]
        self._lets = [one for one in settings.get("show", []) if one not in own
                      and name not in OF_WHOLE_STATES and not name.startswith("tangency-")]
        known = list(dict.fromkeys([*own, *self._lets]))
        usual = [one for one in settings.get("show", []) if one in known]
        if len(usual) < (2 if name in (*OF_WHOLE_STATES, "sweep-3d") else 1):
            usual = known[:MOST_PANELS]
        self._names = {one: {"words": _words(one), "turn": model.get("angles", {}).get(one, 0),
                             **{key: value for key, value
                                in settings.get("axes", {}).get(one, {}).items()
                                if value is not None}}
                       for one in [*known, *summary["parameters"]]}
        self.figure: Data = {"name": name, "shape": "stack", "abreast": 1, "usual": usual,
                             "panels": []}
        self.root: Data = {"figures": [self.figure], "quantities": known, "names": self._names,
                           "hues": HUES}
        self.bytes = bytearray()
        self._keyed: set[str] = set()
        self._places = itertools.count()
        self._branches = summary.get("branches", [])
        self._along = self._branches[0]["parameter"] if self._branches else ""
        self._points = summary.get("special_points", [])

    def _table(self, file: str) -> Any:
        """With the columns that only `figures: show` has. A branch has them for every phase."""
        table = self._read(file).rename(columns={name: name + "_" for name in self._lets})
        stem = "shown-" + file.removesuffix(".csv").removesuffix("-cycles")
        if not self._lets or stem not in self._stems:
            return table
        shown = self._read(stem)
        if len(shown) != len(table):
            shown = shown[self._own(shown, "phase") == 0]
        return table.assign(**{name: shown[name].to_numpy() for name in self._lets})

    def _own(self, table: Any, name: str) -> Any:
        """One of the program's columns, whose heading gives way to a name of the model."""
        while name in self._names and name + "_" in table:
            name += "_"
        return table.get(name)

    def _column(self, values: Any, kind: str = "<f8") -> Data:
        at = len(self.bytes)
        self.bytes += values.to_numpy(kind).tobytes()
        return {"type": kind, "at": at, "count": len(values)}

    def _is_log(self, name: str, values: Iterable[float]) -> bool:
        """The summary does not say which of the analyses asked for it."""
        return name in self.summary.get("log_axes", []) and all(one > 0 for one in values)

    def _parameter(self, name: str, *tables: Any) -> Data:
        """The summary has no ranges, so it spans the tables."""
        ends = [end for table in tables if len(table)
                for end in (table[name].min(), table[name].max())]
        return {"kind": "parameter" if name in self.summary["parameters"] else "variable",
                "name": name, "log": self._is_log(name, ends),
                "range": [min(ends), max(ends)] if len(set(ends)) > 1 else None}

    def _slot(self, slot: int, kind: str = "shown") -> Data:
        return {"kind": kind, "slot": slot, "name": None}

    def _panel(self, x: Data, y: Data | None = None, **more: Any) -> None:
        """Later layers go into it. Without a `y`, there is one for each quantity."""
        self.figure["panels"].append({"x": x, "y": y or self._slot(0, "each"), "z": None,
                                      "bar": None, "palette": "ordered", "title": None,
                                      "layers": [], **more})

    def _space(self, third: bool = True) -> None:
        self.figure["shape"] = "plane"
        self._panel(self._slot(0), self._slot(1), z=self._slot(2) if third else None)

    def _layer(self, kind: str, pieces: Iterable[Any], name: str | None = None, *,
               keyed: bool = True, manner: str | None = None, colour: str = BLACK, width: float = 1,
               dashes: str = "solid", symbol: str = "disc", size: float = 0, **more: Any) -> bool:
        """A line for each piece of a table. False if they are all empty.

        `x`, `y` and `bar` name the program's columns, for axes without a name of the model.
        """
        import pandas
        pieces = [rows.iloc[[*range(len(rows)), 0]] if more.get("closed") else rows
                  for rows in pieces if len(rows)]
        if not pieces and kind != "cells":
            return False
        panel = self.figure["panels"][-1]
        layer: Data = {"kind": kind, "name": name, "fit": "all", **more,
                       "lines": self._column(pandas.Series(map(len, pieces), dtype=int), "<u4"),
                       "style": {"colour": colour, "width": width, "dashes": dashes,
                                 "symbol": symbol, "size": size}}
        rows = pandas.concat(pieces) if pieces else _frame([])
        for key in "x", "y", "bar":
            heading = (panel[key] or {}).get("name")
            values = rows.get(heading) if heading and key not in more else self._own(
                rows, more.get(key, key if key != "bar" else ""))
            layer[key] = None if values is None else self._column(values)
        if "slot" in panel["y"]:
            layer["shown"] = {one: self._column(rows[one]) for one in self.root["quantities"]
                              if one in rows}
        if kind not in ("band", "mark"):
            name, manner = name if keyed else None, None if manner in self._keyed else manner
            key_words = (f"{name}, {manner}" if name and manner
                         else name if name and name not in self._keyed else manner)
            self._keyed.update(filter(None, (name, manner)))
            layer.update(key=key_words, place_in_key=next(self._places))
        # Of two alike, the earlier lies on top; marks keep their order.
        panel["layers"].insert(len(panel["layers"]) if kind in ("band", "mark") else 0, layer)
        return True

    def _mark(self, rows: Any, code: str, period: int = 1, **more: Any) -> None:
        self._layer("mark", [rows], code + f"_{{{period}}}" * (period > 1), label=code, **more)

    def _grid(self, values: Any) -> Data:
        nodes = values.drop_duplicates().sort_values()
        margin = 0.5 * (len(nodes) == 1)
        return {"range": [nodes.min() - margin, nodes.max() + margin], "nodes": len(nodes),
                "log": not _is_even(nodes) if len(nodes) > 2
                else self._is_log(values.name, [nodes.min() - margin])}

    def _areas(self, x: Any, y: Any, words: Any, colours: dict[str, str]) -> None:
        """Cells that an interrupted run did not reach are blank."""
        places = {name: i for i, name in enumerate(colours)}
        cells = words.map(places).set_axis([y, x]).unstack().fillna(len(places)).stack()
        self._layer("cells", [], grids=[self._grid(x), self._grid(y)],
                    cells=self._column(cells, "u1"),
                    areas=[{"name": name, "colour": colour}
                           for name, colour in [*colours.items(), ("", "#ffffff")]])

    def _shades(self, table: Any, rows: Any, axes: Any, name: str | None, **more: Any) -> None:
        self._layer("cells", [rows], name, grids=[self._grid(table[one]) for one in axes], areas=[],
                    **more)

    def _attracts(self, table: Any) -> Any:
        stated = self._own(table, "attracting")
        return self._own(table, "escaped_at").isna() if stated is None else stated.eq(True)

    def _multipliers(self, table: Any) -> list[Any]:
        """A complex column for each."""
        return [self._own(table, f"{stem}_re") + 1j * self._own(table, f"{stem}_im")
                for stem in itertools.takewhile(lambda stem: f"{stem}_re" in table,
                                                (f"multiplier_{i}" for i in itertools.count(1)))]

    def _in_full(self, period: int) -> bool:
        """Whether the unstable parts and the special points of such cycles are drawn."""
        return period == self._branches[0]["period"] or (
            period <= LONGEST_DRAWN and len(self.summary.get("windows", [])) <= MOST_WINDOWS)

    def _strokes(self, table: Any) -> list[str]:
        """A step is stable if either of its rows is, and neutral if both are."""
        stability = self._own(table, "stability")
        neutral = stability.eq("non-hyperbolic") & (
            "neutral_stretch" in self.summary.get("warning_codes", ["neutral_stretch"]))
        for multiplier in self._multipliers(table):
            neutral &= ~(abs(multiplier) > 1 + NEUTRAL_MARGIN)
        rows = list(zip(stability.eq("sink"), neutral))
        return ["stable" if a or b else "neutral" if c and d else "unstable"
                for (a, c), (b, d) in zip(rows, rows[1:])]

    def _branch(self, branch: Data, table: Any, states: Any, fit: str) -> None:
        def octave(period: int) -> int:
            return math.floor(math.log2(period / self._branches[0]["period"]))

        period, periods = branch["period"], {one["period"] for one in self._branches}
        near = sorted(one for one in periods if octave(one) == octave(period))
        hue = octave(period) if len(periods) > 1 else branch["id"] - 1
        name = (f"branch {branch['id']}" if len(periods) == 1 else f"period {period}"
                if len(near) == 1 else f"periods {near[0]}–{near[-1]}")
        strokes, colour = self._strokes(table), HUES[hue % len(HUES)]
        for manner, (width, dashes) in STROKES.items():
            if self._in_full(period) or (manner != "unstable" and period <= LONGEST_DRAWN):
                pieces = [rows for phase in range(period) for rows
                          in _runs(states.iloc[phase::period], map(manner.__eq__, strokes))]
                self._layer("lines", pieces, name, manner=manner, colour=colour, width=width,
                            keyed=len(self._branches) > 1 and 0 <= hue < len(HUES), dashes=dashes,
                            label="fixed points" if period == 1 else f"period {period}",
                            fit=fit or ("tame" if "diverged" in branch["ends"] else "all"))
        if len(table) == 1 and self._in_full(period):
            self._layer("points", [states], colour=colour)

    def _circle(self, circle: Data, table: Any, phases: list[Any], name: str, **more: Any) -> None:
        """A special point's row takes after the next."""
        kinds = self._own(table, "type")
        rows = list(zip(self._own(table, "stability").eq("stable"), kinds.notna()))
        stable = [b or (a and not special) for (a, special), (b, _) in zip(rows, rows[1:])]
        for manner in "stable", "unstable":
            wanted = [one == (manner == "stable") for one in stable]
            self._layer("lines", [run for phase in phases for run in _runs(phase, wanted)], name,
                        width=STROKES[manner][0], dashes=STROKES[manner][1], **more)
        for row in table.index[kinds.eq("LPC")]:
            self._mark(phases[0].iloc[[row]], "LPC", circle["period"], y=more.get("y", ""))

    def diagram(self) -> None:
        if not self._branches:
            return self.sweep()
        tables = [self._table(one["file"]) for one in self._branches]
        states = [self._table(one["cycles"]) if one.get("cycles") else table
                  for one, table in zip(self._branches, tables)]
        swept = [table for table in map(self._table, ["sweep"] * ("sweep" in self.summary))
                 if table.columns[0] == self._along and len(table)]
        x = self._parameter(self._along, *tables, *swept)
        self._panel(x)
        within = (swept and self._attracts(swept[0]).any()
                  and x == self._parameter(self._along, *swept))
        for branch, table, rows in zip(self._branches, tables, states):
            self._branch(branch, table, rows, "none" if within else "")
        for point in self._points:
            tangency = point["type"] in ("HOM", "HET")
            if point.get("branch") and point["type"] != "LPC" and (
                    tangency or self._in_full(point["period"])):
                value, rows = point["parameters"][self._along], states[point["branch"] - 1]
                cycle = _frame(not tangency and point.get("cycle") or [point["state"]])
                rows = rows[rows[self._along] == value][:len(cycle)]
                if len(rows) and not tangency and not {*self.root["quantities"]} <= {*cycle}:
                    cycle = rows  # only the table has norms and a `let`
                self._mark(cycle.assign(**{self._along: value}), point["type"], point["period"],
                           sparing=tangency)
        for circle, end in itertools.product(self.summary.get("circles", []), ("min", "max")):
            table, each = map(self._table, (circle["file"], circle.get("phases") or circle["file"]))
            edge = each[[self._along]].assign(**{one: self._own(each, f"{one}_{end}")
                                                 for one in self.summary["model"]["variables"]})
            phases = _groups(edge, self._own(each, "phase")) if circle.get("phases") else [edge]
            self._circle(circle, table, phases, "circle, min and max", colour=VIOLET,
                         label="circles")
        for window in self.summary.get("windows", []):
            self._layer("band", [_frame({one: window["range"] for one in self._names})],
                        str(window["period"]))
        if swept:
            self._orbits(swept[0], beneath=True)

    def _bars(self, bars: Iterable[tuple[Any, float]], name: str | None, **more: Any) -> None:
        self._layer("lines", [_pairs((min(ends), y), (max(ends), y)) for ends, y in bars], name,
                    x="x", **more)

    def _over_branches(self, y: Data) -> None:
        self._panel(self._parameter(
            self._along, *(self._table(one["file"]) for one in self._branches)), y)

    def circle_rotation(self) -> None:
        self._panel(self._parameter(self._along), _axis("rotation number"))
        for circle in self.summary["circles"]:
            i, period, table = circle["id"], circle["period"], self._table(circle["file"])
            self._circle(circle, table, [table],
                         f"circle {i}" + f", in {period} steps" * (period > 1), y="rotation",
                         keyed=i <= MOST_KEYED, colour=HUES[i % len(HUES)] if i > 1 else VIOLET)
        if self.summary["model"].get("angles") or all(
                one["period"] > 1 for one in self.summary["circles"]):
            return  # a window's turns do not count as these circles' do
        for window in sorted(self.summary.get("windows", []), key=lambda one: int(one["period"])):
            if window.get("rotation"):
                height = int(window["rotation"].split("/")[0]) / window["period"]
                self._bars([(window["range"], height)], "window", colour=HUES[1], width=3)
                self._mark(_pairs((sum(window["range"]) / 2, height)), window["rotation"], x="x")

    def windows(self) -> None:
        bars = [(one["range"], one["period"]) for one in self.summary["windows"]]
        self._over_branches(_axis("period", "count", range=[1.5, max(y for _, y in bars) + 0.5]))
        self._bars(bars, None, label="window", colour=HUES[0], width=3)

    def connections(self) -> None:
        found = self.summary["connections"]
        self._over_branches(_axis("connection", "count", range=[0.5, 1.02 * len(found) + 0.5]))
        for code, name, colour in zip(("HOM", "HET"), ("homoclinic", "heteroclinic"), HUES):
            self._bars([(self._table(one["file"])[self._along], one["id"]) for one in found
                        if one["type"] == code], name, colour=colour, width=1.5)
        self._layer("points", [_pairs((one["parameters"][self._along], one["connection"]))
                               for one in self._points if one.get("connection")], "tangency",
                    x="x", size=0.45)

    def multipliers(self) -> None:
        self.figure["shape"] = "square"
        branches = self._branches[:MOST_BRANCHES]
        tables = [self._table(one["file"]) for one in branches]
        self._panel(_axis("Re λ", range=[-1.6, 1.6]), _axis("Im λ", range=[-1.6, 1.6]),
                    bar=self._parameter(self._along, *tables) if tables else None)
        turns = [cmath.rect(1, math.tau * i / 100) for i in range(100)]
        self._layer("lines", [_pairs(*((z.real, z.imag) for z in turns))], width=0.8, closed=True)
        self._layer("points", [_pairs(*one["multipliers"] or [])
                               for one in self.summary.get("fixed_points", [])],
                    "found by the search", colour=HUES[1], width=1.3, symbol="cross", size=0.8)
        for branch, table in zip(branches, tables):
            found = [z.to_numpy() for z in self._multipliers(table)[:MOST_MULTIPLIERS]]
            every = max(1, len(table) // DOTS_IN_LINE, len(found) * len(table) // MOST_DOTS)
            pieces = [_frame({"x": z.real, "y": z.imag, "at": table[self._along]})[::every]
                      for z in found]
            self._layer("points", pieces, colour="bar", bar="at", size=0.25,
                        label=f"period {branch['period']}")
        for point in self._points:
            angle = {"LP": 0, "BP": 0, "PD": math.pi, "NS": point.get("angle")}.get(point["type"])
            if angle is not None and 0 < (point.get("branch") or 0) <= MOST_BRANCHES:
                self._mark(_pairs((math.cos(angle), math.sin(angle))), point["type"])

    def curves(self) -> None:
        curves = [(one, self._table(one["file"])) for one in self.summary["curves"]]
        names, tables = curves[0][0]["parameters"], [table for _, table in curves]
        plane = self._table("plane") if "plane" in self.summary else _frame([])
        behind = len(plane) and {*plane.columns[:2]} == {*names}
        if behind:
            self._over_grid(plane)
        else:
            self.figure["shape"] = "plane"
            self._panel(*(self._parameter(name, *tables) for name in names))
        named = set()
        for unstable, sub, (curve, table) in itertools.product((0, 1), (0, 1), curves):
            kind, tongue = curve["type"], curve.get("rotation")
            sides = self._own(table, "criticality")
            rows = list(zip(sides.eq("subcritical"), self._own(table, "otherwise").ne("stable")))
            # A special point has neither sign, so the step takes after its other row.
            manners = [(0, 0) if kind in ("HOM", "HET") else rows[i + special]
                       for i, special in enumerate(self._own(table, "type").notna()[:-1])]
            pieces = _runs(table, [one == (sub, unstable) for one in manners])
            name, colour = ("tongue", "#b0226b") if tongue else CURVES[kind]
            words = ["subcritical"] * sub + ["already unstable"] * unstable
            manner = ", ".join(words[:1] if self._keyed >= {*words} else words) or None
            side = "subcritical" if sub else "supercritical"
            if self._layer("lines", pieces, name, manner=manner, colour=colour,
                           keyed=not (manner and name in named), dashes=("solid", "dashed")[sub],
                           width=0.8 if unstable else 1.3 if tongue else 2,
                           label=name if tongue else kind + f", {side}" * any(
                               sides[one.index].eq(side).any() for one in pieces)):
                named.add(name)
        for (curve, table), end in itertools.product(curves, (0, -1)):
            if curve.get("rotation") and curve["ends"][end] == "joined":
                self._mark(table.iloc[[end]], curve["rotation"])
        for point in sorted(self._points, key=lambda one: int(one["period"])):
            if point.get("curve"):
                self._mark(_frame([point["parameters"]]), point["type"], point["period"])
        if behind:
            self._fates(plane)

    def _over_grid(self, table: Any, **more: Any) -> Any:
        self.figure["shape"] = "plane"
        self._panel(*(self._parameter(name, table) for name in table.columns[:2]), **more)
        return table.columns[:2]

    def plane(self) -> None:
        table = self._table("plane")
        self._over_grid(table)
        self._fates(table)

    def _fates(self, table: Any) -> None:
        period, kind = self._own(table, "period"), self._own(table, "kind")
        words = period.map("period {}".format).mask(period > 4, "longer").mask(
            period == 0, "no period" if kind is None else kind).mask(
            ~self._attracts(table), "not attracting").mask(
            self._own(table, "escaped_at").notna(), "escapes")
        self._areas(table.iloc[:, 0], table.iloc[:, 1], words, FATES)

    def plane_exponent(self) -> None:
        table = self._table("plane")
        axes = self._over_grid(table, bar=_axis("largest Lyapunov exponent", "exponent"),
                               palette="signed")
        superstable = {self._own(table, "lyapunov_1").name: -math.inf}
        self._shades(table, table[self._attracts(table)].fillna(superstable), axes, "no value",
                     bar="lyapunov_1")

    def _angles(self, table: Any) -> list[str]:
        return [one for one in self.summary["model"]["variables"] if f"rotation_{one}" in table]

    def plane_rotation(self) -> None:
        table = self._table("plane")
        angle = self._angles(table)[0]
        axes = self._over_grid(table, bar=_axis(f"rotation of {_words(angle)}"), palette="varied")
        self._shades(table, table, axes, "escapes", bar=f"rotation_{angle}")

    def _over_sweep(self, y: Data | None = None, **more: Any) -> Any:
        table = self._table("sweep")
        self._panel(self._parameter(table.columns[0], table), y, **more)
        return table

    def _by_attractor(self, kind: str, table: Any, **more: Any) -> None:
        """The attractors that last longest have a colour each."""
        counts = self._own(self._table("sweep-attractors"), "attractor").value_counts()
        own = sorted(sorted(counts.index, key=lambda i: (-counts[i], i))[:MOST_KEYED])
        ids = self._own(table, "attractor")
        for i, colour in zip([*own, None], HUES):
            self._layer(kind, [table[ids == i if i else ~ids.isin(own)]],
                        f"attractor {i}" if i else "others", colour=colour, **more)

    def _cloud(self, values: Any, colour: str) -> tuple[bool, Any]:
        """Whether any orbit attracts, and the states of those that do not."""
        states = self._table("sweep-states")
        kept = states.iloc[:, 0].isin(values[self._attracts(values)].iloc[:, 0])
        return self._layer("cloud", [states[kept]], colour=colour, label="orbits",
                           fit="tame"), states[~kept]

    def _orbits(self, values: Any, beneath: bool = False) -> None:
        file = self.summary["sweep"].get("attractor_states")
        if file and len(states := self._table(file)):
            if beneath:
                self._layer("cloud", [states], label="attractors")
            else:
                self._by_attractor("cloud", states)
            return
        some, strays = self._cloud(values, "#303030")
        periods = dict(zip(values.iloc[:, 0], self._own(values, "period")))
        # An unstable cycle is shown whole, and any other orbit by one state.
        for rows in _groups(strays, strays.columns[0]):
            period = periods[rows.iloc[0, 0]]
            self._layer("points", [rows if period else rows[:1]], "not attracting", **STRAY,
                        fit="none" if some and not period else "tame")

    def sweep(self) -> None:
        self._orbits(self._over_sweep())

    def sweep_3d(self) -> None:
        self.figure["shape"] = "plane"
        self._cloud(self._over_sweep(self._slot(0), z=self._slot(1)), HUES[0])

    def exponents(self) -> None:
        table = self._over_sweep(_axis("Lyapunov exponent (nats per step)", "exponent"))
        attracts, values = self._attracts(table), table.iloc[:, 0]
        ranged = _is_even(values) or self._is_log(values.name, values)
        for i, colour in enumerate(HUES[:MOST_PANELS], 1):
            if f"lyapunov_{i}" in table:
                self._layer("lines" if ranged and len(table) > 1 else "points",
                            _runs(table, attracts, 0), f"λ_{{{i}}}", y=f"lyapunov_{i}",
                            label=f"exponent {i}", colour=colour, width=0.9, size=0.4)
        strays = table[~attracts & self._own(table, "escaped_at").isna()]
        self._layer("points", [strays], "not attracting", y="lyapunov_1", **STRAY)

    def rotation(self) -> None:
        for angle in self._angles(self._table("sweep"))[:MOST_PANELS]:
            self._layer("points", [self._over_sweep(_axis(f"rotation of {_words(angle)}"))],
                        y=f"rotation_{angle}", label=angle, colour="panel", size=0.2)

    def shares(self) -> None:
        table, lost = self._table("sweep-attractors"), self._table("sweep-shares")
        self._over_sweep(_axis("share of the starts", range=[-0.04, 1.04]))
        if self._own(lost, "escaped").any():
            self._layer("lines", [lost], "escapes", y="escaped", colour=GREY)
        self._layer("points", [lost[self._own(lost, "undecided") > 0]], "undecided", y="undecided",
                    **STRAY)
        self._by_attractor("points", table, y="share", size=0.3)
        self._over_sweep(_axis("largest exponent", "exponent"))
        self._by_attractor("points", table, y="lyapunov_1", size=0.3)

    def _whole_steps(self) -> Any:
        table = self._table("orbit")
        return table[~self._own(table, "step").duplicated()]

    def series(self, file: str = "orbit") -> None:
        table = self._table(file)
        forced = self._own(table, "step").duplicated().any()
        self._panel(_axis("periods of the forcing" if forced else "step", "count"))
        self._layer("steps", [table], x="time" if forced else "step", colour="panel",
                    label="orbit")

    def tangency(self) -> None:
        self.series(self.name)

    def sensitivity(self) -> None:
        others = self._table("orbit-neighbours")
        for y in self._slot(0), _axis("distance", log=True):
            self._panel(_axis("step", "count"), y)
            if "slot" in y:
                self._layer("steps", [self._whole_steps()], "the orbit", x="step", label="orbit")
            for rows, colour in zip(_groups(others, self._own(others, "perturbed")),
                                    HUES[:MOST_PANELS]):
                moved, step, by = (self._own(rows, one).iloc[0]
                                   for one in ("perturbed", "step", "distance"))
                # After a transient, nothing tells how far the start was moved.
                name = _words(moved) + (" moved" if step else f" + {_number(by, 6)}")
                self._layer("steps", [rows], name, x="step", y="distance", colour=colour,
                            fit="none" if "slot" in y else "all")

    def _outlines(self) -> list[tuple[float, str, Any]]:
        """Each circle's value of the parameter, its stability and its points."""
        tables = [self._table(one["outlines"]) for one in self.summary.get("circles", [])
                  if one.get("outlines")]
        return [(rows.iloc[0, 0], self._own(rows, "stability").iloc[0], rows) for table in tables
                for rows in _groups(table, [self._own(table, "row"), self._own(table, "phase")])]

    def _outline(self, stability: str, rows: Any, name: str, **more: Any) -> None:
        width, dashes = (1.2, "solid") if stability == "stable" else STROKES["unstable"]
        self._layer("lines", [rows], name, width=width, dashes=dashes, **more)

    def portrait(self) -> None:
        self._space()
        orbit, table = self.summary["orbit"], self._whole_steps()
        few = orbit["period"] and self._own(table, "step").iloc[0] > 0
        if orbit.get("attracting") is False:
            self._layer("points", [table], "not attracting", label="orbit", **STRAY)
        else:
            self._layer("points", [table], label="orbit", colour=HUES[0], size=0.6 if few else 0)
        for value, stability, rows in self._outlines():
            if value == self.summary["parameters"][self._along]:
                self._outline(stability, rows, f"{stability} circle", colour=HUES[1],
                              label="circle")

    def circles(self) -> None:
        self._space()
        outlines = sorted(self._outlines(), key=lambda one: one[0])
        values = sorted({value for value, _, _ in outlines})
        keyed = len(values) <= MOST_KEYED
        if not keyed:
            self.figure["panels"][0]["bar"] = self._parameter(self._along)
        for value, stability, rows in outlines:
            self._outline(stability, rows, f"{_words(self._along)} = {_number(value, 10)}",
                          keyed=keyed, colour=HUES[values.index(value)] if keyed else "bar")

    def fixed_points(self) -> None:
        self._space(third=False)
        found = self.summary["fixed_points"]
        size = 0.4 if sum(one["period"] for one in found) > MOST_LARGE else 1
        for (name, symbol), colour in zip(SYMBOLS.items(), HUES):
            self._layer("points", [_frame(one.get("cycle") or [one["state"]]) for one in found
                                   if one["stability"] == name], name, colour=colour, width=1.3,
                        symbol=symbol, size=size, closed=True)

    def _attractors(self, **more: Any) -> dict[int, tuple[str, str]]:
        """Returns each one's words, and the colour of its basin. The last serves all the rest."""
        found, basins, looks = self.summary["attractors"], BASINS.split(), {}
        table = self._table("attractor-points") if found else None
        for one in found:
            i, period, hue = one["id"], one["period"], min(one["id"], len(basins)) - 1
            kind = f"{period}-cycle" if period > 1 else "fixed point" if period else one["kind"]
            name = f"{i}: {kind}" if i < len(basins) else f"{len(found) - hue} more"
            looks[i] = name, basins[hue]
            self._layer("points", _runs(table, self._own(table, "attractor") == i, 0), name,
                        colour=ATTRACTORS.split()[hue], size=0.7 if period else 0.14,
                        closed=period > 0, **more)
        return looks

    def attractors(self) -> None:
        self._space()
        self._attractors()

    def basins(self) -> None:
        table = self._table("basins")
        x, y, ids = (table.iloc[:, k] for k in (0, 1, -1))
        if y.name == ids.name:  # over one variable, each attractor has a row of its own
            rows = [0.4, len(self.summary["attractors"]) + 0.6]
            self._panel(self._parameter(x.name, table), _axis("attractor", "count", range=rows))
            looks, y = self._attractors(keyed=False, y="attractor"), ids * 0
        else:
            self._over_grid(table)
            looks, rows = self._attractors(keyed=False), []
        looks.update({-1: ("escapes", "#ffffff"), 0: ("undecided", "#9a9a9a")})
        self._areas(x, y, ids.map({i: name for i, (name, _) in looks.items()}),
                    dict(looks.values()))
        if rows:
            self.figure["panels"][0]["layers"][0]["grids"][1]["range"] = rows
        elif len(self.summary["model"]["variables"]) == 2:
            self._manifolds("#00305c", "#b02000")

    def _polyline(self, file: str, name: str, **more: Any) -> None:
        table = self._table(file)
        self._layer("lines", _groups(table, self._own(table, "piece")), name, **more)

    def _manifolds(self, *colours: str) -> None:
        """Of the cycles that the search found, the summary has only a point of each saddle."""
        found = self.summary.get("manifolds", [])
        for (kind, colour), one in itertools.product(zip(("stable", "unstable"), colours), found):
            if one["kind"] == kind:
                self._polyline(one["file"], kind, label=f"{kind} manifold", colour=colour,
                               width=0.8)
        self._layer("points", [_frame([one["saddle"] for one in found]).drop_duplicates()],
                    "saddle", width=1.6, symbol="cross", size=0.9)

    def manifolds(self) -> None:
        self._space(third=False)
        if critical := self.summary.get("critical_curve"):
            self._polyline(critical["file"], "critical curve", colour=GREY, width=1.2,
                           dashes="dashed")
            self._polyline(critical["image"], "its image", colour=GREY, width=1.2)
        self._manifolds(*HUES)

    def _where(self) -> str:
        """Of a whole state."""
        if self.name == "orbit-state":
            return f"step {self._own(self._table('orbit'), 'step').max()}"
        numbers = [int(digits) - 1 for digits in re.findall(r"\d+", self.name)]
        if self.name.startswith("point-"):
            point = self._points[numbers[0]]
            code, value = point["type"] + ", ", point["parameters"][self._along]
        else:
            code, value = "", self._table(self._branches[numbers[0]]["file"]).iloc[numbers[1], 0]
        return f"{code}{_words(self._along)} = {_number(value, 7)}"

    def state(self) -> None:
        table = self._read(self.name).dropna(subset=["i"]).dropna(axis=1, how="all")
        phases = ["value", *table.filter(regex=r"^phase_")][:MOST_PHASES]
        parts = [(f"at {self._where()}", "ordered", 0,
                  {one: f"phase {k}" for k, one in enumerate(phases)})]
        if "eigenvector_re" in table:
            turns = "eigenvector_im" in table and table["eigenvector_im"].any()
            parts.append(("in the critical eigenvector", "signed", MOST_PHASES * (len(phases) > 1),
                          {"eigenvector_re": "real",
                           **({"eigenvector_im": "imaginary"} if turns else {})}))
        self.figure.update(shape="tiles", abreast=len(parts))
        stems = table["variable"].str.replace(r"\[.*\]|\d+$", "", regex=True)
        for rows, (where, palette, hue, lines) in itertools.product(
                _groups(table, stems)[:MOST_PANELS], parts):
            title = f"{_words(stems[rows.index[0]])} {where}"
            spans = {k: (rows[k].min(), rows[k].max()) for k in "ji"
                     if k in rows and rows[k].nunique() > 1}
            if len(spans) == 2:
                x, y = (_axis(f"{which} index", "count", range=[low - 0.5, high + 0.5])
                        for which, (low, high) in zip(("second", "first"), spans.values()))
                self._panel(x, y, bar=_axis(""), palette=palette, title=title)
                self._shades(rows, rows, "ji", None, x="j", y="i", bar=next(iter(lines)))
                continue
            self._panel(_axis("index", "count"), _axis(""), title=title)
            for (column, name), colour in zip(lines.items(), HUES[hue:]):
                self._layer("lines", [rows], name, keyed=len(lines) > 1, colour=colour, width=1.2,
                            x=next(iter(spans), "i"), y=column)
