//! What errors and warnings look like.

use crate::common::{Folder, psq_with_input};

/// Each script with its report, for one snapshot. Every one must end with the exit code.
fn reports(command: &str, exit: i32, scripts: &[&str]) -> String {
    let report = |script: &&str| psq_with_input(&[command, "-q", "-"], script).exits(exit).err;
    scripts.iter().map(report).collect()
}

#[test]
fn syntax_errors() {
    let text = reports(
        "check",
        2,
        &[
            "grpah g { a }",
            "a -> b",
            "graph g { a } }",
            "graph g { a -- b }",
            "graph g { a <- b }",
            "graph g { a - x -> b }",
            "graph g { a -x y-> b }",
            "graph g { a -> }",
            "graph g { new-york }",
            "graph g { a [label=red] }",
            "graph g { a:\n b }",
            "graph g { a: “red” }",
            "graph g { a: \"red }",
            "graph g { a: \"C:\\dir\" }",
            "graph g { a: \"\\u{d800}\" }",
            "graph g { a: 99999999999999999999 }",
            "graph g { a: f(x }",
            "graph g { a: f (x) }",
            "graph g { a # note\n}",
            "graph g { 1.5 }",
            "/* open\ngraph g { a }",
            "rule r { lsh { a } rhs { a } }",
            "rule r { lhs { a } }",
            "rule r { lhs { a: ?x } rhs { a: ?x + 1 } }",
            "rule r { lhs { a: ?x } rhs { a: ?x - 1 } }",
            "rule r { lhs { a: ? } rhs { } }",
            "rule r { lhs { a: x } keep { a: _+- } rhs { a } }",
            "rule r { lhs { a: ?x } where ?x = 1 rhs { } }",
            "rule r { lhs { a: ?x } where ?x > 1 && ?x < 3 rhs { } }",
            "rule r { lhs { a: ?x } where 1 < ?x < 3 rhs { } }",
            "rule r { lhs { a: ?x } where ?x + 1 rhs { } }",
            "rule r { lhs { a } rhs { a } where 1 == 1 }",
            "rule r { lhs { 1 -> 2 } rhs { } }",
            "rule r { lhs { a } clone { a => b } rhs { b } }",
            "rule if { lhs { } rhs { } }",
            "program main { (a | b)* }",
            "program main { a b }",
            "program main { a^ }",
            "expect skip { a } fails",
            "expect skip on { a } give { a }",
        ],
    );
    assert!(!text.contains("kw_") && !text.contains("something else"), "{text}");
    insta::assert_snapshot!(text);
}

#[test]
fn errors_of_meaning() {
    insta::assert_snapshot!(reports(
        "check",
        2,
        &[
            "rule r { lhs { a: ?x } where @is_itn(?x) and @min(?x) > @indeg(b) rhs { } }",
            "rule r { lhs { a: f(_) -> b: f(_) } rhs { a = b } }",
            "rule r { lhs { a: x } rhs { a: f(_) } }",
            "rule r { lhs { a -x-> b } keep { a+ -> b- } rhs { a -y-> b } }",
            "rule r { lhs { a -[e]-> b } unless { a -[e]-> b } rhs { } }",
            "dpo rule r { lhs { a } keep { a+ } rhs { a } }",
            "rule r { lhs { a } clone { a+ => b * 100001 } rhs { b } }",
            "graph g { a: (); a: x }",
            "use \"missing.psq\"\nprogram main { from_there }",
        ]
    ));
}

#[test]
fn warnings() {
    insta::assert_snapshot!(reports(
        "check",
        0,
        &[
            "rule r { lhs { a: x -> b } keep { a+-: _; b+- } rhs { a -> b } }",
            "rule same { lhs { a: x } rhs { a } }\nprogram main { (fail | same)! }",
            "rule same { lhs { a -> b } rhs { a -> b } }",
            "rule r { lhs { a } keep { a+- } rhs { a -> a.1 } }",
        ]
    ));
}

#[test]
fn sound_rules_get_no_warning() {
    let scripts = [
        "rule r { lhs { a: x -> b } keep { a+-: _; b+- } rhs { a -()-> b } }",
        "rule test { lhs { a } rhs { a } }\nprogram main { (if test then fail)!; test^3 }",
        "rule cut { lhs { a } keep { a+ } rhs { a } }\nprogram main { cut }",
    ];
    assert_eq!(reports("check", 0, &scripts), "");
}

#[test]
fn errors_in_a_run() {
    insta::assert_snapshot!(reports(
        "run",
        2,
        &[
            "graph g { n: 0 }\nrule r { lhs { a: ?x } rhs { a: f(1, 6 / ?x) } }",
            "graph g { n: red }\nrule r { lhs { a: ?x } rhs { a -(?x + 1)-> a } }",
            "graph g { n: 2 }\nrule r { lhs { a: ?x } rhs { a: (?x * ?x) } }",
            "rule r { lhs { a } rhs { } }",
        ]
    ));
}

#[test]
fn failed_expectations() {
    insta::assert_snapshot!(reports(
        "test",
        1,
        &[
            "expect skip on { a: x -> b } gives { a -> b: x }",
            "expect skip on { a -> b; a -> b } gives { a -> b }",
            "expect skip on { a } fails",
            "expect fail on { a } gives { a }",
        ]
    ));
}

#[test]
fn every_error_in_a_file_is_reported_and_none_twice() {
    let script = "rule one { lhs { a -> \n\nrule two { lhs { a } rhs { a: x; b: ?y } }\n\
                  graph g { a b }\nprogram main { one; tow }\nexpect main on g fails";
    let ran = psq_with_input(&["check", "-"], script).exits(2).says("5 errors");
    let codes: Vec<&str> =
        ran.err.lines().filter_map(|line| line.strip_prefix("error[")?.split(']').next()).collect();
    assert_eq!(
        codes,
        ["syntax", "wildcard-relabelled", "unbound-variable", "syntax", "unknown-name"]
    );
}

#[test]
fn errors_point_into_every_file_involved() {
    let rule = "\n\nrule r { lhs { a } rhs { } }";
    let folder =
        Folder::with(&[("main.psq", &format!("use \"lib/a.psq\"{rule}")), ("lib/a.psq", rule)]);
    folder
        .psq(&["check", "main.psq"])
        .exits(2)
        .says("[duplicate]")
        .says("main.psq:3:6")
        .says("lib/a.psq:3:6");
    folder.write("lib/a.psq", "use \"../main.psq\"");
    folder.psq(&["check", "main.psq"]).exits(2).says("[recursion]").says("lib/a.psq:1:5");
    folder.write("main.psq", "graph g from \"main.psq\"");
    folder.psq(&["check", "main.psq"]).exits(2).says("[recursion]");
}

#[test]
fn reports_never_pass_control_characters_on() {
    let ran =
        psq_with_input(&["check", "-"], "graph g { \"\x1b[2J\": x; \"\x1b[2J\": y }").exits(2);
    assert!(!ran.err.contains('\x1b'), "{:?}", ran.err);
}

#[test]
fn a_very_long_line_is_located_but_not_drawn() {
    let ran =
        psq_with_input(&["check", "-"], &format!("graph g {{ {} ? }}", "a -> b; ".repeat(500)))
            .exits(2);
    assert!(ran.err.contains(":1:4012") && ran.err.len() < 500, "{}", ran.err);
}
