"""libbifmap's run function, through ctypes. The declarations follow bifmap/bifmap.h."""
from __future__ import annotations

import contextlib
import ctypes
import enum
import functools
import importlib
import itertools
import os
import threading
from ctypes import POINTER, c_bool, c_char, c_char_p, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NamedTuple

from .errors import BifmapError

POLL_SECONDS = 0.05  # a signal that another thread receives does not end a wait

Progress = ctypes.CFUNCTYPE(c_bool, c_void_p, c_char_p, c_size_t, c_size_t)


class Status(enum.IntEnum):
    OK = 0
    BAD_INPUT = 1
    NOT_COMPUTED = 2
    SYSTEM_ERROR = 3
    OUT_OF_MEMORY = 4
    INTERRUPTED = 5


class Options(ctypes.Structure):
    _fields_ = [("struct_size", c_size_t), ("path", c_char_p), ("text", c_char_p),
                ("folder", c_char_p), ("model", c_void_p), ("set", POINTER(c_char_p)),
                ("set_count", c_size_t), ("threads", c_size_t), ("out", c_char_p),
                ("figures", c_bool), ("progress", Progress), ("user", c_void_p),
                ("figure_data", c_bool)]


class Outcome(NamedTuple):
    """Copies of all that the library handed back. `summary` is empty if there is no result."""

    status: int
    message: str
    summary: str
    account: str
    tables: dict[str, bytes]
    figures: str
    columns: bytes


PROTOTYPES: dict[str, tuple[Any, list[Any]]] = {
    "version": (c_char_p, []),
    "context_create": (c_void_p, []),
    "context_free": (None, [c_void_p]),
    "message": (c_char_p, [c_void_p]),
    "run": (c_int, [c_void_p, POINTER(Options), POINTER(c_void_p)]),
    "result_free": (None, [c_void_p]),
    "result_summary": (c_char_p, [c_void_p]),
    "result_account": (c_char_p, [c_void_p]),
    "result_stem_at": (c_char_p, [c_void_p, c_size_t]),
    "result_table": (c_char_p, [c_void_p, c_char_p, POINTER(c_size_t)]),
    "result_figures": (c_char_p, [c_void_p, POINTER(c_void_p), POINTER(c_size_t)]),
}


def prefix() -> Path:
    """The installation inside the package, or the one that BIFMAP_PREFIX names."""
    return Path(os.environ.get("BIFMAP_PREFIX") or Path(__file__).parent / "native").absolute()


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    # A process has one libblas.so.3. If libbifmap came first, a distribution's NumPy would be left
    # with the slow reference version that libbifmap asks for.
    with contextlib.suppress(ImportError):
        importlib.import_module("numpy")
    try:
        loaded = ctypes.CDLL(str(prefix() / "lib/libbifmap.so.1"))
    except OSError as error:
        raise BifmapError(f"cannot load libbifmap: {error}; install the package with pip on this "
                          "machine, or set BIFMAP_PREFIX to a build folder") from None
    for name, (returns, takes) in PROTOTYPES.items():
        function = getattr(loaded, "bifmap_" + name)
        function.restype, function.argtypes = returns, takes
    return loaded


def _text(raw: bytes | None) -> str:
    return (raw or b"").decode(errors="replace")


def version() -> str:
    """The library's version."""
    return _text(library().bifmap_version())


def _perform(c: ctypes.CDLL, options: Options) -> Outcome:
    context, result = c.bifmap_context_create(), c_void_p()
    if not context:
        raise MemoryError
    try:
        status = c.bifmap_run(context, options, result)
        stems = itertools.takewhile(bool, (c.bifmap_result_stem_at(result, i)
                                           for i in itertools.count()))
        columns, size = c_void_p(), c_size_t()
        figures = c.bifmap_result_figures(result, columns, size)
        block = bytes((c_char * size.value).from_address(columns.value or 0))
        return Outcome(status, _text(c.bifmap_message(context)),
                       _text(c.bifmap_result_summary(result)),
                       _text(c.bifmap_result_account(result)),
                       {_text(stem): c.bifmap_result_table(result, stem, None) for stem in stems},
                       _text(figures), block)
    finally:
        c.bifmap_result_free(result)
        c.bifmap_context_free(context)


def perform(options: Options) -> tuple[Outcome, bool]:
    """Carries out a run, and says whether Ctrl-C was pressed.

    The run has a thread of its own. On the main thread, a signal's exception would be raised inside
    the progress callback, where ctypes prints it and goes on.
    """
    c = library()
    stop, done = threading.Event(), threading.Event()
    ended: list[Outcome | Exception] = []
    options.struct_size = ctypes.sizeof(Options)
    options.progress = Progress(lambda user, task, count, total: not stop.is_set())

    def work() -> None:
        try:
            ended.append(_perform(c, options))
        except Exception as error:
            ended.append(error)
        finally:
            done.set()

    def wait() -> None:
        while not done.wait(POLL_SECONDS):
            pass

    worker = threading.Thread(target=work, name="bifmap", daemon=True)
    interrupted = False
    try:
        worker.start()
        wait()
    except BaseException as error:
        stop.set()
        if worker.is_alive():
            wait()  # a second Ctrl-C leaves the thread to end by itself
        if not isinstance(error, KeyboardInterrupt) or not ended:
            raise
        interrupted = True
    if isinstance(ended[0], Exception):
        raise ended[0]
    return ended[0], interrupted
