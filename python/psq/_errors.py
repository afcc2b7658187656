"""Errors and warnings."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from types import FrameType


@dataclass(frozen=True)
class Place:
    """A range in a script or a graph file. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning. `report` is what the `psq` command would print."""

    code: str
    message: str
    report: str
    place: Place | None
    advice: str | None


class _Reported(Exception):
    """What errors and warnings have in common. The attributes are those of the first diagnostic."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        first = diagnostics[0]
        self.diagnostics: tuple[Diagnostic, ...] = tuple(diagnostics)
        self.code: str = first.code
        self.message: str = first.message
        self.place: Place | None = first.place
        self.advice: str | None = first.advice
        self.report: str = "\n".join(each.report for each in diagnostics).rstrip()

    def __str__(self) -> str:
        return self.report

    def __repr__(self) -> str:
        return f"<psq.{type(self).__name__} {self.code}: {self.message}>"


class Error(_Reported):
    """Why something could not be done.

    `code` is its kind, such as `"syntax"`. `place` says where, if it has a place, and `report` is
    the whole text. A script can have several errors; `diagnostics` has them all.
    """

    __module__ = "psq"


class PsqWarning(_Reported, UserWarning):
    """Something legal that is probably a mistake or a loss. It has the attributes of an `Error`."""

    __module__ = "psq"


def refusal(code: str, message: str, advice: str) -> Error:
    """An error that has no place in any text."""
    report = f"error[{code}]: {message}\n  help: {advice}"
    return Error([Diagnostic(code, message, report, None, advice)])


def warn(diagnostic: Diagnostic) -> None:
    """Warns at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(PsqWarning([diagnostic]), stacklevel=level)
