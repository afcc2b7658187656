//! The public library.

use psq::{Form, Graph, GraphBuilder, Label, Options, Script, Stop};

use crate::common::{Folder, repo};

fn example(name: &str) -> Script {
    Script::load(repo(&format!("examples/{name}.psq"))).unwrap()
}

#[test]
fn errors_are_diagnostics_with_codes_and_places() {
    let error = Script::parse("rule r { lhs { a } rhs { a: red } } use \"other.psq\"").unwrap_err();
    assert_eq!(
        error.diagnostics().iter().map(|one| one.code()).collect::<Vec<_>>(),
        ["wildcard-relabelled", "io"]
    );
    assert!(error.to_string().contains("<script>:1:29"), "{error}");
    let first: &dyn miette::Diagnostic = &error.diagnostics()[0];
    assert_eq!(first.labels().unwrap().map(|label| label.offset()).collect::<Vec<_>>(), [28, 15]);
    let source = first.source_code().unwrap().read_span(&(28..31).into(), 0, 0).unwrap();
    assert_eq!((source.data(), first.help().is_some()), (&b"red"[..], true));
}

#[test]
fn a_run_says_why_it_stopped() {
    let script = Script::parse("graph g { n: 1 } rule up { lhs { n: ?k } rhs { n: (?k * 4); m: 0 } } rule bad { lhs { } rhs { n: (1 / 0) } }").unwrap();
    let run = |program: &str, set: fn(&mut Options)| {
        let mut options = Options::default();
        set(&mut options);
        script
            .run(program, &mut script.graph("g").unwrap(), &options)
            .map(|outcome| (outcome.stop, outcome.steps))
    };
    assert_eq!(run("up; fail", |_| {}).unwrap(), (Stop::Failed, 1));
    assert_eq!(run("up!", |options| options.max_steps = Some(4)).unwrap(), (Stop::StepLimit, 4));
    assert_eq!(run("up!", |options| options.max_size = 3).unwrap(), (Stop::SizeLimit, 2));
    assert_eq!(run("bad", |_| {}).unwrap_err().diagnostics()[0].code(), "evaluation");
    assert_eq!(run("upp", |_| {}).unwrap_err().diagnostics()[0].code(), "unknown-name");
}

#[test]
fn graphs_go_to_files_and_back() {
    let term = Label::term("f", [Label::decimal(0.5).unwrap(), Label::none(), "3".into()]).unwrap();
    assert_eq!(
        (term.to_string().as_str(), term.as_term().unwrap().1[0].as_decimal()),
        ("f(0.5, (), \"3\")", Some(0.5))
    );
    assert!(Label::term("f", []).is_none() && Label::decimal(f64::NAN).is_none());
    let mut builder = GraphBuilder::new();
    builder.node("a b", term).edge("a b", -3, "7");
    let (graph, folder) = (builder.build(), Folder::with(&[]));
    for file in ["g.psq", "g.json", "g.graphml"].map(|name| folder.path(name)) {
        assert!(graph.write(&file).unwrap().is_empty());
        assert_eq!(Graph::read(&file).unwrap().0.to_string(), graph.to_string());
    }
}

#[test]
fn a_step_opens_up() {
    let script = example("cloning");
    let (before, after) = (script.graph("before").unwrap(), script.graph("after").unwrap());
    let [only] = &script.matches("spread", &before).unwrap()[..] else { panic!("not one match") };
    assert_eq!(only.node("f").unwrap().name(), "f");
    assert!(only.result().unwrap().is_isomorphic_to(&after));
    let (context, mut marks) = only.context().unwrap();
    marks.sort();
    assert_eq!((context.edge_count(), marks.join(" ").as_str()), (12, "+ + + +- - -"));
    let derived = only.derived().unwrap();
    for text in [derived, script.translate("spread", Form::Clone).unwrap().0] {
        let (script, mut graph) = (Script::parse(&text).unwrap(), before.clone());
        script.run("main", &mut graph, &Options::default()).unwrap();
        assert!(graph.is_isomorphic_to(&after), "{text}");
    }
    assert_eq!(example("sqpo").approaches("replicate").unwrap(), ["SqPO"]);
}

#[test]
fn exploration_counts_the_digraphs_on_three_nodes() {
    let script = Script::parse(
        "graph g { 1; 2; 3 } rule r { lhs { a; b } unless { a -> b } rhs { a -> b } }",
    )
    .unwrap();
    let found = script.explore("main", &script.graph("g").unwrap(), 100).unwrap();
    assert_eq!(
        (found.states, found.is_complete, found.results.len(), found.results[0].edge_count()),
        (16, true, 1, 6)
    );
}

#[test]
fn deep_scripts_need_no_big_stack() {
    let text = format!(
        "graph g {{ n: 1 }} rule r {{ lhs {{ n: ?x }} rhs {{ n: (?x{}) }} }}",
        " + 1".repeat(9_000)
    );
    let script = Script::parse(&text).unwrap();
    let mut graph = script.graph("g").unwrap();
    assert!(script.step("r", &mut graph).unwrap());
    assert_eq!(graph.nodes().next().unwrap().label().as_int(), Some(9_001));
}
