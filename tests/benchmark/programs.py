"""One problem, prepared for bifmap and for AUTO-07p, and the timing of commands."""

import glob
import json
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BIFMAP = os.path.abspath(os.environ.get("BIFMAP", ROOT / "build/bin/bifmap"))
AUTO_OBJECTS = sorted(glob.glob(os.environ.get("AUTO_DIR", "/usr/lib/auto-07p") + "/lib/*.o"))

# The constants of AUTO's demos for maps, with detection on, no branch switching and no diagnostics.
AUTO_SETTINGS = ("IPS=-1, IRS=0, ILP=1, ISP=2, ISW=1, JAC=1, IID=0, MXBF=0, NPR=0, IADS=1, ITMX=8, "
                 "ITNW=5, NWTN=3, EPSL=1e-7, EPSU=1e-7, EPSS=1e-5, NTST=1, NCOL=4, NBC=0, NINT=0")
AUTO_TYPES = {1: "BP", 2: "LP", 3: "NS", 7: "PD", 8: "NS"}

Point = tuple[str, float]


@dataclass
class Problem:
    """The first parameter is continued, upwards from its value, where `start` is a fixed point."""

    equations: dict[str, str]
    parameters: dict[str, float]
    start: list[float]
    upper: float
    lower: float | None = None
    expected: list[Point] = field(default_factory=list)

    @property
    def varied(self) -> str:
        return next(iter(self.parameters))

    @property
    def limits(self) -> list[float]:
        return [self.parameters[self.varied] if self.lower is None else self.lower, self.upper]

    def model(self) -> dict[str, object]:
        return {"parameters": self.parameters, "equations": self.equations, "start": self.start}


@dataclass
class Times:
    wall: float
    processor: float


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Command:
    words: list[str]
    folder: Path
    cores: int = 1

    def seconds(self) -> float:
        return self.timed().wall

    def timed(self) -> Times:
        """Every command gets the same core, since those of a shared machine differ in speed.

        bifmap's earlier results are removed first. AUTO is faster if it finds its own."""
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        allowed = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(allowed)[-self.cores:])
        try:
            began, used = time.perf_counter(), children_seconds()
            subprocess.run(self.words, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                           check=True)
            return Times(time.perf_counter() - began, children_seconds() - used)
        finally:
            os.sched_setaffinity(0, allowed)

    def megabytes(self) -> float:
        done = subprocess.run(["time", "-f", "%M", *self.words], cwd=self.folder, capture_output=True,
                              text=True, check=True)
        return int(done.stderr.split()[-1]) / 1024


def median_seconds(commands: list[Command], rounds: int, wall: bool = False) -> list[float]:
    """The commands take turns, after one run each that is not counted.

    The processor's time leaves out what other programs take of the core."""
    times = [[command.timed() for command in commands] for _ in range(rounds + 1)]
    return [statistics.median(taken.wall if wall else taken.processor for taken in column) for column in zip(*times[1:])]


def bifmap_command(run: dict[str, object], *options: str) -> Command:
    folder = Path(tempfile.mkdtemp())
    (folder / "run.yaml").write_text(json.dumps(run))
    return Command([BIFMAP, "run", "run.yaml", "--out", "out", "--no-figures", *options], folder)


def bifmap_branch(problem: Problem, **more: object) -> Command:
    """The model is compiled beforehand, as AUTO's is."""
    command = bifmap_command({"model": "model.so",
                              "continuation": {"parameter": problem.varied, "range": problem.limits, **more}})
    (command.folder / "model.yaml").write_text(json.dumps(problem.model()))
    subprocess.run([BIFMAP, "build", "model.yaml", "-o", "model.so", "--quiet"], cwd=command.folder, check=True)
    return command


def bifmap_summary(command: Command) -> dict:
    return json.loads((command.folder / "out/summary.json").read_text())


def bifmap_results(command: Command) -> tuple[int, list[Point]]:
    summary = bifmap_summary(command)
    name = summary["branches"][0]["parameter"]
    return (sum(branch["points"] for branch in summary["branches"]),
            [(point["type"], point["parameters"][name]) for point in summary["special_points"]])


def auto_branch(problem: Problem, step: float, longest: float, most_points: int) -> Command:
    folder = Path(tempfile.mkdtemp())
    (folder / "model.yaml").write_text(json.dumps(problem.model()))
    for words in ([BIFMAP, "build", "model.yaml", "-o", "model.c", "--quiet"],
                  ["cc", "-O2", "-c", f"-I{ROOT}/core/include", "model.c", str(HERE / "auto_shim.c")],
                  ["gfortran", "-fopenmp", "model.o", "auto_shim.o", *AUTO_OBJECTS, "-o", "auto"]):
        subprocess.run(words, cwd=folder, check=True)
    lower, upper = problem.limits
    (folder / "fort.2").write_text(
        f"NDIM={len(problem.start)}, ICP=[1], {AUTO_SETTINGS}\nNMX={most_points}, RL0={lower - 1e-9 * (upper - lower)!r}, "
        f"RL1={upper!r}\nDS={step!r}, DSMAX={longest!r}, DSMIN={step * 1e-3!r}\n")
    return Command(["./auto"], folder)


def auto_results(command: Command) -> tuple[int, list[Point]]:
    rows = [line.split() for line in (command.folder / "fort.7").read_text().splitlines()]
    rows = [row for row in rows if row and row[0] != "0"]
    return len(rows), [(AUTO_TYPES[int(row[2])], float(row[4])) for row in rows if int(row[2]) in AUTO_TYPES]
