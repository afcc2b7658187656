"""How a run went, and how a script's tests did."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ._errors import Error
from ._graph import Graph, counted
from ._limits import Stop
from ._notebook import framed

# A notebook shows a longer run by its result, since the page takes as long as the run did.
_MOST_STEPS_SHOWN = 100_000


@dataclass(frozen=True, eq=False)
class Result:
    """How a run went. A notebook shows it as a page to step through."""

    #: As the last step left it; if the program failed, as it was at the start.
    graph: Graph
    stop: Stop
    #: The steps taken, undone ones included.
    steps: int
    undone: int
    #: Unless the program succeeded: why it failed, or which limit stopped it.
    error: Error | None
    _page: Callable[[], str | None] = field(repr=False)

    def html(self) -> str:
        """A page that steps through the run, which is run again for it."""
        return self._page() or ""

    def _repr_html_(self) -> str:
        return framed(self.html()) if self.steps <= _MOST_STEPS_SHOWN else self.graph.svg()

    def __repr__(self) -> str:
        return f"<psq.Result {self.stop} after {counted(self.steps, 'step')}: {self.graph._size()}>"


@dataclass(frozen=True)
class Tests:
    """How a script's `expect`s did. It is true if all hold, and prints as the reports."""

    __test__ = False

    passed: int
    failures: list[Error]

    def __bool__(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        summary = f"{self.passed} passed, {len(self.failures)} failed"
        return "\n\n".join([*map(str, self.failures), summary])
