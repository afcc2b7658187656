"""Graph rewriting with polarized cloning.

>>> import networkx as nx, psq
>>> script = psq.Script("rule peel { lhs { n } where @count({ n <-> m }) < 4  rhs { } }")
>>> len(script.run(nx.karate_club_graph()).graph.to_networkx())
10
"""

from ._confluence import Confluence, CriticalPair
from ._errors import Diagnostic, Error, Place, PsqWarning
from ._explore import Exploration, Move, Trace
from ._graph import Graph
from ._limits import Stop
from ._native import VERSION
from ._runs import Result, Tests
from ._script import Script, load
from ._steps import Explanation, Match, Rule, Step
from ._values import Term

__version__ = VERSION

__all__ = [
    "Confluence",
    "CriticalPair",
    "Diagnostic",
    "Error",
    "Explanation",
    "Exploration",
    "Graph",
    "Match",
    "Move",
    "Place",
    "PsqWarning",
    "Result",
    "Rule",
    "Script",
    "Step",
    "Stop",
    "Term",
    "Tests",
    "Trace",
    "load",
]
