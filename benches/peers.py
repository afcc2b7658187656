"""The benchmark's jobs for igraph, SciPy and DuckDB. `cargo bench -- --peers PYTHON` runs them.

`python peers.py JOB` works in a folder that the benchmark has filled. `edges.txt` has a source, a
target and perhaps a length on each line, and `labels.txt` has a line for each node. A job leaves
the edges of its result in `result.txt`, since psq has to write a graph too, and prints the tally
that the benchmark checks. The whole process is timed, so each class imports its own library.
"""

import sys
from collections.abc import Callable
from pathlib import Path

EDGES = Path("edges.txt")
LABELS = Path("labels.txt")
RESULT = Path("result.txt")


class Network:
    """The host as a graph of igraph's, with a length for each edge."""

    def __init__(self, *, directed: bool) -> None:
        import igraph
        import numpy

        ends, lengths = numpy.hsplit(numpy.loadtxt(EDGES, dtype=int), [2])
        self.graph = igraph.Graph(edges=ends, directed=directed)
        self.lengths: list[int] = lengths.ravel().tolist()

    def finish(self, tally: float) -> float:
        self.graph.write_edgelist(str(RESULT))
        return tally

    def sum_of_distances(self) -> float:
        (from_origin,) = self.graph.distances(source=0, weights=self.lengths)
        return self.finish(sum(from_origin))

    def length_of_spanning_tree(self) -> float:
        chosen = self.graph.spanning_tree(self.lengths, return_tree=False)
        return self.finish(sum(map(self.lengths.__getitem__, chosen)))

    def size_of_core(self, degree: int) -> float:
        shells = enumerate(self.graph.coreness())
        self.graph.delete_vertices([node for node, shell in shells if shell < degree])
        return self.finish(self.graph.vcount() + self.graph.ecount())


class Matrix:
    """The host as a sparse matrix, whose product with a vector sums over incoming edges."""

    def __init__(self) -> None:
        import numpy
        import scipy.sparse

        self.ends = numpy.loadtxt(EDGES, dtype=int)
        self.nodes = int(self.ends.max()) + 1
        sources, targets = self.ends.T
        entries = (numpy.ones(sources.size), (targets, sources))
        self.incoming = scipy.sparse.coo_array(entries, shape=(self.nodes, self.nodes)).tocsr()

    def finish(self, tally: float) -> float:
        RESULT.write_text("%d %d\n" * len(self.ends) % tuple(self.ends.ravel().tolist()))
        return tally

    def sum_of_squared_ranks(self, rounds: int, damping: float) -> float:
        import numpy

        passed_on = damping / self.incoming.sum(axis=0)
        ranks = numpy.ones(self.nodes) / self.nodes
        for _ in range(rounds):
            ranks = self.incoming @ (ranks * passed_on) + (1 - damping) / self.nodes
        return self.finish(float(ranks @ ranks))

    def living_cells(self, generations: int) -> float:
        import numpy

        lives = numpy.loadtxt(LABELS, dtype="U3") == "on"
        for _ in range(generations):
            around = self.incoming @ lives + lives @ self.incoming
            lives = numpy.where(around == 2, lives, around == 3)
        return self.finish(int(numpy.count_nonzero(lives)))


def frequent_pairs(times: int) -> float:
    """How many pairs of sources have so many targets in common. Each becomes an edge."""
    import duckdb

    duckdb.execute(f"""
        SET enable_progress_bar = false;
        CREATE TABLE edge (source INTEGER, target INTEGER);
        COPY edge FROM '{EDGES}' (DELIMITER ' ', HEADER false);
    """)
    ((added,),) = duckdb.execute(f"""
        INSERT INTO edge
        SELECT one.source, other.source
        FROM edge AS one JOIN edge AS other USING (target)
        WHERE one.source < other.source
        GROUP BY one.source, other.source
        HAVING count() >= {times}
    """).fetchall()
    duckdb.execute(f"COPY edge TO '{RESULT}' (DELIMITER ' ', HEADER false)")
    return int(added)


JOBS: dict[str, Callable[[], float]] = {
    "dijkstra": lambda: Network(directed=True).sum_of_distances(),
    "prim": lambda: Network(directed=False).length_of_spanning_tree(),
    "core": lambda: Network(directed=False).size_of_core(degree=4),
    "pagerank": lambda: Matrix().sum_of_squared_ranks(rounds=20, damping=0.85),
    "life": lambda: Matrix().living_cells(generations=10),
    "couples": lambda: frequent_pairs(times=3),
}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in JOBS:
        sys.exit(f"give one job of: {', '.join(JOBS)}")
    print(JOBS[sys.argv[1]]())
