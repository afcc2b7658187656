"""Graphs go in and come out with nothing lost."""

import copy
import datetime
import enum
import fractions
import json
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import psq

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


class Colour(enum.IntEnum):
    RED = 7


IDS = [
    *(0, "0", -3, 10**30, "a", "", "n1", "a#5", "\u00e9", "e\u0301", "\udc80", 2.5, "2.5"),
    *((0, 1), "[0,1]", ("a", ('"', 2)), (), frozenset({1}), b"x", True, Colour.RED, np.int64(9)),
    *(object(), datetime.date(2000, 1, 2)),
]
VALUES = [
    *(1, -(2**63), 2**63, 1.0, -0.0, math.inf, math.nan, "x", "", "1", "true", True, False, None),
    *([1, 2], {"a": 1}, (1, 2), "\udc80", "\0", b"x", Colour.RED, fractions.Fraction(1, 3)),
    *(np.float32(0.1), np.int8(3), np.True_, np.str_("s"), np.arange(3), object()),
    *(psq.Term("f", (1, None, psq.Term("g", ("a",)))), psq.Term("f", ())),
]


def exact(graph):
    """Everything in a graph, in a form that tells 1 from 1.0 and from True."""

    def data(entries):
        return sorted(repr((key, type(key), value, type(value))) for key, value in entries.items())

    keys = {"keys": True} if graph.is_multigraph() else {}
    nodes = [(repr(node), type(node), data(entries)) for node, entries in graph.nodes(data=True)]
    edges = [(repr(ends), data(entries)) for *ends, entries in graph.edges(data=True, **keys)]
    return type(graph), data(graph.graph), nodes, sorted(edges)


def awkward(kind):
    graph = kind(name="odd", layout={"k": [1]})
    graph.add_nodes_from(IDS)
    for index, value in enumerate(VALUES):
        u, v = IDS[index % len(IDS)], IDS[index * 7 % len(IDS)]
        entries = {"label": value, "value": value, index: value, "\0edge": 1}
        graph.add_nodes_from([(f"v{index}", entries)])
        graph.add_edges_from([(u, v, entries)])
        if graph.is_multigraph():
            graph.add_edge(u, v, key=IDS[(index + 1) % len(IDS)])
    return graph


@pytest.mark.parametrize("kind", CLASSES)
def test_nothing_is_lost_and_the_host_is_unchanged(kind):
    graph = awkward(kind)
    before = exact(graph)
    assert exact(psq.Graph.from_networkx(graph).to_networkx()) == before
    script = psq.Script("""
        rule mark { lhs { n {seen: ()} }  rhs { n {seen: 1} } }
        rule clear { lhs { n {seen: 1} }  rhs { n {seen: ()} } }""")
    result = script.run(graph, "mark!; clear!")
    assert result.steps == 2 * len(graph)
    assert exact(result.graph.to_networkx()) == before == exact(graph)


def test_subclasses_and_views():
    class Roads(nx.DiGraph):
        pass

    assert type(psq.Graph.from_networkx(Roads([(1, 2)])).to_networkx()) is Roads
    view = nx.karate_club_graph().subgraph(range(5))
    assert exact(psq.Graph.from_networkx(view).to_networkx()) == exact(view.copy())


def test_values_ride_along_on_clones_and_merges():
    secret = object()
    graph = nx.MultiDiGraph()
    graph.add_node("a", label="twin", secret=secret)
    graph.add_edge("a", "b", key="k", secret=secret)
    script = psq.Script("""
        rule twin { lhs { n: twin }  keep { n+-;  n.copy+- }  rhs { n;  n.copy } }
        rule fuse { lhs { a: twin;  b: twin }  rhs { a = b } }""")
    cloned = script.run(graph, "twin").graph.to_networkx()
    assert [value for _, value in cloned.nodes(data="secret")].count(secret) == 2
    assert [edge[1:] for edge in cloned.edges(keys=True, data="secret")] == [("b", "k", secret)] * 2
    fused = script.run(cloned, "fuse").graph.to_networkx()
    assert [edge[2:] for edge in fused.edges(keys=True, data="secret")] == [
        ("k", secret),
        (1, secret),
    ]


def test_a_new_edge_takes_no_key_from_an_old_one():
    graph = nx.MultiDiGraph([(1, 2, 0, {"label": "old"}), (1, 2, 1, {"label": "kept"})])
    script = psq.Script("rule r { lhs { a -old-> b }  rhs { a -new-> b } }")
    edges = script.run(graph).graph.to_networkx()[1][2]
    assert len(edges) == 2 and edges[1] == {"label": "kept"}


@pytest.mark.parametrize(
    ("kind", "expected"), [(nx.Graph, nx.MultiGraph), (nx.DiGraph, nx.DiGraph)]
)
def test_parallel_edges_make_a_multigraph(kind, expected):
    script = psq.Script("rule back { lhs { a -> b }  rhs { a -> b -back-> a } }")
    result = script.run(kind([(1, 2)]), "back").graph.to_networkx()
    assert type(result) is expected and result.number_of_edges() == 2


def test_rules_read_numpy_and_write_plain_values():
    graph = nx.DiGraph()
    graph.add_node(1, label=psq.Term("f", (2,)), n=np.int64(3), ok=np.True_, kept=np.int64(4))
    script = psq.Script("""rule r {
        lhs { a: f(?x) {n: ?n, ok: true} }
        rhs { a: g(?x, ()) {n: (?n + 1), ok: false, half: (?n * 0.5)} } }""")
    data = script.run(graph).graph.to_networkx().nodes[1]
    assert data == {"label": psq.Term("g", (2, None)), "n": 4, "ok": False, "half": 1.5, "kept": 4}
    assert (type(data["n"]), type(data["kept"])) == (int, np.int64)


def test_a_graph_can_be_run_with_other_labels():
    graph = psq.Graph.from_networkx(nx.karate_club_graph())
    script = psq.Script("rule r { lhs { n: Officer }  rhs { } }")
    assert script.run(graph).steps == 0
    assert script.run(graph, node_label="club").steps == 17


@pytest.mark.parametrize(
    "name", ["g.psq", "g.json", "g.graphml", "g.dot", "g.gml", "g.gexf", "g.json.gz"]
)
def test_files(name, tmp_path):
    graph = psq.Graph.from_networkx(nx.DiGraph(nx.les_miserables_graph()))
    graph.write(tmp_path / name)
    assert psq.Graph.read(tmp_path / name).is_isomorphic(graph, attributes=True)


def test_json_keeps_the_types_of_ids():
    graph = nx.MultiGraph(name="g")
    graph.add_edge(1, (0, "a"), key="k", path=[1, 2])
    graph.add_edge("2", 2.5, key=0, n=np.int64(3))
    text = psq.Graph.from_networkx(graph).to_text("json")
    assert list(psq.Graph.parse(text, "json").to_networkx()) == list(graph)
    read = nx.node_link_graph(json.loads(text) | {"multigraph": True}, edges="edges")
    assert nx.utils.graphs_equal(read, graph)


def test_a_file_warns_of_what_it_cannot_hold():
    graph = psq.Graph([{"id": 1, "when": datetime.date(2000, 1, 2)}])
    with pytest.warns(psq.PsqWarning, match="when") as caught:
        graph.to_text("json")
    assert (caught[0].message.code, caught[0].filename) == ("lossy", __file__)


def test_options_of_files():
    graph = psq.Graph.parse("from;to;kind\na;b;road\n", "csv", delimiter=";", edge_label="kind")
    assert graph.edges() == [{"source": "a", "target": "b", "kind": "road"}]
    assert "a -road-> b" in str(graph)
    assert "kind" in graph.to_text("csv")
    with pytest.raises(psq.Error, match="no such option"):
        graph.to_text("csv", colour="red")


def test_pandas():
    nodes = pd.DataFrame({"id": [1, 2], "label": ["a", None], "age": pd.array([30, None], "Int64")})
    edges = pd.DataFrame({"from": [1, 2], "target": [2, 3], "km": [1.5, math.nan]})
    graph = psq.Graph(nodes, edges, source="from")
    assert graph.nodes() == [{"id": 1, "label": "a", "age": 30}, {"id": 2}, {"id": 3}]
    pd.testing.assert_frame_equal(pd.DataFrame(graph.edges(source="from")), edges)
    assert psq.Graph(graph.nodes(), graph.edges()).is_isomorphic(graph, attributes=True)


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: psq.Graph([{"name": 1}]), "format"),
        (lambda: psq.Graph([{"id": 1}, {"id": 1}]), "duplicate"),
        (lambda: psq.Graph(edges=[{"source": 1, "target": None}]), "format"),
        (lambda: psq.Graph([{"name": 1, "id": 2}], id="name").nodes(), "usage"),
        (lambda: psq.Graph([{"id": 1, "label": "a", "k": 2}]).nodes(node_label="k"), "usage"),
        (lambda: psq.Graph.read("no such file.json"), "io"),
    ],
)
def test_bad_records_and_files(make, code):
    with pytest.raises(psq.Error) as caught:
        make()
    assert caught.value.code == code


def test_a_graph_can_be_pickled():
    graph = nx.MultiGraph([((0, 1), "a", "k", {"label": "x", "v": [1]})])
    for clone in (copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))):
        assert exact(clone(psq.Graph.from_networkx(graph)).to_networkx()) == exact(graph)
