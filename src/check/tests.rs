//! Mistakes, each with its code, its advice and what its fix makes of it.

use crate::diagnostic::{Fix, Problem};
use crate::limits::MAX_NESTING;
use crate::random::{self, Features};

fn problems(text: &str) -> Vec<Problem> {
    let mut checked = random::checked(text);
    checked.problems.append(&mut checked.default_main_warnings);
    checked.problems
}

fn fixed(text: &str, fix: &Fix) -> String {
    let (mut text, mut edits) = (text.to_owned(), fix.edits.clone());
    edits.sort();
    edits.iter().rev().for_each(|(loc, new)| text.replace_range(loc.range(), new));
    text
}

/// Text that starts with `lhs` is the inside of a rule, which nothing repeats.
fn script(text: &str) -> String {
    if text.starts_with("lhs") {
        format!("rule r {{ {text} }}\nprogram main {{ r }}")
    } else {
        text.to_owned()
    }
}

/// Each text has one problem, with this code, whose fix gives the second text and leaves none.
#[track_caller]
fn mends(code: &str, cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(text, expected)| {
        let found = problems(&script(text));
        let fix = found
            .first()
            .filter(|it| found.len() == 1 && it.code.name() == code)
            .and_then(|it| it.fixes.first());
        let result = fix.map(|fix| fixed(&script(text), fix));
        let is_mended = result
            .as_ref()
            .is_some_and(|result| result.contains(expected) && problems(result).is_empty());
        let found: Vec<_> =
            found.iter().map(|it| (it.code.name(), &it.message, &it.help)).collect();
        (!is_mended).then(|| format!("{text}\n  {found:?}\n  {result:?}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

/// Each text has one problem, with this code, whose message or help has these words.
#[track_caller]
fn advises(code: &str, cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(text, words)| {
        let found = problems(&script(text));
        let said: Vec<_> = found
            .iter()
            .map(|it| {
                format!("[{}] {it}: {}", it.code.name(), it.help.as_deref().unwrap_or("no help"))
            })
            .collect();
        let is_right =
            said.len() == 1 && said[0].starts_with(&format!("[{code}]")) && said[0].contains(words);
        (!is_right).then(|| format!("{text}\n  {said:?}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

#[track_caller]
fn accepts(texts: &[&str]) {
    let faults = texts.iter().flat_map(|text| {
        problems(&script(text)).into_iter().map(move |it| format!("{text}\n  {it}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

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
fn slips_with_the_newer_syntax_are_mended() {
    const R: &str = "rule r(?x) { lhs { n: ?x }  rhs { } }  rule s { lhs { n }  rhs { } }\n";
    mends(
        "syntax",
        &[
            ("lhs { a -- b }  rhs { }", "a <-> b"),
            ("graph g { a -- b }", "a -> b"),
            ("graph g { a <-> b }", "a -> b"),
            ("lhs { a {km = 3} }  rhs { }", "{km: 3}"),
            ("lhs { a {km: 3; m: 4} }  rhs { }", "{km: 3, m: 4}"),
            ("lhs { a -> + b }  rhs { }", "a ->+ b"),
            ("lhs { n } where @count(n -> m) > 0  rhs { }", "@count({ n -> m })"),
            (
                "lhs { n } where @exists(n <-> m: ?c where ?c > 0)  rhs { }",
                "@exists({ n <-> m: ?c } where",
            ),
            ("lhs { n } where @exists({ m: ?c }, ?c > 0)  rhs { }", "} where ?c"),
            ("lhs { n } where count({ n -> m }) > 0  rhs { }", "@count("),
            ("lhs { n } where sum(?w for { n -?w-> m }) > 0  rhs { }", "@sum("),
            ("lhs { n } where @count({ n -> m })  rhs { }", "}) > 0"),
            ("lhs { n } where @count(m for { n -> m }) > 0  rhs { }", "@count({"),
            ("lhs { n }  most @sum(?w for n -?w-> m)  rhs { }", "for { n -?w-> m })"),
            ("lhs { n }  most @sum(?w { n -?w-> m })  rhs { }", "?w for {"),
            ("lhs { n }  most @indeg (n)  rhs { }", "@indeg(n)"),
            ("lhs { a: ?x }  least ?x  unless { a -> b }  rhs { }", "unless { a -> b }  least ?x"),
            ("lhs { a: ?x }  rhs { }  weight ?x  where ?x > 0", "where ?x > 0  weight ?x  rhs { }"),
            ("lhs { a }  each { lhs { b }  rhs { } }  rhs { a }", "rhs { a }  each"),
            ("lhs { a: ?x } where ?x > 0 where ?x < 9  rhs { }", "0 and ?x"),
            ("lhs { a -> b  rhs { a }", "b }  rhs"),
            ("lhs { a: x\n  rhs { a: y }", "x }\n"),
            ("lhs { a: ?x  where ?x > 0  rhs { }", "?x }  where"),
            ("lhs { a }  keep { a+- {k: 1} }  rhs { a }", "{ a+- }"),
            ("rule r(x) { lhs { n: ?x }  rhs { } }", "r(?x)"),
            (&format!("{R}program p {{ r (3) }}"), "r(3)"),
            (&format!("{R}program p {{ s() }}"), "{ s }"),
            (&format!("{R}program p {{ each s }}"), "all s"),
            (&format!("{R}expect s on {{ }} satisfies alway @final"), "always @final"),
            (&format!("{R}expect s on {{ }} satisfies never @final"), "always not"),
            (&format!("{R}expect s on {{ }} satisfies eventually final"), "@final"),
            (&format!("{R}expect s on {{ }} satisfies possibly r(1)"), "@enabled(r(1))"),
        ],
    );
    mends(
        "edge-ends",
        &[
            ("lhs { a;  b }  rhs { a <-> b }", "a -> b"),
            ("lhs { a <-> b }  keep { a+ <-> b }  rhs { a <-> b }", "a+- <-> b+-"),
        ],
    );
    mends(
        "wildcard-relabelled",
        &[
            (
                "lhs { a: x }  rhs { a }  each { lhs { a -> b {k: 1} }  rhs { a = b } }",
                "b: ?x {k: 1}",
            ),
            ("lhs { a <-[e {k: 1}]-> b }  rhs { a <-[e: x]-> b }", "<-[e: ?x {k: 1}]->"),
        ],
    );
    mends(
        "label-dropped",
        &[("lhs { a <-{k: 1}-> b }  rhs { b -> a }", "a <-?x{k: 1}-> b }  rhs { b -?x-> a")],
    );
    mends(
        "not-a-copy",
        &[
            ("lhs { a: x {km: ?d} }  rhs { a.km: (?d + 1) }", "a {km: (?d + 1)}"),
            ("lhs { a -[e: x]-> b }  keep { a+-;  b+- }  rhs { a -[e.1]-> b }", "-[e_1]->"),
        ],
    );
}

#[test]
fn other_slips_get_advice_that_works() {
    advises(
        "syntax",
        &[
            ("lhs { a <- b }  rhs { }", "write `b -> a`"),
            ("lhs { a <-x- b }  rhs { }", "write `b -> a`"),
            ("lhs { a } where a.km > 3  rhs { }", "`a {km: ?km}`"),
            ("lhs { a }  rhs { b: a.km }", "`a {km: ?km}`"),
            ("lhs { a.km: ?d }  rhs { }", "`a {km: ?x}`"),
            ("lhs { a: ?x }  rhs { a.km = ?x }", "`a {km: …}`"),
            ("lhs { a {km > 3} }  rhs { }", "where ?d > 3"),
            ("lhs { a {seen} }  rhs { }", "{seen: _}"),
            ("lhs { a {km: ?d} }  rhs { a {km: ?d + 1} }", "parentheses"),
            ("lhs { a {km: 1}: red }  rhs { }", "label comes before"),
            ("lhs { a\n{km: 1} }  rhs { }", "on the line of their item"),
            ("lhs { a -[{km: 1}]-> b }  rhs { }", "has a name"),
            ("lhs { a -x+-> b }  rhs { }", "->+"),
            ("lhs { a -*-> b }  rhs { }", "->+"),
            ("lhs { a -> b ~ c }  rhs { }", "line of its own"),
            ("lhs { a: (?s ++ \".ts\") }  rhs { b: ?s }", "@matches(?x, \"^.*\\\\.ts$\")"),
            ("lhs { a: (?n + 1) }  rhs { }", "cannot solve for `?n`"),
            ("lhs { a {km: (?d > 3)} }  rhs { }", "`where ?d > 3`"),
            ("lhs { a: ?x -> b: (?x + 1) }  rhs { }", "`where ?y == ?x + 1`"),
            ("lhs { a: ?x } where @matches(?x, \"*.ts\")  rhs { }", "no file pattern"),
            ("lhs { a: ?x } where @matches(?x, ?x)  rhs { }", "literal"),
            ("lhs { a } where @sum({ a -> b }) > 0  rhs { }", "?w for"),
            ("lhs { a } where @count(a) > 0  rhs { }", "takes a pattern"),
            ("lhs { a } where { a -> b }  rhs { }", "@exists"),
            ("lhs { a } where @exists({ a -> b } unless { b -> c })  rhs { }", "not @exists"),
            ("lhs { a } where @final  rhs { }", "only in a formula"),
            ("lhs { a: ?x }  least ?x  most ?x  rhs { }", "turn one round"),
            ("lhs { }  rhs { }  each { lhs { a }  keep { a }  rhs { a } }", "always inferred"),
            ("lhs { }  rhs { }  each { a -> b }", "each { lhs"),
            (
                "lhs { a: x;  b: x }  rhs { a;  b }  each { lhs { }  rhs { a = b } }",
                "both around it",
            ),
            ("lhs { a }  rhs { a }  each { lhs { b }  rhs { a.1 } }", "cannot clone"),
            ("lhs { a -[e]-> b }  rhs { a;  b }  each { lhs { }  rhs { a -[e]-> b } }", "{..e}"),
            ("rule r { lhs { a }  rhs { } }  program p { all (r;  r) }", "joined by `|`"),
            ("rule r { lhs { a }  rhs { } }  program p { all (r!) }", "`all r!`"),
            ("program p { all skip }", "only rules"),
            ("program p { atomic { skip } }", "atomic program"),
            ("atomic rule r { lhs { a }  rhs { } }", "only a program"),
            ("expect skip on { } satisfies @final -> @final", "implies"),
            ("expect skip on { } satisfies always { a }", "@exists"),
            ("expect skip on { } satisfies (always @final) == true", "cannot be compared"),
        ],
    );
    advises(
        "duplicate",
        &[
            ("lhs { }  rhs { n }  each { lhs { n -> m }  rhs { } }", "before the step"),
            ("rule r(?x, ?x) { lhs { }  rhs { } }", "two parameters"),
        ],
    );
    advises(
        "arguments",
        &[
            ("program main(?x) { }", "cannot have parameters"),
            ("program q { }  program p { q(3) }", "q^3"),
        ],
    );
    advises(
        "unknown-name",
        &[
            ("lhs { a } where @all({ a -> b })  rhs { }", "not @exists"),
            ("program p { all }", "on the same line"),
        ],
    );
    advises(
        "overlap",
        &[(
            "lhs { h }  keep { h+ }  rhs { h }  each { lhs { n ~ h }  rhs { n } }",
            "without all its edges",
        )],
    );
}

#[test]
fn the_newer_words_and_signs_leave_older_scripts_as_they_were() {
    let rule = |name: &str| format!("rule {name} {{ lhs {{ n: x }}  rhs {{ }} }}\n");
    for name in
        ["all", "break", "atomic", "each", "least", "weight", "for", "satisfies", "always", "until"]
    {
        let uses = format!(
            "program p {{ {name}\n{name}!;  if {name} then {name} else ({name})^2 | {name} }}"
        );
        accepts(&[&format!(
            "{}{uses}  graph {name} {{ {name}: {name} }}  expect {name} on {name} gives {name}\nprogram q {{ }}",
            rule(name)
        )]);
        accepts(&[&format!(
            "lhs {{ {name}: ?v -{name}-> b }} where ?v == {name} or @min({name}(?v), ?v) <-1  rhs {{ {name}: {name} }}"
        )]);
    }
    accepts(&[
        "lhs { a -x-> b }  keep { a+-x->b- }  rhs { a -> b }",
        "lhs { a -> b }  keep { a+-->b-+ }  rhs { a -> b }",
    ]);
    // A script's own `all` takes `all(x)`, and any other `all` is the keyword.
    let own = random::script(
        "rule all(?k) { lhs { n: ?k }  rhs { } }  program main { all(x);  all(f(1));  all(1) }",
    );
    assert!(!format!("{:?}", own.rule_set.programs).contains("All("));
    let keyword = random::script(&format!("{}program main {{ all(r) }}", rule("r")));
    assert!(format!("{:?}", keyword.rule_set.programs).contains("All("));
}

#[test]
fn a_script_knows_the_keys_that_it_spells() {
    let script = random::script(
        "graph g { a {plain: 1, absent: ()} }  graph h { a {slow: (1)} -{edge: (x)}-> b }
         rule r(?x) { lhs { a } where @exists({ b {asked: _} })  rhs { a {written: ?x} } }
         expect r(@count({ c {argument: 1} })) on { a {host: 1} } satisfies @exists({ a {formula: 1} })",
    );
    let keys: Vec<&str> = script.spelled_keys.iter().map(|key| key.as_str()).collect();
    assert_eq!(keys, ["plain", "absent", "slow", "edge", "asked", "written", "argument", "host"]);
}

#[test]
fn nesting_of_any_depth_ends_in_a_rule_or_in_a_limit() {
    let nest = |open: &str, inner: &str, close: &str, depth: usize| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    let shapes: [&dyn Fn(usize) -> String; 4] = [
        &|depth| {
            script(&format!(
                "lhs {{ a }} where {}  rhs {{ }}",
                nest("@exists({ a -> b } where ", "true", ")", depth)
            ))
        },
        &|depth| {
            script(&format!(
                "lhs {{ }}  rhs {{ }}  {}",
                nest("each { lhs { }  rhs { n }  ", "", "}", depth)
            ))
        },
        &|depth| format!("expect skip on {{ }} satisfies {}", nest("next (", "@final", ")", depth)),
        &|depth| {
            format!(
                "rule r {{ lhs {{ a }}  rhs {{ }} }}  program p {{ all {} }}",
                nest("(", "r", ")", depth)
            )
        },
    ];
    let codes = |text: &str| {
        crate::limits::with_room(|| {
            problems(text).iter().map(|it| it.code.name()).collect::<Vec<_>>()
        })
    };
    for shape in shapes {
        assert_eq!(codes(&shape(300)), [""; 0]);
        assert!(matches!(codes(&shape(MAX_NESTING / 2 - 1))[..], [] | ["limit"]));
        assert_eq!(codes(&shape(MAX_NESTING + 1)), ["limit"]);
    }
    // If a `-` were read twice at each level, as a mark and as an arrow, this would never end.
    let arrows = nest("a-{k: @count({", "a", "})}->b", MAX_NESTING / 2 - 1);
    assert_eq!(codes(&script(&format!("lhs {{ {arrows} }}  rhs {{ }}"))), ["syntax"]);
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
