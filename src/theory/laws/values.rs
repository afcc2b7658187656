//! Values that are known from elsewhere, since the engine is held to these functions.

use std::cell::Cell;

use crate::graph::{Graph, Label};
use crate::random::script;
use crate::theory::{Step, StepError, matches_with};

/// The value of an expression in `rhs`, on a host.
fn value(expr: &str, host: &str) -> Result<String, StepError> {
    let script =
        script(&format!("graph g {{ {host} }} rule r {{ lhs {{ }} rhs {{ n: ({expr}) }} }}"));
    let (rule, host, nothing) =
        (&script.rule_set.rules[0], &script.graphs[0].value, &Default::default());
    let result = Step::new(rule, host, nothing)?.pushout;
    Ok(result.graph.node_label(result.comatch.nodes[0]).to_string())
}

#[test]
fn a_sum_is_exact_and_rounded_once() {
    for (terms, sum) in [
        ("0.1 0.2 0.3", Ok("0.6")),
        ("1e16 1.0 -1e16", Ok("1.0")),
        ("1e308 1e308 -1e308", Ok("1e308")),
        ("9007199254740992 1 1e-300", Ok("9007199254740994.0")),
        ("9007199254740992 1 0.0", Ok("9007199254740992.0")),
        ("5e-324 5e-324", Ok("1e-323")),
        ("9223372036854775807 1 -2", Ok("9223372036854775806")),
        ("9223372036854775807 1", Err(StepError::Overflow)),
        ("1e308 1e308", Err(StepError::Overflow)),
        ("1 word", Err(StepError::WrongType)),
    ] {
        let host: String =
            terms.split(' ').zip(0..).map(|(it, node)| format!("{node}: {it};")).collect();
        assert_eq!(value("@sum(?x for { m: ?x })", &host), sum.map(String::from), "{terms}");
    }
}

#[test]
fn built_ins_at_the_ends_of_their_domains() {
    for (expr, expected) in [
        ("@number(\"007\")", Ok("7")),
        ("@number(\"-1E2\")", Ok("-100.0")),
        ("@number(\"1.\")", Err(StepError::NoSuchValue)),
        ("@number(inf)", Err(StepError::NoSuchValue)),
        ("@floor(-0.5)", Ok("-1")),
        ("@floor(1e19)", Err(StepError::Overflow)),
        ("@sqrt(-1)", Err(StepError::NoSuchValue)),
        ("@len(\"né😀\")", Ok("3")),
        ("@if(1 / 0 > 0, 1 / 0, 2)", Ok("2")),
        ("@min(?x for { m: ?x })", Ok("1")),
    ] {
        assert_eq!(value(expr, "a: 1.0; b: 1; c: 1.0"), expected.map(String::from), "{expr}");
    }
}

#[test]
fn a_request_to_stop_passes_through_a_where() {
    let script = script("rule r { lhs { } where not @count({ a; b; c; d; e; f }) > 0  rhs { } }");
    let mut host = Graph::default();
    for _ in 0..100 {
        let name = host.fresh_name();
        host.add_node(name, Label::None);
    }
    let asked = Cell::new(0);
    let found = matches_with(&script.rule_set.rules[0], &[], &host, &|| {
        asked.replace(asked.get() + 1) > 999
    });
    assert_eq!(found, Err(StepError::Stopped));
}
