//! Input at and past the limits is handled or refused, and never crashes.

use crate::common::{Ran, psq_with_input};

fn run(script: &str) -> Ran {
    psq_with_input(&["run", "-q", "-"], script)
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

/// Every way in which a script can nest, each of which runs to a result.
fn nested_scripts(depth: usize) -> Vec<String> {
    let rule = |pattern: &str, condition: &str, label: &str| {
        format!(
            "graph g {{ n: 1 }} rule main {{ lhs {{ n: {pattern} }} where {condition} rhs {{ n: ({label}) }} }}"
        )
    };
    let program = |body: String| format!("graph g {{ }} program main {{ {body} }}");
    vec![
        format!("graph g {{ n: {} }}", nest("f(", "x", ")", depth)),
        format!("graph g {{ n: {} }}", nest("(", "x", ")", depth)),
        rule("?x", "true", &nest("f(", "?x", ")", depth)),
        rule("?x", "true", &nest("", "?x", " + 1", depth)),
        rule("?x", "true", &nest("- ", "?x", "", depth)),
        rule("?x", &nest("not ", "?x == 1", "", depth), "2"),
        rule("?x", &nest("", "true", " and true", depth), "2"),
        format!(
            "graph g {{ n: {0} }} rule main {{ lhs {{ n: {1} }} rhs {{ }} }}",
            nest("f(", "x", ")", depth),
            nest("f(", "?x", ")", depth)
        ),
        program(nest("(", "skip", ")", depth)),
        program(nest("(skip; ", "skip", ")", depth)),
        program(nest("try ", "skip", "", depth)),
        program(nest("if fail\nelse ", "skip", "", depth)),
        program(nest("", "skip", "!", depth)),
    ]
}

#[test]
fn nesting_works_up_to_the_limit() {
    for script in nested_scripts(9_990) {
        run(&script).exits(0);
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for script in
        nested_scripts(20_000).into_iter().chain([format!("graph g {{ n: {}", "(".repeat(100_000))])
    {
        run(&script).exits(2).says("[limit]").says("10000 levels");
    }
}

#[test]
fn a_long_chain_of_programs_runs() {
    let calls: String =
        (0..5_000).map(|index| format!("program p{index} {{ p{} }}\n", index + 1)).collect();
    run(&format!("graph g {{ }} program main {{ p0 }} {calls} program p5000 {{ skip }}")).exits(0);
}

#[test]
fn labels_that_grow_for_ever_stop_the_run() {
    for label in ["f(?x, ?x)", "(?x ++ ?x)", "s(?x)"] {
        let ran =
            run(&format!("graph g {{ n: x }} rule r {{ lhs {{ n: ?x }} rhs {{ n: {label} }} }}"));
        assert!(ran.exits(3).says("the label is too large").out.ends_with("\n}\n"));
    }
}

#[test]
fn the_deepest_label_that_a_run_can_make_reads_back() {
    let deepest = run("graph g { n: 0 } rule r { lhs { n: ?x } rhs { n: s(?x) } }").exits(3).out;
    assert_eq!(deepest.matches("s(").count(), 10_000);
    assert_eq!(run(&deepest).exits(0).out, deepest);
}

#[test]
fn a_step_that_would_explode_is_refused_before_it_starts() {
    let ran = run("graph g { a -> a } rule r { lhs { a } clone { a+- => b * 60000 } rhs { b } }");
    assert!(ran.exits(3).says("would make 3600000001 nodes plus edges").out.contains("a -> a"));
}

#[test]
fn counts_past_their_limits_are_refused() {
    run("program main { skip^99999999999999999999999 }").exits(2).says("[limit]");
    run("rule r { lhs { a } clone { a+ => b * 99999999999999999999999 } rhs { b } }")
        .exits(2)
        .says("[limit]");
    let path: Vec<String> = (0..1_001).map(|node| format!("n{node}")).collect();
    run(&format!("rule r {{ lhs {{ {} }} rhs {{ }} }}", path.join(" -> ")))
        .exits(2)
        .says("[limit]");
}
