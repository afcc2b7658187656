"""Graphs."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from . import _networkx, _records
from ._native import Graph as NativeGraph
from ._networkx import NetworkX
from ._records import Record, Records

StrPath = str | os.PathLike[str]
Flag = str | int | bool | os.PathLike[str] | None


@dataclass(frozen=True)
class Baggage:
    """What Python has in a graph and psq has no room for. Graphs made from it share this."""

    node_label: str = "label"
    edge_label: str = "label"
    #: The ids that do not follow from their nodes' names, by name.
    ids: dict[str, Hashable] = field(default_factory=dict)
    #: What the opaque attributes stand for.
    objects: list[object] = field(default_factory=list)
    #: The NetworkX class.
    kind: type | None = None

    @classmethod
    def of_file(cls, options: Mapping[str, Flag]) -> Baggage:
        node, edge = (str(options.get(key) or "label") for key in ("node_label", "edge_label"))
        return cls("label" if node == "id" else node, edge)

    def labelled(self, node_label: str | None, edge_label: str | None) -> Baggage:
        node, edge = node_label or self.node_label, edge_label or self.edge_label
        return replace(self, node_label=node, edge_label=edge)


def flags(options: Mapping[str, Flag]) -> list[tuple[str, str]]:
    return [(name, str(value)) for name, value in options.items() if value is not None]


class Graph:
    """A graph with labels, attributes, loops and parallel edges. Nothing changes one.

    It is made from records, as here, or by `from_networkx`, `read` or `parse`. `nodes` and `edges`
    are each a pandas `DataFrame` or mappings. `id`, `source`, `target` and `key` name the columns
    that say which item a row is; `node_label` and `edge_label` those that hold the labels. Every
    other column is an attribute, and `None` or NaN means that the item lacks it.
    """

    _native: NativeGraph
    _baggage: Baggage

    def __init__(
        self,
        nodes: Records | None = None,
        edges: Records | None = None,
        *,
        directed: bool = True,
        attributes: Mapping[Any, Any] | None = None,
        id: str = "id",
        source: str = "source",
        target: str = "target",
        key: str | None = None,
        node_label: str = "label",
        edge_label: str = "label",
    ) -> None:
        if _networkx.is_networkx(nodes):
            raise TypeError("a NetworkX graph is converted by `psq.Graph.from_networkx`")
        self._baggage = Baggage(node_label, edge_label)
        items = _records.read_nodes(nodes, id), _records.read_edges(edges, source, target, key)
        self._native = NativeGraph.pack(*items, attributes or {}, directed, self._baggage)

    @classmethod
    def _of(cls, native: NativeGraph, baggage: Baggage) -> Graph:
        graph = cls.__new__(cls)
        graph._native, graph._baggage = native, baggage
        return graph

    def _derive(self, native: NativeGraph) -> Graph:
        """A graph that rules made of this one."""
        return self._of(native, self._baggage)

    @classmethod
    def from_networkx(
        cls, graph: NetworkX, *, node_label: str = "label", edge_label: str = "label"
    ) -> Graph:
        """Copies a `Graph`, `DiGraph`, `MultiGraph` or `MultiDiGraph`, and loses nothing of it.

        `node_label` and `edge_label` name the attributes that are the labels. Rules read strings,
        truth values and numbers; any other value rides along with its item.
        """
        if not _networkx.is_networkx(graph):
            raise TypeError(f"expected a graph of psq or NetworkX, not {type(graph).__name__}")
        baggage = Baggage(node_label, edge_label, kind=type(graph))
        items = graph.nodes(data=True), _networkx.edges_of(graph)
        native = NativeGraph.pack(*items, graph.graph, graph.is_directed(), baggage)
        return cls._of(native, baggage)

    def to_networkx(
        self, *, node_label: str | None = None, edge_label: str | None = None
    ) -> NetworkX:
        """The graph in the class that it came from, or in a multigraph if it has parallel edges.

        Labels become the attributes that they were read from, unless others are named here.
        """
        native, baggage = self._native, self._baggage.labelled(node_label, edge_label)
        parallel = native.has_parallel_edges()
        graph = _networkx.empty(baggage.kind, directed=self.directed, multigraph=parallel)
        graph.graph.update(self.attributes)
        graph.add_nodes_from(zip(*native.nodes(baggage), strict=True))
        sources, targets, keys, data = native.edges(baggage)
        if graph.is_multigraph():
            edges = zip(sources, targets, keys, data, strict=True)
            graph.add_edges_from(_networkx.with_distinct_keys(edges, graph))
        else:
            graph.add_edges_from(zip(sources, targets, data, strict=True))
        made: NetworkX = graph
        return made

    @classmethod
    def read(cls, path: StrPath, format: str | None = None, **options: Flag) -> Graph:
        """The first graph of a file, by default in the format of its extension.

        The options are the flags of `psq convert`, such as `node_label="kind"` or `delimiter=";"`.
        """
        return cls._of(NativeGraph.read(path, format, flags(options)), Baggage.of_file(options))

    @classmethod
    def parse(cls, text: str | bytes, format: str | None = None, **options: Flag) -> Graph:
        """As `read`, from the content of a file."""
        content = text.encode() if isinstance(text, str) else text
        native = NativeGraph.parse(content, format, flags(options))
        return cls._of(native, Baggage.of_file(options))

    def write(self, path: StrPath, format: str | None = None, **options: Flag) -> None:
        """Writes a file, by default in the format of its extension. The options are as for `read`.

        It warns of what the format cannot hold.
        """
        self._for_files().write(path, format, self._flags(options))

    def to_text(self, format: str = "psq", **options: Flag) -> str:
        """What `write` would put in the file."""
        return self._for_files().to_text(format, self._flags(options))

    def _flags(self, options: Mapping[str, Flag]) -> list[tuple[str, str]]:
        labels = {"node_label": self._baggage.node_label, "edge_label": self._baggage.edge_label}
        return flags({**{name: key for name, key in labels.items() if key != "label"}, **options})

    def _for_files(self) -> NativeGraph:
        return self._native.for_files(self._baggage) if self._baggage.objects else self._native

    def nodes(self, *, id: str = "id", node_label: str | None = None) -> list[Record]:
        """A record for each node, with its id, its label and its attributes."""
        columns = self._native.nodes(self._baggage.labelled(node_label, None))
        return [_records.record({id: node}, data) for node, data in zip(*columns, strict=True)]

    def edges(
        self,
        *,
        source: str = "source",
        target: str = "target",
        key: str | None = None,
        edge_label: str | None = None,
    ) -> list[Record]:
        """A record for each edge. `key` names a column for the keys of a multigraph's edges."""
        columns = self._native.edges(self._baggage.labelled(None, edge_label))
        return [
            _records.record(
                {source: u, target: v} if key is None else {source: u, target: v, key: k}, data
            )
            for u, v, k, data in zip(*columns, strict=True)
        ]

    @property
    def node_count(self) -> int:
        """How many nodes it has."""
        return self._native.node_count()

    @property
    def edge_count(self) -> int:
        """How many edges it has."""
        return self._native.edge_count()

    @property
    def directed(self) -> bool:
        """If not, each edge still lies one way round for rules, and `<->` matches either."""
        return self._native.is_directed()

    @property
    def attributes(self) -> dict[Any, Any]:
        """A copy of the attributes of the graph as a whole, which rules do not see."""
        return self._native.attributes(self._baggage)

    def isomorphism(
        self, other: Graph | NetworkX, *, attributes: bool = False
    ) -> dict[Hashable, Hashable] | None:
        """Each node's counterpart in the other graph, or `None` if they are not isomorphic.

        Labels count, and with `attributes` so does every value that rules can read. The direction
        of edges counts unless both graphs are undirected.
        """
        graph = self._like(other)
        pairs, difference = self._native.isomorphism(graph._native, attributes)
        if difference is not None:
            return None
        ours, theirs = (each._native.ids(each._baggage) for each in (self, graph))
        return {ours[a]: theirs[b] for a, b in pairs}

    def difference(self, other: Graph | NetworkX, *, attributes: bool = False) -> str | None:
        """One reason why there is no `isomorphism`, or `None` if there is one."""
        return self._native.isomorphism(self._like(other)._native, attributes)[1]

    def is_isomorphic(self, other: Graph | NetworkX, *, attributes: bool = False) -> bool:
        """Whether there is an `isomorphism`."""
        return self.difference(other, attributes=attributes) is None

    def _like(self, other: Graph | NetworkX) -> Graph:
        if isinstance(other, Graph):
            return other
        return as_graph(other, self._baggage.node_label, self._baggage.edge_label)

    def _columns(self) -> tuple[list[list[Any]], list[list[Any]], Record, bool]:
        items = self._native.nodes(self._baggage), self._native.edges(self._baggage)
        return (*items, self.attributes, self.directed)

    def svg(self) -> str:
        """Its picture. Of a large graph that shows a part."""
        return self._for_files().draw()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        return self._for_files().script_text()

    def __repr__(self) -> str:
        return f"<psq.Graph with {self._size()}>"

    def _size(self) -> str:
        return f"{counted(self.node_count, 'node')} and {counted(self.edge_count, 'edge')}"

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_columns, (*self._columns(), replace(self._baggage, ids={}, objects=[]))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _from_columns(
    nodes: list[list[Any]],
    edges: list[list[Any]],
    attributes: Record,
    directed: bool,
    baggage: Baggage,
) -> Graph:
    keyed = (
        (u, v, data) if key is None else (u, v, key, data)
        for u, v, key, data in zip(*edges, strict=True)
    )
    native = NativeGraph.pack(zip(*nodes, strict=True), keyed, attributes, directed, baggage)
    return Graph._of(native, baggage)


def as_graph(graph: Graph | NetworkX, node_label: str | None, edge_label: str | None) -> Graph:
    """The graph with its labels in these attributes, where any are named."""
    if not isinstance(graph, Graph):
        labels = {"node_label": node_label or "label", "edge_label": edge_label or "label"}
        return Graph.from_networkx(graph, **labels)
    old, new = graph._baggage, graph._baggage.labelled(node_label, edge_label)
    if (old.node_label, old.edge_label) == (new.node_label, new.edge_label):
        return graph
    return _from_columns(*graph._columns(), replace(new, ids={}, objects=[]))
