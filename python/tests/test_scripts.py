"""The rest of the tool, and its errors."""

import pickle
from xml.etree import ElementTree

import networkx as nx
import pytest

import psq

COUNT = psq.Script("""
    graph start { n: 0 }
    rule up { lhs { n: ?k }  where ?k >= 0  rhs { n: (?k + 1) } }
    rule down { lhs { n: ?k }  where ?k > 0  rhs { n: (?k - 1) } }
    rule halve(?by) { lhs { n: ?k }  rhs { n: (?k / ?by) } }
    rule add { lhs { }  rhs { m } }""")
PAIR = psq.Script("rule pair { lhs { a: () -> b: () }  rhs { a: x -> b: x } }")


def test_how_a_run_ends():
    done = COUNT.run(program="up^3; if down")
    assert (done.stop, done.steps, done.undone, done.error) == ("succeeded", 4, 1, None)
    assert done.graph.nodes() == [{"id": "n", "label": 3}]
    failed = COUNT.run("start", "up; down; down")
    assert failed.stop is psq.Stop.FAILED and "`down`" in failed.error.report
    assert failed.graph.nodes() == [{"id": "n", "label": 0}]
    assert COUNT.run(program="up!", max_steps=5).stop == "step_limit"
    assert COUNT.run(program="add^9", max_size=5).graph.node_count == 5


def test_a_seed_is_reproducible():
    def ends(seed):
        return str(PAIR.run(nx.path_graph(30, nx.DiGraph), seed=seed).graph)

    assert ends(1) == ends(1) != ends(2)


def test_errors_have_a_code_a_place_and_a_report():
    with pytest.raises(psq.Error) as caught:
        psq.Script("rule r {\n  lhs { a }  rhs { b: ?x }\n}")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.place.line, error.place.column) == ("unbound-variable", 2, 23)
    assert "lhs { a }" in error.report and str(error) == error.report


@pytest.mark.parametrize(
    ("work", "code"),
    [
        (lambda: COUNT.run(program="halve(0)"), "evaluation"),
        (lambda: COUNT.run(program="upp"), "unknown-name"),
        (lambda: COUNT.run("strat"), "unknown-name"),
        (lambda: COUNT.run(seed=-1), "usage"),
        (lambda: PAIR.run(), "usage"),
        (lambda: COUNT.step("up", at={"n": "absent"}), "unknown-name"),
        (lambda: COUNT.explore(check="always"), "syntax"),
        (lambda: COUNT.rules["up"].translate("other"), "usage"),
        (lambda: psq.Script("graph g { a: " + "f(" * 20_000 + ")" * 20_000 + " }"), "limit"),
    ],
)
def test_codes(work, code):
    with pytest.raises(psq.Error) as caught:
        work()
    assert caught.value.code == code


def test_warnings_point_at_the_caller():
    with pytest.warns(psq.PsqWarning) as caught:
        psq.Script("rule r { lhs { a: x -> b }  keep { a+-: _;  b+- }  rhs { a -> b } }")
    assert (caught[0].message.code, caught[0].filename) == ("label-dropped", __file__)


def test_load_finds_files_beside_the_script(tmp_path):
    (tmp_path / "g.csv").write_text("source,target\na,b\n")
    (tmp_path / "s.psq").write_text('graph g from "g.csv"')
    assert psq.load(tmp_path / "s.psq").graphs["g"].edges() == [{"source": "a", "target": "b"}]


def test_matches_steps_and_why():
    graph = nx.DiGraph([((0, 0), 'a, "b"'), ('a, "b"', 2)])
    matches = PAIR.matches("pair", graph)
    assert sorted(map(dict, matches), key=str) == [
        {"a": 'a, "b"', "b": 2},
        {"a": (0, 0), "b": 'a, "b"'},
    ]
    assert len(PAIR.matches("pair", graph, limit=1)) == 1
    for match in matches:
        step = PAIR.step("pair", graph, at=match)
        assert step.graph.nodes() == match.step().graph.nodes()
        assert {node["id"] for node in step.graph.nodes() if "label" in node} == set(match.values())
        assert step.context()[1][2] == "+-"
        assert psq.Script(step.derived()).run(program="derived").graph.is_isomorphic(step.graph)
        assert PAIR.step("pair", step.graph) is None
        assert not PAIR.why("pair", step.graph).has_match
    assert PAIR.why("pair", graph).has_match
    assert [node["label"] for node in PAIR.step("all pair", graph).graph.nodes()] == ["x"] * 3


def test_expectations():
    tests = psq.Script("expect skip on { a } gives { b }\nexpect skip on { a } fails").test()
    assert not tests and tests.passed == 1
    assert [(error.code, error.place.line) for error in tests.failures] == [("expect-failed", 2)]


def test_exploration():
    graph = nx.path_graph(4, nx.DiGraph)
    found = PAIR.explore(graph)
    assert (found.states, found.complete, found.can_fail, found.holds) == (5, True, False, None)
    assert len(found.results) == 2 and "2, so the result depends" in str(found)
    assert PAIR.explore(graph, check="eventually @final").holds is True

    run = PAIR.explore(graph, check="always (@final implies not @exists({ n: () }))").counterexample
    assert [(move.rule, move.at) for move in run.moves] == [("pair", {"a": 1, "b": 2})]
    assert dict(run.graph.to_networkx().nodes(data="label")) == {0: None, 1: "x", 2: "x", 3: None}
    assert COUNT.explore(program="(up; down)!", check="eventually @final").counterexample.cycle == 2
    assert len(COUNT.explore(program="up!", until="down").found_trace.moves) == 1


def test_a_partial_answer_warns():
    with pytest.warns(psq.PsqWarning, match="partial"):
        found = COUNT.explore(program="up!", check="eventually @final", max_states=9)
    assert (found.states, found.holds, found.can_fail, found.limit) == (
        9,
        None,
        None,
        "other_limit",
    )


def test_confluence():
    assert psq.Script("rule r { lhs { n: a }  rhs { n: b } }").confluence().confluent is True
    answer = PAIR.confluence("pair")
    assert answer.confluent is False and answer.pairs[0].rules == ("pair", "pair")
    assert len(PAIR.explore(answer.witness).results) > 1
    assert not answer.traces[0].graph.is_isomorphic(answer.traces[1].graph)


def test_pictures_in_a_notebook():
    graph = nx.DiGraph([("<script>", "b")])
    result, answer = PAIR.run(graph), PAIR.confluence()
    shown = [result.graph, PAIR.rules["pair"], PAIR.step("pair", graph), PAIR.explore(graph)]
    for thing in [*shown, answer, answer.pairs[0]]:
        assert ElementTree.fromstring(thing._repr_svg_()).tag.endswith("svg")
    for thing in [result, PAIR.explore(graph).result_traces[0]]:
        frame = ElementTree.fromstring(thing._repr_html_())
        assert frame.tag == "iframe" and "&lt;script&gt;" in frame.get("srcdoc")
