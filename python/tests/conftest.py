"""CTest sets PYTHONPATH and BIFMAP_PREFIX for these tests: run `ctest -R python` in a build."""
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

# ASan's run time is for the Pythons that load the library, and not for the compiler, pip or R.
PRELOAD = os.environ.pop("LD_PRELOAD", "")


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory: pytest.TempPathFactory) -> None:
    for name in "BIFMAP_CACHE", "MPLCONFIGDIR", "IPYTHONDIR", "JUPYTER_DATA_DIR":
        os.environ[name] = str(tmp_path_factory.mktemp(name))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plt() -> Iterator[Any]:
    import matplotlib.pyplot
    matplotlib.use("agg")
    yield matplotlib.pyplot
    matplotlib.pyplot.close("all")


@pytest.fixture
def root() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def python_environment() -> dict[str, str]:
    """For a child that loads the library."""
    return {**os.environ, "LD_PRELOAD": PRELOAD}
