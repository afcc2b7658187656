"""Rules for well-known algorithms give NetworkX's own answers."""

import random

import networkx as nx
import pytest

import psq

CONNECTED = [
    nx.karate_club_graph(),
    nx.les_miserables_graph(),
    nx.florentine_families_graph(),
    nx.davis_southern_women_graph(),
    nx.grid_2d_graph(4, 5),
]


def weighted(graph):
    graph, rng = graph.copy(), random.Random(1)
    for *_, data in graph.edges(data=True):
        data.setdefault("weight", rng.randint(1, 9))
    return graph


@pytest.mark.parametrize("graph", CONNECTED)
@pytest.mark.parametrize("k", [2, 3, 4])
def test_cores(graph, k):
    script = psq.Script("rule peel(?k) { lhs { n } where @count({ n <-> m }) < ?k  rhs { } }")
    core = script.run(graph, f"peel({k})!").graph.to_networkx()
    assert nx.utils.graphs_equal(core, nx.k_core(graph, k))


@pytest.mark.parametrize("graph", [weighted(graph) for graph in CONNECTED])
def test_spanning_trees(graph):
    script = psq.Script("""
        rule start { lhs { a: () }  rhs { a: in } }
        rule grow {
          lhs { a: in <-[e {weight: ?w}]-> b: () }  least ?w
          rhs { a <-[e {tree: true}]-> b: in }
        }
        program main { start;  grow! }""")
    result = script.run(graph).graph.to_networkx()
    tree = result.edge_subgraph((u, v) for u, v, tree in result.edges(data="tree") if tree is True)
    assert nx.is_tree(tree) and len(tree) == len(graph)
    assert tree.size("weight") == nx.minimum_spanning_tree(graph).size("weight")


@pytest.mark.parametrize("graph", [weighted(graph) for graph in CONNECTED])
def test_distances(graph):
    script = psq.Script("""
        rule settle {
          lhs { a: ?d <-[e {weight: ?w}]-> b: () }  least ?d + ?w
          rhs { a <-[e]-> b: (?d + ?w) }
        }""")
    source = next(iter(graph))
    graph.nodes[source]["distance"] = 0
    result = script.run(graph, node_label="distance").graph.to_networkx()
    assert dict(result.nodes(data="distance")) == nx.single_source_dijkstra_path_length(
        graph, source
    )


@pytest.mark.parametrize("seed", range(4))
def test_condensation(seed):
    graph = nx.gnp_random_graph(40, 0.06, seed, directed=True)
    script = psq.Script("""
        rule fuse { lhs { a: () -> b: ();  b ->+ a }  rhs { a = b } }
        rule loop { lhs { a -> a }  rhs { a } }
        rule twin { lhs { a -> b;  a -[e]-> b }  rhs { a -[e]-> b } }""")
    result = script.run(graph).graph
    assert result.node_count < len(graph)
    assert type(result.to_networkx()) is nx.DiGraph
    assert nx.is_isomorphic(result.to_networkx(), nx.condensation(graph))


def test_contraction():
    graph = nx.karate_club_graph()
    script = psq.Script("rule contract { lhs { a: ?x <-> b: ?y }  rhs { a = b: ?x } }")
    step = script.step("contract", graph, at={"a": 0, "b": 1}, node_label="club")
    result = step.graph.to_networkx()
    expected = nx.contracted_edge(nx.MultiGraph(graph), (0, 1), self_loops=False)

    def weights(graph):
        return sorted((*sorted(ends), weight) for *ends, weight in graph.edges(data="weight"))

    assert type(result) is nx.MultiGraph
    assert dict(result.nodes(data="club")) == dict(expected.nodes(data="club"))
    assert weights(result) == weights(expected)


@pytest.mark.parametrize("graph", CONNECTED)
def test_isomorphism(graph):
    ids = list(graph)
    other = nx.relabel_nodes(
        graph, dict(zip(ids, random.Random(2).sample(range(100), len(ids)), strict=True))
    )
    pairs = psq.Graph.from_networkx(graph).isomorphism(other, attributes=True)
    assert nx.utils.graphs_equal(nx.relabel_nodes(graph, pairs), other)
    other.remove_edge(*next(iter(other.edges)))
    assert "edges" in psq.Graph.from_networkx(graph).difference(other)
