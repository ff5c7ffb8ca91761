"""What the package raises and warns of."""

from __future__ import annotations

from collections.abc import Sequence

from .results import Diagnostic


class GameError(ValueError):
    """Bad input: a fault in a game, its data or an argument. `diagnostics` has a record for each fault."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        unplaced = {"file": None, "line": None, "column": None, "message": message, "hint": None}
        self.diagnostics = list(diagnostics) or [Diagnostic(unplaced)]


class SolverError(RuntimeError):
    """A solver crashed, hung or broke the protocol, or left a study with nothing to give."""


class ProgramError(RuntimeError):
    """The program alphagame is missing, has ended, or has a bug."""


class GameWarning(UserWarning):
    """Something is suspect about a game, its data or a result."""
