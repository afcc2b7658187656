"""NetworkX's graphs, by its public interface alone. It is imported only when a graph is made."""

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import networkx

NetworkX: TypeAlias = "networkx.Graph[Any]"


def is_networkx(value: object) -> bool:
    return all(hasattr(value, name) for name in ("is_multigraph", "adjacency", "graph"))


def edges_of(graph: Any) -> Iterator[tuple[Any, ...]]:
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges: Iterator[tuple[Any, ...]] = iter(graph.edges(data=True, **keys))
    return edges


def empty(kind: type | None, *, directed: bool, multigraph: bool) -> Any:
    """A graph of the given class, unless that cannot hold such edges."""
    try:
        import networkx as nx
    except ImportError as error:
        raise ImportError("this needs NetworkX: pip install networkx") from error
    if kind is not None and (graph := kind()).is_multigraph() >= multigraph:
        return graph
    if multigraph:
        return nx.MultiDiGraph() if directed else nx.MultiGraph()
    return nx.DiGraph() if directed else nx.Graph()


def with_distinct_keys(
    edges: Iterable[tuple[Hashable, Hashable, Hashable, Any]], graph: Any
) -> Iterator[tuple[Any, ...]]:
    """Edges for a multigraph that is being filled. One whose key is missing or taken comes last and
    without it, so that it takes no key that another has brought along."""
    late = []
    for edge in edges:
        source, target, key, data = edge
        if key is None or graph.has_edge(source, target, key):
            late.append((source, target, data))
        else:
            yield edge
    yield from late
