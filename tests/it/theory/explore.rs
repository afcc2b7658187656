use serde_json::{Value, json};

use crate::common::{Ran, psq, psq_with_input};

const DIGRAPHS: &str = "graph four { 1; 2; 3; 4 }
rule connect { lhs { a;  b }  unless { a -> b }  rhs { a -> b } }
rule looped { lhs { a -> a }  rhs { } }";

fn explore(args: &[&str]) -> Ran {
    psq_with_input(&[&["explore", "-"], args].concat(), DIGRAPHS)
}

fn parsed(ran: Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap()
}

#[test]
fn counts_the_directed_graphs() {
    let found = parsed(explore(&["--to", "json"]).exits(0).says("218 states, 1308 transitions"));
    let keys = ["states", "transitions", "complete", "can_fail", "can_run_forever"];
    assert_eq!(
        Value::from_iter(keys.map(|key| found[key].clone())),
        json!([218, 1308, true, false, false])
    );
    assert_eq!(found["results"].as_array().unwrap().len(), 1);
    assert_eq!(found["results"][0]["edges"].as_array().unwrap().len(), 12);
}

#[test]
fn a_partial_answer_says_so() {
    let ran = explore(&["--max-states", "10"]).exits(3).says("the answer is partial");
    assert!(ran.out.contains("Can run for ever: unknown"));
    let found = parsed(explore(&["--max-states", "10", "--to", "json"]).exits(3));
    assert_eq!((&found["states"], &found["complete"]), (&json!(10), &json!(false)));
    assert_eq!(found["can_fail"], Value::Null);
}

#[test]
fn the_ferryman_needs_seven_crossings() {
    let args = ["explore", "examples/ferryman.psq", "--program", "cross!", "--until", "solved"];
    let found = parsed(psq(&[&args[..], &["--to", "json"]].concat()).exits(0));
    assert_eq!(found["found_trace"].as_array().unwrap().len(), 7);
    assert_eq!(found["found_trace"][0]["at"]["p"], "goat");
    assert!(psq(&args).exits(0).out.contains("7. carry at m=man, here=near, there=far, p=goat"));
    assert!(explore(&["--until", "looped"]).exits(1).out.contains("matches no graph"));
}

#[test]
fn results_that_differ_come_with_traces_and_read_back() {
    let report = psq(&["explore", "examples/not_confluent.psq"]).exits(0).out;
    assert!(report.contains("// A shortest trace to result_1:\n//   1. pair at x=b, y=c\ngraph"));
    assert!(report.contains("// A shortest trace to result_2:"));
    psq_with_input(&["show", "-", "result_2"], &report).exits(0);
}

#[test]
fn draws_the_states() {
    let draw = |format| psq(&["explore", "examples/not_confluent.psq", "--to", format]);
    assert!(draw("svg").exits(0).out.contains("<svg"));
    assert!(draw("dot").exits(0).out.contains("pair"));
    draw("csv").exits(2).says("cannot be written as `csv`");
}

#[test]
fn a_label_without_a_value_is_an_error() {
    let script = "graph g { x: 1 }  rule r { lhs { n: ?x }  rhs { n: (?x - 1 / ?x) } }";
    psq_with_input(&["explore", "-"], script).exits(2).says("division by zero").says("1. r at n=x");
}

#[test]
fn a_conflict_inside_an_atomic_program_comes_with_the_way_there() {
    let script = "graph g { a: 1 -> c: 0;  b: 1 -> c }
        rule bump { lhs { n: 1 }  rhs { n: 2 } }
        rule push { lhs { n: ?x -> m: ?y }  rhs { n -> m: ?x } }
        atomic program main { bump;  all push }";
    psq_with_input(&["explore", "-"], script).exits(2).says("[conflict]").says("(in main)");
}

#[test]
fn a_label_that_keeps_growing_leaves_a_partial_answer() {
    let script = "graph g { a: x }  rule r { lhs { n: ?x }  rhs { n: (?x ++ ?x) } }";
    let ran = psq_with_input(&["explore", "-"], script).exits(3).says("some labels grow past");
    assert!(ran.out.starts_with("// 22 states, 21 transitions. The answer is partial"));
}

#[cfg(target_os = "linux")]
#[test]
fn states_that_fill_the_memory_leave_a_partial_answer() {
    let text = "x".repeat(100_000);
    let script = format!(
        "graph g {{ a: 0 }}  rule r {{ lhs {{ n: ?k }}  rhs {{ n: (?k + 1) {{note: (\"{text}\" ++ ?k)}} }} }}"
    );
    let folder = crate::common::Folder::with(&[("s.psq", &script)]);
    let args = ["explore", "s.psq", "--max-states", "1000000", "-o", "out.psq"];
    folder.psq_after("ulimit -v 300000", &args).exits(3).says("the states fill the memory");
    assert!(folder.read("out.psq").contains("The answer is partial"));
}
