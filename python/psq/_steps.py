"""Rules, their matches, and single steps."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from . import _native
from ._graph import Graph


class Rule:
    """A rule of a script. It prints as it is written, and a notebook shows its picture."""

    def __init__(self, script: _native.Script, name: str) -> None:
        self._script = script
        self.name: str = name
        #: Their names, without the `?`.
        self.parameters: list[str] = script.parameters(name)

    def translate(self, form: str) -> str:
        """The rule as script text, in the form `"span"`, `"clone"` or `"normal"`."""
        return self._script.translate(self.name, form)

    def svg(self) -> str:
        """A picture of its span L ← K → R, with its conditions."""
        return self._script.draw_rule(self.name)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._script.declaration(self.name) or self.name

    def __repr__(self) -> str:
        return f"<psq.Rule {self.name}>"


class Step:
    """One step, from `host` to `graph`. It prints as what it did."""

    def __init__(self, native: _native.Step, host: Graph) -> None:
        self._native = native
        self.host: Graph = host
        self.graph: Graph = host._derive(native.result())

    def context(self) -> tuple[Graph, dict[Hashable, str]]:
        """The polarized complement D, and the marks of its nodes: `"+"`, `"-"`, `"+-"` or `""`."""
        native, marks = self._native.context()
        ids = native.ids(self.host._baggage)
        return self.host._derive(native), dict(zip(ids, marks, strict=True))

    def derived(self) -> str:
        """The derived rule G ← D → H, as a script that applies it."""
        return self._native.derived()

    def svg(self) -> str:
        """A picture of its two squares."""
        return self._native.draw()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._native.account()

    def __repr__(self) -> str:
        return f"<psq.Step {str(self).splitlines()[0]}>"


class Match(Mapping[str, Hashable]):
    """A match of a rule: for each node of its `lhs`, the id of the host node that it lies on."""

    def __init__(
        self, at: dict[str, Hashable], line: str, among: _native.Matches, index: int, host: Graph
    ) -> None:
        self._at, self._line, self._among, self._index, self._host = at, line, among, index, host

    def step(self) -> Step:
        """The step at this match."""
        return Step(self._among.step(self._index), self._host)

    def __getitem__(self, node: str) -> Hashable:
        return self._at[node]

    def __iter__(self) -> Iterator[str]:
        return iter(self._at)

    def __len__(self) -> int:
        return len(self._at)

    def __str__(self) -> str:
        return self._line

    def __repr__(self) -> str:
        return f"<psq.Match {self._line}>"


@dataclass(frozen=True)
class Explanation:
    """Why a rule has no match, or where it has one. It prints as `psq why` does."""

    has_match: bool
    text: str

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return self.text
