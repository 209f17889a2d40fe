"""What a run gives: its summary, tables and figures."""
from __future__ import annotations

import html
import importlib
import io
import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def _require(package: str, purpose: str) -> Any:
    try:
        return importlib.import_module(package)
    except ImportError as error:
        raise ImportError(f"bifmap needs {package} for {purpose}; install it with "
                          f"'pip install {package}'", name=package) from error


def _check(name: str, names: list[str], what: str) -> None:
    if name not in names:
        raise ValueError(f"this run has no {what} {name!r}; it has {', '.join(names) or 'none'}")


class BifmapWarning(UserWarning):
    """A result may be incomplete. `text` may be reworded, but `code` keeps its meaning."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(code, text)
        self.code = code
        self.text = text

    def __str__(self) -> str:
        return f"{self.code}: {self.text}"


class Result:
    """`summary` is summary.json as a dict, and `account` what the program would have printed.

    `figures` and `columns` are the two parts that bifmap_result_figures gives. Without them,
    as in a pickle of an earlier release, figures are described from the summary and the tables.
    """

    _figures: dict[str, Any] | None = None

    def __init__(self, summary: str, account: str, tables: dict[str, bytes], figures: str = "",
                 columns: bytes = b"") -> None:
        self.summary: dict[str, Any] = json.loads(summary)
        self.account = account
        self._tables, self._columns = tables, columns
        if figures:
            self._figures = json.loads(figures)

    @property
    def warnings(self) -> list[BifmapWarning]:
        """Where the result may be incomplete."""
        return [BifmapWarning(code, text) for code, text
                in zip(self.summary["warning_codes"], self.summary["warnings"])]

    @property
    def tables(self) -> list[str]:
        """The stems that `table` takes."""
        return list(self._tables)

    @property
    def plots(self) -> list[str]:
        """The names that `plot` takes, with the main figure first."""
        if self._figures is None:
            from .plots.stored import offered
            return offered(self.summary, self._tables)
        figures = self._figures["figures"]
        main = max(figures, key=lambda figure: int(figure["prominence"]), default=None)
        return [figure["name"] for figure in sorted(figures, key=lambda one: one is not main)]

    @property
    def formulas(self) -> dict[str, Any]:
        """summary["symbolic"] with SymPy expressions, its `symbols`, and exact `special_points`."""
        if "symbolic" not in self.summary:
            raise ValueError("this run has no formulas; add a 'symbolic' section")
        _require("sympy", "formulas")
        from ._expressions import formulas
        return formulas(self.summary)

    def csv(self, stem: str) -> str:
        """The text of a table's file."""
        return self._bytes(stem).decode()

    def table(self, stem: str) -> DataFrame:
        """A new DataFrame of a CSV file, by its stem or its name in the summary, to every digit."""
        text = io.BytesIO(self._bytes(stem))
        return _require("pandas", "tables").read_csv(
            text, float_precision="round_trip", keep_default_na=False, na_values=[""],
            low_memory=False)

    def plot(self, name: str | None = None, *, variables: str | Sequence[str] | None = None,
             ax: Any = None) -> Figure:
        """A matplotlib figure: by default the first of `plots`, with the first three variables.

        `ax` is an Axes to draw in, or a list with one for each panel.
        """
        names = self.plots
        name = name or (names[0] if names else "diagram")
        _check(name, names, "figure")
        _require("matplotlib", "figures")
        from .plots.canvas import draw
        from .plots.panels import Binding
        if self._figures is None:
            _require("pandas", "the figures of a stored result")
            from .plots.stored import describe
            root, columns = describe(name, self.summary, self.tables, self.table)
        else:
            root, columns = self._figures, self._columns
        figure = next(one for one in root["figures"] if one["name"] == name)
        binding = Binding(root, columns, figure,
                          [variables] if isinstance(variables, str) else variables)
        return draw(figure, binding, self.summary.get("figures", {}), ax)

    def _bytes(self, stem: str) -> bytes:
        stem = stem.removesuffix(".csv")
        _check(stem, self.tables, "table")
        return self._tables[stem]

    def _doubts(self) -> list[str]:
        return ([f"error: {text}" for text in self.summary["errors"]]
                + [f"warning: {warning}" for warning in self.warnings])

    def __repr__(self) -> str:
        return "\n".join([self.account.rstrip(), *self._doubts()])

    def _repr_html_(self) -> str:
        def element(tag: str, text: str, style: str = "") -> str:
            return f'<{tag} style="{style}">{html.escape(text)}</{tag}>' if text else ""

        def listed(title: str, names: list[str], most: int = 16) -> str:
            more = f", and {len(names) - most} more" if len(names) > most else ""
            return element("p", f"{title}: {', '.join(names[:most])}{more}") if names else ""

        # The two classes keep MathJax from reading a user's dollar signs as formulas.
        return "".join([
            '<div class="bifmap tex2jax_ignore mathjax_ignore">',
            element("p", self.summary.get("description") or "", "font-weight:bold"),
            element("pre", self.account.rstrip(), "white-space:pre;overflow:auto;max-height:32em"),
            *(element("p", text, "border-left:3px solid #d55e00;padding-left:.6em")
              for text in self._doubts()),
            listed("Tables", self.tables), listed("Figures", self.plots), "</div>"])
