"""What a run raises, and what it warns with."""
from __future__ import annotations

from .result import BifmapWarning, Result

__all__ = ["BifmapError", "BifmapWarning", "InputError", "Interrupted", "NotComputedError"]


class BifmapError(Exception):
    """A run failed. `result` holds what it had computed, if anything."""

    result: Result | None = None


class InputError(BifmapError, ValueError):
    """The run or its model is wrong."""


class NotComputedError(BifmapError):
    """An analysis failed, as when no fixed point is found. `result` holds the others."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a run. `result` holds what it had computed, if anything."""

    result: Result | None = None
