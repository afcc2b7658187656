"""The package is a good guest: threads, signals, forks and memory."""

import gc
import os
import signal
import subprocess
import sys
import textwrap
import threading
import weakref

import networkx as nx
import pytest

import psq

ENDLESS = "graph g { n: 0 }  rule up { lhs { n: ?k }  where ?k >= 0  rhs { n: (?k + 1) } }"
HOPELESS = """rule r {
    lhs { a; b; c; d; e; f }
    where @len(@name(a) ++ @name(b) ++ @name(c) ++ @name(d) ++ @name(e) ++ @name(f)) > 99
    rhs { } }"""
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


def python(code):
    command = [sys.executable, "-c", textwrap.dedent(code)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout


@posix_only
@pytest.mark.parametrize(
    "work",
    [
        lambda: psq.Script(ENDLESS).run(),
        lambda: psq.Script(ENDLESS).explore(max_states=2**32 - 1),
        lambda: psq.Script(ENDLESS + "  expect main on g fails").test(),
        lambda: psq.Script(HOPELESS).matches("r", nx.empty_graph(200)),
    ],
)
def test_another_thread_runs_and_interrupts_endless_work(work):
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        timer.cancel()
    assert psq.Script(ENDLESS).run(max_steps=3).steps == 3


@posix_only
def test_a_forked_child_can_explore():
    code = """
        import os, psq
        script = psq.Script('''graph g { 1; 2; 3; 4 }
            rule r { lhs { a; b } unless { a -> b } rhs { a -> b } }''')
        script.explore()
        if os.fork() == 0:
            print(script.explore().states, flush=True)
            os._exit(0)
        os.wait()
    """
    assert python(code) == "218\n"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells of its memory")
@pytest.mark.parametrize(
    "script",
    [
        "graph g { n: 0 }  rule r { lhs { a }  rhs { a -> b } }  program main { (all r)! }",
        """graph g { a -> b -> a }
        rule r { lhs { a }  keep { a.x+-: _;  a.y+-: _ }  rhs { a.x;  a.y } }""",
        """graph g { n: x }  rule double { lhs { a: ?s }  rhs { a: (?s ++ ?s) } }
        rule copy { lhs { a: ?s }  rhs { a;  b: (?s ++ y) } }
        program main { double^16;  copy! }""",
    ],
)
def test_an_explosion_leaves_the_interpreter_alive(script):
    code = f"""
        import resource, warnings, psq
        resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
        script = psq.Script({script!r})
        with warnings.catch_warnings(record=True) as caught:
            print(script.run().stop, caught[-1].message.code)
        print(script.run(max_steps=1).stop)
    """
    assert python(code) == "out_of_memory limit\nstep_limit\n"


def test_networkx_is_optional():
    code = """
        import sys
        sys.modules["networkx"] = None
        import psq
        graph = psq.Graph(edges=[{"source": 1, "target": 2}])
        print(psq.Script("rule cut { lhs { a -> b } rhs { a } }").run(graph).graph.nodes())
        try:
            graph.to_networkx()
        except ImportError as error:
            print(error)
    """
    assert python(code) == "[{'id': 1}]\nthis needs NetworkX: pip install networkx\n"


def test_a_cycle_through_a_graph_is_collected():
    class Thing:
        pass

    thing = Thing()
    graph = nx.MultiGraph([(thing, 1, thing, {"v": thing})])
    thing.result = psq.Script("").run(graph, "skip")
    alive = weakref.ref(thing)
    del thing, graph
    gc.collect()
    assert alive() is None


def test_a_loop_leaks_no_objects():
    script = psq.Script("rule r { lhs { a: ?x }  where ?x < 9  rhs { a: (?x + 1) } }")
    graph = nx.MultiGraph([((1, 2), "b", "k", {"v": [1]})])
    graph.add_node("b", label=1)

    clear_caches = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache

    def blocks_after(rounds):
        for _ in range(rounds):
            script.run(graph).graph.to_networkx()
            script.matches("r", graph)
            with pytest.raises(psq.Error):
                script.run(graph, "absent")
        gc.collect()
        clear_caches()
        return sys.getallocatedblocks()

    before = blocks_after(50)
    assert blocks_after(300) - before < 100
