use super::Prints;
use crate::common::{Ran, psq_with_input};

fn why(host: &str, rule: &str) -> Ran {
    psq_with_input(&["why", "-", "r"], &format!("graph g {{ {host} }}\n{rule}"))
}

#[test]
fn each_obstacle_is_named_and_pointed_at() {
    // The host; the rule up to its `rhs`, with `^` before the place to be pointed at; what is said.
    let cases = [
        ("x -> y -> z", "lhs { a -> b -> c;  a ^-> c }", "there is no edge from x to z"),
        ("x: 1 -> y: 2", "lhs { a: 2 ^-> b: 1 }", "goes the other way: x -> y"),
        ("x -> y", "lhs { a -> b;  a ^-> b }", "an edge of its own, and x -> y is taken"),
        ("x -> x", "lhs { a -> ^b }", "a and b would both have to be x"),
        ("x", "lhs { a;  ^b }", "needs 2 different nodes, and the host has 1"),
        ("", "lhs { ^a }", "the host is empty"),
        ("x: 1 -> y: blue", "lhs { a: 1 -> b;  ^b: red }", "y is labelled blue, not red"),
        ("x -w(1)-> y", "lhs { a ^-w(_, _)-> b }", "labelled w(1), which does not fit w(_, _)"),
        ("x: red", "lhs { ^a: () }", "`()` demands that it has none"),
        ("x: 1 -> y: 2", "lhs { a: ?v -> ^b: ?v }", "y is labelled 2, but ?v is 1 elsewhere"),
        ("x;  y: \"3\"", "lhs { ^a: 3 }", "but it has \"3\": text in quotes is a symbol"),
        ("x: 1.0", "lhs { ^a: 1 }", "an integer and a decimal differ"),
        ("x -next-> y", "lhs { a ^-nxet-> b }", "did you mean next?"),
        ("x: 3", "lhs { a: ?n } where (?n > 0 and ^?n * 2 > 7)", "?n = 3: it comes to 6 > 7"),
        ("x -> y", "lhs { a -> b } where ^@indeg(a) > 0", "with @indeg(a) = 0"),
        ("x: 0", "lhs { a: ?n } where ^1 / ?n > 0", "a division by zero"),
        ("x: 1 -> w", "lhs { a: 1 } unless { a -> a } unless ^{ a -> z }", "has x -> w, with z=w"),
    ];
    for (host, rule, said) in cases {
        let column = "rule r { ".len() + rule.find('^').unwrap() + 1;
        why(host, &format!("rule r {{ {} rhs {{ }} }}", rule.replace('^', ""))).exits(1).prints(&[
            "`r` has no match.",
            &format!(":2:{column} "),
            said,
        ]);
    }
}

#[test]
fn a_dangling_edge_is_named() {
    why("w -> x: old", "dpo rule r { lhs { a: old } rhs { } }")
        .exits(1)
        .prints(&["deleting x would leave the edge w -> x dangling"]);
}

#[test]
fn the_placement_with_fewest_obstacles_is_shown() {
    why(
        "x: 1;  y: 6;  z: 3",
        "rule r { lhs { a: ?n } where ?n > 5 and ?n % 2 == 0 and ?n > 9 rhs { } }",
    )
    .prints(&["nearest at a=y."]);
}

#[test]
fn a_rule_that_matches_is_said_to() {
    let ran = why("x -> y", "rule r { lhs { a -> b } rhs { } }").exits(0);
    assert_eq!(ran.out, "`r` does match, at a=x, b=y\n");
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let nodes: String = (0..2000).map(|node| format!("{node}: {node};")).collect();
    why(
        &nodes,
        "rule r { lhs { a: ?x;  b: ?y;  c: ?z } where ?x < 0 and ?y < 0 and ?z < 0 rhs { } }",
    )
    .exits(1)
    .prints(&["The nearest found", "`where` is false", "there may be a nearer one"]);
}
