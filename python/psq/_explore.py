"""What a program can do, whatever it chooses."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from . import _native
from ._graph import Graph, counted
from ._limits import Stop
from ._notebook import framed


@dataclass(frozen=True)
class Move:
    """A step or an undo. It prints as a line of a trace."""

    #: Such as `"grow"`, `"grow(2)"` or `"all grow"`; `None` for an undo.
    rule: str | None
    #: The id of the host node for each node of `lhs`.
    at: dict[str, Hashable]
    #: Which of the matches on those nodes it is, from 1.
    nth: int
    #: An undo returns to the graph as it was after this many moves.
    undo_to: int | None
    #: The atomic program in which it is made.
    atomic: str | None
    _line: str = field(repr=False)

    def __str__(self) -> str:
        return self._line


class Trace:
    """The moves of one run from its start. A notebook shows it as a page to step through."""

    def __init__(self, native: _native.Trace, host: Graph) -> None:
        self._native, self._host = native, host
        #: The graph after its last move.
        self.graph: Graph = host._derive(native.end())
        #: How many of its last moves come again and again, or 0.
        self.cycle: int = native.cycle()
        #: Whether it is a counterexample in which the run ends after its last move.
        self.ends: bool = native.ends()

    @cached_property
    def moves(self) -> list[Move]:
        """Its moves, in order."""
        id_of = cache(lambda name: self._host._native.id_named(name, self._host._baggage))
        return [
            Move(rule, {node: id_of(name) for node, name in at}, nth, undo_to, atomic, line)
            for rule, at, nth, undo_to, atomic, line in self._native.moves()
        ]

    def html(self) -> str:
        """A page that steps through it."""
        return self._native.page()

    def _repr_html_(self) -> str:
        return framed(self.html())

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<psq.Trace of {counted(len(self.moves), 'move')}>"


class Exploration:
    """The answers of `Script.explore`. It prints as `psq explore` does.

    Where the search is not complete, what it found is real, and `None` means unknown.
    """

    def __init__(self, native: _native.StateSpace, host: Graph) -> None:
        def trace(found: _native.Trace | None) -> Trace | None:
            return None if found is None else Trace(found, host)

        def answer(shown: Trace | None) -> bool | None:
            return shown is not None or (False if native.is_complete() else None)

        self._native, self._host = native, host
        self.states: int = native.states()
        self.transitions: int = native.transitions()
        #: Whether every state was visited.
        self.complete: bool = native.is_complete()
        #: The limit that made the answer partial.
        self.limit: Stop | None = None if native.limit() is None else Stop(native.limit())
        #: Whether every run satisfies the formula of `check`.
        self.holds: bool | None = native.holds()
        #: A run that shows that the formula does not hold, as far as one run can.
        self.counterexample: Trace | None = trace(native.counterexample())
        #: A shortest way to a graph that the rule of `until` matches.
        self.found_trace: Trace | None = trace(native.found_trace())
        #: Shortest ways to the first ten results.
        self.result_traces: list[Trace] = [Trace(each, host) for each in native.result_traces()]
        self.failure_trace: Trace | None = trace(native.failure_trace())
        self.endless_trace: Trace | None = trace(native.endless_trace())
        self.can_fail: bool | None = answer(self.failure_trace)
        self.can_run_forever: bool | None = answer(self.endless_trace)

    @cached_property
    def results(self) -> list[Graph]:
        """The distinct graphs that the program can end with, nearest first.

        Those with a trace have the host's ids and attributes. The others have new ids, and only
        the attributes that the script spells out.
        """
        bare = replace(self._host._baggage, ids={})
        others = self._native.results()[len(self.result_traces) :]
        return [each.graph for each in self.result_traces] + [Graph._of(g, bare) for g in others]

    def svg(self) -> str:
        """A picture of the first states and their transitions."""
        return self._native.draw() or ""

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._native.report()

    def __repr__(self) -> str:
        counts = f"{counted(self.states, 'state')}, {counted(self.transitions, 'transition')}"
        verdict = {True: ": holds", False: ": does not hold", None: ""}[self.holds]
        return f"<psq.Exploration of {counts}{'' if self.limit is None else ', partial'}{verdict}>"
