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
        ("x {age: 3}", "lhs { a {^age: 4} }", "x has age: 3, not 4"),
        ("x {age: 3}", "lhs { a {^age: ()} }", "x has age: 3, and `()` demands"),
        ("x {age: \"3\"}", "lhs { a {^age: 3} }", "text in quotes is a symbol"),
        ("x -{km: 3}-> y", "lhs { a -{^kms: ?d}-> b }", "the attribute kms; did you mean km?"),
        ("x {age: 3}", "lhs { a {^id: x} }", "`@name` gives it"),
        ("w;  x {city: oslo}", "lhs { ^a: oslo }", "which `a {city: oslo}` finds"),
        ("app -> libfoo", "lhs { ^a: libfoo }", "`where @name(a) == libfoo`"),
        ("1 -> 2", "lhs { ^a: 2 }", "`where @name(a) == \"2\"`"),
        ("1 -> 2", "lhs { a } where ^@name(a) == 2", "a name is always a symbol"),
        ("x: 1;  y: 2", "lhs { a: 1 ^<-> b: 2 }", "there is no edge between x and y"),
        ("y: 2 -> x: 1", "lhs { a: 1 ^<-red-> b: 2 }", "the edge y -> x has no label, not red"),
        ("x: 1 -> y;  z: 2 -> x", "lhs { a: 1 ^->+ b: 2 }", "from x to z: x reaches only y"),
        ("x: 1 -road-> y: 2", "lhs { a: 1 ^-raod->+ b: 2 }", "did you mean road?"),
        ("x -> y -> z", "lhs { a -> b -> c } unless ^{ a ->+ c }", "such a walk from x to z"),
        ("x: 1", "lhs { a;  ^b: 2;  a ~ b }", "x is labelled 1, not 2"),
        ("x: 1 -> y", "lhs { a: 1 } where ^@count({ a -> m }) > 1", "@count({ a -> m }) = 1"),
        ("x: 1 -> x", "lhs { a: 1 } where ^not @exists({ a -> m })", "(the host has x -> x)"),
        ("x: f(1)", "lhs { a: ?k } least ^?k", "the key is f(1)"),
        ("x: 0", "lhs { a: ?k } most ^1 / ?k", "no value with ?k = 0, because of a division"),
        ("x: 3", "lhs { a: ?k } weight ^3 - ?k", "the weight is 0 with ?k = 3"),
    ];
    for (host, rule, said) in cases {
        let column = "rule r { ".len() + rule.find('^').unwrap() + 1;
        // Nodes that may coincide cannot be deleted.
        let kept = if rule.contains('~') { "a;  b" } else { "" };
        let script = format!("rule r {{ {} rhs {{ {kept} }} }}", rule.replace('^', ""));
        why(host, &script).exits(1).prints(&["`r` has no match.", &format!(":2:{column} "), said]);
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
fn a_near_miss_is_preferred_to_a_value_of_the_wrong_kind() {
    let cases = [
        ("a: A;  b: 1;  c: 3;  d: \"7\"", "lhs { n: ?k } where ?k > 5", "c"),
        ("a: A;  b: 9;  c: 4", "lhs { n: ?k } where ?k == 5", "c"),
        ("a: 1;  b: rome;  c: olso", "lhs { n: ?k } where ?k == oslo", "c"),
        ("a: f(1);  c: 0", "lhs { n: ?k } weight ?k", "c"),
        ("a;  b {age: 1};  c: \"7\"", "lhs { n: 7 }", "c"),
        ("a;  c {age: 1}", "lhs { n {age: 2} }", "c"),
        ("a -> c", "lhs { n: c }", "c"),
    ];
    for (host, rule, node) in cases {
        why(host, &format!("rule r {{ {rule} rhs {{ }} }}"))
            .prints(&[&format!("nearest at n={node}.")]);
    }
}

#[test]
fn a_parameter_counts_as_its_value() {
    let script = "graph g { x: red }  rule r(?c) { lhs { a: ?c } rhs { } }";
    let ran = psq_with_input(&["why", "-", "r(rde)"], script).exits(1);
    ran.prints(&["`r(rde)` has no match.", "x is labelled red, not rde", "did you mean red?"]);
}

#[test]
fn a_pattern_node_that_borrows_a_name_is_told_from_its_namesake() {
    why("app -> libfoo", "rule r { lhs { libfoo } rhs { } }")
        .exits(0)
        .prints(&["at libfoo=app", "`where @name(libfoo) == libfoo`"]);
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
