"""Runs the manual's examples and the notebook."""
import json
import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any

import pytest

import bifmap


def blocks(root: Path, language: str, name: str = "python", section: str = "") -> str:
    page = (root / f"docs/{name}.md").read_text(encoding="utf-8")
    if section:
        page = page.split(f"\n## {section}\n")[1].split("\n## ")[0]
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", page, re.M | re.S))


def test_the_python_examples(root: Path, capsys: pytest.CaptureFixture[str]) -> None:
    import matplotlib
    matplotlib.use("agg")
    with warnings.catch_warnings():
        exec(blocks(root, "python"), {})
    # The flip is at r = 2/theta, and the harvesting model's NS point has a closed form.
    assert capsys.readouterr().out == "PD 2.0\n4.0\n[b*(h + 1)/(b - c - 1)]\n"
    assert Path("ricker.pdf").read_bytes().startswith(b"%PDF")


def test_the_interval_from_draws(root: Path) -> None:
    names: dict[str, Any] = {}
    exec(blocks(root, "python", "recipes", "An interval for a threshold"), names)
    assert names["thresholds"] == pytest.approx([(1 - s) / p for p, s in names["draws"]], rel=1e-9)
    # By the delta method it is 1.34 ± 0.21, and a quantile of 200 draws errs by 0.02.
    assert list(names["interval"]) == pytest.approx([1.15, 1.55], abs=0.06)


def test_the_triangle_of_stable_gains(root: Path) -> None:
    """The multipliers solve L^2 + (2 + k1) L + k2 = 0."""
    Path("control.yaml").write_text(blocks(root, "yaml", "recipes", "Chaos control by feedback"))
    result = bifmap.run("control.yaml")
    assert not result.warnings and result.summary["orbit"]["period"] == 1
    sides = {"BP": (1, -3), "PD": (-1, 1), "NS": (0, 1)}
    assert sorted(curve["type"] for curve in result.summary["curves"]) == sorted(sides)
    for curve in result.summary["curves"]:
        rows, (slope, level) = result.table(curve["file"]), sides[curve["type"]]
        assert abs(slope * rows["k1"] + rows["k2"] - level).max() < 1e-8


def test_the_invasion_example(root: Path, plt: Any) -> None:
    Path("invasion.yaml").write_text(blocks(root, "yaml", "invasion"))
    result = bifmap.run("invasion.yaml")
    assert result.summary["orbit"]["invasion"] == pytest.approx({"y": 0.3}, abs=1e-4)
    line, = (one for one in result.plot("invasion").axes[0].lines if one.get_label() == "y")
    assert list(line.get_ydata()) == pytest.approx([c - 0.9 for c in line.get_xdata()], abs=1e-2)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_r_recipe(root: Path) -> None:
    Path("recipe.R").write_text(blocks(root, "r") + """
        stopifnot(nrow(branch) > 10, abs(branch$multiplier_1_re - (1 - branch$r)) < 1e-12)
        exact <- bifmap(list(model = "logistic", parameters = list(r = pi), orbit = list(steps=1)))
        stopifnot(exact$summary$parameters$r == pi)
        """)
    path = f"{os.environ['BIFMAP_PREFIX']}/bin:{os.environ['PATH']}"
    printed = subprocess.check_output(["Rscript", "recipe.R"], env={**os.environ, "PATH": path})
    assert printed == b"PD at r = 2.000000000000\n"


def test_the_notebook(root: Path, python_environment: dict[str, str]) -> None:
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    kernel = Path(os.environ["JUPYTER_DATA_DIR"], "kernels/tested")
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "tested", "language": "python",
        "env": {"LD_PRELOAD": python_environment["LD_PRELOAD"]}}))
    notebook = nbformat.read(root / "python/examples/ricker.ipynb", as_version=4)
    nbclient.execute(notebook, kernel_name="tested", timeout=120)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output["data"] for output in outputs if "data" in output]
    assert "flip (PD)" in shown[0]["text/html"]
    assert sum("image/png" in data for data in shown) == 2
    assert "".join(output["text"] for output in outputs if output.get("name") == "stdout") == (
        "theta = 0.8: PD at r = 2.500000000000\ntheta = 1.25: PD at r = 1.600000000000\n")
    assert "BifmapWarning" not in str(outputs)
