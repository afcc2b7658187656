"""Scripts."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial

from . import _native
from ._confluence import Confluence
from ._errors import refusal, warn
from ._explore import Exploration
from ._graph import Baggage, Flag, Graph, StrPath, as_graph, flags
from ._limits import Limits, Stop, check_number
from ._networkx import NetworkX
from ._runs import Result, Tests
from ._steps import Explanation, Match, Rule, Step


class Script:
    """The graphs, rules and programs of a text in psq's language.

    Files that it names are sought from the current folder, and read with the options, which are
    those of `Graph.read`. `strict` is the command's `--strict`.

    Its methods take as `graph` a `Graph`, any of NetworkX's, or the name of one of the script's; by
    default its first. They leave that unchanged. `node_label` and `edge_label` name the attributes
    that are the labels, by default `"label"` or those that a `Graph` was made with. A rule that has
    parameters is named as in a program: `"grow(3)"`.
    """

    def __init__(self, text: str, *, strict: bool = False, **options: Flag) -> None:
        self._native = _native.Script.parse(text, strict, flags(options))
        self._baggage = Baggage.of_file(options)

    @classmethod
    def load(cls, path: StrPath, *, strict: bool = False, **options: Flag) -> Script:
        """The script in a file. Files that it names are sought from its folder."""
        script = cls.__new__(cls)
        script._native = _native.Script.load(path, strict, flags(options))
        script._baggage = Baggage.of_file(options)
        return script

    @property
    def graphs(self) -> dict[str, Graph]:
        """Its graphs, by name."""
        named = ((name, self._native.graph(name)) for name in self._native.graph_names())
        return {name: Graph._of(graph, self._baggage) for name, graph in named if graph is not None}

    @property
    def rules(self) -> dict[str, Rule]:
        """Its rules, by name."""
        return {name: Rule(self._native, name) for name in self._native.rule_names()}

    @property
    def programs(self) -> list[str]:
        """The names of its programs."""
        return self._native.program_names()

    def _host(
        self, graph: Graph | NetworkX | str | None, node_label: str | None, edge_label: str | None
    ) -> Graph:
        if graph is None or isinstance(graph, str):
            graphs = self.graphs
            if graph is None and not graphs:
                raise refusal("usage", "the script has no graph to work on", "pass one")
            if graph is not None and graph not in graphs:
                known = f"its graphs are {', '.join(graphs)}; " if graphs else ""
                advice = f"{known}`psq.Graph.read` reads a file"
                raise refusal("unknown-name", f"the script has no graph called `{graph}`", advice)
            graph = next(iter(graphs.values())) if graph is None else graphs[graph]
        return as_graph(graph, node_label, edge_label)

    def run(
        self,
        graph: Graph | NetworkX | str | None = None,
        program: str | None = None,
        *,
        seed: int | None = None,
        max_steps: int | None = None,
        max_size: int | None = None,
        node_label: str | None = None,
        edge_label: str | None = None,
    ) -> Result:
        """Runs any program text, such as `"grow^3; tidy!"`; by default `main`.

        `seed` draws matches and alternatives at random. `max_size` bounds nodes plus edges. A
        failure or a limit is told by `Result.stop`, and a limit that was not asked for also warns.
        A value that cannot be computed, or a conflict, raises `Error`.
        """
        host, limits = self._host(graph, node_label, edge_label), Limits(seed, max_steps, max_size)
        result, stop, steps, undone, error = self._native.run(program, host._native, limits)
        if error is not None:
            if stop is None:
                raise error
            is_asked = stop in (Stop.FAILED, Stop.STEP_LIMIT) or (
                stop == Stop.SIZE_LIMIT and max_size is not None
            )
            if not is_asked:
                warn(error.diagnostics[0])
        page = partial(self._native.page, program, host._native, limits)
        return Result(host._derive(result), Stop(stop), steps, undone, error, page)

    def step(
        self,
        rule: str,
        graph: Graph | NetworkX | str | None = None,
        *,
        at: Mapping[str, Hashable] | None = None,
        nth: int = 1,
        max_size: int | None = None,
        node_label: str | None = None,
        edge_label: str | None = None,
    ) -> Step | None:
        """One step of a rule, or of `"all rule"`; `None` if there is no match.

        `at` gives the ids that some nodes of `lhs` must lie on. Of the matches that agree, the
        `nth` is taken, counting from 1.
        """
        check_number("nth", nth, least=1)
        host, limits = self._host(graph, node_label, edge_label), Limits(max_size=max_size)
        pins = ",".join(f"{node}={_spelled(host, id)}" for node, id in (at or {}).items())
        step = self._native.step(rule, host._native, pins, nth - 1, limits)
        return None if step is None else Step(step, host)

    def matches(
        self,
        rule: str,
        graph: Graph | NetworkX | str | None = None,
        *,
        limit: int | None = None,
        node_label: str | None = None,
        edge_label: str | None = None,
    ) -> list[Match]:
        """The matches of a rule, or the first `limit` of them."""
        check_number("limit", limit)
        host = self._host(graph, node_label, edge_label)
        found = self._native.matches(rule, host._native, limit)
        lines = enumerate(found.all(host._baggage))
        return [Match(at, line, found, index, host) for index, (at, line) in lines]

    def why(
        self,
        rule: str,
        graph: Graph | NetworkX | str | None = None,
        *,
        node_label: str | None = None,
        edge_label: str | None = None,
    ) -> Explanation:
        """Says why a rule has no match, or where it has one."""
        host = self._host(graph, node_label, edge_label)
        return Explanation(*self._native.why(rule, host._native))

    def test(
        self,
        *,
        seed: int | None = None,
        max_steps: int | None = None,
        max_size: int | None = None,
        max_states: int | None = None,
    ) -> Tests:
        """Checks its `expect`s. One that reaches a limit fails."""
        outcomes = self._native.test(Limits(seed, max_steps, max_size, max_states))
        failures = [error for error in outcomes if error is not None]
        return Tests(len(outcomes) - len(failures), failures)

    def explore(
        self,
        graph: Graph | NetworkX | str | None = None,
        program: str | None = None,
        *,
        check: str | None = None,
        until: str | None = None,
        max_states: int | None = None,
        max_steps: int | None = None,
        max_size: int | None = None,
        node_label: str | None = None,
        edge_label: str | None = None,
    ) -> Exploration:
        """Follows every match and every alternative, and treats isomorphic graphs as one.

        `check` is a formula to ask of every run, such as `"always not @final"`. `until` is a rule:
        the search stops at the first graph that it matches. A partial answer warns.
        """
        host = self._host(graph, node_label, edge_label)
        limits = Limits(None, max_steps, max_size, max_states)
        return Exploration(self._native.explore(program, host._native, check, until, limits), host)

    def confluence(
        self, *rules: str, max_states: int | None = None, max_overlaps: int | None = None
    ) -> Confluence:
        """Whether the order of these rules can matter on any graph; by default of the script's.

        A limit on the overlaps, or on the states in which a pair may join, makes it unknown.
        """
        limits = Limits(max_states=max_states, max_overlaps=max_overlaps)
        return Confluence(self._native.confluence(list(rules), limits))

    def __repr__(self) -> str:
        return f"<psq.Script with the rules {', '.join(self._native.rule_names()) or '(none)'}>"


def _spelled(host: Graph, id: Hashable) -> str:
    name = host._native.spelled_name(id, host._baggage)
    if name is None:
        advice = "`Script.matches` gives the matches in the form that `at=` takes"
        raise refusal("unknown-name", f"the graph has no node {id!r}", advice)
    return name


def load(path: StrPath, *, strict: bool = False, **options: Flag) -> Script:
    """The script in a file, as `Script.load` gives it."""
    return Script.load(path, strict=strict, **options)
