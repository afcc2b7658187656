use super::{accepts, fixed, mends, problems};
use crate::random::{self, Features};

#[test]
fn a_forgotten_sigil_is_noticed() {
    mends(
        "missing-sigil",
        &[
            ("lhs { a: ?x } where x < 5  rhs { }", "?x < 5"),
            ("lhs { a: ?x } where x != 1  rhs { }", "?x != 1"),
            ("graph g { n: x }  rule r { lhs { a: ?x } where x != 1  rhs { } }", "?x != 1"),
            ("lhs { a: ?x -> b: ?y } where ?x == y  rhs { }", "?x == ?y"),
            ("lhs { a } where outdeg(a) == 0  rhs { }", "@outdeg(a)"),
            ("lhs { a: ?x -> b: ?y }  rhs { a: max(?x, ?y) }", "@max(?x, ?y)"),
            ("lhs { a: ?x }  rhs { a: if(?x > 0, p, n) }", "@if("),
            ("lhs { a: ?size }  rhs { a: big(size) }", "big(?size)"),
            ("lhs { a: ?x }  rhs { a {n: (x + 1)} }", "(?x + 1)"),
            ("lhs { a: ?x }  unless { b: x }  rhs { }", "b: ?x"),
            ("lhs { a: ?x }  least x  rhs { }", "least ?x"),
            ("lhs { a }  rhs { b: @sum(w for { a -?w-> m }) }", "@sum(?w for"),
            ("lhs { a -{km: ?d}-> b } where km > 3  rhs { }", "?d > 3"),
            ("lhs { n: ?v } where n > 3  rhs { }", "?v > 3"),
            ("lhs { n } where n == oslo  rhs { }", "@name(n) == oslo"),
            ("lhs { a } where @exists({ a -> b } where a != b)  rhs { }", "not @same(a, b)"),
            ("rule r(?k) { lhs { n: k }  rhs { } }", "n: ?k"),
            ("rule r(?k) { lhs { n: ?k }  rhs { } }  program p(?j) { r(j) }", "r(?j)"),
        ],
    );
    mends(
        "syntax",
        &[
            ("lhs { a: ?x } where is_int(?x)  rhs { }", "@is_int(?x)"),
            ("lhs { a: ?on } where not on  rhs { }", "not ?on"),
        ],
    );
    accepts(&[
        "lhs { a: ?x } where \"x\" < ?x  rhs { a: \"max\"(?x, 1) }",
        "graph g { n: on }  rule r { lhs { a: ?on } where ?on != on  rhs { a: on } }",
        "rule r { lhs { a: len(cons(_, ?t)) }  rhs { a: s(len(?t)) } }",
        "lhs { a: () }  rhs { a: text(\"hello\") }",
        "lhs { a -> b } where @name(a) == b  rhs { a: _;  n: b }",
        "rule r(?k) { lhs { n: ?k }  rhs { } }  program p { r(k) }",
    ]);
}

#[test]
fn a_pattern_that_repeats_or_forbids_the_match_is_noticed() {
    mends(
        "repeated-edge",
        &[
            ("lhs { a: top -> b }  unless { a -> b -> c }  rhs { a }", "unless { a;  b -> c }"),
            ("lhs { a -x-> b }  unless { a -> b: red }  rhs { a }", "unless { a;  b: red }"),
            ("lhs { a <-> b }  unless { b <-> a <-> c }  rhs { a }", "b;  a <-> c"),
            (
                "lhs { a -> b }  rhs { a -> b }  each { lhs { a -> b -> c }  rhs { a -> b } }",
                "lhs { a;  b -> c }  rhs { a;  b }",
            ),
        ],
    );
    mends(
        "never-matches",
        &[
            ("lhs { a: ?x }  weight ?x > 3  rhs { }", "@if(?x > 3, 1, 0)"),
            ("lhs { a }  unless { }  rhs { }", "lhs { a }  rhs"),
            (
                "lhs { a: top -> b }  unless { b -> c }  unless { a: top }  rhs { }",
                "{ b -> c }  rhs",
            ),
            ("lhs { a }  unless { a: ?any }  rhs { }", "lhs { a }  rhs"),
            ("lhs { a -x-> b }  unless { a ->+ b }  rhs { }", "b }  rhs"),
            (
                "lhs { a -> b } where not @exists({ a -> c })  rhs { }",
                "lhs { a -> b }  unless { a -> c }  rhs",
            ),
            (
                "lhs { a: ?x } where not @exists({ m: ?x }) and ?x > 0  rhs { }",
                "where ?x > 0  unless { m: ?x }",
            ),
            (
                "lhs { a: ?x } where ?x > 0 and not @exists({ m: ?x })  rhs { }",
                "where ?x > 0  unless { m: ?x }",
            ),
        ],
    );
    accepts(&[
        "lhs { a -> b }  unless { a -> b }  rhs { }",
        "lhs { a -> b }  unless { a -[other]-> b -> c }  rhs { }",
        "lhs { a -?v-> b }  unless { a -?w-> b -> c } where ?w < ?v  rhs { }",
        "lhs { a: ?x }  unless { } where ?x > 0  rhs { }",
        "lhs { a: ?x -> b }  unless { b: ?x }  unless { a {k: _} }  unless { b ->+ a }  rhs { }",
        "lhs { a <-> b } where not @exists({ a -> c }) and not @exists({ a <-> c;  a <-> d })  rhs { }",
    ]);
}

#[test]
fn a_loop_that_cannot_end_is_noticed() {
    let looped = |rule: &str, body: &str| {
        format!(
            "rule r {{ {rule} }}  rule s {{ lhs {{ n: y }}  rhs {{ }} }}  program main {{ {body} }}"
        )
    };
    for (rule, body) in [
        ("lhs { a -> b }  rhs { a -> b -> a }", "r!"),
        ("lhs { a -> b }  rhs { b -> a }", "r!"),
        ("lhs { a: ?x }  rhs { a: (?x + 1) }", "(all r)!"),
        ("lhs { a: ?x } where ?x > 0  rhs { a -> b }", "(r;  r)!"),
        ("lhs { a {n: ?x} }  rhs { a {n: (?x + 1)} }", "(r^2)!"),
        ("lhs { a: x }  rhs { a.1;  a.2 }", "(fail | r)!"),
        ("lhs { a: x }  rhs { a }", "(s | r)!"),
    ] {
        mends("endless-loop", &[(&looped(rule, body), "^10")]);
    }
    mends(
        "endless-loop",
        &[(
            "graph g { }  rule back { lhs { a -> b }  rhs { a -> b -> a } }",
            "program main { (try back)^10 }",
        )],
    );
    for (rule, body) in [
        ("lhs { a -> b }  unless { b -> a }  rhs { a -> b -> a }", "r!"),
        ("lhs { a: ?x } where ?x < 9  rhs { a: (?x + 1) }", "r!"),
        ("lhs { a: ?x -> b: ?x }  rhs { a -> b: (?x + 1) }", "r!"),
        ("lhs { a {seen: ()} }  rhs { a {seen: true} }", "r!"),
        ("lhs { a {n: ?x} }  rhs { a {n: ()} }", "r!"),
        ("lhs { a } where @outdeg(a) < 3  rhs { a -> b }", "r!"),
        ("lhs { a: y }  rhs { a -> b }", "(s | r)!"),
        ("lhs { a }  rhs { a -> b }", "(r;  s)!"),
        ("lhs { a }  rhs { a -> b }", "(r;  if s then break)!"),
    ] {
        accepts(&[&looped(rule, body)]);
    }
}

#[test]
fn a_default_main_without_rules_is_noticed() {
    mends(
        "nothing-to-run",
        &[("graph g { }  rule r(?x, ?y) { lhs { n: ?x }  rhs { } }", "program main { r(0, 0) }")],
    );
}

#[test]
fn every_warning_of_a_random_rule_has_a_fix_that_checks() {
    let tried = random::Tally::default();
    random::check(400, |dice| {
        let features = Features::ALL.some(dice);
        let text = random::draft(dice, "r", 0, features);
        for problem in problems(&text) {
            let result =
                fixed(&text, problem.fixes.first().unwrap_or_else(|| panic!("{problem}\n{text}")));
            assert!(
                problems(&result).iter().all(|it| it.is_warning),
                "{problem}\n{text}\n{result}"
            );
            tried.add(1);
        }
    });
    tried.at_least(30);
}

#[test]
fn a_warning_that_a_rule_never_matches_or_never_stops_is_true() {
    let tried = random::Tally::default();
    random::check(600, |dice| {
        let features = Features { names: false, ..Features::ALL.some(dice) };
        let text = random::draft(dice, "r", 0, features);
        let said = |words: &str| {
            problems(&text)
                .iter()
                .any(|it| it.message.starts_with("`r`") && it.message.contains(words))
        };
        let rule = random::script(&text).rule_set.rules.remove(0);
        let (host, _) = random::host_for(dice, &rule.span.lhs, features);
        let matches = crate::theory::matches(&rule, &host);
        assert!(!said("can never match") || matches.is_empty(), "{text}");
        for after in matches
            .iter()
            .filter(|_| said("never ends"))
            .filter_map(|it| crate::theory::step(&rule, &host, it).ok())
        {
            assert!(!crate::theory::matches(&rule, &after).is_empty(), "{text}");
            tried.add(1);
        }
    });
    tried.at_least(20);
}
