use super::{accepts, problems, script};
use crate::limits::MAX_NESTING;
use crate::random;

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
