mod common;
mod formulas;
mod programs;
mod reference;

use super::*;
use crate::engine::Monitor;
use crate::random::script;
use common::{host, try_explore};

const DIGRAPHS: &str =
    "graph four { 1; 2; 3; 4 }  rule connect { lhs { a; b } unless { a -> b } rhs { a -> b } }";

fn explored(text: &str, options: Options) -> Exploration {
    let script = script(text);
    try_explore(&script, &script.main(), &options).unwrap()
}

fn report(text: &str, options: Options) -> String {
    let mut report = Vec::new();
    explored(text, options.clone())
        .write_report(&script(text).rule_set, &options, &mut report)
        .unwrap();
    String::from_utf8(report).unwrap()
}

#[test]
fn a_state_of_a_rule_system_is_a_graph_and_a_transition_a_match() {
    let found = explored(DIGRAPHS, Options::default());
    assert_eq!((found.states, found.transitions, found.results().len()), (218, 1308, 1));
    let named = format!("{DIGRAPHS} program round {{ connect | fail }} program main {{ round! }}");
    assert_eq!(explored(&named, Options::default()).counts(), "218 states, 1308 transitions");
}

#[test]
fn a_limit_makes_the_answer_partial_only_if_it_cuts_something_off() {
    let limit = |options| explored(DIGRAPHS, options).limit;
    let states = |most| Options { max_states: Some(most), ..Options::default() };
    assert_eq!((limit(states(218)), limit(states(217))), (None, Some(Limit::States)));
    assert_eq!(explored(DIGRAPHS, states(50)).states, 50);
    let steps = |most| Options { max_steps: Some(most), ..Options::default() };
    assert_eq!((limit(steps(12)), limit(steps(11))), (None, Some(Limit::Steps)));
    let size = |max_size| Options { max_size, ..Options::default() };
    assert_eq!((limit(size(16)), limit(size(15))), (None, Some(Limit::Size)));
}

#[test]
fn growth_without_end_stops_early_unless_a_number_of_states_is_given() {
    let growing = "graph g { }  rule add { lhs { } rhs { a } }";
    let found = explored(growing, Options::default());
    assert!(found.limit == Some(Limit::Growth) && found.states < 400);
    assert_eq!(
        explored(growing, Options { max_states: Some(400), ..Options::default() }).states,
        400
    );
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let text = format!("{DIGRAPHS} rule stop {{ lhs {{ a -> b -> a }} rhs {{ }} }}");
    for max_states in [None, Some(100)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| report(&text, Options { max_states, ..Options::default() }))
        };
        assert_eq!(on(1), on(5));
    }
}

#[test]
fn an_interrupted_search_says_so() {
    let (script, monitor) = (script(DIGRAPHS), Monitor::new());
    let mut watch = |progress: Progress| {
        if progress.states > 20 {
            monitor.interrupt();
        }
    };
    let found = explore(
        &script.rule_set,
        &script.main(),
        host(&script),
        &Options::default(),
        &monitor,
        &mut watch,
    );
    assert_eq!(found.unwrap().limit, Some(Limit::Interrupted));
}

#[test]
fn idle_repetition_costs_nothing() {
    let doubling: String =
        (1..60).map(|n| format!("program p{n} {{ p{0}; p{0} }}\n", n - 1)).collect();
    let text = format!(
        "graph g {{ x: a }}  rule r {{ lhs {{ n: a }} rhs {{ n: b }} }}
         program p0 {{ skip }} {doubling} program main {{ r; (r!)^1000000000000; p59 }}"
    );
    assert_eq!(explored(&text, Options::default()).counts(), "2 states, 1 transition");
}

#[test]
fn until_finds_a_shortest_trace() {
    let text = format!(
        "{DIGRAPHS} rule ring {{ lhs {{ a -> b -> c -> a }} rhs {{ }} }} program main {{ connect! }}"
    );
    let found = explored(&text, Options { until: Some(1.into()), ..Options::default() });
    assert_eq!(found.goal.unwrap().moves.len(), 3);
}

#[test]
fn a_label_without_a_value_is_reported_with_the_way_there() {
    let script = script("graph g { x: 2 }  rule r { lhs { n: ?x } rhs { n: (?x - ?x / ?x) } }");
    let bad = try_explore(&script, &script.main(), &Options::default()).unwrap_err();
    let Error::Step { trace, .. } = *bad else { panic!("{bad:?}") };
    assert_eq!(trace.lines(&script.rule_set), ["1. r at n=x", "2. r at n=x"]);
}

#[test]
fn the_report_answers_and_shows_why() {
    let text = "graph g { x: a }
        rule ab { lhs { n: a } rhs { n: b } }
        rule ba { lhs { n: b } rhs { n: a } }
        rule ac { lhs { n: a } rhs { n: c } }
        program main { if ab then (ab; ba)! | ac | skip; ac | ab }";
    let expected = "\
// 8 states, 8 transitions. The search is complete.
// Results:          2, so the result depends on the choices made
// Can run for ever: yes
// Can fail:         yes

// A run without end, in which moves 4 to 5 can be repeated:
//   1. ab at n=x
//   2. undo back to the start
//   3. ab at n=x
//   4. ba at n=x
//   5. ab at n=x

// A shortest trace after which it can fail:
//   1. ab at n=x
//   2. undo back to the start
//   3. ac at n=x

// A shortest trace to result_1:
//   1. ab at n=x
//   2. undo back to the start
//   3. ac at n=x
graph result_1 {
  x: c
}

// A shortest trace to result_2:
//   1. ab at n=x
//   2. undo back to the start
//   3. ab at n=x
graph result_2 {
  x: b
}
";
    assert_eq!(report(text, Options::default()), expected);
}
