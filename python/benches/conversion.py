"""Times a million edges on their way from NetworkX and back, beside NetworkX's own `G.copy()`.

Run it with a release build: `pip install ./python networkx && python python/benches/conversion.py`.
"""

import gc
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx

import psq

ROUNDS = 3


def workloads(edges: int) -> "Iterator[tuple[str, nx.Graph[Any]]]":
    nodes, rng = edges // 5, random.Random(1)
    pairs = [(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(edges)]
    weighted = [(u, v, {"weight": rng.random(), "kind": "road"}) for u, v in pairs]
    yield "DiGraph", nx.DiGraph(pairs)
    yield "DiGraph, a path", nx.path_graph(edges + 1, nx.DiGraph)
    yield "DiGraph, string ids", nx.DiGraph([(f"v{u}", f"v{v}") for u, v in pairs])
    yield "DiGraph, two attributes", nx.DiGraph(weighted)
    yield "Graph, two attributes", nx.Graph(weighted)
    yield "Graph, tuple ids", nx.grid_2d_graph(*[round((edges / 2) ** 0.5)] * 2)
    yield "MultiDiGraph", nx.MultiDiGraph(pairs)
    yield "MultiGraph, two attributes", nx.MultiGraph(weighted)


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    result = work()
    elapsed = time.process_time() - start
    del result
    return elapsed


def main() -> None:
    edges = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    print("| Graph | `G.copy()` | `from_networkx` | `to_networkx` |\n|---|---|---|---|")
    for name, graph in workloads(edges):
        pack = partial(psq.Graph.from_networkx, graph)
        jobs: list[Callable[[], object]] = [graph.copy, pack, pack().to_networkx]
        rounds = [[seconds(job) for job in jobs] for _ in range(ROUNDS)]
        copy, into, out = map(min, zip(*rounds, strict=True))
        print(f"| {name} | {copy:.2f} s | {into / copy:.2f} | {out / copy:.2f} |", flush=True)


if __name__ == "__main__":
    main()
