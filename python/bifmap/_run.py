"""bifmap.run: from Python's arguments to the library's options, and back."""
from __future__ import annotations

import ctypes
import operator
import os
import sys
import warnings
from collections.abc import Mapping
from typing import Any

from ._document import Document, assignments
from ._library import Options, Status, perform
from .errors import BifmapError, InputError, Interrupted, NotComputedError
from .result import Result

ERRORS: dict[int, type[BifmapError]] = {Status.BAD_INPUT: InputError,
                                        Status.NOT_COMPUTED: NotComputedError}


def _bytes(text: str | os.PathLike[str], what: str) -> bytes:
    raw = os.fsencode(text)
    if b"\0" in raw:
        raise InputError(f"{what} has a NUL character")
    return raw


def run(source: str | os.PathLike[str] | Mapping[str, Any],
        set: Mapping[Any, Any] | None = None, out: str | os.PathLike[str] | None = None, *,
        figures: bool = True, threads: int | None = None) -> Result:
    """Carries out a run file, or a dict with the same keys.

    `set` overrides parameters, sizes and variables of the start. `out` is a folder for all that the
    program writes, with gnuplot's figures unless `figures` is false; by default there is none.

    Raises InputError for a wrong run, NotComputedError if an analysis fails, and KeyboardInterrupt
    on Ctrl-C. Each doubt about the result is a BifmapWarning.
    """
    options = Options(figure_data=True)
    document = Document(source) if isinstance(source, Mapping) else None
    if document:
        options.text = document.text.encode(errors="surrogatepass")
    elif isinstance(source, (str, os.PathLike)):
        options.path = _bytes(os.path.expanduser(source), "the run file's path")
    else:
        raise TypeError(f"a run is a path or a dict, not a {type(source).__name__}")
    if set is not None:
        if not hasattr(set, "items"):
            raise TypeError("'set' is a dict, such as {'mu': 3}")
        items = [_bytes(item, "'set'") for item in assignments(set)]
        options.set, options.set_count = (ctypes.c_char_p * len(items))(*items), len(items)
    if out is not None:
        options.out, options.figures = _bytes(os.path.expanduser(out), "'out'"), figures
    if threads is not None:
        if operator.index(threads) < 1:
            raise InputError("'threads' must be at least 1")
        options.threads = min(threads, 2**31)

    outcome, interrupted = perform(options)
    result = Result(outcome.summary, outcome.account, outcome.tables, outcome.figures,
                    outcome.columns) if outcome.summary else None
    if interrupted:
        stopped = Interrupted("the run was interrupted")
        stopped.result = result
        raise stopped
    if outcome.status == Status.OUT_OF_MEMORY:
        raise MemoryError(outcome.message)
    for warning in result.warnings if result else []:
        # Unlike warn(), this keeps no record that would hide the same doubt about a later run.
        caller = sys._getframe(1)
        warnings.warn_explicit(warning, type(warning), caller.f_code.co_filename, caller.f_lineno,
                               caller.f_globals.get("__name__"))
    if outcome.status != Status.OK or not result:
        message = document.locate(outcome.message) if document else outcome.message
        error = ERRORS.get(outcome.status, BifmapError)(message)
        error.result = result
        raise error
    return result
