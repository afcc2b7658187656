"""Whether the order of rules matters."""

from . import _native
from ._explore import Trace
from ._graph import Baggage, Graph, counted


class CriticalPair:
    """A smallest overlap of two matches at which one step gets in the way of the other.

    It prints as a script that takes either step, and a notebook shows its picture.
    """

    def __init__(self, native: _native.CriticalPair) -> None:
        self._native = native
        self.rules: tuple[str, str] = native.rules()
        #: The graph in which both steps can be taken.
        self.overlap: Graph = Graph._of(native.overlap(), Baggage())
        #: What one step does to the other, in words.
        self.stake: str = native.stake()
        #: `"strongly"`, `"weakly"`, `"never"` or `"unknown"`.
        self.joins: str = native.joins()

    def svg(self) -> str:
        """A picture of the overlap between its two results."""
        return self._native.draw()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._native.script()

    def __repr__(self) -> str:
        return f"<psq.CriticalPair of {' and '.join(self.rules)}, joins {self.joins}>"


class Confluence:
    """The answer of `Script.confluence`. It prints as `psq confluence` does."""

    def __init__(self, native: _native.Confluence) -> None:
        self._native = native
        #: `True` if proved, `False` if there is a witness, and `None` if unknown.
        self.confluent: bool | None = native.is_confluent()
        #: Why it is unknown.
        self.doubts: list[str] = native.doubts()
        self.pairs: list[CriticalPair] = [CriticalPair(pair) for pair in native.pairs()]
        #: A host on which the order matters.
        self.witness: Graph | None = None
        #: Two runs from the witness that end in different graphs, or none.
        self.traces: list[Trace] = []
        if found := native.witness():
            self.witness = host = Graph._of(found[0], Baggage())
            self.traces = [Trace(trace, host) for trace in found[1]]

    def svg(self) -> str:
        """A picture of the witness and the first pairs."""
        return self._native.draw()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._native.report()

    def __repr__(self) -> str:
        answer = {True: "yes", False: "no", None: "unknown"}[self.confluent]
        return f"<psq.Confluence {answer}, with {counted(len(self.pairs), 'critical pair')}>"
