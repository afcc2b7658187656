"""Exchanges graphs between psq, NetworkX, igraph and Graphviz. Run it through formats.sh."""

import csv
import gzip
import io
import json
import os
import random
import subprocess
import tempfile
import unittest
import warnings
from collections import Counter
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import igraph
import networkx as nx
import scipy.io

TEXTS = [
    "red", "3", "-0.5", "f(x)", "New York", 'say "hi"', "back\\slash", "end\\", "\\N", "two\nlines",
    "<b>&amp;</b>", "é日本語😀", "=1+1", "node", "a,b;c", "#x", "{|}", "x" * 20_000,
]  # fmt: skip
LABELS: list[Any] = [*TEXTS, 3, -7, 0.5, 1e-30]
SVG = "{http://www.w3.org/2000/svg}"


def run(*command: str, stdin: str) -> str:
    done = subprocess.run(command, input=stdin.encode(), capture_output=True, check=False)
    if done.returncode != 0:
        raise AssertionError(f"{command} failed: {done.stderr.decode()}")
    return done.stdout.decode()


def convert(text: str, source: str, target: str) -> str:
    return run(os.environ["PSQ"], "convert", "-", "--from", source, "--to", target, stdin=text)


def to_psq(graph: nx.Graph, target: str) -> str:
    return convert(json.dumps(nx.node_link_data(graph, edges="edges")), "json", target)


def from_psq(text: str, source: str) -> nx.Graph:
    return nx.node_link_graph(json.loads(convert(text, source, "json")), edges="edges")


def sample(seed: int, labels: list[Any] = LABELS) -> nx.Graph:
    """A multigraph with loops, awkward names and labels, and attributes of every type."""
    rng = random.Random(seed)
    graph = nx.MultiDiGraph() if seed % 2 else nx.MultiGraph()
    names = rng.sample(TEXTS[:-1], 8)
    for name in names:
        graph.add_node(name, label=rng.choice(labels), size=rng.randrange(9), seen=rng.random() < 0.5)
    for name in names * 2:
        graph.add_edge(name, rng.choice(names), label=rng.choice(labels), cost=rng.random(), note="a b")
    return graph


def nodes(graph: nx.Graph) -> dict[str, str]:
    return {name: repr(sorted(data.items())) for name, data in graph.nodes(data=True)}


def edges(graph: nx.Graph, *keys: str) -> Counter[str]:
    order = tuple if graph.is_directed() else sorted
    return Counter(
        repr([*order((source, target)), *(data.get(key) for key in keys)])
        for source, target, data in graph.edges(data=True)
    )


def igraph_view(text: str, form: str, name: str) -> nx.Graph:
    """The graph as igraph reads it, with the nodes named by an attribute."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder, "graph")
        path.write_text(text, encoding="utf-8")
        found = igraph.Graph.Read(str(path), format=form)
    graph = nx.MultiDiGraph() if found.is_directed() else nx.MultiGraph()
    names = found.vs[name]
    graph.add_nodes_from((node[name], node.attributes()) for node in found.vs)
    graph.add_edges_from((names[edge.source], names[edge.target], edge.attributes()) for edge in found.es)
    return graph


def graphviz_view(dot: str) -> nx.Graph:
    """The graph as Graphviz reads it, with the values of the attribute `note`."""
    program = r"""BEG_G { printf("%d\037", isDirect($G)) }
        N { printf("%s\036%s\037", name, aget($, "note")) }
        E { printf("%s\036%s\036%s\037", tail.name, head.name, aget($, "note")) }"""
    directed, *items = run("gvpr", "-q", program, stdin=dot).split("\x1f")[:-1]
    graph = nx.MultiDiGraph() if directed == "1" else nx.MultiGraph()
    for *ends, note in (item.split("\x1e") for item in items):
        add = graph.add_node if len(ends) == 1 else graph.add_edge
        add(*ends, note=note or None)
    return graph


def random_dot(rng: random.Random, arrow: str, depth: int) -> str:
    """Statements that mix defaults, subgraphs, lists of nodes and keys."""

    def operand() -> str:
        if depth < 3 and rng.random() < 0.3:
            opening = rng.choice(["", "subgraph ", "subgraph s ", "subgraph t "])
            return f"{opening}{{ {random_dot(rng, arrow, depth + 1)} }}"
        return ", ".join(rng.sample("abcdefgh", rng.choice([1, 1, 2])))

    def statement() -> str:
        note = f"[note=v{rng.randrange(99)}]"
        if rng.random() < 0.3:
            return f"{rng.choice(['node', 'edge'])} {note}"
        chain = f" {arrow} ".join(operand() for _ in range(rng.randint(1, 3)))
        return f"{chain} {rng.choice(['', note])}"

    return "; ".join(statement() for _ in range(rng.randint(1, 4)))


class Exchange(unittest.TestCase):
    def assert_same(self, found: nx.Graph, expected: nx.Graph) -> None:
        self.assertEqual(found.is_directed(), expected.is_directed())
        self.assertEqual(nodes(found), nodes(expected))
        self.assertEqual(edges(found, "label", "cost", "note"), edges(expected, "label", "cost", "note"))

    def test_networkx_json_and_graphml(self) -> None:
        for graph in map(sample, range(10)):
            self.assert_same(nx.node_link_graph(json.loads(to_psq(graph, "json")), edges="edges"), graph)
            written = io.BytesIO()
            nx.write_graphml(graph, written)
            self.assert_same(from_psq(written.getvalue().decode(), "graphml"), graph)

    def test_networkx_reads_the_formats_with_one_type_for_each_key(self) -> None:
        for seed in range(10):
            graph = sample(seed, TEXTS)
            self.assert_same(nx.parse_graphml(to_psq(graph, "graphml")), graph)
            graph = sample(seed, TEXTS[3:])
            self.assert_same(nx.read_gexf(io.StringIO(to_psq(graph, "gexf"))), graph)

    def test_networkx_gexf(self) -> None:
        for graph in (sample(seed, TEXTS[3:]) for seed in range(10)):
            self.assert_same(from_psq("\n".join(nx.generate_gexf(graph, prettyprint=False)), "gexf"), graph)

    def test_networkx_gml(self) -> None:
        for graph in map(sample, range(10)):
            found = nx.parse_gml(to_psq(graph, "gml"), label="name")
            for _, data in found.nodes(data=True):
                self.assertEqual(data.pop("psq_type_seen"), "boolean")
                data["seen"] = bool(data["seen"])
            self.assert_same(found, graph)
        graph = nx.les_miserables_graph()
        self.assertEqual(edges(nx.parse_gml(to_psq(graph, "gml")), "weight"), edges(graph, "weight"))
        found = from_psq("\n".join(nx.generate_gml(graph)), "gml")
        found = nx.relabel_nodes(found, dict(found.nodes(data="label")))
        self.assertEqual(edges(found, "weight"), edges(graph, "weight"))

    def test_networkx_cytoscape(self) -> None:
        for graph in map(sample, range(10)):
            for found in (
                nx.cytoscape_graph(json.loads(to_psq(graph, "cyjs"))),
                from_psq(json.dumps(nx.cytoscape_data(graph)), "cyjs"),
            ):
                for _, data in found.nodes(data=True):
                    for key in ("id", "value", "name"):
                        data.pop(key, None)
                self.assert_same(found, graph)

    def test_what_networkx_and_scipy_write_for_psq_to_read(self) -> None:
        graph = nx.karate_club_graph()
        matrix = io.BytesIO()
        scipy.io.mmwrite(matrix, nx.to_scipy_sparse_array(graph), symmetry="symmetric")
        expected = edges(nx.relabel_nodes(graph, lambda node: str(node + 1)), "weight")
        self.assertEqual(edges(from_psq(matrix.getvalue().decode(), "mtx"), "weight"), expected)
        self.assertEqual(edges(from_psq("\n".join(nx.generate_pajek(graph)), "pajek"), "weight"), expected)
        found = from_psq("\n".join(nx.generate_adjlist(graph)), "adjlist").to_undirected()
        self.assertEqual(edges(found), edges(nx.relabel_nodes(graph, str)))

    def test_igraph_reads_the_same_graph(self) -> None:
        for graph in map(sample, range(10)):
            graph = nx.relabel_nodes(graph, {name: f"v {index}" for index, name in enumerate(graph)})
            for form, name in (("graphml", "id"), ("gml", "name")):
                found = igraph_view(to_psq(graph, form), form, name)
                self.assertEqual(found.is_directed(), graph.is_directed())
                self.assertEqual(dict(found.nodes(data="size")), dict(graph.nodes(data="size")))
                self.assertEqual(edges(found, "cost", "note"), edges(graph, "cost", "note"))

    def test_python_unpacks_what_psq_packs(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graph.csv.gz")
            run(os.environ["PSQ"], "convert", "-", "-o", str(path), stdin="a b")
            self.assertEqual(gzip.decompress(path.read_bytes()), b"source,target\na,b\n")

    def test_networkx_ids_keep_their_types(self) -> None:
        for graph in (nx.karate_club_graph(), nx.grid_2d_graph(3, 3)):
            self.assert_same(nx.node_link_graph(json.loads(to_psq(graph, "json")), edges="edges"), graph)

    def test_networkx_edge_lists(self) -> None:
        graph = sample(1)
        lines = to_psq(graph, "edges").splitlines()
        found = nx.parse_edgelist(lines, create_using=nx.MultiDiGraph, data=[("label", str)])
        self.assertTrue(nx.is_isomorphic(found, graph))
        graph = nx.relabel_nodes(graph, {name: f"v{index}" for index, name in enumerate(graph)})
        text = "\n".join(nx.generate_edgelist(graph))
        again = nx.parse_edgelist(convert(text, "edges", "edges").splitlines(), create_using=nx.MultiDiGraph)
        for found in (from_psq(text, "edges"), again):
            self.assertEqual(edges(found, "label", "cost", "note"), edges(graph, "label", "cost", "note"))

    def test_csv_has_every_edge_and_no_formula(self) -> None:
        graph = nx.MultiDiGraph((text, "x", {"label": text}) for text in TEXTS)
        rows = list(csv.DictReader(io.StringIO(to_psq(graph, "csv"), newline="")))
        expected = ["'" + text if text.startswith("=") else text for text in TEXTS]
        self.assertEqual([(row["source"], row["label"]) for row in rows], [*zip(expected, expected)])

    def test_graphviz_reads_the_same_graph(self) -> None:
        for graph in map(sample, range(10)):
            found = graphviz_view(to_psq(graph, "dot"))
            self.assertEqual((set(found), edges(found, "note")), (set(graph), edges(graph, "note")))

    def test_labels_survive_a_rewrite_by_graphviz(self) -> None:
        for label in [*TEXTS[:-1], 3, 0.5, {"term": "f", "args": ["3", 3, None]}]:
            graph = nx.MultiDiGraph([("a", "b", {"label": label})])
            found = from_psq(run("dot", "-Tcanon", stdin=to_psq(graph, "dot")), "dot")
            self.assertEqual((nodes(found), edges(found, "label")), (nodes(graph), edges(graph, "label")))

    def test_graphviz_draws_labels_as_text(self) -> None:
        graph = nx.MultiDiGraph()
        graph.add_nodes_from((index, {"label": text}) for index, text in enumerate(TEXTS[:-1]))
        picture = ElementTree.fromstring(run("dot", "-Tsvg", stdin=to_psq(graph, "dot")))
        drawn = [
            "\n".join(line.text or "" for line in group.iter(f"{SVG}text"))
            for group in picture.iter(f"{SVG}g")
            if group.get("class") == "node"
        ]
        self.assertCountEqual(drawn, TEXTS[:-1])

    def test_random_dot_means_what_it_does_to_graphviz(self) -> None:
        for seed in range(200):
            rng = random.Random(seed)
            kind, arrow = rng.choice([("graph", "--"), ("digraph", "->")])
            dot = f"{rng.choice(['', 'strict '])}{kind} {{ {random_dot(rng, arrow, 0)} }}"
            with self.subTest(dot):
                self.assert_same(graphviz_view(convert(dot, "dot", "dot")), graphviz_view(dot))


if __name__ == "__main__":
    unittest.main()
