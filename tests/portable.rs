//! The library with no files, clock or second thread. `.ci/library.sh` runs these as WebAssembly too.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use psq::{
    Account, Attributes, FileOptions, Format, Graph, GraphBuilder, Key, Label, Loader, Monitor,
    NextStep, Observer, Options, Script, Search, Stop, Value,
};

const PATH: &str = "graph g { a -> b -> c }\nrule cut { lhs { x -> y } rhs { x; y } }\n";

fn path() -> (Script, Graph) {
    let script = Script::parse(PATH).unwrap();
    let graph = script.host(None, None).unwrap().0;
    (script, graph)
}

fn with(set: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    set(&mut options);
    options
}

#[test]
fn a_resolver_stands_in_for_the_disk() {
    let loader = Loader::new().resolver(|path: &Path| match path.to_str().unwrap() {
        "lib/rules.psq" => Ok(format!("{PATH} graph t from \"../t.csv\"").into()),
        "t.csv" => Ok("source,target\n1,2\n".into()),
        "loop.psq" => Ok("use \"./lib/../loop.psq\"".into()),
        _ => Err(io::ErrorKind::NotFound.into()),
    });
    let script = loader.parse("main.psq", "use \"lib/rules.psq\" use \"./lib/rules.psq\"").unwrap();
    assert_eq!(Vec::from_iter(script.graph_names()), ["g", "t"]);
    assert_eq!(Vec::from_iter(script.rule_names()), ["cut"]);
    assert_eq!(script.host(Some("t.csv".as_ref()), None).unwrap().0.edge_count(), 1);
    assert_eq!(loader.load("loop.psq").unwrap_err().diagnostics()[0].code(), "recursion");
    let missing = loader.load("Cargo.toml").unwrap_err();
    assert!(missing.to_string().contains("there is no such file"), "{missing}");
}

#[test]
fn a_diagnostic_has_its_place_and_a_fix_that_checks() {
    let error = Script::parse(&format!("{PATH}/* é */ program main {{ cutt }}")).unwrap_err();
    let [only] = error.diagnostics() else { panic!("{error}") };
    let place = only.place().unwrap();
    assert_eq!((place.line(), place.column(), place.end()), (3, 24, (3, 28)));
    assert_eq!((&place.source()[place.range()], only.is_warning()), ("cutt", false));
    assert!(only.advice().unwrap().contains("`cut`"));
    let mended = only.fixes().next().unwrap().apply();
    assert_eq!(Vec::from_iter(Script::parse(&mended).unwrap().program_names()), ["main"]);
}

#[test]
fn graphs_go_to_text_and_back() {
    let mut builder = GraphBuilder::new();
    // Large enough that a second thread would be used, if there were one.
    let (km, mut last) = (Key::from("km"), builder.add_node("0", "start", Attributes::default()));
    for number in 1..20_000 {
        let next = builder.add_node(&number.to_string(), Label::none(), Attributes::default());
        builder.add_edge(last, Label::none(), next, [(km.clone(), number)]);
        last = next;
    }
    let graph = builder.build();
    for format in ["psq", "json", "graphml"].map(|name| name.parse::<Format>().unwrap()) {
        let (text, _) = graph.to_text(format, &FileOptions::default()).unwrap();
        let (back, _) = Loader::new().parse_graph("text", text, Some(format)).unwrap();
        assert!(back.is_isomorphic_to(&graph), "{format}");
    }
    assert!("png".parse::<Format>().unwrap_err().to_string().contains("graphml"));
}

#[test]
fn file_options_are_those_of_the_command() {
    let mut options = FileOptions::default();
    options.set("edge_label", "km").unwrap().set("delimiter", ";").unwrap();
    let loader = Loader::new().file_options(options.clone());
    let (graph, _) = loader.parse_graph("roads.csv", "source;target;km\na;b;7\n", None).unwrap();
    assert_eq!(graph.edges().next().unwrap().label().as_int(), Some(7));
    assert!(options.set("delimiter", "ab").is_err() && options.set("colour", "red").is_err());
}

#[test]
fn attributes_ride_along_on_clones() {
    let values = [
        ("n", Value::from(7)),
        ("x", 0.5.into()),
        ("ok", true.into()),
        ("s", "7".into()),
        ("mine", Value::opaque(42)),
        ("list", Value::json("[1, 2]").unwrap()),
    ];
    let mut builder = GraphBuilder::new();
    builder.undirected(true).attributes([("title", "one")]).add_node("a", "old", values.clone());
    let mut graph = builder.build();
    let script = "rule r { lhs { n: old } keep { n.1+-: _; n.2+-: _ } rhs { n.1: new; n.2: new } }";
    Script::parse(script).unwrap().main().run(&mut graph, &Options::default());
    assert_eq!((graph.node_count(), graph.is_undirected()), (2, true));
    graph.nodes().for_each(|node| assert_eq!(Vec::from_iter(node.attributes()), values));
    assert_eq!(graph.attributes().next().unwrap().1.as_text(), Some("one"));
    assert!(Value::json("[1,").is_none());
}

#[test]
fn a_clone_of_a_graph_is_not_rewritten_with_it() {
    let (script, mut graph) = path();
    let before = graph.clone();
    script.main().run(&mut graph, &Options::default());
    let counts = [&graph, &before, &script.graph("g").unwrap()].map(Graph::edge_count);
    assert_eq!(counts, [0, 2, 2]);
}

#[test]
fn a_monitor_watches_and_stops_all_long_work() {
    let script = Script::parse(
        "graph g { n: 0 } rule up { lhs { n: ?k } rhs { n: (?k + 1) } } expect up! on g fails",
    )
    .unwrap();
    let (graph, seen) = (script.graph("g").unwrap(), Arc::new(AtomicU64::new(0)));
    let watcher = seen.clone();
    let monitor = Monitor::polling(move |progress| {
        watcher.store(progress.steps, Ordering::Relaxed);
        progress.steps < 10_000
    });
    let options = with(|it| (it.monitor, it.time_rules) = (monitor.clone(), true));
    let outcome = script.main().run(&mut graph.clone(), &options);
    assert_eq!((outcome.stop, outcome.steps), (Stop::Interrupted, seen.load(Ordering::Relaxed)));

    let stopped = Some(Stop::Interrupted);
    let rule = script.rule("up").unwrap();
    assert_eq!(rule.matches(&graph, 5, &options).err().unwrap().stop(), stopped);
    assert_eq!(rule.why(&graph, &options).err().unwrap().stop(), stopped);
    assert_eq!(script.main().explore(&graph, &options).unwrap().limit(), stopped);
    assert_eq!(script.expectations().next().unwrap().check(&options).unwrap_err().stop(), stopped);
    monitor.reset();
    assert_eq!(rule.matches(&graph, 5, &options).unwrap().len(), 1);
}

#[test]
fn an_observer_hears_of_steps_and_undos() {
    struct Notes(Vec<String>);
    impl Observer for Notes {
        fn before_step(&mut self, step: &NextStep) -> bool {
            self.0.push(format!("{}: {step}", step.number()));
            step.number() == 2
        }
        fn after_step(&mut self, account: Account) {
            self.0.extend(account.deeds().map(|(verb, item)| format!("{verb} {item}")));
        }
        fn after_undo(&mut self, steps: u64) {
            self.0.push(format!("undo {steps}"));
        }
    }
    let ((script, mut graph), mut notes) = (path(), Notes(Vec::new()));
    let program = script.program("cut; cut; cut").unwrap();
    let outcome = program.follow(&mut graph, &with(|it| it.record = true), &mut notes);
    assert_eq!(notes.0, ["1: cut at x=a, y=b", "2: cut at x=b, y=c", "deleted b -> c", "undo 2"]);
    assert_eq!((outcome.stop, outcome.undone), (Stop::Failed, 2));
    assert_eq!(Vec::from_iter(outcome.stats().map(|it| (it.rule, it.failures))), [("cut", 1)]);
    assert!(outcome.page("cuts").unwrap().text().contains("The program failed"));
}

#[test]
fn a_step_is_taken_at_a_chosen_match() {
    let ((script, graph), options) = (path(), Options::default());
    let rule = script.rule("cut").unwrap();
    let matches = rule.matches(&graph, 2, &options).unwrap();
    assert_eq!(Vec::from_iter(matches.iter().map(|it| it.to_string())), ["x=a, y=b", "x=b, y=c"]);
    assert!(matches.is_complete() && !rule.matches(&graph, 1, &options).unwrap().is_complete());

    let second = matches.get(1).unwrap().step(&options).unwrap();
    let pinned = rule.step_at(&graph, "y=c", 0, &options).unwrap().unwrap();
    for step in [second, pinned] {
        assert_eq!(Vec::from_iter(step.result().edges().map(|it| it.source().name())), ["a"]);
        assert!(step.pushout(&options).unwrap().is_isomorphic_to(step.result()));
        assert!(step.draw(&options).unwrap().text().contains("</svg>"));
    }
    assert!(rule.step_at(&graph, "y=c", 1, &options).unwrap().is_none());
    let why = rule.why(&Graph::default(), &options).unwrap();
    assert!(!why.has_match() && why.to_string().contains("`cut` has no match"), "{why}");
}

#[test]
fn an_exploration_has_traces() {
    let ((script, graph), options) = (path(), Options::default());
    let mut search = Search::default();
    search.sketch = true;
    let space = script.program("cut^3").unwrap().search(&graph, &search, &options).unwrap();
    let failure = space.failure_trace().unwrap();
    assert_eq!(Vec::from_iter(failure.moves().map(|it| it.rule().unwrap())), ["cut"; 2]);
    assert_eq!((failure.end().edge_count(), space.results().len()), (0, 0));
    assert!(space.draw().unwrap().text().contains("</svg>"));
}

#[test]
fn expectations_are_checked_one_by_one() {
    let text = format!("{PATH}expect cut! on g gives {{ a; b; c }}\nexpect cut on g fails");
    let script = Script::parse(&text).unwrap();
    let verdicts = script.expectations().map(|expectation| {
        let error = expectation.check(&Options::default()).err();
        (expectation.place().line(), error.map(|error| error.diagnostics()[0].code()))
    });
    assert_eq!(Vec::from_iter(verdicts), [(3, None), (4, Some("expect-failed"))]);
}

#[test]
fn scripts_are_formatted_and_drawn() {
    assert_eq!(psq::format_script("graph g{a->b}").unwrap(), "graph g { a -> b }\n");
    let (script, graph) = path();
    assert!(graph.draw().text().contains(">b<"));
    assert!(script.rule("cut").unwrap().draw().text().contains("cut"));
}

#[test]
fn handles_go_to_other_threads() {
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + 'static>() {}
    is_shareable::<(Script, Graph, Options, psq::Error, psq::Outcome, psq::Rule, psq::Program)>();
    is_shareable::<(psq::Matches, psq::Step, psq::Explanation)>();
    let (script, mut graph) = path();
    let program = script.main();
    drop(script);
    assert_eq!(program.run(&mut graph, &Options::default()).steps, 2);
}
