#!/usr/bin/env bash
# Graphviz, NetworkX and igraph read what psq writes and find the same graph, and psq reads what they write.
set -euo pipefail
: "${PSQ:?set PSQ to a built psq}"

.ci/need dot graphviz

python=python3
if ! $python -c 'import igraph, networkx, scipy; networkx.node_link_data(networkx.Graph(), edges="edges")' 2>/dev/null; then
  python3 -m venv target/formats-venv
  python=target/formats-venv/bin/python
  $python -m pip install -q 'networkx>=3.4' igraph scipy
fi

$python .ci/formats.py
